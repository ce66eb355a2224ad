// The export dialog. What the server renders is handed to the browser as a download.

import { inTurn, request } from "./requests.js";
import { byId, say, tag, view, working } from "./view.js";

const KINDS = {
  ".mp4": "MP4 video", ".gif": "GIF", ".webm": "WebM video", ".webp": "Animated WebP",
  ".html": "Web page with a player", ".pptx": "PowerPoint slides", ".json": "Layout file",
  ".csv": "Table of zones", "/": "SVG frames",
};
const STILLS = [".pdf", ".svg", ".png", ".eps"];
const form = byId("export").firstElementChild;
const fields = form.elements;

function offerPages() {
  const format = fields.format.value;
  byId("pages").hidden = !STILLS.includes(format);
  fields.pages.querySelector("[value=all]").hidden = format !== ".pdf";
  fields.pages.value = format === ".pdf" ? "all" : "this";
}

byId("open-export").onclick = () => {
  if (!fields.format.length) {
    const named = (format) => new Option(KINDS[format] ?? format.slice(1).toUpperCase(), format);
    fields.format.append(...[...view.state.formats, "/"].map(named));
    offerPages();
  }
  byId("export").showModal();
};
byId("close-export").onclick = () => byId("export").close();
fields.format.onchange = offerPages;

form.onsubmit = async (event) => {
  event.preventDefault();
  byId("export").close();
  const format = fields.format.value;
  const pages = STILLS.includes(format) ? fields.pages.value : "all";
  const options = { preset: fields.preset.value || null, theme: fields.theme.value || null, strip: pages === "strip" };
  if (pages === "this") options.step = view.state.step;
  if (!options.preset && view.state.size[0] * 9 !== view.state.size[1] * 16) options.size = view.state.size;
  await inTurn(() => {});
  await working("Rendering the export…", async () => {
    document.body.classList.remove("busy"); // editing may go on meanwhile
    const response = await request("export", { format, each: pages === "each", options });
    const download = view.state.file.replace(/(\.edited.*)?\.json$/i, "") + response.headers.get("X-Suffix");
    const href = URL.createObjectURL(await response.blob());
    tag("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say(`Exported ${download}.`);
  });
};

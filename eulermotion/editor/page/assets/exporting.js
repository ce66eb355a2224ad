// The export dialog. What the server renders is handed to the browser as a download.

import { ask, inTurn, request } from "./requests.js";
import { byId, say, tag, view, working } from "./view.js";

const KINDS = {
  ".mp4": "MP4 video", ".gif": "GIF", ".webm": "WebM video", ".webp": "Animated WebP",
  ".html": "Web page with a player", ".pptx": "PowerPoint slides", ".json": "Layout file",
  ".csv": "Table of zones", ".tex": "TikZ for LaTeX", ".vtt": "Captions (WebVTT)", "/": "SVG frames",
};
const STILLS = [".pdf", ".svg", ".png", ".eps", ".tex"];
const PAGED = [".pdf", ".tex"];
const POLL = 300; // milliseconds
const form = byId("export").firstElementChild;
const fields = form.elements;

function offerPages() {
  const format = fields.format.value;
  byId("pages").hidden = !STILLS.includes(format);
  fields.pages.querySelector("[value=all]").hidden = !PAGED.includes(format);
  fields.pages.value = PAGED.includes(format) ? "all" : "this";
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
byId("cancel-export").onclick = () => request("cancel", {}).catch(() => {});
fields.format.onchange = offerPages;

async function withProgress(work) {
  const bar = byId("exporting").firstElementChild;
  const look = async () => (bar.value = (await ask("status")).progress);
  const timer = setInterval(() => look().catch(() => {}), POLL);
  bar.removeAttribute("value");
  byId("exporting").hidden = false;
  byId("open-export").disabled = true;
  return work.finally(() => {
    clearInterval(timer);
    byId("exporting").hidden = true;
    byId("open-export").disabled = false;
  });
}

form.onsubmit = async (event) => {
  event.preventDefault();
  byId("export").close();
  const format = fields.format.value;
  const pages = STILLS.includes(format) ? fields.pages.value : "all";
  const options = { preset: fields.preset.value || null, theme: fields.theme.value || null, strip: pages === "strip" };
  const played = view.state.slides[view.state.slide - 1]?.played;
  if (pages === "this") Object.assign(options, played ? { step: played } : { step: view.state.step, story: false });
  if (!options.preset && view.state.size[0] * 9 !== view.state.size[1] * 16) options.size = view.state.size;
  await inTurn(() => {});
  await working("Rendering the export…", async () => {
    document.body.classList.remove("busy"); // editing may go on meanwhile
    const response = await withProgress(request("export", { format, each: pages === "each", options }));
    const download = view.state.file.replace(/(\.edited.*)?\.json$/i, "") + response.headers.get("X-Suffix");
    const href = URL.createObjectURL(await response.blob());
    tag("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say(`Exported ${download}.`);
  });
};

// The title, the caption, the look of the whole, and the name and colour of the chosen thing.

import { send } from "./commands.js";
import { byId, fill, say, view } from "./view.js";

const restyle = (style) => send("restyle", () => ({ with: style }));
const again = (settings) => send("lay_out_again", () => ({ with: settings, slide: 0 }), "Laying out again…");
const colored = ({ kind, name }) => (["set", "name", "element"].includes(kind) ? name : null);
let subject = null; // whose name and colour the fields hold; a field may be left after another is chosen

function showChosen() {
  const { chosen, state } = view;
  const name = chosen && !state.slide ? colored(chosen) : null;
  byId("chosen-thing").hidden = name === null;
  if (name === null) return;
  if (name !== subject) byId("display-name").blur();
  subject = name;
  byId("chosen-title").textContent = name;
  byId("display-name").parentElement.hidden = chosen.kind === "element";
  byId("display-name").placeholder = name;
  fill("display-name", new Map(state.names).get(name) ?? "");
  fill("color", new Map(state.colors).get(name) ?? state.ink);
}

addEventListener("chosen", showChosen);
addEventListener("shown", () => {
  const { title, subtitle, source, caption, theme, contours, shapes, slide } = view.state;
  const option = (name) => new Option(name[0].toUpperCase() + name.slice(1), name);
  if (!byId("contours").length) byId("contours").append(...shapes.map(option));
  for (const [id, value] of Object.entries({ title, subtitle, source, caption, theme, contours })) fill(id, value);
  byId("one-map").checked = view.state.one_map;
  byId("this-step").hidden = Boolean(slide);
});

for (const key of ["title", "subtitle", "source", "theme"]) byId(key).onchange = ({ target }) => restyle({ [key]: target.value });
byId("display-name").onchange = ({ target }) => restyle({ names: { [subject]: target.value.trim() } });
byId("color").onchange = ({ target }) => restyle({ colors: { [subject]: target.value } });
byId("usual-color").onclick = () => restyle({ colors: { [subject]: "" } });
byId("caption").onchange = ({ target: { value } }) => {
  const { step } = view.state;
  send("set_caption", () => ({ text: value, step }));
};
byId("contours").onchange = ({ target }) => again({ contours: target.value });
byId("one-map").onchange = ({ target }) => again({ one_map: target.checked });
byId("seed").onclick = () => again({ seed: view.state.seed + 1 });
for (const action of ["tidy", "reset"]) {
  byId(action).onclick = async () => {
    const { revision } = view.state;
    const done = await send(action, undefined, "Working…");
    if (done && revision === view.state.revision) say("This step is as the layout drew it.");
  };
}

function edit(id) {
  byId(id).focus();
  byId(id).select();
}

// A click on the words in the picture, or a double-click on a set, goes to their field.
byId("headings").addEventListener("click", (event) => {
  const low = event.target.getBBox().y > view.state.size[1] / 2;
  const [words, { title, subtitle, source, slide }] = [event.target.textContent.trim(), view.state];
  if (low) edit(source && (words.endsWith(source) || source.includes(words)) ? "source" : slide ? "slide-caption" : "caption");
  else edit(subtitle.includes(words) && !title.includes(words) ? "subtitle" : "title");
});
byId("picture").addEventListener("dblclick", () => {
  if (!byId("chosen-thing").hidden && view.chosen.kind !== "element") edit("display-name");
});

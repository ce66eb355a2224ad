// The bar that says what was resumed and which slides are broken, and offers to start afresh.

import { goToSlide, send } from "./commands.js";
import { byId, tag, view } from "./view.js";

// A file's name has a dot in it, and so is left as it is.
const capitalized = (word) => word[0].toUpperCase() + word.slice(1);
let closed = ""; // what the bar said when it was hidden

addEventListener("shown", () => {
  const { notes, slides, resumed } = view.state;
  const broken = ({ fault }, index) => {
    const words = `Slide ${index + 1} is left out until you mend or remove it: ${fault}`;
    return fault ? [tag("li", {}, tag("button", { onclick: () => goToSlide(() => index + 1) }, words))] : [];
  };
  byId("notes").textContent = notes.map((note) => `${note}.`.replace(/^[a-z]+ /, capitalized)).join(" ");
  byId("broken-list").replaceChildren(...slides.flatMap(broken));
  byId("afresh").hidden = !resumed;
  byId("notice").hidden = ["", closed].includes(byId("notice").firstElementChild.textContent);
});

byId("afresh").onclick = () => send("start_afresh", undefined, "Laying out again…");
byId("close-notice").onclick = () => {
  closed = byId("notice").firstElementChild.textContent;
  byId("notice").hidden = true;
};

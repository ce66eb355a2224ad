// A slider through the transition that leaves the step or the slide on view, or else leads to it.

import { playing, showFrame, stop } from "./playing.js";
import { ask } from "./requests.js";
import { addFonts, byId, playedSlides, say, stepName, tag, view } from "./view.js";

const slider = byId("scrub");
let [wanted, transition] = ["", null];

// Where to ask for it and what to call it, unless there is none.
function onView() {
  const { slide, slides, step, labels } = view.state;
  const played = playedSlides();
  const from = slide ? Math.min(slides[slide - 1].played, played.length - 1) : Math.min(step, labels.length - 1);
  if (from < 1) return null;
  const ends = [from, from + 1].map((number) => (slide ? `Slide ${played[number - 1]}` : stepName(number)));
  return { path: `${slide ? "slide/" : ""}transition/${from}`, name: ends.join(" → ") };
}

// Frame k of n is at k / n of the time, and the stage that ends there or next is its own.
const lastFrameOf = (end) => Math.min(Math.floor(end * transition.frames.length), transition.frames.length - 1);

function markStage(index) {
  const own = transition?.stages.findIndex(([, end]) => index > 0 && index <= lastFrameOf(end));
  [...byId("stages").children].forEach((button, k) => (button.ariaCurrent = k === own ? "step" : null));
  slider.value = index;
  slider.ariaValueText = transition?.stages[own]?.[0] ?? "start";
}

function scrubTo(index) {
  if (playing()) stop();
  showFrame(transition, index);
  markStage(index);
  say(index ? "Click the picture to go on editing." : "");
}

// A stage's button shows its middle, where there is most to see of it.
function stageButton([name, end], k, stages) {
  const start = k ? stages[k - 1][1] : 0;
  const button = tag("button", { title: name, onclick: () => (scrubTo(lastFrameOf((start + end) / 2)), slider.focus()) }, name);
  button.style.flexGrow = `${100 * (end - start)}`;
  return button;
}

// Planning a transition takes time, so it is asked for only while the slider is open.
async function refresh() {
  const own = onView();
  byId("open-stages").disabled = !own;
  byId("scrubber").hidden = !own || byId("open-stages").ariaPressed !== "true";
  markStage(0);
  const key = `${own?.path}?${view.state.revision}`;
  if (byId("scrubber").hidden || key === wanted) return;
  [wanted, transition, slider.disabled] = [key, null, true];
  byId("scrubbed").textContent = byId("scrubbed").title = own.name;
  byId("stages").replaceChildren();
  if (playing()) return void (wanted = "");
  const found = await ask(key).catch((error) => say(error.message, true));
  if (!found || key !== wanted) return;
  transition = found;
  addFonts(found.fonts);
  Object.assign(slider, { max: found.frames.length - 1, disabled: found.frames.length < 2 });
  byId("stages").replaceChildren(...(slider.disabled ? ["This slide comes with no transition."] : found.stages.map(stageButton)));
}

addEventListener("shown", refresh);
slider.oninput = () => scrubTo(slider.valueAsNumber);
byId("open-stages").onclick = ({ target }) => {
  target.ariaPressed = String(target.ariaPressed !== "true");
  stop();
  refresh();
};

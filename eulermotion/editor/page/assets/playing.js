// Plays the transitions in place, from what is on view to the end: the slides, if there are any.

import { ask } from "./requests.js";
import { addFonts, byId, lessMotion, playedSlides, say, show, view } from "./view.js";

let run = null;

export const playing = () => run !== null;
const wait = (seconds) => new Promise((wake) => setTimeout(wake, 1000 * seconds));

// One frame of a transition, in place of what is on view, until `stop`.
export function showFrame({ items, frames }, index) {
  document.body.classList.add("playing");
  byId("diagram").innerHTML = frames[index].map((number) => items[number]).join("");
}

export function stop() {
  if (!run && !document.body.matches(".playing")) return;
  run = null;
  document.body.classList.remove("playing");
  byId("play").textContent = "Play";
  show(view.state);
}

export async function play() {
  stop();
  const mine = (run = {});
  const { slides, labels } = view.state;
  const played = playedSlides();
  const slide = view.state.slide || played.find((number) => slides[number - 1].of === view.state.step) || played[0];
  const [last, now] = slide ? [played.length, slides[slide - 1].played || 1] : [labels.length, view.state.step];
  const stateOf = (number) => ask("message", { do: "show", ...(slide ? { step: 1, slide: played[number - 1] } : { step: number }) });
  const legFrom = (step) => Promise.all([ask(`${slide ? "slide/" : ""}transition/${step}`), stateOf(step + 1)]);
  byId("play").textContent = "Stop";
  try {
    let step = now < last ? now : 1;
    const first = await stateOf(step);
    if (run === mine) show(first);
    for (let leg = legFrom(step); run === mine && step < last; step++) {
      const [transition, state] = await leg;
      if (step + 1 < last) leg = legFrom(step + 1);
      await animate(transition, () => run === mine);
      if (run !== mine) return;
      document.body.classList.remove("playing");
      show(state);
      if (step + 1 < last) await wait(transition.hold / transition.fps);
    }
    if (run === mine) stop();
  } catch (error) {
    stop();
    say(error.message, true);
  }
}

async function animate(transition, wanted) {
  addFonts(transition.fonts);
  const started = performance.now();
  while (wanted() && !lessMotion()) {
    const index = Math.floor(((performance.now() - started) / 1000) * transition.fps);
    if (index >= transition.frames.length) return;
    showFrame(transition, index);
    await new Promise(requestAnimationFrame);
  }
}

// Plays the transitions in place, from the step or the slide on view to the last.

import { ask } from "./requests.js";
import { addFonts, byId, lessMotion, say, show, view } from "./view.js";

let run = null;

export const playing = () => run !== null;
const wait = (seconds) => new Promise((wake) => setTimeout(wake, 1000 * seconds));

function mark(on) {
  document.body.classList.toggle("playing", on);
  byId("play").textContent = on ? "Stop" : "Play";
}

export function stop() {
  if (!run) return;
  run = null;
  mark(false);
  show(view.state);
}

export async function play() {
  const mine = (run = {});
  const { slide, slides, labels } = view.state;
  const played = slides.flatMap((own, index) => (own.played ? [index + 1] : []));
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

async function animate({ items, frames, fps, fonts }, wanted) {
  addFonts(fonts);
  const started = performance.now();
  while (wanted() && !lessMotion()) {
    const frame = frames[Math.floor(((performance.now() - started) / 1000) * fps)];
    if (!frame) return;
    mark(true);
    byId("diagram").innerHTML = frame.map((number) => items[number]).join("");
    await new Promise(requestAnimationFrame);
  }
}

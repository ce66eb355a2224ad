// Drawing the frame at a position, and moving the position.

import { layer, markFollowed } from "./following.js";
import { animation, byId, edgeOf, end, labelOf, lastStep, lessMotion, now, picture, shareAt, starts, stepAt, tweenAt, unpack, words } from "./page.js";
import { frameView } from "./view.js";

export const scrub = byId("track").querySelector("input");
export const asked = { loop: false };
let shown = "";
let run = null; // {target, playing}, while the position is moving

async function seek(frame) {
  const wanted = (now.position = Math.max(0, Math.min(end, frame)));
  const step = stepAt(wanted);
  const tween = lessMotion.matches ? 0 : tweenAt(wanted);
  scrub.value = String(wanted);
  const markup = await unpack(step);
  if (step < lastStep) unpack(step + 1);
  if (wanted !== now.position || shown === `${step}:${tween}`) return;
  layer.innerHTML = markup(tween);
  if (!layer.isConnected) picture.replaceChildren(picture.querySelector("rect"), layer);
  describe(step + Number(tween > 0)); // a transition opens with the next step's heading
  frameView(markFollowed());
  shown = picture.dataset.shown = `${step}:${tween}`;
}

function describe(step) {
  if (words[step].getAttribute("aria-current") === "step") return;
  now.step = step;
  for (const item of words) item.setAttribute("aria-current", item === words[step] ? "step" : "false");
  for (const part of ["title", "label", "caption"]) byId(part).textContent = animation.headings[step][part];
  byId("counter").textContent = `${step + 1} / ${lastStep + 1}`;
  scrub.setAttribute("aria-valuetext", labelOf(step));
  picture.setAttribute("aria-label", (byId("description").textContent = words[step].textContent));
  dispatchEvent(new Event("step"));
}

function runTo(target, playing) {
  const [from, started, mine] = [now.position, performance.now(), (run = { target, playing })];
  showButton(playing);
  requestAnimationFrame(function advance() {
    if (run !== mine) return;
    const elapsed = Math.floor(((performance.now() - started) / 1000) * animation.fps);
    seek(from + Math.sign(target - from) * Math.min(elapsed, Math.abs(target - from)));
    if (now.position !== target) requestAnimationFrame(advance);
    else if (playing && asked.loop) playFrom(0);
    else stop();
  });
}

function playFrom(frame) {
  seek(frame);
  runTo(end, true);
}

function stop() {
  run = null;
  showButton(false);
}

function showButton(playing) {
  byId("play").classList.toggle("playing", playing);
  byId("play").setAttribute("aria-label", playing ? "Pause" : "Play");
}

export function toggle() {
  if (run?.playing) stop();
  else if (lastStep) playFrom(stepAt(now.position) === lastStep ? 0 : now.position);
}

export function jump(frame) {
  stop();
  seek(frame);
}

/** Onto the nearer step, so that no picture rests between two. */
export function settle() {
  jump(starts[stepAt(now.position) + Math.round(shareAt(now.position))]);
}

/** Plays one transition; a second press only finishes it. Returns false if there is none to play. */
export function turn(direction) {
  if (run && !run.playing && Math.sign(run.target - now.position) === direction) {
    jump(run.target);
    return true;
  }
  const between = tweenAt(now.position) > 0;
  const here = stepAt(now.position);
  const step = here + (direction < 0 && between ? 0 : direction);
  if (step < 0 || step > lastStep) {
    stop();
    return false;
  }
  if (lessMotion.matches) {
    jump(starts[step]);
  } else {
    if (!between) seek(edgeOf(here, direction));
    runTo(edgeOf(step, -direction), false);
  }
  return true;
}

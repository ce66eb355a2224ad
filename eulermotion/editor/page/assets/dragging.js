// Moving the chosen thing, by pointer or by keys. One move is under way at a time, and it is
// always the newest, so a slow picture skips moves and never falls behind.

import { ask, inTurn } from "./requests.js";
import { byId, choose, pressed, say, show, showObstacle, thingAt, view, working } from "./view.js";
import { place } from "./zooming.js";

const SLOP = 3; // pixels that a click may stray
const NUDGE = 6; // pixels for each press of an arrow
const GROWTH = 1.03; // for each press of + or -
const KEY_PAUSE = 600; // milliseconds without a key, after which the thing is dropped
const SCALES = [0.05, 20];
const PATIENCE = 1200; // milliseconds without an answer, after which the page says why
const SLOW = "Getting ready. After an install, the first drag waits up to a minute for code to compile.";

let held = null;
let keyTimer;

export const holding = () => held !== null;

function pickUp(thing) {
  const drag = (held = { by: [0, 0], scale: 1, fresh: false, end: null, wake: () => {}, leave: null });
  const { kind, name, panel } = thing;
  const { step, camera } = view.state;
  const only = byId("only").checked;
  const aim = () => ({ by: drag.by.map((pixels) => pixels / camera[0]), scale: drag.scale });
  drag.leave = () => navigator.sendBeacon("message", JSON.stringify({ do: "drop", ...aim() }));
  inTurn(async () => {
    document.body.classList.add("moving");
    byId("file").textContent = "Editing…";
    await working("", async () => {
      document.body.classList.remove("busy");
      await patiently({ do: "grab", kind, name, panel, step, only });
      await follow(drag, aim);
    });
    const carrying = drag.end === "drop" && !only && view.state.labels.length > 1;
    const end = { do: drag.end ?? "cancel", step, ...aim() };
    await working(carrying && "Carrying the edit into the other steps…", async () => show(await ask("message", end)));
    document.body.classList.remove("moving");
    if (held === drag) held = null;
  });
}

async function patiently(message) {
  const timer = setTimeout(() => say(SLOW), PATIENCE);
  return ask("message", message).finally(() => clearTimeout(timer));
}

async function follow(drag, aim) {
  for (let atRest = true; !drag.end; ) {
    if (atRest && !drag.fresh) {
      await new Promise((wake) => (drag.wake = wake));
      continue;
    }
    drag.fresh = false;
    const moved = await patiently({ do: "drag", ...aim() });
    if (moved.merged) continue;
    byId("diagram").innerHTML = moved.diagram;
    byId("chosen").setAttribute("d", moved.outline);
    showObstacle(moved.obstacle);
    atRest = moved.at_rest;
  }
}

function aimAt(by, scale) {
  Object.assign(held, { by, scale: Math.min(Math.max(scale, SCALES[0]), SCALES[1]), fresh: true });
  held.wake();
}

// `end` is "drop" or "cancel".
export function letGo(end = "drop") {
  clearTimeout(keyTimer);
  if (!held) return;
  held.end = end;
  held.wake();
  held = null;
}

export function nudge(across, down, growth, large) {
  if (!view.chosen || view.state.slide || pointers.size || (growth && view.chosen.kind !== "set")) return;
  if (!held) pickUp(view.chosen);
  const times = large ? 5 : 1;
  const by = [held.by[0] + across * NUDGE * times, held.by[1] + down * NUDGE * times];
  aimAt(by, held.scale * GROWTH ** growth);
  clearTimeout(keyTimer);
  keyTimer = setTimeout(letGo, KEY_PAUSE);
}

// One pointer moves a thing, or resizes a set by its grip. A second finger pinches it.

const pointers = new Map(); // by id: where each began, and where it is
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
let grip = null; // "move" or "resize", until the drag is cancelled
let within = null; // the name under a press on the chosen list, which a click chooses

byId("picture").addEventListener("pointerdown", (event) => {
  if (event.button || document.body.matches(".playing, .busy, .slide")) return;
  if (!pointers.size) {
    letGo();
    grip = event.target.closest("#grip") ? "resize" : "move";
    within = view.chosen && thingAt(event.target)?.list === view.chosen ? thingAt(event.target) : null;
    if (grip === "move") choose(pressed(event.target));
    say("");
    if (!view.chosen) return;
  }
  event.preventDefault();
  view.chosen.node.focus({ preventScroll: true });
  pointers.set(event.pointerId, { from: place(event), to: place(event) });
  byId("picture").setPointerCapture(event.pointerId);
});

byId("picture").addEventListener("pointermove", (event) => {
  const pointer = pointers.get(event.pointerId);
  if (!pointer || !grip || !view.chosen) return;
  pointer.to = place(event);
  if (!held && distance(pointer.from, pointer.to) < SLOP) return;
  if (!held) pickUp(view.chosen);
  const [first, second] = pointers.values();
  const { centre, kind } = view.chosen;
  const shift = ({ from, to }) => [to[0] - from[0], to[1] - from[1]];
  if (grip === "resize") {
    aimAt([0, 0], distance(first.to, centre) / distance(first.from, centre));
  } else if (second && kind === "set") {
    const by = shift(first).map((pixels, axis) => (pixels + shift(second)[axis]) / 2);
    aimAt(by, distance(first.to, second.to) / (distance(first.from, second.from) || 1));
  } else {
    aimAt(shift(first), 1);
  }
});

for (const type of ["pointerup", "pointercancel"]) {
  byId("picture").addEventListener(type, (event) => {
    if (!pointers.has(event.pointerId)) return;
    pointers.clear();
    if (within && grip && !held) {
      within.node.focus({ preventScroll: true });
      say("");
    }
    letGo();
  });
}

export function cancel() {
  grip = null;
  letGo("cancel");
}

byId("things").addEventListener("focusin", (event) => {
  if (thingAt(event.target) === view.chosen) return;
  letGo();
  choose(thingAt(event.target));
});
addEventListener("pagehide", () => held?.leave());

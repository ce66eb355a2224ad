// What the page holds: the animation, and the parts that every module needs.

export const byId = (id) => document.getElementById(id);
export const animation = JSON.parse(byId("animation").textContent);
export const picture = byId("picture").querySelector("svg");
export const lessMotion = matchMedia("(prefers-reduced-motion: reduce)");
export const words = [...byId("steps").querySelectorAll("li")];

/** A new element with these properties and children. */
export function made(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Time is counted in frames. Each step is a hold on its key frame, then the frames in between.
export const lastStep = animation.steps.length - 1;
export const starts = [0];
for (let step = 0; step < lastStep; step++) starts.push(starts[step] + animation.holds[step] + animation.tweens[step]);
export const edgeOf = (step, side) => starts[step] + (side > 0 ? animation.holds[step] - 1 : 0); // of its hold
export const end = edgeOf(lastStep, 1);
export const stepAt = (frame) => starts.filter((start) => start <= frame).length - 1;
export const tweenAt = (frame) => Math.max(0, frame - edgeOf(stepAt(frame), 1)); // 0 while holding
export const shareAt = (frame) => tweenAt(frame) / (animation.tweens[stepAt(frame)] + 1);
export const labelOf = (step) => animation.headings[step].label || String(step + 1);

export const now = { position: 0, step: 0 }; // `step` is the one whose heading is on view

const UNPACKED_STEPS = 6; // kept ready; more cost memory
const unpacked = new Map();

/** A step's frames, as a function from the number of one to its markup. */
export function unpack(step) {
  if (!unpacked.has(step)) {
    const bytes = Uint8Array.from(atob(animation.steps[step]), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const drawing = ({ items, frames }) => (tween) => frames[tween].map((number) => items[number]).join("");
    unpacked.set(step, new Response(stream).json().then(drawing));
    if (unpacked.size > UNPACKED_STEPS) unpacked.delete(unpacked.keys().next().value);
  }
  return unpacked.get(step);
}

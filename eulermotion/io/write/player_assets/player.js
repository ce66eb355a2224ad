"use strict";

const byId = (id) => document.getElementById(id);
const animation = JSON.parse(byId("animation").textContent);
const picture = byId("picture").firstElementChild;
const words = [...byId("steps").children];
const lessMotion = matchMedia("(prefers-reduced-motion: reduce)");

// Time is counted in frames. Each step is a hold on its key frame, then the frames in between.
const lastStep = animation.steps.length - 1;
const starts = [0];
for (let step = 0; step < lastStep; step++) starts.push(starts[step] + animation.holds[step] + animation.tweens[step]);
const edgeOf = (step, side) => starts[step] + (side > 0 ? animation.holds[step] - 1 : 0); // of its hold
const end = edgeOf(lastStep, 1);
const stepAt = (frame) => starts.findLastIndex((start) => start <= frame);
const tweenAt = (frame) => Math.max(0, frame - edgeOf(stepAt(frame), 1)); // 0 while holding

// Drawing

const UNPACKED_STEPS = 6; // kept ready; more cost memory
const unpacked = new Map();
const layer = document.createElementNS(picture.namespaceURI, "g");
let position = 0;
let shown = "";

function unpack(step) {
  if (!unpacked.has(step)) {
    const bytes = Uint8Array.from(atob(animation.steps[step]), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    unpacked.set(step, new Response(stream).json());
    if (unpacked.size > UNPACKED_STEPS) unpacked.delete(unpacked.keys().next().value);
  }
  return unpacked.get(step);
}

async function seek(frame) {
  const wanted = (position = Math.max(0, Math.min(end, frame)));
  const step = stepAt(wanted);
  const tween = lessMotion.matches ? 0 : tweenAt(wanted);
  byId("scrub").value = wanted;
  const { items, frames } = await unpack(step);
  if (step < lastStep) unpack(step + 1);
  if (wanted !== position || shown === `${step}:${tween}`) return;
  shown = picture.dataset.shown = `${step}:${tween}`;
  layer.innerHTML = frames[tween].map((number) => items[number]).join("");
  if (!layer.isConnected) picture.replaceChildren(picture.querySelector("rect"), layer);
  markFollowed();
  describe(step);
  frameView();
}

function describe(step) {
  if (words[step].ariaCurrent) return;
  for (const item of words) item.ariaCurrent = item === words[step] ? "step" : null;
  for (const part of ["title", "label", "caption"]) byId(part).textContent = animation.headings[step][part];
  byId("counter").textContent = `${step + 1} / ${lastStep + 1}`;
  byId("scrub").ariaValueText = words[step].dataset.label || `Step ${step + 1}`;
  picture.ariaLabel = byId("description").textContent = words[step].textContent;
}

// Playing

let run = null; // {target, playing}, while the position is moving

function runTo(target, playing) {
  const [from, started, mine] = [position, performance.now(), (run = { target, playing })];
  showButton(playing);
  requestAnimationFrame(function advance() {
    if (run !== mine) return;
    const elapsed = Math.floor(((performance.now() - started) / 1000) * animation.fps);
    seek(from + Math.sign(target - from) * Math.min(elapsed, Math.abs(target - from)));
    if (position === target) stop();
    else requestAnimationFrame(advance);
  });
}

function stop() {
  run = null;
  showButton(false);
}

function showButton(playing) {
  byId("play").classList.toggle("playing", playing);
  byId("play").ariaLabel = playing ? "Pause" : "Play";
}

function toggle() {
  if (run?.playing) return stop();
  if (stepAt(position) === lastStep) seek(0);
  runTo(end, true);
}

function jump(frame) {
  stop();
  seek(frame);
}

// Plays the one transition to the next or previous key frame. A second press skips the rest of it.
function turn(direction) {
  if (run && !run.playing && Math.sign(run.target - position) === direction) jump(run.target);
  const between = tweenAt(position) > 0;
  const here = stepAt(position);
  const step = here + (direction < 0 && between ? 0 : direction);
  if (step < 0 || step > lastStep) return stop();
  if (lessMotion.matches) return jump(starts[step]);
  if (!between) seek(edgeOf(here, direction));
  runTo(edgeOf(step, -direction), false);
}

// Following a set, an element or a spider

const KINDS = { set: "Sets", element: "Elements", spider: "Spiders" };
const REACH = 10; // pixels within which the pointer catches a dot or a name
let hovered = "";

function ownerOf(node) {
  const kind = Object.keys(KINDS).find((name) => name in node.dataset);
  return kind ? `${kind}:${node.dataset[kind]}` : "";
}

// Following a set dims the other sets. Following a member dims the other members.
function markFollowed() {
  const followed = hovered || byId("follow").value;
  const isSet = (owner) => owner.startsWith("set:");
  for (const node of layer.children) {
    const owner = ownerOf(node);
    const rival = owner && followed && owner !== followed && isSet(owner) === isSet(followed);
    node.classList.toggle("followed", Boolean(owner) && owner === followed);
    node.classList.toggle("dimmed", Boolean(rival) || (isSet(followed) && "zone" in node.dataset));
  }
}

// The nearest dot or text, else a line under the pointer, else the smallest set round it.
function ownerAt(x, y) {
  const rank = (node) => {
    const box = node.getBoundingClientRect();
    if (!node.matches("text, circle")) {
      return REACH + 1 + (node.getAttribute("fill") === "none" ? 0 : box.width * box.height);
    }
    const beside = Math.max(0, box.left - x, x - box.right);
    const gap = Math.hypot(beside, Math.max(0, box.top - y, y - box.bottom));
    return gap <= REACH ? gap : Infinity;
  };
  const nodes = [...layer.querySelectorAll("text, circle"), ...document.elementsFromPoint(x, y)];
  const ranked = nodes.filter(ownerOf).map((node) => [rank(node), ownerOf(node)]);
  return ranked.reduce((best, other) => (other[0] < best[0] ? other : best), [Infinity, ""])[1];
}

function hover(owner) {
  hovered = owner;
  byId("picture").classList.toggle("pointing", Boolean(owner));
  markFollowed();
}

function listOwners() {
  for (const [kind, heading] of Object.entries(KINDS)) {
    const group = Object.assign(document.createElement("optgroup"), { label: heading });
    for (const [name, text] of animation.owners[kind]) group.append(new Option(text, `${kind}:${name}`));
    if (group.children.length) byId("follow").append(group);
  }
}

function pin(owner) {
  byId("follow").value = owner;
  hover("");
}

// Wiring

const KEYS = {
  ArrowRight: () => turn(1),
  ArrowLeft: () => turn(-1),
  PageDown: () => turn(1),
  PageUp: () => turn(-1),
  Home: () => jump(0),
  End: () => jump(end),
  Escape: () => pin(""),
  " ": toggle,
};

addEventListener("keydown", (event) => {
  const owned = event.target.matches(event.key === " " ? "button, summary, select" : "select");
  if (!(event.key in KEYS) || owned || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
byId("play").onclick = toggle;
byId("previous").onclick = () => turn(-1);
byId("next").onclick = () => turn(1);
byId("scrub").oninput = (event) => jump(Number(event.target.value));
byId("follow").onchange = markFollowed;
picture.onpointermove = (event) => event.pointerType === "touch" || hover(ownerAt(event.clientX, event.clientY));
picture.onpointerleave = () => hover("");
// Nodes are replaced as it plays, and a click on a node that has gone is never reported.
const TAP = 6; // pixels; a pointer that goes further is panning
let pressed = null;
picture.onpointerdown = (event) => (pressed = event.isPrimary ? event : null);
picture.onpointerup = (event) => {
  if (!pressed || Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > TAP) return;
  const owner = ownerAt(event.clientX, event.clientY);
  pin(owner === byId("follow").value ? "" : owner);
};

byId("scrub").max = end;
byId("controls").hidden = false;
byId("controls").classList.toggle("still", lastStep === 0);
listOwners();
byId("follow").value = animation.follow;
seek(0);

// Keys, pointers, the address, and a deck of slides that holds this page.

import { follow, followed, hover, markFollowed, ownerAt, ownerCalled, owners } from "./following.js";
import { animation, byId, end, lastStep, made, now, picture, starts } from "./page.js";
import { asked, jump, scrub, settle, toggle, turn } from "./playing.js";
import { dialog, drawTicks, show, showPath, showSlides, toggleFullScreen, toggleNotes, wake, writeNotes } from "./presenting.js";
import { fitWindow, frameView, isZoomed, zoomBy } from "./view.js";

const TAP = 8; // pixels; a pointer that goes further is panning or swiping
const SWIPE = 50; // pixels
const DOUBLE_TAP = 300; // milliseconds
const CLOSER = 2.5; // times, at a double tap

const search = byId("controls").querySelector("input[type=search]");
if (!(search instanceof HTMLInputElement)) throw new Error("the page has no search field");

// A deck

let inDeck = false;

/** Past either end, reveal.js goes on with its own slides. */
function step(direction) {
  if (turn(direction) || parent === window) return;
  parent.postMessage(JSON.stringify({ method: direction > 0 ? "next" : "prev", args: [] }), "*");
  if (inDeck) parent.focus();
}

addEventListener("message", ({ source, data }) => {
  if (source !== parent || !["slide:start", "slide:stop"].includes(data)) return;
  inDeck = true;
  if (data === "slide:start") focus();
  else if (document.hasFocus()) parent.focus();
});

// The address: talk.html#3&play&loop

let options = [];

function readAddress() {
  const parts = location.hash.slice(1).split("&");
  const number = Number(parts.find((part) => /^\d+$/.test(part)) ?? 1);
  options = parts.filter((part) => ["play", "loop"].includes(part));
  asked.loop = options.includes("loop");
  jump(starts[Math.max(0, Math.min(lastStep, number - 1))]);
  if (options.includes("play")) toggle();
}

addEventListener("hashchange", readAddress);
addEventListener("step", () => {
  writeNotes();
  try {
    history.replaceState(null, "", `#${[now.step + 1, ...options].join("&")}`);
  } catch {
    // A page in a notebook has no address of its own.
  }
});

// Keys

function find() {
  dialog.close();
  document.body.classList.add("finding");
  byId("follow").focus();
}

const KEYS = {
  ArrowRight: () => step(1),
  ArrowLeft: () => step(-1),
  PageDown: () => step(1),
  PageUp: () => step(-1),
  Home: () => jump(0),
  End: () => jump(end),
  Escape: () => (inDeck && !followed ? parent.focus() : follow("")),
  " ": () => (inDeck ? step(1) : toggle()),
  f: toggleFullScreen,
  n: toggleNotes,
  o: showSlides,
  p: () => followed && showPath(),
  "/": find,
  "?": () => show("keys"),
};

addEventListener("keydown", (event) => {
  const action = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  const pressing = event.key === " " && event.target instanceof HTMLButtonElement;
  const typing = event.target === search && !event.key.startsWith("Page");
  if (!action || pressing || typing || dialog.open || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  hover("");
  action();
});

// Controls

const BUTTONS = {
  play: toggle,
  previous: () => turn(-1),
  next: () => turn(1),
  find,
  slides: showSlides,
  path: showPath,
  notes: toggleNotes,
  screen: toggleFullScreen,
  words: () => show("words"),
  keys: () => show("keys"),
  unfollow: () => follow(""),
  close: () => dialog.close(),
};

for (const button of document.querySelectorAll("button")) {
  button.onclick = (event) => {
    if (event.detail) button.blur(); // or Space would press it again
    BUTTONS[button.dataset.does]();
  };
  if (button.dataset.does === "screen") button.hidden = !document.fullscreenEnabled;
}
dialog.onclick = (event) => event.target === dialog && dialog.close();
scrub.oninput = () => jump(Number(scrub.value));
scrub.onchange = scrub.onpointerup = settle;

const choose = () => {
  const owner = search.value ? ownerCalled(search.value) : "";
  search.setAttribute("aria-invalid", String(Boolean(search.value && !owner)));
  if (!owner) return;
  follow(owner);
  frameView(markFollowed());
  search.value = "";
  search.blur();
};
search.oninput = (event) => {
  search.removeAttribute("aria-invalid");
  const picked = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
  if (picked) choose();
};
search.onkeydown = (event) => {
  if (event.key === "Enter") choose();
  if (event.key === "Escape") search.blur();
};
search.onblur = () => document.body.classList.remove("finding");

// Pointers. Nodes are replaced as it plays, and a click on a node that has gone is never reported.

const fingers = new Map();
let pressed = null; // where a lone pointer went down
let tap = null; // one that may yet be the first of two

function grip() {
  const [[ax, ay], [bx, by] = [ax, ay]] = fingers.values();
  return { at: [(ax + bx) / 2, (ay + by) / 2], span: Math.hypot(ax - bx, ay - by) || 1 };
}

function tapped(x, y) {
  if (tap) {
    clearTimeout(tap);
    tap = null;
    zoomBy(isZoomed() ? 0 : CLOSER, [x, y]);
    frameView(markFollowed());
    return;
  }
  const owner = ownerAt(x, y);
  tap = setTimeout(() => {
    tap = null;
    if (owner) follow(owner === followed ? "" : owner, true);
  }, DOUBLE_TAP);
}

picture.onpointerdown = (event) => {
  fingers.set(event.pointerId, [event.clientX, event.clientY]);
  pressed = fingers.size === 1 ? event : null;
  picture.setPointerCapture(event.pointerId);
};
picture.onpointermove = (event) => {
  if (!fingers.has(event.pointerId)) return event.pointerType === "touch" || hover(ownerAt(event.clientX, event.clientY));
  const before = grip();
  fingers.set(event.pointerId, [event.clientX, event.clientY]);
  zoomBy(grip().span / before.span, before.at, grip().at);
};
picture.onpointercancel = (event) => fingers.delete(event.pointerId);
picture.onpointerup = (event) => {
  fingers.delete(event.pointerId);
  if (!pressed) return;
  const [across, down] = [event.clientX - pressed.clientX, event.clientY - pressed.clientY];
  pressed = null;
  if (Math.hypot(across, down) <= TAP) tapped(event.clientX, event.clientY);
  else if (!isZoomed() && Math.abs(across) > Math.max(SWIPE, Math.abs(down))) step(-Math.sign(across));
};
picture.onpointerleave = () => hover("");
picture.onwheel = (event) => {
  if (!event.ctrlKey) return; // a pinch on a trackpad arrives as this
  event.preventDefault();
  zoomBy(Math.exp(-event.deltaY / 100), [event.clientX, event.clientY]);
};
for (const type of ["pointermove", "pointerdown", "fullscreenchange", "focusin"]) addEventListener(type, wake);

// The start

scrub.max = String(end);
byId("controls").hidden = false;
byId("controls").classList.toggle("still", lastStep === 0);
byId("names").append(...[...new Set([...owners.values()].map(({ name }) => name))].map((value) => made("option", { value })));
// The longest caption keeps its room, so that the diagram stays put.
byId("longest").textContent = animation.headings.map(({ caption }) => caption).sort((one, other) => other.length - one.length)[0];
follow(animation.follow);
new ResizeObserver(fitWindow).observe(byId("picture"));
new ResizeObserver(drawTicks).observe(byId("track"));
addEventListener("resize", fitWindow);
fitWindow();
readAddress();

// What a presenter and a reader can call up: the slides, a path, the notes and the whole screen.

import { followed, owners, placeOf } from "./following.js";
import { animation, byId, end, labelOf, made, now, picture, starts, unpack, words } from "./page.js";
import { jump } from "./playing.js";

const IDLE = 2500; // milliseconds after which the controls of a full screen hide
const TICK_GAP = 8; // pixels between the labels of two ticks

export const dialog = document.querySelector("dialog");
let speaker = null; // the window of the notes
let idle = 0;

export function show(name) {
  for (const section of dialog.querySelectorAll("section")) section.hidden = section.id !== name;
  if (!dialog.open) dialog.showModal();
}

/** A button for each step, which goes there. */
function listSteps(list, content) {
  const buttons = starts.map((start, step) => {
    const button = made("button", { className: step === now.step ? "current" : "" }, ...content(step));
    button.onclick = () => {
      dialog.close();
      jump(start);
    };
    return button;
  });
  list.replaceChildren(...buttons);
  return buttons;
}

export function showSlides() {
  const buttons = listSteps(byId("slides"), (step) => {
    const small = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    for (const name of ["fill-rule", "stroke-linecap", "stroke-linejoin"]) small.setAttribute(name, picture.getAttribute(name));
    small.setAttribute("viewBox", `0 0 ${animation.size.join(" ")}`);
    return [small, made("span", {}, `${step + 1}  ${animation.headings[step].label}`)];
  });
  // Of hundreds of slides, only those on view are drawn.
  const watch = new IntersectionObserver(async (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      watch.unobserve(target);
      target.firstElementChild.innerHTML = (await unpack(buttons.indexOf(target)))(0);
    }
  });
  for (const button of buttons) watch.observe(button);
  show("slides");
  buttons[now.step].focus();
}

export function showPath() {
  const buttons = listSteps(byId("path"), (step) => [made("b", {}, labelOf(step)), made("span", {}, placeOf(followed, step))]);
  byId("path").prepend(made("h2", {}, owners.get(followed).name));
  show("path");
  buttons[now.step].focus();
}

/** In a window of their own, for another screen; or under the picture, if none may open. */
export function toggleNotes() {
  dialog.close();
  if (speaker && !speaker.closed) return speaker.close();
  speaker = byId("notes").hidden && parent === window ? open("", "", "width=560,height=420") : null;
  if (speaker) {
    speaker.document.title = "Notes";
    speaker.document.body.style.cssText = "font: 22px/1.45 system-ui, sans-serif; margin: 1em; white-space: pre-line";
    speaker.onkeydown = (event) => dispatchEvent(new KeyboardEvent("keydown", { key: event.key }));
  } else {
    byId("notes").hidden = !byId("notes").hidden;
  }
  writeNotes();
}

export function writeNotes() {
  const { step } = now;
  const next = step + 1 < starts.length ? `Next: ${labelOf(step + 1)}` : "This is the last slide";
  const text = animation.speaker[step] || animation.headings[step].caption || words[step].textContent;
  for (const place of [byId("notes"), speaker?.closed === false && speaker.document.body].filter(Boolean)) {
    place.replaceChildren(made("b", {}, `${step + 1} of ${starts.length}  ${animation.headings[step].label}`), made("p", {}, text), made("small", {}, next));
  }
}

export function toggleFullScreen() {
  dialog.close();
  if (document.fullscreenElement) document.exitFullscreen();
  else if (document.fullscreenEnabled) document.documentElement.requestFullscreen();
}

export function wake() {
  document.body.classList.remove("idle");
  clearTimeout(idle);
  idle = setTimeout(() => document.body.classList.add("idle"), IDLE);
}

/** A tick for each step, with as many labels as have room. */
export function drawTicks() {
  const ticks = starts.map((start, step) => {
    const tick = made("i", {}, made("span", {}, labelOf(step)));
    tick.style.left = `${(100 * start) / (end || 1)}%`;
    return tick;
  });
  byId("ticks").replaceChildren(...ticks);
  const boxes = ticks.map((tick) => tick.firstChild.getBoundingClientRect());
  let taken = -Infinity;
  boxes.forEach((box, step) => {
    if (box.left < taken) ticks[step].replaceChildren();
    else taken = box.right + TICK_GAP;
  });
}

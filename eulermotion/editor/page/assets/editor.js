// The buttons and the keys.

import { goTo, goToStep, send } from "./commands.js";
import { cancel, holding, letGo, nudge } from "./dragging.js";
import "./exporting.js";
import "./notice.js";
import { play, playing, stop } from "./playing.js";
import { ask, inTurn } from "./requests.js";
import "./scrubbing.js";
import "./slides.js";
import { byId, choose, panelNumber, show, unsent, view, working } from "./view.js";
import "./words.js";
import { zoomBy } from "./zooming.js";

const TURN = 15; // degrees
const POLL = 1000; // milliseconds between looks for what another tab has done

const element = (target) => /** @type {HTMLElement} */ (target);
const flip = (way) => send("flip", () => ({ way }), "Flipping…");
const angle = (event) => (event.shiftKey || view.state.panels[panelNumber() - 1]?.boxes ? 90 : TURN);
const turn = (sign, event) => send("turn", () => ({ degrees: sign * angle(event) }), "Turning…");

function togglePin() {
  const { kind, name, pin } = view.chosen ?? {};
  if (kind && kind !== "side") send(pin ? "unpin" : "pin", () => ({ kind, name }));
}

function togglePlay() {
  letGo();
  if (playing()) stop();
  else if (!byId("play").disabled) inTurn(() => void play());
}

// Text that is being typed is entered, and is then saved or refused like any edit.
function save() {
  const fields = unsent();
  for (const field of fields) {
    if (field.form) field.form.requestSubmit();
    else field.dispatchEvent(new Event("change"));
  }
  if (!fields.length) send("save");
}

const BUTTONS = {
  undo: () => send("undo"),
  redo: () => send("redo"),
  save,
  pin: togglePin,
  play: togglePlay,
  "flip-across": () => flip("horizontal"),
  "flip-down": () => flip("vertical"),
  "turn-left": (event) => turn(-1, event),
  "turn-right": (event) => turn(1, event),
};
const arrow = (across, down) => (event) => {
  if (view.chosen && !view.state.slide) nudge(across, down, 0, event.shiftKey);
  else goTo((now) => now + across + down);
};
const KEYS = {
  arrowleft: arrow(-1, 0),
  arrowright: arrow(1, 0),
  arrowup: arrow(0, -1),
  arrowdown: arrow(0, 1),
  "+": () => nudge(0, 0, 1),
  "=": () => nudge(0, 0, 1),
  "-": () => nudge(0, 0, -1),
  pageup: () => goTo((now) => now - 1),
  pagedown: () => goTo((now) => now + 1),
  home: () => goTo(() => 1),
  end: () => goTo(() => Infinity),
  escape: () => (holding() ? cancel() : (stop(), choose(null), element(document.activeElement).blur())),
  0: () => zoomBy(0),
  " ": togglePlay,
  p: togglePin,
  o: () => byId("only").click(),
  s: () => byId("open-stages").click(),
  h: BUTTONS["flip-across"],
  v: BUTTONS["flip-down"],
  "[": BUTTONS["turn-left"],
  "{": BUTTONS["turn-left"],
  "]": BUTTONS["turn-right"],
  "}": BUTTONS["turn-right"],
};
const SHORTCUTS = { z: (event) => send(event.shiftKey ? "redo" : "undo"), y: BUTTONS.redo, s: BUTTONS.save };

for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = action;

// A button that was clicked must not answer the space bar too.
addEventListener("click", (event) => event.detail && element(element(event.target).closest("button, [type=checkbox]"))?.blur());

// Nor must a menu answer the keys, unless it was worked with them.
let keyed = null;
addEventListener("keydown", ({ target }) => (keyed = target));
addEventListener("pointerdown", () => (keyed = null));
addEventListener("change", ({ target }) => target !== keyed && element(target).matches("aside select") && element(target).blur());

// The panel changes under the pointer, so the second half of a double-click would hit something else.
const repeats = (event) => event.detail > 1 && element(event.target).closest(":is(aside, #notice) button:not(#slide-earlier, #slide-later)");
addEventListener("click", (event) => repeats(event) && (event.stopPropagation(), event.preventDefault()), true);

// Whether a key is for the field or the menu that has the focus. With nothing typed, Undo and the page keys are not.
function isForField({ target, key }, shortcut) {
  if (shortcut && key.toLowerCase() === "s") return false;
  if (target.matches("dialog *")) return true;
  if (target.matches("input:not([type])")) return target.value !== (target.dataset.filled ?? "") || !(shortcut || key.startsWith("Page"));
  if (target.matches("#scrub")) return /^(Arrow|Home|End)/.test(key);
  return target.matches("select") && !shortcut && !/^(Page|Home|End)/.test(key);
}

// After a double-click people expect to type words, so letters do nothing until the next click.
let expectingWords = false;
addEventListener("dblclick", ({ target }) => (expectingWords = Boolean(element(target).closest("#stage"))));
addEventListener("pointerdown", () => (expectingWords = false));

addEventListener("keydown", (event) => {
  if (event.key === "Escape") expectingWords = false;
  if (expectingWords && event.key.length === 1 && !event.ctrlKey && !event.metaKey) return;
  const key = event.key.toLowerCase();
  const shortcut = (event.ctrlKey || event.metaKey) && !event.altKey;
  const action = (shortcut ? SHORTCUTS : KEYS)[key];
  if (!action || isForField(event, shortcut) || !view.state || (key === " " && element(event.target).matches("button, input:not(#scrub)"))) return;
  event.preventDefault();
  action(event);
});

byId("steps").onclick = (event) => {
  const button = event.target.closest("button");
  if (button) goToStep(() => Number(button.value));
};
byId("stage").addEventListener("pointerdown", ({ target }) => target.closest("#scrubber") || stop(), true);

for (const [what, key] of [["constraint", "constraint"], ["circle", "name"]]) {
  byId(`add-${what}`).onsubmit = async (event) => {
    event.preventDefault();
    const [input] = event.target.elements;
    const text = input.value;
    if (await send(`add_${what}`, () => ({ [key]: text }), "Finding circles…")) input.value = "";
  };
  byId(`${what}-list`).onclick = ({ target }) => {
    if (target.matches("button")) send(`remove_${what}`, () => ({ [key]: target.value }));
  };
}

// Something may have happened to the file, or to the server, while another window was in use.
const check = () => inTurn(() => ask("message", { do: "check" })).catch(() => {});
addEventListener("focus", check);

// While text is typed, the page does not say that all is saved. Closing the tab enters it.
const aside = document.querySelector("aside");
const showTyping = (fields) => fields.length && (byId("file").textContent = "Editing…");
aside.addEventListener("input", () => showTyping(unsent()));
// The answer for one field may come while the next is being typed. A form is emptied only afterwards.
addEventListener("shown", () => view.state.trouble || showTyping(unsent().filter((field) => !field.form)));
aside.addEventListener("focusout", () => byId("file").textContent === "Editing…" && check());
document.addEventListener("visibilitychange", () => {
  if (document.hidden) for (const field of unsent()) field.dispatchEvent(new Event("change"));
});

async function catchUp() {
  const idle = () => view.state && !holding() && !playing() && !document.body.matches(".busy, .moving, .playing");
  if (document.hidden || !idle() || (await ask("status")).revision === view.state.revision) return;
  await inTurn(async () => {
    const state = idle() && (await ask("message", { do: "show", step: view.state.step, slide: view.state.slide, looking: true }));
    if (idle() && state.revision > view.state.revision) show(state);
  });
}
setInterval(() => catchUp().catch(() => {}), POLL);

inTurn(() => working("", async () => show(await ask("message", { do: "show", step: 1 }))));

// The buttons and the keys.

import { cancel, holding, letGo, nudge } from "./dragging.js";
import "./exporting.js";
import { play, playing, stop } from "./playing.js";
import { ask, inTurn } from "./requests.js";
import { byId, choose, panelNumber, show, view, working } from "./view.js";

const TURN = 15; // degrees

// `given` is called when its turn comes. It resolves to true if the server did as it was asked.
function send(action, given = () => ({}), words = "") {
  stop();
  letGo();
  return inTurn(() =>
    working(words, async () => {
      const where = { step: view.state.step, panel: panelNumber(), only: byId("only").checked };
      show(await ask("message", { do: action, ...where, ...given() }));
      return true;
    }),
  );
}

const goTo = (step) => send("show", () => ({ step: Math.min(Math.max(step(), 1), view.state.labels.length) }));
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
  else if (view.state.labels.length > 1) inTurn(() => void play());
}

const BUTTONS = {
  undo: () => send("undo"),
  redo: () => send("redo"),
  save: () => send("save"),
  pin: togglePin,
  play: togglePlay,
  "flip-across": () => flip("horizontal"),
  "flip-down": () => flip("vertical"),
  "turn-left": (event) => turn(-1, event),
  "turn-right": (event) => turn(1, event),
};
const arrow = (across, down) => (event) => {
  if (view.chosen) nudge(across, down, 0, event.shiftKey);
  else goTo(() => view.state.step + across + down);
};
const KEYS = {
  arrowleft: arrow(-1, 0),
  arrowright: arrow(1, 0),
  arrowup: arrow(0, -1),
  arrowdown: arrow(0, 1),
  "+": () => nudge(0, 0, 1),
  "=": () => nudge(0, 0, 1),
  "-": () => nudge(0, 0, -1),
  pageup: () => goTo(() => view.state.step - 1),
  pagedown: () => goTo(() => view.state.step + 1),
  home: () => goTo(() => 1),
  end: () => goTo(() => Infinity),
  escape: () => (holding() ? cancel() : (choose(null), document.activeElement.blur())),
  " ": togglePlay,
  p: togglePin,
  o: () => byId("only").click(),
  h: BUTTONS["flip-across"],
  v: BUTTONS["flip-down"],
  "[": BUTTONS["turn-left"],
  "{": BUTTONS["turn-left"],
  "]": BUTTONS["turn-right"],
  "}": BUTTONS["turn-right"],
};
const SHORTCUTS = { z: (event) => send(event.shiftKey ? "redo" : "undo"), y: BUTTONS.redo, s: BUTTONS.save };

for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = action;

addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const shortcut = (event.ctrlKey || event.metaKey) && !event.altKey;
  const action = (shortcut ? SHORTCUTS : KEYS)[key];
  const typing = event.target.matches("input:not([type]), dialog *") && !(shortcut && key === "s");
  if (!action || typing || !view.state || (key === " " && event.target.matches("button, input"))) return;
  event.preventDefault();
  action(event);
});

byId("steps").onclick = (event) => {
  const button = event.target.closest("button");
  if (button) goTo(() => Number(button.value));
};
byId("stage").addEventListener("pointerdown", stop, true);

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
addEventListener("focus", () => inTurn(() => ask("message", { do: "check" })).catch(() => {}));

inTurn(() => working("", async () => show(await ask("message", { do: "show", step: 1 }))));

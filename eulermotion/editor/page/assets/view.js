// What is on the page. The server escapes the pictures; every other name is set as text.

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);
export const view = { state: null, chosen: null };

const KEY_HINT = " Tab chooses, the arrows move, and + and − resize.";
const HINT = `Drag a contour, an element or a name.${matchMedia("(pointer: coarse)").matches ? "" : KEY_HINT}`;
const LIST_HINT = "Drag the list. To take one name out of it, click that name first.";
const SLIDE_HINT = "Click a set or an element to put it in focus, or to take it out.";
const PIN = "M0 0l8-10.5a6.5 6.5 0 1 1 2.5 2.5z";
const REFIT = 250; // milliseconds that the camera takes to fit the diagram again
const fonts = new Set();
const things = new WeakMap();

export const thingAt = (node) => things.get(node);
export const lessMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
const same = (a, b) => JSON.stringify([a.panel, a.kind, a.name]) === JSON.stringify([b.panel, b.kind, b.name]);
const allThings = () => view.state.panels.flatMap((panel) => panel.things);

// Their numbers, without those that are broken.
export const playedSlides = () => view.state.slides.flatMap((slide, index) => (slide.played ? [index + 1] : []));

// The diagram that flips, turns and constraints are for, counted from 1.
export function panelNumber() {
  return view.chosen?.panel ?? (view.state.panels.findIndex((panel) => panel.constraints) + 1 || 1);
}

// A press on a listed name is for its whole list, unless that name is the chosen thing.
export function pressed(node) {
  const thing = thingAt(node);
  return thing === view.chosen ? thing : (thing?.list ?? thing);
}

// A label that is missing, or that another step has too, needs the step's number.
export function stepName(number) {
  const { labels } = view.state;
  const label = labels[number - 1];
  if (!label) return `Step ${number}`;
  return labels.indexOf(label) === labels.lastIndexOf(label) ? label : `${label} (step ${number})`;
}

function shape(d, attributes = {}) {
  const path = document.createElementNS(byId("picture").namespaceURI, "path");
  for (const [name, value] of Object.entries({ d, ...attributes })) path.setAttribute(name, value);
  return path;
}

export function tag(name, properties = {}, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children);
  return node;
}

// A field keeps what is being typed in it, for as long as the same thing is on view.
export function fill(id, value) {
  const field = byId(id);
  if (field !== document.activeElement || field.dataset.filled !== String(value)) field.value = value;
  field.dataset.filled = value;
}

// The fields with text that the server does not have. The last field of a form stands for it.
export function unsent() {
  const fields = /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll("aside :is(label > input:not([type]), form > input:last-of-type)"));
  return [...fields].filter((field) => field.offsetParent && field.value !== (field.dataset.filled ?? "").replace(/[\r\n]/g, ""));
}

export function addFonts(css) {
  if (!fonts.has(css)) document.head.append(tag("style", {}, css));
  fonts.add(css);
}

export function say(text, stop = false) {
  byId("status").textContent = text || (view.state?.slide ? SLIDE_HINT : view.chosen?.kind === "list" ? LIST_HINT : HINT);
  byId("status").classList.toggle("stop", stop);
}

export function show(state) {
  const before = view.state;
  view.state = state;
  addFonts(state.fonts);
  document.title = `${state.title || state.file} – eulermotion`;
  document.body.classList.toggle("slide", Boolean(state.slide));
  byId("picture").setAttribute("aria-label", state.description);
  byId("picture").dataset.shown = `${state.step}:${state.revision}`;
  const [width, height] = state.size;
  for (const pair of Object.entries({ width, height, fill: state.background })) byId("paper").setAttribute(...pair);
  for (const pair of Object.entries({ width: width - 2, height: height - 2 })) byId("paper-edge").setAttribute(...pair);
  byId("diagram").innerHTML = state.diagram;
  byId("headings").innerHTML = state.headings;
  if (before?.step === state.step && before.slide === state.slide && !lessMotion()) refit(before.camera, state.camera);
  byId("undo").disabled = !state.can_undo;
  byId("undo").title = `Undo${state.can_undo ? `: ${state.can_undo}` : ""} (Ctrl+Z)`;
  byId("redo").disabled = !state.can_redo;
  byId("play").disabled = (state.slide ? playedSlides() : state.labels).length < 2 && (state.slide || !playedSlides().length);
  dispatchEvent(new Event("shown"));
  showThings();
  showSteps();
  showObstacle(state.obstacle);
  if (state.said && !state.obstacle) say(state.said);
}

export function showSaving({ saved = false, resumed = false, file = "", whereabouts = "", trouble }) {
  byId("file").textContent = trouble || (saved ? `Saved to ${whereabouts}` : resumed ? `Resumed from ${file}` : "No edits yet");
  byId("file").classList.toggle("trouble", Boolean(trouble) || whereabouts !== file);
}

function refit([oldScale, oldX, oldY], [scale, x, y]) {
  const k = oldScale / scale;
  const transform = [`matrix(${k},0,0,${k},${oldX - k * x},${oldY - k * y})`, "none"];
  for (const id of ["diagram", "chosen", "pins", "blocked-zone", "blocked-lines"]) {
    byId(id).animate({ transform }, { duration: REFIT, easing: "ease-out" });
  }
}

function showThings() {
  const focused = byId("things").contains(document.activeElement);
  const [areas, lines, lists, boxes, pins] = [[], [], [], [], []];
  view.state.panels.forEach((panel, index) => {
    for (const thing of panel.things) {
      thing.panel = index + 1;
      const label = `${thing.kind === "set" ? "the set " : ""}${thing.text}${thing.pin ? ", pinned" : ""}`;
      const side = thing.kind === "side" && `line ${thing.upright ? "upright" : "level"}`;
      const kind = side || (thing.kind === "set" ? "line" : "box");
      thing.node = shape(thing.outline, { class: kind, tabindex: 0, role: "button", "aria-label": label });
      things.set(thing.node, thing);
      ({ set: lines, side: lines, list: lists }[thing.kind] ?? boxes).push(thing.node);
      const members = panel.things.filter(({ kind, name }) => kind === "element" && thing.names?.includes(name));
      for (const member of members) member.list = thing;
      if (thing.kind === "set") things.set(areas[areas.push(shape(thing.outline, { class: "area" })) - 1], thing);
      if (thing.pin && !thing.names) pins.push(shape(PIN, { transform: `translate(${thing.pin.join(" ")})` }));
    }
  });
  byId("things").replaceChildren(...areas, ...lines, ...lists, ...boxes);
  byId("pins").replaceChildren(...pins);
  choose(view.chosen && allThings().find((thing) => same(thing, view.chosen)));
  if (focused) view.chosen?.node.focus({ preventScroll: true });
}

export function choose(thing) {
  view.chosen = thing ?? null;
  byId("chosen").setAttribute("d", thing?.outline ?? "");
  byId("grip").toggleAttribute("hidden", thing?.kind !== "set");
  if (thing) byId("grip").setAttribute("transform", `translate(${thing.grip.join(" ")})`);
  byId("pin").disabled = !thing || thing.kind === "side";
  byId("pin").textContent = thing?.pin ? "Unpin" : "Pin";
  showConstraints();
  dispatchEvent(new Event("chosen"));
}

function showSteps() {
  const { labels, revision, step, changed } = view.state;
  if (byId("steps").children.length !== labels.length) {
    const picture = () => tag("img", { alt: "", loading: "lazy" });
    byId("steps").replaceChildren(...labels.map((_, k) => tag("button", { value: k + 1 }, picture(), tag("small"), tag("span"))));
  }
  for (const button of byId("steps").children) {
    const [label, name] = [labels[button.value - 1], stepName(button.value)];
    Object.assign(button, { title: name, ariaLabel: name });
    button.children[1].textContent = name === label ? "" : button.value;
    button.children[2].textContent = label;
    const source = `thumbnail/${button.value}?${revision}`;
    if (button.firstChild.getAttribute("src") !== source) button.firstChild.src = source;
    if (changed) button.classList.toggle("changed", changed.includes(Number(button.value)));
    button.ariaDescription = button.matches(".changed") ? "changed by the last edit" : null;
    button.ariaCurrent = Number(button.value) === step ? "step" : null;
  }
  byId("steps").children[step - 1].scrollIntoView({ block: "nearest", inline: "nearest" });
}

function showConstraints() {
  const panel = view.state.panels[panelNumber() - 1];
  byId("constraints").hidden = !panel?.constraints;
  byId("related").setAttribute("d", "");
  if (!panel?.constraints) return;
  const circles = panel.things.filter((thing) => thing.kind === "set");
  const row = (text, sets, className) => {
    const remove = tag("button", { value: text, ariaLabel: `Remove ${text}`, title: "Remove" }, "×");
    const outline = circles.filter((circle) => sets.includes(circle.name)).map((circle) => circle.outline);
    const onpointerenter = () => byId("related").setAttribute("d", outline.join(""));
    const onpointerleave = () => byId("related").setAttribute("d", "");
    const words = tag("span", {}, text, className ? " (broken)" : "");
    return tag("li", { className, onpointerenter, onpointerleave }, words, remove);
  };
  byId("constraint-list").replaceChildren(...panel.constraints.map((c) => row(c.text, c.sets, c.holds ? "" : "broken")));
  byId("circle-list").replaceChildren(...circles.map((circle) => circle.name).sort().map((name) => row(name, [name], "")));
}

export function showObstacle(obstacle) {
  byId("blocked-zone").setAttribute("d", obstacle?.zone ?? "");
  byId("blocked-lines").setAttribute("d", obstacle?.lines ?? "");
  [...byId("constraint-list").children].forEach((row, k) => row.classList.toggle("blocking", k === obstacle?.constraint));
  say(obstacle && `Stopped: ${obstacle.text}.`, Boolean(obstacle));
}

// Shows that work goes on, and any error that ends it.
export async function working(words, task) {
  document.body.classList.add("busy");
  if (words) say(words);
  try {
    return await task();
  } catch (error) {
    if (view.state) dispatchEvent(new Event("shown")); // a field that was refused gets its value back
    say(error.message, true);
  } finally {
    document.body.classList.remove("busy");
  }
}

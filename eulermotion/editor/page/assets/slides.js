// The story: its list of slides, and the fields of the one that is on view.

import { goToSlide, goToStep, send } from "./commands.js";
import { byId, fill, stepName, tag, thingAt, view } from "./view.js";

const current = () => view.state.slides[view.state.slide - 1];
const shownAs = (name) => new Map(view.state.names).get(name) ?? name;

// `changes` is given the slide as it is when its turn comes.
function change(changes) {
  const number = view.state.slide;
  return send("change_slide", () => ({ number, with: changes(view.state.slides[number - 1]) }));
}

// A slide cannot zoom onto nothing.
const focusOn = (focus) => (focus.length ? { focus } : { focus: null, zoom: null });
const toggled = (list = [], name) => (list.includes(name) ? list.filter((each) => each !== name) : [...list, name]);

function removable(text, remove) {
  const button = tag("button", { ariaLabel: `Remove ${text}`, title: "Remove", onclick: remove }, "×");
  return tag("li", {}, tag("span", {}, text), button);
}

function row(slide, index) {
  const { revision, slide: shown } = view.state;
  const picture = tag("img", { alt: "", loading: "lazy", ...(slide.played && { src: `slide/thumbnail/${slide.played}?${revision}` }) });
  const words = tag("span", {}, tag("b", {}, `${index + 1} · ${slide.of ? stepName(slide.of) : slide.step}`), slide.fault ? "Left out" : (slide.caption ?? ""));
  const onclick = () => goToSlide(() => index + 1);
  return tag("li", { className: slide.fault ? "broken" : "" }, tag("button", { onclick, ariaCurrent: shown === index + 1 ? "step" : null }, picture, words));
}

addEventListener("shown", () => {
  const { slides, slide, step, labels, caption } = view.state;
  byId("slide-list").replaceChildren(...slides.map(row));
  // Only the list scrolls, as the panel must stay on the field that is in use.
  const [list, own] = [byId("slide-list"), byId("slide-list").children[slide - 1]];
  if (own) list.scrollTop = Math.min(Math.max(list.scrollTop, own.offsetTop + own.offsetHeight - list.clientHeight), own.offsetTop);
  byId("add-slide").textContent = byId("add-slide").title = `Add a slide of ${stepName(step)}`;
  byId("this-slide").hidden = !slide;
  if (!slide) return;
  const { fault, of, show = [], focus = [], notes = {}, zoom = false, hold = "", transition = "" } = current();
  byId("slide-title").textContent = `Slide ${slide}`;
  byId("slide-step").replaceChildren(...labels.map((_, k) => new Option(stepName(k + 1), `${k + 1}`, false, k + 1 === of)));
  if (!of) byId("slide-step").prepend(tag("option", { selected: true, disabled: true }, "Choose one"));
  byId("slide-fault").textContent = fault ? `Left out: ${fault}` : "";
  byId("slide-caption").placeholder = caption;
  for (const [key, value] of Object.entries({ caption: current().caption ?? "", hold, transition })) fill(`slide-${key}`, value);
  Object.assign(byId("slide-zoom"), { checked: zoom, disabled: !focus.length });
  byId("slide-earlier").disabled = slide === 1;
  byId("slide-later").disabled = slide === slides.length;
  const unshown = (name) => (s) => ({ show: s.show.length > 1 ? toggled(s.show, name) : null });
  byId("show-list").replaceChildren(...show.map((name) => removable(`Show ${shownAs(name)}`, () => change(unshown(name)))));
  byId("focus-list").replaceChildren(...focus.map((name) => removable(shownAs(name), () => change((s) => focusOn(toggled(s.focus, name))))));
  const without = (name) => (s) => ({ notes: Object.fromEntries(Object.entries(s.notes).filter(([own]) => own !== name)) });
  byId("note-list").replaceChildren(...Object.entries(notes).map(([name, text]) => removable(`${shownAs(name)}: ${text}`, () => change(without(name)))));
});

byId("add-slide").onclick = () =>
  send("add_slide", () => {
    const at = (view.state.slide || view.state.slides.length) + 1;
    return { at, slide: at, with: { step: view.state.step } };
  });
byId("slide-remove").onclick = () => send("remove_slide", () => ({ number: view.state.slide }));
byId("slide-done").onclick = () => goToStep(() => view.state.step);
for (const [id, by] of Object.entries({ "slide-earlier": -1, "slide-later": 1 })) {
  byId(id).onclick = () => send("move_slide", () => ({ number: view.state.slide, to: view.state.slide + by, slide: view.state.slide + by }));
}

byId("slide-step").onchange = ({ target: { value } }) => change(() => ({ step: Number(value) }));
byId("slide-caption").onchange = ({ target: { value } }) => change(() => ({ caption: value || null }));
byId("slide-zoom").onchange = ({ target: { checked } }) => change(() => ({ zoom: checked }));
for (const key of ["hold", "transition"]) {
  byId(`slide-${key}`).onchange = ({ target: { value } }) => change(() => ({ [key]: value.trim() || null }));
}

function onSubmit(id, changes) {
  byId(id).onsubmit = async (event) => {
    event.preventDefault();
    const texts = [...event.target.querySelectorAll("input")].map((input) => input.value.trim());
    if (await change((slide) => changes(slide, ...texts))) event.target.reset();
  };
}
onSubmit("add-focus", (slide, name) => focusOn([...new Set([...(slide.focus ?? []), name])]));
onSubmit("add-note", (slide, name, text) => ({ notes: { ...slide.notes, [name]: text } }));

// On a slide nothing is dragged. A click puts a set or an element in focus, or takes it out.
byId("things").addEventListener("click", (event) => {
  const { kind, name } = thingAt(event.target) ?? {};
  if (!view.state.slide || !["set", "name", "element", "side"].includes(kind)) return;
  const own = kind === "side" ? name[0] : name;
  const twin = kind === "element" && view.state.sets.includes(own);
  const mention = twin ? `element:${own}` : own;
  byId("add-note").elements[0].value = mention;
  change((slide) => focusOn(toggled(slide.focus, mention)));
});

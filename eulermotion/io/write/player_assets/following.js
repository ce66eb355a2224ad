// Following a set, an element or a spider: the others dim, and a line says where it is.

import { animation, byId, made, now, picture } from "./page.js";

const KINDS = ["set", "element", "spider"];
const REACH = 10; // pixels within which the pointer catches a dot or a name
const DIMMED = 0.3;
const RESTING = 1500; // milliseconds after which a pointer that has not moved points at nothing

export const layer = document.createElementNS("http://www.w3.org/2000/svg", "g");
export const owners = new Map(animation.owners.map(([owner, name, path]) => [owner, { name, path }]));
export let followed = "";
let hovered = "";
let resting = 0;
let clickedAt = -1; // the step for which a click has picked a set

const isSet = (owner) => owner.startsWith("set:");

function ownerOf(node) {
  const kind = KINDS.find((name) => name in node.dataset);
  return kind ? `${kind}:${node.dataset[kind]}` : "";
}

/** In words. A path has the first step of each stay, and then the number of its place. */
export function placeOf(owner, step) {
  const stays = owners.get(owner).path.filter(([first]) => first <= step);
  return animation.places[stays.at(-1)[1]];
}

/** A set dims the other sets, and a member the other members. Returns the member's node. */
export function markFollowed() {
  if (clickedAt >= 0 && clickedAt !== now.step) [followed, clickedAt] = ["", -1];
  const chosen = hovered || followed;
  let found;
  for (const node of layer.querySelectorAll(":scope > *")) {
    if (!(node instanceof SVGGraphicsElement)) continue;
    const owner = ownerOf(node);
    const own = Boolean(owner) && owner === chosen;
    const rival = Boolean(owner && chosen) && !own && isSet(owner) === isSet(chosen);
    const dimmed = rival || (isSet(chosen) && "zone" in node.dataset);
    // What a slide's focus has dimmed is dimmed no further, and is lit again if it is followed.
    const faint = Number(node.getAttribute("fill-opacity") ?? node.getAttribute("stroke-opacity") ?? 1);
    node.style.opacity = dimmed ? String(Math.min(1, DIMMED / faint)) : "";
    node.style.fillOpacity = node.style.strokeOpacity = own && faint === DIMMED ? "1" : "";
    node.classList.toggle("followed", own);
    node.classList.toggle("dimmed", dimmed);
    if (owner && owner === followed && !isSet(owner) && node.matches("text, circle")) found = node;
  }
  byId("status").hidden = !followed;
  if (followed) byId("where").replaceChildren(made("b", {}, owners.get(followed).name), `: ${placeOf(followed, now.step)}`);
  return found;
}

/** The nearest dot or text, or else a set's line. A fill is no target, as the pointer rests there. */
export function ownerAt(x, y) {
  const gapTo = (node) => {
    const box = node.getBoundingClientRect();
    return Math.hypot(Math.max(0, box.left - x, x - box.right), Math.max(0, box.top - y, y - box.bottom));
  };
  const near = [...layer.querySelectorAll("text, circle")].filter((node) => ownerOf(node) && gapTo(node) <= REACH);
  const lines = document.elementsFromPoint(x, y).filter((node) => node.getAttribute("fill") === "none");
  const [best] = [...near.sort((one, other) => gapTo(one) - gapTo(other)), ...lines.filter(ownerOf)];
  return best && owners.has(ownerOf(best)) ? ownerOf(best) : "";
}

export function hover(owner) {
  hovered = owner;
  picture.classList.toggle("pointing", Boolean(owner));
  clearTimeout(resting);
  if (owner) resting = setTimeout(() => hover(""), RESTING);
  markFollowed();
}

/** A set that was only `clicked` is followed until the step changes. */
export function follow(owner, clicked = false) {
  followed = owners.has(owner) ? owner : "";
  clickedAt = clicked && isSet(owner) ? now.step : -1;
  hover("");
}

/** The name that is typed, or else one that begins with it, or else one that holds it. */
export function ownerCalled(text) {
  const plain = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const tests = [(name) => name === text, (name) => plain(name).startsWith(plain(text)), (name) => plain(name).includes(plain(text))];
  return tests.flatMap((test) => [...owners].filter(([, { name }]) => test(name)))[0]?.[0] ?? "";
}

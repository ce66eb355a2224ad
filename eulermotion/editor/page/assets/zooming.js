// Looking closer. Only the page's view changes, and never the layout.

import { byId, view } from "./view.js";

const CLOSEST = 12;
const STEP = 1.4; // for each press
const WHEEL = 1.0015; // for each pixel of scrolling
const picture = byId("picture");
let [zoom, corner] = [1, [0, 0]]; // the corner is a share of the picture
let panning = null;

function apply() {
  if (!view.state) return;
  corner = corner.map((share) => Math.min(Math.max(share, 0), 1 - 1 / zoom));
  const { size } = view.state;
  picture.setAttribute("viewBox", [...corner.map((share, axis) => share * size[axis]), ...size.map((side) => side / zoom)].join(" "));
  picture.classList.toggle("zoomed", zoom > 1);
  byId("zoom-fit").textContent = `${Math.round(100 * zoom)}%`;
}

export function place(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
  return [x, y];
}

const shareAt = (event) => place(event).map((pixels, axis) => pixels / view.state.size[axis]);

export function zoomBy(factor, fixed = corner.map((share) => share + 0.5 / zoom)) {
  const next = Math.min(Math.max(zoom * factor, 1), CLOSEST);
  corner = corner.map((share, axis) => fixed[axis] - ((fixed[axis] - share) * zoom) / next);
  zoom = next;
  apply();
}

byId("zoom-in").onclick = () => zoomBy(STEP);
byId("zoom-out").onclick = () => zoomBy(1 / STEP);
byId("zoom-fit").onclick = () => zoomBy(0);
addEventListener("shown", apply);

byId("stage").addEventListener("wheel", (event) => {
  event.preventDefault();
  if (view.state && !document.body.matches(".moving")) zoomBy(WHEEL ** -event.deltaY, shareAt(event));
}, { passive: false });

// A drag on the paper pans, and so does one with the middle button anywhere.
picture.addEventListener("pointerdown", (event) => {
  if (zoom === 1 || (event.button !== 1 && event.target.closest("#things, #grip"))) return;
  panning = shareAt(event);
  picture.setPointerCapture(event.pointerId);
});
picture.addEventListener("pointermove", (event) => {
  if (!panning) return;
  corner = shareAt(event).map((share, axis) => corner[axis] + panning[axis] - share);
  apply();
});
for (const type of ["pointerup", "pointercancel"]) picture.addEventListener(type, () => (panning = null));

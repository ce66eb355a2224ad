// The part of the picture that is on view. In a narrow or low window the diagram alone fills the
// screen, and its headings are written above it. Two fingers zoom, and one pans.

const MOST_ZOOM = 8;
const OPENING = 0.25; // of a transition
const cramped = matchMedia("(max-width: 640px), (max-height: 440px)");
const fingers = new Map();
let zoom = 1;
let middle = null; // of the view, in the picture's pixels

// Between two steps the view opens to hold both, and then closes on the second.
function diagramBounds() {
  const share = lessMotion.matches ? 0 : tweenAt(position) / (animation.tweens[stepAt(position)] + 1);
  const [from, to = from] = animation.bounds.slice(stepAt(position));
  const open = Math.min(1, Math.min(share, 1 - share) / OPENING);
  return (share < 0.5 ? from : to).map((edge, k) => edge + open * ((k < 2 ? Math.min : Math.max)(from[k], to[k]) - edge));
}

function wholeView() {
  document.body.classList.toggle("cramped", cramped.matches);
  const [left, top, right, bottom] = cramped.matches ? diagramBounds() : [0, 0, ...animation.size];
  return { centre: [(left + right) / 2, (top + bottom) / 2], size: [right - left, bottom - top] };
}

function frameView() {
  const { centre, size } = wholeView();
  const room = [picture.clientWidth || 1, picture.clientHeight || 1];
  const scale = zoom * Math.min(room[0] / size[0], room[1] / size[1]);
  middle = centre.map((at, axis) => {
    const spare = Math.max(0, size[axis] - room[axis] / scale) / 2;
    return Math.max(at - spare, Math.min(at + spare, middle?.[axis] ?? at));
  });
  const corner = middle.map((at, axis) => at - size[axis] / zoom / 2);
  picture.setAttribute("viewBox", [...corner, ...size.map((side) => side / zoom)].join(" "));
  picture.classList.toggle("zoomed", zoom > 1);
}

const inPicture = ([x, y]) => new DOMPoint(x, y).matrixTransform(picture.getScreenCTM().inverse());

// What was under the point `from` comes to be under `to`.
function zoomBy(factor, from, to = from) {
  const held = inPicture(from);
  zoom = Math.max(1, Math.min(MOST_ZOOM, zoom * factor));
  frameView();
  const now = inPicture(to);
  middle = [middle[0] + held.x - now.x, middle[1] + held.y - now.y];
  frameView();
}

function grip() {
  const [[ax, ay], [bx, by] = [ax, ay]] = fingers.values();
  return { at: [(ax + bx) / 2, (ay + by) / 2], span: Math.hypot(ax - bx, ay - by) || 1 };
}

picture.addEventListener("pointerdown", (event) => {
  fingers.set(event.pointerId, [event.clientX, event.clientY]);
  picture.setPointerCapture(event.pointerId);
});
picture.addEventListener("pointermove", (event) => {
  if (!fingers.has(event.pointerId)) return;
  const before = grip();
  fingers.set(event.pointerId, [event.clientX, event.clientY]);
  zoomBy(grip().span / before.span, before.at, grip().at);
});
for (const type of ["pointerup", "pointercancel"]) {
  picture.addEventListener(type, (event) => fingers.delete(event.pointerId));
}
picture.ondblclick = (event) => zoomBy(zoom > 1 ? 0 : 2.5, [event.clientX, event.clientY]);
picture.onwheel = (event) => {
  if (!event.ctrlKey) return; // a pinch on a trackpad arrives as this
  event.preventDefault();
  zoomBy(Math.exp(-event.deltaY / 100), [event.clientX, event.clientY]);
};
new ResizeObserver(frameView).observe(byId("picture"));

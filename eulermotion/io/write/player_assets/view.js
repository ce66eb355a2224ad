// The part of the picture that is on view. Where the whole would be too small to read, the
// diagram alone fills the room, and its headings are written beside it or above it.

import { animation, byId, lessMotion, now, picture, shareAt, stepAt } from "./page.js";

const MOST_ZOOM = 8;
const OPENING = 0.25; // of a transition
const LEAST_SIDE = 660; // pixels along the longer side of a picture whose headings can be read
const KEPT = 0.35; // of the view from its middle, that a followed name may stray
let zoom = 1;
let cramped = false;
let middle = null; // of the view, in the picture's pixels

export const isZoomed = () => zoom > 1;

// Between two steps the view opens to hold both, and then closes on the second.
function diagramBounds() {
  const share = lessMotion.matches ? 0 : shareAt(now.position);
  const [from, to = from] = animation.bounds.slice(stepAt(now.position));
  const open = Math.min(1, Math.min(share, 1 - share) / OPENING);
  return (share < 0.5 ? from : to).map((edge, k) => edge + open * ((k < 2 ? Math.min : Math.max)(from[k], to[k]) - edge));
}

/** @param {SVGGraphicsElement} [kept] what is to stay on view */
export function frameView(kept) {
  const [left, top, right, bottom] = cramped ? diagramBounds() : [0, 0, ...animation.size];
  const centre = [(left + right) / 2, (top + bottom) / 2];
  const size = [right - left, bottom - top];
  const room = [byId("picture").clientWidth || 1, byId("picture").clientHeight || 1];
  const scale = zoom * Math.min(room[0] / size[0], room[1] / size[1]);
  const box = isZoomed() && kept?.getBBox();
  const within = (value, at, reach) => Math.max(at - reach, Math.min(at + reach, value));
  middle = centre.map((at, axis) => {
    const seen = room[axis] / scale;
    let wanted = middle?.[axis] ?? at;
    if (box) {
      const [start, length] = axis ? [box.y, box.height] : [box.x, box.width];
      wanted = within(wanted, start + length / 2, Math.max(0, KEPT * seen - length / 2));
    }
    return within(wanted, at, Math.max(0, size[axis] - seen) / 2);
  });
  const corner = middle.map((at, axis) => at - size[axis] / zoom / 2);
  picture.setAttribute("viewBox", [...corner, ...size.map((side) => side / zoom)].join(" "));
  picture.classList.toggle("zoomed", isZoomed());
}

const inPicture = ([x, y]) => new DOMPoint(x, y).matrixTransform(picture.getScreenCTM().inverse());

// What was under the point `from` comes to be under `to`.
export function zoomBy(factor, from, to = from) {
  const held = inPicture(from);
  zoom = Math.max(1, Math.min(MOST_ZOOM, zoom * factor));
  frameView();
  const under = inPicture(to);
  middle = [middle[0] + held.x - under.x, middle[1] + held.y - under.y];
  frameView();
}

export function fitWindow() {
  const [width, height] = animation.size;
  const scale = Math.min(innerWidth / width, (innerHeight - byId("controls").offsetHeight) / height);
  cramped = scale < 1 && scale * Math.max(width, height) < LEAST_SIDE;
  document.body.classList.toggle("cramped", cramped);
  frameView();
}

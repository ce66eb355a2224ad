"""From the canvas to pixels. The camera stands still, unless steps differ much in size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import grown, joined
from eulermotion.labels.elements import LARGEST_LABEL
from eulermotion.labels.names.sizes import crowding
from eulermotion.labels.stretches import Stretch, followed_stretches
from eulermotion.model.contours import Contours
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import KeyFrames, bounds_of

# In pixels of a 1920 by 1080 picture:
LINE_WIDTH = 3.4
_MARGINS = (32.0, 18.0)  # beside the drawings and their names, and above and below them
_BOX_MARGINS = (30.0, 12.0)  # the same round rectangles
_FROM_HEADINGS = 40.0  # a diagram that rises between the headings keeps this far from them

_KEY_ROOM = 190.0  # the side of the corner that is kept for the key to areas

_LEAST_SHARE = 0.8  # of the area, that margins leave to the diagram in a small picture
_LINE_GROWTH = 0.12  # of the root of a panel's size; more gives small panels heavier lines
_LINE_EMS = 0.2  # the width of lines among small labels
_THINNEST = 0.6  # of the usual width
_WORTH_ZOOMING = 1.06  # a smaller gain in size does not move the camera
_LARGEST_NAME = 96  # pixels; the camera comes no closer to a panel
_LARGEST_IN_FEW = 52  # the same for the names of elements, where there are few
_UNDER_VERDICT = 82  # the same for any text in an argument, whose verdict is to be the largest


@dataclass(frozen=True)
class Camera:
    scale: float
    shift: Point

    def point(self, at: Point) -> Point:
        return at[0] * self.scale + self.shift[0], at[1] * self.scale + self.shift[1]

    def points(self, points: Floats) -> Floats:
        return points * self.scale + self.shift

    def box(self, box: Box) -> Box:
        return *self.point(box[:2]), *self.point(box[2:])


@dataclass(frozen=True)
class Extents:
    """What one pass over the key frames finds, in canvas units."""

    bounds: Box  # round everything in every step
    panel_size: float  # the diagonal of the largest drawing
    least_size: float  # and of the smallest
    boxed: bool  # every panel has a rectangle
    most_sets: int  # in one drawing
    labelled: bool  # some element has a label
    name_size: float  # of the largest name of a set
    words_size: float  # and of the words under a panel
    slack: float = 1.0  # see `Stretch`


@dataclass(frozen=True)
class View:
    """Where the diagrams go and how large their parts are, in pixels."""

    camera: Camera
    bounds: Box  # of the diagrams and their names
    em: float  # of an element label, as laid out
    line_width: float
    room: Box | None = None  # under the headings, where more may be drawn beside the diagrams
    key_room: Box | None = None  # for the key to areas
    moving: bool = False  # the camera is between two steps' views

    def contours(self, drawing: Drawing) -> Contours:
        shift, scale = self.camera.shift, self.camera.scale
        return {name: own.moved(shift, scale) for name, own in drawing.contours.items() if own}


def between(one: View, other: View, share: float) -> View:
    """What is on view changes evenly, so that panels which move evenly never leave it."""
    if one is other or not share:
        return one
    if share == 1:
        return other
    weights = (1 - share) / one.camera.scale, share / other.camera.scale
    part = weights[1] / sum(weights)

    def mixed(start: float, end: float) -> float:
        return start + (end - start) * part

    x, y = map(mixed, one.camera.shift, other.camera.shift)
    camera = Camera(1 / sum(weights), (x, y))
    em, line_width = mixed(one.em, other.em), mixed(one.line_width, other.line_width)
    left, top, right, bottom = map(mixed, one.bounds, other.bounds)
    bounds = left, top, right, bottom
    return replace(one, camera=camera, bounds=bounds, em=em, line_width=line_width, moving=True)


def extents_of(key_frames: KeyFrames) -> Extents:
    panels = key_frames.panels
    drawings = list({id(panel.drawing): panel.drawing for panel in panels}.values())
    boxes = [box for drawing in drawings if (box := drawing.bounds())]
    return Extents(
        bounds=bounds_of(key_frames.frames) or (0, 0, 1, 1),
        panel_size=max((math.dist(box[:2], box[2:]) for box in boxes), default=math.inf),
        least_size=min((math.dist(box[:2], box[2:]) for box in boxes), default=math.inf),
        boxed=all(panel.box for panel in panels),
        most_sets=max((len(drawing.contours) for drawing in drawings), default=0),
        labelled=any(m.lines for drawing in drawings for m in drawing.elements.values()),
        name_size=max((name.em for panel in panels for name in panel.names.values()), default=0.0),
        words_size=max((panel.words.em for panel in panels if panel.words), default=0.0),
    )


def fitted(
    key_frames: KeyFrames, area: Box, headings: Sequence[Box], unit: float, zoom: bool
) -> list[View]:
    """A view for each step. Steps share one for as long as none would gain much by its own."""
    if zoom and len(runs := followed_stretches(key_frames)) > 1:
        views = (_close_view(key_frames, run, area, headings, unit) for run in runs)
        return [own for run, own in zip(runs, views, strict=True) for _ in run.steps]
    found = extents_of(key_frames)

    def view(bounds: Box) -> View:
        return _view(key_frames, replace(found, bounds=bounds), area, headings, unit)

    if not (zoom and found.boxed and any(key.signs for key in key_frames.frames)):
        return [view(found.bounds)] * len(key_frames.frames)
    stretches: list[tuple[Box, float, int]] = []  # bounds, the closest that a step could be, steps
    for key in key_frames.frames:
        own = bounds_of([key]) or found.bounds
        # A lone constant keeps the size that it had among the diagrams.
        closest = view(own).camera.scale if key.panels else 0.0
        if stretches:
            bounds, best, steps = stretches[-1]
            bounds, best = joined([bounds, own]) or own, max(best, closest)
            if view(bounds).camera.scale * _WORTH_ZOOMING >= best:
                stretches[-1] = bounds, best, steps + 1
                continue
        stretches.append((own, closest, 1))
    return [same for bounds, _, steps in stretches for same in [view(bounds)] * steps]


def _close_view(
    key_frames: KeyFrames, stretch: Stretch, area: Box, headings: Sequence[Box], unit: float
) -> View:
    """Of one stretch of a timeline, with room for a key if areas are data."""
    own = stretch.of(key_frames)
    found, key_room = replace(extents_of(own), slack=stretch.slack), None
    if any(key.panels[0].area_error is not None for key in key_frames.frames):
        left, bottom, side = (
            area[0] + _MARGINS[0] * unit,
            area[3] - _MARGINS[1] * unit,
            _KEY_ROOM * unit,
        )
        key_room = left, bottom - side, left + side, bottom
        if _view(own, found, area, headings, unit).bounds[0] < key_room[2]:
            area = key_room[2], *area[1:]
    view = _view(own, found, area, headings, unit)
    return replace(view, em=min(view.em, LARGEST_LABEL * unit), key_room=key_room)


def _view(
    key_frames: KeyFrames, found: Extents, area: Box, headings: Sequence[Box], unit: float
) -> View:
    """The diagram goes under the headings, unless it is narrow enough to rise between them."""
    camera = _camera(key_frames, found, area, unit)
    left, _, right, _ = grown(camera.box(found.bounds), _FROM_HEADINGS * unit)
    under = area[0], max((box[3] for box in headings), default=area[1]), *area[2:]
    changing = any(key.signs for key in key_frames.frames)  # its panels would sweep through them
    if changing or any(box[0] < right and left < box[2] for box in headings):
        camera = _camera(key_frames, found, under, unit)
    room = grown(under, -_MARGINS[1] * unit)
    return replace(view_through(camera, key_frames, found, unit), room=room)


def _camera(key_frames: KeyFrames, found: Extents, area: Box, unit: float) -> Camera:
    left, top, right, bottom = found.bounds
    width, height = area[2] - area[0], area[3] - area[1]
    side, end = (unit * margin for margin in (_BOX_MARGINS if found.boxed else _MARGINS))
    least = key_frames.text_size * 1e-6
    scale = min(
        max(width - 2 * side, _LEAST_SHARE * width) / max(right - left, least),
        max(height - 2 * end, _LEAST_SHARE * height) / max(bottom - top, least),
    )
    scale /= found.slack
    if found.labelled or found.boxed or not found.most_sets:
        largest = (
            _LARGEST_IN_FEW
            if found.labelled and found.most_sets and not found.boxed
            else LARGEST_LABEL
        )
        scale = min(scale, largest * unit / key_frames.text_size)
    if found.boxed and found.name_size:
        scale = min(scale, _LARGEST_NAME * unit * key_frames.style.name_size / found.name_size)
    if found.boxed and any(key.argument for key in key_frames.frames):
        scale = min(scale, _UNDER_VERDICT * unit / max(found.name_size, found.words_size, least))
    across, down = (
        area[0] + area[2] - (left + right) * scale,
        area[1] + area[3] - (top + bottom) * scale,
    )
    return Camera(scale, (across / 2, down / 2))


def view_through(camera: Camera, key_frames: KeyFrames, found: Extents, unit: float) -> View:
    em = key_frames.text_size * camera.scale
    # Small panels get thinner lines, though not in proportion; so do contours among small labels.
    size = math.sqrt(found.panel_size * found.least_size) if found.boxed else found.panel_size
    width = min(LINE_WIDTH * unit, _LINE_GROWTH * math.sqrt(size * camera.scale * unit))
    if found.labelled:
        width = min(width, max(_LINE_EMS * em, _THINNEST * width))
    width = max(width * crowding(found.most_sets), 1.0) * key_frames.style.line_width
    return View(camera, camera.box(found.bounds), em, width)

"""What a step erased, in a still: a dotted outline or hollow feet, and a struck name.

The rest of the panel may have moved, so an outline is drawn only where it stands to the other
contours and to the spiders as the erased contour did. Where it cannot, the name stands alone.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import box_at, centre_of, grown, size_of
from eulermotion.geometry.rings import region_of, rings_of
from eulermotion.labels.fonts import BOLD, REGULAR
from eulermotion.labels.space.candidates import distances, places_within
from eulermotion.labels.space.surroundings import Surroundings
from eulermotion.labels.wrapping import TextBlock
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import FOOT_RADIUS, Drawing, SetName
from eulermotion.model.frames import KeyFrames, Panel, Part
from eulermotion.model.regions import Regions
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.scene import Color, Graphic, Stroke, labels_of
from eulermotion.render.theme import Theme
from eulermotion.sequence.changes import change_to

_KINDS = ("erased", "erased spider")

_GRID = 36  # places along each side of a panel
_RADII = (1.0, 0.8, 0.62, 0.48, 0.36, 0.26)  # of the erased contour's, tried in turn
_MOST_TRIED = 4  # circles of one size that are checked exactly
_NAME_SIZE = 0.85  # of the size that it had
# In ems of an element label:
_CLEARANCE = 0.6  # from the rectangle, and from a line that an outline does not cross
# In line widths:
_LINE, _DOTS = 1.1, (0.01, 2.4)
_STRIKE_WIDTH, _STRIKE_HEIGHT = 0.07, 0.27  # in ems of the name
_FAINT = 0.7
_OVER_OTHERS, _FROM_OUTLINE = 40.0, 20.0  # costs of a name's place, against 1 for a stranger set


@dataclass(frozen=True, eq=False)
class _Trace:
    part: Part
    outlines: tuple[Floats, ...]
    name: SetName | None


class Erasures:
    def __init__(self, key_frames: KeyFrames, theme: Theme) -> None:
        self._key_frames, self._theme = key_frames, theme
        self._traces = lru_cache(maxsize=64)(self._traces_in)

    def paint(self, context: PanelContext) -> Iterator[Graphic]:
        key = context.panel
        if context.t or not any(kind in _KINDS for kind, _ in key.look.emphasis):
            return
        camera, width, color = context.view.camera, context.view.line_width, self._theme.muted
        # A strip may have set the formula in other lines.
        shift = np.subtract(centre_of(_room(key)), centre_of(_room(context.before or key)))
        for trace in self._traces(context.step, key.id):
            opacity = _FAINT * key.look.opacity * context.emphasis(trace.part)
            rings = tuple(camera.points(ring + shift) for ring in trace.outlines)
            dash = tuple(length * width for length in _DOTS) if trace.part[0] == "erased" else ()
            yield Stroke(rings, color, _LINE * width, opacity, True, dash)
            if trace.name:
                name = trace.name.moved(tuple(shift)).moved(camera.shift, camera.scale)
                yield from _struck(name, BOLD if dash else REGULAR, color, opacity)

    def _traces_in(self, step: int, panel_id: str) -> list[_Trace]:
        change = change_to(self._key_frames, step)
        if not change or panel_id not in change.panels:
            return []
        old, new = change.panels[panel_id].old, change.panels[panel_id].new
        em, traces = self._key_frames.text_size, []
        room = grown(_room(new), -_CLEARANCE * em)
        near = Surroundings.of(new.drawing, 2 * em)  # with room round its feet
        near.take(box_at(name.at, name.size) for name in new.names.values())
        was = old.moved(_shift(old, new))
        for part in new.look.emphasis:
            kind, own = part[0], str(part[1])
            if kind == "erased":
                outlines = _outline(was.drawing, new.drawing, own, room, em)
                name = was.names.get(own)
            elif kind == "erased spider" and own in was.drawing.spiders:
                outlines = _feet(was.drawing, new.drawing, own, room, em)
                label = was.drawing.spiders[own].label
                name = SetName((label.text,), label.at, label.size) if label else None
            else:
                continue
            near.take(leaders=[np.vstack([ring, ring[:1]]) for ring in outlines])
            if name:
                name = replace(name, size=(_NAME_SIZE * name.size[0], _NAME_SIZE * name.size[1]))
                name = replace(name, at=_place(name, outlines, near, room))
                near.take([box_at(name.at, name.size)])
            traces.append(_Trace(part, outlines, name))
        return traces


def _struck(name: SetName, weight: int, color: Color, opacity: float) -> Iterator[Graphic]:
    text = TextBlock(name.lines, name.size[0] / name.em, weight)
    labels = labels_of(text, name.at, name.em, color, opacity)
    ends = name.at[0] + np.array([-0.5, 0.5]) * name.padded[0]
    rows = (label.at[1] - _STRIKE_HEIGHT * name.em for label in labels)
    yield from labels
    strikes = tuple(np.column_stack([ends, (y, y)]) for y in rows)
    yield Stroke(strikes, color, _STRIKE_WIDTH * name.em, opacity)


def _room(panel: Panel) -> Box:
    return panel.box or panel.drawing.bounds() or (0, 0, 0, 0)


def _shift(old: Panel, new: Panel) -> Point:
    """That of the contours that stay, or else of the rectangle."""
    kept = [name for name in new.drawing.contours if name in old.drawing.contours]
    was, now = (
        centre_of(Drawing({name: p.drawing.contours[name] for name in kept}).bounds() or _room(p))
        for p in (old, new)
    )
    return now[0] - was[0], now[1] - was[1]


def _grid(room: Box, half: Floats | float = 0.0) -> Floats:
    return places_within(
        room, half, np.maximum(np.subtract(size_of(room), 2 * half), 1e-9) / (_GRID - 1)
    )


def _outline(was: Drawing, now: Drawing, name: str, room: Box, em: float) -> tuple[Floats, ...]:
    """The contour where it was, or else the nearest circle that says the same."""
    if name not in was.contours:
        return ()
    kept = Zone(now.contours)
    old, regions = region_of(was.contours[name]), Regions(now.contours)
    wanted = {zone & (kept | {name}) for zone in Regions(was.contours).zones()} - {OUTSIDE}
    marks = [
        (shapely.MultiPoint(spider.feet), sides.pop())
        for own, spider in now.spiders.items()
        if own in was.spiders
        and len(sides := {old.contains(shapely.Point(f)) for f in was.spiders[own].feet}) == 1
    ]
    for shape in chain([old], _circles(old, regions, wanted, name, room, em)):
        holds = all(shape.contains(f) if inside else shape.disjoint(f) for f, inside in marks)
        rings = rings_of(shape)
        fits = shapely.box(*room).contains(shape) and holds
        if fits and Regions({**now.contours, name: Contour(rings)}).zones() - {OUTSIDE} == wanted:
            return rings
    return ()


def _circles(
    old: shapely.Geometry, regions: Regions, wanted: set[Zone], name: str, room: Box, em: float
) -> Iterator[shapely.Geometry]:
    """Those that part a grid of points as is wanted, with some clearance."""
    from scipy.spatial.distance import cdist

    points = _grid(room)
    zones = regions.zones_at(points)
    kinds = [*dict.fromkeys(zones)]
    members = np.array([[zone == kind for kind in kinds] for zone in zones], np.float32)
    inside = np.array([kind | {name} in wanted for kind in kinds])
    outside = np.array([kind in wanted or not kind for kind in kinds])
    centres = points[np.argsort(distances(points, old.centroid.coords[0]), kind="stable")]
    gaps = cdist(centres, points).astype(np.float32)
    walls = np.minimum(centres - room[:2], room[2:] - centres).min(axis=1)
    for radius in np.multiply(_RADII, (old.area / np.pi) ** 0.5):
        fits = np.flatnonzero(walls > radius)
        for reach in (radius - _CLEARANCE * em, radius + _CLEARANCE * em):
            within = (gaps[fits] < reach).astype(np.float32) @ members
            parts = ((within > 0) == inside) & ((within < members.sum(axis=0)) == outside)
            fits = fits[parts.all(axis=1)]
        yield from shapely.buffer(shapely.points(centres[fits][:_MOST_TRIED]), radius, quad_segs=32)


def _feet(was: Drawing, now: Drawing, name: str, room: Box, em: float) -> tuple[Floats, ...]:
    """Each foot as a ring, at the nearest place in its zone."""
    feet, regions = np.array(was.spiders[name].feet), Regions(now.contours)
    points = np.concatenate([feet, _grid(room)])
    points = points[shapely.contains_xy(shapely.box(*room), *points.T)]
    points = points[Surroundings(now.contours).clearances(points, em) > _CLEARANCE * em]
    zones = regions.zones_at(points)
    found: list[Floats] = []
    for foot, zone in zip(feet, Regions(was.contours).zones_at(feet), strict=True):
        spots = points[[own == zone & Zone(now.contours) for own in zones]]
        if not len(spots):
            return ()
        at, radius = spots[distances(spots, foot).argmin()], FOOT_RADIUS * em
        found += rings_of(shapely.Point(at).buffer(radius))
    return tuple(found)


def _place(name: SetName, outlines: tuple[Floats, ...], near: Surroundings, room: Box) -> Point:
    """Clear of everything, beside its outline, and in no set that does not hold all of that."""
    half, span = np.minimum(name.padded, size_of(room)) / 2, sum(size_of(room))
    spots = _grid(room, half)
    costs = distances(spots, name.at) / span + _OVER_OTHERS * near.under(spots, half).anything
    strangers = near.sets_at(spots)
    if outlines:
        strangers &= ~near.sets_at(np.vstack(outlines)).all(axis=0)
        gaps = Surroundings({"": outlines}).contours_near(spots, half, span).gaps[:, 0]
        costs += _FROM_OUTLINE * np.maximum(gaps, 0) / span
    x, y = spots[(costs + strangers.sum(axis=1)).argmin()].tolist()
    return x, y

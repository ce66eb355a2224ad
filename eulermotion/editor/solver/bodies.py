"""A panel as points that can move: those of its contours, and then the centres of its items.

A contour that is a box has sharp corners here, and is rounded again when it is drawn.
Lengths are in units of a sixtieth of the drawing's diagonal, which is about an em.
"""

import threading
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np
import shapely

from eulermotion.editor.solver.items import items_in, with_items_at
from eulermotion.editor.solver.rigid.boxes import sides_of
from eulermotion.editor.solver.rigid.lists import lists_of
from eulermotion.geometry.arrays import Floats, Ints, Point, Ring
from eulermotion.geometry.rings import same_rings
from eulermotion.model.contours import Boxes, Contour, Contours, boxes_in
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Panel, Part
from eulermotion.model.regions import Regions, running_together
from eulermotion.model.zones import Zone, ordered
from eulermotion.smoothing.mesh.faces import widest_discs
from eulermotion.support.graphs import components

DIAGONAL = 60.0

_LONGEST_SEGMENT = 3.0
_LONGEST_MEASURED = 0.5  # of a box whose zones have areas to keep, which are read beside segments
_STILL = 1e-4  # what has moved less is given back exactly as it was
# From a contour to an item, and to one that has no size. In ems:
_CLEARANCE, _POINT_CLEARANCE = 0.45, 0.2
# The radius of the disc that a zone keeps open, in units:
_OPEN_IF_EMPTY, _OPEN = 1.5, 0.6
_REMEMBERED = 16  # sets of contours; enough for those of a map to outlast one step's search


class Outlines(Regions):
    """All that is read off contours alone, so that the steps of one map can share it."""

    @cached_property
    def groups(self) -> list[tuple[str, ...]]:
        """Sets that share a line must bend as one, or slivers would open between them."""
        rings = self.contours
        equal = [(a, b) for a, b in combinations(self.sets, 2) if same_rings(rings[a], rings[b])]
        parts = components([*((name,) for name in self.sets), *equal, *running_together(rings)])
        return sorted(tuple(sorted(part)) for part in parts)

    @cached_property
    def witnesses(self) -> dict[Zone, Point]:
        """A point deep in each zone."""
        widest = [max(own, key=lambda f: f.area / f.length) for own in self.faces.values()]
        return dict(zip(self.faces, map(tuple, widest_discs(widest)[0].tolist()), strict=True))


def outlines_of(contours: Contours) -> Outlines:
    """The same for the same points. Shapely's prepared shapes must stay in one thread."""
    points = ((n, *(r.astype(float).tobytes() for r in own)) for n, own in contours.items())
    return _outlines(tuple(points), threading.get_ident())


@lru_cache(_REMEMBERED)
def _outlines(points: tuple[tuple, ...], thread: int) -> Outlines:
    return Outlines(
        {n: Contour(np.frombuffer(ring).reshape(-1, 2) for ring in own) for n, *own in points}
    )


class Bodies:
    """An item of the kind "zone" is a witness, which keeps that zone open."""

    def __init__(self, panel: Panel, em: float) -> None:
        self.panel, drawing = panel, panel.drawing
        self.regions = outlines_of(drawing.contours)
        self.unit = self.regions.diagonal / DIAGONAL if self.regions.sets else em
        self.em = em / self.unit
        self.ring_sets = [name for name, rings in drawing.contours.items() for _ in rings]
        self.boxes = boxes_in(drawing.contours)
        plain = [outline.corners for outline in self.boxes.values()]
        longest = _LONGEST_MEASURED if plain and panel.area_error is not None else _LONGEST_SEGMENT
        plain = plain or [ring for own in drawing.contours.values() for ring in own]
        rings = [_fine(ring / self.unit, longest) for ring in plain]
        self.ring_starts = np.cumsum([0, *map(len, rings)])
        self.corner_points: dict[str, Ints] = {
            name: start + (ring == own.corners[:, None] / self.unit).all(axis=2).argmax(axis=1)
            for (name, own), ring, start in zip(
                self.boxes.items(), rings, self.ring_starts, strict=False
            )
        }
        self.corners = int(self.ring_starts[-1])  # the number of the contours' points
        self.following = np.arange(self.corners) + 1
        self.following[self.ring_starts[1:] - 1] = self.ring_starts[:-1]
        self.groups = self.regions.groups
        group_of = {name: index for index, group in enumerate(self.groups) for name in group}
        self.ring_groups = np.array([group_of[name] for name in self.ring_sets], np.int64)
        self.point_groups = np.repeat(self.ring_groups, np.diff(self.ring_starts))

        items = list(items_in(drawing, em))
        self.zones = [self._zone_of(part, at) for part, at, _ in items]
        clearances = [em * (_CLEARANCE if any(size) else _POINT_CLEARANCE) for *_, size in items]
        filled = set(self.zones)
        for zone in ordered(panel.zones & self.regions.faces.keys()):
            items.append((("zone", zone), self.regions.witnesses[zone], (0, 0)))
            self.zones.append(zone)
            clearances.append(self.unit * (_OPEN if zone in filled else _OPEN_IF_EMPTY))
        self.parts = [part for part, *_ in items]
        self.index = {part: self.corners + k for k, part in enumerate(self.parts)}
        centres, sizes = np.reshape([item[1:] for item in items], (-1, 2, 2)).swapaxes(0, 1)
        self.halves, self.clearances = sizes / 2 / self.unit, np.array(clearances) / self.unit
        self.home: Floats = np.concatenate([*rings, centres / self.unit])
        self.lists: list[Ints] = [
            np.array([self.index["element", name] for name in names]) for names in lists_of(drawing)
        ]

    def _zone_of(self, part: Part, at: Point) -> Zone:
        """The diagram does not say which foot is which, nor where a number with a leader stands."""
        kind, key = part
        if isinstance(key, frozenset) and not (
            kind == "tally" and self.panel.drawing.tallies[key].foot
        ):
            return key
        return (
            self.panel.diagram.homes[key] if isinstance(key, str) else self.regions.zones_at(at)[0]
        )

    def leaders(self, loose: int = -1) -> Ints:
        """For each point, the first of its list, or itself if it is in none or is `loose`."""
        leaders = np.arange(len(self.home))
        for own in self.lists:
            leaders[own[own != loose]] = own[own != loose][:1]
        return leaders

    def points_of(self, part: Part) -> Ints:
        if part[0] == "list":
            return self.list_of(self.index["element", part[1]])
        if part[0] == "side":
            name, axis, line = self.side(part)
            corners = self.corner_points[name]
            return corners[self.home[corners, axis] == line]
        if part[0] != "contour":
            return np.array([self.index[part]])
        own = np.array([name == part[1] for name in self.ring_sets])
        return np.flatnonzero(np.repeat(own, np.diff(self.ring_starts)))

    def list_of(self, point: int) -> Ints:
        return next((own for own in self.lists if point in own), np.array([point]))

    def side(self, part: Part) -> tuple[str, int, float]:
        """Its set, the axis along which it moves, and where it is on that."""
        assert isinstance(part[1], tuple)
        name, word = part[1]
        axis, ends = sides_of(self.boxes[name])[word]
        return name, axis, ends[0, axis] / self.unit

    def point_under(self, name: str) -> int:
        """The point of a contour that its name goes along with."""
        own, foot = self.points_of(("contour", name)), self.panel.names[name].foot
        return int(own[np.hypot(*(self.home[own] * self.unit - np.array(foot)).T).argmin()])

    def set_at(self, point: int) -> str:
        return self.ring_sets[int(np.searchsorted(self.ring_starts, point, "right")) - 1]

    def contours_at(self, points: Floats, held: Contours | None = None) -> Contours:
        """Those that are `held` are taken as they are."""
        old = self.panel.drawing.contours
        away = np.abs(points - self.home)[: self.corners].max(axis=1, initial=0)
        moved = set(self.point_groups[away > _STILL].tolist())
        new = {name: own for name, own in (held or {}).items() if not same_rings(own, old[name])}
        for name in (name for group in moved for name in self.groups[group] if name not in new):
            own = self.points_of(("contour", name))
            if self.boxes:
                corners = points[self.corner_points[name]] * self.unit
                new[name] = Contour.of_boxes(corners, self.boxes[name].radius)
            elif len(old[name]) == 1:
                new[name] = old[name].pulled(self.home[own] * self.unit, points[own] * self.unit)
            else:
                starts = np.flatnonzero(np.isin(own, self.ring_starts))[1:]
                new[name] = Contour(np.split(points[own] * self.unit, starts))
        return {**old, **new} if new else old

    def panel_at(self, points: Floats, held: Contours | None = None) -> Panel:
        """Names, and the members under a number, go along with what they belong to."""
        old = self.panel.drawing
        moves = (points - self.home) * self.unit
        moves[np.abs(moves).max(axis=1, initial=0) <= _STILL * self.unit] = 0
        contours = self.contours_at(points, held)
        if not moves.any() and contours is old.contours:
            return self.panel

        def after(part: Part, at: Point) -> Point:
            if part not in self.index:
                zone = self.panel.diagram.homes[str(part[1])]
                part = ("leader" if ("leader", zone) in self.index else "tally"), zone
            dx, dy = moves[self.index[part]].tolist() if part in self.index else (0, 0)
            return at[0] + dx, at[1] + dy

        drawing = with_items_at(old, after)
        if contours is not old.contours:
            drawing = replace(drawing, contours=contours, rectangles={})
        return replace(self.panel, drawing=drawing, names=self.names_at(points))

    def points_in(self, moved: Drawing) -> Floats:
        """Where the points are in a later form of the drawing. What it lacks stays at home."""
        points, old = self.home.copy(), self.panel.drawing.contours
        for name, rings in moved.contours.items():
            if name in old and rings is not old[name]:
                own = self.points_of(("contour", name))
                if self.boxes and isinstance(new := rings.shape, Boxes):
                    for axis in (0, 1):
                        was = self.home[self.corner_points[name], axis]
                        lines, first = np.unique(was, return_index=True)
                        now = new.corners[first, axis] / self.unit
                        points[own, axis] = np.interp(self.home[own, axis], lines, now)
                elif sum(map(len, rings)) == len(own):
                    points[own] = np.concatenate(rings) / self.unit
        for part, at, _ in items_in(moved, 1.0):
            points[self.index[part]] = np.divide(at, self.unit)
        return points

    def names_at(self, points: Floats) -> dict[str, SetName]:
        names = dict(self.panel.names)
        for name, placed in names.items():
            if placed.foot and name in self.ring_sets:
                dx, dy = ((points - self.home)[self.point_under(name)] * self.unit).tolist()
                names[name] = placed.moved((dx, dy))
        return names


def _fine(ring: Ring, longest: float) -> Ring:
    """The same points, whichever way two contours run along one segment."""
    if np.hypot(*np.diff(ring, axis=0, append=ring[:1]).T).max() <= longest:
        return ring
    return shapely.get_coordinates(shapely.LinearRing(ring).segmentize(longest))[:-1]

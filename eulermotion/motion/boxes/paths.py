"""Boxes on their way from one drawing to another, with the lists that they hold."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.rectilinear import corners_in, rounded, snapped
from eulermotion.model.contours import Boxes, Contour, Contours
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.motion.boxes.clipping import Clipping
from eulermotion.motion.boxes.faults import STRAYED, measure, scratch
from eulermotion.motion.boxes.matching import matched
from eulermotion.motion.boxes.timing import Edges, Search, weights
from eulermotion.motion.easing import mix
from eulermotion.motion.labels.groups import MovingLabels

_MOST_RECTANGLES = 62  # the bits of a number
_UNITS = 100  # on the diagonal
_DIGITS = 5  # of a unit: edges that agree in so many are one
_GUTTER = 1.0  # in units
_ARM = 4  # corner radii: the width of a rectangle while it is hidden in another
_CUT_CORNER = 0.25  # of the radius; a rounder corner would reach back into what was cut away
_KEPT_AREA = 0.3  # of the lesser that a zone has at the two ends
_KEPT_WIDTH = 0.3  # likewise, of a rectangle or the overlap of two
_MOST_GROUPS = 48  # of labels, that are timed; the rest find their own ways


def can_move(old: Mapping[str, Boxes], new: Mapping[str, Boxes]) -> bool:
    """Whether the sets are boxes at both ends, of few enough rectangles."""
    parts = [[len(box.rectangles) for box in end.values()] for end in (old, new)]
    if not (old and new and all(map(all, parts))):
        return False
    return sum(map(max, *parts)) <= _MOST_RECTANGLES


class BoxPaths:
    """Each edge goes straight to its match, evenly unless that would show something false.

    Where no timing is found that avoids it, the box that travels furthest is cut back.
    Each group of `labels` that keeps its zone is timed with the edges, so as to stay inside it.
    """

    def __init__(
        self,
        ends: Sequence[Mapping[str, Boxes]],
        allowed: Collection[Zone],
        labels: MovingLabels,
        diagonal: float,
    ) -> None:
        self._unit, self._count = diagonal / _UNITS, len(labels.groups)
        self._radii = {name: [end[name].radius for end in ends] for name in ends[0]}
        parts = [
            matched(ends[0][name].rectangles, ends[1][name].rectangles, _ARM * max(radii))
            / self._unit
            for name, radii in self._radii.items()
        ]
        self._owners = np.repeat(np.arange(len(parts)), [len(own) for own in parts])

        firsts = (labels.each[group[0]] for group in labels.groups)
        homes = [(k, own.zone) for k, own in enumerate(firsts) if not own.lifted][:_MOST_GROUPS]
        self._timed = [k for k, _ in homes]
        self._homes = np.array([self._number(zone) for _, zone in homes], np.int64)
        self._allowed = np.unique([self._number(zone) for zone in (OUTSIDE, *allowed)])
        self._wanted = np.zeros(len(self._allowed))
        self._scratch = scratch(len(self._owners), len(self._allowed))

        boxes = np.concatenate([*parts, labels.bounds()[self._timed] / self._unit])
        self._edges = Edges(boxes[:, 0], boxes[:, 1], _splines(parts, len(self._timed)))
        travel = np.array([abs(own[:, 1] - own[:, 0]).max() for own in parts])
        self._clipping = Clipping(self._owners, self._allowed, 1 / (1 + travel / _UNITS))

    def at(self, share: float) -> Contours:
        boxes = self._edges.at(self._values(share))[0, : len(self._owners)]
        boxes = snapped(boxes * self._unit)
        clipped, contours = self._clipping(boxes), {}
        for owner, (name, (old, new)) in enumerate(self._radii.items()):
            area = shapely.union_all(shapely.box(*boxes[self._owners == owner].T))
            own, radius = corners_in(area), mix(old, new, share)
            cut = corners_in(clipped[owner]) if owner in clipped else []
            if len(own) == 1 and not cut:
                contours[name] = Contour.of_boxes(own[0], radius)
                continue
            usual = np.concatenate(own) @ (1, 1j)
            contours[name] = Contour(
                rounded(ring, radius * np.where(np.isin(ring @ [[1], [1j]], usual), 1, _CUT_CORNER))
                for ring in cut or own
            )
        return contours

    def progress(self, share: float) -> tuple[Floats, Floats]:
        """By group and axis: the share of its journey that is done, and its way off that."""
        done, aside = np.full((self._count, 2), share), np.zeros((self._count, 2))
        splines = self._edges.splines[len(self._owners) :, :2]
        done[self._timed], aside[self._timed] = self._values(share)[:, 0, splines]
        return done, aside * self._unit

    def _values(self, share: float) -> Floats:
        return weights(np.array([share])) @ self._controls

    def _number(self, zone: Zone) -> int:
        return sum(1 << bit for bit, name in enumerate(self._radii) if name in zone)

    def _faults(self, boxes: Floats) -> Floats:
        found = np.empty((len(boxes), STRAYED + len(self._homes)))
        rules = 1 << self._owners, self._homes, self._allowed, self._wanted, _GUTTER
        order, lines, masks, areas = self._scratch
        boxes = np.ascontiguousarray(boxes)
        measure(boxes, *rules, order, lines, masks, areas, found)
        return found

    @cached_property
    def _controls(self) -> Floats:
        edges, areas = self._edges, []
        for end in (edges.starts, edges.ends):
            self._faults(end[None])
            areas.append(self._scratch[-1].copy())
        self._wanted = _KEPT_AREA * np.min(areas, axis=0) * (self._allowed != 0)

        one, other = np.nonzero(self._owners[:, None] == self._owners)
        reach = np.minimum(*(end[one, 2:] - end[other, :2] for end in (edges.starts, edges.ends)))
        least = np.where(reach < 0, -np.inf, _KEPT_WIDTH * reach - 10.0**-_DIGITS)
        corners = np.reshape([edges.starts, edges.ends], (-1, 2))
        low, high = (np.tile(v, 2) for v in (corners.min(axis=0), corners.max(axis=0)))

        def sound(boxes: Floats) -> bool:
            whole = (boxes[:, one, 2:] - boxes[:, other, :2] >= least).all()
            return bool(whole and ((boxes > low - _GUTTER) & (boxes < high + _GUTTER)).all())

        return Search(edges, list(self._bundles()), self._faults, sound).best()

    def _bundles(self) -> Iterator[Ints]:
        """The splines of each set, with and without what it holds; and then each spline alone."""
        sides, inside = np.split(self._edges.splines, [len(self._owners)])
        wholes = [self._edges.splines]
        for owner in range(len(self._radii)):
            own, held = sides[self._owners == owner], inside[self._homes >> owner & 1 == 1]
            wholes += [own, np.concatenate([own, held])]
        for whole in wholes:
            yield from map(np.unique, (whole, whole[:, ::2], whole[:, 1::2]))
        yield from np.unique(self._edges.splines)[:, None]


def _splines(parts: Sequence[Floats], groups: int) -> Ints:
    """Edges of a set that are in line at both ends share a spline, as do those of equal sets."""
    numbers: dict[object, int] = {}
    keys: list[object] = []
    for own in parts:
        places = own.round(_DIGITS) + 0.0
        for start, end in places.tolist():
            keys += [(places.tobytes(), k % 2, start[k], end[k]) for k in range(4)]
    keys += [(group, k % 2) for group in range(groups) for k in range(4)]
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys]).reshape(-1, 4)

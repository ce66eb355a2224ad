"""Boxes on their way from one drawing to another, with the lists that they hold."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
import shapely

from eulermotion.geometry.arrays import Flags, Floats, Ints
from eulermotion.geometry.rectilinear import corners_in, rounded, snapped
from eulermotion.model.contours import Boxes, Contour, Contours
from eulermotion.model.regions import Regions
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.motion.boxes.clipping import Clipping
from eulermotion.motion.boxes.faults import STRAYED, measure, scratch
from eulermotion.motion.boxes.matching import matched
from eulermotion.motion.boxes.timing import MOMENTS, Edges, Search, weights
from eulermotion.motion.phases import mix

_MOST_RECTANGLES = 62  # the bits of a number
_UNITS = 100  # on the diagonal
_DIGITS = 5  # of a unit: edges that agree in so many are one
_GUTTER = 1.0  # in units
_ARM = 4  # corner radii: the width of a rectangle while it is hidden in another
_CUT_CORNER = 0.25  # of the radius; a rounder corner would reach back into what was cut away
_KEPT_AREA = 0.3  # of the lesser that a zone has at the two ends
_KEPT_WIDTH = 0.3  # likewise, of a rectangle or the overlap of two
_MOST_PASSENGERS = 48  # the rest find their own ways
_OVERHANG = 0.1  # of a passenger's area: with more of it over a line, it is routed by itself


def can_move(old: Mapping[str, Boxes], new: Mapping[str, Boxes]) -> bool:
    """Whether the sets are boxes at both ends, of few enough rectangles."""
    parts = [[len(box.rectangles) for box in end.values()] for end in (old, new)]
    if not (old and new and all(map(all, parts))):
        return False
    return sum(map(max, *parts)) <= _MOST_RECTANGLES


class BoxPaths:
    """Each edge goes straight to its match, evenly unless that would show something false.

    Where no timing is found that avoids it, the box that travels furthest is cut back.
    `passengers` are boxes, by number, end and coordinate, that should stay inside their zones.
    """

    def __init__(
        self,
        old: Regions,
        new: Regions,
        ends: Sequence[Mapping[str, Boxes]],
        allowed: Collection[Zone],
        passengers: Floats,
    ) -> None:
        self._unit, self._count = new.diagonal / _UNITS, len(passengers)
        self._radii = {name: [end[name].radius for end in ends] for name in ends[0]}
        parts = [
            matched(ends[0][name].rectangles, ends[1][name].rectangles, _ARM * max(radii))
            / self._unit
            for name, radii in self._radii.items()
        ]
        self._owners = np.repeat(np.arange(len(parts)), [len(own) for own in parts])

        kept = Zone(self._radii)
        was, now = (
            [zone & kept for zone in end.zones_at((boxes[:, :2] + boxes[:, 2:]) / 2)]
            for end, boxes in zip((old, new), passengers.swapaxes(0, 1), strict=True)
        )
        self._aboard = [k for k in range(self._count) if was[k] == now[k]][:_MOST_PASSENGERS]
        self._homes = np.array([self._number(was[k]) for k in self._aboard], np.int64)
        self._allowed = np.unique([self._number(zone) for zone in (OUTSIDE, *allowed)])
        self._wanted = np.zeros(len(self._allowed))
        self._scratch = scratch(len(self._owners), len(self._allowed))

        boxes = np.concatenate([*parts, passengers[self._aboard] / self._unit])
        self._edges = Edges(boxes[:, 0], boxes[:, 1], _tracks(parts, len(self._aboard)))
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
        """By passenger and axis: the share of its journey that is done, and its way off that."""
        done, aside = np.full((self._count, 2), share), np.zeros((self._count, 2))
        tracks = self._edges.tracks[len(self._owners) :, :2]
        done[self._aboard], aside[self._aboard] = self._values(share)[:, 0, tracks]
        return done, aside * self._unit

    @cached_property
    def carried(self) -> Flags:
        """Whether each passenger is inside its zone all the way."""
        faults = self._faults(self._edges.at(weights(MOMENTS) @ self._controls))
        found = np.zeros(self._count, np.bool_)
        found[self._aboard] = faults[:, STRAYED:].max(axis=0) <= _OVERHANG
        return found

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

        return Search(edges, list(self._groups()), self._faults, sound).best()

    def _groups(self) -> Iterator[Ints]:
        """The tracks of each set, with and without what it holds; and then each track alone."""
        sides, inside = np.split(self._edges.tracks, [len(self._owners)])
        teams = [self._edges.tracks]
        for owner in range(len(self._radii)):
            own, held = sides[self._owners == owner], inside[self._homes >> owner & 1 == 1]
            teams += [own, np.concatenate([own, held])]
        for team in teams:
            yield from map(np.unique, (team, team[:, ::2], team[:, 1::2]))
        yield from np.unique(self._edges.tracks)[:, None]


def _tracks(parts: Sequence[Floats], passengers: int) -> Ints:
    """Edges of a set that are in line at both ends share a track, and so do those of equal sets."""
    numbers: dict[object, int] = {}
    keys: list[object] = []
    for own in parts:
        places = own.round(_DIGITS) + 0.0
        for start, end in places.tolist():
            keys += [(places.tobytes(), k % 2, start[k], end[k]) for k in range(4)]
    keys += [(passenger, k % 2) for passenger in range(passengers) for k in range(4)]
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys]).reshape(-1, 4)

"""Where in a finished picture a card or an arrow would hide the least. All is in pixels."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Ints, Point
from eulermotion.geometry.boxes import box_at, joined, size_of
from eulermotion.model.contours import Contours
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone

_CELLS = 300  # along the longer side
_BOWS = np.array([0.12, -0.12, 0.28, -0.28, 0.5, -0.5, 0.8, -0.8])  # of an arrow's length
_SHARES = np.linspace(0, 1, 41)[:, None]
_MOST_TAILS, _MOST_HEADS = 40, 12

# What it costs to cover a cell, against 1 for each cell of an arrow's length:
_TEXT, _OFF_PICTURE, _ARROW, _LINE = 30.0, 200.0, 8.0, 3.0
_IN_A_SET = 0.4  # for a card
_BOWING = 0.6  # times the length, for each share by which an arrow bows
_STUBBY = 6.0  # for each cell by which it is too short to show its way
_AWAY = 0.25  # for each cell from a tail to where it should be
_CARD_AWAY = 1.5  # and from a card


class FreeRoom:
    def __init__(self, rooms: Sequence[Box], contours: Contours, texts: Iterable[Box]) -> None:
        whole = joined(rooms) or (0, 0, 1, 1)
        self._corner, self._cell = np.array(whole[:2]), max(*size_of(whole), 1) / _CELLS
        shape = (np.array(size_of(whole)) / self._cell).astype(int) + 1
        self._points = self._corner + (np.indices(shape).transpose(1, 2, 0) + 0.5) * self._cell
        self._costs = np.full(shape, _OFF_PICTURE)
        for room in rooms:
            self._costs[self._window(room)] = 0
        self._regions = Regions(contours)
        self._inside = {
            name: shapely.contains_xy(area, *self._points.transpose(2, 0, 1))
            for name, area in self._regions.sets.items()
        }
        self._in_a_set = np.zeros(shape, np.bool_)
        for inside in self._inside.values():
            self._in_a_set |= inside
        for ring in (ring for rings in contours.values() for ring in rings):
            self._mark(shapely.LinearRing(ring), _LINE)
        for box in texts:
            self._costs[self._window(box)] += _TEXT

    def in_zone(self, zone: Zone, depth: float) -> Floats:
        """Points clear of text that are so deep in the zone, or failing that just in it."""
        found = np.full(self._costs.shape, zone <= self._inside.keys())
        for name, inside in self._inside.items():
            found &= inside == (name in zone)
        found &= self._costs < _TEXT
        for _ in range(round(depth / self._cell)):
            edged = np.pad(found, 1)
            core = found & edged[2:, 1:-1] & edged[:-2, 1:-1] & edged[1:-1, 2:] & edged[1:-1, :-2]
            found = core if core.any() else found
        return self._points[found]

    def those_in(self, zone: Zone, points: Floats) -> Floats:
        """Or all, if none is."""
        inside = np.array([found == zone for found in self._regions.zones_at(points)])
        return points[inside] if inside.any() else points

    def for_card(self, size: Point, near: Point) -> tuple[Box, float]:
        """The best place, and the share of it that would lie on text or off the picture."""
        wide, high = np.minimum(np.ceil(np.divide(size, self._cell)), self._costs.shape).astype(int)

        def sums(values: Floats) -> Floats:
            s = np.pad(values.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
            return s[wide:, high:] - s[:-wide, high:] - s[wide:, :-high] + s[:-wide, :-high]

        costs = sums(self._costs + _IN_A_SET * self._in_a_set)
        centres = self._points[: costs.shape[0], : costs.shape[1]]
        centres = centres + np.array([wide - 1, high - 1]) * self._cell / 2
        costs += _CARD_AWAY * np.linalg.norm(centres - near, axis=2) / self._cell
        x, y = centres.reshape(-1, 2)[costs.argmin()].tolist()
        hidden = sums((self._costs >= _TEXT).astype(float)).flat[costs.argmin()] / (wide * high)
        return box_at((x, y), size), float(hidden)

    def take(self, box: Box) -> None:
        self._costs[self._window(box)] += _TEXT

    def arrow(self, tails: Floats, near: Point, heads: Floats, least: float) -> Floats:
        """The best arc from one of the tails to one of the heads. Later arrows keep off it."""
        starts = tails[:: 1 + len(tails) // _MOST_TAILS][:, None, None] @ (1, 1j)
        ends = heads[:: 1 + len(heads) // _MOST_HEADS][None, :, None] @ (1, 1j)
        chords, s = ends - starts, _SHARES[..., None, None]
        arcs = starts + chords * (s + 2j * _BOWS * s * (1 - s))
        paths = np.stack([arcs.real, arcs.imag], axis=-1)
        lengths = abs(np.diff(arcs, axis=0)).sum(axis=0) / self._cell
        under = self._costs[self._cells(paths)]
        costs = lengths * (1 + under.mean(axis=0) + _BOWING * abs(_BOWS)) + under[0] + under[-1]
        costs += _STUBBY * np.maximum(least / self._cell - lengths, 0)
        costs += _AWAY * abs(starts - complex(*near)) / self._cell
        path = paths.reshape(len(_SHARES), -1, 2)[:, costs.argmin()]
        self._mark(shapely.LineString(path), _ARROW, reach=1)
        return path

    def _mark(self, line: shapely.Geometry, cost: float, reach: int = 0) -> None:
        points = shapely.get_coordinates(line.segmentize(self._cell / 2))
        around = np.indices((2 * reach + 1,) * 2).reshape(2, -1).T - reach
        self._costs[self._cells(points[:, None] + around * self._cell)] += cost

    def _cells(self, points: Floats) -> tuple[Ints, Ints]:
        cells = ((points - self._corner) / self._cell).astype(np.int64)
        cells = np.clip(cells, 0, np.array(self._costs.shape) - 1)
        return cells[..., 0], cells[..., 1]

    def _window(self, box: Box) -> tuple[slice, slice]:
        (left, right), (top, bottom) = self._cells(np.reshape(box, (2, 2)))
        return slice(left, right + 1), slice(top, bottom + 1)

"""The room that contours leave for lists, and the list that suits a zone's shape best."""

from collections.abc import Sequence
from math import ceil, isqrt

import numpy as np

from eulermotion.embedding.spec import Item
from eulermotion.geometry.arrays import Box, Floats, Ints, Point
from eulermotion.geometry.distance_fields import DistanceFields, Grid, depths_in
from eulermotion.labels.lists.grid import COLUMN_GAP, Listing, pitch_of, set_out
from eulermotion.model.contours import Contours
from eulermotion.model.regions import diagonal_of
from eulermotion.model.zones import Zone
from eulermotion.support.kernels import inner, kernel

# In ems.
ENOUGH, _TOLERATED = 0.35, 0.22  # between a name and a contour
_CELL, _REACH = 0.35, 4.0  # of the grid of distances, and how far they are measured
_PROBES = 1.5  # apart, along a name
_FADING = 1.2  # the clearance over which the wish for more fades
_SIDEWAYS = 2.0
_MOST_CELLS = 360  # on the diagonal

# Costs, as in `sequence/planning/lists.py`.
_LACKING, _NEAR = 1.5, 0.12  # of a name, for each em that it lacks; and for being near a line
_COLUMN, _STEPPED, _EACH_STEP = 0.06, 0.08, 0.015  # one that starts higher or lower, and by the row
_ALONE = 0.06  # a column of one name
_STATES = 500, 3_000_000  # places of a column in the search; and those times the names, at most
_SHIFTS = np.stack(np.meshgrid(*[np.sinh(np.linspace(-2.9, 2.9, 15)) / 4] * 2), -1).reshape(-1, 2)


class Room:
    """Lists keep off the boxes that are `taken`. The outside's list may reach so far `beyond`.

    Each keeps the room `under` it for its set marks.
    """

    def __init__(
        self, contours: Contours, taken: Sequence[Box], beyond: float, under: float
    ) -> None:
        rings, diagonal = [r for own in contours.values() for r in own], diagonal_of(contours)
        cells = min(ceil(diagonal / _CELL), _MOST_CELLS)
        self.grid = Grid.round(rings, cells, ceil((beyond + _REACH) * cells / diagonal))
        fields = DistanceFields(contours, self.grid, _REACH / self.grid.cell, 1.0)
        self._sets, self._distances = list(contours), np.moveaxis(fields.values, 2, 0).copy()
        self._free = np.full(self.grid.shape, np.inf)
        rows, columns = np.ogrid[: self.grid.shape[0], : self.grid.shape[1]]
        for (left, top), (right, bottom) in self.grid.to_cells(np.reshape(taken, (-1, 2, 2))):
            across = np.maximum(left - columns, columns - right)
            away = np.maximum(across, np.maximum(top - rows, rows - bottom))
            np.minimum(self._free, away + ENOUGH / 2 / self.grid.cell, out=self._free)
        self._under = under
        self._depths: dict[Zone, Floats] = {}

    def depths(self, zone: Zone) -> Floats:
        """In ems, at each node. Sets that have no contour yet make no difference."""
        if zone not in self._depths:
            depths = depths_in(self._distances, np.array([name in zone for name in self._sets]))
            self._depths[zone] = np.minimum(depths, self._free) * self.grid.cell
        return self._depths[zone]

    def clearances(self, zone: Zone, boxes: Sequence[Box], shifts: Floats) -> Floats:
        """By box and shift."""
        corners = self.grid.to_cells(np.reshape(boxes, (-1, 2))).reshape(-1, 4)
        corners[:, 3] += self._under / self.grid.cell
        found, cell = np.empty((len(corners), len(shifts))), self.grid.cell
        _clearances(self.depths(zone), corners, shifts / cell, _PROBES / cell, found)
        return found

    def misfit(self, zone: Zone, box: Box) -> float:
        return float(_misfit(self.clearances(zone, [box], np.zeros((1, 2)))).sum())

    def fits(self, zone: Zone, listing: Listing) -> bool:
        clearances = self.clearances(zone, [*listing.boxes.values()], np.zeros((1, 2)))
        return bool(clearances.min() > _TOLERATED)

    def seated(self, zone: Zone, listing: Listing, pull: float) -> tuple[float, Listing]:
        """Moved to the best place nearby, if that is worth `pull` for each em; with its cost."""
        costs = _misfit(self.clearances(zone, [*listing.boxes.values()], _SHIFTS)).sum(axis=0)
        costs += pull * np.hypot(*_SHIFTS.T)
        x, y = _SHIFTS[costs.argmin()].tolist()
        return float(costs.min()), listing.moved((x, y))

    def flowed(self, zone: Zone, items: Sequence[Item]) -> Listing:
        """Down each column in turn, where each starts and ends as the zone's shape suits."""
        pitch, depths = pitch_of(items), self.depths(zone)
        rows, columns = np.nonzero(depths >= min(depths.max() - pitch, 0))
        low, high = self.grid.to_canvas(np.sort([columns, rows])[:, [0, -1]].T.astype(float))
        widths = np.array([item.size[0] for item in items])
        # However small the zone is, there is room for a square list.
        side = isqrt(len(items)) + 1
        least = np.array([side * (widths.max() + COLUMN_GAP + pitch), (side + 1) * pitch])
        least[0] = min(least[0], (widths + COLUMN_GAP + pitch).sum())
        size = np.maximum(high - low, least)
        low = (low + high - size) / 2
        places = min(_STATES[0] * side, _STATES[1] / len(items))
        per_row = int(np.clip(pitch * (places / size.prod()) ** 0.5, 1, 3))
        step = pitch / per_row
        x, y = (low[k] + step * np.arange(ceil(size[k] / step) + 1) for k in (0, 1))
        shifts = np.stack(np.meshgrid(x, y, indexing="ij"), -1).reshape(-1, 2)
        clearances = self.clearances(zone, [(0, 0, *item.size) for item in items], shifts)
        costs = _misfit(clearances).reshape(len(items), len(x), len(y))
        if not zone:  # outside, there is always more room further away
            costs += _NEAR * _outward(x - x.mean(), y - y.mean())
        found = _columns(costs, np.round((widths + COLUMN_GAP) / step).astype(np.int64), per_row)
        cells = {
            item.key: (column, (top - found[0, 2]) // per_row + row)
            for column, (first, _, top, stop) in enumerate(found.tolist())
            for row, item in enumerate(items[first:stop])
        }
        corner: Point = float(x[found[0, 1]]), float(y[found[0, 2]])
        return set_out(items, {key: (c, int(r)) for key, (c, r) in cells.items()}, None).moved(
            corner
        )


def _outward(x: Floats, y: Floats) -> Floats:
    """How far places are from the middle. A wide picture has more room beside its drawing."""
    return np.hypot(x[:, None] / _SIDEWAYS, y) / _REACH


def _misfit(clearances: Floats) -> Floats:
    lack = np.maximum(ENOUGH - clearances, 0)
    return _LACKING * lack * (1 + lack) + _NEAR * np.exp(-np.maximum(clearances, 0) / _FADING)


@inner
def _depth_at(depths: Floats, x: float, y: float) -> float:
    rows, columns = depths.shape
    near_x, near_y = min(max(x, 0.0), columns - 1.001), min(max(y, 0.0), rows - 1.001)
    column, row = int(near_x), int(near_y)
    a, b = near_x - column, near_y - row
    above = depths[row, column] * (1 - a) + depths[row, column + 1] * a
    below = depths[row + 1, column] * (1 - a) + depths[row + 1, column + 1] * a
    return above * (1 - b) + below * b - _CELL * (abs(x - near_x) + abs(y - near_y))


@kernel
def _clearances(
    depths: Floats, boxes: Floats, shifts: Floats, spacing: float, found: Floats
) -> None:
    for box in range(len(boxes)):
        left, top, right, bottom = boxes[box, 0], boxes[box, 1], boxes[box, 2], boxes[box, 3]
        gaps = int((right - left) / spacing) + 1
        for shift in range(len(shifts)):
            least, down = np.inf, shifts[shift, 1]
            for probe in range(gaps + 1):
                x = shifts[shift, 0] + left + (right - left) * probe / gaps
                least = min(
                    least, _depth_at(depths, x, top + down), _depth_at(depths, x, bottom + down)
                )
            found[box, shift] = least


def _columns(costs: Floats, widths: Ints, per_row: int) -> Ints:
    """By dynamic programming, each column's first name, left, top, and the name after its last.

    `costs` are by name, left and top. So is the table, of the best way to set out the rest of the
    list when a column starts there.
    """
    best, after = np.full((2, *costs.shape), np.inf)
    stops, next_tops = np.zeros((2, *costs.shape), np.int64)
    _fill_tables(costs, widths, per_row, best, after, stops, next_tops)
    found, first = [], 0
    left, top = np.unravel_index(best[0].argmin(), best[0].shape)
    while first < len(costs):
        top = next_tops[first, left, top] if first else top
        found.append((first, left, top, stop := stops[first, left, top]))
        first, left = stop, left + widths[first:stop].max()
    return np.array(found)


@kernel
def _fill_tables(
    costs: Floats,
    widths: Ints,
    per_row: int,
    best: Floats,
    after: Floats,
    stops: Ints,
    next_tops: Ints,
) -> None:
    names, lefts, tops = costs.shape
    for first in range(names - 1, -1, -1):
        for left in range(lefts):
            for top in range(tops):
                cost, width = _COLUMN, 0
                for name in range(first, min(names, first + (tops - top - 1) // per_row + 1)):
                    cost += costs[name, left, top + (name - first) * per_row]
                    width = max(width, widths[name])
                    whole = cost + (_ALONE if name == first else 0.0)
                    if name + 1 < names:
                        whole += (
                            after[name + 1, left + width, top] if left + width < lefts else np.inf
                        )
                    if whole < best[first, left, top]:
                        best[first, left, top], stops[first, left, top] = whole, name + 1
            for top in range(tops):
                for other in range(top % per_row, tops, per_row):
                    rows = abs(other - top) // per_row
                    cost = best[first, left, other] + (
                        _STEPPED + _EACH_STEP * rows**2 if rows else 0.0
                    )
                    if cost < after[first, left, top]:
                        after[first, left, top], next_tops[first, left, top] = cost, other

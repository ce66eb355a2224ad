"""Contours pushed together wherever they would show a zone that is not allowed.

Each point goes to the allowed zone whose sets have the least sum of signed distances there. That
is its own zone wherever its own is allowed, and it varies continuously with the contours. The
choice is made on a finer grid, in the few cells where it can matter, and traced from there.
"""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Flags, Floats, Ints, Ring, Singles
from eulermotion.geometry.distance_fields import DistanceFields, Grid, keys_of
from eulermotion.geometry.rings import signed_area
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.regions import Regions, diagonal_of
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.support.kernels import inner, kernel

CELLS = 220  # on the diagonal: finer keeps corners sharper, at a cost that grows with its square
MARGIN = 4  # cells
FINE = 4  # subdivisions of a cell: enough that no gap left at a junction is wider than a stroke
BAND = 2.5  # in cells: a contour further than this from an allowed point has no say there
CANDIDATE_RANGE = 1.2  # in cells: a zone that loses by more throughout a cell is left out there
FLATNESS = 0.02  # in cells: traced points this near a straight line are dropped
SHRUNK = 0.7  # of the size of both ends together: a smaller moment gets a grid of its own
SPECK = 0.25  # in square cells: a smaller ring is a stray of the grid


class Projection:
    """`rings` set the grid, whose nodes stay put so that whatever is still is traced alike."""

    def __init__(
        self, names: Sequence[str], allowed: Iterable[Zone], rings: Iterable[Ring]
    ) -> None:
        ends = Contour(rings)
        self._grid, self._diagonal = Grid.round(ends, CELLS, MARGIN), diagonal_of({"": ends})
        self._allowed = {OUTSIDE, *allowed}
        zones = ordered(self._allowed)
        self._holds = np.array([[name in zone for name in names] for zone in zones])
        self._members = np.ascontiguousarray(np.nonzero(self._holds)[1])
        self._first = np.cumsum([0, *self._holds.sum(axis=1)])
        self._keys = np.sort(np.bitwise_xor.reduce(self._holds * keys_of(len(names)), axis=1))
        self._needless = len(zones) == 2 ** len(names)

    def __call__(self, contours: Contours, least: float = FLATNESS) -> Contours:
        """A contour that would move by under `least` cells is returned as it came."""
        if self._needless:
            return contours
        outlines = [ring for rings in contours.values() for ring in rings]
        grid = self._grid.covering(outlines, MARGIN)
        if diagonal_of(contours) < SHRUNK * self._diagonal:
            grid = Grid.round(outlines, CELLS, MARGIN)
        fields = DistanceFields(contours, grid, BAND)
        unwanted, slots = np.zeros(grid.shape, np.bool_), np.full(grid.shape, -1)
        doubtful_cells = _find_doubtful_cells(
            fields.keys, keys_of(len(contours)), self._keys, unwanted, slots
        )
        fields.make_exact(*np.divmod(np.flatnonzero(unwanted), grid.shape[1]))
        margins = np.empty((doubtful_cells, FINE, FINE, len(contours)), np.float32)
        shifts = np.zeros(len(contours))
        zones = len(self._holds)
        scratch = np.empty((zones, 4)), np.empty(zones), np.empty(zones, np.int64)
        table = self._holds, self._members, self._first
        _decide(fields.values, slots, *table, *scratch, margins, shifts)
        corrected = dict(contours)
        for index, (name, rings) in enumerate(contours.items()):
            if shifts[index] > least:
                corrected[name] = Contour(
                    self._traced(fields, slots, margins, index) or _speck(rings, grid)
                )
            elif np.ptp(rings[0], axis=0).min() < grid.cell and self._misplaced(name, contours):
                corrected[name] = Contour(_speck(rings, grid))
        return corrected

    def _misplaced(self, name: str, contours: Contours) -> bool:
        """For a set too small for the grid to see: whether it lies where it may not."""
        [zone] = Regions(contours).zones_at(contours[name][0].mean(axis=0))
        return len(contours[name]) == 1 and zone | {name} not in self._allowed

    def _traced(
        self, fields: DistanceFields, slots: Ints, margins: Singles, contour: int
    ) -> tuple[Ring, ...]:
        rows, columns = slots.shape
        visited = np.zeros((rows * FINE, columns * FINE), np.bool_)
        points = np.empty((2 * (rows * columns + FINE**2 * len(margins)), 2))
        ends = np.empty(len(points), np.int64)
        values = fields.values[..., contour].astype(float)
        count = _trace(values, slots, margins[..., contour].copy(), visited, points, ends)
        rings = [
            ring
            for ring in np.split(points, ends[:count])[:-1]
            if len(ring) and abs(signed_area(ring)) > SPECK
        ]
        return tuple(fields.grid.to_canvas(_thinned(ring)) for ring in rings)


def _speck(rings: Sequence[Ring], grid: Grid) -> tuple[Ring, ...]:
    """A set with no allowed place left shrinks out of sight, and does not show a false zone."""
    corners = grid.to_canvas(0.1 * np.array([(1.0, 0.0), (0.0, 1.0), (-1.0, -1.0)]))
    return (corners - corners.mean(axis=0) + rings[0].mean(axis=0),)


def _thinned(ring: Ring) -> Ring:
    line = shapely.linestrings(np.concatenate([ring, ring[:1]]))
    thin = shapely.simplify(line, FLATNESS, preserve_topology=False)
    points = shapely.get_coordinates(thin)[:-1]
    return points if len(points) > 2 and thin.is_simple else ring


@kernel
def _find_doubtful_cells(
    keys: Ints, contour_keys: Ints, allowed: Ints, unwanted: Flags, slots: Ints
) -> int:
    """Mark the nodes in unwanted zones, and number the cells that may hold such a zone."""
    rows, columns = keys.shape
    for row in range(rows):
        for column in range(1, columns):
            if keys[row, column] == keys[row, column - 1]:
                unwanted[row, column] = unwanted[row, column - 1]
                continue
            low, high = 0, len(allowed) - 1
            while low < high:
                middle = (low + high) // 2
                if allowed[middle] < keys[row, column]:
                    low = middle + 1
                else:
                    high = middle
            unwanted[row, column] = allowed[low] != keys[row, column]
    count = 0
    for row in range(rows - 1):
        for column in range(columns - 1):
            own, doubtful, difference = keys[row, column], unwanted[row, column], 0
            for corner in range(1, 4):
                y, x = row + corner // 2, column + corner % 2
                if keys[y, x] != own:
                    doubtful |= unwanted[y, x] or (
                        difference != 0 and difference != keys[y, x] ^ own
                    )
                    difference = keys[y, x] ^ own
            if difference != 0 and not doubtful:
                # One contour alone between two allowed zones is the only harmless border.
                doubtful = True
                for contour in range(len(contour_keys)):
                    doubtful &= difference != contour_keys[contour]
            if doubtful:
                slots[row, column] = count
                count += 1
    return count


@kernel
def _decide(
    values: Singles,
    slots: Ints,
    holds: Flags,
    members: Ints,
    first: Ints,
    sums: Floats,
    costs: Floats,
    candidates: Ints,
    margins: Singles,
    shifts: Floats,
) -> None:
    """At each fine node, what the best zone inside each contour costs over the best outside it.

    Also finds the greatest distance from each contour of a node that changes sides.
    """
    for row in range(slots.shape[0]):
        for column in range(slots.shape[1]):
            if slots[row, column] < 0:
                continue
            count = _find_candidates(values, row, column, members, first, sums, candidates)
            for node in range(FINE * FINE):
                y, x = node // FINE, node % FINE
                least = np.inf
                for r in range(count):
                    z = candidates[r]
                    costs[r] = _blend(sums[z, 0], sums[z, 1], sums[z, 2], sums[z, 3], x, y)
                    least = min(least, costs[r])
                for c in range(holds.shape[1]):
                    inside = outside = least + CANDIDATE_RANGE
                    for r in range(count):
                        if holds[candidates[r], c]:
                            inside = min(inside, costs[r])
                        else:
                            outside = min(outside, costs[r])
                    margins[slots[row, column], y, x, c] = inside - outside
                    distance = _blend(
                        np.float64(values[row, column, c]),
                        np.float64(values[row, column + 1, c]),
                        np.float64(values[row + 1, column, c]),
                        np.float64(values[row + 1, column + 1, c]),
                        x,
                        y,
                    )
                    if (distance < 0) != (inside < outside):
                        shifts[c] = max(shifts[c], abs(distance))


@inner
def _find_candidates(
    values: Singles,
    row: int,
    column: int,
    members: Ints,
    first: Ints,
    sums: Floats,
    candidates: Ints,
) -> int:
    """Sum each zone's distances at a cell's corners, and list those that come near to winning."""
    best = 0
    for zone in range(len(sums)):
        for corner in range(4):
            total = 0.0
            for member in range(first[zone], first[zone + 1]):
                total += values[row + corner // 2, column + corner % 2, members[member]]
            sums[zone, corner] = total
        if sums[zone, 0] < sums[best, 0]:
            best = zone
    count = 0
    for zone in range(len(sums)):
        close = False
        for corner in range(4):
            close |= sums[zone, corner] < sums[best, corner] + CANDIDATE_RANGE
        if close:
            candidates[count] = zone
            count += 1
    return count


@inner
def _blend(a: float, b: float, c: float, d: float, x: int, y: int) -> float:
    """Between the top corners of a cell, a and b, and the bottom ones, at a fine node."""
    top, bottom = a + (b - a) * x / FINE, c + (d - c) * x / FINE
    return top + (bottom - top) * y / FINE


@kernel
def _trace(
    values: Floats,
    slots: Ints,
    margins: Singles,
    visited: Flags,
    points: Floats,
    ends: Ints,
) -> int:
    """Marching squares on the fine grid, visiting only the cells that the outline passes through.

    Each ring is followed with one foot inside, at (ax, ay), and one outside, at (bx, by).
    """

    def value(x: int, y: int) -> float:
        row, column = y // FINE, x // FINE
        if slots[row, column] >= 0:
            return margins[slots[row, column], y % FINE, x % FINE]
        a, b = values[row, column], values[row, column + 1]
        return _blend(
            a, b, values[row + 1, column], values[row + 1, column + 1], x % FINE, y % FINE
        )

    rings = used = 0
    for row in range(slots.shape[0] - 2):
        for column in range(slots.shape[1] - 2):
            if slots[row, column] < 0 and values[row, column] * values[row, column + 1] > 0:
                continue
            for node in range(FINE * FINE if slots[row, column] >= 0 else FINE):
                x, y = column * FINE + node % FINE, row * FINE + node // FINE
                a, b = value(x, y), value(x + 1, y)
                if visited[y, x] or (a < 0) == (b < 0):
                    continue
                ax, ay, bx, by = x, y, x + 1, y
                if b < 0:
                    ax, bx, a, b = bx, ax, b, a
                while ay != by or not visited[ay, min(ax, bx)]:
                    if ay == by:
                        visited[ay, min(ax, bx)] = True
                    on_cell_side = (ay if ay == by else ax) % FINE == 0
                    if on_cell_side or slots[min(ay, by) // FINE, min(ax, bx) // FINE] >= 0:
                        share = min(0.98, max(0.02, a / (a - b)))
                        points[used, 0] = (ax + (bx - ax) * share) / FINE
                        points[used, 1] = (ay + (by - ay) * share) / FINE
                        used += 1
                    dx, dy = ay - by, bx - ax
                    next_a, next_b = value(ax + dx, ay + dy), value(bx + dx, by + dy)
                    if next_b < 0 and (next_a < 0 or a + b + next_a + next_b < 0):
                        ax, ay, a = bx + dx, by + dy, next_b
                    elif next_a < 0:
                        ax, ay, bx, by, a, b = ax + dx, ay + dy, bx + dx, by + dy, next_a, next_b
                    else:
                        bx, by, b = ax + dx, ay + dy, next_a
                ends[rings] = used
                rings += 1
    return rings

"""Routes through one picture that cross only the lines of the sets that a mover changes."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Array, Floats, Ints, Singles
from eulermotion.geometry.boxes import grown, joined, size_of
from eulermotion.geometry.distance_fields import DistanceFields, Grid, depths_in
from eulermotion.geometry.rings import distances_along
from eulermotion.model.drawing import Drawing
from eulermotion.model.zones import Zone
from eulermotion.motion.labels.groups import INK
from eulermotion.motion.labels.routes import ZoneDepths
from eulermotion.motion.movers.flights import Flight, length_of
from eulermotion.motion.movers.groups import MovingGroup
from eulermotion.support.kernels import allocating_kernel

_ONE_CAMERA = 1.4  # times the diagonal of a drawing
_CLEAR = 0.1  # of a name, that may lie on other text in a clear place
# In ems:
_CELL = 0.3  # the narrowest gutter has a row of nodes in it
_BEYOND = 0.6  # the drawing, that a card may reach
_BAND = 1.0  # a line that is further off does not bother a name
_USUAL_NAME = 4.0  # its area
# In cells:
_CELLS = 80, 240  # on the diagonal, at least and at most
_PASSABLE = 0.35  # the least depth of a node on a route; with less, a step could skip a sliver
_SMOOTHINGS = np.array([64, 32, 16, 8, 4, 2, 1])  # the widths that are tried

# Costs of each em of a route, against 1 on blank paper:
_COVERING, _OVERHANG, _WALL = 2.0, 2.5, 3000.0
_CARRIED = 25.0  # ems: a zone that is further off has left the group behind
_SMOOTHER = 1.12  # times the least cost, that a smoother route may have
# Costs of a place to wait, against 1 for each em from where the group would rather be:
_ROUTE, _HIDING, _ON_A_LINE, _WRONG_ZONE = 0.1, 14.0, 5.0, 80.0

_AXES = np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])


class _Costs(NamedTuple):
    """For a group whose middle is at each node."""

    depths: Singles  # among the sets that it neither joins nor leaves
    walls: Array  # one of its names would be in a false set
    covered: Floats
    beyond: Array  # it would leave the picture


class Router:
    """Dijkstra's algorithm on a grid. It knows the lines, and the text that it is told of."""

    def __init__(
        self, drawing: Drawing, other: Drawing, text: Floats, unsaid: Zone, em: float
    ) -> None:
        """`text` is the middle and the size of whatever is written and stays.

        Cards may use the room that the `other` step takes, if one camera will show both.
        """
        own = drawing.bounds() or (0, 0, 0, 0)
        both = joined([own, other.bounds() or own]) or own
        alike = math.hypot(*size_of(both)) < _ONE_CAMERA * math.hypot(*size_of(own))
        self._bounds = np.reshape(grown(both if alike else own, _BEYOND * em), (2, 2))
        cells = int(np.clip(math.dist(*self._bounds) / (_CELL * em), *_CELLS))
        self._grid = grid = Grid.round([self._bounds], cells, 1)
        self._em = em / grid.cell
        contours = {n: own for n, own in drawing.contours.items() if own and n not in unsaid}
        self._names, self._band = list(contours), max(_BAND * self._em, 2.0)
        self._distances = np.empty((0, *grid.shape), np.float32)
        if contours:
            values = DistanceFields(contours, grid, self._band, 1.0).values
            self._distances = np.ascontiguousarray(np.moveaxis(values, 2, 0))
        self._text = np.zeros(grid.shape, np.float32)
        self.avoid(text[:, 0], text[:, 1], 1.0)
        self._bystanders = self._text > 0
        self._nodes = np.ogrid[: grid.shape[0], : grid.shape[1]][::-1]

    def avoid(self, centres: Floats, sizes: Floats, weight: float) -> None:
        """Text that cards should keep off."""
        for window in self._windows(centres, sizes):
            self._text[window] += weight

    def is_clear(self, centres: Floats, sizes: Floats, within: Zone, free: Zone) -> bool:
        """Whether names could wait just where they are."""
        depths = self._depths(within, free)
        return all(
            depths[own].size and depths[own].min() > 0 and (self._text[own] > 0).mean() <= _CLEAR
            for own in self._windows(centres, sizes)
        )

    def is_open(self, group: MovingGroup, flight: Flight) -> bool:
        """Whether its names touch no text on the way, and no line but those that they must."""
        depths = self._depths(group.start & group.end, group.start ^ group.end)
        barred = self._bystanders | (depths <= 0)
        moments = flight.at(np.linspace(0, 1, 24 + int(flight.length / self._grid.cell)))
        windows = (own for places in moments for own in self._windows(places, group.sizes))
        return not any(barred[own].any() for own in windows)

    def _windows(self, centres: Floats, sizes: Floats) -> Iterator[tuple[slice, slice]]:
        corners = [self._grid.to_cells(centres + way * sizes * INK / 2) for way in (-1, 1)]
        for left, top, right, bottom in np.ceil(np.hstack(corners)).clip(0).astype(int).tolist():
            yield np.s_[top : max(bottom, top + 1), left : max(right, left + 1)]

    def to_places(self, group: MovingGroup, seats: Floats, places: Floats) -> Flight:
        nodes = self._grid.to_cells(places.mean(axis=0)).round()
        stops = np.full(self._grid.shape, np.inf)
        stops[tuple(nodes.astype(int)[::-1].clip(0, np.subtract(stops.shape, 1)))] = 0
        return self._flight(group, self._costs(group), seats, stops, places)

    def to_wait(
        self, group: MovingGroup, seats: Floats, near: Floats, within: Zone, free: Zone
    ) -> tuple[Flight, bool]:
        """To a clear place, and whether that is `within` just those sets, `free` ones apart."""
        x, y = (own - at for own, at in zip(self._nodes, self._grid.to_cells(near), strict=True))
        depths, away = self._depths(within, free), np.hypot(x, y) / self._em
        costs = self._costs(group)
        wrong, walls = self._least(depths, group.shape) < _PASSABLE, costs.walls
        # Where it is carried to, and the places that it can reach from there.
        carried = int((away + _CARRIED * wrong + _WALL * walls).argmin())
        reached, steps = np.full(walls.size, np.inf), np.where(walls, np.inf, 1 / self._em).ravel()
        _search(steps, steps, -np.inf, walls.shape[1], carried, reached, np.empty(walls.size, int))
        stops = (away + reached.reshape(walls.shape)) / 2 + _WRONG_ZONE * wrong
        stops += _HIDING * costs.covered + _ON_A_LINE * self._overhang(depths, group)
        flight = self._flight(group, costs, seats, stops + _WALL * costs.beyond, None)
        return flight, self._is_within(depths, flight.ends[None])

    def _flight(
        self, group: MovingGroup, costs: _Costs, seats: Floats, stops: Floats, places: Floats | None
    ) -> Flight:
        """With no true route, it flies over the lines, and only keeps off the text."""
        grid, depths, walls = self._grid, costs.depths, _WALL * costs.walls
        open_air = 1 + _COVERING * costs.covered + _WALL * costs.beyond
        rates = open_air + _OVERHANG * self._overhang(depths, group)

        def along(nodes: Floats, rates: Floats) -> Iterator[Flight]:
            ends = grid.to_canvas(nodes[-1]) + group.shape if places is None else places
            first, last = (grid.to_cells(own.mean(axis=0)) for own in (seats, ends))
            for route in _smoothings(np.array([first, *nodes[1:-1], last]), rates):
                points = grid.to_canvas(route)
                yield Flight(points, group.shape, seats, ends, group.sizes, self._bounds)

        nodes = self._cheapest(seats, rates + walls, stops)
        for flight in along(nodes, rates):
            moments = np.linspace(0, 1, 24 + int(2 * flight.length / grid.cell))
            if self._is_within(depths, flight.at(moments)):
                return flight
        return replace(next(along(self._cheapest(seats, open_air, stops), open_air)), true=False)

    def _cheapest(self, seats: Floats, rates: Floats, stops: Floats) -> Floats:
        rows, columns = self._grid.shape
        x, y = self._grid.to_cells(seats.mean(axis=0)).round().clip(0, (columns - 1, rows - 1))
        came_from, costs = np.full(rows * columns, -1), np.full(rows * columns, np.inf)
        steps = (_ROUTE / self._em * rates).astype(float).ravel()
        source = int(y * columns + x)
        nodes = [_search(steps, stops.ravel(), stops.min(), columns, source, costs, came_from)]
        while came_from[nodes[-1]] >= 0:
            nodes.append(came_from[nodes[-1]])
        return np.column_stack(np.divmod(nodes[::-1], columns)[::-1]).astype(float)

    def _costs(self, group: MovingGroup) -> _Costs:
        depths = self._depths(group.start & group.end, group.start ^ group.end)
        walls = self._least(depths, group.shape) < _PASSABLE
        return _Costs(depths, walls, self._covered(group), self._beyond(group))

    def _depths(self, within: Zone, free: Zone) -> Singles:
        bound = [k for k, name in enumerate(self._names) if name not in free]
        holds = np.array([self._names[k] in within for k in bound], np.bool_)
        return np.minimum(depths_in(self._distances[bound], holds), self._band)

    def _is_within(self, depths: Singles, places: Floats) -> bool:
        cells = self._grid.to_cells(places).reshape(1, -1, 2)
        return bool(ZoneDepths(depths[None], self._em).at(cells).min() > 0)

    def _least(self, depths: Singles, offsets: Floats) -> Singles:
        """For a group whose middle is at each node: the depth of the worst of these points."""
        outermost = offsets if len(offsets) < 8 else offsets[(offsets @ _AXES.T).argmax(axis=0)]
        return np.min([_shifted(depths, own / self._grid.cell) for own in outermost], axis=0)

    def _overhang(self, depths: Singles, group: MovingGroup) -> Floats:
        """From 0 to 1: how much of the card lies across lines that are not its business."""
        low, high = _corners(group)
        half = group.sizes[:, 1].min() / 2
        inset = np.minimum(half, (high - low) / 2)
        across, down = np.linspace(low + inset, high - inset, 3).T
        points = dict.fromkeys((x, y) for x in across.tolist() for y in down[::2].tolist())
        lacks = (1 - depths / min(half / self._grid.cell, self._band)).clip(0, 1)
        return np.mean([_shifted(lacks, np.divide(own, self._grid.cell)) for own in points], axis=0)

    def _covered(self, group: MovingGroup) -> Floats:
        """About how many names the card would hide."""
        sums = self._text
        for axis, reach in zip((1, 0), (_corners(group) / self._grid.cell).T, strict=True):
            steps, sums = np.arange(sums.shape[axis]), sums.cumsum(axis=axis)
            first, last = (sums.take(steps + math.floor(r), axis, mode="clip") for r in reach)
            sums = last - first
        return sums.astype(float) / (_USUAL_NAME * self._em**2)

    def _beyond(self, group: MovingGroup) -> Array:
        low, high = self._grid.to_cells(self._bounds - _corners(group))
        x, y = self._nodes
        return (x < low[0]) | (x > high[0]) | (y < low[1]) | (y > high[1])


def _corners(group: MovingGroup) -> Floats:
    shape, halves = group.shape, group.sizes / 2
    return np.array([(shape - halves).min(axis=0), (shape + halves).max(axis=0)])


def _shifted(values: Singles, by: Floats) -> Singles:
    """At each node, the value so far from it."""
    for axis, steps in zip((1, 0), by.round().astype(int).tolist(), strict=True):
        if steps:
            values = values.take(np.arange(values.shape[axis]) + steps, axis, mode="clip")
    return values


def _smoothings(nodes: Floats, rates: Floats) -> Iterator[Floats]:
    """Of those that cost little more than the path itself, the straightest first."""

    def cost(route: Floats) -> float:
        x, y = route.round().astype(int).clip(0, np.subtract(rates.shape[::-1], 1)).T
        return float(np.minimum(rates[y, x], _WALL / 100).mean() * length_of(route))

    path = _evenly(nodes)
    line, most = np.linspace(path[0], path[-1], len(path)), _SMOOTHER * cost(path)
    if cost(line) <= most:
        yield line
    # Reflected through both ends, which then stay where they are.
    aside = path - line
    waves = np.fft.rfft(np.concatenate([aside, -aside[-2:0:-1]]), axis=0)
    turns = np.pi * np.arange(len(waves))[:, None] / (len(path) - 1)
    for width in _SMOOTHINGS[len(path) > 2 * _SMOOTHINGS]:
        blurred = np.fft.irfft(waves * np.exp(-((turns * width) ** 2) / 2), axis=0)
        if cost(route := _evenly(line + blurred[: len(path)])) <= most:
            yield route
    yield path


def _evenly(route: Floats) -> Floats:
    """With a point about every cell."""
    along = distances_along(route)[:-1]
    wanted = np.linspace(0, along[-1], 3 + int(along[-1]))
    return np.column_stack([np.interp(wanted, along, own) for own in route.T])


@allocating_kernel
def _search(
    steps: Floats,
    stops: Floats,
    floor: float,
    columns: int,
    source: int,
    costs: Floats,
    came_from: Ints,
) -> int:
    """The node at which the cost of getting there and that of stopping are least together.

    No stop costs less than `floor`.
    """
    best, least, costs[source] = source, np.inf, 0.0
    queue = [(0.0, source)]
    while queue:
        cost, node = heapq.heappop(queue)
        if cost + floor >= least:
            break
        if cost > costs[node]:
            continue
        if cost + stops[node] < least:
            best, least = node, cost + stops[node]
        for way in range(9):
            across, down = way % 3 - 1, way // 3 - 1
            other = node + down * columns + across
            if 0 <= node % columns + across < columns and 0 <= other < len(steps):
                total = cost + steps[other] * (math.sqrt(2.0) if across and down else 1.0)
                if total < costs[other]:
                    costs[other], came_from[other] = total, node
                    heapq.heappush(queue, (total, other))
    return best

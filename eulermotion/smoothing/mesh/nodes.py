"""A drawing as flat arrays of nodes and segments."""

from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from eulermotion.geometry.arrays import Array, Floats, Ints
from eulermotion.geometry.gaps import from_segment
from eulermotion.geometry.junctions import noded_network, separate_loops
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.regions import diagonal_of
from eulermotion.support.kernels import allocating_kernel, small_inner

WELD = 1e-5  # of the diagonal: outlines closer than this run together
EVERY_LAYER = -1  # the layer of elements
_NO_LAYER = -2
_LEAST_LOOP = 10  # points in a ring with one junction: fewer would look like a polygon
HISTORY = 5  # numbers for a node: the direction of its last force, its speed, and its last move

Rings = tuple[Floats, Ints, Ints]  # all points, the rings' nodes end to end, and where each starts
Sets = Collection[str] | None  # None is all of them


class Mesh:
    """The nodes are the elements, then the junctions, then the bends of each run in turn.

    Only bends come and go, so the indices of elements, runs and rings never change. Nodes and
    segments in different layers may cross: with independent boundaries each set has its own.
    """

    def __init__(
        self,
        contours: Contours,
        elements: Floats,
        sizes: Floats | None = None,
        *,
        independent: bool = False,
        weld: float = WELD,
        astride: Ints | slice = slice(0),
    ) -> None:
        """`sizes` holds each element's half width, half height and the radius round that box.

        Elements that are `astride` lie across contours, which pass them freely.
        """
        self.diagonal = diagonal_of(contours)
        self.independent = independent
        self.set_names = list(contours)
        self.element_count = len(elements)
        self.sizes = np.zeros((len(elements), 3)) if sizes is None else sizes
        rings = [ring for rings in contours.values() for ring in rings]
        network = (
            separate_loops(rings) if independent else noded_network(rings, weld * self.diagonal)
        )
        sets = [index for index, rings in enumerate(contours.values()) for _ in rings]
        self.ring_sets = _ints([s for s, ring in zip(sets, network.rings, strict=True) if ring])
        self._ring_runs = _ints([part for ring in network.rings for part in ring]).reshape(-1, 2)
        self._ring_run_starts = _ints([0, *(len(ring) for ring in network.rings if ring)]).cumsum()
        self._part_rings = np.repeat(np.arange(len(self.ring_sets)), np.diff(self._ring_run_starts))

        ends = _ints([(run[0], run[-1]) for run in network.runs]).reshape(-1, 2)
        junctions, numbers = np.unique(ends, return_inverse=True)
        self.run_ends = numbers.reshape(-1, 2) + len(elements)
        self.least_bends = _least_bends(self.run_ends)
        self._run_layers = self.ring_sets if independent else np.zeros(len(ends), np.int64)
        self._fixed_layers = np.full(len(elements) + len(junctions), EVERY_LAYER, np.int64)
        self._fixed_layers[astride] = _NO_LAYER
        self._fixed_layers[self.run_ends] = self._run_layers[:, None]

        order = np.concatenate([junctions, *(run[1:-1] for run in network.runs)])
        points = np.concatenate([np.reshape(elements, (-1, 2)), network.points[order]])
        counts = [len(self._fixed_layers), *(len(run) - 2 for run in network.runs)]
        self.revision = 0
        self.replace_bends(points, np.zeros((len(points), HISTORY)), _ints(counts).cumsum())

    def replace_bends(self, points: Floats, history: Floats, bend_starts: Ints) -> None:
        self.points, self.history, self.bend_starts = points, history, bend_starts
        self.revision += 1
        self.nodes = np.arange(len(points))[:, None]
        self.segments, self.segment_runs, self.layers = _segments(
            self.run_ends, bend_starts, self._run_layers, self._fixed_layers
        )
        nodes, starts = _rings(self.run_ends, bend_starts, self._ring_runs, self._ring_run_starts)
        self.ring_nodes, self.ring_starts, self.rings = nodes, starts, (points, nodes, starts)

    def contours(self) -> Contours:
        """The outlines as they now are. Shared runs have exactly equal points."""
        points = self.points[self.ring_nodes]
        found = by_set(self.set_names, self.ring_sets, self.ring_starts, points)
        return {name: Contour(rings) for name, rings in found.items()}

    def other_sets(self, sets: Sets) -> list[str]:
        return [name for name in self.set_names if sets is not None and name not in sets]

    def rings_of(self, sets: Sets) -> Ints:
        chosen = [sets is None or name in sets for name in self.set_names]
        return np.flatnonzero(np.array(chosen)[self.ring_sets])

    def segments_of(self, sets: Sets) -> Ints:
        if sets is None:
            return self.segments
        return self.segments[np.isin(self.segment_runs, self.runs_of(sets))]

    def runs_of(self, sets: Collection[str]) -> Ints:
        return self._ring_runs[np.isin(self._part_rings, self.rings_of(sets)), 0]

    def shortest_rings(self) -> Floats:
        """For each run, the length of the shortest ring that it is part of."""
        steps = self.points[self.segments[:, 1]] - self.points[self.segments[:, 0]]
        run_lengths = np.bincount(self.segment_runs, np.hypot(*steps.T))
        runs, rings = self._ring_runs[:, 0], self._part_rings
        shortest = np.full(len(run_lengths), np.inf)
        np.minimum.at(shortest, runs, np.bincount(rings, run_lengths[runs])[rings])
        return shortest

    def extents(self, margin: float = 0.0) -> Floats:
        """How far each node reaches along x and y, with a margin."""
        reach = np.full(self.points.shape, margin)
        reach[: self.element_count] += self.sizes[:, :2] + self.sizes[:, 2:]
        return reach


def by_set(
    names: Sequence[str], ring_sets: Ints, ring_starts: Ints, values: Array
) -> dict[str, list[Array]]:
    """Values for the nodes of rings laid end to end, cut into each set's rings."""
    found: dict[str, list[Array]] = {name: [] for name in names}
    for index, ring in zip(ring_sets, np.split(values, ring_starts[1:-1]), strict=False):
        found[names[index]].append(ring)
    return found


def _ints(values: list) -> Ints:
    return np.array(values, np.int64)


def _least_bends(run_ends: Ints) -> Ints:
    """Enough bends that no face can collapse: a loop or a lens needs some."""
    ends = [(min(pair), max(pair)) for pair in run_ends.tolist()]
    twins = Counter(ends)
    return _ints([_LEAST_LOOP - 1 if a == b else int(twins[a, b] > 1) for a, b in ends])


@small_inner
def away_from(points: Floats, a: int, b: int, node: int) -> tuple[float, float, float]:
    """The way from segment ab to a node, and how far along ab it starts."""
    x, y = points[node, 0], points[node, 1]
    return from_segment(points[a, 0] - x, points[a, 1] - y, points[b, 0] - x, points[b, 1] - y)


@allocating_kernel
def _segments(
    run_ends: Ints, bend_starts: Ints, run_layers: Ints, fixed_layers: Ints
) -> tuple[Ints, Ints, Ints]:
    count = bend_starts[-1] - bend_starts[0] + len(run_ends)
    segments, runs = np.empty((count, 2), np.int64), np.empty(count, np.int64)
    layers = np.empty(bend_starts[-1], np.int64)
    for node in range(len(fixed_layers)):
        layers[node] = fixed_layers[node]
    count = 0
    for run in range(len(run_ends)):
        before = run_ends[run, 0]
        for place in range(bend_starts[run], bend_starts[run + 1] + 1):
            node = place if place < bend_starts[run + 1] else run_ends[run, 1]
            segments[count, 0], segments[count, 1], runs[count] = before, node, run
            layers[node] = run_layers[run]
            before, count = node, count + 1
    return segments, runs, layers


@allocating_kernel
def _rings(
    run_ends: Ints, bend_starts: Ints, ring_runs: Ints, ring_run_starts: Ints
) -> tuple[Ints, Ints]:
    count = len(ring_runs)
    for part in range(len(ring_runs)):
        count += bend_starts[ring_runs[part, 0] + 1] - bend_starts[ring_runs[part, 0]]
    nodes, starts = np.empty(count, np.int64), np.empty(len(ring_run_starts), np.int64)
    count = 0
    for ring in range(len(starts) - 1):
        starts[ring] = count
        for part in range(ring_run_starts[ring], ring_run_starts[ring + 1]):
            run, forwards = ring_runs[part, 0], ring_runs[part, 1] > 0
            first, stop = bend_starts[run], bend_starts[run + 1]
            nodes[count] = run_ends[run, 0] if forwards else run_ends[run, 1]
            for k in range(stop - first):
                nodes[count + 1 + k] = first + k if forwards else stop - 1 - k
            count += 1 + stop - first
    starts[-1] = count
    return nodes, starts


@allocating_kernel
def ring_measures(rings: Rings) -> Floats:
    """Two rows: the signed area of each ring, and its length."""
    points, ring_nodes, ring_starts = rings
    measures = np.empty((2, len(ring_starts) - 1))
    for ring in range(len(ring_starts) - 1):
        area, length, before = 0.0, 0.0, ring_nodes[ring_starts[ring + 1] - 1]
        left = points[before, 0]
        for place in range(ring_starts[ring], ring_starts[ring + 1]):
            node = ring_nodes[place]
            dx, dy = points[node, 0] - points[before, 0], points[node, 1] - points[before, 1]
            area += (points[node, 0] - left - dx / 2) * dy
            length += np.sqrt(dx * dx + dy * dy)
            before = node
        measures[0, ring], measures[1, ring] = area, length
    return measures

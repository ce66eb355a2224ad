"""Finding the junctions and shared runs of plain outlines."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints, Ring
from eulermotion.geometry.gaps import from_segment
from eulermotion.geometry.grid import near
from eulermotion.support.kernels import allocating_kernel

_MOST_ROUNDS = 8  # welding bends a segment a little, which can make it meet another


@dataclass(frozen=True)
class Network:
    """Outlines as a plane graph: runs that lead from junction to junction."""

    points: Floats
    runs: list[Ints]  # indices of points, both junctions included
    rings: list[list[tuple[int, int]]]  # each ring's runs, with 1 for forwards or -1


def separate_loops(rings: Sequence[Ring]) -> Network:
    """Each ring as a loop of its own, whatever it crosses."""
    points, nodes, ring_of = _flattened(rings)
    moved_on = (points != points[following(ring_of)]).any(axis=1)
    return _runs(points, nodes[moved_on], ring_of[moved_on], len(rings))


def noded_network(rings: Sequence[Ring], tolerance: float) -> Network:
    """The rings with a junction wherever they meet or part."""
    return _runs(*noded(rings, tolerance), len(rings))


def noded(rings: Sequence[Ring], tolerance: float) -> tuple[Floats, Ints, Ints]:
    """The rings with a common node wherever they cross or come within `tolerance`.

    Gives the points, the rings' nodes laid end to end, and the ring of each of those.
    """
    points, nodes, ring_of = _flattened(rings)
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        reach = np.full_like(points, tolerance / 2)
        used = np.unique(nodes)[:, None]
        nodes = _welded(len(points), used[near(points, reach, used, used), 0])[nodes]
        nodes, ring_of = _without_spikes(nodes, ring_of)
        segments = np.column_stack([nodes, nodes[following(ring_of)]])
        cuts = _cuts(points, segments, near(points, reach, segments, segments), tolerance)
        if not len(cuts) or not rounds_left:
            break
        # A cut is a new point for now. The next round welds it to its twins.
        place = np.concatenate([np.arange(len(nodes)), cuts[:, 0]])
        order = np.argsort(place, kind="stable")
        nodes = np.concatenate([nodes, len(points) + np.arange(len(cuts))])[order]
        ring_of = ring_of[place[order].astype(np.int64)]
        points = np.concatenate([points, cuts[:, 1:]])
    return points, nodes, ring_of


def following(ring_of: Ints) -> Ints:
    """For rings laid end to end, the place that comes after each place in its own ring."""
    after = np.arange(1, len(ring_of) + 1)
    if len(ring_of):
        last = np.append(np.flatnonzero(ring_of[1:] != ring_of[:-1]), len(ring_of) - 1)
        after[last] = np.append(0, last[:-1] + 1)
    return after


def _flattened(rings: Sequence[Ring]) -> tuple[Floats, Ints, Ints]:
    points = np.concatenate([np.empty((0, 2)), *rings])
    lengths = np.array([len(ring) for ring in rings], np.int64)
    return points, np.arange(len(points)), np.repeat(np.arange(len(rings)), lengths)


def _welded(count: int, pairs: Ints) -> Ints:
    """The node that stands for each node. Welds do not chain, so dense curves survive."""
    target = list(range(count))
    for kept, lost in pairs[pairs[:, 0] < pairs[:, 1]].tolist():
        if target[kept] == kept and target[lost] == lost:
            target[lost] = kept
    return np.array(target, np.int64)


def _without_spikes(nodes: Ints, ring_of: Ints) -> tuple[Ints, Ints]:
    while True:
        after = following(ring_of)
        dropped = nodes == nodes[after]
        if not dropped.any():
            dropped[after] = nodes == nodes[after[after]]
        if not dropped.any():
            return nodes, ring_of
        nodes, ring_of = nodes[~dropped], ring_of[~dropped]


@allocating_kernel
def _cuts(points: Floats, segments: Ints, pairs: Ints, tolerance: float) -> Floats:
    """Rows of (segment + how far along it, x, y) where another segment ends on or crosses it."""
    cuts, count = np.empty((2 * len(pairs), 3)), 0
    for k in range(len(pairs)):
        one, other = pairs[k, 0], pairs[k, 1]
        a, b, c, d = segments[one, 0], segments[one, 1], segments[other, 0], segments[other, 1]
        ax, ay, bx, by = points[a, 0], points[a, 1], points[b, 0], points[b, 1]
        touches = False
        for end in range(2):
            node = d if end else c
            x, y = points[node, 0], points[node, 1]
            dx, dy, along = from_segment(ax - x, ay - y, bx - x, by - y)
            if (node == a) | (node == b):
                touches = True
            elif dx * dx + dy * dy < tolerance * tolerance / 4 and 0 < along < 1:
                cuts[count, 0], cuts[count, 1], cuts[count, 2] = one + along, x, y
                count, touches = count + 1, True
        if touches:
            continue
        cx, cy = points[c, 0], points[c, 1]
        ex, ey = points[d, 0] - cx, points[d, 1] - cy
        side_a, side_b = ex * (ay - cy) - ey * (ax - cx), ex * (by - cy) - ey * (bx - cx)
        side_c = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
        side_d = side_c + (bx - ax) * ey - (by - ay) * ex
        # An end that lies on the other segment is dealt with when the pair comes the other way.
        clear = min(abs(side_a), abs(side_b)) ** 2 >= (ex * ex + ey * ey) * tolerance**2 / 4
        if side_a * side_b < 0 and side_c * side_d < 0 and clear:
            along = side_a / (side_a - side_b)
            cuts[count, 0] = one + along
            cuts[count, 1], cuts[count, 2] = ax + along * (bx - ax), ay + along * (by - ay)
            count += 1
    return cuts[:count]


def _runs(points: Floats, nodes: Ints, ring_of: Ints, ring_count: int) -> Network:
    ahead = nodes[following(ring_of)]
    edges = np.unique(np.minimum(nodes, ahead) * len(points) + np.maximum(nodes, ahead))
    degree = np.bincount(np.concatenate(np.divmod(edges, len(points))), minlength=len(points))
    runs: list[Ints] = []
    known: dict[tuple[int, int], tuple[int, int]] = {}  # by a run's first segment
    rings = []
    starts = np.searchsorted(ring_of, np.arange(ring_count + 1)).tolist()
    for start, stop in zip(starts, starts[1:], strict=False):
        ring = nodes[start:stop]
        parts = []
        if len(ring) >= 3:
            stops = np.flatnonzero(degree[ring] > 2).tolist() or [int(ring.argmin())]
            twice = np.concatenate([ring, ring])
            for first, last in zip(stops, [*stops[1:], stops[0] + len(ring)], strict=True):
                run = twice[first : last + 1]
                if (run[0], run[1]) not in known:
                    known[run[0], run[1]] = len(runs), 1
                    known[run[-1], run[-2]] = len(runs), -1
                    runs.append(run)
                parts.append(known[run[0], run[1]])
        rings.append(parts)
    return Network(points, runs, rings)

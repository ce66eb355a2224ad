"""The four forces of the EulerSmooth paper. Each can be held to some elements or rings."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.neighbours import Neighbours
from eulermotion.smoothing.mesh.nodes import Mesh, Rings, Sets, away_from
from eulermotion.support.kernels import inner, kernel

# Repulsion fades to nothing at this many ideal distances. Further is rounder, and slower.
_RANGE = 6.0
_SLACK = 0.6  # of an even pull's length: a shorter segment pulls as a spring does, and cannot shake
_CLOSEST = 1e-3  # in ideal distances: things nearer than this repel as if they were this near


def curve_smoothing(chosen: Ints) -> Force:
    """Draws each node to the centroid of the triangle that it makes with its neighbours."""
    return lambda mesh, force: _shorten(mesh.rings, chosen, force)


def edge_contraction(distance: float, chosen: Ints, even: float = 0.0) -> Force:
    """Draws the ends of each segment together, once for each contour that runs along it.

    The paper's pull grows with the square of a segment's length. With `even`, all pull as one of
    that length does, so that contours cross without a kink however they are sampled.
    """
    return lambda mesh, force: _contract(mesh.rings, chosen, distance, even, force)


def node_node_repulsion(distance: float, elements: Ints) -> Force:
    """Drives these elements apart."""
    neighbours = Neighbours()

    def repel(mesh: Mesh, force: Floats) -> None:
        pairs = neighbours.among(mesh, elements, _RANGE * distance)
        _repel_nodes(mesh.points, pairs, distance, force)

    return repel


def edge_node_repulsion(
    distance: float, elements: Ints | None, strength: float = 1.0, sets: Sets = None
) -> Force:
    """Drives segments and these elements apart. With None for elements, the contours' nodes."""
    neighbours = Neighbours()

    def repel(mesh: Mesh, force: Floats) -> None:
        triples = neighbours.between(mesh, elements, sets, _RANGE * distance)
        _repel_segments(mesh.points, triples, distance, strength, force)

    return repel


@kernel
def _shorten(rings: Rings, chosen: Ints, force: Floats) -> None:
    points, ring_nodes, ring_starts = rings
    for k in range(len(chosen)):
        start, stop = ring_starts[chosen[k]], ring_starts[chosen[k] + 1]
        before, node = ring_nodes[stop - 2], ring_nodes[stop - 1]
        for place in range(start, stop):
            after = ring_nodes[place]
            force[node, 0] += (points[before, 0] + points[after, 0] - 2 * points[node, 0]) / 3
            force[node, 1] += (points[before, 1] + points[after, 1] - 2 * points[node, 1]) / 3
            before, node = node, after


@kernel
def _contract(rings: Rings, chosen: Ints, distance: float, even: float, force: Floats) -> None:
    points, ring_nodes, ring_starts = rings
    for k in range(len(chosen)):
        start, stop = ring_starts[chosen[k]], ring_starts[chosen[k] + 1]
        a = ring_nodes[stop - 1]
        for place in range(start, stop):
            b = ring_nodes[place]
            dx, dy = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
            length = np.sqrt(dx * dx + dy * dy)
            share = (even * even / max(length, _SLACK * even) if even else length) / distance
            force[a, 0] += share * dx
            force[a, 1] += share * dy
            force[b, 0] -= share * dx
            force[b, 1] -= share * dy
            a = b


@inner
def _repulsion(squared_gap: float, distance: float) -> float:
    ratio = squared_gap / distance**2
    return max(0.0, 1 - np.sqrt(ratio) / _RANGE) / max(ratio, _CLOSEST**2)


@kernel
def _repel_nodes(points: Floats, pairs: Ints, distance: float, force: Floats) -> None:
    for k in range(len(pairs)):
        one, other = pairs[k, 0], pairs[k, 1]
        dx, dy = points[one, 0] - points[other, 0], points[one, 1] - points[other, 1]
        if dx == 0 and dy == 0:  # any direction will do, if it differs from pair to pair
            dx, dy = _CLOSEST * distance * np.cos(k), _CLOSEST * distance * np.sin(k)
        share = _repulsion(dx * dx + dy * dy, distance)
        force[one, 0] += share * dx
        force[one, 1] += share * dy
        force[other, 0] -= share * dx
        force[other, 1] -= share * dy


@kernel
def _repel_segments(
    points: Floats, triples: Ints, distance: float, strength: float, force: Floats
) -> None:
    for k in range(len(triples)):
        node, a, b = triples[k, 0], triples[k, 1], triples[k, 2]
        dx, dy, along = away_from(points, a, b, node)
        share = strength * _repulsion(dx * dx + dy * dy, distance)
        dx, dy = share * dx, share * dy
        force[node, 0] += dx
        force[node, 1] += dy
        force[a, 0] -= (1 - along) * dx
        force[a, 1] -= (1 - along) * dy
        force[b, 0] -= along * dx
        force[b, 1] -= along * dy

"""Constraints: each lowers the distance that nodes may move in one iteration."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.gaps import box_to_box, segment_to_box
from eulermotion.geometry.grid import near
from eulermotion.smoothing.loop import Constraint
from eulermotion.smoothing.mesh.neighbours import Neighbours
from eulermotion.smoothing.mesh.nodes import EVERY_LAYER, Mesh
from eulermotion.support.kernels import allocating_kernel, kernel

# A sliding node stops short of the dividing line, so that the hard limit seldom has to act.
_SLIDE_SHARE = 0.8


def movement_acceleration(distance: float) -> Constraint:
    """Speeds up a node that keeps its direction, and slows one that turns back."""
    return lambda mesh, force, limit: _accelerate(mesh.history, force, limit, distance)


@kernel
def _accelerate(history: Floats, force: Floats, limit: Floats, distance: float) -> None:
    for node in range(len(force)):
        x, y, speed = force[node, 0], force[node, 1], history[node, 2]
        magnitude = np.sqrt(x * x + y * y)
        if magnitude == 0:
            continue
        x, y = x / magnitude, y / magnitude
        cosine = min(1.0, max(-1.0, x * history[node, 0] + y * history[node, 1]))
        # The arc cosine of |cosine| to 0.0001 (Abramowitz and Stegun 4.4.45), at a fifth the cost.
        c = abs(cosine)
        angle = np.sqrt(1 - c) * (1.5707288 - c * (0.2121144 - c * (0.0742610 - c * 0.0187293)))
        if speed == 0:
            speed = distance
        elif cosine > 0.5:
            speed = min(distance, speed * (3 - 6 / np.pi * angle))
        elif cosine < 0:
            speed = max(1e-6 * distance, speed / (8 / np.pi * (np.pi - angle) - 3))
        history[node, 0], history[node, 1], history[node, 2] = x, y, speed
        limit[node] = min(limit[node], speed)


def pinned_nodes(elements: Ints, rings: Ints) -> Constraint:
    """Holds these elements still, and these rings with every junction on them."""

    def pin(mesh: Mesh, force: Floats, limit: Floats) -> None:
        limit[elements] = 0.0
        for ring in rings:
            limit[mesh.ring_nodes[mesh.ring_starts[ring] : mesh.ring_starts[ring + 1]]] = 0.0

    return pin


def surrounding_edges(floor: float) -> Constraint:
    """Keeps each node, with its box, from crossing a segment of its layer. It must come last.

    A line is drawn midway between the two, and neither may come within `floor` of the other
    across it. A force first loses the part that points across that line, so a node
    glides along an obstacle at which the paper's constraint would stop it.
    """
    neighbours = Neighbours()

    def surround(mesh: Mesh, force: Floats, limit: Floats) -> None:
        pairs = neighbours.swept(mesh, _sweep(force, limit, mesh.sizes, floor))
        _surround(mesh.points, mesh.sizes, mesh.layers, mesh.segments, pairs, force, limit, floor)

    return surround


def separate_boxes(elements: Ints, floor: float) -> Constraint:
    """Keeps the boxes of these elements from touching where they do not already."""

    def separate(mesh: Mesh, force: Floats, limit: Floats) -> None:
        shapes = elements[:, None]
        pairs = near(mesh.points, _sweep(force, limit, mesh.sizes, floor), shapes, shapes)
        _keep_apart(mesh.points, mesh.sizes, elements[pairs], force, limit, floor)

    return separate


@allocating_kernel
def _sweep(force: Floats, limit: Floats, sizes: Floats, floor: float) -> Floats:
    """How far each node could reach. Forces are cut to their limits, and limits to the forces."""
    reach = np.empty((len(force), 2))
    for node in range(len(force)):
        magnitude = np.sqrt(force[node, 0] ** 2 + force[node, 1] ** 2)
        share = limit[node] / magnitude if magnitude > limit[node] else 1.0
        limit[node] = share * magnitude
        for axis in range(2):
            force[node, axis] *= share
            # Things further apart than their two movements cannot meet.
            reach[node, axis] = limit[node] + floor
            if node < len(sizes):
                reach[node, axis] += sizes[node, axis] + sizes[node, 2]
    return reach


@allocating_kernel
def _surround(
    points: Floats,
    sizes: Floats,
    layers: Ints,
    segments: Ints,
    pairs: Ints,
    force: Floats,
    limit: Floats,
    floor: float,
) -> None:
    # Each wall is a node, the direction in which it is barred, and the room that it has.
    nodes, walls, count = np.empty(3 * len(pairs), np.int64), np.empty((3 * len(pairs), 3)), 0
    for k in range(len(pairs)):
        node, a, b = pairs[k, 0], segments[pairs[k, 1], 0], segments[pairs[k, 1], 1]
        if (node == a) | (node == b) | (layers[node] != layers[a]) & (layers[node] != EVERY_LAYER):
            continue
        x, y = points[node, 0], points[node, 1]
        ax, ay, bx, by = points[a, 0] - x, points[a, 1] - y, points[b, 0] - x, points[b, 1] - y
        width, height, radius = 0.0, 0.0, 0.0
        if node < len(sizes):
            width, height, radius = sizes[node, 0], sizes[node, 1], sizes[node, 2]
        gap, nx, ny, along = segment_to_box(ax, ay, bx, by, width, height)
        if gap - radius > 3 * (max(limit[node], max(limit[a], limit[b])) + 2 * floor):
            continue
        if gap <= 0:  # a box that lies on the contour already: its centre still may not cross
            gap, nx, ny, along = segment_to_box(ax, ay, bx, by, 0.0, 0.0)
        room = max(0.0, gap - radius - floor) / 2
        slope = (bx - ax) * nx + (by - ay) * ny
        nodes[count], nodes[count + 1], nodes[count + 2] = node, a, b
        walls[count, 0], walls[count, 1], walls[count, 2] = -nx, -ny, room
        for end in range(2):
            wall = count + 1 + end
            walls[wall, 0], walls[wall, 1], walls[wall, 2] = nx, ny, room + (along - end) * slope
        count += 3
    for hard in range(2):
        for wall in range(count):
            node, nx, ny, room = nodes[wall], walls[wall, 0], walls[wall, 1], walls[wall, 2]
            towards = force[node, 0] * nx + force[node, 1] * ny
            if hard:
                if towards > max(room, 0.0):
                    magnitude = np.sqrt(force[node, 0] ** 2 + force[node, 1] ** 2)
                    limit[node] = min(limit[node], magnitude * max(room, 0.0) / towards)
            else:
                excess = max(0.0, towards - _SLIDE_SHARE * (room - floor))
                force[node, 0] -= excess * nx
                force[node, 1] -= excess * ny


@kernel
def _keep_apart(
    points: Floats, sizes: Floats, pairs: Ints, force: Floats, limit: Floats, floor: float
) -> None:
    for k in range(len(pairs)):
        one, other = pairs[k, 0], pairs[k, 1]
        gap, nx, ny = box_to_box(
            points[other, 0] - points[one, 0],
            points[other, 1] - points[one, 1],
            sizes[one, 0] + sizes[other, 0],
            sizes[one, 1] + sizes[other, 1],
        )
        towards, room = force[one, 0] * nx + force[one, 1] * ny, max(0.0, gap - floor) / 2
        if gap >= 0 and towards > room:
            magnitude = np.sqrt(force[one, 0] ** 2 + force[one, 1] ** 2)
            limit[one] = min(limit[one], magnitude * room / towards)

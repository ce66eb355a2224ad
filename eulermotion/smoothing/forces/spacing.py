"""Repulsion between label boxes, and between them and the contours."""

from dataclasses import dataclass

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.gaps import box_to_box, segment_to_box
from eulermotion.geometry.grid import near
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.support.kernels import kernel

EVERY_FACE = -2  # the face of a box that lies across a contour, as a set's name does
_SPREAD = 0.2  # the push at no gap, as a share of the wanted gap: higher is faster but shakes
_STIFFNESS = 0.5  # the share of a missing clearance that is made up in one iteration
_GIVE = 1.0  # how fast a contour gives way: too slow leaves dents, and too fast leaves lumps
_WALL_GAP = 0.7  # of the wanted gap between boxes: lower fills a zone nearer to its edge
_WALL_SPREAD = 0.09  # the same for a contour, which pushes much harder at close quarters
_CORE = 0.06  # of the wanted gap: lower keeps a box further from the nearest contour


@dataclass(frozen=True)
class Spacing:
    """How the elements that have a size keep their distance."""

    boxes: Ints  # the elements that keep off each other
    solid: Ints  # those that keep off the contours
    faces: Ints  # of every element
    gaps: Floats  # that every element would have if its face were evenly filled
    clearance: float  # the gap that is insisted on


def box_repulsion(spacing: Spacing) -> Force:
    """Spreads the boxes of each face apart."""
    boxes, faces, gaps, clearance = spacing.boxes, spacing.faces, spacing.gaps, spacing.clearance

    def repel(mesh: Mesh, force: Floats) -> None:
        reach = mesh.sizes[:, :2] + np.maximum(gaps, clearance)[:, None] / 2
        pairs = boxes[near(mesh.points, reach, boxes[:, None], boxes[:, None])]
        _repel_boxes(mesh.points, mesh.sizes, faces, gaps, clearance, pairs, force)

    return repel


def box_contour_repulsion(
    solid: Ints, gaps: Floats, clearance: float, give: float = _GIVE
) -> Force:
    """Moves boxes off the contours. A contour gives way only within half the `clearance`."""

    def repel(mesh: Mesh, force: Floats) -> None:
        reach = mesh.extents()
        reach[: len(gaps)] += np.maximum(_WALL_GAP * gaps, clearance)[:, None]
        box, segment = near(mesh.points, reach, solid[:, None], mesh.segments).T
        nodes, ends = solid[box], mesh.segments.take(segment, axis=0)
        _repel_contours(mesh.points, mesh.sizes, nodes, ends, gaps, clearance, give, force)

    return repel


@kernel
def _repel_boxes(
    points: Floats,
    sizes: Floats,
    faces: Ints,
    gaps: Floats,
    clearance: float,
    pairs: Ints,
    force: Floats,
) -> None:
    for k in range(len(pairs)):
        one, other = pairs[k, 0], pairs[k, 1]
        astride = faces[one] == EVERY_FACE or faces[other] == EVERY_FACE
        if one >= other or (faces[one] != faces[other] and not astride):
            continue
        dx, dy = points[one, 0] - points[other, 0], points[one, 1] - points[other, 1]
        width, height = sizes[one, 0] + sizes[other, 0], sizes[one, 1] + sizes[other, 1]
        gap, nx, ny = box_to_box(dx, dy, width, height)
        wanted = max(gaps[one], gaps[other])
        spread = _SPREAD * max(0.0, wanted - max(gap, 0.0)) ** 2 / (wanted + 1e-300)
        urgent = _STIFFNESS / 2 * max(0.0, clearance - gap)
        # Spreading treats the boxes as ellipses, so that they slip past each other.
        sx, sy = dx / (width + wanted + 1e-9) ** 2, dy / (height + wanted + 1e-9) ** 2
        spread /= np.sqrt(sx * sx + sy * sy) + 1e-100
        x, y = spread * sx + urgent * nx, spread * sy + urgent * ny
        force[one, 0] += x
        force[one, 1] += y
        force[other, 0] -= x
        force[other, 1] -= y


@kernel
def _repel_contours(
    points: Floats,
    sizes: Floats,
    nodes: Ints,
    ends: Ints,
    gaps: Floats,
    clearance: float,
    give: float,
    force: Floats,
) -> None:
    for k in range(len(nodes)):
        node, a, b = nodes[k], ends[k, 0], ends[k, 1]
        x, y = points[node, 0], points[node, 1]
        ax, ay, bx, by = points[a, 0] - x, points[a, 1] - y, points[b, 0] - x, points[b, 1] - y
        gap, nx, ny, along = segment_to_box(ax, ay, bx, by, sizes[node, 0], sizes[node, 1])
        gap -= sizes[node, 2]
        wanted = _WALL_GAP * gaps[node]
        apart = max(gap, 0.0)
        spread = _WALL_SPREAD * max(0.0, wanted - apart) ** 2 / (apart + _CORE * wanted + 1e-300)
        urgent = _STIFFNESS * min(clearance, max(0.0, clearance - gap))
        # Each segment counts for its share of the contour that faces the box.
        length = np.sqrt((bx - ax) ** 2 + (by - ay) ** 2)
        facing = 2 * (abs(ny) * sizes[node, 0] + abs(nx) * sizes[node, 1] + sizes[node, 2])
        push = length * (spread + urgent) / (facing + apart + length)
        force[node, 0] += push * nx
        force[node, 1] += push * ny
        given = give * min(clearance / 2, max(0.0, clearance / 2 - gap))
        for end in range(2):
            share = given * (along if end else 1 - along)
            force[b if end else a, 0] -= share * nx
            force[b if end else a, 1] -= share * ny

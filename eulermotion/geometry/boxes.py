"""Upright rectangles, each as its left, top, right and bottom."""

from collections.abc import Iterable

import numpy as np
import shapely

from eulermotion.geometry.arrays import Array, Box, Floats, Point


def extent(points: Floats) -> Box:
    columns = np.ascontiguousarray(points.T)  # along short rows, numpy is ten times slower
    (left, top), (right, bottom) = columns.min(axis=1).tolist(), columns.max(axis=1).tolist()
    return left, top, right, bottom


def diagonal_across(points: Floats) -> float:
    """Of the box round them."""
    return float(np.hypot(*np.ptp(points, axis=0)))


def joined(boxes: Iterable[Box]) -> Box | None:
    corners = np.array(list(boxes), dtype=float).reshape(-1, 2)
    return extent(corners) if len(corners) else None


def box_at(centre: Point, size: Point) -> Box:
    (x, y), (width, height) = centre, size
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def gap_between(one: Box, other: Box) -> float:
    """Across or down, whichever is more. It is negative if they overlap."""
    return max(one[0] - other[2], other[0] - one[2], one[1] - other[3], other[1] - one[3])


def size_of(box: Box) -> Point:
    return box[2] - box[0], box[3] - box[1]


def centre_of(box: Box) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def shifted(box: Box, by: Point) -> Box:
    return box[0] + by[0], box[1] + by[1], box[2] + by[0], box[3] + by[1]


def scaled(box: Box, scale: float) -> Box:
    return box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale


def carried_along(points: Floats, was: Box, now: Box) -> Floats:
    """Where the points go when one box moves and stretches into another."""
    stretch = [
        new / old if old else 1.0 for old, new in zip(size_of(was), size_of(now), strict=True)
    ]
    return centre_of(now) + (points - centre_of(was)) * stretch


def box_shapes(centres: Floats, halves: Floats) -> Array:
    """Shapely boxes, from rows of centres and of half sizes."""
    return shapely.box(*(centres - halves).T, *(centres + halves).T)

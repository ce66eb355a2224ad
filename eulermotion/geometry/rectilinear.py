"""Contours that are boxes: unions of upright rectangles, with round corners."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Ring
from eulermotion.geometry.rings import rings_of, signed_area

ARC_POINTS = 9  # in each corner

_TURNS = np.linspace(0, np.pi / 2, ARC_POINTS)[:, None]
_SAME = 1e-7  # of the shape's size: a smaller difference is rounding
_MOST_PARTS = 3


def corners_round(rectangles: Sequence[Box]) -> Floats:
    """Of the union of some rectangles that overlap."""
    union = shapely.union_all(shapely.box(*np.transpose(rectangles)))
    points = shapely.get_coordinates(union.simplify(_SAME * union.length).exterior)[:-1]
    # The same shape starts at the same corner, whichever rectangles it was made of.
    points = np.roll(points, -np.lexsort(np.round(points / union.length, 6).T)[0], axis=0)
    return points if signed_area(points) > 0 else np.roll(points[::-1], 1, axis=0)


def snapped(rectangles: Floats) -> Floats:
    """Edges that all but line up are put in line, as their step would be too small to round."""
    corners = rectangles.reshape(-1, 2)
    return lined_up(corners, 100 * _SAME * np.ptp(corners, axis=0).max()).reshape(-1, 4)


def lined_up(points: Floats, tolerance: float) -> Floats:
    """Coordinates that differ by less than the tolerance become equal."""
    found = points.copy()
    for own in found.T:
        lines = np.sort(own)
        lines = lines[np.diff(lines, prepend=-np.inf) > tolerance]
        own[:] = lines[np.searchsorted(lines, own, "right") - 1]
    return found


def corners_in(area: shapely.Geometry) -> list[Floats]:
    """Of each ring of a union of rectangles, which may be in pieces or have holes."""
    found = []
    for ring in rings_of(area):
        turning = (np.roll(ring, 1, axis=0) != np.roll(ring, -1, axis=0)).all(axis=1)
        found.append(ring[turning][:: 1 if signed_area(ring) > 0 else -1])
    return found


def rounded(corners: Floats, radius: float | Floats) -> Ring:
    """A corner beside a short side gets a smaller radius. A column of radii has one for each."""
    ways = np.roll(corners, -1, axis=0) - corners
    lengths = np.maximum(np.hypot(*ways.T), np.finfo(float).tiny)[:, None]
    radii = np.minimum(radius, (0.5 - 10 * _SAME) * np.minimum(lengths, np.roll(lengths, 1)))
    leaving, arriving = ways / lengths * radii, np.roll(ways / lengths, 1, axis=0) * radii
    arcs = arriving[:, None] * (np.sin(_TURNS) - 1) + leaving[:, None] * (1 - np.cos(_TURNS))
    return (corners[:, None] + arcs).reshape(-1, 2)


def rounded_box(box: Box, radius: float) -> Ring:
    """As `rounded` gives, without its work for each corner."""
    radius = min(radius, (0.5 - 10 * _SAME) * min(abs(box[2] - box[0]), abs(box[3] - box[1])))
    return np.array(box, float)[_CORNERS] + radius * _ARCS


_UNIT = [[2, 3], [0, 3], [0, 1], [2, 1]]  # a box's corners in turn, as indices
_CORNERS, _SQUARE = np.repeat(_UNIT, ARC_POINTS, axis=0), np.array([0.0, 0, 4, 4])
_ARCS = rounded(_SQUARE[_UNIT], 1.0) - _SQUARE[_CORNERS]


def rectangles_within(corners: Floats) -> list[Box]:
    """The fewest largest that make up a box, the largest first; none if three will not do."""
    shape, tolerance = shapely.Polygon(corners), 10 * _SAME * np.ptp(corners, axis=0).max()
    x, y = (v[np.diff(v, prepend=-np.inf) > tolerance] for v in np.sort(corners, axis=0).T)
    cells = shapely.contains_xy(shape, *np.meshgrid((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2))
    covers: dict[Box, int] = {}  # with their cells as bits
    for top, bottom in combinations(range(len(y)), 2):
        runs = np.flatnonzero(np.diff(cells[top:bottom].all(axis=0), prepend=0, append=0))
        for left, right in runs.reshape(-1, 2).tolist():
            box = float(x[left]), float(y[top]), float(x[right]), float(y[bottom])
            row = (1 << right) - (1 << left)
            covers[box] = sum(row << k * len(x) for k in range(top, bottom))
    largest = [
        box
        for box, own in covers.items()
        if not any(own != other and own | other == other for other in covers.values())
    ]
    largest.sort(key=lambda box: (box[0] - box[2]) * (box[3] - box[1]))
    for count in range(1, _MOST_PARTS + 1):
        for chosen in combinations(largest, count):
            covered = 0
            for box in chosen:
                covered |= covers[box]
            if covered.bit_count() == cells.sum():
                return list(chosen)
    return []

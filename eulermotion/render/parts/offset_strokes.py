"""Curves that run together are drawn side by side, each stroke offset from the next.

Only outlines move, and by a line's width or so; fills keep the true geometry. The shift is a
continuous function of the curves, with no thresholds, so strokes stay put during motion.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.boxes import extent
from eulermotion.geometry.rectilinear import ARC_POINTS
from eulermotion.geometry.rings import (
    distances_along,
    normals_of,
    points_along,
    region_of,
    signed_area,
)
from eulermotion.model.contours import Boxes, Contour, Contours
from eulermotion.render.parts.paths import counted

# For a pair of sets: 1 if the first is drawn on the inner side, -1 if the second does.
StrokeOrder = Mapping[tuple[str, str], float]

# In units of the pitch, which is the distance between two strokes side by side:
_SPACING = 2.0  # between samples; closer follows short runs better and costs more
_COINCIDENT = (
    0.4  # curves nearer than this take their order from `StrokeOrder`, not from their sides
)
_VISIBLE = 0.04  # a ring that would shift less is left exactly as it is

_SAME = 2e-3  # of their size: outlines that differ less are one
_MOST_STROKES = 5  # more curves than this share the room, or they would be drawn over elements
_MOST_SAMPLES = 20_000
_PARALLEL = 0.96  # the cosine of the widest angle at which curves count as running together
_SQUARE = 0.9999  # and that at which a sample counts as on the side of a box
_SMOOTHING = np.hanning(9)[1:-1] / np.hanning(9).sum()


@dataclass(frozen=True, eq=False)
class _Samples:
    name: str
    ring: Ring
    along: Floats  # the distance to each of the ring's own points
    places: Floats  # the distance to each sample
    points: Floats
    inward: Floats
    boxes: Boxes | None  # that the ring goes round


def stroke_order(contours: Contours) -> StrokeOrder:
    """Smaller sets run inside larger ones, as a subset must. Equal ones share one line."""
    areas = {name: sum(area for _, area in _areas(rings)) for name, rings in contours.items()}
    largest = max(areas.values(), default=0) or 1
    ranked = sorted(areas, key=lambda name: (round(areas[name] / largest, 4), name))
    equal = equal_sets(contours)
    ranks = {name: ranked.index(equal.get(name, [name])[0]) for name in ranked}
    return {(a, b): float(np.sign(ranks[b] - ranks[a])) for a in ranked for b in ranked}


def equal_sets(contours: Contours) -> dict[str, list[str]]:
    """For each set that has the same outline as another, all that have it."""
    boxes = {name: extent(np.concatenate(rings)) for name, rings in contours.items() if rings}
    groups: dict[str, list[str]] = {}
    for (one, box), (other, twin) in combinations(boxes.items(), 2):
        near = _SAME * math.dist(box[:2], box[2:])
        if other not in groups and math.dist(box, twin) < near:
            first, second = (region_of(contours[name]) for name in (one, other))
            if first.symmetric_difference(second).area < _SAME * first.area:
                groups[other] = groups.setdefault(one, [one])
                groups[one].append(other)
    return groups


def blended(before: StrokeOrder, after: StrokeOrder, share: float) -> StrokeOrder:
    both = {pair: old + (after.get(pair, old) - old) * share for pair, old in before.items()}
    return {**after, **both}


def side_by_side(
    contours: Contours, pitch: float, order: StrokeOrder, presence: Mapping[str, float]
) -> Contours:
    """The outlines to stroke. A contour makes others give way in proportion to its presence."""
    if len(contours) < 2:
        return contours
    rings = _sampled(contours, pitch)
    if not rings:
        return contours
    shifts = _shifts(rings, list(contours), pitch, order, presence)
    found: dict[str, list[Ring]] = {name: [] for name in contours}
    shapes = {name: own.shape for name, own in contours.items()}
    ends = np.cumsum([len(samples.points) for samples in rings])
    for samples, shift in zip(rings, np.split(shifts, ends[:-1]), strict=True):
        if moved := _shifted(samples, shift, pitch):
            shapes[samples.name] = moved.shape
        found[samples.name] += moved or [samples.ring]
    return {name: Contour(outlines, shapes[name]) for name, outlines in found.items()}


def _areas(rings: tuple[Ring, ...]) -> list[tuple[bool, float]]:
    """Whether each ring has its set on its right, and its area, negative for a hole."""
    found = []
    for ring in rings:
        neighbours = (shapely.Polygon(other) for other in rings if other is not ring)
        hole = sum(bool(shapely.contains_xy(other, *ring[0])) for other in neighbours) % 2 == 1
        area = signed_area(ring)
        found.append(((area > 0) != hole, -abs(area) if hole else abs(area)))
    return found


def _sampled(contours: Contours, pitch: float) -> list[_Samples]:
    rings = [
        (name, ring, distances_along(ring), on_right)
        for name, own in contours.items()
        for ring, (on_right, _) in zip(own, _areas(own), strict=True)
    ]
    boxes = {n: own.shape for n, own in contours.items() if isinstance(own.shape, Boxes)}
    spacing = max(_SPACING * pitch, sum(along[-1] for _, _, along, _ in rings) / _MOST_SAMPLES)
    found = []
    for name, ring, along, on_right in rings:
        places = np.linspace(0, along[-1], max(int(along[-1] / spacing) + 1, 8), endpoint=False)
        points = points_along(ring, along, places)
        inward = normals_of(points) * (-1 if on_right else 1)
        found.append(_Samples(name, ring, along, places, points, inward, boxes.get(name)))
    return found


def _shifts(
    rings: list[_Samples],
    names: list[str],
    pitch: float,
    order: StrokeOrder,
    presence: Mapping[str, float],
) -> Floats:
    """How far inwards each sample goes."""
    sizes = [len(samples.points) for samples in rings]
    points = np.concatenate([samples.points for samples in rings])
    inward = np.concatenate([samples.inward for samples in rings])
    owners = np.repeat([names.index(samples.name) for samples in rings], sizes)
    steps = np.repeat([max(samples.places[1], 1e-9) for samples in rings], sizes)
    own, other = _neighbours(points, owners, float(np.hypot(steps.max(), pitch)))
    (dx, dy), (nx, ny) = (points[other] - points[own]).T, inward[own].T
    facing = nx * inward[other, 0] + ny * inward[other, 1]
    # Measured along the mean of the two normals, the gap is free of the curves' bend.
    mx, my = (inward[own] + np.sign(facing)[:, None] * inward[other]).T / 2
    gap, lead = dx * mx + dy * my, dx * my - dy * mx
    # Over the samples of one neighbouring curve these weights sum to 1.
    weight = np.maximum(1 - np.abs(lead) / steps[other], 0)
    weight *= np.clip(2 * (np.abs(facing) - _PARALLEL) / (1 - _PARALLEL), 0, 1)
    weight *= np.array([presence.get(name, 1.0) for name in names])[owners[other]]
    ranks = np.array([[order.get((one, two), 0.0) for two in names] for one in names])
    inner = np.where(facing > 0, ranks[owners[own], owners[other]], 1.0)
    side = np.clip(2 * inner - 2 * gap / (_COINCIDENT * pitch), -1, 1)
    overlap = weight * np.maximum(1 - np.abs(gap) / pitch, 0)
    neighbours = np.bincount(own, overlap, len(points))
    squeeze = (_MOST_STROKES - 1) / np.maximum(neighbours, _MOST_STROKES - 1)
    return np.bincount(own, overlap * side, len(points)) * squeeze * pitch / 2


def _neighbours(points: Floats, owners: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of samples, of different sets, in the same or in adjacent cells of a grid."""
    cells = ((points - points.min(axis=0)) / reach).astype(np.int64)
    stride = cells[:, 0].max() + 3
    keys = cells[:, 1] * stride + cells[:, 0]
    by_key = np.argsort(keys, kind="stable")
    keys = keys[by_key]
    rows = np.concatenate([keys - stride, keys, keys + stride])
    first = np.searchsorted(keys, rows - 1)
    row, offset = counted(np.searchsorted(keys, rows + 2) - first)
    own, other = by_key[row % len(points)], by_key[first[row] + offset]
    apart = owners[own] != owners[other]
    return own[apart], other[apart]


def _shifted(samples: _Samples, shift: Floats, pitch: float) -> Contour:
    """It has no rings if the shift would not show."""
    if (box := _shifted_box(samples, shift, pitch)) is not None:
        return box
    half = len(_SMOOTHING) // 2
    shift = np.convolve(np.concatenate([shift[-half:], shift, shift[:half]]), _SMOOTHING, "valid")
    if np.abs(shift).max() < _VISIBLE * pitch:
        return Contour()
    places = np.union1d(samples.along[:-1], samples.places[shift != 0])
    closed = np.append(samples.places, samples.along[-1])
    moves = points_along(samples.inward * shift[:, None], closed, places)
    return Contour([points_along(samples.ring, samples.along, places) + moves])


def _shifted_box(samples: _Samples, shift: Floats, pitch: float) -> Contour | None:
    """Each side of a box moves as a whole, so that it stays straight."""
    if not samples.boxes:
        return None
    corners, radius = samples.boxes.corners, samples.boxes.radius
    ways = np.roll(corners, -1, axis=0) - corners
    inward = np.sign(ways.round(6))[:, ::-1] * (-1, 1)
    # Samples in and beside the corners are left out, as their normals lean.
    sides = (np.searchsorted(samples.along, samples.places, "right") - 1) // ARC_POINTS
    facing = (samples.inward * inward[sides]).sum(axis=1)
    weights = abs(shift) * (abs(facing) > _SQUARE)
    totals = np.bincount(sides, weights, len(corners))
    moves = np.bincount(sides, weights * shift * facing, len(corners)) / np.maximum(totals, 1e-12)
    if abs(moves).max() < _VISIBLE * pitch:
        return Contour()
    offsets = moves[:, None] * inward
    moved = corners + offsets + np.roll(offsets, 1, axis=0)
    if ((np.roll(moved, -1, axis=0) - moved) * ways).sum(axis=1).min() <= 0:
        return None  # a short side would turn round
    turns = (np.roll(inward, 1, axis=0) * inward[:, ::-1]) @ (1, -1)
    return Contour.of_boxes(moved, np.maximum(radius - turns[:, None] * moves.mean(), radius / 2))

"""The kernels of the layout metrics, split so that a climber need redo only what a move changes."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.grid import near
from eulermotion.smoothing.climbing.polygons import Polygons
from eulermotion.smoothing.mesh.nodes import away_from
from eulermotion.support.kernels import allocating_kernel, inner

# What `totals` gives, in order.
SCORED = (
    "ContourRoundnessAngles",
    "ContourRoundnessEdgeLength",
    "ContourArea",
    "ZoneArea",
    "ContourClosenessPts",
    "ContourClosenessEdgePt",
    "DiagramArea",
    "DiagramAspectRatio",
    "ContourPositionComparison",
    "ContourPointsDifferenceComparison",
    "IsoperimetricQuotient",
)

# The columns of a ring's figures.
_ANGLES, _EDGES, _AREA, _LENGTH, _LEFT, _TOP, _RIGHT, _BOTTOM, _SHIFT, _RESHAPING = range(10)
_RING_FIGURES = 10
# The sums over pairs of weight / gap², weight * gap² and weight: for points, then for segments.
_CLOSENESS_SUMS = 6


@inner
def measure_ring(shape: Polygons, ring: int, figures: Floats) -> None:
    points, nodes = shape.points, shape.ring_nodes
    start, stop = shape.ring_starts[ring], shape.ring_starts[ring + 1]
    turns, turns2, length, length2, area = 0.0, 0.0, 0.0, 0.0, 0.0
    left, top, right, bottom = np.inf, np.inf, -np.inf, -np.inf
    x, y = points[nodes[stop - 1], 0], points[nodes[stop - 1], 1]
    origin, ex, ey = x, x - points[nodes[stop - 2], 0], y - points[nodes[stop - 2], 1]
    for place in range(start, stop):
        dx, dy = points[nodes[place], 0] - x, points[nodes[place], 1] - y
        turn = np.arctan2(ex * dy - ey * dx, ex * dx + ey * dy)
        turns, turns2 = turns + turn, turns2 + turn * turn
        length, length2 = length + np.sqrt(dx * dx + dy * dy), length2 + dx * dx + dy * dy
        area += (x - origin + dx / 2) * dy
        x, y, ex, ey = points[nodes[place], 0], points[nodes[place], 1], dx, dy
        left, top, right, bottom = min(left, x), min(top, y), max(right, x), max(bottom, y)
    count, row = stop - start, figures[ring]
    row[_ANGLES] = max(0.0, turns2 / count - (turns / count) ** 2)
    row[_EDGES] = max(0.0, length2 / count - (length / count) ** 2)
    row[_AREA], row[_LENGTH] = shape.ring_signs[ring] * abs(area), length
    row[_LEFT], row[_TOP], row[_RIGHT], row[_BOTTOM] = left, top, right, bottom
    row[_SHIFT], row[_RESHAPING] = 0.0, 0.0
    if not np.isnan(shape.old_centres[ring, 0]):
        for axis in range(2):
            centre = (row[_LEFT + axis] + row[_RIGHT + axis]) / 2
            row[_SHIFT] += (centre - shape.old_centres[ring, axis]) ** 2
            for place in range(start, stop):
                offset = points[nodes[place], axis] - centre
                row[_RESHAPING] += (offset - shape.old_offsets[place, axis]) ** 2


@inner
def crossing_x(points: Floats, a: int, b: int, c: int, d: int) -> float:
    """Where segments ab and cd cross, or NaN. A common end is no crossing."""
    if (a == c) | (a == d) | (b == c) | (b == d):
        return np.nan
    ex, ey = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
    fx, fy = points[d, 0] - points[c, 0], points[d, 1] - points[c, 1]
    gx, gy = points[c, 0] - points[a, 0], points[c, 1] - points[a, 1]
    area = ex * fy - ey * fx
    along, other = (gx * fy - gy * fx) / area, (gx * ey - gy * ex) / area
    return points[a, 0] + along * ex if 0 <= along <= 1 and 0 <= other <= 1 else np.nan


def exempt_nodes(shape: Polygons) -> Ints:
    """1 for the points beside a crossing or a join, which cannot help being close to a contour."""
    pairs = near(shape.points, np.zeros_like(shape.points), shape.segments, shape.segments)
    return _at_crossings(shape, pairs)


@allocating_kernel
def _at_crossings(shape: Polygons, pairs: Ints) -> Ints:
    found, segments = np.zeros(len(shape.points), np.int64), shape.segments
    for k in range(len(pairs)):
        one, other = pairs[k, 0], pairs[k, 1]
        a, b, c, d = segments[one, 0], segments[one, 1], segments[other, 0], segments[other, 1]
        joined = (a == c) | (a == d) | (b == c) | (b == d)
        if joined and shape.segment_owners[one] == shape.segment_owners[other]:
            continue
        if joined or not np.isnan(crossing_x(shape.points, a, b, c, d)):
            found[a], found[b] = 1, 1
    return found


@inner
def add_closeness(
    shape: Polygons, exempt: Ints, node: int, sign: float, alone: bool, sums: Floats
) -> None:
    """Add the pairs that a node is in: all of them if `alone`, or else its part of the whole."""
    points, segments, owners, shares = shape.points, shape.segments, shape.node_owners, shape.shares
    for other in range(len(points) if alone else node):
        if shape.disjoint[owners[node], owners[other]] and not (exempt[node] and exempt[other]):
            dx, dy = points[node, 0] - points[other, 0], points[node, 1] - points[other, 1]
            weight, squared = sign * shares[node] * shares[other], dx * dx + dy * dy
            sums[0] += weight / max(squared, shape.least_gap**2)
            sums[1] += weight * squared
            sums[2] += weight
    for segment in range(len(segments)):
        a, b, owner = segments[segment, 0], segments[segment, 1], shape.segment_owners[segment]
        own = alone and (a == node) | (b == node)
        for point in range(0 if own else node, len(points) if own else node + 1):
            dx, dy, along = away_from(points, a, b, point)
            excused = exempt[point] and (exempt[a] or exempt[b])
            if 0 < along < 1 and shape.disjoint[owners[point], owner] and not excused:
                weight = sign * shares[point] * (shares[a] + shares[b]) / 2
                sums[3] += weight / max(dx * dx + dy * dy, shape.least_gap**2)
                sums[4] += weight * (dx * dx + dy * dy)
                sums[5] += weight


@allocating_kernel
def measure_all(shape: Polygons, exempt: Ints) -> tuple[Floats, Floats]:
    """Every ring's figures, and the closeness sums."""
    figures, sums = np.empty((len(shape.ring_sets), _RING_FIGURES)), np.zeros(_CLOSENESS_SUMS)
    for ring in range(len(figures)):
        measure_ring(shape, ring, figures)
    for node in range(len(shape.points)):
        add_closeness(shape, exempt, node, 1.0, False, sums)
    return figures, sums


@allocating_kernel
def totals(shape: Polygons, figures: Floats, sums: Floats, zone_areas: Floats) -> Floats:
    """The metrics named in SCORED."""
    found, sets = np.zeros(11), shape.owner_sets.shape[1]
    areas, lengths = np.zeros(sets), np.zeros(sets)
    left, top, right, bottom = np.inf, np.inf, -np.inf, -np.inf
    for ring in range(len(figures)):
        row = figures[ring]
        found[0] += row[_ANGLES]
        found[1] += row[_EDGES]
        found[8] += row[_SHIFT] / shape.old_area
        found[9] += row[_RESHAPING] / shape.old_area
        areas[shape.ring_sets[ring]] += row[_AREA]
        lengths[shape.ring_sets[ring]] += row[_LENGTH]
        left, top = min(left, row[_LEFT]), min(top, row[_TOP])
        right, bottom = max(right, row[_RIGHT]), max(bottom, row[_BOTTOM])
    found[1] /= lengths.sum() ** 2
    whole, zoned = areas.sum(), zone_areas.sum()
    for index in range(sets):
        found[2] += ((sets * areas[index] - whole) / (sets * whole)) ** 2 / sets
        found[10] += 4 * np.pi * areas[index] / lengths[index] ** 2 / sets
    for zone in range(len(zone_areas)):
        found[3] += zoned / zone_areas[zone]
    for kind in range(2):
        if sums[3 * kind + 2] > 1e-9:
            found[4 + kind] = sums[3 * kind] * sums[3 * kind + 1] / sums[3 * kind + 2]
    ratio = (right - left) / (bottom - top)
    found[6], found[7] = (right - left) * (bottom - top), max(ratio, 1 / ratio) - 1
    return found


@allocating_kernel
def weighted(shape: Polygons, figures: Floats, sums: Floats, areas: Floats, by: Floats) -> float:
    metrics, total = totals(shape, figures, sums, areas), 0.0
    for index in range(len(metrics)):
        total += by[index] * metrics[index]
    return total

"""The hill climbers' structure check, which measures the zones as it goes.

A zone's key is the exclusive or of its sets' keys, so the key at a point is that of all the
segments above it. A move changes nothing outside the vertical slab that it takes place in.
"""

from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.gaps import segment_to_box
from eulermotion.model.regions import READABLE, Regions
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.smoothing.climbing.polygons import Polygons
from eulermotion.smoothing.climbing.scores import crossing_x
from eulermotion.support.kernels import allocating_kernel, inner, kernel

_MARGIN = 0.012  # of the diagonal: contours come no closer to an element that is clear of them
_LEAST_SIDE = 6 * READABLE  # of the diagonal: no zone may shrink below a square this wide


class Structure(NamedTuple):
    owner_keys: Ints
    zone_keys: Ints  # those that can be seen, then slivers and the outside
    visible: int  # how many can be seen
    least_area: float
    bodies: Floats  # x, y, half width and half height of each element
    body_keys: Ints


def structure_of(shape: Polygons, regions: Regions, places: Floats, sizes: Floats) -> Structure:
    set_keys = np.random.default_rng(0).integers(1, 2**62, len(regions.sets))
    by_name = dict(zip(regions.sets, set_keys.tolist(), strict=True))

    def keys(zones: list[Zone]) -> Ints:
        known = {z: np.bitwise_xor.reduce([0, *(by_name[name] for name in z)]) for z in set(zones)}
        return np.array([known[zone] for zone in zones], np.int64)

    # Each element is there twice, the second time with a margin.
    margin = _MARGIN * regions.diagonal
    bodies = [np.column_stack([places, sizes[:, :2] + extra]) for extra in (0, margin)]
    visible = regions.zones()
    slivers = regions.faces.keys() - visible - {OUTSIDE}
    return Structure(
        owner_keys=np.bitwise_xor.reduce(shape.owner_sets * set_keys, axis=1),
        zone_keys=keys([*ordered(visible), *ordered(slivers), OUTSIDE]),
        visible=len(visible),
        least_area=(_LEAST_SIDE * regions.diagonal) ** 2,
        bodies=np.concatenate(bodies),
        body_keys=keys(regions.zones_at(places) * 2),
    )


@allocating_kernel
def measure_slab(shape: Polygons, structure: Structure, left: float, right: float) -> Floats:
    """Within a slab: each zone's area, then the counts of crossings, touched boxes and faults.

    A fault is a contour that crosses itself, a zone that should not be, or a strayed element.
    """
    points, segments, zone_keys = shape.points, shape.segments, structure.zone_keys
    lines, keys = _lines(shape, structure, left, right)
    found, cuts = np.zeros(len(zone_keys) + 3), np.empty(len(lines) + 2)
    for line in range(len(lines)):
        x0, x1, y0, slope = lines[line, 0], lines[line, 1], lines[line, 2], lines[line, 3]
        own, pieces = keys[line, 1], 1
        cuts[0], cuts[1] = max(left, x0), min(right, x1)
        for crossing_line in range(len(lines)):
            if lines[crossing_line, 0] > x1 or lines[crossing_line, 1] < x0:
                continue
            other = keys[crossing_line, 1]
            a, b, c, d = segments[own, 0], segments[own, 1], segments[other, 0], segments[other, 1]
            x = crossing_x(points, a, b, c, d)
            if left <= x <= right:
                allowed = shape.disjoint[shape.segment_owners[own], shape.segment_owners[other]]
                found[-3 if allowed else -1] += 1
                place = pieces = pieces + 1
                while place > 1 and cuts[place - 1] > x:
                    cuts[place], place = cuts[place - 1], place - 1
                cuts[place] = x
        for piece in range(pieces):
            width, x = cuts[piece + 1] - cuts[piece], (cuts[piece + 1] + cuts[piece]) / 2
            if width * width > 1e-12 * structure.least_area:
                y = y0 + slope * (x - x0)
                above = _key_at(lines, keys, line, x, y)
                for side in range(2):
                    zone = _index(zone_keys, above ^ (side * keys[line, 0]))
                    found[zone] += 1 if zone < 0 else (1 - 2 * side) * y * width
    _check_bodies(shape, structure, lines, keys, left, right, found)
    return found


@kernel
def intact(structure: Structure, before: Floats, after: Floats, areas: Floats) -> bool:
    """Whether a slab measures as well after a move as before. `areas` are whole zones, before."""
    for zone in range(len(structure.zone_keys) - 1):
        growth = after[zone] - before[zone]
        if zone >= structure.visible:
            if growth > 1e-6 * structure.least_area:
                return False
        elif growth < -1e-6 * areas[zone] and areas[zone] + growth < structure.least_area:
            return False
    return after[-3] <= before[-3] and after[-2] <= before[-2] and after[-1] <= before[-1]


@allocating_kernel
def _lines(shape: Polygons, structure: Structure, left: float, right: float) -> tuple[Floats, Ints]:
    """The segments in a slab: their left, right, height at the left and slope; key and index."""
    points, segments = shape.points, shape.segments
    lines, keys = np.empty((len(segments), 4)), np.empty((len(segments), 2), np.int64)
    count = 0
    for segment in range(len(segments)):
        a, b = segments[segment, 0], segments[segment, 1]
        if points[a, 0] > points[b, 0]:
            a, b = b, a
        if points[a, 0] <= right and points[b, 0] >= left:
            lines[count, 0], lines[count, 1] = points[a, 0], points[b, 0]
            lines[count, 2] = points[a, 1]
            lines[count, 3] = (points[b, 1] - points[a, 1]) / (points[b, 0] - points[a, 0])
            keys[count, 0] = structure.owner_keys[shape.segment_owners[segment]]
            keys[count, 1], count = segment, count + 1
    return lines[:count], keys[:count]


@inner
def _index(keys: Ints, key: int) -> int:
    found = -1
    for index in range(len(keys)):
        found = index if keys[index] == key else found
    return found


@inner
def _key_at(lines: Floats, keys: Ints, skipped: int, x: float, y: float) -> int:
    key = 0
    for line in range(len(lines)):
        spans = (lines[line, 0] <= x) & (x < lines[line, 1]) & (line != skipped)
        key ^= keys[line, 0] * (
            spans & (lines[line, 2] + lines[line, 3] * (x - lines[line, 0]) < y)
        )
    return key


@inner
def _check_bodies(
    shape: Polygons,
    structure: Structure,
    lines: Floats,
    keys: Ints,
    left: float,
    right: float,
    found: Floats,
) -> None:
    points, bodies = shape.points, structure.bodies
    for body in range(len(bodies)):
        x, y, width, height = bodies[body, 0], bodies[body, 1], bodies[body, 2], bodies[body, 3]
        if x + width < left or x - width > right:
            continue
        if left <= x <= right:
            found[-1] += _key_at(lines, keys, len(lines), x, y) != structure.body_keys[body]
        for line in range(len(lines)):
            a, b = shape.segments[keys[line, 1], 0], shape.segments[keys[line, 1], 1]
            ax, ay, bx, by = points[a, 0] - x, points[a, 1] - y, points[b, 0] - x, points[b, 1] - y
            if min(ay, by) <= height and max(ay, by) >= -height:
                found[-2] += segment_to_box(ax, ay, bx, by, width, height)[0] <= 0

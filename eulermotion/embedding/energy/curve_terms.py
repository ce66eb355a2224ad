"""The parts of the energy that judge the curves: their shapes, borders and areas."""

import numpy as np

from eulermotion.embedding.curves.distances import Distances
from eulermotion.embedding.energy.areas import Pieces, cut_curves, spread_pressure
from eulermotion.embedding.energy.arrays import CurveArrays, Topology, Weights, Workspace
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner, kernel, trailing_zeros

_NARROWEST_NECK = 0.12
_COLLAPSED = 0.45  # the share of its width that a zone may lose cheaply
_FIRST_LUMP = 0.5  # more gives cleaner ellipses, and longer ones
_UNSEEN_LUMP = 0.04
_AT_FRAME = 0.1  # the mean eighth power of a drawing that just touches a picture of height 2
_SMALL_MARGIN = 0.11  # a thirtieth of the diagram; a larger one reads as a crowd that is not there
_MARGIN_FLOOR = 0.02  # an area; rounds off the cost of missing a margin's target, for the descent

_MAY_PINCH = 0.25  # a curve bent less has no neck, so the slow search for one is skipped
_NECK_WEIGHT = 0.2  # more opens narrow necks, at the cost of the zones round them


@inner
def shape_energy(
    values: Array, curve_arrays: CurveArrays, work: Workspace, gradient: Array
) -> float:
    """Each curve's distance from a circle, and any neck where it nearly meets itself."""
    terms, size = curve_arrays.cos.shape
    energy = 0.0
    for curve in range(len(curve_arrays.curve_pull)):
        at = 2 * curve * terms
        square = values[at + 2] ** 2 + values[at + 3] ** 2 + 1e-12
        stretched = lumpy = 0.0
        for index in range(4, 2 * terms):
            part = curve_arrays.stiffness[index >> 1] * values[at + index] ** 2 / square
            stretched, lumpy = stretched + part * (index < 6), lumpy + part * (index >= 6)
        # The first lump costs most, so a curve is a clean ellipse unless it has to bend.
        root = np.sqrt(lumpy + _UNSEEN_LUMP**2)
        rate = 1 + _FIRST_LUMP / (2 * root)
        for index in range(4, 2 * terms):
            push = 2 * curve_arrays.stiffness[index >> 1] * values[at + index] / square
            gradient[at + index] += push * (rate if index >= 6 else 1.0)
        for index in range(at + 2, at + 4):
            gradient[index] -= 2 * (stretched + rate * lumpy) * values[index] / square
        bent = stretched + lumpy
        energy += bent + _FIRST_LUMP * (root - _UNSEEN_LUMP)
        if terms <= 3 or bent < _MAY_PINCH:
            continue
        neck, apart = _NARROWEST_NECK, max(size // 12, 3)
        for a in range(curve * size, (curve + 1) * size):
            for b in range(a + apart, min((curve + 1) * size, a + size - apart + 1)):
                dx, dy = work.x[a] - work.x[b], work.y[a] - work.y[b]
                short = 1 - (dx * dx + dy * dy) / (neck * neck)
                if short > 0:
                    energy += _NECK_WEIGHT * short * short
                    push = 4 * _NECK_WEIGHT * short / (neck * neck)
                    work.gx[a] -= push * dx
                    work.gy[a] -= push * dy
                    work.gx[b] += push * dx
                    work.gy[b] += push * dy
    return energy


@kernel
def border_energy(size: int, topology: Topology, weights: Weights, table: Distances) -> float:
    """Every point of a curve should have a wanted zone on each side, with room to spare."""
    signed, slope, gap = table.signed, table.slope, weights.gap
    curves, energy = len(signed), 0.0
    reach = 2 * gap
    for point in range(curves * size):
        curve = point // size
        mask, near, own = table.inside[point], 0, 1 << curve
        partners = topology.partners[curve]
        for other in range(curves):
            nearness = signed[other, point] / reach
            near |= (abs(nearness) < 0.5) << other
            if abs(nearness) < 1 and not partners >> other & 1:
                energy += weights.crossing * (1 - nearness * nearness) ** 2 / size
                slope[other, point] -= (
                    4 * weights.crossing * (1 - nearness * nearness) * nearness / reach / size
                )
        first, last = topology.first_border[curve], topology.first_border[curve + 1]
        clear = False
        for border in range(first, last):
            wrong = (topology.borders[border] ^ mask) | topology.shared[border]
            clear |= wrong | topology.walls[border] & near == 0
        if clear:
            continue

        # The nearest way to be a plain border between two zones.
        alone, chosen = np.inf, -1
        for border in range(first, last):
            wrong = (topology.borders[border] ^ mask) | topology.shared[border]
            walls = topology.walls[border]
            bits = wrong | walls & near
            cost = weights.needed_run * gap**2 * (topology.shared[border] != 0)
            while bits and cost < alone:
                other = trailing_zeros(bits)
                bits &= bits - 1
                depth = abs(signed[other, point]) * (1 if wrong >> other & 1 else -1)
                cost += (depth + gap * (walls >> other & 1)) ** 2
            if cost < alone:
                alone, chosen = cost, border

        # Or to run along other curves, with the nearest wanted zone on either side.
        inner = outer = np.inf
        inner_wrong = outer_wrong = 0
        for zone in range(len(topology.zones) if alone > weights.other_run * gap**2 else 0):
            wrong, within = (topology.zones[zone] ^ mask) & ~own, topology.zones[zone] & own
            bits, cost, limit = wrong, 0.0, min(alone, inner if within else outer)
            while bits and cost < limit:
                cost += signed[trailing_zeros(bits), point] ** 2
                bits &= bits - 1
            if cost < limit and within:
                inner, inner_wrong = cost, wrong
            elif cost < limit:
                outer, outer_wrong = cost, wrong
        shared = inner + outer + weights.other_run * gap**2

        root = np.sqrt(1 + min(alone, shared) / gap**2)
        energy += 2 * weights.unwanted * (root - 1) / size
        rate = 2 * weights.unwanted / (root * gap**2 * size)
        for other in range(curves):
            distance = signed[other, point]
            if shared < alone:
                times = (inner_wrong >> other & 1) + (outer_wrong >> other & 1)
                slope[other, point] += rate * times * distance
            elif topology.shared[chosen] >> other & 1:
                slope[other, point] += rate * distance
            elif other != curve:
                side = 1 if topology.borders[chosen] >> other & 1 else -1
                depth = side * distance + gap * (topology.walls[chosen] >> other & 1)
                slope[other, point] += rate * side * max(depth, 0.0)
    return energy


@inner
def _margin_energy(zone: int, target: float, weights: Weights, pieces: Pieces) -> float:
    """A margin should be as small as it can, or keep the room that it will soon need."""
    excess = pieces.area[zone] - target
    root = np.sqrt(excess * excess + _MARGIN_FLOOR**2) if target else 0.0
    glaring = max(excess - _SMALL_MARGIN, 0.0)
    slope = weights.margin * (excess / root if target else 1.0)
    pieces.pressure[zone] = slope + 2 * weights.large_margin * glaring
    energy = weights.margin * (root - _MARGIN_FLOOR if target else excess)
    return energy + weights.large_margin * glaring * glaring


@kernel
def area_energy(size: int, topology: Topology, weights: Weights, work: Workspace) -> float:
    """Zones should have their areas."""
    pieces, energy, total = work.pieces, 0.0, 0.0
    count = cut_curves(work.x, work.y, size, work.table, topology.zones, pieces)
    in_margins = 0.0
    for zone in range(1, len(topology.zones)):
        if not topology.wanted[zone]:
            in_margins += pieces.area[zone]
            energy += _margin_energy(zone, topology.targets[zone], weights, pieces)
            continue
        # The ratio counts, so that no small zone is given up for the sake of a large one.
        area, target = max(pieces.area[zone], 0.0), topology.targets[zone]
        floor = weights.area_floor * target
        excess = np.sqrt(area + floor) - np.sqrt(target + floor)
        weight = (weights.too_large if excess > 0 else weights.too_small) * 4 / np.pi
        energy += weight * excess * excess
        pieces.pressure[zone] = (area > 0) * weight * excess / np.sqrt(area + floor)
        collapsed = min(excess + _COLLAPSED * np.sqrt(target + floor), 0.0)
        energy += weights.collapsed * collapsed * collapsed
        pieces.pressure[zone] += (area > 0) * weights.collapsed * collapsed / np.sqrt(area + floor)
        total += topology.targets[zone]
    # The outside's signed area is minus that of the whole diagram.
    growth = (-pieces.area[0] - in_margins) / total - 1
    energy += weights.total_area * growth * growth
    pieces.pressure[0] = -2 * weights.total_area * growth / total
    for zone in range(1, len(topology.zones)):
        if not topology.wanted[zone]:
            pieces.pressure[zone] += pieces.pressure[0]
    spread_pressure(work.x, work.y, count, pieces, work.gx, work.gy)
    return energy


@inner
def frame_energy(weights: Weights, work: Workspace) -> float:
    """The whole should sit compactly round the origin, and not call for a larger picture."""
    points, energy = len(work.x), 0.0
    eighths = free = points * _AT_FRAME * weights.frame_height**8
    for point in range(points):
        x, y = work.x[point], work.y[point]
        energy += (weights.gravity_x * x * x + weights.gravity_y * y * y) / points
        work.gx[point] += 2 * weights.gravity_x * x / points
        work.gy[point] += 2 * weights.gravity_y * y / points
        eighths += (x / weights.aspect) ** 8 + y**8
    # The eighth root is nearly the height of the smallest picture that shows every point.
    for point in range(points if weights.frame else 0):
        rate = weights.frame / eighths
        work.gx[point] += rate * (work.x[point] / weights.aspect) ** 7 / weights.aspect
        work.gy[point] += rate * work.y[point] ** 7
    return energy + weights.frame * np.log(eighths / free) / 8

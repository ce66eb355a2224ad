"""How far smooth curves, and the things in their zones, are from a good drawing.

Lengths are in units that give the whole diagram a radius near 1. The variables are each
curve's Fourier coefficients, as (real, imaginary) pairs, and then each item's centre.
"""

from typing import NamedTuple

import numpy as np

from eulermotion.embedding.areas import Pieces, cut_curves, spread_pressure
from eulermotion.embedding.distances import Array, Distances, measure, spread_slopes
from eulermotion.model.kernels import inner, kernel, trailing_zeros

_NARROWEST_NECK = 0.12
_CRUSHED = 0.45  # the share of its width that a zone may lose cheaply
_FIRST_LUMP, _UNSEEN_LUMP = 0.5, 0.04
# How much a curve's old size and shape count beside its old place. So it slides before it
# shrinks, and a bend relaxes once its cause has gone.
_SIZE_MEMORY, _SHAPE_MEMORY = 2.2, 0.15
_FORGOTTEN = 0.8  # the distance over which the pull of an old place fades


class Weights(NamedTuple):
    margin: float  # the gap between curves that need not touch
    unwanted: float  # a curve borders a zone that does not exist
    needed_run: float  # a curve runs along another because it must, as a share of that
    other_run: float  # the same where the zones alone do not call for it
    crossing: float  # a curve is near any other, which favours few, square crossings
    fit: float  # an item lacks its least clearance
    comfort: float  # an item lacks the clearance that looks best
    too_small: float  # a zone's area
    too_large: float
    crushed: float  # on top of `too_small`, once little of a zone is left
    forgiven: float  # of its target: a zone much smaller is pushed on no harder
    total_area: float
    gravity_x: float
    gravity_y: float
    frame: float  # the same on the fourth powers, which presses on what sticks out furthest
    link: float
    slack: float  # how far a thing strays before the mental map pulls with its full force


class Rules(NamedTuple):
    """Which zones exist, as bit masks of curves."""

    zones: Array  # sorted, the outside first
    targets: Array  # their areas
    meeting: Array  # for each curve, those that it may overlap or run along
    partners: Array  # for each curve, itself and those that it may have to run along
    first_border: Array  # for each curve, where its borders begin
    borders: Array  # the curves that each border lies inside
    shared: Array  # those that it runs along
    walls: Array  # for each border, the curves that it must not cross


class Items(NamedTuple):
    """What the zones must hold, sorted by zone. Each is a row of discs, its probes."""

    zone: Array
    box: Array  # half the width and height that no other item may enter
    least: Array  # the radius of its probes
    best: Array
    probe_item: Array
    probe_x: Array
    links: Array  # pairs of items


class Shapes(NamedTuple):
    cos: Array  # by term and vertex
    sin: Array
    stiffness: Array  # by term
    home: Array  # where the mental map wants each variable
    curve_pull: Array
    item_pull: Array


class Work(NamedTuple):
    x: Array
    y: Array
    gx: Array
    gy: Array
    table: Distances
    pieces: Pieces
    totals: Array  # the last energy, and the mental map's part of it


@inner
def _place(values: Array, shapes: Shapes, items: Items, work: Work) -> None:
    terms, size = shapes.cos.shape
    curves, x, y = len(shapes.curve_pull), work.x, work.y
    for point in range(len(x)):
        x[point] = y[point] = work.gx[point] = work.gy[point] = 0.0
    for curve in range(curves):
        first = np.uint64(curve * size)
        for term in range(terms):
            re, im = values[2 * (curve * terms + term)], values[2 * (curve * terms + term) + 1]
            for vertex in range(size):
                cos, sin = shapes.cos[term, vertex], shapes.sin[term, vertex]
                x[first + np.uint64(vertex)] += re * cos - im * sin
                y[first + np.uint64(vertex)] += re * sin + im * cos
    for probe in range(len(items.probe_x)):
        at = 2 * (curves * terms + items.probe_item[probe])
        x[curves * size + probe] = values[at] + items.probe_x[probe]
        y[curves * size + probe] = values[at + 1]


@inner
def _gather(shapes: Shapes, items: Items, work: Work, gradient: Array) -> None:
    terms, size = shapes.cos.shape
    curves = len(shapes.curve_pull)
    for curve in range(curves):
        first = np.uint64(curve * size)
        for term in range(terms):
            re = im = 0.0
            for vertex in range(size):
                cos, sin = shapes.cos[term, vertex], shapes.sin[term, vertex]
                gx, gy = work.gx[first + np.uint64(vertex)], work.gy[first + np.uint64(vertex)]
                re += gx * cos + gy * sin
                im += gy * cos - gx * sin
            gradient[2 * (curve * terms + term)] += re
            gradient[2 * (curve * terms + term) + 1] += im
    for probe in range(len(items.probe_x)):
        at = 2 * (curves * terms + items.probe_item[probe])
        gradient[at] += work.gx[curves * size + probe]
        gradient[at + 1] += work.gy[curves * size + probe]


@inner
def _shape(values: Array, shapes: Shapes, work: Work, gradient: Array) -> float:
    """Each curve's distance from a circle, and any neck where it nearly meets itself."""
    terms, size = shapes.cos.shape
    energy = 0.0
    for curve in range(len(shapes.curve_pull)):
        at = 2 * curve * terms
        square = values[at + 2] ** 2 + values[at + 3] ** 2 + 1e-12
        stretched = lumpy = 0.0
        for index in range(4, 2 * terms):
            part = shapes.stiffness[index >> 1] * values[at + index] ** 2 / square
            stretched, lumpy = stretched + part * (index < 6), lumpy + part * (index >= 6)
        # The first lump costs most, so a curve is a clean ellipse unless it has to bend.
        root = np.sqrt(lumpy + _UNSEEN_LUMP**2)
        rate = 1 + _FIRST_LUMP / (2 * root)
        for index in range(4, 2 * terms):
            push = 2 * shapes.stiffness[index >> 1] * values[at + index] / square
            gradient[at + index] += push * (rate if index >= 6 else 1.0)
        for index in range(at + 2, at + 4):
            gradient[index] -= 2 * (stretched + rate * lumpy) * values[index] / square
        bent = stretched + lumpy
        energy += bent + _FIRST_LUMP * (root - _UNSEEN_LUMP)
        if terms <= 3 or bent < 0.25:
            continue
        neck, apart = _NARROWEST_NECK, max(size // 12, 3)
        for a in range(curve * size, (curve + 1) * size):
            for b in range(a + apart, min((curve + 1) * size, a + size - apart + 1)):
                dx, dy = work.x[a] - work.x[b], work.y[a] - work.y[b]
                short = 1 - (dx * dx + dy * dy) / (neck * neck)
                if short > 0:
                    energy += 0.2 * short * short
                    push = 0.8 * short / (neck * neck)
                    work.gx[a] -= push * dx
                    work.gy[a] -= push * dy
                    work.gx[b] += push * dx
                    work.gy[b] += push * dy
    return energy


@inner
def _borders(size: int, rules: Rules, weights: Weights, table: Distances) -> float:
    """Every point of a curve should have a wanted zone on each side, with room to spare."""
    signed, slope, margin = table.signed, table.slope, weights.margin
    curves, energy = len(signed), 0.0
    reach = 2 * margin
    for point in range(curves * size):
        curve = point // size
        mask, near, own = table.inside[point], 0, 1 << curve
        partners = rules.partners[curve]
        for other in range(curves):
            gap = signed[other, point] / reach
            near |= (abs(gap) < 0.5) << other
            if abs(gap) < 1 and not partners >> other & 1:
                energy += weights.crossing * (1 - gap * gap) ** 2 / size
                slope[other, point] -= 4 * weights.crossing * (1 - gap * gap) * gap / reach / size
        first, last = rules.first_border[curve], rules.first_border[curve + 1]
        clear = False
        for border in range(first, last):
            clear |= (rules.borders[border] ^ mask) | rules.shared[border] | rules.walls[
                border
            ] & near == 0
        if clear:
            continue

        # The nearest way to be a plain border between two zones.
        alone, chosen = np.inf, -1
        for border in range(first, last):
            wrong, walls = (
                (rules.borders[border] ^ mask) | rules.shared[border],
                rules.walls[border],
            )
            bits, cost = (
                wrong | walls & near,
                weights.needed_run * margin**2 * (rules.shared[border] != 0),
            )
            while bits and cost < alone:
                other = trailing_zeros(bits)
                bits &= bits - 1
                depth = abs(signed[other, point]) * (1 if wrong >> other & 1 else -1)
                cost += (depth + margin * (walls >> other & 1)) ** 2
            if cost < alone:
                alone, chosen = cost, border

        # Or to run along other curves, with the nearest wanted zone on either side.
        inner = outer = np.inf
        inner_wrong = outer_wrong = 0
        for zone in range(len(rules.zones) if alone > weights.other_run * margin**2 else 0):
            wrong, within = (rules.zones[zone] ^ mask) & ~own, rules.zones[zone] & own
            bits, cost, limit = wrong, 0.0, min(alone, inner if within else outer)
            while bits and cost < limit:
                cost += signed[trailing_zeros(bits), point] ** 2
                bits &= bits - 1
            if cost < limit and within:
                inner, inner_wrong = cost, wrong
            elif cost < limit:
                outer, outer_wrong = cost, wrong
        shared = inner + outer + weights.other_run * margin**2

        root = np.sqrt(1 + min(alone, shared) / margin**2)
        energy += 2 * weights.unwanted * (root - 1) / size
        rate = 2 * weights.unwanted / (root * margin**2 * size)
        for other in range(curves):
            distance = signed[other, point]
            if shared < alone:
                times = (inner_wrong >> other & 1) + (outer_wrong >> other & 1)
                slope[other, point] += rate * times * distance
            elif rules.shared[chosen] >> other & 1:
                slope[other, point] += rate * distance
            elif other != curve:
                side = 1 if rules.borders[chosen] >> other & 1 else -1
                depth = side * distance + margin * (rules.walls[chosen] >> other & 1)
                slope[other, point] += rate * side * max(depth, 0.0)
    return energy


@inner
def _clearance(size: int, items: Items, weights: Weights, table: Distances) -> float:
    """Every item should be well inside its own sets and well outside the rest."""
    curves, energy = len(table.signed), 0.0
    for probe in range(len(items.probe_x)):
        item, point = items.probe_item[probe], curves * size + probe
        least, best = items.least[item], items.best[item]
        for curve in range(curves):
            side = -1 if items.zone[item] >> curve & 1 else 1
            room = side * table.signed[curve, point]
            if room < best:
                short = (best - room) / best
                root = np.sqrt(1 + short * short)
                energy += 2 * weights.comfort * (root - 1)
                table.slope[curve, point] -= side * 2 * weights.comfort * short / (root * best)
            if room < least:
                short = (least - room) / weights.margin
                root = np.sqrt(1 + short * short)
                energy += 2 * weights.fit * (root - 1)
                table.slope[curve, point] -= (
                    side * 2 * weights.fit * short / (root * weights.margin)
                )
    return energy


@inner
def _overlap(values: Array, first: int, items: Items, weights: Weights, gradient: Array) -> float:
    """Items of one zone should not cover each other."""
    energy, weight = 0.0, weights.fit / weights.margin**2
    for one in range(len(items.zone)):
        for other in range(one + 1, len(items.zone)):
            if items.zone[other] != items.zone[one]:
                break
            a, b = first + 2 * one, first + 2 * other
            dx, dy = values[a] - values[b], values[a + 1] - values[b + 1]
            across = items.box[one, 0] + items.box[other, 0] - abs(dx)
            down = items.box[one, 1] + items.box[other, 1] - abs(dy)
            if across > 0 and down > 0:
                # A smooth minimum, so that boxes slide round each other's corners.
                both = across * across + down * down
                energy += weight * (across * down) ** 2 / both
                fx = 2 * weight * across * down**4 / both**2 * (1 if dx > 0 else -1)
                fy = 2 * weight * down * across**4 / both**2 * (1 if dy > 0 else -1)
                gradient[a] -= fx
                gradient[a + 1] -= fy
                gradient[b] += fx
                gradient[b + 1] += fy
    return energy


@inner
def _links(values: Array, first: int, links: Array, weight: float, gradient: Array) -> float:
    energy = 0.0
    for link in range(len(links)):
        a, b = first + 2 * links[link, 0], first + 2 * links[link, 1]
        for axis in range(2):
            apart = values[a + axis] - values[b + axis]
            energy += weight * apart * apart
            gradient[a + axis] += 2 * weight * apart
            gradient[b + axis] -= 2 * weight * apart
    return energy


@inner
def _room(size: int, rules: Rules, weights: Weights, work: Work) -> float:
    """Zones should have their areas, and the whole should sit compactly round the origin."""
    pieces, energy, total = work.pieces, 0.0, 0.0
    count = cut_curves(work.x, work.y, size, work.table, rules.zones, pieces)
    for zone in range(1, len(rules.zones)):
        # The ratio counts, so that no small zone is given up for the sake of a large one.
        area, target = max(pieces.area[zone], 0.0), rules.targets[zone]
        floor = weights.forgiven * target
        excess = np.sqrt(area + floor) - np.sqrt(target + floor)
        weight = (weights.too_large if excess > 0 else weights.too_small) * 4 / np.pi
        energy += weight * excess * excess
        pieces.pressure[zone] = (area > 0) * weight * excess / np.sqrt(area + floor)
        crushed = min(excess + _CRUSHED * np.sqrt(target + floor), 0.0)
        energy += weights.crushed * crushed * crushed
        pieces.pressure[zone] += (area > 0) * weights.crushed * crushed / np.sqrt(area + floor)
        total += rules.targets[zone]
    # The outside's signed area is minus that of the whole diagram.
    growth = -pieces.area[0] / total - 1
    energy += weights.total_area * growth * growth
    pieces.pressure[0] = -2 * weights.total_area * growth / total
    spread_pressure(work.x, work.y, count, pieces, work.gx, work.gy)
    points = len(work.x)
    for point in range(points):
        x, y = work.x[point], work.y[point]
        across, down = weights.gravity_x * x * x, weights.gravity_y * y * y
        energy += (across + down + weights.frame * (across * across + down * down)) / points
        work.gx[point] += 2 * weights.gravity_x * x * (1 + 2 * weights.frame * across) / points
        work.gy[point] += 2 * weights.gravity_y * y * (1 + 2 * weights.frame * down) / points
    return energy


@inner
def _memory_of(variable: int) -> float:
    return 1.0 if variable < 2 else _SIZE_MEMORY if variable < 4 else _SHAPE_MEMORY


@inner
def _mental_map(values: Array, shapes: Shapes, slack: float, gradient: Array) -> float:
    """The pull is strongest near home, so what need not move stays, and the rest goes freely."""
    curves, width, energy = len(shapes.curve_pull), 2 * len(shapes.cos), 0.0
    for thing in range(curves + len(shapes.item_pull)):
        if thing < curves:
            first, count, pull = thing * width, width, shapes.curve_pull[thing]
        else:
            first, count = curves * width + 2 * (thing - curves), 2
            pull = shapes.item_pull[thing - curves]
        square = slack * slack
        for index in range(first, first + count):
            square += _memory_of(index - first) * (values[index] - shapes.home[index]) ** 2
        away = np.sqrt(square)
        fading = np.exp((slack - away) / _FORGOTTEN)
        energy += pull * _FORGOTTEN * (1 - fading)
        pull *= fading
        for index in range(first, first + count):
            offset = values[index] - shapes.home[index]
            gradient[index] += _memory_of(index - first) * pull * offset / away
    return energy


@kernel
def evaluate(
    values: Array,
    shapes: Shapes,
    rules: Rules,
    items: Items,
    weights: Weights,
    work: Work,
    gradient: Array,
) -> float:
    """The energy; its gradient is written to `gradient`."""
    terms, size = shapes.cos.shape
    for index in range(len(gradient)):
        gradient[index] = 0.0
    _place(values, shapes, items, work)
    measure(work.x, work.y, size, rules.meeting, 2.5 * weights.margin, work.table)
    first_item = 2 * terms * len(shapes.curve_pull)
    energy = work.totals[1] = _mental_map(values, shapes, weights.slack, gradient)
    energy += _shape(values, shapes, work, gradient)
    energy += _borders(size, rules, weights, work.table)
    energy += _clearance(size, items, weights, work.table)
    energy += _overlap(values, first_item, items, weights, gradient)
    energy += _links(values, first_item, items.links, weights.link, gradient)
    energy += _room(size, rules, weights, work)
    spread_slopes(size, work.table, work.gx, work.gy)
    _gather(shapes, items, work, gradient)
    work.totals[0] = energy
    return energy

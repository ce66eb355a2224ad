"""Labels keep off each other and off the lines while the contours move.

Annealing bends and retimes the path of each subgroup that is in trouble. One that no path saves is
written smaller for a moment. Lengths are in ems.
"""

import math
from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Flags, Floats, Ints, Singles
from eulermotion.support.kernels import inner, kernel, small_inner

LEGS = 24  # of a path; with fewer, a quick name could jump through another unseen
SMALLEST = 0.6  # of its size, that a name is written
_ROUNDS, _CALM_ROUNDS = 60, 8  # over those in trouble; and then over all that were changed
_TRIES = 14  # for one subgroup in a round
_WORK = 2_500_000  # names measured at one moment, which bounds the time in a crowd
_HEAT = 0.25  # a change for the worse by so much is often taken, at first
_PUSHES = 0.1, 7.0  # the least and the most by which a path is bent in one try
_QUICKEST = 8  # legs, in which a retimed name goes its whole way
# The kinds of change, each up to this share of the tries. The rest make the names smaller.
_CALMER, _SMOOTHER, _RETIMED, _BENT = 0.12, 0.24, 0.42, 0.9
_LAST_RESORT = 0.6  # of the heat, below which names may shrink
_PROBES = 1.0  # the most between the points of a name that are measured against the lines
_CORE = 0.2  # how far inside its zone a middle must stay
_HARMLESS = 0.02  # a smaller cost is no trouble

# Costs at one moment, against 1 for a name that lies wholly on another.
_STRUCK, _OUTSIDE = 1.5, 12.0  # of a name that is an em over a line; and of its middle
_CARD_ON_LINE = 0.1  # times the usual cost
_BY_CARDS = 1.0, 0.1, 2.5  # of two names that overlap, by how many of them are on cards
_SMALLER, _PULSING = 0.45, 12.0  # of being written smaller, and of changing size abruptly
_LONGER, _ABRUPT = 0.12, 0.3  # of each em of a detour, and of the square of a change of speed


class Crowd(NamedTuple):
    """By subgroup, but for `boxes` and `needs`, which are by name."""

    first: Ints  # of its names; there is one more, for the end
    boxes: Floats  # from the subgroup's middle: the offset, and half the size
    needs: Floats  # the depths in its zone that the name's edge and its middle have at both ends
    reach: Floats  # half the size of the subgroup
    sides: Singles  # by contour: -1 to stay inside, 1 to stay outside, or 0
    text: Flags
    lifted: Flags
    shrinks: Flags
    seen: Floats  # by moment
    direct: Floats  # by moment: x, y and scale
    paths: Floats  # the same
    distances: Singles  # to each contour, in cells, by moment, row, column and contour
    cell: float
    bounds: Floats  # left, top, right and bottom


def depths_of(crowd: Crowd, count: int) -> Floats:
    """In its zone, of the edge and the middle of each name of the first subgroups, by moment."""
    found = np.empty((crowd.first[count], LEGS + 1, 2))
    _measure(crowd, count, found)
    return found


def pass_each_other(crowd: Crowd, free: Ints) -> None:
    """Improve the paths of the `free` subgroups."""
    chances = np.random.default_rng(0).random((4099, 6))
    _anneal(crowd, free, chances, np.empty((LEGS + 1, 3)), np.empty((2, LEGS + 1)))


@small_inner
def _depth(crowd: Crowd, own: int, moment: int, x: float, y: float) -> float:
    # Contours that stand still have one moment.
    distances = crowd.distances[min(moment, len(crowd.distances) - 1)]
    across = min(max(x / crowd.cell, 0.0), distances.shape[1] - 1.001)
    down = min(max(y / crowd.cell, 0.0), distances.shape[0] - 1.001)
    row, column, least = int(down), int(across), 1e3
    u, v = across - column, down - row
    for c in range(distances.shape[2]):
        if crowd.sides[own, c]:
            top = distances[row, column, c] * (1 - u) + distances[row, column + 1, c] * u
            bottom = distances[row + 1, column, c] * (1 - u) + distances[row + 1, column + 1, c] * u
            least = min(least, crowd.sides[own, c] * (top * (1 - v) + bottom * v))
    return least * crowd.cell


@inner
def _clearance(crowd: Crowd, own: int, name: int, moment: int, path: Floats) -> tuple[float, float]:
    """How far inside its zone the name's edge is, and its middle."""
    scale, boxes = path[moment, 2], crowd.boxes
    x, y = path[moment, 0] + scale * boxes[name, 0], path[moment, 1] + scale * boxes[name, 1]
    across, down = scale * boxes[name, 2], scale * boxes[name, 3]
    edge = middle = _depth(crowd, own, moment, x, y)
    reach = max(across - 0.6 * down, 0.0)
    steps = math.ceil(reach / _PROBES)
    for step in range(1, steps + 1):
        for way in (-1, 1):
            edge = min(edge, _depth(crowd, own, moment, x + way * reach * step / steps, y))
    return edge - down, middle


@kernel
def _measure(crowd: Crowd, count: int, found: Floats) -> None:
    for own in range(count):
        for name in range(crowd.first[own], crowd.first[own + 1]):
            for moment in range(LEGS + 1):
                edge, middle = _clearance(crowd, own, name, moment, crowd.paths[own])
                found[name, moment, 0], found[name, moment, 1] = edge, middle


@small_inner
def _overlap(boxes: Floats, name: int, path: Floats, other: int, way: Floats, moment: int) -> float:
    """The share of the smaller of two names that is in both."""
    share, scale, its = 1.0, path[moment, 2], way[moment, 2]
    for axis in range(2):
        gap = path[moment, axis] + scale * boxes[name, axis] - way[moment, axis]
        gap = abs(gap - its * boxes[other, axis])
        own, others = scale * boxes[name, 2 + axis], its * boxes[other, 2 + axis]
        share *= min(max(own + others - gap, 0.0) / (2 * min(own, others)), 1.0)
    return share


@inner
def _trouble(crowd: Crowd, own: int, moment: int, path: Floats) -> float:
    x, y, scale = path[moment, 0], path[moment, 1], path[moment, 2]
    across, down, bounds = scale * crowd.reach[own, 0], scale * crowd.reach[own, 1], crowd.bounds
    total = max(bounds[0] - x + across, x + across - bounds[2], 0.0)
    total += max(bounds[1] - y + down, y + down - bounds[3], 0.0)
    total *= _OUTSIDE
    struck = _STRUCK * (_CARD_ON_LINE if crowd.lifted[own] else 1.0)
    for name in range(crowd.first[own], crowd.first[own + 1]):
        edge, middle = _clearance(crowd, own, name, moment, path)
        total += struck * math.sqrt(max(min(crowd.needs[name, 0], 0.0) - edge - 0.01, 0.0))
        total += _OUTSIDE * max(min(crowd.needs[name, 1], _CORE) - middle - 0.01, 0.0)
    for other in range(len(crowd.paths) if crowd.text[own] else 0):
        way = crowd.paths[other]
        if (
            abs(way[moment, 1] - y) >= down + crowd.reach[other, 1]
            or abs(way[moment, 0] - x) >= across + crowd.reach[other, 0]
            or other == own
            or not crowd.text[other]
        ):
            continue
        weight = _BY_CARDS[int(crowd.lifted[own]) + int(crowd.lifted[other])]
        for name in range(crowd.first[own], crowd.first[own + 1]):
            for its in range(crowd.first[other], crowd.first[other + 1]):
                share = _overlap(crowd.boxes, name, path, its, way, moment)
                if share:
                    for end in (0, LEGS):
                        share -= _overlap(crowd.boxes, name, path, its, way, end)
                    total += weight * crowd.seen[other, moment] * math.sqrt(max(share, 0.0))
    return total * crowd.seen[own, moment]


@inner
def _effort(path: Floats, direct: Floats) -> float:
    total = 0.0
    for k in range(1, LEGS + 1):
        total += _LONGER * math.hypot(path[k, 0] - path[k - 1, 0], path[k, 1] - path[k - 1, 1])
        total += _SMALLER * (1 - path[k, 2])
        for axis in range(3 if k < LEGS else 0):
            bend = path[k - 1, axis] - 2 * path[k, axis] + path[k + 1, axis]
            bend -= direct[k - 1, axis] - 2 * direct[k, axis] + direct[k + 1, axis]
            total += (_PULSING if axis == 2 else _ABRUPT) * bend * bend
    return total


@small_inner
def _smooth(share: float) -> float:
    share = min(max(share, 0.0), 1.0)
    return share * share * (3 - 2 * share)


@inner
def _vary(tried: Floats, path: Floats, direct: Floats, chance: Floats, kind: float) -> None:
    """One random change, round a random moment or all the way. `chance` has five numbers."""
    middle, width, amount = LEGS * chance[0], 3 + 11 * chance[1], chance[2]
    push, whole = _PUSHES[0] * (_PUSHES[1] / _PUSHES[0]) ** amount, chance[4] < 0.45
    angle = 2 * math.pi * (chance[3] if whole else int(4 * chance[3]) / 4)
    spared = int(4 * chance[3])  # an axis that stays as it is, if there is such an axis
    start = (LEGS - _QUICKEST) * chance[0] * (chance[0] if amount < 0.6 else 1.0)
    length = _QUICKEST + (LEGS - _QUICKEST - start) * chance[1]
    for k in range(LEGS + 1):
        near = _smooth((1 - abs(k - middle) / width) * max(width / 6, 1.0))
        swell, span = near * _smooth(min(k, LEGS - k) / 4), min(1 + int(3 * amount), k, LEGS - k)
        for axis in range(3):
            value, share = path[k, axis], (1.0 if whole else near) * (axis != spared)
            if kind < _CALMER:
                value += (direct[k, axis] - value) * min(1.4 * amount, 1.0) * share
            elif kind < _SMOOTHER:
                for other in range(k - span, k + span + 1):
                    value += (path[other, axis] - path[k, axis]) * share / (2 * span + 2)
            elif kind < _RETIMED:
                if axis < 2 and axis != spared:
                    way = direct[LEGS, axis] - direct[0, axis]
                    value = direct[0, axis] + way * _smooth((k - start) / length)
            elif kind < _BENT:
                if axis < 2:
                    value += swell * push * (math.sin(angle) if axis else math.cos(angle))
            elif axis == 2:
                value -= swell * (value - SMALLEST) * amount
            tried[k, axis] = value


@kernel
def _anneal(crowd: Crowd, free: Ints, chances: Floats, tried: Floats, troubles: Floats) -> None:
    drawn = work = number = 0
    while number < _ROUNDS + _CALM_ROUNDS:
        calm, untroubled = number >= _ROUNDS, True
        heat = _HEAT * max(1 - max(number / _ROUNDS, work / _WORK) / 0.8, 0.0)
        for own in free:
            path, direct = crowd.paths[own], crowd.direct[own]
            names, trouble, changed = crowd.first[own + 1] - crowd.first[own], 0.0, False
            for k in range(1, LEGS):
                for axis in range(3):
                    changed |= abs(path[k, axis] - direct[k, axis]) > 1e-3
            for k in range(1, LEGS if changed or not calm else 0):
                troubles[0, k] = _trouble(crowd, own, k, path)
                trouble, work = trouble + troubles[0, k], work + names + len(crowd.paths) // 64
            if not (changed if calm else trouble > _HARMLESS) or work > 1.3 * _WORK:
                continue
            untroubled, effort = False, math.sqrt(names) * _effort(path, direct)
            shrinks = crowd.shrinks[own] and heat < _HEAT * _LAST_RESORT
            for _ in range(_TRIES):
                chance, drawn = chances[drawn % len(chances)], drawn + 1
                kinds = _SMOOTHER if calm else 1.0 if shrinks else _BENT
                _vary(tried, path, direct, chance, kinds * chance[5])
                new = math.sqrt(names) * _effort(tried, direct)
                spare = effort - new - heat * math.log(chances[7 * drawn % len(chances), 0])
                spare += trouble
                for k in range(1, LEGS):
                    troubles[1, k] = troubles[0, k]
                    moved = abs(tried[k, 0] - path[k, 0]) + abs(tried[k, 1] - path[k, 1])
                    if spare > 0 and (moved or tried[k, 2] != path[k, 2]):
                        troubles[1, k] = _trouble(crowd, own, k, tried)
                        work += names + len(crowd.paths) // 64
                    spare -= troubles[1, k]
                if spare > 0:
                    effort, trouble = new, 0.0
                    for k in range(1, LEGS):
                        troubles[0, k] = troubles[1, k]
                        trouble += troubles[1, k]
                        for axis in range(3):
                            path[k, axis] = tried[k, axis]
        number = max(number + 1, _ROUNDS if untroubled or work > _WORK else 0)

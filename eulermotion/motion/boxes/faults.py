"""What is wrong with some moving rectangles, moment by moment."""

import math

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.support.kernels import inner, kernel

# The columns of the result:
FALSE = 0  # the area of zones that are not allowed
SHUT = 1  # how nearly shut the lasting zones are, at about 1 for each
DOUBLED = 2  # the area that is missing from the gutters between lines
STRAYED = 3  # and from here on, the share of each group of labels that is outside its zone

# For each unit between a group and the edges that shut its zone. It shows a search the way out.
_REOPENING = 0.15


@kernel
def measure(
    boxes: Floats,
    bits: Ints,
    homes: Ints,
    allowed: Ints,
    wanted: Floats,
    gutter: float,
    order: Ints,
    lines: Floats,
    masks: Ints,
    areas: Floats,
    found: Floats,
) -> None:
    """`boxes` are by moment: the sets' rectangles, with their `bits`, and then the label groups'.

    Zones are sums of bits. `allowed` is sorted, and has the least area of each in `wanted`.
    `order` lists the edges of each axis, and is sorted again as they move.
    """
    count = len(bits)
    for moment in range(len(boxes)):
        own = boxes[moment]
        false = shut = doubled = 0.0
        for axis in range(2):
            doubled += _sweep(own, bits, axis, gutter, order[axis], lines[axis], masks[axis])
        for zone in range(len(allowed)):
            areas[zone] = 0.0
        for row in range(2 * count - 1):
            height, last, zone = lines[1, row + 1] - lines[1, row], -1, -1
            for column in range(2 * count - 1 if height > 0 else 0):
                covering = masks[0, column] & masks[1, row]
                if covering != last:
                    last, zone = covering, _find(allowed, _zone(covering, bits))
                area = height * (lines[0, column + 1] - lines[0, column])
                if zone < 0:
                    false += area
                else:
                    areas[zone] += area
        for zone in range(len(allowed)):
            if areas[zone] < wanted[zone]:
                shut += (1 - math.sqrt(areas[zone] / wanted[zone])) ** 2
        for group in range(len(homes)):
            box, home = own[count + group], homes[group]
            found[moment, STRAYED + group] = _outside(box, home, bits, lines, masks)
            if home and areas[_find(allowed, home)] == 0:
                shut += _REOPENING * _from_home(box, home, own, bits)
        found[moment, FALSE], found[moment, SHUT], found[moment, DOUBLED] = false, shut, doubled


@inner
def _sweep(
    boxes: Floats, bits: Ints, axis: int, gutter: float, order: Ints, lines: Floats, masks: Ints
) -> float:
    """Sort the edges, and note the rectangles that are open after each. Returns DOUBLED."""
    for rank in range(len(order)):
        edge, to = order[rank], rank
        place = boxes[edge // 2, axis + 2 * (edge % 2)]
        while to and lines[to - 1] > place:
            lines[to], order[to] = lines[to - 1], order[to - 1]
            to -= 1
        lines[to], order[to] = place, edge
    mask, doubled = 0, 0.0
    for rank in range(len(order)):
        one = order[rank] // 2
        mask ^= 1 << one
        masks[rank] = mask
        for later in range(rank + 1, len(order)):
            lack, other = gutter - lines[later] + lines[rank], order[later] // 2
            if lack <= 0:
                break
            if bits[one] != bits[other]:
                start = max(boxes[one, 1 - axis], boxes[other, 1 - axis])
                end = min(boxes[one, 3 - axis], boxes[other, 3 - axis])
                doubled += lack * max(end - start, 0.0)
    return doubled


@inner
def _zone(covering: int, bits: Ints) -> int:
    zone = rectangle = 0
    while covering:
        zone |= bits[rectangle] * (covering & 1)
        covering, rectangle = covering >> 1, rectangle + 1
    return zone


@inner
def _find(allowed: Ints, zone: int) -> int:
    low, high = 0, len(allowed) - 1
    while low < high:
        middle = (low + high) // 2
        if allowed[middle] < zone:
            low = middle + 1
        else:
            high = middle
    return low if allowed[low] == zone else -1


@inner
def _outside(box: Floats, home: int, bits: Ints, lines: Floats, masks: Ints) -> float:
    at_home = elsewhere = 0.0
    for row in range(lines.shape[1] - 1):
        height = min(lines[1, row + 1], box[3]) - max(lines[1, row], box[1])
        for column in range(lines.shape[1] - 1 if height > 0 else 0):
            width = min(lines[0, column + 1], box[2]) - max(lines[0, column], box[0])
            if width > 0 and _zone(masks[0, column] & masks[1, row], bits) == home:
                at_home += width * height
            elif width > 0:
                elsewhere += width * height
    whole = (box[2] - box[0]) * (box[3] - box[1])
    return 1 - at_home / whole if home else elsewhere / whole


@inner
def _from_home(box: Floats, home: int, boxes: Floats, bits: Ints) -> float:
    """How far edges must go, in all, for the middle of a box to be in its zone."""
    x, y, total, nearest = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2, 0.0, np.inf
    for k in range(len(bits)):
        across = max(boxes[k, 0] - x, x - boxes[k, 2])
        away = max(across, max(boxes[k, 1] - y, y - boxes[k, 3]))
        nearest = min(nearest, away)
        if not home & bits[k]:
            total += max(-away, 0.0)
        if k + 1 == len(bits) or bits[k + 1] != bits[k]:
            total, nearest = total + (max(nearest, 0.0) if home & bits[k] else 0.0), np.inf
    return total


def scratch(rectangles: int, zones: int) -> tuple[Ints, Floats, Ints, Floats]:
    """The arrays that `measure` works in."""
    order = np.tile(np.arange(2 * rectangles), (2, 1))
    return order, np.empty(order.shape), np.empty_like(order), np.empty(zones)

"""When each group sets off. Those that would run into each other take turns."""

from collections.abc import Sequence

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.motion.labels.groups import INK
from eulermotion.motion.movers.flights import Flight
from eulermotion.support.kernels import kernel, small_inner

_MOMENTS = 24  # of a flight, at which it is looked at
_STRIDE = 3  # moments between the times at which a group may set off
_STARTS = 13  # of those times; more make a longer stage with fewer collisions
_SWEEPS = 4  # over all groups; after the first, each thinks again
_MOST_BOXES = 6  # of a group's names, that stand for it
_TAG_ROW = 14.0, 1.0  # ems: the most that a row of tags is wide, and its height
# Costs, against 1 for a name that is partly hidden for a moment:
_UNREADABLE = 12.0  # more, if all of it is
_TAG, _LATER = 0.5, 0.12  # the same for a tag; and each start that a group lets pass


def turns(flights: Sequence[Flight], tags: Sequence[float], seen: bool, em: float) -> Floats:
    """Each one's delay, in lengths of a flight. `tags` are the widths of their tags.

    Unless they are `seen` at rest, only those in flight can be in the way.
    """
    count, shares = len(flights), np.linspace(0, 1, _MOMENTS + 1)
    boxes = np.zeros((count, _MOMENTS + 1, 2 + _MOST_BOXES, 4))
    for own, flight, width in zip(boxes, flights, tags, strict=True):
        places, halves = flight.at(shares), flight.sizes * INK / 2
        names = np.concatenate([places - halves, places + halves], axis=2)
        some = np.unique(np.linspace(0, len(halves) - 1, _MOST_BOXES).astype(int))
        own[:, 2 : 2 + len(some)] = names[:, some]
        corner = names[..., :2].min(axis=1)
        across, down = np.multiply(_TAG_ROW, em)
        above, beside = (0, down * np.ceil(width / across)), (min(width, across), 0)
        own[:, 1] = np.hstack([corner - above, corner + beside])
        own[:, 0] = np.hstack(
            [own[:, 1, :2], np.maximum(names[..., 2:].max(axis=1), own[:, 1, 2:])]
        )
    boxes[:, [0, -1]] *= seen
    clashes = np.zeros((count, count, 2 * _STARTS - 1))
    used = np.array([2 + min(len(flight.sizes), _MOST_BOXES) for flight in flights])
    _clashes(boxes, used, clashes)
    starts, options, placed = np.zeros(count, int), np.arange(_STARTS), np.zeros(count)
    for group in [*np.argsort(-clashes[..., _STARTS - 1].sum(axis=1), kind="stable")] * _SWEEPS:
        gaps = options[:, None] - starts + _STARTS - 1
        costs = clashes[group, np.arange(count), gaps] @ placed + _LATER * options
        starts[group], placed[group] = costs.argmin(), 1
    return (starts - starts.min()) * _STRIDE / _MOMENTS


@kernel
def _clashes(boxes: Floats, used: Ints, found: Floats) -> None:
    """How much two groups hide of each other, by how much later the first sets off.

    At each moment a group has a box round all of it, that of its tag, and those of its names.
    """
    for one in range(len(boxes)):
        for other in range(one):
            for gap in range(2 * _STARTS - 1):
                later, total = (gap - _STARTS + 1) * _STRIDE, 0.0
                for moment in range(min(later, 0), _MOMENTS + max(later, 0)):
                    i, j = min(max(moment - later, 0), _MOMENTS), min(max(moment, 0), _MOMENTS)
                    # A tag shows only in flight.
                    own, others = 1 if 0 < i < _MOMENTS else 2, 1 if 0 < j < _MOMENTS else 2
                    if _hidden(boxes[one, i, 0], boxes[other, j, 0]):
                        for a in range(own, used[one]):
                            for b in range(others, used[other]):
                                share = _hidden(boxes[one, i, a], boxes[other, j, b])
                                total += share * (
                                    _TAG if min(a, b) == 1 else 1.0 + _UNREADABLE * share * share
                                )
                found[one, other, gap] = found[other, one, 2 * _STARTS - 2 - gap] = total


@small_inner
def _hidden(one: Floats, other: Floats) -> float:
    """The share of the smaller box that is in both."""
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    if across <= 0 or down <= 0:
        return 0.0
    areas = (one[2] - one[0]) * (one[3] - one[1]), (other[2] - other[0]) * (other[3] - other[1])
    return across * down / min(areas)

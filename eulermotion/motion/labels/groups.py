"""Labels that travel together.

A group is the names that go from one list to one list, or else a single label. A subgroup is those
of a group that shift by the same amount.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints, Point
from eulermotion.model.zones import Zone
from eulermotion.motion.phases import ease

_SAME_SHIFT = 0.02  # of a name's height
_GATHERING = 0.3  # the share of the move in which a group closes up, and again spreads out


class MovingLabel(NamedTuple):
    start: Point
    end: Point
    size: Point  # zero if it is not drawn
    zone: Zone | None  # of the kept sets, if it stays in one
    text: bool = False  # it should keep off other text
    rides: bool = False  # it is a set's name, which goes where its contour does
    lists: Hashable = None  # those that it starts and ends in, if it is listed at both ends


class MovingLabels:
    """All the labels of a transition, as arrays. The largest groups are first."""

    def __init__(self, labels: Sequence[MovingLabel]) -> None:
        boxes = np.array([label[:3] for label in labels]).reshape(-1, 3, 2)
        self.starts, self.ends, self.sizes = boxes.swapaxes(0, 1)
        self.texts = np.flatnonzero([label.text for label in labels])
        self.zones = [label.zone for label in labels]
        self.rides = np.array([label.rides for label in labels], np.bool_)
        self.listed = np.array([bool(label.lists) for label in labels], np.bool_)
        found: dict[Hashable, list[int]] = {}
        for index, label in enumerate(labels):
            if all(label.size) and not label.rides:
                found.setdefault(label.lists or index, []).append(index)
        self.groups = sorted(map(np.array, found.values()), key=len, reverse=True)
        self.subgroups = [own for group in self.groups for own in self._subgroups_of(group)]

    def bounds(self) -> Floats:
        """The rectangle round each group, by group, end and coordinate."""
        places, halves = np.stack([self.starts, self.ends], axis=1), self.sizes[:, None] / 2
        low, high = places - halves, places + halves
        found = [np.hstack([low[own].min(axis=0), high[own].max(axis=0)]) for own in self.groups]
        return np.reshape(found, (-1, 2, 4))

    def _subgroups_of(self, group: Ints) -> list[Ints]:
        found, tolerance = [], _SAME_SHIFT * self.sizes[group, 1].min()
        while len(group):
            shifts = self.ends[group] - self.starts[group]
            alike = abs(shifts - shifts[0]).max(axis=1) <= tolerance
            found.append(group[alike])
            group = group[~alike]
        return found


class Gathering:
    """A group that changes zone closes up, travels, and spreads out."""

    def __init__(self, labels: MovingLabels, members: Ints) -> None:
        starts, ends, sizes = labels.starts[members], labels.ends[members], labels.sizes[members]
        self.members = members
        self._ends = starts - starts.mean(axis=0), ends - ends.mean(axis=0)
        # In the order of the list that they join, and in columns if there are many.
        order = np.lexsort((ends[:, 1], np.round((ends - sizes / 2)[:, 0] / sizes[:, 1].min())))
        width = sizes[:, 0].max() + sizes[:, 1].min()
        places = np.empty_like(starts)
        columns = np.array_split(
            order, max(1, min(len(order), int(np.sqrt(sizes[:, 1].sum() / width))))
        )
        for number, own in enumerate(columns):
            places[own, 0] = number * width + sizes[own, 0] / 2
            places[own, 1] = sizes[own, 1].cumsum() - sizes[own, 1] / 2
        self._closed = places - places.mean(axis=0)

    def offsets(self, share: float) -> Floats:
        """From each name's own straight path."""
        start, end = self._ends
        apart = 1 - ease(min(share, 1 - share) / _GATHERING)
        own = self._closed + ((start if share < 0.5 else end) - self._closed) * apart
        return own - (start + (end - start) * share)

"""Labels that travel together.

A group is the names that go from one list to one list, or else a single label. A subgroup is those
of a group that shift by the same amount.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints, Point
from eulermotion.model.zones import OUTSIDE, Zone

INK = np.array([1.0, 0.8])  # of the width and the height of a name's box
_SAME_SHIFT = 0.02  # of a name's height


class MovingLabel(NamedTuple):
    start: Point
    end: Point
    size: Point  # zero if it is not drawn
    zone: Zone  # the kept sets that it stays in
    text: bool = False  # it should keep off other text
    lists: Hashable = None  # those that it starts and ends in, if it is listed at both ends
    free: Zone = OUTSIDE  # the sets whose lines it may cross
    lifted: bool = False  # it is on a card
    shrinks: bool = False  # it may be written smaller for a moment


class MovingLabels:
    """All the labels of a transition, as arrays. The largest groups are first."""

    def __init__(self, labels: Sequence[MovingLabel]) -> None:
        boxes = np.array([label[:3] for label in labels]).reshape(-1, 3, 2)
        self.starts, self.ends, self.sizes = boxes.swapaxes(0, 1)
        self.each = labels
        self.listed = np.array([bool(label.lists) for label in labels], np.bool_)
        found: dict[Hashable, list[int]] = {}
        for index, label in enumerate(labels):
            if all(label.size):
                found.setdefault((label.lists or index, label.zone), []).append(index)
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

"""A panel or a sign whose way leads through an unrelated panel is out of sight meanwhile."""

from collections.abc import Collection, Hashable, Mapping
from itertools import combinations

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.motion.easing import ease

_SHARES = np.linspace(0, 1, 41)
_FADE = 0.18  # of the move, in which it goes, and again in which it comes back

Way = tuple[Box, Box]


class Crossings:
    """`related` pairs may overlap, as a copy and its original do. Of others, one gives way."""

    def __init__(
        self,
        panels: Mapping[Hashable, Way],
        signs: Mapping[Hashable, Way],
        related: Collection[frozenset[Hashable]],
    ) -> None:
        ways = {**panels, **signs}
        boxes = {key: np.linspace(*way, len(_SHARES)) for key, way in ways.items()}
        lengths = {key: float(abs(np.subtract(*way)).sum()) for key, way in ways.items()}
        self._hidden: dict[Hashable, tuple[float, float]] = {}
        pairs = [*combinations(sorted(panels, key=lambda key: -lengths[key]), 2)]
        for one, other in pairs + [(sign, panel) for sign in signs for panel in panels]:
            if not (lengths[one] or lengths[other]) or frozenset((one, other)) in related:
                continue
            a, b = boxes[one], boxes[other]
            meets = ((a[:, :2] < b[:, 2:]) & (b[:, :2] < a[:, 2:])).all(axis=1)
            start, end = self._hidden.get(other, (1.0, 0.0))
            shares = _SHARES[meets & ((start > _SHARES) | (end < _SHARES))]
            if len(shares):
                start, end = self._hidden.get(one, (1.0, 0.0))
                self._hidden[one] = min(start, shares[0]), max(end, shares[-1])

    def opacity(self, key: Hashable, share: float) -> float:
        if key not in self._hidden or not 0 < share < 1:
            return 1.0
        start, end = self._hidden[key]
        start, end = max(start, _SHARES[1]), min(end, _SHARES[-2])
        return ease(max((start - share) / min(start, _FADE), (share - end) / min(1 - end, _FADE)))

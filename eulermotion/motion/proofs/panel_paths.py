"""Panels that change places go round each other: across and then down, or by turns.

One that has no way round is lifted over the others. None fades.
"""

from collections.abc import Collection, Hashable, Mapping
from itertools import product

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.motion.easing import ease, eased

_SHARES = np.linspace(0, 1, 31)
# When a panel may go across, and when down. Each further set is tried only if panels still meet.
_SPANS = [(0, 1)], [(0, 1 / 2), (1 / 2, 1)], [(0, 1 / 3), (1 / 3, 2 / 3), (2 / 3, 1)]
_LONGER = 1.0, 1.6, 2.2  # times as long as a straight move, that each set takes
_BENT = 1e-6  # what a path costs for not being straight, against 1 for covering a whole panel
_GRAZING = 1e-4  # so little covering is none
_STARTS, _ROUNDS = 4, 3
_RISING = 0.12  # of the move, in which a panel is lifted, and again put down

Way = tuple[Box, Box]


class PanelPaths:
    """Pairs that are `related` may overlap, as a copy and its original do."""

    def __init__(self, ways: Mapping[Hashable, Way], related: Collection[frozenset[Hashable]]):
        self._index = {key: number for number, key in enumerate(ways)}
        self._boxes = np.array([*ways.values()], float).reshape(-1, 2, 2, 2)  # end, corner, axis
        self._shifts = np.diff(self._boxes.mean(axis=2), axis=1)[:, 0]
        self._apart = np.array(
            [[a != b and frozenset((a, b)) not in related for b in ways] for a in ways]
        )
        self._spans, self.longer = np.tile((0.0, 1.0), (len(ways), 2, 1)), 1.0
        self.lifted: set[int] = set()
        if self._apart.any() and self._shifts.any():
            self._plan()

    def detour(self, key: Hashable, share: float) -> Point:
        """From the straight way, at a share of the time of the move."""
        if self.longer == 1 or key not in self._index:
            return 0.0, 0.0
        own = self._index[key]
        x, y = self._shifts[own] * (_gone(self._spans[own], np.array([share]))[0] - ease(share))
        return float(x), float(y)

    def height(self, key: Hashable, share: float) -> float:
        return ease(min(share, 1 - share) / _RISING) * (self._index.get(key) in self.lifted)

    def _plan(self) -> None:
        meetings = None  # the pairs of panels that do meet
        for kinds, longer in enumerate(_LONGER, 1):
            spans = [span for own in _SPANS[:kinds] for span in own]
            options = np.array([*product(spans, repeat=2)], float)
            chosen, covered = self._chosen(options)
            # Going round is worth its time only if it spares a panel from being lifted.
            found = np.argwhere(covered > _GRAZING).tolist()
            if meetings is None or len(found) < len(meetings):
                meetings, self._spans, self.longer = found, options[chosen], longer
            if not meetings:
                return
        lengths = np.hypot(*self._shifts.T)
        for one, other in meetings or ():
            if not self.lifted & {one, other}:
                self.lifted.add(one if lengths[one] >= lengths[other] else other)

    def _chosen(self, options: Floats) -> tuple[list[int], Floats]:
        """An option for each panel, and how much each pair then covers of each other."""
        straight = eased(_SHARES)[:, None]
        starts, ends = self._boxes[:, None, None, 0], self._boxes[:, None, None, 1]
        bends = np.array([_gone(spans, _SHARES) for spans in options]) - straight
        # By panel, option, moment, corner and axis.
        paths = starts + (ends - starts) * straight[..., None]
        paths = paths + (self._shifts[:, None, None] * bends)[..., None, :]
        area, panels = np.diff(self._boxes, axis=2).prod(axis=-1).mean(), np.arange(len(paths))

        def covered(own: Floats, chosen: list[int]) -> Floats:
            """By each of these paths, of each panel."""
            one, other = own[:, None], paths[panels, chosen]
            sides = np.minimum(one[..., 1, :], other[..., 1, :])
            sides -= np.maximum(one[..., 0, :], other[..., 0, :])
            return sides.clip(0).prod(axis=-1).mean(axis=-1) / area

        def meeting(chosen: list[int]) -> Floats:
            return covered(paths[panels, chosen], chosen) * self._apart

        alike = ([option] * len(paths) for option in range(len(options)))
        tries = sorted(alike, key=lambda chosen: meeting(chosen).sum())[:_STARTS]
        bent = _BENT * abs(bends).sum(axis=(1, 2)) / len(_SHARES)
        for chosen in tries * (len(options) > 1):
            for panel in [*panels] * _ROUNDS:
                costs = covered(paths[panel], chosen) @ self._apart[panel] + bent
                chosen[panel] = int(costs.argmin())
        best = min(tries, key=lambda chosen: meeting(chosen).sum() + bent[chosen].sum())
        return best, meeting(best)


def _gone(spans: Floats, shares: Floats) -> Floats:
    """How far across and how far down, at each of the shares of the time."""
    return eased(((shares[:, None] - spans[:, 0]) / (spans[:, 1] - spans[:, 0])).clip(0, 1))

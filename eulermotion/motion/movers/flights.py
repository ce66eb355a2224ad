"""A group's trip through a picture that stands still."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.motion.easing import eased

_GATHERING = 0.3  # of the trip, in which a scattered group closes up, and again spreads out
_WAITING = 0.18  # of the trip, before a scattered group sets off
_SCATTERED = 0.5  # of a name's height, from its place on the card


@dataclass(frozen=True, eq=False)
class Flight:
    """The group's middle follows the `route`, and its names keep their `shape` round that."""

    route: Floats  # evenly spaced points
    shape: Floats
    starts: Floats
    ends: Floats
    sizes: Floats
    bounds: Floats  # two corners, that no name goes beyond
    true: bool = True  # it crosses only the lines of the sets that it joins or leaves

    @property
    def reversed(self) -> "Flight":
        return replace(self, route=self.route[::-1], starts=self.ends, ends=self.starts)

    @cached_property
    def length(self) -> float:
        return length_of(self.route)

    @cached_property
    def scatter(self) -> Floats:
        """From each name's place on the card, at the start and at the end."""
        return np.array([self.starts - self.route[0], self.ends - self.route[-1]]) - self.shape

    def at(self, shares: Floats) -> Floats:
        """By moment, name and axis."""
        far = abs(self.scatter).max(axis=(1, 2)) > _SCATTERED * self.sizes[:, 1].min()
        before, after = _WAITING * far
        along = eased((shares - before) / (1 - before - after)) * (len(self.route) - 1)
        middles = np.column_stack([np.interp(along, range(len(v)), v) for v in self.route.T])
        apart = np.array([1 - eased(shares / _GATHERING), 1 - eased((1 - shares) / _GATHERING)])
        places = middles[:, None] + self.shape + np.einsum("em,ena->mna", apart, self.scatter)
        low = np.minimum(self.bounds[0] + self.sizes / 2, np.minimum(self.starts, self.ends))
        high = np.maximum(self.bounds[1] - self.sizes / 2, np.maximum(self.starts, self.ends))
        return places.clip(low, high)


def length_of(route: Floats) -> float:
    return float(np.hypot(*np.diff(route, axis=0).T).sum())

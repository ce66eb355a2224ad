"""The contours that two drawings share, on their way from one to the other."""

import numpy as np
import shapely

from eulermotion.model.drawing import Contours, Ring
from eulermotion.model.regions import Regions

SAMPLES = 160


class Morph:
    def __init__(self, old: Regions, new: Regions) -> None:
        self.old, self.new = old, new
        self.names = [name for name in new.sets if name in old.sets]
        self._pairs = {n: _pair(old.contours[n][0], new.contours[n][0]) for n in self.names}
        self.moves = any(not np.array_equal(a, b) for a, b in self._pairs.values())

    def at(self, share: float) -> Contours:
        return {name: (a + (b - a) * share,) for name, (a, b) in self._pairs.items()}


def _pair(old: Ring, new: Ring) -> tuple[Ring, Ring]:
    a, b = _sampled(old), _sampled(new)
    offset = min(range(SAMPLES), key=lambda k: ((a - np.roll(b, k, axis=0)) ** 2).sum())
    return a, np.roll(b, offset, axis=0)


def _sampled(ring: Ring) -> Ring:
    line = shapely.LinearRing(ring)
    line = line if line.is_ccw else line.reverse()
    shares = np.arange(SAMPLES) / SAMPLES
    return shapely.get_coordinates(shapely.line_interpolate_point(line, shares, normalized=True))

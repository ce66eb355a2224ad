"""The paths of elements, feet and numbers while the contours move."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eulermotion.model.drawing import Contours, Point
from eulermotion.sequence.morph import Morph


class Rider(NamedTuple):
    start: Point
    end: Point
    size: Point


class Riders:
    def __init__(self, morph: Morph, riders: Sequence[Rider], text_size: float) -> None:
        self._starts, self._ends, _ = np.array(riders).reshape(-1, 3, 2).transpose(1, 0, 2)
        kept = frozenset(morph.names)
        zones = zip(morph.old.zones_at(self._starts), morph.new.zones_at(self._ends), strict=True)
        self.crossing = [i for i, (was, now) in enumerate(zones) if was & kept != now & kept]

    def at(self, share: float, contours: Contours) -> tuple[list[Point], dict[int, float]]:
        places = self._starts + (self._ends - self._starts) * share
        return [(x, y) for x, y in places.tolist()], {}

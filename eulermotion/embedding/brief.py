"""What the embedder is asked for, and what it answers."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from eulermotion.model.drawing import Contours, Point
from eulermotion.model.zones import Zone

Coefficients = NDArray[np.complex128]


@dataclass(frozen=True)
class Thing:
    """Something that needs room in a zone: an element, a foot or a number."""

    key: Hashable
    zone: Zone
    size: Point
    pin: Point | None = None


@dataclass(frozen=True)
class Brief:
    rooms: Mapping[Zone, float]  # every zone but the outside, with the area that it should have
    things: tuple[Thing, ...] = ()
    proportional: bool = False  # the areas are data, not only a wish
    aspect: float = 1.0
    links: tuple[tuple[str, str], ...] = ()  # between things that should lie near each other


@dataclass(frozen=True, eq=False)
class Sketch:
    """A drawing's contours, with the smooth curves behind them that the next step starts from."""

    contours: Contours = field(default_factory=dict)
    curves: Mapping[str, Coefficients] = field(default_factory=dict)
    spots: Mapping[Hashable, Point] = field(default_factory=dict)  # by thing, and by zone
    extra: frozenset[Zone] = frozenset()  # drawn though not wanted
    smooth: bool = True  # the contours are the curves themselves
    cost: float = 0.0  # how far from ideal it looks, apart from any move

    def scaled(self, factor: float) -> "Sketch":
        return replace(
            self,
            contours={
                n: tuple(ring * factor for ring in rings) for n, rings in self.contours.items()
            },
            curves={name: curve * factor for name, curve in self.curves.items()},
            spots={key: (x * factor, y * factor) for key, (x, y) in self.spots.items()},
        )

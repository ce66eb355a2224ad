"""What the embedder is asked for, and what it answers."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.fourier import Coefficients
from eulermotion.model.contours import Contours
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone


@dataclass(frozen=True)
class Item:
    """Something that needs room in a zone: an element, a list, a foot or a number."""

    key: Hashable
    zone: Zone
    size: Point
    pin: Point | None = None
    listed: bool = False
    columns: tuple[Box, ...] = ()  # if it is a whole list: about its centre
    weight: float = 1.0  # of its wish to stay where it was


@dataclass(frozen=True)
class EmbeddingSpec:
    target_areas: Mapping[Zone, float]  # of every zone but the outside
    items: tuple[Item, ...] = ()
    proportional: bool = False  # the areas are data, not only a preference
    aspect: float = 1.0
    links: tuple[tuple[str, str], ...] = ()  # between items that should lie near each other
    # None if the zones must be exact. Otherwise, the areas of any margins that should be there.
    margins: Mapping[Zone, float] | None = None
    names: Mapping[str, Point] = field(default_factory=dict)  # sizes, to have room on their lines
    half_height: float = 0.0  # of the picture that the other steps of the sequence need
    smooth: bool = False  # curves that run together, or that a lattice traced, will not do


@dataclass(eq=False)
class Embedding:
    """A drawing's contours, with the smooth curves behind them that the next step starts from."""

    contours: Contours = field(default_factory=dict)
    curves: Mapping[str, Coefficients] = field(default_factory=dict)
    positions: Mapping[Hashable, Point] = field(default_factory=dict)  # of items, zones and names
    extra: frozenset[Zone] = frozenset()  # drawn though not wanted, and no margin
    smooth: bool = True  # the contours are the curves themselves
    fresh_cost: float = 0.0  # how far from ideal the drawing looked when it was last rethought
    by_hand: bool = False  # it comes from a user's drawing, whose shapes are to be kept
    known: Regions | None = None  # a copy inherits them, and uses them if it has the same contours

    @property
    def regions(self) -> Regions:
        if not self.known or self.known.contours is not self.contours:
            self.known = Regions(self.contours)
        return self.known

    def moved(self, shift: Point, scale: float = 1.0) -> "Embedding":
        """The same embedding scaled about the origin and then shifted."""
        curves = {name: curve * scale for name, curve in self.curves.items()}
        for curve in curves.values():
            curve[0] += complex(*shift)
        return replace(
            self,
            contours={name: own.moved(shift, scale) for name, own in self.contours.items()},
            curves=curves,
            positions={
                k: (x * scale + shift[0], y * scale + shift[1])
                for k, (x, y) in self.positions.items()
            },
        )

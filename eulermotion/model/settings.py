"""The choices that shape a layout."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

LARGEST_SEED = 2**32 - 1
REFINERS = ("eulersmooth", "random-climber", "fast-climber", "none")
CONTOURS = ("round", "smooth", "boxes")
AREAS = ("matched", "free")
SIDES = {"left": (-1, 0), "right": (1, 0), "top": (0, -1), "bottom": (0, 1)}
SHOWN = ("names", "dots", "counts", "percent", "both", "weights")
LONG_LIST = 40  # names; in a longer list, nobody finds one unless they are in order


@dataclass(frozen=True)
class Settings:
    stability: float = 0.5  # the mental map's strength; at 0 each step is laid out from nothing
    seed: int = 0
    aspect: float = 16 / 9
    draft: bool = False  # search less
    exact: bool = False  # no margins
    one_map: bool = False  # for all the steps, and not one for each stretch
    refiner: str = REFINERS[0]
    show: str | None = None  # one of SHOWN; if None, names where most of them fit
    total: float | None = None  # of everything, in the sets or not
    number_format: str = ""
    set_totals: bool = False
    contours: str = CONTOURS[0]
    lists: bool = True
    areas: str = AREAS[0]  # whether they match the numbers that are shown
    named: tuple[str, ...] = ()  # the elements that have their names among dots or numbers
    sides: Mapping[str, str] = field(default_factory=dict)  # one of SIDES, by set
    alphabetical: bool | None = None  # if None, long lists are
    smoothing: Mapping[str, Any] = field(default_factory=dict)  # keywords of `smooth`

    @property
    def unordered(self) -> float:
        """The most names that a list may have without being kept alphabetical."""
        return {None: LONG_LIST, True: 0, False: float("inf")}[self.alphabetical]

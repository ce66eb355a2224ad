"""The choices that shape a layout, checked: from the keywords of a call, or from a layout file."""

from collections.abc import Callable, Mapping
from typing import Any

from eulermotion.io.read.values import Value
from eulermotion.model.settings import AREAS, CONTOURS, LARGEST_SEED, REFINERS, SHOWN, Settings


def _number_format(value: Value) -> str:
    from eulermotion.labels.numbering import NUMBER_FORMAT

    if not NUMBER_FORMAT.fullmatch(value.text()):
        raise value.expected('a format such as ",.1f" or "{:,.0f} kg"')
    return value.text()


_READERS: dict[str, Callable[[Value], Any]] = {
    "stability": lambda value: value.between(0, 1),
    "seed": lambda value: value.whole(0, LARGEST_SEED),
    "aspect": lambda value: value.between(0.001, 1000),
    "draft": lambda value: bool(value.raw),
    "exact": lambda value: bool(value.raw),
    "refiner": lambda value: value.choice(REFINERS, "refiner"),
    "show": lambda value: value.choice(SHOWN, "way to show elements"),
    "total": Value.positive,
    "number_format": _number_format,
    "set_totals": lambda value: bool(value.raw),
    "contours": lambda value: value.choice(CONTOURS, "kind of contour"),
    "lists": lambda value: bool(value.raw),
    "areas": lambda value: value.choice(AREAS, "rule for areas"),
}


def read_settings(given: Mapping[str, Value]) -> Settings:
    return Settings(**{name: read(given[name]) for name, read in _READERS.items() if name in given})

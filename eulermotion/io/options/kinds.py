"""The kinds of value that options take, and how each is checked."""

import re
from collections.abc import Callable, Collection
from typing import Any

from eulermotion.io.options.rows import Kind
from eulermotion.io.read.values import Value, argument
from eulermotion.model.stories.slides import AUTO, Seconds
from eulermotion.model.style import TRANSPARENT
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, warn

_LEAST_ALPHA = 64  # of 255; a fainter contour would hide the set
# A page's point is TeX's bp. TeX's own is a little smaller, and is what \textwidth is given in.
_POINTS_IN = {"pt": 72 / 72.27, "bp": 1.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
_WIDTHS = 72 * _POINTS_IN["pt"], 7200  # points; 72pt passes for an inch
_SIDES = 16, 8192  # pixels; players cannot decode more


def text(metavar: str, read: Callable[[Value], Any] = Value.text) -> Kind:
    return Kind(read, metavar=metavar)


def unchecked(metavar: str, form: str = "text") -> Kind:
    """For what only the input can tell right from wrong, such as the name of a step."""
    return Kind(lambda value: value.raw, form, metavar)


def choice(choices: Collection[str], noun: str) -> Kind:
    return Kind(lambda value: value.choice(choices, noun), "choice", choices=choices)


def number(least: float, most: float, metavar: str = "N") -> Kind:
    return Kind(lambda value: value.between(least, most), "number", metavar)


def whole(least: int, most: int) -> Kind:
    return Kind(lambda value: value.whole(least, most), "whole", "N")


def seconds(most: float) -> Kind:
    return Kind(lambda value: read_seconds(value, most), "seconds", f"SECONDS|{AUTO}")


def pairs(read: Callable[[Value], str], what: str, metavar: str) -> Kind:
    def each(value: Value) -> dict[str, str]:
        return {name: read(own) for name, own in value.entries(f"a mapping {what}").items()}

    return Kind(each, "pairs", metavar)


def read_seconds(value: Value, most: float) -> Seconds:
    if isinstance(value.raw, str) and value.raw.strip().lower() == AUTO:
        return AUTO
    try:
        return value.between(0, most)
    except InputError:
        raise value.expected(f'a number from 0 to {most:g}, or "{AUTO}"') from None


def read_color(value: Value) -> str:
    """Any CSS colour as #rrggbb, or as #rrggbbaa if it is not opaque."""
    from PIL import ImageColor

    if not (text := value.text().strip()):
        raise value.error('the colour is missing; in YAML, put quotes round "#0072b2"')
    try:
        channels = ImageColor.getrgb(text)
    except (ValueError, OverflowError):
        channels = None
    if channels is None or not all(0 <= channel <= 255 for channel in channels):
        hint = suggestion(text, ImageColor.colormap) or '; use a CSS name or "#rrggbb"'
        raise value.error(f"{quoted(text)} is not a colour{hint}")
    alpha = channels[3] if len(channels) > 3 else 255
    if alpha < _LEAST_ALPHA:
        warn(value.place(), f"{quoted(text)} is too faint to see, so it is drawn a quarter opaque")
    return "#" + bytes([*channels[:3], max(alpha, _LEAST_ALPHA)]).hex().removesuffix("ff")


def _background(value: Value) -> str:
    if value.text().strip().lower() in (TRANSPARENT, "none"):
        return TRANSPARENT
    if len(color := read_color(value)) > len("#rrggbb"):
        raise value.error(f"a background is an opaque colour, or {TRANSPARENT}")
    return color


def _number_format(value: Value) -> str:
    from eulermotion.labels.numbering import NUMBER_FORMAT

    if not NUMBER_FORMAT.fullmatch(value.text()):
        raise value.expected('a format such as ",.1f" or "{:,.0f} kg"')
    return value.text()


def _pixels(value: Value) -> tuple[int, int]:
    size = value.raw
    written = "x".join(map(str, size)) if isinstance(size, tuple | list) else str(size)
    match = re.fullmatch(r"\s*(\d{1,9})\s*[xX×]\s*(\d{1,9})\s*", written)
    if not match:
        raise InputError(f"size must be a width and a height, such as 1280x720, not {size!r}")
    width, height = argument("the width", int(match[1])), argument("the height", int(match[2]))
    return width.whole(*_SIDES), height.whole(*_SIDES)


def points_in(width: float | str) -> float:
    """Points of 1/72 inch. A bare number is in pt."""
    match = re.fullmatch(r"(\d{1,9}\.?\d*|\.\d+) *([a-z]*)", str(width).strip().lower())
    if not match or (match[2] or "pt") not in _POINTS_IN:
        raise InputError(f"width must be a length such as 347pt, 85mm or 3.3in, not {width!r}")
    points = float(match[1]) * _POINTS_IN[match[2] or "pt"]
    if not _WIDTHS[0] <= points <= _WIDTHS[1]:
        raise InputError(f"width must be from 1in to 100in, not {width!r}")
    return points


def _width(value: Value) -> float | str:
    points_in(value.raw)
    return value.raw


def _functions(value: Value) -> tuple[Callable[..., Any], ...]:
    if not isinstance(value.raw, list | tuple) or not all(map(callable, value.raw)):
        raise value.expected("a list of functions")
    return tuple(value.raw)


FUNCTIONS = Kind(_functions)
ELEMENTS = Kind(lambda value: tuple(map(Value.name, value.one_or_more())), "several", "NAME")
WORDS = pairs(Value.text, "of phrases", "PHRASE=TEXT")
SWITCH = Kind(lambda value: bool(value.raw), "switch")
YES_OR_NO = Kind(Value.flag, "switch")  # which a file may give in words
AMOUNT = Kind(Value.positive, "number", "N")
FACTOR = number(0.1, 10, "FACTOR")  # a multiple of the usual size
COLORS = pairs(read_color, "from sets to colours", "SET=COLOR")
NAMES = pairs(Value.text, "from sets to the names to show", "SET=TEXT")
BACKGROUND = text("COLOR", _background)
FORMAT = text("FORMAT", _number_format)
PIXELS = text("WxH", _pixels)
LENGTH = text("LENGTH", _width)

"""A flat display list, in pixels with y downwards: the single source of every picture."""

from dataclasses import dataclass

from eulermotion.model.drawing import Floats, Point

Color = str  # "#rrggbb"

# What an item shows: ("set", name), ("element", name) or ("spider", name).
Owner = tuple[str, str]

REGULAR = 400
BOLD = 600


@dataclass(frozen=True, eq=False)
class Area:
    """Rings, filled even-odd."""

    rings: tuple[Floats, ...]
    color: Color
    opacity: float = 1.0
    owner: Owner | None = None
    cubic: bool = False  # each ring is a point, then two controls and a point for each piece


@dataclass(frozen=True, eq=False)
class Stroke:
    """Lines with round ends and joins."""

    paths: tuple[Floats, ...]
    color: Color
    width: float
    opacity: float = 1.0
    closed: bool = False
    dash: tuple[float, ...] = ()
    owner: Owner | None = None
    cubic: bool = False  # as in an Area


@dataclass(frozen=True)
class Dot:
    at: Point
    radius: float
    color: Color
    opacity: float = 1.0
    owner: Owner | None = None


@dataclass(frozen=True)
class Label:
    """One line of text. `at` is on the baseline, `align` of the way from left to right."""

    text: str
    at: Point
    size: float
    color: Color
    opacity: float = 1.0
    align: float = 0.0  # 0, 0.5 or 1
    weight: int = REGULAR
    owner: Owner | None = None


Item = Area | Stroke | Dot | Label


@dataclass(frozen=True, eq=False)
class Scene:
    width: int
    height: int
    background: Color
    items: tuple[Item, ...]  # from the bottom up
    font: str | None = None  # an installed family; None is the packaged one
    title: str = ""
    description: str = ""  # the picture in words; empty between key frames


def channels(color: Color) -> tuple[float, float, float]:
    """Red, green and blue, from 0 to 1."""
    red, green, blue = bytes.fromhex(color[1:])
    return red / 255, green / 255, blue / 255

"""A flat display list, in pixels with y downwards: the single source of every picture."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.labels.fonts import REGULAR
from eulermotion.labels.shaping import BASELINE, Line, shape
from eulermotion.labels.wrapping import TextBlock
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.style import USUAL_TYPEFACE, Typeface
from eulermotion.render.figures import Ellipse, Figure, Paths

POINTS_PER_PIXEL = 0.5  # 1920 by 1080 pixels is then the usual slide, 13.33 by 7.5 inches

Color = str  # "#rrggbb"

# What an item shows: ("set", name), ("zone", name), ("element", name) or ("spider", name).
Owner = tuple[str, str]
HEADINGS: Owner = ("heading", "")  # the title, the step's label and the caption


@dataclass(frozen=True, eq=False)
class Area:
    """Rings, filled even-odd. Given as a `Contour`, they keep their shape in vector formats."""

    rings: tuple[Floats, ...]
    color: Color
    opacity: float = 1.0
    owner: Owner | None = None
    decoration: bool = False  # it is neither a contour nor an element, should the SVG be read back
    figure: Figure | None = None  # what vector formats write in place of the rings

    closed = True

    @property
    def paths(self) -> tuple[Floats, ...]:
        return self.rings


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
    decoration: bool = False
    figure: Figure | None = None  # as in an Area


@dataclass(frozen=True)
class Dot:
    at: Point
    radius: float
    color: Color
    opacity: float = 1.0
    owner: Owner | None = None
    decoration: bool = False

    closed = True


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

    def shaped(self, font: Typeface) -> tuple[Line, Point]:
        """Its glyphs, and the left end of their baseline."""
        line = shape(self.text, font, self.weight)
        return line, (self.at[0] - self.align * line.width * self.size, self.at[1])


Graphic = Area | Stroke | Dot | Label


@dataclass(frozen=True, eq=False)
class Scene:
    width: int
    height: int
    background: Color
    items: tuple[Graphic, ...]  # from the bottom up
    font: Typeface = USUAL_TYPEFACE
    title: str = ""
    description: str = ""  # the picture in words; empty between key frames
    pixel: float | None = None  # its size in points, where the picture is made for print
    transparent: bool = False  # the background is not drawn


def is_tint(item: Graphic) -> bool:
    """Whether it is the fill of a set or of an overlap."""
    kind = item.owner and item.owner[0]
    return isinstance(item, Area) and (kind == "zone" or (kind == "set" and not item.decoration))


def look_of(item: Graphic) -> Hashable:
    """It is equal for items that are drawn alike."""
    if isinstance(item, Dot | Label):
        return tuple(vars(item).values())
    points, *rest = vars(item).values()
    return tuple(path.tobytes() for path in points), *rest


def figure_of(item: Area | Stroke | Dot) -> Figure:
    if isinstance(item, Dot):
        return Ellipse(item.at, item.radius, item.radius)
    return item.figure or Paths.of_polygons(item.paths)


def with_paths(item: Area | Stroke, paths: tuple[Floats, ...]) -> Area | Stroke:
    return replace(item, rings=paths) if isinstance(item, Area) else replace(item, paths=paths)


def channels(color: Color) -> tuple[float, float, float]:
    """Red, green and blue, from 0 to 1."""
    red, green, blue = bytes.fromhex(color[1:])
    return red / 255, green / 255, blue / 255


def labels_of(
    text: TextBlock,
    at: Point,
    size: float,
    color: Color,
    opacity: float = 1.0,
    align: float = 0.5,
    owner: Owner | None = None,
) -> list[Label]:
    """A label for each line. `at` is half way down the block, and `align` of the way across."""
    top = at[1] + (BASELINE - (text.height - LINE_HEIGHT) / 2) * size
    return [
        Label(
            line,
            (at[0], top + row * LINE_HEIGHT * size),
            size,
            color,
            opacity,
            align,
            text.weight,
            owner,
        )
        for row, line in enumerate(text.lines)
    ]

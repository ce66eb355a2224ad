"""The outlines of shaped text, for drawing it without a font."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.labels.fonts import Font
from eulermotion.labels.mathematics import Formula
from eulermotion.labels.shaping import Line, shape
from eulermotion.model.style import Typeface
from eulermotion.render.figures import Paths
from eulermotion.render.scene import Area, Label

# Text and dots are stamped from bitmaps made at this many offsets to the pixel, each way.
# More moves them more smoothly and makes more bitmaps.
_PHASES = 4


class _Pen:
    """Collects closed paths of cubic pieces. The names are those of the pen protocol."""

    def __init__(self) -> None:
        self.paths: list[list[Point]] = []

    def moveTo(self, end: Point) -> None:
        self.paths.append([end])

    def lineTo(self, end: Point) -> None:
        self.curveTo(self.paths[-1][-1], end, end)

    def qCurveTo(self, control: Point, end: Point) -> None:
        first, second = (
            ((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3)
            for x, y in (self.paths[-1][-1], end)
        )
        self.curveTo(first, second, end)

    def curveTo(self, first: Point, second: Point, end: Point) -> None:
        self.paths[-1] += [first, second, end]

    def closePath(self) -> None:
        """Every path is closed."""


@lru_cache(maxsize=4096)
def glyph_outline(font: Font, glyph: int) -> tuple[Floats, ...]:
    """Cubic rings, in ems with y downwards, to be filled by the non-zero rule."""
    pen = _Pen()
    font.shaper.draw_glyph_with_pen(glyph, pen)
    return tuple(np.array(path) * (1 / font.em, -1 / font.em) for path in pen.paths)


def placed_outlines(line: Line) -> list[tuple[tuple[Floats, ...], Point]]:
    """The rings of each glyph, and of each shape in a formula, with where their origin is."""
    glyphs = [(glyph_outline(g.font, g.id), (g.x, g.y)) for g in line.glyphs]
    formulas = ((x, part) for x, part in line.parts if isinstance(part, Formula))
    return glyphs + [(own, (x, 0)) for x, part in formulas for own in part.shapes]


def line_outline(line: Line) -> list[Floats]:
    return [ring + origin for rings, origin in placed_outlines(line) for ring in rings]


def in_parts(label: Label, font: Typeface) -> list[Label | Area]:
    """A label with formulas, as plain words and as outlines. Any other is left as it is."""
    line, (left, y) = label.shaped(font)
    found: list[Label | Area] = []
    for start, part in line.parts:
        x = left + start * label.size
        if isinstance(part, Line):
            found.append(replace(label, text=part.text.replace("$", r"\$"), at=(x, y), align=0))
            continue
        for own in part.shapes:
            rings = tuple(ring * label.size + (x, y) for ring in own)
            figure = Paths.of_cubics(rings)
            found.append(Area(rings, label.color, label.opacity, label.owner, True, figure))
    return found if line.parts else [label]


def stamp_for(label: Label, font: Typeface) -> tuple[Line, float, tuple[int, int], Point]:
    """Its glyphs, a size that is rounded so that stamps are used again, its pixel and its phase."""
    line, size = shape(label.text, font, label.weight), round(label.size, 2)
    return line, size, *split((label.at[0] - label.align * line.width * size, label.at[1]))


def split(at: Point) -> tuple[tuple[int, int], Point]:
    """The pixel that a point is in, and the nearest phase within it."""
    x, across = divmod(round(at[0] * _PHASES), _PHASES)
    y, down = divmod(round(at[1] * _PHASES), _PHASES)
    return (x, y), (across / _PHASES, down / _PHASES)

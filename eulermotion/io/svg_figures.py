"""The visible shapes and texts of an SVG file, in its own units."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, tostring

import numpy as np
import shapely
import svgelements

from eulermotion.io.names import quoted, tidy
from eulermotion.io.svg_markup import LINE, NUMBER
from eulermotion.model import limits
from eulermotion.model.drawing import Floats, Ring
from eulermotion.model.errors import InputError

# The names that editors make up.
_MADE_UP = re.compile(
    r"(path|circle|ellipse|rect(angle)?|polygon|polyline|line|g|group|layer|text|use|svg|vector|"
    r"frame|union|subtract|oval|shape|star|page|artboard)([ _-]*[\d_-]*)( \(stroke\)| copy)?",
    re.IGNORECASE,
)
_CHORD = 0.006  # of the drawing's diagonal: curves become segments about this long
_NEARLY_CLOSED = 0.05  # of its length: a stroke whose ends are this close was meant as a loop
_LETTER_WIDTH = 0.55  # ems, on average


@dataclass(frozen=True)
class Figure:
    place: str
    name: str | None
    groups: tuple[tuple[int, str], ...]  # the named groups round it, innermost first
    rings: tuple[Ring, ...]  # none for an open line
    stroke_width: float  # 0 where it has no stroke
    even_odd: bool
    is_path: bool
    lettering: bool  # marked as text that was turned into outlines


@dataclass(frozen=True)
class Words:
    text: str
    box: shapely.Polygon
    size: float


def figures_of(root: Element) -> tuple[list[Figure], list[Words], shapely.Polygon | None]:
    """The shapes, the texts, and the page if its size is given."""
    page = _in_user_units(root)
    elements = list(root.iter())
    for element in elements:
        _check_numbers(element)
    try:
        document = svgelements.SVG.parse(io.BytesIO(tostring(root)), reify=False, on_error="raise")
        items = list(_visible(document, elements, ()))
        texts = [_words(item) for item, _ in items if isinstance(item, svgelements.Text)]
        paths = [(i, _segments(i), trail) for i, trail in items if isinstance(i, svgelements.Shape)]
    except (ValueError, TypeError, IndexError, AttributeError, ArithmeticError) as error:
        cause = "a number, length, colour or transform cannot be read"
        raise InputError(f"{_culprit(elements)}: {cause}") from error
    ends = np.array([tuple(s.end) for _, segments, _ in paths for s in segments], float)
    if not np.isfinite(ends).all():
        raise InputError(f"{root.get(LINE)}: a coordinate is not a finite number")
    chord = _CHORD * float(np.hypot(*np.ptp(ends, axis=0))) if len(ends) else 0.0
    figures, points = [], 0
    for shape, segments, trail in paths:
        figures.append(_figure(shape, segments, trail, chord))
        points += sum(map(len, figures[-1].rings))
        limits.POINTS.check(points, figures[-1].place)
    return figures, [words for words in texts if words.text], page


def _in_user_units(root: Element) -> shapely.Polygon | None:
    """Take away the page's scaling, and give its box."""
    numbers = re.findall(r"[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?", root.attrib.pop("viewBox", ""))
    sides = [root.attrib.pop(side, "").removesuffix("px") for side in ("width", "height")]
    try:
        left, top, width, height = map(float, numbers or [0, 0, *sides])
    except ValueError:
        return None
    if not (0 < width < np.inf and 0 < height < np.inf):
        return None
    root.attrib.update(width=str(width), height=str(height))
    return shapely.box(left, top, left + width, top + height)


def _check_numbers(element: Element) -> None:
    """The library reads what it cannot understand here as 0, which would move a shape silently."""
    length = r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?(px|pt|pc|mm|cm|in|em|ex|%)?\s*|auto"
    for name in ("x", "y", "cx", "cy", "r", "rx", "ry", "width", "height"):
        if not re.fullmatch(length, value := element.get(name, "0")[:100]):
            raise InputError(f"{element.get(LINE)}: {name} is {quoted(value)}, which is no length")
    for name, stray in (
        ("d", r"[^\s\d.,+\-eEmlhvcsqtazMLHVCSQTAZ]"),
        ("points", r"[^\s\d.,+\-eE]"),
    ):
        if found := re.search(stray, element.get(name, "")):
            raise InputError(f"{element.get(LINE)}: {name} holds a stray {quoted(found[0])}")
    steps = r"(matrix|translate|scale|rotate|skewX|skewY)\s*\([^()a-df-oq-w]+(deg)?\)|[\s,]|none"
    if re.sub(steps, "", value := element.get("transform", "")):
        raise InputError(f"{element.get(LINE)}: {quoted(value)} is no transform")


def _culprit(elements: list[Element]) -> str:
    """The place of the first element that the library cannot read on its own."""
    for element in elements[1:]:
        alone = Element("svg")
        alone.append(Element("g" if element.tag == "use" else element.tag, element.attrib))
        try:
            parsed = svgelements.SVG.parse(io.BytesIO(tostring(alone)), on_error="raise")
            for shape in parsed.select(lambda item: isinstance(item, svgelements.Shape)):
                _segments(shape)
        except (ValueError, TypeError, IndexError, AttributeError, ArithmeticError):
            return element.attrib[LINE]
    return elements[0].attrib[LINE]


def _visible(
    item: Any, elements: list[Element], trail: tuple[Element, ...]
) -> Iterator[tuple[Any, tuple[Element, ...]]]:
    """Each shape and text that shows, with its element and those round it, innermost first."""
    if item is None or NUMBER not in item.values or item.values.get("opacity") in ("0", "0.0"):
        return
    trail = (elements[int(item.values[NUMBER])], *trail)
    if isinstance(item, svgelements.Group | svgelements.Use):
        for child in item:
            yield from _visible(child, elements, trail)
    elif isinstance(item, svgelements.Shape | svgelements.Text):
        shown = item.values.get("visibility") not in ("hidden", "collapse")
        if shown and (_paints(item.fill) or _paints(item.stroke) or "url(" in item.values["fill"]):
            yield item, trail


def _paints(color: Any) -> bool:
    return color is not None and color.value is not None and color.alpha > 0


def _segments(shape: Any) -> list[Any]:
    # A circle that is skewed or unevenly scaled stays exact only if its arcs are transformed last.
    path = svgelements.Path(shape.segments(transformed=False))
    path.approximate_arcs_with_cubics(error=0.03)
    segments = [segment * shape.transform for segment in path]
    if any(s.end is None or (s.start is None) > isinstance(s, svgelements.Move) for s in segments):
        raise ValueError("the path lacks a point")
    return segments


def _words(text: Any) -> Words:
    words, size = tidy(text.text or "")[: limits.TEXT.most], float(text.font_size or 16)
    width = _LETTER_WIDTH * size * len(words)
    left = float(text.x) - width * {"middle": 0.5, "end": 1}.get(text.values.get("text-anchor"), 0)
    box = shapely.box(left, float(text.y) - 0.7 * size, left + width, float(text.y))
    corners = [tuple(text.transform.point_in_matrix_space(p)) for p in box.exterior.coords]
    if not np.isfinite(corners).all():
        raise ValueError("the text has no place")
    return Words(words, shapely.Polygon(corners), size * abs(text.transform.determinant) ** 0.5)


def _name(element: Element) -> str | None:
    given = (element.get("label"), element.findtext("title"), element.get("aria-label"))
    for name in (*given, element.get("data-name"), element.get("id")):
        if (name := tidy(name or "")) and (len(name) == 1 or not _MADE_UP.fullmatch(name)):
            limits.TEXT.check(len(name), element.attrib[LINE])
            return name
    return None


def _figure(shape: Any, segments: list[Any], trail: tuple[Element, ...], chord: float) -> Figure:
    filled = _paints(shape.fill) or "url(" in shape.values["fill"]
    # A clone has its own name, not its original's.
    own = max((place for place, element in enumerate(trail) if element.tag == "use"), default=0)
    named = [(int(element.attrib[NUMBER]), _name(element)) for element in trail[own:-1]]
    scale = abs(shape.transform.determinant) ** 0.5
    return Figure(
        place=trail[own].attrib[LINE],
        name=named[0][1],
        groups=tuple((number, name) for number, name in named[1:] if name),
        rings=tuple(_rings(segments, chord, filled)),
        stroke_width=scale * float(shape.stroke_width or 0) if _paints(shape.stroke) else 0.0,
        even_odd=not filled or shape.values.get("fill-rule") == "evenodd",
        is_path=isinstance(shape, svgelements.Path),
        lettering=any("aria-label" in e.attrib and "font" in e.get("style", "") for e in trail[:2]),
    )


def _rings(segments: list[Any], chord: float, filled: bool) -> Iterator[Ring]:
    starts = [i for i, segment in enumerate(segments) if isinstance(segment, svgelements.Move)]
    for start, stop in zip(starts, [*starts[1:], len(segments)], strict=False):
        line = np.concatenate([_flattened(segment, chord) for segment in segments[start:stop]])
        length = np.hypot(*np.diff(line, axis=0).T).sum()
        if filled or np.hypot(*(line[-1] - line[0])) <= _NEARLY_CLOSED * length:
            ring = line[np.hypot(*(line - np.roll(line, -1, axis=0)).T) > 1e-7 * length]
            if len(ring) >= 3 and shapely.MultiPoint(ring).convex_hull.area > 0:
                yield ring


def _flattened(segment: Any, chord: float) -> Floats:
    if not isinstance(segment, svgelements.CubicBezier | svgelements.QuadraticBezier):
        return np.array([tuple(segment.end)], float)
    span = np.hypot(*np.diff([tuple(point) for point in segment], axis=0).T).sum()
    pieces = int(np.clip(np.nan_to_num(np.ceil(span / (chord or np.inf))), 2, 48))
    return np.asarray(segment.npoint(np.linspace(0, 1, pieces + 1)[1:]), float)

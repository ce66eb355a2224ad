"""The shapes and texts that a browser would paint, in the file's own units.

svgelements reads only paths and matrices here. Its own parser draws masks, markers and hidden
shapes, and misplaces symbols, ems and percentages.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.boxes import diagonal_across
from eulermotion.geometry.rings import rings_of
from eulermotion.io.read.drawings.checks import check_outlines, check_range
from eulermotion.io.read.drawings.svg import geometry
from eulermotion.io.read.drawings.svg.geometry import Line
from eulermotion.io.read.drawings.svg.markup import LINE, REMARK, by_id
from eulermotion.io.read.drawings.svg.nodes import Node
from eulermotion.io.read.drawings.svg.styles import Paint, is_painted, opacity, paint
from eulermotion.io.read.drawings.svg.text import Words, words_in_html, words_in_text
from eulermotion.io.read.names import tidy, warn
from eulermotion.support import limits
from eulermotion.support.errors import InputError

# The names that editors make up.
_MADE_UP = re.compile(
    r"(path|circle|ellipse|rect(angle)?|polygon|polyline|line(2d)?|g|group|layer|text|use|svg|"
    r"vector|frame|union|subtract|oval|shape|star|page|artboard|patch|axes|figure|surface|xmlid|"
    r"svgid|ebene|calque|capa|graph|node|clip|cell)([ _-]*[\d_-]*)( \(stroke\)| copy)?",
    re.IGNORECASE,
)
_GLYPH = re.compile(r"#(glyph|font_|g\d+-\d)")  # as Cairo, MuPDF and dvisvgm name their letters
_FIGMA_STROKE = re.compile(r"#path-\d+-(inside|outside)")  # a second, masked shape
_CAIRO_ALPHA = re.compile(r"#(alpha|filter-remove-color)")  # makes a black mask translucent
_REFERENCE = re.compile(r"""url\(\s*["']?#([^"')\s]+)""")
_MARKS = ("data-set", "data-element", "data-spider", "data-decoration")
_CHORD = 0.006  # of the drawing's diagonal: curves become segments about this long
_UNCUT = 0.02  # a clip that takes less of a shape's area only trims it
_USUAL_VIEWPORT = (300.0, 150.0)  # where the file gives none
_VISITS = limits.Limit(200_000, "SVG elements, clones and clips expanded")
_UNREADABLE = (ValueError, TypeError, IndexError, AttributeError, ArithmeticError)


@dataclass(frozen=True, eq=False)
class Figure:
    place: str
    name: str | None
    only_id: bool  # its name is one that no editor shows
    groups: tuple[tuple[int, str], ...]  # the named groups round it, innermost first
    lines: tuple[Floats, ...]
    rings: tuple[Ring, ...]  # none for an open line
    fill: Paint | None
    stroke: Paint | None
    stroke_width: float  # 0 where it has no stroke
    dashed: bool
    even_odd: bool
    is_path: bool
    lettering: bool  # marked as text that was turned into outlines
    spells: tuple[int, str] | None  # the element that says what that text was, and what it says
    has_open_line: bool
    marks: Mapping[str, str]  # its data-set and the like

    @property
    def box(self) -> shapely.Geometry:
        return shapely.MultiPoint(np.concatenate(self.lines)).envelope


@dataclass(frozen=True)
class Picture:
    figures: list[Figure]
    texts: list[Words]
    page: shapely.Polygon | None
    doubts: list[tuple[str, str]]  # places and warnings


@dataclass(frozen=True, eq=False)
class _Shape:
    lines: list[Line]
    node: Node
    clips: "_Clips"


_Clips = tuple[tuple[_Shape, ...], ...]  # each is made of shapes


def picture_of(root: Element) -> Picture:
    """The styles must have been turned into attributes."""
    for mask in root.iter("mask"):
        if any(_CAIRO_ALPHA.search(child.get("filter", "")) for child in mask):
            mask.set("mask-type", "alpha")
    page = _page(root)
    walk = _Walk(by_id(root))
    left, top, right, bottom = page.bounds if page else (0, 0, *_USUAL_VIEWPORT)
    walk.visit(root, Node((right - left, bottom - top)), (), walk.shapes)
    pieces = (piece for shape in walk.shapes for line in shape.lines for piece in line)
    every = np.concatenate([np.empty((0, 2)), *pieces])
    check_range(every, root.attrib[LINE])
    chord = _CHORD * diagonal_across(every) if len(every) else 0.0
    figures, points = [], 0
    for shape in walk.shapes:
        figures.append(_figure(shape, chord))
        points += sum(map(len, figures[-1].lines))
        limits.POINTS.check(points, figures[-1].place)
    check_outlines([ring for figure in figures for ring in figure.rings], root.attrib[LINE])
    area_of = cache(partial(_clip_area, chord=chord))
    cut = (_clipped(f, s.clips, area_of) for f, s in zip(figures, walk.shapes, strict=True))
    shown = [f for f in cut if f and (not page or page.intersects(f.box))]
    texts = [w for w in walk.texts if w.text and (not page or page.intersects(w.box))]
    return Picture(shown, texts, page, walk.doubts[:1])


def _page(root: Element) -> shapely.Polygon | None:
    if box := geometry.view_box(root):
        return shapely.box(box[0], box[1], box[0] + box[2], box[1] + box[3])
    width, height = map(Node((0.0, 0.0), (root,)).length, ("width", "height"))
    return shapely.box(0, 0, width, height) if 0 < width * height < np.inf and width > 0 else None


@dataclass
class _Walk:
    ids: Mapping[str, Element]
    shapes: list[_Shape] = field(default_factory=list)
    texts: list[Words] = field(default_factory=list)
    doubts: list[tuple[str, str]] = field(default_factory=list)
    visits: int = 0

    def visit(self, element: Element, parent: Node, clips: _Clips, shapes: list[_Shape]) -> None:
        self.visits += 1
        _VISITS.check(self.visits, element.attrib[LINE])
        hidden = element.get("display") == "none" or opacity(element.get("opacity", "1")) <= 0
        if hidden or not _applies(element) or _FIGMA_STROKE.search(element.get("mask", "")):
            return
        try:
            self._paint(parent.child(element), clips, shapes)
        except InputError:
            raise
        except _UNREADABLE as error:
            cause = "a number, length, colour or transform cannot be read"
            raise InputError(f"{element.attrib[LINE]}: {cause}") from error

    def _paint(self, node: Node, clips: _Clips, shapes: list[_Shape]) -> None:
        element, tag, drawn = node.element, node.element.tag, shapes is self.shapes
        if len(node.trail) > 1:
            node = node.moved(geometry.transform_of(node))
        if tag == "use":
            node = node.moved(geometry.shift(node.length("x"), node.length("y")))
        if drawn:
            clips = (*clips, *self._clips(node))
        if tag in geometry.SHAPES:
            visible = node.properties["visibility"] == "visible"
            if visible and (is_painted(node.properties) or not drawn):
                lines = geometry.lines_of(node)
                lines = [[geometry.mapped(p, node.matrix) for p in line] for line in lines]
                if lines:
                    shapes.append(_Shape(lines, node, clips))
        elif tag in ("text", "foreignObject") and drawn:
            found = words_in_text(node, self.ids) if tag == "text" else words_in_html(node)
            self.texts += [replace(words, marks=_marks(node.trail)) for words in found]
        elif tag in ("flowRoot", "textArea") and tidy("".join(element.itertext())):
            cause = "flowed text, which browsers do not show, was left out"
            self.doubts.append((element.attrib[LINE], f"{cause}; convert it to plain text"))
        elif tag == "image" and drawn:
            warn(element.attrib[LINE], "what a bitmap shows is not read")
        elif tag == "use":
            self.visit(self.ids[element.attrib["href"][1:]], node, clips, shapes)
        inner, children = _contents(node)
        for child in children:
            self.visit(child, inner, clips, shapes)

    def _clips(self, node: Node) -> Iterator[tuple[_Shape, ...]]:
        """A mask counts as a clip by its light shapes, with its dark ones cut out."""
        for name in ("clip-path", "mask"):
            holder, seen = node.element, set()
            while (found := _REFERENCE.match(holder.get(name, ""))) and found[1] not in seen:
                seen.add(found[1])
                holder = self.ids.get(found[1], Element("none"))
                if "objectBoundingBox" in map(holder.get, ("clipPathUnits", "maskContentUnits")):
                    break  # the comparison with a rendering will tell if it matters
                inner = Node(node.viewport, matrix=node.matrix).child(holder)
                inner = inner.moved(geometry.transform_of(inner))
                shapes: list[_Shape] = []
                for child in holder:
                    self.visit(child, inner, (), shapes)
                if shapes:
                    yield tuple(shapes)


def _contents(node: Node) -> tuple[Node, Sequence[Element]]:
    """The children that are drawn, after the node as they see it."""
    element, *outer = node.trail
    cloned = bool(outer) and outer[0].tag == "use"
    if element.tag == "switch":
        return node, [c for c in element if c.tag not in ("title", "desc") and _applies(c)][:1]
    if (element.tag == "svg" and outer) or (element.tag == "symbol" and cloned):
        clone = replace(node, trail=tuple(outer))
        width, height = (
            (clone if cloned and side in outer[0].attrib else node).length(side, "100%")
            for side in ("width", "height")
        )
        fit, viewport = geometry.fitted(element, (width, height))
        node = node.moved(geometry.shift(node.length("x"), node.length("y"))).moved(fit)
        return replace(node, viewport=viewport), [*element]
    return node, [*element] if element.tag in ("g", "a", "svg") else []


def _applies(element: Element) -> bool:
    """The reader is taken to speak English, so that every machine reads a file alike."""
    languages = {
        tag.strip().partition("-")[0] for tag in element.get("systemLanguage", "en").split(",")
    }
    extensions = element.get("requiredExtensions")
    return "en" in languages and (extensions is None or extensions.endswith("/xhtml"))


def _marks(trail: tuple[Element, ...]) -> dict[str, str]:
    return {name: e.attrib[name] for e in reversed(trail) for name in _MARKS if name in e.attrib}


def _name(element: Element) -> str | None:
    given = (element.get("label"), element.findtext("title"), element.get("aria-label"))
    for name in (*given, *map(element.get, ("data-name", "data-set", "id"))):
        if (name := tidy(name or "")) and (len(name) == 1 or not _MADE_UP.fullmatch(name)):
            limits.TEXT.check(len(name), element.attrib[LINE])
            return name
    return None


def _was_text(element: Element) -> bool:
    """As Inkscape marks text that it turned into outlines."""
    styled = "font-size" in element.attrib or element.get("id", "").startswith("text")
    return styled and "aria-label" in element.attrib


def _remark(element: Element) -> str:
    """Matplotlib saves text as outlines, and says in a comment what they spell."""
    return element.get(REMARK, "") if element.get("id", "").startswith("text_") else ""


def _spelling(element: Element) -> str:
    return tidy(_remark(element) or element.get("aria-label", ""))[: limits.TEXT.most]


def _figure(shape: _Shape, chord: float) -> Figure:
    properties, trail = shape.node.properties, shape.node.trail
    fill, stroke = paint(properties, "fill"), paint(properties, "stroke")
    fill = None if trail[0].tag == "line" else fill
    width = shape.node.length_of(properties["stroke-width"], "stroke-width")
    width *= geometry.scale_of(shape.node.matrix)
    # A clone has its own name, not its original's.
    own = max((place for place, element in enumerate(trail) if element.tag == "use"), default=0)
    named = [(id(element), _name(element)) for element in trail[own:-1]]
    spelt = [e for e in trail if _remark(e)] + [e for e in trail[:2] if _was_text(e)]
    glyph = any(_GLYPH.match(element.get("href", "")) for element in trail)
    lines = tuple(geometry.flattened(line, chord) for line in shape.lines)
    rings = tuple(geometry.rings_in(lines, fill is not None))
    strokes = [line for line in lines if np.ptp(line, axis=0).any()]
    return Figure(
        place=trail[own].attrib[LINE],
        name=named[0][1],
        only_id=named[0][1] in (None, trail[own].get("id")) and "label" not in trail[own].attrib,
        groups=tuple((number, name) for number, name in named[1:] if name),
        lines=lines,
        rings=rings,
        fill=fill,
        stroke=stroke if width > 0 else None,
        stroke_width=max(width, 0.0) if stroke is not None else 0.0,
        dashed=properties["stroke-dasharray"] != "none",
        even_odd=fill is None or properties["fill-rule"] == "evenodd",
        is_path=trail[0].tag == "path",
        lettering=glyph or bool(spelt),
        spells=next(((id(e), words) for e in spelt if (words := _spelling(e))), None),
        has_open_line=not rings or (stroke is not None and len(rings) < len(strokes)),
        marks=_marks(trail),
    )


def _clipped(
    figure: Figure, clips: _Clips, area_of: Callable[..., shapely.Geometry]
) -> Figure | None:
    if figure.fill is None and figure.stroke is None:
        return None
    if not clips or not figure.rings:
        return figure
    whole = area = geometry.filled_area(figure.rings, figure.even_odd)
    for clip in clips:
        area &= area_of(clip)
    if area.area >= (1 - _UNCUT) * whole.area:
        return figure
    rings = rings_of(area)
    lines = tuple(np.vstack([ring, ring[:1]]) for ring in rings)
    return replace(figure, rings=rings, lines=lines, even_odd=True) if rings else None


def _clip_area(shapes: tuple[_Shape, ...], chord: float) -> shapely.Geometry:
    area: shapely.Geometry = shapely.Polygon()
    for shape in shapes:
        properties, holder = shape.node.properties, shape.node.trail[-1]
        masking = holder.tag == "mask"
        lines = [geometry.flattened(line, chord) for line in shape.lines]
        rings = list(geometry.rings_in(lines, filled=True))
        check_outlines(rings, shape.node.element.attrib[LINE])
        rule = properties["fill-rule" if masking else "clip-rule"]
        part = geometry.filled_area(rings, rule == "evenodd")
        fill = paint(properties, "fill") if masking else ()
        if rings and fill is not None:
            dark = fill and not any(fill) and holder.get("mask-type") != "alpha"
            area = area - part if dark else area | part
    return area

"""The shapes and texts that a browser would paint, in the file's own units.

svgelements reads only paths and matrices here. Its own parser draws masks, markers and hidden
shapes, and misplaces symbols, ems and percentages.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial, reduce
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.boxes import diagonal_across
from eulermotion.geometry.rings import region_of, rings_of
from eulermotion.io.read.drawings.checks import check_outlines, check_range
from eulermotion.io.read.drawings.svg import geometry
from eulermotion.io.read.drawings.svg.geometry import Line, flattened
from eulermotion.io.read.drawings.svg.markup import LINE, REMARK, by_id
from eulermotion.io.read.drawings.svg.nodes import Node
from eulermotion.io.read.drawings.svg.styles import is_painted, opacity, paint
from eulermotion.io.read.drawings.svg.text import Words, words_in_html, words_in_text
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, tidy, warn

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
_CHORD = 0.006  # of the drawing's diagonal: curves become segments about this long
_UNCUT = 0.02  # a clip that takes less of a shape's area only trims it
_BOXY = 0.9  # of its bounding box, that a rectangle with round corners covers
_MOST_NAMED = 12  # names in a warning
_USUAL_VIEWPORT = (300.0, 150.0)  # where the file gives none
_VISITS = limits.Limit(200_000, "SVG elements, clones and clips expanded")
_UNREADABLE = (ValueError, TypeError, IndexError, AttributeError, ArithmeticError)


class Figure:
    """A shape as it is painted, or a part of one that is a contour, a dot or an open line."""

    def __init__(self, node: Node, lines: Sequence[Floats]) -> None:
        properties, trail = node.properties, node.trail
        # A clone has its own name, not its original's.
        own = max((place for place, element in enumerate(trail) if element.tag == "use"), default=0)
        self.place, self.name, self.marks = trail[own].attrib[LINE], _name(trail[own]), node.marks
        bare = self.name in (None, trail[own].get("id"))
        self.only_id = bare and "label" not in trail[own].attrib  # a name that no editor shows
        self.groups = [(group, name) for group in trail[own + 1 : -1] if (name := _name(group))]

        width = node.length_of(properties["stroke-width"], "stroke-width") * node.scale
        self.fill = None if node.element.tag == "line" else paint(properties, "fill")
        self.stroke = paint(properties, "stroke") if width > 0 else None
        self.paints = frozenset(filter(None, (self.fill, self.stroke)))
        self.stroked = self.stroke is not None  # so is a stroke that was saved as a shape
        self.stroke_width = width if self.stroked else 0.0
        self.dashed = properties["stroke-dasharray"] != "none"
        self.even_odd = self.fill is None or properties["fill-rule"] == "evenodd"

        self.is_path, self.lines = node.element.tag == "path", lines
        self.rings = tuple(geometry.rings_in(lines, self.fill is not None))
        strokes = sum(np.ptp(line, axis=0).any() for line in lines) if self.stroked else 0
        self.has_open_line = not self.rings or len(self.rings) < strokes

        # Text that was turned into outlines may be marked, by an element that says what it was.
        spelt = list(_spellings(trail))
        self.lettering = bool(spelt) or any(_GLYPH.match(e.get("href", "")) for e in trail)
        self.spells = next(((element, words) for element, words in spelt if words), None)

    def part(self, rings: Sequence[Ring], name: str | None = None) -> "Figure":
        """With no rings, it is an open line, and its box stands for its area."""
        part = copy(self)
        part.rings, part.name = tuple(rings), name
        part.area = region_of(rings) if rings else self.box
        return part

    @property
    def box(self) -> shapely.Geometry:
        return shapely.MultiPoint(np.concatenate(self.lines)).envelope

    @cached_property
    def area(self) -> shapely.Geometry:
        return region_of(self.rings)

    @property
    def roundness(self) -> float:
        return float(4 * np.pi * self.area.area / (self.area.length**2 or 1))

    @property
    def is_box(self) -> bool:
        return bool(self.area.area >= _BOXY * self.area.envelope.area)


@dataclass
class Picture:
    """What a file paints, and what that is found to be."""

    source: str
    page: shapely.Polygon | None
    figures: list[Figure] = field(default_factory=list)
    texts: list[Words] = field(default_factory=list)  # that are not yet the name of anything
    doubts: list[tuple[str, str]] = field(default_factory=list)  # held until the sets have names
    contours: list[Figure] = field(default_factory=list)
    dots: list[Figure] = field(default_factory=list)
    lines: list[Figure] = field(default_factory=list)  # open ones
    diagonal: float = 0.0

    def doubt(self, figures: Sequence[Figure], cause: str, remedy: str) -> None:
        more = f", and {len(figures) - 1} more" if len(figures) > 1 else ""
        self.doubts += [(figure.place, f"{cause}{more}; {remedy}") for figure in figures[:1]]

    def doubt_texts(self, texts: Sequence[Words], cause: str, remedy: str) -> None:
        if texts:
            names = _listed([words.text for words in texts])
            self.doubts.append((self.source, f"{cause}: {names}; {remedy}"))

    def warn(self, sets: Sequence[str]) -> None:
        for place, message in self.doubts:
            warn(place, f"{message} (sets read: {_listed(sets)})")


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(quoted, names[:_MOST_NAMED])) + more


@dataclass(frozen=True, eq=False)
class _Shape:
    lines: list[Line]
    node: Node
    clips: "_Clips"


_Clips = tuple[tuple[_Shape, ...], ...]  # each is made of shapes


def picture_of(root: Element, source: str) -> Picture:
    """The styles must have been turned into attributes."""
    for mask in root.iter("mask"):
        if any(_CAIRO_ALPHA.search(child.get("filter", "")) for child in mask):
            mask.set("mask-type", "alpha")
    page = _page(root)
    picture = Picture(source, page)
    left, top, right, bottom = page.bounds if page else (0, 0, *_USUAL_VIEWPORT)
    shapes = list(_Walk(by_id(root), picture).visit(root, Node((right - left, bottom - top)), ()))
    pieces = (piece for shape in shapes for line in shape.lines for piece in line)
    every = np.concatenate([np.empty((0, 2)), *pieces])
    check_range(every, root.attrib[LINE])
    chord = _CHORD * diagonal_across(every) if len(every) else 0.0
    figures, points = [], 0
    for shape in shapes:
        figures.append(Figure(shape.node, [flattened(line, chord) for line in shape.lines]))
        points += sum(map(len, figures[-1].lines))
        limits.POINTS.check(points, figures[-1].place)
    check_outlines([ring for figure in figures for ring in figure.rings], root.attrib[LINE])
    area_of = cache(partial(_clip_area, chord=chord))
    cut = (_clipped(f, list(map(area_of, s.clips))) for f, s in zip(figures, shapes, strict=True))
    picture.figures = [f for f in cut if f and (not page or page.intersects(f.box))]
    picture.texts = [w for w in picture.texts if w.text and (not page or page.intersects(w.box))]
    return picture


def _page(root: Element) -> shapely.Polygon | None:
    if box := geometry.view_box(root):
        return shapely.box(box[0], box[1], box[0] + box[2], box[1] + box[3])
    width, height = map(Node((0.0, 0.0), (root,)).length, ("width", "height"))
    return shapely.box(0, 0, width, height) if 0 < width * height < np.inf and width > 0 else None


@dataclass
class _Walk:
    """Gives the shapes, and adds the texts to the picture. Within a clip, `clips` is None."""

    ids: Mapping[str, Element]
    picture: Picture
    visits: int = 0

    def visit(self, element: Element, parent: Node, clips: _Clips | None) -> Iterator[_Shape]:
        self.visits += 1
        _VISITS.check(self.visits, element.attrib[LINE])
        hidden = element.get("display") == "none" or opacity(element.get("opacity", "1")) <= 0
        if hidden or not _applies(element) or _FIGMA_STROKE.search(element.get("mask", "")):
            return
        try:
            yield from self._paint(parent.child(element), clips)
        except InputError:
            raise
        except _UNREADABLE as error:
            cause = "a number, length, colour or transform cannot be read"
            raise InputError(f"{element.attrib[LINE]}: {cause}") from error

    def _paint(self, node: Node, clips: _Clips | None) -> Iterator[_Shape]:
        element, tag, drawn = node.element, node.element.tag, clips is not None
        if len(node.trail) > 1:
            node = node.moved(geometry.transform_of(node))
        if tag == "use":
            node = node.at_its_place()
        clips = None if clips is None else (*clips, *self._clips(node))
        if tag in geometry.SHAPES:
            visible = node.properties["visibility"] == "visible"
            wanted = visible and (is_painted(node.properties) or not drawn)
            if wanted and (lines := geometry.lines_of(node)):
                yield _Shape([list(map(node.mapped, line)) for line in lines], node, clips or ())
        elif tag in ("text", "foreignObject") and drawn:
            found = words_in_text(node, self.ids) if tag == "text" else words_in_html(node)
            self.picture.texts += found
        elif tag in ("flowRoot", "textArea") and tidy("".join(element.itertext())):
            cause = "flowed text, which browsers do not show, was left out"
            doubt = element.attrib[LINE], f"{cause}; convert it to plain text"
            self.picture.doubts = self.picture.doubts or [doubt]
        elif tag == "image" and drawn:
            warn(element.attrib[LINE], "what a bitmap shows is not read")
        elif tag == "use":
            yield from self.visit(self.ids[element.attrib["href"][1:]], node, clips)
        inner, children = _contents(node)
        for child in children:
            yield from self.visit(child, inner, clips)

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
                if shapes := tuple(s for child in holder for s in self.visit(child, inner, None)):
                    yield shapes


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
        return replace(node.at_its_place().moved(fit), viewport=viewport), [*element]
    return node, [*element] if element.tag in ("g", "a", "svg") else []


def _applies(element: Element) -> bool:
    """The reader is taken to speak English, so that every machine reads a file alike."""
    languages = {
        tag.strip().partition("-")[0] for tag in element.get("systemLanguage", "en").split(",")
    }
    extensions = element.get("requiredExtensions")
    return "en" in languages and (extensions is None or extensions.endswith("/xhtml"))


def _name(element: Element) -> str | None:
    given = (element.get("label"), element.findtext("title"), element.get("aria-label"))
    for name in (*given, *map(element.get, ("data-name", "data-set", "id"))):
        if (name := tidy(name or "")) and (len(name) == 1 or not _MADE_UP.fullmatch(name)):
            limits.TEXT.check(len(name), element.attrib[LINE])
            return name
    return None


def _spellings(trail: Sequence[Element]) -> Iterator[tuple[Element, str]]:
    """Matplotlib says in a comment what its outlines spell, and Inkscape says so in a label."""
    for element in trail:
        if element.get("id", "").startswith("text_") and element.get(REMARK):
            yield element, tidy(element.attrib[REMARK])
    for element in trail[:2]:
        styled = "font-size" in element.attrib or element.get("id", "").startswith("text")
        if styled and "aria-label" in element.attrib:
            yield element, tidy(element.attrib["aria-label"])[: limits.TEXT.most]


def _clipped(figure: Figure, clips: Sequence[shapely.Geometry]) -> Figure | None:
    if figure.fill is None and figure.stroke is None:
        return None
    if not clips or not figure.rings:
        return figure
    whole = geometry.filled_area(figure.rings, figure.even_odd)
    area = reduce(shapely.intersection, clips, whole)
    if area.area < (1 - _UNCUT) * whole.area:
        figure.rings, figure.even_odd = rings_of(area), True
        figure.lines = [np.vstack([ring, ring[:1]]) for ring in figure.rings]
    return figure if figure.rings else None


def _clip_area(shapes: tuple[_Shape, ...], chord: float) -> shapely.Geometry:
    area: shapely.Geometry = shapely.Polygon()
    for shape in shapes:
        properties, holder = shape.node.properties, shape.node.trail[-1]
        masking = holder.tag == "mask"
        lines = [flattened(line, chord) for line in shape.lines]
        rings = list(geometry.rings_in(lines, filled=True))
        check_outlines(rings, shape.node.element.attrib[LINE])
        rule = properties["fill-rule" if masking else "clip-rule"]
        part = geometry.filled_area(rings, rule == "evenodd")
        fill = paint(properties, "fill") if masking else ()
        if rings and fill is not None:
            dark = fill and not any(fill) and holder.get("mask-type") != "alpha"
            area = area - part if dark else area | part
    return area

"""Which of a picture's shapes are the contours of sets, and which are dots, letters or decor."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Ring
from eulermotion.geometry.boxes import diagonal_across
from eulermotion.geometry.rings import region_of, rings_of
from eulermotion.io.read.drawings.svg.figures import Figure, Picture
from eulermotion.io.read.drawings.svg.geometry import filled_area
from eulermotion.io.read.drawings.svg.styles import WHITE
from eulermotion.io.read.drawings.svg.text import Words
from eulermotion.labels.shaping import shape as shape_text
from eulermotion.support import limits
from eulermotion.support.errors import InputError

# Shares of the drawing's diagonal.
_DOT = 0.04  # a compact shape narrower than this is an element
_LETTER, _LARGE_LETTER = 0.09, 0.3  # a bare filled path this small is lettering; or a spindly one
_STROKE = 0.012  # a band thinner than this is a stroke that was turned into a shape
_SAME_LINE = 0.006  # outlines this close are one

CLOSE_IT = "to make a set of a line, join its ends"

_SHAPES = limits.Limit(1_000, "shapes large enough to be sets")
_PAGE = 0.95  # a shape that covers this much of the page is its background
_COMPACT = 0.7  # the least roundness of a dot; less takes letters for dots
_SIZE_DOUBT = 1.3  # the factor within which the sizes of lettering cannot be told apart
_ROUND = 0.95
_SPINDLY = 0.35  # the most roundness of a large letter
_BOXY = 0.9  # of its bounding box, that a rectangle with round corners covers
_PLATE = (3.0, 1.6)  # ems across and down by which a plate is larger than its text, at most
_ALONG = 0.97  # an outline with this much on other outlines adds no set
_OVERLAP_NAME = re.compile(r".*(overlap|intersect|both|shad|lens|fill|zone|region|[&∩]).*", re.I)
_BACKGROUND_NAME = re.compile(r"(bg|back(ground|drop)?|canvas|paper|border)[\W\d_]*", re.I)


@dataclass(eq=False)
class Outline:
    """A set's contour or an element's dot."""

    figure: Figure
    rings: tuple[Ring, ...]
    area: shapely.Geometry
    name: str | None
    only_id: bool = True
    band: bool = False  # it was a stroke, saved as a filled shape
    paints: set[tuple[float, ...]] = field(default_factory=set)

    @property
    def stroked(self) -> bool:
        return self.band or self.figure.stroke_width > 0

    @property
    def roundness(self) -> float:
        return float(4 * np.pi * self.area.area / (self.area.length**2 or 1))

    @property
    def is_box(self) -> bool:
        return is_box(self.area)


def is_box(area: shapely.Geometry) -> bool:
    return bool(area.area >= _BOXY * area.envelope.area)


@dataclass
class Parts:
    contours: list[Outline]
    dots: list[Outline]
    texts: list[Words]
    lines: list[Figure]  # open ones
    diagonal: float
    doubts: list[tuple[str, str]]  # places and warnings, held until the sets have their names
    frame: shapely.Geometry | None = None  # the area of the universe, if that is drawn

    def doubt(self, figures: Sequence[Figure], cause: str, remedy: str) -> None:
        self.doubts += doubt_of(figures, cause, remedy)


def doubt_of(figures: Sequence[Figure], cause: str, remedy: str) -> list[tuple[str, str]]:
    more = f", and {len(figures) - 1} more" if len(figures) > 1 else ""
    return [(figure.place, f"{cause}{more}; {remedy}") for figure in figures[:1]]


def sort_shapes(picture: Picture, source: str) -> Parts:
    closed = [f for f in picture.figures if f.rings and not covers(f, picture.page)]
    lines = [figure for figure in picture.figures if figure.has_open_line]
    if not closed:
        advice = f", only open lines; {CLOSE_IT}" if lines else ""
        raise InputError(f"{source}: it has no closed shape that could be a set{advice}")
    diagonal = diagonal_across(np.concatenate([ring for figure in closed for ring in figure.rings]))
    found = Parts([], [], list(picture.texts), lines, diagonal, list(picture.doubts))
    letters: list[Figure] = []
    for figure in closed:
        if figure.lettering:
            letters.append(figure)
            continue
        largest = max(map(diagonal_across, figure.rings)) / diagonal
        bare = figure.is_path and not figure.stroke_width
        for shape in _outlines(figure, diagonal):
            if len(shape.rings) == 1 and largest < _DOT * 2**0.5 and _is_dot(shape):
                found.dots.append(shape)
            elif bare and largest < (_LARGE_LETTER if shape.roundness < _SPINDLY else _LETTER):
                letters.append(figure)
                break
            elif len(shape.rings) == 1 and bare and _is_thin(shape.area, diagonal):
                found.lines.append(figure)
            else:
                found.contours.append(shape)
    _SHAPES.check(len(found.contours), source)
    found.texts += _spelt(letters, found)
    found.dots = _without_twins(found.dots)
    for shapes in (found.contours, found.dots):
        _name_by_groups(shapes)
    found.contours = [s for s in found.contours if not _is_plate(s, found.texts)]
    found.contours = _without_backgrounds(_without_repeats(found.contours, diagonal))
    _name_by_groups(found.contours)  # a group may now be left with one
    for shape in found.contours:
        if len(shape.rings) > 2 and _is_thin(shape.area, diagonal):
            cause = "several outlines were joined into one shape; draw each set as its own"
            raise InputError(f"{shape.figure.place}: {cause}")
    return found


def covers(figure: Figure, page: shapely.Polygon | None) -> bool:
    if page is None or not figure.rings:
        return False
    if diagonal_across(np.concatenate(figure.rings)) ** 2 < page.area:
        return False
    return bool((region_of(figure.rings) & page).area >= _PAGE * page.area)


def _is_dot(shape: Outline) -> bool:
    lettered = len(shape.figure.rings) > 1 and shape.figure.is_path  # such as an o
    return shape.roundness > _COMPACT and not lettered


def _is_thin(area: shapely.Geometry, diagonal: float) -> bool:
    return bool(2 * area.area < _STROKE * diagonal * area.length)


def _outlines(figure: Figure, diagonal: float) -> Iterator[Outline]:
    """One, unless the subpaths of a path are seen as separate curves."""

    def outline(rings: Sequence[Ring], name: str | None, band: bool = False) -> Outline:
        paints = {paint for paint in (figure.fill, figure.stroke) if paint}
        return Outline(figure, tuple(rings), region_of(rings), name, figure.only_id, band, paints)

    rings = figure.rings
    if len(rings) == 1:
        yield outline(rings, figure.name)
        return
    area = filled_area(rings, figure.even_odd)
    parts = rings_of(area)
    if len(parts) == 2 and _is_thin(area, diagonal) and area.geom_type == "Polygon":
        middle = shapely.Polygon(area.exterior).buffer(-area.area / area.length, join_style="mitre")
        yield outline(rings_of(middle) or parts[:1], figure.name, band=True)
        return
    curves = [shapely.LinearRing(ring) for ring in rings]
    crossing = len(shapely.STRtree(curves).query(curves, "crosses")[0]) > 0
    if (crossing and figure.even_odd) or (
        figure.stroke_width and (crossing or len(parts) < len(rings))
    ):
        yield from (outline([ring], None) for ring in rings)
    elif parts:
        yield outline(parts, figure.name)


def _without_twins(dots: list[Outline]) -> list[Outline]:
    """A dot's fill and its stroke may be saved as two shapes, one after the other."""
    kept: list[Outline] = []
    for dot in dots:
        last = kept[-1] if kept else None
        twin = last and not last.stroked and dot.stroked and dot.area.contains(last.area.centroid)
        if last and twin and (None in (dot.name, last.name) or dot.name == last.name):
            last.name = last.name or dot.name
        else:
            kept.append(dot)
    return kept


def _name_by_groups(shapes: list[Outline]) -> None:
    """A layer or group names the one shape of its kind that it holds."""
    held = Counter(group for shape in shapes for group in shape.figure.groups)
    for shape in (shape for shape in shapes if not shape.name):
        alone = [name for number, name in shape.figure.groups if held[number, name] == 1]
        shape.name = next(iter(alone), None)


def _is_plate(shape: Outline, texts: Sequence[Words]) -> bool:
    """A box that is only there to go behind a text."""
    if shape.name or not shape.is_box:
        return False
    size = np.ptp(shape.rings[0], axis=0)
    return any(
        (size <= np.ptp(words.box.exterior.coords, axis=0) + np.multiply(_PLATE, words.size)).all()
        for words in texts
        if shape.area.contains(words.box.centroid)
    )


def _without_repeats(shapes: list[Outline], diagonal: float) -> list[Outline]:
    """Without the second copy of an outline, and without shapes that only paint zones."""
    kept = list(shapes)
    reach = _SAME_LINE * diagonal
    near = {
        s: s.area.boundary.buffer(reach + s.figure.stroke_width / 2, quad_segs=2) for s in shapes
    }
    tree = shapely.STRtree([near[shape] for shape in shapes])
    # Of shapes that are each made of the others' lines, the least likely set goes first.
    for shape in sorted(shapes, key=lambda s: (s.roundness > _ROUND, s.stroked, s.roundness)):
        line = shape.area.boundary
        others = [shapes[k] for k in sorted(tree.query(line, "intersects"))]
        others = [other for other in others if other is not shape and other in kept]
        if not _lies_on(line, [near[other] for other in others]):
            continue
        twins = [other for other in others if _lies_on(line, [near[other]])]
        twins = [other for other in twins if _lies_on(other.area.boundary, [near[shape]])]
        twin = next((o for o in twins if _one_name(shape, o)), None)
        if twin:
            _absorb(twin, shape)
        elif twins or not _paints_zones(shape, others):
            continue
        kept.remove(shape)
    return kept


def _lies_on(line: shapely.Geometry, bands: Sequence[shapely.Geometry]) -> bool:
    return bool(bands) and (line & shapely.union_all(bands)).length >= _ALONG * line.length


def _one_name(one: Outline, other: Outline) -> bool:
    """Ids differ even between a fill and its stroke."""
    if None in (one.name, other.name) or one.name == other.name:
        return True
    return one.stroked != other.stroked and (one.only_id or other.only_id)


def _absorb(kept: Outline, twin: Outline) -> None:
    if not twin.stroked:  # a fill has the true outline, where a stroke may lie just inside it
        kept.rings, kept.area = twin.rings, twin.area
    if twin.name and (not kept.name or (kept.only_id and not twin.stroked)):
        kept.name, kept.only_id = twin.name, twin.only_id
    kept.paints |= twin.paints
    kept.figure = replace(kept.figure, groups=kept.figure.groups or twin.figure.groups)


def _paints_zones(shape: Outline, others: Sequence[Outline]) -> bool:
    """Its outline is made of the others'. It is a set all the same if it only fills a hole."""
    shared = sum((shape.area & other.area).area for other in others)
    if shared < (1 - _ALONG) * shape.area.area:
        return False
    names = "".join(other.name or "" for other in others)
    derived = not shape.name or _OVERLAP_NAME.fullmatch(shape.name) or set(shape.name) <= set(names)
    return bool(derived) or (shape.only_id and not shape.stroked)


def encloses_all(shape: Outline, shapes: Sequence[Outline]) -> bool:
    others = [other.area for other in shapes if other is not shape]
    roomy = shape.area.buffer(_SAME_LINE * diagonal_across(shape.rings[0]))
    return shape.is_box and bool(others) and bool(shapely.contains(roomy, others).all())


def _without_backgrounds(shapes: list[Outline]) -> list[Outline]:
    kept = list(shapes)
    for shape in sorted(shapes, key=lambda shape: -shape.area.area):
        called = _BACKGROUND_NAME.fullmatch(shape.name or "")
        plain = not shape.name and not shape.stroked
        plain = plain and (shape.figure.fill == WHITE or not all(s.is_box for s in kept))
        if not (called or plain) or not encloses_all(shape, kept):
            break
        kept.remove(shape)
    return kept


def _em(text: str, box: shapely.Geometry) -> float:
    """The height of lettering depends on its letters, so its width says more."""
    width, height = np.ptp(shapely.get_coordinates(box), axis=0)
    return float(np.clip(width / (shape_text(text, None).width or 1), height / 2, 2 * height))


def _spelt(letters: list[Figure], found: Parts) -> list[Words]:
    """Lettering says what it is marked as spelling, or else what its name says."""
    groups: dict[tuple[int, str], list[Ring]] = {}
    unread = []
    for number, figure in enumerate(letters):
        if figure.spells:
            groups.setdefault(figure.spells, []).extend(figure.rings)
        elif figure.name and not figure.lettering:
            groups[-number - 1, figure.name] = list(figure.rings)
        else:
            unread.append(figure)
    found.doubt(
        [figure for figure in unread if figure.lettering],
        "text saved as outlines (glyph clones, as from a PDF) is not read: a letter was left out",
        "keep text as text when you import or export, or type it again",
    )
    found.doubt(
        [figure for figure in unread if not figure.lettering],
        "a small shape, perhaps text saved as outlines, was left out",
        "keep text as text, and draw an element as a round dot",
    )
    boxes = [shapely.MultiPoint(np.concatenate(rings)).envelope for rings in groups.values()]
    texts = [text for _, text in groups]
    sizes = list(map(_em, texts, boxes))
    least = min(sizes, default=0.0)
    sizes = [least if size < _SIZE_DOUBT * least else size for size in sizes]
    return list(map(Words, texts, boxes, sizes))

"""Which of a picture's shapes are the contours of sets, and which are dots, letters or decor."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Ring
from eulermotion.geometry.boxes import diagonal_across
from eulermotion.geometry.rings import rings_of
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
_PLATE = (3.0, 1.6)  # ems across and down by which a plate is larger than its text, at most
_ALONG = 0.97  # an outline with this much on other outlines adds no set
_OVERLAP_NAME = re.compile(r".*(overlap|intersect|both|shad|lens|fill|zone|region|[&∩]).*", re.I)
_BACKGROUND_NAME = re.compile(r"(bg|back(ground|drop)?|canvas|paper|border)[\W\d_]*", re.I)


def sort_shapes(found: Picture) -> None:
    closed = [f for f in found.figures if f.rings and not covers(f, found.page)]
    found.lines = [figure.part(()) for figure in found.figures if figure.has_open_line]
    if not closed:
        advice = f", only open lines; {CLOSE_IT}" if found.lines else ""
        raise InputError(f"{found.source}: it has no closed shape that could be a set{advice}")
    found.diagonal = diagonal = diagonal_across(np.vstack([r for f in closed for r in f.rings]))
    letters: list[Figure] = []
    for figure in closed:
        if figure.lettering:
            letters.append(figure)
            continue
        largest = max(map(diagonal_across, figure.rings)) / diagonal
        bare = figure.is_path and not figure.stroked
        lettered = len(figure.rings) > 1 and figure.is_path  # such as an o
        small = largest < _DOT * 2**0.5 and not lettered
        for shape in _outlines(figure, diagonal):
            if len(shape.rings) == 1 and small and shape.roundness > _COMPACT:
                found.dots.append(shape)
            elif bare and largest < (_LARGE_LETTER if shape.roundness < _SPINDLY else _LETTER):
                letters.append(figure)
                break
            elif len(shape.rings) == 1 and bare and _is_thin(shape.area, diagonal):
                found.lines.append(figure.part(()))
            else:
                found.contours.append(shape)
    _SHAPES.check(len(found.contours), found.source)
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
            raise InputError(f"{shape.place}: {cause}")


def covers(figure: Figure, page: shapely.Polygon | None) -> bool:
    if not page or not figure.rings or diagonal_across(np.vstack(figure.rings)) ** 2 < page.area:
        return False
    return bool((figure.area & page).area >= _PAGE * page.area)


def _is_thin(area: shapely.Geometry, diagonal: float) -> bool:
    return bool(2 * area.area < _STROKE * diagonal * area.length)


def _outlines(figure: Figure, diagonal: float) -> list[Figure]:
    """One, unless the subpaths of a path are seen as separate curves."""
    rings = figure.rings
    if len(rings) == 1:
        return [figure.part(rings, figure.name)]
    area = filled_area(rings, figure.even_odd)
    parts = rings_of(area)
    if len(parts) == 2 and _is_thin(area, diagonal) and area.geom_type == "Polygon":
        middle = shapely.Polygon(area.exterior).buffer(-area.area / area.length, join_style="mitre")
        band = figure.part(rings_of(middle) or parts[:1], figure.name)
        band.stroked = True
        return [band]
    curves = [shapely.LinearRing(ring) for ring in rings]
    crossing = len(shapely.STRtree(curves).query(curves, "crosses")[0]) > 0
    if (crossing and figure.even_odd) or (figure.stroked and (crossing or len(parts) < len(rings))):
        return [figure.part([ring]) for ring in rings]
    return [figure.part(parts, figure.name)] if parts else []


def _without_twins(dots: list[Figure]) -> list[Figure]:
    """A dot's fill and its stroke may be saved as two shapes, one after the other."""
    kept: list[Figure] = []
    for dot in dots:
        last = kept[-1] if kept else None
        twin = last and not last.stroked and dot.stroked and dot.area.contains(last.area.centroid)
        if last and twin and (None in (dot.name, last.name) or dot.name == last.name):
            last.name = last.name or dot.name
        else:
            kept.append(dot)
    return kept


def _name_by_groups(shapes: list[Figure]) -> None:
    """A layer or group names the one shape of its kind that it holds."""
    held = Counter(group for shape in shapes for group in shape.groups)
    for shape in shapes:
        shape.name = shape.name or next((g[1] for g in shape.groups if held[g] == 1), None)


def _is_plate(shape: Figure, texts: Sequence[Words]) -> bool:
    """A box that is only there to go behind a text."""
    if shape.name or not shape.is_box:
        return False
    size = np.ptp(shape.rings[0], axis=0)
    return any(
        (size <= np.ptp(words.box.exterior.coords, axis=0) + np.multiply(_PLATE, words.size)).all()
        for words in texts
        if shape.area.contains(words.centre)
    )


def _without_repeats(shapes: list[Figure], diagonal: float) -> list[Figure]:
    """Without the second copy of an outline, and without shapes that only paint zones."""
    kept = list(shapes)
    reach = _SAME_LINE * diagonal
    near = {s: s.area.boundary.buffer(reach + s.stroke_width / 2, quad_segs=2) for s in shapes}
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


def _one_name(one: Figure, other: Figure) -> bool:
    """Ids differ even between a fill and its stroke."""
    if None in (one.name, other.name) or one.name == other.name:
        return True
    return one.stroked != other.stroked and (one.only_id or other.only_id)


def _absorb(kept: Figure, twin: Figure) -> None:
    if not twin.stroked:  # a fill has the true outline, where a stroke may lie just inside it
        kept.rings, kept.area = twin.rings, twin.area
    if twin.name and (not kept.name or (kept.only_id and not twin.stroked)):
        kept.name, kept.only_id = twin.name, twin.only_id
    kept.paints, kept.groups = kept.paints | twin.paints, kept.groups or twin.groups


def _paints_zones(shape: Figure, others: Sequence[Figure]) -> bool:
    """Its outline is made of the others'. It is a set all the same if it only fills a hole."""
    shared = sum((shape.area & other.area).area for other in others)
    if shared < (1 - _ALONG) * shape.area.area:
        return False
    names = "".join(other.name or "" for other in others)
    derived = not shape.name or _OVERLAP_NAME.fullmatch(shape.name) or set(shape.name) <= set(names)
    return bool(derived) or (shape.only_id and not shape.stroked)


def encloses_all(shape: Figure, shapes: Sequence[Figure]) -> bool:
    others = [other.area for other in shapes if other is not shape]
    roomy = shape.area.buffer(_SAME_LINE * diagonal_across(shape.rings[0]))
    return shape.is_box and bool(others) and bool(shapely.contains(roomy, others).all())


def _without_backgrounds(shapes: list[Figure]) -> list[Figure]:
    kept = list(shapes)
    for shape in sorted(shapes, key=lambda shape: -shape.area.area):
        called = _BACKGROUND_NAME.fullmatch(shape.name or "")
        plain = not shape.name and not shape.stroked
        plain = plain and (shape.fill == WHITE or not all(s.is_box for s in kept))
        if not (called or plain) or not encloses_all(shape, kept):
            break
        kept.remove(shape)
    return kept


def _em(text: str, box: shapely.Geometry) -> float:
    """The height of lettering depends on its letters, so its width says more."""
    width, height = np.ptp(shapely.get_coordinates(box), axis=0)
    return float(np.clip(width / (shape_text(text, None).width or 1), height / 2, 2 * height))


def _spelt(letters: list[Figure], found: Picture) -> list[Words]:
    """Lettering says what it is marked as spelling, or else what its name says."""
    groups: dict[tuple[object, str], list[Ring]] = {}
    unread = []
    for figure in letters:
        if figure.spells:
            groups.setdefault(figure.spells, []).extend(figure.rings)
        elif figure.name and not figure.lettering:
            groups[figure, figure.name] = list(figure.rings)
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

"""Which text names which set or dot: by a legend, as a heading, or by standing near."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Flags, Floats
from eulermotion.geometry.assignment import best_pairs
from eulermotion.geometry.boxes import diagonal_across
from eulermotion.io.read.drawings.svg.figures import Figure, Picture
from eulermotion.io.read.drawings.svg.shapes import encloses_all
from eulermotion.io.read.drawings.svg.text import Words
from eulermotion.support.names import quoted

NUMBER = re.compile(r"\(?(\d{1,3}(,\d{3})+|\d+)(\.\d+)? ?%?\)?")

_LABEL_REACH = 1.5  # ems between a dot or a swatch and its label, at most
_SWATCH = (4.5, 2.2)  # its greatest width and height, in ems of its label
_HEADING = 1.12  # times the size of the other texts
_WITHIN = 0.02  # a set with less of its area outside another is contained in that
# Shares of the diagonal:
_NAME_REACH = 0.2  # how far outside its contour a set's name may stand
_CENTRED = 0.02
_CORNER = 0.15
# Costs of giving a text to a set, beside their distance in diagonals:
_PLAIN, _CENTRAL, _TITLE, _TRESPASS, _NEVER = 2.0, 1.0, 3.0, 1.5, 1e3
_EQUALLY_NEAR = 0.75  # a text outside that is this nearly as close to a second set may be a title


def read_legend(found: Picture) -> None:
    """Swatches are no sets, and their labels name the sets of their colours."""
    pairs = _swatches(found)
    small = {swatch for swatch, _ in pairs}
    boxes = [words.box for _, words in pairs]
    sets = [s for s in found.contours if s not in small and not _is_legend_box(s, boxes, found)]
    solid = shapely.union_all([s.area for s in sets if not encloses_all(s, sets)])
    pairs = [(swatch, words) for swatch, words in pairs if not solid.intersects(swatch.area)]
    matches = [_of_colour(swatch, sets, found) for swatch, _ in pairs]
    shapes = sum(swatch in found.contours for swatch, _ in pairs)
    if len({*matches} - {None}) < min(2, len(sets)):
        # Without the colours to go by, only a stack of equal boxes is sure to be a legend.
        sizes = {round(swatch.area.area, 1) for swatch, _ in pairs}
        if shapes < 2 or shapes < len(pairs) or len(sizes) > 1:
            return
    for (swatch, words), match in zip(pairs, matches, strict=True):
        if match is None and swatch in found.dots:
            continue
        if match:
            match.name, match.only_id = words.text, False
        else:
            cause = f"the legend's {quoted(words.text)} has the colour of no one set"
            found.doubt([swatch], cause, "give its set that colour, or a heading")
        found.texts.remove(words)
        found.dots = [dot for dot in found.dots if dot is not swatch]
        found.lines = [line for line in found.lines if line is not swatch]
    taken = {swatch for swatch, _ in pairs}
    if pairs:
        found.contours = [s for s in found.contours if s in sets or s in small - taken]


def _near(texts: Sequence[Words], areas: Sequence[shapely.Geometry]) -> list[tuple[int, int]]:
    """The indices of each text and each area that it is near enough to label, nearest first."""
    if not texts or not areas:
        return []
    boxes, tree = np.array([words.box for words in texts]), shapely.STRtree(areas)
    near = tree.query(boxes, "dwithin", [_LABEL_REACH * words.size for words in texts])
    gaps = shapely.distance(boxes[near[0]], tree.geometries[near[1]])
    return [(text, area) for _, text, area in sorted(zip(gaps, *near.tolist(), strict=True))]


def _one_each(pairs: Iterable[tuple[int, int]]) -> dict[int, int]:
    """The area that each text labels, if earlier pairs go first and none has two labels."""
    labelled: dict[int, int] = {}
    taken = set()
    for text, area in pairs:
        if text not in labelled and area not in taken:
            labelled[text] = area
            taken.add(area)
    return labelled


def _swatches(found: Picture) -> list[tuple[Figure, Words]]:
    """Small shapes with a text level with them, on the right if there is a choice."""
    items = [*found.contours, *found.dots, *found.lines]
    areas = [item.area for item in items]
    on_left = {}
    for text, item in _near(found.texts, areas):
        words, (left, top, right, bottom) = found.texts[text], areas[item].bounds
        small = right - left <= _SWATCH[0] * words.size and bottom - top <= _SWATCH[1] * words.size
        centre = words.centre
        level = abs(centre.y - (top + bottom) / 2) < words.size / 2 and not left < centre.x < right
        if small and level:
            on_left[text, item] = centre.x < left
    pairs = _one_each(sorted(on_left, key=on_left.__getitem__))
    return [(items[item], found.texts[text]) for text, item in pairs.items()]


def _is_legend_box(shape: Figure, labels: Sequence[shapely.Geometry], found: Picture) -> bool:
    if not shape.is_box or shape.name or not labels:
        return False
    held = shapely.GeometryCollection([box for box in labels if shape.area.contains(box.centroid)])
    height = shape.area.bounds[3] - shape.area.bounds[1]
    larger = (o for o in found.contours if o is not shape and o.area.area > shape.area.area / 4)
    if held.is_empty or any(shape.area.contains(other.area) for other in larger):
        return False
    return height < 3 * (held.bounds[3] - held.bounds[1]) + _CORNER * found.diagonal / 4


def _of_colour(swatch: Figure, sets: Sequence[Figure], found: Picture) -> Figure | None:
    paints = swatch.paints if swatch.rings else {swatch.stroke}
    owners = ([s for s in sets if paint in s.paints] for paint in sorted(filter(None, paints)))
    match = next((own[0] for own in owners if len(own) == 1), None)
    if swatch in found.dots and sum(dot.paints == paints for dot in found.dots) > 1:
        return None  # it is one of several elements of that colour
    return match


def name_dots(found: Picture) -> None:
    """Give each dot the text beside it, nearest pairs first."""
    labels = _one_each(_near(found.texts, [dot.area for dot in found.dots]))
    for text, dot in labels.items():
        found.dots[dot].name = found.texts[text].text
    found.texts = [words for index, words in enumerate(found.texts) if index not in labels]


def name_contours(found: Picture) -> None:
    """Give each unnamed contour the text that suits it best. Headings also replace ids."""
    contours = found.contours
    known = {shape.name.casefold() for shape in contours if shape.name}
    texts = [words for words in found.texts if words.text.casefold() not in known]
    written, found.texts = len(texts) < len(found.texts), texts
    if not texts:
        return
    costs, inside = _costs(contours, texts, found.diagonal)
    rows = [row for row, shape in enumerate(contours) if not shape.name]
    if len(contours) > 1 and not written:
        renamed = [row for row, shape in enumerate(contours) if not shape.name or shape.only_id]
        best = [costs[renamed[row], text] for row, text in best_pairs(-costs[renamed])]
        rows = renamed if len(best) == len(renamed) > 1 and max(best) < _CENTRAL else rows
    used = {}
    for row, text in best_pairs(-costs[rows]):
        if costs[rows[row], text] < _NEVER:
            contours[rows[row]].name, used[text] = texts[text].text, costs[rows[row], text]
    found.texts = [words for index, words in enumerate(texts) if index not in used]
    spare = (k for k, w in enumerate(texts) if k not in used and not NUMBER.fullmatch(w.text))
    rivals = {inside[:, k].tobytes() for k in spare}
    doubts = [k for k, cost in used.items() if cost >= _PLAIN and inside[:, k].tobytes() in rivals]
    cause = "taken for the names of sets, though they look like elements"
    found.doubt_texts([texts[k] for k in doubts], cause, "give each set a bold heading or an id")


def _costs(
    contours: Sequence[Figure], texts: Sequence[Words], diagonal: float
) -> tuple[Floats, Flags]:
    """For each contour and text: the cost of pairing them, and whether the text is inside."""
    areas = np.array([shape.area for shape in contours])[:, None]
    boxes = np.array([words.box for words in texts])
    centres = shapely.centroid(boxes)
    frames = np.array([not s.name and encloses_all(s, contours) for s in contours])
    inside = shapely.contains(areas, centres)
    gaps = shapely.distance(shapely.boundary(areas), centres) / diagonal
    outside = ~inside[~frames].any(axis=0)
    numbers = np.array([bool(NUMBER.fullmatch(words.text)) for words in texts])
    styled = _stands_out(texts, ~outside)
    nearest = np.sort(np.vstack([gaps[~frames], np.full((2, len(texts)), np.inf)]), axis=0)
    titles = outside & (nearest[0] > _EQUALLY_NEAR * nearest[1])
    centred = shapely.distance(shapely.centroid(areas), centres) < _CENTRED * diagonal
    costs = gaps + np.where(outside | styled, _TITLE * titles, np.where(centred, _CENTRAL, _PLAIN))
    # A name stands in no set but its own and those that contain that.
    within = shapely.area(shapely.difference(areas, areas.T)) < _WITHIN * shapely.area(areas)
    costs += _TRESPASS * (((~within).astype(float) @ inside > 0) & ~centred)
    costs += _TRESPASS * (outside & (gaps > nearest[0]) & ~titles)
    allowed = inside | (shapely.distance(areas, boxes) < _NAME_REACH * diagonal)
    allowed &= ~numbers | outside | styled
    costs += 2 * _TITLE * (numbers & ~styled)
    for row in np.flatnonzero(frames).tolist():
        corners = shapely.MultiPoint(contours[row].area.envelope.exterior.coords)
        reach = _CORNER * diagonal_across(contours[row].rings[0])
        if not any(shape.is_box for k, shape in enumerate(contours) if k != row):
            allowed[row] &= (shapely.distance(corners, boxes) < reach) & outside & ~numbers
    return np.where(allowed, costs, _NEVER), inside


def _stands_out(texts: Sequence[Words], within: Flags) -> Flags:
    """Larger or bolder than the plainest text in the sets."""
    plain = [words for words, inner in zip(texts, within, strict=True) if inner]
    least, all_bold = min((w.size for w in plain), default=np.inf), all(w.bold for w in plain)
    return np.array([w.size > _HEADING * least or (w.bold and not all_bold) for w in texts])

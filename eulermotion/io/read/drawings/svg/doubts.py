"""Signs that what was read as sets and elements was drawn as something else."""

import re
from collections import Counter

import numpy as np
import shapely

from eulermotion.io.read.drawings.svg.figures import Figure, Picture
from eulermotion.io.read.drawings.svg.patches import abutting

# Such as 12, 1 400, n = 12, 4.5% and 12 (30%).
_COUNT = re.compile(r"(n ?= ?)?\(?\d+([.,' ]\d+)* ?[%k]?\)?( ?\(?\d[\d.,]* ?%\)?)?", re.I)
_YEAR = re.compile(r"(19|20)\d\d")
_SMALL = 0.12  # of the diagonal: the side of a square with the area of a small shape, at most
_ALIKE = 0.2  # the share by which the areas of like shapes differ, at most
_HOLLOW = 0.5  # a shape that covers less of what it encloses looks like a line


def doubt_sets(found: Picture, stated: set[str | None]) -> None:
    """`stated` has the names that the shapes themselves carry."""
    contours = found.contours
    pieces = abutting(contours, found.diagonal)
    found.doubt(
        [shape for shape in _like_elements(found) if shape not in pieces],
        "a small shape was read as a set",
        "draw an element as a smaller, round dot, and a count as a bare number",
    )
    found.doubt(
        pieces,
        "a piece that abuts another without overlapping it was read as a set of its own",
        "if the pieces are zones, draw each set as one closed shape",
    )
    found.doubt(
        [shape for shape in contours if _is_hollow(shape)],
        "a shape that looks like a thick line was read as a set with holes",
        "draw each set as one closed shape with a stroke",
    )
    taken = [s for s in contours if s.name and s.name not in stated and _COUNT.fullmatch(s.name)]
    found.doubt(
        [shape for shape in taken if not _YEAR.fullmatch(shape.name or "")],
        "a number that may be a count was taken for a set's name",
        "give each set a heading or an id",
    )


def doubt_numbers(found: Picture) -> None:
    """Several whole numbers in one zone are elements, as in a textbook."""
    texts = [w for w in found.texts if _COUNT.fullmatch(w.text)]
    zones = Counter(
        tuple(shape.area.contains(words.centre) for shape in found.contours)
        for words in texts
        if "%" not in words.text
    )
    if len(texts) >= min(2, len(found.texts) or 1) and max(zones.values(), default=1) == 1:
        remedy = "if they are counts, use a table of counts"
        found.doubt_texts(texts, "the numbers are read as elements", remedy)


def _is_hollow(shape: Figure) -> bool:
    enclosed = shapely.union_all([shapely.make_valid(shapely.Polygon(r)) for r in shape.rings])
    return bool(shape.area.area < _HOLLOW * enclosed.area)


def _like_elements(found: Picture) -> list[Figure]:
    """Shapes that cross no contour and hold no element: small ones, and bubbles round numbers."""
    held = [shape.area for shape in found.dots]
    held += [words.centre for words in found.texts if not _COUNT.fullmatch(words.text)]
    numbers = [words.centre for words in found.texts if _COUNT.fullmatch(words.text)]
    small, bubbles = [], []
    for shape in found.contours:
        others = [other.area for other in found.contours if other is not shape]
        if shapely.intersects(shape.area, [*held, *shapely.boundary(others)]).any():
            continue
        inner = shapely.contains(others, shape.area).any()
        if inner and not shape.name and shapely.contains(shape.area, numbers).sum() == 1:
            bubbles.append(shape)
        elif shape.area.area < (_SMALL * found.diagonal) ** 2:
            small.append(shape)
    areas = [shape.area.area for shape in small]
    alike = [s for s in small if not s.name or np.isclose(areas, s.area.area, _ALIKE, 0).sum() > 1]
    return alike + bubbles if len(bubbles) > 1 else alike

"""A drawing that a user gave: what it says, and how large its text can be."""

from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from eulermotion.model.drawing import (
    DOT_ROOM,
    DOT_SIZE,
    LINE_HEIGHT,
    Drawing,
    Floats,
    Mark,
    Measure,
)
from eulermotion.model.regions import Regions, diagonal_of
from eulermotion.model.states import Diagram

# Font sizes, as shares of the diagonal.
_LARGEST_TEXT = 1 / 45
_SMALLEST_TEXT = 1 / 400
_MARGIN = 0.15  # ems kept clear round a box
_BISECTIONS = 7


def diagram_of(drawing: Drawing) -> Diagram:
    """The zones and memberships that a drawing shows. A sliver counts if it holds an element."""
    regions = Regions(drawing.contours)
    places = [mark.at for mark in drawing.elements.values()]
    elements = dict(zip(drawing.elements, regions.zones_at(places), strict=True))
    return Diagram(
        contours=(*drawing.contours, *drawing.empty_sets),
        zones=regions.zones().union(filter(None, elements.values())),
        shaded=drawing.shaded,
        elements=elements,
        links=drawing.links,
        drawing=drawing,
    )


def text_size_of(drawing: Drawing) -> float:
    """The font size of the drawing's marks, or one that suits it if it has none."""
    for mark in drawing.elements.values():
        if mark.size[1] > 0:
            return mark.size[1] / (LINE_HEIGHT * len(mark.lines) or DOT_SIZE)
    return _LARGEST_TEXT * diagonal_of(drawing.contours)


def with_fitted_marks(drawing: Drawing, measure: Measure) -> Drawing:
    """The drawing with its marks in the largest text at which no label touches anything.

    A label that touches even in the smallest text gives way to a dot, since a box that lies
    across a contour would put its element's dot in the wrong zone.
    """
    marks = list(drawing.elements.values())
    if not marks:
        return drawing
    places = np.array([mark.at for mark in marks])
    ems = np.array([_box_in_ems(mark, measure) for mark in marks])
    labelled = np.array([bool(mark.lines) for mark in marks])
    diagonal = diagonal_of(drawing.contours)
    # Crowded dots shrink too: each gets a square of about an em.
    size = min(_LARGEST_TEXT, 0.35 / np.sqrt(len(marks))) * diagonal
    if labelled.any():
        rings = [shapely.LinearRing(ring) for rings in drawing.contours.values() for ring in rings]
        low, high = min(size, _SMALLEST_TEXT * diagonal), size
        labelled &= ~_touching(places, ems, low, rings)
        ems[~labelled] = DOT_SIZE
        for _ in range(_BISECTIONS):
            if low == high:
                break
            if (labelled & _touching(places, ems, size, rings)).any():
                high = size
            else:
                low = size
            size = np.sqrt(low * high)
        size = low
    fitted = (
        Mark(mark.at, (width, height), mark.lines if kept else ())
        for mark, (width, height), kept in zip(marks, (ems * size).tolist(), labelled, strict=True)
    )
    return replace(drawing, elements=dict(zip(drawing.elements, fitted, strict=True)))


def _box_in_ems(mark: Mark, measure: Measure) -> tuple[float, float]:
    if not mark.lines:
        return DOT_SIZE, DOT_SIZE
    return DOT_ROOM + max(map(measure, mark.lines)), LINE_HEIGHT * len(mark.lines)


def _touching(
    places: Floats, ems: Floats, size: float, rings: list[shapely.LinearRing]
) -> NDArray[np.bool_]:
    """Whether each box touches a contour or another box."""
    halves = (ems / 2 + _MARGIN) * size
    boxes = shapely.box(*(places - halves).T, *(places + halves).T)
    hits = shapely.STRtree(boxes).query([*rings, *boxes], predicate="intersects")[1]
    return np.bincount(hits, minlength=len(boxes)) > 1

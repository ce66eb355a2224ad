"""Labels for a drawing that a user gave, as large as its fixed places allow."""

from dataclasses import replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Flags, Floats
from eulermotion.labels.boxes import lines_of, touches
from eulermotion.labels.elements import label_width
from eulermotion.model.drawing import CLEAR, DOT_SIZE, LINE_HEIGHT, Drawing, Mark, Measure
from eulermotion.model.given import LARGEST_TEXT, text_size_of
from eulermotion.model.regions import Regions, diagonal_of

_SMALLEST_TEXT = 1 / 400  # a font size, as a share of the diagonal
_BISECTIONS = 7
_LIST_SCALES = np.geomspace(1, 0.5, 15)

_CROWD_SHARE = 0.35  # of the diagonal, that a row of dots may take; more makes them touch


def with_fitted_marks(drawing: Drawing, measure: Measure) -> Drawing:
    """The drawing with its marks in the largest text at which no label touches anything.

    A label that touches even in the smallest text gives way to a dot, since a box that lies
    across a contour would put its element's dot in the wrong zone. Listed names become free.
    """
    marks = list(drawing.elements.values())
    if not marks:
        return drawing
    places = np.array([mark.at for mark in marks])
    ems = np.array([_box_in_ems(mark, measure) for mark in marks])
    labelled = np.array([bool(mark.lines) for mark in marks])
    diagonal = diagonal_of(drawing.contours)
    # Crowded dots shrink too: each gets a square of about an em.
    size = min(LARGEST_TEXT, _CROWD_SHARE / np.sqrt(len(marks))) * diagonal
    if labelled.any():
        lines = lines_of(drawing.contours)
        low, high = min(size, _SMALLEST_TEXT * diagonal), size
        labelled &= ~_touching(places, ems, low, lines)
        ems[~labelled] = DOT_SIZE
        for _ in range(_BISECTIONS):
            if low == high:
                break
            if (labelled & _touching(places, ems, size, lines)).any():
                high = size
            else:
                low = size
            size = np.sqrt(low * high)
        size = low
    fitted = (
        Mark(mark.at, (width, height), mark.lines if kept else ())
        for mark, (width, height), kept in zip(marks, (ems * size).tolist(), labelled, strict=True)
    )
    return replace(drawing, elements=dict(zip(drawing.elements, fitted, strict=True)), lists=())


def with_fitted_lists(drawing: Drawing) -> Drawing | None:
    """With each list shrunk about its middle, and all text alike, until none touches a contour.

    It is None if that would make the text less than half as large.
    """
    marks, regions = drawing.elements, Regions(drawing.contours)
    places = np.array([mark.at for mark in marks.values()])
    sizes = np.array([mark.size for mark in marks.values()])
    middles, index = places.copy(), {name: row for row, name in enumerate(marks)}
    for columns in drawing.lists:
        own = [index[name] for column in columns for name in column]
        middles[own] = places[own].mean(axis=0)
    zones, lines = regions.zones_at(places), lines_of(drawing.contours)
    for scale in _LIST_SCALES:
        centres, halves = middles + scale * (places - middles), scale * sizes / 2
        on_lines = touches(centres, halves + scale * CLEAR * text_size_of(drawing), lines)[0]
        meeting = touches(centres, halves, lines)[1]
        if not on_lines.any() and not len(meeting) and regions.zones_at(centres) == zones:
            rows = zip(marks.items(), centres.tolist(), (2 * halves).tolist(), strict=True)
            fitted = {n: replace(m, at=(x, y), size=(w, h)) for (n, m), (x, y), (w, h) in rows}
            return replace(drawing, elements=fitted)
    return None


def _box_in_ems(mark: Mark, measure: Measure) -> tuple[float, float]:
    if not mark.lines:
        return DOT_SIZE, DOT_SIZE
    return label_width(mark.lines, False, measure), LINE_HEIGHT * len(mark.lines)


def _touching(places: Floats, ems: Floats, size: float, lines: shapely.Geometry) -> Flags:
    """Whether each box touches a contour or another box."""
    touching, one, other = touches(places, (ems / 2 + CLEAR) * size, lines)
    touching[one] = touching[other] = True
    return touching

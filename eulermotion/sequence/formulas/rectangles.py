"""The bounding rectangle of each panel, in its drawing's own coordinates."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import prod
from statistics import median

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import centre_of, joined, shifted, size_of
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Panel

# As shares of a typical drawing's longer side.
_ABOVE, _BELOW = 0.112, 0.058  # for the names of sets
_LENGTHS, _BESIDE = (2, 8), (0.085, 0.15)  # and beside: more for words than for letters
EMPTY_SET_LINE = 0.12  # below, for the words that name empty sets
EMPTY_SET_WIDTH = 0.06  # of one character of those words, with some to spare
SMALLEST = 0.5
LEAST_SIDE = 26.0  # in ems: names are no smaller beside a drawing smaller than this

# A rectangle is up to this many times as large as its drawing needs, if that lets it
# keep its size. More is steadier, and leaves more of the picture empty.
SLACK = 1.35
_SLACK_AFTER_ERASURE = 1.2

_WIDEST_WORDS = 1.5  # of a side; longer words shrink, and do not widen the rectangle
_KEPT_MARGIN = 0.8  # of the usual margin; less keeps rectangles still for longer


def typical_side(panels: Sequence[Sequence[Panel]]) -> float:
    drawings = {id(panel.drawing): panel.drawing for step in panels for panel in step}
    bounds = [drawing.bounds() for drawing in drawings.values() if drawing.contours]
    return max(LEAST_SIDE, median([max(size_of(box)) for box in bounds if box] or [0.0]))


def rectangles(
    panels: Sequence[Sequence[Panel]], side: float, shown: Sequence[Panel] = ()
) -> list[list[Box]]:
    """A rectangle for each panel of each step. `shown` are the panels of the step before these."""
    # When panels come or go, all of them move, and each may as well take the size that it needs.
    boxes = [row for _, stretch in groupby(panels, len) for row in _steady(list(stretch), side)]
    seen = {old.id: old for old in shown}
    for row, row_boxes in zip(panels, boxes, strict=True):
        for index, panel in enumerate(row):
            # One that has a box is kept from an earlier layout.
            kept = panel.box or _kept(seen.get(panel.id), panel.drawing, side)
            row_boxes[index] = kept or row_boxes[index]
    return boxes


def _steady(panels: Sequence[Sequence[Panel]], side: float) -> list[list[Box]]:
    lives: dict[str, list[tuple[int, int]]] = {}
    originals: dict[str, str] = {}  # a copy shares the life of its source, to look the same
    for step, row in enumerate(panels):
        for index, panel in enumerate(row):
            source = originals.get(panel.sources[0], panel.id) if panel.sources else panel.id
            lives.setdefault(originals.setdefault(panel.id, source), []).append((step, index))
    boxes = [[_needed(panel.drawing, side) for panel in row] for row in panels]
    for life in lives.values():
        sets = [len(panels[step][index].drawing.contours) for step, index in life]
        erased = [now < was for was, now in pairwise([0, *sets])]
        steadied = _steadied([boxes[step][index] for step, index in life], erased)
        for (step, index), box in zip(life, steadied, strict=True):
            boxes[step][index] = box
    return boxes


def _needed(drawing: Drawing, side: float) -> Box:
    left, top, right, bottom = drawing.bounds() or (0.0, 0.0, 0.0, 0.0)
    longest = max(map(len, drawing.contours), default=0)
    margin = side * float(np.interp(longest, _LENGTHS, _BESIDE))
    below = EMPTY_SET_LINE * side if drawing.empty_sets else 0.0
    words = min(EMPTY_SET_WIDTH * sum(len(name) + 3 for name in drawing.empty_sets), _WIDEST_WORDS)
    box = left - margin, top - _ABOVE * side, right + margin, bottom + _BELOW * side + below
    least = max(SMALLEST, words) * side, SMALLEST * side
    dx, dy = (max(0.0, want - have) / 2 for want, have in zip(least, size_of(box), strict=True))
    return box[0] - dx, box[1] - dy, box[2] + dx, box[3] + dy


def _steadied(needed: Sequence[Box], erased: Sequence[bool]) -> list[Box]:
    """One rectangle for each stretch of a panel's life that one can serve."""
    stretches = [(needed[0], prod(size_of(needed[0])), 0)]
    for box, closes in zip(needed, erased, strict=True):
        whole, least, length = stretches[-1]
        whole, least = joined([whole, box]) or box, min(least, prod(size_of(box)))
        if prod(size_of(whole)) <= (_SLACK_AFTER_ERASURE if closes else SLACK) * least:
            stretches[-1] = (whole, least, length + 1)
        else:
            stretches.append((box, prod(size_of(box)), 1))
    return [whole for whole, _, length in stretches for _ in range(length)]


def _kept(old: Panel | None, drawing: Drawing, side: float) -> Box | None:
    """The rectangle already shown, if it still holds the drawing."""
    if not old or not old.box:
        return None
    was, now = (centre_of(d.bounds() or old.box) for d in (old.drawing, drawing))
    needed = _needed(drawing, side * _KEPT_MARGIN)  # a thin margin is a fair price for stillness
    boxes = old.box, shifted(old.box, (now[0] - was[0], now[1] - was[1]))
    return next((box for box in boxes if joined([box, needed]) == box), None)

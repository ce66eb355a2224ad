"""Sets on the sides of the picture that were asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from eulermotion.embedding.search.warm_start import embedding_of
from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.boxes import centre_of, joined, size_of
from eulermotion.geometry.rings import main_extent
from eulermotion.model.contours import Contours, boxes_in
from eulermotion.model.drawing import Drawing
from eulermotion.model.settings import SIDES
from eulermotion.sequence.planning.step_layout import StepLayout

_OFF_CENTRE = 0.04  # of the drawing; a set that is nearer to the middle is on no side
_ASKEW = 0.5  # of the way that it is towards another side, which counts against it
# What each way of turning costs, against a set that goes from the middle to the very edge.
_MIRRORED, _TURNED, _MISSED = 0.02, 0.1, 2.0


def off_side(contours: Contours, sides: Mapping[str, str]) -> list[str]:
    leans = _leans(contours, sides, np.eye(2)) if sides else {}
    return [name for name, lean in leans.items() if lean < _OFF_CENTRE]


def turned_start(
    layouts: Sequence[StepLayout], first: int, sides: Mapping[str, str]
) -> dict[int, StepLayout]:
    """By its step, a mirrored or turned drawing to start again from, if that would be better.

    It has only contours, as lists must be set out afresh if they are to read properly.
    """
    if not sides or any(own.step.diagram.drawing or own.step.diagram.pins for own in layouts):
        return {}

    def cost(turn: Floats) -> float:
        leans = [x for own in layouts for x in _leans(own.drawing.contours, sides, turn).values()]
        missed = sum(_MISSED * (lean < _OFF_CENTRE) - lean for lean in leans) / max(len(leans), 1)
        return missed + _MIRRORED * (turn < 0).sum() + _TURNED * (not turn[0, 0])

    signs = [np.diag(own) for own in product((1.0, -1.0), repeat=2)]
    turn = min([*signs, *(own[::-1] for own in signs)], key=cost)
    old = layouts[first]
    if turn is signs[0] or not (bounds := joined(map(main_extent, old.drawing.contours.values()))):
        return {}
    if old.step.marks:  # names stay large only if the drawing keeps the picture's shape
        turn = np.diag(size_of(bounds)) @ turn @ np.diag(np.reciprocal(size_of(bounds)))
    contours = {name: own.mapped(turn, (0, 0)) for name, own in old.drawing.contours.items()}
    boxes = old.drawing.rectangles or {
        name: tuple(own.rectangles) for name, own in boxes_in(old.drawing.contours).items()
    }
    drawing = Drawing(contours, rectangles=mapped_rectangles(boxes, turn))
    bare = replace(old.step, spec=replace(old.step.spec, items=()), marks={})
    embedding = replace(embedding_of(contours, by_hand=False), smooth=old.embedding.smooth)
    return {first: StepLayout(bare, embedding, drawing, {}, boxed=old.boxed, stale=True)}


def mapped_rectangles(
    rectangles: Mapping[str, Sequence[Box]], turn: Floats
) -> dict[str, tuple[Box, ...]]:
    def mapped(box: Box) -> Box:
        return tuple(np.sort(np.reshape(box, (2, 2)) @ turn.T, axis=0).ravel().tolist())

    return {name: tuple(map(mapped, own)) for name, own in rectangles.items()}


def _leans(contours: Contours, sides: Mapping[str, str], turn: Floats) -> dict[str, float]:
    """How far each set is towards its side, as a share of the drawing. One alone is on any."""
    boxes = {name: main_extent(own) for name, own in contours.items() if own}
    if len(boxes) < 2 or not (whole := joined(boxes.values())):
        return {}
    places = {n: np.subtract(centre_of(box), centre_of(whole)) for n, box in boxes.items()}
    leans = {}
    for name in (name for name in sides if name in boxes):
        # A set round others is in the middle of the drawing, and can still be to one side of them.
        others = np.mean([at for other, at in places.items() if other != name], axis=0)
        away = turn @ ((places[name] - others) / size_of(whole))
        x, y = SIDES[sides[name]]
        leans[name] = float(away @ (x, y) - _ASKEW * abs(away @ (y, x)))
    return leans

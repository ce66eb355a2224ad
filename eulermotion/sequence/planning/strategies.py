"""The ways to draw a step, in the order in which they are tried."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from eulermotion.embedding.embedder import last_resort
from eulermotion.embedding.search.warm_start import embedding_of
from eulermotion.model.settings import CONTOURS, Settings
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.refining import refined, spread
from eulermotion.sequence.planning.rounding import adapted, in_old_contours, rounded
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec
from eulermotion.sequence.planning.tracks import Seeded

_MOST_EFFORT = 3.0
_DENSE = 3.0  # zones for each set; with more, curves are likely to wind
_MOST_IN_VENN = 5  # sets; so many ellipses can show all their zones
_LONG_SHOT = 0.4  # the effort that curves then get


class Strategy(NamedTuple):
    """Either part gives None if it cannot make a true drawing."""

    embed: Callable[[Seeded], StepLayout | None]
    smooth: Callable[[StepLayout, StepLayout | None, Settings], StepLayout | None]
    styles: Collection[str] = CONTOURS


def _unchanged(seeded: Seeded) -> StepLayout | None:
    last = seeded.neighbour
    same = last and not last.stale and seeded.step.drawing_key == last.step.drawing_key
    return last.for_step(seeded.step) if last and same else None


def _given(seeded: Seeded) -> StepLayout | None:
    diagram = seeded.step.diagram
    if not diagram.drawing:
        return None
    return placed(seeded.step, embedding_of(diagram.drawing.contours, diagram.by_hand), rigid=True)


def _planned_boxes(seeded: Seeded) -> StepLayout | None:
    return seeded.track.boxes.get(seeded.index)


def _old_contours(seeded: Seeded) -> StepLayout | None:
    """The lists that were planned for boxes, in the contours of the step before."""
    boxes = _planned_boxes(seeded)
    return boxes and seeded.seed and in_old_contours(boxes, seeded.seed)


def _old_curves(seeded: Seeded) -> StepLayout | None:
    if not seeded.seed or _goes_on_in_boxes(seeded):
        return None
    return seeded.track.curves.within_old_contours(seeded.step, seeded.seed)


def _simple_curves(seeded: Seeded) -> StepLayout | None:
    """None that wind, run together or crowd their names, where boxes could serve instead."""
    if not _has_boxes_to_try(seeded) or _goes_on_in_boxes(seeded):
        return None
    hard = _is_dense(seeded.step) and len(seeded.step.diagram.contours) > _MOST_IN_VENN
    effort = _LONG_SHOT if hard else _effort(seeded)
    return seeded.track.curves.drawn(seeded.step, seeded.seed, effort, may_wind=False)


def _new_boxes(seeded: Seeded) -> StepLayout | None:
    """They are planned for the steps round it too, if all are dense."""
    if _has_boxes_to_try(seeded):
        dense = _is_dense(seeded.step)
        seeded.track.plan_boxes(seeded.index, seeded.neighbour, lambda s: dense and _is_dense(s))
    return _planned_boxes(seeded)


def _any_curves(seeded: Seeded) -> StepLayout | None:
    return seeded.track.curves.drawn(seeded.step, seeded.seed, _effort(seeded), may_wind=True)


def _tiles(seeded: Seeded) -> StepLayout:
    return placed(seeded.step, last_resort(seeded.step.spec))


def _as_it_is(drawn: StepLayout, *_: object) -> StepLayout:
    return drawn


STRATEGIES = (
    Strategy(_unchanged, _as_it_is),
    Strategy(_given, _as_it_is),
    Strategy(_planned_boxes, spread, ["boxes"]),
    Strategy(_old_contours, adapted, ["round", "smooth"]),
    Strategy(_planned_boxes, rounded, ["round", "smooth"]),
    Strategy(_old_curves, spread),
    Strategy(_simple_curves, refined, ["round"]),
    Strategy(_new_boxes, rounded, ["round"]),
    Strategy(_any_curves, refined),
    Strategy(_tiles, refined),
)


def drawn_step(seeded: Seeded) -> StepLayout:
    """By the first strategy that gives a true drawing. The last always does."""
    for strategy in STRATEGIES:
        embedded = seeded.settings.contours in strategy.styles and strategy.embed(seeded)
        if embedded and (smoothed := strategy.smooth(embedded, seeded.seed, seeded.settings)):
            return smoothed
    raise AssertionError("no strategy drew the step")


def _has_boxes_to_try(seeded: Seeded) -> bool:
    """Boxes need margins, and only EulerSmooth can round them."""
    able = seeded.step.spec.margins is not None and seeded.settings.refiner == "eulersmooth"
    return able and seeded.index not in seeded.track.boxes


def _goes_on_in_boxes(seeded: Seeded) -> bool:
    from_boxes = bool(seeded.seed and seeded.seed.drawing.rectangles)
    return from_boxes and _is_dense(seeded.step) and _has_boxes_to_try(seeded)


def _is_dense(step: StepSpec) -> bool:
    return len(step.diagram.zones) > _DENSE * len(step.names)


def _effort(seeded: Seeded) -> float:
    """Every other step inherits the first arrangement, so it deserves a longer search."""
    changes = 1 if seeded.neighbour else len({spec.diagram.zones for spec in seeded.track.specs})
    return min(changes**0.5, _MOST_EFFORT)

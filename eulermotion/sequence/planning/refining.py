"""A step's drawing is smoothed, and the result is kept only if it is still true and clear."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from eulermotion.geometry.arrays import Point
from eulermotion.geometry.fourier import ELLIPSE, terms_of
from eulermotion.model.drawing import Drawing
from eulermotion.model.settings import Settings
from eulermotion.sequence.planning.closing import closed_up
from eulermotion.sequence.planning.placing import placed, reserved_boxes
from eulermotion.sequence.planning.step_layout import StepLayout

_DRAFT_EFFORT = 0.35
_MOST_RINGS = 100  # more are a mosaic, which smoothing takes long over and does not help
_AREA_FOR_BEAUTY = 0.002  # the area error that fairer contours may add


def refined(drawn: StepLayout, last: StepLayout | None, settings: Settings) -> StepLayout:
    """With its free curves faired and its elements spread, under the mental map's force."""
    done = None
    if settings.refiner.endswith("climber"):
        drawn = _tried(drawn, _climbed(drawn.drawing, last, settings)) or drawn
    elif settings.refiner == "eulersmooth" and (sets := _free_sets(drawn)):
        done = _finished(drawn, last, settings, sets)
    drawn = done or spread(drawn, last, settings)
    erased = last and last.drawing.contours.keys() - {*drawn.step.diagram.contours}
    return closed_up(drawn) if erased and drawn.step.spec.margins is None else drawn


def spread(drawn: StepLayout, last: StepLayout | None, settings: Settings) -> StepLayout:
    """Only the free elements move. In boxes they start from where they were, if there is room."""
    free = [name for name, mark in drawn.step.marks.items() if not mark.listed]
    if free and drawn.boxed:
        were = last.drawing.elements if last else {}
        old = replace(drawn.drawing, elements={name: were[name] for name in free if name in were})
        drawn = _tried(drawn, old) or drawn
    if not free or settings.refiner == "none":
        return drawn
    return _finished(drawn, last, settings) or drawn


def _finished(
    drawn: StepLayout, last: StepLayout | None, settings: Settings, sets: Sequence[str] = ()
) -> StepLayout | None:
    """The contours of these `sets` may move."""
    from eulermotion.smoothing.finishing import Finishing, finished

    step = drawn.step
    task = Finishing(
        sets=sets,
        pinned={
            name for name, mark in step.marks.items() if mark.listed or name in step.diagram.pins
        },
        reserved=reserved_boxes(step, drawn.embedding),
        previous=last.drawing if last else None,
        stability=settings.stability,
        only_fair=step.spec.proportional or bool(step.lists and drawn.embedding.smooth),
        effort=_DRAFT_EFFORT if settings.draft else 1.0,
    )
    return _tried(drawn, finished(drawn.drawing, task, drawn.regions))


def _free_sets(drawn: StepLayout) -> list[str]:
    """Those whose contours are neither circles nor ellipses."""
    contours, embedding = drawn.drawing.contours, drawn.embedding
    if sum(map(len, contours.values())) > _MOST_RINGS or embedding.by_hand:
        return []
    if not embedding.smooth:
        return list(contours)
    return [
        n for n in contours if n in embedding.curves and terms_of(embedding.curves[n]) > ELLIPSE
    ]


def _climbed(drawing: Drawing, last: StepLayout | None, settings: Settings) -> Drawing:
    from eulermotion.smoothing.climbing.climbers import climb

    return climb(
        drawing,
        method=settings.refiner,
        previous=last.drawing if last else None,
        stability=settings.stability,
        seed=settings.seed,
    )


def _tried(drawn: StepLayout, drawing: Drawing) -> StepLayout | None:
    """The step with this drawing's contours and places, unless that is false, crowded or skewed."""
    if drawing is drawn.drawing:
        return drawn
    places: dict[Hashable, Point] = {n: m.at for n, m in drawing.elements.items() if any(m.size)}
    positions = {**drawn.embedding.positions, **places}
    embedding = replace(drawn.embedding, contours=drawing.contours, positions=positions)
    tried = replace(placed(drawn.step, embedding, rigid=True), target_areas=drawn.target_areas)
    skewed = (tried.area_error() or 0) > (drawn.area_error() or 0) + _AREA_FOR_BEAUTY
    if skewed or tried.crowded > drawn.crowded or tried.violations():
        return None
    drawing = replace(tried.drawing, rectangles=drawn.drawing.rectangles)
    return replace(tried, drawing=drawing, boxed=drawn.boxed)

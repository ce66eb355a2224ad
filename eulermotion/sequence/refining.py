"""A step's drawing is smoothed, and the result is kept only if it is still true and clear."""

from collections.abc import Hashable
from dataclasses import replace

from eulermotion.embedding.curves.fourier import ELLIPSE, terms_of
from eulermotion.geometry.arrays import Point
from eulermotion.model.drawing import Drawing
from eulermotion.model.settings import Settings
from eulermotion.sequence.placing import placed, reserved_boxes
from eulermotion.sequence.step_layout import StepLayout
from eulermotion.smoothing.finishing import Finishing, finished
from eulermotion.smoothing.parting import parted

_DRAFT_EFFORT = 0.35
_MOST_RINGS = 100  # more are a mosaic, which smoothing takes long over and does not help
_AREA_FOR_BEAUTY = 0.002  # the area error that fairer contours may add


def refined(
    drawn: StepLayout, last: StepLayout | None, settings: Settings, rigid: bool = False
) -> StepLayout:
    """Finished under the mental map's force. If it is `rigid`, only the elements move."""
    if settings.refiner == "none":
        return drawn
    task = Finishing(
        pinned={
            n for n, mark in drawn.step.marks.items() if mark.listed or n in drawn.step.diagram.pins
        },
        reserved=reserved_boxes(drawn.step, drawn.embedding),
        previous=last.drawing if last else None,
        stability=settings.stability,
        keep_zone_areas=drawn.step.spec.proportional,
        effort=_DRAFT_EFFORT if settings.draft else 1.0,
    )
    if not rigid and settings.refiner != "eulersmooth":
        drawn = _tried(drawn, _climbed(drawn.drawing, task, settings)) or drawn
    elif not rigid and (sets := _free_sets(drawn)):
        if drawn.drawing.margins is not None and not drawn.embedding.smooth:
            apart = replace(drawn.drawing, contours=parted(drawn.drawing.contours))
            drawn = _tried(drawn, apart) or drawn
        faired = finished(drawn.drawing, replace(task, sets=sets), drawn.regions)
        if done := _tried(drawn, faired):
            return done
    return _tried(drawn, finished(drawn.drawing, task, drawn.regions)) or drawn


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


def _climbed(drawing: Drawing, task: Finishing, settings: Settings) -> Drawing:
    from eulermotion.smoothing.climbing.climbers import climb

    return climb(
        drawing,
        method=settings.refiner,
        previous=task.previous,
        stability=task.stability,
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
    return None if skewed or tried.crowded > drawn.crowded or tried.violations() else tried

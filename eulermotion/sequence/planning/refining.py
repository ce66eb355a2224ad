"""A step's drawing is smoothed, and the result is kept only if it is still true and clear."""

from collections.abc import Hashable
from dataclasses import replace

from eulermotion.embedding.search.warm_start import embedding_of
from eulermotion.geometry.arrays import Point
from eulermotion.geometry.boxes import centre_of, size_of
from eulermotion.geometry.fourier import ELLIPSE, terms_of
from eulermotion.labels.lists.room import Room
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.settings import Settings
from eulermotion.sequence.planning.lists import ListPlanner, Lists, lists_shown, with_lists
from eulermotion.sequence.planning.placing import placed, reserved_boxes
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec
from eulermotion.smoothing.finishing import Finishing, finished

_DRAFT_EFFORT = 0.35
_MOST_RINGS = 100  # more are a mosaic, which smoothing takes long over and does not help
_STAY = 0.15  # the cost of each em that a list moves within contours that are kept
_AREA_FOR_BEAUTY = 0.002  # the area error that fairer contours may add


def refined(
    drawn: StepLayout, last: StepLayout | None, settings: Settings, rigid: bool = False
) -> StepLayout:
    """Finished under the mental map's force. If it is `rigid`, only the elements move."""
    if settings.refiner == "none":
        return drawn
    task = _task(drawn, last, settings)
    if not rigid and settings.refiner != "eulersmooth":
        drawn = _tried(drawn, _climbed(drawn.drawing, task, settings)) or drawn
    elif not rigid and (sets := _free_sets(drawn)):
        done = _tried(drawn, finished(drawn.drawing, replace(task, sets=sets), drawn.regions))
        if done:
            return done
    return _tried(drawn, finished(drawn.drawing, task, drawn.regions)) or drawn


def spread(boxes: StepLayout, last: StepLayout | None, settings: Settings) -> StepLayout:
    """Boxes, with their free elements spread out, from where they were if there is room."""
    free = [name for name, mark in boxes.step.marks.items() if not mark.listed]
    if not free:
        return boxes
    were = last.drawing.elements if last else {}
    old = replace(boxes.drawing, elements={name: were[name] for name in free if name in were})
    drawn = refined(_tried(boxes, old) or boxes, last, settings, rigid=True)
    return replace(drawn, boxed=True)


def faired(boxes: StepLayout, last: StepLayout | None, settings: Settings) -> StepLayout:
    """Round contours from a drawing of boxes. Each list moves as one body."""
    if not boxes.boxed or not boxes.drawing.rectangles:  # it was shown before
        return boxes
    step, lists = boxes.step, lists_shown(boxes, boxes.step.lists)
    homes = ListPlanner(step, last, 1.0).homes(lists)
    if last and last.drawing.rectangles and last.step.diagram.zones == step.diagram.zones:
        room = Room(last.drawing.contours, (), 0.0, step.under_lists)
        seats = {
            zone: room.seated(zone, homes.get(zone, own), _STAY)[1] for zone, own in lists.items()
        }
        kept = placed(step, with_lists(last.embedding, seats), rigid=True)
        if not kept.crowded and not kept.violations():
            return _hinted(refined(kept, last, settings, rigid=True), last)

    def with_bodies(drawing: Drawing, own: Lists) -> Drawing:
        """Its lists have names that no element can have."""
        marks = {name: mark for name, mark in drawing.elements.items() if not mark.listed}
        for zone, listing in own.items():
            left, top, right, bottom = listing.bounds
            box = left, top, right, bottom + step.under_lists
            marks[f"\0{sorted(zone)}"] = Mark(centre_of(box), size_of(box), ("",))
        return replace(drawing, elements=marks)

    start = with_bodies(boxes.drawing, lists)
    task = replace(
        _task(boxes, None, settings),
        pinned=(),
        only_fair=False,
        sets=start.contours,
        coarse=True,
    )
    task = replace(task, previous=with_bodies(last.drawing, homes) if last else None)
    done = finished(start, task, boxes.regions)
    marks = dict(done.elements)
    for zone, listing in lists.items():
        (x, y), (was_x, was_y) = marks.pop(key := f"\0{sorted(zone)}").at, start.elements[key].at
        places = listing.moved((x - was_x, y - was_y)).centres.items()
        marks |= {str(name): replace(step.marks[str(name)], at=at) for name, at in places}
    curves = embedding_of(done.contours, by_hand=False).curves
    ahead = replace(boxes, embedding=replace(boxes.embedding, curves=curves))
    return _hinted(_tried(ahead, replace(done, elements=marks)) or boxes, boxes)


def reseated(step: StepSpec, last: StepLayout, host: StepLayout) -> StepLayout | None:
    """The step in the contours of `host`, with its lists near those of `last`, if it fits."""
    lists, _ = ListPlanner(step, last, 1.0).within(host.embedding)
    tried = placed(step, with_lists(host.embedding, lists), rigid=True)
    if tried.crowded or tried.violations():
        return None
    return replace(_hinted(tried, host), boxed=host.boxed)


def _hinted(drawn: StepLayout, source: StepLayout) -> StepLayout:
    return replace(drawn, drawing=replace(drawn.drawing, rectangles=source.drawing.rectangles))


def _task(drawn: StepLayout, last: StepLayout | None, settings: Settings) -> Finishing:
    step = drawn.step
    return Finishing(
        pinned={
            name for name, mark in step.marks.items() if mark.listed or name in step.diagram.pins
        },
        reserved=reserved_boxes(step, drawn.embedding),
        previous=last.drawing if last else None,
        stability=settings.stability,
        only_fair=step.spec.proportional or bool(step.lists and drawn.embedding.smooth),
        effort=_DRAFT_EFFORT if settings.draft else 1.0,
    )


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

"""A sketch becomes a finished drawing: its things seated, smoothed, and checked for truth."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from eulermotion.embedding.brief import Sketch
from eulermotion.model.drawing import Drawing, Point
from eulermotion.model.regions import Regions
from eulermotion.model.truth import lies
from eulermotion.sequence.rooms import Order
from eulermotion.sequence.seating import Seating
from eulermotion.sequence.settings import Settings
from eulermotion.smoothing.settle import settle

_GROWTH = (1.03, 1.04, 1.06, 1.08, 1.1, 1.15)  # tried in turn while labels touch


@dataclass(frozen=True, eq=False)
class Drawn:
    """One diagram as it was drawn, without its spiders."""

    order: Order
    sketch: Sketch
    drawing: Drawing
    regions: Regions
    crowded: int = 0  # labels that touch a contour or each other


def furnish(
    order: Order, sketch: Sketch, previous: Drawing | None, settings: Settings, rigid: bool = False
) -> Drawn:
    """The contours of a `rigid` sketch are neither enlarged nor smoothed."""
    things = order.brief.things
    fixed_size = rigid or order.brief.proportional or bool(order.diagram.pins)
    for growth in (1.0, *(() if fixed_size else _GROWTH)):
        sketch = sketch.scaled(growth) if growth > 1 else sketch
        regions = Regions(sketch.contours)
        wishes = [thing.pin or sketch.spots.get(thing.key, (np.nan, np.nan)) for thing in things]
        seating = Seating(regions, things, np.array(wishes, float).reshape(-1, 2))
        crowded = seating.seat() if things else 0
        if not crowded:
            break
    spots = {t.key: (x, y) for t, (x, y) in zip(things, seating.centres.tolist(), strict=True)}
    drawing = _drawing(order, sketch, spots)
    free = not (rigid or sketch.smooth or order.brief.proportional)
    smoothed = _smoothed(order, drawing, previous, settings, free, fixed_size)
    if smoothed is not drawing:
        after = regions if smoothed.contours is drawing.contours else Regions(smoothed.contours)
        if not lies(replace(order.diagram, spiders=()), smoothed, after):
            drawing, regions = smoothed, after
    spots |= {name: mark.at for name, mark in drawing.elements.items() if name in spots}
    sketch = replace(sketch, contours=drawing.contours, spots={**sketch.spots, **spots})
    return Drawn(order, sketch, drawing, regions, crowded)


def _drawing(order: Order, sketch: Sketch, spots: Mapping[Hashable, Point]) -> Drawing:
    diagram = order.diagram
    tallies = {zone: replace(text, at=spots["tally", zone]) for zone, text in order.tallies.items()}
    elements = {
        name: type(mark)(
            spots[name] if name in spots else tallies[diagram.elements[name]].at,
            mark.size,
            mark.lines,
        )
        for name, mark in order.marks.items()
    }
    return Drawing(
        sketch.contours,
        diagram.shaded | sketch.extra,
        elements,
        {},
        diagram.links,
        tallies,
        diagram.empty_sets,
    )


def _smoothed(
    order: Order,
    drawing: Drawing,
    previous: Drawing | None,
    settings: Settings,
    free: bool,
    fixed_size: bool,
) -> Drawing:
    stability = settings.stability if previous else 0.0
    if settings.refiner != "eulersmooth" and not fixed_size and drawing.contours:
        from eulermotion.smoothing.climbing import climb

        drawing = climb(
            drawing,
            method=settings.refiner,
            previous=previous,
            stability=stability,
            seed=settings.seed,
        )
        free = False
    return settle(
        drawing,
        previous=previous,
        stability=stability,
        move_contours=free,
        pinned=order.diagram.pins,
        iterations=10 if settings.draft else 30,
    )

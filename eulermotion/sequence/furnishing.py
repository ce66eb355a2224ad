"""A sketch becomes a finished drawing: its things seated, smoothed, and checked for truth."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from eulermotion.embedding.brief import Sketch
from eulermotion.model.drawing import Drawing, Mark, Point
from eulermotion.model.regions import Regions
from eulermotion.model.truth import lies
from eulermotion.model.zones import Zone
from eulermotion.sequence.lettering import DOT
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
    rooms: Mapping[Zone, float]  # what the contours were made for, perhaps some steps ago
    crowded: int = 0  # things that had no clear place

    def lies(self) -> list[str]:
        return lies(replace(self.order.diagram, spiders=()), self.drawing, self.regions)


def seated(order: Order, sketch: Sketch, regions: Regions | None = None) -> Drawn:
    """Every thing in its zone. Given its regions, the sketch must stay as it is."""
    brief = order.brief
    fixed = regions or brief.proportional or order.diagram.pins or not sketch.contours
    for growth in (1.0, *(() if fixed else _GROWTH)):
        if growth > 1:
            sketch, regions = sketch.moved((0, 0), growth), None
        regions = regions or Regions(sketch.contours)
        wishes = [
            thing.pin or sketch.spots.get(thing.key, (np.nan, np.nan)) for thing in brief.things
        ]
        seating = Seating(regions, brief.things, np.array(wishes, float).reshape(-1, 2))
        crowded = {brief.things[index].key for index in seating.seat()}
        if not crowded:
            break
    assert regions is not None
    spots = {
        t.key: (x, y) for t, (x, y) in zip(brief.things, seating.centres.tolist(), strict=True)
    }
    sketch = replace(sketch, spots={**sketch.spots, **spots})
    return Drawn(
        order, sketch, _drawing(order, sketch, crowded), regions, brief.rooms, len(crowded)
    )


def _drawing(order: Order, sketch: Sketch, crowded: Collection[Hashable]) -> Drawing:
    diagram, spots = order.diagram, sketch.spots
    tallies = {zone: replace(text, at=spots["tally", zone]) for zone, text in order.tallies.items()}

    def placed(name: str, mark: Mark) -> Mark:
        if not any(mark.size):
            return Mark(tallies[diagram.elements[name]].at)
        # A label across a contour would put its dot in the wrong zone.
        return replace(DOT if name in crowded else mark, at=spots[name])

    elements = {name: placed(name, mark) for name, mark in order.marks.items()}
    shaded = diagram.shaded | sketch.extra
    return Drawing(
        sketch.contours, shaded, elements, {}, diagram.links, tallies, diagram.empty_sets
    )


def smoothed(drawn: Drawn, last: Drawn | None, settings: Settings, rigid: bool = False) -> Drawn:
    """Refined under the mental map's force, unless that would make the drawing lie."""
    order, drawing = drawn.order, drawn.drawing
    previous, stability = (last.drawing, settings.stability) if last else (None, 0.0)
    rigid = rigid or order.brief.proportional or not drawing.contours
    pinned = {thing.key for thing in order.brief.things if thing.pin} | _undisturbed(drawn, last)
    if settings.refiner != "eulersmooth" and not rigid and not order.diagram.pins:
        from eulermotion.smoothing.climbing import climb

        drawing = climb(
            drawing,
            method=settings.refiner,
            previous=previous,
            stability=stability,
            seed=settings.seed,
        )
        rigid = True
    drawing = settle(
        drawing,
        previous=previous,
        stability=stability,
        move_contours=not rigid and not drawn.sketch.smooth,
        pinned={name for name in drawing.elements if name in pinned},
        iterations=10 if settings.draft else 30,
    )
    if drawing is drawn.drawing:
        return drawn
    regions = (
        drawn.regions if drawing.contours is drawn.drawing.contours else Regions(drawing.contours)
    )
    spots: dict[Hashable, Point] = {n: m.at for n, m in drawing.elements.items() if any(m.size)}
    sketch = replace(drawn.sketch, contours=drawing.contours, spots={**drawn.sketch.spots, **spots})
    result = replace(drawn, sketch=sketch, drawing=drawing, regions=regions)
    return drawn if result.lies() else result


def _undisturbed(drawn: Drawn, last: Drawn | None) -> set[Hashable]:
    """The elements of zones in which nothing has happened, which have no reason to move."""
    if last is None:
        return set()
    now, before = drawn.order.diagram.elements, last.order.diagram.elements
    kept = drawn.drawing.contours.keys() & last.drawing.contours.keys()
    busy = set()
    for name, mark in drawn.drawing.elements.items():
        old = last.drawing.elements.get(name)
        if (
            old is None
            or before[name] & kept != now[name] & kept
            or not np.allclose(old.at, mark.at)
        ):
            busy.add(now[name])
    return {name for name, zone in now.items() if zone not in busy}

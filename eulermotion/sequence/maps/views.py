"""Each step as a view of its map: the contours of its own sets, and its elements in their seats."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

from eulermotion.embedding.spec import Embedding
from eulermotion.geometry.arrays import Point
from eulermotion.model.drawing import Columns, Drawing, Mark
from eulermotion.model.margins import with_empty_zones
from eulermotion.model.zones import Zone
from eulermotion.sequence.maps.seating import Keyed
from eulermotion.sequence.maps.stays import sets_drawn
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec


def views(keyed: Keyed, drawn: StepLayout, steps: Sequence[StepSpec]) -> Iterator[StepLayout]:
    """Those of the `steps` that are in the stretch, whose map has been `drawn`."""
    steps = steps[keyed.steps.start : keyed.steps.stop]
    if len(steps) == 1 and all(name == key for name, key in keyed.keys[0].items()):
        yield drawn
        return
    parts: dict[Zone, Embedding] = {}
    for step, keys in zip(steps, keyed.keys, strict=True):
        if (sets := sets_drawn(step.diagram)) not in parts:
            parts[sets] = only(drawn.embedding, sets)
        yield view(step, keys, drawn, parts[sets])


def only(embedding: Embedding, sets: Zone) -> Embedding:
    """With the contours of these sets alone."""
    if sets == embedding.contours.keys():
        return embedding
    contours = {name: own for name, own in embedding.contours.items() if name in sets}
    return replace(embedding, contours=contours, extra=frozenset())


def view(step: StepSpec, keys: Mapping[str, str], drawn: StepLayout, part: Embedding) -> StepLayout:
    seats, holders = drawn.drawing.elements, {key: name for name, key in keys.items()}
    marks = {
        name: _seated(mark, seats[keys[name]], drawn.step.marks[keys[name]])
        for name, mark in step.marks.items()
    }
    drawing = Drawing(
        part.contours,
        elements=marks,
        links=step.diagram.links,
        empty_sets=step.diagram.empty_sets,
        margins=None if step.spec.margins is None else frozenset(),
        lists=lists_held(drawn.drawing.lists, holders),
        rectangles={n: own for n, own in drawn.drawing.rectangles.items() if n in part.contours},
    )
    positions: dict[Hashable, Point] = {k: at for k, at in part.positions.items() if k not in seats}
    positions |= {name: mark.at for name, mark in marks.items()}
    drawing = with_empty_zones(drawing, part.regions.zones(), step.diagram)
    return replace(drawn, step=step, embedding=replace(part, positions=positions), drawing=drawing)


def lists_held(lists: Sequence[Columns], holders: Mapping[str, str]) -> tuple[Columns, ...]:
    """The lists of a map, with those who hold its seats in one step."""
    held = (
        tuple(filter(None, (tuple(holders[k] for k in column if k in holders) for column in own)))
        for own in lists
    )
    return tuple(filter(None, held))


def _seated(mark: Mark, seat: Mark, asked: Mark) -> Mark:
    """A name in a list starts at its seat's top left. A seat that had no room stays a dot."""
    if seat.size != asked.size or mark == asked:
        return seat
    spare = (seat.size[k] - mark.size[k] if mark.listed else 0.0 for k in (0, 1))
    x, y = (at - room / 2 for at, room in zip(seat.at, spare, strict=True))
    return replace(mark, at=(x, y))

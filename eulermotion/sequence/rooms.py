"""What each step asks of the embedder: the room that every zone needs, now and soon."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import sqrt

from eulermotion.embedding.brief import Brief, Thing
from eulermotion.model.drawing import LINE_HEIGHT, Mark, Point, Text
from eulermotion.model.states import Diagram
from eulermotion.model.zones import Zone, ordered
from eulermotion.sequence.lettering import Lettering

# Areas are in square ems.
_BARE_AREA, _BARE_GROWTH = 160.0, 0.45  # of one empty zone; and the power of their number
_COUNTED_AREA = 2800.0  # of the largest step of a run whose areas are data
_AIRY_AREA = 1500.0  # a run that needs less is given up to half as much again
_FOOT, _NAMED_FOOT = (1.5, 1.5), (3.0, 1.8)
_FORESIGHT = (1.0, 0.85, 0.7)  # the share of its need, so many steps away, that a zone keeps
_LARGEST_TALLY = 2.4  # ems


@dataclass(frozen=True)
class Order:
    """A diagram with all that is known of its drawing before any shape is."""

    diagram: Diagram
    brief: Brief
    marks: Mapping[str, Mark]
    tallies: Mapping[Zone, Text]


def amounts(diagram: Diagram) -> Mapping[Zone, float]:
    """What the areas should follow, if anything."""
    return Counter(diagram.elements.values()) if diagram.proportional else diagram.counts


def area_for_one(diagrams: Sequence[Diagram], lettering: Lettering) -> float:
    """The area of a count of one, which is the same all through a run."""
    totals = [sum(n for zone, n in amounts(diagram).items() if zone) for diagram in diagrams]
    needed = 0.0
    for diagram in diagrams:
        if diagram.proportional:
            needs = _needs(_element_things(diagram, lettering.marks(diagram)))
            crowd = amounts(diagram)
            labelled = [need / crowd[zone] for zone, need in needs.items()]
            needed = max(needed, *labelled, 0.0)
    most = max(totals, default=0) or 1
    return (
        min(needed, 2 * _COUNTED_AREA / most)
        if needed * most > _AIRY_AREA / 2
        else (_AIRY_AREA / 2 if needed else _COUNTED_AREA) / most
    )


def orders_for(
    diagrams: Sequence[Diagram], lettering: Lettering, aspect: float, unit: float
) -> list[Order]:
    """The orders for the successive states of one panel."""
    marks = [lettering.marks(diagram) for diagram in diagrams]
    tallies = [_tallies(d, m, lettering, unit) for d, m in zip(diagrams, marks, strict=True)]
    things = [
        (
            *_element_things(d, m),
            *(Thing(("tally", z), z, t.size) for z, t in numbers.items()),
            *feet,
        )
        for d, m, numbers, feet in zip(diagrams, marks, tallies, _feet(diagrams), strict=True)
    ]
    needs = [_needs(held) for held in things]
    air = min(max(sqrt(_AIRY_AREA / max(1, *(sum(need.values()) for need in needs))), 1.0), 1.5)
    orders = []
    for index, diagram in enumerate(diagrams):
        zones, counted = ordered(diagram.zones), amounts(diagram)
        if counted:
            rooms = {z: max(unit * counted.get(z, 0), 0.4 * needs[index].get(z, 8)) for z in zones}
        elif diagram.elements:
            rooms = {
                z: air * max(_foreseen(needs, index, z), 12) + _crowding(diagram, z, tallies[index])
                for z in zones
            }
        else:
            share = _BARE_AREA * max(len(zones), 1) ** (_BARE_GROWTH - 1)
            rooms = {z: max(share, needs[index].get(z, 0)) for z in zones}
        brief = Brief(rooms, things[index], bool(counted), aspect, diagram.links)
        orders.append(Order(diagram, brief, marks[index], tallies[index]))
    return orders


def _element_things(diagram: Diagram, marks: Mapping[str, Mark]) -> list[Thing]:
    return [
        Thing(n, diagram.elements[n], mark.size, diagram.pins.get(n))
        for n, mark in marks.items()
        if any(mark.size)
    ]


def _needs(things: Sequence[Thing]) -> dict[Zone, float]:
    """Boxes never pack perfectly, and lose a strip along the zone's edge."""
    boxes: Counter[Zone] = Counter()
    for thing in things:
        boxes[thing.zone] += (thing.size[0] + 0.9) * (thing.size[1] + 0.45)  # type: ignore[assignment]
    return {zone: 1.4 * area + 2.5 * sqrt(area) for zone, area in boxes.items() if zone}


def _foreseen(needs: Sequence[Mapping[Zone, float]], index: int, zone: Zone) -> float:
    near = range(max(0, index - len(_FORESIGHT) + 1), min(len(needs), index + len(_FORESIGHT)))
    return max(_FORESIGHT[abs(other - index)] * needs[other].get(zone, 0) for other in near)


def _crowding(diagram: Diagram, zone: Zone, tallies: Mapping[Zone, Text]) -> float:
    """A zone shown as a number should still look fuller than one of dots."""
    return 200.0 if zone in tallies else 0.0


def _tallies(
    diagram: Diagram, marks: Mapping[str, Mark], lettering: Lettering, unit: float
) -> dict[Zone, Text]:
    counted = {diagram.elements[name] for name, mark in marks.items() if not any(mark.size)}
    crowd = Counter(diagram.elements.values()) if counted else {}
    numbers = {**{zone: crowd[zone] for zone in counted}, **diagram.counts}
    tallies = {}
    for zone in ordered(numbers):
        number = numbers[zone]
        text = f"{number:,.0f}" if number == round(number) and number < 1e15 else f"{number:,.6g}"
        width = lettering.measure(text)
        size = (
            min(max(sqrt(unit * number / (width + 1)) / 4, 1.0), _LARGEST_TALLY)
            if diagram.counts and zone
            else 1.8
        )
        tallies[zone] = Text(text, (0.0, 0.0), (size * width, size * LINE_HEIGHT))
    return tallies


def _feet(diagrams: Sequence[Diagram]) -> list[tuple[Thing, ...]]:
    """Room for the most feet that each zone has while the zones stay as they are.

    So a step that changes only spiders moves no contour.
    """
    found: list[tuple[Thing, ...]] = []
    for zones, run in groupby(diagrams, key=lambda diagram: diagram.zones):
        members = list(run)
        most: Counter[Zone] = Counter()
        for diagram in members:
            most |= Counter(zone for spider in diagram.spiders for zone in spider.habitat)
        named = any(spider.named for diagram in members for spider in diagram.spiders)
        size: Point = _NAMED_FOOT if named else _FOOT
        feet = tuple(
            Thing(("foot", z, k), z, size) for z in ordered(zones) for k in range(min(most[z], 12))
        )
        found += [feet] * len(members)
    return found

"""Where a timeline is cut into stretches, each of which one map serves with margins alone.

Each step starts as a stretch. Neighbours are joined, the cheapest first, for as long as the room
that goes unused costs less than the cut between them.
"""

import heapq
from collections import Counter
from collections.abc import Collection
from functools import cache
from math import inf

from eulermotion.embedding.spec import Item
from eulermotion.model.margins import margins_among
from eulermotion.model.states import Diagram, States, amounts
from eulermotion.model.zones import Zone
from eulermotion.sequence.maps.seating import Map, Seating
from eulermotion.sequence.maps.stays import sets_drawn
from eulermotion.sequence.planning.step_specs import needs_of

# What each step costs, against 1 for a cut at the usual stability:
_UNUSED = 2.0  # times the square of the share of the room that is kept for others
_MARGINS = 0.8  # times the share that is in margins, which reads as a crowd that is not there
_HOLE = 0.04  # an empty seat among the names of a list, or among free ones
_PIECE = 0.08  # a list that stands in one more piece, round a set that is not drawn
_LARGER = 3.0  # times the share by which the map outgrows the largest step, and shrinks the names

_FULL = 500.0  # square ems; the names of a diagram that needs less are at their largest
_MOST_CONDITIONS, _MOST_NAMED = 3, 80  # of sets, and of names in a step, for one map by default
_LONGEST = 64  # steps, which bounds the work


def why_alone(diagram: Diagram) -> str:
    """What ties its geometry to this one step, if anything does."""
    if diagram.drawing or diagram.constraints or diagram.pins:
        return "its shapes or positions are given"
    return "its areas match its numbers; add --areas free" if amounts(diagram) else ""


def suits_one_map(states: States) -> bool:
    """A few conditions may overlap in any way, so their empty zones come and go by chance."""
    diagrams = states.diagrams
    sets = {name for diagram in diagrams for name in diagram.contours}
    named = all(0 < len(diagram.elements) <= _MOST_NAMED for diagram in diagrams)
    return states.defined and len(diagrams) > 1 and len(sets) <= _MOST_CONDITIONS and named


def stretches(seating: Seating, alone: Collection[int], exact: bool, cut: float) -> list[Map]:
    """The map of each. The steps that are `alone` share none; `cut` is what a cut costs."""
    diagrams, map_of = seating.diagrams, cache(seating.map_of)
    singles = [range(step, step + 1) for step in range(len(diagrams))]
    needs = [_needs(map_of(steps)) for steps in singles]
    largest = max([_FULL, *(sum(need.values()) for need in needs)])

    @cache
    def cost(steps: range) -> float:
        own = map_of(steps)
        if any(stay.displaced for seat in own.seats for stay in seat.stays):
            return inf
        room = _needs(own)
        larger = _LARGER * max(sum(room.values()) / largest - 1, 0)
        return larger * len(steps) + sum(
            _waste(own, room, step, diagrams[step], sum(needs[step].values()), exact)
            for step in steps
        )

    joins: list[tuple[float, int, int, int, int]] = []
    starts, stops = {own.start: own for own in singles}, {own.stop: own for own in singles}

    def offer(middle: int) -> None:
        one, other = stops.get(middle), starts.get(middle)
        if one and other and middle not in alone and middle - 1 not in alone:
            both = range(one.start, other.stop)
            if len(both) <= _LONGEST and (more := cost(both) - cost(one) - cost(other)) < cut:
                heapq.heappush(joins, (round(more, 6), len(both), both.start, middle, both.stop))

    for middle in range(1, len(diagrams)):
        offer(middle)
    while joins:
        *_, start, middle, stop = heapq.heappop(joins)
        if (stops.get(middle), starts.get(middle)) == (range(start, middle), range(middle, stop)):
            del stops[middle], starts[middle]
            starts[start] = stops[stop] = range(start, stop)
            offer(start)
            offer(stop)
    return [map_of(starts[start]) for start in sorted(starts)]


def _needs(own: Map) -> dict[Zone, float]:
    """A zone that has a number, and no seats, counts as 1."""
    items = [Item(seat, seat.zone, seat.mark.size, listed=seat.mark.listed) for seat in own.seats]
    return dict.fromkeys(sorted(own.zones, key=sorted), 1.0) | needs_of(items)


def _waste(
    own: Map, room: dict[Zone, float], step: int, diagram: Diagram, need: float, exact: bool
) -> float:
    """What it costs to show one step on this map. It is infinite if the step would be false."""
    drawn = sets_drawn(diagram)
    shown = {zone: zone & drawn for zone in room if zone & drawn}
    empty = set(shown.values()) - diagram.zones
    if empty and (exact or not diagram.homes or margins_among(empty, diagram.zones) != empty):
        return inf
    whole = sum(room[zone] for zone in shown) or 1.0
    margins = sum(room[zone] for zone in shown if shown[zone] in empty) / whole
    places, ends, holes = Counter[Zone](), dict[Zone, int](), 0
    for seat in own.seats:
        held = any(stay.start <= step < stay.stop for stay in seat.stays)
        places[seat.zone] += seat.mark.listed
        if not seat.mark.listed:
            holes += not held
        elif held:
            holes += places[seat.zone] - ends.get(seat.zone, 0) - 1
            ends[seat.zone] = places[seat.zone]
    pieces = len(ends) - len({zone & drawn for zone in ends})
    unused = max(1 - need / whole, 0) if shown else 0
    return _UNUSED * unused**2 + _MARGINS * margins + _HOLE * holes + _PIECE * pieces

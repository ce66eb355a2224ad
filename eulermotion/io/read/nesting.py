"""Sets that are listed as members of other sets."""

from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from eulermotion.model.states import Diagram, States, place_of
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.support.limits import Fault, fault_at
from eulermotion.support.names import quoted, warn
from eulermotion.support.words import listed

_MOST_NAMED = 5  # in a message


class Nesting:
    """Nests them if that is `wanted`, and otherwise says once that they were left as elements."""

    def __init__(self, wanted: bool = False) -> None:
        self.wanted = wanted
        self.used = False
        self._left: dict[str, str] = {}  # each set that stayed an element, and a set that lists it

    def of_diagram(self, diagram: Diagram, fault: Fault, stated: bool | None = None) -> Diagram:
        """`stated` is what the file itself says."""
        homes = diagram.elements or diagram.members
        outer = {
            name: around
            for name in diagram.contours
            if (around := homes.get(name, OUTSIDE) - {name})
        }
        if outer and (self.wanted or stated):
            if diagram.counts or diagram.drawing or diagram.elements and not diagram.only_members:
                raise fault(f"{quoted(min(outer))} has a weight or a place, so it cannot be nested")
            self.used = True
            return _nested(diagram, outer, fault)
        if stated is None:
            # Sets and elements that are both numbered share their names by chance.
            self._left |= {name: min(outer[name]) for name in outer if not name.isdecimal()}
        return diagram

    def of_states(self, states: States) -> States:
        steps = [
            replace(step, content=self.of_diagram(step.content, fault_at(place_of(states, index))))
            if isinstance(step.content, Diagram)
            else step
            for index, step in enumerate(states.steps)
        ]
        return replace(states, steps=tuple(steps))

    def warn(self, source: str) -> None:
        if self.wanted and not self.used:
            warn(source, "nest (--nest) does nothing, as no set is listed as a member of another")
        if self._left:
            name, outer = next(iter(self._left.items()))
            more = listed([quoted(other) for other in self._left][1:], _MOST_NAMED)
            warn(
                source,
                f"the set {quoted(name)} is listed as a member of {quoted(outer)}, and is drawn "
                f"there as an element{f' (likewise {more})' if more else ''}; "
                "--nest (nest=True) puts the whole set inside",
            )


def _nested(diagram: Diagram, outer: dict[str, Zone], fault: Fault) -> Diagram:
    try:
        order = list(TopologicalSorter({n: sorted(outer[n]) for n in outer}).static_order())
    except CycleError as error:
        cycle = ", which lists ".join(map(quoted, error.args[1][1:]))
        raise fault(
            f"the sets cannot be nested: {quoted(error.args[1][0])} lists {cycle}"
        ) from None
    above: dict[str, Zone] = {}

    def widened(zone: Zone) -> Zone:
        return zone.union(*(above.get(name, OUTSIDE) for name in zone))

    for name in order:
        above[name] = widened(outer.get(name, OUTSIDE))
    zones = {zone: widened(zone) for zone in {*diagram.elements.values()}}
    # A set that lists its own name, as a state may list its capital, keeps that element.
    elements = {
        name: zones[zone]
        for name, zone in diagram.elements.items()
        if name not in outer or name in zone
    }
    return replace(diagram, zones=frozenset(elements.values()) - {OUTSIDE}, elements=elements)

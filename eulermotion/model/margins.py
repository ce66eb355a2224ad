"""Margins: empty zones that mislead no one where the elements are shown.

A margin invents no overlap, since some real zone is in all of its sets. And it lets no subset poke
out, since with each of its sets it is in every set that contains that one.
"""

from collections.abc import Iterable, Set
from dataclasses import replace

from eulermotion.model.drawing import Drawing
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered

MOST_MARGINS = 128  # that are offered to a search; more slow it, and are seldom used


def supersets(zones: Iterable[Zone]) -> dict[str, Zone]:
    """For each set, itself and those that contain it."""
    found: dict[str, Zone] = {}
    for zone in zones:
        for name in zone:
            found[name] = found.get(name, zone) & zone
    return found


def margins_among(empty: Iterable[Zone], zones: Set[Zone]) -> frozenset[Zone]:
    """Those of the `empty` zones that are margins of a diagram with these `zones`."""
    above = supersets(zones)
    return frozenset(
        zone
        for zone in empty
        if zone
        and zone not in zones
        and any(zone < real for real in zones)
        and all(above[name] <= zone for name in zone)
    )


def with_empty_zones(drawing: Drawing, shown: Set[Zone], diagram: Diagram) -> Drawing:
    """A zone that is `shown`, and that the diagram lacks, is a margin if it may be, or shaded."""
    empty = frozenset(shown) - diagram.zones
    margins = None if drawing.margins is None else margins_among(empty, diagram.zones)
    return replace(
        drawing, shaded=diagram.shaded | empty.difference(margins or ()), margins=margins
    )


def possible_margins(zones: Set[Zone]) -> list[Zone]:
    """The margins that these zones allow, up to MOST_MARGINS, with the nearest to them first."""
    above = supersets(zones)
    below = {name: Zone(n for n in above if name in above[n]) for name in above}
    found: list[Zone] = []
    seen, layer = {OUTSIDE, *zones}, ordered(zones)
    while layer and len(found) < MOST_MARGINS:
        # Leaving a set means leaving its subsets too.
        layer = ordered({zone - below[name] for zone in layer for name in zone} - seen)
        seen.update(layer)
        found += layer
    return found[:MOST_MARGINS]

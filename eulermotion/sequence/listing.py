"""The lists of one step, as they follow from those of its neighbour."""

from collections import Counter
from collections.abc import Mapping, Sequence

from eulermotion.embedding.spec import Item
from eulermotion.labels.lists.grid import Listing, listing_at
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.sequence.step_layout import StepLayout
from eulermotion.sequence.step_specs import StepSpec

Lists = Mapping[Zone, Listing]

# Costs, against 1 for text that is a sixteenth smaller.
_HOLE, _STRAY = 0.05, 0.3
_RUN_ON = 0.03  # for each column more than there are rows: names are found by reading down
_MOVED, _FAR = 0.1, 4.0  # a name that leaves its place in the list, by so many ems or more


def lists_shown(drawn: StepLayout, contents: Mapping[Zone, Sequence[Item]]) -> Lists:
    places = drawn.embedding.positions
    return {
        zone: listing_at(items, places)
        for zone, items in contents.items()
        if all(item.key in places for item in items)
    }


def continuing(
    step: StepSpec, zone: Zone, before: StepSpec, lists: Lists
) -> tuple[Zone, Listing | None]:
    """The earlier zone that most of this one's names stay on from, and their part of its list."""
    common = Zone(step.diagram.contours).intersection(before.diagram.contours)
    were = before.diagram.elements
    staying = {
        name: were[name]
        for name, home in step.diagram.elements.items()
        if home == zone and were.get(name) in lists and were[name] & common == zone & common
    }
    if not staying:
        return OUTSIDE, None
    [(origin, _)] = Counter(staying.values()).most_common(1)
    return origin, lists[origin].only(staying)


def cost_of(listing: Listing, old: Listing | None, force: float) -> float:
    columns, rows = (len(set(own)) for own in zip(*listing.cells.values(), strict=True))
    moves = sum(min(move / _FAR, 1) ** 0.5 for move in listing.moves_from(old)) if old else 0
    looks = _HOLE * listing.holes + _STRAY * listing.strays + _RUN_ON * max(columns - rows, 0)
    return looks + _MOVED * force * moves

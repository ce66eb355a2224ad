"""What a unitary diagram says, as bounds on the numbers of things in its regions.

It holds if its missing zones are empty, and its spiders can take distinct things in their habitats
with none left over in a shaded zone. By Hall's theorem that is so just when every group of spiders
has enough things within its reach, and the shaded zones that only they reach hold no more.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Region, Zone
from eulermotion.support.graphs import components

_MOST_HABITATS = 12  # different ones that overlap; each more doubles the bounds


class Undecided(Exception):  # noqa: N818
    """The question is past the bounds on work. The message says which."""


@dataclass(frozen=True)
class Bound:
    region: Region
    least: int = 0
    most: int | None = None


def individuals(diagram: Diagram) -> dict[str, Region]:
    """Where those are that every diagram means by the same name."""
    homes = {name: Region([zone]) for name, zone in diagram.elements.items()}
    return homes | {s.name: s.habitat for s in diagram.spiders if s.constant}


def habitats(diagram: Diagram) -> Counter[Region]:
    """Of the spiders that are no individuals."""
    return Counter(spider.habitat for spider in diagram.spiders if not spider.constant)


def drawn_zones(diagram: Diagram) -> Region:
    return diagram.zones | {OUTSIDE}


def open_zones(diagram: Diagram) -> Region:
    """Those that may hold any number of things."""
    return drawn_zones(diagram) - diagram.shaded


def empty_zones(diagram: Diagram) -> Region:
    """Those that are drawn and yet hold nothing."""
    return diagram.shaded.difference(*habitats(diagram), *individuals(diagram).values())


def meeting(region: Region, owner: Diagram, diagram: Diagram) -> Region:
    """The diagram's zones that overlap a region of another."""
    shared = Zone(owner.contours) & Zone(diagram.contours)
    places = {zone & shared for zone in region}
    return Region(zone for zone in drawn_zones(diagram) if zone & shared in places)


def bounds(diagram: Diagram) -> Iterator[Bound]:
    """All that the diagram says of the things that are not its individuals, bar missing zones."""
    if diagram.counts or diagram.constraints:
        kind = "counts" if diagram.counts else "constraints"
        raise Undecided(f"a diagram of {kind} is not a spider diagram")
    spiders = habitats(diagram)
    if empty := diagram.shaded.difference(*spiders):
        yield Bound(empty, most=0)
    for family in _overlapping(list(spiders)):
        if len(family) > _MOST_HABITATS:
            raise Undecided(f"more than {_MOST_HABITATS} different habitats overlap")
        for size in range(1, len(family) + 1):
            for group in combinations(family, size):
                others = [habitat for habitat in family if habitat not in group]
                reach, count = Region().union(*group), sum(spiders[habitat] for habitat in group)
                if not any(habitat <= reach for habitat in others):
                    yield Bound(reach, least=count)
                own = (reach & diagram.shaded).difference(*others)
                if all(own & habitat for habitat in group):
                    yield Bound(own, most=count)


def _overlapping(regions: list[Region]) -> list[list[Region]]:
    if len(regions) < 2:  # spares an import
        return [regions]
    parts = sorted(components(regions), key=lambda zones: min(map(sorted, zones)))
    return [[region for region in regions if region <= zones] for zones in parts]

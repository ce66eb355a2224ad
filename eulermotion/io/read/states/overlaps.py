"""Overlaps whose counts are not given, worked out from those that are."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations, islice

import numpy as np

from eulermotion.io.read.names import quoted
from eulermotion.io.read.values import Value
from eulermotion.model.expressions import MOST_TRIED, Expression, every_zone
from eulermotion.model.zones import OUTSIDE, Zone, ordered

_MOST_POSSIBLE = 8_192  # zones that are tried; all those of 13 sets
_MOST_NODES = 200  # of the search for whole numbers
_DIGITS = 12  # of the largest count, to which the solver is trusted
_SCALED_DIGITS = 6  # that the largest count is given, to suit the solver's tolerances


def possible_zones(sets: Iterable[str], overlaps: Iterable[Zone]) -> list[Zone]:
    """Those in which every two sets are known to meet, the shallowest first."""
    import networkx

    graph = networkx.empty_graph(sets)
    graph.add_edges_from(pair for zone in overlaps for pair in combinations(sorted(zone), 2))
    return [*map(Zone, islice(networkx.enumerate_all_cliques(graph), _MOST_POSSIBLE))]


def with_least_overlaps(
    sizes: Mapping[Zone, float], unlisted: Sequence[Zone]
) -> dict[Zone, float] | None:
    """Counts that give these inclusive sizes, with as little as can be in the unlisted zones."""
    for depth in sorted({*map(len, unlisted)}):
        zones = [*sizes, *(zone for zone in unlisted if len(zone) <= depth)]
        rows = [[listed <= zone for zone in zones] for listed in sizes]
        costs = [zone not in sizes for zone in zones]
        whole = all(size.is_integer() for size in sizes.values())
        if counts := _cheapest(rows, [*sizes.values()], costs, whole):
            return dict(zip(zones, counts, strict=True))
    return None


def from_regions(
    given: Mapping[Zone, Value],
    regions: Mapping[Zone, Expression],
    inclusive: bool,
    exact: Collection[Zone],
) -> dict[Zone, float] | None:
    """Counts that add up to the given ones, some of which are of regions such as "A ∪ B".

    The sets of a region may overlap in any way. None if no counts fit.
    """
    first = next(iter(regions))
    names = dict.fromkeys(name for region in regions.values() for name in region.names)
    vague = given[first].error(
        f"{quoted(min(first))} is not one zone, and the other counts do not say how to share it "
        "out; give the counts of more of its zones"
    )
    if len(names) > MOST_TRIED:
        raise vague
    zones = ordered({*every_zone(names), *given} - regions.keys())
    if OUTSIDE not in given and not any(region.holds(OUTSIDE) for region in regions.values()):
        zones = [zone for zone in zones if zone]

    def counted(key: Zone, zone: Zone) -> bool:
        if key in regions:
            return regions[key].holds(zone)
        return key == zone or (inclusive and key not in exact and key < zone)

    rows = [[counted(key, zone) for zone in zones] for key in given]
    totals = [count.number() for count in given.values()]
    if not (counts := _cheapest(rows, totals, [0] * len(zones))):
        return None
    # There is no other answer if none of the empty zones can be given anything.
    if _cheapest(rows, totals, [-(not count) for count in counts]) != counts:
        raise vague
    return dict(zip(zones, counts, strict=True))


def _cheapest(
    rows: Sequence[Sequence[bool]],
    totals: Sequence[float],
    costs: Sequence[int],
    whole: bool = False,
) -> list[float] | None:
    """Numbers, none of them negative, such that those marked in each row add up to its total."""
    from scipy.optimize import milp

    digits = math.ceil(math.log10(max(totals) or 1))
    unit = 1 if whole else 10.0 ** (digits - _SCALED_DIGITS)
    scaled = np.divide(totals, unit)
    found = milp(
        costs,
        constraints=(np.array(rows, float), scaled, scaled),
        integrality=int(whole),
        options={"node_limit": _MOST_NODES},
    ).x
    if found is None:
        return None
    return [round(count * unit, 0 if whole else _DIGITS - digits) for count in found.tolist()]

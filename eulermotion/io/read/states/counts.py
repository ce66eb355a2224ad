"""The count of each zone, from counts that may include overlaps, be of regions or be left out."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, islice

import numpy as np

from eulermotion.io.read.values import Value
from eulermotion.io.read.zone_names import region_named
from eulermotion.model.expressions import MOST_TRIED, Expression, every_zone
from eulermotion.model.states import Diagram, Step
from eulermotion.model.zones import OUTSIDE, Zone, ordered, zone_name
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn

_IF_INCLUSIVE = "if each includes its overlaps, say inclusive: true (--shape inclusive-counts)"
_ROUNDING = 1e-12  # of a count: what is left of 0.1 + 0.2 - 0.3
_SHARE_ROUNDING = 0.5  # per cent, that each share may have been rounded up by
_ESTIMATED = "The numbers are estimates: some overlaps of three or more sets are not known"
_MOST_POSSIBLE = 8_192  # zones that are tried; all those of 13 sets
_MOST_NODES = 200  # of the search for whole numbers
_DIGITS = 12  # of the largest count, to which the solver is trusted
_SCALED_DIGITS = 6  # that the largest count is given, to suit the solver's tolerances


def diagram_of_counts(
    contours: Iterable[str],
    given: Mapping[Zone, Value],
    inclusive: bool | None,
    exact: Collection[Zone] | None = None,
    stated: Collection[str] = (),
) -> Diagram:
    """The counts are all numbers, or all shares such as "30%".

    Where zones were named in words, `exact` has those that are never inclusive, and a name such
    as "A ∪ B" is a region unless it is `stated` to be a set.
    """
    shares = any(map(_is_share, given.values()))
    numbers = {}
    for zone, count in given.items():
        numbers[zone] = replace(count, raw=count.text()[:-1]) if _is_share(count) else count
        if numbers[zone].number() < 0:
            raise count.error(f"the count of the zone {zone_name(zone)} is negative")
        if shares and not _is_share(count) and count.number():
            raise count.expected('a share like the others, such as "30%"')
    contours = tuple(contours)
    regions = {} if exact is None else _regions(contours, given, stated)
    if regions and (counts := _shared_out(numbers, regions, inclusive, exact or ())):
        contours = tuple(name for name in contours if Zone([name]) not in regions)
    elif inclusive:
        counts = _exclusive(numbers, exact or ())
    else:
        counts = {zone: number.number() for zone, number in numbers.items()}
    counts = {zone: counts[zone] for zone in ordered(counts) if counts[zone]}
    if shares and (whole := sum(counts.values())) > 100 + _SHARE_ROUNDING * len(counts):
        raise [*given.values()][-1].error(
            f"the shares add up to {whole:.12g}%" + ("" if inclusive else f"; {_IF_INCLUSIVE}")
        )
    return Diagram(contours, frozenset(counts) - {OUTSIDE}, counts=counts, shares=shares)


def _regions(
    sets: Collection[str], given: Mapping[Zone, Value], stated: Collection[str]
) -> dict[Zone, Expression]:
    """The rows that count several zones together. A lone A' may as well be a set."""
    regions = {}
    names = {*stated, *(name for zone in given if len(zone) > 1 for name in zone)}
    plain = {name for name in sets if "∪" not in name or name in names}
    for name in sets:
        primed = name.rstrip("'′’") in plain - {name}
        if name in names or (zone := Zone([name])) not in given or primed:
            continue
        if found := region_named(name, plain):
            regions[zone] = found
        elif name not in plain:
            raise given[zone].error(f"{quoted(name)} is not one zone; give each set a count too")
    return regions


def _shared_out(
    given: Mapping[Zone, Value],
    regions: Mapping[Zone, Expression],
    inclusive: bool | None,
    exact: Collection[Zone],
) -> dict[Zone, float]:
    """Empty if words such as "Red or Blue" fit no counts, and so are the name of a set."""
    name, count = next((min(zone), given[zone]) for zone in regions)
    ways = [False, True] if inclusive is None else [inclusive]
    found = [counts for way in ways if (counts := _from_regions(given, regions, way, exact))]
    if found and found[0] != found[-1]:
        cause = f"beside {quoted(name)}, the counts can be read in two ways; {_IF_INCLUSIVE}"
        raise count.error(f"{cause}, or else inclusive: false (--shape counts)")
    other = inclusive is False and not found and _from_regions(given, regions, True, exact)
    if other or (not found and "∪" in name):
        cause = f"the count of {quoted(name)} contradicts the others"
        raise count.error(cause + (f"; {_IF_INCLUSIVE}" if other else ""))
    return found[0] if found else {}


def _is_share(count: Value) -> bool:
    return isinstance(count.raw, str) and count.text().endswith("%")


def _exclusive(inclusive: Mapping[Zone, Value], exact: Collection[Zone]) -> dict[Zone, float]:
    """Takes from each count those of the zones inside it, the deepest overlaps first."""
    own: dict[Zone, float] = {}
    for zone in reversed(ordered(inclusive)):
        total = inclusive[zone].number()
        deeper = math.fsum(count for other, count in own.items() if zone < other)
        deeper *= zone not in exact
        if deeper > total * (1 + _ROUNDING):
            name = f"the zone {zone_name(zone)}" if zone else "the whole"
            raise inclusive[zone].error(
                f"the inclusive counts contradict each other: {name} has {total:.12g} in all, "
                f"but its overlaps with other sets already hold {deeper:.12g}"
            )
        if total - deeper > total * _ROUNDING:
            own[zone] = round(total - deeper, 14 - math.floor(math.log10(total)))
    return own


def step_of_areas(sets: Collection[str], given: Mapping[Zone, Value]) -> Step:
    """Sizes as venn.js takes them: a missing pair is 0, but a missing deeper overlap is unknown."""
    as_typed = diagram_of_counts(sets, given, inclusive=False)
    sizes = {zone: as_typed.counts.get(zone, 0.0) for zone in given}
    possible = possible_zones(sets, as_typed.zones, [zone for zone in sizes if not sizes[zone]])
    unlisted = [zone for zone in possible if len(zone) > 2 and zone not in sizes]
    first = next(iter(given.values()))
    try:
        step = Step(diagram_of_counts(sets, given, inclusive=True))
    except InputError:
        if not (found := _with_least_overlaps(sizes, unlisted)):
            raise
        counts = {zone: replace(first, raw=count) for zone, count in found.items() if count}
        step = Step(diagram_of_counts(sets, counts, inclusive=False), caption=_ESTIMATED)
    if unlisted:
        more = f" and {len(unlisted) - 1:,} more" if len(unlisted) > 1 else ""
        cause = f"no size is given for {zone_name(unlisted[0])}{more}"
        warn(first.origin.name, f"{cause}, so the least that fits the other sizes is drawn")
    return step


def possible_zones(sets: Iterable[str], overlaps: Iterable[Zone], empty: list[Zone]) -> list[Zone]:
    """Those within no `empty` one in which every two sets are known to meet, shallowest first."""
    import networkx

    graph = networkx.empty_graph(sets)
    graph.add_edges_from(pair for zone in overlaps for pair in combinations(sorted(zone), 2))
    cliques = map(Zone, islice(networkx.enumerate_all_cliques(graph), _MOST_POSSIBLE))
    return [zone for zone in cliques if not any(map(zone.issuperset, empty))]


def _with_least_overlaps(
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


def _from_regions(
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

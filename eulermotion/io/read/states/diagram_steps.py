"""The `sets`, `zones` and `counts` steps of a states file."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from eulermotion.io.read.names import quoted, suggestion
from eulermotion.io.read.states.overlaps import from_regions
from eulermotion.io.read.states.zone_syntax import ZoneReader
from eulermotion.io.read.values import Fields, Value
from eulermotion.io.read.zone_names import region_named
from eulermotion.model.expressions import Expression
from eulermotion.model.states import Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Zone, ordered, zone_name
from eulermotion.support import limits

COUNT_KEYS = ("sets", "count")
SPIDER_KEYS = ("name", "habitat")
_IF_INCLUSIVE = "if each includes its overlaps, say inclusive: true (--shape inclusive-counts)"
_ROUNDING = 1e-12  # of a count: what is left of 0.1 + 0.2 - 0.3
_SHARE_ROUNDING = 0.5  # per cent, that each share may have been rounded up by


def diagram_of_sets(sets: Mapping[str, Iterable[str]], others: Iterable[str] = ()) -> Diagram:
    homes: dict[str, list[str]] = {name: [] for name in others}
    for name, members in sets.items():
        for member in members:
            homes.setdefault(member, []).append(name)
    zones: dict[Zone, Zone] = {}  # elements share one copy of their zone
    elements = {}
    for name in sorted(homes):  # so that the order of a file's rows does not change the layout
        zone = Zone(homes[name])
        elements[name] = zones.setdefault(zone, zone)
    return Diagram(tuple(sets), frozenset(zones) - {OUTSIDE}, elements=elements)


def read_sets(fields: Fields, nested: Callable[[Diagram, limits.Fault], Diagram]) -> Diagram:
    sets = fields["sets"].entries("a mapping from each set to its elements")
    members = {name: value.names(padded=True) for name, value in sets.items()}
    diagram = diagram_of_sets(members, fields["elements"].names(padded=True))
    diagram = nested(diagram, fields["sets"].error)
    pins = {
        _element(value, name, diagram.elements): value.point()
        for name, value in fields["positions"].entries("a mapping from elements to [x, y]").items()
    }
    _refuse_shared_positions(fields["positions"], pins, diagram)
    diagram = replace(diagram, pins=pins, proportional=fields["proportional"].flag())
    return annotated(diagram, fields)


def _refuse_shared_positions(value: Value, pins: Mapping[str, object], diagram: Diagram) -> None:
    first_at: dict[object, str] = {}
    for name, point in pins.items():
        other = first_at.setdefault(point, name)
        if diagram.elements[other] != diagram.elements[name]:
            both = f"{quoted(other)} and {quoted(name)}"
            raise value.error(f"{both} are in different sets, so they cannot share a position")


def read_zones(fields: Fields, reader_of: Callable[[list[str]], ZoneReader]) -> Diagram:
    reader = reader_of(fields["contours"].names())
    listed = fields["zones"].items("a list of zones")
    fields["zones"].within(limits.ZONES, len(listed) - 1)
    zones = frozenset(reader.declare(listed)) - {OUTSIDE}
    reader.warn(reader.contours)
    homes = fields["elements"].entries("a mapping from each element to its zone")
    elements = {
        name: reader.among(homes[name], zones, f"{quoted(name)} is in") for name in sorted(homes)
    }
    return annotated(Diagram(tuple(reader.contours), zones, elements=elements), fields)


def annotated(diagram: Diagram, fields: Fields) -> Diagram:
    """The diagram with the step's shading, spiders and links."""
    reader = ZoneReader(diagram.contours)
    shaded = reader.drawn(fields["shaded"], diagram.zones, "shading is in")
    spiders = _spiders(fields["spiders"], reader, diagram.zones)
    return replace(diagram, shaded=shaded, spiders=spiders, links=_links(fields["links"], diagram))


def _spiders(value: Value, reader: ZoneReader, zones: Collection[Zone]) -> tuple[Spider, ...]:
    listed: list[tuple[str, Value]] = []
    if value.is_mapping:
        listed += value.entries().items()
    else:
        for item in value.items("a mapping from names to habitats, or a list of habitats"):
            if item.is_mapping:
                fields = item.fields(SPIDER_KEYS, required=["habitat"])
                listed.append((fields["name"].text(), fields["habitat"]))
            else:
                listed.append(("", item))
    value.within(limits.FEET, len(listed))
    taken = {name for name, _ in listed}
    spiders: dict[str, Spider] = {}
    for number, (name, habitat) in enumerate(listed, 1):
        who = f"spider {quoted(name) if name else number}"
        homes = reader.drawn(habitat, zones, f"{who} has a foot in")
        if not homes:
            raise habitat.error(f"{who} has no feet; the outside is written [[]]")
        if name in spiders:
            raise habitat.error(f"{who} is given twice")
        key = name or f"#{number}"
        while not name and key in taken:
            key += "'"
        spiders[key] = Spider(key, homes, named=bool(name))
    return tuple(spiders.values())


def _links(value: Value, diagram: Diagram) -> tuple[tuple[str, str], ...]:
    links: dict[frozenset[str], tuple[str, str]] = {}
    for item in value.items("a list of pairs of elements"):
        ends = item.tuple_of("element", "element")
        one, other = (_element(end, end.name(), diagram.elements) for end in ends)
        if one == other:
            raise item.error(f"{quoted(one)} cannot be linked to itself")
        links.setdefault(frozenset((one, other)), (one, other))
    return tuple(links.values())


def _element(value: Value, name: str, elements: Collection[str]) -> str:
    if name not in elements:
        raise value.error(f"this step has no element {quoted(name)}{suggestion(name, elements)}")
    return name


def read_counts(fields: Fields, reader_of: Callable[[list[str]], ZoneReader]) -> Diagram:
    listed = fields["counts"]
    if listed.is_mapping:
        rows = [(listed.child(count.key, key), count) for key, count in listed.entries().items()]
    else:
        items = listed.items("a list of {sets, count}, or a mapping from zones to counts")
        records = [item.fields(COUNT_KEYS, required=COUNT_KEYS) for item in items]
        rows = [(record["sets"], record["count"]) for record in records]
    listed.within(limits.ZONES, len(rows) - 1)
    reader = reader_of(fields["contours"].names())
    given: dict[Zone, Value] = {}
    zones = reader.declare([row[0] for row in rows])
    for zone, (_, count) in zip(zones, rows, strict=True):
        if zone in given:
            raise count.error(f"the zone {zone_name(zone)} is counted twice")
        given[zone] = count
    inclusive = fields.get("inclusive", Value.flag, None)
    diagram = diagram_of_counts(reader.contours, given, inclusive, reader.exact, reader.stated)
    reader.warn(diagram.contours)
    return diagram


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
        if (
            name in names
            or (zone := Zone([name])) not in given
            or name.rstrip("'′’") in plain - {name}
        ):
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
    found = [counts for way in ways if (counts := from_regions(given, regions, way, exact))]
    if found and found[0] != found[-1]:
        cause = f"beside {quoted(name)}, the counts can be read in two ways; {_IF_INCLUSIVE}"
        raise count.error(f"{cause}, or else inclusive: false (--shape counts)")
    other = inclusive is False and not found and from_regions(given, regions, True, exact)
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

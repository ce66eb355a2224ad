"""The `sets`, `zones` and `counts` steps of a states file."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from eulermotion.io.read.states.counts import diagram_of_counts
from eulermotion.io.read.states.zone_syntax import ZoneReader
from eulermotion.io.read.values import Fields, Value
from eulermotion.model.states import Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Zone, zone_name
from eulermotion.support import limits
from eulermotion.support.names import quoted, suggestion

COUNT_KEYS = ("sets", "count")
SPIDER_KEYS = ("name", "habitat")


def diagram_of_sets(sets: Mapping[str, Iterable[str]], others: Iterable[str] = ()) -> Diagram:
    homes: dict[str, list[str]] = {name: [] for name in others}
    for name, members in sets.items():
        for member in members:
            homes.setdefault(member, []).append(name)
    return diagram_of_homes(sets, homes)


def diagram_of_homes(sets: Iterable[str], homes: Mapping[str, Iterable[str]]) -> Diagram:
    """From the sets of each element."""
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


def read_zones(fields: Fields, reader: ZoneReader) -> Diagram:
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


def read_counts(fields: Fields, reader: ZoneReader) -> Diagram:
    listed = fields["counts"]
    if listed.is_mapping:
        rows = [(listed.child(count.key, key), count) for key, count in listed.entries().items()]
    else:
        items = listed.items("a list of {sets, count}, or a mapping from zones to counts")
        records = [item.fields(COUNT_KEYS, required=COUNT_KEYS) for item in items]
        rows = [(record["sets"], record["count"]) for record in records]
    listed.within(limits.ZONES, len(rows) - 1)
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

"""The data of venn.js and of UpSet.js."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain

from eulermotion.io.options.kinds import read_color
from eulermotion.io.read.states.counts import step_of_areas
from eulermotion.io.read.states.diagram_steps import diagram_of_homes, diagram_of_sets
from eulermotion.io.read.values import Fields, Value, is_list, is_single, text_of
from eulermotion.model.budget import Budget
from eulermotion.model.states import Diagram, States, Step
from eulermotion.model.style import Style
from eulermotion.model.zones import Zone, zone_name
from eulermotion.support import limits
from eulermotion.support.names import quoted, warn
from eulermotion.support.words import listed

_Identity = tuple[str, str]  # an element's name, and its id if it has one

_NAME_KEYS = ("name", "id")
_HOLDERS = ("sets", "elems", "elements")  # keys under which a mapping may have the records
_DERIVED = ("cardinality", "type", "combinations")  # UpSet.js works these out from the members
_MOST_NAMED = 8  # in a message


def is_other_json(raw: object) -> bool:
    return _holder(raw) is not None or _are_records(raw)


def _holder(raw: object) -> str | None:
    if not isinstance(raw, Mapping) or "steps" in raw:
        return None
    return next((key for key in _HOLDERS if _are_records(raw.get(key))), None)


def _are_records(raw: object) -> bool:
    if not isinstance(raw, list | tuple) or not all(isinstance(item, Mapping) for item in raw):
        return False
    return any(
        (is_list(item.get("sets")) or is_list(item.get("elems")))
        and any(is_single(item[key]) for key in (*_NAME_KEYS, "size") if item.get(key) is not None)
        for item in raw
    )


def states_of_other_json(document: Value) -> States:
    records, everyone = document, None
    if holder := _holder(document.raw):
        whole = document.fields(None)
        records = whole[holder]
        if holder == "sets" and "elements" in whole:
            everyone = whole["elements"].items()
        _warn_of_unused(document, [whole], (holder, "elements", *_DERIVED))
    rows = [item.fields(None) for item in records.items()]
    if any("elems" in row and "sets" not in row for row in rows):
        step, style = _upset_sets(document, rows, everyone)
        read_as = "the sets of UpSet.js"
    elif _is_venn(rows):
        step, style = _venn(records, rows)
        read_as = "the areas of venn.js, whose sizes include their overlaps"
    else:
        step, style = Step(_upset_elements(document, rows)), Style()
        read_as = "the elements of UpSet.js"
    Budget().add(step.content, document.error)
    return States((step,), style=style, source=document.origin.name, read_as=read_as)


def _is_venn(rows: Sequence[Fields]) -> bool:
    """Elements may have a size too, but they seldom name each zone once and each set alone."""
    if not any(key in row for row in rows for key in _NAME_KEYS):
        return True
    zones = {Zone(row["sets"].names()) for row in rows if "size" in row}
    return len(zones) == len(rows) and all(Zone([n]) in zones for zone in zones for n in zone)


def _venn(records: Value, rows: Sequence[Fields]) -> tuple[Step, Style]:
    records.within(limits.ZONES, len(rows) - 1)
    listed_sets = [row.whole.fields(None, ("sets", "size"))["sets"].names() for row in rows]
    pairs = list(zip(listed_sets, rows, strict=True))
    labels = {
        sets[0]: text for sets, row in pairs if len(sets) == 1 and (text := row["label"].text())
    }
    ids = dict.fromkeys(name for sets in listed_sets for name in sets)
    names = {name: labels.get(name, name) for name in ids}
    # Sets that are only numbered go by their labels, so that flags can name them.
    if all(map(str.isdecimal, ids)) and len({*names.values()}) == len(names):
        labels = {}
    else:
        names = {name: name for name in ids}
    given: dict[Zone, Value] = {}
    for sets, row in pairs:
        if (zone := Zone(names[name] for name in sets)) in given:
            raise row.whole.error(f"the zone {zone_name(zone)} is counted twice")
        given[zone] = row["size"]
    if any(len(sets) > 1 and row["label"].text() for sets, row in pairs):
        warn(records.origin.name, "the labels of overlaps are not drawn")
    _warn_of_unused(records, rows, ("sets", "size", "label"))
    records.within(limits.SETS, len(names))
    return step_of_areas(names.values(), given), Style(names=labels)


def _upset_elements(document: Value, rows: Sequence[Fields]) -> Diagram:
    homes: dict[str, list[str]] = {}
    names = _names(_identity(row.whole) for row in rows)
    for row in rows:
        name, own = names[_identity(row.whole)], row["sets"].names(padded=True)
        if Zone(homes.setdefault(name, own)) != Zone(own):
            cause = f"two elements in different sets are both called {quoted(name)}"
            raise row.whole.error(f'{cause}; give each its own "id"')
    _warn_of_unused(document, rows, ("sets", *_NAME_KEYS))
    return diagram_of_homes(dict.fromkeys(chain(*homes.values())), homes)


def _upset_sets(
    document: Value, rows: Sequence[Fields], everyone: Sequence[Value] | None
) -> tuple[Step, Style]:
    """In a dump, which lists `everyone`, a set has the indices of its elements."""
    known = [_identity(element) for element in everyone or ()]
    uses = Counter(known)
    known = [own if uses[own] == 1 else (own[0], str(at)) for at, own in enumerate(known)]
    sets: dict[str, list[_Identity]] = {}
    colors = {}
    for row in rows:
        if (name := _name(row.whole)) in sets:
            raise row.whole.error(f"the set {quoted(name)} is given twice")
        members = row.whole.fields(None, ["elems"])["elems"].items("a list of elements")
        sets[name] = [_identity(member) for member in members]
        if known and all(member.isdecimal() and not key for member, key in sets[name]):
            sets[name] = [known[member.whole(0, len(known) - 1)] for member in members]
        if "color" in row:
            colors[name] = read_color(row["color"])
    _warn_of_unused(document, rows, ("elems", "color", *_NAME_KEYS, *_DERIVED))
    names = _names(own for members in (known, *sets.values()) for own in members)
    named = {name: map(names.__getitem__, members) for name, members in sets.items()}
    return Step(diagram_of_sets(named, names.values())), Style(colors=colors)


def _identity(value: Value) -> _Identity:
    return _name(value), text_of(value.raw.get("id")) if value.is_mapping else ""


def _names(elements: Iterable[_Identity]) -> dict[_Identity, str]:
    """Elements with one name and different ids are told apart by those: "Kim (1)", "Kim (2)"."""
    distinct = dict.fromkeys(elements)
    ids = Counter(name for name, key in distinct if key)
    return {
        (name, key): f"{name} ({key})" if key and ids[name] > 1 else name for name, key in distinct
    }


def _name(value: Value) -> str:
    if not value.is_mapping:
        return value.name()
    for key in _NAME_KEYS:
        if value.raw.get(key) is not None:
            return value.child(key, value.raw[key]).name()
    raise value.error('the key "name" is missing')


def _warn_of_unused(document: Value, rows: Sequence[Fields], used: Collection[str]) -> None:
    unused = dict.fromkeys(quoted(key) for row in rows for key in row.given if key not in used)
    if unused:
        warn(document.origin.name, f"keys that are not used: {listed([*unused], _MOST_NAMED)}")

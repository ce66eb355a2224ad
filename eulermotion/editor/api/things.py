"""The parts of a panel, by the kinds and names that the calls of `Editor` know them by."""

from collections.abc import Hashable
from typing import Any

from eulermotion.editor.solver.rigid.boxes import sides_of
from eulermotion.io.read.values import argument, is_list
from eulermotion.model.contours import boxes_in
from eulermotion.model.frames import Panel, Part, parts_of
from eulermotion.model.zones import OUTSIDE, Zone, zone_called, zone_name
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion

KINDS = {"set": "contour", "element": "element", "name": "name", "foot": "foot", "number": "tally"}
KINDS |= {"list": "list", "side": "side"}


def thing_of(part: Part) -> tuple[str, Any]:
    """The kind and the name that the calls know a part by."""
    kind, key = next(kind for kind, own in KINDS.items() if own == part[0]), part[1]
    if isinstance(key, tuple):
        return kind, [key[0], key[1] + 1 if kind == "foot" else key[1]]
    return kind, sorted(key) if isinstance(key, frozenset) else key


def part_called(panel: Panel, kind: str, name: Any) -> Part:
    kind, given = argument("kind", kind).choice(KINDS, "kind of thing"), argument("name", name)
    if kind == "side":
        return _side(panel, *(each.text() for each in given.tuple_of("set", "side")))
    if kind == "list":
        part_called(panel, "element", name)
        if not panel.drawing.elements[given.text()].listed:
            raise InputError(f"{quoted(name)} is in no list")
        return "list", given.text()
    key: Hashable
    if kind == "foot":
        spider, number = given.tuple_of("spider", "number")
        key = spider.text(), number.whole(1, limits.FEET.most) - 1
    elif kind == "number" and is_list(name):
        key = Zone(each.text() for each in given.items())
    elif kind == "number":
        outside = given.text() == zone_name(OUTSIDE)
        key = zone_called(name, panel.drawing.contours) or (OUTSIDE if outside else name)
    else:
        key = given.text()
    parts = parts_of(panel)
    if (KINDS[kind], key) not in parts:
        known = [other for own, other in parts if own == KINDS[kind] and isinstance(other, str)]
        hint = suggestion(str(name), known) if known else ""
        raise InputError(f"this diagram has no {kind} {quoted(str(name))}{hint}")
    return KINDS[kind], key


def _side(panel: Panel, name: str, side: str) -> Part:
    part_called(panel, "set", name)
    if not (outline := boxes_in(panel.drawing.contours).get(name)):
        raise InputError(f"{quoted(name)} is not a box, so it has no sides")
    return "side", (name, argument("side", side).choice(sides_of(outline), f"side of {name}"))

"""Reads a layout file back, checking each value. Unknown keys are ignored."""

import json
from collections.abc import Callable, Hashable
from dataclasses import MISSING, fields, replace
from functools import cache
from pathlib import Path
from typing import Any, get_args, get_type_hints

import numpy as np

from eulermotion.geometry.arrays import Box, Point, Ring
from eulermotion.io.read.layout import meaning
from eulermotion.io.read.layout.meaning import some, zone_of
from eulermotion.io.read.layout.signature import FORMAT, VERSION
from eulermotion.io.read.settings import read_settings
from eulermotion.io.read.states.constraint_steps import circle_of
from eulermotion.io.read.story import read_story
from eulermotion.io.read.style import read_style
from eulermotion.io.read.values import Fields, Origin, Value
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.constraints import RELATIONS, Constraints, Radius, Relation
from eulermotion.model.drawing import PAINTS, Drawing, DrawnSpider, Mark, SetName, Tally, Text
from eulermotion.model.frames import Edits, Frame, Group, KeyFrames, Look, Panel, Part, Sign, Words
from eulermotion.model.states import ArgumentText, Diagram, Inference
from eulermotion.model.zones import Zone
from eulermotion.support.errors import InputError

_LARGEST_INDEX = 2**53


def read_layout(path: Path) -> KeyFrames:
    """The key frames in a layout file. In-between frames are skipped: they follow from the rest."""
    whole = Value(_parsed(path), Origin(str(path), typed=True))
    root = whole.fields(None, ("format", "version", "frames"))
    if root["format"].raw != FORMAT:
        raise root["format"].expected(f'"{FORMAT}"')
    if _index(root["version"]) != VERSION:
        cause = f"this eulermotion reads version {VERSION}; a newer one may read this"
        raise root["version"].error(cause)
    frames = [frame.fields(None, ("step", "t", "panels")) for frame in root["frames"].items()]
    keys = [frame for frame in frames if _share(frame["t"]) == 0]
    if not keys:
        raise root["frames"].error("there is no key frame")
    drawn = tuple(_key_frame(key, step) for step, key in enumerate(keys))
    settings = read_settings(root["settings"].fields(None).given)
    marks = (mark for key in drawn for p in key.panels for mark in p.drawing.elements.values())
    stated = all("diagram" in p.fields(None) for key in keys for p in key["panels"].items())
    if not stated and {mark.listed for mark in marks if mark.lines} == {False}:
        settings = replace(settings, lists=False)  # it may be from before there were lists
    return KeyFrames(
        frames=drawn,
        title=root.get("title", Value.text, ""),
        style=read_style(root["style"].fields(None)),
        text_size=root.get("text_size", Value.positive, 1.0),
        named_for=root.get("named_for", lambda style: read_style(style.fields(None)), None),
        settings=settings,
        color_slots=root.named("color_slots", _index),
        story=root.get("story", read_story, None),
    )


def _parsed(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        cause = f"line {error.lineno}, column {error.colno}: {error.msg}"
    except OSError as error:
        cause = f"cannot be read: {error.strerror}"
    except RecursionError:
        cause = "nested too deeply to be a layout file"
    except ValueError as error:
        cause = f"not valid JSON: {error}"
    raise InputError(f"{path}: {cause}")


def _share(value: Value) -> float:
    return value.between(0, 1)


def _index(value: Value) -> int:
    return value.whole(0, _LARGEST_INDEX)


def _size(value: Value) -> Point:
    if min(value.point()) < 0:
        raise value.error("a size cannot be negative")
    return value.point()


def _box(value: Value) -> Box:
    left, top, right, bottom = map(Value.number, value.tuple_of("left", "top", "right", "bottom"))
    if right < left or bottom < top:
        raise value.error("expected left, top, right, bottom")
    return left, top, right, bottom


_PLAIN = {str: Value.text, bool: Value.flag, int: _index, float: Value.number, Point: Value.point}
# The fields that allow less than their types do.
_NARROWER: dict[tuple[str, Any], Callable[[Value], Any]] = {
    **{(key, float): Value.positive for key in ("size", "em", "room")},
    **{(key, float): _share for key in ("opacity", "emphasis")},
    **{("size", Point): _size, ("box", Box): _box, ("op", str): meaning.operator_of},
}


@cache
def _reader(kind: Any) -> Callable[[Value], Any]:
    """For a type of the model. Fields are keys, and those with a default may be left out."""
    if kind in _PLAIN:
        return _PLAIN[kind]
    if args := get_args(kind):  # a tuple of something, or it or None
        inner = _reader(args[0])
        return (lambda value: tuple(map(inner, value.items()))) if ... in args else inner
    readers = {k: _NARROWER.get((k, t)) or _reader(t) for k, t in get_type_hints(kind).items()}
    needed = [f.name for f in fields(kind) if f.default is MISSING]

    def read(value: Value) -> Any:
        found = value.fields(None, needed)
        return kind(**{k: readers[k](found[k]) for k in readers if k in needed or k in found})

    return read


def _key_frame(frame: Fields, step: int) -> Frame:
    if _index(frame["step"]) != step:
        raise frame["step"].error(f"expected the key frame of step {step}")
    panels = frame.each("panels", _panel)
    if len({panel.id for panel in panels}) < len(panels):
        raise frame["panels"].error("two panels have the same id")
    caption = frame.get("caption", Value.text, "")
    key = Frame(
        step=step,
        t=0.0,
        panels=panels,
        signs=frame.each("signs", _reader(Sign)),
        groups=frame.each("groups", _reader(Group)),
        label=frame.get("label", Value.text, ""),
        caption=AutomaticCaption(caption) if frame["automatic_caption"].flag() else caption,
        inference=frame.get("inference", _inference, None),
        argument=frame.get("argument", _reader(ArgumentText), None),
    )
    return meaning.with_formula(key, frame)


def _inference(value: Value) -> Inference:
    found = value.fields(None)
    follows = found.get("follows", Value.flag, None)
    return Inference(found["backward"].flag(), follows, found.get("doubt", Value.text, ""))


def _panel(value: Value) -> Panel:
    panel = value.fields(None, ("id",))
    fades, emphasis, pinned = (dict(panel.each(k, _part)) for k in ("fades", "emphasis", "pinned"))
    constraints = _constraints(panel) if "circles" in panel else None
    drawn = Panel(
        id=panel["id"].text(),
        diagram=Diagram(painted=frozenset(panel.each("painted", _paint))),
        drawing=_drawing(panel),
        box=panel.get("box", _box, None),
        sources=panel.each("sources", Value.text),
        concessions=panel.each("concessions", Value.text),
        area_error=panel.get("area_error", Value.number, None),
        names=panel.named("names", _name),
        zone_names=_by_zone(panel["zone_names"], _name),
        words=panel.get("words", _reader(Words), None),
        look=Look(panel.get("opacity", _share, 1.0), fades, emphasis),
        edits=Edits(frozenset(pinned), panel["by_hand"].flag(), constraints),
    )
    return meaning.with_meaning(drawn, panel)


def _constraints(panel: Fields) -> Constraints:
    circles = panel.named("circles", circle_of)
    if circles.keys() != panel["contours"].entries().keys():
        raise panel["circles"].error("expected a circle for each contour")

    def circle(value: Value) -> str:
        if value.text() not in circles:
            raise value.error(f'there is no circle "{value.text()}"')
        return value.text()

    def atom(value: Value) -> Relation | Radius:
        found = value.fields(None)
        if "kind" not in found:
            return Radius(circle(found["name"]), found["value"].positive())
        kind = found["kind"].choice(RELATIONS, "relation")
        return Relation(kind, circle(found["first"]), circle(found["second"]))

    clauses = panel.each("constraints", lambda own: some(own, atom, "a constraint cannot be empty"))
    return Constraints(clauses, circles)


def _drawing(panel: Fields) -> Drawing:
    rings = panel.named("contours", lambda own: some(own, _ring, "a contour needs a ring"))
    shapes = panel["shapes"].entries()
    drawing = Drawing(
        contours={name: meaning.shaped(own, shapes.get(name)) for name, own in rings.items()},
        shaded=frozenset(panel.each("shaded", zone_of)),
        elements=panel.named("elements", _mark),
        spiders=panel.named("spiders", _spider),
        links=panel.each("links", _link),
        tallies=_by_zone(panel["tallies"], _reader(Tally)),
        empty_sets=panel.each("empty_sets", Value.text),
        margins=frozenset(panel.each("margins", zone_of)) if "margins" in panel else None,
        totals=panel.named("totals", Value.text),
        rectangles=panel.named("rectangles", lambda own: tuple(map(_box, own.items()))),
    )
    if unknown := {end for link in drawing.links for end in link} - drawing.elements.keys():
        raise panel["links"].error(f'there is no element "{min(unknown)}"')
    return drawing


def _ring(value: Value) -> Ring:
    try:
        ring = np.array(value.raw)
        plain = ring.dtype.kind in "if" and ring.shape[1:] == (2,)
        value.child(0, float(abs(ring).max()) if plain else None).number()
    except ValueError:  # the slow way, which finds the place
        ring = np.array([point.point() for point in value.items()])
    if len(ring) > 1 and (ring[0] == ring[-1]).all():
        ring = ring[:-1]
    if len(ring) < 3:
        raise value.error("a ring needs at least 3 points")
    return ring.astype(float)


def _mark(value: Value) -> Mark:
    mark: Mark = _reader(Mark)(value)
    return replace(mark, listed=False) if mark.listed and not mark.lines else mark


def _name(value: Value) -> SetName:
    name: SetName = _reader(SetName)(value)
    if not name.lines or not name.size[1]:
        raise value.error("a name needs a line of text and a height")
    return name


def _by_zone(rows: Value, read: Callable[[Value], Any]) -> dict[Zone, Any]:
    return {zone_of(row.fields(None, ("zone",))["zone"]): read(row) for row in rows.items()}


def _link(value: Value) -> tuple[str, str]:
    one, other = value.tuple_of("element", "element")
    return one.text(), other.text()


def _spider(value: Value) -> DrawnSpider:
    spider = value.fields(None, ("feet",))
    feet = some(spider["feet"], Value.point, "a spider needs a foot")

    def leg(ends: Value) -> tuple[int, int]:
        one, other = map(_index, ends.tuple_of("foot", "foot"))
        if max(one, other) >= len(feet):
            raise ends.error(f"there is no foot {max(one, other)}")
        return one, other

    legs, label = spider.each("legs", leg), spider.get("label", _reader(Text), None)
    return DrawnSpider(feet, legs, label, spider["constant"].flag(), spider["cross"].flag())


def _paint(value: Value) -> tuple[str, Zone]:
    paint = value.fields(None, ("kind", "of"))
    return paint["kind"].choice(PAINTS, "paint"), zone_of(paint["of"])


def _part(value: Value) -> tuple[Part, float]:
    part = value.fields(None, ("kind", "of", "value"))
    kind, owner = part["kind"].text(), part["of"]
    key: Hashable
    if kind in ("zone", "shading", "tally"):
        key = zone_of(owner)
    elif kind in ("foot", "leg"):
        spider, number = owner.tuple_of("spider", "number")
        key = spider.text(), _index(number)
    else:
        key = _link(owner) if kind == "link" else owner.text()
    return (kind, key), _share(part["value"])

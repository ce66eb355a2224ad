"""Reads a layout file back, checking each value. Unknown keys are ignored."""

import json
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from eulermotion.geometry.arrays import Box, Point, Ring
from eulermotion.io.read.layout.meaning import shaped, with_formula, with_meaning, zone_of
from eulermotion.io.read.layout.signature import FORMAT, VERSION
from eulermotion.io.read.settings import read_settings
from eulermotion.io.read.states.constraint_steps import circle_of
from eulermotion.io.read.story import read_story
from eulermotion.io.read.style import read_style
from eulermotion.io.read.values import Fields, Origin, Value
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.constraints import RELATIONS, Clause, Constraints, Radius, Relation
from eulermotion.model.drawing import PAINTS, Drawing, DrawnSpider, Mark, SetName, Tally, Text
from eulermotion.model.frames import Edits, Frame, Group, KeyFrames, Look, Panel, Part, Sign, Words
from eulermotion.model.states import COMPARISONS, OPERANDS, ArgumentText, Diagram, Inference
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
        signs=frame.each("signs", _sign),
        groups=frame.each("groups", _group),
        label=frame.get("label", Value.text, ""),
        caption=AutomaticCaption(caption) if frame["automatic_caption"].flag() else caption,
        inference=frame.get("inference", _inference, None),
        argument=frame.get("argument", _argument, None),
    )
    return with_formula(key, frame)


def _inference(value: Value) -> Inference:
    found = value.fields(None)
    return Inference(
        found.get("backward", Value.flag, False),
        found.get("follows", Value.flag, None),
        found.get("doubt", Value.text, ""),
    )


def _argument(value: Value) -> ArgumentText:
    found = value.fields(None)
    return ArgumentText(
        found.get("number", _index, 1),
        found.get("title", Value.text, ""),
        found.each("premises", Value.text),
        found.get("conclusion", Value.text, ""),
        found.each("current", _index),
        found.get("verdict", Value.text, ""),
        found.get("valid", Value.flag, None),
        found.each("remarks", Value.text),
    )


def _sign(value: Value) -> Sign:
    sign = value.fields(None, ("id", "op", "at", "size"))
    op, at, size = (
        sign["op"].choice((*OPERANDS, *COMPARISONS), "operator"),
        sign["at"].point(),
        sign["size"].positive(),
    )
    levels = sign.get("opacity", _share, 1.0), sign.get("emphasis", _share, 0.0)
    return Sign(sign["id"].text(), op, at, size, *levels)


def _group(value: Value) -> Group:
    group = value.fields(None, ("id", "box"))
    return Group(group["id"].text(), _box(group["box"]), group.get("opacity", _share, 1.0))


def _panel(value: Value) -> Panel:
    panel = value.fields(None, ("id",))
    look = Look(
        panel.get("opacity", _share, 1.0),
        dict(panel.each("fades", _part)),
        dict(panel.each("emphasis", _part)),
    )
    edits = Edits(
        frozenset(part for part, _ in panel.each("pinned", _part)),
        panel.get("by_hand", Value.flag, False),
        _constraints(panel) if "circles" in panel else None,
    )
    drawn = Panel(
        id=panel["id"].text(),
        diagram=Diagram(painted=frozenset(panel.each("painted", _paint))),
        drawing=_drawing(panel),
        box=panel.get("box", _box, None),
        sources=panel.each("sources", Value.text),
        concessions=panel.each("concessions", Value.text),
        area_error=panel.get("area_error", Value.number, None),
        names=panel.named("names", _name),
        zone_names=dict(panel.each("zone_names", _zone_name)),
        words=panel.get("words", _words, None),
        look=look,
        edits=edits,
    )
    return with_meaning(drawn, panel)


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

    def clause(value: Value) -> Clause:
        if not value.items():
            raise value.error("a constraint cannot be empty")
        return tuple(map(atom, value.items()))

    return Constraints(panel.each("constraints", clause), circles)


def _words(value: Value) -> Words:
    words = value.fields(None, ("text", "em", "room"))
    return Words(words["text"].text(), words["em"].positive(), words["room"].positive())


def _drawing(panel: Fields) -> Drawing:
    rings, shapes = panel.named("contours", _rings), panel.named("shapes", lambda shape: shape)
    drawing = Drawing(
        contours={name: shaped(own, shapes.get(name)) for name, own in rings.items()},
        shaded=frozenset(panel.each("shaded", zone_of)),
        elements=panel.named("elements", _mark),
        spiders=panel.named("spiders", _spider),
        links=panel.each("links", _link),
        tallies=dict(panel.each("tallies", _tally)),
        empty_sets=panel.each("empty_sets", Value.text),
        margins=frozenset(panel.each("margins", zone_of)) if "margins" in panel else None,
        totals=panel.named("totals", Value.text),
        rectangles=panel.named("rectangles", lambda own: tuple(map(_box, own.items()))),
    )
    if unknown := {end for link in drawing.links for end in link} - drawing.elements.keys():
        raise panel["links"].error(f'there is no element "{min(unknown)}"')
    return drawing


def _rings(value: Value) -> tuple[Ring, ...]:
    if not value.items():
        raise value.error("a contour needs a ring")
    return tuple(map(_ring, value.items()))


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
    mark = value.fields(None, ("at",))
    size, lines = mark.get("size", _size, (0.0, 0.0)), mark.each("lines", Value.text)
    listed = mark.get("listed", Value.flag, False)
    return Mark(mark["at"].point(), size, lines, listed and bool(lines))


def _text(value: Value) -> Text:
    text = value.fields(None, ("text", "at", "size"))
    return Text(text["text"].text(), text["at"].point(), _size(text["size"]))


def _name(value: Value) -> SetName:
    name = value.fields(None, ("lines", "at", "size"))
    lines, size = name.each("lines", Value.text), _size(name["size"])
    if not lines or not size[1]:
        raise value.error("a name needs a line of text and a height")
    foot, leader = name.get("foot", Value.point, None), name.get("leader", Value.flag, False)
    return SetName(lines, name["at"].point(), size, foot, leader)


def _zone_name(value: Value) -> tuple[Zone, SetName]:
    return zone_of(value.fields(None, ("zone",))["zone"]), _name(value)


def _tally(value: Value) -> tuple[Zone, Tally]:
    tally, text = value.fields(None, ("zone",)), _text(value)
    count, foot = tally.get("count", Value.number, None), tally.get("foot", Value.point, None)
    return zone_of(tally["zone"]), Tally(text.text, text.at, text.size, count, foot)


def _link(value: Value) -> tuple[str, str]:
    one, other = value.tuple_of("element", "element")
    return one.text(), other.text()


def _spider(value: Value) -> DrawnSpider:
    spider = value.fields(None, ("feet",))
    feet = spider.each("feet", Value.point)
    if not feet:
        raise spider["feet"].error("a spider needs a foot")

    def leg(ends: Value) -> tuple[int, int]:
        one, other = map(_index, ends.tuple_of("foot", "foot"))
        if max(one, other) >= len(feet):
            raise ends.error(f"there is no foot {max(one, other)}")
        return one, other

    flags = (spider.get(key, Value.flag, False) for key in ("constant", "cross"))
    return DrawnSpider(feet, spider.each("legs", leg), spider.get("label", _text, None), *flags)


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

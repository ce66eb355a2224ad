"""The layout file: the geometry of every step as JSON.

Numbers are written in full, so a layout that is read back is the same to the last bit.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from eulermotion.geometry.fourier import ring_of, with_terms
from eulermotion.io.read.layout.signature import FORMAT, VERSION
from eulermotion.io.read.story import document_of
from eulermotion.io.write.job import RenderJob
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.constraints import Constraints
from eulermotion.model.contours import Contour, Curve
from eulermotion.model.drawing import Drawing, DrawnSpider, Mark, SetName, Tally, Text
from eulermotion.model.frames import Frame, Panel, Part
from eulermotion.model.settings import Settings
from eulermotion.model.states import Content, Diagram
from eulermotion.model.style import Style
from eulermotion.model.zones import OUTSIDE, Zone, ordered


def write(job: RenderJob, path: Path) -> None:
    """Write the key frames, and the frames between them that the timing asks for, one to a line."""
    key_frames = job.key_frames
    head = {"format": FORMAT, "version": VERSION, "text_size": key_frames.text_size}
    head |= _given(title=key_frames.title, style=_changes(key_frames.style))
    head |= _given(
        settings=_changes(_storable(key_frames.settings)), color_slots=key_frames.color_slots
    )
    if key_frames.story:
        head["story"] = document_of(key_frames.story)
    if key_frames.named_for:
        head["named_for"] = _changes(key_frames.named_for)
    with (
        path.open("w", encoding="utf-8", errors="backslashreplace", newline="\n") as file,
        job.by_chunk(_lines) as chunks,
    ):
        file.write(_json(head)[:-1] + ',"frames":[')
        for number, lines in enumerate(chunks):
            file.write((",\n" if number else "\n") + lines)
        file.write("\n]}\n")


def _lines(job: RenderJob, steps: range) -> str:
    return ",\n".join(_json(_frame(frame)) for frame in job.frames(steps))


def _json(value: Any) -> str:
    return json.dumps(
        value,
        ensure_ascii=False,
        allow_nan=False,
        separators=(",", ":"),
        default=lambda array: array.tolist(),
    )


def _given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value or value == 0}


def _storable(settings: Settings) -> Settings:
    """A user's forces are functions, which no file holds."""
    plain = {name: own for name, own in settings.smoothing.items() if name != "forces"}
    return replace(settings, smoothing=plain)


def _changes(choices: Style | Settings) -> dict[str, Any]:
    plain = asdict(type(choices)())
    return {key: value for key, value in asdict(choices).items() if value != plain[key]}


def _opacity(value: float) -> dict[str, float]:
    return {} if value == 1 else {"opacity": value}


def _frame(frame: Frame) -> dict[str, Any]:
    signs = [
        {"id": sign.id, "op": sign.op, "at": sign.at, "size": sign.size}
        | _opacity(sign.opacity)
        | _given(emphasis=sign.emphasis or None)
        for sign in frame.signs
    ]
    groups = [
        {"id": group.id, "box": group.box} | _opacity(group.opacity) for group in frame.groups
    ]
    return {
        "step": frame.step,
        "t": frame.t or 0,
        **_given(label=frame.label, caption=frame.caption, signs=signs, groups=groups),
        **_given(automatic_caption=isinstance(frame.caption, AutomaticCaption) or None),
        **_given(inference=frame.inference and asdict(frame.inference)),
        **_given(argument=frame.argument and asdict(frame.argument)),
        **_given(formula=frame.formula and _formula(frame.formula, iter(frame.panels))),
        "panels": [_panel(panel) | ({} if frame.t else _meaning(panel)) for panel in frame.panels],
    }


def _formula(content: Content, panels: Iterator[Panel]) -> Any:
    if isinstance(content, Diagram):
        return next(panels).id
    return {"op": content.op, "args": [_formula(arg, panels) for arg in content.args]}


def _meaning(panel: Panel) -> dict[str, Any]:
    diagram, drawing = panel.diagram, panel.drawing
    members: dict[Zone, list[str]] = {zone: [] for zone in ordered({OUTSIDE, *diagram.zones})}
    for name in drawing.elements:
        members[diagram.homes[name]].append(name)
    zones = [
        {"sets": sorted(zone)}
        | _given(
            shaded=zone in diagram.shaded or None,
            count=diagram.counts.get(zone),
            elements=names,
            spiders=[spider.name for spider in diagram.spiders if zone in spider.habitat],
        )
        for zone, names in members.items()
    ]
    flags = {name: True for name in ("shares", "proportional", "free_areas") if vars(diagram)[name]}
    return {
        "diagram": {"sets": diagram.contours, "zones": zones, **flags}
        | _given(weights={n: diagram.weights[n] for n in drawing.elements if n in diagram.weights}),
        "shapes": {name: _shape(contour) for name, contour in drawing.contours.items()},
        **_given(lists=drawing.lists),
    }


def _shape(contour: Contour) -> dict[str, Any]:
    found: dict[str, Any] = {"kind": contour.kind}
    if isinstance(shape := contour.shape, Curve):
        found["terms"] = ring_of(with_terms(shape.series, shape.terms))
    elif shape:
        found |= {"corners": shape.corners, "radius": shape.radius}
    return found


def _panel(panel: Panel) -> dict[str, Any]:
    drawing = panel.drawing
    lifted = {name for card in panel.look.cards if card.opacity == 1 for name in card.names}
    tallies = [{"zone": sorted(z), **_tally(drawing.tallies[z])} for z in ordered(drawing.tallies)]
    return {
        "id": panel.id,
        "contours": dict(drawing.contours),
        "shaded": [sorted(zone) for zone in ordered(drawing.shaded)],
        "elements": {name: _mark(mark, name in lifted) for name, mark in drawing.elements.items()},
        "spiders": {name: _spider(spider) for name, spider in drawing.spiders.items()},
        **_margins(drawing),
        **_given(
            names={name: _name(placed) for name, placed in panel.names.items()},
            zone_names=[{"zone": sorted(z), **_name(n)} for z, n in panel.zone_names.items()],
            rectangles=drawing.rectangles,
            links=drawing.links,
            tallies=tallies,
            totals=drawing.totals,
            empty_sets=drawing.empty_sets,
            box=panel.box,
            words=panel.words and asdict(panel.words),
            sources=panel.sources,
            concessions=panel.concessions,
            area_error=panel.area_error,
            cards=[asdict(card) for card in panel.look.cards],
            fades=_parts(panel.look.fades),
            emphasis=_parts(panel.look.emphasis),
            pinned=_parts(dict.fromkeys(panel.edits.pinned, 1)),
            painted=_parts(dict.fromkeys(panel.diagram.painted, 1)),
            by_hand=panel.edits.by_hand or None,
            **_constraints(panel.edits.constraints),
        ),
        **_opacity(panel.look.opacity),
    }


def _constraints(constraints: Constraints | None) -> dict[str, Any]:
    if constraints is None:
        return {}
    clauses = [[asdict(atom) for atom in clause] for clause in constraints.clauses]
    return {"circles": dict(constraints.circles), "constraints": clauses}


def _margins(drawing: Drawing) -> dict[str, Any]:
    if drawing.margins is None:
        return {}
    return {"margins": [sorted(zone) for zone in ordered(drawing.margins)]}


def _mark(mark: Mark, lifted: bool) -> dict[str, Any]:
    return {
        "at": mark.at,
        "size": mark.size,
        **_given(lines=mark.lines, listed=mark.listed or None, lifted=lifted or None),
    }


def _text(text: Text) -> dict[str, Any]:
    return {"text": text.text, "at": text.at, "size": text.size}


def _tally(tally: Tally) -> dict[str, Any]:
    return _text(tally) | _given(count=tally.count, foot=tally.foot)


def _name(name: SetName) -> dict[str, Any]:
    rest = _given(foot=name.foot, leader=name.leader or None)
    return {"lines": name.lines, "at": name.at, "size": name.size, **rest}


def _spider(spider: DrawnSpider) -> dict[str, Any]:
    label = spider.label and _text(spider.label)
    rest = _given(label=label, constant=spider.constant or None, cross=spider.cross or None)
    return {"feet": spider.feet, "legs": spider.legs, **rest}


def _parts(values: Mapping[Part, float]) -> list[dict[str, Any]]:
    parts = [
        {"kind": kind, "of": sorted(key) if isinstance(key, frozenset) else key, "value": value}
        for (kind, key), value in values.items()
    ]
    return sorted(parts, key=_json)

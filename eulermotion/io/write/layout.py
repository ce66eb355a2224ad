"""The layout file: the geometry of every step as JSON.

Numbers are written in full, so a layout that is read back is the same to the last bit.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from eulermotion.io.read.layout.signature import FORMAT, VERSION
from eulermotion.io.read.story import document_of
from eulermotion.io.write.job import RenderJob
from eulermotion.model.constraints import Constraints
from eulermotion.model.drawing import Drawing, DrawnSpider, Mark, SetName, Tally, Text
from eulermotion.model.frames import Frame, Panel, Part
from eulermotion.model.settings import Settings
from eulermotion.model.style import Style
from eulermotion.model.zones import ordered


def write(job: RenderJob, path: Path) -> None:
    """Write the key frames, and the frames between them that the timing asks for, one to a line."""
    key_frames = job.key_frames
    head = {"format": FORMAT, "version": VERSION, "text_size": key_frames.text_size}
    head |= _given(title=key_frames.title, style=_changes(key_frames.style))
    head |= _given(settings=_changes(key_frames.settings), color_slots=key_frames.color_slots)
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
        **_given(inference=frame.inference and asdict(frame.inference)),
        "panels": [_panel(panel) for panel in frame.panels],
    }


def _panel(panel: Panel) -> dict[str, Any]:
    drawing = panel.drawing
    tallies = [{"zone": sorted(z), **_tally(drawing.tallies[z])} for z in ordered(drawing.tallies)]
    return {
        "id": panel.id,
        "contours": dict(drawing.contours),
        "shaded": [sorted(zone) for zone in ordered(drawing.shaded)],
        "elements": {name: _mark(mark) for name, mark in drawing.elements.items()},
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
            fades=_parts(panel.fades),
            emphasis=_parts(panel.emphasis),
            pinned=_parts(dict.fromkeys(panel.pinned, 1)),
            painted=_parts(dict.fromkeys(panel.painted, 1)),
            by_hand=panel.by_hand or None,
            **_constraints(panel.constraints),
        ),
        **_opacity(panel.opacity),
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


def _mark(mark: Mark) -> dict[str, Any]:
    return {
        "at": mark.at,
        "size": mark.size,
        **_given(lines=mark.lines, listed=mark.listed or None),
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

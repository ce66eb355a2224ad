"""Each step's zones with their members, and who moved, as rows of a table."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from eulermotion.io.write.job import RenderJob
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import KeyFrames, Panel
from eulermotion.model.states import Diagram
from eulermotion.model.zones import Zone, ordered
from eulermotion.sequence.changes import PanelChange, change_to

COLUMNS = ("step", "label", "diagram", "zone", "count", "element", "change", "was in")

_MONTH = (
    "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
    "(?:uary|ruary|ch|il|e(?!mber)|y|ust|tember|t|ober|ember)?"
)
# What a spreadsheet would run, or turn into a number, a date or a truth value.
_ALTERED = re.compile(
    rf"[-=+@'#＝＋－＠].*|true|false|(?=.*\d)(?:[\d\W]|(?<=\d)e|[ap]m|t(?=\d\d:)|{_MONTH})++",
    re.I | re.S,
)
_PLAIN_NUMBER = re.compile(r"0|[1-9]\d{0,10}")  # shown as it was typed
_UNCLEAR = re.compile(r'^outside$|(^| )&( |$)|^"', re.I)


def rows_of(key_frames: KeyFrames) -> Iterator[dict[str, Any]]:
    """A row for each member of each zone, one for a zone with none, and one for each who left."""
    for step, key in enumerate(key_frames.frames):
        change = change_to(key_frames, step)
        for number, panel in enumerate(key.panels, 1):
            blank = Panel("", Diagram(), Drawing()) if change else panel
            own = (change and change.panels.get(panel.id)) or PanelChange(blank, panel)
            for row in _rows(own):
                yield dict(zip(COLUMNS, (step + 1, key.label, number, *row), strict=True))


def _rows(change: PanelChange) -> Iterator[tuple[str, float | None, str, str, str]]:
    panel, were = change.new, change.old.diagram.homes
    diagram, members = panel.diagram, defaultdict(list)
    for name, zone in diagram.homes.items():
        members[zone].append(name)
    words = dict.fromkeys(change.arrived, "arrived") | dict.fromkeys(change.movers, "moved")
    named = cache(_name)
    # Among data, a shaded zone holds nothing to list.
    zones = diagram.zones - diagram.shaded if members or diagram.counts else panel.zones
    for zone in ordered({*members, *panel.drawing.tallies, *zones}):
        usual = (
            0 if zone in panel.drawing.tallies else len(members[zone]) if diagram.homes else None
        )
        count = diagram.counts.get(zone, usual)
        count = int(count) if count is not None and count == int(count) else count
        for name in sorted(members[zone]) or [""]:
            word = words.get(name, "")
            yield named(zone), count, name, word, named(were[name]) if word == "moved" else ""
    for name in change.left:
        yield "", None, name, "left", named(were[name])


def _name(zone: Zone) -> str:
    """A set's name is in quotes if it could be taken for the outside, or for several sets."""
    names = ('"' + n.replace('"', '""') + '"' if _UNCLEAR.search(n) else n for n in sorted(zone))
    return " & ".join(names) or "outside"


def write(job: RenderJob, path: Path) -> None:
    # Without the byte order mark, Excel takes UTF-8 for a code page.
    with path.open("w", encoding="utf-8-sig", errors="backslashreplace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        for row in rows_of(job.key_frames):
            writer.writerow(_as_text(c) if isinstance(c, str) else c for c in row.values())


def _as_text(text: str) -> str:
    """An apostrophe makes a spreadsheet leave a cell alone."""
    return f"'{text}" if _ALTERED.fullmatch(text) and not _PLAIN_NUMBER.fullmatch(text) else text

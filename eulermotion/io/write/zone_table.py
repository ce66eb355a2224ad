"""Each step's zones with their members, and who moved, as rows of a table."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from eulermotion.io.write.job import RenderJob
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import KeyFrames, counterpart
from eulermotion.model.regions import Regions
from eulermotion.model.zones import OUTSIDE, Zone, ordered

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
    homes: dict[str, Mapping[str, Zone]] = {}
    for key in key_frames.frames:
        before, homes = homes, {}
        for number, panel in enumerate(key.panels, 1):
            regions = Regions(panel.drawing.contours)
            now = homes[panel.id] = _homes(panel.drawing, regions)
            origin = counterpart(panel, key_frames.frames[key.step - 1]) if key.step else None
            were = before[origin.id] if origin else {} if key.step else now
            for row in _rows(panel.drawing, regions, now, were):
                yield dict(zip(COLUMNS, (key.step + 1, key.label, number, *row), strict=True))


def _homes(drawing: Drawing, regions: Regions) -> Mapping[str, Zone]:
    zones = regions.zones_at([mark.at for mark in drawing.elements.values()])
    return drawing.unplaced or dict(zip(drawing.elements, zones, strict=True))


def _rows(
    drawing: Drawing, regions: Regions, now: Mapping[str, Zone], were: Mapping[str, Zone]
) -> Iterator[tuple[str, float | None, str, str, str]]:
    members: dict[Zone, list[str]] = defaultdict(list)
    for name, zone in now.items():
        members[zone].append(name)
    empty = drawing.margins or frozenset()
    if now or drawing.tallies:  # among data, a shaded zone is one that could not be left out
        empty |= drawing.shaded
    zones = ordered({*members, *drawing.tallies, *(regions.zones() - empty)})
    names = {zone: _name(zone) for zone in {*zones, *were.values()}}
    for zone in zones:
        count: float | None = len(members[zone]) if now else None
        if tally := drawing.tallies.get(zone):
            count = count if tally.count is None else tally.count
            count = int(count) if count is not None and count == int(count) else count
        for name in sorted(members[zone]) or [""]:
            was = were.get(name)
            change = "" if was == zone or not name else "arrived" if was is None else "moved"
            yield (
                names[zone],
                count,
                name,
                change,
                names[was or OUTSIDE] if change == "moved" else "",
            )
    for name in sorted(were.keys() - now.keys()):
        yield "", None, name, "left", names[were[name]]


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

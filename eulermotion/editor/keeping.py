"""A copy of a layout file, kept before it is replaced by one that lacks some of its pictures."""

import json
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from eulermotion.editor.resuming import lost_words
from eulermotion.editor.saving import EDITED_FROM, contents, numbered
from eulermotion.io.export.atomic import replacing
from eulermotion.io.layout.reader import read_layout
from eulermotion.io.layout.writer import is_layout_file
from eulermotion.model.frames import KeyFrames, Panel
from eulermotion.support.errors import InputError
from eulermotion.support.words import counted

_SAME_PLACE = 1e-6  # canvas units; following a layout rounds its numbers by less


def keep_edits(path: Path, new: KeyFrames) -> list[str]:
    """Before `new` is saved over any file: copy it, if it was edited. It gives notes to show."""
    if not is_layout_file(path):
        return []
    # An edit made from Python leaves only the colours of the sets as its mark.
    data = contents(path) or b""
    if not any(json.dumps(key).encode() in data for key in (EDITED_FROM, "color_slots")):
        return []
    try:
        return keep_what_is_lost(path, read_layout(path), new)
    except InputError:
        return [f"{path} could not be read, so it is kept as {_copied(path)}"]


def keep_what_is_lost(path: Path, old: KeyFrames, new: KeyFrames) -> list[str]:
    """Copy the file of `old`, unless `new` has all its pictures. It gives notes to show."""
    pictures: dict[Hashable, list[Any]] = {}
    for parts, places in (_picture(p) for key in new.frames for p in key.panels):
        pictures.setdefault(parts, []).append(places)

    def is_kept(panel: Panel) -> bool:
        parts, places = _picture(panel)
        return any(np.allclose(places, o, 0, _SAME_PLACE) for o in pictures.get(parts, ()))

    if not (lost := sum(not all(map(is_kept, key.panels)) for key in old.frames)):
        if not lost_words(old, new):
            return []
        lacking = "words, colours or slides that this layout lacks"
        return [f"{path} has {lacking}; it is kept as {_copied(path)}"]
    steps = counted(lost, "step")
    return [f"{path} has {steps} that this layout changes or lacks; it is kept as {_copied(path)}"]


def _picture(panel: Panel) -> tuple[Hashable, Any]:
    """All that a person can change: what there is, and where."""
    drawing = panel.drawing
    points: dict[Hashable, Iterable[Any]] = {
        **{("contour", n, k): r for n, own in drawing.contours.items() for k, r in enumerate(own)},
        **{("element", name): [mark.at] for name, mark in drawing.elements.items()},
        **{("spider", name): spider.feet for name, spider in drawing.spiders.items()},
        **{("tally", *sorted(zone)): [tally.at] for zone, tally in drawing.tallies.items()},
        **{("name", n): [at.at] for n, at in panel.names.items() if ("name", n) in panel.pinned},
    }
    places = {key: np.reshape(np.array(points[key]), (-1, 2)) for key in sorted(points, key=str)}
    clauses = panel.constraints and frozenset(panel.constraints.clauses)
    parts = tuple((key, len(own)) for key, own in places.items()), panel.pinned, clauses
    return parts, np.vstack([np.empty((0, 2)), *places.values()])


def _copied(path: Path) -> Path:
    data = contents(path) or b""
    names = numbered(path.with_stem(f"{path.stem}.old"))
    copy = next(name for name in names if contents(name) in (None, data))
    with replacing(copy) as draft:
        draft.write_bytes(data)
    return copy

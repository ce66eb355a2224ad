"""A copy of a layout file, kept before it is replaced by one that lacks some of its pictures."""

from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

import numpy as np

from eulermotion.editor.page.resuming import lost_words
from eulermotion.io.write.copies import keep_copy
from eulermotion.model.frames import KeyFrames, Panel
from eulermotion.support.words import counted

_SAME_PLACE = 1e-6  # canvas units; following a layout rounds its numbers by less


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
    else:
        lacking = f"{counted(lost, 'step')} that this layout changes or lacks"
    return [f"{path} has {lacking}; it is kept as {keep_copy(path)}"]


def _picture(panel: Panel) -> tuple[Hashable, Any]:
    """All that a person can change: what there is, and where."""
    drawing = panel.drawing
    points: dict[Hashable, Iterable[Any]] = {
        **{("contour", n, k): r for n, own in drawing.contours.items() for k, r in enumerate(own)},
        **{("element", name): [mark.at] for name, mark in drawing.elements.items()},
        **{("spider", name): spider.feet for name, spider in drawing.spiders.items()},
        **{("tally", *sorted(zone)): [tally.at] for zone, tally in drawing.tallies.items()},
        **{
            ("name", n): [at.at]
            for n, at in panel.names.items()
            if ("name", n) in panel.edits.pinned
        },
    }
    places = {key: np.reshape(np.array(points[key]), (-1, 2)) for key in sorted(points, key=str)}
    clauses = panel.edits.constraints and frozenset(panel.edits.constraints.clauses)
    parts = tuple((key, len(own)) for key, own in places.items()), panel.edits.pinned, clauses
    return parts, np.vstack([np.empty((0, 2)), *places.values()])

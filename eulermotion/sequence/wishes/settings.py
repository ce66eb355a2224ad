"""The elements to name, the sides of sets and the order of lists: from where, and to what end."""

import warnings
from collections.abc import Collection
from dataclasses import replace

from eulermotion.model.frames import KeyFrames
from eulermotion.model.settings import Settings
from eulermotion.model.states import States
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.names import quoted, suggestion


def with_wishes(asked: Settings, states: States, old: Settings) -> Settings:
    """Those that were asked for come before the input's, and those before an `old` layout's."""
    diagrams = states.diagrams
    sets = dict.fromkeys(name for diagram in diagrams for name in diagram.contours)
    elements = dict.fromkeys(name for diagram in diagrams for name in diagram.homes)
    sides = {**states.sides, **asked.sides}
    _check(sides, sets, "sides: there is no set")
    _check(asked.named, elements, "named: there is no element")
    return replace(
        asked,
        named=asked.named or tuple(name for name in old.named if name in elements),
        sides={name: side for name, side in old.sides.items() if name in sets} | sides,
        alphabetical=old.alphabetical if asked.alphabetical is None else asked.alphabetical,
    )


def _check(names: Collection[str], known: Collection[str], cause: str) -> None:
    for name in (name for name in names if name not in known):
        raise InputError(f"{cause} {quoted(name)}{suggestion(name, known, however_far=True)}")


def warn_of_idle_wishes(asked: Settings, key_frames: KeyFrames) -> None:
    panels = key_frames.panels
    marks = [p.drawing.elements.get(n) for p in panels for n in asked.named if n in p.diagram.homes]
    unseen = [name for name in asked.named if not any(name in p.diagram.homes for p in panels)]
    elements = any(panel.diagram.homes for panel in panels)
    idle = {
        f"named: no zone is drawn for {', '.join(unseen)}, whose weight is 0": unseen,
        "named does nothing here: the names are shown anyway": marks
        and all(mark and mark.lines for mark in marks),
        "sides does nothing here: there is only one set": key_frames.settings.sides
        and all(len(panel.drawing.contours) < 2 for panel in panels),
        "alphabetical does nothing here: no names are in lists": asked.alphabetical is not None
        and elements
        and not any(panel.drawing.lists for panel in panels),
        "show=weights has only names to show: the elements have no weights": asked.show == "weights"
        and elements
        and not any(panel.diagram.weights for panel in panels),
        "show=both has only shares to show: give a total for the counts": asked.show == "both"
        and any(panel.diagram.shares for panel in panels),
    }
    for message in (message for message, holds in idle.items() if holds):
        warnings.warn(message, EulerMotionWarning, stacklevel=1)

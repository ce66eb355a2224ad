"""The steps that are drawn on one map are named together, so that their names stay put."""

from collections.abc import Sequence
from dataclasses import replace

from eulermotion.model.contours import on_one_map
from eulermotion.model.frames import Panel
from eulermotion.model.zones import Zone


def shares_map(one: Panel, other: Panel) -> bool:
    """Whether the sets that both draw have the same contours, totals and pins."""
    old, new = one.drawing, other.drawing
    if (
        one.box
        or other.box
        or old.spiders
        or new.spiders
        or not on_one_map(old.contours, new.contours)
    ):
        return False
    pins = one.edits.pinned ^ other.edits.pinned
    return all(
        old.totals.get(name) == new.totals.get(name) and ("name", name) not in pins
        for name in old.contours.keys() & new.contours.keys()
    )


def overlaid(panels: Sequence[Panel]) -> Panel:
    """One panel with all that these draw. Its elements and numbers are known only by number."""
    drawings = list(dict.fromkeys(panel.drawing for panel in panels))
    if len(drawings) == 1:
        return panels[0]
    marks = dict.fromkeys(mark for own in drawings for mark in own.elements.values())
    keys = {mark: str(number) for number, mark in enumerate(marks)}
    tallies = dict.fromkeys(tally for own in drawings for tally in own.tallies.values())
    links = (
        (keys[own.elements[one]], keys[own.elements[other]])
        for own in drawings
        for one, other in own.links
        if one in own.elements and other in own.elements
    )
    drawing = replace(
        drawings[0],
        contours={name: contour for own in drawings for name, contour in own.contours.items()},
        elements={key: mark for mark, key in keys.items()},
        tallies={Zone([str(number)]): tally for number, tally in enumerate(tallies)},
        links=tuple(dict.fromkeys(links)),
        totals={name: total for own in drawings for name, total in own.totals.items()},
        lists=(),
    )
    names = {name: at for panel in panels for name, at in panel.names.items() if at.foot}
    pinned = frozenset(part for panel in panels for part in panel.edits.pinned)
    return replace(panels[0], drawing=drawing, names=names).with_edits(pinned=pinned)

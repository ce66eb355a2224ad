"""The names of sets between two key frames."""

import math
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Point
from eulermotion.geometry.boxes import carried_along
from eulermotion.geometry.rings import main_extent, nearest_on, same_rings
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Panel, Part
from eulermotion.sequence.motion.blocks import MovingLabel
from eulermotion.sequence.motion.phases import ease, mix_points

_SLIDE = 2.5  # ems of the name; to go further along its line, it fades out and in again
_FADE = 0.4  # the share of the move that each of those takes


class NameTween:
    """A name rides on its contour. It never slides far, as it would pass over other text."""

    def __init__(self, old: Panel, new: Panel) -> None:
        self._panels = old, new
        self._kept = {
            name
            for name in old.names.keys() & new.names.keys()
            if bool(old.names[name].foot) == bool(new.names[name].foot)
        }
        self._changed = {name for name in self._kept if old.names[name] != new.names[name]}
        self._hopping = {name for name in self._changed if not self._slides(name)}
        self.moves = bool(self._changed)
        self.labels: list[tuple[str, MovingLabel]] = []  # for other labels to keep off
        for name in sorted(self._kept):
            start, end = old.names[name], new.names[name]
            ways = [(start, start), (end, end)] if name in self._hopping else [(start, end)]
            self.labels += [(name, MovingLabel(a.at, b.at, b.padded, True, True)) for a, b in ways]

    def at(self, share: float, drawing: Drawing) -> tuple[dict[str, SetName], dict[Part, float]]:
        """The names of the sets in the drawing of that moment, and any opacity short of 1."""
        old, new = self._panels
        names: dict[str, SetName] = {}
        fades: dict[Part, float] = {}
        for name in (*drawing.contours, *drawing.empty_sets):
            if name in self._hopping:
                names[name] = _riding(new if share >= 0.5 else old, name, drawing)
                fades["name", name] = ease(1 - min(share, 1 - share) / _FADE)
            elif name in self._changed and 0 < share < 1:
                start, end = (_riding(panel, name, drawing) for panel in self._panels)
                names[name] = _on_line(_mixed(start, end, share), name, drawing)
            else:
                drawn = name in drawing.contours
                ends = [
                    p for p in (old, new) if name in p.names and bool(p.names[name].foot) == drawn
                ]
                if ends:
                    names[name] = _riding(ends[-1 if share >= 0.5 else 0], name, drawing)
        return names, fades

    def _slides(self, name: str) -> bool:
        old, new = self._panels
        start, end = _riding(old, name, new.drawing), new.names[name]
        alike = start.lines == end.lines and start.leader == end.leader
        return alike and (not end.foot or math.dist(start.at, end.at) < _SLIDE * end.em)


def _riding(panel: Panel, name: str, drawing: Drawing) -> SetName:
    """The panel's name, carried along to where its contour is in another drawing."""
    placed, was, now = (
        panel.names[name],
        panel.drawing.contours.get(name),
        drawing.contours.get(name),
    )
    if not placed.foot or not was or not now or same_rings(was, now):
        return placed
    x, y = carried_along(np.array(placed.foot), main_extent(was), main_extent(now)).tolist()
    return _on_line(_with_foot(placed, (x, y)), name, drawing)


def _mixed(start: SetName, end: SetName, share: float) -> SetName:
    foot = start.foot and end.foot and mix_points(start.foot, end.foot, share)
    at, size = mix_points(start.at, end.at, share), mix_points(start.size, end.size, share)
    return replace(end, at=at, size=size, foot=foot)


def _on_line(placed: SetName, name: str, drawing: Drawing) -> SetName:
    if not placed.foot:
        return placed
    return _with_foot(placed, nearest_on(drawing.contours[name], placed.foot))


def _with_foot(placed: SetName, foot: Point) -> SetName:
    (x, y), (old_x, old_y) = placed.at, placed.foot or foot
    return replace(placed, at=(x + foot[0] - old_x, y + foot[1] - old_y), foot=foot)

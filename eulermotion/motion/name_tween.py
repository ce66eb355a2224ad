"""The names of sets between two key frames."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Point, Ring
from eulermotion.geometry.boxes import carried_along
from eulermotion.geometry.rings import from_top, main_extent, main_ring, nearest_on, same_rings
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Panel
from eulermotion.motion.easing import mix, mix_points


class NameTween:
    """A name rides on its contour, and slides along it by the shorter way to its new place."""

    def __init__(self, old: Panel, new: Panel) -> None:
        self._panels = old, new
        kept = [
            name
            for name in sorted(old.names.keys() & new.names.keys())
            if bool(old.names[name].foot) == bool(new.names[name].foot)
        ]
        self._turns: dict[str, float] = {}  # for each that changes, the share of a lap that it goes
        for name in kept:
            start, end = old.names[name], new.names[name]
            if start != end:
                carried, rings = _riding(old, name, new.drawing), new.drawing.contours.get(name)
                self._turns[name] = _way(carried, end, rings, 0.0)[2] if rings else 0.0
        self.moves = bool(self._turns)

    def at(self, share: float, drawing: Drawing) -> dict[str, SetName]:
        """The names of the sets in the drawing of that moment."""
        names: dict[str, SetName] = {}
        for name in (*drawing.contours, *drawing.empty_sets):
            if name in self._turns and 0 < share < 1:
                names[name] = self._sliding(name, share, drawing)
            else:
                drawn = name in drawing.contours
                ends = [
                    p for p in self._panels if name in p.names and bool(p.names[name].foot) == drawn
                ]
                if ends:
                    names[name] = _riding(ends[-1 if share >= 0.5 else 0], name, drawing)
        return names

    def _sliding(self, name: str, share: float, drawing: Drawing) -> SetName:
        start, end = (_riding(panel, name, drawing) for panel in self._panels)
        mixed = _mixed(start, end, share)
        if not (mixed.foot and (rings := drawing.contours.get(name))):
            return mixed
        ring, first, turn = _way(start, end, rings, self._turns[name])
        point = ring.interpolate((first + turn * share) % 1, normalized=True)
        return _with_foot(mixed, (point.x, point.y))


def _way(
    start: SetName, end: SetName, rings: Sequence[Ring], about: float
) -> tuple[shapely.LinearRing, float, float]:
    """The line, and in laps of it the start and the turn to the end that is nearest `about`."""
    ring = shapely.LinearRing(from_top(main_ring(rings)))
    feet = shapely.points([start.foot or start.at, end.foot or end.at])
    first, last = np.nan_to_num(ring.project(feet, normalized=True)).tolist()
    return ring, first, last - first - round(last - first - about)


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
    """Other words take over half way."""
    foot = start.foot and end.foot and mix_points(start.foot, end.foot, share)
    at, size = mix_points(start.at, end.at, share), mix_points(start.size, end.size, share)
    shown = start if share < 0.5 else end
    if start.lines[:-1] != end.lines[:-1]:  # it is wrapped anew; a total changes the last line only
        scale = mix(start.em, end.em, share) / shown.em
        size = shown.size[0] * scale, shown.size[1] * scale
    return SetName(shown.lines, at, size, foot, start.leader or end.leader)


def _on_line(placed: SetName, name: str, drawing: Drawing) -> SetName:
    if not placed.foot:
        return placed
    return _with_foot(placed, nearest_on(drawing.contours[name], placed.foot))


def _with_foot(placed: SetName, foot: Point) -> SetName:
    (x, y), (old_x, old_y) = placed.at, placed.foot or foot
    return replace(placed, at=(x + foot[0] - old_x, y + foot[1] - old_y), foot=foot)

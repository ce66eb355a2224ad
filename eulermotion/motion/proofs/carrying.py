"""What a rule copies travels from its source to its target, as a panel with no rectangle."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import centre_of, extent, size_of
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Look, Panel, Part
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone
from eulermotion.motion.easing import ease, mix, mix_points
from eulermotion.motion.timeline import Progress
from eulermotion.sequence.changes import PanelChange
from eulermotion.sequence.highlights import copied_parts


class Carried:
    """One contour, one spider or some shading. It fades as the target's own takes its place."""

    def __init__(self, piece: Panel, target: Panel, start: Box, end: Box, scales: bool) -> None:
        self._piece, self._target, self._way = piece, target, (centre_of(start), centre_of(end))
        self._scale = math.hypot(*size_of(end)) / math.hypot(*size_of(start)) if scales else 1.0

    def at(self, now: Progress) -> Panel | None:
        opacity = ease(2 * (1 - max(now.open, now.arrive)))
        if not (now.carry and opacity):
            return None
        scale, (x, y) = mix(1, self._scale, now.carry), mix_points(*self._way, now.carry)
        moved = self._piece.moved((x - scale * self._way[0][0], y - scale * self._way[0][1]), scale)
        names = {}
        for name, old in self._piece.names.items():
            new = self._target.names.get(name, old)
            at = mix_points(old.at, new.at, now.carry)
            names[name] = replace(old, at=at, foot=moved.names[name].foot, leader=False)
        return replace(moved, names=names).with_look(opacity=opacity)


def carried(change: PanelChange, source: Panel) -> Iterator[Carried]:
    """`source` is as it stands in the later frame."""
    target, was, now = change.new, source.drawing, change.new.drawing
    numbers = count(1)

    def piece(drawing: Drawing, parts: list[Part]) -> Panel:
        id = f"{source.id}-to-{target.id}-{next(numbers)}"
        fades: dict[Part, float] = {("contour", name): 0.0 for name in drawing.contours}
        fades |= dict.fromkeys(parts, 1.0) | {("panel", id): 0.0}
        names = {name: at for name, at in source.names.items() if ("contour", name) in parts}
        look = Look(fades=fades, emphasis=dict.fromkeys(parts, 1.0))
        return Panel(id, source.diagram, drawing, source.box, names=names, look=look)

    parts = copied_parts(change, source)
    for name in (name for name in was.contours if ("contour", name) in parts):
        start, end = (extent(np.concatenate(own.contours[name])) for own in (was, now))
        alone = Drawing({name: was.contours[name]})
        yield Carried(piece(alone, [("contour", name)]), target, start, end, scales=True)
    for name in (name for name in was.spiders if ("spider", name) in parts):
        start = extent(np.array(was.spiders[name].feet))
        end = extent(np.concatenate([now.spiders[new].feet for new in change.new_spiders]))
        alone = Drawing(spiders={name: was.spiders[name]})
        yield Carried(piece(alone, [("spider", name)]), target, start, end, scales=False)
    if shading := [part for part in parts if part[0] == "shading"]:
        zones = [zone for zone in was.shaded if ("shading", zone) in shading]
        alone = Drawing(was.contours, frozenset(zones))
        start, end = _round(source, zones), _round(target, change.shaded)
        yield Carried(piece(alone, shading), target, start, end, scales=True)


def _round(panel: Panel, zones: list[Zone]) -> Box:
    assert panel.box
    if not all(zones):
        return panel.box
    faces = Regions(panel.drawing.contours).faces
    left, top, right, bottom = shapely.total_bounds([f for zone in zones for f in faces[zone]])
    return float(left), float(top), float(right), float(bottom)

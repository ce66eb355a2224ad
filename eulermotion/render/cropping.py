"""What a scene's items cover, and the scene cut down to that or scaled."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.beziers import points_on
from eulermotion.geometry.boxes import box_at, extent, grown, joined
from eulermotion.labels.shaping import shape
from eulermotion.model.style import Typeface
from eulermotion.render.scene import Area, Dot, Graphic, Label, Scene, Stroke

_ASCENT, _DESCENT = 0.9, 0.28  # ems of ink above and below a baseline
_SAMPLES = 17  # along each piece of a curve
_EDGE = 2  # pixels that are left for smoothing


def box_of(item: Graphic, font: Typeface) -> Box | None:
    if isinstance(item, Dot):
        return box_at(item.at, (2 * item.radius, 2 * item.radius))
    if isinstance(item, Label):
        width = shape(item.text, font, item.weight).width * item.size
        left, y = item.at[0] - item.align * width, item.at[1]
        return left, y - _ASCENT * item.size, left + width, y + _DESCENT * item.size
    paths, reach = (item.rings, 0.0) if isinstance(item, Area) else (item.paths, item.width / 2)
    if item.cubic:  # control points lie off the curve
        paths = tuple(points_on(path, _SAMPLES) for path in paths)
    return grown(extent(np.concatenate(paths)), reach) if paths else None


def covered(items: Iterable[Graphic], font: Typeface) -> Box | None:
    return joined(filter(None, (box_of(item, font) for item in items)))


def moved(item: Graphic, shift: Point) -> Graphic:
    if isinstance(item, Area):
        return replace(item, rings=tuple(ring + shift for ring in item.rings))
    if isinstance(item, Stroke):
        return replace(item, paths=tuple(path + shift for path in item.paths))
    return replace(item, at=(item.at[0] + shift[0], item.at[1] + shift[1]))


def cropped(scene: Scene) -> Scene:
    return cropped_alike([scene])[0]


def cropped_alike(scenes: Sequence[Scene]) -> list[Scene]:
    first = scenes[0]
    box = covered((item for scene in scenes for item in scene.items), first.font)
    if box is None:
        return [*scenes]
    # A slide that zooms in has items beyond its edges.
    box = max(box[0], 0), max(box[1], 0), min(box[2], first.width), min(box[3], first.height)
    left, top, right, bottom = grown(box, _EDGE)
    width, height = math.ceil(right - left), math.ceil(bottom - top)
    return [
        replace(
            s, width=width, height=height, items=tuple(moved(i, (-left, -top)) for i in s.items)
        )
        for s in scenes
    ]


def scaled(scene: Scene, factor: float) -> Scene:
    def larger(item: Graphic) -> Graphic:
        if isinstance(item, Area):
            return replace(item, rings=tuple(factor * ring for ring in item.rings))
        if isinstance(item, Stroke):
            paths = tuple(factor * path for path in item.paths)
            dash = tuple(factor * length for length in item.dash)
            return replace(item, paths=paths, dash=dash, width=factor * item.width)
        at = factor * item.at[0], factor * item.at[1]
        if isinstance(item, Dot):
            return replace(item, at=at, radius=factor * item.radius)
        return replace(item, at=at, size=factor * item.size)

    width, height = (max(round(factor * side), 1) for side in (scene.width, scene.height))
    return replace(scene, width=width, height=height, items=tuple(map(larger, scene.items)))

"""What a scene's items cover, and the scene cut down to that."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.beziers import points_on
from eulermotion.geometry.boxes import box_at, extent, grown, joined
from eulermotion.labels.shaping import shape
from eulermotion.render.scene import Area, Dot, Graphic, Label, Scene, Stroke

_ASCENT, _DESCENT = 0.9, 0.28  # ems of ink above and below a baseline
_SAMPLES = 17  # along each piece of a curve
_EDGE = 2  # pixels that are left for smoothing


def box_of(item: Graphic, font: str | None) -> Box | None:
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


def covered(items: Iterable[Graphic], font: str | None) -> Box | None:
    return joined(filter(None, (box_of(item, font) for item in items)))


def moved(item: Graphic, shift: Point) -> Graphic:
    if isinstance(item, Area):
        return replace(item, rings=tuple(ring + shift for ring in item.rings))
    if isinstance(item, Stroke):
        return replace(item, paths=tuple(path + shift for path in item.paths))
    return replace(item, at=(item.at[0] + shift[0], item.at[1] + shift[1]))


def cropped(scene: Scene) -> Scene:
    box = covered(scene.items, scene.font)
    if box is None:
        return scene
    # A slide that zooms in has items beyond its edges.
    box = max(box[0], 0), max(box[1], 0), min(box[2], scene.width), min(box[3], scene.height)
    left, top, right, bottom = grown(box, _EDGE)
    items = tuple(moved(item, (-left, -top)) for item in scene.items)
    return replace(
        scene, width=math.ceil(right - left), height=math.ceil(bottom - top), items=items
    )

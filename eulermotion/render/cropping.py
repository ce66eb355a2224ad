"""What a scene's items cover, and the scene cut down to that or scaled."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import box_at, extent, grown, joined
from eulermotion.model.contours import Contour
from eulermotion.model.style import Typeface
from eulermotion.render.scene import Dot, Graphic, Label, Scene, Stroke, with_paths

_ASCENT, _DESCENT = 0.9, 0.28  # ems of ink above and below a baseline
_EDGE = 2  # pixels that are left for smoothing


def box_of(item: Graphic, font: Typeface) -> Box | None:
    if isinstance(item, Dot):
        return box_at(item.at, (2 * item.radius, 2 * item.radius))
    if isinstance(item, Label):
        line, (left, y) = item.shaped(font)
        right = left + line.width * item.size
        return left, y - _ASCENT * item.size, right, y + _DESCENT * item.size
    reach = item.width / 2 if isinstance(item, Stroke) else 0.0
    return grown(extent(np.concatenate(item.paths)), reach) if item.paths else None


def covered(items: Iterable[Graphic], font: Typeface) -> Box | None:
    return joined(filter(None, (box_of(item, font) for item in items)))


def moved(item: Graphic, shift: Point, scale: float = 1.0) -> Graphic:
    """Scaled about the origin, and then shifted."""
    if isinstance(item, Dot | Label):
        at = scale * item.at[0] + shift[0], scale * item.at[1] + shift[1]
        if isinstance(item, Dot):
            return replace(item, at=at, radius=scale * item.radius)
        return replace(item, at=at, size=scale * item.size)
    if isinstance(item, Stroke):
        item = replace(item, dash=tuple(scale * d for d in item.dash), width=scale * item.width)
    outline = item.paths if isinstance(item.paths, Contour) else Contour(item.paths)
    return with_paths(item, outline.moved(shift, scale))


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
    width, height = (max(round(factor * side), 1) for side in (scene.width, scene.height))
    items = tuple(moved(item, (0, 0), factor) for item in scene.items)
    return replace(scene, width=width, height=height, items=items)

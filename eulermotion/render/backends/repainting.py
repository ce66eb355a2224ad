"""One picture after another, with only what changed drawn again."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import zip_longest

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import grown, joined
from eulermotion.model.style import Typeface
from eulermotion.render.backends import raster
from eulermotion.render.backends.raster import Pixels, Window
from eulermotion.render.cropping import box_of
from eulermotion.render.scene import Dot, Graphic, Label, Scene, Stroke

_INK = 0.7  # ems beyond a line's usual box, that stacked accents and swashes may reach
_BLUR = 2  # pixels


def repainted(scenes: Iterable[Scene]) -> Iterator[tuple[Pixels, Window]]:
    """Each of some scenes in one array that is used again, with the part of it that is new.

    The fills and the contours cost most and change least, so they are kept as a lower layer.
    """
    paint = raster.painter()
    last: tuple[list[Hashable], dict[Hashable, Box], int] | None = None
    for scene in scenes:
        whole = np.s_[0 : scene.height, 0 : scene.width]
        if paint is None:
            yield raster.rgba(scene), whole
            continue
        items, split = scene.items, _lower_layer(scene.items)
        keys = list(map(_key, items))
        if last is None:
            pixels, lower = raster.blank(scene), raster.blank(scene)
            last = [], {}, -1
        old_keys, old_boxes, old_split = last
        boxes = {
            k: old_boxes.get(k) or _box(i, scene.font) for k, i in zip(keys, items, strict=True)
        }
        changed = _changed(old_keys, keys) | _changed(old_keys[:old_split], keys[:split])
        box = joined(boxes.get(key) or old_boxes[key] for key in changed)
        window = whole if old_split < 0 else _window(box, scene)
        within = [box is not None and _meet(boxes[key], box) for key in keys]
        if old_keys[:old_split] != keys[:split]:
            raster.clear(lower, window, scene)
            paint(lower, window, _chosen(items[:split], within[:split]), scene.font)
        pixels[window] = lower[window]
        paint(pixels, window, _chosen(items[split:], within[split:]), scene.font)
        last = keys, boxes, split
        yield pixels, window


def _chosen(items: Sequence[Graphic], within: Sequence[bool]) -> list[Graphic]:
    return [item for item, chosen in zip(items, within, strict=True) if chosen]


def _lower_layer(items: Sequence[Graphic]) -> int:
    """How many items there are up to the last contour."""
    outlines = (
        count
        for count, item in enumerate(items, 1)
        if isinstance(item, Stroke) and item.closed and item.owner
    )
    return max(outlines, default=0)


def _key(item: Graphic) -> Hashable:
    if isinstance(item, Dot | Label):
        return tuple(vars(item).values())
    points, *rest = vars(item).values()
    return tuple(path.tobytes() for path in points), *rest


def _changed(old: Sequence[Hashable], new: Sequence[Hashable]) -> set[Hashable]:
    """What came or went, and whatever has another place among those that stayed."""
    if old == new:
        return set()
    both = set(old) & set(new)
    was, now = ([key for key in keys if key in both] for keys in (old, new))
    moved = {key for pair in zip_longest(was, now) if pair[0] != pair[1] for key in pair}
    return ({*old, *new} - both) | (moved - {None})


def _box(item: Graphic, font: Typeface) -> Box:
    reach = _BLUR + (_INK * item.size if isinstance(item, Label) else 0)
    return grown(box_of(item, font) or (0, 0, 0, 0), reach)


def _meet(one: Box, other: Box) -> bool:
    """With room for the rounding of a window."""
    across = one[0] < other[2] + _BLUR and other[0] < one[2] + _BLUR
    return across and one[1] < other[3] + _BLUR and other[1] < one[3] + _BLUR


def _window(box: Box | None, scene: Scene) -> Window:
    """Its edges are even, as video has one colour for four pixels."""

    def span(low: float, high: float, size: int) -> slice:
        start = min(max(2 * math.floor(low / 2), 0), size)
        return slice(start, min(max(2 * math.ceil(high / 2), start), size))

    left, top, right, bottom = box or (0, 0, 0, 0)
    return span(top, bottom, scene.height), span(left, right, scene.width)

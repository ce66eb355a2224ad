"""One picture after another, with only what changed drawn again."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, zip_longest
from weakref import WeakValueDictionary

import numpy as np

from eulermotion.geometry.arrays import Ints
from eulermotion.geometry.boxes import grown
from eulermotion.render.backends import raster
from eulermotion.render.backends.raster import Pixels, Window
from eulermotion.render.cropping import box_of
from eulermotion.render.scene import Graphic, Label, Scene, Stroke, look_of

_INK = 0.7  # ems beyond a line's usual box, that stacked accents and swashes may reach
_BLUR = 2  # pixels
_APART = 24  # pixels; changes that are nearer share a window, as each has a cost of its own


@dataclass(eq=False)
class _Footprint:
    """Stands for an item and for all that look the same, and is quick to compare."""

    box: tuple[int, ...]  # its edges are even, as video has one colour for four pixels


def repainted(scenes: Iterable[Scene]) -> Iterator[tuple[Pixels, list[Window]]]:
    """Each of some scenes in one array that is used again, with the parts of it that are new.

    The fills and the contours cost most and change least, so they are kept as a lower layer.
    """
    paint = raster.painter()
    by_look: WeakValueDictionary[Hashable, _Footprint] = WeakValueDictionary()
    last: tuple[Sequence[Graphic], list[_Footprint], int] | None = None

    def footprint(item: Graphic, scene: Scene) -> _Footprint:
        look = look_of(item)
        return by_look.get(look) or by_look.setdefault(look, _Footprint(_box(item, scene)))

    for scene in scenes:
        whole = [np.s_[0 : scene.height, 0 : scene.width]]
        if paint is None:
            yield raster.rgba(scene), whole
            continue
        if last is None:
            pixels, lower = raster.blank(scene), raster.blank(scene)
        items, split = scene.items, _lower_layer(scene.items)
        old_items, old, old_split = last or ((), [], 0)
        known = dict(zip(map(id, old_items), old, strict=True))
        new = [known.get(id(item)) or footprint(item, scene) for item in items]
        boxes, below = _boxes(new), _changed(old[:old_split], new[:split])
        for window in _windows(_boxes(below)):
            raster.clear(lower, window, scene)
            paint(lower, window, compress(items[:split], _meeting(boxes, window)), scene.font)
        changed = below | _changed(old[old_split:], new[split:])
        for window in (windows := _windows(_boxes(changed)) if last else whole):
            pixels[window] = lower[window]
            upper = compress(items[split:], _meeting(boxes[split:], window))
            paint(pixels, window, upper, scene.font)
        last = items, new, split
        yield pixels, windows


def _lower_layer(items: Sequence[Graphic]) -> int:
    """How many items there are up to the last contour."""
    outlines = (
        count
        for count, item in enumerate(items, 1)
        if isinstance(item, Stroke) and item.closed and item.owner
    )
    return max(outlines, default=0)


def _changed(old: Sequence[_Footprint], new: Sequence[_Footprint]) -> set[_Footprint]:
    """What came or went, and whatever has another place among those that stayed."""
    both = set(old) & set(new)
    was, now = ([own for own in footprints if own in both] for footprints in (old, new))
    moved = (pair for pair in zip_longest(was, now) if pair[0] is not pair[1])
    return ({*old, *new} - both) | {own for pair in moved for own in pair if own}


def _box(item: Graphic, scene: Scene) -> tuple[int, ...]:
    reach = _BLUR + (_INK * item.size if isinstance(item, Label) else 0)
    left, top, right, bottom = grown(box_of(item, scene.font) or (0, 0, 0, 0), reach)
    return (
        max(2 * math.floor(left / 2), 0),
        max(2 * math.floor(top / 2), 0),
        min(2 * math.ceil(right / 2), scene.width),
        min(2 * math.ceil(bottom / 2), scene.height),
    )


def _boxes(footprints: Iterable[_Footprint]) -> Ints:
    return np.array([own.box for own in footprints], int).reshape(-1, 4)


def _meeting(boxes: Ints, window: Window) -> list[bool]:
    left, top, right, bottom = boxes.T
    down = (top < window[0].stop) & (window[0].start < bottom)
    return (down & (left < window[1].stop) & (window[1].start < right)).tolist()


def _windows(boxes: Ints) -> list[Window]:
    """Round the boxes, which are cut apart again and again where a gap runs between them."""
    boxes = boxes[(boxes[:, :2] < boxes[:, 2:]).all(axis=1)]
    for axis in (1, 0) if len(boxes) > 1 else ():
        boxes = boxes[boxes[:, axis].argsort()]
        gaps = boxes[1:, axis] - np.maximum.accumulate(boxes[:-1, axis + 2])
        if len(cuts := np.flatnonzero(gaps > _APART)):
            return [window for part in np.split(boxes, cuts + 1) for window in _windows(part)]
    if not len(boxes):
        return []
    (left, top), (right, bottom) = boxes.min(axis=0)[:2].tolist(), boxes.max(axis=0)[2:].tolist()
    return [np.s_[top:bottom, left:right]]

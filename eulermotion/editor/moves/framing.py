"""One camera shows many steps, so what widens one of them makes the text of all smaller."""

from functools import cached_property

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import size_of
from eulermotion.model.frames import KeyFrames, bounds_of
from eulermotion.render.appearance import Appearance
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.camera import View

# Of the size of text, in one edit: what a drag aims to keep, and what it must, with its names.
_AIMED, _KEPT = 0.98, 0.952
_SHORT_SIDE = 1080


class Framing:
    def __init__(self, key_frames: KeyFrames, step: int) -> None:
        """`step` is the one that is edited."""
        self._key_frames, self._step = key_frames, step
        panels = key_frames.panels
        labelled = any(mark.lines for p in panels for mark in p.drawing.elements.values())
        self._matters = labelled and len(panels) > 1 and not any(p.box for p in panels)

    @cached_property
    def _views(self) -> list[View]:
        return _views_of(self._key_frames)

    @cached_property
    def frames(self) -> list[Box | None]:
        """For each step, the box that its drawing may fill."""
        keys = self._key_frames.frames
        if not self._matters:
            return [None] * len(keys)
        found: dict[View, Box | None] = {}
        for view in dict.fromkeys(self._views):
            shown = [key for key, own in zip(keys, self._views, strict=True) if own == view]
            bounds, taken = bounds_of(shown, names=False), np.array(size_of(view.bounds))
            room = np.maximum(size_of(view.room or view.bounds), taken)
            x, y = ((room / _AIMED - taken) / view.camera.scale).tolist()
            found[view] = bounds and (bounds[0] - x, bounds[1] - y, bounds[2] + x, bounds[3] + y)
        return [found[view] for view in self._views]

    def legible(self, edited: KeyFrames) -> bool:
        """Whether the text of the other steps is nearly as large as it was."""
        pairs = zip(self._views, _views_of(edited), strict=True) if self._matters else ()
        return all(b.em >= _KEPT * a.em for step, (a, b) in enumerate(pairs) if step != self._step)


def _views_of(key_frames: KeyFrames) -> list[View]:
    aspect = key_frames.settings.aspect
    width, height = round(_SHORT_SIDE * max(aspect, 1)), round(_SHORT_SIDE / min(aspect, 1))
    builder = SceneBuilder(key_frames, Appearance(width=width, height=height))
    return [*map(builder.view, key_frames.frames)]

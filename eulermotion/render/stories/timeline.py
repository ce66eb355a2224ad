"""A slim bar with a tick for each step, and a marker that moves along it."""

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.labels.wrapping import block
from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.render.parts.paths import ramp
from eulermotion.render.scene import Dot, Graphic, Stroke, labels_of
from eulermotion.render.theme import Theme

# In pixels of a 1920 by 1080 picture:
HEIGHT = 62
_LINE_AT, _LABELS_AT = 12, 39  # from the top of the band
_LINE, _TICK, _MARKER = 2.5, 6, 9
_LABEL_SIZE = 22

_WIDEST, _APART = 9.0, 0.7  # in ems: a label, and the least gap between two


class Timeline:
    def __init__(self, key_frames: KeyFrames, band: Box, theme: Theme, unit: float) -> None:
        self._theme, self._unit, self._y = theme, unit, band[1] + _LINE_AT * unit
        size, font = _LABEL_SIZE * unit, key_frames.style.typeface
        texts = [block(label, font, room=_WIDEST) for label, _ in key_frames.timeline]
        left, right = band[0] + texts[0].width * size / 2, band[2] - texts[-1].width * size / 2
        ticks = [left + share * (right - left) for _, share in key_frames.timeline]
        steps = [slide.whole.step for slide in key_frames.slides] or range(len(ticks))
        self._places = [ticks[step] for step in steps]
        paths = [np.array([(left, self._y), (right, self._y)])]
        paths += [
            np.array([(x, self._y - _TICK * unit), (x, self._y + _TICK * unit)]) for x in ticks
        ]
        self._bar: list[Graphic] = [Stroke(tuple(paths), theme.rule, _LINE * unit, decoration=True)]
        # The two ends are named first, and then the others that have room.
        taken: list[tuple[float, float]] = []
        for step in dict.fromkeys([0, len(ticks) - 1, *range(len(ticks))]):
            x, reach = ticks[step], (texts[step].width + _APART) * size / 2
            if all(abs(x - other) >= reach + room for other, room in taken):
                taken.append((x, reach))
                at = x, band[1] + _LABELS_AT * unit
                self._bar += labels_of(texts[step], at, size, theme.muted)

    def items(self, frame: Frame) -> list[Graphic]:
        ends = self._places[frame.step : frame.step + 2]
        x = ends[0] + (ends[-1] - ends[0]) * ramp(frame.t, 0, 1)
        return [
            *self._bar,
            Dot((x, self._y), _MARKER * self._unit, self._theme.ink, decoration=True),
        ]

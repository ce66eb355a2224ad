"""The runs of steps that one camera serves, in a timeline whose steps differ much in size."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import extent, joined
from eulermotion.labels.elements import LARGEST_LABEL
from eulermotion.labels.names.sizes import name_sizes, pixel_for
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import KeyFrames

_TOO_SMALL = 2.0  # a step that could be so many times as large needs a view of its own
_WORTH_STARTING = 3.0  # unless there are only numbers, and no step would gain so much
_STILL_SMALLER = 0.25  # the power of their true ratio by which stretches differ on the screen
_OVERSIZED = 1.5  # times their size for a stretch: such names were placed for one camera


@dataclass(frozen=True)
class Stretch:
    steps: range
    slack: float = 1.0  # it is shown so many times smaller than would fit, so that growth shows

    def of(self, key_frames: KeyFrames) -> KeyFrames:
        return replace(key_frames, frames=key_frames.frames[self.steps.start : self.steps.stop])


def stretches_of(key_frames: KeyFrames) -> list[Stretch]:
    """Only a timeline of names or numbers, with no rectangles, can have more than one."""
    panels = key_frames.panels
    single = all(len(key.panels) == 1 and not key.panels[0].box for key in key_frames.frames)
    if not single or not any(p.drawing.tallies or _labelled(p.drawing) for p in panels):
        return [Stretch(range(len(key_frames.frames)))]
    return stretches([p.drawing for p in panels], key_frames.settings.aspect, key_frames.text_size)


def followed_stretches(key_frames: KeyFrames) -> list[Stretch]:
    """The stretches of a timeline, if its names were sized for them. Otherwise just one."""
    found = stretches_of(key_frames)
    for stretch in found if len(found) > 1 else ():
        own = stretch.of(key_frames)
        largest = _OVERSIZED * name_sizes(own, key_frames.settings.aspect, 0, stretch.slack).usual
        if any(n.em > largest for n in own.panels[0].names.values()):
            return [Stretch(range(len(key_frames.frames)))]
    return found


def stretches(drawings: Sequence[Drawing], aspect: float, em: float) -> list[Stretch]:
    """By the contours alone, as numbers and the names of sets are sized for their stretch."""
    starts, pixels, finest, least = [0], [0.0], np.inf, np.inf
    bounds: Box | None = None
    for step, drawing in enumerate(drawings):
        if rings := [ring for own in drawing.contours.values() for ring in own]:
            own = extent(np.concatenate(rings))
            pixel = max(pixel_for(own, aspect), em / LARGEST_LABEL * _labelled(drawing))
            bounds, finest = joined([own, bounds or own]) or own, min(finest, pixel)
            if pixel_for(bounds, aspect) > _TOO_SMALL * finest:
                starts.append(step)
                pixels.append(0.0)
                bounds, finest = own, pixel
            pixels[-1], least = pixel_for(bounds, aspect), min(least, pixel)
    if max(pixels) < _WORTH_STARTING * least and not any(map(_labelled, drawings)):
        return [Stretch(range(len(drawings)))]
    slacks = [(max(pixels) / pixel) ** _STILL_SMALLER if pixel else 1.0 for pixel in pixels]
    return list(map(Stretch, map(range, starts, [*starts[1:], len(drawings)]), slacks))


def _labelled(drawing: Drawing) -> bool:
    """By names, and not by numbers or dots among which a few are named."""
    named = sum(bool(mark.lines) for mark in drawing.elements.values())
    return not drawing.tallies and 2 * named > len(drawing.elements)

"""Names and numbers are sized for a camera that follows. A still one needs them larger."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from eulermotion.labels.names.placement import with_names
from eulermotion.labels.names.sizes import name_sizes, pixel_for
from eulermotion.labels.shaping import measurer
from eulermotion.labels.stretches import Stretch, stretches_of
from eulermotion.labels.tallies import TallyPlacer
from eulermotion.model.frames import Frame, KeyFrames, bounds_of

_OVERSIZED = 1.5  # times their size for a stretch: such names were placed for one camera
_SMALLER = 1.25  # a stretch that is so much smaller than the sequence is lettered again
_TEXTS = ("name", "tally")


def followed(key_frames: KeyFrames) -> list[Stretch]:
    """The stretches of a timeline, if its names were sized for them. Otherwise just one."""
    found = stretches_of(key_frames)
    for stretch in found if len(found) > 1 else ():
        own = stretch.of(key_frames)
        largest = _OVERSIZED * name_sizes(own, key_frames.settings.aspect, 0, stretch.slack).usual
        if any(n.em > largest for key in own.frames for n in key.panels[0].names.values()):
            return [Stretch(range(len(key_frames.frames)))]
    return found


@lru_cache(maxsize=1)
def for_one_camera(key_frames: KeyFrames) -> KeyFrames:
    """The very same, unless the camera would follow them."""
    stretches, frames = followed(key_frames), list(key_frames.frames)
    if len(stretches) == 1:
        return key_frames
    aspect, bounds = key_frames.settings.aspect, bounds_of(frames, names=False) or (0, 0, 1, 1)
    placer = TallyPlacer(measurer(key_frames.style.typeface), pixel_for(bounds, aspect), bounds)
    before = None
    for stretch in stretches:
        own = bounds_of(stretch.of(key_frames).frames, names=False) or bounds
        for step in stretch.steps if _SMALLER * pixel_for(own, aspect) < placer.pixel else ():
            [panel] = frames[step].panels
            before = placer.again(panel.drawing, before, alike=panel.area_error is None)
            frames[step] = replace(frames[step], panels=(replace(panel, drawing=before),))
    return with_names(replace(key_frames, frames=tuple(frames)), aspect, one_camera=True)


class StillLettering:
    """Gives any frame of a sequence the names and numbers for one still camera."""

    def __init__(self, key_frames: KeyFrames) -> None:
        self._key_frames = key_frames
        self._transition = lru_cache(maxsize=1)(self._planned)

    def of(self, frame: Frame) -> Frame:
        lettered = for_one_camera(self._key_frames)
        if lettered is self._key_frames or len(frame.panels) != 1:
            return frame
        other = self._transition(frame.step)(frame.t) if frame.t else lettered.frames[frame.step]
        panel, source = frame.panels[0], other.panels[0]
        fades = {part: level for part, level in panel.look.fades.items() if part[0] not in _TEXTS}
        fades |= {part: level for part, level in source.look.fades.items() if part[0] in _TEXTS}
        drawing = replace(panel.drawing, tallies=source.drawing.tallies)
        panel = replace(panel, drawing=drawing, names=source.names).with_look(fades=fades)
        return replace(frame, panels=(panel,))

    def _planned(self, step: int) -> Callable[[float], Frame]:
        from eulermotion.motion.transitions import Transition  # which stills do not load

        before, after = for_one_camera(self._key_frames).frames[step : step + 2]
        return Transition(before, after, self._key_frames.text_size).at

"""Names and numbers are sized for a camera that follows. A still one needs them larger."""

from dataclasses import replace

from eulermotion.labels.names.placement import with_names
from eulermotion.labels.names.sizes import pixel_for
from eulermotion.labels.shaping import measurer
from eulermotion.labels.stretches import followed_stretches
from eulermotion.labels.tallies import TallyPlacer
from eulermotion.model.frames import KeyFrames, bounds_of

_SMALLER = 1.25  # a stretch that is so much smaller than the sequence has its numbers placed again


def for_one_camera(key_frames: KeyFrames) -> KeyFrames:
    """In a story, also the whole steps of its slides, as the camera is fitted to those."""
    if slides := key_frames.slides:
        wholes = tuple(replace(slide.whole, step=n) for n, slide in enumerate(slides))
        pairs = zip(slides, _resized(replace(key_frames, frames=wholes)).frames, strict=True)
        slides = tuple(replace(s, whole=replace(key, step=s.whole.step)) for s, key in pairs)
    return replace(_resized(key_frames), slides=slides)


def _resized(key_frames: KeyFrames) -> KeyFrames:
    stretches, frames = followed_stretches(key_frames), list(key_frames.frames)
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

"""A sequence, or one step of it, laid out again without the work that was done on its shapes."""

from dataclasses import replace

from eulermotion.labels.names.placement import FIRMLY, with_names
from eulermotion.model.frames import KeyFrames
from eulermotion.model.states import States
from eulermotion.sequence.shown import states_shown


def states_behind(key_frames: KeyFrames, origin: States | None) -> States:
    """Those that it was made from, if they are known, and constraints cannot have been edited."""
    panels = [panel for key in key_frames.frames for panel in key.panels]
    if origin and not any(panel.edits.constraints for panel in panels):
        return origin
    frames = (
        replace(key, panels=tuple(p.with_edits(by_hand=False) for p in key.panels))
        for key in key_frames.frames
    )
    return states_shown(replace(key_frames, frames=tuple(frames)))


def with_words_of(new: KeyFrames, old: KeyFrames) -> KeyFrames:
    pairs = zip(new.frames, old.frames, strict=True)
    frames = tuple(replace(key, caption=was.caption) for key, was in pairs)
    return replace(new, frames=frames, title=old.title, style=old.style, story=old.story)


def reset(key_frames: KeyFrames, automatic: KeyFrames, step: int) -> KeyFrames:
    old, fresh = key_frames.frames[step], automatic.frames[step]
    scale = key_frames.text_size / automatic.text_size
    panels = fresh.panels if scale == 1 else tuple(p.moved((0, 0), scale) for p in fresh.panels)
    if [(p.drawing, p.edits.pinned) for p in panels] == [
        (p.drawing, p.edits.pinned) for p in old.panels
    ]:
        return key_frames
    panels = tuple(
        replace(new, id=was.id, sources=was.sources)
        for new, was in zip(panels, old.panels, strict=True)
    )
    key = replace(old, panels=panels, signs=fresh.signs, groups=fresh.groups)
    frames = *key_frames.frames[:step], key, *key_frames.frames[step + 1 :]
    return with_names(replace(key_frames, frames=frames), key_frames.settings.aspect, keep=FIRMLY)

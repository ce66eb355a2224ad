"""A sequence, or one step of it, laid out again without the work that was done on its shapes."""

from dataclasses import replace

from eulermotion.labels.names.placement import FIRMLY, with_names
from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.model.states import States, Step, diagrams_of, with_diagrams
from eulermotion.sequence.shown import states_shown


def states_behind(key_frames: KeyFrames, origin: States | None) -> States:
    """Those that it was made from, if they are known, and constraints cannot have been edited."""
    panels = key_frames.panels
    if origin and not any(panel.edits.constraints for panel in panels):
        return origin
    frames = (
        replace(key, panels=tuple(p.with_edits(by_hand=False) for p in key.panels))
        for key in key_frames.frames
    )
    states, keys = states_shown(replace(key_frames, frames=tuple(frames))), key_frames.frames
    later = map(_with_origins, states.steps[1:], keys[1:], keys)
    return replace(states, steps=(states.steps[0], *later))


def _with_origins(step: Step, key: Frame, before: Frame) -> Step:
    """As a rule tells them. Matched by likeness, a panel might go on from another than it did."""
    ids = [panel.id for panel in before.panels]
    rows = [[ids.index(id) for id in (p.id, *p.sources) if id in ids] for p in key.panels]
    firsts = [row[:1] for row in rows]
    # Under a rule, the first panel to come from an old one is that one, and the rest are copies.
    for k, panel in enumerate(key.panels):
        if rows[k] and (panel.id in ids) != (firsts.index(firsts[k]) == k):
            return step
    pairs = zip(diagrams_of(step.content), rows, strict=True)
    diagrams = (replace(diagram, origins=tuple(row)) for diagram, row in pairs)
    return replace(step, rule="as drawn", content=with_diagrams(step.content, diagrams))


def is_drawn_in(states: States, key_frames: KeyFrames) -> bool:
    """Whether they have the same steps, diagrams and sets."""
    given = [[set(d.contours) for d in diagrams_of(step.content)] for step in states.steps]
    return given == [[set(p.diagram.contours) for p in key.panels] for key in key_frames.frames]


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

"""How long a slide stays and a change takes, when that is left to the program."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Floats
from eulermotion.io.write.job import RenderJob, Timing
from eulermotion.io.write.options import Options
from eulermotion.model.stories.cues import Cue
from eulermotion.model.stories.slides import AUTO, Story
from eulermotion.motion.transitions import planned
from eulermotion.render.builder import SceneBuilder
from eulermotion.support.errors import EulerMotionWarning, InputError

# In seconds:
_GLANCE = 1.0  # to take in a picture with nothing to read
_PER_WORD = 0.3  # 200 words a minute
_PER_MARK, _MOST_MARKS = 0.25, 2.0  # to find each thing that is highlighted or in focus
_LONGEST_HOLD = 12.0
_SHIFT = 0.7  # of the focus, or for notes to go and come
_CAMERA = 1.5  # for it to move

# Where a film has a given length:
_SLOWEST = 1.25  # times what a transition needs; any more time goes to the holds
_HURRIED = 0.4  # of the time that the slides need, under which they cannot be followed

_LETTERS = 7  # in a word, for scripts that have no spaces


def hold_for(builder: SceneBuilder, step: int) -> float:
    """From the words that are new on this slide, and the things that it points out."""
    keys, slides = builder.key_frames.frames, builder.key_frames.slides
    before = builder.heading_texts(keys[step - 1]) if step else {}
    new = [
        text for part, text in builder.heading_texts(keys[step]).items() if text != before.get(part)
    ]
    words = sum(max(len(text.split()), len(text) / _LETTERS) for text in new)
    marks = sum(kind != "new" for panel in keys[step].panels for kind, _ in panel.look.emphasis)
    if not step:  # all is new
        marks = sum(len(panel.diagram.elements) for panel in keys[0].panels)
    marks = max(marks, len(slides[step].cue.focus) if slides else 0)
    return min(_GLANCE + _PER_WORD * words + min(_PER_MARK * marks, _MOST_MARKS), _LONGEST_HOLD)


def transition_for(builder: SceneBuilder, step: int) -> float:
    """Of the way to this slide: what its stages need, or the camera if that is more."""
    before, after = builder.key_frames.frames[step - 1 : step + 1]
    still = builder.view(before).camera == builder.view(after).camera
    slides = builder.key_frames.slides[step - 1 : step + 1]
    least = (
        _CAMERA
        if not still
        else _SHIFT
        if slides and _pointed_at(slides[0].cue) != _pointed_at(slides[1].cue)
        else 0.0
    )
    return max(planned(before, after, builder.key_frames.text_size).seconds, least)


def _pointed_at(cue: Cue) -> tuple:
    return cue.focus, cue.notes


def fitted(job: RenderJob, options: Options, story: Story | None) -> Timing:
    """For the `duration`. Times that were given stay, unless a story gives every one."""
    assert options.duration
    if options.hold not in (None, AUTO) and options.transition not in (None, AUTO):
        raise InputError("hold and transition settle how long the film is; leave out duration")
    # Holds and transitions by turns.
    parts = [(name, step) for step in job.steps for name in ("transition", "hold")][1:]
    asked = (
        replace(options, hold=AUTO)
        if options.hold is None and not (story and story.hold)
        else options
    )
    given = [asked.seconds(name, story, step) for name, step in parts]
    times = needed(job.builder, given)
    free = np.array([own == AUTO for own in given])
    free |= not times[free].sum()
    fps, spare = job.timing.fps, options.duration - times[~free].sum()
    if spare < 0 or options.duration * fps < len(parts):
        least = max(times[~free].sum(), len(parts) / fps)
        raise InputError(
            f"duration: these {len(job.steps)} steps take at least {least:.1f} seconds"
        )
    if spare < _HURRIED * times[free].sum():
        cause = f"{len(job.steps)} steps need about {times.sum():.0f} seconds to be followed"
        advice = "choose fewer with --steps, or draft a story of this duration"
        warnings.warn(f"duration: {cause}; {advice}", EulerMotionWarning, stacklevel=1)
    frames = in_whole_units(shared(times, free, options.duration) * fps)
    return replace(job.timing, holds=tuple(frames[::2]), tweens=(*frames[1::2], 0))


def needed(builder: SceneBuilder, given: Sequence[float | str]) -> Floats:
    """The seconds of holds and transitions by turns, with those that are `auto` worked out."""
    return np.array(
        [
            (transition_for if part % 2 else hold_for)(builder, (part + 1) // 2)
            if own == AUTO
            else own
            for part, own in enumerate(given)
        ],
        float,
    )


def shared(times: Floats, free: NDArray[np.bool_], duration: float) -> Floats:
    """The `free` times take what is left in proportion, so most goes where the news is."""
    scale = (duration - times[~free].sum()) / (times[free].sum() or 1)
    times = np.where(free, scale * times, times)
    holds = free & (np.arange(len(times)) % 2 == 0)
    if scale > _SLOWEST and times[holds].sum():
        times[free & ~holds] *= _SLOWEST / scale
        times[holds] *= (duration - times[~holds].sum()) / times[holds].sum()
    return times


def in_whole_units(times: Floats) -> list[int]:
    """With the same sum, and at least one for each hold."""
    least = (np.arange(len(times)) % 2 == 0) & (times < 1)
    times = np.where(least, 1, times * (times.sum() - least.sum()) / (times[~least].sum() or 1))
    units = np.diff(np.floor(np.cumsum([0, *times]) + 0.5)).astype(int)
    units[::2] = np.maximum(units[::2], 1)
    return units.tolist()

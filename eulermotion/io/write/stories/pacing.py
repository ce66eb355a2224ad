"""How long a slide stays and a change takes, when that is left to the program."""

from eulermotion.model.stories.cues import Cue
from eulermotion.motion.transitions import Transition
from eulermotion.render.builder import SceneBuilder

# In seconds:
_GLANCE = 1.0  # to take in a picture with nothing to read
_PER_WORD = 0.3  # 200 words a minute
_PER_MARK, _MOST_MARKS = 0.25, 2.0  # to find each thing that is highlighted or in focus
_LONGEST_HOLD = 12.0
_SHIFT = 0.7  # of the focus, or for notes to go and come
_CAMERA = 1.5  # for it to move

_LETTERS = 7  # in a word, for scripts that have no spaces


def hold_for(builder: SceneBuilder, step: int) -> float:
    """From the words that are new on this slide, and the things that it points out."""
    keys, slides = builder.key_frames.frames, builder.key_frames.slides
    before = builder.heading_texts(keys[step - 1]) if step else {}
    new = [
        text for part, text in builder.heading_texts(keys[step]).items() if text != before.get(part)
    ]
    words = sum(max(len(text.split()), len(text) / _LETTERS) for text in new)
    marks = sum(len(panel.look.emphasis) for panel in keys[step].panels)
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
    return max(Transition(before, after, builder.key_frames.text_size).seconds, least)


def _pointed_at(cue: Cue) -> tuple:
    return cue.focus, cue.notes

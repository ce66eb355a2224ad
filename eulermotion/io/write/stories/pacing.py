"""How long a slide stays and a change takes, when that is left to the program."""

import math

import numpy as np

from eulermotion.geometry.boxes import size_of
from eulermotion.geometry.rings import main_extent
from eulermotion.model.frames import Frame, bounds_of
from eulermotion.render.builder import SceneBuilder
from eulermotion.sequence.changes import change_between

# In seconds:
_GLANCE = 1.0  # to take in a picture with nothing to read
_PER_WORD = 0.3  # 200 words a minute
_PER_MARK, _MOST_MARKS = 0.25, 2.0  # to find each thing that is highlighted or in focus
_LONGEST_HOLD = 12.0
_FADE = 0.7  # a change in which nothing travels
_PER_DOUBLING = 0.3  # of the things that move, come or go
_ACROSS = 2.0  # for the longest way, if that is the whole diagonal
_LONGEST_TRANSITION = 4.0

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
    """Of the way to this slide: from how many things change, and the longest way on the screen."""
    ends = builder.key_frames.frames[step - 1 : step + 1]
    was, now = (_places(builder, key) for key in ends)
    box = builder.view(ends[1]).camera.box(bounds_of(ends) or (0, 0, 1, 1))
    diagonal = math.hypot(*size_of(box)) or 1.0
    ways = [
        float(np.hypot(*(was[part] - now[part]).T).max()) / diagonal for part in was if part in now
    ]
    changed = change_between(*ends).size
    seconds = _FADE + _PER_DOUBLING * math.log2(1 + changed) + _ACROSS * max(ways, default=0)
    return min(seconds, _LONGEST_TRANSITION)


def _places(builder: SceneBuilder, key: Frame) -> dict[tuple, np.ndarray]:
    found: dict[tuple, object] = {("sign", sign.id): sign.at for sign in key.signs}
    for panel in key.panels:
        drawing, id = panel.drawing, panel.id
        found |= {
            (id, "set", n): main_extent(rings) for n, rings in drawing.contours.items() if rings
        }
        found |= {(id, "element", n): m.at for n, m in drawing.elements.items() if any(m.size)}
        found |= {(id, "spider", n): np.mean(s.feet, axis=0) for n, s in drawing.spiders.items()}
        found |= {(id, zone, tally.text): tally.at for zone, tally in drawing.tallies.items()}
    camera = builder.view(key).camera
    return {part: camera.points(np.array(at, float).reshape(-1, 2)) for part, at in found.items()}

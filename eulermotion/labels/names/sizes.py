"""How large the names of a sequence are, and the room in which they must stay."""

from dataclasses import dataclass

import numpy as np

from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.boxes import box_at, centre_of, grown, joined, size_of
from eulermotion.labels.elements import LARGEST_LABEL
from eulermotion.model.frames import KeyFrames, bounds_of

NAME_OVER_LABEL = 1.15  # a set's name is at least this much larger than an element's

# In pixels of a picture whose shorter side is 1080:
_SHORT_SIDE = 1080
_BORDERS = (180, 230)  # what is left of its width and of its height beside the drawings, at most
_NAME_ROOM = (110, 44)  # the part of that which names may take
_LEAST = 18.5  # reads from the back of a room
_BESIDE_LABELS, _ALONE, _AMONG_FEW = 21, 30, 38
_LARGEST_IN_PANEL = 60

_FEW_SETS = 6
_MANY_SETS = 12  # beyond this, names shrink
_SHRINKING = 0.3  # the power by which they do; more fits more sets, and reads worse
_SMALL = 0.75  # of its size, that a name may take where it does not fit
_PANEL_LENGTHS, _PANEL_SIZES = (2, 8), (2.8, 1.9)  # letters and words; ems of an element label


@dataclass(frozen=True)
class NameSizes:
    """In canvas units."""

    usual: float
    small: float
    bounds: Box  # of the drawings; a name beyond them makes the camera draw back
    room: Box


def name_sizes(key_frames: KeyFrames, aspect: float, longest: int, slack: float = 1.0) -> NameSizes:
    """`longest` is the number of characters in the longest name. `slack` is the stretch's."""
    panels = key_frames.panels
    uncounted = (panel.drawing for panel in panels if not panel.drawing.tallies)
    labelled = any(mark.lines for drawing in uncounted for mark in drawing.elements.values())
    most_sets = max((len(panel.drawing.contours) for panel in panels), default=0)
    boxed, em = all(panel.box for panel in panels), key_frames.text_size
    bounds = bounds_of(key_frames.frames, names=False) or (0, 0, 0, 0)
    pixel = slack * pixel_for(bounds, aspect)
    if labelled or boxed or not most_sets:
        pixel = max(pixel, em / LARGEST_LABEL)

    least = 0.0 if boxed else _LEAST * pixel
    if boxed:
        usual = min(size_in_panel(longest) * em, _LARGEST_IN_PANEL * pixel)
    elif labelled:
        usual = max(NAME_OVER_LABEL * em, _BESIDE_LABELS * pixel)
    else:
        usual = (_ALONE if most_sets > _FEW_SETS else _AMONG_FEW) * pixel
    usual = max(usual * crowding(most_sets), least)
    small = max(
        _SMALL * usual, min(usual, _LEAST * pixel), min(usual, em) * labelled, usual * boxed
    )
    width, height = ((_picture(aspect) + _NAME_ROOM) * pixel).tolist()
    scale = key_frames.style.name_size
    # The plan of a sequence of boxes has already made room for the names that it has placed.
    planned = (name for p in panels for name in p.names.values() if name.foot == name.at)
    taken = (grown(box_at(name.at, name.padded), usual / 2) for name in planned)
    room = joined([box_at(centre_of(bounds), (width, height)), *taken]) or bounds
    return NameSizes(scale * usual, scale * small, bounds, room)


def _picture(aspect: float) -> Floats:
    return _SHORT_SIDE * np.array([max(aspect, 1), max(1 / aspect, 1)]) - _BORDERS


def pixel_for(bounds: Box, aspect: float) -> float:
    """The most that a pixel is in canvas units, in a picture that shows these bounds."""
    return float(max(size_of(bounds) / _picture(aspect)))


def size_in_panel(longest: int) -> float:
    """Of names in a rectangle, in ems of an element label. Letters are larger than words."""
    return float(np.interp(longest, _PANEL_LENGTHS, _PANEL_SIZES))


def crowding(sets: int) -> float:
    """The share of their usual sizes that names and lines have among so many sets."""
    return (_MANY_SETS / max(sets, _MANY_SETS)) ** _SHRINKING

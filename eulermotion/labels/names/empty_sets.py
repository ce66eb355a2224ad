"""The words for the sets that have no contour, on one line at the foot of the panel."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import grown, shifted
from eulermotion.labels.names.sizes import NameSizes
from eulermotion.labels.names.wording import empty_wording
from eulermotion.labels.space.surroundings import Surroundings, gaps_to_boxes
from eulermotion.model.drawing import LINE_HEIGHT, SetName
from eulermotion.model.frames import Frame, Panel, bounds_of
from eulermotion.model.style import Typeface

_SIZE = 0.85  # of a name's
# In ems of the words:
_INSET = 0.45  # from a panel's rectangle
_APART = 1.0  # from each other, and from the drawing


def empty_set_names(
    frames: Sequence[Frame],
    earlier: Sequence[Frame],
    texts: Mapping[str, str],
    sizes: NameSizes,
    font: Typeface,
) -> list[Frame]:
    """With no rectangle, they take the sequence's lower left corner, or else a line under it."""
    size = max(_SIZE * sizes.usual, sizes.small)

    def written(panel: Panel, floor: Box) -> dict[str, SetName]:
        words = {name: empty_wording(texts[name], font) for name in panel.drawing.empty_sets}
        ems = sum(text.width + _APART for text in words.values()) - _APART
        left, _, right, bottom = grown(panel.box, -_INSET * size) if panel.box else floor
        if not panel.box:
            left = max(min(left, (left + right - ems * size) / 2), sizes.room[0])
            right = sizes.room[2]
        em, names = min(size, (right - left) / ems), {}
        for name, text in words.items():
            at = left + text.width * em / 2, bottom - LINE_HEIGHT * size / 2
            names[name] = SetName(text.lines, at, (text.width * em, text.height * em))
            left += (text.width + _APART) * em
        return names

    def completed(panel: Panel) -> Panel:
        if not panel.drawing.empty_sets:
            return panel
        return replace(panel, names={**panel.names, **written(panel, floor)})

    drawn = [replace(key, panels=tuple(map(_without_words, key.panels))) for key in earlier]
    floor = bounds_of([*drawn, *frames]) or sizes.bounds
    open_panels = [p for key in frames for p in key.panels if p.drawing.empty_sets and not p.box]
    if any(_in_the_way(panel, written(panel, floor), _APART * size) for panel in open_panels):
        floor = shifted(floor, (0, (LINE_HEIGHT + _INSET) * size))
    return [replace(key, panels=tuple(map(completed, key.panels))) for key in frames]


def _without_words(panel: Panel) -> Panel:
    return replace(panel, names={name: at for name, at in panel.names.items() if at.foot})


def _in_the_way(panel: Panel, words: Mapping[str, SetName], gap: float) -> bool:
    near = Surroundings.of(panel.drawing, gap, panel.names.values())
    centres = np.array([word.at for word in words.values()])
    halves = np.array([word.size for word in words.values()]) / 2
    sets = near.contours_near(centres, halves, gap)
    to_text = gaps_to_boxes(centres, halves, near.texts)
    return bool(sets.inside.any() or (sets.gaps < gap).any() or (to_text < gap).any())

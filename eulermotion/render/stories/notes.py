"""Notes, each in a clear place with a leader to what it is about."""

from collections.abc import Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.boxes import centre_of, grown
from eulermotion.labels.space.candidates import places_within
from eulermotion.labels.space.leaders import CLEARANCE, COVERING, Led, foot_in, on_leader
from eulermotion.labels.space.surroundings import Surroundings
from eulermotion.labels.wrapping import TextBlock, block
from eulermotion.model.expressions import Expression
from eulermotion.model.frames import Frame
from eulermotion.model.stories.cues import Note
from eulermotion.model.style import Typeface
from eulermotion.render.camera import View
from eulermotion.render.cropping import box_of, covered
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.scene import HEADINGS, Area, Dot, Graphic, Label, Stroke, labels_of
from eulermotion.render.stories.focus import area_of, is_badge
from eulermotion.render.theme import Theme

# In ems of a note:
_WIDTHS = (16.0, 9.0, 6.0)  # that its text is wrapped to
_PADDING = (0.5, 0.3)
_CORNER, _LEADER_WIDTH = 0.25, 0.07
_GAP = 1.1 * CLEARANCE  # before a leader's target
_GRID = 0.7  # between the places that are tried
# Costs, as so many ems of leader:
_PER_LINE = 1.0
_IN_A_SET = 14.0  # a note there hides a tint, and is nearer to passing for a member

_MOST_LINES = 40


class NotePlacer:
    """Places the notes of one picture in turn. `clear` is whether all have found a clear place."""

    def __init__(
        self, items: Sequence[Graphic], room: Box, size: float, theme: Theme, font: Typeface
    ) -> None:
        self._items, self._room, self._size, self._theme = items, room, size, theme
        self._font, self.clear = font, True
        boxes = (box_of(item, font) for item in items if _is_text(item))
        strokes = [item for item in items if isinstance(item, Stroke)]
        sets = [s.paths for s in strokes if _is_contour(s)]
        lines = (
            np.vstack([path, path[:1]]) if stroke.closed else path
            for stroke in strokes
            if not _is_contour(stroke)
            for path in stroke.paths
        )
        contours = {str(number): rings for number, rings in enumerate(sets)}
        self._near = Surroundings(contours, filter(None, boxes), lines)

    def placed(self, note: Note, key: Frame, view: View) -> list[Graphic]:
        em, ink = self._size, self._theme.ink
        feet = self._feet(note, key, view)
        texts = dict.fromkeys(
            block(note.text, self._font, room=width, most_lines=_MOST_LINES) for width in _WIDTHS
        )
        whole = [text for text in texts if not text.cut] or [*texts][:1]
        tries = ((self._led(text, feet), text) for text in whole)
        (cost, at, box, leader), text = min(tries, key=lambda tried: tried[0].cost)
        self.clear &= cost < COVERING
        self._near.take([box], [leader])
        return [
            Stroke((leader,), ink, _LEADER_WIDTH * em, owner=HEADINGS, decoration=True),
            Area(rounded_rectangle(box, _CORNER * em), ink, owner=HEADINGS, decoration=True),
            *labels_of(text, at, em, self._theme.background, owner=HEADINGS),
        ]

    def _feet(self, note: Note, key: Frame, view: View) -> Floats:
        """Where a leader may end: in the open part of a region, or beside a name."""
        if isinstance(note.target, Expression):
            area = shapely.union_all([area_of(note.target, panel, view) for panel in key.panels])
            seen = area.intersection(shapely.box(*self._room))
            self.clear &= bool(seen.area)
            return np.array(foot_in(seen if seen.area else area, self._near))
        own = [item for item in self._items if item.owner == note.target and _is_text(item)]
        if note.target[0] == "spider" or len(key.panels) > 1:  # its parts are far apart
            own = own[:1]
        left, top, right, bottom = grown(covered(own, self._font) or view.bounds, _GAP * self._size)
        x, y = centre_of((left, top, right, bottom))
        self.clear &= shapely.box(*self._room).intersects(shapely.box(left, top, right, bottom))
        return np.array([(left, y), (right, y), (x, top), (x, bottom)])

    def _led(self, text: TextBlock, feet: Floats) -> Led:
        em = self._size
        half = (np.array([text.width, text.height]) / 2 + _PADDING) * em
        places, cost = places_within(self._room, half, _GRID * em), _PER_LINE * len(text.lines)
        return on_leader(
            self._near, feet, half, em, places, cost, in_a_set=_IN_A_SET, inset=_CORNER * em
        )


def _is_text(item: Graphic) -> bool:
    """Or a dot, or the badge of a name."""
    return isinstance(item, Label | Dot) or is_badge(item)


def _is_contour(stroke: Stroke) -> bool:
    return stroke.closed and (stroke.owner or "?")[0] == "set"

"""Notes, each in a clear place with a leader to what it is about."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.boxes import box_at, box_shapes, centre_of, grown
from eulermotion.geometry.rectilinear import rounded_box
from eulermotion.labels.wrapping import TextBlock, block
from eulermotion.model.expressions import Expression
from eulermotion.model.frames import Frame
from eulermotion.model.stories.cues import Note
from eulermotion.model.style import Typeface
from eulermotion.render.camera import View
from eulermotion.render.cropping import box_of, covered
from eulermotion.render.scene import HEADINGS, Area, Dot, Graphic, Label, Stroke, labels_of
from eulermotion.render.stories.focus import area_of, is_badge
from eulermotion.render.theme import Theme

# In ems of a note:
_WIDTHS = (16.0, 9.0, 6.0)  # that its text is wrapped to
_PADDING = (0.5, 0.3)
_CLEAR, _CORNER, _GAP = 0.35, 0.25, 0.15  # round its box; of its box; before a leader's target
_LEADER_WIDTH, _SHORTEST_LEADER = 0.07, 1.0
_GRID = 0.7  # between the places that are tried
# Costs, as so many ems of leader:
_PER_LINE = 1.0
_IN_A_SET = 14.0  # a note there hides a tint, and is nearer to passing for a member
_OVER_TEXT, _OVER_LINE = 60.0, 1.5  # for each that the leader crosses
_COVERING = 1000.0

_MOST_LINES = 40
_MOST_TRIED = 2000  # of the clear places, nearest first


class NotePlacer:
    """Places the notes of one picture in turn. `clear` is whether all have found a clear place."""

    def __init__(
        self, items: Sequence[Graphic], room: Box, size: float, theme: Theme, font: Typeface
    ) -> None:
        self._items, self._room, self._size, self._theme = items, room, size, theme
        self._font, self.clear = font, True
        boxes = (box_of(item, font) for item in items if _is_text(item))
        self._texts = [shapely.box(*box) for box in boxes if box]
        strokes = [item for item in items if isinstance(item, Stroke)]
        self._lines = [
            shapely.LineString([*path, path[0]] if stroke.closed else path)
            for stroke in strokes
            for path in stroke.paths
            if len(path) > 1
        ]
        rings = (
            p for s in strokes if s.closed and s.owner and s.owner[0] == "set" for p in s.paths
        )
        self._sets = shapely.STRtree([shapely.Polygon(ring) for ring in rings])

    def placed(self, note: Note, key: Frame, view: View) -> list[Graphic]:
        em, ink = self._size, self._theme.ink
        anchors = self._anchors(note, key, view)
        texts = dict.fromkeys(
            block(note.text, self._font, room=width, most_lines=_MOST_LINES) for width in _WIDTHS
        )
        whole = [text for text in texts if not text.cut] or [*texts][:1]
        cost, text, box, leader = min(
            (self._best(text, anchors) for text in whole), key=lambda found: found[0]
        )
        self.clear &= cost < _COVERING
        self._texts += [shapely.box(*box), shapely.LineString(leader)]
        return [
            Stroke((leader,), ink, _LEADER_WIDTH * em, owner=HEADINGS, decoration=True),
            Area((rounded_box(box, _CORNER * em),), ink, owner=HEADINGS, decoration=True),
            *labels_of(text, centre_of(box), em, self._theme.background, owner=HEADINGS),
        ]

    def _anchors(self, note: Note, key: Frame, view: View) -> Floats:
        """Where a leader may end: in the open part of a region, or beside a name."""
        gap = _GAP * self._size
        if isinstance(note.target, Expression):
            area = shapely.union_all([area_of(note.target, panel, view) for panel in key.panels])
            seen = area.intersection(shapely.box(*self._room))
            self.clear &= bool(seen.area)
            taken = shapely.union_all(
                shapely.buffer([*self._texts, *self._lines], gap, quad_segs=1)
            )
            free = next((part for part in (seen.difference(taken), seen) if part.area), area)
            widest = max(shapely.get_parts(free), key=lambda part: part.area)
            inner = widest.buffer(-widest.area / widest.length)
            return shapely.get_coordinates((widest if inner.is_empty else inner).point_on_surface())
        own = [item for item in self._items if item.owner == note.target and _is_text(item)]
        if note.target[0] == "spider" or len(key.panels) > 1:  # its parts are far apart
            own = own[:1]
        left, top, right, bottom = grown(covered(own, self._font) or view.bounds, gap)
        x, y = centre_of((left, top, right, bottom))
        self.clear &= shapely.box(*self._room).intersects(shapely.box(left, top, right, bottom))
        return np.array([(left, y), (right, y), (x, top), (x, bottom)])

    def _best(self, text: TextBlock, anchors: Floats) -> tuple[float, TextBlock, Box, Floats]:
        em, (left, top, right, bottom) = self._size, self._room
        half = (np.array([text.width, text.height]) / 2 + _PADDING) * em
        spans = zip((left, top) + half, (right, bottom) - half, strict=True)
        across, down = (np.arange(a, max(a, b) + 1e-6, _GRID * em) for a, b in spans)
        centres = np.array([*product(across, down)])
        boxes = box_shapes(centres, half + _CLEAR * em)
        texts, lines = shapely.STRtree(self._texts), shapely.STRtree(self._lines)
        costs = _COVERING * (_meetings(texts, boxes) + _meetings(lines, boxes))
        costs += _IN_A_SET * (_meetings(self._sets, shapely.points(centres)) > 0)
        near = costs + np.hypot(*(centres - anchors.mean(axis=0)).T) / em
        tried = np.argsort(near, kind="stable")[:_MOST_TRIED].repeat(len(anchors))
        ends = np.resize(anchors, (len(tried), 2))
        inner = half - _CORNER * em
        starts = np.clip(ends, centres[tried] - inner, centres[tried] + inner)
        paths, lengths = np.stack([starts, ends], axis=1), np.hypot(*(ends - starts).T) / em
        leaders = shapely.linestrings(paths)
        totals = costs[tried] + lengths + _OVER_TEXT * (lengths < _SHORTEST_LEADER)
        totals += _OVER_TEXT * _meetings(texts, leaders) + _OVER_LINE * _meetings(lines, leaders)
        best = int(totals.argmin())
        box = box_at(tuple(centres[tried[best]].tolist()), tuple((2 * half).tolist()))
        return float(totals[best]) + _PER_LINE * len(text.lines), text, box, paths[best]


def _is_text(item: Graphic) -> bool:
    """Or a dot, or the badge of a name."""
    return isinstance(item, Label | Dot) or is_badge(item)


def _meetings(tree: shapely.STRtree, shapes: np.ndarray) -> Floats:
    return np.bincount(tree.query(shapes, "intersects")[0], minlength=len(shapes)).astype(float)

"""Each slide's own view and notes. The camera closes in on a focus, or backs off for notes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import centre_of, grown, joined, size_of
from eulermotion.labels.names.zoomed import names_within
from eulermotion.model.drawing import SetName
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.render.appearance import Appearance
from eulermotion.render.camera import Camera, View, between
from eulermotion.render.cropping import covered
from eulermotion.render.parts.paths import ramp
from eulermotion.render.scene import HEADINGS, Area, Graphic
from eulermotion.render.stories.focus import SlideDiagrams, area_of
from eulermotion.render.stories.notes import NotePlacer
from eulermotion.render.theme import Theme

_NOTE_SIZE = 30  # pixels of a 1920 by 1080 picture
_CLEAR = 16  # the same, that a moving panel keeps from the edge of the room
_FILLED = 0.8  # of the room, by a focus that is zoomed onto
_CLOSEST = 2.5  # times the usual size; closer, no contour might be left on view
_BACKING, _MOST_BACKINGS = 0.88, 12  # each time that notes or names find no room
_FADE = 0.12  # of a transition, in which notes go and come
_TRAVEL = (0.05, 0.95)  # of a transition, in which the camera moves


@dataclass(frozen=True)
class _Shot:
    view: View
    notes: Sequence[Graphic] = ()
    close: bool = False  # the diagram may reach under the headings
    names: Mapping[str, Mapping[str, SetName]] = field(default_factory=dict)  # moved, by panel


class Stage:
    """`views` has the usual one for each key frame, and `room` is clear of the headings."""

    def __init__(
        self,
        key_frames: KeyFrames,
        appearance: Appearance,
        theme: Theme,
        views: Sequence[View],
        room: Box,
        unit: float,
    ) -> None:
        self._key_frames, self._appearance, self._theme = key_frames, appearance, theme
        self._views, self._room, self._unit = views, room, unit
        self._shot = lru_cache(maxsize=16)(self._shot_of)

    @cached_property
    def _diagrams(self) -> SlideDiagrams:
        return SlideDiagrams(self._key_frames, self._theme, self._appearance)

    def view(self, frame: Frame) -> View:
        ends = [shot.view for shot in self._ends(frame)]
        usual = self._views[frame.step : frame.step + 2]
        if all(own is other for own, other in zip(ends, usual, strict=False)):
            return self._holding(between(ends[0], ends[-1], frame.travel), frame)
        view, start = between(ends[0], ends[-1], ramp(frame.t, *_TRAVEL)), ends[0]
        return replace(view, bounds=view.camera.box(_on_canvas(start.bounds, start)))

    def _holding(self, view: View, frame: Frame) -> View:
        """Moved or drawn back while a panel that goes round others would leave the picture."""
        shown = (p for p in frame.panels if p.box and p.look.fades.get(("panel", p.id), 1))
        if not (frame.t and (bounds := joined(filter(None, (p.extent for p in shown))))):
            return view
        room = joined([grown(self._room, -_CLEAR * self._unit), view.bounds]) or self._room
        box = view.camera.box(bounds)
        if joined([grown(room, 1e-6), box]) == grown(room, 1e-6):
            return view
        factor = min(1.0, *np.divide(size_of(room), size_of(box)).tolist())
        half = factor * np.array(size_of(box)) / 2
        x, y = np.clip(centre_of(box), room[:2] + half, room[2:] - half).tolist()
        return _scaled(view, factor, centre_of(box), (x, y))

    def items(self, frame: Frame) -> list[Graphic]:
        shots, view = self._ends(frame), self.view(frame)
        going, coming = ramp(frame.t, 0, _FADE), ramp(frame.t, 1 - _FADE, 1)
        near, share = (shots[0], 1 - going) if frame.t < 0.5 else (shots[-1], coming)
        items = self._diagrams.items(_renamed(frame, near.names, share), view)
        if opacity := max(shots[0].close * (1 - coming), shots[-1].close * going):
            items += self._blinds(opacity)
        for shot, opacity in zip(shots, (1 - going, coming), strict=False):
            items += [replace(item, opacity=opacity) for item in shot.notes if opacity]
        return items

    def _ends(self, frame: Frame) -> list[_Shot]:
        last = min(frame.step + bool(frame.t), len(self._views) - 1)
        return [self._shot(step) for step in range(frame.step, last + 1)]

    def _shot_of(self, step: int) -> _Shot:
        key, view = self._key_frames.frames[step], self._views[step]
        if not self._key_frames.slides:
            return _Shot(view)
        cue, usual = self._key_frames.slides[step].cue, view.camera.scale
        shot = self._zoomed(key, view) if cue.zoom and self._appearance.zoom else _Shot(view)
        key, view = _renamed(key, shot.names, 1.0), shot.view
        notes: list[Graphic] = []
        size, font = _NOTE_SIZE * self._unit, self._key_frames.style.typeface
        for backing in range(_MOST_BACKINGS if cue.notes else 0):
            view = _scaled(view, _BACKING, *[centre_of(self._room)] * 2) if backing else view
            placer = NotePlacer(
                self._diagrams.items(key, view), self._room, size, self._theme, font
            )
            notes = [item for note in cue.notes for item in placer.placed(note, key, view)]
            if placer.clear:
                break
        close = cue.zoom and self._appearance.zoom and view.camera.scale != usual
        return _Shot(view, notes, close, shot.names)

    def _zoomed(self, key: Frame, view: View) -> _Shot:
        """Onto the focus and whatever has a note, as close as lets their sets be named."""
        cue = self._key_frames.slides[key.step].cue
        areas = [area_of(region, panel, view) for region in cue.regions for panel in key.panels]
        owners = {*cue.focus, *(note.target for note in cue.notes)}
        own = [item for item in self._diagrams.items(key, view) if item.owner in owners]
        boxes = [area.bounds for area in areas if area.area]
        box = joined(filter(None, [*boxes, covered(own, self._key_frames.style.typeface)]))
        if box is None:
            return _Shot(view)
        sides = zip(size_of(self._room), size_of(box), strict=True)
        factor = min(_CLOSEST, *(_FILLED * room / max(side, 1) for room, side in sides))
        while factor > 1:
            close = _scaled(view, factor, centre_of(box), centre_of(self._room))
            room = _on_canvas(grown(self._room, -_CLEAR * self._unit), close)
            em, focus = self._key_frames.text_size, _on_canvas(box, view)
            names = {p.id: names_within(p, room, focus, em) for p in key.panels}
            if None not in names.values():
                return _Shot(close, names={id: own for id, own in names.items() if own})
            factor *= _BACKING
        return _Shot(view)

    def _blinds(self, opacity: float) -> list[Graphic]:
        """Paper behind the headings."""
        width, height = self._appearance.width, self._appearance.height
        rings = tuple(
            np.array([(0, top), (width, top), (width, bottom), (0, bottom)], float)
            for top, bottom in ((0, self._room[1]), (self._room[3], height))
        )
        return [Area(rings, self._theme.background, opacity, HEADINGS, decoration=True)]


def _on_canvas(box: Box, view: View) -> Box:
    corners = (np.reshape(box, (2, 2)) - view.camera.shift) / view.camera.scale
    return tuple(corners.ravel().tolist())


def _renamed(frame: Frame, names: Mapping[str, Mapping[str, SetName]], share: float) -> Frame:
    """Names fade where they usually are, and from half of the `share` on come in these places."""

    def renamed(panel: Panel) -> Panel:
        own = {n: at for n, at in names.get(panel.id, {}).items() if n in panel.names}
        fades = dict(panel.look.fades) | {("name", name): abs(2 * share - 1) for name in own}
        placed = {**panel.names, **own} if share > 0.5 else panel.names
        return replace(panel.with_look(fades=fades), names=placed)

    return replace(frame, panels=tuple(map(renamed, frame.panels))) if names and share else frame


def _scaled(view: View, factor: float, centre: Point, to: Point) -> View:
    """Larger by a factor, with what was at `centre` now at `to`."""
    change = Camera(factor, (to[0] - factor * centre[0], to[1] - factor * centre[1]))
    return replace(
        view,
        camera=Camera(factor * view.camera.scale, change.point(view.camera.shift)),
        bounds=change.box(view.bounds),
        em=factor * view.em,
        line_width=math.sqrt(factor) * view.line_width,
    )

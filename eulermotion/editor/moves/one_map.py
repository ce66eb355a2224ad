"""Steps that share a map are edited as one panel, with every seat taken.

Each map is turned so. Where one map serves all the steps, every edit is made so.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from eulermotion.editor.moves.carrying import sharing
from eulermotion.editor.moves.tidying import edited
from eulermotion.editor.solver.bodies import outlines_of
from eulermotion.editor.solver.rigid.lists import lists_of
from eulermotion.geometry.arrays import Point
from eulermotion.geometry.boxes import box_at, centre_of, joined, size_of
from eulermotion.geometry.grid import overlaps
from eulermotion.labels.names.maps import overlaid
from eulermotion.model.drawing import Columns, Drawing, Mark
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part
from eulermotion.model.margins import with_empty_zones
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE
from eulermotion.sequence.maps.views import lists_held
from eulermotion.support.graphs import components

Seat = Point

_DIGITS = 5  # to which the corners of names that take turns in a seat agree
_UNSEEN = "\u200b"  # tells apart the seats of one name, and does not show in a message


def is_one_map(key_frames: KeyFrames) -> bool:
    """Numbers have no seats, so a map of those is edited step by step."""
    places = [(key.step, 0) for key in key_frames.frames]
    numbers = any(p.drawing.tallies for p in key_frames.panels)
    return key_frames.settings.one_map and not numbers and len(sharing(key_frames, places)) == 1


def has_seats(panels: Collection[Panel]) -> bool:
    """Whether these have names in lists, and nothing else that a map of theirs would lose."""
    marks = [mark for panel in panels for mark in panel.drawing.elements.values()]
    more = (p.box or p.drawing.spiders or p.area_error is not None for p in panels)
    return bool(marks) and all(mark.listed for mark in marks) and not any(more)


class Map:
    """Its `panel` has all that the `panels` draw. A seat is called by its first holder.

    Unless its margins are `free`, it keeps just the zones that it has: a new one might be no
    margin in some step, which would then have to shade it.
    """

    def __init__(self, panels: Sequence[Panel], free: bool) -> None:
        self._keys: dict[Seat, str] = {}
        marks: dict[str, Mark] = {}
        pins: set[Part] = set()
        for panel in panels:
            pins |= {part for part in panel.edits.pinned if part[0] != "element"}
            for name, mark in panel.drawing.elements.items():
                key = name
                while seat_of(mark) not in self._keys and key in marks:
                    key += _UNSEEN
                key = self._keys.setdefault(seat_of(mark), key)
                marks[key] = _holding(mark, marks.get(key, mark))
                if ("element", name) in panel.edits.pinned:
                    pins.add(("element", key))
        whole = overlaid(panels)
        regions = outlines_of(whole.drawing.contours)
        homes = dict(zip(marks, regions.zones_at([m.at for m in marks.values()]), strict=True))
        zones = frozenset(homes.values()) - {OUTSIDE}
        diagram = Diagram(tuple(regions.sets), zones, elements=homes)
        lists = tuple(self._lists(panels, marks))
        drawing = replace(whole.drawing, elements=marks, lists=lists, links=(), empty_sets=())
        drawing = drawing if free else replace(drawing, margins=None)
        self.panel = replace(
            whole,
            id="map",
            diagram=diagram,
            drawing=with_empty_zones(drawing, regions.zones(), diagram),
            names={name: placed for name, placed in whole.names.items() if placed.foot},
        ).with_edits(pinned=frozenset(pins))

    def _lists(self, panels: Sequence[Panel], marks: Mapping[str, Mark]) -> Iterator[Columns]:
        """An edit may have left a list a little off its seats in one step. Both then go as one."""
        lists = [
            [seat_of(panel.drawing.elements[name]) for name in names]
            for panel in panels
            for names in lists_of(panel.drawing)
        ]
        listed = {seat: marks[key] for seat, key in self._keys.items() if marks[key].listed}
        boxes = np.reshape([box_at(mark.at, mark.size) for mark in listed.values()], (-1, 4))
        seats = [*listed]
        lists += [[seats[one], seats[other]] for one, other in overlaps(boxes, boxes)]
        for own in sorted(map(sorted, components(lists))):
            columns = groupby(own, lambda seat: seat[0])
            yield tuple(tuple(self._keys[seat] for seat in column) for _, column in columns)

    def view(self, panel: Panel, new: Drawing) -> Drawing:
        """Of one of its steps, when the map has become `new`."""
        old, was = panel.drawing, self.panel.drawing
        holders = {self._keys[seat_of(mark)]: name for name, mark in old.elements.items()}
        marks = dict(old.elements)
        for key, name in holders.items():
            (x, y), start, end = marks[name].at, was.elements[key].at, new.elements[key].at
            marks[name] = replace(
                marks[name], at=(x + (end[0] - start[0]), y + (end[1] - start[1]))
            )
        lists = old.lists if new.lists is was.lists else lists_held(new.lists, holders)
        drawing = replace(old, elements=marks, lists=lists)
        if new.contours is was.contours:
            return drawing
        contours = {name: new.contours[name] for name in old.contours}
        drawing = replace(drawing, contours=contours, rectangles={})
        return with_empty_zones(drawing, outlines_of(contours).zones(), panel.diagram)


class WholeMap:
    """Its `key_frames` have the map as their one step. Seats are called as in the given step."""

    def __init__(self, steps: KeyFrames, step: int) -> None:
        self._steps, self._step = steps, step
        self._map = Map([key.panels[0] for key in (steps.frames[step], *steps.frames)], free=True)
        self.key_frames = replace(steps, frames=(Frame(0, 0.0, (self._map.panel,)),), story=None)

    def frame(self, moved: Frame) -> Frame:
        """The given step, on the map as it has been moved."""
        key = self._steps.frames[self._step]
        return replace(key, panels=(self._view(key.panels[0], moved.panels[0]),))

    def applied(self, moved: KeyFrames, only: bool) -> KeyFrames:
        """All the steps on the map as it has been moved, or the given step `only`."""
        if moved is self.key_frames:
            return self._steps
        [new], frames = moved.frames[0].panels, self._steps.frames
        steps = [self._step] if only else range(len(frames))
        panels = {(step, 0): self._view(frames[step].panels[0], new) for step in steps}
        return edited(self._steps, panels, rigidly=not new.edits.by_hand)

    def _view(self, panel: Panel, new: Panel) -> Panel:
        names = {name: new.names.get(name, placed) for name, placed in panel.names.items()}
        pins = {("name", name) for name in panel.drawing.contours}.intersection(new.edits.pinned)
        panel = replace(panel, drawing=self._map.view(panel, new.drawing), names=names)
        return panel.with_edits(pinned=panel.edits.pinned | pins)


def seat_of(mark: Mark) -> Seat:
    """The same for all who take turns in one seat: a listed name's top left, or else its centre."""
    x, y = box_at(mark.at, mark.size)[:2] if mark.listed else mark.at
    return round(x, _DIGITS), round(y, _DIGITS)


def _holding(one: Mark, other: Mark) -> Mark:
    """A mark that covers both."""
    if one.size == other.size:
        return other
    box = joined(box_at(mark.at, mark.size) for mark in (one, other)) or (0, 0, 0, 0)
    return replace(other, at=centre_of(box), size=size_of(box))

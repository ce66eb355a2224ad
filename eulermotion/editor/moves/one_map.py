"""Where one map serves all the steps, an edit is made to the map, with every seat taken."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from eulermotion.editor.moves.carrying import sharing
from eulermotion.editor.moves.tidying import edited
from eulermotion.editor.solver.rigid.lists import Seat, lists_on_map, seat_of
from eulermotion.geometry.boxes import box_at, centre_of, joined, size_of
from eulermotion.labels.names.maps import overlaid
from eulermotion.model.drawing import Columns, Mark
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.margins import with_empty_zones
from eulermotion.model.regions import Regions
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE
from eulermotion.sequence.maps.views import lists_held

_UNSEEN = "\u200b"  # tells apart the seats of one name, and does not show in a message


def is_one_map(key_frames: KeyFrames) -> bool:
    """Numbers have no seats, so a map of those is edited step by step."""
    places = [(key.step, 0) for key in key_frames.frames]
    numbers = any(p.drawing.tallies for key in key_frames.frames for p in key.panels)
    return key_frames.settings.one_map and not numbers and len(sharing(key_frames, places)) == 1


class WholeMap:
    """Its `key_frames` have the map as their one step. Seats are called as in the given step."""

    def __init__(self, steps: KeyFrames, step: int) -> None:
        self._steps, self._step = steps, step
        panels = [key.panels[0] for key in (steps.frames[step], *steps.frames)]
        self._keys: dict[Seat, str] = {}
        marks: dict[str, Mark] = {}
        for name, mark in (pair for panel in panels for pair in panel.drawing.elements.items()):
            while seat_of(mark) not in self._keys and name in marks:
                name += _UNSEEN
            key = self._keys.setdefault(seat_of(mark), name)
            marks[key] = _holding(mark, marks.get(key, mark))
        whole = overlaid(panels)
        regions = Regions(whole.drawing.contours)
        homes = dict(zip(marks, regions.zones_at([m.at for m in marks.values()]), strict=True))
        diagram = Diagram(
            tuple(regions.sets), frozenset(homes.values()) - {OUTSIDE}, elements=homes
        )
        lists = tuple(self._lists(panels))
        drawing = replace(whole.drawing, elements=marks, lists=lists, links=(), empty_sets=())
        pins = {part for part in whole.edits.pinned if part[0] != "element"}
        pins |= {
            ("element", self._keys[seat_of(mark)])
            for panel in panels
            for name, mark in panel.drawing.elements.items()
            if ("element", name) in panel.edits.pinned
        }
        self._panel = replace(
            whole,
            diagram=diagram,
            drawing=with_empty_zones(drawing, regions.zones(), diagram),
            names={name: placed for name, placed in whole.names.items() if placed.foot},
        ).with_edits(pinned=frozenset(pins))
        self.key_frames = replace(steps, frames=(Frame(0, 0.0, (self._panel,)),), story=None)

    def _lists(self, panels: list[Panel]) -> Iterator[Columns]:
        for seats in lists_on_map([panel.drawing for panel in panels]):
            columns = groupby(seats, lambda seat: seat[0])
            yield tuple(tuple(self._keys[seat] for seat in column) for _, column in columns)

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
        old, was, now = panel.drawing, self._panel.drawing.elements, new.drawing.elements
        holders = {self._keys[seat_of(mark)]: name for name, mark in old.elements.items()}
        marks = dict(old.elements)
        for key, name in holders.items():
            x, y = (
                a + (c - b)
                for a, b, c in zip(marks[name].at, was[key].at, now[key].at, strict=True)
            )
            marks[name] = replace(marks[name], at=(x, y))
        drawing = replace(old, elements=marks, lists=lists_held(new.drawing.lists, holders))
        if new.drawing.contours is not self._panel.drawing.contours:
            contours = {name: new.drawing.contours[name] for name in old.contours}
            drawing = replace(drawing, contours=contours, rectangles={})
            drawing = with_empty_zones(drawing, Regions(contours).zones(), panel.diagram)
        names = {name: new.names.get(name, placed) for name, placed in panel.names.items()}
        pins = {("name", name) for name in old.contours}.intersection(new.edits.pinned)
        panel = replace(panel, drawing=drawing, names=names)
        return panel.with_edits(pinned=panel.edits.pinned | pins)


def _holding(one: Mark, other: Mark) -> Mark:
    """A mark that covers both."""
    if one.size == other.size:
        return other
    box = joined(box_at(mark.at, mark.size) for mark in (one, other)) or (0, 0, 0, 0)
    return replace(other, at=centre_of(box), size=size_of(box))

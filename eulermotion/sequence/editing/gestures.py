"""A person's moves. Each takes key frames and gives new ones, in which every step is still true."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from eulermotion.embedding.rcc8.semantics import broken, written
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import carried_along
from eulermotion.geometry.rings import main_extent
from eulermotion.labels.names.dragging import name_near
from eulermotion.labels.names.run import LOOSELY, Naming, panel_names, with_names
from eulermotion.labels.shaping import measurer
from eulermotion.labels.spiders import with_labels
from eulermotion.model.concessions import BROKEN, ZONES_IN_PIECES
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part, parts_of
from eulermotion.sequence.concessions import concession
from eulermotion.sequence.editing import obstacles
from eulermotion.sequence.editing.bodies import Bodies
from eulermotion.sequence.editing.carrying import (
    Place,
    carried,
    lineage,
    panel_at,
    solver_for,
)
from eulermotion.sequence.editing.least_movement import Obstacle
from eulermotion.sequence.editing.rigid.lists import list_with

_ROUNDS_A_NAMING = 5  # fewer keep names clear more of the time, and slow the drag
_NAME_ARRIVED = 1.5  # in its ems; a name has only so many places


class Drag:
    """One thing, from when it is picked up until it is dropped."""

    def __init__(self, key_frames: KeyFrames, place: Place, part: Part) -> None:
        self.key_frames, self.place, self.part = key_frames, place, part
        self._panel = panel_at(key_frames, place)
        self._name = str(part[1]) if part[0] == "name" else None
        dragged = None if self._name else part
        self._solver = solver_for(self._panel, key_frames.text_size, dragged, part)
        self.size = self._solver.bodies.regions.diagonal + key_frames.text_size
        self._naming = Naming(key_frames, key_frames.settings.aspect)
        self._aim, self._fresh = ((0.0, 0.0), 1.0), False
        self._rounds, self._renamed = 0, (self._panel.names, self._panel.names)
        if self._name:
            self._placed = self._panel.names[self._name]

    def aim(self, by: Point, scale: float = 1.0) -> None:
        """So far from where it was picked up, and so many times as large."""
        if (by, scale) == self._aim:
            return
        self._aim, self._fresh = (by, scale), True
        if self._name is None:
            self._solver.pull(by, scale)
            return
        self._placed = name_near(self._panel, self._name, self._wanted(self._name), self._naming)
        self._solver.put(self._name, self._placed)

    def advance(self) -> bool:
        """Do a bounded amount of work, and say whether all is at rest."""
        at_rest = self._solver.advance() and not self._fresh
        self._fresh, self._rounds = False, self._rounds + 1
        if at_rest or self._rounds % _ROUNDS_A_NAMING == 0:
            self._renamed = self._now().names, panel_names(self._shown(), self._naming)
        return at_rest

    @property
    def held_back(self) -> bool:
        """Whether it has stopped gaining on its aim, and is not merely behind."""
        return self._name is not None or self._solver.held_back

    def finish(self) -> None:
        self._solver.finish()

    def frame(self) -> Frame:
        return _with_panels(self.key_frames.frames[self.place[0]], {self.place: self._shown()})

    def obstacle(self) -> Obstacle | None:
        if self._name is None:
            return self._solver.obstacle()
        if (
            np.hypot(*np.subtract(self._placed.at, self._wanted(self._name)))
            < _NAME_ARRIVED * self._placed.em
        ):
            return None
        text = f"{obstacles.called(self.part)} would be unclear there"
        return Obstacle(text, (("contour", self._name),))

    def _wanted(self, name: str) -> Point:
        return self._panel.names[name].moved(self._aim[0]).at

    def _shown(self) -> Panel:
        """Between two searches for their places, names go along with their contours."""
        panel, (then, found) = self._now(), self._renamed
        names = {
            name: found[name].moved((at.at[0] - then[name].at[0], at.at[1] - then[name].at[1]))
            for name, at in panel.names.items()
            if name != self._name
        }
        return replace(panel, names={**panel.names, **names})

    def _now(self) -> Panel:
        panel = self._solver.panel()
        if self._name is None or self._placed is self._panel.names[self._name]:
            return panel
        names = {**panel.names, self._name: self._placed}
        return replace(panel, names=names, pinned=panel.pinned | {self.part})

    def dropped(self, only: bool) -> KeyFrames:
        """With the move carried into the other steps, unless it is for this step `only`."""
        self.finish()
        if (new := self._now()) is self._panel:
            return self.key_frames
        panels = carried(self.key_frames, self.place, self._solver.bodies, new, self._follow, only)
        return edited(self.key_frames, panels)

    def _follow(self, place: Place, moves_of: Callable[[Bodies], Floats]) -> tuple[Bodies, Panel]:
        panel, name = panel_at(self.key_frames, place), self._name
        solver = solver_for(panel, self.key_frames.text_size, moved=self.part)
        placed = None
        if name and self.part in parts_of(panel):
            was, now = (main_extent(p.drawing.contours[name]) for p in (self._panel, panel))
            foot = np.array(self._placed.foot)
            x, y = (carried_along(foot, was, now) - foot + self._placed.at).tolist()
            solver.put(name, placed := name_near(panel, name, (x, y), self._naming))
        solver.follow(moves_of(solver.bodies))
        new = solver.panel()
        if name and placed:
            new = replace(new, names={**new.names, name: placed}, pinned=new.pinned | {self.part})
        return solver.bodies, new


def pinned(key_frames: KeyFrames, place: Place, part: Part, pin: bool, only: bool) -> KeyFrames:
    """A list is held by any one of its names."""
    panels = {}
    for each in (place, *lineage(key_frames, place, only)):
        panel, parts = panel_at(key_frames, each), {part}
        if part[0] == "list":
            names = [str(part[1])] if pin else list_with(panel.drawing, str(part[1]))
            parts = {("element", name) for name in names}
        parts.intersection_update(parts_of(panel))
        if (pins := panel.pinned | parts if pin else panel.pinned - parts) != panel.pinned:
            panels[each] = replace(panel, pinned=pins)
    frames = tuple(_with_panels(key, panels) for key in key_frames.frames)
    return replace(key_frames, frames=frames) if panels else key_frames


def edited(
    key_frames: KeyFrames, panels: Mapping[Place, Panel], rigidly: bool = False
) -> KeyFrames:
    """With these panels, and with the names of sets and spiders moved where they must be."""
    tidy = {
        place: _tidied(key_frames, panel_at(key_frames, place), p, rigidly)
        for place, p in panels.items()
    }
    frames = tuple(_with_panels(key, tidy) for key in key_frames.frames)
    return with_names(replace(key_frames, frames=frames), key_frames.settings.aspect, keep=LOOSELY)


def _with_panels(frame: Frame, panels: Mapping[Place, Panel]) -> Frame:
    new = tuple(panels.get((frame.step, k), panel) for k, panel in enumerate(frame.panels))
    return replace(frame, panels=new)


def _tidied(key_frames: KeyFrames, old: Panel, panel: Panel, rigidly: bool) -> Panel:
    if panel.drawing is old.drawing and panel.constraints is old.constraints:
        return panel
    reshaped = not rigidly and panel.drawing.contours is not old.drawing.contours
    stale = (BROKEN, ZONES_IN_PIECES) if reshaped else (BROKEN,)
    conceded = [text for text in panel.concessions if not text.startswith(stale)]
    if given := panel.constraints:
        conceded.append(concession(BROKEN, map(written, broken(given.clauses, given.circles))))
    panel = replace(
        panel, by_hand=panel.by_hand or reshaped, concessions=tuple(filter(None, conceded))
    )
    named = [name for name, spider in panel.drawing.spiders.items() if spider.label]
    if not named:
        return panel
    em = key_frames.text_size
    in_ems = panel.drawing.moved((0, 0), 1 / em)
    labelled = with_labels(in_ems, named, in_ems.spiders, measurer(key_frames.style.typeface))
    labels = labelled.moved((0, 0), em).spiders
    spiders = {n: replace(s, label=labels[n].label) for n, s in panel.drawing.spiders.items()}
    return replace(panel, drawing=replace(panel.drawing, spiders=spiders))

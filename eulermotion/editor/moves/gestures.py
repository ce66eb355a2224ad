"""A person's moves. Each takes key frames and gives new ones, in which every step is still true."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from eulermotion.editor.moves.carrying import (
    Carrier,
    Crowded,
    Place,
    Solver,
    lineage,
    namesake,
    panel_at,
    sharing,
    solver_of,
)
from eulermotion.editor.moves.framing import Framing
from eulermotion.editor.moves.tidying import edited, least_roundness, with_panels
from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.circles import carried
from eulermotion.editor.solver.giving_way import GivingWay
from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.editor.solver.rigid.lists import list_with
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import grown
from eulermotion.labels.names.dragging import name_near
from eulermotion.labels.names.placement import Naming, panel_names
from eulermotion.model.contours import Contours
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part, parts_of

_ROUNDS_A_NAMING = 5  # fewer keep names clear more of the time, and slow the drag
_NAME_ARRIVED = 1.5  # in its ems; a name has only so many places
# Of another step's least: if it shares the contours that were seen in the drag, and if not.
_SEEN_ROUNDNESS, _KEPT_ROUNDNESS = 0.86, 0.92
_OVER_FRAME = 0.2  # ems
_RETREATS = (0.6, 0.3)  # of a drag that other steps cannot follow, tried in turn
_ALIKE = 0.05  # ems, by which the moves of contours differ if the whole diagram has moved


class Gesture(ABC):
    """One thing, from when it is picked up until it is dropped."""

    _solver: Solver

    def __init__(self, key_frames: KeyFrames, place: Place, part: Part) -> None:
        self.key_frames, self.place, self.part = key_frames, place, part
        self._framing = Framing(key_frames, place[0])
        self._panel, self._em = panel_at(key_frames, place), key_frames.text_size
        self._naming = Naming(key_frames, key_frames.settings.aspect)
        self._aim, self._fresh, self._at_rest = ((0.0, 0.0), 1.0), False, True
        self._rounds, self._renamed = 0, (self._panel.names, self._panel.names)

    @property
    def size(self) -> float:
        return self._solver.bodies.regions.diagonal + self._em

    def aim(self, by: Point, scale: float = 1.0) -> None:
        """So far from where it was picked up, and so many times as large."""
        if (by, scale) != self._aim:
            self._aim, self._fresh = (by, scale), True
            self._aimed()

    def advance(self) -> bool:
        """Do a bounded amount of work, and say whether all is at rest."""
        self._at_rest = self._solver.advance() and not self._fresh
        self._fresh, self._rounds = False, self._rounds + 1
        if self._at_rest or self._rounds % _ROUNDS_A_NAMING == 0:
            self._renamed = self._solver.panel().names, panel_names(self._shown(), self._naming)
        return self._at_rest

    def finish(self) -> None:
        self._solver.finish()
        self._at_rest = True

    def frame(self) -> Frame:
        return with_panels(self.key_frames, {self.place: self._shown()}).frames[self.place[0]]

    @abstractmethod
    def obstacle(self) -> Obstacle | None: ...

    @abstractmethod
    def dropped(self, only: bool) -> KeyFrames:
        """With the move carried into the other steps, unless it is for this step `only`."""

    @abstractmethod
    def _aimed(self) -> None: ...

    def _shown(self) -> Panel:
        """Between two searches for their places, names go along with their contours."""
        panel, (then, found) = self._solver.panel(), self._renamed
        names = {
            name: found[name].moved((at.at[0] - then[name].at[0], at.at[1] - then[name].at[1]))
            for name, at in panel.names.items()
            if ("name", name) != self.part
        }
        return replace(panel, names={**panel.names, **names})


class Drag(Gesture):
    """Of anything but the name of a set."""

    def __init__(self, key_frames: KeyFrames, place: Place, part: Part) -> None:
        super().__init__(key_frames, place, part)
        frame = self._framing.frames[place[0]]
        self._solver = solver_of(self._panel, self._em, part, frame, dragged=True)
        self._refusal: Obstacle | None = None

    def _aimed(self) -> None:
        self._solver.pull(*self._aim)

    def obstacle(self) -> Obstacle | None:
        """None while it is merely behind its aim."""
        if not (self._at_rest or self._solver.held_back):
            return None
        return self._refusal or self._solver.obstacle()

    def dropped(self, only: bool) -> KeyFrames:
        """It goes part of the way back if the other steps cannot follow it."""
        self.finish()
        bodies, (_, scale) = self._solver.bodies, self._aim
        by = self._moves()[bodies.points_of(self.part)].mean(axis=0)
        carrier = Carrier(self.key_frames, self._solver_at, self._fits)
        for share in (*_RETREATS, 0):
            if (new := self._solver.panel()) is self._panel:
                break
            try:
                panels = carrier.carried(self.place, (bodies, new), only, onward=not self._whole())
            except Crowded as error:
                text = f"step {error.args[0][0] + 1} has the same contours, and cannot go further"
                self._refusal = Obstacle(f"{text}; try this step only")
            else:
                done = edited(self.key_frames, panels)
                if self._framing.legible(done):
                    return done
                self._refusal = obstacles.FRAME
            self.aim(tuple((share * by).tolist()), scale**share)
            self.finish()
        return self.key_frames

    def _moves(self) -> Floats:
        """Of each point so far."""
        bodies = self._solver.bodies
        return (bodies.points_in(self._solver.panel().drawing) - bodies.home) * bodies.unit

    def _solver_at(self, place: Place, like: Contours | None) -> Solver:
        panel, frame = panel_at(self.key_frames, place), self._framing.frames[place[0]]
        return solver_of(panel, self._em, namesake(self.part, self._panel, panel), frame, like=like)

    def _fits(self, place: Place, new: Panel) -> bool:
        old, frame = panel_at(self.key_frames, place), self._framing.frames[place[0]]
        if frame and (box := new.drawing.bounds()):
            frame = grown(frame, _OVER_FRAME * self._em)
            if min(*np.subtract(box[:2], frame[:2]), *np.subtract(frame[2:], box[2:])) < 0:
                return False
        kind, key = self.part
        shaped = key[0] if kind == "side" and isinstance(key, tuple) else None
        seen = len(sharing(self.key_frames, [self.place, place])) == 1
        kept = _SEEN_ROUNDNESS if seen else _KEPT_ROUNDNESS
        return least_roundness(new, shaped) >= kept * least_roundness(old, shaped)

    def _whole(self) -> bool:
        """Moving all of every step would change nothing, so a whole diagram moves alone."""
        moves = self._moves()[: self._solver.bodies.corners]
        alike = moves.any() and np.ptp(moves, axis=0).max() <= _ALIKE * self._em
        return bool(alike) and not self._panel.box


class NameDrag(Gesture):
    """The name of a set, which then stays pinned. Labels make way for it."""

    _solver: GivingWay

    def __init__(self, key_frames: KeyFrames, place: Place, part: Part) -> None:
        super().__init__(key_frames, place, part)
        self._solver = GivingWay(self._panel, self._em, part)
        self._name = str(part[1])
        self._placed = self._panel.names[self._name]

    def _aimed(self) -> None:
        self._placed = name_near(self._panel, self._name, self._wanted(), self._naming)
        self._solver.put(self._name, self._placed)

    def _wanted(self) -> Point:
        return self._panel.names[self._name].moved(self._aim[0]).at

    def obstacle(self) -> Obstacle | None:
        if math.dist(self._placed.at, self._wanted()) < _NAME_ARRIVED * self._placed.em:
            return None
        text = f"{obstacles.called(self.part)} would be unclear there"
        return Obstacle(text, (("contour", self._name),))

    def dropped(self, only: bool) -> KeyFrames:
        self.finish()
        if self._placed is self._panel.names[self._name]:
            return self.key_frames
        carrier = Carrier(self.key_frames, self._solver_at)
        edit = self._solver.bodies, self._solver.panel()
        return edited(self.key_frames, carrier.carried(self.place, edit, only))

    def _solver_at(self, place: Place, like: Contours | None) -> GivingWay:
        panel, name = panel_at(self.key_frames, place), self._name
        solver = GivingWay(panel, self._em, self.part, self._framing.frames[place[0]], like=like)
        if self.part in parts_of(panel):
            was, now = (own.drawing.contours[name] for own in (self._panel, panel))
            wanted = carried(self._placed, was, now).at
            solver.put(name, name_near(panel, name, wanted, self._naming))
        return solver


def pinned(key_frames: KeyFrames, place: Place, part: Part, pin: bool, only: bool) -> KeyFrames:
    """A list is held by any one of its names."""
    panels = {}
    for each in (place, *lineage(key_frames, place, only)):
        panel = panel_at(key_frames, each)
        parts = set(filter(None, [namesake(part, panel_at(key_frames, place), panel)]))
        if part[0] == "list":
            names = [str(part[1])] if pin else list_with(panel.drawing, str(part[1]))
            parts = {("element", name) for name in names}
        parts.intersection_update(parts_of(panel))
        pins = panel.edits.pinned | parts if pin else panel.edits.pinned - parts
        if pins != panel.edits.pinned:
            panels[each] = panel.with_edits(pinned=pins)
    return with_panels(key_frames, panels)

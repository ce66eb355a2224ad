"""A person's moves. Each takes key frames and gives new ones, in which every step is still true."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from eulermotion.editor.moves.carrying import (
    Carrier,
    Moved,
    MovesOf,
    Place,
    follower,
    lineage,
    panel_at,
    sharing,
)
from eulermotion.editor.moves.tidying import edited, faired, least_roundness, with_panels
from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.circles import Circles
from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.editor.solver.purposes import Dragging, Following
from eulermotion.editor.solver.rigid.lists import list_with
from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import carried_along, grown
from eulermotion.geometry.rings import main_extent
from eulermotion.labels.names.dragging import name_near
from eulermotion.labels.names.placement import Naming, panel_names
from eulermotion.model.drawing import SetName
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part, parts_of

_ROUNDS_A_NAMING = 5  # fewer keep names clear more of the time, and slow the drag
_NAME_ARRIVED = 1.5  # in its ems; a name has only so many places
# Of another step's least: if it shares the contours that were seen in the drag, and if not.
_SEEN_ROUNDNESS, _KEPT_ROUNDNESS = 0.86, 0.92
_OVER_FRAME = 0.2  # ems
_RETREATS = (0.6, 0.3)  # of a drag that other steps cannot bear, tried in turn
_ALIKE = 0.05  # ems, by which the moves of contours differ if the whole diagram has moved


class Gesture(ABC):
    """One thing, from when it is picked up until it is dropped.

    `frames` has for each step the box that its drawing must stay in, if any.
    """

    _solver: Dragging | Following | Circles

    def __init__(
        self, key_frames: KeyFrames, place: Place, part: Part, frames: Sequence[Box | None]
    ) -> None:
        self.key_frames, self.place, self.part, self._frames = key_frames, place, part, frames
        self._panel = panel_at(key_frames, place)
        self._naming = Naming(key_frames, key_frames.settings.aspect)
        self._aim, self._fresh = ((0.0, 0.0), 1.0), False
        self._rounds, self._renamed = 0, (self._panel.names, self._panel.names)

    @property
    def size(self) -> float:
        return self._solver.bodies.regions.diagonal + self.key_frames.text_size

    def aim(self, by: Point, scale: float = 1.0) -> None:
        """So far from where it was picked up, and so many times as large."""
        if (by, scale) != self._aim:
            self._aim, self._fresh = (by, scale), True
            self._aimed()

    def advance(self) -> bool:
        """Do a bounded amount of work, and say whether all is at rest."""
        at_rest = self._solver.advance() and not self._fresh
        self._fresh, self._rounds = False, self._rounds + 1
        if at_rest or self._rounds % _ROUNDS_A_NAMING == 0:
            self._renamed = self._now().names, panel_names(self._shown(), self._naming)
        return at_rest

    def finish(self) -> None:
        self._solver.finish()

    def frame(self) -> Frame:
        return with_panels(self.key_frames.frames[self.place[0]], {self.place: self._shown()})

    @property
    @abstractmethod
    def held_back(self) -> bool:
        """Whether it has stopped gaining on its aim, and is not merely behind."""

    @abstractmethod
    def obstacle(self) -> Obstacle | None: ...

    @abstractmethod
    def dropped(self, only: bool, legible: Callable[[KeyFrames], bool]) -> KeyFrames:
        """With the move carried into the other steps, unless it is for this step `only`."""

    @abstractmethod
    def _aimed(self) -> None: ...

    def _now(self) -> Panel:
        return self._solver.panel()

    def _shown(self) -> Panel:
        """Between two searches for their places, names go along with their contours."""
        panel, (then, found) = self._now(), self._renamed
        names = {
            name: found[name].moved((at.at[0] - then[name].at[0], at.at[1] - then[name].at[1]))
            for name, at in panel.names.items()
            if ("name", name) != self.part
        }
        return replace(panel, names={**panel.names, **names})

    def _follow(self, place: Place, moves_of: MovesOf, like: Panel | None) -> Moved | None:
        panel, em = panel_at(self.key_frames, place), self.key_frames.text_size
        solver = follower(panel, em, self.part, self._frames[place[0]])
        if like and isinstance(solver, Following):
            solver.hold(like)
        finished = self._prepared(solver, panel)
        solver.follow(moves_of(solver.bodies))
        if like and isinstance(solver, Following) and not solver.arrived:
            return None
        return solver.bodies, finished(solver.panel())

    def _prepared(self, solver: Following | Circles, panel: Panel) -> Callable[[Panel], Panel]:
        """Readies the solver of another step, and gives what completes its result."""
        return lambda panel: panel


class Drag(Gesture):
    """Of anything but the name of a set."""

    _solver: Dragging | Circles

    def __init__(
        self, key_frames: KeyFrames, place: Place, part: Part, frames: Sequence[Box | None]
    ) -> None:
        super().__init__(key_frames, place, part, frames)
        if self._panel.edits.constraints:
            self._solver = Circles(self._panel, key_frames.text_size, part, [part])
        else:
            self._solver = Dragging(self._panel, key_frames.text_size, part, frames[place[0]])
        self._unborne: Obstacle | None = None

    def _aimed(self) -> None:
        self._solver.pull(*self._aim)

    @property
    def held_back(self) -> bool:
        return self._solver.held_back

    def obstacle(self) -> Obstacle | None:
        return self._unborne or self._solver.obstacle()

    def dropped(self, only: bool, legible: Callable[[KeyFrames], bool]) -> KeyFrames:
        """It goes part of the way back if the other steps cannot bear it."""
        self.finish()
        bodies, (_, scale) = self._solver.bodies, self._aim
        own = bodies.points_of(self.part)
        by = (bodies.points_in(self._now()) - bodies.home)[own].mean(axis=0) * bodies.unit
        for share in (*_RETREATS, 0):
            if (new := self._now()) is self._panel:
                break
            carrier = Carrier(self.key_frames, self._follow, self._fits)
            panels = self._whole(new, carrier.carried(self.place, (bodies, new), only))
            if carrier.crowded:
                text = f"step {carrier.crowded[0] + 1} has the same contours, and cannot go further"
                self._unborne = Obstacle(f"{text}; try this step only")
            elif legible(
                done := edited(self.key_frames, faired(self.key_frames, panels, self.part))
            ):
                return done
            else:
                self._unborne = obstacles.FRAME
            self.aim(tuple((share * by).tolist()), scale**share)
            self.finish()
        return self.key_frames

    def _fits(self, place: Place, new: Panel) -> bool:
        old, frame = panel_at(self.key_frames, place), self._frames[place[0]]
        if frame and (box := new.drawing.bounds()):
            frame = grown(frame, _OVER_FRAME * self.key_frames.text_size)
            if min(*np.subtract(box[:2], frame[:2]), *np.subtract(frame[2:], box[2:])) < 0:
                return False
        shaped = (
            self.part[1][0] if self.part[0] == "side" and isinstance(self.part[1], tuple) else None
        )
        seen = len(sharing(self.key_frames, [self.place, place])) == 1
        kept = _SEEN_ROUNDNESS if seen else _KEPT_ROUNDNESS
        return least_roundness(new, shaped) >= kept * least_roundness(old, shaped)

    def _whole(self, new: Panel, panels: dict[Place, Panel]) -> dict[Place, Panel]:
        """Moving all of every step would change nothing, so a whole diagram moves alone."""
        bodies = self._solver.bodies
        moves = (bodies.points_in(new) - bodies.home)[: bodies.corners] * bodies.unit
        em = self.key_frames.text_size
        if new.box or not moves.any() or np.ptp(moves, axis=0).max() > _ALIKE * em:
            return panels
        own = sharing(self.key_frames, [self.place, *(p for p in panels if p != self.place)])[0]
        return {place: panels[place] for place in own}


class NameDrag(Gesture):
    """The name of a set, which then stays pinned. Labels make way for it."""

    _solver: Following | Circles

    def __init__(
        self, key_frames: KeyFrames, place: Place, part: Part, frames: Sequence[Box | None]
    ) -> None:
        super().__init__(key_frames, place, part, frames)
        self._solver = follower(self._panel, key_frames.text_size, part)
        self._name = str(part[1])
        self._placed = self._panel.names[self._name]

    def _aimed(self) -> None:
        self._placed = name_near(self._panel, self._name, self._wanted(), self._naming)
        self._solver.put(self._name, self._placed)

    def _wanted(self) -> Point:
        return self._panel.names[self._name].moved(self._aim[0]).at

    @property
    def held_back(self) -> bool:
        return True

    def obstacle(self) -> Obstacle | None:
        if (
            np.hypot(*np.subtract(self._placed.at, self._wanted()))
            < _NAME_ARRIVED * self._placed.em
        ):
            return None
        text = f"{obstacles.called(self.part)} would be unclear there"
        return Obstacle(text, (("contour", self._name),))

    def dropped(self, only: bool, legible: Callable[[KeyFrames], bool]) -> KeyFrames:
        self.finish()
        if (new := self._now()) is self._panel:
            return self.key_frames
        carrier = Carrier(self.key_frames, self._follow)
        return edited(
            self.key_frames, carrier.carried(self.place, (self._solver.bodies, new), only)
        )

    def _now(self) -> Panel:
        panel = self._solver.panel()
        unmoved = self._placed is self._panel.names[self._name]
        return panel if unmoved else self._with(panel, self._placed)

    def _with(self, panel: Panel, placed: SetName) -> Panel:
        names = {**panel.names, self._name: placed}
        return replace(panel, names=names).with_edits(pinned=panel.edits.pinned | {self.part})

    def _prepared(self, solver: Following | Circles, panel: Panel) -> Callable[[Panel], Panel]:
        if self.part not in parts_of(panel):
            return lambda panel: panel
        was, now = (main_extent(p.drawing.contours[self._name]) for p in (self._panel, panel))
        foot = np.array(self._placed.foot)
        x, y = (carried_along(foot, was, now) - foot + self._placed.at).tolist()
        solver.put(self._name, placed := name_near(panel, self._name, (x, y), self._naming))
        return lambda panel: self._with(panel, placed)


def pinned(key_frames: KeyFrames, place: Place, part: Part, pin: bool, only: bool) -> KeyFrames:
    """A list is held by any one of its names."""
    panels = {}
    for each in (place, *lineage(key_frames, place, only)):
        panel, parts = panel_at(key_frames, each), {part}
        if part[0] == "list":
            names = [str(part[1])] if pin else list_with(panel.drawing, str(part[1]))
            parts = {("element", name) for name in names}
        parts.intersection_update(parts_of(panel))
        if (
            pins := panel.edits.pinned | parts if pin else panel.edits.pinned - parts
        ) != panel.edits.pinned:
            panels[each] = panel.with_edits(pinned=pins)
    frames = tuple(with_panels(key, panels) for key in key_frames.frames)
    return replace(key_frames, frames=frames) if panels else key_frames

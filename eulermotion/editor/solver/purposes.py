"""What a panel gives way to: a drag, the same edit in another step, or a turn."""

import numpy as np

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.giving_way import AT_REST, GivingWay
from eulermotion.editor.solver.handles import ARRIVED, Handle, pull
from eulermotion.editor.solver.least_movement import Obstacle, Rows, in_the_way
from eulermotion.editor.solver.modes import Modes
from eulermotion.editor.solver.rigid.turned_lists import TurnedLists
from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.model.frames import Panel, Part
from eulermotion.model.states import Diagram
from eulermotion.sequence.compile_jobs import two_discs

_GROWTHS = (0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 0.95)  # by which boxes regain their size
_ENLARGEMENTS = 1.2 ** np.arange(1, 16)  # of a turned diagram, until its lists fit in it


class Dragging(GivingWay):
    def __init__(self, panel: Panel, em: float, dragged: Part, frame: Box | None = None) -> None:
        super().__init__(Bodies(panel, em), panel.edits.pinned, dragged, dragged, frame)
        self._handle = Handle(self.bodies, dragged)
        self._goal = self._handle.goal((0, 0), 1)

    def pull(self, by: Point, scale: float = 1.0) -> None:
        """Ask for the dragged thing to be so far from its start, and so many times as large."""
        self._goal = self._handle.goal(by, scale)
        if not self._leaving.aim(self._goal[:2]):
            self._goal[:] = 0
        self._begin()

    def obstacle(self) -> Obstacle | None:
        """What keeps the dragged thing from where it is wanted."""
        if self._leaving.obstacle:
            return self._leaving.obstacle
        if np.linalg.norm(self._goal - self._handle.at(self._true.points)) < ARRIVED:
            return None
        blamed = in_the_way(*self._pushes)
        return (blamed if blamed and blamed.fixed else self._fault or blamed) or self._held_by_pin()

    def _held_by_pin(self) -> Obstacle | None:
        group = next(
            (g for g in self.bodies.groups if self._dragged in [("contour", n) for n in g]), ()
        )
        parts = [("contour", name) for name in group]
        pinned = self._pinned
        found = obstacles.with_pins(f"{' and '.join(group)} share a line", parts, pinned)
        return found if len(group) > 1 else None

    def _pulls(self, mending: bool) -> list[Rows]:
        ahead = self._goal - self._handle.at(self._now.points)
        return [
            pull(
                self._handle.rows, 0 * ahead if mending else ahead, self._goal, self._handle.contour
            )
        ]

    def _left(self) -> float:
        return float(np.linalg.norm(self._goal - self._handle.at(self._now.points)))


class Following(GivingWay):
    def __init__(
        self, panel: Panel, em: float, moved: Part | None = None, frame: Box | None = None
    ) -> None:
        super().__init__(Bodies(panel, em), panel.edits.pinned, moved, frame=frame)

    def follow(self, moves: Floats) -> None:
        """Come as near as may be to moving each point by so much."""
        if not self._leaving.follow(moves):
            self._modes = Modes(self.bodies, self._pinned, None)
        self._rest = self._modes.nearest_to(moves)
        home = self._state(0 * self._rest)
        self._now = self._state(self._rest)
        false, touching = self._judged()
        if not false and not touching:
            self._true = self._now
            if all((rows.need < 5 * AT_REST).all() for rows in self._conditions()):
                return
        elif false and self._held is not None:
            return
        elif false:
            # Labels pass through each other on the way, and are parted on arrival.
            self._now, self._solid = home, False
            self.settle()
            self._solid = True
        self._begin()
        self.finish()


class MakingRoom(GivingWay):
    """For a panel that has been turned, whose labels may lie across lines."""

    def __init__(self, panel: Panel, em: float, unturned: Panel) -> None:
        super().__init__(bodies := Bodies(panel, em, unturned), (), afresh=True)
        self._turned = TurnedLists(bodies, unturned.drawing) if bodies.lists else None
        self._origin = self._turned.origin if self._turned else bodies.home

    def make_room(self, moves: Floats) -> Obstacle | None:
        """Follow the moves while labels that lie across lines grow from points to their size.

        Lists are too ragged for that. The diagram is enlarged until they fit, and closes in again.
        """
        self._rest = self._modes.nearest_to(self._turned.moves(moves) if self._turned else moves)
        start, self._now = self._state(0 * self._rest), self._state(self._rest)
        if self._held is not None:
            if self._judged()[0]:
                return None
        elif self._turned:
            for scale in _ENLARGEMENTS:
                if not any(self._judged()):
                    self._true = self._now
                    break
                self._now = self._state(self._modes.nearest_to(self._turned.enlarging(scale)))
        elif any(self._judged()):
            self._now = start
            for self._growth in _GROWTHS:
                self.advance()
            self._growth = 1.0
        self._begin()
        self.finish()
        return None if self.arrived else self._fault


def warm_up() -> None:
    """Load, or else compile, what a drag needs."""
    Dragging(Panel("", Diagram(), two_discs(12)), 1.0, ("contour", "A")).advance()

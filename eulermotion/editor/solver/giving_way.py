"""One panel gives way to a move, as little as it can and by small steps that keep it true."""

from dataclasses import replace

import numpy as np

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.areas import Areas
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.contacts import WALL_GAP, Contacts
from eulermotion.editor.solver.handles import ARRIVED, STRIDE, Handle, pull
from eulermotion.editor.solver.judging import Judge, State
from eulermotion.editor.solver.least_movement import Obstacle, Rows, in_the_way, least_movement
from eulermotion.editor.solver.modes import Modes
from eulermotion.editor.solver.rigid.gutters import Gutters
from eulermotion.editor.solver.rigid.leaving import Leaving
from eulermotion.editor.solver.rigid.lists import list_with, taken_out
from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import grown, scaled
from eulermotion.model.contours import Contours
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Panel, Part
from eulermotion.model.given import diagram_of
from eulermotion.model.margins import with_empty_zones
from eulermotion.sequence.compile_jobs import two_discs

_STEPS_A_ROUND = 3  # between two checks of the truth; more follow a fast drag better, less often
_MENDING_STEPS = 2  # after a round that leaves a label touching
_MOST_ROUNDS, _MOST_WORK = 150, 40_000  # and rounds times items, which bounds the time on a crowd
_AT_REST = 0.02  # a step this short is the last
_NEARLY_EXACT = 0.75  # a step this short needs no second to correct it
_PATIENCE = 5  # rounds that bring the move no nearer to its end
_SETTLED_PATIENCE = 2  # if the picture is clear, and only trembles
_LEAST_CAUTION = 0.1  # of a stride; if steps so short still make the picture false, the move ends


class GivingWay:
    """It keeps its state from move to move, and what was pushed aside springs back."""

    def __init__(
        self,
        panel: Panel,
        em: float,
        moved: Part | None = None,
        frame: Box | None = None,
        dragged: bool = False,
        afresh: bool = False,
        like: Contours | None = None,
    ) -> None:
        """`moved` is what a person has moved: in this step if it is `dragged`, or else in another.

        The drawing stays within the `frame`. If it starts `afresh`, pins do not hold, and labels
        may lie across lines at first. It takes and keeps the contours that it is to be `like`,
        which began the same as its own.
        """
        self.bodies = bodies = Bodies(panel, em)
        self._moved, self._dragged = moved, moved if dragged else None
        self._handle = Handle(bodies, moved) if moved and dragged else None
        pinned = frozenset() if afresh else panel.edits.pinned.difference(_taken(panel, moved))
        if panel.edits.constraints:  # only `Circles` can move those
            pinned |= {("contour", name) for name in panel.drawing.contours}
        self._origin = bodies.home
        self._held = like and {name: like[name] for name in bodies.ring_sets if name in like}
        if self._held:
            self._origin = bodies.points_in(Drawing(self._held))
            pinned |= {("contour", name) for name in self._held}
        self._pinned, self._leaving = pinned, Leaving(bodies, moved)
        self._modes = Modes(bodies, pinned, self._dragged, self._leaving.point)
        self._contacts, self._gutters = Contacts(bodies, pinned, afresh), None
        if bodies.boxes:
            named = (name for name, placed in panel.names.items() if placed.foot and not afresh)
            self._gutters = Gutters(bodies, pinned, [n for n in named if ("name", n) != moved])
        self._areas = None
        if panel.area_error is not None and bodies.groups:
            self._areas = Areas(bodies, self._contacts.sides)
        self._rest = np.zeros(self._modes.matrix.shape[1])
        self._true = self._now = self._start = State(bodies, self._rest, bodies.home)
        start = None if afresh else self._start
        self._judge = Judge(bodies, self._contacts.sides, self._gutters, self._areas, start)
        self._frame = frame and grown(scaled(frame, 1 / bodies.unit), WALL_GAP)
        self._pinned_names = [name for name in panel.names if ("name", name) in pinned]
        self._put: dict[str, SetName] = {}
        self.held_back = False
        self._growth, self._solid, self._legs = 1.0, True, False
        self._caution, self._idle, self._least_left = 1.0, 0, np.inf
        self._fault: Obstacle | None = None
        self._pushes: tuple[list[Rows], list[Floats]] = [], []

    @property
    def arrived(self) -> bool:
        """Whether any picture but the first has been true."""
        return self._true is not self._start

    def pull(self, by: Point, scale: float = 1.0) -> None:
        """Ask for the dragged thing to be so far from its start, and so many times as large."""
        assert self._handle
        self._handle.aim(by, scale)
        if not self._leaving.aim(self._handle.goal[:2]):
            self._handle.goal[:] = 0
        self._begin()

    def put(self, name: str, placed: SetName) -> None:
        """Pin a set's name in a new place, which the labels then keep clear of."""
        self._put = {name: placed}
        self._begin()

    def follow(self, moves: Floats) -> None:
        """Come as near as may be to moving each point by so much."""
        if not self._leaving.follow(moves):
            self._modes = Modes(self.bodies, self._pinned, None)
        self._rest = self._modes.nearest_to(moves)
        self._now = self._state(self._rest)
        false, touching = self._judged()
        if not false and not touching:
            self._true = self._now
            if all((rows.need < 5 * _AT_REST).all() for rows in self._conditions()):
                return
        elif false and self._held is not None:
            return
        elif false:
            # Labels pass through each other on the way, and are parted on arrival.
            self._now, self._solid = self._state(0 * self._rest), False
            self._settle()
            self._solid = True
        self._begin()
        self.finish()

    def obstacle(self) -> Obstacle | None:
        """What keeps the dragged thing from where it is wanted."""
        if self._leaving.obstacle or self._left(self._true) < ARRIVED:
            return self._leaving.obstacle
        blamed = in_the_way(*self._pushes)
        return (blamed if blamed and blamed.fixed else self._fault or blamed) or self._shared_line()

    def _shared_line(self) -> Obstacle | None:
        for group in self.bodies.groups:
            parts = [("contour", name) for name in group]
            if self._dragged in parts and len(parts) > 1:
                return obstacles.with_pins(
                    f"{' and '.join(group)} share a line", parts, self._pinned
                )
        return None

    def _begin(self) -> None:
        self._caution, self._idle, self._least_left, self._fault = 1.0, 0, np.inf, None

    def advance(self) -> bool:
        """Do a bounded amount of work, and say whether all is at rest."""
        start, was_left = self._now, self._left(self._now)
        for _ in range(_STEPS_A_ROUND):
            if (longest := self._step()) < _NEARLY_EXACT:
                break
        false, touching = self._judged()
        if touching and self._growth == 1 and self._solid:
            for _ in range(_MENDING_STEPS):
                self._step(mending=True)
            false, touching = self._judged()
        if false:
            self._now, self._caution, self._fault = start, self._caution / 2, false
            self.held_back = True
            return self._caution < _LEAST_CAUTION
        self._caution, self._fault = min(1.5 * self._caution, 1.0), touching
        if not touching:
            self._true = self._now
        left = self._left(self._now)
        self.held_back = was_left - left < STRIDE / 2
        self._idle = 0 if left < self._least_left - _AT_REST else self._idle + 1
        self._least_left = min(left, self._least_left)
        settled = longest < _NEARLY_EXACT and not touching
        return longest < _AT_REST or self._idle >= (_SETTLED_PATIENCE if settled else _PATIENCE)

    def _settle(self) -> None:
        for _ in range(min(_MOST_ROUNDS, 1 + _MOST_WORK // (len(self.bodies.parts) + 1))):
            if self.advance():
                break

    def finish(self) -> None:
        """Legs may pass over feet during a move, and are parted from them at its end."""
        self._settle()
        if any(spider.legs for spider in self.bodies.panel.drawing.spiders.values()):
            self._legs = True
            self._begin()
            self._settle()

    def panel(self) -> Panel:
        """The last that was true."""
        panel, regions = self.bodies.panel_at(self._true.points, self._held), self._true.regions
        if self._moved and self._leaving.has_left(self._true.points):
            panel = replace(panel, drawing=taken_out(panel.drawing, str(self._moved[1])))
        for name, placed in self._put.items():
            panel = replace(panel, names={**panel.names, name: placed})
            panel = panel.with_edits(pinned=panel.edits.pinned | {("name", name)})
        if panel.drawing.contours is self.bodies.panel.drawing.contours:
            return panel
        if panel.drawing.margins is not None:
            drawing = with_empty_zones(panel.drawing, regions.zones(), panel.diagram)
            panel = replace(panel, drawing=drawing)
        return replace(panel, area_error=self._areas.error(regions)) if self._areas else panel

    def _state(self, amounts: Floats) -> State:
        points = self._origin + (self._modes.matrix @ amounts).reshape(-1, 2)
        return State(self.bodies, amounts, points, self._held)

    def _step(self, mending: bool = False) -> float:
        """How far it moved any point, or would have if it were not so cautious.

        One that is `mending` only wins back the gaps that were lost where lines curve.
        """
        conditions, now = self._conditions(), self._now
        if handle := self._handle:
            ahead = 0 * handle.goal if mending else handle.ahead(now.points)
            conditions.append(pull(handle.rows, ahead, handle.goal, handle.contour))
        away = np.where(self._modes.restless | mending, 0, now.amounts - self._rest)
        step, forces = least_movement(conditions, self._modes.matrix, away)
        self._pushes = self._pushes if mending else (conditions, forces)
        longest = float(np.hypot(*(self._modes.matrix @ step).reshape(-1, 2).T).max(initial=0))
        self._now = self._state(
            now.amounts + step * min(1, self._caution * STRIDE / (longest or 1))
        )
        return longest

    def _conditions(self) -> list[Rows]:
        contacts, points, bodies = self._contacts, self._now.points, self.bodies
        found = [contacts.on_contours(points, self._growth)]
        if self._gutters:
            found += self._gutters.rows(points)
        elif self._modes.reshapes:
            found.append(contacts.between_contours(points))
        if self._solid:
            passing = bodies.index.get(self._dragged) if self._dragged else None
            found.append(contacts.between_items(points, self._growth, passing))
        found += self._leaving.rows(points)
        if self._pinned_names or self._put:
            carried = bodies.names_at(points)
            names = {name: carried[name] for name in self._pinned_names} | self._put
            boxes = np.array([(*name.at, *np.divide(name.padded, 2)) for name in names.values()])
            found.append(contacts.on_names(points, boxes / bodies.unit))
        if self._legs:
            found.append(contacts.on_legs(points))
        if walls := walls_of(bodies.panel):
            found.append(contacts.on_walls(points, scaled(walls, 1 / bodies.unit)))
        if self._frame and self._held is None:
            found.append(contacts.on_walls(points, self._frame, obstacles.FRAME))
        if self._areas and self._modes.reshapes:
            found.append(self._areas.rows(points))
        return found

    def _left(self, state: State) -> float:
        """How far the move has still to go."""
        if self._handle:
            return float(np.linalg.norm(self._handle.ahead(state.points)))
        return float(np.linalg.norm((state.amounts - self._rest)[~self._modes.restless]))

    def _judged(self) -> tuple[Obstacle | None, Obstacle | None]:
        return self._judge.faults(self._now, self._growth == 1)


def _taken(panel: Panel, part: Part | None) -> list[Part | None]:
    """What a pin does not hold while this is dragged."""
    if part and part[0] == "side" and isinstance(part[1], tuple):
        return [("contour", part[1][0])]
    if part and part[0] == "list":
        names = list_with(panel.drawing, str(part[1])) or [str(part[1])]
        return [("element", name) for name in names]
    return [part]


def walls_of(panel: Panel) -> Box | None:
    """The rectangle, but for the line that names empty sets."""
    if not panel.box:
        return None
    words = [name.at[1] - name.size[1] / 2 for name in panel.names.values() if not name.foot]
    return *panel.box[:3], min([panel.box[3], *words])


def warm_up() -> None:
    """Load, or else compile, what a drag needs."""
    panel = Panel("", diagram_of(drawing := two_discs(12)), drawing)
    GivingWay(panel, 1.0, ("contour", "A"), dragged=True).advance()

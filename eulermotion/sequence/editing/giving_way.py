"""One panel gives way to a move, as little as it can and by small steps that keep it true."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import scaled
from eulermotion.labels.boxes import lines_of, touches
from eulermotion.model.drawing import SetName
from eulermotion.model.frames import Panel, Part
from eulermotion.model.regions import READABLE, SLIVER, Regions
from eulermotion.model.truth import compare
from eulermotion.model.zones import ordered
from eulermotion.sequence.editing import obstacles
from eulermotion.sequence.editing.areas import Areas
from eulermotion.sequence.editing.bodies import Bodies
from eulermotion.sequence.editing.contacts import Contacts
from eulermotion.sequence.editing.handles import STRIDE, Handle, pull
from eulermotion.sequence.editing.least_movement import (
    Obstacle,
    Rows,
    in_the_way,
    least_movement,
)
from eulermotion.sequence.editing.modes import Modes
from eulermotion.sequence.editing.rigid.gutters import Gutters
from eulermotion.sequence.editing.rigid.leaving import Leaving
from eulermotion.sequence.editing.rigid.turned_lists import TurnedLists

ARRIVED = 0.6  # what ends further than this from where it is wanted has been stopped

_STEPS_A_ROUND = 3  # between two checks of the truth; more follow a fast drag better, less often
_MENDING_STEPS = 2  # after a round that leaves a label touching
_MOST_ROUNDS, _MOST_WORK = 150, 40_000  # and rounds times boxes, which bounds the time on a crowd
_AT_REST = 0.02  # a step this short is the last
_NEARLY_EXACT = 0.75  # a step this short needs no second to correct it
_PATIENCE = 5  # rounds that bring the move no nearer to its end
_LEAST_CAUTION = 0.1  # of a stride; if steps so short still make the picture false, the move ends
_GROWTHS = (0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 0.95)  # by which boxes regain their size
_ENLARGEMENTS = 1.2 ** np.arange(1, 16)  # of a turned diagram, until its lists fit in it


@dataclass(frozen=True, eq=False)
class _State:
    amounts: Floats  # of the modes
    points: Floats
    regions: Regions


class GivingWay:
    """It keeps its state between the moves of one drag, and what was pushed aside springs back."""

    def __init__(
        self,
        panel: Panel,
        em: float,
        dragged: Part | None = None,
        unpinned: Collection[Part] = (),
        unturned: Panel | None = None,
        moved: Part | None = None,
    ) -> None:
        """If it was turned, labels may lie across lines, and `make_room` must follow.

        `moved` is what a person has moved, in this step or in the one that it follows.
        """
        self.bodies = bodies = Bodies(panel, em, unturned)
        afresh, moved = unturned is not None, moved or dragged
        self._dragged, self._handle = dragged, dragged and Handle(bodies, dragged)
        pinned = panel.pinned.difference(unpinned, _taken(bodies, moved))
        self._leaving = Leaving(bodies, moved)
        self._turned = TurnedLists(bodies, unturned.drawing) if unturned and bodies.lists else None
        self._origin = self._turned.origin if self._turned else bodies.home
        self._modes = Modes(bodies, pinned, dragged, self._leaving.point)
        self._contacts, self._gutters = Contacts(bodies, pinned, afresh), None
        if bodies.outlines:
            named = (name for name, placed in panel.names.items() if placed.foot and not afresh)
            self._gutters = Gutters(bodies, pinned, [n for n in named if ("name", n) != moved])
        self._areas = None
        if panel.area_error is not None and bodies.groups:
            self._areas = Areas(bodies, self._contacts.sides)
        self._rest = np.zeros(self._modes.matrix.shape[1])
        self._true = self._now = _State(self._rest, bodies.home, bodies.regions)
        self._touching = set() if afresh else self._touches(self._now)
        self._pinned_names = [name for name in panel.names if ("name", name) in pinned]
        self._put_names: Mapping[str, SetName] = {}
        self._goal = self._handle.goal((0, 0), 1) if self._handle else np.zeros(0)
        self.held_back = False
        self._growth, self._solid, self._legs = 1.0, True, False
        self._caution, self._idle, self._least_left = 1.0, 0, np.inf
        self._fault: Obstacle | None = None
        self._pushes: tuple[list[Rows], list[Floats]] = [], []

    def pull(self, by: Point, scale: float = 1.0) -> None:
        """Ask for the dragged thing to be so far from its start, and so many times as large."""
        assert self._handle
        self._goal = self._handle.goal(by, scale)
        if not self._leaving.aim(self._goal[:2]):
            self._goal[:] = 0
        self._begin()

    def put(self, name: str, placed: SetName) -> None:
        """Ask for the labels to keep clear of a set's name."""
        self._put_names = {name: placed}
        self._begin()

    def _begin(self) -> None:
        self._caution, self._idle, self._least_left, self._fault = 1.0, 0, np.inf, None

    def advance(self) -> bool:
        """Do a bounded amount of work, and say whether all is at rest."""
        start, was_left = self._now, self._left()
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
        left = self._left()
        self.held_back = was_left - left < STRIDE / 2
        self._idle = 0 if left < self._least_left - _AT_REST else self._idle + 1
        self._least_left = min(left, self._least_left)
        return longest < _AT_REST or self._idle >= _PATIENCE

    def settle(self) -> None:
        for _ in range(min(_MOST_ROUNDS, 1 + _MOST_WORK // (len(self.bodies.parts) + 1))):
            if self.advance():
                break

    def finish(self) -> None:
        """Legs may pass over feet during a move, and are parted from them at its end."""
        self.settle()
        if any(spider.legs for spider in self.bodies.panel.drawing.spiders.values()):
            self._legs = True
            self._begin()
            self.settle()

    def follow(self, moves: Floats) -> None:
        """Come as near as may be to moving each point by so much."""
        if not self._leaving.follow(moves):
            self._modes = Modes(self.bodies, self._contacts.pinned, None)
        self._rest = self._modes.nearest_to(moves)
        self._true = home = self._state(0 * self._rest)
        self._now = self._state(self._rest)
        false, touching = self._judged()
        if not false and not touching:
            self._true = self._now
            if all((rows.need < 5 * _AT_REST).all() for rows in self._conditions()):
                return
        elif false:
            # Labels pass through each other on the way, and are parted on arrival.
            self._now, self._solid = home, False
            self.settle()
            self._solid = True
        self._begin()
        self.finish()

    def make_room(self, moves: Floats) -> Obstacle | None:
        """Follow the moves while labels that lie across lines grow from points to their size.

        Lists are too ragged for that. The diagram is enlarged until they fit, and closes in again.
        """
        self._rest = self._modes.nearest_to(self._turned.moves(moves) if self._turned else moves)
        start, self._now = self._now, self._state(self._rest)
        if self._turned:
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
        return self._fault if self._true is start else None

    def panel(self) -> Panel:
        """The last that was true."""
        panel, regions = self.bodies.panel_at(self._true.points), self._true.regions
        if panel.drawing.contours is self.bodies.panel.drawing.contours:
            return panel
        if panel.drawing.margins is not None:
            margins = regions.zones() - self.bodies.wanted
            panel = replace(panel, drawing=replace(panel.drawing, margins=margins))
        return replace(panel, area_error=self._areas.error(regions)) if self._areas else panel

    def obstacle(self) -> Obstacle | None:
        """What keeps the dragged thing from where it is wanted."""
        if self._leaving.obstacle or not self._handle:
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
        pinned = self._contacts.pinned
        found = obstacles.with_pins(f"{' and '.join(group)} share a line", parts, pinned)
        return found if len(group) > 1 else None

    def _state(self, amounts: Floats) -> _State:
        points = self._origin + (self._modes.matrix @ amounts).reshape(-1, 2)
        return _State(amounts, points, self.bodies.regions)

    def _step(self, mending: bool = False) -> float:
        """How far it moved any point, or would have if it were not so cautious.

        One that is `mending` only wins back the gaps that were lost where lines curve.
        """
        conditions, now = self._conditions(), self._now
        if self._handle:
            ahead = (self._goal - self._handle.at(now.points)) * (not mending)
            conditions.append(pull(self._handle.rows, ahead, self._goal, self._handle.contour))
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
        found += (
            self._gutters.rows(points) if self._gutters else [contacts.between_contours(points)]
        )
        if self._solid:
            passing = bodies.index.get(self._dragged) if self._dragged else None
            leaders = self._leaving.with_its_list(self._modes.leaders)
            found.append(contacts.between_boxes(points, self._growth, passing, leaders))
        found += self._leaving.rows(points)
        if self._pinned_names or self._put_names:
            carried = bodies.names_at(points)
            names = {name: carried[name] for name in self._pinned_names} | dict(self._put_names)
            boxes = np.array([(*name.at, *np.divide(name.padded, 2)) for name in names.values()])
            found.append(contacts.on_names(points, boxes / bodies.unit))
        if self._legs:
            found.append(contacts.on_legs(points))
        if walls := walls_of(bodies.panel):
            found.append(contacts.on_walls(points, scaled(walls, 1 / bodies.unit)))
        if self._areas:
            found.append(self._areas.rows(points))
        return found

    def _left(self) -> float:
        if self._handle:
            return float(np.linalg.norm(self._goal - self._handle.at(self._now.points)))
        return float(np.linalg.norm((self._now.amounts - self._rest)[~self._modes.restless]))

    def _judged(self) -> tuple[Obstacle | None, Obstacle | None]:
        """How the present picture is false, and else which label in it is not clear."""
        bodies, contours = self.bodies, self.bodies.contours_at(self._now.points)
        if self._gutters and (closed_gutter := self._gutters.closed(self._now.points)):
            return closed_gutter, None
        regions = bodies.regions if contours is bodies.regions.contours else Regions(contours)
        self._now = replace(self._now, regions=regions)
        held = [k for k, part in enumerate(bodies.parts) if part[0] != "zone"]
        centres = self._now.points[bodies.corners :][held] * bodies.unit
        sides = self._contacts.sides
        found = compare(regions, bodies.wanted, centres, [bodies.zones[k] for k in held], SLIVER)
        if found.tangled and not bodies.regions.tangled():
            name = found.tangled[0]
            return Obstacle(f"{name} must not cross itself", (("contour", name),)), None
        if extra := ordered(found.extra - sides.possible):
            return obstacles.no_such_zone(extra[0], extra[0], ()), None
        thin = bodies.readable - regions.zones(READABLE) if self._growth == 1 else frozenset()
        if closed := ordered(found.missing | thin):
            return obstacles.with_pins(
                f"{obstacles.called(('zone', closed[0]))} must not close", (), (), closed[0]
            ), None
        if found.misplaced:
            return self._out_of_zone(held[found.misplaced[0]]), None
        if self._areas and not self._areas.kept(regions):
            return None, obstacles.area_of(None)
        for one, other in sorted(self._touches(self._now) - self._touching):
            parts = [bodies.parts[one], bodies.parts[other]]
            return None, self._out_of_zone(one) if one == other else obstacles.touching(parts, ())
        return None, None

    def _out_of_zone(self, box: int) -> Obstacle:
        part, zone = self.bodies.parts[box], self.bodies.zones[box]
        return Obstacle(f"{obstacles.called(part)} has no room in its zone", (part,), zone)

    def _touches(self, state: _State) -> set[tuple[int, int]]:
        """The pairs of boxes that touch. One that touches a line is paired with itself."""
        bodies = self.bodies
        solid = np.flatnonzero(bodies.halves.any(axis=1))
        centres, halves = state.points[bodies.corners + solid], bodies.halves[solid]
        lines = lines_of(state.regions.contours)
        on_line, one, other = touches(centres * bodies.unit, halves * bodies.unit, lines)
        firsts, seconds = (np.append(solid[on_line], solid[side]).tolist() for side in (one, other))
        return set(zip(firsts, seconds, strict=True))


def _taken(bodies: Bodies, part: Part | None) -> list[Part | None]:
    """What a pin does not hold while this is dragged."""
    if part and part[0] == "side" and isinstance(part[1], tuple):
        return [("contour", part[1][0])]
    if part and part[0] == "list" and ("element", part[1]) in bodies.index:
        return [bodies.parts[point - bodies.corners] for point in bodies.points_of(part)]
    return [part]


def walls_of(panel: Panel) -> Box | None:
    """The rectangle, but for the line that names empty sets."""
    if not panel.box:
        return None
    words = [name.at[1] - name.size[1] / 2 for name in panel.names.values() if not name.foot]
    return *panel.box[:3], min([panel.box[3], *words])

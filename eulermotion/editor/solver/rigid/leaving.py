"""A name that is dragged out of its list. It passes over the rest, and cannot be left on them."""

import numpy as np

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.contacts import LABEL_GAPS
from eulermotion.editor.solver.least_movement import Obstacle, Rows, rows_on_points
from eulermotion.geometry.arrays import Floats
from eulermotion.model.frames import Part

_WAYS = np.vstack([np.eye(2), -np.eye(2)])
_STAYING = 0.05  # a name that is asked to move less, against its list, stays in line
_IN_LINE = 1e-3  # a smaller move is rounding


class Leaving:
    """It does nothing unless the part is one of several names in a list."""

    def __init__(self, bodies: Bodies, part: Part | None) -> None:
        self._bodies, point = bodies, bodies.index.get(part, -1) if part else -1
        own = bodies.list_of(point)
        self._rest = own[own != point]
        self.point = point if len(self._rest) else -1
        self._way: Floats | None = None  # the side of its list that it is to be on
        self.obstacle: Obstacle | None = None

    def aim(self, by: Floats) -> bool:
        """Whether it may be put so far from its place in the list."""
        self._way = self.obstacle = None
        if self.point < 0:
            return True
        gaps = self._gaps(self._bodies.home, by)
        nearest, beyond = gaps.max(axis=1), gaps.min(axis=0)
        half = self._bodies.halves[self.point - self._bodies.corners]
        if nearest.min() > 0 and beyond.max() <= 0:
            return True
        if (out := beyond + abs(_WAYS) @ half > 0).any():  # its middle is beyond the list
            self._way = _WAYS[np.where(out, beyond, -np.inf).argmax()]
            return True
        self.obstacle = self._touching(self._rest[nearest.argmin()])
        return False

    def follow(self, moves: Floats) -> bool:
        """Whether it leaves in this step too. If not, its move becomes that of its list."""
        if self.point < 0:
            return True
        common = moves[self._rest].mean(axis=0)
        by = moves[self.point] - common
        if np.hypot(*by) > _STAYING and self.aim(by):
            return True
        moves[self.point], self.point, self.obstacle = common, -1, None
        return False

    def has_left(self, points: Floats) -> bool:
        if self.point < 0:
            return False
        moves = points - self._bodies.home
        return bool(abs(moves[self.point] - moves[self._rest[0]]).max() > _IN_LINE)

    def rows(self, points: Floats) -> list[Rows]:
        if (way := self._way) is None:
            return []
        gaps = self._gaps(points, np.zeros(2))[:, (_WAYS @ way).argmax()]
        other = self._rest[gaps.argmin()]
        pair, factors = np.array([[self.point, other]]), np.array([[way, -way]])
        need = np.array([self._bodies.em * LABEL_GAPS @ abs(way) - gaps.min()])
        matrix = rows_on_points(pair, factors, len(points))
        return [Rows(matrix, need, blame=lambda _: self._touching(other))]

    def _gaps(self, points: Floats, by: Floats) -> Floats:
        """How far it is beyond each of the other names, in each of the four ways."""
        halves = self._bodies.halves[np.append(self.point, self._rest) - self._bodies.corners]
        room = (halves[0] + halves[1:]) @ abs(_WAYS.T)
        return (points[self.point] + by - points[self._rest]) @ _WAYS.T - room

    def _touching(self, other: int) -> Obstacle:
        bodies = self._bodies
        parts = [bodies.parts[point - bodies.corners] for point in (self.point, other)]
        return obstacles.touching(parts, bodies.panel.edits.pinned - {parts[0]})

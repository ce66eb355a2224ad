"""Things go back to where an earlier picture had them, and the rest gives way."""

from collections.abc import Collection

import numpy as np
import shapely

from eulermotion.editor.solver.giving_way import GivingWay
from eulermotion.editor.solver.items import items_in
from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.boxes import carried_along, extent
from eulermotion.model.contours import Boxes
from eulermotion.model.frames import Panel, Part

_PACE = 0.5  # for each round; under the gap between lines, so that nothing is jumped over
_MOST_STUCK = 3  # rounds in a row that may leave the picture false


class Returning(GivingWay):
    """The `parts` are carried back as if by hand, so nothing can push them off their way."""

    def __init__(
        self, panel: Panel, em: float, old: Panel, parts: Collection[Part], fixed: Collection[Part]
    ) -> None:
        """What is `fixed` stays where it now is."""
        moved = frozenset(part for part in parts if part[0] != "name")
        super().__init__(panel.with_edits(pinned=moved.union(fixed)), em)
        self._pins, self._old, self._goal = panel.edits.pinned, old, self.bodies.home.copy()
        self._names = {n: own for n, own in old.names.items() if ("name", n) in parts}
        self._back = {n: own for n, own in old.drawing.contours.items() if ("contour", n) in parts}
        for part, at, _ in items_in(old.drawing, em):
            if part in parts:
                own = self.bodies.list_of(point := self.bodies.index[part])
                self._goal[own] += np.divide(at, self.bodies.unit) - self._goal[point]

    def returned(self) -> Panel | None:
        """None unless all of them get there in a picture that is true and clear."""
        bodies = self.bodies
        for name in self._back:
            if (outline := self._outline(name)) is None:
                return None
            self._goal[bodies.points_of(("contour", name))] = outline
        self._solid = False  # labels pass through each other, and are parted on arrival
        if not self._carry():
            return None
        self._solid, self._put, self._held, before = True, self._names, self._back, self._true
        self._begin()
        self.finish()
        if self._true is before or any(self._judged()):
            return None
        return self.panel().with_edits(pinned=self._pins)

    def _carry(self) -> bool:
        stuck, corners = 0, self.bodies.corners
        while (left := np.hypot(*(self._goal - self._origin).T)).any():
            start, now = self._origin, self._now
            if not left[:corners].any():  # a label need not push lines that it can hop over
                self._origin = self._goal
                self._now = self._state(now.amounts)
                if not self._judged()[0]:
                    break
            share = _PACE / left.max()
            self._origin = self._goal if share >= 1 else start + share * (self._goal - start)
            self._now = self._state(now.amounts)
            self._step()
            self._step(mending=True)
            stuck = stuck + 1 if self._judged()[0] else 0
            if stuck > _MOST_STUCK:
                return False
        return True

    def _outline(self, name: str) -> Floats | None:
        """For each point of a contour, its place on the old one, if they are of a kind."""
        bodies, old = self.bodies, self._old.drawing.contours[name]
        at = bodies.home[bodies.points_of(("contour", name))] * bodies.unit
        if not old or bool(bodies.boxes) != isinstance(old.shape, Boxes):
            return None
        if isinstance(old.shape, Boxes):
            for axis in (0, 1):
                now, was = (np.unique(b.corners[:, axis]) for b in (bodies.boxes[name], old.shape))
                if len(now) != len(was):
                    return None
                at[:, axis] = np.interp(at[:, axis], now, was)
            return at / bodies.unit
        near = shapely.points(carried_along(at, extent(at), extent(np.concatenate(old))))
        lines = shapely.MultiLineString([[*ring, ring[0]] for ring in old])
        return shapely.get_coordinates(shapely.shortest_line(lines, near))[::2] / bodies.unit

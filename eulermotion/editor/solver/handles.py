"""What a drag asks of the points of the thing that is dragged."""

import numpy as np
from scipy import sparse

from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.contacts import REACH
from eulermotion.editor.solver.least_movement import Rows
from eulermotion.editor.solver.modes import radius_of
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.model.frames import Part

ARRIVED = 0.6  # what ends further than this from where it is wanted has been stopped
# A dragged thing is a soft pin: a spring to a point at most a stride ahead of it.
STRIDE = 0.45 * REACH
_CONTOUR_PULL = 1500.0  # moves a whole diagram
_KEEPING_SIZE = 500.0
_BOX_PULL = 40.0  # moves a contour by a tenth of the diagram


class Handle:
    """Its rows are the thing's mean movement across and down, and then those of its size."""

    def __init__(self, bodies: Bodies, part: Part) -> None:
        self._bodies, self.contour = bodies, part[0] in ("contour", "side")
        own = bodies.points_of(part)
        self._axes = np.ones(2)
        means = np.zeros((2, *bodies.home.shape))
        means[0, own, 0] = means[1, own, 1] = 1 / len(own)
        if part[0] == "side":
            name, axis, line = bodies.side(part)
            self._axes = np.eye(2)[axis]
            means[1 - axis] = 0
            # The far side stays, or a side that met a list would only push its whole box.
            corners = bodies.corner_points[name]
            sizes = np.zeros((1, *bodies.home.shape))
            sizes[0, corners[abs(bodies.home[corners, axis] - line).argmax()], axis] = 1
        elif part[0] == "contour" and bodies.boxes:
            sizes = self._lines(str(part[1]), means)
        else:
            at, sizes = bodies.home[own], np.zeros((1, *bodies.home.shape))
            sizes[0, own] = (at - at.mean(axis=0)) / (radius_of(at) or 1) / len(own) * self.contour
        self.rows = sparse.csr_array(np.vstack([means, sizes]).reshape(-1, bodies.home.size))
        self.aim((0, 0), 1)

    def _lines(self, name: str, means: Floats) -> Floats:
        """Each line of a box, from its middle. So a box that cannot get narrower can get lower."""
        corners, found = self._bodies.corner_points[name], []
        for axis in (0, 1):
            for point in corners[np.unique(self._bodies.home[corners, axis], return_index=True)[1]]:
                found.append(-means[axis])
                found[-1][point, axis] += 1
        return np.array(found)

    def aim(self, by: Point, scale: float) -> None:
        sizes = (self.rows @ self._bodies.home.ravel())[2:]
        self.goal = np.append(self._axes * by / self._bodies.unit, (scale - 1) * sizes)

    def ahead(self, points: Floats) -> Floats:
        """The way from these points to the goal."""
        return self.goal - self.rows @ (points - self._bodies.home).ravel()


def pull(handle: sparse.csr_array, ahead: Floats, goal: Floats, contour: bool) -> Rows:
    """On a thing's place and size. A contour that is only moved stops before it would shrink."""
    ahead = ahead * min(1, STRIDE / (float(np.linalg.norm(ahead)) or 1))
    stiffness = np.full(len(goal), _CONTOUR_PULL if contour else _BOX_PULL)
    stiffness[2:] *= 1 if goal[2:].any() else _KEEPING_SIZE
    return Rows(handle, ahead, stiffness, equal=True)

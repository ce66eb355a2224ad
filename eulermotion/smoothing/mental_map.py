"""The mental-map force, which pulls a drawing towards the one before it."""

import numpy as np

from eulermotion.model.drawing import Contours, Floats
from eulermotion.model.kernels import kernel
from eulermotion.smoothing.gaps import from_segment
from eulermotion.smoothing.grid import Ints, boxes, overlaps
from eulermotion.smoothing.mesh import Mesh

# The shares of the way back that are made in one iteration at full strength.
_ELEMENT_PULL = 0.6
_CONTOUR_PULL = 0.2
# Of the diagonal. A contour that has moved further had a reason to, and is let go.
_REACH = 0.03


class MentalMap:
    """Pulls matched elements to their old places, and contour points to their old curve."""

    def __init__(
        self, mesh: Mesh, strength: float, elements: Ints, places: Floats, contours: Contours
    ) -> None:
        self.strength, self.elements, self.places = strength, elements, places
        self.reach = _REACH * mesh.diagonal
        old = [
            (i, ring) for i, name in enumerate(mesh.set_names) for ring in contours.get(name, ())
        ]
        ends = [np.hstack([ring, np.roll(ring, -1, axis=0)]) for _, ring in old]
        self.ends = np.concatenate([np.empty((0, 4)), *ends])
        self.sets = np.array([i for i, ring in old for _ in range(len(ring))], np.int64)
        corners = self.ends.reshape(-1, 2)
        shapes = np.arange(len(corners)).reshape(-1, 2)
        self.boxes = boxes(corners, np.full_like(corners, self.reach), shapes)

    def __call__(self, mesh: Mesh, force: Floats) -> None:
        way = self.places - mesh.points[self.elements]
        # A far place pulls no harder than a near one, or it would press labels together.
        far = np.maximum(np.hypot(way[:, 0], way[:, 1]) / self.reach, 1.0)
        force[self.elements] += way * (self.strength * _ELEMENT_PULL / far)[:, None]
        if len(self.sets):
            points = mesh.points[mesh.ring_nodes]
            pairs = overlaps(np.hstack([points, points]), self.boxes)
            sets = np.repeat(mesh.ring_sets, np.diff(mesh.ring_starts))
            pairs = pairs[sets[pairs[:, 0]] == self.sets[pairs[:, 1]]]
            pull = self.strength * _CONTOUR_PULL
            _pull(points, mesh.ring_nodes, self.ends, pairs, pull, self.reach, force)


@kernel
def _pull(
    points: Floats, nodes: Ints, ends: Floats, pairs: Ints, pull: float, reach: float, force: Floats
) -> None:
    best_x, best_y, best = 0.0, 0.0, np.inf
    for k in range(len(pairs)):
        place, old = pairs[k, 0], pairs[k, 1]
        x, y = points[place, 0], points[place, 1]
        dx, dy, _ = from_segment(
            ends[old, 0] - x, ends[old, 1] - y, ends[old, 2] - x, ends[old, 3] - y
        )
        if dx * dx + dy * dy < best:
            best_x, best_y, best = dx, dy, dx * dx + dy * dy
        if k + 1 == len(pairs) or pairs[k + 1, 0] != place:
            share = pull * max(0.0, 1 - best / reach**2) ** 2
            force[nodes[place], 0] -= share * best_x
            force[nodes[place], 1] -= share * best_y
            best = np.inf

"""The mental-map force, which pulls a drawing towards the one before it."""

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.gaps import from_segment
from eulermotion.geometry.grid import boxes, overlaps
from eulermotion.model.contours import Contours
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.support.kernels import kernel

# The most of the way back that is made in one iteration, in ideal distances at full strength. More
# holds elements and contours still against stronger forces.
_ELEMENT_PULL = 0.3
_CONTOUR_PULL = 0.1
# Of the diagonal. What has moved this far had a reason to, and is let go. A contour is let go as a
# whole, since pulling only the parts that are near would make it lumpy.
_REACH = 0.03
_ROUGH = 0.03 / 80  # of the diagonal: how exactly it knows an old contour


class MentalMap:
    """Pulls matched elements to their old places, and contour points to their old curve.

    It comes after the other forces, and takes back as much of their movement as it can. So it acts
    as friction does: what is in its old place stays exactly there until it is pushed hard enough.
    """

    def __init__(
        self,
        mesh: Mesh,
        strength: float,
        elements: Ints,
        places: Floats,
        contours: Contours,
        reach: float = _REACH,
    ) -> None:
        """`strength` is a length: the stability times the ideal distance."""
        self.strength, self.elements, self.places = strength, elements, places
        self.reach = reach * mesh.diagonal
        old = [
            (i, _thinned(ring, _ROUGH * mesh.diagonal))
            for i, name in enumerate(mesh.set_names)
            for ring in contours.get(name, ())
        ]
        ends = [np.hstack([ring, np.roll(ring, -1, axis=0)]) for _, ring in old]
        self.ends = np.concatenate([np.empty((0, 4)), *ends])
        self.sets = np.array([i for i, ring in old for _ in range(len(ring))], np.int64)
        corners = self.ends.reshape(-1, 2)
        shapes = np.arange(len(corners)).reshape(-1, 2)
        self.boxes = boxes(corners, np.full_like(corners, self.reach), shapes)

    def __call__(self, mesh: Mesh, force: Floats) -> None:
        ways = self.places - mesh.points[self.elements]
        pulls = self.strength * _ELEMENT_PULL * np.maximum(0, 1 - np.hypot(*ways.T) / self.reach)
        force[self.elements] += _at_most(ways - force[self.elements], pulls)
        if len(self.sets):
            points = mesh.points[mesh.ring_nodes] + force[mesh.ring_nodes]
            pairs = overlaps(np.hstack([points, points]), self.boxes)
            counts = np.diff(mesh.ring_starts)
            pairs = pairs[np.repeat(mesh.ring_sets, counts)[pairs[:, 0]] == self.sets[pairs[:, 1]]]
            ways = _ways_back(points, self.ends, pairs, self.reach)
            furthest = np.maximum.reduceat(np.hypot(*ways.T), mesh.ring_starts[:-1])
            pulls = self.strength * _CONTOUR_PULL * np.maximum(0, 1 - (furthest / self.reach) ** 2)
            force[mesh.ring_nodes] += _at_most(ways, np.repeat(pulls, counts))


def _thinned(ring: Floats, tolerance: float) -> Floats:
    return shapely.get_coordinates(shapely.LinearRing(ring).simplify(tolerance))[:-1]


def _at_most(vectors: Floats, lengths: Floats) -> Floats:
    return vectors * np.minimum(1, lengths / (np.hypot(*vectors.T) + 1e-300))[:, None]


@kernel
def _ways_back(points: Floats, ends: Floats, pairs: Ints, reach: float) -> Floats:
    """The way from each point to its nearest old segment; as long as `reach` if it has none."""
    ways = np.empty((len(points), 2))
    for place in range(len(points)):
        ways[place, 0], ways[place, 1] = reach, 0.0
    for k in range(len(pairs)):
        place, old = pairs[k, 0], pairs[k, 1]
        x, y = points[place, 0], points[place, 1]
        dx, dy, _ = from_segment(
            ends[old, 0] - x, ends[old, 1] - y, ends[old, 2] - x, ends[old, 3] - y
        )
        if dx * dx + dy * dy < ways[place, 0] ** 2 + ways[place, 1] ** 2:
            ways[place, 0], ways[place, 1] = -dx, -dy
    return ways

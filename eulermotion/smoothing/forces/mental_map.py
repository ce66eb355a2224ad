"""The mental map's forces, which pull a drawing towards the one before it.

They come after the other forces, and take back as much of their movement as they can. So they act
as friction does: what is in its old place stays exactly there until it is pushed hard enough.
A `strength` is a length: the stability times the ideal distance. What has moved by `reach`, a share
of the diagonal, had a reason to, and is let go.
"""

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.gaps import from_segment
from eulermotion.model.contours import Contours
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.support.kernels import allocating_kernel

# The most of the way back that is made in one iteration, in ideal distances at full strength. More
# holds elements and contours still against stronger forces.
_ELEMENT_PULL = 0.3
_CONTOUR_PULL = 0.1
_ROUGH = 0.03 / 80  # of the diagonal: how exactly it knows an old contour


def to_old_places(strength: float, elements: Ints, places: Floats, reach: float) -> Force:
    """Pulls these elements to where they were."""

    def pull(mesh: Mesh, force: Floats) -> None:
        ways = places - mesh.points[elements]
        fading = np.maximum(0, 1 - np.hypot(*ways.T) / (reach * mesh.diagonal))
        force[elements] += _at_most(ways - force[elements], strength * _ELEMENT_PULL * fading)

    return pull


def to_old_contours(mesh: Mesh, strength: float, contours: Contours, reach: float) -> Force:
    """Pulls the points of each contour to its old curve.

    A contour is let go as a whole, since pulling only the parts that are near would make it lumpy.
    """
    reach *= mesh.diagonal
    old = [
        (i, _thinned(ring, _ROUGH * mesh.diagonal))
        for i, name in enumerate(mesh.set_names)
        for ring in contours.get(name, ())
    ]
    sides = [np.hstack([ring, np.roll(ring, -1, axis=0)]) for _, ring in old]
    ends = np.concatenate([np.empty((0, 4)), *sides])
    starts = np.searchsorted([i for i, ring in old for _ in ring], range(len(mesh.set_names) + 1))

    def pull(mesh: Mesh, force: Floats) -> None:
        points = mesh.points[mesh.ring_nodes] + force[mesh.ring_nodes]
        counts = np.diff(mesh.ring_starts)
        ways = _ways_back(points, np.repeat(mesh.ring_sets, counts), ends, starts, reach)
        furthest = np.maximum.reduceat(np.hypot(*ways.T), mesh.ring_starts[:-1])
        pulls = strength * _CONTOUR_PULL * np.maximum(0, 1 - (furthest / reach) ** 2)
        force[mesh.ring_nodes] += _at_most(ways, np.repeat(pulls, counts))

    return pull


def _thinned(ring: Floats, tolerance: float) -> Floats:
    return shapely.get_coordinates(shapely.LinearRing(ring).simplify(tolerance))[:-1]


def _at_most(vectors: Floats, lengths: Floats) -> Floats:
    return vectors * np.minimum(1, lengths / (np.hypot(*vectors.T) + 1e-300))[:, None]


@allocating_kernel
def _ways_back(points: Floats, sets: Ints, ends: Floats, starts: Ints, reach: float) -> Floats:
    """The way from each point to its set's nearest old segment; as long as `reach` at most."""
    ways = np.empty((len(points), 2))
    for place in range(len(points)):
        x, y, best_x, best_y = points[place, 0], points[place, 1], reach, 0.0
        for old in range(starts[sets[place]], starts[sets[place] + 1]):
            dx, dy, _ = from_segment(
                ends[old, 0] - x, ends[old, 1] - y, ends[old, 2] - x, ends[old, 3] - y
            )
            if dx * dx + dy * dy < best_x * best_x + best_y * best_y:
                best_x, best_y = -dx, -dy
        ways[place, 0], ways[place, 1] = best_x, best_y
    return ways

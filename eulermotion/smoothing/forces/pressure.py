"""A pressure inside each ring, which keeps its area while the paper's forces shorten it."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.smoothing.forces.paper import Sets
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.support.kernels import kernel

_FIRMNESS = 2.0  # pressure goes as area to minus this: higher keeps sizes, at a cost to shapes
_MOST_PRESSURE = 6.0  # times that at rest


class Pressure:
    """Just balances CurveSmoothing and EdgeContraction on a ring with the area that it began with.

    So a ring becomes rounder and no smaller, and a circle is at rest.
    """

    def __init__(
        self, mesh: Mesh, tension: float, sets: Sets = None, firmness: float = _FIRMNESS
    ) -> None:
        """`tension` is the even pull of EdgeContraction."""
        self.tension, self.firmness, self.rings = tension, firmness, mesh.rings_of(sets)
        self.areas = ring_measures(mesh.points, mesh.ring_nodes, mesh.ring_starts)[:, 0].copy()

    def __call__(self, mesh: Mesh, force: Floats) -> None:
        measures = ring_measures(mesh.points, mesh.ring_nodes, mesh.ring_starts)
        _press(
            mesh.points,
            mesh.ring_nodes,
            mesh.ring_starts,
            self.rings,
            measures,
            self.areas,
            self.tension,
            self.firmness,
            force,
        )


@kernel
def ring_measures(points: Floats, ring_nodes: Ints, ring_starts: Ints) -> Floats:
    """The signed area and the length of each ring."""
    measures = np.empty((len(ring_starts) - 1, 2))
    for ring in range(len(measures)):
        area, length, before = 0.0, 0.0, ring_nodes[ring_starts[ring + 1] - 1]
        left = points[before, 0]
        for place in range(ring_starts[ring], ring_starts[ring + 1]):
            node = ring_nodes[place]
            dx, dy = points[node, 0] - points[before, 0], points[node, 1] - points[before, 1]
            area += (points[node, 0] - left - dx / 2) * dy
            length += np.sqrt(dx * dx + dy * dy)
            before = node
        measures[ring, 0], measures[ring, 1] = area, length
    return measures


@kernel
def _press(
    points: Floats,
    ring_nodes: Ints,
    ring_starts: Ints,
    rings: Ints,
    measures: Floats,
    areas: Floats,
    tension: float,
    firmness: float,
    force: Floats,
) -> None:
    for ring in rings:
        start, stop = ring_starts[ring], ring_starts[ring + 1]
        area, length = measures[ring, 0], measures[ring, 1]
        smoothing = length / (stop - start) / 3  # the tension that CurveSmoothing amounts to
        squeeze = min(_MOST_PRESSURE, abs(areas[ring] / area) ** firmness)
        half = np.sign(area) * squeeze * (tension + smoothing) * np.pi / length
        a = ring_nodes[stop - 1]
        for place in range(start, stop):
            b = ring_nodes[place]
            x, y = half * (points[b, 1] - points[a, 1]), half * (points[a, 0] - points[b, 0])
            force[a, 0] += x
            force[a, 1] += y
            force[b, 0] += x
            force[b, 1] += y
            a = b

"""A pressure inside each ring, which keeps its area while the paper's forces shorten it."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.nodes import Mesh, Rings, ring_measures
from eulermotion.support.kernels import kernel

_FIRMNESS = 2.0  # pressure goes as area to minus this: higher keeps sizes, at a cost to shapes
_MOST_PRESSURE = 6.0  # times that at rest


def pressure(mesh: Mesh, tension: float, chosen: Ints, firmness: float = _FIRMNESS) -> Force:
    """Just balances the paper's forces on a ring with the area that it began with.

    So a ring becomes rounder and no smaller, and a circle is at rest. `tension` is the even pull
    of `edge_contraction`.
    """
    areas = ring_measures(mesh.rings)[0]
    return lambda mesh, force: _press(
        mesh.rings, chosen, ring_measures(mesh.rings), areas, tension, firmness, force
    )


@kernel
def _press(
    rings: Rings, chosen: Ints, now: Floats, areas: Floats, pull: float, power: float, force: Floats
) -> None:
    points, ring_nodes, ring_starts = rings
    for k in range(len(chosen)):
        ring = chosen[k]
        start, stop = ring_starts[ring], ring_starts[ring + 1]
        area, length = now[0, ring], now[1, ring]
        smoothing = length / (stop - start) / 3  # the tension that `curve_smoothing` amounts to
        squeeze = min(_MOST_PRESSURE, abs(areas[ring] / area) ** power)
        half = np.sign(area) * squeeze * (pull + smoothing) * np.pi / length
        a = ring_nodes[stop - 1]
        for place in range(start, stop):
            b = ring_nodes[place]
            x, y = half * (points[b, 1] - points[a, 1]), half * (points[a, 0] - points[b, 0])
            force[a, 0] += x
            force[a, 1] += y
            force[b, 0] += x
            force[b, 1] += y
            a = b

"""A force that keeps contours within the box that they started in."""

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.smoothing.mesh.nodes import Mesh

_RETURN = 0.5  # of the excess, in each iteration


class Framing:
    """Rounding would make a wide drawing taller, and so its text smaller in a wide picture.

    Each half of the drawing is squeezed as a whole, which leaves no flat top.
    """

    def __init__(self, mesh: Mesh, frame: Floats | None = None, rate: float = _RETURN) -> None:
        """`frame` is the size of a box about the origin, to keep within instead."""
        points, self.rate = mesh.points[mesh.element_count :], rate
        low, high = (
            (points.min(axis=0), points.max(axis=0)) if frame is None else (-frame / 2, frame / 2)
        )
        self.middle, self.half = (high + low) / 2, (high - low) / 2

    def __call__(self, mesh: Mesh, force: Floats) -> None:
        offsets = mesh.points[mesh.element_count :] - self.middle
        shares = offsets / self.half
        excess = np.where(shares > 0, shares.max(axis=0), -shares.min(axis=0)) - 1
        force[mesh.element_count :] -= self.rate * np.maximum(excess, 0) * offsets * abs(shares)

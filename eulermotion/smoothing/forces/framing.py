"""A force that keeps contours within the box that they started in."""

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.nodes import Mesh

_RETURN = 0.5  # of the excess, in each iteration


def framing(mesh: Mesh, frame: Floats | None = None, rate: float = _RETURN) -> Force:
    """Rounding would make a wide drawing taller, and so its text smaller in a wide picture.

    Each half of the drawing is squeezed as a whole, which leaves no flat top. `frame` is the size
    of a box about the origin, to keep within instead.
    """
    corners = mesh.points[mesh.element_count :] if frame is None else np.outer((-0.5, 0.5), frame)
    middle, half = (corners.max(axis=0) + corners.min(axis=0)) / 2, np.ptp(corners, axis=0) / 2

    def squeeze(mesh: Mesh, force: Floats) -> None:
        offsets = mesh.points[mesh.element_count :] - middle
        shares = offsets / half
        excess = np.where(shares > 0, shares.max(axis=0), -shares.min(axis=0)) - 1
        force[mesh.element_count :] -= rate * np.maximum(excess, 0) * offsets * abs(shares)

    return squeeze

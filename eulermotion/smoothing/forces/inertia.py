"""Momentum, which changes how fast the forces balance but not where."""

from eulermotion.geometry.arrays import Floats
from eulermotion.smoothing.loop import Force
from eulermotion.support.kernels import kernel


def inertia(step: float, share: float) -> Force:
    """Scales the forces that come before it, and adds a share of each node's last movement.

    Short steps keep stiff contours from shaking, and the share makes up for them over a slow drift.
    """
    return lambda mesh, force: _coast(mesh.history, step, share, force)


@kernel
def _coast(history: Floats, step: float, share: float, force: Floats) -> None:
    for node in range(len(force)):
        for axis in range(2):
            force[node, axis] = step * force[node, axis] + share * history[node, 3 + axis]

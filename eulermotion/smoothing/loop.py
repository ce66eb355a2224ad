"""The EulerSmooth loop: Algorithm 1 of Simonetto, Archambault and Scheidegger (2016)."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.support.kernels import kernel

Force = Callable[[Mesh, Floats], None]  # adds to each node's force
Constraint = Callable[[Mesh, Floats, Floats], None]  # given the forces, lowers each node's limit
PostStep = Callable[[Mesh], object]


def iterate(
    mesh: Mesh,
    forces: Sequence[Force],
    constraints: Sequence[Constraint],
    strides: Iterable[float],
    post_steps: Sequence[PostStep] = (),
) -> Iterator[None]:
    """Smooth the mesh in place, pausing after each iteration. A stride is its longest movement."""
    for stride in strides:
        force, limit = np.zeros(mesh.points.shape), np.empty(len(mesh.points))
        limit.fill(stride)
        for add_force in forces:
            add_force(mesh, force)
        for constrain in constraints:
            constrain(mesh, force, limit)
        _move(mesh.points, mesh.history, force, limit)
        for post_step in post_steps:
            post_step(mesh)
        yield


def cooling(stride: float, iterations: int) -> Iterator[float]:
    """The paper's DecreasingMaxMovement: strides that fall in a straight line to nothing."""
    return (stride * (1 - done / iterations) for done in range(iterations))


@kernel
def _move(points: Floats, history: Floats, force: Floats, limit: Floats) -> None:
    for node in range(len(points)):
        magnitude = np.sqrt(force[node, 0] ** 2 + force[node, 1] ** 2)
        share = limit[node] / magnitude if magnitude > limit[node] else 1.0
        for axis in range(2):
            history[node, 3 + axis] = share * force[node, axis]
            points[node, axis] += share * force[node, axis]

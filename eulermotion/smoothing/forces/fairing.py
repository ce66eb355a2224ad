"""A force that takes the lumps and kinks out of contours without shrinking them."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.nodes import Mesh, Rings
from eulermotion.support.kernels import allocating_kernel, inner, kernel

_WIDEST = 1 / 40  # of a ring's length: a wider blur would turn small ellipses into circles
_EVENING = 0.4  # how fast bends slide to midway between their neighbours; unstable from 1
_DAMPING = 0.1  # lower lets a shallow crossing slide faster, and overshoot


def fairing(width: float) -> Force:
    """Evens out the curvature along each ring, through its junctions too.

    A node's bulge is how far it lies from a blurred copy of its ring. Each node moves along the
    normal until it bulges as much as those around it do. That keeps the ring's area and leaves
    a circle as it is. Lumps up to about ten times `width` long go within tens of iterations.
    The forces that come before it are spread along the ring, so that a push leaves no dent.
    """

    def fair(mesh: Mesh, force: Floats) -> None:
        wanted = np.zeros((len(force), 5))
        _fair(mesh.rings, width, force, wanted)
        reconcile(mesh.points, mesh.segments, mesh.bend_starts[0], wanted, force)

    return fair


@inner
def _blur(values: Floats, steps: Floats, blurred: Floats) -> None:
    """Convolve a ring's values with exp(-|s| / width), by a sweep in each direction.

    steps[i] holds the weights, for the segment after place i, of all that came before it, of
    its first end and of its second.
    """
    count = len(values)
    for i in range(count):
        blurred[i] = 0.0
    ahead, behind = values[0], values[0]
    for lap in range(2):  # the first lap only warms up
        for i in range(count):
            after, back = (i + 1 if i + 1 < count else 0), count - 1 - i
            ahead = steps[i, 0] * ahead + steps[i, 1] * values[i] + steps[i, 2] * values[after]
            behind *= steps[back, 0]
            behind += steps[back, 1] * values[count - i if i else 0] + steps[back, 2] * values[back]
            blurred[after] += lap * ahead / 2
            blurred[back] += lap * behind / 2


@allocating_kernel
def _fair(rings: Rings, widest: float, force: Floats, wanted: Floats) -> None:
    points, ring_nodes, ring_starts = rings
    for ring in range(len(ring_starts) - 1):
        nodes = ring_nodes[ring_starts[ring] : ring_starts[ring + 1]]
        count = len(nodes)
        x, y, soft_x, soft_y = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
        bulge, usual, pushed = np.empty(count), np.empty(count), np.empty(count)
        for i in range(count):
            x[i], y[i] = points[nodes[i], 0], points[nodes[i], 1]
        length, steps = 0.0, np.empty((count, 3))
        for i in range(count):
            steps[i - 1, 0] = np.sqrt((x[i] - x[i - 1]) ** 2 + (y[i] - y[i - 1]) ** 2)
            length += steps[i - 1, 0]
        width = min(widest, _WIDEST * length)
        for i in range(count):
            span = max(steps[i, 0] / width, 1e-6)
            decay = np.exp(-span)
            mean = (1 - decay) / span
            steps[i, 0], steps[i, 1], steps[i, 2] = decay, mean - decay, 1 - mean
        _blur(x, steps, soft_x)
        _blur(y, steps, soft_y)
        for i in range(count):
            after = i + 1 if i + 1 < count else 0
            nx, ny = soft_y[after] - soft_y[i - 1], soft_x[i - 1] - soft_x[after]
            size = np.sqrt(nx * nx + ny * ny) + 1e-300
            bulge[i] = ((x[i] - soft_x[i]) * nx + (y[i] - soft_y[i]) * ny) / size
            x[i], y[i] = nx / size, ny / size
            pushed[i] = force[nodes[i], 0] * x[i] + force[nodes[i], 1] * y[i]
        _blur(pushed, steps, usual)
        for i in range(count):
            bulge[i] += usual[i]
            pushed[i] -= usual[i]
        _blur(bulge, steps, usual)
        for i in range(count):
            add_wanted(wanted, nodes[i], x[i], y[i], usual[i] - bulge[i] - pushed[i])


@inner
def add_wanted(wanted: Floats, node: int, nx: float, ny: float, offset: float) -> None:
    """Sum, for each node, n times the wanted movement and the matrix n nᵀ of its rings' normals."""
    wanted[node, 0] += nx * offset
    wanted[node, 1] += ny * offset
    wanted[node, 2] += nx * nx
    wanted[node, 3] += nx * ny
    wanted[node, 4] += ny * ny


@kernel
def reconcile(
    points: Floats, segments: Ints, first_bend: int, wanted: Floats, force: Floats
) -> None:
    """Move each node as best suits all its rings, and each bend along its run to even it out."""
    for node in range(len(points)):
        xx, xy, yy = wanted[node, 2], wanted[node, 3], wanted[node, 4]
        damping = _DAMPING * max(1.0, xx + yy)
        xx, yy = xx + damping, yy + damping
        force[node, 0] += (yy * wanted[node, 0] - xy * wanted[node, 1]) / (xx * yy - xy * xy)
        force[node, 1] += (xx * wanted[node, 1] - xy * wanted[node, 0]) / (xx * yy - xy * xy)
    for segment in range(len(segments)):
        node = segments[segment, 1]
        if node >= first_bend:
            before, after = segments[segment, 0], segments[segment + 1, 1]
            tx, ty = points[after, 0] - points[before, 0], points[after, 1] - points[before, 1]
            dx, dy = points[node, 0] - points[before, 0], points[node, 1] - points[before, 1]
            slide = _EVENING * (0.5 - (dx * tx + dy * ty) / (tx * tx + ty * ty + 1e-300))
            force[node, 0] += slide * tx
            force[node, 1] += slide * ty

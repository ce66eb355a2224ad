"""Lists of what is near what, kept from one iteration to the next while they hold."""

from collections.abc import Collection

import numpy as np

from eulermotion.model.drawing import Floats
from eulermotion.model.kernels import kernel
from eulermotion.smoothing.grid import Ints, near
from eulermotion.smoothing.mesh import Mesh

_SKIN = 0.15  # of the range: a thicker skin lasts longer, but lists more pairs that are too far


class Neighbours:
    """Looks a little further than it must, so a list holds until some node has moved that far."""

    def __init__(self) -> None:
        self._revision = -1
        self._anchors = np.empty((0, 2))
        self._found = np.empty((0, 2), np.int64)

    def among(self, mesh: Mesh, elements: Ints, reach: float) -> Ints:
        """Each pair of these elements that may be within reach, once."""
        count = mesh.element_count
        if self._revision < 0 or _strayed(mesh.points, self._anchors, _SKIN * reach):
            shapes = elements[:, None]
            pairs = near(mesh.points, np.full((count, 2), (0.5 + _SKIN) * reach), shapes, shapes)
            self._found = elements[pairs[pairs[:, 0] < pairs[:, 1]]]
            self._revision, self._anchors = 0, mesh.points[:count].copy()
        return self._found

    def between(
        self, mesh: Mesh, elements: Ints | None, sets: Collection[str] | None, reach: float
    ) -> Ints:
        """Rows of a node and the two ends of a segment that may be within its reach."""
        if self._revision != mesh.revision or _strayed(mesh.points, self._anchors, _SKIN * reach):
            nodes = mesh.nodes[mesh.element_count :] if elements is None else elements[:, None]
            segments = mesh.segments_of(sets)
            extents = np.full(mesh.points.shape, (0.5 + _SKIN) * reach)
            self._found = _triples(near(mesh.points, extents, nodes, segments), nodes, segments)
            self._revision, self._anchors = mesh.revision, mesh.points.copy()
        return self._found


@kernel
def _strayed(points: Floats, anchors: Floats, skin: float) -> bool:
    for node in range(len(anchors)):
        dx, dy = points[node, 0] - anchors[node, 0], points[node, 1] - anchors[node, 1]
        if dx * dx + dy * dy > skin * skin:
            return True
    return False


@kernel
def _triples(pairs: Ints, nodes: Ints, segments: Ints) -> Ints:
    triples, count = np.empty((len(pairs), 3), np.int64), 0
    for k in range(len(pairs)):
        node, a, b = nodes[pairs[k, 0], 0], segments[pairs[k, 1], 0], segments[pairs[k, 1], 1]
        triples[count, 0], triples[count, 1], triples[count, 2] = node, a, b
        count += (node != a) & (node != b)
    return triples[:count]

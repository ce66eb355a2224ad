"""Lists of what is near what, kept from one iteration to the next while they hold."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.grid import near
from eulermotion.smoothing.mesh.nodes import Mesh, Sets, away_from
from eulermotion.support.kernels import allocating_kernel, kernel

# A thicker skin lasts longer, but lists more pairs that are too far apart.
_SKIN = 0.1  # of a force's range
_LEAST_SKIN = 0.08  # of the mean segment


class Neighbours:
    """One list, which looks a little further than it must, and holds until a node has moved so."""

    def __init__(self) -> None:
        self._revision, self._skin = -1, 0.0
        self._anchors = self._cover = np.empty((0, 2))
        self._found = np.empty((0, 2), np.int64)

    def among(self, mesh: Mesh, elements: Ints, reach: float) -> Ints:
        """Each pair of these elements that may be within reach, once."""
        if self._revision < 0 or _strayed(mesh.points, self._anchors, _SKIN * reach):
            shapes, count = elements[:, None], elements.max(initial=0) + 1
            pairs = near(mesh.points, np.full((count, 2), (0.5 + _SKIN) * reach), shapes, shapes)
            self._found = elements[pairs[pairs[:, 0] < pairs[:, 1]]]
            self._revision, self._anchors = 0, mesh.points[:count].copy()
        return self._found

    def between(self, mesh: Mesh, elements: Ints | None, sets: Sets, reach: float) -> Ints:
        """Rows of a node and the two ends of a segment that may be within its reach."""
        if self._revision != mesh.revision or _strayed(mesh.points, self._anchors, self._skin):
            nodes = mesh.nodes[mesh.element_count :] if elements is None else elements[:, None]
            segments = mesh.segments_of(sets)
            self._skin = self._skin or max(_SKIN * reach, _least_skin(mesh))
            extents = np.empty(mesh.points.shape)
            extents.fill(reach / 2 + self._skin)
            pairs = near(mesh.points, extents, nodes, segments)
            self._found = _within(mesh.points, pairs, nodes, segments, reach + 2 * self._skin)
            self._revision, self._anchors = mesh.revision, mesh.points.copy()
        return self._found

    def swept(self, mesh: Mesh, reach: Floats) -> Ints:
        """Rows of a node and a segment that may meet, where each node has its own reach."""
        stale = self._revision != mesh.revision
        if stale or not _covered(mesh.points, reach, self._anchors, self._cover):
            self._skin = self._skin or _least_skin(mesh)
            self._revision, self._anchors = mesh.revision, mesh.points.copy()
            self._cover = reach + self._skin
            self._found = near(mesh.points, self._cover, mesh.nodes, mesh.segments)
        return self._found


def _least_skin(mesh: Mesh) -> float:
    ends = mesh.points[mesh.segments[:: 1 + len(mesh.segments) // 64]]
    return _LEAST_SKIN * float(np.abs(ends[:, 0] - ends[:, 1]).sum()) / max(1, len(ends))


@kernel
def _strayed(points: Floats, anchors: Floats, skin: float) -> bool:
    for node in range(len(anchors)):
        dx, dy = points[node, 0] - anchors[node, 0], points[node, 1] - anchors[node, 1]
        if dx * dx + dy * dy > skin * skin:
            return True
    return False


@kernel
def _covered(points: Floats, reach: Floats, anchors: Floats, cover: Floats) -> bool:
    for node in range(len(points)):
        for axis in range(2):
            moved = abs(points[node, axis] - anchors[node, axis])
            if moved + reach[node, axis] > cover[node, axis]:
                return False
    return True


@allocating_kernel
def _within(points: Floats, pairs: Ints, nodes: Ints, segments: Ints, reach: float) -> Ints:
    triples, count = np.empty((len(pairs), 3), np.int64), 0
    for k in range(len(pairs)):
        node, a, b = nodes[pairs[k, 0], 0], segments[pairs[k, 1], 0], segments[pairs[k, 1], 1]
        dx, dy, _ = away_from(points, a, b, node)
        triples[count, 0], triples[count, 1], triples[count, 2] = node, a, b
        count += (node != a) & (node != b) & (dx * dx + dy * dy < reach * reach)
    return triples[:count]

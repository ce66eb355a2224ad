"""Finding what is near what, with a uniform grid."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.support.kernels import allocating_kernel

_CELLS_PER_BOX = 4  # at most: more cells hold fewer boxes each, but take longer to clear


def near(points: Floats, reach: Floats, ones: Ints, others: Ints) -> Ints:
    """The pairs (i, j) where ones[i] may come within reach of others[j], ordered by i.

    A row of `ones` or `others` lists the nodes of one shape: a node, a segment or a triangle.
    `reach` is how far each node extends along x and along y.
    """
    return overlaps(boxes(points, reach, ones), boxes(points, reach, others))


@allocating_kernel
def boxes(points: Floats, reach: Floats, shapes: Ints) -> Floats:
    """Left, top, right and bottom of each shape."""
    found = np.empty((len(shapes), 4))
    for i in range(len(shapes)):
        for axis in range(2):
            low, high = np.inf, -np.inf
            for corner in range(shapes.shape[1]):
                node = shapes[i, corner]
                low = min(low, points[node, axis] - reach[node, axis])
                high = max(high, points[node, axis] + reach[node, axis])
            found[i, axis], found[i, axis + 2] = low, high
    return found


@allocating_kernel
def overlaps(ones: Floats, others: Floats) -> Ints:
    """The pairs (i, j) where box ones[i] meets box others[j], ordered by i."""
    left, top, right, bottom, size = np.inf, np.inf, -np.inf, -np.inf, 0.0
    count = len(others)
    if count == 0:
        return np.empty((count, 2), np.int64)
    for j in range(count):
        left, top = min(left, others[j, 0]), min(top, others[j, 1])
        right, bottom = max(right, others[j, 2]), max(bottom, others[j, 3])
        size += max(others[j, 2] - others[j, 0], others[j, 3] - others[j, 1]) / count
    width, height, most = right - left, bottom - top, _CELLS_PER_BOX * count
    scale = 1 / max(max(size, 1e-300), max(np.sqrt(width * height / most), (width + height) / most))
    columns, rows = int(width * scale) + 1, int(height * scale) + 1

    # A counting sort: the first pass sizes each cell, and the second fills it from its end.
    starts = np.empty(columns * rows + 1, np.int64)
    for cell in range(len(starts)):
        starts[cell] = 0
    members = starts
    for filling in range(2):
        for j in range(count):
            first, last = int((others[j, 0] - left) * scale), int((others[j, 2] - left) * scale)
            for row in range(
                int((others[j, 1] - top) * scale), int((others[j, 3] - top) * scale) + 1
            ):
                for cell in range(row * columns + first, row * columns + last + 1):
                    if filling:
                        starts[cell] -= 1
                        members[starts[cell]] = j
                    else:
                        starts[cell] += 1
        if not filling:
            for cell in range(1, len(starts)):
                starts[cell] += starts[cell - 1]
            members = np.empty(starts[-1], np.int64)

    seen_by = np.empty(count, np.int64)
    room = 16 * (len(ones) + count)
    while True:
        for j in range(count):
            seen_by[j] = -1
        pairs, found = np.empty((room + 1, 2), np.int64), 0
        for i in range(len(ones)):
            x0, y0, x1, y1 = ones[i, 0], ones[i, 1], ones[i, 2], ones[i, 3]
            if x0 > right or x1 < left or y0 > bottom or y1 < top:
                continue
            first, last = int((max(x0, left) - left) * scale), int((min(x1, right) - left) * scale)
            for row in range(
                int((max(y0, top) - top) * scale), int((min(y1, bottom) - top) * scale) + 1
            ):
                for k in range(starts[row * columns + first], starts[row * columns + last + 1]):
                    j = members[k]
                    # Written without a branch, which the processor would often guess wrongly.
                    slot = min(found, room)
                    pairs[slot, 0], pairs[slot, 1] = i, j
                    across = (others[j, 0] <= x1) & (others[j, 2] >= x0)
                    down = (others[j, 1] <= y1) & (others[j, 3] >= y0)
                    found += across & down & (seen_by[j] != i)
                    seen_by[j] = i
        if found <= room:
            return pairs[:found]
        room = found

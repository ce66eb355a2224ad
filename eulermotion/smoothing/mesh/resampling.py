"""FlexibleEdges: bends are removed where a run is crowded and added where it is stretched."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.geometry.gaps import segment_to_box
from eulermotion.geometry.grid import near
from eulermotion.smoothing.loop import PostStep
from eulermotion.smoothing.mesh.nodes import EVERY_LAYER, HISTORY, Mesh, Sets
from eulermotion.support.kernels import allocating_kernel

# The paper's lengths, in ideal distances: a bend goes if its neighbours are nearer than the first,
# and a segment is halved if it is longer than the second.
_SHORTEST_PAIR, LONGEST_SEGMENT = 1.45, 1.5
_MOST_PASSES = 24  # each one can halve or double the number of bends
_CLEARANCE = 1e-6  # of the diagonal: a short cut may come no closer to another node
_NO_PAIRS = np.empty((0, 2), np.int64)


def resampled(mesh: Mesh, longest: float, least_segments: float = 0, sets: Sets = None) -> PostStep:
    """Resample the mesh now, and return the post-step that keeps it so.

    No segment is longer than `longest`, and each ring has about `least_segments` or more. A run
    that bounds any set other than `sets` is left as it is.
    """
    expand = np.full(len(mesh.run_ends), longest)
    if least_segments:
        expand = np.minimum(expand, mesh.shortest_rings() / least_segments)
    contract = _SHORTEST_PAIR / LONGEST_SEGMENT * expand
    if others := mesh.other_sets(sets):
        contract[mesh.runs_of(others)], expand[mesh.runs_of(others)] = 0.0, np.inf
    for _ in range(_MOST_PASSES):
        if not resample(mesh, contract, expand):
            break
    return lambda mesh: resample(mesh, contract, expand)


def resample(mesh: Mesh, contract: Floats, expand: Floats) -> bool:
    """One pass, with both distances given for each run. Says whether anything changed.

    A bend goes if its neighbours are closer than `contract`, and nothing is between them.
    A segment that is longer than `expand` is halved.
    """
    points, starts, floor = mesh.points, mesh.bend_starts, _CLEARANCE * mesh.diagonal
    corners, stretched = _corners(points, mesh.segments, starts, mesh.least_bends, contract, expand)
    if not stretched and not len(corners):
        return False
    pairs = near(points, mesh.extents(floor), mesh.nodes, corners) if len(corners) else _NO_PAIRS
    kept = _kept(points, mesh.sizes, mesh.layers, corners, pairs, floor)
    if changed := stretched or not kept.all():
        mesh.replace_bends(*_rebuilt(points, mesh.history, mesh.run_ends, starts, kept, expand))
    return changed


@allocating_kernel
def _corners(
    points: Floats,
    segments: Ints,
    bend_starts: Ints,
    least_bends: Ints,
    contract: Floats,
    expand: Floats,
) -> tuple[Ints, bool]:
    """The corners that are short enough to cut, no two in a row, and if a segment is too long."""
    corners, count, stretched = np.empty((len(segments), 3), np.int64), 0, False
    first = 0
    for run in range(len(least_bends)):
        bends = bend_starts[run + 1] - bend_starts[run]
        spare, last_cut = bends - least_bends[run], -1
        for segment in range(first, first + bends + 1):
            before, node = segments[segment, 0], segments[segment, 1]
            x, y = points[before, 0], points[before, 1]
            stretched |= (points[node, 0] - x) ** 2 + (points[node, 1] - y) ** 2 > expand[run] ** 2
            if segment < first + bends and spare > 0 and before != last_cut:
                after = segments[segment + 1, 1]
                if (points[after, 0] - x) ** 2 + (points[after, 1] - y) ** 2 < contract[run] ** 2:
                    corners[count, 0], corners[count, 1], corners[count, 2] = before, node, after
                    count, spare, last_cut = count + 1, spare - 1, node
        first += bends + 1
    return corners[:count], stretched


@allocating_kernel
def _kept(
    points: Floats, sizes: Floats, layers: Ints, corners: Ints, pairs: Ints, floor: float
) -> Ints:
    """1 for each node that stays: all but the corners whose triangles are empty."""
    kept = np.empty(len(points), np.int64)
    for node in range(len(points)):
        kept[node] = 1
    for corner in range(len(corners)):
        kept[corners[corner, 1]] = 0
    for k in range(len(pairs)):
        node, corner = pairs[k, 0], pairs[k, 1]
        a, b, c = corners[corner, 0], corners[corner, 1], corners[corner, 2]
        if (node == a) | (node == b) | (node == c):
            continue
        if layers[node] != layers[b] and layers[node] != EVERY_LAYER:
            continue
        x, y = points[node, 0], points[node, 1]
        ax, ay, bx, by = points[a, 0] - x, points[a, 1] - y, points[b, 0] - x, points[b, 1] - y
        cx, cy = points[c, 0] - x, points[c, 1] - y
        width, height, radius = 0.0, 0.0, 0.0
        if node < len(sizes):
            width, height, radius = sizes[node, 0], sizes[node, 1], sizes[node, 2]
        ab, bc, ca = ax * by - ay * bx, bx * cy - by * cx, cx * ay - cy * ax
        inside = (ab * ca > 0 and bc * ca >= 0) or (bc * ca > 0 and ab * ca >= 0)
        if inside or segment_to_box(ax, ay, cx, cy, width, height)[0] < radius + floor:
            kept[b] = 1
    return kept


@allocating_kernel
def _rebuilt(
    points: Floats, history: Floats, run_ends: Ints, bend_starts: Ints, kept: Ints, expand: Floats
) -> tuple[Floats, Floats, Ints]:
    room = 2 * len(points) + len(run_ends)
    sources = np.empty((room, 2), np.int64)  # each new node is midway between two old ones
    starts = np.empty(len(bend_starts), np.int64)
    count = bend_starts[0]
    for node in range(count):
        sources[node, 0], sources[node, 1] = node, node
    for run in range(len(run_ends)):
        starts[run], before = count, run_ends[run, 0]
        for place in range(bend_starts[run], bend_starts[run + 1] + 1):
            is_bend = place < bend_starts[run + 1]
            node = place if is_bend else run_ends[run, 1]
            if kept[node]:
                dx, dy = points[node, 0] - points[before, 0], points[node, 1] - points[before, 1]
                if dx * dx + dy * dy > expand[run] ** 2:
                    sources[count, 0], sources[count, 1] = before, node
                    count += 1
                sources[count, 0], sources[count, 1] = node, node
                count, before = count + is_bend, node
    starts[-1] = count
    new_points, new_history = np.empty((count, 2)), np.empty((count, HISTORY))
    for node in range(count):
        one, other = sources[node, 0], sources[node, 1]
        for axis in range(2):
            new_points[node, axis] = (points[one, axis] + points[other, axis]) / 2
        for column in range(HISTORY):
            new_history[node, column] = (history[one, column] + history[other, column]) / 2
    return new_points, new_history, starts

"""Small geometry for the display list."""

import numpy as np

from eulermotion.model.drawing import Box, Floats, Ring

_QUARTER = np.linspace(0, np.pi / 2, 7)


def rounded(box: Box, radius: float) -> Ring:
    """A rectangle with round corners."""
    left, top, right, bottom = box
    radius = min(radius, (right - left) / 2, (bottom - top) / 2)
    left, top, right, bottom = left + radius, top + radius, right - radius, bottom - radius
    centres = np.array([(right, bottom), (left, bottom), (left, top), (right, top)])
    angles = _QUARTER + np.arange(4)[:, None] * np.pi / 2
    arcs = radius * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    return (centres[:, None] + arcs).reshape(-1, 2)


def signed_area(ring: Ring) -> float:
    """Positive if the ring runs clockwise on the screen."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2


def distances_along(ring: Ring) -> Floats:
    """From the first point to each point, and last to the first again."""
    steps = np.diff(ring, axis=0, append=ring[:1])
    return np.concatenate([[0], np.cumsum(np.hypot(steps[:, 0], steps[:, 1]))])


def points_along(ring: Ring, along: Floats, wanted: Floats) -> Floats:
    """The points at the wanted distances round a ring, given its `distances_along`."""
    closed = np.concatenate([ring, ring[:1]])
    wanted = wanted % (along[-1] or 1)
    return np.column_stack([np.interp(wanted, along, values) for values in closed.T])


def normals_of(points: Ring) -> Floats:
    """Unit normals, which point out of a clockwise ring."""
    wrapped = np.concatenate([points[-1:], points, points[:1]])
    chords = wrapped[2:] - wrapped[:-2]
    lengths = np.maximum(np.hypot(chords[:, 0], chords[:, 1]), 1e-12)
    return chords[:, ::-1] * (1, -1) / lengths[:, None]


def from_top(ring: Ring) -> Ring:
    """The ring, clockwise from above its middle, so that dashes keep their places as it moves."""
    ring = ring if signed_area(ring) > 0 else ring[::-1]
    following = np.roll(ring, -1, axis=0)
    middle = (ring[:, 0].min() + ring[:, 0].max()) / 2
    edges = np.flatnonzero((ring[:, 0] <= middle) & (following[:, 0] > middle))
    if not len(edges):
        return ring
    edge = edges[ring[edges, 1].argmin()]
    chord = following[edge] - ring[edge]
    start = ring[edge] + chord * (middle - ring[edge, 0]) / chord[0]
    return np.concatenate([[start], np.roll(ring, -edge - 1, axis=0)])


def counted(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each index as often as its count, and beside it 0, 1, ... up to that count."""
    indices = np.repeat(np.arange(len(counts)), counts)
    return indices, np.arange(len(indices)) - (np.cumsum(counts) - counts)[indices]


def ramp(t: float, start: float, end: float) -> float:
    """Eases from 0 at `start` to 1 at `end`."""
    share = min(max((t - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)

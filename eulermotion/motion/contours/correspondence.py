"""Which point of a ring becomes which point of another."""

import numpy as np
import shapely

from eulermotion.geometry.arrays import Complexes, Floats, Ints, Ring
from eulermotion.geometry.fourier import ring_of
from eulermotion.support.kernels import kernel

STEPS = 96  # places round the rings at which the match is chosen
FINENESS = 4  # slips tried in each step
MOST_SLIP = 56  # in those fractions of a step, either way
SMOOTHING = 1.5  # in steps: evens out the slip, which otherwise shows as ripples
# The weights on turning a stretch of curve, and on stretching it, beside that on moving it.
# Each pair is tried in turn until the ring stays simple all the way.
WEIGHTS = ((0.02, 0.001), (0.3, 0.002), (0.003, 0.0003), (2.0, 0.01), (0.1, 0.1))
# Rings are compared as shapes, whatever their place and size, unless this share of the old one is
# within STILL radii of the new. Then they are compared where they lie, so that part stays still.
ANCHORED = 0.45
STILL = 0.03
CONVEX = 0.999  # of its hull, that a ring fills if it counts as convex
CHECKS = np.linspace(0, 1, 17)[1:-1, None, None]


def correspond(old: Ring, new: Ring) -> tuple[Ring, Ring]:
    """Both rings with equally many points, matched in order. Neither changes shape."""
    if old.shape == new.shape and np.ptp(new - old, axis=0).max() <= 1e-9 * np.ptp(old):
        return old, new
    if all(area.area > CONVEX * area.convex_hull.area for area in map(shapely.Polygon, (old, new))):
        return _by_heading(old, new)
    one, other = _Loop(old), _Loop(new)
    gaps = np.abs(one.even[::FINENESS, None] - other.even).min(axis=1)
    anchored = np.mean(gaps < STILL * one.radius) > ANCHORED
    shapes = one.shape(one), other.shape(one if anchored else other)
    tried = []
    for turning, stretching in WEIGHTS:
        a, b = _matched(one, other, shapes, turning, stretching)
        tangles = np.count_nonzero(~shapely.is_simple(shapely.linearrings(a + (b - a) * CHECKS)))
        tried.append((tangles, a, b))
        if not tangles:
            break
    return min(tried, key=lambda trial: trial[0])[1:]


def _by_heading(old: Ring, new: Ring) -> tuple[Ring, Ring]:
    """Points at which two convex rings head the same way. Every blend of those is convex."""
    hulls = [
        shapely.get_coordinates(shapely.Polygon(own).convex_hull) @ (1, 1j) for own in (old, new)
    ]
    turns = np.unique(np.concatenate([np.angle(np.diff(hull)) for hull in hulls]).round(9))
    between = turns + np.diff(turns, append=turns[0] + 2 * np.pi) / 2
    outwards = np.exp(-1j * (between + np.pi / 2))[:, None]  # a hull runs clockwise
    start, end = (ring_of(hull[(hull * outwards).real.argmax(axis=1)]) for hull in hulls)
    return start, end


class _Loop:
    """A ring, wound one way, by share of its length."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring if shapely.LinearRing(ring).is_ccw else ring[::-1]
        lengths = np.linalg.norm(np.roll(self.ring, -1, axis=0) - self.ring, axis=1)
        self.corners = (np.cumsum(lengths) - lengths) / lengths.sum()
        self.even = even = self.at(np.arange(STEPS * FINENESS) / (STEPS * FINENESS)) @ np.array(
            [1, 1j]
        )
        self.centre, self.radius = even.mean(), even.std()
        self.heading = np.exp(1j * np.angle(np.roll(even, -FINENESS) - np.roll(even, FINENESS)))

    def shape(self, frame: "_Loop") -> Complexes:
        """Evenly spaced points, measured from a ring's centre in that ring's radii."""
        return (self.even - frame.centre) / frame.radius

    def at(self, shares: Floats) -> Ring:
        return np.column_stack([np.interp(shares, self.corners, v, period=1) for v in self.ring.T])


def _matched(
    one: _Loop, other: _Loop, shapes: tuple[Complexes, Complexes], turning: float, stretching: float
) -> tuple[Ring, Ring]:
    count = STEPS * FINENESS
    agreement = np.fft.ifft(np.fft.fft(shapes[0]).conj() * np.fft.fft(shapes[1])).real
    offset = int(agreement.argmax())
    # Slipping by s matches the point s before a step on one ring with that s after on the other.
    steps, slips = np.arange(STEPS)[:, None] * FINENESS, np.arange(-MOST_SLIP, MOST_SLIP + 1)
    i, j = (steps - slips) % count, (steps + slips + offset) % count
    costs = np.abs(shapes[0][i] - shapes[1][j]) ** 2
    costs += turning * np.abs(one.heading[i] - other.heading[j]) ** 2
    costs, path = np.tile(costs, (2, 1)), np.empty(2 * STEPS)
    _cheapest_slips(costs, stretching, np.zeros(costs.shape, np.int64), path)
    slip = _periodic(path - MOST_SLIP)
    along = np.arange(STEPS + 1) * FINENESS
    here, there = (along - slip) / count, (along + slip + offset) / count
    corners = (
        np.interp((one.corners - here[0]) % 1 + here[0], here, along),
        np.interp((other.corners - there[0]) % 1 + there[0], there, along),
    )
    every = np.sort(np.concatenate(corners))
    every = every[np.diff(every, append=every[0] + count) > 1e-3]
    return one.at(np.interp(every, along, here)), other.at(np.interp(every, along, there))


def _periodic(two_laps: Floats) -> Floats:
    """The middle lap, smoothed and closed, from step 0 to step 0 again."""
    lap = two_laps[STEPS // 2 : STEPS // 2 + STEPS + 1]
    changes = np.roll(np.diff(lap), STEPS // 2)
    blur = np.exp(-2 * (np.pi * SMOOTHING * np.fft.rfftfreq(STEPS)) ** 2)
    blur[0] = 0  # the changes add up to nothing
    changes = np.fft.irfft(np.fft.rfft(changes) * blur, STEPS)
    changes /= max(1.0, np.abs(changes).max() / (0.9 * FINENESS))  # no point may overtake another
    slip = np.concatenate([[0.0], np.cumsum(changes)])
    return slip + (lap[:-1].mean() - slip[:-1].mean())


@kernel
def _cheapest_slips(costs: Floats, stretching: float, came_from: Ints, path: Floats) -> None:
    """Dynamic time warping: the column of each row, changing by less than a step a row."""
    rows, columns = costs.shape
    for row in range(1, rows):
        for column in range(columns):
            least = np.inf
            for last in range(max(0, column - FINENESS + 1), min(columns, column + FINENESS)):
                total = costs[row - 1, last] + stretching * (column - last) * (column - last)
                if total < least:
                    least, came_from[row, column] = total, last
            costs[row, column] += least
    best = 0
    for column in range(columns):
        if costs[rows - 1, column] < costs[rows - 1, best]:
            best = column
    for row in range(rows - 1, -1, -1):
        path[row] = best
        best = came_from[row, best]

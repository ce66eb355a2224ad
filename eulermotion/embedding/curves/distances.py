"""Signed distances from many points to closed polygons, and their derivatives."""

from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner, kernel

_FAR = 10.0  # stands for a distance that was not worth measuring
_BATCH = 32  # points in one turn of a vectorised loop; any that are left over would be slow


class Distances(NamedTuple):
    """One row for each curve and one column for each point."""

    signed: Array  # negative inside
    segment: Array  # the nearest one
    along: Array  # where on that segment, 0 to 1
    normal_x: Array
    normal_y: Array
    slope: Array  # the energy's derivative by `signed`
    inside: Array  # for each point, the curves round it as a bit mask
    scratch: Array
    chosen: Array
    nearest: Array


def make_distances(curves: int, points: int) -> Distances:
    signed, along, normal_x, normal_y, slope = np.zeros((5, curves, points))
    return Distances(
        signed,
        np.zeros((curves, points), np.int32),
        along,
        normal_x,
        normal_y,
        slope,
        np.zeros(points, np.int64),
        np.zeros((3, points + _BATCH), np.float32),
        np.zeros(points, np.int32),
        np.zeros(points + _BATCH, np.int32),
    )


def signed_distances(outlines: Array, points: Array) -> tuple[Array, Array]:
    """From complex points to each row of `outlines`; and the rows round each point, as a mask."""
    every = np.concatenate([outlines.ravel(), points])
    table = make_distances(len(outlines), len(every))
    meeting = np.zeros(len(outlines), np.int64)
    measure(every.real.copy(), every.imag.copy(), outlines.shape[1], meeting, 0.0, table)
    return table.signed[:, outlines.size :], table.inside[outlines.size :]


@inner
def _four(values: Array, first: int) -> tuple[np.float32, ...]:
    a, b, c, d = values[first], values[first + 1], values[first + 2], values[first + 3]
    return np.float32(a), np.float32(b), np.float32(c), np.float32(d)


@inner
def _nearest_vertices(
    x: Array, y: Array, first: int, size: int, count: int, table: Distances
) -> None:
    # Brute force in single precision vectorises, and beats any index at these sizes.
    px, py, best, nearest = table.scratch[0], table.scratch[1], table.scratch[2], table.nearest
    count += -count % _BATCH
    for slot in range(count):
        best[slot] = np.inf
    for vertex in range(0, size, 4):  # four at a time spares most loads and stores
        xs, ys = _four(x, first + vertex), _four(y, first + vertex)
        for slot in range(count):
            least, index = best[slot], nearest[slot]
            for k in range(4):
                dx, dy = px[slot] - xs[k], py[slot] - ys[k]
                square = dx * dx + dy * dy
                index = np.int32(vertex + k) if square < least else index
                least = square if square < least else least
            best[slot], nearest[slot] = least, index


@inner
def _choose_points(
    x: Array, y: Array, size: int, curve: int, meeting: int, reach: float, table: Distances
) -> int:
    """List the points whose distance to a curve matters: not far points of unrelated curves."""
    curves, points = table.signed.shape
    left = top = np.inf
    right = bottom = -np.inf
    for point in range(curve * size, (curve + 1) * size):
        left, right = min(left, x[point] - reach), max(right, x[point] + reach)
        top, bottom = min(top, y[point] - reach), max(bottom, y[point] + reach)
    count = 0
    for owner in range(curves + 1):
        always = owner == curves or meeting >> owner & 1 == 1
        for point in range(owner * size, points if owner == curves else (owner + 1) * size):
            table.slope[curve, point], table.signed[curve, point] = 0.0, _FAR
            near = (left < x[point]) & (x[point] < right) & (top < y[point]) & (y[point] < bottom)
            table.scratch[0, count], table.scratch[1, count] = x[point], y[point]
            table.chosen[count] = point
            count += (always | near) & (owner != curve)
    return count


@kernel
def measure(x: Array, y: Array, size: int, meeting: Array, reach: float, table: Distances) -> None:
    """Fill the table. The points begin with `size` vertices of each curve, a multiple of four."""
    for index in range(len(x)):
        table.inside[index] = 0
    for curve in range(len(meeting)):
        first = curve * size
        count = _choose_points(x, y, size, curve, meeting[curve], reach, table)
        _nearest_vertices(x, y, first, size, count, table)
        for slot in range(count):
            # Unsigned indices spare a check for negative ones.
            point, vertex = np.uint64(table.chosen[slot]), np.int64(table.nearest[slot])
            at = np.uint64(first + vertex)
            before = np.uint64(first + (vertex - 1 if vertex > 0 else size - 1))
            after = np.uint64(first + (vertex + 1 if vertex < size - 1 else 0))
            tx, ty = x[after] - x[before], y[after] - y[before]
            ahead = (x[point] - x[at]) * tx + (y[point] - y[at]) * ty > 0
            start, end = at if ahead else before, after if ahead else at
            ex, ey = x[end] - x[start], y[end] - y[start]
            dx, dy = x[point] - x[start], y[point] - y[start]
            along = min(1.0, max(0.0, (dx * ex + dy * ey) / (ex * ex + ey * ey + 1e-30)))
            dx, dy = dx - along * ex, dy - along * ey
            within = dx * ty - dy * tx < 0
            signed = (np.sqrt(dx * dx + dy * dy) + 1e-30) * (-1.0 if within else 1.0)
            table.inside[point] |= np.int64(within) << curve
            table.signed[curve, point] = signed
            table.segment[curve, point] = np.int64(start) - first
            table.along[curve, point] = along
            table.normal_x[curve, point] = dx / signed
            table.normal_y[curve, point] = dy / signed


@inner
def spread_slopes(size: int, table: Distances, gx: Array, gy: Array) -> None:
    """Turn derivatives by distance into derivatives by position."""
    curves, points = table.signed.shape
    for curve in range(curves):
        for point in range(points):
            slope = table.slope[curve, point]
            if slope == 0.0:
                continue
            fx, fy = slope * table.normal_x[curve, point], slope * table.normal_y[curve, point]
            segment, along = table.segment[curve, point], table.along[curve, point]
            start = curve * size + segment
            end = start + 1 if segment + 1 < size else curve * size
            gx[point] += fx
            gy[point] += fy
            gx[start] -= (1 - along) * fx
            gy[start] -= (1 - along) * fy
            gx[end] -= along * fx
            gy[end] -= along * fy

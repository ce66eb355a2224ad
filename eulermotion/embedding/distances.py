"""Signed distances from many points to closed polygons, and their derivatives."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eulermotion.model.kernels import kernel

Array = NDArray[Any]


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
        np.zeros((3, points), np.float32),
        np.zeros(points, np.int32),
    )


def signed_distances(outlines: Array, points: Array) -> tuple[Array, Array]:
    """From complex points to each row of `outlines`; and the rows round each point, as a mask."""
    every = np.concatenate([outlines.ravel(), points])
    table = make_distances(len(outlines), len(every))
    measure(every.real.copy(), every.imag.copy(), outlines.shape[1], table)
    return table.signed[:, outlines.size :], table.inside[outlines.size :]


@kernel
def _nearest_vertices(x: Array, y: Array, first: int, size: int, table: Distances) -> None:
    # Brute force in single precision vectorises, and beats any index at these sizes.
    px, py, best, nearest = table.scratch[0], table.scratch[1], table.scratch[2], table.nearest
    for point in range(len(best)):
        best[point] = np.inf
    for vertex in range(size):
        vx, vy, index = (
            np.float32(x[first + vertex]),
            np.float32(y[first + vertex]),
            np.int32(vertex),
        )
        for point in range(len(best)):
            dx, dy = px[point] - vx, py[point] - vy
            square, old, old_index = dx * dx + dy * dy, best[point], nearest[point]
            nearest[point] = index if square < old else old_index
            best[point] = square if square < old else old


@kernel
def measure(x: Array, y: Array, size: int, table: Distances) -> None:
    """Fill the table. The points begin with the curves' own vertices, `size` to a curve."""
    curves, points = table.signed.shape
    for point in range(points):
        table.scratch[0, point], table.scratch[1, point] = x[point], y[point]
        table.inside[point] = 0
    for curve in range(curves):
        first = curve * size
        _nearest_vertices(x, y, first, size, table)
        for point in range(points):
            table.slope[curve, point] = 0.0
            if first <= point < first + size:
                continue
            at = np.int64(table.nearest[point])
            before = at - 1 if at > 0 else size - 1
            after = at + 1 if at < size - 1 else 0
            tx, ty = x[first + after] - x[first + before], y[first + after] - y[first + before]
            ahead = (x[point] - x[first + at]) * tx + (y[point] - y[first + at]) * ty > 0
            start, end = (at, after) if ahead else (before, at)
            ex, ey = x[first + end] - x[first + start], y[first + end] - y[first + start]
            dx, dy = x[point] - x[first + start], y[point] - y[first + start]
            along = min(1.0, max(0.0, (dx * ex + dy * ey) / (ex * ex + ey * ey + 1e-30)))
            dx, dy = dx - along * ex, dy - along * ey
            signed = np.sqrt(dx * dx + dy * dy) + 1e-30
            if dx * ty - dy * tx < 0:
                signed = -signed
                table.inside[point] |= 1 << curve
            table.signed[curve, point] = signed
            table.segment[curve, point] = start
            table.along[curve, point] = along
            table.normal_x[curve, point] = dx / signed
            table.normal_y[curve, point] = dy / signed


@kernel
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
            start, end = curve * size + segment, curve * size + (segment + 1) % size
            gx[point] += fx
            gy[point] += fy
            gx[start] -= (1 - along) * fx
            gy[start] -= (1 - along) * fy
            gx[end] -= along * fx
            gy[end] -= along * fy

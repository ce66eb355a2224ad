"""The exact areas of the zones that polygons make, and the energy of missing their targets."""

from typing import NamedTuple

import numpy as np

from eulermotion.embedding.curves.distances import Distances
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner

_MOST_CUTS = 32  # of one segment; more need curves that all but coincide


class Pieces(NamedTuple):
    """The segments of all curves, cut where they cross."""

    where: Array  # start vertex, end vertex, zone inside, zone outside
    span: Array  # from and to, along the segment
    cut_at: Array
    cut_by: Array
    area: Array  # of each zone; the last entry gathers the unwanted ones
    pressure: Array


def make_pieces(vertices: int, zones: int) -> Pieces:
    room = 4 * vertices + _MOST_CUTS
    return Pieces(
        np.zeros((room, 4), np.int64),
        np.zeros((room, 2)),
        np.zeros(_MOST_CUTS + 1),
        np.zeros(_MOST_CUTS + 1, np.int64),
        np.zeros(zones + 1),
        np.zeros(zones + 1),
    )


@inner
def index_of(masks: Array, mask: int) -> int:
    """The place of a mask among sorted masks, or their number if it is not there."""
    low, high = 0, len(masks)
    while high - low > 1:
        middle = (low + high) >> 1
        if masks[middle] <= mask:
            low = middle
        else:
            high = middle
    return low if masks[low] == mask else len(masks)


@inner
def cut_curves(x: Array, y: Array, size: int, table: Distances, zones: Array, out: Pieces) -> int:
    """Fill in the pieces and the areas, and return the number of pieces."""
    curves, count, curve = len(table.signed), 0, 0
    known = inner = outer = -1  # the last piece's curves, and its zones
    for zone in range(len(out.area)):
        out.area[zone] = 0.0
    for start in range(curves * size):
        if start == (curve + 1) * size:
            curve, known = curve + 1, -1
        end = start + 1 if start + 1 < (curve + 1) * size else curve * size
        ex, ey = x[end] - x[start], y[end] - y[start]
        length, cuts = np.sqrt(ex * ex + ey * ey), 0
        for other in range(curves):
            gap = abs(table.signed[other, start]) + abs(table.signed[other, end])
            if other == curve or gap > 1.01 * length:
                continue
            nearest = table.segment[other, start]
            a, b = other * size + nearest, other * size + (nearest + 1) % size
            span = int(
                min(2 + 2 * length / (abs(x[a] - x[b]) + abs(y[a] - y[b]) + 1e-9), size / 2 - 1)
            )
            for near in range(nearest - span, nearest + span + 1):
                a = other * size + near + size * ((near < 0) - (near >= size))
                b = a + 1 if a + 1 < (other + 1) * size else other * size
                side_a = ex * (y[a] - y[start]) - ey * (x[a] - x[start])
                side_b = ex * (y[b] - y[start]) - ey * (x[b] - x[start])
                if (side_a > 0) == (side_b > 0):
                    continue
                share = side_a / (side_a - side_b)
                dx = x[a] + share * (x[b] - x[a]) - x[start]
                dy = y[a] + share * (y[b] - y[a]) - y[start]
                at = (dx * ex + dy * ey) / (length * length)
                if 0 <= at < 1 and cuts < _MOST_CUTS:
                    slot = cuts
                    while slot > 0 and out.cut_at[slot - 1] > at:
                        out.cut_at[slot] = out.cut_at[slot - 1]
                        out.cut_by[slot] = out.cut_by[slot - 1]
                        slot -= 1
                    out.cut_at[slot], out.cut_by[slot] = at, other
                    cuts += 1
        out.cut_at[cuts] = 1.0
        mask, begin = table.inside[start], 0.0
        swept = (x[start] * ey - y[start] * ex) / 2
        for cut in range(min(cuts + 1, len(out.span) - count)):
            if mask != known:
                inner, outer = index_of(zones, mask | 1 << curve), index_of(zones, mask)
                known = mask
            out.area[inner] += swept * (out.cut_at[cut] - begin)
            out.area[outer] -= swept * (out.cut_at[cut] - begin)
            out.where[count, 0], out.where[count, 1] = start, end
            out.where[count, 2], out.where[count, 3] = inner, outer
            out.span[count, 0], out.span[count, 1] = begin, out.cut_at[cut]
            count += 1
            mask, begin = mask ^ 1 << out.cut_by[cut], out.cut_at[cut]
    return count


@inner
def spread_pressure(x: Array, y: Array, count: int, pieces: Pieces, gx: Array, gy: Array) -> None:
    """Turn derivatives by area into derivatives by position."""
    for piece in range(count):
        start, end = pieces.where[piece, 0], pieces.where[piece, 1]
        push = pieces.pressure[pieces.where[piece, 2]] - pieces.pressure[pieces.where[piece, 3]]
        begin, finish = pieces.span[piece, 0], pieces.span[piece, 1]
        late = push * (finish * finish - begin * begin) / 2
        early = push * (finish - begin) - late
        nx, ny = y[end] - y[start], x[start] - x[end]
        gx[start] += early * nx
        gy[start] += early * ny
        gx[end] += late * nx
        gy[end] += late * ny

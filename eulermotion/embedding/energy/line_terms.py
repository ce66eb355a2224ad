"""The parts of the energy that keep lines apart, where margins leave them free to part."""

import numpy as np

from eulermotion.embedding.curves.distances import Distances
from eulermotion.embedding.energy.areas import index_of
from eulermotion.embedding.energy.arrays import Weights
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner, kernel

# In gaps. Longer reaches are easier to read, and call for wider margins.
_PARALLEL_REACH = 1.1
_KNOT_REACH = 0.9
_DEEPEST = 1.5  # reaches; a crossing further on the wrong side of a curve is left to the borders
_ROUNDED = 0.08  # of a reach; less parts touching lines more sharply, and roughens the descent


@inner
def _closeness(distance: float, reach: float) -> tuple[float, float]:
    """From about 1 at no distance to 0 at the reach, and its derivative."""
    root = np.sqrt((distance / reach) ** 2 + _ROUNDED**2)
    if root >= 1:
        return 0.0, 0.0
    return 1 - root, -distance / (reach * reach * root)


@kernel
def line_energy(size: int, zones: Array, weights: Weights, table: Distances) -> float:
    """No segment should lie along another curve, and no crossing near a third curve."""
    signed, slope, curves, energy = table.signed, table.slope, len(table.signed), 0.0
    reach, weight = _PARALLEL_REACH * weights.gap, weights.parallel / size
    for start in range(curves * size):
        curve = start // size
        end = start + 1 if start + 1 < (curve + 1) * size else curve * size
        for other in range(curves):
            a, b = signed[other, start], signed[other, end]
            if abs(a) < reach and abs(b) < reach:
                (near_a, rate_a), (near_b, rate_b) = _closeness(a, reach), _closeness(b, reach)
                energy += weight * near_a * near_b
                slope[other, start] += weight * rate_a * near_b
                slope[other, end] += weight * near_a * rate_b
            if a * b < 0:
                energy += _knot_energy(start, end, curve, other, zones, weights, table)
    return energy


@inner
def _may_cross(zones: Array, mask: int, one: int, other: int) -> bool:
    """Whether all four zones round a crossing of two curves may be drawn."""
    allowed = True
    for corner in range(4):
        zone = mask | (corner & 1) << one | (corner >> 1) << other
        allowed &= index_of(zones, zone) < len(zones)
    return allowed


@inner
def _knot_energy(
    start: int, end: int, curve: int, other: int, zones: Array, weights: Weights, table: Distances
) -> float:
    """A crossing is pushed away from third curves, or over one if it makes an unwanted zone."""
    signed, slope, reach = table.signed, table.slope, _KNOT_REACH * weights.gap
    a, b = signed[other, start], signed[other, end]
    at, mask = a / (a - b), 0
    for third in range(len(signed)):
        inside = signed[third, start] + at * (signed[third, end] - signed[third, start]) < 0
        mask |= (inside and third != other) << third
    way_out, deepest = -1, _DEEPEST * reach
    allowed = _may_cross(zones, mask, curve, other)
    for third in range(0 if allowed else len(signed)):
        depth = abs(signed[third, start] + at * (signed[third, end] - signed[third, start]))
        if (
            third != other
            and depth < deepest
            and _may_cross(zones, mask ^ 1 << third, curve, other)
        ):
            way_out, deepest = third, depth
    energy = 0.0 if allowed or way_out >= 0 else weights.knot * (1 + 2 * _DEEPEST)
    for third in range(len(signed)):
        c, d = signed[third, start], signed[third, end]
        distance = c + at * (d - c)
        near, push = 1 - abs(distance) / reach, 2 * weights.knot * np.sign(distance) / reach
        if third == way_out:
            energy += weights.knot * (3 - 2 * near)
        elif third != other and near > 0:
            energy += weights.knot * near * near
            push *= -near
        else:
            continue
        slope[third, start] += push * (1 - at)
        slope[third, end] += push * at
        slope[other, start] -= push * (d - c) * b / (a - b) ** 2
        slope[other, end] += push * (d - c) * a / (a - b) ** 2
    return energy

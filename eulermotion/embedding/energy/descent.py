"""Limited-memory BFGS on the energy.

SciPy's costs more for each iteration than the energy does, so the loop is compiled with it.
"""

import numpy as np

from eulermotion.embedding.energy.arrays import (
    CurveArrays,
    ItemArrays,
    Topology,
    Weights,
    Workspace,
)
from eulermotion.embedding.energy.total import evaluate
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner, kernel

MEMORY = 8
_LONGEST_STEP = 0.08  # longer ones carry curves through each other
_PATIENCE = 10  # evaluations over which progress is judged

_FIRST_GAIN = 1e-3  # the first step, per unit of gradient; larger is often rejected
_ARMIJO = 1e-4  # the share of the predicted fall that a step must achieve
_BACKTRACK = 0.3  # a rejected step shrinks to this share; less wastes fewer tries, but goes slower


@inner
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total


@inner
def _blend(out: Array, a: Array, factor: float, b: Array) -> None:
    for index in range(len(out)):
        out[index] = a[index] + factor * b[index]


@kernel
def descend(
    values: Array,
    freedom: Array,
    curve_arrays: CurveArrays,
    topology: Topology,
    items: ItemArrays,
    weights: Weights,
    work: Workspace,
    rows: Array,
    evaluations: int,
    tolerance: float,
) -> tuple[float, int]:
    """Improve `values` in place; return their energy and the evaluations used.

    `freedom` scales each variable's steps, and `rows` is scratch space: 2 * MEMORY + 6 rows.
    """
    gradient, trial, trial_gradient, direction, inverse, alpha = (
        rows[0], rows[1], rows[2], rows[3], rows[4], rows[5]
    )  # fmt: skip
    energy = checkpoint = np.inf
    stored, used, gain, step, slope = 0, 0, _FIRST_GAIN, 0.0, 0.0
    for index in range(len(values)):
        direction[index] = 0.0
    while used < evaluations:
        _blend(trial, values, step, direction)
        new = evaluate(trial, curve_arrays, topology, items, weights, work, trial_gradient)
        used += 1
        if used % _PATIENCE == 0:
            if checkpoint - min(energy, new) < tolerance:
                break
            checkpoint = min(energy, new)
        if not new <= energy + _ARMIJO * step * slope:
            step *= _BACKTRACK
            continue
        if used > 1:
            moved, turned = rows[6 + stored % MEMORY], rows[6 + MEMORY + stored % MEMORY]
            curvature = step * (_dot(trial_gradient, direction) - slope)
            if curvature > 1e-14:
                _blend(moved, trial, -1.0, values)
                _blend(turned, trial_gradient, -1.0, gradient)
                inverse[stored % MEMORY], square = 1 / curvature, 0.0
                for index in range(len(values)):
                    square += turned[index] ** 2 * freedom[index]
                gain = curvature / square
                stored += 1
            else:
                gain *= 2
        energy = new
        for index in range(len(values)):
            values[index], gradient[index] = trial[index], trial_gradient[index]
            direction[index] = -gradient[index]
        oldest = max(0, stored - MEMORY)
        for age in range(stored - 1, oldest - 1, -1):
            slot = age % MEMORY
            alpha[slot] = inverse[slot] * _dot(rows[6 + slot], direction)
            _blend(direction, direction, -alpha[slot], rows[6 + MEMORY + slot])
        for index in range(len(values)):
            direction[index] *= gain * freedom[index]
        for age in range(oldest, stored):
            slot = age % MEMORY
            beta = inverse[slot] * _dot(rows[6 + MEMORY + slot], direction)
            _blend(direction, direction, alpha[slot] - beta, rows[6 + slot])
        longest = 1e-30
        for index in range(len(values)):
            longest = max(longest, abs(direction[index]))
        step, slope = min(1.0, _LONGEST_STEP / longest), _dot(gradient, direction)
    return energy, used

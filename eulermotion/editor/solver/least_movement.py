"""A soft-constrained least-norm QP, solved by a dual active-set method.

It finds the shortest step that meets linear conditions, each a spring of its own stiffness.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from eulermotion.geometry.arrays import Flags, Floats, Ints
from eulermotion.model.frames import Part
from eulermotion.model.zones import Zone
from eulermotion.support.kernels import allocating_kernel, inner

HARD = 1e5  # the stiffness of what must hold, against 1 for moving a label

_TOLERANCE = 1e-7
_MOST_BINDING = 600  # conditions at once; the work grows with the cube of this
_BLAMED = 12  # of each kind of condition, those that push hardest
_FIXED_FIRST = 8.0  # times as much blame for what is fixed


@dataclass(frozen=True)
class Obstacle:
    """What stops a move."""

    text: str
    parts: tuple[Part, ...] = ()
    zone: Zone | None = None
    clause: int | None = None  # the index of a constraint
    fixed: bool = False  # it cannot give way, so it is the cause and not a link in a chain


@dataclass(frozen=True, eq=False)
class Rows:
    """Conditions on a step: `matrix @ step` must be at least `need`, or `equal` to it."""

    matrix: sparse.csr_array
    need: Floats
    stiffness: ArrayLike = HARD
    equal: ArrayLike = False
    blame: Callable[[int], Obstacle] | None = None


def rows_on_points(points: Ints, factors: Floats, count: int) -> sparse.csr_array:
    """Each row lists some of `count` points, with a factor for the x and the y of each."""
    rows, width = points.shape
    columns = (2 * points[..., None] + np.arange(2)).ravel()
    starts = np.arange(rows + 1) * 2 * width
    return sparse.csr_array((factors.ravel(), columns, starts), shape=(rows, 2 * count))


def least_movement(
    conditions: Sequence[Rows], modes: sparse.csr_array, start: Floats
) -> tuple[Floats, list[Floats]]:
    """The step from `start` that ends nearest to zero, and the force in each condition.

    `modes` turns a step into the movement that the conditions speak of.
    """

    def joined(values: Callable[[Rows], ArrayLike]) -> np.ndarray:
        return np.concatenate([np.broadcast_to(values(r), r.need.shape) for r in conditions])

    weights, equal = np.sqrt(joined(lambda r: r.stiffness)), joined(lambda r: r.equal)
    matrix = sparse.vstack([rows.matrix for rows in conditions], format="csr") @ modes
    matrix.data *= np.repeat(weights, np.diff(matrix.indptr))
    need = weights * joined(lambda rows: rows.need)
    step, forces = -start, np.zeros(len(need))
    starts, columns = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64)
    _solve(starts, columns, matrix.data, need, equal, _TOLERANCE * weights, step, forces)
    ends = np.cumsum([len(rows.need) for rows in conditions])
    return step, np.split(weights * forces, ends[:-1])


@inner
def _dot(starts: Ints, columns: Ints, values: Floats, row: int, vector: Floats) -> float:
    total = 0.0
    for k in range(starts[row], starts[row + 1]):
        total += values[k] * vector[columns[k]]
    return total


@inner
def _add(
    starts: Ints, columns: Ints, values: Floats, row: int, factor: float, vector: Floats
) -> None:
    for k in range(starts[row], starts[row + 1]):
        vector[columns[k]] += factor * values[k]


@allocating_kernel
def _solve(
    starts: Ints,
    columns: Ints,
    values: Floats,
    need: Floats,
    equal: Flags,
    tolerances: Floats,
    step: Floats,
    forces: Floats,
) -> None:
    """Lawson and Hanson's active sets, on the forces. Each condition is a spring of stiffness 1.

    SciPy's routine takes a dense matrix, and is many times slower here.
    """
    most = min(len(need), _MOST_BINDING)
    binding, factor = np.empty(most, np.int64), np.empty((most, most))
    change, spread = np.empty(most), np.zeros(len(step))
    count = factored = 0
    for _ in range(4 * most):
        worst, chosen = 1.0, -1
        for row in range(len(need)):
            if forces[row] == 0:
                short = need[row] - _dot(starts, columns, values, row, step)
                short = (abs(short) if equal[row] else short) / tolerances[row]
                if short > worst:
                    worst, chosen = short, row
        if chosen < 0 or count == most:
            return
        binding[count], count, loose = chosen, count + 1, 0
        while loose >= 0:
            for i in range(factored, count):  # Cholesky's factor, a row at a time
                _add(starts, columns, values, binding[i], 1.0, spread)
                for j in range(i + 1):
                    total = _dot(starts, columns, values, binding[j], spread)
                    for k in range(j):
                        total -= factor[i, k] * factor[j, k]
                    factor[i, j] = total / factor[j, j] if j < i else np.sqrt(max(total, 0) + 1)
                _add(starts, columns, values, binding[i], -1.0, spread)
            for i in range(count):
                row = binding[i]
                total = need[row] - _dot(starts, columns, values, row, step) - forces[row]
                for k in range(i):
                    total -= factor[i, k] * change[k]
                change[i] = total / factor[i, i]
            share, loose = 1.0, -1
            for i in range(count - 1, -1, -1):
                change[i] /= factor[i, i]
                for k in range(i):
                    change[k] -= factor[i, k] * change[i]
                if not equal[binding[i]] and forces[binding[i]] + share * change[i] < 0:
                    share, loose = -forces[binding[i]] / change[i], i
            for i in range(count):
                forces[binding[i]] += share * change[i]
                _add(starts, columns, values, binding[i], share * change[i], step)
            factored = count
            if loose >= 0:  # a contact cannot pull
                forces[binding[loose]], count, factored = 0.0, count - 1, loose
                for i in range(loose, count):
                    binding[i] = binding[i + 1]


def in_the_way(conditions: Sequence[Rows], forces: Sequence[Floats]) -> Obstacle | None:
    """What pushes back hardest. Among those that push hard, what is fixed comes first."""
    found = [
        (float(abs(force[row])), rows.blame(row))
        for rows, force in zip(conditions, forces, strict=True)
        if rows.blame
        for row in np.argsort(-abs(force), kind="stable")[:_BLAMED].tolist()
        if force[row]
    ]
    found.sort(key=lambda pair: -pair[0] * (_FIXED_FIRST if pair[1].fixed else 1))
    return found[0][1] if found else None

"""Each relation between circles as sums of lengths that must be zero, or above zero."""

import numpy as np

from eulermotion.embedding.rcc8.semantics import KINDS, Atoms, Indices
from eulermotion.geometry.arrays import Floats

# What each kind asks of the sum, with these factors, of: the distance, the first radius, the
# second radius, the offset in x and in y, and the stated radius. The sum must be 0 where the
# last figure is; elsewhere it must be positive, and looks best at that many rooms or more.
_CONDITIONS: dict[str, list[tuple[float, ...]]] = {
    "DC": [(1, -1, -1, 0, 0, 0, 0.45)],
    "EC": [(1, -1, -1, 0, 0, 0, 0)],
    "PO": [(-1, 1, 1, 0, 0, 0, 1.0), (1, -1, 1, 0, 0, 0, 1.05), (1, 1, -1, 0, 0, 0, 1.05)],
    "TPP": [(-1, -1, 1, 0, 0, 0, 0), (0, -1, 1, 0, 0, 0, 0.65)],
    "NTPP": [(-1, -1, 1, 0, 0, 0, 0.4), (0, -1, 1, 0, 0, 0, 0.75)],
    "EQ": [(0, 0, 0, 1, 0, 0, 0), (0, 0, 0, 0, 1, 0, 0), (0, 1, -1, 0, 0, 0, 0)],
    "radius": [(0, 1, 0, 0, 0, -1, 0)],
}
_TABLE = np.array([row for kind in KINDS for row in _CONDITIONS[kind]], dtype=float)
_KIND_OF_ROW = np.array([n for n, kind in enumerate(KINDS) for _ in _CONDITIONS[kind]])


class Conditions:
    def __init__(self, atoms: Atoms, weight: float = 1.0) -> None:
        self.owner, rows = np.nonzero(atoms.kind[:, None] == _KIND_OF_ROW)
        self.count, self.weight = len(atoms), weight
        self.atoms = atoms[self.owner]
        self.factors, self.preferred = _TABLE[rows, :-1].T, _TABLE[rows, -1]

    def _sums(self, circles: Floats) -> tuple[Floats, Floats, Floats]:
        x, y, radius = np.moveaxis(circles, -1, 0)
        first, second = self.atoms.first, self.atoms.second
        dx, dy = x[..., first] - x[..., second], y[..., first] - y[..., second]
        a, b = radius[..., first], radius[..., second]
        terms = (np.sqrt(dx * dx + dy * dy), a, b, dx, dy, self.atoms.radius)
        products = [factor * term for factor, term in zip(self.factors, terms, strict=True)]
        return sum(products[1:], products[0]), a, b

    def violations(self, circles: Floats, margin: float) -> Floats:
        sums, a, b = self._sums(circles)
        short = np.minimum(0, sums - margin * np.minimum(a, b))
        return np.where(self.preferred > 0, short, sums) / (a + b)

    def shortfalls(self, circles: Floats, room: Floats) -> Floats:
        short = np.minimum(0, self._sums(circles)[0] / room - self.preferred)
        return short * (self.weight * (self.preferred > 0))

    def by_atom(self, residuals: Floats) -> Floats:
        return np.bincount(self.owner, residuals**2, self.count).astype(float)

    def linearised(self, circles: Floats) -> tuple[Floats, Floats]:
        """The sums, and their slopes by each circle's x, y and radius."""
        first, second = self.atoms.first, self.atoms.second
        offsets = circles[first, :2] - circles[second, :2]
        ways = offsets / np.maximum(np.hypot(*offsets.T), 1e-300)[:, None]
        by_offset = self.factors[0, :, None] * ways + self.factors[3:5].T
        slopes, rows = np.zeros((len(first), *circles.shape)), np.arange(len(first))
        slopes[rows, first] += np.column_stack([by_offset, self.factors[1]])
        slopes[rows, second] += np.column_stack([-by_offset, self.factors[2]])
        return self._sums(circles)[0], slopes.reshape(len(first), circles.size)


def nearest_atoms(atoms: Atoms, clause_starts: Indices, circles: Floats, margin: float) -> Indices:
    """Of each disjunction, the atom that is nearest to being true."""
    conditions = Conditions(atoms)
    costs = conditions.by_atom(conditions.violations(circles, margin))
    clause = np.searchsorted(clause_starts, np.arange(len(costs)), side="right")
    return np.lexsort((costs, clause))[clause_starts]

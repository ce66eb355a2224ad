"""What constraints on circles mean: true or false (hard), and how nearly true (soft)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Flags, Floats
from eulermotion.model.constraints import Circle, Clause, Constraints, Radius, Relation

Indices = NDArray[np.intp]

PRECISION = 1e-6  # of two circles' radii together: a smaller gap or overlap is a touch
KINDS = ("DC", "EC", "PO", "TPP", "NTPP", "EQ", "radius")  # inverses are turned round


def names_in(constraints: Constraints) -> list[str]:
    """The sets, in the order of their first mention."""
    mentioned = [
        name
        for clause in constraints.clauses
        for atom in clause
        for name in ((atom.name,) if isinstance(atom, Radius) else (atom.first, atom.second))
    ]
    return list(dict.fromkeys([*mentioned, *constraints.circles]))


def relation_of(one: Circle, other: Circle) -> str:
    """The one relation of the eight that holds."""
    distance = math.dist(one[:2], other[:2])
    tolerance = PRECISION * (one[2] + other[2])
    gap = distance - one[2] - other[2]
    if gap >= -tolerance:
        return "DC" if gap > tolerance else "EC"
    larger_by = abs(one[2] - other[2])
    if distance > larger_by + tolerance:
        return "PO"
    if larger_by <= tolerance:
        return "EQ"
    kind = "NTPP" if distance < larger_by - tolerance else "TPP"
    return kind if one[2] < other[2] else kind + "i"


def _holds(atom: Relation | Radius, circles: Mapping[str, Circle]) -> bool:
    if isinstance(atom, Radius):
        return math.isclose(circles[atom.name][2], atom.value, rel_tol=PRECISION)
    return relation_of(circles[atom.first], circles[atom.second]) == atom.kind


def broken(clauses: Iterable[Clause], circles: Mapping[str, Circle]) -> list[Clause]:
    return [clause for clause in clauses if not any(_holds(atom, circles) for atom in clause)]


def written(clause: Clause) -> str:
    return " or ".join(
        f"radius({atom.name}) = {atom.value:g}"
        if isinstance(atom, Radius)
        else f"{atom.kind}({atom.first}, {atom.second})"
        for atom in clause
    )


@dataclass(frozen=True)
class Atoms:
    """Constraints as arrays, over circles that are rows of x, y and radius."""

    kind: Indices  # into KINDS
    first: Indices
    second: Indices
    radius: Floats  # 0 but for radius constraints

    def __getitem__(self, chosen: Indices) -> "Atoms":
        return Atoms(*(column[chosen] for column in vars(self).values()))

    def table(self, count: int, *kinds: str) -> Flags:
        """Whether an atom of these kinds leads from one circle to another, or the two are one."""
        found, own = np.eye(count, dtype=bool), np.isin(KINDS, kinds)[self.kind]
        found[self.first[own], self.second[own]] = True
        return found

    def meeting(self, count: int) -> Flags:
        found = self.table(count, *(kind for kind in KINDS if kind != "DC"))
        return found | found.T

    def __len__(self) -> int:
        return len(self.kind)


def atoms_of(atoms: Sequence[Relation | Radius], names: Sequence[str], unit: float) -> Atoms:
    index = {name: number for number, name in enumerate(names)}
    rows = []
    for atom in atoms:
        if isinstance(atom, Radius):
            rows.append((KINDS.index("radius"), index[atom.name], index[atom.name]))
        elif atom.kind in KINDS:
            rows.append((KINDS.index(atom.kind), index[atom.first], index[atom.second]))
        else:
            rows.append((KINDS.index(atom.kind[:-1]), index[atom.second], index[atom.first]))
    kind, first, second = np.array(rows, dtype=np.intp).reshape(-1, 3).T
    radii = [atom.value / unit if isinstance(atom, Radius) else 0.0 for atom in atoms]
    return Atoms(kind, first, second, np.array(radii))


def objectives(atoms: Atoms, circles: Floats) -> Floats:
    """The paper's objective of each atom, which is 0 only where it holds, for many drawings."""
    one, other = circles[..., atoms.first, :], circles[..., atoms.second, :]
    distance = np.hypot(one[..., 0] - other[..., 0], one[..., 1] - other[..., 1])
    a, b = one[..., 2], other[..., 2]
    by_kind = (
        np.maximum(0, 2 * (a + b) - distance),
        np.abs(distance - (a + b)),
        np.abs(distance - np.maximum(a, b)),
        np.abs(distance - (b - a)),
        np.abs(distance - (b - a) / 2) + np.maximum(0, 1e-4 + (a - b) / b),
        distance + np.abs(a - b),
        np.abs(a - atoms.radius),
    )
    return np.choose(atoms.kind, by_kind)

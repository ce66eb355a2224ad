"""Circles described by the relations of the region connection calculus, RCC-8."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

RELATIONS = ("DC", "EC", "PO", "TPP", "TPPi", "NTPP", "NTPPi", "EQ")

Circle = tuple[float, float, float]  # x, y, radius


@dataclass(frozen=True)
class Relation:
    kind: str  # one of RELATIONS
    first: str
    second: str


@dataclass(frozen=True)
class Radius:
    name: str
    value: float


Clause = tuple[Relation | Radius, ...]  # a disjunction


@dataclass(frozen=True)
class Constraints:
    clauses: tuple[Clause, ...]
    circles: Mapping[str, Circle] = field(default_factory=dict)  # where the search starts
    pinned: frozenset[str] = frozenset()  # of `circles`, those that may not move

    def moved(self, shift: tuple[float, float], scale: float = 1.0) -> "Constraints":
        """With the circles scaled about the origin and then shifted. The clauses stay as given."""
        circles = {
            name: (x * scale + shift[0], y * scale + shift[1], radius * scale)
            for name, (x, y, radius) in self.circles.items()
        }
        return replace(self, circles=circles)

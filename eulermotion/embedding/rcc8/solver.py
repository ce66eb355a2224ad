"""Circles that meet RCC-8 constraints: a local search, a polish, and a check."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from eulermotion.embedding.curves.alignment import upright
from eulermotion.embedding.rcc8.polish import Task, polish
from eulermotion.embedding.rcc8.semantics import (
    PRECISION,
    atoms_of,
    broken,
    names_in,
    objectives,
    relation_of,
    written,
)
from eulermotion.geometry.arrays import Flags, Floats
from eulermotion.model.constraints import Circle, Clause, Constraints, Radius
from eulermotion.model.contours import Contour, Contours
from eulermotion.support.errors import InputError

_WIDTH = 28.0  # of a drawing that nothing gives a size to, in ems
_ASPECT = 1.5  # a drawing that is free to turn is fitted to a picture of this shape
_CORNERS = 256  # of an outline, which then strays less than 0.01% of the radius
_MOVES = 300  # of one local search
_STRIDES = (0.6, 0.03)  # the first and last size of a move, in typical radii
_SMALLEST = 0.15  # typical radii; the paper's objectives are all met by shrinking to nothing
_HOP = 1.5  # typical radii between the centres of two circles that meet
_JITTER = 0.1  # of a random start, added to an unfolded one so that no two are alike
_SHAKE = 0.8  # radii by which a circle that breaks a constraint is moved for another try
_STAYING = 0.5  # in the search, the cost of moving from the start against that of an objective
# Searches that are polished: (how many are compared, how many are tried before giving up).
_EFFORT = ((10, 6, 20), (25, 3, 10), (50, 1, 4), (math.inf, 1, 1))  # by the number of circles
_HASTY = 2, 6  # the same, while a person waits
_MOST_NAMED = 10
_LEAST_START = 0.6  # the least radius of a random start, in typical radii
_MOST_START = 1.6  # and the most
_MOVED_AT_ONCE = 1.5  # circles, on average; more are seldom all accepted


def solve(
    constraints: Constraints, previous: Mapping[str, Circle], seed: int, hasty: bool = False
) -> dict[str, Circle]:
    """Circles that meet every constraint, near to the given ones or else to the previous ones."""
    names = names_in(constraints)
    known = {**previous, **constraints.circles}
    start = {name: known[name] for name in names if name in known}
    if len(start) == len(names) and not broken(constraints.clauses, start):
        return start
    scaled = _ScaledConstraints(constraints, names, start)
    best = _best(scaled, np.random.default_rng(seed % 2**64), hasty)
    if faults := scaled.broken(best):
        raise InputError(_failure_message(faults, constraints))
    if not start:
        best = _upright(best)
        if not scaled.has_size:
            low, high = best[:, :2] - best[:, 2:], best[:, :2] + best[:, 2:]
            best *= _WIDTH / np.max(high.max(axis=0) - low.min(axis=0)) / scaled.unit
    return scaled.circles(best)


def outlines(circles: Mapping[str, Circle]) -> Contours:
    """Polygons that overlap only where the circles do.

    A polygon lies inside its circle, so a circle that touches another from within is drawn
    smaller by that invisible difference.
    """
    drawn: dict[str, Circle] = {}
    for name in sorted(circles, key=lambda name: -circles[name][2]):
        x, y, radius = circles[name]
        relations = {other: relation_of(circles[name], circles[other]) for other in drawn}
        for other, relation in relations.items():
            *centre, reach = drawn[other]
            distance, slack = math.dist((x, y), centre), PRECISION * reach
            if relation in ("TPP", "NTPP"):
                radius = min(radius, reach * math.cos(math.pi / _CORNERS) - distance - slack)
            elif relation == "EC":
                radius = min(radius, distance - reach - slack)
        twins = (drawn[other] for other, relation in relations.items() if relation == "EQ")
        drawn[name] = next(twins, (x, y, max(radius, circles[name][2] / 2)))
    return {name: Contour.circle(drawn[name][:2], drawn[name][2], _CORNERS) for name in circles}


class _ScaledConstraints:
    """The constraints in units of a typical radius, about the middle of the start."""

    def __init__(self, given: Constraints, names: list[str], start: Mapping[str, Circle]) -> None:
        self.given, self.names = given, names
        atoms = [atom for clause in given.clauses for atom in clause]
        self.radii = [atom for atom in atoms if isinstance(atom, Radius)]
        sizes = [circle[2] for circle in start.values()] + [atom.value for atom in self.radii]
        self.has_size = bool(sizes)
        self.unit = float(np.exp(np.mean(np.log(sizes or [1.0]))))
        self.origin = np.mean([*start.values()] or [(0, 0, 0)], axis=0) * (1, 1, 0)
        unplaced = self.origin + (0, 0, self.unit)
        self.task = Task(
            atoms_of(atoms, names, self.unit),
            np.cumsum([0, *map(len, given.clauses)])[:-1],
            (np.array([start.get(name, unplaced) for name in names]) - self.origin) / self.unit,
            np.array([name in start for name in names]),
            np.array([name in given.pinned for name in names]),
        )

    def circles(self, rows: Floats) -> dict[str, Circle]:
        """In the user's units, with the user's own figures put back exactly."""
        scaled = (rows * self.unit + self.origin).tolist()
        circles = {name: (x, y, r) for name, (x, y, r) in zip(self.names, scaled, strict=True)}
        for atom in self.radii:
            x, y, radius = circles[atom.name]
            if math.isclose(radius, atom.value, rel_tol=PRECISION):
                circles[atom.name] = x, y, atom.value
        return circles | {name: self.given.circles[name] for name in self.given.pinned}

    def broken(self, rows: Floats) -> list[Clause]:
        return broken(self.given.clauses, self.circles(rows))

    def shaken(self, rows: Floats, random: np.random.Generator) -> Floats:
        """The drawing with the circles of its broken constraints moved at random."""
        involved = names_in(Constraints(tuple(self.broken(rows))))
        moved = np.isin(self.names, involved) & ~self.task.pinned
        shakes = random.normal(0, _SHAKE, rows.shape) * moved[:, None]
        radii = np.where(moved, np.clip(rows[:, 2], _SMALLEST, 1 / _SMALLEST), rows[:, 2])
        centres = rows[:, :2] + shakes[:, :2] * radii[:, None]
        return np.column_stack([centres, radii * np.exp(shakes[:, 2] / 2)])


def _best(scaled: _ScaledConstraints, random: np.random.Generator, hasty: bool) -> Floats:
    """Of the drawings that break the fewest constraints, the one that looks best."""
    _, compared, tried = next(row for row in _EFFORT if len(scaled.names) <= row[0])
    if hasty:
        compared, tried = min(compared, _HASTY[0]), min(tried, _HASTY[1])
    searches = _searches(scaled.task, random, compared, tried)
    best, least = scaled.task.start, (math.inf, math.inf)
    for attempt in range(tried):
        if attempt >= compared and least[0] == 0:
            break
        mend = attempt >= compared and attempt % 2 == 1
        rough = scaled.shaken(best, random) if mend else next(searches)
        circles, cost = polish(scaled.task, rough, lambda trial: not scaled.broken(trial))
        if (rank := (len(scaled.broken(circles)), cost)) < least:
            best, least = circles, rank
    return best


def _searches(task: Task, random: np.random.Generator, batch: int, count: int) -> Iterator[Floats]:
    """Rough drawings. The first leaves the start as it is; later ones stray ever further."""
    for done in range(0, count, batch):
        circles = np.tile(task.start, (batch, 1, 1))
        movable = np.tile(~task.pinned, (batch, 1))
        if done == 0:
            movable[: (batch + 1) // 2] &= ~task.anchored
        fresh = movable & (~task.anchored | (random.random(movable.shape) < 3 * done / count))
        spread = np.sqrt(len(task.start)) / 2
        circles[fresh, :2] = random.normal(0, spread, (fresh.sum(), 2))
        circles[fresh, 2] = random.uniform(_LEAST_START, _MOST_START, fresh.sum())
        if not task.anchored.any() and done // batch % 2 == 0:
            circles[0, :, :2] = _unfolded(task) + _JITTER * circles[0, :, :2]
        yield from _local_search(task, circles, movable, random)


def _unfolded(task: Task) -> Floats:
    """Centres as far apart as the chains of meeting circles are long, by classical scaling.

    A large drawing that starts at random ends up folded over itself.
    """
    count = len(task.start)
    hops = np.where(task.atoms.meeting(count), 1 - np.eye(count), np.inf)
    for middle in range(count):
        hops = np.minimum(hops, hops[:, middle, None] + hops[middle])
    hops = np.minimum(hops, hops[np.isfinite(hops)].max() + 1)
    centring = np.eye(count) - 1 / count
    sizes, axes = np.linalg.eigh(-centring @ hops**2 @ centring / 2)
    return (axes * np.sqrt(np.maximum(sizes, 0)))[:, [-1, -2 % count]] * _HOP


def _local_search(
    task: Task, circles: Floats, movable: Flags, random: np.random.Generator
) -> Floats:
    """The paper's search, on several drawings at once: keep a random move unless it is worse."""

    def cost(drawings: Floats) -> Floats:
        total = _STAYING * np.abs(drawings - task.start)[:, task.anchored].sum(axis=(1, 2))
        if len(task.atoms):
            each = objectives(task.atoms, drawings)
            total += np.minimum.reduceat(each, task.clause_starts, axis=1).sum(axis=1)
        return total

    count = len(task.start)
    floor = np.minimum(_SMALLEST, task.start[:, 2])
    costs = cost(circles)
    for stride in np.geomspace(*_STRIDES, _MOVES * (1 + count // 8)):
        # Moving a few circles at a time gets a move accepted far more often than moving all.
        moved = movable & (random.random(movable.shape) < _MOVED_AT_ONCE / count)
        trial = circles + random.uniform(-stride, stride, circles.shape) * moved[..., None]
        trial[..., 2] = np.maximum(trial[..., 2], floor)
        trial_costs = cost(trial)
        better = trial_costs <= costs
        circles[better], costs[better] = trial[better], trial_costs[better]
    return circles


def _upright(circles: Floats) -> Floats:
    curves = upright(np.column_stack([circles[:, :2] @ (1, 1j), circles[:, 2]]), _ASPECT)
    return np.column_stack([curves[:, 0].real, curves[:, 0].imag, circles[:, 2]])


def _failure_message(clauses: list[Clause], constraints: Constraints) -> str:
    listed = "; ".join(map(written, clauses[:_MOST_NAMED]))
    more = f"; and {len(clauses) - _MOST_NAMED} more" if len(clauses) > _MOST_NAMED else ""
    pinned = f" with {', '.join(sorted(constraints.pinned))} pinned" if constraints.pinned else ""
    return f"found no circles that meet all the constraints{pinned}; still broken: {listed}{more}"

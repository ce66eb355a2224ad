"""From circles that nearly meet their constraints to exact and well-spaced ones, by least squares.

The unknowns are each circle's x, y and log radius, and then the log of the *room*: the radius
that the smallest circle should have. Every preference is measured in rooms, so none sets a scale.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from eulermotion.embedding.rcc8.conditions import Conditions, nearest_atoms
from eulermotion.embedding.rcc8.semantics import KINDS, Atoms, Indices
from eulermotion.geometry.arrays import Flags, Floats

Residuals = Callable[[Floats], Floats]  # of many states at once

# Weights, against 1 for the room that a constraint prefers.
_PENALTIES = (2.0, 8.0, 40.0, 200.0)  # rises, so that circles can first slide past each other
_UNSTATED = 0.7  # two circles that no constraint relates are clearly apart, across or nested
_PARTING = 0.3  # and at first they are drawn apart
_SMALLNESS = 1.5  # against circles smaller than a room
_COMPACT = 0.07  # keeps circles no larger than they need be
_STAYING = 1.6  # more moves less from the start, at the cost of the looks
_ALIGNED = 0.25  # a chain of touching circles touches at one point
_SPREAD = np.array([0.05, 0.1])  # packs centres in x and y; more is tighter, at the cost of gaps
# The cost of a relation that nothing asks for. A reader would believe it, a nesting most of all.
_UNASKED = {"DC": 0.0, "PO": 0.15, "NTPP": 0.6}

_CLEARANCE = 0.4  # rooms between a crossing and a third circle, or a tiny zone appears
_MOST_FOR_CLEARANCE = 14  # circles; the work grows with the cube of this
_MARGINS = (0.05, 5e-3, 1e-4)  # of the smaller radius: tried in turn for strict relations
_ITERATIONS = 25  # and one more for each unknown
_MOST_SLOPES = 40_000_000  # derivatives in one descent; bounds the time on a huge problem
_STEP = 1e-7  # for derivatives
_LOG_RANGE = 14.0  # keeps radii from vanishing or overflowing when constraints conflict
_SMALL_CIRCLE = 0.2  # the quantile of the radii that the room starts at


@dataclass(frozen=True)
class Task:
    atoms: Atoms
    clause_starts: Indices  # the atoms of one clause are neighbours
    start: Floats  # x, y and radius; meaningful only where `anchored`
    anchored: Flags
    pinned: Flags


def _unpacked(state: Floats) -> tuple[Floats, Floats]:
    circles = state[..., :-1].reshape(*state.shape[:-1], -1, 3).copy()
    circles[..., 2] = np.exp(np.clip(circles[..., 2], -_LOG_RANGE, _LOG_RANGE))
    return circles, np.exp(np.clip(state[..., -1:], -_LOG_RANGE, _LOG_RANGE))


def polish(task: Task, circles: Floats, holds: Callable[[Floats], bool]) -> tuple[Floats, float]:
    """Better circles, and how far they are from what is preferred."""
    radii = circles[task.anchored, 2] if task.anchored.any() else circles[:, 2]
    logs = np.column_stack([circles[:, :2], np.log(circles[:, 2])])
    state = np.append(logs, np.log(np.quantile(radii, _SMALL_CIRCLE)))
    free = np.append(np.repeat(~task.pinned, 3), True)
    for stage, penalty in enumerate(_PENALTIES):
        circles = _unpacked(state)[0]
        chosen = task.atoms[nearest_atoms(task.atoms, task.clause_starts, circles, _MARGINS[0])]
        unstated, unasked = _unstated(chosen, state) if stage else (_parted(task, chosen), 0.0)
        objective = _objective(task, chosen, unstated, penalty, tidy=stage > 0)
        state = _least_squares(objective, state, free, enough=1e-5 if stage else 1e-3)
    for margin in _MARGINS:
        exact = _least_squares(_violations(Conditions(chosen), margin), state, free, enough=1e-3)
        if holds(_unpacked(exact)[0]):
            break
    return _unpacked(exact)[0], float(np.sum(objective(exact) ** 2)) + unasked


def _violations(stated: Conditions, margin: float) -> Residuals:
    return lambda state: stated.violations(_unpacked(state)[0], margin)


def _unrelated(atoms: Atoms, count: int) -> tuple[Indices, ...]:
    # A chain of these two kinds may touch.
    related = _contained(atoms, count, ("TPP", "EQ")) | atoms.table(count, *KINDS)
    return np.nonzero(np.triu(~(related | related.T), 1))


def _pairs(kind: str, first: Indices, second: Indices) -> Atoms:
    return Atoms(np.full(len(first), KINDS.index(kind)), first, second, np.zeros(len(first)))


def _parted(task: Task, chosen: Atoms) -> Conditions:
    """Draws apart the new pairs that nothing makes meet, which gives the fewest zones."""
    inside = _contained(chosen, len(task.start))
    must_meet = inside.T @ chosen.meeting(len(inside)) @ inside
    one, other = _unrelated(chosen, len(inside))
    parted = ~must_meet[one, other] & ~(task.anchored[one] & task.anchored[other])
    return Conditions(_pairs("DC", one[parted], other[parted]), weight=_PARTING)


def _unstated(chosen: Atoms, state: Floats) -> tuple[Conditions, float]:
    """The nearest clear relation for each pair that has none, and what those cost a reader."""
    circles, room = _unpacked(state)
    one, other = _unrelated(chosen, len(circles))
    swap = circles[one, 2] > circles[other, 2]
    smaller, larger = np.where(swap, other, one), np.where(swap, one, other)
    implied = _contained(chosen, len(circles))[smaller, larger]
    prices = np.outer(list(_UNASKED.values()), ~implied)
    options = [Conditions(_pairs(kind, smaller, larger)) for kind in _UNASKED]
    costs = prices + [option.by_atom(option.shortfalls(circles, room)) for option in options]
    best = costs.argmin(axis=0)
    kinds = np.array([KINDS.index(kind) for kind in _UNASKED])[best]
    nearest = Conditions(Atoms(kinds, smaller, larger, np.zeros(len(one))), weight=_UNSTATED)
    return nearest, float(prices[best, np.arange(len(one))].sum())


def _contained(atoms: Atoms, count: int, kinds: tuple[str, ...] = ("TPP", "NTPP", "EQ")) -> Flags:
    """Whether one circle lies in another, or in itself, through a chain of the constraints."""
    links = atoms.table(count, *kinds) | atoms.table(count, "EQ").T
    return np.linalg.matrix_power(links, count)


def _chains(atoms: Atoms) -> Indices:
    """Circles, each touching the next from within. They look best touching at one point."""
    touching = atoms.kind == KINDS.index("TPP")
    outer = dict(zip(atoms.first[touching], atoms.second[touching], strict=True))
    chains = [(a, b, outer[b]) for a, b in outer.items() if b in outer]
    return np.array(chains, dtype=np.intp).reshape(-1, 3)


def _objective(
    task: Task, chosen: Atoms, unstated: Conditions, penalty: float, tidy: bool
) -> Residuals:
    """Tiny zones are opened or closed only if `tidy`, once the circles are roughly in place."""
    stated, chains, start = Conditions(chosen), _chains(chosen), task.start[task.anchored]
    count = len(task.start) if tidy and len(task.start) <= _MOST_FOR_CLEARANCE else 0
    triples = [(a, b, c) for a, b, c in permutations(range(count), 3) if a < b]
    crossings = np.array(triples, dtype=np.intp).reshape(-1, 3)

    def residuals(state: Floats) -> Floats:
        circles, room = _unpacked(state)
        in_rooms = circles / room[..., None]
        centres, radii = in_rooms[..., :2], in_rooms[..., 2]
        inner, middle, outer = (in_rooms[..., index, :] for index in chains.T)
        reach, span = middle - inner, outer - middle
        parts = [
            penalty * stated.violations(circles, _MARGINS[0]),
            stated.shortfalls(circles, room),
            unstated.shortfalls(circles, room),
            _SMALLNESS * np.minimum(0, np.log(radii)),
            _COMPACT * radii,
            _SPREAD * (centres - centres.mean(axis=-2, keepdims=True)),
            _STAYING * (circles[..., task.anchored, :] - start) / np.sqrt(start[:, 2:]),
            _ALIGNED * (reach[..., :2] * span[..., 2:] - span[..., :2] * reach[..., 2:]),
            *([_crowding(in_rooms, crossings)] if triples else []),
        ]
        return np.concatenate([part.reshape(*state.shape[:-1], -1) for part in parts], axis=-1)

    return residuals


def _crowding(circles: Floats, triples: Indices) -> Floats:
    """How near each crossing of two circles is to each third one."""
    centres, radii = circles[..., 0] + 1j * circles[..., 1], circles[..., 2]
    one, other, third = triples.T
    offset = centres[..., other] - centres[..., one]
    distance = np.abs(offset) + 1e-9
    along = (distance + (radii[..., one] ** 2 - radii[..., other] ** 2) / distance) / 2
    across = np.sqrt(np.maximum(0, radii[..., one] ** 2 - along**2))
    crossings = (centres[..., one] + offset / distance * (along + s * across) for s in (1j, -1j))
    gaps = [np.abs(np.abs(point - centres[..., third]) - radii[..., third]) for point in crossings]
    # The factor fades the term in as two circles begin to cross.
    return np.concatenate(
        [np.minimum(0, gap - _CLEARANCE) * np.minimum(across, 0.5) for gap in gaps], -1
    )


def _least_squares(residuals: Residuals, state: Floats, free: Flags, enough: float) -> Floats:
    """Levenberg-Marquardt, until a step gains less than `enough` of the cost.

    All derivatives come from one call of `residuals`, and the normal equations stay small however
    many conditions there are; SciPy's solvers factor the whole tall matrix instead.
    """
    nudges = np.eye(len(state))[free]
    values = residuals(state)
    damping = 0.1
    affordable = 1 + _MOST_SLOPES // max(1, len(nudges) * len(values))
    for _ in range(min(_ITERATIONS + len(state), affordable)):
        cost = values @ values
        if cost < 1e-26:
            break
        slopes = (residuals(state + _STEP * nudges) - values) / _STEP
        normal, gradient = slopes @ slopes.T, slopes @ values
        floor = 1e-13 * (1 + normal.max())  # keeps the equations solvable
        while True:
            step = np.linalg.solve(normal + (damping + floor) * np.eye(len(normal)), -gradient)
            trial = residuals(state + step @ nudges)
            if trial @ trial < cost:
                break
            damping *= 6
            if damping > 1e8:
                return state
        state, values, damping = state + step @ nudges, trial, damping / 5
        if cost - values @ values < enough * cost and damping < 0.01:
            break
    return state

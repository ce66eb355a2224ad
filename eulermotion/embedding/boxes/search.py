"""The search for one step's arrangement of boxes, from nothing or from the step before."""

from collections.abc import Collection, Mapping, Sequence, Set
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from eulermotion.embedding.boxes.annealing import anneal
from eulermotion.embedding.boxes.arrays import (
    ACROSS,
    CHOICES,
    DOWN,
    MOST_LINES,
    MOST_PARTS,
    MOST_SETS,
    UNKNOWN,
    Gaps,
    Task,
    Work,
    work_for,
)
from eulermotion.embedding.energy.problem import equal_sets
from eulermotion.geometry.arrays import Box, Flags, Floats, Ints, Point
from eulermotion.model.margins import supersets
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.support.graphs import components

BETWEEN_NAMES = 0.4  # ems, between the names of equal sets

_SIZE_COST, _SIZE_COST_IN_RUN = 9.0, 45.0  # a step that outgrows the others shrinks them all
_MOST_BLOCKS = 120  # more zones are never all found
_MOVES, _MOST_MOVES = 220, 100_000  # for each set and zone; more are better and slower
_MOST_WORK = 220_000  # moves times effort
_STARTS = 4  # short searches from nothing
_THREADS = 2  # and so the number of searches that go on from the best
_HOT, _WARM, _MILD = 1.3, 0.45, 0.22
_STRICTNESS = 10.0  # more is true sooner, but keeps the first true arrangement that it meets
_FURTHER = 2  # times the moves, for a start that is taken further
_FIRST_EDIT = 0.3  # times the moves
# From so many times the frame: heat, and times the moves.
_SQUEEZES = (1.015, _WARM, 0.7), (1.04, 0.7, 1.5), (1.15, _HOT, 4.0)
_AMPLE = 1.1  # times the frame; a start within that needs no patience
_POLISH, _SHORT = 0.7, 1.0  # times the moves: after a rescue; and of one that may better another
_DEAR = 4.0  # beyond the cost of the wrong arrangement; less is steadier and slower
_NEARLY = 5  # wrong zones; an arrangement with more is past rescue
_RESTARTED = 2  # a search that ends with at most so many starts again from nothing
_TIE = 1e-6


class _Rescue(NamedTuple):
    heat: float
    length: float  # times the moves
    strictness: float
    size: float = 1.0  # times the cost of size
    moving: float = 1.0  # and of moving


# Room for a new zone can cost far more than the usual strictness.
_FORCED_EDITS = _Rescue(_WARM, 0.4, 60.0), _Rescue(0.7, 0.7, 100.0)
_RESCUES = (
    _Rescue(_HOT, 1.0, 100.0, size=0.5, moving=0.3),
    _Rescue(_HOT, 3.0, 30.0, size=0.1, moving=0.1),
    _Rescue(_HOT, 6.0, _STRICTNESS, size=0.0, moving=0.0),
)


class Shape(NamedTuple):
    """One way to set out what a zone holds."""

    size: Point
    cost: float = 0.0
    was: Point = (0.0, 0.0)  # where its top left corner should be, to move least
    pull: float = 0.0  # the cost of each em from there
    origin: Zone = OUTSIDE  # the block of the step before that it continues


@dataclass(frozen=True)
class BoxSpec:
    blocks: Mapping[Zone, Sequence[Shape]]  # for every zone, and the outside if it holds any
    names: Mapping[str, Point]  # their sizes
    margins: bool
    gaps: Gaps
    plumpness: float = 1.0  # times the cost of thin sets


@dataclass(frozen=True)
class Earlier:
    """The step before, and how much moving a whole set costs."""

    rectangles: Mapping[str, Sequence[Box]]
    move_cost: float
    names: Mapping[str, Point] = field(default_factory=dict)  # the middles of their left ends


@dataclass(frozen=True, eq=False)
class Arrangement:
    spec: BoxSpec
    groups: Sequence[tuple[str, ...]]  # of equal sets, which share a box
    zones: Sequence[Zone]
    task: Task
    state: Ints
    cost: float
    wrong: int

    def measured(self, gaps: Gaps | None = None) -> Work:
        work, states = work_for(self.task), np.array([self.state] * 3)
        task = self.task._replace(gaps=gaps or self.spec.gaps)
        anneal(states, task, work, 0, 1.0, 1.0, np.zeros(1, np.int64))
        return work

    def extent(self, gaps: Gaps | None = None) -> Floats:
        """The least width and height."""
        return self.measured(gaps).passes[(ACROSS, DOWN), self.state[:2, -1] + 1]

    @property
    def edges(self) -> Ints:
        """The lines, by set, part, side and axis."""
        sets, parts = self.task.sets, self.task.parts
        return self.state[:2, : 2 * sets * parts].T.reshape(sets, parts, 2, 2)

    @property
    def choices(self) -> Ints:
        """Each block's shape."""
        return self.state[CHOICES, 2 * self.task.sets * self.task.parts :][: len(self.zones)] >> 1

    @property
    def shapes(self) -> list[Shape]:
        return [self.spec.blocks[z][k] for z, k in zip(self.zones, self.choices, strict=True)]

    def cells(self) -> Flags:
        """By set, column and row: whether the set holds that cell."""
        inside = np.zeros((len(self.groups), *self.state[:2, -1] + 1), bool)
        for own, parts in enumerate(self.edges):
            for (left, top), (right, bottom) in parts:
                inside[own, left:right, top:bottom] = True
        return inside

    def rectangles(self, places: Floats | Sequence[Floats]) -> dict[str, list[Box]]:
        """With the lines at these places, by axis."""
        found = np.stack([places[axis][self.edges[..., axis]] for axis in (ACROSS, DOWN)], axis=-1)
        return {
            name: [(a, b, c, d) for a, b, c, d in parts.reshape(-1, 4).tolist()]
            for group, parts in zip(self.groups, found, strict=True)
            for name in group
        }


def arranged(
    spec: BoxSpec,
    frame: Point,
    earlier: Earlier | None,
    seed: int,
    effort: float,
    patience: float = 1.0,
) -> Arrangement | None:
    """A true arrangement, which is the better for fitting in the frame; None if none is found.

    More `effort` tries more starts, and more `patience` cools those that do not fit, or that
    lack a zone, for longer.
    """
    if len(spec.blocks) > _MOST_BLOCKS or len(equal_sets(spec.blocks)) > MOST_SETS:
        return None
    if not spec.margins and not _each_line_parts_two(spec.blocks):
        return None
    search = _Search(spec, frame, earlier, seed, effort, patience)
    found = search.edited() if earlier else search.fresh()
    if spec.margins and 0 < found.wrong <= _RESTARTED:  # with margins, there nearly always is one
        found = min(found, search.fresh(), key=_merit)
    if found.wrong and earlier:
        found = min(found, search.fresh(), key=_merit)
    return None if found.wrong else found


def _each_line_parts_two(zones: Collection[Zone]) -> bool:
    """Whether crossing one line at a time joins all zones, and those on each side of a set."""
    groups, every = list(map(Zone, equal_sets(zones))), {OUTSIDE, *zones}

    def joined(some: Set[Zone]) -> bool:
        steps = ([zone, zone ^ group] for zone in some for group in groups if zone ^ group in some)
        return len(components([*steps, *([zone] for zone in some)])) == 1

    insides = [{zone for zone in every if group <= zone} for group in groups]
    return joined(every) and all(joined(own) and joined(every - own) for own in insides)


def _merit(found: Arrangement) -> tuple[int, float]:
    return found.wrong, found.cost


class _Search:
    def __init__(
        self,
        spec: BoxSpec,
        frame: Point,
        earlier: Earlier | None,
        seed: int,
        effort: float,
        patience: float,
    ) -> None:
        self.spec, self.frame, self.earlier = spec, frame, earlier
        self.groups, self.zones = equal_sets(spec.blocks), ordered(spec.blocks)
        self.random = np.random.default_rng(seed)
        self.moves = min(_MOVES * len(self.groups) * (len(self.zones) + 4), _MOST_MOVES)
        self.effort, self.patience = min(effort, _MOST_WORK / self.moves), patience
        self.old = [self._old_rectangles(group) for group in self.groups]

    def fresh(self) -> Arrangement:
        count = max(round(_STARTS * self.effort), _THREADS)
        starts = [self._start([[]] * len(self.groups)) for _ in range(count)]
        best = self._annealed(starts, _HOT, 1)[:_THREADS]
        patience = self.patience if self._outgrows(best[0], _AMPLE) else 1
        if patience > 1:  # slow cooling from the start finds other, smaller arrangements
            best = self._annealed([*best, *best], _HOT, patience)[:_THREADS]
        length = _FURTHER * (self.effort * patience) ** 0.5
        return self._rescued(self._annealed(best, _WARM, length)[0])

    def _outgrows(self, found: Arrangement, excess: float) -> bool:
        return bool((found.extent() > np.multiply(self.frame, excess)).any())

    def edited(self) -> Arrangement:
        """Only a step that is wrong, or that outgrows the frame, is worth a longer search."""
        found = self._improved(self._start(self.old), _MILD, self.effort * _FIRST_EDIT)
        found = self._rescued(found, _FORCED_EDITS)
        for excess, heat, length in _SQUEEZES:
            if not found.wrong and self._outgrows(found, excess):
                found = self._improved(found, heat, length * self.effort)
        return found

    def _rescued(self, found: Arrangement, first: Sequence[_Rescue] = ()) -> Arrangement:
        """The first true arrangement may be a poor one, so a dear one does not end the search."""
        if not found.wrong:
            return found
        best, fair = found, found.cost + _DEAR
        for rescue in (*first, *_RESCUES):
            settled = not best.wrong and (best.cost < fair or rescue.length > _SHORT)
            if settled or (found.wrong > _NEARLY and rescue not in first):
                break
            task = (start := self._again(found)).task
            costs = rescue.size * task.size_cost, rescue.moving * task.move_cost
            eased = replace(start, task=task._replace(size_cost=costs[0], move_cost=costs[1]))
            length = rescue.length * (self.patience * self.effort if rescue in first else 1)
            tried = self._improved(eased, rescue.heat, length, rescue.strictness)
            tried = self._improved(replace(tried, task=task), _WARM, 0)  # at its full cost
            found = tried if 0 < tried.wrong <= found.wrong else found
            best = min(best, tried, key=_merit)
        return best if best.wrong else self._improved(best, _WARM, _POLISH)

    def _again(self, found: Arrangement) -> Arrangement:
        """The same rectangles, with room for a third in each set."""
        lines = found.measured().places + _TIE * 10 * np.arange(MOST_LINES + 4)
        given = found.rectangles(lines)
        return self._start([given[group[0]] for group in self.groups], MOST_PARTS)

    def _improved(
        self, start: Arrangement, heat: float, length: float, strictness: float = _STRICTNESS
    ) -> Arrangement:
        return self._annealed([start] * _THREADS, heat, length, strictness)[0]

    def _annealed(
        self,
        starts: Sequence[Arrangement],
        heat: float,
        length: float,
        strictness: float = _STRICTNESS,
    ) -> list[Arrangement]:
        """The best first. Each has a seed of its own, so the threads' timing changes nothing."""

        def annealed(start: Arrangement, seed: Ints) -> Arrangement:
            states, moves = np.array([start.state] * 3), int(length * self.moves)
            task = start.task._replace(kinds=start.task.kinds.copy())
            cost, wrong = anneal(states, task, work_for(task), moves, heat, strictness, seed)
            return replace(start, state=states[0], cost=cost, wrong=wrong)

        seeds = self.random.integers(1, 2**62, size=(len(starts), 1))
        starts[0].measured()  # any compiling is done here, where it can be interrupted
        with ThreadPoolExecutor(_THREADS) as threads:
            return sorted(threads.map(annealed, starts, map(np.copy, seeds)), key=_merit)

    def _old_rectangles(self, group: Sequence[str]) -> Sequence[Box]:
        known = self.earlier.rectangles if self.earlier else {}
        found = next((known[name] for name in group if name in known), ())
        return list(dict.fromkeys(found))[:MOST_PARTS]

    def _start(self, given: Sequence[Sequence[Box]], parts: int = 2) -> Arrangement:
        """These rectangles for each set, or one at random where it has none."""
        parts = max(parts, *map(len, given), *map(len, self.old))
        spots = np.sort(self.random.uniform(-0.4, 0.4, (len(given), 2, 2)), axis=1) * self.frame
        edges = _edges(
            [own or [spot.ravel()] for own, spot in zip(given, spots, strict=True)], parts
        )
        task = self._task(parts)
        state = np.zeros((3, edges.shape[1] + len(self.zones) + task.sets + 1), np.int64)
        for axis in (ACROSS, DOWN):
            keys = [
                (round(at / _TIE), -(k % 2), k // (2 * parts)) for k, at in enumerate(edges[axis])
            ]
            ranks = {key: rank for rank, key in enumerate(sorted(set(keys)), 1)}
            if len(ranks) > MOST_LINES:
                return self._start([[]] * len(given), parts)
            state[axis, : len(keys)], state[axis, -1] = [ranks[key] for key in keys], len(ranks)
            lines = [key[0] * _TIE for key in ranks]
            middles = (task.shapes[:, 3:5] + task.shapes[:, :2] / 2)[task.first_shapes[:-1], axis]
            state[axis, len(keys) :][: len(middles)] = np.searchsorted(lines, middles)
            if axis == ACROSS:
                lefts = np.nan_to_num(task.names[:, 2], nan=-np.inf)
                state[axis, -1 - task.sets : -1] = np.searchsorted(lines, lefts)
        away = abs(edges[DOWN].reshape(task.sets, -1) - task.names[:, 3:])
        state[CHOICES, -1 - task.sets : -1] = np.nan_to_num(away).argmin(axis=1)
        return Arrangement(self.spec, self.groups, self.zones, task, state, np.inf, len(self.zones))

    def _task(self, parts: int) -> Task:
        spec, earlier = self.spec, self.earlier
        bits = {group[0]: 1 << index for index, group in enumerate(self.groups)}
        above = supersets(self.zones)
        shapes = [spec.blocks[zone] for zone in self.zones]

        def masks(zones: Sequence[Zone]) -> Ints:
            return np.array([sum(bits.get(name, 0) for name in zone) for zone in zones], np.int64)

        def badge(group: Sequence[str]) -> tuple[float, ...]:
            width = sum(spec.names[name][0] + BETWEEN_NAMES for name in group) - BETWEEN_NAMES
            was = (earlier.names if earlier else {}).get(group[0], (np.nan, np.nan))
            return width, max(spec.names[name][1] for name in group), *was

        return Task(
            len(self.groups),
            parts,
            masks(self.zones),
            masks([above[group[0]] for group in self.groups]),
            spec.margins,
            np.full(1 << len(self.groups), UNKNOWN, np.int8),
            np.cumsum([0, *map(len, shapes)], dtype=np.int64),
            np.array([(*s.size, s.cost, *s.was, s.pull) for own in shapes for s in own], float),
            np.array([badge(group) for group in self.groups], float),
            spec.gaps,
            np.array(self.frame, float),
            _SIZE_COST_IN_RUN if earlier else _SIZE_COST,
            _edges([own or [(np.nan,) * 4] for own in self.old], parts),
            float(earlier.move_cost if earlier else 0),
            float(spec.plumpness),
        )


def _edges(rectangles: Sequence[Sequence[Sequence[float]]], parts: int) -> Floats:
    """By axis and edge. A part that a set does not use repeats its first."""
    padded = [[*own, *[own[0]] * parts][:parts] for own in rectangles]
    return np.array(padded, float).reshape(-1, 2).T.copy()

"""A search among drawings of any shape, by annealing the zone labels of a lattice.

Every move keeps each set one simple region, so what remains is to grow the wanted zones and
squeeze out the rest.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from eulermotion.embedding.energy.areas import index_of
from eulermotion.embedding.lattice.cells import Lattice, flippable
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner, kernel

_SHARED_BORDER = 0.6  # extra cost of each further curve on a border
_SECOND_RING = 0.7
_PRESSURE, _MOST_PRESSURE = 3.0, 60.0
_DETOUR = 8.0  # how much more it costs to lead a curve through an unwanted zone
_GOALS_TRIED = 12
_CENTRING = 0.1  # a new curve starts near the middle
_JITTER = 0.1  # and a little at random, so that tries differ
_ROUGHNESS = 1.5  # the most that a cell costs to cross; more gives more varied, longer paths

Range = tuple[float, float]  # at the first sweep and at the last


class Annealer:
    def __init__(self, lattice: Lattice, labels: Array, random: np.random.Generator) -> None:
        self.lattice, self.labels, self.random = lattice, labels, random
        self.anchors, self.pull = labels.copy(), np.zeros(lattice.size)  # for each bit that differs
        around = lattice.around
        self.offsets = np.concatenate([around, 2 * around, around + np.roll(around, 1)])
        self.fixed = np.ones(lattice.size, bool)
        self.fixed[lattice.inner] = False

    def counts(self, masks: Array) -> Array:
        """The cells in each zone, and last those in no wanted zone."""
        at = np.minimum(np.searchsorted(masks, self.labels), len(masks) - 1)
        zone = np.where(masks[at] == self.labels, at, len(masks))
        return np.bincount(zone, minlength=len(masks) + 1)

    def anneal(self, masks: Array, areas: Array, sweeps: int, heat: Range, penalty: Range) -> None:
        """`penalty` is the cost of each cell of an unwanted zone."""
        schedule = np.column_stack([np.geomspace(*heat, sweeps), np.linspace(*penalty, sweeps)])
        cells = np.flatnonzero(~self.fixed)
        seed = int(self.random.integers(1, 2**62))
        zones = masks, areas / self.lattice.cell_area, self.counts(masks)
        _anneal(self.labels, self.offsets, cells, zones, (self.anchors, self.pull), schedule, seed)

    def seed_missing(self, masks: Array, curves: int) -> None:
        """Give each missing zone a first cell, where the curves can reach most cheaply."""
        missing = masks[self.counts(masks)[:-1] == 0]
        if not len(missing):
            return
        for curve in range(curves):
            if not (self.labels >> curve & 1).any():
                self._begin(curve, masks)
        before = self.labels.copy()
        cost, source = zip(*(self._ways(masks, curve) for curve in range(curves)), strict=True)
        for mask in self.random.permutation(missing):
            if (self.labels == mask).any():
                continue
            total = np.where(self.fixed | (self.labels != before), np.inf, 0.0)
            for curve in range(curves):
                total += np.where((before ^ mask) >> curve & 1, cost[curve], 0)
            for cell in np.argsort(total, kind="stable")[:_GOALS_TRIED]:
                if np.isfinite(total[cell]) and self._carve(masks, int(cell), int(mask), source):
                    break

    def bring(self, cell: int, curve: int, masks: Array) -> bool:
        """Lead one curve to a cell and round it, so that the cell changes sides."""
        if not (self.labels >> curve & 1).any():
            self.labels[cell] |= 1 << curve
            return True
        self.fixed[cell] = False
        cost, source = self._ways(masks, curve)
        self.fixed[cell] = True
        goal = int(self.labels[cell] ^ 1 << curve)
        return bool(np.isfinite(cost[cell])) and self._carve(masks, cell, goal, {curve: source})

    def _begin(self, curve: int, masks: Array) -> None:
        cells = np.flatnonzero(~self.fixed)
        mask = self.random.choice(masks[masks >> curve & 1 == 1])
        wrong = np.bitwise_count((self.labels[cells] | 1 << curve) ^ mask).astype(float)
        jitter = self.random.uniform(0, _JITTER, len(cells))
        wrong += _CENTRING * abs(self.lattice.positions[cells]) + jitter
        self.labels[cells[wrong.argmin()]] |= 1 << curve

    def _ways(self, masks: Array, curve: int) -> tuple[Array, Array]:
        """The cheapest way for a curve to reach each cell: its cost, and the cell before."""
        step_costs = self.random.uniform(1, _ROUGHNESS, len(self.labels))
        cost, source = np.full(len(step_costs), np.inf), np.full(len(step_costs), -1)
        step_costs[~np.isin(self.labels ^ 1 << curve, masks)] *= _DETOUR
        step_costs[self.fixed] = np.inf
        _reach(self.labels >> curve & 1, self.lattice.around, step_costs, cost, source)
        return cost, source

    def _carve(
        self, masks: Array, goal: int, mask: int, sources: Sequence[Array] | Mapping[int, Array]
    ) -> bool:
        labels = self.labels.copy()
        for curve in range(int(labels[goal] ^ mask).bit_length()):
            path, cell = [], goal
            while cell >= 0 and (labels[cell] ^ mask) >> curve & 1:
                path.append(cell)
                cell = int(sources[curve][cell])
            for cell in reversed(path):
                if not flippable(labels, self.lattice.around, cell) >> curve & 1:
                    return False
                labels[cell] ^= 1 << curve
        overwritten = np.intersect1d(self.labels[labels != self.labels], masks)
        if not all((labels == zone).any() for zone in overwritten):
            return False
        self.labels[:] = labels
        return True


@inner
def _bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@kernel
def _reach(inside: Array, around: Array, step_costs: Array, cost: Array, source: Array) -> None:
    changed = True
    while changed:
        changed = False
        for step in range(2 * len(cost)):
            cell = min(step, 2 * len(cost) - 1 - step)
            for turn in range(0 if step_costs[cell] == np.inf else 6):
                other = cell + around[turn]
                at_curve = inside[other] != inside[cell]
                through = step_costs[cell] + (0.0 if at_curve else cost[other])
                if through < cost[cell]:
                    cost[cell], source[cell], changed = through, -1 if at_curve else other, True


@kernel
def _anneal(
    labels: Array,
    offsets: Array,
    cells: Array,
    zones: tuple,
    held: tuple,
    schedule: Array,
    seed: int,
) -> None:
    (masks, targets, counts), (anchors, pull) = zones, held
    state, unwanted = np.uint64(seed), len(masks)
    for sweep in range(len(schedule)):
        heat, penalty = schedule[sweep, 0], schedule[sweep, 1]
        for index in range(len(cells)):
            cell = cells[index if sweep & 1 else len(cells) - 1 - index]
            state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
            dice = np.int64(state >> np.uint64(20))
            old = labels[cell]
            flips = old ^ labels[cell + offsets[((dice >> 34) * 6) >> 10]]
            if not flips:
                continue
            if flips & (flips - 1) and dice >> 33 & 1:
                for _ in range(((dice >> 24 & 255) * _bits(flips)) >> 8):
                    flips &= flips - 1
                flips &= -flips
            if flips & ~flippable(labels, offsets, cell):
                continue
            new = old ^ flips
            source, target = index_of(masks, old), index_of(masks, new)
            if source < unwanted and counts[source] == 1:
                continue
            change = pull[cell] * (_bits(new ^ anchors[cell]) - _bits(old ^ anchors[cell]))
            for turn in range(18):
                other = labels[cell + offsets[turn]]
                longer = (1 + _SHARED_BORDER) * (_bits(other ^ new) - _bits(other ^ old))
                longer += _SHARED_BORDER * ((other == new) - (other == old))
                change += longer if turn < 6 else _SECOND_RING * longer
            for zone, sign in ((source, 1.0), (target, -1.0)):
                if zone == unwanted:
                    change -= sign * penalty
                elif zone:
                    lack = targets[zone] / (counts[zone] + 0.5) - 1
                    change += sign * min(_PRESSURE * lack, _MOST_PRESSURE)
            if change <= 0 or (dice & 0xFFFFFF) < 0x1000000 * np.exp(-change / heat):
                labels[cell] = new
                counts[source] -= 1
                counts[target] += 1

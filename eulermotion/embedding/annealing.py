"""A search among drawings of any shape, by annealing the zone labels of a lattice.

Every move keeps each set one simple region, so what remains is to grow the wanted zones and
squeeze out the rest.
"""

import numpy as np

from eulermotion.embedding.areas import index_of
from eulermotion.embedding.distances import Array
from eulermotion.embedding.lattice import Lattice, flippable
from eulermotion.model.kernels import kernel

_SHARED_BORDER = 0.6  # extra cost of each further curve on a border
_SECOND_RING = 0.7
_PRESSURE, _MOST_PRESSURE = 3.0, 60.0
_DETOUR = 8.0  # how much dearer it is to lead a curve through an unwanted zone


class Annealer:
    def __init__(
        self, lattice: Lattice, labels: Array, random: np.random.Generator, pull: float = 0.0
    ) -> None:
        self.lattice, self.labels, self.random = lattice, labels, random
        self.home, self.pull = labels.copy(), pull
        around = lattice.around
        self.offsets = np.concatenate([around, 2 * around, around + np.roll(around, 1)])
        self.fixed = np.ones(lattice.size, bool)
        self.fixed[lattice.inner] = False

    def counts(self, masks: Array) -> Array:
        """The cells in each zone, and last those in no wanted zone."""
        at = np.minimum(np.searchsorted(masks, self.labels), len(masks) - 1)
        return np.bincount(
            np.where(masks[at] == self.labels, at, len(masks)), minlength=len(masks) + 1
        )

    def anneal(
        self,
        masks: Array,
        areas: Array,
        sweeps: int,
        heat: tuple[float, float],
        penalty: tuple[float, float],
    ) -> None:
        schedule = np.column_stack([np.geomspace(*heat, sweeps), np.linspace(*penalty, sweeps)])
        cells = np.flatnonzero(~self.fixed)
        seed = int(self.random.integers(1, 2**62))
        targets = areas / self.lattice.cell_area
        _anneal(
            self.labels,
            self.offsets,
            cells,
            masks,
            targets,
            self.counts(masks),
            self.home,
            self.pull,
            schedule,
            seed,
        )

    def sow(self, masks: Array, curves: int) -> None:
        """Give each missing zone a first cell, where the curves can reach most cheaply."""
        counts = self.counts(masks)
        for zone in self.random.permutation(np.flatnonzero(counts[:-1] == 0)):
            if counts[zone]:
                continue
            self._begin_curves(masks, counts, int(masks[zone]), curves)
            cost, source = (
                np.zeros((curves, len(self.labels))),
                np.zeros((curves, len(self.labels)), np.int64),
            )
            noise = self.random.uniform(1, 1.5, len(self.labels))
            for curve in range(curves):
                _reach(
                    self.labels,
                    self.lattice.around,
                    self.fixed,
                    masks,
                    noise,
                    1 << curve,
                    masks[zone],
                    cost[curve],
                    source[curve],
                )
            total = np.where(self.fixed, np.inf, cost.sum(axis=0))
            for cell in np.argsort(total, kind="stable")[:12]:
                if np.isfinite(total[cell]) and self._carve(masks, counts, int(cell), cost, source):
                    break
            counts = self.counts(masks)

    def _begin_curves(self, masks: Array, counts: Array, mask: int, curves: int) -> None:
        for curve in range(curves):
            bit = 1 << curve
            if mask & bit and not (self.labels & bit).any():
                cells = np.flatnonzero(~self.fixed)
                wrong = np.bitwise_count((self.labels[cells] | bit) ^ mask).astype(float)
                wrong += 0.1 * abs(self.lattice.position(cells)) + self.random.uniform(
                    0, 0.1, len(cells)
                )
                self.labels[cells[wrong.argmin()]] |= bit

    def _carve(self, masks: Array, counts: Array, goal: int, cost: Array, source: Array) -> bool:
        labels = self.labels.copy()
        for curve in range(len(cost)):
            path = [goal]
            while cost[curve, path[-1]] > 0:
                path.append(source[curve, path[-1]])
            for cell in reversed(path[:-1]):
                if not flippable(labels, self.lattice.around, cell) >> curve & 1:
                    return False
                labels[cell] ^= 1 << curve
        if not np.isin(masks[counts[:-1] > 0], labels).all():
            return False
        self.labels[:] = labels
        return True


@kernel
def _bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@kernel
def _reach(
    labels: Array,
    around: Array,
    fixed: Array,
    masks: Array,
    noise: Array,
    bit: int,
    goal: int,
    cost: Array,
    source: Array,
) -> None:
    """The cheapest way to bring one curve to each cell that is on its wrong side."""
    for cell in range(len(labels)):
        cost[cell] = np.inf if (labels[cell] ^ goal) & bit else 0.0
    changed = True
    while changed:
        changed = False
        for step in range(2 * len(labels)):
            cell = min(step, 2 * len(labels) - 1 - step)
            if fixed[cell] or cost[cell] == 0:
                continue
            best = cell + around[0]
            for turn in range(1, 6):
                if cost[cell + around[turn]] < cost[best]:
                    best = cell + around[turn]
            if cost[best] + noise[cell] < cost[cell]:
                wanted = index_of(masks, labels[cell] ^ bit) < len(masks)
                through = cost[best] + noise[cell] * (1.0 if wanted else _DETOUR)
                if through < cost[cell]:
                    cost[cell], source[cell], changed = through, best, True


@kernel
def _anneal(
    labels: Array, offsets: Array, cells: Array, masks: Array, targets: Array, counts: Array,
    home: Array, pull: float, schedule: Array, seed: int,
) -> None:  # fmt: skip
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
            change = pull * (_bits(new ^ home[cell]) - _bits(old ^ home[cell]))
            for turn in range(18):
                other = labels[cell + offsets[turn]]
                longer = (1 + _SHARED_BORDER) * (_bits(other ^ new) - _bits(other ^ old))
                longer += _SHARED_BORDER * ((other == new) - (other == old))
                change += longer if turn < 6 else _SECOND_RING * longer
            for zone, sign in ((source, 1.0), (target, -1.0)):
                if zone == unwanted:
                    change -= sign * penalty
                elif zone:
                    change += sign * min(
                        _PRESSURE * (targets[zone] / (counts[zone] + 0.5) - 1), _MOST_PRESSURE
                    )
            if change <= 0 or (dice & 0xFFFFFF) < 0x1000000 * np.exp(-change / heat):
                labels[cell] = new
                counts[source] -= 1
                counts[target] += 1

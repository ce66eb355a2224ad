"""Fair outlines from a labelled lattice. Curves that run together share their very points."""

from collections.abc import Callable

import numpy as np

from eulermotion.embedding.lattice.cells import Lattice
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import Coefficients

# Given the cells on either side of some borders: how far across each lies, or NaN if unknown.
Crossing = Callable[[Array, Array], Array]
Outlines = list[list[Coefficients]]

_SHORT_RUN = 3  # points; two junctions this close are one crossing
_HOLD = 3.0  # on points of a smooth curve; more keeps them exact, and kinks the joins
_BENDING = 4.0  # against the hold; more gives rounder outlines, further from the lattice
_LEAST_LOOP = 12  # points in a run that closes on itself; fewer look like a polygon


class Trace:
    def __init__(
        self, lattice: Lattice, labels: Array, curves: int, crossing: Crossing | None = None
    ) -> None:
        followed = lattice.follow(labels, curves)
        self.owners = [curve for curve, rings in enumerate(followed) for _ in rings]
        self.curves = curves
        rings = [ring for rings in followed for ring in rings]
        numbers, compact = np.unique(np.concatenate(rings), return_inverse=True)
        self.rings = np.split(compact, np.cumsum([len(ring) for ring in rings])[:-1])
        one, other, self.junction = lattice.ends(numbers)
        share = crossing(one, other) if crossing else np.full(len(one), np.nan)
        self.known = ~np.isnan(share) & ~self.junction
        start, end = lattice.positions[one], lattice.positions[other]
        self.points = start + (end - start) * np.clip(np.where(self.known, share, 0.5), 0.02, 0.98)
        triples = _triples(self.rings)
        triples = triples[self.junction[triples[:, 1]]]
        at, beside = np.unique(np.concatenate([triples[:, 1::-1], triples[:, 1:]]), axis=0).T
        self.points[self.junction] = 0
        np.add.at(self.points, at, self.points[beside] / 3)

    @property
    def simple(self) -> bool:
        """Whether every curve is one ring."""
        return self.owners == list(range(self.curves))

    def plain(self) -> Outlines:
        """Outlines that keep to the lattice, and so are sure to show what it does."""
        return self._outlines(self.points, self.rings)

    def faired(self, stride: int, stiffness: float, reach: int = 1) -> Outlines:
        """Outlines with a point every `stride` cells, true crossings, and the steps smoothed."""
        points, kept, alias = self.points.copy(), self.junction.copy(), np.arange(len(self.points))
        done = np.zeros(len(points), bool)
        for ring in self.rings:
            for start, run, end in self._runs(ring):
                if done[run[0]]:
                    continue
                done[run] = True
                lone = alias[start] == start and alias[end] == end and kept[start] & kept[end]
                if len(run) <= _SHORT_RUN and lone and start != end:
                    points[start] = (points[start] + points[end]) / 2
                    alias[end] = start
                    continue
                least = min(len(run) + 1, 3 if start != end else _LEAST_LOOP)
                count = max(round((len(run) + 1) / stride), least)
                kept[run[np.arange(1, count) * (len(run) + 1) // count - 1]] = True
                kept[end] = True
        while (alias[alias] != alias).any():
            alias = alias[alias]
        rings = [alias[ring[kept[ring]]] for ring in self.rings]
        rings = [ring[ring != np.roll(ring, 1)] for ring in rings]
        if min(map(len, rings)) < 3:
            return self.plain()
        triples = _triples(rings)
        before, after = (abs(points[triples[:, k]] - points[triples[:, 1]]) + 1e-12 for k in (0, 2))
        loose = ~self.known
        for _ in range(reach):
            loose[triples[loose[triples].any(axis=1), 1]] = True
        # A point that lies on a smooth curve is held to it; the rest are only rough guides.
        hold = np.where(loose, 1 / stiffness, _HOLD)
        return self._outlines(_fair(points, hold, triples, after / (before + after)), rings)

    def _runs(self, ring: Array) -> list[tuple[int, Array, int]]:
        """The stretches between junctions; a ring with none has its lowest point for one."""
        stops = np.flatnonzero(self.junction[ring])
        if not len(stops):
            stops = np.array([ring.argmin()])
        twice = np.concatenate([ring, ring])
        ends = np.append(stops[1:], stops[0] + len(ring))
        return [(twice[a], twice[a + 1 : b], twice[b]) for a, b in zip(stops, ends, strict=True)]

    def _outlines(self, points: Coefficients, rings: list[Array]) -> Outlines:
        outlines: Outlines = [[] for _ in range(self.curves)]
        for owner, ring in zip(self.owners, rings, strict=True):
            outlines[owner].append(points[ring])
        return outlines


def _triples(rings: list[Array]) -> Array:
    """Each point between its two neighbours."""
    return np.concatenate([np.column_stack([np.roll(r, 1), r, np.roll(r, -1)]) for r in rings])


def _fair(points: Coefficients, hold: Array, triples: Array, share: Array) -> Coefficients:
    """Least squares between staying put and not bending."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    weights = np.column_stack([share, np.full(len(share), -1.0), 1 - share])
    rows = np.arange(0, triples.size + 1, 3)
    bends = sparse.csr_array((weights.ravel(), triples.ravel(), rows), (len(triples), len(points)))
    system = sparse.diags_array(hold) + _BENDING * bends.T @ bends
    return spsolve(system.tocsc(), hold * points)

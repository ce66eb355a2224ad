"""One attempt to fit smooth curves to a problem."""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from eulermotion.embedding.curves.distances import make_distances
from eulermotion.embedding.energy.areas import make_pieces
from eulermotion.embedding.energy.arrays import (
    CurveArrays,
    ItemArrays,
    Topology,
    Weights,
    Workspace,
)
from eulermotion.embedding.energy.descent import MEMORY, descend
from eulermotion.embedding.energy.positions import good_positions, room_in
from eulermotion.embedding.energy.problem import Problem
from eulermotion.embedding.energy.weights import weights_for
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import (
    ELLIPSE,
    Coefficients,
    basis,
    frequencies,
    vertices_for,
    with_terms,
)

_BENDING = 0.08  # against lumps; more keeps curves nearer to ellipses
_ELLIPTIC = 1.6  # how much a near-Venn diagram prefers long ellipses to rounder blobs
_ROUND_LISTS = 1.8, 8.0  # times the stiffness of stretching and of lumps, which lists press on
_TOO_THIN = 0.5  # of its least clearance: a witness with less shows no readable zone

_TOLERANCE = 2e-3  # a descent that gains less than this stops; less is better and slower
_DAMPING = 0.03  # more shortens the steps of stiff terms, which is safer and slower
# Against any departure from a circle; more gives rounder curves, and tighter zones.
_STRETCHING = {False: 0.7, True: 1.15}  # by whether margins are allowed


@dataclass(frozen=True, eq=False)
class Anchors:
    """Where the mental map wants the curves and the items, and how much."""

    curves: Coefficients
    curve_pull: Array
    positions: Coefficients
    item_pull: Array


@dataclass(frozen=True, eq=False)
class Fit:
    problem: Problem
    curves: Coefficients  # by curve and term
    positions: Coefficients  # by item
    anchors: Anchors | None = None

    @classmethod
    def of(cls, problem: Problem, curves: Coefficients) -> "Fit":
        """These curves, with every item at the best place that they offer."""
        return cls(problem, curves, problem.pins).placed(~problem.pinned)

    def relaxed(
        self,
        terms: int | Array,
        penalty: float,
        evaluations: int,
        tolerance: float = _TOLERANCE,
        still: Array | bool = False,
    ) -> "Fit":
        """Descend with each curve held to a number of terms.

        A curve allowed none stays as it is, and so do the items that are `still`.
        """
        allowed = np.broadcast_to(terms, len(self.curves))[:, None]
        kept = int(max(allowed.max(), 0 if allowed.all() else self.curves.shape[1]))
        width = max(kept, self.anchors.curves.shape[1] if self.anchors else 0)
        free = np.arange(width) < allowed
        curves = with_terms(self.curves, width) * (free | (allowed == 0))
        movable = ~(self.problem.pinned | still)
        # Padding gives even a lone circle as many variables as the descent has scratch slots.
        padding = np.zeros(MEMORY // 2)
        found: Array = np.concatenate([curves.ravel(), self.positions, padding])
        freedom = np.concatenate([(free * _step_scales(width)).ravel(), movable, padding]).repeat(2)
        rows = np.zeros((2 * MEMORY + 6, len(freedom)))
        arguments = self.kernel_arguments(width, penalty)
        descend(found.view(np.float64), freedom, *arguments, rows, evaluations, tolerance)
        positions = found[curves.size : -len(padding)]
        curves = found[: curves.size].reshape(curves.shape)
        return Fit(self.problem, curves[:, :kept], positions, self.anchors)

    def placed(self, which: Array) -> "Fit":
        """Put some items at the best places that their zones offer now."""
        which = which & ~self.problem.pinned
        if not which.any():
            return self
        placed_before = self.anchors.item_pull > 0 if self.anchors else np.zeros_like(which)
        positions = good_positions(self.problem, self.curves, self.positions, which, placed_before)
        return replace(self, positions=positions)

    def kernel_arguments(
        self, terms: int, penalty: float
    ) -> tuple[CurveArrays, Topology, ItemArrays, Weights, Workspace]:
        problem, count, size = self.problem, len(self.curves), vertices_for(terms)
        anchors = self.anchors or Anchors(
            self.curves, np.zeros(count), self.positions, np.zeros(len(self.positions))
        )
        anchor_values = np.concatenate(
            [with_terms(anchors.curves, terms).ravel(), anchors.positions]
        )
        curve_arrays = CurveArrays(
            *_tables(terms, size, problem.near_venn, problem.has_margins, problem.listed),
            anchor_values.view(np.float64),
            anchors.curve_pull,
            anchors.item_pull,
        )
        points = count * size + len(problem.item_arrays.probe_x)
        x, y, gx, gy = np.zeros((4, points))
        pieces = make_pieces(count * size, len(problem.topology.zones))
        work = Workspace(x, y, gx, gy, make_distances(count, points), pieces, np.zeros(2))
        return (
            curve_arrays,
            problem.topology,
            problem.item_arrays,
            weights_for(problem, penalty, self.anchors is not None),
            work,
        )

    @cached_property
    def _work(self) -> Workspace:
        terms = max(self.curves.shape[1], self.anchors.curves.shape[1] if self.anchors else 0)
        values = np.concatenate([with_terms(self.curves, terms).ravel(), self.positions])
        arguments = self.kernel_arguments(terms, 1.0)
        rows = np.zeros((2 * MEMORY + 7, 2 * len(values)))
        descend(values.view(np.float64), rows[-1], *arguments, rows, 1, 0.0)  # evaluates, and stops
        return arguments[-1]

    @property
    def energy(self) -> float:
        return float(self._work.totals[0])

    @property
    def displacement_cost(self) -> float:
        """The part of the energy that comes from leaving the anchors."""
        return float(self._work.totals[1])

    @property
    def unwanted(self) -> float:
        """The share of the diagram's area that lies in zones that do not exist."""
        return float(abs(self._work.pieces.area[-1] / self._work.pieces.area[0]))

    @cached_property
    def clearance(self) -> Array:
        """For each item, its room over the least that it needs; negative if out of its zone."""
        items = self.problem.item_arrays
        signed = self._work.table.signed[:, -len(items.probe_x) :]
        rooms = room_in(signed, items.zone[items.probe_item])
        first_name = len(items.zone) - len(items.name_curves)
        named = np.flatnonzero(items.probe_item >= first_name)
        own = items.name_curves[items.probe_item[named] - first_name]
        rooms[:, named] = abs(signed[:, named])
        # A name that has been left far from its own curve has no room at all.
        reach = 3 * items.least[items.probe_item[named]] + abs(items.probe_x[named])
        rooms[own, named] = reach - rooms[own, named]
        room = rooms.min(axis=0)
        firsts = np.searchsorted(items.probe_item, np.arange(len(items.zone)))
        # A list is out of place only if most of it is, as the curves will make room for the rest.
        means = np.add.reduceat(room, firsts) / np.bincount(items.probe_item)
        return (
            np.where(self.problem.is_list, means, np.minimum.reduceat(room, firsts)) / items.least
        )

    @property
    def missing(self) -> int:
        """How many zones are absent or too thin."""
        return int((self.clearance[self.problem.witness] < _TOO_THIN).sum())


@cache
def _deficit(terms: int) -> Array:
    """How much each term adds to a curve's length, against a circle of the same area."""
    return (frequencies(terms) * (frequencies(terms) - 1)).astype(float)


@cache
def _step_scales(terms: int) -> Array:
    """Stiff terms take short steps, which keeps the descent well conditioned."""
    return 1 / (1 + _DAMPING * _deficit(terms) ** 1.5)


@cache
def _tables(
    terms: int, size: int, elliptic: bool, margins: bool, listed: bool
) -> tuple[Array, Array, Array]:
    waves, deficit = basis(terms, size), _deficit(terms)
    stiffness = deficit * (_STRETCHING[margins] + _BENDING * deficit)
    if elliptic:
        stiffness *= np.where(np.arange(terms) < ELLIPSE, 1 / _ELLIPTIC, _ELLIPTIC)
    if listed:
        stiffness *= np.where(np.arange(terms) < ELLIPSE, *_ROUND_LISTS)
    return waves.real.copy(), waves.imag.copy(), stiffness

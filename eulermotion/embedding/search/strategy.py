"""The search for the best drawing of one problem, trying the quickest starts first."""

from collections.abc import Iterator

import numpy as np

from eulermotion.embedding.curves.alignment import upright
from eulermotion.embedding.energy.fit import Fit
from eulermotion.embedding.energy.problem import Problem
from eulermotion.embedding.lattice.routing import routed, routed_round_pins
from eulermotion.embedding.search import starts
from eulermotion.embedding.search.candidates import Candidates
from eulermotion.embedding.search.outlines import traced
from eulermotion.embedding.search.variants import (
    HIGH_PENALTY,
    LOW_PENALTY,
    MID_PENALTY,
    SHORT_DESCENT,
    promising,
    rough_descent,
)
from eulermotion.embedding.search.warm_start import WarmStart
from eulermotion.geometry.fourier import ELLIPSE, FREE, WINDING, curve_of, with_terms

_MOST_ROUTED = 1500  # curves times zones; the lattice's work grows faster than that
_FULL_EFFORT = 13, 64  # curves and zones; an evaluation costs their square, so more get fewer tries
_SAME_ARRANGEMENT = 0.03  # two fits whose energies differ by less are the same arrangement

# Costs, as a constant and so much for each curve.
_GOOD_COST = 0.6, 0.15  # few drawings cost less
_POOR_COST = 2.0, 0.7  # past this, a better arrangement is likely to exist

_EXPLORING = 0.3  # a penalty at which ellipses slide past each other freely
_CLASSIC_EVALUATIONS = 60  # the classic ellipses start nearly right
_MOST_ROUTES = 12  # tries on the lattice; more rescue a few more diagrams, slowly
_ROUTED_EVALUATIONS = 80  # to take the lattice's steps out of the curves


class Search:
    def __init__(
        self, problem: Problem, warm_start: WarmStart | None, seed: int, effort: float
    ) -> None:
        self.problem, self.warm_start, self.candidates = problem, warm_start, Candidates()
        self.random = np.random.default_rng(seed)
        self.curves, self.pinned = len(problem.groups), bool(problem.pinned.any())
        size = max(1, self.curves / _FULL_EFFORT[0], len(problem.masks) / _FULL_EFFORT[1])
        self.effort = effort / size**2

    def run(self, threshold: float) -> Candidates:
        """An edit of the previous drawing will do if its shapes cost less than `threshold`."""
        if self.warm_start and self._edited_well(self.warm_start, threshold):
            return self.candidates
        if self.pinned:
            self._start_from_pins()
        else:
            self._start_afresh()
        if self.curves * len(self.problem.masks) <= _MOST_ROUTED and not self.problem.spec.smooth:
            self._use_lattice()
        return self.candidates

    def _tries(self, usual: int) -> range:
        return range(max(1, round(usual * self.effort)))

    def _edited_well(self, warm_start: WarmStart, threshold: float) -> bool:
        candidates, good_cost = self.candidates, _GOOD_COST[0] + _GOOD_COST[1] * self.curves
        edited = self._edit(warm_start)
        if candidates.shape_cost < threshold or candidates.at_simplest:
            return True
        costly = candidates.cost > good_cost + warm_start.move_cost
        if costly and self.curves > 2 and not self.pinned:
            self._regrow(warm_start, edited)
        # A fresh start moves nearly every curve, which it must make up for in looks.
        beyond_reach = candidates.cost < good_cost + warm_start.move_cost * (self.curves - 1)
        return candidates.at_simplest or beyond_reach

    def _edit(self, warm_start: WarmStart) -> Fit:
        guesses = [warm_start.start] if warm_start.known.all() else []
        for _ in () if warm_start.present.all() else self._tries(3):
            fit = starts.grown(self.problem.bare, self.random, warm_start.start, warm_start.present)
            guesses.append(fit.curves)
        fits = [
            rough_descent(warm_start.attach(guess), max(guess.shape[1], FREE)) for guess in guesses
        ]
        self.candidates.offer(fits)
        return min(fits, key=lambda fit: fit.energy)

    def _regrow(self, warm_start: WarmStart, edited: Fit) -> None:
        """Lift out the curves that the edit bent most and put them back in, leaving the rest."""
        old, new = with_terms(warm_start.start, ELLIPSE), edited.curves[:, :ELLIPSE]
        base = np.where(warm_start.present[:, None], old, new)
        guesses = [starts.regrown(edited, base, self.random) for _ in self._tries(2)]
        fits = [
            rough_descent(warm_start.attach(guess.curves, bare=True), FREE) for guess in guesses
        ]

        def with_items(fit: Fit) -> Fit:
            has_all = fit.problem is self.problem
            return fit if has_all else rough_descent(warm_start.attach(fit.curves), FREE)

        self.candidates.offer(fits, with_items)

    def _start_from_pins(self) -> None:
        fits = []
        for _ in self._tries(2):
            start = self._attached(starts.round_pins(self.problem, self.random))
            fits.append(rough_descent(start.relaxed(ELLIPSE, _EXPLORING, SHORT_DESCENT), FREE))
        self.candidates.offer(fits)

    def _start_afresh(self) -> None:
        fits = []
        if self.problem.near_venn:
            model = (self.warm_start.curves, self.warm_start.present) if self.warm_start else ()
            classic = starts.classic(self.problem.bare, *model)
            if not classic.unwanted:
                self.candidates.offer(
                    [classic.relaxed(ELLIPSE, HIGH_PENALTY, _CLASSIC_EVALUATIONS)], self._with_items
                )
                if self.candidates.best:
                    return
            fits.append(_shaped(classic))
        for start in self._starts(fits):
            fits.append(_shaped(start))
            energies = sorted(fit.energy for fit in fits if promising(fit))
            if len(energies) > 1 and energies[1] - energies[0] < _SAME_ARRANGEMENT:
                break
        self.candidates.offer(fits, self._with_items)

    def _starts(self, so_far: list[Fit]) -> Iterator[Fit]:
        for attempt in self._tries(1) if self.warm_start else range(max(len(self._tries(4)), 2)):
            yield (starts.scattered if attempt % 2 else starts.grown)(
                self.problem.bare, self.random
            )
        for _ in () if self.warm_start or self.curves < 3 else self._tries(2):
            best = min(so_far, key=lambda fit: fit.energy)
            yield starts.regrown(best, best.curves, self.random)

    def _use_lattice(self) -> None:
        # Where areas are data, their errors make up the cost, and the lattice does not mend them.
        poor = self.candidates.shape_cost > _POOR_COST[0] + _POOR_COST[1] * self.curves
        if poor and not (self.problem.spec.proportional and self.candidates.best):
            self._route(self.warm_start, 1 if self.warm_start or self.pinned else 2)
        for _ in self._tries(2 if self.pinned else _MOST_ROUTES):
            if not self.candidates.best:
                self._route(None, 1)

    def _route(self, warm_start: WarmStart | None, tries: int) -> None:
        fits, traces = [], []
        problem = self.problem if self.pinned else self.problem.bare
        for _ in self._tries(tries):
            if self.pinned:
                trace, right = routed_round_pins(problem, self.random)
            else:
                trace, right = routed(problem, self.random, warm_start)
            if trace.simple:
                curves = np.array([curve_of(rings[0], WINDING) for rings in trace.plain()])
                traces.append((curves, trace))
                if right:
                    fits.append(
                        Fit.of(problem, curves).relaxed(WINDING, HIGH_PENALTY, _ROUTED_EVALUATIONS)
                    )
        self.candidates.offer(fits, self._attached if self.pinned else self._with_items)
        for curves, trace in () if self.candidates.best else traces:
            # The lattice's own outlines are less round, but show what it found.
            self.candidates.keep(traced(Fit.of(self.problem, curves), trace))

    def _attached(self, fit: Fit) -> Fit:
        return self.warm_start.attach(fit.curves) if self.warm_start else fit

    def _with_items(self, fit: Fit) -> Fit:
        """A fresh fit of the bare problem, turned into place and given its items."""
        terms, items = fit.curves.shape[1], self.problem.spec.items
        if self.warm_start:
            fit = self.warm_start.attach(self.warm_start.align(fit.curves))
        else:
            fit = Fit.of(self.problem, upright(fit.curves, self.problem.spec.aspect))
        if not self.warm_start and not items:
            return fit
        # A winding curve unwinds if it is let go.
        penalty = HIGH_PENALTY if terms == WINDING else LOW_PENALTY
        return rough_descent(fit, max(terms, FREE) if items else terms, penalty)


def _shaped(fit: Fit) -> Fit:
    """Ellipses if they will do, and otherwise free curves."""
    if fit.curves.shape[1] <= ELLIPSE:
        fit = fit.relaxed(ELLIPSE, _EXPLORING, SHORT_DESCENT)
    if not fit.problem.runs_together and not fit.missing and fit.unwanted < 1e-9:
        return fit.relaxed(fit.curves.shape[1], MID_PENALTY, SHORT_DESCENT)
    return rough_descent(fit, FREE)

"""The search for the best drawing of one problem, from the cheapest idea to the dearest."""

from collections.abc import Callable, Iterator

import numpy as np

from eulermotion.embedding import starts
from eulermotion.embedding.curves import CIRCLE, ELLIPSE, FREE, WINDING, curve_of, with_terms
from eulermotion.embedding.finishing import Finished, estimate, finish, traced
from eulermotion.embedding.fit import Fit
from eulermotion.embedding.memory import Memory
from eulermotion.embedding.placing import upright
from eulermotion.embedding.problem import Problem
from eulermotion.embedding.routing import routed, routed_round_pins
from eulermotion.embedding.variants import FIRM, GENTLE, loosened, sound, stilled, variants

_MOST_ROUTED = 1500  # curves times zones; the lattice's work grows faster than that
_SAME_FIND = 0.03  # two fits whose energies differ by less are the same arrangement


class Search:
    def __init__(self, problem: Problem, memory: Memory | None, seed: int, effort: float) -> None:
        self.problem, self.memory = problem, memory
        self.random = np.random.default_rng(seed)
        # An evaluation costs the square of the number of curves, so big diagrams get fewer tries.
        self.effort = effort * min(
            1.0, (13 / len(problem.groups)) ** 2, (64 / len(problem.masks)) ** 2
        )
        self.pinned = bool(problem.pinned.any())
        self.best: Finished | None = None
        self.inexact: list[Finished] = []

    def run(self, standard: float) -> Finished | None:
        """The best exact drawing, if one is found. An edit that looks up to `standard` will do."""
        if self.memory:
            edited = self._edit(self.memory)
            if self._look() < standard:
                return self.best
            if len(self.problem.groups) > 2 and not self.pinned and not self._all_circles():
                self._regrow(self.memory, edited)
            if self._all_circles():
                return self.best
        self._start_afresh()
        if len(self.problem.groups) * len(self.problem.masks) > _MOST_ROUTED:
            return self.best
        tangled = 1.5 + 0.6 * len(self.problem.groups)  # past this, better is likely to exist
        if self.memory and self._look() > tangled and not self.pinned:
            self._route(self.memory, 1 if self.best else 2)
        if self._look() > tangled:
            self._route(None, 1 if self.memory or self.pinned else 2)
        for _ in range(self._tries(2 if self.pinned else 10)):
            if not self.best:
                self._route(None, 1)
        return self.best

    def _tries(self, usual: int) -> int:
        return max(1, round(usual * self.effort))

    def _all_circles(self) -> bool:
        best = self.best
        return bool(
            best and best.smooth and not best.splits and not best.fit.curves[:, CIRCLE:].any()
        )

    def _look(self) -> float:
        return self.best.cost - self.best.fit.strain if self.best else np.inf

    def _edit(self, memory: Memory) -> Fit:
        bare = self.problem.bare
        guesses = [memory.start] if memory.known.all() else []
        if not memory.present.all():
            tries = range(self._tries(3))
            guesses += [
                starts.grown(bare, self.random, memory.start, memory.present).curves for _ in tries
            ]
        fits = [loosened(memory.attach(guess), max(guess.shape[1], FREE)) for guess in guesses]
        self._offer_best(fits, lambda fit: fit)
        return min(fits, key=lambda fit: fit.energy)

    def _regrow(self, memory: Memory, edited: Fit) -> None:
        """Lift out the curves that the edit bent most and put them back in, leaving the rest."""
        base = np.where(
            memory.present[:, None], with_terms(memory.start, ELLIPSE), edited.curves[:, :ELLIPSE]
        )
        guesses = [starts.regrown(edited, base, self.random) for _ in range(self._tries(3))]
        fits = [loosened(memory.attach(guess.curves, bare=True), FREE) for guess in guesses]
        self._offer_best(
            fits,
            lambda fit: (
                loosened(memory.attach(fit.curves), FREE)
                if fit.problem is not self.problem
                else fit
            ),
        )

    def _start_afresh(self) -> None:
        if self.pinned:
            guesses = (starts.round_pins(self.problem, self.random) for _ in range(self._tries(2)))
            fits = [
                loosened(self._attached(fit).relaxed(ELLIPSE, 0.3, 50), FREE) for fit in guesses
            ]
            self._offer_best(fits, lambda fit: fit)
            return
        if self.problem.near_venn:
            model = (self.memory.curves, self.memory.present) if self.memory else ()
            classic = starts.classic(self.problem.bare, *model)
            if not classic.unwanted:
                self._offer_best([classic.relaxed(ELLIPSE, FIRM, 60)], self._furnished)
                if self.best:
                    return
        fits = []
        for start in self._starts():
            fits.append(self._shaped(start))
            energies = sorted(fit.energy for fit in fits if sound(fit))
            if len(energies) > 1 and energies[1] - energies[0] < _SAME_FIND:
                break
        else:
            for _ in range(0 if self.memory or len(self.problem.groups) < 3 else self._tries(2)):
                best = min(fits, key=lambda fit: fit.energy)
                fits.append(loosened(starts.regrown(best, best.curves, self.random), FREE))
        self._offer_best(fits, self._furnished)

    def _starts(self) -> Iterator[Fit]:
        bare, memory = self.problem.bare, self.memory
        if bare.near_venn:
            yield starts.classic(bare, *((memory.curves, memory.present) if memory else ()))
        for attempt in range(self._tries(1) if memory else max(self._tries(4), 2)):
            yield (starts.scattered if attempt % 2 else starts.grown)(bare, self.random)

    def _shaped(self, start: Fit) -> Fit:
        fit = start.relaxed(ELLIPSE, 0.3, 50)
        if not fit.problem.runs_together and not fit.missing and fit.unwanted < 1e-9:
            return fit.relaxed(ELLIPSE, 1.5, 50)
        return loosened(fit, FREE)

    def _route(self, memory: Memory | None, tries: int) -> None:
        fits, traces = [], []
        problem = self.problem if self.pinned else self.problem.bare
        for _ in range(self._tries(tries)):
            trace, right = (
                routed_round_pins(problem, self.random)
                if self.pinned
                else routed(problem, self.random, memory)
            )
            if trace.simple:
                curves = np.array([curve_of(rings[0], WINDING) for rings in trace.plain()])
                traces.append((curves, trace))
                if right:
                    fits.append(Fit.of(problem, curves).relaxed(WINDING, FIRM, 80))
        self._offer_best(fits, self._attached if self.pinned else self._furnished)
        for curves, trace in traces if not self.best else ():
            # The lattice's own outlines are less round, but show what it found.
            fit = Fit.of(self.problem, curves)
            self._keep(traced(fit, trace))

    def _attached(self, fit: Fit) -> Fit:
        return self.memory.attach(fit.curves) if self.memory else fit

    def _furnished(self, fit: Fit) -> Fit:
        """A fresh fit of the bare problem, turned into place and given its things."""
        terms, things = fit.curves.shape[1], self.problem.brief.things
        if self.memory:
            fit = self.memory.attach(self.memory.align(fit.curves))
        else:
            fit = Fit.of(self.problem, upright(fit.curves, self.problem.brief.aspect))
        if self.memory or things:
            return loosened(
                fit, max(terms, FREE) if things else terms, FIRM if terms == WINDING else GENTLE
            )
        return fit

    def _offer_best(self, fits: list[Fit], prepare: Callable[[Fit], Fit]) -> None:
        """Finish the most promising few of some fits."""
        for rank, fit in enumerate(sorted(filter(sound, fits), key=lambda fit: fit.energy)[:3]):
            if self.best and (fit.energy > self.best.cost or (rank and not self.best.splits)):
                return
            prepared = prepare(fit)
            if self.best and prepared.energy > self.best.cost:
                continue
            for variant in variants(prepared):
                if sound(variant) and (not self.best or estimate(variant) < self.best.cost):
                    self._keep(finish(self._straightened(stilled(variant))))
                # No less simple variant can gain more than the loose fit promised.
                if self.best and self.best.cost < prepared.energy + 0.1 * (
                    1 + (variant.curves.shape[1] > CIRCLE) * len(variant.curves)
                ):
                    break

    def _straightened(self, fit: Fit) -> Fit:
        """Relaxing tilts a fresh fit a little; it can be turned back if it holds no wide label."""
        if self.memory or self.problem.brief.things:
            return fit
        return Fit.of(self.problem, upright(fit.curves, self.problem.brief.aspect))

    def _keep(self, finished: Finished | None) -> None:
        if finished and not finished.exact:
            self.inexact.append(finished)
        elif finished and (not self.best or finished.cost < self.best.cost):
            self.best = finished

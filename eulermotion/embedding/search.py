"""The search for the best drawing of one problem, from the cheapest idea to the dearest."""

from collections.abc import Callable, Iterator

import numpy as np

from eulermotion.embedding import starts
from eulermotion.embedding.curves import CIRCLE, ELLIPSE, FREE, WINDING, curve_of
from eulermotion.embedding.finishing import Finished, estimate, finish, judged
from eulermotion.embedding.fit import Fit
from eulermotion.embedding.memory import Memory
from eulermotion.embedding.placing import upright
from eulermotion.embedding.problem import Problem
from eulermotion.embedding.routing import routed

# How far a curve may be from a circle or an ellipse, over its radius, to be tried as one.
_NEARLY = 0.05
_HOPELESS = 0.06  # a share of unwanted area that welding will not hide
_LEAST_FIRM, _FIRM = 0.5, 3.0


class Search:
    def __init__(self, problem: Problem, memory: Memory | None, seed: int, effort: float) -> None:
        self.problem, self.memory = problem, memory
        self.random = np.random.default_rng(seed)
        # An evaluation costs the square of the number of curves, so big diagrams get fewer tries.
        self.effort = effort * min(1.0, (16 / len(problem.groups)) ** 2, 80 / len(problem.masks))
        self.best: Finished | None = None
        self.inexact: list[Finished] = []

    def run(self, standard: float) -> Finished | None:
        """The best exact drawing, if one is found. An edit that costs `standard` will do."""
        if self.memory:
            self._edit(self.memory)
            if self._look() < standard:
                return self.best
        self._start_afresh()
        if self.memory and not self.best:
            self._route(self.memory, 2)
        if self._look() > self._tangled():
            self._route(None, 1 if self.memory else 3)
        for _ in range(self._tries(10)):
            if not self.best:
                self._route(None, 1)
        return self.best

    def _tries(self, usual: int) -> int:
        return max(1, round(usual * self.effort))

    def _look(self) -> float:
        return self.best.cost - self.best.fit.strain if self.best else np.inf

    def _tangled(self) -> float:
        """The cost above which a drawing is likely to have a better arrangement."""
        return 1.5 + 0.4 * len(self.problem.groups)

    def _edit(self, memory: Memory) -> None:
        guesses = [memory.start] if memory.known.all() else []
        if not memory.present.all():
            for _ in range(self._tries(3)):
                guesses.append(
                    starts.grown(
                        self.problem.bare, self.random, memory.start, memory.present
                    ).curves
                )
        if starts.near_venn(self.problem) and not memory.present.all():
            guesses.append(starts.classic(self.problem.bare, memory.curves, memory.present).curves)
        fits = [_loosened(memory.attach(guess), max(guess.shape[1], FREE)) for guess in guesses]
        self._offer_best(fits, lambda fit: fit)

    def _start_afresh(self) -> None:
        fits = []
        for start in self._starts():
            fits.append(_loosened(start.relaxed(ELLIPSE, 0.3, 50), FREE))
            energies = sorted(fit.energy for fit in fits if _sound(fit))
            if len(energies) > 1 and energies[1] - energies[0] < 0.02:
                break  # found twice, so probably the best
        self._offer_best(fits, self._furnished)

    def _starts(self) -> Iterator[Fit]:
        bare, memory = self.problem.bare, self.memory
        if starts.near_venn(bare):
            yield starts.classic(bare, *((memory.curves, memory.present) if memory else ()))
        for attempt in range(self._tries(2 if memory else 6)):
            yield (starts.scattered if attempt % 2 else starts.grown)(bare, self.random)

    def _route(self, memory: Memory | None, tries: int) -> None:
        bare, fits, traces = self.problem.bare, [], []
        origin = (memory.start, memory.present, 0.3) if memory else ()
        for _ in range(self._tries(tries)):
            trace, wrong = routed(bare, self.random, *origin)
            if trace.simple:
                curves = np.array([curve_of(rings[0], WINDING) for rings in trace.plain()])
                traces.append((Fit.of(self.problem, curves), trace))
                if not wrong:
                    fits.append(Fit.of(bare, curves).relaxed(WINDING, _FIRM, 80))
        self._offer_best(fits, self._furnished)
        for fit, trace in traces if not self.best else ():
            # The lattice's own outlines are less round, but show what it found.
            drawn = judged(fit, trace.faired(2, 4.0))
            self._keep(drawn if drawn and drawn.exact else judged(fit, trace.plain()))

    def _furnished(self, fit: Fit) -> Fit:
        """A fresh fit of the bare problem, turned into place and given its things."""
        terms, memory = fit.curves.shape[1], self.memory
        if memory:
            fit = memory.attach(memory.align(fit.curves))
        else:
            fit = Fit.of(self.problem, upright(fit.curves, self.problem.brief.aspect))
        return (
            _loosened(fit, terms, _FIRM if terms == WINDING else _LEAST_FIRM)
            if memory or fit.problem.brief.things
            else fit
        )

    def _offer_best(self, fits: list[Fit], prepare: Callable[[Fit], Fit]) -> None:
        for rank, fit in enumerate(
            sorted(fits, key=lambda fit: fit.energy + 10 * (not _sound(fit)))[:3]
        ):
            if rank and self.best and (self.memory or fit.energy > self.best.fit.energy + 0.3):
                return
            if not _sound(fit) or (self.best and fit.energy > self.best.cost):
                return
            for variant in sorted(_variants(prepare(fit)), key=estimate):
                if not self.best or estimate(variant) < self.best.cost:
                    self._keep(finish(variant))

    def _keep(self, finished: Finished | None) -> None:
        if finished and not finished.exact:
            self.inexact.append(finished)
        elif finished and (not self.best or finished.cost < self.best.cost):
            self.best = finished


def _sound(fit: Fit) -> bool:
    return not fit.missing and fit.unwanted < _HOPELESS


def _loosened(fit: Fit, terms: int, firmness: float = _LEAST_FIRM) -> Fit:
    """Relax gently and then firmly, giving items that are stuck a new place."""
    for stage in (firmness, max(firmness, 1.5)):
        fit = fit.seated(fit.clearance < 0.3).relaxed(terms, stage, 70)
    return fit


def _variants(fit: Fit) -> list[Fit]:
    """The fit made firm, and with as many of its curves as may be circles or ellipses."""
    terms, radius = fit.curves.shape[1], abs(fit.curves[:, 1])
    wobble = np.sqrt((abs(fit.curves[:, ELLIPSE:]) ** 2).sum(axis=1)) / radius
    stretch = abs(fit.curves[:, CIRCLE]) / radius
    found = []
    if not fit.problem.runs_together:
        for simple in (CIRCLE, ELLIPSE):
            if wobble.max() < 0.2 and (simple == ELLIPSE or stretch.max() < 0.3):
                rough = fit.relaxed(simple, 1.0, 60)
                if not rough.missing and rough.unwanted < 0.002:
                    found.append(_firm(rough, simple))
                    if estimate(found[-1]) < fit.energy + 0.1 * len(radius):
                        return [*found, fit]
    mixed = np.where(wobble > _NEARLY / 2, terms, np.where(stretch > _NEARLY, ELLIPSE, CIRCLE))
    found.append(_firm(fit, mixed))
    if (mixed < terms).any() and estimate(found[-1]) > estimate(fit):
        found.append(_firm(fit, terms))
    return [variant for variant in found if _sound(variant)]


def _firm(fit: Fit, terms: int | np.ndarray) -> Fit:
    return fit.seated(fit.clearance < 0.3).relaxed(terms, _FIRM, 150, 1e-4)

"""The fits that compete to be a problem's drawing. Only those that might win are outlined."""

from collections.abc import Callable, Sequence

import numpy as np

from eulermotion.embedding.curves.alignment import upright
from eulermotion.embedding.energy.fit import Fit
from eulermotion.embedding.search.outlines import NOT_A_CIRCLE, Candidate, estimate, outlined
from eulermotion.embedding.search.variants import promising, snapped_back, variants
from eulermotion.geometry.fourier import CIRCLE, ELLIPSE

_MOST_FINISHED = 3  # of the fits that are offered together


class Candidates:
    def __init__(self) -> None:
        self.best: Candidate | None = None
        self.inexact: list[Candidate] = []

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else np.inf

    @property
    def shape_cost(self) -> float:
        """The best drawing's cost, apart from how far it has moved."""
        return self.best.cost - self.best.fit.displacement_cost if self.best else np.inf

    @property
    def at_simplest(self) -> bool:
        """Whether the best drawing is of circles or, round lists, of ellipses."""
        if not (best := self.best) or best.splits or not best.smooth:
            return False
        return not best.fit.curves[:, ELLIPSE if best.fit.problem.listed else CIRCLE :].any()

    def offer(self, fits: Sequence[Fit], prepare: Callable[[Fit], Fit] = lambda fit: fit) -> None:
        ranked = sorted(filter(promising, fits), key=lambda fit: fit.energy)[:_MOST_FINISHED]
        for rank, fit in enumerate(ranked):
            if fit.energy > self.cost or (rank and self.best and not self.best.splits):
                return
            rough = prepare(fit)
            if rough.energy < self.cost:
                self._try_variants(rough)

    def _try_variants(self, rough: Fit) -> None:
        for variant in variants(rough, lambda: self.cost):
            if promising(variant) and estimate(variant) < self.cost:
                self.keep(outlined(_straightened(snapped_back(variant))))
            # The later variants are less simple, and no better than the rough fit.
            not_circles = len(variant.curves) if variant.curves.shape[1] > CIRCLE else 0
            if self.cost < rough.energy + NOT_A_CIRCLE * (1 + not_circles):
                return

    def keep(self, candidate: Candidate | None) -> None:
        if candidate and not candidate.exact:
            self.inexact.append(candidate)
        elif candidate and candidate.cost < self.cost:
            self.best = candidate


def _straightened(fit: Fit) -> Fit:
    """Relaxing tilts a fresh fit a little; it can be turned back if it holds no wide label."""
    if fit.anchors or fit.problem.spec.items:
        return fit
    return Fit.of(fit.problem, upright(fit.curves, fit.problem.spec.aspect))

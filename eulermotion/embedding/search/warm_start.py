"""The previous drawing, as a start for the next and as the mental map's anchors."""

from dataclasses import replace

import numpy as np

from eulermotion.embedding.curves.alignment import aligned
from eulermotion.embedding.curves.distances import signed_distances
from eulermotion.embedding.energy.fit import Anchors, Fit
from eulermotion.embedding.energy.problem import Problem
from eulermotion.embedding.spec import Embedding
from eulermotion.geometry.fourier import (
    ELLIPSE,
    WINDING,
    Coefficients,
    curve_of,
    in_phase,
    outlines_of,
    terms_of,
    with_terms,
)
from eulermotion.model.contours import Contour, Contours, Curve

# The mental map's force at the default stability, against the other terms of the energy.
_CURVE_PULL, _ITEM_PULL = 7.2, 0.1
_LISTED_PULL = 30.0  # on curves round lists; more lessens drift, and shrinks the text
_UNLABELLED = 0.17  # of that force, where only their shapes tell the zones apart
_USUAL_MOVE = 0.22  # of a curve that is drawn anew
_RETURNING = 0.3  # the share of that force on what was absent from the last step

_TWIN_OFFSET = 0.02  # in radii: enough for the descent to part two equal curves
_GOLDEN_ANGLE = 2.4j  # sends each twin another way
_VERTICES = 64  # enough to tell which sets an old position is in


def force_of(stability: float) -> float:
    """0 at 0, 1 at one half and 4 at 1."""
    return 2 * stability / (1.5 - stability)


def embedding_of(contours: Contours, by_hand: bool) -> Embedding:
    """Finished contours as a start for the next step."""
    curves = {name: _series_near(contour) for name, contour in contours.items() if contour}
    return Embedding(contours, curves, by_hand=by_hand)


def _series_near(contour: Contour) -> Coefficients:
    """A set in pieces is known by its largest."""
    if isinstance(contour.shape, Curve):
        return with_terms(contour.shape.series, WINDING)
    ring = max(contour, key=lambda ring: np.ptp(ring, axis=0).prod())
    return curve_of(ring[:, 0] + 1j * ring[:, 1], WINDING)


class WarmStart:
    def __init__(self, problem: Problem, previous: Embedding, stability: float) -> None:
        self.problem, self.force = problem, force_of(stability)
        share = 1.0 if previous.by_hand or problem.labelled else _UNLABELLED
        self.pull = self.force * share * (_LISTED_PULL if problem.listed else _CURVE_PULL)
        self.move_cost = _USUAL_MOVE * self.pull
        # Of sets that now share a curve, one that was just drawn is the best guide.
        names = [
            max(group, key=lambda n: (n in previous.contours, n in previous.curves))
            for group in problem.groups
        ]
        self.present = np.array(
            [name in previous.contours and name in previous.curves for name in names]
        )
        self.known = np.array([name in previous.curves for name in names])
        old = [previous.curves.get(name, np.array([0, 1], complex)) for name in names]
        terms = max(map(terms_of, old))
        self.curves = np.array([with_terms(curve, terms) for curve in old]) / problem.scale
        self.outlines = outlines_of(self.curves, _VERTICES)
        # Sets that were one curve cannot be told apart until they differ a little.
        twins = np.tril(self.curves[:, None, 0] == self.curves[:, 0], -1).sum(axis=1)
        self.start = self.curves.copy()
        self.start[:, 0] += _TWIN_OFFSET * (twins > 0) * np.exp(_GOLDEN_ANGLE * twins)
        if problem.listed and not previous.by_hand:  # or a curve would keep the shape of old lists
            self.curves[:, ELLIPSE:] = 0
        self.seen = np.array([key in previous.positions for key in problem.keys]) & ~problem.witness
        self.positions = (
            np.array([complex(*previous.positions.get(k, (0, 0))) for k in problem.keys])
            / problem.scale
        )
        self.positions[problem.pinned] = problem.pins[problem.pinned]
        self.stayed = self.seen & (self._in_same_sets() | problem.is_name)

    def _in_same_sets(self) -> np.ndarray:
        _, inside = signed_distances(self.outlines, self.positions)
        kept = int((self.present << np.arange(len(self.present))).sum())
        return (inside ^ self.problem.item_arrays.zone) & kept == 0

    def attach(self, curves: Coefficients, bare: bool = False) -> Fit:
        """A fit that starts from these curves and is pulled towards the old ones."""
        curves = curves.copy()
        for curve in np.flatnonzero(self.known):
            curves[curve] = in_phase(curves[curve], self.curves[curve])
        pull = self.pull * np.where(self.present, 1.0, _RETURNING * self.known)
        if bare:
            fit = Fit.of(self.problem.bare, curves)
            return replace(
                fit, anchors=Anchors(self.curves, pull, fit.positions, np.zeros(len(fit.positions)))
            )
        item_pull = self.force * _ITEM_PULL * np.where(self.stayed, 1.0, _RETURNING * self.seen)
        item_pull *= [item.weight for item in self.problem.items]
        fit = Fit(
            self.problem,
            curves,
            self.positions,
            Anchors(self.curves, pull, self.positions, item_pull),
        )
        return fit.placed(~self.seen | (fit.clearance < 0))

    def align(self, curves: Coefficients) -> Coefficients:
        return aligned(curves, self.curves, self.present)

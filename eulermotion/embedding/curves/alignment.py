"""Turning and mirroring a set of curves: to match an earlier drawing, or to stand upright."""

from itertools import combinations

import numpy as np

from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import Coefficients, outlines_of

_TURNS = 72  # that are tried in aligning; more fit closer, and are slower
_VERTICES = 24  # enough to find how wide and high a drawing is
_FLAT_SYMMETRY = 0.2  # the cost of mirroring top to bottom, and not left to right
_FIRST_LEFT = 0.01  # settles ties: the first sets go to the left
_FIRST_HIGH = 0.02  # and, more strongly, to the top


def aligned(curves: Coefficients, model: Coefficients, known: Array) -> Coefficients:
    """The rigid copy of the curves, mirrored or not, that lies nearest to the known of a model."""
    weight = abs(model[known, 1]) / abs(model[known, 1]).sum()
    goal = model[known, 0] - (weight * model[known, 0]).sum()
    turns = np.exp(2j * np.pi * np.arange(_TURNS) / _TURNS)
    best, least = curves, np.inf
    for option in (curves, curves.conj()):
        centre = (weight * option[known, 0]).sum()
        misfit = abs(turns[:, None] * (option[known, 0] - centre) - goal) ** 2
        misfit += abs(turns[:, None] ** 2 * _stretch(option)[known] - _stretch(model)[known]) ** 2
        total = (misfit * weight).sum(axis=1)
        if total.min() < least - 1e-9:
            least, turn = total.min(), turns[total.argmin()]
            best = option * turn
            best[:, 0] += (weight * model[known, 0]).sum() - centre * turn
    return best


def _stretch(curves: Coefficients) -> Coefficients:
    """How far each curve is from round, at twice the angle of its long axis."""
    if curves.shape[1] < 3:
        return np.zeros(len(curves), complex)
    return curves[:, 2] * curves[:, 1] / abs(curves[:, 1])


def upright(curves: Coefficients, aspect: float) -> Coefficients:
    """The copy that fills the picture best, with its symmetry level and its first sets first."""
    outline = outlines_of(curves, _VERTICES).ravel()
    middle = outline.mean()
    outline, centres, radii = outline - middle, curves[:, 0] - middle, abs(curves[:, 1])
    largest = np.argsort(-radii, kind="stable")[:5]
    axes = [centres[a] - centres[b] for a, b in combinations(largest, 2)]
    axes.append(np.sqrt((outline**2).sum()))
    turns = np.array([abs(axis) / axis for axis in axes if abs(axis) > 1e-6] or [1.0 + 0j])
    turns = np.concatenate([turns * quarter for quarter in (1, 1j, -1, -1j)])
    rank = np.linspace(1, -1, len(curves))
    best, least = curves, np.inf
    for flip in (lambda z: z, np.conj):
        points, placed = turns[:, None] * flip(outline), turns[:, None] * flip(centres)
        cost = np.log(np.maximum(np.ptp(points.real, axis=1), aspect * np.ptp(points.imag, axis=1)))
        mirrored = [
            (abs(image[:, :, None] - placed[:, None]) + abs(radii[:, None] - radii))
            .min(axis=2)
            .mean(axis=1)
            for image in (-placed.conj(), placed.conj())
        ]
        cost += np.minimum(mirrored[0], mirrored[1] + _FLAT_SYMMETRY)
        cost += (rank * (_FIRST_LEFT * placed.real + _FIRST_HIGH * placed.imag)).sum(axis=1)
        if cost.min() < least - 1e-9:
            least, turn = cost.min(), turns[cost.argmin()]
            best = flip(curves) * turn
            best[:, 0] -= flip(middle) * turn
    return best

"""Closed curves as Fourier series: two terms make a circle, three an ellipse."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Complexes, Floats, Ring

Coefficients = Complexes

CIRCLE, ELLIPSE, FREE, WINDING = 2, 3, 13, 25  # numbers of terms
_ROUNDING = 1e-9  # of a curve's size
# By the number of terms; more vertices follow a curve better, and slow every fit.
_VERTICES = ((ELLIPSE, 32), (FREE, 48), (WINDING, 80))


@cache
def frequencies(terms: int) -> NDArray[np.int64]:
    """0, 1, -1, 2, -2 and so on."""
    index = np.arange(terms)
    return (index + 1) // 2 * np.where(index % 2, 1, -1)


@cache
def basis(terms: int, vertices: int) -> Coefficients:
    return np.exp(2j * np.pi * np.outer(frequencies(terms), np.arange(vertices)) / vertices)


def with_terms(curves: Coefficients, terms: int) -> Coefficients:
    """The same curves with their series cut short or padded."""
    resized = np.zeros((*curves.shape[:-1], terms), complex)
    kept = min(terms, curves.shape[-1])
    resized[..., :kept] = curves[..., :kept]
    return resized


def terms_of(curve: Coefficients) -> int:
    """The simplest kind of curve that this one is."""
    used = int(np.flatnonzero(curve).max(initial=0)) + 1
    return next(terms for terms in (CIRCLE, ELLIPSE, FREE, WINDING) if used <= terms)


def vertices_for(terms: int) -> int:
    """Enough points to stand for such a curve while it is fitted."""
    return next((count for most, count in _VERTICES if terms <= most), _VERTICES[-1][1])


def outlines_of(curves: Coefficients, vertices: int) -> Coefficients:
    return np.einsum("ct,tv->cv", curves, basis(curves.shape[1], vertices))


def ring_of(points: Coefficients) -> Ring:
    return np.column_stack([points.real, points.imag])


def curve_of(points: Coefficients, terms: int) -> Coefficients:
    """The series nearest to an outline, whichever way that winds."""
    if (points.conj() * np.roll(points, -1)).imag.sum() < 0:
        points = points[::-1]
    closed = np.append(points, points[0])
    travelled = np.append(0, np.cumsum(abs(np.diff(closed))))
    even = np.interp(np.linspace(0, travelled[-1], 256, endpoint=False), travelled, closed)
    return np.fft.fft(even)[frequencies(terms)] / len(even)


def ellipse(centre: complex, major: float, minor: float, angle: float) -> Coefficients:
    turn = np.exp(1j * angle)
    return np.array([centre, turn * (major + minor) / 2, turn * (major - minor) / 2])


def _reversed(curve: Coefficients) -> Coefficients:
    """The same curve, run the other way: terms of opposite frequencies change places."""
    index = np.arange(len(curve))
    return curve[np.where(index % 2, index + 1, np.maximum(index - 1, 0))]


def across_and_down(curve: Coefficients) -> tuple[Coefficients, Coefficients]:
    """The series of its x, and of i times its y."""
    curve = with_terms(curve, max(len(curve), ELLIPSE))
    mirrored = _reversed(curve).conj()
    return (curve + mirrored) / 2, (curve - mirrored) / 2


def mapped(curve: Coefficients, matrix: Floats, shift: complex) -> Coefficients:
    """By a linear map and then a shift. It winds as it did, and a circle stays exact if it can."""
    across, down = across_and_down(curve)
    found = complex(*matrix[:, 0]) * across - 1j * complex(*matrix[:, 1]) * down
    found = found if np.linalg.det(matrix) > 0 else _reversed(found)
    found[1:] *= abs(found[1:]) > _ROUNDING * abs(found[1])
    found[0] += shift
    return found


def in_phase(curve: Coefficients, model: Coefficients) -> Coefficients:
    """The same curve, started from the point that answers to the model's start."""
    turn = model[1] / curve[1] if curve[1] and model[1] else 1
    return curve * (turn / abs(turn)) ** frequencies(len(curve))

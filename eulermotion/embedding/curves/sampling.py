"""Points spread over some curves, to find where their zones have room."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from eulermotion.embedding.curves.distances import signed_distances
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import Coefficients, outlines_of, vertices_for


@dataclass(frozen=True, eq=False)
class Samples:
    points: Coefficients
    signed: Array  # by curve and point
    inside: Array  # by point, as a mask of curves
    cell: float  # the area that each point stands for


def sample_zones(curves: Coefficients, border: float, count: int) -> Samples:
    outline = outlines_of(curves, vertices_for(curves.shape[1]))
    low = complex(outline.real.min() - border, outline.imag.min() - border)
    span = complex(outline.real.max() + border, outline.imag.max() + border) - low
    unit = _even_points(count)
    points = low + unit.real * span.real + 1j * unit.imag * span.imag
    return Samples(points, *signed_distances(outline, points), span.real * span.imag / count)


@cache
def _even_points(count: int) -> Coefficients:
    """A Fibonacci lattice in the unit square."""
    index = np.arange(count) + 0.5
    return index / count + 1j * (index * (np.sqrt(5) - 1) / 2 % 1)

"""The shape of a contour that a file gives only as points."""

from collections.abc import Sequence

import numpy as np

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.fourier import WINDING, Coefficients, ellipse, frequencies, outlines_of
from eulermotion.geometry.rectilinear import ARC_POINTS, lined_up
from eulermotion.geometry.rings import signed_area
from eulermotion.model.contours import Boxes, Contour, Curve

# Of a ring's size:
_ROUNDING = 1e-6
_ON_SERIES = 1e-5
_ON_ELLIPSE = 5e-4  # about half a pixel
_CHORD = 2.5  # times that, by which the middle of a segment may fall short of the ellipse

_MOST_CORNERS = 20  # which is more than three rectangles make
_LEAST_ON_ELLIPSE = 12  # points


def contour_from(rings: Sequence[Ring]) -> Contour:
    if len(rings) != 1:
        return Contour(rings)
    size = float(np.ptp(rings[0], axis=0).max())
    if boxes := _boxes(rings[0], _ROUNDING * size):
        return Contour(rings, boxes)
    series = _series(rings[0])
    series = _ellipse(rings[0], _ON_ELLIPSE * size) if series is None else series
    return Contour(rings, None if series is None else Curve(series))


def _boxes(ring: Ring, tolerance: float) -> Boxes | None:
    """If it has level and upright sides by turns, and arcs between them as ours are drawn."""
    if len(ring) % (2 * ARC_POINTS) or not 4 <= len(ring) // ARC_POINTS <= _MOST_CORNERS:
        return None
    starts, ends = ring[::ARC_POINTS], ring[ARC_POINTS - 1 :: ARC_POINTS]
    sides = abs(np.roll(starts, -1, axis=0) - ends)
    level = sides[:, 1] < sides[:, 0]
    if sides.min(axis=1).max() > tolerance or (level == np.roll(level, 1)).any():
        return None
    corners: Floats = np.where(np.column_stack([~level, level]), ends, starts)
    return Boxes(lined_up(corners, tolerance), float(abs(ends - starts).max()))


def _series(ring: Ring) -> Coefficients | None:
    """If the points are evenly spaced samples of one."""
    points = (ring if signed_area(ring) > 0 else ring[::-1]) @ np.array([1, 1j])
    if len(points) <= 2 * WINDING:
        return None
    series = np.fft.fft(points)[frequencies(WINDING) % len(points)] / len(points)
    tolerance = _ON_SERIES * abs(series[1])
    exact = abs(outlines_of(series[None], len(points)) - points).max() < tolerance
    return series * (abs(series) > tolerance) if exact else None


def _ellipse(ring: Ring, tolerance: float) -> Coefficients | None:
    if len(ring) < _LEAST_ON_ELLIPSE:
        return None
    middle = ring.mean(axis=0)
    x, y = (ring - middle).T
    a, b, c, d, e = np.linalg.lstsq(np.column_stack([x * x, x * y, y * y, x, y]), 1 + 0 * x)[0]
    sizes, axes = np.linalg.eigh(form := np.array([[a, b / 2], [b / 2, c]]))
    if sizes[0] <= 1e-6 * sizes[1]:
        return None
    centre = np.linalg.solve(2 * form, [-d, -e])
    radii = np.sqrt((1 + centre @ form @ centre) / sizes)
    ways = (ring - middle - centre) @ axes
    for points, slack in ((ways, 1), ((ways + np.roll(ways, 1, axis=0)) / 2, _CHORD)):
        beyond = 1 - 1 / np.maximum(np.hypot(*(points / radii).T), 1e-9)
        if abs(beyond * np.hypot(*points.T)).max() > slack * tolerance:
            return None
    major, minor = radii if np.ptp(radii) > tolerance else (radii.mean(), radii.mean())
    return ellipse(complex(*(middle + centre)), major, minor, np.arctan2(axes[1, 0], axes[0, 0]))

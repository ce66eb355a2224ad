"""A polyline as a few cubic Bézier pieces: a point, then two controls and a point for each.

The fitting is Schneider's (Graphics Gems, 1990).
"""

from dataclasses import dataclass

import numpy as np

from eulermotion.geometry.arrays import Complexes, Floats, Ring

_CORNER = np.radians(28)  # a sharper turn is meant as a corner
_STRAIGHT = 6.0  # a segment so many times as long as both its neighbours is meant as a line
_BULGE = 2.5  # times the tolerance, by which a curve may leave the middle of a segment
_REFITS, _HOPELESS = 6, 40.0  # a fit so many times too far out is split at once
_LEAST_ON_ELLIPSE = 12  # points
_QUARTER = 0.5519150  # the length of the handles that best follow a quarter of a unit circle
_UNIT_CIRCLE = np.array(
    [1, *(p * 1j**k for k in range(4) for p in (1 + _QUARTER * 1j, _QUARTER + 1j, 1j))]
)


@dataclass(frozen=True)
class Ellipse:
    centre: complex
    major: float
    minor: float
    angle: float  # of the major axis, in radians

    def cubics(self) -> Floats:
        flat = self.major * _UNIT_CIRCLE.real + 1j * self.minor * _UNIT_CIRCLE.imag
        return _pairs(self.centre + np.exp(1j * self.angle) * flat)


def ellipse_in(cubics: Floats) -> Ellipse | None:
    """The one whose `cubics` these are."""
    if len(cubics) != len(_UNIT_CIRCLE):
        return None
    points = cubics @ (1, 1j)
    centre = complex(points[0] + points[6]) / 2
    first, second = points[0] - centre, points[3] - centre
    found = Ellipse(centre, float(abs(first)), float(abs(second)), float(np.angle(first)))
    return found if abs(found.cubics() - cubics).max() < 1e-6 * found.major else None


def ellipse_through(ring: Ring, tolerance: float) -> Ellipse | None:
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
    for points, slack in ((ways, 1), ((ways + np.roll(ways, 1, axis=0)) / 2, _BULGE)):
        beyond = 1 - 1 / np.maximum(np.hypot(*(points / radii).T), 1e-9)
        if abs(beyond * np.hypot(*points.T)).max() > slack * tolerance:
            return None
    at, (major, minor) = complex(*(middle + centre)), radii.tolist()
    if major - minor < tolerance:
        return Ellipse(at, (major + minor) / 2, (major + minor) / 2, 0.0)
    return Ellipse(at, major, minor, float(np.arctan2(axes[1, 0], axes[0, 0]) % np.pi))


def fitted(path: Floats, closed: bool, tolerance: float) -> Floats:
    """It passes within `tolerance` of every point, and keeps the corners."""
    points = path[:, 0] + 1j * path[:, 1]
    points = np.append(points, points[:closed])
    points = points[np.append(True, abs(np.diff(points)) > 1e-3 * tolerance)]
    if len(points) < 2:
        return _pairs(np.repeat(points, 4))
    ways = np.diff(points)
    before, lengths = np.roll(ways, 1), abs(ways)
    corners = abs(np.angle(ways * before.conj())) > _CORNER
    corners[0] |= not closed
    lines = lengths > _STRAIGHT * np.maximum(abs(before), np.roll(lengths, -1))
    through = np.where(abs(ways + before) > 0, ways + before, ways)
    leaving = np.where(corners, ways, through)
    arriving = np.roll(np.where(corners, before, through), -1)
    breaks = sorted({0, len(ways), *np.flatnonzero(corners | lines | np.roll(lines, 1)).tolist()})
    found, first = [points[:1]], 0
    for stop in breaks[1:]:
        while first < stop:
            # The longest piece that fits, by bisection. One segment always does.
            good, bad, last = first, stop + 1, stop
            while bad - good > 1:
                ends = (way / abs(way) for way in (leaving[first], arriving[last - 1]))
                piece = _piece(points[first : last + 1], next(ends), next(ends), tolerance)
                if piece is None:
                    bad = last
                else:
                    good, best = last, piece
                last = (good + bad) // 2
            found.append(best[1:])
            first = good
    return _pairs(np.concatenate(found))


def _piece(
    run: Complexes, leaving: complex, arriving: complex, tolerance: float
) -> Complexes | None:
    start, end = run[0], run[-1]
    if len(run) == 2:
        return np.linspace(start, end, 4)
    samples = np.interp(np.arange(2 * len(run) - 1) / 2, np.arange(len(run)), run)
    allowed = tolerance * np.where(np.arange(len(samples)) % 2, _BULGE, 1)
    along = np.append(0, np.cumsum(abs(np.diff(samples))))
    t = along / along[-1]
    for _ in range(_REFITS):
        weights = _bernstein(t)
        handles = np.column_stack([weights[:, 1] * leaving, -weights[:, 2] * arriving])
        wanted = samples - weights @ (start, start, end, end)
        normal = (handles.conj().T @ handles).real + 1e-12 * np.eye(2)
        lengths = np.linalg.solve(normal, (handles.conj().T @ wanted).real)
        out, back = np.clip(lengths, 0.02 * along[-1], along[-1])
        piece = np.array([start, start + out * leaving, end - back * arriving, end])
        misses = weights @ piece - samples
        if (worst := (abs(misses) / allowed).max()) <= 1:
            return piece
        if worst > _HOPELESS:
            break
        speeds = 3 * np.column_stack([(1 - t) ** 2, 2 * t * (1 - t), t**2]) @ np.diff(piece)
        t = np.clip(t - (misses * speeds.conj()).real / (abs(speeds) ** 2 + 1e-12), 0, 1)
    return None


def points_on(cubics: Floats, each: int) -> Floats:
    """So many along each piece, with both its ends."""
    pieces = np.stack([cubics[:-1:3], cubics[1::3], cubics[2::3], cubics[3::3]], axis=1)
    return (_bernstein(np.linspace(0, 1, each)) @ pieces).reshape(-1, 2)


def _bernstein(t: Floats) -> Floats:
    return np.column_stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])


def _pairs(points: Complexes) -> Floats:
    return np.column_stack([points.real, points.imag])

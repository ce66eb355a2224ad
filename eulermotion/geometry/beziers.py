"""A polyline as a few cubic Bézier pieces.

The fitting is Schneider's (Graphics Gems, 1990).
"""

import numpy as np

from eulermotion.geometry.arrays import Complexes, Floats

_CORNER = np.radians(28)  # a sharper turn is meant as a corner
_STRAIGHT = 6.0  # a segment so many times as long as both its neighbours is meant as a line
_BULGE = 2.5  # times the tolerance, by which a curve may leave the middle of a segment
_REFITS, _HOPELESS = 6, 40.0  # a fit so many times too far out is split at once


def fitted(path: Floats, closed: bool, tolerance: float) -> list[Floats]:
    """Its start, and then the end of each line, or the two controls and the end of each curve.

    It passes within `tolerance` of every point, and keeps the corners.
    """
    points = path[:, 0] + 1j * path[:, 1]
    points = np.append(points, points[:closed])
    points = points[np.append(True, abs(np.diff(points)) > 1e-3 * tolerance)]
    if len(points) < 2:
        return [path[:1], path[:1]]
    ways = np.diff(points)
    before, lengths = np.roll(ways, 1), abs(ways)
    corners = abs(np.angle(ways * before.conj())) > _CORNER
    corners[0] |= not closed
    neighbours = abs(before) * ~corners, np.roll(lengths * ~corners, -1)  # none beyond a corner
    lines = lengths > _STRAIGHT * np.maximum(*neighbours)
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
            found.append(best)
            first = good
    return [np.column_stack([own.real, own.imag]) for own in found]


def _piece(
    run: Complexes, leaving: complex, arriving: complex, tolerance: float
) -> Complexes | None:
    start, end = run[0], run[-1]
    if len(run) == 2:
        return run[1:]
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
            return piece[1:]
        if worst > _HOPELESS:
            break
        speeds = 3 * np.column_stack([(1 - t) ** 2, 2 * t * (1 - t), t**2]) @ np.diff(piece)
        t = np.clip(t - (misses * speeds.conj()).real / (abs(speeds) ** 2 + 1e-12), 0, 1)
    return None


def _bernstein(t: Floats) -> Floats:
    return np.column_stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])

"""Outlines of boxes as Bézier pieces, in which a backend can find the lines and the arcs again."""

from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Ring
from eulermotion.geometry.beziers import fitted
from eulermotion.geometry.boxes import extent
from eulermotion.geometry.rectilinear import ARC_POINTS

_SAME = 1e-3  # in pixels
_LEAST_STRAIGHT = 0.2  # the share of an outline that is level or upright, if it is part of a box
_HANDLE = 0.5522847  # in radii, of a quarter of a circle
_TURNS = np.linspace(0, np.pi / 2, ARC_POINTS)[:, None]
_THIRDS = np.array([[1], [2], [3]]) / 3


class Piece(NamedTuple):
    """A line, a quarter of a circle, or else any curve."""

    points: Floats  # its start, two controls, and its end
    straight: bool
    radius: float  # of the circle, negative if it turns anticlockwise in the picture; otherwise 0


def is_boxy(ring: Ring) -> bool:
    ways = abs(np.roll(ring, -1, axis=0) - ring)
    return bool(ways[ways.min(axis=1) < _SAME].sum() > _LEAST_STRAIGHT * ways.sum())


def squared(ring: Ring, tolerance: float) -> Floats:
    """Level and upright sides stay exact, and so do round corners. The rest is fitted."""
    ring = ring[abs(ring - np.roll(ring, 1, axis=0)).max(axis=1) > _SAME]
    if len(ring) < 3:
        return np.zeros((4, 2))
    ways = np.roll(ring, -1, axis=0) - ring
    kinds = (abs(ways) < _SAME) @ (1, 2)
    # The sign of each way tells one corner from the next, where no side lies between them.
    kinds = np.where(kinds, kinds, 3 + (ways > 0) @ (1, 2))
    starts = np.flatnonzero(kinds != np.roll(kinds, 1)).tolist() or [0]
    twice, found = np.concatenate([ring, ring, ring[:1]]), [ring[starts[:1]]]
    for first, last in zip(starts, [*starts[1:], starts[0] + len(ring)], strict=True):
        run = twice[first : last + 1]
        if kinds[first] < 3:
            found.append(run[0] + (run[-1] - run[0]) * _THIRDS)
        else:
            arc = _quarter(run)
            found.append(fitted(run, False, tolerance)[1:] if arc is None else arc)
    return np.concatenate(found)


def _quarter(run: Floats) -> Floats | None:
    chord, first = run[-1] - run[0], abs(run[1] - run[0])
    if len(run) != ARC_POINTS or np.ptp(abs(chord)) > _SAME:
        return None
    along = chord * (first == first.max())
    across = chord - along
    if abs(run[0] + along * np.sin(_TURNS) + across * (1 - np.cos(_TURNS)) - run).max() > _SAME:
        return None
    return np.array([run[0] + _HANDLE * along, run[-1] - _HANDLE * across, run[-1]])


def pieces_of(cubics: Floats) -> list[Piece]:
    points = np.stack([cubics[:-1:3], cubics[1::3], cubics[2::3], cubics[3::3]], axis=1)
    start, out, back, end = (points @ (1, 1j)).T
    chords, leaving, arriving = end - start, out - start, end - back
    straight = abs(leaving - chords / 3) + abs(arriving - chords / 3) < _SAME
    turns = np.sign((arriving * leaving.conj()).imag)
    misses = abs(arriving - 1j * turns * leaving) + abs(leaving + arriving - _HANDLE * chords)
    square = np.minimum(abs(leaving.real), abs(leaving.imag)) < _SAME
    radii = turns * abs(chords.real) * (square & (misses < _SAME) & ~straight)
    return list(map(Piece, points, straight.tolist(), radii.tolist()))


def rectangle_in(cubics: Floats) -> tuple[Box, float] | None:
    """The rectangle whose outline this is, with the radius of its corners."""
    corners = [piece for piece in pieces_of(cubics) if not piece.straight]
    radii = [piece.radius for piece in corners]
    if len(radii) != 4 or not radii[0] or np.ptp(radii) > _SAME or len(cubics) > 25:
        return None
    box, radius = extent(cubics), abs(radii[0])
    middles = np.array([piece.points[[0, -1]].mean(axis=0) for piece in corners])
    insets = np.minimum(middles - box[:2], box[2:] - middles)
    return (box, radius) if abs(insets - radius / 2).max() < _SAME else None

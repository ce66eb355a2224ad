"""Points spread over some curves, to find where their zones have room."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from eulermotion.embedding.brief import Coefficients
from eulermotion.embedding.curves import outlines_of, vertices_for
from eulermotion.embedding.distances import Array, signed_distances
from eulermotion.embedding.problem import Problem

_POINTS, _POINTS_A_THING = 500, 12


@dataclass(frozen=True, eq=False)
class Survey:
    points: Coefficients
    signed: Array  # by curve and point
    inside: Array  # by point, as a mask of curves
    cell: float  # the area that each point stands for


def survey(curves: Coefficients, border: float, count: int) -> Survey:
    outline = outlines_of(curves, vertices_for(curves.shape[1]))
    low = complex(outline.real.min() - border, outline.imag.min() - border)
    span = complex(outline.real.max() + border, outline.imag.max() + border) - low
    unit = _even_points(count)
    points = low + unit.real * span.real + 1j * unit.imag * span.imag
    return Survey(points, *signed_distances(outline, points), span.real * span.imag / count)


@cache
def _even_points(count: int) -> Coefficients:
    """A Fibonacci lattice in the unit square."""
    index = np.arange(count) + 0.5
    return index / count + 1j * (index * (np.sqrt(5) - 1) / 2 % 1)


def room_in(signed: Array, zones: Array) -> Array:
    """Distances to each curve, positive on the side that the zone is on."""
    inside = (zones >> np.arange(len(signed))[:, None]) & 1
    return signed * (1 - 2 * inside)


def seats(
    problem: Problem, curves: Coefficients, spots: Coefficients, which: Array
) -> Coefficients:
    """The spots, with some moved to the best places in or near their zones."""
    items, spots = problem.items, spots.copy()
    count = _POINTS + 300 * (len(problem.masks) // 25) + 100 * (_POINTS_A_THING * len(spots) // 100)
    field = survey(curves, 0.05 if items.zone.all() else 0.4, count)
    for zone in np.unique(items.zone[which]):
        room = room_in(field.signed, zone)
        lack = (np.minimum(room, 0) ** 2).sum(axis=0)
        depth = np.where(lack > 0, -np.sqrt(lack), room.min(axis=0))
        here = items.zone == zone
        spots[here & which & problem.witness] = field.points[depth.argmax()]
        boxes = here & ~problem.witness
        if (boxes & which).any():
            best = np.argsort(-depth, kind="stable")[: max(int((depth > 0).sum()), 12)]
            # Outside there is always more room, so nearness to the middle counts as well.
            wish = 0 if zone else -0.3 * abs(field.points[best])
            _seat_boxes(field.points[best], depth[best], wish, items.box, spots, boxes, which)
    return spots


def _seat_boxes(
    points: Coefficients,
    depth: Array,
    wish: Array | int,
    box: Array,
    spots: Coefficients,
    here: Array,
    waiting: Array,
) -> None:
    free = np.full(len(points), np.inf if np.isscalar(wish) else 1.2)
    for item in [*np.flatnonzero(here & ~waiting), *np.flatnonzero(here & waiting)]:
        width, height = box[item]
        if waiting[item]:
            fits = np.minimum(depth / np.sqrt(width * height), free) + wish
            # A nudge parts boxes that had to share a point.
            spots[item] = points[fits.argmax()] + 1e-3 * np.exp(1j * item)
        away = points - spots[item]
        free = np.minimum(free, np.maximum(abs(away.real) / width, abs(away.imag) / height) / 2)

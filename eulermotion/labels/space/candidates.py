"""Places to try, and the cheapest of them."""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import ArrayLike

from eulermotion.geometry.arrays import Box, Floats, Ints

_MOST_COLUMNS = 400  # of a grid, which bounds the work on a thin zone
_FIRST_BATCH = 64  # candidates that are costed in full; each further batch is twice the last


def grid_in(bounds: Floats, spacing: float) -> Floats:
    spacing = max(spacing, (bounds[2:] - bounds[:2]).max() / _MOST_COLUMNS)
    x, y = (np.arange(bounds[k] + spacing / 2, bounds[k + 2], spacing) for k in (0, 1))
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)


def places_in(area: shapely.Geometry, number: int, first: ArrayLike = ()) -> Floats:
    """About so many points of an area, and at least one, after any of `first` that are in it."""
    grid = grid_in(np.array(area.bounds), np.sqrt(area.area / number))
    points = np.vstack([np.reshape(first, (-1, 2)), grid])
    return np.vstack([points[shapely.contains_xy(area, *points.T)], area.point_on_surface().coords])


def places_within(room: Box, half: Floats | float, spacing: ArrayLike) -> Floats:
    """The centres of a box from side to side of a room. One that is too large is centred."""
    middle = np.add(room[:2], room[2:]) / 2
    play = np.maximum(room[2:] - middle - half, 0)
    counts = np.minimum(np.round(2 * play / spacing), _MOST_COLUMNS).astype(int) + 1
    x, y = map(np.linspace, middle - play, middle + play, counts)
    return np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)


def distances(places: Floats, point: ArrayLike) -> Floats:
    return np.hypot(*np.subtract(places, point).T)


def cheapest(
    costs: Floats, further: Callable[[Ints], Floats], most: int | None = None
) -> tuple[int, float]:
    """The index and the whole cost of the best candidate.

    `further` gives the costs that are slow to find, which are never negative. It is asked only
    about candidates that could still win, and of those only the `most` that cost least so far.
    """
    waiting, batch = np.argsort(costs, kind="stable")[:most], _FIRST_BATCH
    best, least = 0, np.inf
    while len(waiting):
        tried, waiting = np.sort(waiting[:batch]), waiting[batch:]
        totals = costs[tried] + further(tried)
        least, best = min((least, best), (float(totals.min()), int(tried[totals.argmin()])))
        waiting, batch = waiting[costs[waiting] <= least], 2 * batch
    return best, least

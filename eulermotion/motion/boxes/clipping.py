"""Boxes cut back along one another's sides, wherever they would show a zone that is not allowed."""

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ints

_ADDING = 1.6  # what it costs to put a place in a set, against taking it out


class Clipping:
    """Each false zone always becomes the same allowed one, so the cuts move as the edges do.

    Zones are sums of bits. A set gives way the more readily, the lower its `stiffness`.
    """

    def __init__(self, owners: Ints, allowed: Ints, stiffness: Floats) -> None:
        self._bits, self._allowed, self._stiffness = 1 << owners, allowed, stiffness
        self._sets = np.arange(len(stiffness))

    def __call__(self, boxes: Floats) -> dict[int, shapely.Geometry]:
        """The areas of the sets that must change."""
        x, y = np.unique(boxes[:, ::2]), np.unique(boxes[:, 1::2])
        zones = np.zeros((len(y) - 1, len(x) - 1), np.int64)
        columns, rows = np.searchsorted(x, boxes[:, ::2]), np.searchsorted(y, boxes[:, 1::2])
        for bit, across, down in zip(self._bits, columns, rows, strict=True):
            zones[slice(*down), slice(*across)] |= bit
        shown = zones.copy()
        for zone in np.setdiff1d(zones, self._allowed):
            lost, gained = (
                (bits[:, None] >> self._sets & 1) @ self._stiffness
                for bits in (zone & ~self._allowed, self._allowed & ~zone)
            )
            shown[zones == zone] = self._allowed[(lost + _ADDING * gained).argmin()]
        areas = {}
        for owner in np.flatnonzero(np.bitwise_or.reduce(zones ^ shown, None) >> self._sets & 1):
            row, column = np.nonzero(shown >> owner & 1)
            cells = shapely.box(x[column], y[row], x[column + 1], y[row + 1])
            areas[int(owner)] = shapely.union_all(cells)
        return areas

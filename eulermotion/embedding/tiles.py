"""The drawing that always exists: a tile for each zone, with sets in as many pieces as it takes."""

from collections.abc import Mapping

import numpy as np
import shapely

from eulermotion.model.drawing import Contours, Point
from eulermotion.model.regions import rings_of
from eulermotion.model.zones import Zone, ordered

# A hexagon on whole numbers, so that neighbours share their corners exactly.
_CORNERS = np.array([(1, 1), (0, 2), (-1, 1), (-1, -1), (0, -2), (1, -1)])


def tiled(rooms: Mapping[Zone, float], aspect: float, corner: Point | None = None) -> Contours:
    """Equal hexagons, with like zones side by side; centred, unless the top left is given."""
    names = sorted(frozenset().union(*rooms), key=lambda n: (-sum(n in z for z in rooms), n))
    zones = sorted(ordered(rooms), key=lambda zone: _gray_rank(zone, names))
    rows = max(1, round(np.sqrt(len(zones) / aspect)))
    column, row = np.divmod(np.arange(len(zones)), rows)
    row = np.where(column % 2, rows - 1 - row, row)
    corners = np.column_stack([2 * column + row % 2, 3 * row])[:, None] + _CORNERS
    tiles = shapely.polygons(corners)
    side = np.sqrt(np.mean(sorted(rooms.values())) * 2 / (3 * np.sqrt(3)))
    scale = side * np.array([np.sqrt(3) / 2, 1 / 2])
    low, high = corners.min(axis=(0, 1)) * scale, corners.max(axis=(0, 1)) * scale
    shift = -(low + high) / 2 if corner is None else corner - low
    regions = {
        n: shapely.coverage_union_all(tiles[[n in zone for zone in zones]]) for n in sorted(names)
    }
    return {n: tuple(ring * scale + shift for ring in rings_of(r)) for n, r in regions.items()}


def _gray_rank(zone: Zone, names: list[str]) -> int:
    rank = 0
    for name in names:
        rank = rank << 1 | (rank & 1) ^ (name in zone)
    return rank

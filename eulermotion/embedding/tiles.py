"""The drawing that always exists: a tile for each zone, with sets in as many pieces as it takes."""

from collections.abc import Mapping

import numpy as np
import shapely

from eulermotion.embedding.spec import EmbeddingSpec
from eulermotion.geometry.arrays import Point
from eulermotion.geometry.rings import rings_of
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.zones import Zone, ordered

# A hexagon on whole numbers, so that neighbours share their corners exactly.
_CORNERS = np.array([(1, 1), (0, 2), (-1, 1), (-1, -1), (0, -2), (1, -1)])

_PIN_MARGIN = 1.5  # ems of ground round the largest label


def tiled(
    target_areas: Mapping[Zone, float], aspect: float, corner: Point | None = None
) -> Contours:
    """Equal hexagons, with like zones side by side; centred, unless the top left is given."""
    names = sorted(
        frozenset().union(*target_areas), key=lambda n: (-sum(n in z for z in target_areas), n)
    )
    zones = sorted(ordered(target_areas), key=lambda zone: _gray_rank(zone, names))
    rows = max(1, round(np.sqrt(len(zones) / aspect)))
    column, row = np.divmod(np.arange(len(zones)), rows)
    row = np.where(column % 2, rows - 1 - row, row)
    corners = np.column_stack([2 * column + row % 2, 3 * row])[:, None] + _CORNERS
    tiles = shapely.polygons(corners)
    side = np.sqrt(max(target_areas.values()) * 2 / (3 * np.sqrt(3)))
    scale = side * np.array([np.sqrt(3) / 2, 1 / 2])
    low, high = corners.min(axis=(0, 1)) * scale, corners.max(axis=(0, 1)) * scale
    shift = -(low + high) / 2 if corner is None else corner - low
    regions = {
        n: shapely.coverage_union_all(tiles[[n in zone for zone in zones]]) for n in sorted(names)
    }
    return {n: Contour(ring * scale + shift for ring in rings_of(r)) for n, r in regions.items()}


def islands_round_pins(spec: EmbeddingSpec) -> Contours:
    """Each pin's zone takes the ground that is nearest to it; the other zones get tiles."""
    pinned = list({item.pin: item for item in spec.items if item.pin}.values())
    points = shapely.points([item.pin for item in pinned])
    _, apart = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    reach = max(
        2 * np.median(apart) if len(apart) else 0, *(max(t.size) / 2 + _PIN_MARGIN for t in pinned)
    )
    land = shapely.union_all(shapely.buffer(points, 2 * reach, quad_segs=6)).buffer(-reach)
    cells = np.array([land.envelope])
    if len(points) > 1:
        cells = shapely.get_parts(
            shapely.voronoi_polygons(shapely.multipoints(points), extend_to=land, ordered=True)
        )
    contours = {
        name: Contour(rings_of(shapely.union_all(cells[[name in t.zone for t in pinned]]) & land))
        for name in sorted(frozenset().union(*spec.target_areas))
    }
    loose = {item.zone for item in spec.items if not item.pin}
    loose |= spec.target_areas.keys() - {item.zone for item in pinned}
    if target_areas := {zone: room for zone, room in spec.target_areas.items() if zone in loose}:
        _, top, right, _ = land.bounds
        for name, rings in tiled(target_areas, 0.5, (right + 2, top)).items():
            contours[name] = Contour(contours[name] + rings)
    return contours


def _gray_rank(zone: Zone, names: list[str]) -> int:
    rank = 0
    for name in names:
        rank = rank << 1 | (rank & 1) ^ (name in zone)
    return rank

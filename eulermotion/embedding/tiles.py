"""The drawing that always exists: a tile for each zone, with sets in as many pieces as it takes."""

from collections.abc import Mapping

import numpy as np
import shapely

from eulermotion.embedding.brief import Brief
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
    side = np.sqrt(max(rooms.values()) * 2 / (3 * np.sqrt(3)))
    scale = side * np.array([np.sqrt(3) / 2, 1 / 2])
    low, high = corners.min(axis=(0, 1)) * scale, corners.max(axis=(0, 1)) * scale
    shift = -(low + high) / 2 if corner is None else corner - low
    regions = {
        n: shapely.coverage_union_all(tiles[[n in zone for zone in zones]]) for n in sorted(names)
    }
    return {n: tuple(ring * scale + shift for ring in rings_of(r)) for n, r in regions.items()}


def islands_round_pins(brief: Brief) -> Contours:
    """An island at each pin, as large as its neighbours allow, and tiles for the other zones."""
    pinned = [thing for thing in brief.things if thing.pin]
    points = shapely.points([thing.pin for thing in pinned])
    reach = np.array([max(thing.size) / 2 + 1.5 for thing in pinned])
    discs = shapely.buffer(points, reach, quad_segs=12)
    distinct = shapely.multipoints(shapely.get_parts(shapely.union_all(points)))
    cells = shapely.get_parts(
        shapely.voronoi_polygons(distinct, extend_to=shapely.multipolygons(discs))
    )
    if len(cells) > 1:
        own = shapely.STRtree(cells).nearest(points)
        # Islands stay apart, so that no two outlines need to agree on a shared run.
        discs = shapely.intersection(discs, cells[own])
        discs = shapely.buffer(discs, -0.1 * shapely.distance(points, shapely.boundary(discs)))
    contours: dict[str, tuple] = dict.fromkeys(sorted(frozenset().union(*brief.rooms)), ())
    for thing, disc in {
        thing.pin: (thing, disc) for thing, disc in zip(pinned, discs, strict=True)
    }.values():
        for name in thing.zone:
            contours[name] += rings_of(disc)
    loose = {thing.zone for thing in brief.things if not thing.pin}
    loose |= brief.rooms.keys() - {thing.zone for thing in pinned}
    if rooms := {zone: room for zone, room in brief.rooms.items() if zone in loose}:
        _, top, right, _ = shapely.total_bounds(discs)
        for name, rings in tiled(rooms, 0.5, (right + 2, top)).items():
            contours[name] += rings
    return contours


def _gray_rank(zone: Zone, names: list[str]) -> int:
    rank = 0
    for name in names:
        rank = rank << 1 | (rank & 1) ^ (name in zone)
    return rank

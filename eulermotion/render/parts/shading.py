"""Shading is a grey tint with hatching, so that it cannot be taken for a set's fill."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Point, Ring
from eulermotion.geometry.rings import region_of
from eulermotion.model.contours import Contours
from eulermotion.model.expressions import Expression
from eulermotion.model.zones import Zone, ordered
from eulermotion.render.parts.paths import counted

_SLANT = np.array([[1, 1], [-1, 1]]) / np.sqrt(2)  # turns the hatching's direction to horizontal


_OPERATIONS = {
    "and": shapely.intersection,
    "or": shapely.union,
    "xor": shapely.symmetric_difference,
}


class ZoneAreas:
    """The area of any zone or region of one panel."""

    def __init__(self, contours: Contours, universe: shapely.Geometry) -> None:
        self._sets = {name: region_of(rings) for name, rings in contours.items() if rings}
        self.universe = universe

    def of(self, zone: Zone) -> shapely.Geometry:
        if not zone <= self._sets.keys():
            return shapely.Polygon()
        within = [area for name, area in self._sets.items() if name in zone]
        area = shapely.intersection_all(within) if within else self.universe
        for name, other in self._sets.items():
            if name not in zone:
                area = _solid(area).difference(other)
        return _solid(area)

    def of_region(self, region: Expression, without: str = "") -> shapely.Geometry:
        """A set that is not drawn is empty, and so is the one that it is to do `without`."""
        parts = [self.of_region(arg, without) for arg in region.args]
        match region.op:
            case "set":
                drawn = region.name in self._sets and region.name != without
                return self._sets[region.name] if drawn else shapely.Polygon()
            case "everything":
                return self.universe
            case "not":
                parts.insert(0, self.universe)
            case "only":
                parts += [area for name, area in self._sets.items() if name not in region.names]
        combine = _OPERATIONS.get(region.op, shapely.difference)
        return reduce(lambda one, other: _solid(combine(one, other)), parts)

    def needs(self, region: Expression, name: str) -> bool:
        """Whether the region would be gone without this set."""
        return self.of_region(region, without=name).is_empty


def by_strength(
    zones: dict[Zone, float], areas: ZoneAreas
) -> Iterator[tuple[float, shapely.Geometry]]:
    """Zones drawn alike are joined, so that no seam shows between them."""
    groups: dict[float, list[shapely.Geometry]] = {}
    for zone in ordered(zones):
        if zones[zone] > 0:
            groups.setdefault(zones[zone], []).append(areas.of(zone))
    for strength, parts in groups.items():
        area = shapely.union_all(parts)
        if not area.is_empty:
            yield strength, area


def cleared(area: shapely.Geometry, boxes: Sequence[Box]) -> shapely.Geometry:
    """The area without the boxes, for what must not run behind text."""
    if not boxes:
        return area
    holes = shapely.box(*np.array(boxes).T)
    holes = holes[shapely.intersects(area, holes)]
    return area.difference(shapely.union_all(holes)) if len(holes) else area


def hatching(rings: Sequence[Ring], spacing: float, origin: Point) -> tuple[Floats, ...]:
    """The pieces, within the rings, of evenly spaced diagonals, one of them through the origin."""
    if not rings:
        return ()
    turned = [(ring - origin) @ _SLANT / spacing for ring in rings]
    starts = np.concatenate(turned)
    ends = np.concatenate([np.roll(ring, -1, axis=0) for ring in turned])
    first = np.ceil(np.minimum(starts[:, 1], ends[:, 1]))
    edge, offset = counted((np.ceil(np.maximum(starts[:, 1], ends[:, 1])) - first).astype(int))
    y = first[edge] + offset
    start, chord = starts[edge], (ends - starts)[edge]
    x = start[:, 0] + chord[:, 0] * (y - start[:, 1]) / chord[:, 1]
    crossings = np.column_stack([x, y])[np.lexsort((x, y))]
    return tuple((crossings * spacing @ _SLANT.T + origin).reshape(-1, 2, 2))


def _solid(area: shapely.Geometry) -> shapely.Geometry:
    """Without the stray lines that are left where curves run together."""
    if isinstance(area, shapely.Polygon | shapely.MultiPolygon):
        return area
    return shapely.union_all([part for part in shapely.get_parts(area) if part.area > 0])

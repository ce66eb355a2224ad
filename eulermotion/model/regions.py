"""The zones and memberships that contours show, read off the geometry alone."""

from functools import cached_property
from itertools import combinations

import numpy as np
import shapely
from numpy.typing import ArrayLike

from eulermotion.geometry.boxes import diagonal_across
from eulermotion.geometry.rings import region_of, same_rings
from eulermotion.model.contours import Contours
from eulermotion.model.zones import OUTSIDE, Zone

# Radii of inscribed discs, as shares of the drawing's diagonal.
READABLE = 0.0055  # a wanted zone holds a disc this big
SLIVER = 0.0008  # a face thinner than this hides under the stroke

_GRID = 1e-9  # of the diagonal: points closer than this are one point


def diagonal_of(contours: Contours) -> float:
    rings = [ring for rings in contours.values() for ring in rings]
    return diagonal_across(np.concatenate(rings)) if rings else 1.0


class Regions:
    """The contours of one drawing as areas."""

    def __init__(self, contours: Contours) -> None:
        self.contours = contours
        self.sets = {name: region_of(rings) for name, rings in contours.items() if rings}
        shapely.prepare(list(self.sets.values()))
        self.diagonal = diagonal_of(contours)
        self._pieces: dict[tuple[Zone, float], list[shapely.Polygon]] = {}

    def tangled(self) -> list[str]:
        """The contours that cross or touch themselves."""
        return [
            name
            for name, rings in self.contours.items()
            if not all(shapely.Polygon(ring).is_valid for ring in rings)
        ]

    def zones_at(self, points: ArrayLike) -> list[Zone]:
        x, y = np.asarray(points, dtype=float).reshape(-1, 2).T
        if not self.sets:
            return [OUTSIDE] * len(x)
        inside = np.array([shapely.contains_xy(area, x, y) for area in self.sets.values()])
        patterns = [row.tobytes() for row in np.ascontiguousarray(inside.T)]
        zones = {
            pattern: Zone(name for name, bit in zip(self.sets, pattern, strict=True) if bit)
            for pattern in set(patterns)
        }
        return [zones[pattern] for pattern in patterns]

    @cached_property
    def faces(self) -> dict[Zone, list[shapely.Polygon]]:
        """The pieces of each zone, slivers too. The outside has only its enclosed pieces."""
        if not self.sets:
            return {}
        outlines = shapely.boundary(list(self.sets.values()))
        lines = shapely.union_all(outlines, grid_size=self.diagonal * _GRID)
        pieces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
        inner_points = shapely.get_coordinates(shapely.point_on_surface(pieces))
        faces: dict[Zone, list[shapely.Polygon]] = {}
        for piece, zone in zip(pieces, self.zones_at(inner_points), strict=True):
            faces.setdefault(zone, []).append(piece)
        return faces

    def holds(self, face: shapely.Polygon, share: float) -> bool:
        """Whether a disc fits whose radius is this share of the diagonal."""
        radius = share * self.diagonal
        area = face.area
        if area < np.pi * radius**2:
            return False
        # The points within `radius` of the outline cannot cover more than this.
        if area > radius * face.length + np.pi * radius**2 * len(face.interiors):
            return True
        return not face.buffer(-radius).is_empty

    def pieces(self, zone: Zone, share: float = SLIVER) -> list[shapely.Polygon]:
        if (zone, share) not in self._pieces:
            faces = self.faces.get(zone, [])
            self._pieces[zone, share] = [face for face in faces if self.holds(face, share)]
        return self._pieces[zone, share]

    def zones(self, share: float = SLIVER) -> frozenset[Zone]:
        """The zones that can be seen, apart from the outside."""
        return frozenset(zone for zone in self.faces if zone and self.pieces(zone, share))


def running_together(contours: Contours) -> list[tuple[str, str]]:
    """The pairs of sets that share a stretch of their outlines, and not all of them."""
    owners: dict[bytes, set[str]] = {}
    for name, rings in contours.items():
        for ring in rings:
            # A crossing shares a point or two, but never several in a row.
            for start in range(len(ring) - 3):
                ends = sorted((ring[start].tobytes(), ring[start + 3].tobytes()))
                owners.setdefault(b"".join(ends), set()).add(name)
    groups = {tuple(sorted(names)) for names in owners.values()}
    pairs = {pair for group in groups for pair in combinations(group, 2)}
    return sorted((a, b) for a, b in pairs if not same_rings(contours[a], contours[b]))

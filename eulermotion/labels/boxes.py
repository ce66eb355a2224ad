"""Places for boxes in their zones, clear of the contours and of each other."""

from collections.abc import Sequence

import numpy as np
import shapely

from eulermotion.embedding.spec import Item
from eulermotion.geometry.arrays import Box, Flags, Floats, Ints
from eulermotion.geometry.boxes import box_shapes
from eulermotion.labels.space.candidates import distances, grid_in, places_in
from eulermotion.model.contours import Contours
from eulermotion.model.drawing import CLEAR
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone

_PLACES_EACH, _CANDIDATES = 40, 1500  # places tried in a zone: for each of its items, and at most

_LISTED_CLEAR = 0.04  # ems above and below a listed name, whose neighbours are near
_OUTSIDE_GAP = 0.4  # ems round each box outside the contours; more spreads them further
_SIDEWAYS = 0.6  # what distance across counts for, as pictures are wide


def lines_of(contours: Contours) -> shapely.Geometry:
    """All the contours' lines, ready for many tests."""
    rings = [shapely.LinearRing(ring) for rings in contours.values() for ring in rings]
    lines = shapely.MultiLineString(rings)
    shapely.prepare(lines)
    return lines


def touches(centres: Floats, halves: Floats, lines: shapely.Geometry) -> tuple[Flags, Ints, Ints]:
    """Which boxes touch the lines; and the two sides of each pair of boxes that touch."""
    boxes = box_shapes(centres, halves)
    one, other = shapely.STRtree(boxes).query(boxes)
    return shapely.intersects(lines, boxes), one[one < other], other[one < other]


class BoxPlacer:
    def __init__(
        self, regions: Regions, items: Sequence[Item], centres: Floats, reserved: Sequence[Box] = ()
    ) -> None:
        """A centre that is NaN has no preference. `reserved` boxes are avoided if they can be."""
        self.regions, self.items, self.centres = regions, items, centres.copy()
        self.halves = np.array([item.size for item in items]).reshape(-1, 2) / 2 + CLEAR
        self.halves[[item.listed for item in items], 1] -= CLEAR - _LISTED_CLEAR
        self.reserved = shapely.STRtree([shapely.box(*box) for box in reserved])
        self.lines = lines_of(regions.contours)
        number = {zone: index for index, zone in enumerate(dict.fromkeys(t.zone for t in items))}
        self.zone_indices = np.array([number[item.zone] for item in items], int)
        self._places: dict[Zone, Floats] = {}

    def place(self) -> list[int]:
        """Move the boxes that must move, as little as may be; return those that still touch."""
        waiting, crowded = self._misplaced(), []
        for index in sorted(
            np.flatnonzero(waiting).tolist(), key=lambda index: -self.halves[index].prod()
        ):
            if self.items[index].pin or not self._place(index, ~waiting):
                crowded.append(index)
            waiting[index] = False
        return crowded

    def _misplaced(self) -> np.ndarray:
        """Which boxes are out of their zones or touch something; of a pair, only one."""
        if not self.items:
            return np.zeros(0, bool)
        unknown = np.isnan(self.centres[:, 0])
        centres = np.nan_to_num(self.centres)
        zones = self.regions.zones_at(centres)
        wrong = unknown | np.array(
            [z != t.zone for z, t in zip(zones, self.items, strict=True)], bool
        )
        on_line, one, other = touches(centres, self.halves, self.lines)
        wrong |= on_line
        clash = ~wrong[one] & ~wrong[other]
        pinned = np.array([item.pin is not None for item in self.items], bool)
        wrong[np.where(pinned[other], one, other)[clash]] = True
        return wrong

    def _place(self, index: int, placed: np.ndarray) -> bool:
        zone, half = self.items[index].zone, self.halves[index]
        here = self.zone_indices == self.zone_indices[index]
        places = self._places_in(zone, int(here.sum()))
        if not len(places):
            return False
        others = placed & here
        apart = abs(places[:, None] - self.centres[others]) - self.halves[others] - half
        gap = apart.max(axis=2).min(axis=1, initial=np.inf)
        preferred = self.centres[index]
        order = (
            np.arange(len(places))
            if np.isnan(preferred[0])
            else np.argsort(distances(places, preferred), kind="stable")
        )
        free = order[gap[order] > 0]
        clear = free[~shapely.intersects(self.lines, box_shapes(places[free], half))]
        if len(clear):
            covering = self.reserved.query(box_shapes(places[clear], half))[0]
            self.centres[index] = places[clear[np.isin(np.arange(len(clear)), covering).argmin()]]
        elif np.isnan(preferred[0]) or self.regions.zones_at(preferred) != [zone]:
            self.centres[index] = places[free.min() if len(free) else gap.argmax()]
        return bool(len(clear))

    def _places_in(self, zone: Zone, crowd: int) -> Floats:
        """Points of a zone, the deepest first; of the outside, the nearest first."""
        if zone not in self._places:
            self._places[zone] = self._inside(zone, crowd) if zone else self._outside()
        return self._places[zone]

    def _inside(self, zone: Zone, crowd: int) -> Floats:
        area = shapely.MultiPolygon(self.regions.faces.get(zone, []))
        if area.is_empty:
            return np.empty((0, 2))
        points = places_in(area, min(_PLACES_EACH * (crowd + 1), _CANDIDATES))
        depth = shapely.distance(area.boundary, shapely.points(points))
        return points[np.argsort(-depth, kind="stable")]

    def _outside(self) -> Floats:
        outside = np.array([not item.zone for item in self.items])
        rim = (
            np.sqrt(4 * (self.halves[outside] + _OUTSIDE_GAP).prod(axis=1).sum())
            + 2 * self.halves.max()
        )
        bounds = np.nan_to_num(np.array(self.lines.bounds)) + rim * np.array([-1, -1, 1, 1])
        grid = grid_in(bounds, np.sqrt((bounds[2:] - bounds[:2]).prod() / (4 * _CANDIDATES)))
        grid = grid[[not zone for zone in self.regions.zones_at(grid)]]
        away = (grid - (bounds[:2] + bounds[2:]) / 2) * (_SIDEWAYS, 1.0)
        return grid[np.argsort(np.hypot(*away.T), kind="stable")]

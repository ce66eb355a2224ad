"""The places where a foot could stand in each zone, and what standing there costs."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats
from eulermotion.labels.space.candidates import distances, places_in
from eulermotion.model.regions import Regions
from eulermotion.model.zones import OUTSIDE, Zone

# In ems. A foot likes this much room, and gives it up where a zone has less.
CLEARANCE = 1.9  # from contours
SPACING = 3.6  # from other feet
OUTSKIRTS = 2.2  # how far beyond the contours a foot may stand
# What lack of room costs, in ems of leg.
CRAMPED = 16.0
CROWDED = 30.0
CENTRING = 2.2  # gained for each em nearer the middle of the zone
SPOTS = 300  # places tried in a zone that has few feet

FEET_A_ROW = 20  # each so many feet outside widen the outskirts again


@dataclass
class FootPlaces:
    area: shapely.Geometry
    spots: Floats
    costs: Floats
    clearance: float  # as much as a foot would like, or as the zone has

    def occupy(self, place: Floats, weight: int = 1) -> None:
        """Make the spots round a foot cost more; a weight of -1 undoes that."""
        gaps = distances(self.spots, place)
        self.costs += weight * CROWDED * np.maximum(1 - gaps / SPACING, 0) ** 2


def foot_places(regions: Regions, zone: Zone, feet: Counter[Zone]) -> FootPlaces:
    centring = CENTRING
    if zone != OUTSIDE:
        area = shapely.union_all(regions.faces[zone])
        walls = area.boundary
    elif regions.sets:
        whole = shapely.union_all(list(regions.sets.values()))
        reach = OUTSKIRTS * (1 + feet[zone] // FEET_A_ROW)
        area = whole.envelope.buffer(reach).envelope.difference(whole)
        walls, centring = whole.boundary, 0.0  # the outside has no middle
    else:
        area = shapely.Point(0, 0).buffer(SPACING * (1 + feet[zone] ** 0.5))
        walls = area.boundary
    middle = shapely.maximum_inscribed_circle(area).coords[0]
    spots = places_in(area, max(SPOTS, 6 * feet[zone]), middle)
    clearances = shapely.distance(walls, shapely.points(spots))
    wanted = min(CLEARANCE, float(clearances.max()))
    costs = CRAMPED * np.maximum(1 - clearances / wanted, 0) ** 2
    return FootPlaces(area, spots, costs - centring * np.minimum(clearances, 2 * CLEARANCE), wanted)

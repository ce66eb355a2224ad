"""Feet, legs and names of spiders, placed in a finished drawing."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np
import shapely

from eulermotion.model.drawing import Drawing, DrawnSpider, Floats, Measure
from eulermotion.model.regions import Regions
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.sequence.legs import grazes, leg_costs, spanning_legs
from eulermotion.sequence.spider_labels import with_labels
from eulermotion.sequence.spider_matching import Footing, footings, match_feet, match_spiders

# In ems. A foot likes this much room, and gives it up where a zone has less.
CLEARANCE = 1.7  # from contours
SPACING = 2.4  # from other feet
OUTSKIRTS = 2.2  # how far beyond the contours a foot may stand
# A foot keeps its old place down to this share of the room that it could have.
TOLERATED = 0.45
# What lack of room costs, in ems of leg.
CRAMPED = 16.0
CROWDED = 30.0
CENTRING = 0.5  # for each em nearer the middle of the zone
SPOTS = 300  # places tried in each zone
ROUNDS = 3


@dataclass
class _Room:
    """The places where a foot could stand in one zone."""

    area: shapely.Geometry
    spots: Floats
    clearances: Floats

    @property
    def wanted(self) -> float:
        return min(CLEARANCE, float(self.clearances.max()))

    def costs(self, other_feet: Floats) -> Floats:
        gaps = np.linalg.norm(self.spots[:, None] - other_feet[None], axis=2)
        crowding = (np.clip(1 - gaps / SPACING, 0, None) ** 2).sum(axis=1)
        cramping = np.clip(1 - self.clearances / self.wanted, 0, None) ** 2
        middle = np.minimum(self.clearances, 3 * CLEARANCE)
        return CRAMPED * cramping + CROWDED * crowding - CENTRING * middle


@dataclass
class _Spider:
    zones: tuple[Zone, ...]
    feet: Floats  # NaN until placed
    origins: dict[int, int] = field(default_factory=dict)  # the old index of each matched foot
    kept_legs: list[tuple[int, int]] = field(default_factory=list)
    legs: tuple[tuple[int, int], ...] = ()

    def segments(self) -> Floats:
        return self.feet[np.array(self.legs, dtype=int).reshape(-1, 2)]


def place_spiders(
    diagram: Diagram, drawing: Drawing, previous: tuple[Diagram, Drawing] | None, measure: Measure
) -> Drawing:
    """The drawing with the diagram's spiders, as like those of the previous step as they can be."""
    if not diagram.spiders:
        return replace(drawing, spiders={}) if drawing.spiders else drawing
    old = previous[1] if previous else Drawing()
    new = {s.name: Footing(s.named, tuple(ordered(s.habitat))) for s in diagram.spiders}
    was = footings(old)
    kept = Zone(old.contours.keys() & drawing.contours.keys())
    matches = match_spiders(was, new, kept)
    ground = _Ground(drawing, new)
    for name, old_name in matches.items():
        ground.inherit(name, was[old_name], old.spiders[old_name], kept)
    ground.settle()
    spiders = {
        name: DrawnSpider(tuple((x, y) for x, y in spider.feet.tolist()), spider.legs)
        for name, spider in ground.spiders.items()
    }
    forebears = {name: old.spiders[old_name] for name, old_name in matches.items()}
    named = [spider.name for spider in diagram.spiders if spider.named]
    return with_labels(replace(drawing, spiders=spiders), named, forebears, measure)


def _rooms(drawing: Drawing, feet: Counter[Zone]) -> dict[Zone, _Room]:
    regions = Regions(drawing.contours)
    whole = shapely.union_all(list(regions.sets.values()))
    rooms = {}
    for zone, number in feet.items():
        if zone != OUTSIDE:
            area = shapely.union_all(regions.faces[zone])
            walls = area.boundary
        elif regions.sets:
            reach = OUTSKIRTS * (1 + number // 20)
            area, walls = whole.envelope.buffer(reach).envelope.difference(whole), whole.boundary
        else:
            area = shapely.Point(0, 0).buffer(SPACING * (1 + number**0.5))
            walls = area.boundary
        spots = _spots(area, max(SPOTS, 6 * number))
        clearances = shapely.distance(walls, shapely.points(spots))
        if zone == OUTSIDE and regions.sets:  # no pull away from the contours, which wastes room
            clearances = np.minimum(clearances, CLEARANCE)
        rooms[zone] = _Room(area, spots, clearances)
    return rooms


def _spots(area: shapely.Geometry, number: int) -> Floats:
    left, top, right, bottom = area.bounds
    step = (max(area.area, (right - left) * (bottom - top) / 50) / number) ** 0.5
    x, y = np.meshgrid(np.arange(left, right, step), np.arange(top, bottom, step))
    grid = np.column_stack([x.ravel(), y.ravel()]) + step / 2
    pole = shapely.get_coordinates(shapely.maximum_inscribed_circle(area))[:1]
    shapely.prepare(area)
    return np.concatenate([pole, grid[shapely.contains_xy(area, *grid.T)]])


class _Ground:
    """The spiders of one drawing while they find their places."""

    def __init__(self, drawing: Drawing, new: dict[str, Footing]) -> None:
        self.rooms = _rooms(drawing, Counter(z for spider in new.values() for z in spider.zones))
        self.regions = Regions(drawing.contours)
        self.walls = shapely.union_all([area.boundary for area in self.regions.sets.values()])
        self.marks = np.array([mark.at for mark in drawing.elements.values()]).reshape(-1, 2)
        self.spiders = {
            name: _Spider(spider.zones, np.full((len(spider.zones), 2), np.nan))
            for name, spider in new.items()
        }

    def feet(self) -> Floats:
        every = np.concatenate([self.marks, *(spider.feet for spider in self.spiders.values())])
        return every[~np.isnan(every[:, 0])]

    def legs(self, but: _Spider) -> Floats:
        others = [spider.segments() for spider in self.spiders.values() if spider is not but]
        return np.concatenate([np.empty((0, 2, 2)), *others])

    def inherit(self, name: str, was: Footing, drawn: DrawnSpider, kept: Zone) -> None:
        """Start a spider's feet at their old places, or the nearest that will do; keep its legs."""
        spider = self.spiders[name]
        areas = np.array([self.rooms[zone].area for zone in spider.zones])
        distances = shapely.distance(shapely.points(was.feet)[:, None], areas[None])
        spider.origins = match_feet(was, Footing(was.named, spider.zones), kept, distances)
        for index, origin in spider.origins.items():
            spider.feet[index] = self._nearest(spider.zones[index], np.array(was.feet[origin]))
        heirs = {origin: index for index, origin in spider.origins.items()}
        spider.kept_legs = [(heirs[a], heirs[b]) for a, b in drawn.legs if {a, b} <= heirs.keys()]

    def _nearest(self, zone: Zone, place: Floats) -> Floats:
        room, others = self.rooms[zone], self.feet()
        clearance = self.walls.distance(shapely.Point(place)) if self.regions.sets else np.inf
        gap = np.linalg.norm(others - place, axis=1).min(initial=np.inf)
        roomy = min(clearance, gap) >= TOLERATED * room.wanted
        if roomy and self.regions.zones_at(place) == [zone]:
            return place
        return room.spots[
            np.argmin(room.costs(others) + np.linalg.norm(room.spots - place, axis=1))
        ]

    def settle(self) -> None:
        """Place the unmatched feet, and let them alone move and trade places to help the legs."""
        free = [
            (spider, index)
            for spider in self.spiders.values()
            for index in range(len(spider.zones))
            if index not in spider.origins
        ]
        # Feet with least choice go first.
        for spider, index in sorted(free, key=lambda f: self.rooms[f[0].zones[f[1]]].area.area):
            self._drop(spider, index)
        self._join()
        for _ in range(ROUNDS if free else 0):
            for spider, index in free:
                self._shift(spider, index)
            self._trade(free)
            self._join()

    def _drop(self, spider: _Spider, index: int) -> None:
        room = self.rooms[spider.zones[index]]
        costs = room.costs(self.feet())
        placed = spider.feet[~np.isnan(spider.feet[:, 0])]
        if len(placed):
            costs += np.linalg.norm(room.spots[:, None] - placed[None], axis=2).min(axis=1)
        spider.feet[index] = room.spots[np.argmin(costs)]

    def _join(self) -> None:
        feet = self.feet()
        for spider in self.spiders.values():
            spider.legs = spanning_legs(spider.feet, spider.kept_legs, feet, self.legs(spider))

    def _leg_costs(self, spider: _Spider, index: int, spots: Floats) -> Floats:
        """What it costs the legs, its own and the rest, if a foot stands at each of the spots."""
        feet = self.feet()
        feet = feet[(feet != spider.feet[index]).any(axis=1)]
        apart = spider.segments()[[index not in leg for leg in spider.legs]]
        legs = np.concatenate([self.legs(spider), apart])
        costs = grazes(spots, legs[:, 0], legs[:, 1]).sum(axis=1)
        for one, other in spider.legs:
            if index in (one, other):
                ends = np.broadcast_to(spider.feet[one + other - index], spots.shape)
                costs += leg_costs(spots, ends, feet, legs)
        return costs

    def _shift(self, spider: _Spider, index: int) -> None:
        room = self.rooms[spider.zones[index]]
        costs = self._leg_costs(spider, index, room.spots)
        spider.feet[index] = np.nan
        spider.feet[index] = room.spots[np.argmin(costs + room.costs(self.feet()))]

    def _trade(self, free: list[tuple[_Spider, int]]) -> None:
        def cost(*feet: tuple[_Spider, int]) -> float:
            return sum(self._leg_costs(s, i, s.feet[i : i + 1])[0] for s, i in feet)

        pairs = [
            ((one, i), (other, j))
            for (one, i), (other, j) in combinations(free, 2)
            if one.zones[i] == other.zones[j] and (one.legs or other.legs)
        ]
        for (one, i), (other, j) in pairs[:SPOTS]:
            before, places = cost((one, i), (other, j)), (one.feet[i].copy(), other.feet[j].copy())
            other.feet[j], one.feet[i] = places
            if cost((one, i), (other, j)) >= before:
                one.feet[i], other.feet[j] = places

"""Feet, legs and names of spiders, placed in a finished drawing."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats
from eulermotion.labels.space.candidates import distances
from eulermotion.labels.spiders import with_labels
from eulermotion.model.drawing import Drawing, DrawnSpider, Measure
from eulermotion.model.regions import Regions
from eulermotion.model.states import Diagram, Spider
from eulermotion.model.zones import Zone, ordered
from eulermotion.sequence.matching.spiders import (
    SpiderFeet,
    foot_distances,
    match_feet,
    match_spiders,
    spider_feet,
)
from eulermotion.sequence.spiders.crosses import astride
from eulermotion.sequence.spiders.feet import foot_places
from eulermotion.sequence.spiders.legs import (
    distances_to_legs,
    grazes,
    leg_costs,
    near,
    spanning_legs,
)

TOLERATED = 0.4  # a foot keeps its old place down to this share of the room that it could have
NEAR_MISS = 0.75  # in ems: a foot nearer than this to a leg could be taken for part of it
INERTIA = 3.0  # in ems of leg, for each em that a matched foot moves when it has to
# These bound the work; more would help only drawings with more legs than anyone can follow.
ROUNDS = 3
SHORTLIST = 60  # spots at which a foot's legs are costed in full
MOST_MOVES = 600
MOST_TRADES = 80  # in a round


def place_spiders(
    diagram: Diagram, drawing: Drawing, previous: tuple[Diagram, Drawing] | None, measure: Measure
) -> Drawing:
    """The drawing with the diagram's spiders, as like those of the previous step as they can be."""
    if not diagram.spiders:
        return replace(drawing, spiders={}) if drawing.spiders else drawing
    old = previous[1] if previous else Drawing()
    new = {s.name: SpiderFeet(s.named, tuple(ordered(s.habitat))) for s in diagram.spiders}
    was = spider_feet(old)
    kept = Zone(old.contours.keys() & drawing.contours.keys())
    matches = match_spiders(was, new, kept)
    placer = _SpiderPlacer(drawing, new)
    for name, old_name in matches.items():
        placer.inherit(name, was[old_name], old.spiders[old_name], kept)
    placer.place_all()
    predecessors = {name: old.spiders[old_name] for name, old_name in matches.items()}
    named = [spider.name for spider in diagram.spiders if spider.named]
    drawn = {spider.name: placer.drawn(spider) for spider in diagram.spiders}
    for name, feet in astride(diagram.spiders, drawing):
        drawn[name] = replace(drawn[name], feet=feet)
    return with_labels(replace(drawing, spiders=drawn), named, predecessors, measure)


class _SpiderPlacer:
    """The spiders of one drawing while they find their places. All their feet are in one list."""

    def __init__(self, drawing: Drawing, spiders: dict[str, SpiderFeet]) -> None:
        self._regions = Regions(drawing.contours)
        self._outlines = shapely.union_all([area.boundary for area in self._regions.sets.values()])
        self._zones = [zone for spider in spiders.values() for zone in spider.zones]
        self._owners = [name for name, spider in spiders.items() for _ in spider.zones]
        numbers = Counter(self._zones)
        self._places = {zone: foot_places(self._regions, zone, numbers) for zone in numbers}
        self._feet = np.full((len(self._zones), 2), np.nan)
        self._own: dict[str, list[int]] = {}
        for foot, name in enumerate(self._owners):
            self._own.setdefault(name, []).append(foot)
        # A tree has a leg for each foot but its first. A row not in use joins a foot to itself.
        self._legs = np.repeat(np.arange(len(self._zones)), 2).reshape(-1, 2)
        self._kept_legs: dict[str, list[tuple[int, int]]] = {}
        self._matched: list[int] = []
        for places in self._places.values():
            for mark in drawing.elements.values():
                places.occupy(np.array(mark.at))

    def drawn(self, spider: Spider) -> DrawnSpider:
        own = self._own[spider.name]
        feet = tuple((x, y) for x, y in self._feet[own].tolist())
        legs = tuple((a, b) for a, b in (self._legs[own[1:]] - own[0]).tolist())
        return DrawnSpider(feet, legs, constant=spider.constant, cross=spider.cross)

    def inherit(self, name: str, was: SpiderFeet, drawn: DrawnSpider, kept: Zone) -> None:
        """Start a spider's feet at their old places, or the nearest that will do; keep its legs."""
        own = self._own[name]
        zones = tuple(self._zones[foot] for foot in own)
        areas = np.array([self._places[zone].area for zone in zones])
        gaps = shapely.distance(shapely.points(was.feet)[:, None], areas[None])
        origins = match_feet(was, SpiderFeet(was.named, zones), kept, gaps)
        for index, origin in origins.items():
            self._put(own[index], self._nearest(zones[index], np.array(was.feet[origin])))
            self._matched.append(own[index])
        successors = {origin: index for index, origin in origins.items()}
        lasting = filter({*successors}.issuperset, drawn.legs)
        self._kept_legs[name] = [(successors[a], successors[b]) for a, b in lasting]

    def place_all(self) -> None:
        """Place the unmatched feet, and let them alone move and trade places to help the legs."""
        free = sorted(set(range(len(self._feet))) - set(self._matched))
        areas = {zone: places.area.area for zone, places in self._places.items()}
        for foot in sorted(free, key=lambda foot: areas[self._zones[foot]]):  # least choice first
            self._drop(foot)
        self._join()
        for _ in range(min(ROUNDS, MOST_MOVES // len(free)) if free else 0):
            for foot in free:
                self._shift(foot)
            self._trade(free)
            self._join()
        # The one thing that moves a matched foot from a good place is a leg that runs over it.
        for foot in self._matched[:MOST_MOVES]:
            if (distances_to_legs(self._feet[[foot]], self._other_legs(foot)) < NEAR_MISS).any():
                self._shift(foot, INERTIA)

    def _put(self, foot: int, place: Floats | None) -> None:
        """Move a foot, or with no place, lift it."""
        for places in self._places.values():
            if not np.isnan(self._feet[foot, 0]):
                places.occupy(self._feet[foot], -1)
            if place is not None:
                places.occupy(place)
        self._feet[foot] = np.nan if place is None else place

    def _nearest(self, zone: Zone, place: Floats) -> Floats:
        places = self._places[zone]
        clearance = self._outlines.distance(shapely.Point(place)) if self._regions.sets else np.inf
        least = np.nanmin(distances(self._feet, place), initial=clearance)
        if least >= TOLERATED * places.clearance and self._regions.zones_at(place) == [zone]:
            return place
        return places.spots[np.argmin(places.costs + INERTIA * distances(places.spots, place))]

    def _drop(self, foot: int) -> None:
        places = self._places[self._zones[foot]]
        others = self._feet[self._own[self._owners[foot]]]
        others = others[~np.isnan(others[:, 0])]
        reach = foot_distances(places.spots, others).min(axis=1) if len(others) else 0
        self._put(foot, places.spots[np.argmin(places.costs + reach)])

    def _join(self) -> None:
        for name, own in self._own.items():
            self._legs[own] = own[0]
            kept, others = self._kept_legs.get(name, []), self._other_legs(own[0])
            legs = spanning_legs(self._feet[own], kept, self._feet, others)
            self._legs[own[1:]] = np.array(legs, int).reshape(-1, 2) + own[0]

    def _other_legs(self, foot: int) -> Floats:
        a, b = self._legs.T
        return self._feet[self._legs[(a != b) & (a != foot) & (b != foot)]]

    def _neighbours(self, foot: int) -> Floats:
        a, b = self._legs.T
        return self._feet[(a + b - foot)[(a == foot) != (b == foot)]]

    def _leg_costs(self, foot: int, spots: Floats) -> Floats:
        """What it costs the legs, its own and the rest, if a foot stands at each of the spots."""
        legs, feet = self._other_legs(foot), np.delete(self._feet, foot, axis=0)
        costs = grazes(spots, legs[near(legs, spots)]).sum(axis=1)
        for end in self._neighbours(foot):
            costs += leg_costs(np.stack(np.broadcast_arrays(spots, end), axis=1), feet, legs)
        return costs

    def _shift(self, foot: int, inertia: float = 0.0) -> None:
        places, place = self._places[self._zones[foot]], self._feet[foot].copy()
        self._put(foot, None)
        costs = places.costs + inertia * distances(places.spots, place)
        lengths = foot_distances(places.spots, self._neighbours(foot)).sum(axis=1)
        ranked = np.argsort(costs + lengths, kind="stable")
        # The best few spots, and then ever sparser ones, in case all those cross something.
        picks = ranked[np.unique(np.geomspace(1, len(ranked), SHORTLIST).astype(int)) - 1]
        best = picks[np.argmin(costs[picks] + self._leg_costs(foot, places.spots[picks]))]
        self._put(foot, places.spots[best])

    def _trade(self, free: list[int]) -> None:
        def cost(pair: list[int]) -> float:
            return sum(self._leg_costs(foot, self._feet[[foot]])[0] for foot in pair)

        pairs = ([a, b] for a, b in combinations(free, 2) if self._zones[a] == self._zones[b])
        for pair in islice(pairs, MOST_TRADES):
            before = cost(pair)
            self._feet[pair] = self._feet[pair[::-1]]
            if cost(pair) >= before:
                self._feet[pair] = self._feet[pair[::-1]]

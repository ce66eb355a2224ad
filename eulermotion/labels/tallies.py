"""Each zone's number, as large as its room allows. A sliver's stands outside, on a leader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import box_at, grown
from eulermotion.geometry.rings import rings_of
from eulermotion.labels.space.candidates import distances, grid_in, places_in
from eulermotion.labels.space.leaders import on_leader
from eulermotion.labels.space.surroundings import Surroundings
from eulermotion.model.drawing import LINE_HEIGHT, Drawing, Mark, Measure, Tally
from eulermotion.model.regions import Regions
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.support import limits

# In pixels of a picture whose shorter side is 1080, each with the room that it needs round it
# in ems. Large numbers look cramped sooner.
_SIZES = ((64, 1.2), (50, 0.8), (40, 0.5), (32, 0.35), (26, 0.2), (22, 0.12))
_ON_LEADER, _OUTSIDE = 26, 34
_LARGEST_ALIKE, _LEAST_ALIKE = 50, 32  # where areas are free; a tight zone has a smaller one still
_DIGITS = 0.75  # their height, in ems
_PLACES = 900  # tried in a zone
_TOUCHING = 1e-9  # no wider gap to a line need be measured
_LEADER_PLACES, _LEADERS_TRIED = 6000, 20_000  # round a drawing; and for all its numbers
_CENTRING = 0.25  # what distance from the centroid, or from the last place, costs against depth
_REACH = 7.0  # ems beyond the drawings, within which a number on a leader stands
# What each em costs, in ems of leader, by which such a number widens or heightens the picture.
_BEYOND = (0.5, 3.0)


@dataclass(frozen=True)
class TallyPlacer:
    measure: Measure
    pixel: float  # in ems
    bounds: Box  # of the drawings of the sequence

    def placed(
        self,
        diagram: Diagram,
        drawing: Drawing,
        regions: Regions,
        texts: Mapping[Zone, str],
        before: Drawing | None,
        keep: bool = False,
    ) -> Drawing:
        """With its numbers, and with a point under them for each member that they count.

        To `keep` the places of before, the contours must be the same.
        """
        were = before.tallies if before else {}
        same = keep and {zone: tally.text for zone, tally in were.items()} == texts
        if same and before and diagram.members.keys() == before.elements.keys():
            return replace(drawing, tallies=were, elements=before.elements)
        tallies, depths = self._tallies(texts, regions, were, diagram.free_areas)
        tallies = {z: replace(t, count=diagram.counts.get(z, 0)) for z, t in tallies.items()}
        if len(diagram.members) > limits.ELEMENTS.most:
            return replace(drawing, tallies=tallies)
        marks = {n: _under(n, tallies[z], depths[z]) for n, z in diagram.members.items()}
        return replace(drawing, tallies=tallies, elements={**drawing.elements, **marks})

    def again(self, drawing: Drawing, before: Drawing | None, alike: bool) -> Drawing:
        """With the numbers that it has, placed afresh."""
        old, were = drawing.tallies, before.tallies if before else {}
        texts = {zone: tally.text for zone, tally in old.items()}
        tallies, _ = self._tallies(texts, Regions(drawing.contours), were, alike)
        return replace(
            drawing, tallies={z: replace(t, count=old[z].count) for z, t in tallies.items()}
        )

    def _tallies(
        self, texts: Mapping[Zone, str], regions: Regions, were: Mapping[Zone, Tally], alike: bool
    ) -> tuple[dict[Zone, Tally], dict[Zone, float]]:
        """And how far each is from its zone's edge."""
        tallies: dict[Zone, Tally] = {}
        depths: dict[Zone, float] = {}
        largest = _LARGEST_ALIKE if alike else np.inf
        for _ in range(2 if alike else 1):  # where size says nothing, all have one
            for zone in (zone for zone in texts if zone and zone in regions.faces):
                faces, was = regions.faces[zone], were.get(zone)
                tallies[zone], depths[zone] = self._inside(texts[zone], faces, was, largest)
            heights = (tally.size[1] for tally in tallies.values() if not tally.foot)
            least = min(heights, default=0) / LINE_HEIGHT / self.pixel
            largest = max(round(least), _LEAST_ALIKE)
        if OUTSIDE in texts:
            tallies[OUTSIDE] = self._in_corner(texts[OUTSIDE], regions)
            depths[OUTSIDE] = tallies[OUTSIDE].size[1] / 2
        return tallies | self._on_leaders(tallies, regions, were), depths

    def _tally(self, text: str, at: Sequence[float], pixels: float) -> Tally:
        em = pixels * self.pixel
        return Tally(text, (at[0], at[1]), (em * self.measure(text), em * LINE_HEIGHT))

    def _inside(
        self, text: str, faces: list[shapely.Polygon], was: Tally | None, largest: float
    ) -> tuple[Tally, float]:
        """And how far it is from the zone's edge. If it does not fit, it is at its foot."""
        face = max(faces, key=lambda face: face.area)
        [centroid] = shapely.get_coordinates(face.centroid)
        places = places_in(face, _PLACES, centroid)
        edge = Surroundings({"zone": rings_of(face)})
        depths = edge.contours_near(places, 0.0, np.sqrt(face.area / np.pi)).gaps[:, 0]
        anchors = [centroid, *([was.foot or was.at] if was else [])]
        merits = depths - _CENTRING * sum(distances(places, at) for at in anchors)
        for pixels, room in (size for size in _SIZES if size[0] <= largest):
            half = pixels * self.pixel * (np.array([self.measure(text), _DIGITS]) / 2 + room)
            deep = np.flatnonzero(depths > half.min())
            fits = deep[edge.contours_near(places[deep], half, _TOUCHING).gaps[:, 0] > 0]
            if len(fits):
                best = fits[merits[fits].argmax()]
                return self._tally(text, places[best].tolist(), pixels), float(depths[best])
        tally = self._tally(text, places[depths.argmax()].tolist(), _ON_LEADER)
        return replace(tally, foot=tally.at), float(depths.max())

    def _in_corner(self, text: str, regions: Regions) -> Tally:
        """At the bottom right, and as far beyond the drawings as it takes to be clear of them."""
        tally = self._tally(text, (0, 0), _OUTSIDE)
        (width, height), (_, _, right, bottom) = tally.size, self.bounds
        band = shapely.box(self.bounds[0], bottom - 2 * height, right, bottom)
        ends = [part.bounds[2] for s in regions.sets.values() if (part := s & band)]
        x = max([right - width / 2, *(end + height + width / 2 for end in ends)])
        return replace(tally, at=(x, bottom - height / 2))

    def _on_leaders(
        self, tallies: Mapping[Zone, Tally], regions: Regions, were: Mapping[Zone, Tally]
    ) -> dict[Zone, Tally]:
        slivers = {zone: tally for zone, tally in tallies.items() if tally.foot}
        if not slivers:
            return {}
        em = _ON_LEADER * self.pixel
        sets = shapely.union_all(list(regions.sets.values()))
        widest = max(tally.size[0] for tally in slivers.values())
        reach = np.array(grown(sets.bounds, widest + em * max(_REACH, np.sqrt(len(slivers)) * 2)))
        grid = grid_in(reach, np.sqrt(np.prod(reach[2:] - reach[:2]) / _LEADER_PLACES))
        numbers = (box_at(tally.at, tally.size) for tally in tallies.values() if not tally.foot)
        near = Surroundings(regions.contours, numbers)
        grid = grid[~near.sets_at(grid).any(axis=1)]
        tries = 1 + _LEADERS_TRIED // len(slivers)
        # The outermost go first, as they have the least choice of a short way out.
        for zone in sorted(
            slivers, key=lambda z: sets.boundary.distance(shapely.Point(slivers[z].at))
        ):
            tally, was = slivers[zone], were.get(zone)
            half = np.array(tally.size) / 2
            costs = _beyond(grid, half, self.bounds)
            if was and was.foot:
                costs += np.minimum(distances(grid, was.at), _REACH * em)
            led = on_leader(near, tally.at, half, em, grid, costs / em, inset=np.inf, tries=tries)
            slivers[zone] = replace(tally, at=led.at)
            near.take([led.box], [led.leader])
        return slivers


def _beyond(centres: Floats, half: Floats, bounds: Box) -> Floats:
    over = np.maximum(np.array(bounds[:2]) - (centres - half), centres + half - bounds[2:])
    return np.maximum(over, 0) @ _BEYOND


def _under(name: str, tally: Tally, depth: float) -> Mark:
    """Each member has a point of its own, which it keeps from step to step."""
    at: Point = tally.foot or tally.at
    noise, reach = crc32(name.encode(errors="replace")), min(depth, tally.size[1] / 4)
    return Mark(
        (at[0] + (noise / 2**32 - 0.5) * reach, at[1] + (noise % 2**16 / 2**16 - 0.5) * reach)
    )

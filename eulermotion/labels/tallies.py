"""Each zone's number, as large as its room allows. A sliver's stands outside, on a leader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import box_at, box_shapes, grown
from eulermotion.labels.boxes import grid_in, lines_of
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
_PLACES, _EDGE_POINTS = 900, 400  # tried in a zone; and that stand for its outline
_CENTRING = 0.25  # what distance from the centroid, or from the last place, costs against depth
_LEADER_PLACES, _SHORTLIST = 6000, 600
_REACH = 7.0  # ems beyond the drawings, within which a number on a leader stands
_GAP = 0.45  # ems between such a number and anything else
# The costs of a leader, in ems of its length:
_CROSSING, _STRIKING, _TANGLING = 1.5, 60.0, 12.0  # a contour, a number, and another leader
_BEYOND = (0.5, 3.0)  # each em by which it widens the picture, and by which it heightens it
_MOST_LEADERS = 64  # that are kept apart with care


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
        grid = grid_in(np.array(face.bounds), np.sqrt(face.area / _PLACES))
        places = np.vstack([face.centroid.coords, grid])
        places = np.vstack(
            [places[shapely.contains_xy(face, *places.T)], face.point_on_surface().coords]
        )
        edge = shapely.get_coordinates(face.boundary.segmentize(face.length / _EDGE_POINTS))
        across, down = (abs(places[:, None, k] - edge[:, k]) for k in (0, 1))
        depths = shapely.distance(face.boundary, shapely.points(places))
        anchors = [face.centroid.coords[0], *([was.foot or was.at] if was else [])]
        merits = depths - _CENTRING * sum(np.hypot(*(places - at).T) for at in anchors)
        for pixels, room in (size for size in _SIZES if size[0] <= largest):
            wide, high = pixels * self.pixel * (np.array([self.measure(text), _DIGITS]) / 2 + room)
            fits = np.flatnonzero(~((across < wide) & (down < high)).any(axis=1))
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
        sets, lines = shapely.union_all(list(regions.sets.values())), lines_of(regions.contours)
        shapely.prepare(sets)
        widest = max(tally.size[0] for tally in slivers.values())
        reach = np.array(grown(sets.bounds, widest + em * max(_REACH, np.sqrt(len(slivers)) * 2)))
        grid = grid_in(reach, np.sqrt(np.prod(reach[2:] - reach[:2]) / _LEADER_PLACES))
        grid = grid[~shapely.contains_xy(sets, *grid.T)]
        numbers = [shapely.box(*box_at(t.at, t.size)) for t in tallies.values() if not t.foot]
        leaders: list[shapely.LineString] = []
        # The outermost go first, as they have the least choice of a short way out.
        for zone in sorted(
            slivers, key=lambda z: sets.boundary.distance(shapely.Point(slivers[z].at))
        ):
            tally, was = slivers[zone], were.get(zone)
            half = np.array(tally.size) / 2
            costs = np.hypot(*(grid - tally.at).T) + _beyond(grid, half, self.bounds)
            if was and was.foot:
                costs += np.minimum(np.hypot(*(grid - was.at).T), _REACH * em)
            boxes = box_shapes(grid, half + _GAP * em)
            costs[shapely.STRtree(numbers).query(boxes)[0]] = np.inf
            costs[shapely.intersects(sets, boxes)] = np.inf
            best = np.argsort(costs, kind="stable")[:_SHORTLIST]
            ways = shapely.linestrings([(tally.at, end) for end in grid[best].tolist()])
            costs = costs[best] / em
            if len(slivers) <= _MOST_LEADERS:
                costs += _CROSSING * shapely.get_num_geometries(shapely.intersection(lines, ways))
                costs += _STRIKING * (
                    _meets(ways, numbers, _GAP * em / 2) + _meets(boxes[best], leaders)
                )
                costs += _TANGLING * _meets(ways, leaders, _GAP * em / 2)
            x, y = grid[best[costs.argmin()]].tolist()
            slivers[zone] = replace(tally, at=(x, y))
            numbers.append(shapely.box(*box_at((x, y), tally.size)))
            leaders.append(ways[costs.argmin()])
        return slivers


def _beyond(centres: Floats, half: Floats, bounds: Box) -> Floats:
    over = np.maximum(np.array(bounds[:2]) - (centres - half), centres + half - bounds[2:])
    return np.maximum(over, 0) @ _BEYOND


def _meets(shapes: np.ndarray, others: Sequence[shapely.Geometry], gap: float = 0.0) -> Floats:
    """How many of the others each shape comes near."""
    found = shapely.STRtree(others).query(shapes, "dwithin", gap)[0]
    return np.bincount(found, minlength=len(shapes)).astype(float)


def _under(name: str, tally: Tally, depth: float) -> Mark:
    """Each member has a point of its own, which it keeps from step to step."""
    at: Point = tally.foot or tally.at
    noise, reach = crc32(name.encode(errors="replace")), min(depth, tally.size[1] / 4)
    return Mark(
        (at[0] + (noise / 2**32 - 0.5) * reach, at[1] + (noise % 2**16 / 2**16 - 0.5) * reach)
    )

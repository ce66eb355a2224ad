"""The zones on the two sides of each moving line.

A zone's code is the exclusive or of a random number for each of its sets, so crossing a line is
one operation however many sets there are.
"""

from collections.abc import Iterable
from functools import cached_property, reduce
from operator import xor

import numpy as np
import shapely

from eulermotion.editor.solver.bodies import Bodies
from eulermotion.geometry.arrays import Flags, Floats, Ints
from eulermotion.model.margins import possible_margins
from eulermotion.model.zones import OUTSIDE, Zone

_BESIDE = 1e-4  # of a segment's length: where the zones beside it are read


class Sides:
    def __init__(self, bodies: Bodies) -> None:
        self._bodies, drawing = bodies, bodies.panel.drawing
        numbers = np.random.default_rng(0).integers(1, 2**62, len(drawing.contours)).tolist()
        self._codes = dict(zip(drawing.contours, numbers, strict=True))
        zones = bodies.panel.zones
        margins = () if drawing.margins is None else drawing.margins.union(possible_margins(zones))
        self.possible = zones.union(margins, bodies.zones, [OUTSIDE])
        self._allowed = np.sort([self.code(zone) for zone in self.possible])

    @cached_property
    def own(self) -> Ints:
        """Of each segment's own group of sets, those on its two sides. These never change."""
        bodies = self._bodies
        starts, ends = bodies.home[: bodies.corners], bodies.home[bodies.following]
        middles, across = (starts + ends) / 2, _BESIDE * (ends - starts)[:, ::-1] * (-1, 1)
        own = bodies.point_groups[:, None] == bodies.ring_groups
        return np.transpose([self._at(bodies.home, middles + w, own) for w in (across, -across)])

    def code(self, zone: Iterable[str]) -> int:
        return reduce(xor, map(self._codes.__getitem__, zone), 0)

    def _at(self, points: Floats, probes: Floats, counted: Flags) -> Ints:
        """The codes at the probes, of the rings that are `counted` for each."""
        bodies, codes = self._bodies, np.zeros(len(probes), np.int64)
        for ring, name in enumerate(bodies.ring_sets):
            area = shapely.polygons(points[bodies.ring_starts[ring] : bodies.ring_starts[ring + 1]])
            shapely.prepare(area)
            asked = np.flatnonzero(counted[:, ring])
            codes[asked[shapely.contains_xy(area, *probes[asked].T)]] ^= self._codes[name]
        return codes

    def round_probes(self, points: Floats, probes: Floats, pairs: Ints, chosen: Ints) -> Ints:
        """Four codes for each chosen probe, which is where a pair of segments cross."""
        asked, again = np.unique(chosen, return_inverse=True)
        bodies, (one, other) = self._bodies, pairs[asked].T
        foreign = (bodies.point_groups[pairs[asked], None] != bodies.ring_groups).all(axis=1)
        second = np.where((one == other)[:, None], 0, self.own[other])
        corners = (self.own[one, :, None] ^ second[:, None]).reshape(-1, 4)
        return (corners ^ self._at(points, probes[asked], foreign)[:, None])[again]

    def allowed(self, codes: Ints) -> Flags:
        """Whether all the zones of a row may be drawn."""
        found = np.searchsorted(self._allowed, codes) % len(self._allowed)
        return (self._allowed[found] == codes).all(axis=1)

    def false_zone(self, codes: Ints) -> Zone | None:
        """One of these that may not be drawn, if it is one line away from a zone that may."""
        lines = [*((name,) for name in self._codes), *self._bodies.groups]
        beside = (zone.symmetric_difference(line) for zone in self.possible for line in lines)
        false = [zone for zone in beside if zone not in self.possible and self.code(zone) in codes]
        return min(false, key=sorted, default=None)

"""Where in a finished picture a card or an arrow would hide the least. All is in pixels."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Ints, Point
from eulermotion.geometry.boxes import box_at, size_of
from eulermotion.labels.space.candidates import cheapest, distances, places_in, places_within
from eulermotion.labels.space.surroundings import Surroundings
from eulermotion.model.frames import Panel
from eulermotion.model.zones import Zone
from eulermotion.render.parts.shading import ZoneAreas

_BOWS = np.array([0.12, -0.12, 0.28, -0.28, 0.5, -0.5, 0.8, -0.8])  # of an arrow's length
_SHARES = np.linspace(0, 1, 41)
_PLACES, _MOST_TAILS, _MOST_HEADS = 600, 40, 12

# In ems of a card:
_GRID, _CLEAR, _TAIL_DEPTH, _SHORTEST = 0.75, 0.2, 0.8, 3.0
# What an em of an arrow costs, against 1 where it hides nothing:
_TEXT, _OFF_PICTURE, _ARROW, _LINE = 30.0, 200.0, 12.0, 2.5
_TIP = 0.5  # ems that each of its ends counts for
_BOWING = 0.6  # for each share by which it bows
_STUBBY = 6.0  # for each em by which it is too short to show its way
_AWAY = 0.25  # for each em from its tail to where that should be
# What a card costs, against 1 for each em from where it should be:
_HIDING, _ON_A_LINE, _IN_A_SET = 1000.0, 20.0, 15.0


class FreeRoom:
    def __init__(self, panel: Panel, rooms: Sequence[Box], kept: Iterable[Box], em: float) -> None:
        """The `kept` boxes are avoided like the panel's text."""
        names = *panel.names.values(), *panel.zone_names.values()
        self._near, self._rooms, self._em = Surroundings.of(panel.drawing, em, names), rooms, em
        self._near.take(kept)
        self._picture = shapely.union_all([shapely.box(*room) for room in rooms])
        shapely.prepare(self._picture)
        self._area_of = cache(ZoneAreas(panel.drawing.contours, self._picture).of)

    def tails_in(self, zone: Zone) -> Floats:
        """Clear points that are deep in the zone, or failing that just in it."""
        area = self._area_of(zone).intersection(self._picture.buffer(-_TAIL_DEPTH * self._em))
        points = places_in(area, _PLACES) if area.area else np.empty((0, 2))
        depths = self._near.clearances(points, (_TAIL_DEPTH + _CLEAR) * self._em) / self._em
        return points[depths > max(depths.max(initial=0) - _CLEAR, 0)]

    def those_in(self, zone: Zone, points: Floats) -> Floats:
        """Or all, if none is."""
        inside = shapely.contains_xy(self._area_of(zone), *points.T)
        return points[inside] if inside.any() else points

    def for_card(self, size: Point, near: Point) -> tuple[Box, int]:
        """The best place, and how many texts and edges of the picture the card would lie on."""
        half = np.divide(size, 2)
        rooms = [room for room in self._rooms if (size_of(room) >= 2 * half).all()]
        places = np.vstack([places_within(r, half, _GRID * self._em) for r in rooms or self._rooms])

        def hiding(chosen: Ints) -> Floats:
            under = self._near.under(places[chosen], half + _CLEAR * self._em)
            costs = _HIDING * under.texts + _ON_A_LINE * (under.lines + under.leaders > 0)
            return costs + _IN_A_SET * self._near.sets_at(places[chosen]).any(axis=1)

        best, cost = cheapest(distances(places, near) / self._em, hiding)
        return box_at(tuple(places[best].tolist()), size), int(cost // _HIDING) + (not rooms)

    def take(self, box: Box) -> None:
        self._near.take([box])

    def arrow(self, tails: Floats, near: Point, heads: Floats) -> Floats:
        """The best arc from one of the tails to one of the heads. Later arrows keep off it."""
        starts = tails[:: 1 + len(tails) // _MOST_TAILS] @ (1, 1j)
        ends = heads[:: 1 + len(heads) // _MOST_HEADS] @ (1, 1j)
        start, end, bow = (each.reshape(-1, 1) for each in np.meshgrid(starts, ends, _BOWS))
        arcs = start + (end - start) * (_SHARES + 2j * bow * _SHARES * (1 - _SHARES))
        paths, lengths = np.stack([arcs.real, arcs.imag], axis=-1), abs(np.diff(arcs)).sum(axis=1)
        lengths /= self._em
        costs = lengths * (1 + _BOWING * abs(bow[:, 0])) + _STUBBY * np.maximum(
            _SHORTEST - lengths, 0
        )
        costs += _AWAY * distances(paths[:, 0], near) / self._em

        def hiding(chosen: Ints) -> Floats:
            points = paths[chosen].reshape(-1, 2)
            texts, lines, arrows = np.minimum(self._near.under(points, _CLEAR * self._em), 1)
            off = ~shapely.contains_xy(self._picture, *points.T)
            under = _TEXT * texts + _LINE * lines + _ARROW * arrows + _OFF_PICTURE * off
            under = under.reshape(len(chosen), -1)
            return lengths[chosen] * under.mean(axis=1) + _TIP * (under[:, 0] + under[:, -1])

        path = paths[cheapest(costs, hiding)[0]]
        self._near.take(leaders=[path])
        return path

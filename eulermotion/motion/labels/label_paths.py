"""The paths of elements, feet and numbers while the contours move."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from eulermotion.geometry.arrays import Flags, Floats, Ints, Point, Singles
from eulermotion.geometry.distance_fields import ROUGH, DistanceFields, Grid, depths_in
from eulermotion.geometry.rings import region_of
from eulermotion.model.contours import Contours
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.motion.contours.morph import Morph
from eulermotion.motion.labels.groups import Gathering, MovingLabels
from eulermotion.motion.labels.passing import SHARES, Passing, passing
from eulermotion.motion.labels.routes import LEAST_DEPTH, ZoneDepths, probes_of
from eulermotion.motion.phases import ease

LEGS = 12  # of a planned path: more follow a thin zone better, and each costs as much as a frame
CELLS = 110  # on the diagonal of the grid on which paths are planned
BAND = 1.6  # in ems: a contour further away than this does not bother a label
OVERHANG = 0.12  # in ems: a label may reach this much further over a contour than at its ends
MOST_PLANNED = 400  # beyond so many, labels are only pushed along by the contours
HOP_FADE = 0.25  # the share of the move in which a label fades before a hop, and again returns
UNSEEN = 0.25  # the least share of the move for which it is gone
STRAY_FADE = 0.5  # in ems: a listed name that is pushed so far out of line is gone
INSET = 4e-4  # of the diagonal: how far inside its zone a stray is put

MARGIN = 10  # cells round the contours, where outside labels travel
NARROWEST_BAND = 2  # in cells; a narrower band misses contours between nodes
WIDEST_BAND = 9  # and a wider one is slow
KEPT_ZONES = 32  # whose depths are held in memory
OVER_CONTOUR = 0.3  # what reaching over a contour costs, against lying on another label


class _Detours(NamedTuple):
    labels: Ints
    offsets: Floats  # from the straight path, by time and label
    hops: Ints  # by leg and label


class LabelPaths:
    """A label whose sets change goes straight, across the contours. Any other stays in its zone.

    Where no path within the zone joins its two places, it fades out at one and in at the other.
    The names in a subgroup do all of this as one.
    """

    def __init__(self, morph: Morph, labels: MovingLabels, text_size: float) -> None:
        self._morph, self._labels, self._em = morph, labels, text_size
        self._starts, self._ends, self._sizes = labels.starts, labels.ends, labels.sizes
        self._texts, self._rides = labels.texts, labels.rides
        self._group_of = np.full(len(self._starts), -1)
        for number, members in enumerate(labels.groups):
            self._group_of[members] = number
        self._staying = np.array([zone is not None for zone in labels.zones], np.bool_)
        holds = [name in (zone or ()) for zone in labels.zones for name in morph.names]
        self._holds = np.array(holds, np.bool_).reshape(len(labels.zones), len(morph.names))
        changing = (own for own in labels.groups if not self._staying[own[0]])
        self._gatherings = [Gathering(labels, own) for own in changing if len(own) > 1]
        self._kept_depths: dict[Zone | None, ZoneDepths] = {}

    def at(self, share: float, contours: Contours) -> tuple[list[Point], dict[int, float]]:
        """Each label's place among the contours of that moment, and any opacity short of 1."""
        places, opacities = self._planned(share), {}
        if 0 < share < 1:
            detours = self._detours
            for index in np.flatnonzero(detours.hops.any(axis=0)):
                opacities[int(detours.labels[index])] = _opacity(detours.hops[:, index], share)
            if len(self._texts) > 1:
                places[self._texts] += self._passing.offsets(share)
                for text, opacity in self._passing.opacities(share).items():
                    label = int(self._texts[text])
                    opacities[label] = opacity * opacities.get(label, 1.0)
            if self._staying.any() and contours:
                strayed = self._return_to_zones(places, contours) * self._labels.listed
                # Pushed back to the edge, the names of a list would lie on one another.
                for label in np.flatnonzero(strayed).tolist():
                    opacity = ease(1 - float(strayed[label]) / (STRAY_FADE * self._em))
                    opacities[label] = opacity * opacities.get(label, 1.0)
        return list(zip(*places.T.tolist(), strict=True)), opacities

    def _planned(self, share: float) -> Floats:
        """Where each label would be if it were alone."""
        places = self._direct(share)
        if 0 < share < 1:
            places[self._detours.labels] += _detours_at(self._detours, share)
        return places

    def _direct(self, share: float) -> Floats:
        """Straight, but gathered if its group changes zone, and else in time with any boxes."""
        travel = self._ends - self._starts
        places = self._starts + travel * share
        for gathering in self._gatherings if 0 < share < 1 else ():
            places[gathering.members] += gathering.offsets(share)
        if 0 < share < 1 and self._morph.boxes:
            own = (self._group_of >= 0) & self._staying
            done, aside = (part[self._group_of[own]] for part in self._morph.boxes.progress(share))
            places[own] = self._starts[own] + travel[own] * done + aside
        return places

    @cached_property
    def _passing(self) -> Passing:
        texts = self._texts
        paths = np.array([self._planned(share)[texts] for share in SHARES.tolist()])

        def zone_costs(text: int, ways: Floats) -> Floats:
            label = texts[text]
            if not (self._staying[label] and self._morph.names):
                return np.zeros(ways.shape[1])
            cells = self._grid.to_cells(ways[:: (len(SHARES) - 1) // LEGS])
            probes = self._probes(np.array([label]))[None].repeat(ways.shape[1], axis=0)
            return OVER_CONTOUR * self._depths(label).costs(cells, probes).mean(axis=0)

        counts = np.zeros(len(self._rides))
        for subgroup in self._labels.subgroups:
            counts[subgroup] = len(subgroup)
        # A label that changes its sets stays in front. Next come the largest subgroups.
        ranks = np.where(self._rides, 0, np.where(self._staying, counts, np.inf))[texts]
        gathered = [
            np.flatnonzero(np.isin(texts, gathering.members)) for gathering in self._gatherings
        ]
        alone = np.setdiff1d(
            np.flatnonzero(counts[texts] == 1), np.concatenate([texts[:0], *gathered])
        )
        free = [*alone[:, None], *(own for own in gathered if len(own))]
        return passing(paths, self._sizes[texts], free, ranks, self._em, zone_costs)

    def _probes(self, subgroup: Ints) -> Floats:
        offsets, cell = self._starts[subgroup] - self._starts[subgroup[0]], self._grid.cell
        return probes_of(offsets / cell, self._sizes[subgroup] / cell, self._em / cell)

    @cached_property
    def _grid(self) -> Grid:
        return Grid.round(self._morph.rings, CELLS, MARGIN)

    @cached_property
    def _distances(self) -> Singles:
        """To each contour, by contour, time, row and column."""
        band = min(max(BAND * self._em / self._grid.cell, NARROWEST_BAND), WIDEST_BAND)
        moments = map(self._morph.at, np.linspace(0, 1, LEGS + 1))
        fields = [DistanceFields(moment, self._grid, band, ROUGH).values for moment in moments]
        return np.ascontiguousarray(np.moveaxis(np.array(fields), 3, 0))

    def _depths(self, label: int) -> ZoneDepths:
        """In the zone that it stays in."""
        if (zone := self._labels.zones[label]) not in self._kept_depths:
            if len(self._kept_depths) == KEPT_ZONES:
                self._kept_depths.clear()
            depths = depths_in(self._distances, self._holds[label])
            self._kept_depths[zone] = ZoneDepths(depths, self._em / self._grid.cell)
        return self._kept_depths[zone]

    @cached_property
    def _detours(self) -> _Detours:
        subgroups = {int(own[0]): own for own in self._labels.subgroups if self._staying[own].all()}
        firsts = np.array(sorted(subgroups), np.int64)
        nothing = _Detours(firsts[:0], np.empty((LEGS + 1, 0, 2)), np.empty((LEGS, 0), np.int64))
        if self._morph.boxes:
            firsts = firsts[~self._morph.boxes.carried[self._group_of[firsts]]]
        if not len(firsts) or not self._morph.names:
            return nothing
        slide = self._morph.slide
        if slide is not None and np.allclose((self._ends - self._starts)[firsts], slide):
            return nothing
        grid, parts, budget = self._grid, [nothing], MOST_PLANNED
        direct = grid.to_cells(np.array([self._direct(s) for s in np.linspace(0, 1, LEGS + 1)]))
        alone = np.array([len(subgroups[first]) == 1 for first in firsts])
        kinds = [own for own in (firsts[~alone], firsts[alone]) if len(own)]
        for leaders in (own[members] for own in kinds for members in self._by_zone(own).values()):
            depths = self._depths(leaders[0])
            probes = np.array([self._probes(subgroups[first]) for first in leaders])
            chosen = np.flatnonzero(_obstructed(depths, direct[:, leaders], probes))[:budget]
            if len(chosen):
                budget, leaders = budget - len(chosen), leaders[chosen]
                paths, hops = depths.routes(direct[:, leaders], probes[chosen])
                offsets = (paths - direct[:, leaders]) * grid.cell
                own = [subgroups[first] for first in leaders]
                each = np.repeat(np.arange(len(own)), [len(subgroup) for subgroup in own])
                parts.append(_Detours(np.concatenate(own), offsets[:, each], hops[:, each]))
        return _Detours(
            np.concatenate([detours.labels for detours in parts]),
            np.concatenate([detours.offsets for detours in parts], axis=1),
            np.concatenate([detours.hops for detours in parts], axis=1),
        )

    def _by_zone(self, labels: Ints) -> dict[Zone, list[int]]:
        """The places in `labels` of those in each zone."""
        found: dict[Zone, list[int]] = {}
        for place, label in enumerate(labels.tolist()):
            found.setdefault(self._labels.zones[label] or OUTSIDE, []).append(place)
        return {zone: found[zone] for zone in ordered(found)}

    def _return_to_zones(self, places: Floats, contours: Contours) -> Floats:
        """Move whatever has strayed to the nearest point of its zone, and say how far each went."""
        sets = [region_of(r) if len(r) > 1 else shapely.polygons(r[0]) for r in contours.values()]
        shapely.prepare(sets)
        wrong = (_inside(sets, places) != self._holds).any(axis=1)
        strays = np.flatnonzero(wrong & self._staying)
        if not len(strays):
            return np.zeros(len(places))
        planned, shut = places.copy(), np.zeros(len(places))
        inset = INSET * self._morph.diagonal
        for zone, members in self._by_zone(strays).items():
            within = [area for name, area in zip(contours, sets, strict=True) if name in zone]
            area = shapely.intersection_all(
                within or shapely.union_all(sets).envelope.buffer(9 * inset)
            )
            for name, other in zip(contours, sets, strict=True):
                if name not in zone and other.intersects(area):
                    area = area.difference(other)
            core = area.buffer(-inset, quad_segs=2)
            if core.is_empty:
                shut[strays[members]] = self._morph.diagonal
            else:
                lines = shapely.shortest_line(core, shapely.points(places[strays[members]]))
                places[strays[members]] = shapely.get_coordinates(lines)[::2]
        return np.hypot(*(places - planned).T) + shut


def _inside(sets: Sequence[shapely.Geometry], points: Floats) -> Flags:
    """By point and set."""
    inside = np.zeros((len(sets), len(points)), np.bool_)
    x, y = np.ascontiguousarray(points.T)
    for row, area in zip(inside, sets if len(points) else (), strict=False):
        left, top, right, bottom = area.bounds
        near = np.flatnonzero((x >= left) & (x <= right) & (y >= top) & (y <= bottom))
        row[near] = shapely.contains_xy(area, x[near], y[near])
    return inside.T


def _obstructed(depths: ZoneDepths, paths: Floats, probes: Floats) -> Flags:
    """Whether each path takes its label further over a contour than it is at either end."""
    overhang, lack = depths.shortfalls(paths, probes)
    overhang = overhang.max(axis=2)
    worse = overhang.max(axis=0) > np.maximum(overhang[0], overhang[-1]) + OVERHANG
    return worse | (lack[1:-1] > LEAST_DEPTH).any(axis=0)


def _opacity(hops: Ints, share: float) -> float:
    """A label that must hop sits out the middle of the move, when its zone is at its narrowest."""
    moments = (np.flatnonzero(hops) + 0.5) / LEGS
    gone, back = min(moments[0], 0.5 - UNSEEN / 2), max(moments[-1], 0.5 + UNSEEN / 2)
    leaving = (gone - share) / min(HOP_FADE, gone)
    return ease(float(max(leaving, (share - back) / min(HOP_FADE, 1 - back))))


def _detours_at(detours: _Detours, share: float) -> Floats:
    """A Catmull-Rom spline through the planned points, broken at each hop."""
    leg = min(int(share * LEGS), LEGS - 1)
    s = share * LEGS - leg
    strides = np.diff(detours.offsets, axis=0) * (1 - detours.hops)[..., None]
    before, own, after = strides[max(leg - 1, 0)], strides[leg], strides[min(leg + 1, LEGS - 1)]
    start, end = detours.offsets[leg], detours.offsets[leg + 1]
    curve = start + own * s + s * (1 - s) * ((1 - s) * (before - own) - s * (after - own)) / 2
    return np.where(detours.hops[leg, :, None], start if s < 0.5 else end, curve)

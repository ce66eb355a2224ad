"""The paths of elements, feet and numbers while the contours move."""

from collections.abc import Callable, Sequence, Set
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from eulermotion.geometry.arrays import Array, Box, Flags, Floats, Ints, Singles
from eulermotion.geometry.distance_fields import DistanceFields, Grid, depths_in
from eulermotion.geometry.rings import region_of
from eulermotion.model.contours import Contours
from eulermotion.model.drawing import SetName
from eulermotion.motion.contours.morph import Morph
from eulermotion.motion.easing import ease
from eulermotion.motion.labels.groups import INK, MovingLabels
from eulermotion.motion.labels.passing import LEGS, Crowd, depths_of, pass_each_other
from eulermotion.motion.labels.routes import ZoneDepths, probes_of

# In ems:
_CELL = 0.5  # of the grid on which paths are planned
_BAND = 2.0  # a contour further away than this does not bother a label
_BEYOND = 0.6  # the two drawings, that a label may go
_APART = 0.5  # two names that are side by side
_STRAY_FADE = 0.5  # a listed name that is pushed so far out of line is gone
# In cells:
_CELLS = 70, 160  # on the diagonal, at least and at most
_BANDS = 2, 9  # a narrower band misses contours between nodes, and a wider one is slow
_MARGIN = 4

_MOST_DISTANCES = 8e6  # in all the grids; among many contours the cells are larger
_MOST_ROUTED = 150  # subgroups; beyond so many, labels are only pushed along by the contours
_HOP_FADE = 0.25  # the share of the move in which a label fades before a hop, and again returns
_UNSEEN = 0.25  # the least share of the move for which it is gone
_FULL_SIZE = 0.97  # a name that would shrink less only shimmers
_INSET = 4e-4  # of the diagonal: how far inside its zone a stray is put
_SHARES = np.linspace(0, 1, LEGS + 1)


class Placed(NamedTuple):
    places: Floats
    scales: Floats
    opacities: dict[int, float]  # those short of 1
    flying: Set[int]  # the cards that have no true path


class _Plan(NamedTuple):
    offsets: Floats  # from the direct path, by moment, label and axis
    scales: Floats  # by moment and label
    hops: dict[int, Ints]  # by label: whether each leg has no way through its zone


class LabelPaths:
    """Each subgroup stays in its zone, as one, and keeps off the lines and the other text.

    Where no path within the zone joins its two places, a card flies over, and any other label fades
    out at one and in at the other. `badges` gives the names of sets at a share of the move.
    """

    def __init__(
        self,
        morph: Morph,
        labels: MovingLabels,
        badges: Callable[[float, Contours], Sequence[SetName]],
        bounds: Box,
        em: float,
    ) -> None:
        self._morph, self._labels, self._badges, self._em = morph, labels, badges, em
        self._bounds = np.reshape(bounds, (2, 2)) + _BEYOND * em * np.array([[-1], [1]])
        self._group_of = np.full(len(labels.each), -1)
        for number, members in enumerate(labels.groups):
            self._group_of[members] = number
        self._lifted = np.array([label.lifted for label in labels.each], np.bool_)
        kinds = {(label.zone, label.free) for label in labels.each}
        sides = {
            (zone, free): [0 if n in free else -1 if n in zone else 1 for n in morph.names]
            for zone, free in kinds
        }
        self._sides = np.array([sides[label.zone, label.free] for label in labels.each], np.float32)
        self._sides = self._sides.reshape(len(labels.each), len(morph.names))

    def at(self, share: float, contours: Contours) -> Placed:
        """Among the contours of that moment."""
        plan, weights = self._plan, np.maximum(1 - abs(_SHARES - share) * LEGS, 0)
        near = np.flatnonzero(weights)
        places = self._direct(share) + np.tensordot(weights[near], plan.offsets[near], 1)
        hopping = ((label, hops) for label, hops in plan.hops.items() if not self._lifted[label])
        opacities = {label: _opacity(hops, share) for label, hops in hopping}
        if contours:
            strayed = self._return_to_zones(places, contours) * self._labels.listed
            # Pushed back to the edge, the names of a list would lie on one another.
            for label in np.flatnonzero(strayed).tolist():
                opacity = ease(1 - float(strayed[label]) / (_STRAY_FADE * self._em))
                opacities[label] = opacity * opacities.get(label, 1.0)
        scales = 1 + weights[near] @ (plan.scales[near] - 1)
        return Placed(places, scales, opacities, plan.hops.keys() - opacities.keys())

    def _direct(self, share: float) -> Floats:
        """Straight, and in time with any boxes."""
        starts, travel = self._labels.starts, self._labels.ends - self._labels.starts
        places = starts + travel * share
        if 0 < share < 1 and self._morph.moves and self._morph.boxes:
            own = self._group_of >= 0
            done, aside = (part[self._group_of[own]] for part in self._morph.boxes.progress(share))
            places[own] = starts[own] + travel[own] * done + aside
        return places

    @cached_property
    def _plan(self) -> _Plan:
        labels, subgroups = self._labels, self._labels.subgroups
        count, slide = len(labels.each), self._morph.slide
        plan = _Plan(np.zeros((LEGS + 1, count, 2)), np.ones((LEGS + 1, count)), {})
        if not subgroups or (slide is not None and np.allclose(labels.ends - labels.starts, slide)):
            return plan
        crowd, members = self._crowd(), np.concatenate(subgroups)
        depths = depths_of(crowd, len(subgroups))
        crowd.needs[: len(members)] = depths[:, [0, -1]].min(axis=1)
        lacks = np.minimum(crowd.needs[: len(members), 1], 0) - depths[..., 1].min(axis=1)
        strays = np.flatnonzero(np.maximum.reduceat(lacks, crowd.first[: len(subgroups)]) > 0)
        hops = self._routed(crowd, strays[:_MOST_ROUTED])
        fixed = [own for own in hops if not crowd.lifted[own]]
        pass_each_other(crowd, np.setdiff1d(np.arange(len(subgroups)), fixed))
        crowd.paths[crowd.paths[..., 2].min(axis=1) > _FULL_SIZE, :, 2] = 1
        each = np.repeat(np.arange(len(subgroups)), [len(own) for own in subgroups])
        paths, direct = crowd.paths[each].swapaxes(0, 1), crowd.direct[each].swapaxes(0, 1)
        inwards = (paths[..., 2:] - 1) * crowd.boxes[: len(members), :2]
        plan.offsets[:, members] = self._em * (paths[..., :2] - direct[..., :2] + inwards)
        plan.scales[:, members] = paths[..., 2]
        plan.hops.update((label, hops[own]) for own in hops for label in subgroups[own].tolist())
        return plan

    def _crowd(self) -> Crowd:
        """In ems, from the corner of the grid. The names of sets are last."""
        labels, em, morph = self._labels, self._em, self._morph
        most = np.sqrt(2 * _MOST_DISTANCES / (len(_SHARES) * max(len(morph.names), 1)))
        cells = np.clip(min(np.hypot(*np.ptp(self._bounds, axis=0)) / (_CELL * em), most), *_CELLS)
        grid = Grid.round([self._bounds], int(cells), _MARGIN)
        moments = [morph.at(share) for share in _SHARES[::2].tolist()]
        places = np.array([self._direct(share) for share in _SHARES.tolist()])
        boxes, reaches, middles = [], [], []
        for own in labels.subgroups:
            starts, halves = labels.starts[own], labels.sizes[own] / 2 * INK
            halves[:, 0] += _APART * em / 2 * labels.each[own[0]].text
            low, high = (starts - halves).min(axis=0), (starts + halves).max(axis=0)
            boxes.append(np.hstack([starts - (low + high) / 2, halves]))
            reaches.append((high - low) / 2)
            middles.append(places[:, own[0]] - boxes[-1][0, :2])
        badges = [self._badges(*pair) for pair in zip(_SHARES[::2].tolist(), moments, strict=True)]
        for badge in zip(*badges, strict=True):
            reaches.append(np.max([own.padded for own in badge], axis=0) / 2)
            boxes.append(np.array([(0, 0, *reaches[-1])]))
            middles.append(_with_halfways(np.array([own.at for own in badge])))
        direct = np.ones((len(middles), LEGS + 1, 3))
        direct[..., :2] = (np.array(middles) - grid.origin) / em
        firsts, more = [own[0] for own in labels.subgroups], len(badges[0])
        kinds = [(own.text, own.lifted, own.shrinks) for own in (labels.each[k] for k in firsts)]
        text, lifted, shrinks = np.array(kinds + [(True, False, False)] * more).T.copy()
        return Crowd(
            first=np.cumsum([0, *map(len, boxes)]),
            boxes=np.concatenate(boxes) / em,
            needs=np.zeros((sum(map(len, boxes)), 2)),
            reach=np.array(reaches) / em,
            sides=np.pad(self._sides[firsts], ((0, more), (0, 0))),
            text=text,
            lifted=lifted,
            shrinks=shrinks,
            seen=np.ones(direct.shape[:2]),
            direct=direct,
            paths=direct.copy(),
            distances=_distances(moments if morph.moves else moments[:1], grid, em),
            cell=grid.cell / em,
            bounds=((self._bounds - grid.origin) / em).ravel(),
        )

    def _routed(self, crowd: Crowd, strays: Ints) -> dict[int, Ints]:
        """Give these subgroups paths through their zones. Returns the hops of those with none."""
        found, cell, some = {}, crowd.cell, np.arange(0, LEGS + 1, 2)
        fields = np.moveaxis(crowd.distances[some.clip(max=len(crowd.distances) - 1)], 3, 0)
        for sides in np.unique(crowd.sides[strays], axis=0):
            bound = np.flatnonzero(sides)
            depths = ZoneDepths(depths_in(fields[bound], sides[bound] < 0), 1 / cell)
            alike = strays[(crowd.sides[strays] == sides).all(axis=1)]
            alone = np.diff(crowd.first)[alike] == 1
            for batch in (own for own in (alike[alone], alike[~alone]) if len(own)):
                boxes = [crowd.boxes[crowd.first[k] : crowd.first[k + 1]] / cell for k in batch]
                probes = [probes_of(b[:, :2] - b[0, :2], 2 * b[:, 2:], 1 / cell) for b in boxes]
                direct = crowd.direct[batch][:, some, :2].swapaxes(0, 1) / cell
                direct = np.ascontiguousarray(direct + [b[0, :2] for b in boxes])
                paths, hops = depths.routes(direct, np.array(probes))
                for own, aside, legs in zip(
                    batch, (paths - direct).T.swapaxes(0, 1), hops.T, strict=True
                ):
                    if legs.any():
                        found[int(own)] = legs
                        if crowd.lifted[own]:
                            crowd.sides[own] = 0
                            continue
                        crowd.seen[own] = [_opacity(legs, share) for share in _SHARES.tolist()]
                    for axis, values in enumerate(aside):
                        crowd.paths[own, :, axis] += cell * np.interp(range(LEGS + 1), some, values)
        return found

    def _return_to_zones(self, places: Floats, contours: Contours) -> Floats:
        """Move whatever has strayed to the nearest point of its zone, and say how far each went."""
        sets = [region_of(r) if len(r) > 1 else shapely.polygons(r[0]) for r in contours.values()]
        shapely.prepare(sets)
        wrong = (np.where(_inside(sets, places), 1, -1) * self._sides > 0).any(axis=1)
        strays = np.flatnonzero(wrong & ~self._lifted)
        planned, shut = places.copy(), np.zeros(len(places))
        inset = _INSET * self._morph.diagonal
        for sides in np.unique(self._sides[strays], axis=0):
            own = strays[(self._sides[strays] == sides).all(axis=1)]
            within = [area for side, area in zip(sides, sets, strict=True) if side < 0]
            area = shapely.intersection_all(
                within or shapely.union_all(sets).envelope.buffer(9 * inset)
            )
            for side, other in zip(sides, sets, strict=True):
                if side > 0 and other.intersects(area):
                    area = area.difference(other)
            core = area.buffer(-inset, quad_segs=2)
            if core.is_empty:
                shut[own] = self._morph.diagonal
            else:
                lines = shapely.shortest_line(core, shapely.points(places[own]))
                places[own] = shapely.get_coordinates(lines)[::2]
        return np.hypot(*(places - planned).T) + shut


def _distances(moments: Sequence[Contours], grid: Grid, em: float) -> Singles:
    if not moments[0]:
        return np.zeros((1, *grid.shape, 0), np.float32)
    band = float(np.clip(_BAND * em / grid.cell, *_BANDS))
    return _with_halfways(
        np.array([DistanceFields(own, grid, band, 1.0).values for own in moments])
    )


def _with_halfways(values: Array) -> Array:
    """Contours are costly, so they are drawn at every other moment."""
    found = np.empty((2 * len(values) - 1, *values.shape[1:]), values.dtype)
    found[::2], found[1::2] = values, (values[:-1] + values[1:]) / 2
    return found


def _inside(sets: Sequence[shapely.Geometry], points: Floats) -> Flags:
    """By point and set."""
    inside = np.zeros((len(sets), len(points)), np.bool_)
    x, y = np.ascontiguousarray(points.T)
    for row, area in zip(inside, sets if len(points) else (), strict=False):
        left, top, right, bottom = area.bounds
        near = np.flatnonzero((x >= left) & (x <= right) & (y >= top) & (y <= bottom))
        row[near] = shapely.contains_xy(area, x[near], y[near])
    return inside.T


def _opacity(hops: Ints, share: float) -> float:
    """A label that must hop sits out the middle of the move, when its zone is at its narrowest."""
    legs = np.flatnonzero(hops)
    gone = min(max(legs[0], 0.5) / len(hops), 0.5 - _UNSEEN / 2)
    back = max(min(legs[-1] + 1, len(hops) - 0.5) / len(hops), 0.5 + _UNSEEN / 2)
    leaving = (gone - share) / min(_HOP_FADE, gone)
    return ease(float(max(leaving, (share - back) / min(_HOP_FADE, 1 - back))))

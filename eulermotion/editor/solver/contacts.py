"""What keeps a moving picture true and clear, as linear conditions on its next small step.

Nothing comes nearer to an obstacle than its clearance, or than it was at the start.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.least_movement import Obstacle, Rows, rows_on_points
from eulermotion.editor.solver.sides import Sides
from eulermotion.geometry.arrays import Box, Flags, Floats, Ints
from eulermotion.geometry.gaps import segment_to_box
from eulermotion.geometry.grid import boxes, overlaps
from eulermotion.model.frames import Part
from eulermotion.support.kernels import allocating_kernel

REACH = 2.6  # what is further apart cannot meet in one step

_LINE_GAP = 0.7  # between contours that must not cross
WALL_GAP = 2.0
_AFRESH = 0.45  # the most clearance that is won back after a turn
LABEL_GAPS = np.array([0.8, 0.3])  # ems across and down; labels in a line must not read as one
_NAME_GAP, _LEG_GAP = 0.4, 1.1  # ems
_SHALLOWEST = 0.2  # the sine of the least angle at which a crossing's movement can be foreseen
# A line is felt once in so much length or turning. More often is slower, and seldom holds better.
_FELT_LENGTH, _FELT_TURN = 1.0, 0.3
_NAME_STIFFNESS, _LEG_STIFFNESS = 40.0, 6.0  # labels give way to these, and contours hardly do


@dataclass(frozen=True, eq=False)
class _Touches:
    """For each probe, the segments that are nearer to it than their neighbours are."""

    probes: Ints
    segments: Ints  # each by its first point
    gaps: Floats
    normals: Floats  # towards the probe
    along: Floats

    def __getitem__(self, chosen: Flags) -> "_Touches":
        return _Touches(*(column[chosen] for column in vars(self).values()))


class Contacts:
    def __init__(self, bodies: Bodies, pinned: frozenset[Part], afresh: bool) -> None:
        """If it begins `afresh`, items need their clearance even where they now lack it."""
        self.bodies, self.pinned, self.sides = bodies, pinned, Sides(bodies)
        self._afresh, self._count, self._leaders = afresh, len(bodies.home), bodies.leaders()
        self._first_gaps: dict[str, tuple[Ints, Floats]] = {}
        self._solid = np.flatnonzero(bodies.halves.any(axis=1))
        # A list cannot slide off a curve that rocks on one end of a name, so both ends are felt.
        listed = [] if bodies.boxes else [k - bodies.corners for own in bodies.lists for k in own]
        ends, tips = np.array(listed, np.int64), bodies.halves[listed] * (1, 0)
        self._probed = np.concatenate([np.arange(len(bodies.parts)), ends, ends])
        self._offsets = np.vstack([0 * bodies.halves, tips, -tips])
        self._halves = bodies.halves[self._probed] - abs(self._offsets)
        self._segments = np.column_stack([np.arange(bodies.corners), bodies.following])
        self.on_contours(bodies.home, 1.0)

    @cached_property
    def _felt(self) -> Ints:
        """The points of the contours that keep clear of other lines, and so keep the rest clear."""
        ways = np.diff(self.bodies.home[self._segments] @ (1, 1j)).ravel()
        before = ways[np.argsort(self.bodies.following)]
        shares = abs(before) / _FELT_LENGTH + abs(np.angle(ways * before.conj())) / _FELT_TURN
        return np.flatnonzero(np.diff(np.cumsum(shares) // 1, prepend=-1))

    def _wanted(self, kind: str, keys: Ints, gaps: Floats, clearance: Floats | float) -> Floats:
        """The first call for a kind of contact notes the least gap of each key."""
        if kind not in self._first_gaps:
            order = np.lexsort((gaps, keys))
            self._first_gaps[kind] = np.append(keys[order], -1), np.append(gaps[order], np.inf)
        known, first = self._first_gaps[kind]
        found = np.searchsorted(known[:-1], keys)
        return np.minimum(clearance, np.where(known[found] == keys, first[found], np.inf))

    def _touches(
        self, points: Floats, probes: Floats, halves: Floats, own: Ints | None = None
    ) -> _Touches:
        """Probes that lie on contours pass over the two groups of sets that are their `own`."""
        around = np.hstack([probes - halves - REACH, probes + halves + REACH])
        pairs = overlaps(around, boxes(points, np.zeros_like(points), self._segments))
        if own is not None:
            groups = self.bodies.point_groups[pairs[:, 1]]
            pairs = pairs[(own[pairs[:, 0], 0] != groups) & (own[pairs[:, 0], 1] != groups)]
        found = _nearest_stretches(points, self.bodies.following, probes, halves, pairs)
        touches = _Touches(pairs[:, 0], pairs[:, 1], found[:, 0], found[:, 1:3], found[:, 3])
        return touches[touches.gaps < REACH]

    def _on_segments(self, near: _Touches) -> tuple[Ints, Floats]:
        shares = np.column_stack([1 - near.along, near.along])
        return self._segments[near.segments], -shares[..., None] * near.normals[:, None]

    def on_contours(self, points: Floats, growth: float) -> Rows:
        """Every item stays on its own side of every line."""
        bodies = self.bodies
        probes = points[bodies.corners + self._probed] + growth * self._offsets
        near = self._touches(points, probes, growth * self._halves)
        tips, near = (
            near.probes >= len(bodies.parts),
            replace(near, probes=self._probed[near.probes]),
        )
        # The end of a name that lies across a line may be on the wrong side of it.
        near = near[~tips | ~np.isin(near.probes, near.probes[~tips & (near.gaps <= 0)])]
        keys = near.probes * len(bodies.groups) + bodies.point_groups[near.segments]
        if bodies.boxes:  # text has more room beside it than above it, and keeps both
            keys = 2 * keys + (abs(near.normals[:, 0]) > abs(near.normals[:, 1]))
        clearance = bodies.clearances[near.probes]
        wanted = self._wanted("item", keys, near.gaps, clearance)
        if self._afresh:
            wanted = np.maximum(wanted, growth * np.minimum(clearance, _AFRESH))
        ends, factors = self._on_segments(near)
        matrix = rows_on_points(
            np.column_stack([near.probes + bodies.corners, ends]),
            np.hstack([near.normals[:, None], factors]),
            self._count,
        )

        def blame(row: int) -> Obstacle:
            item, name = near.probes[row], bodies.set_at(near.segments[row])
            return obstacles.kept_in(bodies.parts[item], bodies.zones[item], name, self.pinned)

        return Rows(matrix, wanted - near.gaps, blame=blame)

    def between_contours(self, points: Floats) -> Rows:
        """No point of a contour, and no crossing, passes a line if that would make a false zone."""
        bodies, groups = self.bodies, self.bodies.point_groups
        if "line" not in self._first_gaps and points is not bodies.home:
            self.between_contours(bodies.home)
        pairs, shares = self._crossings(points)
        # A plain point is taken as the crossing of its segment with itself.
        pairs = np.vstack([np.column_stack([self._felt, self._felt]), pairs])
        shares = np.vstack([np.zeros((len(self._felt), 2)), shares])
        ways = points[bodies.following] - points[: bodies.corners]
        probes = points[pairs[:, 0]] + shares[:, :1] * ways[pairs[:, 0]]
        near = self._touches(points, probes, np.zeros_like(probes), groups[pairs])
        now = self.sides.round_probes(points, probes, pairs, near.probes)
        beyond = now ^ np.bitwise_xor(*self.sides.own[near.segments].T)[:, None]
        true_here, true_beyond = self.sides.allowed(now), self.sides.allowed(beyond)
        # What has slipped across is drawn back.
        sign = np.where(true_here, 1.0, -1.0)
        near = replace(near, gaps=sign * near.gaps, normals=sign[:, None] * near.normals)
        barred = true_here != true_beyond
        near, false = near[barred], np.where(true_here[:, None], beyond, now)[barred]
        own, count = pairs[near.probes], len(bodies.groups)
        keys = np.where(own[:, 0] == own[:, 1], own[:, 0], -1 - groups[own] @ (count, 1))
        keys = (keys + count**2 + 1) * count + groups[near.segments]
        wanted = self._wanted("line", keys, near.gaps, _LINE_GAP)
        pulls = _parted(near.normals, ways[own], own[:, 0] == own[:, 1])
        along = shares[near.probes, :, None]
        ends, factors = self._on_segments(near)
        matrix = rows_on_points(
            np.hstack([own, bodies.following[own], ends]),
            np.hstack([(1 - along) * pulls, along * pulls, factors]),
            self._count,
        )

        def blame(row: int) -> Obstacle:
            names = {bodies.set_at(point) for point in (*own[row], near.segments[row])}
            return obstacles.no_such_zone(self.sides.false_zone(false[row]), names, self.pinned)

        return Rows(matrix, wanted - near.gaps, blame=blame)

    def _crossings(self, points: Floats) -> tuple[Ints, Floats]:
        """Pairs of segments, and how far along each they cross."""
        following, groups = self.bodies.following, self.bodies.point_groups
        extents = boxes(points, np.zeros_like(points), self._segments)
        pairs = overlaps(extents, extents)
        pairs = pairs[groups[pairs[:, 0]] < groups[pairs[:, 1]]]
        starts = points[pairs] @ (1, 1j)
        one, other = (points[following[pairs]] @ (1, 1j) - starts).T
        apart, turn = starts[:, 1] - starts[:, 0], (one.conj() * other).imag
        steep = abs(turn) > _SHALLOWEST * abs(one * other)
        shares = (apart.conj() * np.array([other, one])).imag.T / np.where(steep, turn, 1)[:, None]
        crossing = steep & ((shares >= 0) & (shares < 1)).all(axis=1)
        return pairs[crossing], shares[crossing]

    def between_items(self, points: Floats, growth: float, passing: int | None) -> Rows:
        """The item that is `passing` goes over the others, which step to their nearer side of it.

        The names of one list pass each other by.
        """
        bodies, solid, leaders = self.bodies, self._solid + self.bodies.corners, self._leaders
        halves = bodies.halves[self._solid]
        halves = growth * (
            halves + np.minimum(bodies.em * LABEL_GAPS, halves) / 2
        )  # dots need less
        extents = np.hstack(
            [points[solid] - halves - REACH / 2, points[solid] + halves + REACH / 2]
        )
        pairs = overlaps(extents, extents)
        pairs = pairs[leaders[solid[pairs[:, 0]]] < leaders[solid[pairs[:, 1]]]]
        room, pairs = halves[pairs].sum(axis=1), solid[pairs]
        first = box_gaps(bodies.home[pairs[:, 0]] - bodies.home[pairs[:, 1]], room)[0]
        offsets = points[pairs[:, 0]] - points[pairs[:, 1]]
        seen = points[pairs]
        if passing is not None:
            stepping = (pairs == passing)[:, ::-1]
            stepping &= np.bincount(leaders)[leaders[pairs]] == 1  # a list is pushed
            seen[stepping] = bodies.home[pairs[stepping]]
        normals = box_gaps(seen[:, 0] - seen[:, 1], room)[1]
        gaps = (normals * offsets - abs(normals) * room).sum(axis=1)
        wanted = 0 if self._afresh else np.minimum(first, 0)
        matrix = rows_on_points(pairs, np.stack([normals, -normals], axis=1), self._count)

        def blame(row: int) -> Obstacle:
            parts = [bodies.parts[point - bodies.corners] for point in pairs[row]]
            return obstacles.touching(parts, self.pinned)

        return Rows(matrix, wanted - gaps, blame=blame)

    def on_names(self, points: Floats, names: Floats) -> Rows:
        """Each name is a row of its centre and its half size."""
        bodies = self.bodies
        name, item = (k.ravel() for k in np.indices((len(names), len(self._solid))))
        point, room = (
            self._solid[item] + bodies.corners,
            names[name, 2:] + bodies.halves[self._solid[item]],
        )
        normals = box_gaps(bodies.home[point] - names[name, :2], room)[1]
        gaps = (normals * (points[point] - names[name, :2]) - abs(normals) * room).sum(axis=1)
        matrix = rows_on_points(point[:, None], normals[:, None], self._count)
        return Rows(matrix, _NAME_GAP * bodies.em - gaps, _NAME_STIFFNESS)

    def on_legs(self, points: Floats) -> Rows:
        """A foot that lay on another's leg would seem to be part of it."""
        bodies = self.bodies
        legs = [
            [bodies.index["foot", (name, end)] for end in leg]
            for name, spider in bodies.panel.drawing.spiders.items()
            for leg in spider.legs
        ]
        ends, solid = np.array(legs, np.int64).reshape(-1, 2), self._solid + bodies.corners
        lines, spots = shapely.linestrings(points[ends]), shapely.points(points[solid])
        leg, item = shapely.STRtree(spots).query(lines, "dwithin", REACH + _LEG_GAP * bodies.em)
        trios = np.column_stack([solid[item], ends[leg]])
        trios = trios[(trios[:, :1] != trios[:, 1:]).all(axis=1)]
        gaps, normals, along = _from_legs(points[trios])
        wanted = np.minimum(_LEG_GAP * bodies.em, _from_legs(bodies.home[trios])[0])
        shares = np.column_stack([np.ones(len(trios)), along - 1, -along])
        matrix = rows_on_points(trios, shares[..., None] * normals[:, None], self._count)
        return Rows(matrix, wanted - gaps, _LEG_STIFFNESS)

    def on_walls(self, points: Floats, walls: Box, blamed: Obstacle = obstacles.WALL) -> Rows:
        halves = np.vstack([np.zeros((self.bodies.corners, 2)), self.bodies.halves])

        def gaps_at(at: Floats) -> Floats:
            return np.hstack([at - halves - walls[:2], walls[2:] - at - halves])

        gaps = gaps_at(points)
        point, side = np.nonzero(gaps < REACH + WALL_GAP)
        first = gaps_at(self.bodies.home)[point, side]
        wanted = np.clip(first, 0 if self._afresh else -np.inf, WALL_GAP)
        normals = np.vstack([np.eye(2), -np.eye(2)])[side]
        matrix = rows_on_points(point[:, None], normals[:, None], self._count)
        return Rows(matrix, wanted - gaps[point, side], blame=lambda _: blamed)


def _parted(normals: Floats, ways: Floats, plain: Flags) -> Floats:
    """A push on each crossing, as one across each of its two segments."""
    across = ways[..., ::-1] * (1, -1)
    push, (one, other) = normals @ (1, 1j), (across @ (1, 1j)).T
    turn = np.where(plain, 1, (one.conj() * other).imag)
    amounts = (
        np.column_stack([(push.conj() * other).imag, (one.conj() * push).imag]) / turn[:, None]
    )
    return np.where(plain[:, None, None], normals[:, None] / 2, amounts[..., None] * across)


def box_gaps(offsets: Floats, room: Floats) -> tuple[Floats, Floats]:
    """And their directions. Boxes that overlap are parted the shorter way."""
    beyond = abs(offsets) - room
    corner = beyond.min(axis=1, keepdims=True) > 0
    ways = np.where(corner, beyond, np.eye(2)[beyond.argmax(axis=1)])
    ways /= np.hypot(*ways.T)[:, None]
    return (ways * beyond).sum(axis=1), np.where(offsets < 0, -ways, ways)


def _from_legs(trios: Floats) -> tuple[Floats, Floats, Floats]:
    point, start, end = (trios @ (1, 1j)).T
    way = end - start + 1e-12
    along = np.clip(((point - start) / way).real, 0, 1)
    offset = point - start - along * way + 1e-9j * way
    return abs(offset), np.column_stack([offset.real, offset.imag]) / abs(offset)[:, None], along


@allocating_kernel
def _nearest_stretches(
    points: Floats, following: Ints, probes: Floats, halves: Floats, pairs: Ints
) -> Floats:
    """The gap, its direction and its start, for each pair of a probe and a segment.

    The gap is infinite where the line comes nearer still beyond an end of a segment that is clear.
    """
    found = np.empty((len(pairs), 4))
    for k in range(len(pairs)):
        probe, a = pairs[k, 0], pairs[k, 1]
        x, y, b = probes[probe, 0], probes[probe, 1], following[a]
        wide, high, c = halves[probe, 0], halves[probe, 1], following[b]
        bx, by = points[b, 0] - x, points[b, 1] - y
        gap, nx, ny, along = segment_to_box(points[a, 0] - x, points[a, 1] - y, bx, by, wide, high)
        apart = gap > 0
        if along == 1 and apart:
            onward = segment_to_box(bx, by, points[c, 0] - x, points[c, 1] - y, wide, high)
            gap = gap if onward[3] == 0 else np.inf
        gap = np.inf if along == 0 and apart else gap
        found[k, 0], found[k, 1], found[k, 2], found[k, 3] = gap, nx, ny, along
    return found

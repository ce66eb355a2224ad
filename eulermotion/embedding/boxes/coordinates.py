"""The coordinates of a whole sequence of arrangements, by one linear programme for each axis.

Every gap is kept. The objective is the sum of all movements from step to step, and of the sizes of
the boxes. It is an L1 norm, so what need not move stays exactly still.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from eulermotion.embedding.boxes.arrays import ACROSS, DOWN, Gaps, Work
from eulermotion.embedding.boxes.room import NAME_INSET
from eulermotion.embedding.boxes.search import BETWEEN_NAMES, Arrangement
from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.model.zones import Zone

# Weights, against 1 for moving an edge.
_TIGHT = 0.06  # on each size: an edge keeps spare room for about the inverse of so many steps
_BLOCK_MOVE, _NAME_MOVE = 12.0, 0.1  # the first is times the shape's own pull
_CENTRED, _CENTRED_BLOCK, _NAME_LEFT = 0.1, 0.04, 0.005
_EMPTY = 0.45  # on each square em of margin, which would read as a crowd that is not there
_OUTSIDE = 0.02  # on the extent of the whole, which keeps the outside's block near

_USUAL_SIDE = 15.0  # ems, of a set whose edges have that weight of 1
_TOGETHER = 48  # steps in one programme, whose time grows faster than they do

Terms = list[tuple[int, float]]  # variables and their factors


@dataclass(frozen=True)
class Placement:
    """Where everything in one step is."""

    rectangles: Mapping[str, Sequence[Box]]
    corners: Mapping[Zone, Point]  # the top left of each block
    names: Mapping[str, Point]  # the middle of each one's left end


@dataclass(frozen=True, eq=False)
class Planned:
    arrangement: Arrangement
    rough: Placement
    source: "Planned | Placement | None"  # what it was made from; a Placement does not move


def gaps_of(work: Work, axis: int, last: int) -> Iterator[tuple[int, int, float]]:
    """Each least distance from one line to a later one."""
    for line in range(1, last + 1):
        yield line - 1, line, 0.0
        gap = work.heads[axis, line]
        while gap >= 0:
            yield int(work.links[axis, gap, 0]), line, float(work.lengths[axis, gap])
            gap = work.links[axis, gap, 1]


def placement(
    found: Arrangement, lines: Floats | Sequence[Floats], work: Work, stay: bool
) -> Placement:
    """With the lines at these places. Each block is centred or, to `stay`, as near as it can be."""
    corners = {}
    for block, (zone, shape) in enumerate(zip(found.zones, found.shapes, strict=True)):
        pads = (found.task.gaps.across,) * 2, work.pads[block]
        corner = []
        for axis in (ACROSS, DOWN):
            start, end = lines[axis][work.slots[block, 2 * axis : 2 * axis + 2]]
            low, high = start + pads[axis][0], end - pads[axis][1] - shape.size[axis]
            wanted = shape.was[axis] if stay and shape.pull else (low + high) / 2
            corner.append(float(min(max(wanted, low), high)))
        corners[zone] = corner[0], corner[1]
    lefts = lines[ACROSS][work.slots[len(found.zones) :, 0]] + NAME_INSET
    return Placement(found.rectangles(lines), corners, _names(found, lefts, lines[DOWN], work))


def _names(found: Arrangement, lefts: Floats, rows: Floats, work: Work) -> dict[str, Point]:
    names = {}
    for group, left, line in zip(found.groups, lefts.tolist(), work.name_lines, strict=True):
        for name in group:
            names[name] = left, float(rows[line])
            left += found.spec.names[name][0] + BETWEEN_NAMES
    return names


def placements(plans: Sequence[Planned], gaps: Gaps, frame: Floats) -> list[Placement]:
    """Within the frame, which is centred on the origin. Each plan comes after its source."""
    done: dict[Planned, Placement] = {}
    for first in range(0, len(plans), _TOGETHER):
        some = plans[first : first + _TOGETHER]
        works = [plan.arrangement.measured(gaps) for plan in some]
        across, down = (_Axis(some, works, k, gaps, frame[k], done) for k in (ACROSS, DOWN))
        for plan, work in zip(some, works, strict=True):
            found = plan.arrangement
            (x, lefts, names), (y, tops, _) = across.of(plan), down.of(plan)
            corners = zip(lefts.tolist(), tops.tolist(), strict=True)
            done[plan] = Placement(
                found.rectangles((x, y)),
                dict(zip(found.zones, corners, strict=True)),
                _names(found, names, y, work),
            )
    return list(done.values())


def _margin_breadths(found: Arrangement, work: Work, axis: int) -> Floats:
    """Between each two lines, by how much the margins grow as those part."""
    inside = found.cells()
    zones = (inside * (1 << np.arange(len(inside)))[:, None, None]).sum(axis=0)
    empty = (zones != 0) & ~np.isin(zones, found.task.zones)
    spans = np.diff(work.places[1 - axis])[: empty.shape[1 - axis]]
    return spans @ empty if axis == DOWN else empty @ spans


class _Axis:
    """A step's variables are its lines, then its blocks, then its names."""

    def __init__(
        self,
        plans: Sequence[Planned],
        works: Sequence[Work],
        axis: int,
        gaps: Gaps,
        extent: float,
        done: Mapping[Planned, Placement],
    ) -> None:
        self.axis, self.gaps, self.done = axis, gaps, done
        self.programme = _Programme()
        self.firsts: dict[Planned, tuple[int, int, int]] = {}
        for plan in plans:
            found = plan.arrangement
            counts = found.state[axis, -1] + 2, len(found.zones), len(found.groups)
            lines, blocks, names = (self.programme.add(n, extent / 2) for n in counts)
            self.firsts[plan] = lines, blocks, names
        for plan, work in zip(plans, works, strict=True):
            self._add_step(plan, work)
            if plan.source:
                self._add_moves(plan, plan.source)
        self.values = self.programme.solved()

    def of(self, plan: Planned) -> tuple[Floats, Floats, Floats]:
        lines, blocks, names = self.firsts[plan]
        values, sets = self.values, len(plan.arrangement.groups)
        return values[lines:blocks], values[blocks:names], values[names : names + sets]

    def _add_step(self, plan: Planned, work: Work) -> None:
        found, axis, programme = plan.arrangement, self.axis, self.programme
        lines, blocks, names = self.firsts[plan]
        for start, end, length in gaps_of(work, axis, blocks - lines - 1):
            programme.apart(lines + start, lines + end, length)
        programme.minimise([(blocks - 1, _OUTSIDE), (lines, -_OUTSIDE)])
        programme.near([(lines, 1), (blocks - 1, 1)], 0.0, _CENTRED)
        for parts in found.edges[..., axis].tolist():
            spans = dict.fromkeys(map(tuple, parts))
            for start, end in spans:
                weight = _TIGHT / len(spans)
                programme.minimise([(lines + end, weight), (lines + start, -weight)])
        for line, breadth in enumerate(_margin_breadths(found, work, axis).tolist()):
            programme.minimise(
                [(lines + line + 1, _EMPTY * breadth), (lines + line, -_EMPTY * breadth)]
            )
        for block, shape in enumerate(found.shapes):
            start, end = (lines + work.slots[block, 2 * axis : 2 * axis + 2]).tolist()
            before, after = work.pads[block] if axis == DOWN else (self.gaps.across,) * 2
            programme.apart(start, blocks + block, before)
            programme.apart(blocks + block, end, shape.size[axis] + after)
            middle = [(blocks + block, 1), (start, -0.5), (end, -0.5)]
            programme.near(middle, (before - after - shape.size[axis]) / 2, _CENTRED_BLOCK)
        for own in range(len(found.groups) if axis == ACROSS else 0):
            start, end = (lines + work.slots[len(found.zones) + own, :2]).tolist()
            programme.apart(start, names + own, NAME_INSET)
            programme.apart(names + own, end, found.task.names[own, 0] + NAME_INSET)
            programme.minimise([(names + own, _NAME_LEFT), (start, -_NAME_LEFT)])

    def _add_moves(self, plan: Planned, source: Planned | Placement) -> None:
        found, axis, near = plan.arrangement, self.axis, self.programme.near
        lines, blocks, names = self.firsts[plan]
        old = source.rough if isinstance(source, Planned) else source
        moving = source if isinstance(source, Planned) and source in self.firsts else None
        fixed = self.done.get(source, old) if isinstance(source, Planned) else old
        groups = moving.arrangement.groups if moving else ()
        index = {name: own for own, group in enumerate(groups) for name in group}
        for own, group in enumerate(found.groups):
            if not (name := next((name for name in group if name in old.rectangles), "")):
                continue
            # The same movement changes a small set more.
            stiffness = (_USUAL_SIDE / np.ptp(np.array(old.rectangles[name])[:, axis::2])) ** 0.7
            for side in range(2):
                were = np.array(old.rectangles[name])[:, 2 * side + axis]
                now = np.array(plan.rough.rectangles[name])[:, 2 * side + axis]
                ranks = found.edges[own, :, side, axis].tolist()
                for line, at in dict(zip(ranks, now, strict=True)).items():
                    part, weight = abs(were - at).argmin(), stiffness / len(set(ranks))
                    if moving:
                        was = moving.arrangement.edges[index[name], part, side, axis]
                        near([(lines + line, 1), (self.firsts[moving][0] + was, -1)], 0.0, weight)
                    else:
                        place = fixed.rectangles[name][part][2 * side + axis]
                        near([(lines + line, 1)], place, weight)
            if axis == ACROSS and moving:
                near([(names + own, 1), (self.firsts[moving][2] + index[name], -1)], 0, _NAME_MOVE)
            elif axis == ACROSS and name in old.names:
                near([(names + own, 1)], fixed.names[name][0], _NAME_MOVE)
        for block, shape in enumerate(found.shapes):
            if shape.pull:
                terms = [(blocks + block, 1.0)]
                shift = shape.was[axis] - old.corners[shape.origin][axis]
                if moving:
                    origin = moving.arrangement.zones.index(shape.origin)
                    terms.append((self.firsts[moving][1] + origin, -1.0))
                else:
                    shift += fixed.corners[shape.origin][axis]
                near(terms, shift, _BLOCK_MOVE * shape.pull)


class _Programme:
    def __init__(self) -> None:
        self.costs: list[float] = []
        self.bounds: list[tuple[float, float | None]] = []
        self.entries: list[tuple[int, int, float]] = []
        self.limits: list[float] = []

    def add(self, count: int, reach: float) -> int:
        self.costs += [0.0] * count
        self.bounds += [(-reach, reach)] * count
        return len(self.costs) - count

    def _at_most(self, terms: Terms, limit: float) -> None:
        self.entries += [(len(self.limits), variable, factor) for variable, factor in terms]
        self.limits.append(limit)

    def apart(self, start: int, end: int, length: float) -> None:
        self._at_most([(start, 1), (end, -1)], -length)

    def minimise(self, terms: Terms) -> None:
        for variable, factor in terms:
            self.costs[variable] += factor

    def near(self, terms: Sequence[tuple[int, float]], value: float, weight: float) -> None:
        """Charge for the distance of a sum from a value."""
        self.costs.append(weight)
        self.bounds.append((0.0, None))
        for sign in (1, -1):
            signed = [(variable, sign * factor) for variable, factor in terms]
            self._at_most([*signed, (len(self.costs) - 1, -1)], sign * value)

    def solved(self) -> Floats:
        from scipy import optimize, sparse

        rows, columns, factors = zip(*self.entries, strict=True)
        matrix = sparse.csr_array((factors, (rows, columns)), (len(self.limits), len(self.costs)))
        return optimize.linprog(self.costs, matrix, self.limits, bounds=self.bounds).x

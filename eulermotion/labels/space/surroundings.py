"""What a panel or a picture has taken, and how near many candidates for a place come to it.

Candidates are rows: a box is its centre and its half size, and a segment its two ends.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from eulermotion.geometry.arrays import Box, Flags, Floats, Ints, Ring
from eulermotion.geometry.boxes import box_at
from eulermotion.geometry.gaps import box_to_box, segment_to_box
from eulermotion.model.drawing import FOOT_SIZE, Drawing, SetName, Tally
from eulermotion.support.kernels import allocating_kernel, kernel, small_inner

_RUN = 12  # segments or boxes that are passed over together when they are far off
_ROUNDING = 1e-6
_MOST_LINKS = 100  # that are kept clear of


class Nearby(NamedTuple):
    """For each of some boxes, and for each set."""

    gaps: Floats  # to the set's contour; not above 0 where they touch
    inside: Flags  # whether the box's centre is in the set
    covered: Floats  # the length of contour under the box


class Met(NamedTuple):
    """How many things each candidate touches. Each segment of a line counts."""

    texts: Ints
    lines: Ints  # contours too
    leaders: Ints

    @property
    def anything(self) -> Flags:
        return self.texts + self.lines + self.leaders > 0


class Surroundings:
    def __init__(
        self,
        contours: Mapping[str, Sequence[Ring]],
        texts: Iterable[Box] = (),
        lines: Iterable[ArrayLike] = (),
    ) -> None:
        """Dots and feet count as `texts`. Each of the `lines` is a path of points."""
        self.sets = [name for name, rings in contours.items() if rings]
        rings = [(k, ring) for k, name in enumerate(self.sets) for ring in contours[name]]
        sides = _segments(np.vstack([ring, ring[:1]]) for _, ring in rings)
        ends = np.cumsum([0, *(len(ring) for _, ring in rings)])
        runs = [np.arange(a, b, _RUN) for a, b in zip(ends, ends[1:], strict=False)]
        starts = np.concatenate([*runs, ends[-1:]])
        owners = np.repeat([k for k, _ in rings], list(map(len, runs))).astype(np.int64)
        extents = np.hstack(
            [
                way.reduceat(sides.reshape(-1, 2), 2 * starts[:-1])
                for way in (np.minimum, np.maximum)
            ]
        )
        self._runs = sides, starts, owners, extents
        self.texts, self.lines, self.leaders = _boxes(texts), _segments(lines), _segments(())
        self._all_lines = _swept(np.vstack([sides, self.lines]), 0.0)

    @classmethod
    def of(cls, drawing: Drawing, em: float, names: Iterable[SetName] = ()) -> Self:
        """All that is drawn. The first of its `texts` are the elements that have a size."""
        marks, spiders, names = drawing.elements, drawing.spiders.values(), list(names)
        labels = [*drawing.tallies.values(), *(spider.label for spider in spiders if spider.label)]
        foot_size = FOOT_SIZE[0] * em, FOOT_SIZE[1] * em
        texts = [box_at(mark.at, mark.size) for mark in marks.values() if mark.size[0]]
        texts += [box_at(label.at, label.size) for label in labels]
        texts += [box_at(foot, foot_size) for spider in spiders for foot in spider.feet]
        texts += [box_at(name.at, name.padded) for name in names]
        links = [link for link in drawing.links[:_MOST_LINKS] if marks.keys() >= set(link)]
        lines = [(marks[one].at, marks[other].at) for one, other in links]
        lines += [(s.feet[one], s.feet[other]) for s in spiders for one, other in s.legs]
        near = cls(drawing.contours, texts, lines)
        led: list[Tally | SetName] = [
            *drawing.tallies.values(),
            *(name for name in names if name.leader),
        ]
        near.take(leaders=[(text.foot, text.at) for text in led if text.foot])
        return near

    def take(self, texts: Iterable[Box] = (), leaders: Iterable[ArrayLike] = ()) -> None:
        """What has just been placed. An arrow counts as a leader."""
        self.texts = np.vstack([self.texts, _boxes(texts)])
        self.leaders = np.vstack([self.leaders, _segments(leaders)])

    def contours_near(self, centres: Floats, halves: ArrayLike, reach: float) -> Nearby:
        """Gaps beyond `reach` are given as `reach`."""
        shape = len(centres), len(self.sets)
        found = Nearby(np.full(shape, reach), np.zeros(shape, np.bool_), np.zeros(shape))
        _to_contours(*self._runs, _rows(centres, halves), *found)
        return found

    def sets_at(self, points: Floats) -> Flags:
        """By point and by set."""
        return self.contours_near(points, 0.0, 0.0).inside

    def clearances(self, points: Floats, reach: float) -> Floats:
        """From each point to the nearest contour or text, as far as `reach`."""
        to_contours = self.contours_near(points, 0.0, reach).gaps.min(axis=1, initial=reach)
        return np.minimum(to_contours, gaps_to_boxes(points, 0.0, self.texts))

    def under(self, centres: Floats, halves: ArrayLike) -> Met:
        """What boxes would cover."""
        return self._met(_rows(_rows(centres, halves), 0.0))

    def along(self, starts: Floats, ends: Floats, clearance: float) -> Met:
        """What segments would cross, or come within a clearance of."""
        return self._met(_swept(np.hstack([starts, ends]), clearance))

    def _met(self, shapes: Floats) -> Met:
        return Met(
            _count_touching(shapes, _rows(self.texts, 0.0)),
            _count_touching(shapes, self._all_lines),
            _count_touching(shapes, _swept(self.leaders, 0.0)),
        )


def gaps_to_boxes(centres: Floats, halves: ArrayLike, others: Floats) -> Floats:
    """To the nearest of the others, which are rows like a Surroundings' `texts`."""
    _to_boxes(_rows(centres, halves), others, gaps := np.empty(len(centres)))
    return gaps


def _rows(columns: Floats, pairs: ArrayLike) -> Floats:
    """With two more columns."""
    rows = np.empty((len(columns), columns.shape[1] + 2))
    rows[:, :-2], rows[:, -2:] = columns, pairs
    return rows


def _boxes(boxes: Iterable[Box]) -> Floats:
    low, high = np.hsplit(np.array([*boxes], float).reshape(-1, 4), 2)
    return np.hstack([(low + high) / 2, (high - low) / 2])


def _segments(paths: Iterable[ArrayLike]) -> Floats:
    pieces = (np.hstack([path[:-1], path[1:]]) for path in map(np.asarray, paths))
    return np.concatenate([np.empty((0, 4)), *pieces])


def _swept(segments: Floats, half: float) -> Floats:
    """A square that is swept along each segment, as `_count_touching` takes it."""
    starts, ends = segments[:, :2], segments[:, 2:]
    return _rows(_rows((starts + ends) / 2, half), (ends - starts) / 2)


@allocating_kernel
def _count_touching(shapes: Floats, others: Floats) -> Ints:
    """How many of the others each shape touches.

    A shape is a box that is swept along a segment: its centre, the box's half size, and half of
    the segment.
    """
    counts = np.zeros(len(shapes), np.int64)
    runs = [_extent(others, start, _RUN) for start in range(0, len(others), _RUN)]
    for first in range(0, len(shapes), _RUN):
        block = _extent(shapes, first, _RUN)
        for run in range(len(runs)):
            if _apart(block, runs[run]):
                continue
            for shape in range(first, min(first + _RUN, len(shapes))):
                if not _apart(_extent(shapes, shape, 1), runs[run]):
                    for other in range(run * _RUN, min((run + 1) * _RUN, len(others))):
                        counts[shape] += _touch(shapes, shape, others, other)
    return counts


@small_inner
def _extent(shapes: Floats, start: int, number: int) -> Box:
    left, top, right, bottom = np.inf, np.inf, -np.inf, -np.inf
    for k in range(start, min(start + number, len(shapes))):
        wide, high = shapes[k, 2] + abs(shapes[k, 4]), shapes[k, 3] + abs(shapes[k, 5])
        left, right = min(left, shapes[k, 0] - wide), max(right, shapes[k, 0] + wide)
        top, bottom = min(top, shapes[k, 1] - high), max(bottom, shapes[k, 1] + high)
    return left, top, right, bottom


@small_inner
def _apart(one: Box, other: Box) -> bool:
    return max(one[0] - other[2], other[0] - one[2], one[1] - other[3], other[1] - one[3]) > 0


@small_inner
def _touch(shapes: Floats, i: int, others: Floats, k: int) -> bool:
    """Two shapes are apart if that shows across, down, or square to the segment of either."""
    dx, dy = others[k, 0] - shapes[i, 0], others[k, 1] - shapes[i, 1]
    wide, high = shapes[i, 2] + others[k, 2], shapes[i, 3] + others[k, 3]
    ux, uy, vx, vy = shapes[i, 4], shapes[i, 5], others[k, 4], others[k, 5]
    skew = abs(ux * vy - uy * vx)
    return (
        abs(dx) <= wide + abs(ux) + abs(vx)
        and abs(dy) <= high + abs(uy) + abs(vy)
        and abs(dx * uy - dy * ux) <= wide * abs(uy) + high * abs(ux) + skew
        and abs(dx * vy - dy * vx) <= wide * abs(vy) + high * abs(vx) + skew
    )


@kernel
def _to_contours(
    segments: Floats,
    starts: Ints,
    owners: Ints,
    extents: Floats,
    boxes: Floats,
    gaps: Floats,
    inside: Flags,
    covered: Floats,
) -> None:
    """Each box is its centre and its half size."""
    for box in range(len(boxes)):
        x, y, wide, high = boxes[box, 0], boxes[box, 1], boxes[box, 2], boxes[box, 3]
        if box:  # it is no further than by way of the box before, which rules out most segments
            way = _ROUNDING
            for k in range(4):
                way += abs(boxes[box, k] - boxes[box - 1, k])
            for own in range(gaps.shape[1]):
                gaps[box, own] = min(gaps[box, own], max(gaps[box - 1, own], 0.0) + way)
        for run in range(len(owners)):
            own = owners[run]
            across = max(extents[run, 0] - x, x - extents[run, 2]) - wide
            down = max(extents[run, 1] - y, y - extents[run, 3]) - high
            near = max(across, down) < max(gaps[box, own], 0.0)
            if not near and (extents[run, 2] < x or not extents[run, 1] <= y <= extents[run, 3]):
                continue
            for k in range(starts[run], starts[run + 1]):
                ax, ay = segments[k, 0] - x, segments[k, 1] - y
                bx, by = segments[k, 2] - x, segments[k, 3] - y
                if (ay > 0) != (by > 0) and ax - ay * (bx - ax) / (by - ay) > 0:
                    inside[box, own] = not inside[box, own]
                if not near:
                    continue
                across = max(min(ax, bx), -max(ax, bx), wide) - wide
                down = max(min(ay, by), -max(ay, by), high) - high
                if across * across + down * down <= max(gaps[box, own], 0.0) ** 2:
                    gap = segment_to_box(ax, ay, bx, by, wide, high)[0]
                    gaps[box, own] = min(gaps[box, own], gap)
                    if abs(ax + bx) < 2 * wide and abs(ay + by) < 2 * high:
                        covered[box, own] += np.sqrt((bx - ax) ** 2 + (by - ay) ** 2)


@kernel
def _to_boxes(boxes: Floats, others: Floats, gaps: Floats) -> None:
    for box in range(len(boxes)):
        least = np.inf
        for k in range(len(others)):
            dx, dy = boxes[box, 0] - others[k, 0], boxes[box, 1] - others[k, 1]
            wide, high = boxes[box, 2] + others[k, 2], boxes[box, 3] + others[k, 3]
            if max(abs(dx) - wide, abs(dy) - high) < least:
                least = min(least, box_to_box(dx, dy, wide, high)[0])
        gaps[box] = least

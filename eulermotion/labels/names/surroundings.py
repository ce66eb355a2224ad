"""What a drawing has near a box of text: contours, labels, dots and lines."""

from dataclasses import dataclass

import numpy as np

from eulermotion.geometry.arrays import Flags, Floats, Ints
from eulermotion.geometry.boxes import box_at
from eulermotion.geometry.gaps import box_to_box, segment_to_box
from eulermotion.model.drawing import FOOT_SIZE, Drawing
from eulermotion.support.kernels import kernel

_RUN = 12  # segments that are passed over together when they are far off
_MOST_LINKS = 100  # that are kept clear of
_LINE_POINTS = 20  # that stand for a link or a leg


@dataclass(frozen=True, eq=False)
class Nearby:
    """For each of some boxes, and for each set."""

    gaps: Floats  # to the set's contour; not above 0 where they touch
    inside: Flags  # whether the box's centre is in the set
    covered: Floats  # the length of contour under the box


class Surroundings:
    def __init__(self, drawing: Drawing, em: float) -> None:
        self.sets = [name for name, rings in drawing.contours.items() if rings]
        rings = [(k, ring) for k, name in enumerate(self.sets) for ring in drawing.contours[name]]
        self._segments = np.concatenate([np.hstack([r, np.roll(r, -1, axis=0)]) for _, r in rings])
        ends = np.cumsum([0, *(len(ring) for _, ring in rings)])
        starts = [np.arange(a, b, _RUN) for a, b in zip(ends, ends[1:], strict=False)]
        self._starts = np.concatenate([*starts, ends[-1:]])
        self._owners = np.repeat([k for k, _ in rings], list(map(len, starts)))
        corners = self._segments.reshape(-1, 2)
        self._extents = np.hstack(
            [way.reduceat(corners, 2 * self._starts[:-1]) for way in (np.minimum, np.maximum)]
        )
        boxes, elements = _marks(drawing, em)
        self._centres, self._halves = (
            (boxes[:, :2] + boxes[:, 2:]) / 2,
            (boxes[:, 2:] - boxes[:, :2]) / 2,
        )
        homes = self.contours_near(self._centres, np.zeros_like(self._halves), 0.0).inside
        self._strangers = ~homes & (np.arange(len(boxes)) < elements)[:, None]

    def contours_near(self, centres: Floats, halves: Floats, reach: float) -> Nearby:
        """Gaps beyond `reach` are given as `reach`."""
        shape = len(centres), len(self.sets)
        found = Nearby(np.full(shape, reach), np.zeros(shape, np.bool_), np.zeros(shape))
        runs = self._segments, self._starts, self._owners, self._extents
        _to_contours(*runs, np.hstack([centres, halves]), found.gaps, found.inside, found.covered)
        return found

    def marks_near(self, centres: Floats, halves: Floats, own: int) -> tuple[Floats, Floats]:
        """The gap to the nearest mark, and to the nearest element that is not in set `own`."""
        return gaps_to_boxes(
            np.hstack([centres, halves]),
            np.hstack([self._centres, self._halves]),
            np.ascontiguousarray(self._strangers[:, own]),
        )


def _marks(drawing: Drawing, em: float) -> tuple[Floats, int]:
    """The boxes of all that is not a contour, and how many of the first are elements'."""
    marks, spiders = drawing.elements, drawing.spiders.values()
    boxes = [box_at(mark.at, mark.size) for mark in marks.values() if mark.size[0]]
    elements = len(boxes)
    texts = [*drawing.tallies.values(), *(spider.label for spider in spiders if spider.label)]
    boxes += [box_at(text.at, text.size) for text in texts]
    foot_size = FOOT_SIZE[0] * em, FOOT_SIZE[1] * em
    boxes += [box_at(foot, foot_size) for spider in spiders for foot in spider.feet]
    links = [link for link in drawing.links[:_MOST_LINKS] if marks.keys() >= set(link)]
    lines = [(marks[one].at, marks[other].at) for one, other in links]
    lines += [(s.feet[one], s.feet[other]) for s in spiders for one, other in s.legs]
    lines += [(tally.foot, tally.at) for tally in drawing.tallies.values() if tally.foot]
    boxes += [(x, y, x, y) for line in lines for x, y in np.linspace(*line, _LINE_POINTS).tolist()]
    return np.array(boxes, float).reshape(-1, 4), elements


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
def gaps_to_boxes(boxes: Floats, others: Floats, flagged: Flags) -> tuple[Floats, Floats]:
    """From each box to the nearest of the others, and to the nearest that is flagged."""
    to_any, to_flagged = np.empty(len(boxes)), np.empty(len(boxes))
    for box in range(len(boxes)):
        to_any[box] = to_flagged[box] = np.inf
        for k in range(len(others)):
            dx, dy = boxes[box, 0] - others[k, 0], boxes[box, 1] - others[k, 1]
            wide, high = boxes[box, 2] + others[k, 2], boxes[box, 3] + others[k, 3]
            gap = box_to_box(dx, dy, wide, high)[0]
            to_any[box] = min(to_any[box], gap)
            if flagged[k]:
                to_flagged[box] = min(to_flagged[box], gap)
    return to_any, to_flagged

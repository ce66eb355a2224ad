"""The places that one name could take in one panel, and what each costs.

Every place belongs to one of the stations round the contour. A name is a badge on its line. In a
panel with a rectangle it stands beside the line instead, as in the literature on spider diagrams.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Ints, Point
from eulermotion.geometry.boxes import extent
from eulermotion.geometry.rings import (
    distances_along,
    from_top,
    main_ring,
    normals_of,
    points_along,
)
from eulermotion.labels.names.sizes import NameSizes
from eulermotion.labels.space.surroundings import Surroundings, gaps_to_boxes
from eulermotion.labels.wrapping import TextBlock
from eulermotion.model.drawing import NAME_PADDING, SetName
from eulermotion.model.frames import Panel

STATIONS = 96

# Lengths are in ems of the name.
_UNINKED = 0.16  # above and below the letters, in the box of a line of text
_CLEAR = 0.12  # anything nearer than this touches the name
_ROOMY = 1.0  # anything further than this does not bother it
_REACH = 2.0  # nothing further is measured
_NEARER = 0.5  # a name beside its line must be this much nearer to it than to any other
_BESIDE_STRANGER = 1.2  # a name off its line, this near to an element, seems to say what it is
_BESIDE_NUMBER = (1.5, 2.5)  # so near to a number, a name is read with it; and so far, it is not
_SHARED_FOOT = 0.5  # a leader that ends this near to another contour could mean either
_LEADER_POINTS = 8  # at which a leader is looked at
_LINE_POINTS = 20  # that stand for a link, a leg or a number's leader

# Costs. The top of the contour, outside every other set and clear of everything, costs nothing.
_TOUCHING = 30.0
_TEXT = 1.5  # times as much for other text as for a line
MISLEADING = 14.0
_MISREAD = 20.0  # beside a number that is outside its set
_CROWDED = 1.2
_BELOW = 0.5
_APART = 1.5  # for each em from the name of an equal set
_IN_SUPERSET = 0.1
_IN_ANOTHER = 5.5  # on its own line, within a set that does not contain it
_HIDING, _MAY_HIDE = 22.0, 0.14  # for each share of its contour that it covers, beyond this share
_PROTRUDING = 0.35  # for each em beyond the drawings
_SHRUNK, _NARROWED = 2.5, 1.2
_LEADER_OVER_TEXT, _LEADER_OVER_CURVE = 5.0, 0.8


class _Kind(NamedTuple):
    side: int  # 1 outwards, -1 inwards, 0 centred on the line
    gap: float  # from the line to the letters; below 0, the line passes behind them
    cost: float
    leader: bool = False


_ON_LINE = (_Kind(0, -1, 0), _Kind(1, -0.2, 0.7), _Kind(-1, -0.2, 1.0))
_TABS = (_Kind(1, 0.25, 2.5), _Kind(-1, 0.25, 3.0))
_BESIDE = (_Kind(1, 0.32, 0), _Kind(1, 0.55, 0.3), _Kind(-1, 0.32, 1.2))
_LEADERS = tuple(_Kind(1, gap, 7 + gap / 4, True) for gap in (1.4, 2.5, 4, 6.5, 10, 15))
_INWARD = tuple(_Kind(-1, gap, 7 + gap / 4, True) for gap in (1.4, 2.5))  # away from numbers
LAST_RESORT = min(_SHRUNK, _LEADERS[0].cost)  # the least that any of the `rarer` places costs


@dataclass(frozen=True, eq=False)
class Places:
    """Rows of `STATIONS` places each."""

    centres: Floats
    halves: Floats  # of the room that each takes
    feet: Floats
    costs: Floats
    forms: Ints  # which wording
    sizes: Floats
    leaders: np.ndarray

    def __getitem__(self, chosen: Ints) -> "Places":
        return Places(*(column[chosen] for column in vars(self).values()))

    def __add__(self, other: "Places") -> "Places":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Places(*map(np.concatenate, pairs))


class PanelPlaces:
    """What all the names of one panel have in common."""

    def __init__(self, panel: Panel, sizes: NameSizes, em: float) -> None:
        self.panel, self.sizes = panel, sizes
        self.near = near = Surroundings.of(panel.drawing, em)
        lines = np.vstack([near.lines, near.leaders])
        points = np.linspace(lines[:, :2], lines[:, 2:], _LINE_POINTS).reshape(-1, 2)
        self.marks = np.vstack([near.texts, np.hstack([points, 0 * points])])
        self.elements = near.texts[: sum(bool(m.size[0]) for m in panel.drawing.elements.values())]
        self.homes = near.sets_at(self.elements[:, :2])  # by element and set
        tallies = panel.drawing.tallies.values()
        self.numbers = near.texts[len(self.elements) :][: len(tallies)]
        self.counted = near.sets_at(np.reshape([t.foot or t.at for t in tallies], (-1, 2)))


class NamePlaces:
    def __init__(
        self,
        shared: PanelPlaces,
        name: str,
        texts: Sequence[TextBlock],
        through: Point | None = None,
    ) -> None:
        """The first station is at the top, or as near as can be to the point `through`."""
        self._near, self._sizes, self._box = shared.near, shared.sizes, shared.panel.box
        self._texts, self._own = texts, shared.near.sets.index(name)
        self._marks, self._strangers = shared.marks, shared.elements[~shared.homes[:, self._own]]
        counted = shared.counted[:, self._own]
        self._own_numbers, self._numbers = shared.numbers[counted], shared.numbers[~counted]
        ring = from_top(main_ring(shared.panel.drawing.contours[name]))
        along = distances_along(ring)
        self.frame: Box = extent(ring)
        self._girth = float(along[-1]) or 1.0
        start = shapely.LinearRing(ring).project(shapely.Point(through)) if through else 0.0
        self._feet = points_along(ring, along, start + np.arange(STATIONS) * along[-1] / STATIONS)
        self._outward = normals_of(self._feet)
        at_feet = self._near.contours_near(self._feet, 0.0, _REACH * self._sizes.usual)
        on = at_feet.gaps < _CLEAR * self._sizes.usual
        self._others = ~on.all(axis=0)  # an equal set's line is as good as its own
        self._foreign = ~(on | at_feet.inside).all(axis=0)  # the sets that do not contain it
        self._shared_feet = at_feet.gaps[:, self._others].min(axis=1, initial=np.inf)

    @cached_property
    def usual(self) -> Places:
        return self._places(self._near_kinds, [self._sizes.usual])

    @cached_property
    def rarer(self) -> Places:
        """Smaller, or at the end of a leader."""
        led = self._places(_LEADERS + _INWARD * bool(len(self._numbers)), [self._sizes.usual])
        if self._sizes.small == self._sizes.usual:
            return led
        return self._places(self._near_kinds, [self._sizes.small]) + led

    def apart_from_equals(self, places: Places, others: Mapping[str, SetName]) -> Floats:
        """What it costs to stand away from the names of equal sets, which read best together."""
        sets = zip(self._near.sets, np.ravel(self._others), strict=True)
        equals = [others[name] for name, other in sets if not other and name in others]
        if not equals:
            return np.zeros(len(places.costs))
        boxes = np.array([(*name.at, *np.divide(name.padded, 2)) for name in equals])
        gaps = gaps_to_boxes(places.centres, places.halves, boxes) / places.sizes
        return _APART * np.minimum(gaps, 2 * _REACH)

    def name_at(self, places: Places, index: int) -> SetName:
        text, size = self._texts[places.forms[index]], float(places.sizes[index])
        (x, y), (foot_x, foot_y) = places.centres[index].tolist(), places.feet[index].tolist()
        box, led = (text.width * size, text.height * size), bool(places.leaders[index])
        return SetName(text.lines, (x, y), box, (foot_x, foot_y), led)

    @property
    def _near_kinds(self) -> Sequence[_Kind]:
        return _BESIDE if self._box else _ON_LINE + _TABS

    def _places(self, kinds: Sequence[_Kind], font_sizes: Sequence[float]) -> Places:
        rows = [
            (*kind, form, size, text.width / 2, text.height / 2 - _UNINKED)
            for kind, (form, text), size in product(kinds, enumerate(self._texts), font_sizes)
        ]
        columns = np.repeat(rows, STATIONS, axis=0)
        side, gap, costs, leader, forms, sizes = columns[:, :6].T
        feet, outward = np.tile(self._feet, (len(rows), 1)), np.tile(self._outward, (len(rows), 1))
        letters, away = columns[:, 6:] * sizes[:, None], outward * side[:, None]
        # The side or the corner of the letters that faces the contour is `gap` from the foot.
        centres = feet + away * (gap * sizes)[:, None] + letters * np.clip(4 * away, -1, 1)
        padding = np.zeros(2) if self._box else np.add(NAME_PADDING, (0, _UNINKED))
        halves = letters + padding * sizes[:, None]
        costs = costs + _NARROWED * forms + _SHRUNK * (sizes < self._sizes.usual)
        costs += _BELOW * (1 + outward[:, 1]) / 2
        places = Places(centres, halves, feet, costs, forms.astype(np.int64), sizes, leader > 0)
        costs += self._faults(places, gap) + self._overreach(places)
        if places.leaders.all():
            costs += self._leader_faults(places)
        return places

    def _faults(self, places: Places, gaps: Floats) -> Floats:
        sizes, led, on_line = places.sizes, places.leaders, gaps < 0
        near = self._near.contours_near(places.centres, places.halves, _REACH * self._sizes.usual)
        to_other = near.gaps[:, self._others].min(axis=1, initial=np.inf) / sizes
        to_mark = gaps_to_boxes(places.centres, places.halves, self._marks) / sizes
        to_stranger = gaps_to_boxes(places.centres, places.halves, self._strangers) / sizes
        costs = clash(to_other) + _TEXT * clash(to_mark)
        hidden = near.covered[:, self._own] / self._girth
        costs += _HIDING * np.maximum(hidden - _MAY_HIDE, 0)
        if self._box:  # with no badge, a line must not run into the letters
            costs += _TOUCHING * (near.gaps[:, self._own] < _CLEAR * sizes)
        within = (near.inside & self._foreign).sum(axis=1)
        costs += _IN_SUPERSET * (near.inside & self._others).sum(axis=1)
        tied = on_line | (led & near.inside[:, self._own] & bool(len(self._numbers)))
        costs += np.where(tied, _IN_ANOTHER * np.sqrt(within), MISLEADING * (within > 0))
        beside, outside = ~on_line & ~led, ~on_line & ~near.inside[:, self._own]
        costs += beside * MISLEADING * (to_other < gaps + _NEARER)
        # A name is read with the nearest number, even across a line.
        to_number = gaps_to_boxes(places.centres, places.halves, self._numbers) / sizes
        to_own = gaps_to_boxes(places.centres, places.halves, self._own_numbers) / sizes
        costs += np.interp(to_number, _BESIDE_NUMBER, (_MISREAD, 0)) * (to_number < to_own)
        return costs + outside * MISLEADING * (to_stranger < _BESIDE_STRANGER)

    def _overreach(self, places: Places) -> Floats:
        """Beyond the drawings a name costs a little, and beyond its room as much as a clash."""
        corners = np.hstack([places.halves - places.centres, places.centres + places.halves])

        def beyond(box: Box) -> Floats:
            return (corners - np.multiply(box, (-1, -1, 1, 1))).max(axis=1) / places.sizes

        past = beyond(self._box or self._sizes.room)
        costs = np.where(past > -_CLEAR, 2 * _TOUCHING + past, 0)
        return costs + _PROTRUDING * np.maximum(beyond(self._sizes.bounds), 0)

    def _leader_faults(self, places: Places) -> Floats:
        points = leader_points(places.feet, places.centres, places.halves).reshape(-1, 2)
        shape = len(places.costs), _LEADER_POINTS
        inside = self._near.sets_at(points).reshape(*shape, -1)
        to_mark = gaps_to_boxes(points, 0.0, self._marks).reshape(shape)
        shared = np.resize(self._shared_feet, len(places.costs)) / places.sizes
        return (
            _LEADER_OVER_CURVE * (inside[:, 1:] != inside[:, :-1]).sum(axis=(1, 2))
            + _LEADER_OVER_TEXT * (to_mark < _CLEAR * places.sizes[:, None]).sum(axis=1) ** 0.5
            + MISLEADING * np.clip(1 - shared / _SHARED_FOOT, 0, 1)
        )


def clash(gaps: Floats) -> Floats:
    """The cost of each gap to something else, in ems."""
    depth = np.maximum(1 - gaps / _CLEAR, 0)
    crowded = _CROWDED * np.clip(1 - gaps / _ROOMY, 0, 1) ** 2
    return crowded + _TOUCHING * (np.minimum(depth, 1) + _CLEAR * depth)


def leader_points(feet: Floats, centres: Floats, halves: Floats) -> Floats:
    """By leader, points from just off its foot to the edge of its name."""
    shares = np.linspace(0, 1, _LEADER_POINTS + 1)[1:, None]
    tips = np.clip(feet, centres - halves, centres + halves)
    return feet[:, None] + (tips - feet)[:, None] * shares


def clashes_with(places: Places, others: Mapping[str, SetName]) -> Floats:
    """What each place costs for being on or near the names already placed, or their leaders."""
    if not others:
        return np.zeros(len(places.costs))
    boxes = np.array([(*name.at, *np.divide(name.padded, 2)) for name in others.values()])
    led = np.array([name.leader for name in others.values()])
    feet = np.array([name.foot or name.at for name in others.values()])
    trails = leader_points(feet[led], boxes[led, :2], boxes[led, 2:]).reshape(-1, 2)
    taken = np.vstack([boxes, np.hstack([trails, 0 * trails])])
    costs = _TEXT * clash(gaps_to_boxes(places.centres, places.halves, taken) / places.sizes)
    if places.leaders.any():
        own = places[np.flatnonzero(places.leaders)]
        points = leader_points(own.feet, own.centres, own.halves).reshape(-1, 2)
        struck = gaps_to_boxes(points, 0.0, boxes).reshape(-1, _LEADER_POINTS) < 0
        costs[places.leaders] += _LEADER_OVER_TEXT * struck.any(axis=1)
    return costs

"""The successive drawings of one panel as boxes.

Each step's arrangement is searched for from its neighbour's. Then the coordinates of the whole
sequence are chosen together, so that an edge moves only when it must.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import sqrt

import numpy as np

from eulermotion.embedding.boxes.areas import proportional
from eulermotion.embedding.boxes.arrays import Gaps
from eulermotion.embedding.boxes.coordinates import Placement, Planned, placement, placements
from eulermotion.embedding.boxes.search import BoxSpec, Earlier, Shape, arranged
from eulermotion.embedding.search.warm_start import embedding_of, force_of
from eulermotion.embedding.spec import Item
from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import scaled, size_of
from eulermotion.geometry.rectilinear import corners_round
from eulermotion.geometry.rings import main_extent
from eulermotion.labels.elements import frame_for
from eulermotion.labels.lists.grid import Listing, afresh, continued
from eulermotion.model.contours import Contour, boxes_in
from eulermotion.model.settings import Settings
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.sequence.planning.lists import LIST_MOVE, Lists, continuing, cost_of, lists_shown
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.step_layout import Plan, StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec

_GAPS = Gaps(gutter=0.55, jog=1.5, across=0.5, down=0.28, name=0.2)
_FAIRING_GAPS = Gaps(gutter=0.8, jog=1.5, across=0.9, down=0.55, name=0.2)  # to be rounded

# Times the gaps. The most that costs the text nothing is taken.
_AIR = 3.2, 2.5, 2.0, 1.7, 1.45, 1.25, 1.1, 1.0
_CORNER, _LEAST_CORNER = 0.55, 0.38  # radii: in ems, and in ems of the largest text
_FREE_ROOM = (0.9, 0.7)  # round an element that is in no list, and a foot or a number
# Costs at the usual stability, against 1 for text that is a sixteenth smaller.
_SET_MOVE = 10.0  # of a set that leaves all of its old place
_ROUND_MOVE = 1.3  # times that, for round contours, which put steadiness before the size of names
_HELD = 1.8  # times that of moving a list, where no rounding will pull it back
_SIZE_FIRST = 1.7  # the power of the scale by which those fall
# Where no name sets the scale:
_FILLED = 0.5  # the share of the frame that the largest step's zones should cover
_BARE_AIR = 1.8  # times the gaps
_BLOCK_SHARE = 0.5  # of its zone's area, that a block keeps clear
_SHAPES, _COUNTED_SHAPES = np.geomspace(0.4, 3.2, 7), np.geomspace(0.08, 16, 13)
_SQUAT = 1.4  # the best of those widths over heights
_ELONGATION = 0.06  # the cost of any other, by the square of the logarithm
_DRAFT_EFFORT, _FIRST_EFFORT, _ONLY_EFFORT = 0.35, 2.0, 3.5
_OUTGROWN = 1.1  # times the first arrangement's size; a sequence that needs more gets a second try
_MOST_PATIENCE = 10  # steps; a search goes on for longer with each that it serves, up to so many
_EDITING_PATIENCE = 3  # where every map is planned as boxes; more is steadier and slower
# In a sequence, boxes to be rounded pay so many times as much for being thin, if the largest step
# needs these shares of the frame. More is rounder, and shrinks the text.
_PLUMPNESS, _FULLNESS = (2.5, 1.1), (0.9, 1.5)


@dataclass(frozen=True, eq=False)
class _Step:
    """In the plan's units. One that has been shown, or that a guide gave, has no plan."""

    spec: StepSpec
    rough: Placement
    lists: Lists
    plan: Planned | None = None
    shown: StepLayout | None = None


class BoxPlanner:
    """For one panel. Where contours are to be round, its boxes are only their start."""

    def __init__(self, steps: Sequence[StepSpec], settings: Settings) -> None:
        self.steps, self.settings = steps, settings
        self.gaps = _GAPS if settings.contours == "boxes" else _FAIRING_GAPS
        self.frame = np.array(frame_for(steps[0].spec.aspect))
        self.scale = 1.0  # of the frame, that the sequence has needed so far
        self.radius = 0.0  # of the corners that have been shown
        self.unit = 1.0  # in ems
        most = max(sum(step.spec.target_areas.values()) for step in steps)
        self.plumpness = 1.0
        self.served = sum(step.serves for step in steps)
        if settings.contours != "boxes" and self.served > 1 and any(step.lists for step in steps):
            self.plumpness = float(np.interp(most / self.frame.prod(), _FULLNESS, _PLUMPNESS))
        if not any(step.marks for step in steps):
            self.unit = sqrt(most / (_FILLED * self.frame.prod())) or 1.0
            if not any(step.spec.proportional for step in steps):
                self.gaps = self.gaps.widened(_BARE_AIR)

    @property
    def force(self) -> float:
        """Of the mental map. The smaller the text is, the more its size matters instead."""
        return force_of(self.settings.stability) / self.scale**_SIZE_FIRST

    def drawn(
        self,
        order: Sequence[int],
        back: Sequence[int],
        start: StepLayout | None,
        guides: Mapping[int, StepLayout],
    ) -> dict[int, StepLayout | None]:
        """These steps, and those `back` from the first. None is for no true arrangement."""
        found, scales = self._arranged(order, back, start, guides)
        indices = sorted([*order, *back])
        free = not (start or guides or self.settings.draft)
        if free and self.scale > _OUTGROWN * scales[order[0]]:
            # One step has shrunk the text of all, so the others are tried again from that one.
            growths = {new: scales[new] / scales[old] for old, new in pairwise(scales)}
            at = indices.index(max(growths, key=growths.__getitem__))
            first_try, self.scale = self.scale, 1.0
            other, _ = self._arranged(indices[at:], indices[:at][::-1], None, {})
            if self.scale < first_try and other.keys() >= found.keys():
                found = other
            else:
                self.scale = first_try
        return dict.fromkeys(indices) | self._finished(found)

    def _arranged(
        self,
        order: Sequence[int],
        back: Sequence[int],
        start: StepLayout | None,
        guides: Mapping[int, StepLayout],
    ) -> tuple[dict[int, _Step], dict[int, float]]:
        """With the scale that the sequence has needed after each step."""
        found: dict[int, _Step] = {}
        scales = {}
        for way in (order, back):
            last = next(iter(found.values()), self._shown(start) if start else None)
            for index in way:
                guide = self._shown(guides[index]) if index in guides else None
                if step := self._step(self.steps[index], guide or last):
                    last = found[index] = step
                scales[index] = self.scale
        return found, scales

    def _shown(self, drawn: StepLayout) -> _Step:
        drawing, shrink = drawn.drawing, 1 / self.unit
        boxes = boxes_in(drawing.contours)
        rectangles = {
            name: drawing.rectangles.get(name)
            or (boxes[name].rectangles if name in boxes else None)
            or [main_extent(rings)]
            for name, rings in drawing.contours.items()
        }
        rectangles = {n: [scaled(box, shrink) for box in own] for n, own in rectangles.items()}
        names = {
            name: ((x - badge.padded[0] / 2) * shrink, y * shrink)
            for name, badge in drawn.step.names.items()
            if ("name", name) in drawn.embedding.positions
            for x, y in [drawn.embedding.positions["name", name]]
        }
        self.radius = self.radius or shrink * max((b.radius for b in boxes.values()), default=0.0)
        lists = lists_shown(drawn, self._contents(drawn.step))
        corners = {zone: listing.bounds[:2] for zone, listing in lists.items()}
        for box in (box for own in rectangles.values() for box in own):
            self.scale = max(self.scale, (2 * abs(np.reshape(box, (2, 2))) / self.frame).max())
        return _Step(drawn.step, Placement(rectangles, corners, names), lists, shown=drawn)

    def _step(self, step: StepSpec, last: _Step | None) -> _Step | None:
        if (
            last
            and last.spec.drawing_key == step.drawing_key
            and not (last.shown and last.shown.stale)
        ):
            return last
        if step.diagram.drawing or step.diagram.pins or not step.spec.target_areas:
            return None
        last = last if self.force else None
        ways = {
            zone: list(self._lists(step, zone, items, last))
            for zone, items in self._contents(step).items()
        }
        blocks = {zone: self._clearings(step, zone) for zone in step.spec.target_areas}
        blocks |= {zone: [shape for shape, _ in own] for zone, own in ways.items()}
        names = {name: self._in_units(room) for name, room in step.name_room.items()}
        spec = BoxSpec(blocks, names, step.spec.margins is not None, self.gaps, self.plumpness)
        earlier, source = None, None
        if last:
            cost = _SET_MOVE * (_ROUND_MOVE if self.settings.contours == "round" else 1)
            earlier = Earlier(last.rough.rectangles, cost * self.force, last.rough.names)
            source = last.plan or last.rough
        width, height = (self.scale * self.frame).tolist()
        seed, patience = self.settings.seed, self._patience(last)
        found = arranged(spec, (width, height), earlier, seed, self._effort(last), patience)
        if not found:
            return None
        self.scale = max(self.scale, (found.extent() / self.frame).max())
        work = found.measured()
        rough = placement(found, work.places, work, stay=True)
        lists = {
            zone: ways[zone][choice][1].at(rough.corners[zone])
            for zone, choice in zip(found.zones, found.choices, strict=True)
            if zone in ways
        }
        return _Step(step, rough, lists, Planned(found, rough, source))

    def _effort(self, last: _Step | None) -> float:
        """Every other step inherits the first arrangement, so it deserves a longer search."""
        if self.settings.draft:
            return _DRAFT_EFFORT
        if len(self.steps) == 1 and not last:
            return _ONLY_EFFORT
        return 1.0 if last else _FIRST_EFFORT

    def _patience(self, last: _Step | None) -> int:
        """For the only map, and for the first of smooth ones, where the size of names is scarce."""
        if last:
            return 1 if self.settings.contours == "round" else _EDITING_PATIENCE
        scarce = len(self.steps) == 1 or self.settings.contours == "smooth"
        return min(self.served, _MOST_PATIENCE) if scarce and not self.settings.draft else 1

    def _contents(self, step: StepSpec) -> dict[Zone, list[Item]]:
        """Free elements are packed after the listed ones, and will spread out from there."""
        contents = {zone: list(items) for zone, items in step.lists.items()}
        for item in step.spec.items:
            if isinstance(item.key, str) and not item.listed:
                size = item.size[0], item.size[1] + _FREE_ROOM[1]
                contents.setdefault(item.zone, []).append(replace(item, size=size))
        return contents

    def _lists(
        self, step: StepSpec, zone: Zone, items: Sequence[Item], last: _Step | None
    ) -> Iterator[tuple[Shape, Listing]]:
        origin, old = continuing(step, zone, last.spec, last.lists) if last else (OUTSIDE, None)
        ways = [way.over(old) if old else way for way in afresh(items)]
        pull = 0.0
        if old:
            ways = [w for w in continued(items, old) if w.may_serve(items, step.unordered)] + ways
            held = _HELD if self.settings.contours == "boxes" else 1.0
            pull = held * LIST_MOVE * self.force * len(old.boxes)
        for way in ways:
            width, height = size_of(way.bounds)
            cost = cost_of(way, old, self.force, step.serves)
            yield Shape((width, height + step.under_lists), cost, way.bounds[:2], pull, origin), way

    def _clearings(self, step: StepSpec, zone: Zone) -> list[Shape]:
        """Blocks for a zone that has no elements."""
        area = _BLOCK_SHARE * step.spec.target_areas[zone]
        wide, high = np.add(_largest(step, zone), _FREE_ROOM).tolist()
        return [
            Shape(
                self._in_units((max(sqrt(area * shape), wide), max(sqrt(area / shape), high))),
                _ELONGATION * np.log(shape / _SQUAT) ** 2,
            )
            for shape in (_COUNTED_SHAPES if step.spec.proportional else _SHAPES)
        ]

    def _in_units(self, size: Point) -> Point:
        return size[0] / self.unit, size[1] / self.unit

    def _finished(self, found: Mapping[int, _Step]) -> dict[int, StepLayout]:
        steps = list(dict.fromkeys(found.values()))
        plans = [step.plan for step in steps if step.plan]
        frame = self.scale * self.frame * (1 + 1e-6)
        following = any(isinstance(plan.source, Placement) for plan in plans)
        for air in _AIR[-1:] if following else _AIR:
            gaps = self.gaps.widened(air)
            if all((plan.arrangement.extent(gaps) <= frame).all() for plan in plans):
                break
        places = dict(zip(plans, placements(plans, gaps, frame), strict=True))
        radius = self.radius or max(_CORNER * sqrt(air), _LEAST_CORNER * self.scale)
        layouts: dict[_Step, StepLayout] = {}
        for step in steps:
            if step.shown:
                layouts[step] = step.shown
            elif step.plan:
                place = places[step.plan]
                if step.spec.spec.proportional:
                    targets = {z: a / self.unit**2 for z, a in step.spec.spec.target_areas.items()}
                    least = {
                        z: self._in_units(_largest(step.spec, z))
                        for z in targets
                        if z not in step.lists
                    }
                    place = proportional(step.plan.arrangement, targets, place, least)
                layouts[step] = self._layout(step, place, radius)
        true = {step: layout for step, layout in layouts.items() if not layout.violations()}
        return {i: true[step].for_step(self.steps[i]) for i, step in found.items() if step in true}

    def _layout(self, step: _Step, place: Placement, radius: float) -> StepLayout:
        rectangles: dict[str, tuple[Box, ...]] = {
            name: tuple(scaled(box, self.unit) for box in dict.fromkeys(own))
            for name, own in place.rectangles.items()
        }
        contours = {
            n: Contour.of_boxes(corners_round(own), radius * self.unit)
            for n, own in rectangles.items()
        }
        positions: dict[Hashable, Point] = {
            ("name", name): (x * self.unit + step.spec.name_room[name][0] / 2, y * self.unit)
            for name, (x, y) in place.names.items()
        }
        for zone, listing in step.lists.items():
            positions |= listing.at(place.corners[zone]).centres
        embedding = replace(embedding_of(contours, by_hand=False), positions=positions)
        drawn = placed(step.spec, embedding, rigid=True)
        if self.settings.contours == "boxes":
            return replace(drawn, boxed=True)
        areas = step.spec.spec.target_areas if step.spec.spec.proportional else drawn.areas
        width, height = (self.unit * self.scale * self.frame).tolist()
        lists, error = lists_shown(drawn, step.spec.lists), drawn.area_error() or 0.0
        plan = Plan(lists, areas, (width, height), drawn.crowded, error)
        drawing = replace(drawn.drawing, rectangles=rectangles)
        return replace(drawn, boxed=True, drawing=drawing, plan=plan)


def _largest(step: StepSpec, zone: Zone) -> Point:
    sizes = [(0.0, 0.0), *(item.size for item in step.spec.items if item.zone == zone)]
    return max(size[0] for size in sizes), max(size[1] for size in sizes)

"""Further steps on a map that has been drawn. Bystanders stay, and others sit beside them."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

from eulermotion.embedding.search.warm_start import embedding_of
from eulermotion.embedding.spec import Item
from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import box_at, centre_of, size_of
from eulermotion.labels.lists.grid import COLUMN_GAP, ROW_GAP, SAME, Listing
from eulermotion.labels.lists.room import Room
from eulermotion.model.contours import Contour, boxes_in, on_one_map
from eulermotion.model.drawing import Mark, SetName
from eulermotion.model.frames import Panel
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.sequence.maps.seating import natural
from eulermotion.sequence.maps.stays import sets_drawn
from eulermotion.sequence.maps.views import only, view
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.planning.step_specs import StepSpec

_BEYOND = 12.0  # ems from the contours, that the outside's list may reach
# Against the costs of a tight place in `labels/lists/room.py`:
_ABOVE, _BESIDE, _APART = 0.1, 0.2, 0.3  # a seat that is not under another name


class OldMap:
    """The map that the last of these panels is on."""

    def __init__(self, panels: Sequence[Panel], under: float) -> None:
        contours: dict[str, Contour] = {}
        badges: dict[str, SetName] = {}
        self._rectangles: dict[str, tuple[Box, ...]] = {}
        self._corners: dict[Point, None] = {}  # of the seats that have been held
        for panel in reversed(panels):
            own = panel.drawing.contours
            if own.keys() & contours.keys() and not on_one_map(own, contours):
                break
            self._corners |= dict.fromkeys(
                box_at(m.at, m.size)[:2] for m in panel.drawing.elements.values()
            )
            contours = {**own, **contours}
            badges = {**{n: at for n, at in panel.names.items() if at.foot}, **badges}
            self._rectangles = {**panel.drawing.rectangles, **self._rectangles}
        self._embedding = embedding_of(contours, panels[-1].edits.by_hand)
        self._names: dict[Hashable, Point] = {("name", n): own.at for n, own in badges.items()}
        taken = [box_at(name.at, name.padded) for name in badges.values()]
        taken += [box_at(name.at, name.size) for name in panels[-1].zone_names.values()]
        self._room = Room(contours, taken, _BEYOND, under) if contours else None

    def seated(self, step: StepSpec, before: Mapping[str, Mark]) -> StepLayout | None:
        """With names where they were `before`, if that is true. None if the map cannot serve."""
        sets, regions = sets_drawn(step.diagram), self._embedding.regions
        if not self._room or not sets <= regions.sets.keys():
            return None
        homes, boxes = dict[str, Zone](), dict[Hashable, Box]()
        for name in (name for name in step.marks if name in before):
            [zone] = regions.zones_at(before[name].at)
            if zone & sets == step.homes[name]:
                homes[name], boxes[name] = zone, _in_place_of(before[name], step.marks[name])
        zones = [OUTSIDE, *ordered(regions.zones())]
        corners: dict[Zone, list[Point]] = {}
        for corner, zone in zip(self._corners, regions.zones_at([*self._corners]), strict=True):
            corners.setdefault(zone, []).append(corner)
        for name in sorted(step.marks.keys() - homes.keys(), key=natural):
            item = Item(name, step.homes[name], step.marks[name].size)
            ways = [
                (*way, zone)
                for zone in zones
                if zone & sets == item.zone
                for way in _seats(
                    item,
                    zone,
                    [boxes[n] for n in homes if homes[n] == zone],
                    corners.get(zone, []),
                    self._room,
                )
            ]
            if not ways:
                return None
            _, boxes[name], homes[name] = min(ways, key=lambda way: way[0])
        items = [replace(t, zone=homes[str(t.key)]) for t in step.spec.items if t.key in homes]
        on_map = replace(step, spec=replace(step.spec, items=tuple(items), names={}))
        positions = {**self._names, **{key: centre_of(box) for key, box in boxes.items()}}
        drawn = placed(on_map, replace(self._embedding, positions=positions), True)
        drawing = replace(drawn.drawing, rectangles=self._rectangles)
        drawn = replace(drawn, drawing=drawing, boxed=bool(boxes_in(drawing.contours)))
        found = view(step, {name: name for name in step.marks}, drawn, only(drawn.embedding, sets))
        return None if drawn.crowded or found.violations() else found


def _in_place_of(old: Mark, new: Mark) -> Box:
    left, top, _, _ = box_at(old.at, old.size)
    return left, top, left + new.size[0], top + new.size[1]


def _seats(
    item: Item, zone: Zone, others: Sequence[Box], held: Sequence[Point], room: Room
) -> Iterator[tuple[float, Box]]:
    """The clear places in a zone of the map, with their costs: by the `others`, or once `held`."""
    width, height = item.size
    corners = [(0.0, left, bottom + ROW_GAP) for left, _, _, bottom in others]
    corners += [(_ABOVE, left, top - ROW_GAP - height) for left, top, _, _ in others]
    for left, top, _, _ in others:
        right = max(box[2] for box in others if abs(box[0] - left) < SAME)
        corners += [(_BESIDE, right + COLUMN_GAP, top), (_BESIDE, left - COLUMN_GAP - width, top)]
    corners += [(_APART, *corner) for corner in held]
    if not others:
        corners.append((2 * _APART, *room.flowed(zone, [item]).bounds[:2]))
    for cost, left, top in corners:
        box = left, top, left + width, top + height
        if not any(_meet(box, other) for other in others) and room.fits(zone, Listing({0: box})):
            yield cost + room.misfit(zone, box), box


def _meet(one: Box, other: Box) -> bool:
    apart = (abs(a - b) for a, b in zip(centre_of(one), centre_of(other), strict=True))
    gaps = zip(apart, size_of(one), size_of(other), (COLUMN_GAP, ROW_GAP), strict=True)
    return all(away < (a + b) / 2 + gap - SAME for away, a, b, gap in gaps)

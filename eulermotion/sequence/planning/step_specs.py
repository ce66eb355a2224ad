"""What each step asks of the embedder: the room that every zone needs, now and soon."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from itertools import groupby
from math import hypot, log2, pi, sqrt

import shapely

from eulermotion.embedding.energy.problem import GAP_ACROSS, GAP_DOWN
from eulermotion.embedding.spec import EmbeddingSpec, Item
from eulermotion.geometry.arrays import Point
from eulermotion.labels.elements import LabelPolicy
from eulermotion.labels.lists.grid import BLANK, COLUMN_GAP, ROW_GAP
from eulermotion.labels.names.overlaps import named_zones
from eulermotion.labels.names.sizes import NAME_OVER_LABEL, size_in_panel
from eulermotion.labels.names.wording import display_texts, wordings
from eulermotion.model.drawing import LINE_HEIGHT, Mark, SetName
from eulermotion.model.margins import margins_among
from eulermotion.model.regions import Regions
from eulermotion.model.states import Diagram, amounts
from eulermotion.model.style import Style
from eulermotion.model.zones import OUTSIDE, Zone, ordered, zone_name

# Areas are in square ems.
_BARE_AREA, _BARE_GROWTH = 160.0, 0.45  # of one empty zone; and the power of their number
_COUNTED_AREA = 2900.0  # of the largest step of a sequence whose areas are data
_AIRY_AREA, _MOST_AIR = 1900.0, 1.5  # a sequence that needs less is given more, up to so many times
_FILLING_AREA, _MOST_LIST_AIR = 560.0, 2.5  # the same for lists, which shrink no text below that
_FILLING_IN_RUN = 620.0  # among several maps, as the others are smaller
_LEAST_ROOM = 12.0
_FOOT, _NAMED_FOOT = (1.8, 1.8), (4.0, 3.0)  # the room that a foot gets, with its legs and name
_RING_WIDTH = 2.0  # in heights of the name that the ring must hold
_BLANK_SPARE = 0.3  # ems beside an overlap's name
_OVERLAP_NAME = 1.1  # ems; its size among no labels
_MOST_FEET = 24  # in a zone, that are each given room
_LOOKAHEAD = (1.0, 1.0, 1.0, 0.9, 0.9)  # of its need so many steps away, that a zone keeps
_MARGIN_HORIZON = 12  # steps either way; a zone filled within so many is kept as a margin
_EXPECTED_SHARE = 0.7  # of the room that it will need; more is steadier, and looks emptier
_LARGEST_MARGIN = 0.025  # and at most this share of the diagram
_TALLY = 1.4  # ems; a zone that has the area for a number of this size is shaped to hold it

_LEAST_SHARE = 0.4  # of the room that its contents need, that a zone gets whatever its count
_PINNED_SHARE = 0.8  # of the area round the pins, that zones are asked to fill
_PACKING = 1.4  # times the area of the boxes; less gives larger text, and more labels that touch
_LIST_PACKING = 1.2  # the same in a list
_EDGE_STRIP = 2.1  # times the root of that


@dataclass(frozen=True)
class StepSpec:
    """A diagram with all that is known of its drawing before any shape is."""

    diagram: Diagram
    spec: EmbeddingSpec
    marks: Mapping[str, Mark]
    names: Mapping[str, SetName] = field(default_factory=dict)  # yet to be placed
    name_room: Mapping[str, Point] = field(default_factory=dict)  # on the edge of a box
    under_lists: float = 0.0  # the room that is kept for set marks
    unordered: float = float("inf")  # a list of more names must read in the order of its items
    serves: int = 1  # steps, if it is the map of a stretch

    @cached_property
    def lists(self) -> dict[Zone, list[Item]]:
        """Each in the order of the marks."""
        lists: dict[Zone, list[Item]] = {}
        for item in self.spec.items:
            if item.listed:
                lists.setdefault(item.zone, []).append(item)
        return lists

    @cached_property
    def homes(self) -> dict[str, Zone]:
        return {item.key: item.zone for item in self.spec.items if isinstance(item.key, str)}

    @property
    def drawing_key(self) -> tuple:
        """Equal for steps that one drawing serves, whatever their shading and spiders."""
        diagram = self.diagram
        numbers = diagram.counts, diagram.proportional, diagram.free_areas
        given = diagram.links, diagram.drawing, self.spec.margins is None
        return diagram.zones, frozenset(self.spec.items), diagram.elements, numbers, given


def area_for_one(diagrams: Sequence[Diagram], policy: LabelPolicy) -> float:
    """The area of a count of one, which is the same all through a sequence."""
    most = max((sum(amounts(diagram).values()) for diagram in diagrams), default=0) or 1
    for_labels = [
        need / amounts(diagram)[zone]
        for diagram in diagrams
        if diagram.proportional and diagram.elements
        for zone, need in needs_of(_element_items(diagram, policy.marks(diagram))).items()
    ]
    if not for_labels:
        beside_labels = any(diagram.elements for diagram in diagrams)  # which one camera must show
        return _COUNTED_AREA / most / (2 if beside_labels else 1)
    return min(max(*for_labels, _AIRY_AREA / 2 / most), _COUNTED_AREA / most)


def magnifications(diagrams: Sequence[Diagram]) -> list[int]:
    """How many times too large to lay out each step, if all are counted.

    The embedder's clearances are in ems, and would distort the areas of a small step. These are
    powers of two, so that steps of much the same size share one and stay steady.
    """
    if any(d.elements or d.drawing or d.constraints or d.spiders for d in diagrams):
        return [1] * len(diagrams)
    totals = [sum(amounts(diagram).values()) for diagram in diagrams]
    most = max(totals, default=0)
    return [2 ** int(log2(most / total) / 2) if total else 1 for total in totals]


def label_area(diagram: Diagram, policy: LabelPolicy) -> float:
    return sum(needs_of(_element_items(diagram, policy.marks(diagram))).values())


def step_specs(
    diagrams: Sequence[Diagram],
    policy: LabelPolicy,
    aspect: float,
    unit: float,
    exact: bool,
    style: Style,
    framed: bool = False,
    from_boxes: bool = False,
    magnified: Sequence[int] = (),
    marks: Sequence[Mapping[str, Mark]] = (),
) -> list[StepSpec]:
    """The specs for the successive states of one panel.

    It is `framed` if it has a rectangle round it, and `from_boxes` if its contours start as boxes.
    `marks` take the place of those of the policy.
    """
    marks = marks or [policy.marks(diagram) for diagram in diagrams]
    units = [unit * times**2 for times in magnified or [1] * len(diagrams)]
    bare = [framed and not (d.elements or d.counts or d.drawing or d.constraints) for d in diagrams]
    nested = [_nested_names(d, style) if b else [] for d, b in zip(diagrams, bare, strict=True)]
    items = [
        (
            *_overlap_items(d, m, style),
            *_element_items(d, m),
            *_tally_items(d, policy, one),
            *feet,
            *(name for name in names if not any(zone > name.zone for zone in d.zones)),
        )
        for d, m, feet, names, one in zip(
            diagrams, marks, _feet(diagrams), nested, units, strict=True
        )
    ]
    needs = [needs_of(held) for held in items]
    most = max(1, *(sum(need.values()) for need in needs))
    air = min(max(sqrt(_AIRY_AREA / most), 1.0), _MOST_AIR)
    if any(item.listed for held in items for item in held):
        filling = _FILLING_IN_RUN if len(diagrams) > 1 else _FILLING_AREA
        air = min(max(filling / most, 1.0), _MOST_LIST_AIR)

    texts = display_texts({name: None for diagram in diagrams for name in diagram.contours}, style)
    badge = cache(partial(_badge, style=style))
    beside = size_in_panel(max(map(len, texts.values()), default=0)) / NAME_OVER_LABEL

    steps, given = [], 0.0
    for index, diagram in enumerate(diagrams):
        zones, counted, need = ordered(diagram.zones), amounts(diagram), needs[index]
        if counted:
            target_areas = {
                z: max(units[index] * counted.get(z, 0), _LEAST_SHARE * need.get(z, _LEAST_ROOM))
                for z in zones
            }
        elif diagram.elements:
            target_areas = {z: air * _needed_nearby(needs, index, z) for z in zones}
        else:
            share = _BARE_AREA * max(len(zones), 1) ** (_BARE_GROWTH - 1)
            target_areas = {zone: max(share, need.get(zone, 0)) for zone in zones}
            target_areas = _with_rings(target_areas, nested[index])
        given = _area_given(diagram) or given
        if target_areas and not counted and (growth := given / sum(target_areas.values())) > 1:
            target_areas = {zone: growth * room for zone, room in target_areas.items()}
        spec = EmbeddingSpec(target_areas, items[index], bool(counted), aspect, diagram.links)
        totals = policy.numbering.of_sets(diagram)
        names = {
            name: badge(f"{texts[name]} ({totals[name]})" if name in totals else texts[name])
            for name in sorted(OUTSIDE.union(*zones))
        }
        room = {name: own.padded for name, own in names.items()}
        if diagram.elements and not counted:
            spec = replace(spec, names=room)
        if framed:  # a name stands beside its line, on either side
            room = {n: (beside * own.size[0], 2 * beside * own.size[1]) for n, own in names.items()}
        if not exact and _may_have_margins(diagram, from_boxes):
            expected = {} if counted else _expected_margins(diagram, needs, index, air)
            spec = replace(spec, margins=expected)
        steps.append(StepSpec(diagram, spec, marks[index], names, room))
    return steps


def _badge(text: str, style: Style) -> SetName:
    block, em = wordings(text, style.typeface)[0], NAME_OVER_LABEL * style.name_size
    return SetName(block.lines, (0.0, 0.0), (em * block.width, em * block.height))


def _nested_names(diagram: Diagram, style: Style) -> list[Item]:
    """In a rectangle a name stands beside its line, so a set within others keeps room inside.

    The innermost come first.
    """
    texts = display_texts(dict.fromkeys(diagram.contours), style)
    em = size_in_panel(max(map(len, texts.values()), default=0)) * style.name_size
    items = []
    for name in sorted(OUTSIDE.union(*diagram.zones)):
        own = Zone.intersection(*(zone for zone in diagram.zones if name in zone))
        if len(own) > 1 and own in diagram.zones:
            text = wordings(texts[name], style.typeface)[0]
            items.append(Item(("room", name), own, (text.width * em, text.height * em)))
    return sorted(items, key=lambda item: -len(item.zone))


def _with_rings(areas: Mapping[Zone, float], names: Sequence[Item]) -> dict[Zone, float]:
    """A zone that goes round others is made wide enough for its name, and so stays round."""
    roomy = dict(areas)
    for name in names:
        if inner := sqrt(sum(area for zone, area in roomy.items() if zone > name.zone) / pi):
            outer = hypot(inner + _RING_WIDTH * name.size[1], name.size[0] / 2)
            roomy[name.zone] = max(roomy[name.zone], pi * (outer**2 - inner**2))
    return roomy


def _may_have_margins(diagram: Diagram, boxes: bool) -> bool:
    """Margins distort areas that are data, but the lines of boxes cannot run together."""
    fixed = (
        diagram.drawing or diagram.constraints or diagram.pins or (amounts(diagram) and not boxes)
    )
    return bool(diagram.elements or diagram.members) and not fixed


def _expected_margins(
    diagram: Diagram, needs: Sequence[Mapping[Zone, float]], index: int, air: float
) -> dict[Zone, float]:
    """The margins that other steps fill, with the room that each should keep meanwhile."""
    near = needs[max(0, index - _MARGIN_HORIZON) : index + _MARGIN_HORIZON + 1]
    margins = margins_among({zone for need in near for zone in need}, diagram.zones)
    most = _LARGEST_MARGIN * sum(needs[index].values())
    return {
        zone: air * min(_EXPECTED_SHARE * _needed_nearby(needs, index, zone), most)
        for zone in ordered(margins)
    }


def _area_given(diagram: Diagram) -> float:
    """The area that the user's own geometry takes, which later steps keep."""
    if diagram.drawing:
        return shapely.union_all(list(Regions(diagram.drawing.contours).sets.values())).area
    pins = [pin for name, pin in diagram.pins.items() if diagram.elements[name]]
    return _PINNED_SHARE * shapely.MultiPoint(pins).convex_hull.buffer(2).area if pins else 0.0


def _element_items(diagram: Diagram, marks: Mapping[str, Mark]) -> list[Item]:
    drawn = diagram.drawing.elements if diagram.drawing else {}
    pins = {**{name: mark.at for name, mark in drawn.items()}, **diagram.pins}
    return [
        Item(name, diagram.elements[name], mark.size, pins.get(name), mark.listed)
        for name, mark in marks.items()
    ]


def _overlap_items(diagram: Diagram, marks: Mapping[str, Mark], style: Style) -> Iterator[Item]:
    """Room for each overlap's name. In a list it is a blank in the first place."""
    listed = {diagram.elements[name] for name, mark in marks.items() if mark.listed}
    for zone, text in named_zones(style, diagram.contours, diagram.zones).items():
        block = wordings(text, style.typeface)[0]
        if marks:
            size = block.width + _BLANK_SPARE, block.height
            yield Item(BLANK + zone_name(zone), zone, size, None, zone in listed)
        elif not amounts(diagram) or diagram.free_areas:
            em = _OVERLAP_NAME * style.name_size
            yield Item(("overlap", zone), zone, (em * block.width, em * block.height))


def needs_of(items: Sequence[Item]) -> dict[Zone, float]:
    """Boxes never pack perfectly, and lose a strip along the zone's edge."""
    boxes: dict[Zone, float] = defaultdict(float)
    for item in items:
        width, height = item.size
        if item.listed:
            boxes[item.zone] += _LIST_PACKING * (width + COLUMN_GAP) * (height + ROW_GAP)
        else:
            boxes[item.zone] += _PACKING * (width + GAP_ACROSS) * (height + GAP_DOWN)
    return {zone: area + _EDGE_STRIP * sqrt(area) for zone, area in boxes.items() if zone}


def _needed_nearby(needs: Sequence[Mapping[Zone, float]], index: int, zone: Zone) -> float:
    near = range(max(0, index - len(_LOOKAHEAD) + 1), min(len(needs), index + len(_LOOKAHEAD)))
    return max(_LEAST_ROOM, *(_LOOKAHEAD[abs(k - index)] * needs[k].get(zone, 0) for k in near))


def _tally_items(diagram: Diagram, policy: LabelPolicy, unit: float) -> list[Item]:
    """A smaller zone keeps its true area, and its number gets a leader."""
    items = (
        Item(("tally", zone), zone, (_TALLY * policy.measure(text), _TALLY * LINE_HEIGHT))
        for zone, text in policy.numbering.of_zones(diagram).items()
        if zone and not diagram.drawing
    )
    if diagram.free_areas:
        return list(items)
    return [t for t in items if unit * diagram.counts.get(t.zone, 0) >= needs_of([t])[t.zone]]


def _feet(diagrams: Sequence[Diagram]) -> list[tuple[Item, ...]]:
    """Room for the most feet that each zone has while the zones stay as they are.

    So a step that changes only spiders moves no contour.
    """
    found: list[tuple[Item, ...]] = []
    for zones, run in groupby(diagrams, key=lambda diagram: diagram.zones):
        members = list(run)
        most: Counter[Zone] = Counter()
        for diagram in members:
            most |= Counter(zone for spider in diagram.spiders for zone in spider.habitat)
        named = any(spider.named for diagram in members for spider in diagram.spiders)
        size = _NAMED_FOOT if named else _FOOT
        feet = [
            Item(("foot", z, k), z, size)
            for z in ordered(zones)
            for k in range(min(most[z], _MOST_FEET))
        ]
        found += [tuple(feet)] * len(members)
    return found

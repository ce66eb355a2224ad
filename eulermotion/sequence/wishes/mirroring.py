"""Sets run left to right in the input's order, if a mirror image of the sequence does no harm.

Text cannot be mirrored. So each list goes over as a whole, and must be as clear of the lines there.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import centre_of, size_of
from eulermotion.geometry.rings import main_extent
from eulermotion.labels.lists.grid import BLANK
from eulermotion.labels.lists.room import ENOUGH
from eulermotion.labels.space.surroundings import Surroundings, gaps_to_boxes
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import Regions
from eulermotion.model.states import diagrams_of
from eulermotion.sequence.formulas.arrange import needs_rectangles
from eulermotion.sequence.planning.lists import ListPlanner, with_lists
from eulermotion.sequence.planning.placing import placed, reserved_boxes
from eulermotion.sequence.planning.step_layout import StepLayout
from eulermotion.sequence.request import Request
from eulermotion.sequence.seeding import Drawn, Place
from eulermotion.sequence.wishes.sides import mapped_rectangles
from eulermotion.support.graphs import components

_MIRROR = np.diag([-1.0, 1.0])
_LEVEL = 1.0  # ems; sets whose middles are nearer are neither left nor right of each other
_NUDGES = np.array(sorted(np.linspace(-2, 2, 17), key=abs))  # ems, by which a list may go aside
_SLIGHT = 1.0  # ems; a name that moves less seems to stay
_ROUNDING = 1e-6

_Seat = tuple[str, float, float]  # a name and its place


def in_reading_order(request: Request, drawn: Mapping[Place, Drawn]) -> Mapping[Place, Drawn]:
    """As they are if anything has a claim on where sets go, or if nothing would be gained."""
    diagrams = [diagram for step in request.steps for diagram in diagrams_of(step.content)]
    layouts = list(dict.fromkeys(own.layout for own in drawn.values()))
    order = dict.fromkeys(name for diagram in diagrams for name in diagram.contours)
    if (
        request.earlier
        or request.followed
        or request.settings.sides
        or needs_rectangles(request.steps)
        or any(diagram.drawing or diagram.pins for diagram in diagrams)
        or any(str(item.key).startswith(BLANK) for own in layouts for item in own.step.spec.items)
        or sum(sum(_in_order(own, [*order])) for own in layouts) >= 0
    ):
        return drawn
    if (shifts := _list_shifts(layouts)) is not None:
        mirrored = dict(zip(layouts, _mirrored(layouts, shifts), strict=True))
    elif len(drawn) == 1 and (again := _set_out_again(next(_mirrored(layouts, {})))):
        mirrored = {layouts[0]: again}
    else:
        return drawn
    return {place: replace(own, layout=mirrored[own.layout]) for place, own in drawn.items()}


def _set_out_again(layout: StepLayout) -> StepLayout | None:
    """In a single picture no name has a seat to keep, so lists can take new shapes."""
    lists, fit = ListPlanner(layout.step, None, 0.0).within(layout.embedding)
    new = placed(layout.step, with_lists(layout.embedding, lists), rigid=True)
    sizes = [size_of(own.drawing.bounds() or (0, 0, 0, 0)) for own in (new, layout)]
    if not fit or new.crowded or np.subtract(sizes[0], sizes[1]).max() > _ROUNDING:
        return None
    drawing = replace(new.drawing, rectangles=layout.drawing.rectangles)
    return replace(layout, embedding=new.embedding, drawing=drawing)


def _in_order(layout: StepLayout, order: Sequence[str]) -> Iterator[int]:
    """1 or -1 for each pair of sets that lie side by side."""
    contours, zones = layout.drawing.contours, layout.step.diagram.zones
    across = {name: centre_of(main_extent(contours[name]))[0] for name in order if name in contours}
    for one, other in combinations(across, 2):
        nested = len({one in zone for zone in zones if (one in zone) != (other in zone)}) < 2
        if not nested and abs(across[other] - across[one]) > _LEVEL:
            yield 1 if across[other] > across[one] else -1


def _list_shifts(layouts: Sequence[StepLayout]) -> dict[_Seat, float] | None:
    """How far each listed name goes. Lists that share a seat go alike, so bystanders stay still."""
    shown = list({own.drawing: own for own in layouts}.values())
    lists = [
        (own, [(n, *own.drawing.elements[n].at) for column in columns for n in column])
        for own in shown
        for columns in own.drawing.lists
    ]
    near = {o: Surroundings(o.drawing.contours, reserved_boxes(o.step, o.embedding)) for o in shown}
    shifts: dict[_Seat, float] = {}
    taken: dict[StepLayout, list[Floats]] = {own: [_boxes(own.drawing, None)] for own in shown}
    groups = [frozenset(seats) for _, seats in lists]
    for seats in sorted(components(groups), key=min) if len(shown) > 1 and groups else groups:
        parts = [(o, _boxes(o.drawing, held)) for o, held in lists if held[0] in seats]
        every = np.vstack([boxes for _, boxes in parts])
        middle = ((every[:, 0] - every[:, 2]).min() + (every[:, 0] + every[:, 2]).max()) / 2
        for axis in middle + _NUDGES / 2:
            # The list as it would lie in the drawing that is not mirrored.
            images = [(o, boxes * (-1, 1, 1, 1) + (2 * axis, 0, 0, 0)) for o, boxes in parts]
            if all(
                (near[o].sets_at(new[:, :2]) == near[o].sets_at(old[:, :2])).all()
                and _gap(near[o], new, taken[o]) > _gap(near[o], old, []) - _ROUNDING
                for (o, old), (_, new) in zip(parts, images, strict=True)
            ):
                break
        else:
            return None
        shifts |= dict.fromkeys(seats, -2 * float(axis))
        for own, boxes in images:
            taken[own].append(boxes)
    return shifts if all(_is_as_steady(a, b, shifts) for a, b in pairwise(layouts)) else None


def _is_as_steady(one: StepLayout, other: StepLayout, shifts: Mapping[_Seat, float]) -> bool:
    """Whether no bystander that hardly moved would now move further."""
    was, now = one.drawing.elements, other.drawing.elements
    for name in (name for name in was if name in now and was[name].listed):
        a, b = was[name].at, now[name].at
        if math.dist(a, b) < _SLIGHT < math.dist(_place(name, a, shifts), _place(name, b, shifts)):
            return False
    return True


def _place(name: str, at: Point, shifts: Mapping[_Seat, float]) -> Point:
    return at[0] + shifts.get((name, *at), -2 * at[0]), at[1]


def _boxes(drawing: Drawing, seats: Sequence[_Seat] | None) -> Floats:
    """Centres and half sizes: of those in these seats, or else of the elements in no list."""
    marks = drawing.elements
    own = (
        [marks[seat[0]] for seat in seats] if seats else [m for m in marks.values() if not m.listed]
    )
    return np.reshape([(*mark.at, *np.divide(mark.size, 2)) for mark in own], (-1, 4))


def _gap(near: Surroundings, boxes: Floats, taken: Sequence[Floats]) -> float:
    """To the nearest line or text, as far as matters."""
    centres, halves = boxes[:, :2], boxes[:, 2:]
    texts = gaps_to_boxes(centres, halves, np.vstack([near.texts, *taken]))
    return min(near.contours_near(centres, halves, ENOUGH).gaps.min(initial=ENOUGH), texts.min())


def _mirrored(layouts: Sequence[StepLayout], shifts: Mapping[_Seat, float]) -> Iterator[StepLayout]:
    """Steps that share contours, or a whole drawing, still do."""
    shapes: dict[int, Contour] = {}
    sets: dict[int, Regions] = {}
    drawings: dict[Drawing, Drawing] = {}

    for layout in layouts:
        old = layout.drawing
        if id(old.contours) not in sets:
            for own in (own for own in old.contours.values() if id(own) not in shapes):
                shapes[id(own)] = own.mapped(_MIRROR, (0, 0))
            contours = {name: shapes[id(own)] for name, own in old.contours.items()}
            sets[id(old.contours)] = Regions(contours)
        regions = sets[id(old.contours)]
        if old not in drawings:
            marks = {
                name: replace(m, at=_place(name, m.at, shifts)) for name, m in old.elements.items()
            }
            boxes = mapped_rectangles(old.rectangles, _MIRROR)
            drawings[old] = replace(
                old, contours=regions.contours, elements=marks, rectangles=boxes
            )
        positions = {key: (-x, y) for key, (x, y) in layout.embedding.positions.items()}
        embedding = replace(
            layout.embedding, contours=regions.contours, positions=positions, known=regions
        )
        yield replace(layout, embedding=embedding, drawing=drawings[old])

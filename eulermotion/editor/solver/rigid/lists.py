"""A drawing's lists, each taken as a whole."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import box_at, centre_of, joined
from eulermotion.model.drawing import Columns, Drawing, Mark
from eulermotion.support.graphs import components

Seat = Point

_DIGITS = 5  # to which the corners of names that take turns in a seat agree


def lists_of(drawing: Drawing) -> list[list[str]]:
    """The names of each, in reading order."""
    return [[name for column in own for name in column] for own in drawing.lists]


def list_with(drawing: Drawing, name: str) -> list[str]:
    return next((names for names in lists_of(drawing) if name in names), [])


def taken_out(drawing: Drawing, name: str) -> Drawing:
    """With a name in a list of its own, after the one that it has left."""
    lists: list[Columns] = []
    for columns in drawing.lists:
        rest = tuple(filter(None, (tuple(n for n in column if n != name) for column in columns)))
        lists += [columns] if rest == columns else [rest, ((name,),)]
    return replace(drawing, lists=tuple(lists))


def bounds_of_list(drawing: Drawing, names: list[str]) -> Box:
    marks = (drawing.elements[name] for name in names)
    return joined(box_at(mark.at, mark.size) for mark in marks) or (0, 0, 0, 0)


def seat_of(mark: Mark) -> Seat:
    """The same for all who take turns in one seat: a listed name's top left, or else its centre."""
    x, y = box_at(mark.at, mark.size)[:2] if mark.listed else mark.at
    return round(x, _DIGITS), round(y, _DIGITS)


def lists_on_map(drawings: Sequence[Drawing]) -> list[list[Seat]]:
    """All the seats of each list, for steps that share a map."""
    lists = (
        [seat_of(d.elements[name]) for name in names] for d in drawings for names in lists_of(d)
    )
    return sorted(map(sorted, components(lists)))


def middles_on_map(drawings: Sequence[Drawing]) -> dict[Seat, Point]:
    """For each seat, the middle of all that its list holds in these steps."""
    boxes: dict[Seat, list[Box]] = {}
    for mark in (mark for drawing in drawings for mark in drawing.elements.values()):
        boxes.setdefault(seat_of(mark), []).append(box_at(mark.at, mark.size))
    middles: dict[Seat, Point] = {}
    for seats in lists_on_map(drawings):
        bounds = joined(box for seat in seats for box in boxes[seat]) or (0, 0, 0, 0)
        middles |= dict.fromkeys(seats, centre_of(bounds))
    return middles


def reading_as_before(
    turned: Drawing, old: Drawing, middles: Mapping[Seat, Point], matrix: Floats
) -> Drawing:
    """Each list, whose names were turned one by one, put together again about its middle."""
    marks = dict(turned.elements)
    for names in lists_of(old):
        middle = middles[seat_of(old.elements[names[0]])]
        now = marks[names[0]].at + matrix @ np.subtract(middle, old.elements[names[0]].at)
        for name in names:
            x, y = (now - middle + old.elements[name].at).tolist()
            marks[name] = replace(marks[name], at=(x, y))
    return replace(turned, elements=marks)

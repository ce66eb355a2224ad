"""A drawing's lists, each taken as a whole."""

from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.boxes import box_at, centre_of, joined
from eulermotion.model.drawing import Columns, Drawing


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


def reading_as_before(turned: Drawing, old: Drawing, matrix: Floats) -> Drawing:
    """Each list, whose names were turned one by one, put together again about its middle."""
    marks = dict(turned.elements)
    for names in lists_of(old):
        middle = centre_of(bounds_of_list(old, names))
        now = marks[names[0]].at + matrix @ np.subtract(middle, old.elements[names[0]].at)
        for name in names:
            x, y = (now - middle + old.elements[name].at).tolist()
            marks[name] = replace(marks[name], at=(x, y))
    return replace(turned, elements=marks)

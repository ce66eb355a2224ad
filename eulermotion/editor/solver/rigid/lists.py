"""A drawing's lists, each taken as one block."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, centre_of, joined
from eulermotion.model.drawing import Columns, Drawing, Mark

_IN_LINE = 1e-3  # of a name's height

Lists = Mapping[str, list[str]]  # the names of each, in reading order, by its first


def lists_of(drawing: Drawing) -> Lists:
    return {own[0][0]: [name for column in own for name in column] for own in drawing.lists}


def lists_after(old: Drawing, marks: Mapping[str, Mark]) -> tuple[Columns, ...]:
    """Once its names are at these marks. One that did not move with the rest is by itself."""
    found: list[Columns] = []
    for columns in old.lists:
        names = [name for column in columns for name in column]
        moves = np.array([np.subtract(marks[name].at, old.elements[name].at) for name in names])
        usual = np.quantile(moves, 0.5, axis=0, method="lower") if names[2:] else moves[0]
        away = abs(moves - usual).max(axis=1) > _IN_LINE * marks[names[0]].size[1]
        apart = list(compress(names, away))
        rest = (tuple(name for name in column if name not in apart) for column in columns)
        found += filter(None, [tuple(filter(None, rest)), *(((name,),) for name in apart)])
    return tuple(found)


def list_with(drawing: Drawing, name: str) -> list[str]:
    return next((names for names in lists_of(drawing).values() if name in names), [])


def bounds_of_list(drawing: Drawing, names: list[str]) -> Box:
    marks = (drawing.elements[name] for name in names)
    return joined(box_at(mark.at, mark.size) for mark in marks) or (0, 0, 0, 0)


def reading_as_before(turned: Drawing, old: Drawing) -> Drawing:
    """Each list, whose names were turned one by one, put together again about the same middle."""
    marks = dict(turned.elements)
    for names in lists_of(old).values():
        now, was = (centre_of(bounds_of_list(each, names)) for each in (turned, old))
        by = np.subtract(now, was)
        for name in names:
            x, y = (by + old.elements[name].at).tolist()
            marks[name] = replace(marks[name], at=(x, y))
    return replace(turned, elements=marks)

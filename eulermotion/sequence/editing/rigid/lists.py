"""A drawing's lists, each taken as one block."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, centre_of, joined, size_of
from eulermotion.labels.lists.found import lists_in
from eulermotion.model.drawing import Drawing, Mark

Lists = Mapping[str, list[str]]  # the names of each, in reading order, by its first


def lists_of(drawing: Drawing) -> Lists:
    return {own[0][0]: [name for column in own for name in column] for own in lists_in(drawing)}


def list_with(drawing: Drawing, name: str) -> list[str]:
    return next((names for names in lists_of(drawing).values() if name in names), [])


def bounds_of_list(drawing: Drawing, names: list[str]) -> Box:
    marks = (drawing.elements[name] for name in names)
    return joined(box_at(mark.at, mark.size) for mark in marks) or (0, 0, 0, 0)


def as_blocks(drawing: Drawing, lists: Lists) -> Drawing:
    """With one mark for each list, as large as all of it, under its first name."""
    listed = {name for names in lists.values() for name in names}
    marks = {name: mark for name, mark in drawing.elements.items() if name not in listed}
    for first, names in lists.items():
        box = bounds_of_list(drawing, names)
        marks[first] = Mark(centre_of(box), size_of(box), (first,))
    return replace(drawing, elements=marks)


def from_blocks(drawing: Drawing, old: Drawing, lists: Lists) -> Drawing:
    """With the `old` drawing's lists, each where its block now is."""
    marks = dict(drawing.elements)
    for first, names in lists.items():
        by = np.subtract(drawing.elements[first].at, centre_of(bounds_of_list(old, names)))
        for name in names:
            x, y = (by + old.elements[name].at).tolist()
            marks[name] = replace(old.elements[name], at=(x, y))
    return replace(drawing, elements={name: marks[name] for name in old.elements})

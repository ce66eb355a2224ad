"""The `drawing` step: contours given as shapes, and elements as positions."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Point
from eulermotion.io.read.drawings.checks import diagram_from
from eulermotion.io.read.states.constraint_steps import circle_of
from eulermotion.io.read.states.diagram_steps import annotated
from eulermotion.io.read.values import Fields, Value
from eulermotion.model.drawing import Mark
from eulermotion.model.states import Diagram
from eulermotion.support import limits

_CORNERS = 128  # of a circle or an ellipse: within 0.03% of the radius


def read_drawing(fields: Fields) -> Diagram:
    given = fields["drawing"].entries("a mapping from each set to its shape")
    fields["drawing"].within(limits.SETS, len(given))
    if not given:
        raise fields["drawing"].expected("at least one set with its shape")
    contours = {}
    points = 0
    for name, value in given.items():
        rings = []
        for shape in [value] if value.is_mapping else value.items("a shape or a list of shapes"):
            rings.append(np.array(_ring(shape)))
            points += len(rings[-1])
            shape.within(limits.POINTS, points)
        if not rings:
            raise value.expected("a shape")
        contours[name] = tuple(rings)
    positions = fields["positions"].entries("a mapping from elements to [x, y]")
    fields["positions"].within(limits.ELEMENTS, len(positions))
    marks = {name: Mark(positions[name].point(), lines=(name,)) for name in sorted(positions)}
    diagram = annotated(diagram_from(contours, marks, fields.whole.place(with_line=False)), fields)
    assert diagram.drawing is not None
    return replace(
        diagram, drawing=replace(diagram.drawing, shaded=diagram.shaded, links=diagram.links)
    )


def _ring(shape: Value) -> list[Point]:
    given = shape.fields(SHAPES).given if shape.is_mapping else {}
    if len(given) != 1:
        raise shape.expected(f"one shape, such as {{circle: [0, 0, 5]}} ({', '.join(SHAPES)})")
    [(kind, value)] = given.items()
    return SHAPES[kind](value)


def _oval(x: float, y: float, width: float, height: float, degrees: float) -> list[Point]:
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    angles = (math.tau * corner / _CORNERS for corner in range(_CORNERS))
    offsets = (complex(width * math.cos(a), height * math.sin(a)) * turn for a in angles)
    return [(x + offset.real, y + offset.imag) for offset in offsets]


def _circle(value: Value) -> list[Point]:
    x, y, radius = circle_of(value)
    return _oval(x, y, radius, radius, 0)


def _ellipse(value: Value) -> list[Point]:
    parts = ("x", "y", "x radius", "y radius", "degrees")
    upright = len(value.items(f"[{', '.join(parts)}]")) == 4
    x, y, width, height, *angle = value.tuple_of(*(parts[:4] if upright else parts))
    degrees = 0 if upright else angle[0].number()
    return _oval(x.number(), y.number(), width.positive(), height.positive(), degrees)


def _rectangle(value: Value) -> list[Point]:
    x, y, width, height = value.tuple_of("left", "top", "width", "height")
    left, top = x.number(), y.number()
    right, bottom = left + width.positive(), top + height.positive()
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _outline(value: Value) -> list[Point]:
    listed = value.items("a list of [x, y]")
    value.within(limits.POINTS, len(listed))
    points = [item.point() for item in listed]
    points = [point for index, point in enumerate(points) if point != points[index - 1]]
    if len(points) < 3:
        raise value.error("an outline needs at least three different points")
    return points


SHAPES: dict[str, Callable[[Value], list[Point]]] = {
    "circle": _circle,
    "ellipse": _ellipse,
    "rectangle": _rectangle,
    "outline": _outline,
}

"""Key frames made of circles, for the tests of drawing."""

from dataclasses import replace

from eulermotion.geometry.rectilinear import corners_round
from eulermotion.io.read.layout.inferring import diagram_in, lists_in
from eulermotion.io.read.shapes import contour_from
from eulermotion.labels.names.placement import with_names
from eulermotion.labels.shaping import measurer
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import DOT_ROOM, LINE_HEIGHT, Drawing, Mark
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.states import Diagram


def circle(x, y, radius, points=120):
    return Contour.circle((x, y), radius, points)


def ring_round(rectangles, radius):
    return Contour.of_boxes(corners_round(rectangles), radius)[0]


def panel_of(id, drawing, *more, **named):
    """With the shapes, the diagram and the lists that a reader would find in the drawing."""
    if not all(isinstance(own, Contour) for own in drawing.contours.values()):
        drawing = replace(drawing, contours=shaped(drawing.contours))
    panel = Panel(id, Diagram(), drawing, *more, **named)
    diagram = diagram_in(panel)
    if lists := lists_in(drawing, diagram.homes):
        drawing = replace(drawing, lists=lists)
    return replace(panel, diagram=diagram, drawing=drawing)


def shaped(contours):
    return {name: contour_from(rings) for name, rings in contours.items()}


def mark(name, x, y):
    return Mark((x, y), (DOT_ROOM + measurer(None)(name), LINE_HEIGHT), (name,))


def drawing(circles, elements=None, **rest):
    return Drawing(
        {name: circle(*place) for name, place in circles.items()},
        elements={name: mark(name, *at) for name, at in (elements or {}).items()},
        **rest,
    )


def key_frames_of(*drawings, box=None, **rest):
    keys = (
        Frame(step, 0.0, (panel_of("p", one, box),), label=str(1990 + step))
        for step, one in enumerate(drawings)
    )
    return with_names(KeyFrames(tuple(keys), **rest))


def tween(key_frames, step, t):
    """Straight-line motion of the contours that both steps have; the others stay as they are."""
    before, after = (key_frames.frames[index].panels[0].drawing for index in (step, step + 1))
    contours = {**after.contours, **before.contours}
    for name in before.contours.keys() & after.contours.keys():
        contours[name] = Contour([before.contours[name][0] * (1 - t) + after.contours[name][0] * t])
    key = key_frames.frames[step]
    panel = replace(key.panels[0], drawing=replace(before, contours=contours))
    return replace(key, t=t, travel=t, announced=t, panels=(panel,))

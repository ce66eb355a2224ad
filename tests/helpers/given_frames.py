"""Key frames made of circles, for the tests of drawing."""

from dataclasses import replace

import numpy as np

from eulermotion.labels.names.placement import with_names
from eulermotion.labels.shaping import measurer
from eulermotion.model.drawing import DOT_ROOM, LINE_HEIGHT, Drawing, Mark
from eulermotion.model.frames import Frame, KeyFrames, Panel


def circle(x, y, radius, points=120):
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return (np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)]),)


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
        Frame(step, 0.0, (Panel("p", one, box),), label=str(1990 + step))
        for step, one in enumerate(drawings)
    )
    return with_names(KeyFrames(tuple(keys), **rest))


def tween(key_frames, step, t):
    """Straight-line motion of the contours that both steps have; the others stay as they are."""
    before, after = (key_frames.frames[index].panels[0].drawing for index in (step, step + 1))
    contours = {**after.contours, **before.contours}
    for name in before.contours.keys() & after.contours.keys():
        contours[name] = (before.contours[name][0] * (1 - t) + after.contours[name][0] * t,)
    key = key_frames.frames[step]
    panel = replace(key.panels[0], drawing=replace(before, contours=contours))
    return replace(key, t=t, panels=(panel,))

"""Outlines for the smoothing tests, and checks that use Shapely alone."""

from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np
import shapely
from given_frames import shaped
from given_layouts import stored

from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.given import diagram_of
from eulermotion.model.states import States, Step


def circle(x, y, radius, points=96):
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def box(left, top, right, bottom):
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], float)


def blob(random, x, y, radius, points=14):
    """A jagged outline that never crosses itself."""
    return (x, y) + circle(0, 0, radius, points) * random.uniform(0.6, 1.25, (points, 1))


def spiral(turns):
    angles = np.linspace(2 * np.pi, 2 * np.pi * (turns + 1), 60 * turns)
    line = shapely.LineString(np.column_stack([angles * np.cos(angles), angles * np.sin(angles)]))
    return shapely.get_coordinates(line.buffer(1.8, quad_segs=3).exterior)[:-1]


def venn():
    return {"A": (circle(0, 0, 8),), "B": (circle(8, 0, 8),), "C": (circle(4, 7, 8),)}


def sketch(seed, sets=3, elements=8):
    random = np.random.default_rng(seed)
    contours = {
        name: (blob(random, *random.uniform(0, 14, 2), random.uniform(6, 11)),)
        for name in "ABCDEF"[:sets]
    }
    places = random.uniform(-2, 16, (elements, 2)).tolist()
    return Drawing(
        shaped(contours), elements={f"e{i}": Mark(tuple(at)) for i, at in enumerate(places)}
    )


def states_of(drawing):
    return States((Step(diagram_of(replace(drawing, contours=shaped(drawing.contours)))),))


def drawing_of(layout, step=-1):
    return stored(layout).frames[step].panels[0].drawing


def areas(drawing):
    return {
        name: reduce(shapely.symmetric_difference, map(shapely.Polygon, rings))
        for name, rings in drawing.contours.items()
    }


def is_simple(drawing):
    rings = [ring for rings in drawing.contours.values() for ring in rings]
    return all(shapely.Polygon(ring).is_valid for ring in rings)


def zone_areas(drawing):
    sets = areas(drawing)
    found = {}
    for choice in product((False, True), repeat=len(sets)):
        inside = {name for name, chosen in zip(sets, choice, strict=True) if chosen}
        if inside:
            zone = shapely.intersection_all([sets[name] for name in inside])
            zone -= shapely.union_all([sets[name] for name in sets.keys() - inside])
            if zone.area > 1e-9:
                found[frozenset(inside)] = zone.area
    return found


def memberships(drawing):
    sets = areas(drawing)
    return {
        name: {s for s, area in sets.items() if shapely.contains_xy(area, *mark.at)}
        for name, mark in drawing.elements.items()
    }


def roundness(drawing):
    return np.mean([4 * np.pi * area.area / area.length**2 for area in areas(drawing).values()])


def label_boxes(drawing):
    return [
        shapely.box(*np.subtract(m.at, np.divide(m.size, 2)), *np.add(m.at, np.divide(m.size, 2)))
        for m in drawing.elements.values()
    ]


def touches(drawing):
    """How many pairs of a box and another box or a contour meet."""
    boxes = label_boxes(drawing)
    others = boxes + [area.boundary for area in areas(drawing).values()]
    return sum(one.intersects(other) for i, one in enumerate(boxes) for other in others[i + 1 :])

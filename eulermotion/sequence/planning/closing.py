"""After an erasure, the groups of contours that it left far apart move together."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.affinity import translate

from eulermotion.geometry.arrays import Point
from eulermotion.sequence.planning.step_layout import StepLayout

# In ems, between two groups:
_WIDE, _USUAL = 6.0, 3.0
_STEPS = 64  # in which a group comes nearer


def closed_up(layout: StepLayout) -> StepLayout:
    """Each group slides straight towards those that have settled, from the largest on."""
    embedding, sets = layout.embedding, layout.regions.sets
    if layout.drawing.elements or embedding.by_hand or layout.boxed:
        return layout
    groups = sorted(shapely.get_parts(shapely.union_all([*sets.values()])), key=lambda g: -g.area)
    if len(groups) < 2:
        return layout
    settled, waiting = groups[0], sorted(groups[1:], key=groups[0].distance)
    contours, curves = dict(embedding.contours), dict(embedding.curves)
    for number, group in enumerate(waiting, 1):
        shift = _approach(group, settled, shapely.union_all([settled, *waiting[number:]]))
        moved = embedding.moved(shift)
        for name in (name for name, area in sets.items() if any(shift) and area.intersects(group)):
            contours[name] = moved.contours[name]
            curves |= {name: moved.curves[name]} if name in curves else {}
        settled = settled.union(translate(group, *shift))
    if all(contours[name] is embedding.contours[name] for name in contours):
        return layout
    closed = replace(
        layout,
        embedding=replace(embedding, contours=contours, curves=curves, positions={}),
        drawing=replace(layout.drawing, contours=contours),
    )
    return layout if closed.violations() else closed


def _approach(group: shapely.Geometry, goal: shapely.Geometry, others: shapely.Geometry) -> Point:
    x = y = 0.0
    if goal.distance(group) > _WIDE:
        dx, dy = (np.subtract(goal.centroid.coords[0], group.centroid.coords[0]) / _STEPS).tolist()
        for _ in range(_STEPS):
            if translate(group, x + dx, y + dy).distance(others) < _USUAL:
                break
            x, y = x + dx, y + dy
    return x, y

"""The clear place for a set's name that is nearest to where a person wants it."""

from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Point
from eulermotion.geometry.rings import nearest_on
from eulermotion.labels.names.placement import Naming
from eulermotion.labels.names.places import MISLEADING, PanelPlaces, clashes_with
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Panel

_FUSSINESS = 0.2  # ems from the wanted place that one unit of a place's cost is worth
_LED_FROM = 1.2  # ems between the name and its line, from which a leader is worth trying


def name_near(panel: Panel, name: str, at: Point, naming: Naming) -> SetName:
    """Labels that are in the way of a place on the line do not count, as they will give way."""
    old, drawing = panel.names[name], panel.drawing
    choices, bare = (
        naming.places(PanelPlaces(each, naming.sizes(panel), naming.em), name, at)
        for each in (
            panel,
            replace(panel, drawing=Drawing(drawing.contours, totals=drawing.totals)),
        )
    )
    places = choices.usual
    on_line = (abs(places.centres - places.feet) < places.halves).all(axis=1) & (not panel.box)
    places = replace(places, costs=np.where(on_line, bare.usual.costs, places.costs))
    beyond = abs(np.subtract(at, nearest_on(drawing.contours[name], at))) - np.divide(old.size, 2)
    if beyond.max() > _LED_FROM * old.em:
        places += choices.rarer
    fixed = {
        n: other
        for n, other in panel.names.items()
        if n != name and ("name", n) in panel.edits.pinned
    }
    costs = places.costs + clashes_with(places, fixed)
    away = np.hypot(*(places.centres - at).T) / old.em
    if not (clear := costs < MISLEADING).any():
        return old
    return choices.name_at(places, int(np.where(clear, away + _FUSSINESS * costs, np.inf).argmin()))

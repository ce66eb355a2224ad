"""A zoom would leave some names out of the picture, so they move along their lines into it."""

import shapely

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, joined
from eulermotion.geometry.rings import region_of
from eulermotion.labels.fonts import BOLD
from eulermotion.labels.names.places import MISLEADING, NamePlaces, PanelPlaces, clashes_with
from eulermotion.labels.names.sizes import NameSizes
from eulermotion.labels.wrapping import TextBlock
from eulermotion.model.drawing import SetName
from eulermotion.model.frames import Panel

_SMALL = 0.75  # of its size, where it does not fit; the zoom makes up for that


def names_within(panel: Panel, room: Box, focus: Box, em: float) -> dict[str, SetName] | None:
    """The new places. None if a set that has a part in the `focus` finds none."""
    seen = {
        n: at for n, at in panel.names.items() if joined([room, box_at(at.at, at.padded)]) == room
    }
    moved = {}
    for name, old in panel.names.items():
        if name in seen or not old.foot:
            continue
        shared = PanelPlaces(panel, NameSizes(old.em, _SMALL * old.em, room, room), em)
        choices = NamePlaces(shared, name, [TextBlock(old.lines, old.size[0] / old.em, BOLD)])
        places = choices.usual + choices.rarer
        costs = places.costs + clashes_with(places, seen)
        if costs.min() < MISLEADING:
            seen[name] = moved[name] = choices.name_at(places, int(costs.argmin()))
        elif region_of(panel.drawing.contours[name]).intersects(shapely.box(*focus)):
            return None
    return moved

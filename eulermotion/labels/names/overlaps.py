"""The names that a style gives to overlaps. Each stands in its zone, or outside on a leader."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, box_shapes, grown
from eulermotion.labels.lists.grid import ROW_GAP
from eulermotion.labels.names.sizes import NameSizes
from eulermotion.labels.names.wording import wordings
from eulermotion.labels.shaping import printable
from eulermotion.labels.space.candidates import distances, grid_in, places_in
from eulermotion.labels.space.leaders import foot_in, on_leader
from eulermotion.labels.space.surroundings import Surroundings
from eulermotion.labels.wrapping import TextBlock
from eulermotion.model.drawing import SetName
from eulermotion.model.expressions import Expression, region_called
from eulermotion.model.frames import Panel
from eulermotion.model.regions import Regions
from eulermotion.model.style import Style
from eulermotion.model.zones import Zone, ordered

_SIZES = (0.9, 0.78, 0.68, 0.58)  # of a set's name, tried in turn
_LEAST = 0.8  # of a label's size, beside labels
_PLACES = 2500  # tried in a zone
# In ems of the name:
_CLEAR = (0.15, -0.08)  # across and down; the box of a line is higher than its letters
_ROOMY = 0.6  # further from a line is no better
_REACH = 8.0  # beyond the drawing, for one on a leader
# Costs, against 1 for each em from where it would best be:
_CRAMPED, _STAYING, _IN_LINE = 6.0, 0.6, 4.0


def named_zones(style: Style, sets: Collection[str], zones: Iterable[Zone]) -> dict[Zone, str]:
    """A name for a larger region goes in its zone of fewest sets, unless that has its own."""
    regions = [
        (region, printable(text))
        for key, text in style.names.items()
        if key not in sets and text.strip() and (region := _region(key, frozenset(sets)))
    ]
    zones = sorted(ordered(zones), key=len) if regions else []
    within = [([z for z in zones if z and region.holds(z)], text) for region, text in regions]
    found: dict[Zone, str] = {}
    for own, text in sorted(within, key=lambda pair: len(pair[0])):
        found |= dict.fromkeys([zone for zone in own if zone not in found][:1], text)
    return found


@lru_cache(maxsize=1024)
def _region(key: str, sets: frozenset[str]) -> Expression | None:
    return region_called(key, sets)


def overlap_names(
    panel: Panel, style: Style, sizes: NameSizes, em: float, before: Mapping[Zone, SetName]
) -> dict[Zone, SetName]:
    """All at one size: the largest at which no more of them need a leader."""
    drawing = panel.drawing
    if style.names.keys() <= drawing.contours.keys():
        return {}
    regions = Regions(drawing.contours)
    zones = regions.zones().difference(drawing.margins or ())
    texts = named_zones(style, (*drawing.contours, *drawing.empty_sets), zones)
    near = Surroundings.of(drawing, em, panel.names.values())
    rooms = {zone: max(regions.faces[zone], key=lambda face: face.area) for zone in texts}
    labelled = any(mark.lines for mark in drawing.elements.values())
    ems = [own * sizes.usual for own in _SIZES] if not labelled else [em, _LEAST * em]
    best: tuple[float, dict[Zone, SetName]] = ems[0], {}
    for size in ems:
        tried = {
            zone: _inside(wordings(text, style.typeface), size, rooms[zone], near, before.get(zone))
            for zone, text in texts.items()
        }
        if len(found := {zone: name for zone, name in tried.items() if name}) > len(best[1]):
            best = size, found
        if len(found) == len(texts):
            break
    size, found = best
    near.take(box_at(name.at, name.size) for name in found.values())
    for zone in (zone for zone in texts if zone not in found):
        text = wordings(texts[zone], style.typeface)[0]
        found[zone] = _outside(text, size, rooms[zone], near, panel.extent or rooms[zone].bounds)
    return {zone: found[zone] for zone in texts}


def _inside(
    forms: Sequence[TextBlock],
    em: float,
    face: shapely.Polygon,
    near: Surroundings,
    was: SetName | None,
) -> SetName | None:
    """Just above whatever the zone holds, or else in its middle."""
    held = near.texts[shapely.contains(face, box_shapes(*np.hsplit(near.texts, 2)))]
    corners = held[:, :2] - held[:, 2:]
    for text in forms:
        size = np.array([text.width, text.height]) * em
        goal = np.array(face.centroid.coords[0])
        if len(held):
            left, top = corners.min(axis=0)
            goal = np.array(
                [left + size[0] / 2 if len(held) > 1 else held[0, 0], top - size[1] / 2]
            )
        # In line with a list, whose first place is kept for it.
        lined = corners + size * (0.5, -0.5) - (0, ROW_GAP * em)
        lined = lined[shapely.contains_xy(face, *lined.T)]
        places = places_in(face, _PLACES, np.vstack([lined, goal, *([was.at] if was else [])]))
        half = size / 2 + np.multiply(_CLEAR, em)
        if not (fits := ~near.under(places, half).anything).any():
            continue
        costs = distances(places, goal) + (_STAYING * distances(places, was.at) if was else 0)
        if not len(held):
            gaps = near.contours_near(places, half, _ROOMY * em).gaps.min(axis=1)
            costs += _CRAMPED * (_ROOMY * em - gaps)
        costs[: len(lined)] -= _IN_LINE * em * (len(held) > 1)
        x, y = places[fits][costs[fits].argmin()].tolist()
        return SetName(text.lines, (x, y), (float(size[0]), float(size[1])))
    return None


def _outside(
    text: TextBlock, em: float, face: shapely.Polygon, near: Surroundings, bounds: Box
) -> SetName:
    size, foot = (text.width * em, text.height * em), foot_in(face, near)
    places = grid_in(np.array(grown(bounds, _REACH * em + size[0] / 2)), em / 2)
    led = on_leader(near, foot, np.divide(size, 2), em, places)
    near.take([led.box], [led.leader])
    return SetName(text.lines, led.at, size, foot, leader=True)

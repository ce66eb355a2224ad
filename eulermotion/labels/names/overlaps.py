"""The names that a style gives to overlaps. Each stands in its zone, or outside on a leader."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.boxes import box_at, box_shapes, grown
from eulermotion.labels.boxes import grid_in
from eulermotion.labels.lists.grid import ROW_GAP
from eulermotion.labels.names.sizes import NameSizes
from eulermotion.labels.names.wording import wordings
from eulermotion.labels.shaping import printable
from eulermotion.labels.wrapping import TextBlock
from eulermotion.model.drawing import FOOT_RADIUS, SetName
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
_CRAMPED, _STAYING, _IN_LINE = (
    6.0,
    0.6,
    4.0,
)  # costs, against 1 for each em from where it would best be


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
    taken = _taken(panel, em)
    rooms = {zone: max(regions.faces[zone], key=lambda face: face.area) for zone in texts}
    labelled = any(mark.lines for mark in drawing.elements.values())
    ems = [own * sizes.usual for own in _SIZES] if not labelled else [em, _LEAST * em]
    best: tuple[float, dict[Zone, SetName]] = ems[0], {}
    for size in ems:
        tried = {
            zone: _inside(
                wordings(text, style.typeface), size, rooms[zone], taken, before.get(zone)
            )
            for zone, text in texts.items()
        }
        if len(found := {zone: name for zone, name in tried.items() if name}) > len(best[1]):
            best = size, found
        if len(found) == len(texts):
            break
    size, found = best
    for zone in (zone for zone in texts if zone not in found):
        others = [*taken, *(shapely.box(*box_at(n.at, n.size)) for n in found.values())]
        text = wordings(texts[zone], style.typeface)[0]
        found[zone] = _on_leader(text, size, rooms[zone], regions, others)
    return {zone: found[zone] for zone in texts}


def _taken(panel: Panel, em: float) -> list[shapely.Geometry]:
    drawing, spiders = panel.drawing, panel.drawing.spiders.values()
    boxes = [box_at(mark.at, mark.size) for mark in drawing.elements.values() if any(mark.size)]
    texts = [*drawing.tallies.values(), *(spider.label for spider in spiders if spider.label)]
    boxes += [box_at(text.at, text.size) for text in texts]
    boxes += [box_at(name.at, name.padded) for name in panel.names.values()]
    boxes += [box_at(foot, (2 * FOOT_RADIUS * em,) * 2) for s in spiders for foot in s.feet]
    legs = [shapely.LineString([s.feet[a], s.feet[b]]) for s in spiders for a, b in s.legs]
    return [*(shapely.box(*box) for box in boxes), *legs]


def _inside(
    forms: Sequence[TextBlock],
    em: float,
    face: shapely.Polygon,
    taken: Sequence[shapely.Geometry],
    was: SetName | None,
) -> SetName | None:
    """Just above whatever the zone holds, or else in its middle."""
    held = [shape for shape in taken if face.contains(shape)]
    shapely.prepare(face)
    for text in forms:
        size = np.array([text.width, text.height]) * em
        goal = np.array(face.centroid.coords[0])
        if held:
            left, top, right, _ = shapely.total_bounds(held)
            goal = np.array([left + size[0] / 2 if held[1:] else (left + right) / 2, top])
            goal[1] -= size[1] / 2
        places = np.vstack([goal, grid_in(np.array(face.bounds), (face.area / _PLACES) ** 0.5)])
        # In line with a list, whose first place is kept for it.
        lined = shapely.bounds(held).reshape(-1, 4)[:, :2] + size * (0.5, -0.5) - (0, ROW_GAP * em)
        places = np.vstack([lined, places, *([was.at] if was else [])])
        boxes = box_shapes(places, size / 2 + np.multiply(_CLEAR, em))
        fits = shapely.contains_xy(face, *places.T)
        fits[fits] = shapely.contains(face, boxes[fits])
        fits[shapely.STRtree(taken).query(boxes, "intersects")[0]] = False
        if fits.any():
            places, gaps = places[fits], shapely.distance(face.boundary, boxes[fits])
            costs = _away(places, goal) + _CRAMPED * np.maximum(_ROOMY * em - gaps, 0) * (not held)
            costs -= _IN_LINE * em * (np.flatnonzero(fits) < len(lined)) * (len(held) > 1)
            costs += _STAYING * _away(places, was.at) if was else 0
            x, y = places[costs.argmin()].tolist()
            return SetName(text.lines, (x, y), (float(size[0]), float(size[1])))
    return None


def _on_leader(
    text: TextBlock,
    em: float,
    face: shapely.Polygon,
    regions: Regions,
    taken: Sequence[shapely.Geometry],
) -> SetName:
    free = face.difference(shapely.union_all(taken).buffer(_CLEAR[0] * em))
    foot = shapely.maximum_inscribed_circle(free if free.area else face).coords[0]
    name = SetName(text.lines, foot, (text.width * em, text.height * em), foot, leader=True)
    sets = shapely.union_all([*regions.sets.values()])
    reach = np.array(grown(sets.bounds, _REACH * em + name.size[0] / 2))
    places = grid_in(reach, em / 2)
    boxes = box_shapes(places, np.divide(name.padded, 2))
    shapely.prepare(sets)
    costs = np.where(shapely.intersects(sets, boxes), np.inf, _away(places, foot))
    tree, leaders = shapely.STRtree(taken), shapely.linestrings([(foot, at) for at in places])
    for shapes, cost in ((boxes, np.inf), (leaders, _REACH * em)):
        np.add.at(costs, tree.query(shapes, "intersects")[0], cost)
    x, y = places[costs.argmin()].tolist()
    return replace(name, at=(x, y))


def _away(places: Floats, goal: Sequence[float] | Floats) -> Floats:
    return np.hypot(*(places - goal).T)

"""Each spider's name, beside one of its feet and clear of everything else."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.boxes import box_at, box_shapes
from eulermotion.model.drawing import FOOT_RADIUS, LINE_HEIGHT, Drawing, DrawnSpider, Measure, Text

# In ems.
GAPS = (0.65, 0.9)  # from the middle of the foot to the edge of the name
CROSS_REACH = 0.4  # how much further than a foot an X reaches
BREATHING = 0.15  # kept free round the name
AMBIGUOUS = 1.0  # another spider's foot this near could be taken for the owner
FONT_SIZES = (1.5, 1.15, 0.85)  # the first holds its own beside the names of sets
# What a place costs, beside under 1 for its direction and gap.
ON_TEXT = 30.0
ON_LINE = 10.0
NEAR_OTHER_SPIDER = 4.0
SMALLER = 3.0  # for each size down
MOVING = 3.0
OTHER_FOOT = 3.0
# Up and to the right first, as on a map.
DIRECTIONS = np.radians([-45, -90, 0, -135, 180, 45, 90, 135, -22, -68, -112, -158, 22, 158])

_WORST_DIRECTION = 0.4  # the cost of the last of those directions
_TO_CORNER = 1.5  # more puts a name's corner, and not its side, towards the foot


def with_labels(
    drawing: Drawing,
    named: Sequence[str],
    predecessors: Mapping[str, DrawnSpider],
    measure: Measure,
) -> Drawing:
    """Name the `named` spiders. A name stays where it was for as long as that place is clear."""
    spiders = dict(drawing.spiders)
    lines = [shapely.LinearRing(ring) for rings in drawing.contours.values() for ring in rings]
    for spider in spiders.values():
        lines += [shapely.LineString([spider.feet[a], spider.feet[b]]) for a, b in spider.legs]
        radius = FOOT_RADIUS + CROSS_REACH * spider.cross - BREATHING
        lines += [shapely.Point(foot).buffer(radius) for foot in spider.feet]
    obstacles = shapely.STRtree(lines)
    feet = shapely.STRtree(shapely.points([foot for s in spiders.values() for foot in s.feet]))
    owners = np.array([name for name, spider in spiders.items() for _ in spider.feet])
    taken = [shapely.box(*box_at(mark.at, mark.size)) for mark in drawing.elements.values()]
    for name in sorted(named, key=lambda name: name not in predecessors):
        spider = spiders[name]
        places, sizes, costs = _choices(spider, measure(name), predecessors.get(name))
        boxes = box_shapes(places, sizes / 2 + BREATHING)
        np.add.at(costs, obstacles.query(boxes, predicate="intersects")[0], ON_LINE)
        np.add.at(costs, shapely.STRtree(taken).query(boxes, predicate="intersects")[0], ON_TEXT)
        choices, near = feet.query(boxes, predicate="dwithin", distance=AMBIGUOUS)
        costs[choices[owners[near] != name]] += NEAR_OTHER_SPIDER
        best = int(np.argmin(costs))
        (x, y), (width, height) = places[best].tolist(), sizes[best].tolist()
        spiders[name] = replace(spider, label=Text(name, (x, y), (width, height)))
        taken.append(box_shapes(places[best], sizes[best] / 2))
    return replace(drawing, spiders=spiders)


def _choices(
    spider: DrawnSpider, width: float, predecessor: DrawnSpider | None
) -> tuple[Floats, Floats, Floats]:
    """The centre, size and cost of each place that the name could take."""
    compass = np.column_stack([np.cos(DIRECTIONS), np.sin(DIRECTIONS)])
    feet = np.array(spider.feet)
    places, sizes, costs = [], [], []
    change_of_foot = np.zeros(len(feet))
    if predecessor and predecessor.label:
        was, old_feet = np.array(predecessor.label.at), np.array(predecessor.feet)
        old_foot = old_feet[np.argmin(np.linalg.norm(old_feet - was, axis=1))]
        successor = np.argmin(np.linalg.norm(feet - old_foot, axis=1))
        change_of_foot[np.arange(len(feet)) != successor] = OTHER_FOOT
        if np.isclose(predecessor.label.size[0], width * predecessor.label.size[1] / LINE_HEIGHT):
            places.append((was + (feet[successor] - old_foot))[None])
            sizes.append(np.array([predecessor.label.size]))
            larger = np.array(FONT_SIZES) > 1.01 * predecessor.label.size[1] / LINE_HEIGHT
            costs.append(np.array([SMALLER * larger.sum() - MOVING]))
    for font, gap in product(FONT_SIZES, GAPS):
        size = np.array([width, LINE_HEIGHT]) * font
        reach = gap + CROSS_REACH * spider.cross
        offsets = compass * reach + np.clip(compass * _TO_CORNER, -1, 1) * size / 2
        places.append((feet[:, None] + offsets).reshape(-1, 2))
        sizes.append(np.tile(size, (len(places[-1]), 1)))
        preferences = (
            np.linspace(0, _WORST_DIRECTION, len(compass)) + gap + SMALLER * FONT_SIZES.index(font)
        )
        costs.append(np.add.outer(change_of_foot, preferences).ravel())
    return np.concatenate(places), np.concatenate(sizes), np.concatenate(costs)

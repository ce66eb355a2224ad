"""Each spider's name, beside one of its feet and clear of everything else."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.boxes import box_at
from eulermotion.labels.names.sizes import size_in_panel
from eulermotion.labels.space.candidates import distances
from eulermotion.labels.space.surroundings import Surroundings, gaps_to_boxes
from eulermotion.model.drawing import FOOT_RADIUS, LINE_HEIGHT, Drawing, DrawnSpider, Measure, Text

# In ems.
GAPS = (0.8, 1.05)  # from the middle of the foot to the edge of the name
CROSS_REACH = 0.4  # how much further than a foot an X reaches
BREATHING = 0.15  # kept free round the name
AMBIGUOUS = 1.0  # another spider's foot this near could be taken for the owner
FONT_SIZES = (0.9, 0.72, 0.55, 0.4)  # as shares of the size of the names of sets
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
    legs = [(s.feet[one], s.feet[other]) for s in spiders.values() for one, other in s.legs]
    marks = [box_at(mark.at, mark.size) for mark in drawing.elements.values()]
    near = Surroundings(drawing.contours, marks, legs)
    feet = np.array([(*f, *[CROSS_REACH * s.cross] * 2) for s in spiders.values() for f in s.feet])
    owners = np.array([name for name, spider in spiders.items() for _ in spider.feet])
    longest = max(map(len, [*named, *drawing.contours]), default=0)
    fonts = size_in_panel(longest) * np.array(FONT_SIZES)
    for name in sorted(named, key=lambda name: name not in predecessors):
        spider = spiders[name]
        places, sizes, costs = _choices(spider, measure(name), fonts, predecessors.get(name))
        under = near.under(places, sizes / 2 + BREATHING)
        on_foot = gaps_to_boxes(places, sizes / 2, feet) < FOOT_RADIUS
        to_other = gaps_to_boxes(places, sizes / 2 + BREATHING, feet[owners != name])
        costs += ON_TEXT * under.texts + NEAR_OTHER_SPIDER * (to_other < AMBIGUOUS)
        costs += ON_LINE * (np.minimum(under.lines, 1) + on_foot)
        best = int(np.argmin(costs))
        (x, y), (width, height) = places[best].tolist(), sizes[best].tolist()
        spiders[name] = replace(spider, label=Text(name, (x, y), (width, height)))
        near.take([box_at((x, y), (width, height))])
    return replace(drawing, spiders=spiders)


def _choices(
    spider: DrawnSpider, width: float, fonts: Floats, predecessor: DrawnSpider | None
) -> tuple[Floats, Floats, Floats]:
    """The centre, size and cost of each place that the name could take."""
    compass = np.column_stack([np.cos(DIRECTIONS), np.sin(DIRECTIONS)])
    feet = np.array(spider.feet)
    places, sizes, costs = [], [], []
    change_of_foot = np.zeros(len(feet))
    if predecessor and predecessor.label:
        was, old_feet = np.array(predecessor.label.at), np.array(predecessor.feet)
        old_foot = old_feet[distances(old_feet, was).argmin()]
        successor = distances(feet, old_foot).argmin()
        change_of_foot[np.arange(len(feet)) != successor] = OTHER_FOOT
        if np.isclose(predecessor.label.size[0], width * predecessor.label.size[1] / LINE_HEIGHT):
            places.append((was + (feet[successor] - old_foot))[None])
            sizes.append(np.array([predecessor.label.size]))
            larger = fonts > 1.01 * predecessor.label.size[1] / LINE_HEIGHT
            costs.append(np.array([SMALLER * larger.sum() - MOVING]))
    for (rank, font), gap in product(enumerate(fonts), GAPS):
        size = np.array([width, LINE_HEIGHT]) * font
        reach = gap + CROSS_REACH * spider.cross
        offsets = compass * reach + np.clip(compass * _TO_CORNER, -1, 1) * size / 2
        places.append((feet[:, None] + offsets).reshape(-1, 2))
        sizes.append(np.tile(size, (len(places[-1]), 1)))
        preferences = np.linspace(0, _WORST_DIRECTION, len(compass)) + gap + SMALLER * rank
        costs.append(np.add.outer(change_of_foot, preferences).ravel())
    return np.concatenate(places), np.concatenate(sizes), np.concatenate(costs)

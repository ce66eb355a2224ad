"""Which spider of one step becomes which spider of the next, and which foot which foot."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.assignment import best_pairs
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone, ordered

# Each kind of evidence outweighs any amount of the next.
SAME_NAME = 1e6
SAME_REGION = 1e3
TIE_BREAK = 1e-3

SAME_NUMBER = 0.01  # of a tie-break: a made-up name says less than nearness does


@dataclass(frozen=True)
class SpiderFeet:
    """A spider as matching sees it."""

    named: bool
    zones: tuple[Zone, ...]  # of each foot
    feet: tuple[Point, ...] = ()  # if it has been drawn


def spider_feet(drawing: Drawing) -> dict[str, SpiderFeet]:
    if not drawing.spiders:
        return {}
    zones_at = Regions(drawing.contours).zones_at
    return {
        name: SpiderFeet(spider.label is not None, tuple(zones_at(spider.feet)), spider.feet)
        for name, spider in drawing.spiders.items()
    }


def match_spiders(
    old: Mapping[str, SpiderFeet], new: Mapping[str, SpiderFeet], kept: Zone
) -> dict[str, str]:
    """The old name of each new spider that has one.

    Names count first; then habitats that are the same region of the `kept` contours; then the
    assignment under which the remaining habitats overlap most.
    """
    if not old or not new:
        return {}
    both = [*old.values(), *new.values()]
    columns = {zone: i for i, zone in enumerate(ordered({z & kept for s in both for z in s.zones}))}
    regions = np.zeros((len(both), len(columns)))
    for row, spider in zip(regions, both, strict=True):
        row[[columns[zone & kept] for zone in spider.zones]] = 1
    was, now = regions[: len(old)], regions[len(old) :]
    common = was @ now.T
    shared = common / (np.add.outer(was.sum(axis=1), now.sum(axis=1)) - common)
    same_name = np.equal.outer(np.array(list(old)), np.array(list(new)))
    named = np.outer([s.named for s in old.values()], [s.named for s in new.values()])
    ties = SAME_NUMBER * same_name
    if all(spider.feet for spider in both):
        middles = [np.mean(spider.feet, axis=0).tolist() for spider in both]
        ties += 1 / (1 + foot_distances(middles[: len(old)], middles[len(old) :]))
    score = SAME_REGION * (shared == 1) + shared + TIE_BREAK * ties
    # Two names are two spiders, unless the habitat shows that one was only renamed.
    score *= (shared == 1) | ((shared > 0) & ~named)
    score[named & same_name] = SAME_NAME
    old_names, names = list(old), list(new)
    return {names[j]: old_names[i] for i, j in best_pairs(score) if score[i, j]}


def foot_distances(old: ArrayLike, new: ArrayLike) -> Floats:
    offsets = np.array(old)[:, None] - np.array(new)[None]
    return np.hypot(offsets[..., 0], offsets[..., 1])


def match_feet(old: SpiderFeet, new: SpiderFeet, kept: Zone, distances: Floats) -> dict[int, int]:
    """The old index of each new foot that has one: the nearest in a corresponding zone."""
    same = np.array([[a & kept == b & kept for b in new.zones] for a in old.zones])
    score = same * (2 - distances / (distances.max() + 1e-12))
    return {j: i for i, j in best_pairs(score) if same[i, j]}

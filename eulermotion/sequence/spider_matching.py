"""Which spider of one step becomes which spider of the next, and which foot which foot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from eulermotion.model.drawing import Drawing, Floats, Point
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone
from eulermotion.sequence.assignment import best_pairs
from eulermotion.sequence.panels import overlap

# Each kind of evidence outweighs any amount of the next.
SAME_NAME = 1e6
SAME_REGION = 1e3
TIE_BREAK = 1e-3


@dataclass(frozen=True)
class Footing:
    """A spider as matching sees it."""

    named: bool
    zones: tuple[Zone, ...]  # of each foot
    feet: tuple[Point, ...] = ()  # if it has been drawn


def footings(drawing: Drawing) -> dict[str, Footing]:
    if not drawing.spiders:
        return {}
    regions = Regions(drawing.contours)
    return {
        name: Footing(spider.label is not None, tuple(regions.zones_at(spider.feet)), spider.feet)
        for name, spider in drawing.spiders.items()
    }


def match_spiders(
    old: Mapping[str, Footing], new: Mapping[str, Footing], kept: Zone
) -> dict[str, str]:
    """The old name of each new spider that has one.

    Names count first; then habitats that are the same region of the `kept` contours; then the
    assignment under which the remaining habitats overlap most.
    """
    old_regions = [{zone & kept for zone in spider.zones} for spider in old.values()]
    new_regions = [{zone & kept for zone in spider.zones} for spider in new.values()]
    score = np.zeros((len(old), len(new)))
    for i, (old_name, one) in enumerate(old.items()):
        for j, (name, other) in enumerate(new.items()):
            shared = overlap(old_regions[i], new_regions[j])
            both_named = one.named and other.named
            if both_named and old_name == name:
                score[i, j] = SAME_NAME
            elif shared == 1 or (shared and not both_named):
                closeness = _closeness(one, other) + 0.01 * (old_name == name)
                score[i, j] = SAME_REGION * (shared == 1) + shared + TIE_BREAK * closeness
    old_names, names = list(old), list(new)
    return {names[j]: old_names[i] for i, j in best_pairs(score) if score[i, j]}


def _closeness(one: Footing, other: Footing) -> float:
    if not one.feet or not other.feet:
        return 0.0
    return 1 / (1 + float(foot_distances(one.feet, other.feet).min(axis=0).mean()))


def foot_distances(old: Sequence[Point], new: Sequence[Point]) -> Floats:
    offsets = np.array(old)[:, None] - np.array(new)[None]
    return np.hypot(offsets[..., 0], offsets[..., 1])


def match_feet(old: Footing, new: Footing, kept: Zone, distances: Floats) -> dict[int, int]:
    """The old index of each new foot that has one: the nearest in a corresponding zone."""
    same = np.array([[a & kept == b & kept for b in new.zones] for a in old.zones])
    score = same * (2 - distances / (distances.max() + 1e-12))
    return {j: i for i, j in best_pairs(score) if same[i, j]}

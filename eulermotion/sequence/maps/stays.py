"""The runs of steps in which each element is a bystander, and so can keep one seat."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone


@dataclass
class Stay:
    name: str
    start: int
    stop: int
    zone: Zone  # all the sets that it is in meanwhile, though some may open or close
    known: Zone  # all the sets that are drawn meanwhile
    displaced: bool = False  # it begins because a set has opened again with other members


def sets_drawn(diagram: Diagram) -> Zone:
    return OUTSIDE.union(*diagram.zones)


def stays_in(diagrams: Sequence[Diagram], steps: range) -> list[Stay]:
    """In the order in which they begin."""
    stays: list[Stay] = []
    latest: dict[str, Stay] = {}
    before = OUTSIDE
    for step in steps:
        drawn = sets_drawn(diagrams[step])
        for name, zone in diagrams[step].elements.items():
            stay = latest.get(name)
            stood = stay is not None and stay.stop == step
            if stay and stood and zone & stay.known == stay.zone & drawn:
                stay.stop, stay.zone, stay.known = step + 1, stay.zone | zone, stay.known | drawn
                continue
            displaced = bool(stay and stood and not (zone ^ stay.zone) & before & drawn)
            latest[name] = Stay(name, step, step + 1, zone, drawn, displaced)
            stays.append(latest[name])
        before = drawn
    return stays


def last_places(homes: Sequence[Mapping[str, Zone]]) -> list[dict[str, int]]:
    """By step and name: the fewest names that its list has while it stays there.

    A name that stands no later than that never has an empty place before it.
    """
    counts = [Counter(step.values()) for step in homes]
    lives: dict[str, list[tuple[int, Zone]]] = {}
    for index, step in enumerate(homes):
        for name, zone in step.items():
            lives.setdefault(name, []).append((index, zone))
    found: list[dict[str, int]] = [{} for _ in homes]
    for name, life in lives.items():
        for (_, zone), run in groupby(enumerate(life), lambda at: (at[1][0] - at[0], at[1][1])):
            stay = [index for _, (index, _) in run]
            fewest = min(counts[index][zone] for index in stay)
            for index in stay:
                found[index][name] = fewest
    return found

"""Spiders between two drawings: matched feet travel, with their legs and names."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from eulermotion.geometry.arrays import Point
from eulermotion.model.drawing import FOOT_SIZE, DrawnSpider, Text
from eulermotion.model.frames import Part
from eulermotion.motion.easing import mix_points
from eulermotion.motion.labels.groups import MovingLabel
from eulermotion.sequence.changes import PanelChange
from eulermotion.sequence.matching.spiders import foot_distances, match_feet
from eulermotion.support.graphs import spanning_tree

Leg = tuple[int, int]


@dataclass(frozen=True)
class _Pair:
    """A spider at both ends. Each tuple of two is (old, new)."""

    names: tuple[str, str]
    drawn: tuple[DrawnSpider, DrawnSpider]
    feet: list[tuple[int, int]]
    legs: list[tuple[int, int]]


class SpiderTween:
    """A spider in pieces would read as several, so its lasting feet are always joined.

    `ends` are the old and the new spiders with the `bridges`, legs that do that job meanwhile.
    """

    def __init__(self, change: PanelChange) -> None:
        old, new, kept = change.old.drawing, change.new.drawing, change.kept
        self.ends = dict(old.spiders), dict(new.spiders)
        self.bridges: tuple[list[Part], list[Part]] = [], []
        was, now = change.feet
        self._pairs, self.labels = [], list[MovingLabel]()
        for name, old_name in change.spiders.items():
            one, other = old.spiders[old_name], new.spiders[name]
            distances = foot_distances(one.feet, other.feet)
            origins = match_feet(was[old_name], now[name], kept, distances)
            # A name cannot fade by itself, so a spider whose name changes is replaced.
            if origins and (one.label and one.label.text) == (other.label and other.label.text):
                feet = sorted((origin, index) for index, origin in origins.items())
                lasting = _lasting_legs(one, other, origins)
                one = self._bridged(0, old_name, [(origins[a], origins[b]) for a, b in lasting])
                other = self._bridged(1, name, lasting)
                legs = _matched_legs(one, other, origins)
                self._pairs.append(_Pair((old_name, name), (one, other), feet, legs))
                for a, b in feet:
                    start, end = was[old_name].zones[a] & kept, now[name].zones[b] & kept
                    way = one.feet[a], other.feet[b]
                    self.labels.append(MovingLabel(*way, FOOT_SIZE, start & end, free=start ^ end))
        self.moves = any(label.start != label.end for label in self.labels) or any(
            pair.drawn[0].label != pair.drawn[1].label for pair in self._pairs
        )

    def _bridged(self, end: int, name: str, legs: list[Leg]) -> DrawnSpider:
        spider = self.ends[end][name]
        own = set(map(frozenset, spider.legs))
        extra = [leg for leg in legs if frozenset(leg) not in own]
        self.bridges[end].extend(("leg", (name, len(spider.legs) + i)) for i in range(len(extra)))
        self.ends[end][name] = replace(spider, legs=(*spider.legs, *extra))
        return self.ends[end][name]

    def unshared(self, end: int) -> Iterator[Part]:
        """The spiders, feet and legs at one end, 0 or 1, that the other end lacks."""
        pairs = {pair.names[end]: pair for pair in self._pairs}
        for name, spider in self.ends[end].items():
            if name not in pairs:
                yield "spider", name
                continue
            feet, legs = ({m[end] for m in kept} for kept in (pairs[name].feet, pairs[name].legs))
            yield from (("foot", (name, i)) for i in range(len(spider.feet)) if i not in feet)
            yield from (("leg", (name, i)) for i in range(len(spider.legs)) if i not in legs)

    def at(
        self, share: float, places: Sequence[Point], opacities: Mapping[int, float]
    ) -> tuple[dict[str, DrawnSpider], dict[Part, float]]:
        """The matched spiders and their fades, given the place and opacity of each of `labels`.

        Feet and legs keep their new indices; those that are yet to arrive are transparent.
        """
        spiders, fades, first = {}, dict[Part, float](), 0
        for pair in self._pairs:
            name, new = pair.names[1], pair.drawn[1]
            feet, seen = list(new.feet), [0.0] * len(new.feet)
            for label, (_, index) in enumerate(pair.feet, first):
                feet[index], seen[index] = places[label], opacities.get(label, 1.0)
            first += len(pair.feet)
            lasting = {index for _, index in pair.legs}
            for index, (a, b) in enumerate(new.legs):
                fades["leg", (name, index)] = min(seen[a], seen[b]) if index in lasting else 0.0
            fades.update({("foot", (name, index)): level for index, level in enumerate(seen)})
            spiders[name] = replace(new, feet=tuple(feet), label=_label(pair, feet, share))
        return spiders, {part: level for part, level in fades.items() if level < 1}


def _lasting_legs(old: DrawnSpider, new: DrawnSpider, origins: Mapping[int, int]) -> list[Leg]:
    """A tree on the matched feet, by their new numbers, with as few legs of its own as can be."""
    successors = {origin: index for index, origin in origins.items()}
    olds = [
        (successors[a], successors[b]) for a, b in old.legs if a in successors and b in successors
    ]
    news = [(a, b) for a, b in new.legs if a in origins and b in origins]
    known = set(map(frozenset, olds))
    tree = spanning_tree([*sorted(news, key=lambda leg: frozenset(leg) not in known), *olds])
    if len(tree) == len(origins) - 1:
        return tree
    pairs = combinations(sorted(origins), 2)
    return spanning_tree(
        [*tree, *sorted(pairs, key=lambda leg: math.dist(new.feet[leg[0]], new.feet[leg[1]]))]
    )


def _matched_legs(
    old: DrawnSpider, new: DrawnSpider, origins: Mapping[int, int]
) -> list[tuple[int, int]]:
    indices = {frozenset(leg): index for index, leg in enumerate(old.legs)}
    ends = [frozenset(origins.get(foot, -1) for foot in leg) for leg in new.legs]
    return [(indices[leg], index) for index, leg in enumerate(ends) if leg in indices]


def _label(pair: _Pair, feet: Sequence[Point], share: float) -> Text | None:
    """The name follows any detour of the foot that it ends nearest to."""
    old, new = pair.drawn
    if old.label is None or new.label is None:
        return None
    gaps = foot_distances([new.label.at], new.feet)[0]
    origin, index = min(pair.feet, key=lambda match: gaps[match[1]])
    straight = mix_points(old.feet[origin], new.feet[index], share)
    x, y = mix_points(old.label.at, new.label.at, share)
    at = x + feet[index][0] - straight[0], y + feet[index][1] - straight[1]
    return replace(new.label, at=at, size=mix_points(old.label.size, new.label.size, share))

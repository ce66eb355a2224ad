"""What a step of a timeline changed, in words: who moved, who came and went, and what grew."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from eulermotion.labels.numbering import Numbering
from eulermotion.model.frames import KeyFrames
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.render.text.phrases import Phrases
from eulermotion.sequence.changes import PanelChange

# From the fullest caption to the shortest: the most names in a list; whether those who came or
# went are told set by set; and the most groups of movers, and of sets that grew or shrank.
_WORDINGS = (
    *((names, True, 6, 4) for names in (8, 5, 3)),
    *((names, False, 6, 3) for names in (5, 3, 2)),
    *((2, False, groups, 2) for groups in (4, 3)),
    *((names, False, groups, 1) for groups in (3, 2, 1) for names in (1, 0)),
    (0, False, 0, 1),
)
ADEQUATE = 5  # the last of those that leaves nothing out but names


@dataclass(frozen=True)
class Group:
    """Those of whom the same is said."""

    names: tuple[str, ...]
    verb: str  # in the plural
    sets: tuple[str, ...] = ()  # that they join or leave, or the two that they move between
    others: bool = False  # they are what is left over, and are only counted


class News:
    def __init__(self, change: PanelChange, key_frames: KeyFrames) -> None:
        self.change, self._settings = change, key_frames.settings
        self._say, self._names = Phrases(key_frames.style.words), key_frames.style.names
        self._weights = {**change.old.diagram.weights, **change.new.diagram.weights}
        # Members that are too many to have places are not named.
        self._named = bool(change.old.drawing.elements or change.new.drawing.elements)
        # Where some are in no set, to be absent is something else than to leave the sets.
        self._absence = any(OUTSIDE in p.diagram.homes.values() for p in (change.old, change.new))

    def wordings(self) -> list[str]:
        return [self.worded(*wording) for wording in _WORDINGS]

    def worded(self, names: int, by_set: bool, groups: int, sets: int) -> str:
        sizes = dict(self._sizes[:sets])
        said = []
        for group in self._groups(by_set, groups) if self._named else ():
            text = self.clause(group, names)
            if len(group.sets) == 1 and (size := sizes.pop(group.sets[0], None)):
                text = self._say(f"which {size[0]}", what=text, way=size[1])
            said.append(text)
        said += [
            self._say(verb, who=self._shown(name), way=way) for name, (verb, way) in sizes.items()
        ]
        return "; ".join(said)

    def clause(self, group: Group, most: int) -> str:
        say, verb, sets = self._say, group.verb, [*map(self._shown, group.sets)]
        if len(group.names) == 1:
            first, space, rest = verb.partition(" ")
            verb = ("is" if first == "are" else f"{first}s") + space + rest
        who = say.listed(group.names, most)
        if group.others and len(group.names) > 1:
            who = say("others", n=f"{len(group.names):,}")
        way = say.way(*sets) if group.verb == "move" else ""
        return say(verb, who=who, sets=say.listed(sets), way=way)

    @cached_property
    def moved(self) -> list[Group]:
        """Set by set, those who moved and those who came. Movers lead."""
        return self._by_event([*self.change.movers, *self.change.arrived])

    def _groups(self, by_set: bool, most: int) -> Iterator[Group]:
        change = self.change
        groups = [*self.moved, *self._by_event(change.left)] if by_set else []
        if by_set and len(groups) <= most:
            yield from groups
            return
        groups = self._by_event(change.movers)
        told = groups if len(groups) <= most + bool(most) else groups[:most]
        yield from told
        # Nobody is counted twice.
        named = {name for group in told for name in group.names}
        if rest := self._in_order(name for name in change.movers if name not in named):
            yield Group(rest, "change sets", others=bool(told))
        ends = (
            (change.arrived, change.new, "join", "are new"),
            (change.left, change.old, "leave", "are gone"),
        )
        for names, panel, verb, plainly in ends:
            zones = {panel.diagram.homes[name] for name in names}
            if len(zones) == 1 and (zone := zones.pop()) and not self._absence:
                yield Group(self._in_order(names), verb, tuple(sorted(zone)))
            elif names:
                yield Group(self._in_order(names), plainly)

    def _by_event(self, elements: Sequence[str]) -> list[Group]:
        old, new = self.change.old.diagram.homes, self.change.new.diagram.homes
        events: dict[tuple[str, tuple[str, ...]], list[str]] = {}
        for name in elements:
            was, now = old.get(name, OUTSIDE), new.get(name, OUTSIDE)
            joined, left = sorted(now - was), sorted(was - now)
            own: list[tuple[str, tuple[str, ...]]]
            own = [*(("join", (n,)) for n in joined), *(("leave", (n,)) for n in left)]
            own = [("move", (*left, *joined))] if len(joined) == len(left) == 1 else own
            if self._absence and not (name in old and name in new):
                own = [("are new in", (*joined,))] * bool(joined)
            for event in own or [("are new" if name in new else "are gone", ())]:
                events.setdefault(event, []).append(name)
        merged: dict[tuple[str, tuple[str, ...]], tuple[str, ...]] = {}
        for (verb, sets), names in events.items():
            key = verb, self._in_order(names)
            merged[key] = merged.get(key, ()) + sets
        movers = {*self.change.movers}

        def rank(group: Group) -> tuple:
            size = sum(self._weights.get(name, 1) for name in group.names)
            return movers.isdisjoint(group.names), not group.sets, -size, group.verb, group.sets

        return sorted(
            (Group(names, verb, sets) for (verb, names), sets in merged.items()), key=rank
        )

    def _in_order(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(names, key=lambda name: (-self._weights.get(name, 0), name)))

    def _shown(self, name: str) -> str:
        return self._names.get(name, name)

    @cached_property
    def _sizes(self) -> list[tuple[str, tuple[str, str]]]:
        """The sets whose numbers change, most first, each with a verb and the two numbers.

        If no set's does, then the overlaps of two.
        """
        ends, settings = [self.change.old.diagram, self.change.new.diagram], self._settings
        if not all(diagram.counts or not diagram.zones for diagram in ends):
            return []
        percent = settings.show == "percent" or (bool(settings.total) and not settings.show)
        numbering = Numbering(percent, settings.total, settings.number_format, set_totals=True)
        zones = ordered({*ends[0].counts, *ends[1].counts})
        sets = sorted(OUTSIDE.union(*zones) - self.change.unsaid)
        pairs = dict.fromkeys(pair for zone in zones for pair in combinations(sorted(zone), 2))
        for regions in (
            {n: Zone([n]) for n in sets},
            {" & ".join(map(self._shown, p)): Zone(p) for p in pairs},
        ):
            (was, old), (now, new) = (_totals(diagram, regions, numbering) for diagram in ends)
            names = sorted(
                (n for n in regions if old[n] != new[n]), key=lambda n: -abs(now[n] - was[n])
            )
            if names:
                verbs = {name: "rises" if now[name] > was[name] else "falls" for name in names}
                return [(n, (verbs[n], self._say.way(old[n], new[n]))) for n in names]
        return []


def _totals(
    diagram: Diagram, regions: Mapping[str, Zone], numbering: Numbering
) -> tuple[dict[str, float], dict[str, str]]:
    """Of each region: its size, or its share if shares are shown, and that as it is written."""
    sizes = {
        name: math.fsum(count for zone, count in diagram.counts.items() if sets <= zone)
        for name, sets in regions.items()
    }
    whole = math.fsum(diagram.counts.values())
    fixed = replace(numbering, total=numbering.total or whole or 1)
    texts = fixed.of_sets(replace(diagram, counts={Zone([n]): own for n, own in sizes.items()}))
    scale = 1 / (fixed.total or 1) if numbering.percent and not diagram.shares else 1
    return {name: scale * own for name, own in sizes.items()}, texts

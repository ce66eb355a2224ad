"""The map of a stretch: every zone that its steps need, and as many seats as each needs at once."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, groupby
from unicodedata import combining, normalize

from eulermotion.model.drawing import Columns, Mark
from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.sequence.maps.stays import Stay, fewest_during, sets_drawn, stays_in

_AGAIN = "\1"  # parts a name from a number, in the key of a further seat that is called after it


@dataclass(eq=False)
class Seat:
    zone: Zone
    mark: Mark  # large enough for all who hold it
    last_place: int  # in its list, if it is never to have an empty seat before it
    stays: list[Stay] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Map:
    """The seats of each list are in its order."""

    steps: range
    zones: frozenset[Zone]
    seats: Sequence[Seat]


@dataclass(frozen=True, eq=False)
class Keyed:
    """A map as a diagram that can be drawn like any step. Its elements are the seats."""

    steps: range
    diagram: Diagram
    marks: Mapping[str, Mark]
    keys: Sequence[Mapping[str, str]]  # by step and element, its seat


class Seating:
    """For the successive states of one panel. A list longer than `unordered` is alphabetical."""

    def __init__(
        self, diagrams: Sequence[Diagram], marks: Sequence[Mapping[str, Mark]], unordered: float
    ) -> None:
        self.diagrams, self.marks, self._unordered = diagrams, marks, unordered
        self._linked = {name for diagram in diagrams for link in diagram.links for name in link}
        self._alphabet = {name: natural(name) for name in set[str]().union(*marks)}
        # Seats for the whole timeline give each list an order that suits the other maps too.
        self._last: dict[tuple[int, str], int] = {}
        lists: dict[Zone, list[Stay]] = {}
        for stay in stays_in(diagrams, range(len(diagrams)), alike=True):
            if marks[stay.start][stay.name].listed:
                lists.setdefault(stay.zone, []).append(stay)
        self._last = {
            (step, stay.name): seat.last_place
            for zone, stays in lists.items()
            for seat in self._seats(zone, stays)
            for stay in seat.stays
            for step in range(stay.start, stay.stop)
        }

    def map_of(self, steps: range) -> Map:
        stays, zones = stays_in(self.diagrams, steps), dict[Zone, list[Stay]]()
        # Those who are known of more sets go first, and the others join them where that is true.
        for stay in sorted(stays, key=lambda stay: -len(stay.known)):
            zones.setdefault(_zone_for(stay.zone, stay.known, zones), []).append(stay)
        for diagram in sorted(self.diagrams[steps.start : steps.stop], key=_fewest_sets_last):
            drawn = sets_drawn(diagram)
            for zone in ordered(diagram.zones):
                zones.setdefault(_zone_for(zone, drawn, zones), [])
        seats = [seat for zone in ordered(zones) for seat in self._seats(zone, zones[zone])]
        return Map(steps, frozenset(zones) - {OUTSIDE}, seats)

    def _seats(self, zone: Zone, stays: Sequence[Stay]) -> list[Seat]:
        """Those who will stay longest take the seats that are seldom empty."""
        last = {
            stay: min(fewest, *(self._last.get((k, stay.name), fewest) for k in stay.ends))
            for stay, fewest in zip(stays, fewest_during(stays), strict=True)
        }
        seats: list[Seat] = []
        turns = sorted(stays, key=lambda s: (s.start, last[s], self._alphabet[s.name]))
        for start, turn in groupby(turns, lambda stay: stay.start):
            coming = list(turn)
            free = [seat for seat in seats if seat.stays[-1].stop <= start]
            free.sort(key=lambda seat: seat.last_place)
            # One who returns has the same seat again, unless that would leave a hole in a list.
            near = (s for k, s in enumerate(free) if k < len(coming) or not s.mark.listed)
            were = {own.name: seat for seat in near for own in seat.stays}
            for stay in sorted(coming, key=lambda stay: stay.name not in were):
                mark = self.marks[start][stay.name]
                fitting = (
                    s for s in free if s.mark.listed == mark.listed and self._shares(s, stay)
                )
                seat = were[stay.name] if were.get(stay.name) in free else next(fitting, None)
                if seat:
                    free.remove(seat)
                else:
                    seats.append(seat := Seat(zone, mark, last[stay]))
                width, height = map(max, seat.mark.size, mark.size)
                seat.mark = replace(seat.mark, size=(width, height))
                seat.last_place = min(seat.last_place, last[stay])
                seat.stays.append(stay)
        seats.sort(key=lambda seat: self._alphabet[seat.stays[0].name])
        listed = [seat for seat in seats if seat.mark.listed]
        listed = self._unshared(listed) if len(listed) > self._unordered else _in_order(listed)
        return listed + [seat for seat in seats if not seat.mark.listed]

    def _unshared(self, seats: Sequence[Seat]) -> list[Seat]:
        """One for each name, in alphabetical order."""
        own: dict[str, Seat] = {}
        for seat in seats:
            for stay in seat.stays:
                mark = self.marks[stay.start][stay.name]
                own.setdefault(stay.name, Seat(seat.zone, mark, seat.last_place)).stays.append(stay)
        for seat in own.values():
            seat.stays.sort(key=lambda stay: stay.start)
        return [own[name] for name in sorted(own, key=self._alphabet.__getitem__)]

    def _shares(self, seat: Seat, stay: Stay) -> bool:
        """An element with links needs a place of its own, near those that it is linked to."""
        return self._linked.isdisjoint((seat.stays[0].name, stay.name))

    def keyed(self, maps: Sequence[Map], afresh: Collection[int]) -> Iterator[Keyed]:
        """A seat is called after its first holder, or as a bystander's was in the map before.

        In the steps that start `afresh`, each seat has the very name of its holder.
        """
        before: Mapping[str, str] = {}
        for own in maps:
            start = own.steps.start
            keys = _keys(own, {} if start in afresh else before)
            by_step: list[dict[str, str]] = [{} for _ in own.steps]
            for seat in own.seats:
                for stay in seat.stays:
                    for step in range(stay.start, stay.stop):
                        by_step[step - start][stay.name] = keys[seat]
            diagram = _united(self.diagrams[start : own.steps.stop], own.zones, by_step)
            diagram = replace(diagram, elements={keys[seat]: seat.zone for seat in own.seats})
            yield Keyed(own.steps, diagram, {keys[s]: s.mark for s in own.seats}, by_step)
            before = by_step[-1]


def natural(name: str) -> tuple[list[str | int], str]:
    """A key that ignores case and accents, and puts "g2" before "g10"."""
    plain = "".join(c for c in normalize("NFKD", name.casefold()) if not combining(c))
    parts = re.split(r"([0-9]{1,30})", plain)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def out_of_order(lists: Sequence[Columns], unordered: float) -> bool:
    """Whether any list that is longer than `unordered` is not alphabetical."""
    read = ([name for column in columns for name in column] for columns in lists)
    return any(len(names) > unordered and names != sorted(names, key=natural) for names in read)


def _fewest_sets_last(diagram: Diagram) -> int:
    return -len(sets_drawn(diagram))


def _zone_for(zone: Zone, known: Zone, zones: Mapping[Zone, Sequence[Stay]]) -> Zone:
    """Itself if the map has it, or else the fullest zone that looks the same among these sets."""
    if zone in zones or not zone:
        return zone
    alike = (other for other in zones if other & known == zone)
    return max(alike, key=lambda other: len(zones[other]), default=zone)


def _in_order(seats: Sequence[Seat]) -> list[Seat]:
    """By Lawler's rule: as near to the given order as their last places allow."""
    waiting, backwards = list(seats), []
    while waiting:
        latest = [min(seat.last_place, len(waiting)) for seat in reversed(waiting)]
        backwards.append(waiting.pop(-1 - latest.index(max(latest))))
    return backwards[::-1]


def _keys(own: Map, before: Mapping[str, str]) -> dict[Seat, str]:
    firsts = {seat: seat.stays[0] for seat in own.seats}
    keys = {
        seat: before[stay.name]
        for seat, stay in firsts.items()
        if stay.start == own.steps.start and stay.name in before
    }
    taken = set(keys.values())
    for seat in sorted(firsts, key=lambda seat: firsts[seat].start):
        if seat not in keys:
            name = firsts[seat].name
            tries = (f"{name}{_AGAIN}{number}" if number else name for number in count())
            keys[seat] = next(key for key in tries if key not in taken)
            taken.add(keys[seat])
    return keys


def _united(
    diagrams: Sequence[Diagram], zones: frozenset[Zone], keys: Sequence[Mapping[str, str]]
) -> Diagram:
    """All that these say, but for their elements. Each zone has the largest of its counts."""
    pairs = zip(diagrams, keys, strict=True)
    links = tuple(dict.fromkeys((own[a], own[b]) for d, own in pairs for a, b in d.links))
    if len(diagrams) == 1:
        return replace(diagrams[0], links=links)
    counts: dict[Zone, float] = {}
    for diagram in (diagram for diagram in diagrams if diagram.counts):
        drawn = sets_drawn(diagram)
        for zone in ordered(zones | {OUTSIDE}):
            if (amount := diagram.counts.get(zone & drawn, 0)) > counts.get(zone, 0):
                counts[zone] = amount
    return Diagram(
        tuple(dict.fromkeys(name for diagram in diagrams for name in diagram.contours)),
        zones,
        links=links,
        counts=counts,
        members=next((diagram.members for diagram in diagrams if diagram.members), {}),
        shares=any(diagram.shares for diagram in diagrams),
        free_areas=bool(counts),
    )

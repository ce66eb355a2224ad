"""At which stage and by which route each group of movers goes.

A group travels while the contours stand still: after they have moved if it can, and else before.
Meanwhile it waits in a clear place of the zone that it is to leave, or has joined.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eulermotion.geometry.arrays import Flags, Floats
from eulermotion.model.frames import Panel
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.motion.movers.flights import Flight
from eulermotion.motion.movers.groups import NEAR, MovingGroup
from eulermotion.motion.movers.routing import Router
from eulermotion.sequence.changes import PanelChange

_MOST_TRIED = 90  # groups; beyond so many, one with no route is no longer split to find some
_FURTHEST = 12.0  # ems that a name may go to gather
_OVERLAP = 0.5  # of their sizes: names that are nearer hide each other
_PADDING = 0.5  # ems that a card adds to its names
# What it costs to cover these, against 1 for a bystander.
_SEAT, _WAITING = 4.0, 9.0


@dataclass(frozen=True, eq=False)
class Journey:
    """With neither flight, the group goes as the contours move."""

    group: MovingGroup
    early: Flight | None = None
    late: Flight | None = None
    waits: bool = True  # it crosses no line while the contours move
    lifted: bool = True

    @property
    def flights(self) -> list[Flight]:
        return [flight for flight in (self.early, self.late) if flight]

    @property
    def faults(self) -> int:
        return 2 * (not all(flight.true for flight in self.flights)) + (not self.waits)

    @property
    def ride(self) -> tuple[Floats, Floats]:
        """Its places before and after the contours move."""
        group = self.group
        return (
            self.early.ends if self.early else group.starts,
            self.late.starts if self.late else group.ends,
        )


class Journeys:
    """If the picture is `still`, nothing else moves, and each group goes from seat to seat."""

    def __init__(
        self, change: PanelChange, groups: Sequence[MovingGroup], still: bool, em: float
    ) -> None:
        self._change, self._groups, self._still, self._em = change, groups, still, em
        self._closed, self._opened = Zone(change.closed), Zone(change.opened)
        self.stranded = False  # a group needs the stage in which bystanders move
        self.all = list(self._planned())
        self._go_together()
        while still and self._free_a_seat():
            pass
        self.all = [replace(own, lifted=self._needs_lifting(own)) for own in self.all]

    def _go_together(self) -> None:
        """One stage of travel is easier to follow than two."""
        late, sooner = [journey for journey in self.all if journey.late], {}
        if not any(j.early for j in self.all) or any(j.group.end & self._opened for j in late):
            return
        for journey in late:
            sooner[journey] = self._early(journey.group)
            if sooner[journey].faults > journey.faults:
                return
        self.all = [sooner.get(journey, journey) for journey in self.all]

    def _free_a_seat(self) -> bool:
        """One who waits where another lands early goes early too. Returns whether any did."""
        landed = [(j.early.ends, j.group.sizes) for j in self.all if j.early]
        for place, journey in enumerate(self.all):
            group = journey.group
            if not (journey.early or group.end & self._opened) and any(
                _overlaps(group.starts, group.sizes, *own).any() for own in landed
            ):
                self.all[place] = self._early(group)
                return True
        return False

    def _planned(self) -> Iterator[Journey]:
        groups, tried = list(self._groups)[::-1], len(self._groups)
        while groups:
            journey = self._best(group := groups.pop())
            if journey.faults > 1 and self._is_bystander(group):
                self.stranded = True
                journey = journey if self._still else self._within_zone(group)
            unfit = journey.faults > 1 or not all(map(self._is_tidy, journey.flights))
            if unfit and len(group.names) > 1 and tried < _MOST_TRIED:
                groups += group.in_parts(2)[::-1]
                tried += 2
                continue
            padded = group.sizes + _PADDING * self._em
            if journey.early and not self._still:
                self._before.avoid(journey.early.ends, padded, _WAITING)
            if journey.late and not self._still:
                self._after.avoid(journey.late.starts, padded, _WAITING)
            yield journey

    def _best(self, group: MovingGroup) -> Journey:
        leaves, joins = group.start & self._closed, group.end & self._opened
        if leaves and joins:
            return self._in_two(group)
        if leaves or joins:
            return self._early(group) if leaves else self._late(group)
        near = np.hypot(*(group.ends - group.starts).T).max() < NEAR * self._em
        if near and not self._still:
            return Journey(group, waits=False)
        # A number is best seen to go before the areas and the numbers of zones change.
        usual, other = (self._early, self._late) if group.number else (self._late, self._early)
        best = usual(group)
        if best.faults:
            best = min(best, other(group), key=lambda own: own.faults)
        idle = not (self._still or best.waits) and best.flights[0].length < NEAR * self._em
        return Journey(group, waits=False) if idle else best

    def _is_bystander(self, group: MovingGroup) -> bool:
        """To the sets that last: it only enters one that opens, or leaves one that closes."""
        return not (group.number or (group.start ^ group.end) & self._change.kept)

    def _within_zone(self, group: MovingGroup) -> Journey:
        """It crosses just the line that opens or closes, and goes the rest as bystanders do."""
        early = late = None
        both = group.start & group.end
        if group.start & self._closed:
            early, _ = self._before.to_wait(
                group, group.starts, group.starts.mean(0), both, OUTSIDE
            )
        if group.end & self._opened:
            late, _ = self._after.to_wait(group, group.ends, group.ends.mean(0), both, OUTSIDE)
        return Journey(group, early, late.reversed if late else None)

    def _late(self, group: MovingGroup) -> Journey:
        flight, waits = self._trip(self._after, group, group.ends, group.starts, group.start)
        return Journey(group, late=flight.reversed, waits=waits)

    def _early(self, group: MovingGroup) -> Journey:
        flight, waits = self._trip(self._before, group, group.starts, group.ends, group.end)
        return Journey(group, early=flight, waits=waits)

    def _in_two(self, group: MovingGroup) -> Journey:
        """Just out of the set that closes, and later into the one that opens."""
        free = (group.start ^ group.end) - self._closed
        middle, both = group.starts.mean(axis=0), group.start & group.end
        early, _ = self._before.to_wait(group, group.starts, middle, both, free)
        late, waits = self._trip(
            self._after, group, group.ends, early.ends, both, free - self._opened
        )
        return Journey(group, early, late.reversed, waits)

    def _trip(
        self,
        router: Router,
        group: MovingGroup,
        seats: Floats,
        near: Floats,
        within: Zone,
        free: Zone = OUTSIDE,
    ) -> tuple[Flight, bool]:
        if self._still or router.is_clear(near, group.sizes, within, free):
            return router.to_places(group, seats, near), True
        return router.to_wait(group, seats, near.mean(axis=0), within, free)

    def _needs_lifting(self, journey: Journey) -> bool:
        """A bystander slides with no card if the way is clear."""
        if not self._is_bystander(group := journey.group):
            return True
        early = journey.early and not self._before.is_open(group, journey.early)
        return bool(early or (journey.late and not self._after.is_open(group, journey.late)))

    def _is_tidy(self, flight: Flight) -> bool:
        """Whether its names gather from nearby, and without passing through each other."""
        if abs(flight.scatter).max() > _FURTHEST * self._em:
            return False
        places = flight.at(np.linspace(0, 1, 41))
        meetings = _overlaps(places, flight.sizes, places, flight.sizes).sum(axis=(1, 2))
        return int(meetings.max()) == len(flight.sizes)

    @cached_property
    def _before(self) -> Router:
        return self._router(self._change.old, self._change.new)

    @cached_property
    def _after(self) -> Router:
        return self._router(self._change.new, self._change.old)

    def _router(self, panel: Panel, other: Panel) -> Router:
        drawing = panel.drawing
        moving = {name for group in self._groups for name in group.names}
        staying = (drawing.elements.keys() & other.drawing.elements.keys()) - moving
        boxes = [(m.at, m.size) for n, m in drawing.elements.items() if n in staying and m.lines]
        boxes += [(tally.at, tally.size) for tally in drawing.tallies.values()]
        boxes += [(n.at, n.padded) for n in (*panel.names.values(), *panel.zone_names.values())]
        text = np.reshape(boxes, (-1, 2, 2))
        router = Router(drawing, other.drawing, text, self._change.unsaid, self._em)
        for group in self._groups:
            seats = [group.starts if panel is self._change.old else group.ends]
            for own in [group.starts, group.ends] if self._still else seats:
                router.avoid(own, group.sizes, _SEAT)
        return router


def _overlaps(places: Floats, sizes: Floats, others: Floats, their_sizes: Floats) -> Flags:
    """For each pair of a name and one of the others, whether one would hide the other."""
    reach = (sizes[:, None] + their_sizes) / 2 * _OVERLAP
    return np.asarray((abs(places[..., None, :] - others[..., None, :, :]) < reach).all(axis=-1))

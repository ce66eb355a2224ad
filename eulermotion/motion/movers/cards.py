"""The movers at any moment: where each group is, and how its card looks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.model.drawing import Mark, Text
from eulermotion.model.frames import FLYING_OVER, Card, Part
from eulermotion.model.zones import Zone
from eulermotion.motion.easing import ease
from eulermotion.motion.labels.groups import MovingLabel
from eulermotion.motion.labels.label_paths import Placed
from eulermotion.motion.movers.flights import Flight
from eulermotion.motion.movers.journeys import Journey
from eulermotion.motion.movers.turns import turns
from eulermotion.motion.timeline import Progress

# In seconds:
_SHORTEST, _LONGEST = 1.0, 1.5  # of a flight
_TAGGING = 0.25  # in which a tag comes as a flight begins, and again goes as it ends
_SPEED = 35.0  # ems a second

_RISING = 0.12  # of the move, in which a card that goes with the contours rises, and again sinks
_TAG_LETTER, _TAG_SPARE = 0.4, 1.6  # ems: about the width of a letter, and of the rest of a tag


class Cards:
    """`early` and `late` are the seconds that the two stages of travel need."""

    def __init__(self, journeys: Sequence[Journey], kept: Zone, em: float) -> None:
        self._journeys, self._em = journeys, em
        self._times: dict[Flight, tuple[float, float]] = {}  # the part of its stage that each has
        self.early = self._timed({own.early: own for own in journeys if own.early})
        self.late = self._timed({own.late: own for own in journeys if own.late})
        self.labels: list[MovingLabel] = []  # for while the contours move
        for own in journeys:
            start, end = own.group.start & kept, own.group.end & kept
            lifted = start != end or bool(own.group.number)  # any other stays in its zone
            for a, b, size in np.stack([*own.ride, own.group.sizes], axis=1).tolist():
                way = tuple(a), tuple(b), tuple(size)
                self.labels.append(MovingLabel(*way, start & end, True, own, start ^ end, lifted))

    def at(
        self, now: Progress, marks: Mapping[str, Mark], placed: Placed | None
    ) -> tuple[tuple[Card, ...], dict[str, Mark], dict[Part, float]]:
        """The cards from the back to the front, their marks, and any fades of those.

        While the contours move, `placed` ends with `labels`.
        """
        found, row = [], len(placed.places) - len(self.labels) if placed else 0
        fades: dict[Part, float] = {}
        for journey in self._journeys:
            rows = range(row, row := row + len(journey.group.sizes))
            if placed and 0 < now.move < 1:
                places, seen = placed.places[rows], min(placed.opacities.get(k, 1.0) for k in rows)
                card = self._card(journey, now, places, not placed.flying.isdisjoint(rows))
                card = replace(card, opacity=card.opacity * seen)
                fades |= {("element", name): seen for name in card.names if seen < 1}
            else:
                card = self._card(journey, now, places := self._places(journey, now), False)
            found.append((card, places.tolist()))
        found.sort(key=lambda own: own[0].height > 0)
        movers = {
            name: replace(marks[name], at=(x, y))
            for card, places in found
            for name, (x, y) in zip(card.names, places, strict=False)
        }
        return tuple(card for card, _ in found if card.opacity or card.names), movers, fades

    def _places(self, journey: Journey, now: Progress) -> Floats:
        """While the contours stand still."""
        flight, share = (journey.late, now.late) if now.move else (journey.early, now.early)
        if not flight:
            return journey.group.ends if now.move else journey.group.starts
        start, end = self._times[flight]
        if not start < share < end:
            return flight.starts if share <= start else flight.ends
        return flight.at(np.array([(share - start) / (end - start)]))[0]

    def _card(self, journey: Journey, now: Progress, places: Floats, over: bool) -> Card:
        """It flies `over` if it has no true route while the contours move."""
        legs = []  # how far it has risen for each, how far it has yet to sink, and its height
        if journey.early:
            legs.append(self._leg(journey.early, now.early, self.early))
        if over or not journey.waits:
            rise, sink = ease(now.move / _RISING), ease((1 - now.move) / _RISING)
            legs.append((rise, sink, FLYING_OVER if over else 1.0))
        if journey.late:
            legs.append(self._leg(journey.late, now.late, self.late))
        group, height = journey.group, max(min(rise, sink) * top for rise, sink, top in legs)
        opacity, number = journey.lifted * min(ease(now.announce), 1 - now.arrive), None
        if group.number:  # at rest it would hide the number of its zone
            number = Text(group.number, tuple(places[0].tolist()), tuple(group.sizes[0].tolist()))
            opacity = min(legs[0][0], legs[-1][1])
        joins, leaves = sorted(group.end - group.start), sorted(group.start - group.end)
        return Card(group.names, tuple(joins), tuple(leaves), opacity, height, number)

    def _leg(self, flight: Flight, share: float, seconds: float) -> tuple[float, float, float]:
        start, end = self._times[flight]
        rise, sink = (ease(0.5 + own * seconds / _TAGGING) for own in (share - start, end - share))
        return rise, sink, 1.0 if flight.true else FLYING_OVER

    def _timed(self, flights: Mapping[Flight, Journey]) -> float:
        if not flights:
            return 0.0
        longest = max(flight.length for flight in flights) / self._em
        length = min(max(longest / _SPEED, _SHORTEST), _LONGEST)
        changes = (own.group.start ^ own.group.end for own in flights.values())
        tags = [
            self._em * (_TAG_LETTER * len("".join(own)) + _TAG_SPARE * len(own)) for own in changes
        ]
        seen = not self._journeys[0].group.number
        delays = length * turns([*flights], tags, seen, self._em)
        seconds = float(delays.max()) + length + _TAGGING
        for flight, start in zip(flights, (_TAGGING / 2 + delays).tolist(), strict=True):
            self._times[flight] = start / seconds, (start + length) / seconds
        return seconds

"""Movers who make the same move, and so travel as one card."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.labels.lists.grid import ROW_GAP
from eulermotion.labels.shaping import measurer
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.frames import Panel
from eulermotion.model.zones import Zone
from eulermotion.sequence.changes import Move, PanelChange

NEAR = 1.5  # ems; a mover whose two places are nearer stays, and the line comes to it
_ON_A_CARD = 5  # names; a larger group goes in file
_MOST_CARDS = 60  # in a greater crowd the cards hold more
_MOST_NUMBERS = 16  # the largest moves between counted zones get cards
_NUMBER = 0.85  # of the usual height of the numbers of zones


@dataclass(frozen=True, eq=False)
class MovingGroup:
    """The arrays have a row for each name, or one row for a `number`."""

    names: tuple[str, ...]
    start: Zone
    end: Zone
    starts: Floats
    ends: Floats
    sizes: Floats
    number: str = ""

    @cached_property
    def shape(self) -> Floats:
        """Each one's place on the card, from its middle: in columns, as in the list they join."""
        sizes, gap = self.sizes, ROW_GAP * self.sizes[:, 1].min() / LINE_HEIGHT
        width, places = sizes[:, 0].max() + sizes[:, 1].min(), np.empty_like(sizes)
        columns = max(1, min(len(sizes), int(math.sqrt(sizes[:, 1].sum() / width))))
        for number, own in enumerate(np.array_split(np.arange(len(sizes)), columns)):
            places[own, 0] = number * width + sizes[own, 0] / 2
            places[own, 1] = (sizes[own, 1] + gap).cumsum() - sizes[own, 1] / 2
        return places - places.mean(axis=0)

    def in_parts(self, count: int) -> list["MovingGroup"]:
        return [
            replace(
                self,
                names=tuple(self.names[row] for row in own),
                starts=self.starts[own],
                ends=self.ends[own],
                sizes=self.sizes[own],
            )
            for own in np.array_split(np.arange(len(self.sizes)), count)
        ]


def moving_groups(change: PanelChange, em: float) -> list[MovingGroup]:
    shown = [group for move in change.moves if (group := _shown(change, move, em))]
    most = max(_ON_A_CARD, sum(len(group.names) for group in shown) / _MOST_CARDS)
    parts = [part for group in shown for part in group.in_parts(math.ceil(len(group.names) / most))]
    return [*parts, *_counted(change, {name for part in parts for name in part.names}, em)]


def _shown(change: PanelChange, move: Move, em: float) -> MovingGroup | None:
    was, now = change.old.drawing.elements, change.new.drawing.elements
    start, end = move.start - change.unsaid, move.end - change.unsaid
    # A set can open round those who join it, or close round those who leave it.
    least = 0.0 if (start ^ end) & change.kept else NEAR * em
    ends = [
        (name, was[name], now[name])
        for name in move.names
        if name in was and name in now and any(was[name].size) and any(now[name].size)
        if math.dist(was[name].at, now[name].at) >= least
    ]
    if not ends:
        return None
    ends.sort(key=lambda own: (round((own[2].at[0] - own[2].size[0] / 2) / em), own[2].at[1]))
    rows = np.array([(old.at, new.at, max(old.size, new.size)) for _, old, new in ends])
    names = tuple(name for name, _, _ in ends)
    return MovingGroup(names, start, end, rows[:, 0], rows[:, 1], rows[:, 2])


def _counted(change: PanelChange, named: set[str], em: float) -> Iterator[MovingGroup]:
    """From one zone's number to another's, but for those who go by name.

    Beside weights, a number of members would mislead.
    """
    panels = change.old, change.new
    if not all(sum(p.diagram.counts.values()) == len(p.diagram.members) > 0 for p in panels):
        return
    heights = [tally.size[1] for panel in panels for tally in panel.drawing.tallies.values()]
    height = max(_NUMBER * float(np.median(heights or [0])), LINE_HEIGHT * em)
    for move in change.moves[:_MOST_NUMBERS]:
        seats = _seat(change.old, move.start, move), _seat(change.new, move.end, move)
        if all(seats) and (others := len(set(move.names) - named)):
            text = f"{others:,}"
            size = np.array([(measurer(None)(text) / LINE_HEIGHT, 1)]) * height
            start, end = move.start - change.unsaid, move.end - change.unsaid
            yield MovingGroup((), start, end, np.array(seats[:1]), np.array(seats[1:]), size, text)


def _seat(panel: Panel, zone: Zone, move: Move) -> Point | None:
    if tally := panel.drawing.tallies.get(zone):
        return tally.foot or tally.at
    mark = panel.drawing.elements.get(move.names[0])
    return mark.at if mark else None

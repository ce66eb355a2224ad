"""The stages of a transition, and when each plays.

Announce, make room, travel and settle. Movers who can only go before the contours do travel early,
and a set that they leave empty closes behind them.
"""

from dataclasses import astuple, dataclass, replace
from typing import NamedTuple

import numpy as np

from eulermotion.motion.easing import clamp, ease

# In seconds:
FADE = 0.5  # for something to go or to come
MARKING = 0.4  # for those who will leave to be noticed first
RECOUNTING = 1.6  # for numbers to go and others to come
ANNOUNCING = 0.5
CARRYING = 1.4  # for what a rule copies to travel
UNCHANGED = 0.3  # all that a transition takes if only its heading changes
_LOGIC = 1.6  # times as long as a fade takes in a timeline
# For a move, by its longest way as a share of the diagonal:
_WAYS, _TIMES = (0.0, 0.02, 0.25), (0.4, 1.1, 2.0)
SLIDING = 0.05  # the way that a whole panel is given time for
_NAMES = ("announce", "leave", "travel", "close", "move", "copy", "open", "travel", "arrive")


def time_to_move(share_of_diagonal: float) -> float:
    return float(np.interp(share_of_diagonal, _WAYS, _TIMES))


@dataclass(frozen=True)
class Stages:
    """The seconds that each needs. One with nothing to show takes none."""

    mark: float = 0.0
    leave: float = 0.0
    early: float = 0.0
    close: float = 0.0
    move: float = 0.0
    carry: float = 0.0
    open: float = 0.0
    late: float = 0.0
    arrive: float = 0.0

    def __or__(self, other: "Stages") -> "Stages":
        return Stages(*map(max, astuple(self), astuple(other)))

    def in_logic(self) -> "Stages":
        """What a rule adds or erases is the whole news."""
        slower = {
            name: _LOGIC * getattr(self, name) for name in ("leave", "close", "open", "arrive")
        }
        return replace(self, **slower)


class Progress(NamedTuple):
    """How far each stage has got, from 0 to 1. In travel, each mover eases its own part."""

    t: float
    announce: float
    leave: float
    early: float
    close: float
    moving: float  # the time of the move, where `move` is the distance
    move: float
    carry: float
    open: float
    late: float
    arrive: float


class _Span(NamedTuple):
    start: float
    length: float

    @property
    def end(self) -> float:
        return self.start + self.length

    def at(self, clock: float) -> float:
        return clamp((clock - self.start) / self.length) if self.length else float(clock > self.end)


class Timeline:
    """With no travel between them, sets close as their members leave, and open as they arrive."""

    def __init__(self, needs: Stages, announces: bool = True) -> None:
        announce = _Span(0.0, announces * (UNCHANGED if needs == Stages() else ANNOUNCING))
        leave = _Span(needs.mark, max(needs.leave, 0.0 if needs.early else needs.close))
        early = _Span(max(announce.end, leave.end), needs.early)
        close = _Span(early.end, needs.close) if needs.early else leave
        move = _Span(max(early.end, close.end), needs.move)
        carry = _Span(move.end, needs.carry)
        opening = _Span(carry.end, needs.open)
        late = _Span(opening.end if needs.late else carry.end, needs.late)
        arrive = _Span(late.end, max(needs.arrive, 0.0 if needs.late else needs.open))
        opening = opening if needs.late else arrive
        self._spans = announce, leave, early, close, move, carry, opening, late
        self._arrive, self.seconds = arrive, arrive.end

    @property
    def stages(self) -> list[tuple[str, float]]:
        """Each with the second at which it ends. Those that end together are one."""
        pairs = [*zip(_NAMES, (*self._spans, self._arrive), strict=True)]
        # Sets that close as their members leave are part of the leaving, and so for arriving.
        ends = {span.end: name for name, span in (*pairs[::-1], pairs[-1]) if span.length}
        return [(ends[end], end) for end in sorted(ends)]

    def at(self, t: float) -> Progress:
        clock = t * self.seconds
        announce, leave, early, close, move, carry, opening, late = (
            span.at(clock) for span in self._spans
        )
        return Progress(
            t,
            announce,
            ease(leave),
            early,
            ease(close),
            move,
            ease(move),
            ease(carry),
            ease(opening),
            late,
            ease(self._arrive.at(clock)),
        )

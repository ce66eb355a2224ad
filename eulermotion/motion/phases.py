"""The three phases of a transition: what leaves fades, the rest moves, what arrives grows in."""

from dataclasses import dataclass

from eulermotion.geometry.arrays import Box, Point

# Moving takes this many times as long as leaving or arriving. Less makes the motion hurried.
MOVE_WEIGHT = 3.5
# The share of a motion spent gathering speed, and again losing it. More raises the top speed.
RAMP = 0.3
GLOW_RAMP = 0.15  # the share of a transition in which emphasis comes, and again goes


def clamp(share: float) -> float:
    return min(1.0, max(0.0, share))


def ease(share: float) -> float:
    """Speed up evenly, cruise, and slow down evenly."""
    share = clamp(share)
    if share > 0.5:
        return 1 - ease(1 - share)
    return (share**2 / (2 * RAMP) if share < RAMP else share - RAMP / 2) / (1 - RAMP)


def mix(one: float, other: float, share: float) -> float:
    return one + (other - one) * share


def mix_points(one: Point, other: Point, share: float) -> Point:
    return mix(one[0], other[0], share), mix(one[1], other[1], share)


def mix_boxes(one: Box, other: Box, share: float) -> Box:
    return (*mix_points(one[:2], other[:2], share), *mix_points(one[2:], other[2:], share))


@dataclass(frozen=True)
class Phases:
    """How far each phase has got, eased, from 0 to 1."""

    t: float
    leave: float
    move: float
    arrive: float

    @property
    def glow(self) -> float:
        """The emphasis on something that is changing."""
        return ease(min(self.t, 1 - self.t) / GLOW_RAMP)


@dataclass(frozen=True)
class Schedule:
    """The phases follow one another, and one with nothing to show takes no time."""

    leaves: bool = False
    moves: bool = False
    arrives: bool = False

    def __or__(self, other: "Schedule") -> "Schedule":
        return Schedule(
            self.leaves or other.leaves, self.moves or other.moves, self.arrives or other.arrives
        )

    def at(self, t: float) -> Phases:
        lengths = (float(self.leaves), MOVE_WEIGHT * self.moves, float(self.arrives))
        clock, shares = t * sum(lengths), []
        for length in lengths:
            shares.append(ease(clock / length) if length else float(clock > 0))
            clock -= length
        return Phases(t, *shares)

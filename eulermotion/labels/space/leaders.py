"""A place for text at the end of a leader: a sliver's number, an overlap's name, or a note."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from eulermotion.geometry.arrays import Box, Floats, Ints, Point
from eulermotion.geometry.boxes import box_at
from eulermotion.labels.space.candidates import cheapest, places_in
from eulermotion.labels.space.surroundings import Surroundings

# In ems of the text:
CLEARANCE = 0.2  # a leader that comes nearer to text, or to another leader, grazes it
_CLEAR = 0.35  # round the text
_SHORTEST = 1.0  # a shorter leader is hardly seen
# Costs, as so many ems of leader:
COVERING = 1000.0  # each text under the box, and again any lines
_STRIKING, _TANGLING, _CROSSING = 60.0, 10.0, 1.5  # each text, leader and line in the leader's way
_GRAZING = 10.0  # each text and leader that it comes near
_STUBBY = 20.0  # each em by which the leader is too short

_FEET = 900  # tried in an area


class Led(NamedTuple):
    cost: float
    at: Point
    box: Box
    leader: Floats  # from the text to the foot


def foot_in(area: shapely.Geometry, near: Surroundings) -> Point:
    """The most open point of an area, for a leader to end at."""
    points = places_in(area, _FEET)
    x, y = points[near.clearances(points, np.sqrt(area.area)).argmax()].tolist()
    return x, y


def on_leader(
    near: Surroundings,
    feet: ArrayLike,
    half: Floats,
    em: float,
    places: Floats,
    costs: Floats | float = 0.0,
    *,
    in_a_set: float = COVERING / 2,
    inset: float = 0.0,
    tries: int = 900,
) -> Led:
    """The best of the places, given their own `costs`, with a leader to the best of the feet.

    The leader aims at the nearest point that is `inset` within the box. No more than `tries`
    leaders to a foot are checked for what is in their way.
    """
    feet = np.reshape(feet, (-1, 1, 2))
    under = near.under(places, half + _CLEAR * em)
    costs = COVERING * (under.texts + (under.lines + under.leaders > 0)) + costs
    costs += in_a_set * near.sets_at(places).any(axis=1)
    offsets, core = feet - places, np.maximum(half - inset, 0)
    lengths = np.hypot(*np.maximum(abs(offsets) - half, 0).transpose(2, 0, 1)) / em
    costs = costs + lengths + _STUBBY * np.maximum(_SHORTEST - lengths, 0)

    def leaders(chosen: Ints | int) -> tuple[Floats, Floats]:
        foot, place = np.divmod(chosen, len(places))
        return places[place] + np.clip(offsets[foot, place], -core, core), feet[foot, 0]

    def in_the_way(chosen: Ints) -> Floats:
        met, close = (near.along(*leaders(chosen), gap) for gap in (0.0, CLEARANCE * em))
        crossed = _STRIKING * met.texts + _TANGLING * met.leaders + _CROSSING * met.lines
        return crossed + _GRAZING * (close.texts + close.leaders)

    best, cost = cheapest(costs.ravel(), in_the_way, tries * len(feet))
    at = tuple(places[best % len(places)].tolist())
    return Led(cost, at, box_at(at, tuple((2 * half).tolist())), np.array(leaders(best)))

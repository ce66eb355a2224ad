"""The legs of spiders: short trees that cross little and keep clear of other feet.

An array of legs is indexed by leg, end and axis.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Floats
from eulermotion.support.graphs import spanning_tree

# A leg would rather be this many ems longer than
CROSSING = 6.0  # cross another leg
GRAZE = 18.0  # run through a foot that is not its own
LEG_CLEARANCE = 1.6  # from a foot, in ems

MANY_FEET = 12  # among more, costing every possible leg is slow
COSTED_LEGS = 6  # for each foot


def distances_to_legs(points: Floats, legs: Floats) -> Floats:
    """Indexed by point and then by leg."""
    along, offsets = legs[:, 1] - legs[:, 0], points[:, None] - legs[:, 0]
    share = np.clip((offsets * along).sum(axis=2) / ((along**2).sum(axis=1) + 1e-12), 0, 1)
    return np.linalg.norm(offsets - share[..., None] * along, axis=2)


def grazes(points: Floats, legs: Floats) -> Floats:
    """The cost of each leg passing each point. A leg's own ends cost nothing."""
    own = (points[:, None, None] == legs).all(axis=3).any(axis=2)
    return GRAZE * np.clip(1 - distances_to_legs(points, legs) / LEG_CLEARANCE, 0, None) * ~own


def _parts(legs: Floats, others: Floats) -> NDArray[np.bool_]:
    """Whether the line of each leg has the ends of each other one on its two sides."""
    along, to = (legs[:, 1] - legs[:, 0])[:, None, None], others - legs[:, None, None, 0]
    return (along[..., 0] * to[..., 1] - along[..., 1] * to[..., 0]).prod(axis=2) < 0


def near(shapes: Floats, points: Floats) -> NDArray[np.bool_]:
    """Whether each shape, a few points, could come within a leg's clearance of these points."""
    low, high = points.min(axis=0) - LEG_CLEARANCE, points.max(axis=0) + LEG_CLEARANCE
    return ((shapes.max(axis=1) >= low) & (shapes.min(axis=1) <= high)).all(axis=1)


def leg_costs(legs: Floats, feet: Floats, others: Floats) -> Floats:
    ends = legs.reshape(-1, 2)
    feet, others = feet[near(feet[:, None], ends)], others[near(others, ends)]
    crossings = (_parts(legs, others) & _parts(others, legs).T).sum(axis=1)
    return _lengths(legs) + grazes(feet, legs).sum(axis=0) + CROSSING * crossings


def _lengths(legs: Floats) -> Floats:
    return np.linalg.norm(legs[:, 1] - legs[:, 0], axis=1)


def spanning_legs(
    own: Floats, kept: Iterable[tuple[int, int]], feet: Floats, other_legs: Floats
) -> tuple[tuple[int, int], ...]:
    """The cheapest tree on a spider's `own` feet that includes the `kept` legs."""
    if len(own) == 1:
        return ()
    pairs = np.transpose(np.triu_indices(len(own), 1))
    if len(own) > MANY_FEET:  # only short legs are worth costing in full
        pairs = pairs[np.argsort(_lengths(own[pairs]), kind="stable")]
    costed = pairs[: COSTED_LEGS * len(own)]
    costed[:] = costed[np.argsort(leg_costs(own[costed], feet, other_legs), kind="stable")]
    return tuple(spanning_tree([*kept, *map(tuple, pairs.tolist())]))

"""Which rectangle of a box becomes which of the next."""

from collections.abc import Sequence

import numpy as np

from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.assignment import best_pairs


def matched(old: Sequence[Box], new: Sequence[Box], least: float) -> Floats:
    """By rectangle, end and coordinate.

    One without a match slides out of another, or into it, and is there at least `least` across.
    """
    if len(old) > len(new):
        return matched(new, old, least)[:, ::-1]
    was, now = np.array(old), np.array(new)
    pairs = best_pairs(-((was[:, None] - now[None]) ** 2).sum(axis=2))
    found = [(was[i], now[j]) for i, j in pairs]
    for extra in np.delete(now, [j for _, j in pairs], axis=0):
        host, _ = max(found, key=lambda pair: _overlap(pair[1], extra))
        room = np.minimum(least, host[2:] - host[:2])
        low = np.clip(extra[:2], host[:2], host[2:] - room)
        found.append((np.append(low, np.clip(extra[2:], low + room, host[2:])), extra))
    return np.array(found)


def _overlap(one: Floats, other: Floats) -> float:
    return float((np.minimum(one[2:], other[2:]) - np.maximum(one[:2], other[:2])).min())

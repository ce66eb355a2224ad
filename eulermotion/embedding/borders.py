"""Which borders between zones a drawing should use. Zones are bit masks of curves."""

import numpy as np

from eulermotion.embedding.distances import Array


def borders_of(masks: Array, curves: int) -> list[tuple[int, int]]:
    """The pairs of zones that should be able to meet.

    Zones that differ by one set always can. A simple curve needs its inside connected and its
    outside too; where such borders do not suffice, curves must run together, as few as will do.
    """
    apart = np.bitwise_count(masks[:, None] ^ masks).astype(np.int64)
    linked = apart == 1
    sides = [np.ones(len(masks), bool)]
    sides += [masks >> curve & 1 == side for curve in range(curves) for side in (0, 1)]
    broken = [np.flatnonzero(side) for side in sides]
    for distance in np.unique(apart[apart > 1]):
        parts = [(side, _parts(linked[np.ix_(side, side)])) for side in broken]
        parts = [(side, part) for side, part in parts if part.any()]
        broken = [side for side, _ in parts]
        for side, part in parts:
            among = np.ix_(side, side)
            linked[among] |= (apart[among] == distance) & (part[:, None] != part)
    ones, others = np.nonzero(np.triu(linked))
    return list(zip(masks[ones].tolist(), masks[others].tolist(), strict=True))


def _parts(linked: Array) -> Array:
    """For each node, the lowest one that it is connected to."""
    part = np.arange(len(linked))
    while True:
        lowest = np.minimum(part, np.where(linked, part, len(part)).min(axis=1, initial=len(part)))
        if (lowest == part).all():
            return part
        part = lowest[lowest]

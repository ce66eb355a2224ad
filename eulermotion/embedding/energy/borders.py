"""Which borders between zones a drawing should use. Zones are bit masks of curves."""

import numpy as np

from eulermotion.embedding.energy.arrays import Topology
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner, kernel


def topology_of(masks: Array, targets: Array, wanted: Array, curves: int) -> Topology:
    ones, others = borders_of(masks, curves)
    bits = 1 << np.arange(curves)
    curve, border = np.nonzero((ones ^ others) & bits[:, None])
    inside, shared = (ones & others)[border], (ones ^ others)[border] & ~bits[curve]
    first = np.searchsorted(curve, np.arange(curves + 1))
    # A curve may be crossed only where a like border, or the end of a shared run, lies beyond.
    sides = inside[:, None] ^ inside
    differing = sides | (shared[:, None] ^ shared)
    beyond = (differing & (differing - 1) == 0) | (sides & ~(shared[:, None] | shared) == 0)
    passable = np.bitwise_or.reduce(differing * (beyond & (curve[:, None] == curve)), axis=1)
    walls = int(bits.sum()) & ~(passable | shared | bits[curve])
    partners = np.bitwise_or.reduceat(shared, first[:-1]) | bits
    meeting = np.bitwise_or.reduce(masks * (masks & bits[:, None] != 0), axis=1) | partners
    return Topology(masks, targets, wanted, meeting, partners, first, inside, shared, walls)


def borders_of(masks: Array, curves: int) -> tuple[Array, Array]:
    """The pairs of zones that should be able to meet.

    Zones that differ by one set always can. A simple curve needs its inside connected and its
    outside too; where such borders do not suffice, curves must run together, as few as will do.
    """
    ones, others = np.triu_indices(len(masks), 1)
    apart = np.bitwise_count(masks[ones] ^ masks[others]).astype(np.int64)
    order = np.argsort(apart, kind="stable")
    ones, others, needed = ones[order], others[order], apart[order] == 1
    parents = np.tile(np.arange(len(masks)), (2 * curves + 1, 1))
    _connect(masks, ones, others, apart[order], parents, needed)
    return masks[ones[needed]], masks[others[needed]]


@inner
def _root(parents: Array, side: int, zone: int) -> int:
    while parents[side, zone] != zone:
        parents[side, zone] = parents[side, parents[side, zone]]
        zone = parents[side, zone]
    return zone


@kernel
def _connect(
    masks: Array, ones: Array, others: Array, apart: Array, parents: Array, needed: Array
) -> None:
    """Kruskal's method on each side of each curve and on the whole plane at once, with all ties."""
    curves, begin = len(parents) // 2, 0
    while begin < len(apart):
        end = begin
        while end < len(apart) and apart[end] == apart[begin]:
            end += 1
        for joining in range(2):
            for pair in range(begin, end):
                one, other = masks[ones[pair]], masks[others[pair]]
                for curve in range(curves + 1 if needed[pair] or not joining else 0):
                    if not (one ^ other) >> curve & 1:
                        side = 2 * curve + (one >> curve & 1)
                        a = _root(parents, side, ones[pair])
                        b = _root(parents, side, others[pair])
                        needed[pair] |= a != b
                        parents[side, a] = b if joining else a
        begin = end

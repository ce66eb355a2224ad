"""Labels that would run into each other go round, or take turns. What is still covered fades."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints

SHARES = np.linspace(0, 1, 49)  # of the move: the moments that are looked at

# Lengths are in ems.
_BOWS = (0, 1.4, -1.4, 2.8, -2.8, 4.5, -4.5, 7, -7, 10, -10)  # to either side of the straight way
_WIDEST_BOW = 0.45  # of the distance; a label that barely moves does not swing out
_LEADS = (0, 1, -1, 2, -2)  # how early or late it travels
_SWEEPS = 2  # over all labels; the second lets the first to choose think again
_NEAR = np.array([0.2, 0.05])  # across and down: labels further apart do not bother each other
_COVERED = 0.25  # and when they are this much nearer than that, one hides the other

# Costs, against 1 for being on another label for the whole of the move.
_BOW, _LEAD = 0.004, 0.008
_OFF_PICTURE = 0.05  # for each em

_HIDDEN = 0.12  # the opacity of a label that another passes over
_FADE = np.array([0.25, 0.6, 0.9, 1, 0.9, 0.6, 0.25])  # by moment, round the one when it is covered

# The cost of leaving its zone, for a label and each of its paths, indexed (moment, path, axis).
ZoneCosts = Callable[[int, Floats], Floats]


@dataclass(frozen=True, eq=False)
class Passing:
    """Changes to the labels' paths."""

    travel: Floats
    bows: Floats
    leads: Floats
    cover: Floats  # from 0 to 1, by moment and label

    def offsets(self, share: float) -> Floats:
        return _offsets(np.array([share]), self.travel, self.bows, self.leads)[0]

    def opacities(self, share: float) -> dict[int, float]:
        cover = np.maximum(1 - abs(SHARES - share) / SHARES[1], 0) @ self.cover
        return {int(k): 1 - (1 - _HIDDEN) * float(cover[k]) for k in np.flatnonzero(cover)}


def passing(
    paths: Floats,
    sizes: Floats,
    free: Sequence[Ints],
    ranks: Floats,
    em: float,
    zone_costs: ZoneCosts,
) -> Passing:
    """`paths` are indexed (moment, label, axis). A label passes over those of lower rank.

    Each entry of `free` lists labels that may take another way, as one.
    """
    travel, count = paths[-1] - paths[0], len(sizes)
    bows, leads, taken = np.zeros((count, 2)), np.zeros(count), paths.copy()
    frame = (paths - sizes / 2).min(axis=(0, 1)), (paths + sizes / 2).max(axis=(0, 1))
    groups = np.arange(count)
    for own in free:
        travel[own], groups[own] = travel[own].mean(axis=0), own[0]
    distances = np.hypot(*travel.T)

    def cover(label: int, ways: Floats) -> tuple[Ints, Floats]:
        """The others that come near, and by moment, way and other, how far they are covered."""
        reach = (sizes + sizes[label]) / 2 + _NEAR * em
        low, high = ways.min(axis=1)[:, None] - reach, ways.max(axis=1)[:, None] + reach
        within = (taken > low) & (taken < high)
        near = (within[..., 0] & within[..., 1]).any(axis=0)
        others = np.flatnonzero(near & (groups != groups[label]))
        across, down = (
            reach[others, k] - abs(ways[:, :, None, k] - taken[:, None, others, k]) for k in (0, 1)
        )
        depths = np.minimum(across, down) / em
        at_rest = np.maximum(np.maximum(depths[0], depths[-1]), 0)
        return others, np.clip((depths - at_rest) / _COVERED, 0, 1)

    travellers = sorted(
        (own for own in free if distances[own[0]]), key=lambda own: distances[own[0]]
    )
    for own in travellers * _SWEEPS:
        if not any(cover(k, taken[:, [k]])[1].any() for k in own):
            continue
        label = own[0]
        widths = [bow for bow in _BOWS if abs(bow) * em <= _WIDEST_BOW * distances[label]]
        width, lead = np.array(list(product(widths, _LEADS)), float).T
        bow = np.outer(width * em, travel[label, ::-1] * (1, -1) / distances[label])
        offsets, costs = _offsets(SHARES, travel[label], bow, lead), np.zeros(len(width))
        for k in own:
            ways = paths[:, [k]] + offsets
            beyond = np.maximum(frame[0] - ways, ways - frame[1]) + sizes[k] / 2
            costs += cover(k, ways)[1].sum(axis=2).mean(axis=0) + zone_costs(k, ways)
            costs += _OFF_PICTURE * np.maximum(beyond.max(axis=(0, 2)), 0) / em
        best = (costs + _BOW * abs(width) + _LEAD * abs(lead)).argmin()
        bows[own], leads[own] = bow[best], lead[best]
        taken[:, own] = paths[:, own] + offsets[:, [best]]

    hidden = np.zeros(paths.shape[:2])
    for label in np.flatnonzero(distances).tolist():
        others, covered = cover(label, taken[:, [label]])
        for other, amounts in zip(others, covered[:, 0].T, strict=True):
            under = min(label, other, key=lambda k: (ranks[k], distances[k], k))
            hidden[:, under] = np.maximum(hidden[:, under], amounts)
    return Passing(travel, bows, leads, _eased(hidden))


def _offsets(shares: Floats, travel: Floats, bows: Floats, leads: Floats) -> Floats:
    """From the plain path, by moment, label and axis."""
    done = shares[:, None] + 0 * leads
    for push in range(max(_LEADS)):
        done = done + np.sign(leads) * (abs(leads) > push) * done * (1 - done)
    return (done - shares[:, None])[..., None] * travel + np.sin(np.pi * done)[..., None] * bows


def _eased(hidden: Floats) -> Floats:
    """A label fades a little before it is reached, and is whole at both ends of the move."""
    padded = np.pad(hidden, ((len(_FADE) // 2,) * 2, (0, 0)))
    spread = np.max([w * padded[k : k + len(hidden)] for k, w in enumerate(_FADE)], axis=0)
    from_end = np.minimum(np.arange(len(hidden)), np.arange(len(hidden))[::-1])
    return np.minimum(spread, from_end[:, None] / (len(_FADE) // 2))

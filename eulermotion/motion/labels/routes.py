"""A way through space and time that keeps a label inside its moving zone."""

import math

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints, Singles
from eulermotion.support.kernels import inner, kernel

# Costs are in squared ems of travel between two samples of time.
CRAMPED = 6.0  # of a label reaching one em further over a contour than it should
OUTSIDE_ZONE = 400.0  # of standing outside the zone
HOP = 400.0  # of crossing ground that is not the zone's
SLACK = 0.05  # in ems: ground this far outside the zone, between samples, is not yet a hop
NEAR_SPOTS = 36  # places tried round the straight path, at each sample
FAR_SPOTS = 36  # and over the whole zone
PROBES = np.linspace(-1, 1, 5)  # along a label, from its dot to its end
_OUTWARDS = np.array(
    [[1, 1, 0, -1, -1, -1, 0, 1], [0, 1, 1, 1, 0, -1, -1, -1]]
)  # the compass points

LEAST_DEPTH = 0.25  # ems inside its zone that a label's middle should stay
NEAR_SPACING = 0.6  # ems between near spots; less is finer, and reaches less far
FAR_SPACING = 1.4  # times the spacing that would just cover the zone with far spots
HOP_TRAVEL = 0.01  # the share of its length that a hop costs, so that short ones win


def probes_of(offsets: Floats, sizes: Floats, em: float) -> Floats:
    """Where to measure a label, or a subgroup whose names stand at these offsets from the first.

    Each row is an offset, the depth that the text needs there, and the depth that a middle does.
    """
    reach = np.maximum(sizes[:, :1] - sizes[:, 1:], 0) / 2
    probes = np.empty((len(sizes), len(PROBES), 4))
    probes[..., :2] = offsets[:, None] + (reach * PROBES)[..., None] * (1, 0)
    probes[..., 2], probes[..., 3] = sizes[:, 1:] / 2, np.where(PROBES, -np.inf, LEAST_DEPTH * em)
    if len(sizes) == 1:
        return probes[0]
    points = probes.reshape(-1, 4), probes[:, len(PROBES) // 2]
    return np.concatenate([own[(own[:, :2] @ _OUTWARDS).argmax(axis=0)] for own in points])


class ZoneDepths:
    """How far each node lies inside one zone, negative outside, at evenly spaced times.

    Lengths and places are in cells, of which `em` make an em.
    """

    def __init__(self, depths: Singles, em: float) -> None:
        self.depths, self.em, self._deepest = depths, em, depths.max()

    def at(self, paths: Floats) -> Floats:
        """The depth at points indexed (time, ..., axis)."""
        points = np.ascontiguousarray(paths).reshape(len(paths), -1, 2)
        found = np.empty(points.shape[:2])
        _sample(self.depths, points, found)
        return found.reshape(paths.shape[:-1])

    def costs(self, paths: Floats, probes: Floats) -> Floats:
        """Paths are indexed (time, label, axis), and probes are from `probes_of`."""
        depths = self.at(paths[:, :, None] + probes[..., :2])
        overhang = np.maximum(np.minimum(probes[..., 2], self._deepest) - depths, 0) / self.em
        lack = np.maximum(probes[..., 3] - depths, 0).max(axis=2) / self.em
        return CRAMPED * (overhang**2).mean(axis=2) + OUTSIDE_ZONE * lack**2

    def routes(self, straight: Floats, probes: Floats) -> tuple[Floats, Ints]:
        """Better paths than the straight ones, and whether each leg of each must be hopped."""
        times, labels = straight.shape[:2]
        spots = np.empty((times, labels, 1 + NEAR_SPOTS + FAR_SPOTS, 2))
        spots[:] = straight[:, :, None]
        for time in range(1, times - 1):
            self._offer(self.depths[time], straight[time], spots[time, :, 1:])
        costs = self.costs(spots.reshape(times, -1, 2), np.repeat(probes, spots.shape[2], axis=0))
        costs = costs.reshape(spots.shape[:3])
        paths, hops = straight.copy(), np.zeros((times - 1, labels), np.int64)
        came_from, hopped = np.zeros((2, times, spots.shape[2]), np.int64)
        _cheapest(self.depths, spots, costs, self.em, came_from, hopped, paths, hops)
        return paths, hops

    def _offer(self, depths: Singles, places: Floats, spots: Floats) -> None:
        """Fill `spots` with nodes of the zone: some near each place, and some from all over."""
        nodes = np.argwhere(depths > 0)[:, ::-1]
        if not len(nodes):
            spots[:] = np.unravel_index(depths.argmax(), depths.shape)[::-1]
            return
        # The deepest node of each square stands for it, so thin parts of the zone have one too.
        nodes = nodes[np.argsort(-depths[nodes[:, 1], nodes[:, 0]], kind="stable")]
        fine, coarse = (
            max(1.0, NEAR_SPACING * self.em),
            max(1.0, FAR_SPACING * math.sqrt(len(nodes) / FAR_SPOTS)),
        )
        near, far = (
            nodes[np.sort(np.unique((nodes // side) @ (1, 1 << 16), return_index=True)[1])]
            for side in (fine, coarse)
        )
        gaps = ((near[None] - places[:, None]) ** 2).sum(axis=2)
        nearest = np.argsort(gaps, axis=1, kind="stable")[:, np.arange(NEAR_SPOTS) % len(near)]
        spots[:, :NEAR_SPOTS] = near[nearest]
        spots[:, NEAR_SPOTS:] = far[np.arange(FAR_SPOTS) % len(far)]


@inner
def _depth(depths: Singles, time: int, x: float, y: float) -> float:
    x, y = min(max(x, 0.0), depths.shape[2] - 1.001), min(max(y, 0.0), depths.shape[1] - 1.001)
    row, column = int(y), int(x)
    x, y = x - column, y - row
    top = depths[time, row, column] * (1 - x) + depths[time, row, column + 1] * x
    bottom = depths[time, row + 1, column] * (1 - x) + depths[time, row + 1, column + 1] * x
    return top * (1 - y) + bottom * y


@kernel
def _sample(depths: Singles, points: Floats, found: Floats) -> None:
    for time in range(points.shape[0]):
        for i in range(points.shape[1]):
            found[time, i] = _depth(depths, time, points[time, i, 0], points[time, i, 1])


@kernel
def _cheapest(
    depths: Singles,
    spots: Floats,
    costs: Floats,
    em: float,
    came_from: Ints,
    hopped: Ints,
    paths: Floats,
    hops: Ints,
) -> None:
    """Viterbi's algorithm. Each label's first spot is on its straight path, which is free."""
    times, labels, count = costs.shape
    for r in range(labels):
        for time in range(1, times):
            drift_x = spots[time, r, 0, 0] - spots[time - 1, r, 0, 0]
            drift_y = spots[time, r, 0, 1] - spots[time - 1, r, 0, 1]
            for spot in range(count):
                least = np.inf
                for last in range(count):
                    x, y = spots[time - 1, r, last, 0], spots[time - 1, r, last, 1]
                    dx, dy = spots[time, r, spot, 0] - x, spots[time, r, spot, 1] - y
                    travel = ((dx - drift_x) * (dx - drift_x) + (dy - drift_y) * (dy - drift_y)) / (
                        em * em
                    )
                    total, hop = costs[time - 1, r, last] + min(travel, HOP), travel > HOP
                    if total >= least:
                        continue
                    probes = 0 if hop else 1 + int(math.sqrt(dx * dx + dy * dy))
                    for probe in range(1, probes):
                        s = probe / probes
                        was = _depth(depths, time - 1, x + dx * s, y + dy * s)
                        hop |= max(was, _depth(depths, time, x + dx * s, y + dy * s)) < -SLACK * em
                    total = costs[time - 1, r, last] + HOP + HOP_TRAVEL * travel if hop else total
                    if total < least:
                        least, came_from[time, spot], hopped[time, spot] = total, last, hop
                costs[time, r, spot] += least
        spot = 0
        for time in range(times - 1, 0, -1):
            paths[time, r, 0], paths[time, r, 1] = spots[time, r, spot, 0], spots[time, r, spot, 1]
            hops[time - 1, r] = hopped[time, spot]
            spot = came_from[time, spot]

"""A zone that both steps have stays open while the contours move."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from eulermotion.geometry.arrays import Flags, Floats, Ints, Ring
from eulermotion.geometry.distance_fields import ROUGH, DistanceFields, Grid, depths_in, keys_of
from eulermotion.model.zones import Zone
from eulermotion.motion.contours.outline_path import BULGE_TIME, OutlinePath

CELLS = 130  # on the diagonal of the grid on which zones are measured
SHARES = np.linspace(0, 1, 13)  # the moments at which they are
# A zone's depth is the radius of the largest disc in it, in cells.
KEPT_DEPTH = 0.4  # of its lesser depth at the two ends; more bends the contours more often
DEEP = 5.0  # no zone is counted deeper than this
SHALLOW = 0.7  # the grid cannot measure a shallower zone
OVERSHOOT = 0.6  # a bulge gives this much more than is lacking, to last until the next moment
MOST_BULGES = 24
WORK = 20_000_000  # distances measured in all: this bounds the time on a huge diagram


def keep_open(
    paths: Mapping[str, OutlinePath], rings: Sequence[Ring], zones: Sequence[Zone]
) -> None:
    """Add bulges to the paths, for whichever of the zones is most nearly shut, until none is."""
    if len(paths) < 2 or not zones:
        return
    grid = Grid.round(rings, CELLS, 6)

    def fields_at(share: float) -> DistanceFields:
        return DistanceFields(
            {name: path.at(share) for name, path in paths.items()}, grid, DEEP, ROUGH
        )

    holds = np.array([[name in zone for name in paths] for zone in zones])
    keys = np.bitwise_xor.reduce(holds * keys_of(len(paths)), axis=1)
    keys, holds = np.sort(keys), holds[keys.argsort()]
    ends = np.minimum(_depths(fields_at(0), keys), _depths(fields_at(1), keys))
    if not (deep := ends > SHALLOW).any():
        return
    keys, holds, wanted = keys[deep], holds[deep], KEPT_DEPTH * ends[deep]
    shares = SHARES[1:-1]
    depths = np.array([_depths(fields_at(share), keys) for share in shares])
    for _ in range(min(MOST_BULGES, WORK // (math.prod(grid.shape) * len(paths) * len(shares)))):
        # Of moments at which a zone is shut, the middlemost is likely the worst.
        lack = 1 - depths / wanted - 1e-3 * np.abs(shares - 0.5)[:, None]
        moment, zone = np.unravel_index(lack.argmax(), lack.shape)
        if lack[moment, zone] <= 0:
            return
        share = float(shares[moment])
        _open(paths, fields_at(share), share, holds[zone], float(wanted[zone]) + OVERSHOOT)
        for near in np.flatnonzero(np.abs(shares - share) < BULGE_TIME):
            depths[near] = _depths(fields_at(shares[near]), keys)


def _depths(fields: DistanceFields, keys: Ints) -> Floats:
    """The depth of each zone, named by its key. The keys are in order."""
    nodes = np.flatnonzero(fields.keys)
    found = fields.keys.ravel()[nodes]
    distances = np.abs(fields.values.reshape(-1, fields.values.shape[2])[nodes].T, order="C")
    index = np.minimum(np.searchsorted(keys, found), len(keys) - 1)
    depths = np.zeros(len(keys), np.float32)
    np.maximum.at(depths, index, distances.min(axis=0) * (keys[index] == found))
    return depths.astype(float)


def _open(
    paths: Mapping[str, OutlinePath],
    fields: DistanceFields,
    share: float,
    holds: Flags,
    depth: float,
) -> None:
    """Push the contours back from the place that comes nearest to being in a zone."""
    distances = np.moveaxis(fields.values, 2, 0)
    if depths_in(distances, holds).max() <= -DEEP:
        fields.make_exact(*np.indices(fields.grid.shape).reshape(2, -1))
    row, column = np.unravel_index(depths_in(distances, holds).argmax(), fields.grid.shape)
    place = fields.grid.to_canvas(np.array([column, row], float))
    clearances = np.where(holds, -1, 1) * fields.values[row, column]
    for path, clearance in zip(paths.values(), clearances.tolist(), strict=True):
        if clearance < depth:
            path.make_way(share, place, (depth - clearance) * fields.grid.cell, clearance < 0)

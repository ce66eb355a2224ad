"""Which contours go early or late, so that none need be bent to keep the picture true."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from eulermotion.geometry.arrays import Ints, Ring
from eulermotion.geometry.distance_fields import DistanceFields, Grid
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.motion.contours.openings import KEPT_DEPTH
from eulermotion.motion.contours.outline_path import OutlinePath, paced

_CELLS = 110  # on the diagonal of the grid on which zones are measured
_SHARES = np.linspace(0, 1, 21)  # of its own way, at which each contour is looked at
_MOMENTS = _SHARES[1:-1].tolist()
_LEADS = (0, 1, -1, 2, -2)
_MOST_CONTOURS = 14  # every zone has a place in a table
_SWEEPS = 3
# Costs, against 1 for the side, in cells, of a false zone:
_SHUT, _LEAD = 6.0, 0.7  # of a lasting zone that has closed; and of each step out of time


def retime(
    paths: Mapping[str, OutlinePath],
    rings: Sequence[Ring],
    allowed: Collection[Zone],
    lasting: Collection[Zone],
) -> None:
    """Set the `lead` of each path, by trying one at a time."""
    if not 1 < len(paths) <= _MOST_CONTOURS:
        return
    grid, bits = Grid.round(rings, _CELLS, 2), 1 << np.arange(len(paths))
    moments = ({name: path.at(share) for name, path in paths.items()} for share in _SHARES)
    inside = np.array([DistanceFields(own, grid, 0.0, 1.0).values < 0 for own in moments])
    # By contour, share and node: its part of the number of the zone there.
    parts = (inside.reshape(len(_SHARES), -1, len(paths)) * bits).transpose(2, 0, 1).copy()
    ways = {n: [round(paced(s, n) * (len(_SHARES) - 1)) for s in _MOMENTS] for n in _LEADS}

    def numbers(zones: Collection[Zone]) -> list[int]:
        return [int(bits @ [name in zone for name in paths]) for zone in zones]

    def areas(zones: Ints) -> Ints:
        return np.array([np.bincount(own, minlength=1 << len(paths)) for own in zones])

    false, kept = np.ones(1 << len(paths), np.bool_), sorted(numbers(lasting))
    false[numbers([OUTSIDE, *allowed])] = False
    wanted = KEPT_DEPTH * np.sqrt(areas(parts[:, [0, -1]].sum(axis=0))[:, kept].min(axis=0))

    def cost(zones: Ints) -> float:
        found = areas(zones)
        shut = (wanted - np.sqrt(found[:, kept])).clip(0) / np.maximum(wanted, 1)
        # By the worst moment of each, or hurrying through a fault would seem to mend it.
        return float(np.sqrt(found.max(axis=0)[false]).sum() + _SHUT * shut.max(axis=0).sum())

    zones = parts[:, ways[0]].sum(axis=0)
    least = cost(zones)
    for own, path in [*zip(parts, paths.values(), strict=True)] * _SWEEPS:
        others = zones - own[ways[path.lead]]
        for lead in (lead for lead in _LEADS if least and lead != path.lead):
            tried = others + own[ways[lead]]
            if (found := cost(tried)) + _LEAD * abs(lead) < least + _LEAD * abs(path.lead):
                zones, least, path.lead = tried, found, lead

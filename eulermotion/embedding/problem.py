"""A brief as the flat arrays that the kernels read."""

from collections.abc import Hashable, Iterable
from copy import copy
from functools import cached_property

import numpy as np

from eulermotion.embedding.borders import borders_of
from eulermotion.embedding.brief import Brief, Thing
from eulermotion.embedding.distances import Array
from eulermotion.embedding.energy import Items, Rules
from eulermotion.model.zones import OUTSIDE, Zone, ordered

MOST_CURVES = 63  # a zone is the bits of one signed integer

# Clearances in ems. More looks airier and makes the text smaller in the picture.
_CONTOUR_GAP = 0.6
_GAP_ACROSS, _GAP_DOWN = 0.9, 0.45
_PROBE_SPACING = 3.0
# In diagram radii: the disc that every zone must hold.
_LEAST_ZONE = 0.045
# Of the radius of a disc with the zone's area: the disc that it looks best holding.
_BEST_ZONE = 0.85


def equal_sets(zones: Iterable[Zone]) -> list[tuple[str, ...]]:
    """The sets, grouped where they lie in the same zones and so share one curve."""
    homes: dict[str, list[int]] = {}
    for index, zone in enumerate(ordered(zones)):
        for name in zone:
            homes.setdefault(name, []).append(index)
    groups: dict[tuple[int, ...], list[str]] = {}
    for name in sorted(homes):
        groups.setdefault(tuple(homes[name]), []).append(name)
    return [tuple(group) for group in groups.values()]


class Problem:
    def __init__(self, brief: Brief) -> None:
        self.brief = brief
        self.groups = equal_sets(brief.rooms)
        self.scale = float(np.sqrt(sum(sorted(brief.rooms.values())) / np.pi))
        self.zones = sorted([OUTSIDE, *brief.rooms], key=self.mask_of)
        self.masks = np.array([self.mask_of(zone) for zone in self.zones], np.int64)
        self.targets = np.array([brief.rooms.get(z, 0.0) for z in self.zones]) / self.scale**2
        self.member = (self.masks[:, None] >> np.arange(len(self.groups))) & 1 == 1

    def mask_of(self, zone: Zone) -> int:
        return sum(1 << bit for bit, group in enumerate(self.groups) if group[0] in zone)

    def zone_of(self, mask: int) -> Zone:
        return Zone(n for bit, group in enumerate(self.groups) if mask >> bit & 1 for n in group)

    def among(self, curves: Array) -> "Problem":
        """The problem that some of the curves make alone, on the same scale."""
        part = copy(self)
        part.__dict__ = {
            "scale": self.scale,
            "groups": [self.groups[k] for k in np.flatnonzero(curves)],
        }
        seen = (self.member[:, curves] << np.arange(len(part.groups))).sum(axis=1)
        part.masks, zone = np.unique(seen, return_inverse=True)
        part.targets = np.bincount(zone, self.targets * (seen > 0))
        part.zones = [part.zone_of(mask) for mask in part.masks.tolist()]
        part.member = (part.masks[:, None] >> np.arange(len(part.groups))) & 1 == 1
        part.brief = Brief({}, (), False, self.brief.aspect)
        return part

    @cached_property
    def bare(self) -> "Problem":
        """The same without the things, which slow a search and trap it."""
        brief = self.brief
        if not brief.things:
            return self
        bare = Problem(Brief(brief.rooms, (), brief.proportional, brief.aspect))
        for thing in brief.things:
            if thing.zone:
                index = bare.keys.index(thing.zone)
                wide = (thing.size[0] + thing.size[1]) / 4 / self.scale
                bare.items.least[index] = max(bare.items.least[index], wide)
        return bare

    @cached_property
    def rules(self) -> Rules:
        curves = range(len(self.groups))
        first, rows = [0], []
        for curve in curves:
            own = {
                (a & b, (a ^ b) & ~(1 << curve)) for a, b in self.borders if (a ^ b) >> curve & 1
            }
            for inside, shared in sorted(own):
                # A curve may be crossed only where a like border, or a shared run, lies beyond.
                open_to = shared
                for other_inside, other_shared in own:
                    differing = (inside ^ other_inside) | (shared ^ other_shared)
                    if differing & (differing - 1) == 0 or not (inside ^ other_inside) & ~(
                        shared | other_shared
                    ):
                        open_to |= differing
                rows.append((inside, shared, ((1 << len(curves)) - 1) & ~open_to & ~(1 << curve)))
            first.append(len(rows))
        inside_of, shared_of, walls_of = np.array(rows, np.int64).T.copy()
        partners = np.bitwise_or.reduceat(shared_of, first[:-1]) | 1 << np.array(curves)
        return Rules(
            self.masks, self.targets, partners, np.array(first), inside_of, shared_of, walls_of
        )

    @cached_property
    def sizes(self) -> Array:
        """The area that each curve should enclose."""
        return (self.member * self.targets[:, None]).sum(axis=0)

    @cached_property
    def borders(self) -> list[tuple[int, int]]:
        return borders_of(self.masks, len(self.groups))

    @cached_property
    def runs_together(self) -> bool:
        """Whether some curves are sure to share a run."""
        return any((a ^ b).bit_count() > 1 for a, b in self.borders)

    @cached_property
    def things(self) -> list[Thing]:
        """The brief's things and one witness for each zone, whose key is the zone."""
        rank = {zone: index for index, zone in enumerate(self.zones)}
        witnesses = [Thing(zone, zone, (0.0, 0.0)) for zone in self.zones[1:]]
        return sorted([*witnesses, *self.brief.things], key=lambda thing: rank[thing.zone])

    @cached_property
    def keys(self) -> list[Hashable]:
        return [thing.key for thing in self.things]

    @cached_property
    def items(self) -> Items:
        rank = {zone: index for index, zone in enumerate(self.zones)}
        zone = np.array([rank[thing.zone] for thing in self.things])
        half = np.array([thing.size for thing in self.things]) / 2
        witness = half[:, 0] == 0
        roomy = np.sqrt(self.targets[zone] / np.pi) * _BEST_ZONE
        radius = half.min(axis=1)
        least = np.where(
            witness, np.minimum(_LEAST_ZONE, roomy), (radius + _CONTOUR_GAP) / self.scale
        )
        box = (half + (_GAP_ACROSS / 2, _GAP_DOWN / 2)) / self.scale
        box[witness] = -1e9  # witnesses take no room
        probe_item, probe_x = [], []
        for item, (width, round_end) in enumerate(zip(half[:, 0], radius, strict=True)):
            reach = width - 0.6 * round_end if width > round_end else 0.0
            count = int(np.ceil(2 * reach / (_PROBE_SPACING + round_end))) + 1
            probe_item += [item] * count
            probe_x += [reach * (2 * k / max(count - 1, 1) - 1) / self.scale for k in range(count)]
        best = np.where(witness, roomy, 1.6 * least)
        return Items(self.masks[zone], box, least, best, np.array(probe_item), np.array(probe_x))

    @cached_property
    def witness(self) -> np.ndarray:
        return self.items.box[:, 0] < 0

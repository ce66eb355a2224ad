"""A spec as the flat arrays that the kernels read, scaled to a radius near 1."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from eulermotion.embedding.energy.arrays import ItemArrays, Topology
from eulermotion.embedding.energy.borders import topology_of
from eulermotion.embedding.spec import EmbeddingSpec, Item
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import Coefficients
from eulermotion.model.margins import possible_margins
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.support.graphs import components

MOST_CURVES = 63  # a zone is the bits of one signed integer

# Clearances in ems. More looks airier and makes the text smaller in the picture.
_CONTOUR_GAP = 0.7
_LIST_GAP = 0.6
_NAME_GAP = 0.2
_NAME_PROBES = 1.3  # their spacing, in their radii; less is safer and slower
GAP_ACROSS, GAP_DOWN = 1.0, 0.5
_PROBE_SPACING = 3.0
_LEAST_ZONE = 0.045  # the radius of the disc that every zone must hold, unless zones are very many
_BEST_ZONE = 0.85  # of the radius of a disc of the zone's area: the disc it looks best holding

_MOST_SYMMETRIC = 5  # curves; more have no symmetry worth keeping
_NEAR_VENN = 0.7  # of all zones; with fewer, the classic ellipses have too many to lose
_COUNT_GAP = 0.65  # of that gap, round a count; more distorts small areas
_BEST_CLEARANCE = 1.5  # times the least; more centres items, and swells their zones
_PROBE_INSET = 0.6  # of a label's half height; less guards its corners better
_ZONE_SHARE = 0.3  # over the root of their number: the disc that each of many zones must hold
_LEAST_SHARE = 0.6  # of the least zone; below this a zone cannot be read


def equal_sets(zones: Iterable[Zone]) -> list[tuple[str, ...]]:
    """The sets, grouped where they lie in the same zones and so share one curve."""
    zones_of: dict[str, list[int]] = {}
    for index, zone in enumerate(ordered(zones)):
        for name in zone:
            zones_of.setdefault(name, []).append(index)
    groups: dict[tuple[int, ...], list[str]] = {}
    for name in sorted(zones_of):
        groups.setdefault(tuple(zones_of[name]), []).append(name)
    return [tuple(group) for group in groups.values()]


def _outline(columns: Array) -> Array:
    """Points round the boxes that make up a list, which are given by their corners."""
    boxes = shapely.box(*(columns + ((-_LIST_GAP,), (_LIST_GAP,))).reshape(-1, 4).T)
    whole = shapely.union_all(boxes).buffer(-_LIST_GAP, join_style="mitre")
    rings = shapely.get_exterior_ring(
        shapely.get_parts(whole.simplify(1e-6).segmentize(_PROBE_SPACING))
    )
    return np.concatenate([shapely.get_coordinates(ring)[:-1] for ring in rings])


class Problem:
    def __init__(
        self, spec: EmbeddingSpec, groups: list[tuple[str, ...]] | None = None, scale: float = 0
    ) -> None:
        self.spec = spec
        self.listed = any(item.columns for item in spec.items)
        self.labelled = self.listed or any(isinstance(item.key, str) for item in spec.items)
        self.groups = groups or equal_sets(spec.target_areas)
        self.scale = scale or float(np.sqrt(sum(sorted(spec.target_areas.values())) / np.pi))
        self._bits = {group[0]: 1 << curve for curve, group in enumerate(self.groups)}
        self.zones = sorted((OUTSIDE, *spec.target_areas), key=self._mask)
        self._rank = {zone: index for index, zone in enumerate(self.zones)}
        self.masks = np.array(list(map(self._mask, self.zones)), np.int64)
        self.targets = np.array([spec.target_areas.get(z, 0.0) for z in self.zones]) / self.scale**2
        self.member = (self.masks[:, None] >> np.arange(len(self.groups))) & 1 == 1
        self.sizes = (self.member * self.targets[:, None]).sum(axis=0)  # the area in each curve

    def _mask(self, zone: Zone) -> int:
        return sum(self._bits.get(name, 0) for name in zone)

    def among(self, curves: Array) -> "Problem":
        """The problem that some of the curves make alone, on the same scale."""
        groups = [self.groups[curve] for curve in np.flatnonzero(curves)]
        names = Zone(name for group in groups for name in group)
        target_areas: dict[Zone, float] = {}
        for zone in self.zones:
            if part := zone & names:
                target_areas[part] = target_areas.get(part, 0) + self.spec.target_areas[zone]
        margins: dict[Zone, float] | None = None if self.spec.margins is None else {}
        spec = EmbeddingSpec(target_areas, aspect=self.spec.aspect, margins=margins)
        return Problem(spec, groups, self.scale)

    @cached_property
    def bare(self) -> "Problem":
        """The same without the items, which slow a search and trap it."""
        if not self.spec.items:
            return self
        bare = Problem(replace(self.spec, items=(), links=(), names={}), self.groups)
        bare.topology, bare.labelled, bare.listed = self.topology, self.labelled, self.listed
        for item in self.spec.items:
            if item.zone:
                index = bare.keys.index(item.zone)
                radius = min(item.size) / 2 + _LIST_GAP if item.columns else sum(item.size) / 4
                least = bare.item_arrays.least
                least[index] = max(least[index], radius / self.scale)
        return bare

    @cached_property
    def topology(self) -> Topology:
        targets = dict(zip(self.masks.tolist(), self.targets.tolist(), strict=True))
        if (expected := self.spec.margins) is not None:
            for zone in possible_margins(self.spec.target_areas.keys()):
                targets[self._mask(zone)] = expected.get(zone, 0.0) / self.scale**2
        masks = np.array(sorted(targets), np.int64)
        areas = np.array([targets[mask] for mask in masks.tolist()])
        return topology_of(masks, areas, np.isin(masks, self.masks), len(self.groups))

    @property
    def has_margins(self) -> bool:
        """Whether the drawing may have any."""
        return self.spec.margins is not None

    @property
    def near_venn(self) -> bool:
        """Whether the classic ellipses of four or five sets show little more than is wanted."""
        return len(self.groups) in (4, 5) and len(self.masks) > _NEAR_VENN * 2 ** len(self.groups)

    @property
    def runs_together(self) -> bool:
        """Whether some curves are sure to share a run."""
        return bool(self.topology.shared.any())

    @cached_property
    def follows_aspect(self) -> bool:
        """Whether to favour the picture's shape. One cluster of bare curves keeps its symmetry."""
        if self.labelled or len(self.groups) > _MOST_SYMMETRIC:
            return True
        meets = self.topology.meeting[:, None] >> np.arange(len(self.groups)) & 1
        joined = meets.all(axis=1).any()  # by one curve, which spares importing NetworkX
        return not joined and len(components(np.argwhere(meets).tolist())) > 1

    @cached_property
    def items(self) -> list[Item]:
        """The spec's items and a witness for each zone, whose key is the zone; then the names."""
        witnesses = [Item(zone, zone, (0.0, 0.0)) for zone in self.zones[1:]]
        held = sorted([*witnesses, *self.spec.items], key=lambda item: self._rank[item.zone])
        return held + [Item(("name", n), OUTSIDE, size) for n, size in self.spec.names.items()]

    @cached_property
    def is_name(self) -> Array:
        return np.arange(len(self.items)) >= len(self.items) - len(self.spec.names)

    @cached_property
    def keys(self) -> list[Hashable]:
        return [item.key for item in self.items]

    @cached_property
    def witness(self) -> Array:
        return np.array([item.key == item.zone for item in self.items])

    @cached_property
    def is_list(self) -> Array:
        return np.array([bool(item.columns) for item in self.items])

    @cached_property
    def pinned(self) -> Array:
        return np.array([item.pin is not None for item in self.items])

    @cached_property
    def pins(self) -> Coefficients:
        return np.array([complex(*item.pin or (0, 0)) for item in self.items]) / self.scale

    @cached_property
    def item_arrays(self) -> ItemArrays:
        zone = np.array([self._rank[item.zone] for item in self.items])
        half = np.array([item.size for item in self.items]) / 2
        roomy = np.sqrt(self.targets[zone] / np.pi) * _BEST_ZONE
        thinnest = np.clip(
            _ZONE_SHARE / len(self.masks) ** 0.5, _LEAST_SHARE * _LEAST_ZONE, _LEAST_ZONE
        )
        radius = half.min(axis=1)
        gap = _CONTOUR_GAP * (1 if self.labelled or not self.spec.proportional else _COUNT_GAP)
        clear = radius + np.where(self.is_name, _NAME_GAP, gap)
        clear[self.is_list] = _LIST_GAP
        least = np.where(self.witness, np.minimum(thinnest, roomy), clear / self.scale)
        best = np.where(self.witness, roomy, _BEST_CLEARANCE * least)
        box = (half + (GAP_ACROSS / 2, GAP_DOWN / 2)) / self.scale
        box[self.witness] = -1e9  # witnesses take no room
        reach = np.where(half[:, 0] > radius, half[:, 0] - _PROBE_INSET * radius, 0.0)
        gaps = np.ceil(2 * reach / (_PROBE_SPACING + radius)).astype(np.int64)
        # A name has no side of a curve to keep to, so no curve may slip between its probes.
        gaps[self.is_name] = 2 * np.ceil((reach / clear)[self.is_name] / _NAME_PROBES)
        item = np.repeat(np.arange(len(zone)), gaps + 1)
        nth = np.arange(len(item)) - np.searchsorted(item, item)
        probe_x = reach[item] * (2 * nth / np.maximum(gaps[item], 1) - 1) / self.scale
        probes = np.column_stack([item, probe_x, 0 * probe_x])[~self.is_list[item]]
        parts = np.column_stack([np.arange(len(zone)), 0 * box, box])[~self.is_list]
        for own in np.flatnonzero(self.is_list).tolist():
            corners = np.reshape(self.items[own].columns, (-1, 2, 2))
            outline = _outline(corners) / self.scale
            columns = np.hstack([corners.mean(axis=1), np.ptp(corners, axis=1) / 2]) / self.scale
            probes = np.vstack([probes, np.insert(outline, 0, own, axis=1)])
            parts = np.vstack([parts, np.insert(columns, 0, own, axis=1)])
        probes, parts = (rows[np.argsort(rows[:, 0], kind="stable")] for rows in (probes, parts))
        index = {key: number for number, key in enumerate(self.keys)}
        links = [(index[a], index[b]) for a, b in self.spec.links if a in index and b in index]
        curve_of = {name: curve for curve, group in enumerate(self.groups) for name in group}
        return ItemArrays(
            self.masks[zone],
            box,
            least,
            best,
            probes[:, 0].astype(np.int64),
            probes[:, 1].copy(),
            probes[:, 2].copy(),
            parts[:, 0].astype(np.int64),
            parts[:, 1:].copy(),
            np.array(links, np.int64).reshape(-1, 2),
            np.array([curve_of[name] for name in self.spec.names], np.int64),
        )

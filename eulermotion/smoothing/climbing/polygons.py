"""Contours as polygons that cross freely, in the flat form that metrics and climbers use."""

from typing import NamedTuple

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ints, Ring
from eulermotion.geometry.junctions import following
from eulermotion.geometry.rings import signed_area
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.regions import diagonal_of
from eulermotion.smoothing.mesh.nodes import by_set

_CLOSEST = 1e-4  # of the diagonal


class Polygons(NamedTuple):
    """A point or segment that several contours have in common is stored once."""

    points: Floats
    ring_nodes: Ints  # the rings' points, laid end to end
    ring_starts: Ints
    ring_sets: Ints
    ring_signs: Floats  # -1 for a hole
    segments: Ints
    # An owner is the group of sets that run through a point or along a segment.
    node_owners: Ints
    segment_owners: Ints
    owner_sets: Ints  # a row of 0 and 1 for each owner
    disjoint: Ints  # 1 where two owners have no set in common
    shares: Floats  # of each point: 1 over the number of points in its ring
    least_gap: float  # contours nearer than this score as if they were this near
    # The drawing before: where each ring was, and each point relative to that. NaN if it was not.
    old_centres: Floats
    old_offsets: Floats
    old_area: float

    def contours(self, names: list[str]) -> Contours:
        found = by_set(names, self.ring_sets, self.ring_starts, self.points[self.ring_nodes])
        return {name: Contour(rings) for name, rings in found.items()}


def polygons_of(contours: Contours, previous: Contours) -> Polygons:
    """There must be at least one ring."""
    rings = [ring for rings in contours.values() for ring in rings]
    ring_sets = np.repeat(np.arange(len(contours)), [len(rings) for rings in contours.values()])
    counts = np.array([len(ring) for ring in rings])
    ring_of = np.repeat(np.arange(len(rings)), counts)
    points, nodes = np.unique(np.concatenate(rings), axis=0, return_inverse=True)
    nodes = nodes.ravel()
    ends = np.sort(np.column_stack([nodes, nodes[following(ring_of)]]), axis=1)
    segments, segment_of = np.unique(ends, axis=0, return_inverse=True)

    members = np.zeros((len(points) + len(segments), len(contours)), np.uint8)
    members[nodes, ring_sets[ring_of]] = 1
    members[len(points) + segment_of.ravel(), ring_sets[ring_of]] = 1
    rows, owners = np.unique(members, axis=0, return_inverse=True)
    owner_sets, owners = rows.astype(np.int64), owners.ravel()

    olds = [old for name, rs in contours.items() for old in _matches(rs, previous.get(name, ()))]
    return Polygons(
        points=points.astype(float),
        ring_nodes=nodes,
        ring_starts=np.append(0, counts.cumsum()),
        ring_sets=ring_sets,
        ring_signs=np.array([sign for rings in contours.values() for sign in _signs(rings)]),
        segments=segments,
        node_owners=owners[: len(points)],
        segment_owners=owners[len(points) :],
        owner_sets=owner_sets,
        disjoint=(owner_sets @ owner_sets.T == 0).astype(np.int64),
        shares=np.bincount(nodes, 1 / counts[ring_of]).astype(float),
        least_gap=_CLOSEST * diagonal_of(contours),
        old_centres=np.array([centre for centre, _ in olds]),
        old_offsets=np.concatenate([offsets for _, offsets in olds]),
        old_area=sum(_area(ring) for rings in previous.values() for ring in rings) or 1.0,
    )


def _area(ring: Ring) -> float:
    return abs(signed_area(ring))


def _centre(ring: Ring) -> Floats:
    return (ring.min(axis=0) + ring.max(axis=0)) / 2


def _signs(rings: tuple[Ring, ...]) -> list[float]:
    areas = [shapely.Polygon(ring) for ring in rings]
    return [-((-1.0) ** int(shapely.covers(areas, area).sum())) for area in areas]


def _matches(rings: tuple[Ring, ...], olds: tuple[Ring, ...]) -> list[tuple[Floats, Floats]]:
    """Each ring's old centre and offsets. A set's rings are paired in order of size."""
    found = [(np.full(2, np.nan), np.full(ring.shape, np.nan)) for ring in rings]
    by_size = sorted(range(len(rings)), key=lambda index: -_area(rings[index]))
    for index, old in zip(by_size, sorted(olds, key=_area, reverse=True), strict=False):
        ring = rings[index]
        found[index] = _centre(old), _mapped(ring - _centre(ring), old - _centre(old))
    return found


def _mapped(ring: Ring, old: Ring) -> Floats:
    """A point of the old ring for each of the new: wound the same way, from the closest pair."""
    if signed_area(ring) * signed_area(old) < 0:
        old = old[::-1]
    outline = shapely.LinearRing(old)
    places = shapely.points(ring)
    first = int(np.argmin(shapely.distance(outline, places)))
    steps = np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).cumsum()
    start = shapely.line_locate_point(outline, places[first], normalized=True)
    shares = (start + (steps - steps[first]) / steps[-1]) % 1
    return shapely.get_coordinates(shapely.line_interpolate_point(outline, shares, normalized=True))

"""Forces that keep zones roomy: a pressure in each, and a gap between lines that run alongside."""

from collections.abc import Mapping

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.neighbours import Neighbours
from eulermotion.smoothing.mesh.nodes import Mesh, away_from
from eulermotion.support.kernels import allocating_kernel

_PROBE = 1e-3  # of a segment's length: how far beside it its zones are read
_SQUARE = 4  # the power by which a push falls as it comes more from ahead than from the side


def zone_pressure(
    mesh: Mesh,
    regions: Regions,
    areas: Mapping[Zone, tuple[float, float]],
    rate: float,
    most: float,
) -> Force:
    """Moves each line towards the zone beside it that has the more area to spare.

    A zone is content between its two `areas`. Otherwise its edge is moved by a `rate` of the way
    to the nearer, and by `most` at most.
    """
    middles = np.searchsorted(mesh.segment_runs, np.arange(len(mesh.run_ends)))
    middles += np.bincount(mesh.segment_runs) // 2
    starts, ends = mesh.points[mesh.segments[middles]].swapaxes(0, 1)
    aside = _PROBE * (ends - starts)[:, ::-1] * (-1, 1)
    numbers = {zone: number for number, zone in enumerate(areas)}
    zones = (regions.zones_at((starts + ends) / 2 + way) for way in (aside, -aside))
    # Any other zone, such as the outside, has the last number, and is always content.
    sides = np.array([[numbers.get(zone, len(areas)) for zone in own] for own in zones])
    wanted = np.array([*areas.values(), (-np.inf, np.inf)])
    return lambda mesh, force: _press(
        mesh.points, mesh.segments, sides[:, mesh.segment_runs], wanted, rate, most, force
    )


@allocating_kernel
def _press(
    points: Floats,
    segments: Ints,
    sides: Ints,
    wanted: Floats,
    rate: float,
    most: float,
    force: Floats,
) -> None:
    areas, edges, whole = np.zeros(len(wanted)), np.zeros(len(wanted)), 0.0
    for k in range(len(segments)):
        ax, ay = points[segments[k, 0], 0], points[segments[k, 0], 1]
        bx, by = points[segments[k, 1], 0], points[segments[k, 1], 1]
        length = np.sqrt((bx - ax) ** 2 + (by - ay) ** 2)
        whole += length
        for side in range(2):
            areas[sides[side, k]] += (0.5 - side) * (ax * by - ay * bx)
            edges[sides[side, k]] += length
    pressures = np.empty(len(wanted))
    for zone in range(len(wanted)):
        lack = min(max(areas[zone], wanted[zone, 0]), wanted[zone, 1]) - areas[zone]
        pressures[zone] = min(max(rate * lack / (edges[zone] + 1e-300), -most), most)
    for k in range(len(segments)):
        a, b = segments[k, 0], segments[k, 1]
        push = (pressures[sides[1, k]] - pressures[sides[0, k]]) * len(segments) / (2 * whole)
        x, y = push * (points[a, 1] - points[b, 1]), push * (points[b, 0] - points[a, 0])
        for end in (a, b):
            force[end, 0] += x
            force[end, 1] += y


def gutters(gap: float, stiffness: float) -> Force:
    """Parts lines that run side by side within `gap`. Lines that cross squarely feel nothing."""
    neighbours = Neighbours()

    def part(mesh: Mesh, force: Floats) -> None:
        triples = neighbours.between(mesh, None, None, gap)
        triples = triples[triples[:, 0] >= mesh.bend_starts[0]]  # a junction has no one direction
        _part(mesh.points, mesh.segments, triples, gap, stiffness, force)

    return part


@allocating_kernel
def _part(
    points: Floats, segments: Ints, triples: Ints, gap: float, stiffness: float, force: Floats
) -> None:
    tangents = np.zeros((len(points), 2))
    for k in range(len(segments)):
        for axis in range(2):
            step = points[segments[k, 1], axis] - points[segments[k, 0], axis]
            tangents[segments[k, 0], axis] += step
            tangents[segments[k, 1], axis] += step
    for k in range(len(triples)):
        node, a, b = triples[k, 0], triples[k, 1], triples[k, 2]
        dx, dy, along = away_from(points, a, b, node)
        apart = np.sqrt(dx * dx + dy * dy) + 1e-100
        if apart >= gap or not 0 < along < 1:
            continue
        tx, ty = tangents[node, 0], tangents[node, 1]
        sideways = (dx * ty - dy * tx) ** 2 / (apart**2 * (tx * tx + ty * ty) + 1e-300)
        share = stiffness * sideways**_SQUARE * (gap - apart) / apart
        for axis in range(2):
            push = share * (dy if axis else dx)
            force[node, axis] += push
            force[a, axis] -= (1 - along) * push
            force[b, axis] -= along * push

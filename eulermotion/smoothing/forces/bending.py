"""The stiffness of a thin spline, which makes every bend of a contour a gradual one."""

import numpy as np

from eulermotion.geometry.arrays import Complexes, Floats
from eulermotion.smoothing.forces.fairing import add_wanted, reconcile
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.nodes import Mesh, Rings, ring_measures
from eulermotion.support.kernels import allocating_kernel, inner

_WAVES = np.maximum(np.arange(17) - 1, 0)  # the frequencies that may pass, less a circle's
_CUTOFF = 6  # the power by which they fall off
_WINDING = 0.7  # the power of a ring's want of roundness by which more of them pass
_MOST_TURN = 0.45  # radians, at any one point of a ring that has no corner


def bending(
    waves: float, stiffness: float = 0.0, convexity: float = 0.0, most: float = np.inf
) -> Force:
    """Spreads the forces that come before it along each ring, and draws the ring to its long waves.

    So a push raises a swell and no dent, and a flat side bows. So many `waves` pass beyond those
    of a circle, and a ring is drawn the share `stiffness` of the way to them. `convexity` is the
    push out of a bay, for a curvature like the whole ring's. Those two move no point by more than
    `most`, or else they would crush what is held.
    """

    def bend(mesh: Mesh, force: Floats) -> None:
        areas, lengths = ring_measures(mesh.rings)
        cutoffs = waves * (lengths**2 / (4 * np.pi * abs(areas))) ** _WINDING
        passing = 1 / (1 + (_WAVES / cutoffs[:, None]) ** _CUTOFF)
        bays = convexity * np.sign(areas) * lengths / (2 * np.pi)
        wanted = np.zeros((len(force), 5))
        _bend(mesh.rings, passing, stiffness, bays, most, force, wanted)
        reconcile(mesh.points, mesh.segments, mesh.bend_starts[0], wanted, force)

    return bend


def easing(radius: float) -> Force:
    """Cuts the corners that are tighter than `radius`, and leaves all else still."""

    def ease(mesh: Mesh, force: Floats) -> None:
        for nodes in np.split(mesh.ring_nodes, mesh.ring_starts[1:-1]):
            points = mesh.points[nodes]
            ways = np.diff(points, axis=0, prepend=points[-1:], append=points[:1])
            before, after = ways[:-1] @ [1, 1j], ways[1:] @ [1, 1j]
            allowed = (abs(before) + abs(after)) / (2 * radius)
            turns = abs(np.angle(after * before.conj()))
            excess = np.clip(turns / np.minimum(allowed, _MOST_TURN) - 1, 0, 1)
            force[nodes] += excess[:, None] * np.diff(ways, axis=0) / 4

    return ease


@allocating_kernel
def _low_pass(values: Complexes, turns: Complexes, shares: Floats, passing: Floats) -> Complexes:
    """Each value stands for a share of the ring, at a place that is given as a unit number."""
    low, wave = np.empty(len(values), np.complex128), np.empty(len(values), np.complex128)
    mean = 0j
    for i in range(len(values)):
        mean += shares[i] * values[i]
    for i in range(len(values)):
        low[i], wave[i] = mean, turns[i]
    for k in range(1, len(passing)):
        forwards, backwards = 0j, 0j
        for i in range(len(values)):
            part = passing[k] * shares[i] * (values[i] - mean)
            forwards += part * wave[i].conjugate()
            backwards += part * wave[i]
        for i in range(len(values)):
            low[i] += forwards * wave[i] + backwards * wave[i].conjugate()
            wave[i] *= turns[i]
    return low


@allocating_kernel
def _bend(
    rings: Rings,
    passing: Floats,
    stiffness: float,
    bays: Floats,
    most: float,
    force: Floats,
    wanted: Floats,
) -> None:
    points, ring_nodes, ring_starts = rings
    for ring in range(len(ring_starts) - 1):
        nodes = ring_nodes[ring_starts[ring] : ring_starts[ring + 1]]
        count, length = len(nodes), 0.0
        work = np.empty((4, count), np.complex128)
        z, turns, normals, pushes = work[0], work[1], work[2], work[3]
        steps, shares, drawn = np.empty(count), np.empty(count), np.zeros(count)
        for i in range(count):
            z[i] = complex(points[nodes[i], 0], points[nodes[i], 1])
        for i in range(count):
            steps[i] = _length(z[i] - z[i - 1])
            length += steps[i]
        along = 0.0
        for i in range(count):
            after, along = (i + 1) % count, along + 2 * np.pi * steps[i] / length
            turns[i] = complex(np.cos(along), np.sin(along))
            shares[i] = (steps[i] + steps[after]) / (2 * length)
            normals[i] = 1j * (z[after] - z[i - 1]) * (1 / _length(z[after] - z[i - 1]))
            pushed = force[nodes[i], 0] * normals[i].real + force[nodes[i], 1] * normals[i].imag
            pushes[i] = pushed / (shares[i] * count)  # as a pressure
        spread = _low_pass(pushes, turns, shares, passing[ring])
        furthest = most
        if stiffness:
            low = _low_pass(z, turns, shares, passing[ring])
            for i in range(count):
                one, other = low[i] - low[i - 1], low[(i + 1) % count] - low[i]
                sides = _length(one) * _length(other) * _length(one + other)
                curvature = 2 * (one.conjugate() * other).imag / sides
                drawn[i] = stiffness * ((low[i] - z[i]) * normals[i].conjugate()).real
                drawn[i] += abs(bays[ring]) * curvature * (bays[ring] * curvature < 0)
                furthest = max(furthest, abs(drawn[i]))
        for i in range(count):
            offset = spread[i].real - pushes[i].real * shares[i] * count
            offset += drawn[i] * (most / furthest if furthest > most else 1.0)
            add_wanted(wanted, nodes[i], normals[i].real, normals[i].imag, offset)


@inner
def _length(way: complex) -> float:
    return np.sqrt(way.real**2 + way.imag**2) + 1e-100

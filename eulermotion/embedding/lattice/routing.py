"""Curves for the diagrams that no smooth guess leads to, found on a lattice."""

import numpy as np

from eulermotion.embedding.energy.problem import Problem
from eulermotion.embedding.lattice.annealing import Annealer
from eulermotion.embedding.lattice.cells import Lattice
from eulermotion.embedding.lattice.tracing import Trace
from eulermotion.embedding.search.warm_start import WarmStart
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import outlines_of

_LEAST_CELLS, _CELLS_A_ZONE = 3000, 130
_CELLS_FOR_PINS = 20_000
_LEAST_ZONE_CELLS = 14  # a zone with fewer is lost when the outlines are smoothed
_ROUNDS = 5  # of seeding the missing zones, for each curve added
_ANCHOR_PULL, _PIN_PULL = 0.3, 25.0  # for each curve that a cell changes sides of

_SHUFFLE = 0.4  # of the log of sizes; more varies the order in which curves are added
_VERTICES = 96  # of each curve that is painted on the lattice
_EXTENT = 1.35  # of the lattice, in radii; more leaves room to route, with coarser cells
_WIDENING = 0.3  # the power of the aspect; 0.5 would give the lattice the picture's shape
_BORDER = 0.15  # round the curves, in radii
_PIN_BORDER = 0.4  # round the pins, which curves must pass outside

# Annealing schedules: the sweeps, then the heat and the cost of an unwanted cell, first and last.
# More sweeps and less final heat give smoother outlines; a higher cost closes such cells sooner.
_AFTER_SEEDING = 40, (4, 3), (10, 30)
_AFTER_PINS = 40, (4, 3), (3, 20)
_FINAL = 150, (4, 0.8), (30, 60)


def routed(
    problem: Problem, random: np.random.Generator, warm_start: WarmStart | None = None
) -> tuple[Trace, bool]:
    """Anneal a drawing, from the previous one or from nothing; also say if its zones are right."""
    count = len(problem.groups)
    size = problem.sizes * np.exp(random.normal(0, _SHUFFLE, count))
    present = warm_start.present if warm_start else np.arange(count) == size.argmax()
    curves = warm_start.start if warm_start else np.sqrt(problem.sizes / np.pi)[:, None] * (0j, 1)
    order = np.argsort(-size - 1e6 * present, kind="stable")
    outlines = outlines_of(curves[order[: present.sum()]], _VERTICES)
    corner = _EXTENT * complex(problem.spec.aspect**_WIDENING, problem.spec.aspect**-_WIDENING)
    cells = max(_LEAST_CELLS, _CELLS_A_ZONE * len(problem.masks))
    lattice = Lattice(np.append(outlines, [corner, -corner]), _BORDER, cells)
    annealer = Annealer(lattice, lattice.paint(outlines), random)
    annealer.pull[:] = _ANCHOR_PULL if warm_start else 0.0
    for drawn in range(len(outlines), count + 1):
        masks, areas = _zones_among(problem, order[:drawn], lattice)
        _complete(annealer, masks, areas, drawn)
    annealer.anneal(masks, areas, *_FINAL)
    return _traced(annealer, order), not len(np.setxor1d(annealer.labels, masks))


def routed_round_pins(problem: Problem, random: np.random.Generator) -> tuple[Trace, bool]:
    """Lead each curve to the pins of its members in turn, between those of other elements."""
    pins, boxes = problem.pins[problem.pinned], problem.item_arrays.box[problem.pinned]
    lattice = Lattice(np.append(pins, [-1 - 1j, 1 + 1j]), _PIN_BORDER, _CELLS_FOR_PINS)
    annealer = Annealer(lattice, np.zeros(lattice.size, np.int64), random)
    order = np.argsort(-problem.sizes * np.exp(random.normal(0, _SHUFFLE, len(problem.sizes))))
    inside = problem.item_arrays.zone[problem.pinned][:, None] >> order & 1
    where = lattice.positions[lattice.inner]
    cells = np.array([lattice.inner[abs(where - pin).argmin()] for pin in pins])
    annealer.fixed[cells] = True
    for bit in range(len(order)):
        masks, areas = _zones_among(problem, order[: bit + 1], lattice)
        for pin, (width, height), sides in zip(pins, boxes, inside, strict=True):
            ways = where - pin
            box = lattice.inner[(abs(ways.real) < width) & (abs(ways.imag) < height)]
            annealer.anchors[box] |= sides[bit] << bit
            annealer.pull[box] = _PIN_PULL
        members = np.flatnonzero(inside[:, bit])
        for member in members[_nearest_first(pins[members])]:
            if not annealer.labels[cells[member]] >> bit & 1:
                annealer.bring(int(cells[member]), bit, masks)
        annealer.anneal(masks, areas, *_AFTER_PINS)
        _complete(annealer, masks, areas, bit + 1)
    annealer.anneal(masks, areas, *_FINAL)
    held = (annealer.labels[cells] == (inside << np.arange(len(order))).sum(axis=1)).all()
    return _traced(annealer, order), bool(held)


def _nearest_first(points: Array) -> list[int]:
    """An order in which each point is the nearest to those before it."""
    order, distance = [], abs(points - points[:1])
    for _ in points:
        order.append(int(distance.argmin()))
        distance = np.minimum(distance, abs(points - points[order[-1]]))
        distance[order] = np.inf
    return order


def _zones_among(problem: Problem, curves: Array, lattice: Lattice) -> tuple[Array, Array]:
    seen = (problem.member[:, curves] << np.arange(len(curves))).sum(axis=1)
    masks, zone = np.unique(seen, return_inverse=True)
    least = _LEAST_ZONE_CELLS * lattice.cell_area
    return masks, np.bincount(zone, np.maximum(problem.targets, least))


def _complete(annealer: Annealer, masks: Array, areas: Array, curves: int) -> None:
    for _ in range(_ROUNDS):
        counts = annealer.counts(masks)
        if counts[:-1].all() and not counts[-1]:
            return
        annealer.seed_missing(masks, curves)
        annealer.anneal(masks, areas, *_AFTER_SEEDING)


def _traced(annealer: Annealer, order: Array) -> Trace:
    labels = ((annealer.labels[:, None] >> np.arange(len(order)) & 1) << order).sum(axis=1)
    return Trace(annealer.lattice, labels, len(order))

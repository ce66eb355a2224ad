"""Curves for the diagrams that no smooth guess leads to, found on a lattice."""

import numpy as np

from eulermotion.embedding.annealing import Annealer
from eulermotion.embedding.brief import Coefficients
from eulermotion.embedding.curves import outlines_of
from eulermotion.embedding.distances import Array
from eulermotion.embedding.lattice import Lattice
from eulermotion.embedding.problem import Problem
from eulermotion.embedding.tracing import Trace

_LEAST_CELLS, _CELLS_A_ZONE = 3000, 130
_LEAST_ZONE_CELLS = 14  # a zone with fewer is lost when the outlines are smoothed
_ROUNDS = 5  # of sowing the missing zones, for each curve added


def routed(
    problem: Problem,
    random: np.random.Generator,
    curves: Coefficients | None = None,
    present: Array | None = None,
    pull: float = 0.0,
) -> tuple[Trace, int]:
    """Anneal a drawing, from the curves that are present or from nothing.

    Also returns how many zones it gets wrong.
    """
    count = len(problem.groups)
    size = problem.sizes * np.exp(random.normal(0, 0.4, count))
    if curves is None or present is None:
        present = np.arange(count) == size.argmax()
        curves = np.zeros((count, 2), complex)
        curves[present, 1] = np.sqrt(problem.sizes[present] / np.pi)
    order = np.argsort(-size - 1e6 * present, kind="stable")
    outlines = outlines_of(curves[order[: present.sum()]], 96)
    corner = 1.35 * complex(problem.brief.aspect**0.3, problem.brief.aspect**-0.3)
    cells = max(_LEAST_CELLS, _CELLS_A_ZONE * len(problem.masks))
    lattice = Lattice.over(np.append(outlines, [corner, -corner]), 0.15, cells)
    annealer = Annealer(lattice, lattice.paint(list(outlines)), random, pull)
    rooms = np.maximum(problem.targets, _LEAST_ZONE_CELLS * lattice.cell_area)
    for drawn in range(len(outlines), count + 1):
        seen = (problem.member[:, order[:drawn]] << np.arange(drawn)).sum(axis=1)
        masks, zone = np.unique(seen, return_inverse=True)
        areas = np.bincount(zone, rooms)
        for _ in range(_ROUNDS):
            counts = annealer.counts(masks)
            if counts[:-1].all() and not counts[-1]:
                break
            annealer.sow(masks, drawn)
            annealer.anneal(masks, areas, 40, (4, 3), (10, 30))
    annealer.anneal(masks, areas, 150, (4, 0.8), (30, 60))
    wrong = len(np.setxor1d(annealer.labels, masks))
    labels = np.zeros_like(annealer.labels)
    for bit, curve in enumerate(order):
        labels |= (annealer.labels >> bit & 1) << curve
    return Trace(lattice, labels, count), wrong

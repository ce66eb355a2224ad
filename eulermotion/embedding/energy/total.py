"""How far smooth curves, and the items in their zones, are from a good drawing.

Lengths are in units that give the whole diagram a radius near 1. The variables are each
curve's Fourier coefficients, as (real, imaginary) pairs, and then each item's centre.
"""

import numpy as np

from eulermotion.embedding.curves.distances import measure, spread_slopes
from eulermotion.embedding.energy.arrays import (
    CurveArrays,
    ItemArrays,
    Topology,
    Weights,
    Workspace,
)
from eulermotion.embedding.energy.curve_terms import (
    area_energy,
    border_energy,
    frame_energy,
    shape_energy,
)
from eulermotion.embedding.energy.item_terms import clearance_energy, link_energy, overlap_energy
from eulermotion.embedding.energy.line_terms import line_energy
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inlined, inner

# How much a curve's old size and shape count beside its old place. So it slides before it
# shrinks, and a bend relaxes once its cause has gone.
_SIZE_ANCHOR, _SHAPE_ANCHOR = 2.2, 0.15
_PULL_RANGE = 0.8  # the distance over which the pull of an old place fades

_REACH = 2.5  # in gaps; curves further apart than this do not affect each other


@inner
def _place(values: Array, curve_arrays: CurveArrays, items: ItemArrays, work: Workspace) -> None:
    terms, size = curve_arrays.cos.shape
    curves, x, y = len(curve_arrays.curve_pull), work.x, work.y
    for point in range(len(x)):
        x[point] = y[point] = work.gx[point] = work.gy[point] = 0.0
    for curve in range(curves):
        first = np.uint64(curve * size)
        for term in range(terms):
            re, im = values[2 * (curve * terms + term)], values[2 * (curve * terms + term) + 1]
            for vertex in range(size):
                cos, sin = curve_arrays.cos[term, vertex], curve_arrays.sin[term, vertex]
                x[first + np.uint64(vertex)] += re * cos - im * sin
                y[first + np.uint64(vertex)] += re * sin + im * cos
    for probe in range(len(items.probe_x)):
        at = 2 * (curves * terms + items.probe_item[probe])
        x[curves * size + probe] = values[at] + items.probe_x[probe]
        y[curves * size + probe] = values[at + 1] + items.probe_y[probe]


@inner
def _gather(curve_arrays: CurveArrays, items: ItemArrays, work: Workspace, gradient: Array) -> None:
    terms, size = curve_arrays.cos.shape
    curves = len(curve_arrays.curve_pull)
    for curve in range(curves):
        first = np.uint64(curve * size)
        for term in range(terms):
            re = im = 0.0
            for vertex in range(size):
                cos, sin = curve_arrays.cos[term, vertex], curve_arrays.sin[term, vertex]
                gx, gy = work.gx[first + np.uint64(vertex)], work.gy[first + np.uint64(vertex)]
                re += gx * cos + gy * sin
                im += gy * cos - gx * sin
            gradient[2 * (curve * terms + term)] += re
            gradient[2 * (curve * terms + term) + 1] += im
    for probe in range(len(items.probe_x)):
        at = 2 * (curves * terms + items.probe_item[probe])
        gradient[at] += work.gx[curves * size + probe]
        gradient[at + 1] += work.gy[curves * size + probe]


@inner
def _anchor_weight(variable: int) -> float:
    return 1.0 if variable < 2 else _SIZE_ANCHOR if variable < 4 else _SHAPE_ANCHOR


@inner
def mental_map_energy(
    values: Array, curve_arrays: CurveArrays, slack: float, gradient: Array
) -> float:
    """The pull is strongest near an anchor, so what need not move stays, and the rest is free."""
    curves, width, energy = len(curve_arrays.curve_pull), 2 * len(curve_arrays.cos), 0.0
    for body in range(curves + len(curve_arrays.item_pull)):
        if body < curves:
            first, count, pull = body * width, width, curve_arrays.curve_pull[body]
        else:
            first, count = curves * width + 2 * (body - curves), 2
            pull = curve_arrays.item_pull[body - curves]
        square = slack * slack
        for index in range(first, first + count):
            square += (
                _anchor_weight(index - first) * (values[index] - curve_arrays.anchors[index]) ** 2
            )
        away = np.sqrt(square)
        fading = np.exp((slack - away) / _PULL_RANGE)
        energy += pull * _PULL_RANGE * (1 - fading)
        pull *= fading
        for index in range(first, first + count):
            offset = values[index] - curve_arrays.anchors[index]
            gradient[index] += _anchor_weight(index - first) * pull * offset / away
    return energy


@inlined
def evaluate(
    values: Array,
    curve_arrays: CurveArrays,
    topology: Topology,
    items: ItemArrays,
    weights: Weights,
    work: Workspace,
    gradient: Array,
) -> float:
    """The energy; its gradient is written to `gradient`."""
    terms, size = curve_arrays.cos.shape
    for index in range(len(gradient)):
        gradient[index] = 0.0
    _place(values, curve_arrays, items, work)
    measure(work.x, work.y, size, topology.meeting, _REACH * weights.gap, work.table)
    first_item = 2 * terms * len(curve_arrays.curve_pull)
    energy = work.totals[1] = mental_map_energy(values, curve_arrays, weights.slack, gradient)
    energy += shape_energy(values, curve_arrays, work, gradient)
    energy += border_energy(size, topology, weights, work.table)
    if weights.parallel:
        energy += line_energy(size, topology.zones, weights, work.table)
    energy += clearance_energy(size, items, weights, work.table)
    energy += overlap_energy(values, first_item, items, weights, gradient)
    energy += link_energy(values, first_item, items.links, weights.link, gradient)
    energy += area_energy(size, topology, weights, work)
    energy += frame_energy(weights, work)
    spread_slopes(size, work.table, work.gx, work.gy)
    _gather(curve_arrays, items, work, gradient)
    work.totals[0] = energy
    return energy

"""The parts of the energy that judge what the zones hold."""

import numpy as np

from eulermotion.embedding.curves.distances import Distances
from eulermotion.embedding.energy.arrays import ItemArrays, Weights
from eulermotion.geometry.arrays import Array
from eulermotion.support.kernels import inner

_NAME_SLACK = 0.3  # of its clearance: how far a name's middle may be from its curve for nothing


@inner
def _name_energy(
    point: int, own: int, middle: bool, least: float, weights: Weights, table: Distances
) -> float:
    """A set's name should have its middle on its own curve, and be clear of the others."""
    energy, weight = 0.0, weights.name * weights.fit
    for curve in range(len(table.signed)):
        signed = table.signed[curve, point]
        way = middle * 1.0 if curve == own else -1.0
        short = way * (abs(signed) - least * (_NAME_SLACK if curve == own else 1.0)) / weights.gap
        if short > 0:
            root = np.sqrt(1 + short * short)
            energy += 2 * weight * (root - 1)
            table.slope[curve, point] += (
                way * np.sign(signed) * 2 * weight * short / (root * weights.gap)
            )
    return energy


@inner
def clearance_energy(size: int, items: ItemArrays, weights: Weights, table: Distances) -> float:
    """Every item should be well inside its own sets and well outside the rest."""
    curves, energy = len(table.signed), 0.0
    first_name = len(items.zone) - len(items.name_curves)
    for probe in range(len(items.probe_x)):
        item, point = items.probe_item[probe], curves * size + probe
        least, best = items.least[item], items.best[item]
        if item >= first_name:
            own = items.name_curves[item - first_name]
            energy += _name_energy(point, own, items.probe_x[probe] == 0, least, weights, table)
            continue
        for curve in range(curves):
            side = -1 if items.zone[item] >> curve & 1 else 1
            room = side * table.signed[curve, point]
            if room < best:
                short = (best - room) / best
                root = np.sqrt(1 + short * short)
                energy += 2 * weights.best_fit * (root - 1)
                table.slope[curve, point] -= side * 2 * weights.best_fit * short / (root * best)
            if room < least:
                short = (least - room) / weights.gap
                root = np.sqrt(1 + short * short)
                energy += 2 * weights.fit * (root - 1)
                table.slope[curve, point] -= side * 2 * weights.fit * short / (root * weights.gap)
    return energy


@inner
def overlap_energy(
    values: Array, first: int, items: ItemArrays, weights: Weights, gradient: Array
) -> float:
    """Items of one zone should not cover each other, and nothing should cover a name."""
    energy, weight = 0.0, weights.fit / weights.gap**2
    count, parts = len(items.part_item), items.parts
    first_name = count - len(items.name_curves)
    for one in range(count):
        other, own = one, items.part_item[one]
        while True:
            other += 1
            if other < first_name and items.zone[items.part_item[other]] != items.zone[own]:
                other = first_name
            if other >= count:
                break
            a, b = first + 2 * own, first + 2 * items.part_item[other]
            dx = values[a] + parts[one, 0] - values[b] - parts[other, 0]
            dy = values[a + 1] + parts[one, 1] - values[b + 1] - parts[other, 1]
            across = parts[one, 2] + parts[other, 2] - abs(dx)
            down = parts[one, 3] + parts[other, 3] - abs(dy)
            if across > 0 and down > 0 and a != b:
                # A smooth minimum, so that boxes slide round each other's corners.
                both = across * across + down * down
                energy += weight * (across * down) ** 2 / both
                fx = 2 * weight * across * down**4 / both**2 * (1 if dx > 0 else -1)
                fy = 2 * weight * down * across**4 / both**2 * (1 if dy > 0 else -1)
                gradient[a] -= fx
                gradient[a + 1] -= fy
                gradient[b] += fx
                gradient[b + 1] += fy
    return energy


@inner
def link_energy(values: Array, first: int, links: Array, weight: float, gradient: Array) -> float:
    energy = 0.0
    for link in range(len(links)):
        a, b = first + 2 * links[link, 0], first + 2 * links[link, 1]
        for axis in range(2):
            apart = values[a + axis] - values[b + axis]
            energy += weight * apart * apart
            gradient[a + axis] += 2 * weight * apart
            gradient[b + axis] -= 2 * weight * apart
    return energy

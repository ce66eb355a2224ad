"""Starting places for items, where their zones have room."""

import numpy as np

from eulermotion.embedding.curves.distances import signed_distances
from eulermotion.embedding.curves.sampling import sample_zones
from eulermotion.embedding.energy.problem import Problem
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import Coefficients, outlines_of

_POINTS, _POINTS_AN_ITEM = 500, 12
_NEARNESS = 1.2  # the share of a box's room that is worth being one radius nearer

_POINTS_FOR_ZONES = 300  # more for every 25 zones, so that small ones are found
_INNER_BORDER = 0.05  # that is sampled round the curves
_OUTER_BORDER = 0.4  # the same where items stand outside; more spreads them further
_STATIONS = 64  # places tried for a name round its curve
# A name's place is worth its clearance, in its least clearances, less these.
_AMPLE = 1.3  # more clearance than this is worth no more
_IN_ANOTHER = 0.5  # in a set that does not contain its own
_NAME_NEARNESS = 0.3  # for each radius from its old place, or from the top if it has none
_LEAST_CHOICES = 12  # of places in a zone that is nearly closed


def room_in(signed: Array, zones: Array) -> Array:
    """Distances to each curve, positive on the side that the zone is on."""
    inside = (zones >> np.arange(len(signed))[:, None]) & 1
    return signed * (1 - 2 * inside)


def good_positions(
    problem: Problem, curves: Coefficients, positions: Coefficients, which: Array, anchored: Array
) -> Coefficients:
    """The positions, with `which` moved to good places in their zones; near ones if `anchored`."""
    positions = positions.copy()
    names, which = which & problem.is_name, which & ~problem.is_name
    if which.any():
        _place_in_zones(problem, curves, positions, which, anchored)
    for item in np.flatnonzero(names).tolist():
        positions[item] = _on_curve(problem, curves, positions, item, anchored[item])
    return positions


def _on_curve(
    problem: Problem, curves: Coefficients, positions: Coefficients, item: int, anchored: bool
) -> complex:
    """The point of its curve where a name is clear of the other curves, and in fewest sets."""
    items = problem.item_arrays
    curve = items.name_curves[item - len(items.zone)]
    outlines = outlines_of(curves, _STATIONS)
    probes = outlines[curve][:, None] + items.probe_x[items.probe_item == item]
    signed = signed_distances(outlines, probes.ravel())[0].reshape(len(curves), *probes.shape)
    room = np.delete(abs(signed), curve, axis=0).min(axis=(0, 2), initial=np.inf)
    inside = (signed[:, :, probes.shape[1] // 2] < 0).T & ~problem.member[
        problem.member[:, curve]
    ].all(axis=0)
    others = problem.is_name & (np.arange(len(positions)) != item)
    apart, reach = outlines[curve][:, None] - positions[others], items.box[others] + items.box[item]
    covered = ((abs(apart.real) < reach[:, 0]) & (abs(apart.imag) < reach[:, 1])).any(axis=1)
    worth = (
        np.minimum(room / items.least[item], _AMPLE) - _IN_ANOTHER * inside.any(axis=1) - covered
    )
    away = abs(outlines[curve] - positions[item]) if anchored else outlines[curve].imag / 2
    return outlines[curve][(worth - _NAME_NEARNESS * away).argmax()]


def _place_in_zones(
    problem: Problem, curves: Coefficients, positions: Coefficients, which: Array, anchored: Array
) -> None:
    items = problem.item_arrays
    count = (
        _POINTS
        + _POINTS_FOR_ZONES * (len(problem.masks) // 25)
        + 100 * (_POINTS_AN_ITEM * len(positions) // 100)
    )
    field = sample_zones(
        curves, _INNER_BORDER if items.zone[~problem.is_name].all() else _OUTER_BORDER, count
    )
    clearance = abs(field.signed).min(axis=0)
    witnesses, solid = which & problem.witness, ~(problem.witness | problem.is_name)
    to_fill = set(items.zone[which & solid].tolist())
    for zone in set(items.zone[which].tolist()):
        within, here = field.inside == zone, items.zone == zone
        depth = np.where(within, clearance, -np.inf)
        if np.count_nonzero(within) < (_LEAST_CHOICES if zone in to_fill else 1):
            lack = (np.minimum(room_in(field.signed, zone), 0) ** 2).sum(axis=0)
            depth = np.where(within, clearance, -np.sqrt(lack))
        positions[here & witnesses] = field.points[depth.argmax()]
        if zone not in to_fill:
            continue
        boxes = here & solid
        best = np.argsort(-depth, kind="stable")[: max(int((depth > 0).sum()), _LEAST_CHOICES)]
        points, free = field.points[best], np.full(len(best), np.inf)
        for item in [*np.flatnonzero(boxes & ~which), *np.flatnonzero(boxes & which)]:
            width, height = items.box[item]
            if which[item]:
                fits = np.minimum(depth[best] / np.sqrt(width * height), free)
                if anchored[item] or not zone:  # outside, there is always more room further away
                    fits = np.minimum(fits, 1) - _NEARNESS * abs(
                        points - positions[item] * anchored[item]
                    )
                # A nudge parts boxes that had to share a point.
                positions[item] = points[fits.argmax()] + 1e-3 * np.exp(1j * item)
            away = points - positions[item]
            free = np.minimum(free, np.maximum(abs(away.real) / width, abs(away.imag) / height) / 2)

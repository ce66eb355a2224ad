"""From a rough fit to final ones: at a higher penalty, with simpler curves, and less moved."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from eulermotion.embedding.energy.fit import Fit
from eulermotion.embedding.search.outlines import cost_of_kinds
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import CIRCLE, ELLIPSE, terms_of, with_terms

# Penalty weights, of truth against beauty: a low one lets curves rearrange, a high one is exact.
LOW_PENALTY, MID_PENALTY, HIGH_PENALTY = 0.5, 1.5, 3.0
SHORT_DESCENT = 50  # evaluations that show whether a start is worth more

_NEARLY = 0.06  # of its radius: a curve this near to a circle is tried as one
_MOST_UNWANTED = 0.06  # a share of unwanted area that welding will not hide
_SQUEEZABLE = 0.012  # one that circles or ellipses may yet be rid of
_STUCK = 0.3  # of its least clearance: an item with less is given a new place
_NO_MOVE = 0.025  # a move this short is not worth the eye's attention
_SNAP_BUDGET = 0.06  # the energy that may be spent on not making such a move

# By whether there are lists, which are set out again after each fit and so need no finer one:
_ROUGH_EVALUATIONS = {False: 60, True: 30}  # at each penalty; more are better and slower
_FINAL_EVALUATIONS = {False: 120, True: 60}  # and at the last
_SNAP_EVALUATIONS = {False: 50, True: 20}  # and after small moves are undone
_FINE = 3e-4  # the gain below which that descent stops
# Of the radius, by whether there are lists: curves with more are not tried as ellipses.
_MOST_WOBBLE = {False: 0.2, True: 0.45}
_MOST_STRETCH = 0.3  # and ellipses with more are not tried as circles
_PRESSING = 5  # times the penalty; more closes more faces, and squeezes zones
_UNWANTED_GROWTH = 1.2  # that putting things back may cause


def promising(fit: Fit) -> bool:
    """Whether the fit has a chance of being exact."""
    return not fit.missing and fit.unwanted < _MOST_UNWANTED


def rough_descent(fit: Fit, terms: int, penalty: float = LOW_PENALTY) -> Fit:
    for stage in (penalty, max(penalty, MID_PENALTY)):
        fit = fit.placed(fit.clearance < _STUCK).relaxed(
            terms, stage, _ROUGH_EVALUATIONS[fit.problem.listed]
        )
    return fit


def final_descent(fit: Fit, terms: int | Array, penalty: float = HIGH_PENALTY) -> Fit:
    return fit.placed(fit.clearance < _STUCK).relaxed(
        terms, penalty, _FINAL_EVALUATIONS[fit.problem.listed], _FINE
    )


def variants(fit: Fit, best_cost: Callable[[], float]) -> Iterator[Fit]:
    """Final fits, with as many circles and ellipses as it allows; the likeliest first."""
    terms, radius = fit.curves.shape[1], abs(fit.curves[:, 1])
    series = with_terms(fit.curves, max(terms, ELLIPSE))
    wobble = np.sqrt((abs(series[:, ELLIPSE:]) ** 2).sum(axis=1)) / radius
    stretch = abs(series[:, CIRCLE]) / radius
    if not fit.problem.runs_together and wobble.max() < _MOST_WOBBLE[fit.problem.listed]:
        roundish = stretch.max() < _MOST_STRETCH and not (fit.problem.listed and fit.anchors)
        for simple in (CIRCLE, ELLIPSE) if roundish else (ELLIPSE,):
            rough = fit.relaxed(simple, MID_PENALTY, SHORT_DESCENT)
            if not rough.missing and rough.unwanted < _SQUEEZABLE:
                # Stiff curves cannot close an unwanted face by bending, so they are pressed harder.
                penalty = HIGH_PENALTY * (_PRESSING if rough.unwanted else 1)
                yield final_descent(rough, simple, penalty)
    mixed = np.where(wobble > _NEARLY / 2, terms, np.where(stretch > _NEARLY, ELLIPSE, CIRCLE))
    if fit.energy + cost_of_kinds(mixed, fit.problem) <= best_cost():
        yield final_descent(fit, mixed)


def snapped_back(fit: Fit) -> Fit:
    """The fit with whatever barely moved put back exactly, if that does no harm."""
    anchors = fit.anchors
    if anchors is None:
        return fit
    terms = max(fit.curves.shape[1], anchors.curves.shape[1])
    curves, old = with_terms(fit.curves, terms), with_terms(anchors.curves, terms)
    kinds = np.array([terms_of(curve) for curve in curves])
    resting = (np.linalg.norm(curves - old, axis=1) < _NO_MOVE) & (anchors.curve_pull > 0)
    resting &= np.array([terms_of(curve) for curve in old]) <= kinds
    resting_items = (
        (abs(fit.positions - anchors.positions) < _NO_MOVE / 2)
        & (anchors.item_pull > 0)
        & ~fit.problem.pinned
    )
    if not resting.any() and not resting_items.any():
        return fit
    back = replace(
        fit,
        curves=np.where(resting[:, None], old, curves),
        positions=np.where(resting_items, anchors.positions, fit.positions),
    )
    back = back.relaxed(
        np.where(resting, 0, kinds),
        HIGH_PENALTY,
        _SNAP_EVALUATIONS[fit.problem.listed],
        _FINE,
        still=resting_items,
    )
    harmless = (
        back.energy < fit.energy + _SNAP_BUDGET * max(resting.sum(), 1)
        and back.unwanted < _UNWANTED_GROWTH * fit.unwanted + 1e-9
    )
    return back if harmless and promising(back) else fit

"""From fitted curves to contours, judged by what they really show."""

from dataclasses import dataclass

import numpy as np

from eulermotion.embedding.energy.fit import Fit
from eulermotion.embedding.energy.problem import Problem
from eulermotion.embedding.lattice.tracing import Outlines, Trace
from eulermotion.embedding.lattice.weld import weld
from eulermotion.embedding.spec import Embedding
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import CIRCLE, ELLIPSE, outlines_of, ring_of, terms_of
from eulermotion.model.contours import Contour, Contours, Curve
from eulermotion.model.margins import margins_among
from eulermotion.model.regions import Regions
from eulermotion.model.truth import compare
from eulermotion.model.zones import Zone

_VERTICES = 128
_CLEAN = 0.006  # of the diagonal; faces thinner than this look like mistakes
# Stride, stiffness and reach of the smoothing; each is gentler, for where the last one tangles.
_FAIRINGS = ((2, 150.0, 4), (2, 8.0, 1), (1, 3.0, 1))

# What each defect adds to a drawing's energy.
NOT_A_CIRCLE, _NOT_AN_ELLIPSE, _SPLIT_ZONE = 0.1, 0.08, 0.25
_MARGIN = 0.06
_NEEDLESS_BEND = 4  # times the cost of a free curve, where margins could have spared it
_BEND_ROUND_LISTS = 15  # the same, where a bent curve would show the corners of lists
_FIRST = 3  # the first curve of a kind counts this many times more
_LOST_LABEL, _TOUCHED = 0.5, 0.65  # a pinned label with less of its clearance becomes a dot


@dataclass(frozen=True, eq=False)
class Candidate:
    fit: Fit
    regions: Regions
    smooth: bool
    missing: frozenset[Zone]
    extra: frozenset[Zone]
    splits: int
    margins: int  # that no other step of the sequence fills
    misplaced_pins: int  # pinned items that are not in their zones

    @property
    def exact(self) -> bool:
        return not (self.missing or self.extra or self.misplaced_pins)

    @property
    def cost(self) -> float:
        defects = _SPLIT_ZONE * self.splits + _MARGIN * self.margins
        return estimate(self.fit) + defects

    def embedding(self) -> Embedding:
        fit, problem = self.fit, self.fit.problem
        curves = {
            n: c * problem.scale for g, c in zip(problem.groups, fit.curves, strict=True) for n in g
        }
        points = ring_of(fit.positions * problem.scale).tolist()
        positions = {key: (x, y) for key, (x, y) in zip(problem.keys, points, strict=True)}
        return Embedding(
            self.regions.contours, curves, positions, self.extra, self.smooth, known=self.regions
        )


def estimate(fit: Fit) -> float:
    """A lower bound on the cost of the outlined drawing."""
    terms = np.array([terms_of(curve) for curve in fit.curves])
    touched = (fit.clearance < _TOUCHED) & fit.problem.pinned
    return float(fit.energy + _LOST_LABEL * touched.sum() + cost_of_kinds(terms, fit.problem))


def cost_of_kinds(terms: Array, problem: Problem) -> float:
    """Of curves with so many terms, for not being circles or ellipses."""
    # One such curve is enough to change what kind of figure the whole is.
    not_circles, free = (
        count + _FIRST if count else 0
        for count in ((terms > CIRCLE).sum(), (terms > ELLIPSE).sum())
    )
    bend = _BEND_ROUND_LISTS if problem.listed else _NEEDLESS_BEND
    bend = bend if problem.has_margins else 1
    return NOT_A_CIRCLE * not_circles + _NOT_AN_ELLIPSE * free * bend


def outlined(fit: Fit) -> Candidate | None:
    """The curves as they are if they are clean, or else welded; None if they are tangled."""
    outlines = outlines_of(fit.curves, _VERTICES)
    if fit.unwanted < 1e-9:
        plain = checked(fit, [[outline] for outline in outlines], smooth=True)
        if plain is None or _clean(plain):
            return plain
    if fit.problem.spec.smooth:
        return None
    trace, left = weld(outlines, fit.problem.topology.zones)
    return traced(fit, trace, inexact=left > 0) if trace.simple else None


def traced(fit: Fit, trace: Trace, inexact: bool = False) -> Candidate | None:
    """The fairest outlines of a lattice that still show what it does."""
    for fairing in _FAIRINGS[: 1 if inexact else None]:
        faired = checked(fit, trace.faired(*fairing))
        if faired and (faired.exact or inexact):
            return faired
    return checked(fit, trace.plain())


def checked(fit: Fit, outlines: Outlines, smooth: bool = False) -> Candidate | None:
    regions = Regions(_contours(fit, outlines, smooth))
    wanted = frozenset(fit.problem.zones[1:])
    pinned = [item for item in fit.problem.items if item.pin]
    mismatch = compare(regions, wanted, np.array([i.pin for i in pinned]), [i.zone for i in pinned])
    if mismatch.tangled:
        return None
    splits = sum(max(len(regions.pieces(zone)) - 1, 0) for zone in wanted)
    expected = fit.problem.spec.margins
    margins = frozenset() if expected is None else margins_among(mismatch.extra, wanted)
    extra, unused = mismatch.extra - margins, len(margins.difference(expected or ()))
    return Candidate(
        fit, regions, smooth, mismatch.missing, extra, splits, unused, len(mismatch.misplaced)
    )


def _clean(candidate: Candidate) -> bool:
    regions = candidate.regions
    if candidate.fit.problem.has_margins:
        return not candidate.extra  # a thin face is better than curves that run together
    return not candidate.extra and all(
        regions.holds(f, _CLEAN) for z, fs in regions.faces.items() if z for f in fs
    )


def _contours(fit: Fit, outlines: Outlines, smooth: bool) -> Contours:
    """If the outlines are `smooth`, they are the fit's curves themselves."""
    scale = fit.problem.scale
    return {
        name: Contour(
            (ring_of(outline * scale) for outline in rings),
            Curve(curve * scale) if smooth else None,
        )
        for group, rings, curve in zip(fit.problem.groups, outlines, fit.curves, strict=True)
        for name in group
        if rings
    }

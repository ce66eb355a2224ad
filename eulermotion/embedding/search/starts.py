"""First guesses at the curves."""

from functools import cache
from itertools import permutations

import numpy as np

from eulermotion.embedding.curves.alignment import aligned
from eulermotion.embedding.curves.sampling import sample_zones
from eulermotion.embedding.energy.fit import Fit
from eulermotion.embedding.energy.problem import Problem
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import CIRCLE, ELLIPSE, Coefficients, ellipse, with_terms

_TRIED_ELLIPSES = 160

_MOST_KINSHIP = 0.6  # how much each shared set draws two zones together
_COMPRESSION = 0.8  # a power below 1 brings far zones nearer, for a compact start
_MAJORISATIONS = 30  # more gain little, as the start is only a guess
_RELAXATION = 0.75  # of each full step of majorisation; all of it oscillates
_SPREAD = 0.75  # of the zones' centres, in radii
_ROUNDING = 0.1  # keeps the ellipse round a few close points from being long
_STRETCH = 0.4  # more follows the points more closely, with longer ellipses
_SHUFFLE = 0.3  # of the log of sizes; more varies the order in which curves are grown
_GROWING_PENALTY = 0.4  # low, so that curves can still slide past each other
_GROWING_EVALUATIONS = 30  # after each new curve; more are slower, and gain little
_OUTREACH = 1.5  # in its radii: how far beyond the others a new curve may lie
_BORDER = 0.1  # the same where it lies wholly inside them
_SAMPLES = 600  # points that measure the zones; more see smaller ones, and are slower
_MORE_SAMPLES = 300  # for every ten curves
# Of the log of a tried radius; a small curve grows more easily than a large one shrinks.
_SIZE_BIAS = -0.05
_SIZE_SPREAD = 0.25  # of that log
_RATIO_SPREAD = 0.25  # of how long a tried ellipse is
_LONG = 0.3  # the cost of a long ellipse
_OFF_CENTRE = 0.05  # of one far from the middle
_MISSED_ZONE = 0.2  # of missing a wanted zone altogether
_MARGIN_AREA = 0.4  # of each unit of area in a margin
_UNWANTED_AREA = 3  # of each unit of area in an unwanted zone


def scattered(problem: Problem, random: np.random.Generator) -> Fit:
    """Lay the zones out so that like lies near like, and draw an ellipse round each set's."""
    member = problem.member[1:]
    apart = np.bitwise_count(problem.masks[1:, None] ^ problem.masks[1:])
    shared = np.bitwise_count(problem.masks[1:, None] & problem.masks[1:])
    distance = (apart / (1 + shared * random.uniform(0, _MOST_KINSHIP))) ** _COMPRESSION
    weight = np.divide(1, distance**2, out=np.zeros_like(distance), where=distance > 0)
    weight /= weight.sum(axis=1, keepdims=True) + 1e-12
    at = random.normal(size=len(member)) + 1j * random.normal(size=len(member))
    for _ in range(_MAJORISATIONS):  # stress majorisation
        offset = at[:, None] - at
        at = at / 4 + _RELAXATION * (weight * (at + distance * offset / (abs(offset) + 1e-9))).sum(
            axis=1
        )
    at -= at.mean()
    at *= (
        np.exp(-0.5j * np.angle((at**2).sum())) * _SPREAD / (np.sqrt((abs(at) ** 2).mean()) + 1e-9)
    )
    curves = [
        round_points(at[own], area) for own, area in zip(member.T, problem.sizes, strict=True)
    ]
    return Fit(problem, np.array(curves), at)


def round_points(points: Coefficients, area: float) -> Coefficients:
    """An ellipse of this area that lies as the points do."""
    offset = points - points.mean()
    stretch = (offset**2).mean() / ((abs(offset) ** 2).mean() + _ROUNDING * area)
    ratio, radius = 1 + _STRETCH * abs(stretch), np.sqrt(area / np.pi)
    return ellipse(points.mean(), radius * ratio, radius / ratio, float(np.angle(stretch)) / 2)


def round_pins(problem: Problem, random: np.random.Generator) -> Fit:
    """An ellipse round the pins of each set, and the other sets grown among those."""
    curves = np.zeros((len(problem.groups), ELLIPSE), complex)
    for curve, area in enumerate(problem.sizes):
        pins = problem.pins[problem.pinned & (problem.item_arrays.zone >> curve & 1 == 1)]
        if len(pins):
            spread = 2 * np.pi * (abs(pins - pins.mean()) ** 2).mean()
            curves[curve] = round_points(pins + random.normal(0, 0.01), max(area, spread))
    present = curves[:, 1] != 0
    return grown(problem, random, *((curves, present) if present.any() else ()))


def classic(problem: Problem, model: Coefficients | None = None, known: Array | None = None) -> Fit:
    """The classic Venn ellipses, assigned to the sets so that the zones to lose are the smallest.

    Given a model for the curves that are `known`, they are also assigned and turned to match it.
    """
    curves, areas = _venn(len(problem.groups))
    orders = np.array(list(permutations(range(len(curves)))))
    kept = areas[(problem.member[None, 1:] << orders[:, None]).sum(axis=2)].sum(axis=1)
    if model is None or known is None:
        return Fit.of(problem, curves[orders[kept.argmax()]])
    options = [aligned(curves[order], model, known) for order in orders]
    misfit = [
        abs(with_terms(o - with_terms(model, ELLIPSE), ELLIPSE))[known].sum() for o in options
    ]
    return Fit.of(problem, options[int(np.argmin(misfit - 2 * kept))])


@cache
def _venn(count: int) -> tuple[Coefficients, Array]:
    if count == 4:
        outer, inner = ellipse(0.42 + 0.17j, 0.98, 0.58, -0.75), ellipse(-0.11j, 0.98, 0.58, -0.75)
        left = -np.array([outer, inner]).conj()
        curves = np.array([left[0], left[1], inner, outer])
    else:
        petal = ellipse(0.25 - 0.09j, 1.0, 0.57, 0.0)
        curves = petal * np.exp(2j * np.pi * (np.arange(5)[:, None] / 5 - 0.25))
    field = sample_zones(curves, 0.0, 8000)
    return curves, np.bincount(field.inside, minlength=2**count) * field.cell


def grown(
    problem: Problem,
    random: np.random.Generator,
    curves: Coefficients | None = None,
    present: Array | None = None,
) -> Fit:
    """Add the curves that are not present one at a time, the largest first."""
    count = len(problem.groups)
    size = problem.sizes * np.exp(random.normal(0, _SHUFFLE, count))
    meets = (problem.member[:, :, None] & problem.member[:, None]).any(axis=0)
    fresh = curves is None or present is None
    if curves is None or present is None:
        curves, present = np.zeros((count, ELLIPSE), complex), np.arange(count) == size.argmax()
        curves[present, 1] = np.sqrt(problem.sizes[present] / np.pi)
    curves, present = with_terms(curves, max(curves.shape[1], ELLIPSE)), present.copy()
    while not present.all():
        curve = int(np.where(present, -1, size * (1 + 100 * meets[present].any(axis=0))).argmax())
        curves[curve, :ELLIPSE] = _best_ellipse(problem, curves, present, curve, random)
        present[curve] = True
        # Long runs of curves settle now and then, as settling costs the square of their number.
        if fresh and not present.all() and present.sum() % (1 + count // 16) == 0:
            part = Fit.of(problem.among(present), curves[present])
            curves[present] = part.relaxed(ELLIPSE, _GROWING_PENALTY, _GROWING_EVALUATIONS).curves
    return Fit.of(problem, curves)


def regrown(fit: Fit, curves: Coefficients, random: np.random.Generator) -> Fit:
    """The curves, with one or two grown anew: most likely those that the fit has bent most."""
    bent = (abs(fit.curves[:, CIRCLE:]) ** 2).sum(axis=1) / abs(fit.curves[:, 1]) ** 2 + 1e-3
    present = np.ones(len(curves), bool)
    present[
        random.choice(len(curves), random.integers(1, 3), replace=False, p=bent / bent.sum())
    ] = False
    return grown(fit.problem.bare, random, curves * present[:, None], present)


def _best_ellipse(
    problem: Problem, curves: Coefficients, present: Array, curve: int, random: np.random.Generator
) -> Coefficients:
    """Of many random ellipses, the one that best divides the zones already drawn."""
    radius, own = np.sqrt(problem.sizes[curve] / np.pi), problem.member[:, curve]
    enclosed = problem.member[own][:, present].any(axis=1).all()
    count = _SAMPLES + _MORE_SAMPLES * int(present.sum() // 10)
    field = sample_zones(curves[present], _BORDER if enclosed else _OUTREACH * radius, count)
    seen = (problem.member[:, present] << np.arange(present.sum())).sum(axis=1)
    order = np.argsort(field.inside, kind="stable")
    points, inside = field.points[order], field.inside[order]
    kinds, firsts, sizes = np.unique(inside, return_index=True, return_counts=True)
    want_in, want_out = (
        ((seen[:, None] == kinds) * (problem.targets * side)[:, None]).sum(axis=0)
        for side in (own, ~own)
    )

    # Each wanted zone is as likely to be picked as any other, however small it is now.
    chance = np.repeat((want_in > 0) / sizes, sizes) + 1e-9
    picks = random.choice(points, (2, _TRIED_ELLIPSES), p=chance / chance.sum())
    centre = picks[0] + (picks[1] - picks[0]) * random.uniform(0, 0.5, _TRIED_ELLIPSES)
    size = radius * np.exp(random.normal(_SIZE_BIAS, _SIZE_SPREAD, _TRIED_ELLIPSES))
    ratio = 1 + abs(random.normal(0, _RATIO_SPREAD, _TRIED_ELLIPSES))
    angle = random.uniform(0, np.pi, _TRIED_ELLIPSES)
    covered = _within(points, centre, size * ratio, size / ratio, angle)
    hits = np.add.reduceat(covered, firsts, axis=1, dtype=np.int32)
    cost = _LONG * (ratio - 1) + _OFF_CENTRE * abs(centre)
    allowed = problem.topology.zones
    allowed_kinds = (
        (allowed[:, None] >> np.flatnonzero(present) & 1) << np.arange(present.sum())
    ).sum(axis=1)
    for cells, want, side in ((hits, want_in, 1), ((sizes - hits) * (kinds > 0), want_out, 0)):
        got = cells * field.cell
        margins = (kinds[:, None] == allowed_kinds[allowed >> curve & 1 == side]).any(axis=1)
        unwanted = got * np.where(margins, _MARGIN_AREA, _UNWANTED_AREA)
        misfit = (np.sqrt(got) - np.sqrt(want)) ** 2 + _MISSED_ZONE * (got == 0)
        cost += np.where(want > 0, misfit, unwanted).sum(axis=1)
    best = cost.argmin()
    return ellipse(centre[best], size[best] * ratio[best], size[best] / ratio[best], angle[best])


def _within(points: Array, centres: Array, majors: Array, minors: Array, angles: Array) -> Array:
    """By ellipse and point. Single precision is several times as quick."""
    axes = np.exp(1j * angles) / [majors, 1j * minors]
    rows = np.stack([axes.real, axes.imag, -(axes.conj() * centres).real], -1, dtype=np.float32)
    plane = np.array([points.real, points.imag, np.ones(len(points))], np.float32)
    along, across = np.einsum("aef,fp->aep", rows, plane)
    return along * along + across * across < 1

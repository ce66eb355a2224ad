"""Any list of zones gets a drawing, giving way no further than it must."""

from dataclasses import replace

import numpy as np

from eulermotion.embedding.components import components_of, packed
from eulermotion.embedding.energy.problem import MOST_CURVES, Problem, equal_sets
from eulermotion.embedding.search.candidates import Candidates
from eulermotion.embedding.search.outlines import Candidate, outlined
from eulermotion.embedding.search.strategy import Search
from eulermotion.embedding.search.variants import (
    HIGH_PENALTY,
    final_descent,
    rough_descent,
    snapped_back,
)
from eulermotion.embedding.search.warm_start import WarmStart
from eulermotion.embedding.spec import Embedding, EmbeddingSpec
from eulermotion.embedding.tiles import islands_round_pins, tiled
from eulermotion.geometry.fourier import CIRCLE, ELLIPSE, FREE, terms_of
from eulermotion.model.contours import Contour
from eulermotion.model.regions import diagonal_of
from eulermotion.model.truth import compare

_MOST_ZONES = 200  # past this the search is slow and seldom finds a drawing
_MOST_PINS = 400
_MOST_MISSING = 0.3  # of the zones; with more drawn apart, plain tiles read better
_DECAY = 0.25  # how much worse an edit may look than the last fresh drawing before another is tried

_ISLAND_GAP = 0.03  # of the diagonal, between the curves and the zones drawn beside them
_ISLAND_SIDE = 0.05  # of the diagonal; smaller islands cannot be read
_ISLANDS_ASPECT = 0.25  # a column, which widens the drawing least
_PART_EFFORT = 3  # each part gets this many times less search, as parts are many and easy


def embed(
    spec: EmbeddingSpec,
    previous: Embedding | None = None,
    stability: float = 0.5,
    seed: int = 0,
    effort: float = 1.0,
) -> Embedding:
    """Contours that show the spec's zones, as like the previous ones as `stability` asks."""
    found = searched(spec, previous, stability, seed, effort)
    if found and not any(_defects(found)):
        return found
    if len(parts := components_of(spec)) > 1:
        embedding = packed(
            [embed(part, seed=seed, effort=effort / _PART_EFFORT) for part in parts], spec.aspect
        )
        if _readable(embedding, spec) and (not found or _defects(embedding) < _defects(found)):
            return embedding
    return found or last_resort(spec)


def refitted(
    spec: EmbeddingSpec,
    start: Embedding,
    previous: Embedding | None,
    stability: float,
    pressure: float,
    simplify: bool,
) -> Embedding | None:
    """The same arrangement, fitted to other items and held to the `previous` drawing."""
    problem, candidates = Problem(replace(spec, smooth=True)), Candidates()
    begun = WarmStart(problem, start, 0.0)
    fit = (WarmStart(problem, previous, stability) if previous else begun).attach(begun.start)
    fit = replace(fit, positions=np.where(begun.seen, begun.positions, fit.positions))
    kinds = np.array([max(terms_of(curve), CIRCLE) for curve in begun.start])
    candidates.keep(outlined(snapped_back(final_descent(fit, kinds, HIGH_PENALTY * pressure))))
    # The new items may let the curves be simpler.
    if not candidates.best or (simplify and kinds.max() > ELLIPSE):
        candidates.offer([rough_descent(fit, FREE)])
    if not candidates.best:
        return None
    return replace(candidates.best.embedding(), fresh_cost=start.fresh_cost, by_hand=start.by_hand)


def _defects(embedding: Embedding) -> tuple[int, int]:
    return sum(len(rings) - 1 for rings in embedding.contours.values()), len(embedding.extra)


def searched(
    spec: EmbeddingSpec, previous: Embedding | None, stability: float, seed: int, effort: float
) -> Embedding | None:
    """As `embed`, but None where the search fails, or the diagram is too large for it."""
    zones, pins = spec.target_areas.keys(), sum(item.pin is not None for item in spec.items)
    if not zones:
        return Embedding(positions=previous.positions if previous else {})
    if len(zones) > _MOST_ZONES or pins > _MOST_PINS or len(equal_sets(zones)) > MOST_CURVES:
        return None
    problem, warm_start, threshold, before = Problem(spec), None, 0.0, previous or Embedding()
    if previous and stability and (start := WarmStart(problem, previous, stability)).present.any():
        warm_start = start
        if previous.contours.keys() == frozenset().union(*zones):
            threshold = previous.fresh_cost * (1 + _DECAY / 2) + _DECAY
    candidates = Search(problem, warm_start, seed, effort).run(threshold)
    if best := candidates.best:
        cost = candidates.shape_cost
        cost = min(cost, before.fresh_cost) if previous and cost < threshold else cost
        held = bool(warm_start) and before.by_hand
        return replace(best.embedding(), fresh_cost=cost, by_hand=held)
    usable = [
        found
        for found in candidates.inexact
        if not found.misplaced_pins and len(found.missing) <= _MOST_MISSING * len(spec.target_areas)
    ]
    if usable and not spec.smooth:
        nearest = min(usable, key=lambda f: (len(f.missing), len(f.extra), f.cost))
        if _readable(embedding := _completed(nearest, spec), spec):
            return embedding
    return None


def last_resort(spec: EmbeddingSpec) -> Embedding:
    """A drawing that cannot fail, at the price of sets in pieces."""
    if any(item.pin for item in spec.items):
        return Embedding(islands_round_pins(spec), smooth=False)
    return Embedding(tiled(spec.target_areas, spec.aspect))


def _completed(found: Candidate, spec: EmbeddingSpec) -> Embedding:
    """What the curves could not reach is drawn beside them."""
    embedding = found.embedding()
    if not found.missing:
        return embedding
    points = np.concatenate([ring for rings in embedding.contours.values() for ring in rings])
    diagonal = diagonal_of(embedding.contours)
    corner = points[:, 0].max() + _ISLAND_GAP * diagonal, points[:, 1].min()
    target_areas = {
        zone: max(spec.target_areas[zone], (_ISLAND_SIDE * diagonal) ** 2) for zone in found.missing
    }
    islands = tiled(target_areas, _ISLANDS_ASPECT, corner)
    return replace(
        embedding,
        contours={
            n: Contour(own + islands[n]) if n in islands else own
            for n, own in embedding.contours.items()
        },
    )


def _readable(embedding: Embedding, spec: EmbeddingSpec) -> bool:
    mismatch = compare(embedding.regions, spec.target_areas.keys())
    return not (mismatch.tangled or mismatch.missing)

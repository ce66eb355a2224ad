"""Any list of zones gets a drawing."""

from dataclasses import replace

import numpy as np

from eulermotion.embedding.brief import Brief, Sketch
from eulermotion.embedding.memory import Memory
from eulermotion.embedding.problem import MOST_CURVES, Problem, equal_sets
from eulermotion.embedding.search import Search
from eulermotion.embedding.tiles import tiled

_MOST_ZONES = 260  # past this no search has found a drawing in useful time


def embed(
    brief: Brief,
    previous: Sketch | None = None,
    *,
    stability: float = 0.5,
    seed: int = 0,
    effort: float = 1.0,
) -> Sketch:
    """Contours that show the brief's zones, as like the previous ones as `stability` asks."""
    if not brief.rooms:
        return Sketch()
    if len(brief.rooms) > _MOST_ZONES or len(equal_sets(brief.rooms)) > MOST_CURVES:
        return Sketch(tiled(brief.rooms, brief.aspect))
    problem = Problem(brief)
    memory = Memory(problem, previous, stability) if previous and stability else None
    if memory and not memory.present.any():
        memory = None
    search = Search(problem, memory, seed, effort)
    standard = (
        previous.cost + 0.25
        if previous and memory and len(previous.contours) == sum(map(len, problem.groups))
        else 0.0
    )
    best = search.run(standard)
    if best:
        return best.sketch()
    if not search.inexact:
        return Sketch(tiled(brief.rooms, brief.aspect))
    nearest = min(search.inexact, key=lambda f: (len(f.missing), len(f.extra), f.cost))
    sketch = nearest.sketch()
    if not nearest.missing:
        return sketch
    # What could not be reached is drawn apart, which leaves its sets in pieces.
    points = np.concatenate([ring for rings in sketch.contours.values() for ring in rings])
    corner = points[:, 0].max() + 0.1 * problem.scale, points[:, 1].min()
    islands = tiled({zone: brief.rooms[zone] for zone in nearest.missing}, 0.25, corner)
    return replace(
        sketch, contours={n: rings + islands.get(n, ()) for n, rings in sketch.contours.items()}
    )

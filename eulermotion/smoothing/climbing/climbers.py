"""The random and the fast hill climber of Flower, Rodgers and Mutton (2003)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import READABLE, SLIVER, Regions
from eulermotion.model.truth import compare
from eulermotion.smoothing.climbing import scores
from eulermotion.smoothing.climbing.metrics import DYNAMIC, ZONE_SHAPES, zone_shapes
from eulermotion.smoothing.climbing.polygons import Polygons, polygons_of
from eulermotion.smoothing.climbing.structure import Structure, intact, measure_slab, structure_of
from eulermotion.smoothing.core import POLISH, Parameters, eulersmooth
from eulermotion.smoothing.mesh.faces import bodies_of
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.smoothing.mesh.resampling import LONGEST_SEGMENT, resampled
from eulermotion.support.kernels import allocating_kernel

# The weights both level the metrics' ranges and rank them: roundness comes first.
_WEIGHTS = {
    "ContourRoundnessAngles": 300.0,
    "ContourRoundnessEdgeLength": 1e6,
    "ContourArea": 20.0,
    "ZoneArea": 0.02,
    "ContourClosenessPts": 0.1,
    "ContourClosenessEdgePt": 0.1,
    "ContourPositionComparison": 1000.0,
    "ContourPointsDifferenceComparison": 50.0,
    "IsoperimetricQuotient": 100.0,
}
_ITERATIONS = {"fast-climber": 60, "random-climber": 200}  # a random step improves less often

_POINTS = 20  # about this many to a ring: more are smoother, but climb far more slowly
_FIRST_STEP = 0.12  # of the mean ring's radius; it then cools to nothing
_FAIRING = 0.02  # of the diagonal: the ideal distance with which the corners are faired
_COMPASS = np.array([[0.0, -1.0], [0.0, 1.0], [-1.0, 0.0], [1.0, 0.0]])
_MOST_PAIRS = 1.5e9  # of points, over all moves: a huge drawing gets fewer iterations


def climb(
    drawing: Drawing, *, method: str, previous: Drawing | None, stability: float, seed: int
) -> Drawing:
    """The end of an ascent in which `stability` scales the comparisons with `previous`."""
    weights = {name: _WEIGHTS[name] * stability for name in DYNAMIC}
    *_, contours = drawing.contours, *ascent(drawing, method, seed, None, weights, previous)
    return replace(drawing, contours=contours)


def ascent(
    drawing: Drawing,
    method: str,
    seed: int,
    iterations: int | None,
    weights: Mapping[str, float] | None,
    previous: Drawing | None = None,
) -> Iterator[Contours]:
    """Move points and whole contours while that lowers the weighted sum of the metrics.

    Zones and memberships are kept, and elements stay put. Gives the polygons after each iteration,
    and at last the curves that they stand for.
    """
    if not drawing.contours or not all(drawing.contours.values()):
        return
    climber = _Climber(drawing, previous, {**_WEIGHTS, **(weights or {})})
    sets, points = len(drawing.contours), len(climber.shape.points)
    affordable = int(_MOST_PAIRS / (len(_COMPASS) * (sets + 8) * points**2))
    iterations = iterations or max(1, min(_ITERATIONS[method], affordable))
    random = np.random.default_rng(seed)
    for done in range(iterations):
        step = _FIRST_STEP * climber.radius * (1 - done / iterations)
        if method == "fast-climber":
            moves = np.tile(_COMPASS, (points + sets, 1, 1))
        else:
            moves = random.uniform(-1, 1, (points + sets, 1, 2))
        yield climber.iterate(step * moves)
    yield climber.curves()


class _Climber:
    def __init__(
        self, drawing: Drawing, previous: Drawing | None, weights: Mapping[str, float]
    ) -> None:
        self.names = list(drawing.contours)
        self.places, self.sizes = bodies_of(drawing)
        given = Regions(drawing.contours)
        self.zones, self.place_zones = given.zones(), given.zones_at(self.places)
        self.readable = given.zones(READABLE)
        regions = next(filter(self._truthful, map(Regions, self._coarser(drawing))), given)
        self.shape = polygons_of(regions.contours, previous.contours if previous else {})
        self.structure = structure_of(self.shape, regions, self.places, self.sizes)
        self.radius = float(np.mean([np.sqrt(area.area / np.pi) for area in regions.sets.values()]))
        scales = {"DiagramArea": regions.diagonal**-2, "IsoperimetricQuotient": -1.0}
        self.weights = np.array([weights.get(n, 0.0) * scales.get(n, 1) for n in scores.SCORED])
        self.zone_weights = np.array([weights.get(name, 0.0) for name in ZONE_SHAPES], float)
        self.zone_score = self._zone_score(regions)

    def iterate(self, moves: Floats) -> Contours:
        """Try the moves: a row for each point, and then for each set."""
        shape = self.shape
        sets = np.repeat(shape.ring_sets, np.diff(shape.ring_starts))
        groups = [np.unique(shape.ring_nodes[sets == index]) for index in range(len(self.names))]
        # Zones' shapes need the exact overlay, so they judge a contour's moves all together.
        batch = 1 if self.zone_weights.any() else len(groups)
        for first in range(0, len(groups), batch):
            start, gain = shape.points.copy(), 0.0
            for index in range(first, first + batch):
                exempt, nodes = scores.exempt_nodes(shape), groups[index]
                gain += _move_points(shape, self.structure, exempt, self.weights, nodes, moves)
                gain += self._move_contour(nodes, moves[len(shape.points) + index])
            regions = Regions(shape.contours(self.names))
            zone_score = self._zone_score(regions)
            if self._truthful(regions) and zone_score - self.zone_score <= gain:
                self.zone_score = zone_score
            else:
                shape.points[:] = start
        return shape.contours(self.names)

    def curves(self) -> Contours:
        """The polygons with their corners faired, if that changes nothing that they say."""
        polygons = self.shape.contours(self.names)
        mesh = Mesh(polygons, self.places, self.sizes)
        pinned = np.arange(len(self.places))
        for _ in eulersmooth(mesh, Parameters(_FAIRING * mesh.diagonal, 0, pinned, POLISH)):
            pass
        return mesh.contours() if self._truthful(Regions(mesh.contours())) else polygons

    def _move_contour(self, nodes: Ints, moves: Floats) -> float:
        points, start = self.shape.points, self.shape.points[nodes]
        before = measure_slab(self.shape, self.structure, -np.inf, np.inf)
        score = self._score(before)
        for move in moves:
            points[nodes] = start + move
            after = measure_slab(self.shape, self.structure, -np.inf, np.inf)
            new = self._score(after) if intact(self.structure, before, after, before) else np.inf
            if new <= score:
                return score - new
        points[nodes] = start
        return 0.0

    def _score(self, areas: Floats) -> float:
        figures, sums = scores.measure_all(self.shape, scores.exempt_nodes(self.shape))
        return scores.weighted(
            self.shape, figures, sums, areas[: self.structure.visible], self.weights
        )

    def _zone_score(self, regions: Regions) -> float:
        return float(self.zone_weights @ zone_shapes(regions)) if self.zone_weights.any() else 0.0

    def _truthful(self, regions: Regions) -> bool:
        changed = compare(regions, self.zones, self.places, self.place_zones, SLIVER)
        return not (changed or compare(regions, self.readable).missing)

    def _coarser(self, drawing: Drawing) -> Iterator[Contours]:
        """Starting polygons, the best to climb from first."""
        for count in (_POINTS, 2 * _POINTS):
            mesh = Mesh(drawing.contours, self.places, self.sizes)
            resampled(mesh, np.inf, count / LONGEST_SEGMENT)
            yield _without_crossings(mesh)
            yield mesh.contours()


def _without_crossings(mesh: Mesh) -> Contours:
    """The contours without the points at which they cross, so that they can slide over another."""
    nodes = mesh.ring_nodes
    ring_of = np.repeat(np.arange(len(mesh.ring_sets)), np.diff(mesh.ring_starts))
    degree = np.bincount(mesh.segments.ravel())
    kept = ~((degree[nodes] == 4) & (np.bincount(nodes)[nodes] == 2))
    kept |= (np.bincount(ring_of, kept) < 3)[ring_of]
    flags = iter(np.split(kept, mesh.ring_starts[1:-1]))
    return {n: Contour(ring[next(flags)] for ring in rings) for n, rings in mesh.contours().items()}


@allocating_kernel
def _move_points(
    shape: Polygons, structure: Structure, exempt: Ints, weights: Floats, nodes: Ints, moves: Floats
) -> float:
    """Give each node the first of its moves that does no harm. Returns the fall in the score."""
    points, segments, visible = shape.points, shape.segments, structure.visible
    figures, sums = scores.measure_all(shape, exempt)
    areas = measure_slab(shape, structure, -np.inf, np.inf)
    first = score = scores.weighted(shape, figures, sums, areas[:visible], weights)
    for node in nodes:
        x, y, reach = points[node, 0], points[node, 1], np.abs(moves[node]).max()
        left, right = x - reach, x + reach
        for segment in range(len(segments)):
            if segments[segment, 0] == node or segments[segment, 1] == node:
                other = segments[segment, 0] + segments[segment, 1] - node
                left, right = min(left, points[other, 0]), max(right, points[other, 0])
        before, rest = measure_slab(shape, structure, left, right), sums.copy()
        scores.add_closeness(shape, exempt, node, -1.0, True, rest)
        for move in range(moves.shape[1]):
            points[node, 0], points[node, 1] = x + moves[node, move, 0], y + moves[node, move, 1]
            after = measure_slab(shape, structure, left, right)
            if intact(structure, before, after, areas):
                new_areas = areas + after - before
                new_sums, new_figures = rest.copy(), figures.copy()
                scores.add_closeness(shape, exempt, node, 1.0, True, new_sums)
                for ring in range(len(figures)):
                    if shape.owner_sets[shape.node_owners[node], shape.ring_sets[ring]]:
                        scores.measure_ring(shape, ring, new_figures)
                new = scores.weighted(shape, new_figures, new_sums, new_areas[:visible], weights)
                if new <= score:
                    score, areas, sums, figures = new, new_areas, new_sums, new_figures
                    break
            points[node, 0], points[node, 1] = x, y
    return first - score

"""Sets that were saved as one patch for each zone, as matplotlib-venn saves its circles."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.rings import rings_of
from eulermotion.io.read.drawings.svg.figures import Figure
from eulermotion.support.errors import InputError

_REACH = 0.004  # of the diagonal: how far a patch's edge may be from its neighbour's, or its circle
_SHARED_EDGE = 0.1  # of its outline, that a patch has in common with another
_SHARED_AREA = 0.02  # of its area, at most
_SHORTEST_EDGE = 0.08  # of the diagonal: circles that touch have less in common
_GAP = 0.05  # of the diagonal, between pieces of which one is cut to fit the other
_CORNER = 0.3  # radians
_CONVEX = 0.97  # of its hull
_DRAWN = 0.7  # of a circle, that must be there; the patch of an empty zone is left out
_LEAST_POINTS = 6  # of an arc that a circle is fitted to


def rebuilt(shapes: list[Figure], diagonal: float) -> list[Figure]:
    """The same list if no shapes are patches. Patches that are not of circles are refused."""
    reach = _REACH * diagonal
    patches = _neighbours(
        [shape for shape in shapes if shape.only_id],
        reach,  # circles that only touch have a short stretch in common too
        lambda a, b: (a.boundary & b.buffer(reach)).length > _SHARED_EDGE * a.length,
    )
    if all(_is_convex(patch.area) for patch in patches):
        return shapes
    edges = shapely.union_all([patch.area.boundary.buffer(reach) for patch in patches])
    circles: list[shapely.Polygon] = []
    arcs = [arc for patch in patches for ring in patch.rings for arc in _arcs(ring)]
    arcs.sort(key=len, reverse=True)
    for circle in filter(None, (_circle(arc, reach) for arc in arcs)):
        new = all(circle.exterior.hausdorff_distance(c.exterior) > 3 * reach for c in circles)
        if new and (circle.exterior & edges).length >= _DRAWN * circle.length:
            circles.append(circle)
    rest = edges - shapely.union_all([circle.exterior.buffer(3 * reach) for circle in circles])
    if not circles or rest.area > (1 - _CONVEX) * edges.area:
        if all(patch.name for patch in patches):
            return shapes
        cause = "the shapes share their edges, so each seems to be one zone and not a whole set"
        raise InputError(f"{patches[0].place}: {cause}; draw each set as one closed shape")
    circles.sort(key=lambda circle: circle.bounds)
    whole = [patches[0].part(rings_of(circle)) for circle in circles]
    return [shape for shape in shapes if shape not in patches] + whole


def abutting(shapes: Sequence[Figure], diagonal: float) -> list[Figure]:
    """Shapes that lie edge to edge, or one in the hollow of another, perhaps with a gap."""
    reach = _REACH * diagonal

    def abut(a: shapely.Geometry, b: shapely.Geometry) -> bool:
        if _is_convex(a) and _is_convex(b) and a.distance(b) > reach:
            return False
        a, b = a.convex_hull, b.convex_hull
        shared = a.boundary & b.buffer(a.distance(b) + reach)
        return bool(shared.length > max(_SHARED_EDGE * a.length, _SHORTEST_EDGE * diagonal))

    return _neighbours(shapes, _GAP * diagonal, abut)


def _is_convex(area: shapely.Geometry) -> bool:
    return bool(area.area >= _CONVEX * area.convex_hull.area)


def _neighbours(shapes: Sequence[Figure], reach: float, fit: Callable[..., bool]) -> list[Figure]:
    """The shapes that fit another within reach, and do not overlap it."""
    found: set[int] = set()
    areas = [shape.area for shape in shapes]
    pairs = shapely.STRtree(areas).query(np.array(areas, object), "dwithin", reach)
    for one, other in pairs.T.tolist():
        a, b = areas[one], areas[other]
        if one != other and (a & b).area < _SHARED_AREA * min(a.area, b.area) and fit(a, b):
            found |= {one, other}
    return [shapes[index] for index in sorted(found)]


def _arcs(ring: Ring) -> Iterator[Floats]:
    steps = (np.roll(ring, -1, axis=0) - ring) @ (1, 1j)
    turns = abs(np.angle(steps * np.roll(steps, 1).conj()))
    corners = np.flatnonzero(turns > _CORNER).tolist() or [0]
    for start, end in zip(corners, [*corners[1:], corners[0] + len(ring)], strict=True):
        yield ring.take(range(start, end + 1), axis=0, mode="wrap")


def _circle(arc: Floats, reach: float) -> shapely.Polygon | None:
    if len(arc) < _LEAST_POINTS:
        return None
    points = arc - arc.mean(axis=0)
    terms = np.column_stack([2 * points, np.ones(len(points))])
    centre = np.linalg.lstsq(terms, (points**2).sum(axis=1), rcond=None)[0][:2]
    radii = np.hypot(*(points - centre).T)
    if np.ptp(radii) > reach:
        return None
    return shapely.Point(centre + arc.mean(axis=0)).buffer(radii.mean(), quad_segs=48)

"""The layout metrics of Flower, Rodgers and Mutton (2003), and two for dynamic diagrams.

Lower is better for all but the isoperimetric quotient, and only DiagramArea changes with scale.
"""

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import Regions
from eulermotion.model.zones import ordered
from eulermotion.smoothing.climbing.polygons import polygons_of
from eulermotion.smoothing.climbing.scores import SCORED, exempt_nodes, measure_all, totals

ZONE_SHAPES = ("ZoneRoundness", "ZoneConvexness")
DYNAMIC = ("ContourPositionComparison", "ContourPointsDifferenceComparison")
METRICS = (*SCORED[:8], *ZONE_SHAPES, *SCORED[8:])

_MOST_POINTS = 10_000  # closeness looks at every pair, so a larger drawing is thinned to this
_LEAST_POINTS = 16  # that thinning leaves in a ring


def measure(drawing: Drawing, previous: Drawing | None = None) -> dict[str, float | None]:
    """Every metric, by name. None where there is nothing to measure or to compare with."""
    found: dict[str, float | None] = dict.fromkeys(METRICS)
    contours = {name: rings for name, rings in drawing.contours.items() if rings}
    if not contours:
        return found
    regions = Regions(contours)
    shape = polygons_of(_thinned(contours), _thinned(previous.contours) if previous else {})
    figures, sums = measure_all(shape, exempt_nodes(shape))
    areas = [shapely.area(regions.faces[zone]).sum() for zone in ordered(regions.zones())]
    values = totals(shape, figures, sums, np.array(areas, float)).tolist()
    found.update(zip(SCORED, values, strict=True))
    found.update(zip(ZONE_SHAPES, zone_shapes(regions), strict=True))
    if np.isnan(shape.old_centres).all():
        found.update(dict.fromkeys(DYNAMIC))
    return found


def zone_shapes(regions: Regions) -> tuple[float, float]:
    """ZoneRoundness and ZoneConvexness. A zone's holes count as outlines of their own."""
    roundness = convexness = 0.0
    for zone in ordered(regions.zones()):
        for outline in shapely.get_rings(regions.pieces(zone)):
            turns = _turns(shapely.get_coordinates(outline)[:-1])
            roundness += float(turns.var())
            convexness += float(min(turns[turns > 0].sum(), abs(turns[turns < 0].sum())))
    return roundness, convexness / (2 * np.pi)


def _turns(ring: Ring) -> Floats:
    steps = (np.roll(ring, -1, axis=0) - ring) @ [1, 1j]
    return np.angle(steps * np.roll(steps, 1).conj())


def _thinned(contours: Contours) -> Contours:
    stride = -(-sum(len(ring) for rings in contours.values() for ring in rings) // _MOST_POINTS)
    return {
        name: Contour(ring[:: max(1, min(stride, len(ring) // _LEAST_POINTS))] for ring in rings)
        for name, rings in contours.items()
    }

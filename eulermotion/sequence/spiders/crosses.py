"""The X that a Venn diagram has on the line between two zones: a spider with a foot each side."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Point
from eulermotion.geometry.rings import normals_of
from eulermotion.model.drawing import ASTRIDE, Drawing
from eulermotion.model.regions import Regions
from eulermotion.model.states import Spider
from eulermotion.model.zones import Region, Zone, ordered

_SAMPLES = 360  # round a contour


def astride(spiders: Sequence[Spider], drawing: Drawing) -> Iterator[tuple[str, tuple[Point, ...]]]:
    """The feet of each cross whose two zones meet in a line. They share that line evenly."""
    sharing: dict[Region, list[str]] = {}
    for spider in spiders:
        if spider.cross and len(spider.habitat) == 2 and len(Zone.__xor__(*spider.habitat)) == 1:
            sharing.setdefault(spider.habitat, []).append(spider.name)
    for habitat, names in sharing.items():
        (crossed,) = Zone.__xor__(*habitat)
        pairs = _pairs_along(drawing, crossed, ordered(habitat))
        for number, name in enumerate(names if len(pairs) else (), 1):
            yield name, tuple(map(tuple, pairs[len(pairs) * number // (len(names) + 1)].tolist()))


def _pairs_along(drawing: Drawing, crossed: str, zones: Sequence[Zone]) -> np.ndarray:
    """Two points across the contour, all along the longest stretch where they are in the zones."""
    ring, regions = shapely.LinearRing(drawing.contours[crossed][0]), Regions(drawing.contours)
    along = shapely.line_interpolate_point(ring, np.arange(_SAMPLES) / _SAMPLES, normalized=True)
    points = shapely.get_coordinates(along)
    across = normals_of(points) * (-ASTRIDE if (crossed in zones[0]) == ring.is_ccw else ASTRIDE)
    pairs = np.stack([points + across, points - across], axis=1)
    fits = np.all([[z == zones[k] for z in regions.zones_at(pairs[:, k])] for k in (0, 1)], axis=0)
    order = np.roll(np.arange(_SAMPLES), -int(fits.argmin()))
    stretches = np.split(order, np.flatnonzero(~fits[order]))
    return pairs[max((own[fits[own]] for own in stretches), key=len)]

"""The faces of a drawing, as homes for elements both real and hidden."""

from collections.abc import Sequence

import numpy as np
import shapely

from eulermotion.model.drawing import Floats
from eulermotion.model.regions import Regions
from eulermotion.model.zones import ordered
from eulermotion.smoothing.grid import Ints

OUTER_FACE = -1
_PRECISION = 0.1  # of a face's mean half width: a finer search for its centre is slower


def faces_of(regions: Regions) -> list[shapely.Polygon]:
    return [face for zone in ordered(regions.faces) for face in regions.faces[zone]]


def homes_of(points: Floats, faces: Sequence[shapely.Polygon]) -> Ints:
    """The face that each point is in."""
    homes = np.full(len(points), OUTER_FACE, np.int64)
    if len(points):
        for index, face in enumerate(faces):
            homes[shapely.contains_xy(face, points)] = index
    return homes


def widest_discs(faces: Sequence[shapely.Polygon]) -> tuple[Floats, Floats]:
    """The centre and the radius of about the largest disc in each face."""
    if not faces:
        return np.empty((0, 2)), np.empty(0)
    tolerance = _PRECISION * shapely.area(faces) / shapely.length(faces)
    radii = shapely.maximum_inscribed_circle(faces, tolerance)
    return shapely.get_coordinates(radii)[::2], shapely.length(radii)

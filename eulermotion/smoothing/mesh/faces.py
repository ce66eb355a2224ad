"""The faces of a drawing, as homes for elements both real and hidden."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.model.drawing import FOOT_SIZE, Drawing, Mark, Text
from eulermotion.model.regions import Regions
from eulermotion.model.zones import ordered
from eulermotion.smoothing.mesh.nodes import Mesh

_PRECISION = 0.1  # of a face's mean half width: a finer search for its centre is slower


def bodies_of(drawing: Drawing) -> tuple[Floats, Floats]:
    """The places and sizes of the elements, and then of all else that contours must avoid."""
    items: list[Mark | Text] = [*drawing.elements.values(), *drawing.tallies.values()]
    for spider in drawing.spiders.values():
        items += [Mark(foot, FOOT_SIZE) for foot in spider.feet]
        items += [spider.label] if spider.label else []
    rows = np.array([(*item.at, *item.size, 0.0) for item in items], float).reshape(-1, 5)
    return rows[:, :2].copy(), rows[:, 2:] / 2


def faces_of(regions: Regions) -> list[shapely.Polygon]:
    return [face for zone in ordered(regions.faces) for face in regions.faces[zone]]


def faces_at(points: Floats, faces: Sequence[shapely.Polygon]) -> Ints:
    """The face that each point is in, or -1."""
    face_indices = np.full(len(points), -1, np.int64)
    if len(points):
        for index, face in enumerate(faces):
            face_indices[shapely.contains_xy(face, points)] = index
    return face_indices


def widest_discs(faces: Sequence[shapely.Polygon]) -> tuple[Floats, Floats]:
    """The centre and the radius of about the largest disc in each face."""
    if not faces:
        return np.empty((0, 2)), np.empty(0)
    tolerance = _PRECISION * shapely.area(faces) / shapely.length(faces)
    radii = shapely.maximum_inscribed_circle(faces, tolerance)
    return shapely.get_coordinates(radii)[::2], shapely.length(radii)


def with_places(drawing: Drawing, mesh: Mesh) -> Drawing:
    """The drawing with its elements where the mesh now has them."""
    marks = zip(drawing.elements.items(), mesh.points[: mesh.element_count].tolist(), strict=False)
    return replace(drawing, elements={n: replace(mark, at=(x, y)) for (n, mark), (x, y) in marks})

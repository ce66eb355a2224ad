"""A scene with fewer points, which looks the same."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.beziers import fitted
from eulermotion.model.contours import Boxes, Contour, Curve
from eulermotion.render.figures import Path, Paths, Piece, exact_figure
from eulermotion.render.scene import Area, Dot, Graphic, Scene, Stroke, with_paths

# In pixels of a picture whose longer side is 1920. More gives fewer pieces.
_CURVE_TOLERANCE, _POLYGON_TOLERANCE = 0.5, 0.15
_SIDE = 1920
_ON_LINE = 2.5  # tolerances; a line that passes so near to a dot's centre is left exactly as it is
_FEW = 8  # points, that are not worth fitting


def curved(scene: Scene) -> Scene:
    """With lines, arcs, ellipses and Bézier curves, for a picture that is zoomed or edited."""
    tolerance = _CURVE_TOLERANCE * min(max(scene.width, scene.height) / _SIDE, 1)
    centres = [item.at for item in scene.items if isinstance(item, Dot) and not item.decoration]
    dots = shapely.STRtree(shapely.points(np.reshape(centres, (-1, 2))))

    def simple(item: Graphic) -> Graphic:
        if not isinstance(item, Area | Stroke) or max(map(len, item.paths), default=0) <= _FEW:
            return item
        lines = [shapely.LineString([*path, *path[: item.closed]]) for path in item.paths]
        if dots.query(lines, "dwithin", _ON_LINE * tolerance).size:
            return item
        fits = (_fit(path.astype(float).tobytes(), item.closed, tolerance) for path in item.paths)
        return replace(item, figure=exact_figure(_shape_of(item)) or Paths(list(fits)))

    return replace(scene, items=tuple(map(simple, scene.items)))


def thinned(scene: Scene) -> Scene:
    """For frames in motion, as fitting is slow: boxes are exact, and polygons lose idle points."""
    tolerance = _POLYGON_TOLERANCE * max(scene.width, scene.height) / _SIDE

    def simple(item: Graphic) -> Graphic:
        if not isinstance(item, Area | Stroke):
            return item
        # A curve that moves is a polygon. One at rest stays so, or its dashes would jump.
        if isinstance(shape := _shape_of(item), Boxes):
            return replace(item, figure=exact_figure(shape))
        polygons = (np.asarray(path, float) for path in item.paths)
        paths = (p if len(p) <= _FEW else _thin(p.tobytes(), tolerance) for p in polygons)
        return with_paths(item, tuple(paths))

    return replace(scene, items=tuple(map(simple, scene.items)))


def _shape_of(item: Area | Stroke) -> Curve | Boxes | None:
    return item.paths.shape if isinstance(item.paths, Contour) else None


@lru_cache(maxsize=256)
def _fit(points: bytes, closed: bool, tolerance: float) -> Path:
    return list(map(Piece, fitted(np.frombuffer(points).reshape(-1, 2), closed, tolerance)))


@lru_cache(maxsize=256)
def _thin(points: bytes, tolerance: float) -> Floats:
    return thin(np.frombuffer(points).reshape(-1, 2), tolerance)


def thin(path: Floats, tolerance: float) -> Floats:
    line = shapely.linestrings(path)
    return shapely.get_coordinates(shapely.simplify(line, tolerance, preserve_topology=False))

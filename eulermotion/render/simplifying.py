"""A scene with fewer points, which looks the same."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.beziers import ellipse_through, fitted
from eulermotion.render.lines_and_arcs import is_boxy, squared
from eulermotion.render.scene import Area, Dot, Graphic, Scene, Stroke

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
        if not isinstance(item, Area | Stroke) or max(map(len, _paths(item)), default=0) <= _FEW:
            return item
        closed = isinstance(item, Area) or item.closed
        lines = [shapely.LineString([*path, *path[:closed]]) for path in _paths(item)]
        if dots.query(lines, "dwithin", _ON_LINE * tolerance).size:
            return item
        return _with(item, lambda path: _curve(path.tobytes(), closed, tolerance), cubic=True)

    return replace(scene, items=tuple(map(simple, scene.items)))


def with_arcs(item: Graphic, side: int) -> Graphic:
    """A box, or a zone of boxes, as lines and arcs, and anything else as it came. It is quick."""
    if not (isinstance(item, Area) or isinstance(item, Stroke) and item.closed):
        return item
    if max(map(len, _paths(item)), default=0) <= _FEW or not all(map(is_boxy, _paths(item))):
        return item
    tolerance = _CURVE_TOLERANCE * min(side / _SIDE, 1)
    return _with(item, lambda path: _curve(path.tobytes(), True, tolerance), cubic=True)


def thinned(item: Graphic, side: int) -> Graphic:
    """Without the points that add nothing in a picture with this longer side. It is quick."""
    item = with_arcs(item, side)
    if not isinstance(item, Area | Stroke) or item.cubic:
        return item
    tolerance = _POLYGON_TOLERANCE * side / _SIDE
    return _with(
        item, lambda p: p if len(p) <= _FEW else _thin(p.tobytes(), tolerance), cubic=False
    )


def _paths(item: Area | Stroke) -> tuple[Floats, ...]:
    return item.rings if isinstance(item, Area) else item.paths


def _with(item: Area | Stroke, change: Callable[[Floats], Floats], cubic: bool) -> Graphic:
    paths = tuple(change(np.asarray(path, float)) for path in _paths(item))
    if isinstance(item, Area):
        return replace(item, rings=paths, cubic=cubic)
    return replace(item, paths=paths, cubic=cubic)


@lru_cache(maxsize=256)
def _curve(points: bytes, closed: bool, tolerance: float) -> Floats:
    path = np.frombuffer(points).reshape(-1, 2)
    if closed and is_boxy(path):
        return squared(path, tolerance)
    ellipse = ellipse_through(path, tolerance) if closed else None
    return ellipse.cubics() if ellipse else fitted(path, closed, tolerance)


@lru_cache(maxsize=256)
def _thin(points: bytes, tolerance: float) -> Floats:
    return thin(np.frombuffer(points).reshape(-1, 2), tolerance)


def thin(path: Floats, tolerance: float) -> Floats:
    line = shapely.linestrings(path)
    return shapely.get_coordinates(shapely.simplify(line, tolerance, preserve_topology=False))

"""The outline of one SVG shape, and the matrices that move it."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from math import comb
from xml.etree.ElementTree import Element

import numpy as np
import shapely
import svgelements
from svgelements import Matrix

from eulermotion.geometry.arrays import Box, Floats, Point, Ring
from eulermotion.geometry.rings import region_of
from eulermotion.io.read.drawings.svg.nodes import Node
from eulermotion.io.read.drawings.svg.styles import NUMBER
from eulermotion.support.names import quoted

SHAPES = ("path", "circle", "ellipse", "rect", "polygon", "polyline", "line")

_NEARLY_CLOSED = 0.05  # of its length: a stroke whose ends are this close was meant as a loop
_HANDLE = 0.5519  # of the radius: the cubic nearest to a quarter circle
_QUARTER = np.array([1, 1 + _HANDLE * 1j, _HANDLE + 1j])
_UNIT_CIRCLE = np.append(np.outer([1, 1j, -1, -1j], _QUARTER), 1).view(float).reshape(-1, 2)
_ORIGINS = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_ALIGNMENT = r"none|x(Min|Mid|Max)Y(Min|Mid|Max)(\s+slice)?"  # anything else is centred
_TRANSFORM = (
    r"(matrix|translate[XY]?|scale[XY]?|rotate|skew[XY])\s*\((?:[-+\d\s.,eE]|px|deg|rad|turn)*\)"
)

Line = list[Floats]  # a subpath's pieces: each is an end point, or the points of a Bézier curve


def transform_of(node: Node) -> Matrix:
    element = node.element
    if (text := element.get("transform", "").strip()) in ("", "none"):
        return Matrix()
    if re.sub(rf"{_TRANSFORM}|[\s,]", "", text):
        raise node.error(f"{quoted(text)} is no transform that can be read")
    if element.get("transform-box", "view-box") != "view-box":
        raise node.error("transform-box is not read; save it as plain SVG")
    words = element.get("transform-origin", "0 0").split()[:2] or ["0", "0"]
    words = [*words, "center"][:2]
    words = words[::-1] if words[0] in ("top", "bottom") or words[1] in ("left", "right") else words
    x, y = map(node.length_of, [_ORIGINS.get(word, word) for word in words], "xy")
    return Matrix.translate(-x, -y) * Matrix(text) * Matrix.translate(x, y)


def view_box(element: Element) -> Box | None:
    """Left, top, width and height."""
    numbers = [float(number) for number in re.findall(NUMBER, element.get("viewBox", ""))]
    if len(numbers) != 4 or not all(0 < side < np.inf for side in numbers[2:]):
        return None
    return numbers[0], numbers[1], numbers[2], numbers[3]


def fitted(element: Element, size: Point) -> tuple[Matrix, Point]:
    """The matrix that fits an element's view box to this size, and the viewport inside it."""
    if not (box := view_box(element)):
        return Matrix(), size
    found = re.search(_ALIGNMENT, element.get("preserveAspectRatio", ""))
    rule = found and " ".join(found[0].split())
    return Matrix(svgelements.Viewbox.viewbox_transform(0, 0, *size, *box, rule)), box[2:]


def lines_of(node: Node) -> list[Line]:
    """The shape's subpaths. Arcs become cubics, which any transform leaves exact."""
    element, tag = node.element, node.element.tag
    for name, stray in (("d", "mlhvcsqtazMLHVCSQTAZ"), ("points", "")):
        if found := re.search(rf"[^\s\d.,+\-eE{stray}]", element.get(name, "")):
            raise node.error(f"{name} holds a stray {quoted(found[0])}")
    if tag in ("circle", "ellipse"):
        radii = (node.length("r"),) * 2 if tag == "circle" else _radii(node)
        ring = _UNIT_CIRCLE * radii + (node.length("cx"), node.length("cy"))
        return [[ring[:1], *(ring[k : k + 4] for k in range(0, 12, 3))]] if min(radii) > 0 else []
    if tag == "rect":
        return _rectangle(node)
    if tag == "line":
        return [[np.array([(node.length(f"x{k}"), node.length(f"y{k}"))]) for k in (1, 2)]]
    if tag == "path":
        return _path(element.get("d", ""))
    numbers = [float(number) for number in re.findall(NUMBER, element.get("points", ""))]
    points = list(np.reshape(numbers[: len(numbers) // 2 * 2], (-1, 1, 2)))
    return [points + points[:1] if tag == "polygon" else points] if points else []


def _radii(node: Node) -> Point:
    x, y = (node.length(name, "-1") for name in ("rx", "ry"))
    return max(x if x >= 0 else y, 0), max(y if y >= 0 else x, 0)


def _rectangle(node: Node) -> list[Line]:
    corner = np.array([node.length("x"), node.length("y")])
    size = np.array([node.length("width"), node.length("height")])
    radii = np.minimum(_radii(node), size / 2)
    line: Line = []
    for k, sides in enumerate(((1, 1), (0, 1), (0, 0), (1, 0))):
        arc = corner + radii + (size - 2 * radii) * sides + _UNIT_CIRCLE[3 * k : 3 * k + 4] * radii
        line += [arc[:1], arc] if radii.min() > 0 else [(corner + size * sides)[None]]
    return [[*line, line[0]]] if size.min() > 0 else []


def _path(data: str) -> list[Line]:
    lines: list[Line] = []
    path = svgelements.Path(data)
    path.approximate_arcs_with_cubics(error=0.03)
    for segment in path:
        if isinstance(segment, svgelements.Move):
            lines.append([])
        curved = isinstance(segment, svgelements.CubicBezier | svgelements.QuadraticBezier)
        points = list(segment) if curved else [segment.end]
        lines[-1].append(np.array([(float(point.x), float(point.y)) for point in points]))
    return lines


def flattened(line: Line, chord: float) -> Floats:
    return np.concatenate([_flattened(piece, chord) for piece in line])


def rings_in(lines: Sequence[Floats], filled: bool) -> Iterator[Ring]:
    for points in lines:
        steps = np.hypot(*np.diff(points, axis=0, append=points[:1]).T)
        if filled or steps[-1] <= _NEARLY_CLOSED * steps[:-1].sum():
            ring = points[steps > 1e-7 * steps.sum()]
            if len(ring) >= 3 and shapely.LineString(ring).convex_hull.area > 0:
                yield ring


def filled_area(rings: Sequence[Ring], even_odd: bool) -> shapely.Geometry:
    """Under the nonzero rule, a place is filled unless the rings round it cancel."""
    if even_odd or len(rings) < 2:
        return region_of(rings)
    outlines = [shapely.LinearRing(ring) for ring in rings]
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(outlines))))
    tree = shapely.STRtree(shapely.point_on_surface(faces))
    around, inside = tree.query([region_of([ring]) for ring in rings], "contains")
    turns = np.bincount(inside, np.where(shapely.is_ccw(outlines), 1, -1)[around], len(faces))
    return shapely.union_all(faces[turns != 0])


def _flattened(piece: Floats, chord: float) -> Floats:
    if len(piece) == 1:
        return piece
    span = np.hypot(*np.diff(piece, axis=0).T).sum()
    return _bernstein(len(piece) - 1, int(min(48, 2 + span / (chord or np.inf)))) @ piece


@cache
def _bernstein(degree: int, steps: int) -> Floats:
    t = np.linspace(0, 1, steps + 1)[1:]
    terms = [comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)]
    return np.column_stack(terms)

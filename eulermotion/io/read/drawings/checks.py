"""What the readers of drawing files have in common."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.rings import region_of, rings_of
from eulermotion.io.read.shapes import contour_from
from eulermotion.labels.fitted import with_fitted_marks
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.given import diagram_of
from eulermotion.model.regions import diagonal_of
from eulermotion.model.states import Diagram
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn

_FURTHEST = 1e12  # from the origin: beyond this, sums of squares lose the drawing's detail
_SMALLEST = 1e-9
_ON_OUTLINE = 1e-9  # of the drawing's diagonal
_STRAY_LOOP = 0.01  # of a contour's area: a smaller loop is a slip of the pen
_MOST_CROSSINGS = limits.Limit(50_000, "crossings between contours")
_BATCH = 256  # segments tested at a time, which bounds the memory that a scribble can take


def diagram_from(
    contours: Mapping[str, Sequence[Ring]], elements: dict[str, Mark], source: str
) -> Diagram:
    """Check a file's outlines and elements, and read off what they say."""
    from eulermotion.labels.shaping import measurer

    limits.SETS.check(len(contours), source)
    limits.ELEMENTS.check(len(elements), source)
    check_range(np.array([mark.at for mark in elements.values()]), source)
    check_outlines([ring for rings in contours.values() for ring in rings], source)
    if diagonal_of({name: Contour(rings) for name, rings in contours.items()}) < _SMALLEST:
        raise InputError(f"{source}: the drawing has no size")
    simple = {name: _untangled(name, rings, source) for name, rings in contours.items()}
    diagram = diagram_of(with_fitted_marks(Drawing(simple, elements=elements), measurer(None)))
    limits.ZONES.check(len(diagram.zones), source)
    _warn_of_elements_on_outlines(diagram, source)
    return diagram


def _warn_of_elements_on_outlines(diagram: Diagram, source: str) -> None:
    """Rounding decides whether such an element is a member, so the user should."""
    assert diagram.drawing is not None
    contours, marks = diagram.drawing.contours, diagram.drawing.elements
    names, reach = list(marks), _ON_OUTLINE * diagonal_of(contours)
    places = shapely.STRtree([shapely.Point(mark.at) for mark in marks.values()])
    for name, rings in contours.items():
        outlines = [shapely.LinearRing(ring) for ring in rings]
        if len(found := places.query(outlines, predicate="dwithin", distance=reach)[1]):
            element = names[found.min()]
            side = "inside" if name in diagram.elements[element] else "outside"
            doubt = f"{quoted(element)} is on the outline of {quoted(name)}"
            warn(source, f"{doubt}, and is taken to be {side} it")


def check_range(points: Floats, source: str) -> None:
    if not np.all(np.abs(points) < _FURTHEST):
        raise InputError(f"{source}: a coordinate is beyond the limit of {_FURTHEST:g}")


def check_outlines(rings: list[Ring], source: str) -> None:
    """Refuse outlines that would take too long, or too much memory, to overlay."""
    if not rings:
        return
    limits.POINTS.check(sum(map(len, rings)), source)
    check_range(np.concatenate(rings), source)
    ends = np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings])
    segments = np.asarray(shapely.linestrings(ends))
    tree, count = shapely.STRtree(segments), 0
    for start in range(0, len(segments), _BATCH):
        count += tree.query(segments[start : start + _BATCH], predicate="crosses").shape[1]
        _MOST_CROSSINGS.check(count // 2, source)


def _untangled(name: str, rings: Sequence[Ring], source: str) -> Contour:
    """The rings without the tiny loops that tracing leaves. A real tangle is refused."""
    place = f"{source}, set {quoted(name)}"
    mended = []
    for ring in rings:
        if len(ring) < 3 or not (parts := rings_of(region_of([ring]))):
            raise InputError(f"{place}: its outline encloses nothing")
        outline = shapely.Polygon(ring)
        if not outline.is_valid:
            where = shapely.is_valid_reason(outline).partition("[")[2].rstrip("]").split()
            near = ", ".join(f"{float(number):.6g}" for number in where)
            areas = [shapely.Polygon(part).area for part in parts]
            if max(areas) < (1 - _STRAY_LOOP) * sum(areas):
                raise InputError(f"{place}: its outline crosses itself near ({near})")
            warn(place, f"a small loop in its outline, near ({near}), was left out")
            ring = parts[areas.index(max(areas))]
        mended.append(ring)
    return contour_from(mended)

"""The shapes, lists, diagrams and formulas that a layout file states beside its geometry.

Another program may have changed the geometry alone. What no longer fits it is inferred again.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Ring
from eulermotion.geometry.fourier import CIRCLE, WINDING, outlines_of, ring_of, with_terms
from eulermotion.io.read.layout.inferring import contents_of, diagram_in, formula_in, lists_in
from eulermotion.io.read.shapes import contour_from
from eulermotion.io.read.values import Fields, T, Value
from eulermotion.model.contours import Boxes, Contour, Curve
from eulermotion.model.frames import Frame, Panel
from eulermotion.model.regions import Regions
from eulermotion.model.states import COMPARISONS, OPERANDS, Content, Diagram, Formula, diagrams_of
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.support import limits

_KINDS = ("ellipse", "fourier", "boxes", "polygon")
_ASTRAY = 2e-3  # of a ring's size: a shape that misses it by more is not its own
_SAMPLES = 32


def zone_of(value: Value) -> Zone:
    return Zone(item.text() for item in value.items())


def operator_of(value: Value) -> str:
    return value.choice((*OPERANDS, *COMPARISONS), "operator")


def some(value: Value, read: Callable[[Value], T], complaint: str) -> tuple[T, ...]:
    """The items of a list that may not be empty."""
    if not (items := value.items()):
        raise value.error(complaint)
    return tuple(map(read, items))


def shaped(rings: tuple[Ring, ...], stated: Value | None) -> Contour:
    if stated is None or len(rings) > 1:
        return contour_from(rings)
    shape = stated.fields(None, ("kind",))
    kind = shape["kind"].choice(_KINDS, "kind of contour")
    if kind == "polygon":
        return Contour(rings)
    points = np.reshape(shape.each("corners" if kind == "boxes" else "terms", Value.point), (-1, 2))
    if kind == "boxes" and len(points) >= 4:
        boxes = Boxes(points, shape["radius"].positive())
        contour, samples = Contour(rings, boxes), Contour.of_boxes(points, boxes.radius)[0]
    elif kind != "boxes" and CIRCLE <= len(points) <= WINDING:
        series = with_terms(points @ np.array([1, 1j]), WINDING)
        contour = Contour(rings, Curve(series))
        samples = ring_of(outlines_of(series[None], _SAMPLES)[0])
    else:
        raise stated.error(f"these are not the parameters of a contour of the kind {kind}")
    misses = shapely.distance(shapely.LinearRing(rings[0]), shapely.points(samples))
    fits = misses.max() <= _ASTRAY * np.ptp(rings[0], axis=0).max()
    return contour if fits else contour_from(rings)


def with_meaning(panel: Panel, stated: Fields) -> Panel:
    """With its diagram and its lists."""
    drawing = panel.drawing
    diagram = _diagram(panel, stated["diagram"]) if "diagram" in stated else None
    lists = stated.each("lists", _columns)
    listed = sorted(name for name, mark in drawing.elements.items() if mark.listed)
    if not diagram or listed != sorted(n for own in lists for column in own for n in column):
        diagram = diagram or diagram_in(panel)
        lists = lists_in(drawing, diagram.homes)
    words = panel.words.text if panel.words else ""
    diagram = replace(diagram, painted=panel.diagram.painted, words=words)
    return replace(panel, diagram=diagram, drawing=replace(drawing, lists=lists))


def _columns(value: Value) -> tuple[tuple[str, ...], ...]:
    complaint = "a list needs a name in each column"
    return some(value, lambda column: some(column, Value.text, complaint), complaint)


def _diagram(panel: Panel, value: Value) -> Diagram | None:
    stated = value.fields(None)
    listed = (row.fields(None, ("sets",)) for row in stated["zones"].items())
    rows = {zone_of(row["sets"]): row for row in listed}

    def within(key: str) -> set[tuple[str, Zone]]:
        return {(name, zone) for zone, row in rows.items() for name in row.each(key, Value.text)}

    drawing, sets = panel.drawing, stated.each("sets", Value.text)
    drawn = contents_of(drawing, Regions(drawing.contours))
    diagram = replace(
        drawn,
        contours=sets,
        zones=frozenset(rows) - {OUTSIDE},
        shaded=frozenset(zone for zone, row in rows.items() if row["shaded"].flag()),
        counts={zone: row["count"].positive() for zone, row in rows.items() if "count" in row},
        weights=stated.named("weights", Value.number),
        shares=stated["shares"].flag(),
        proportional=stated["proportional"].flag(),
        free_areas=stated["free_areas"].flag(),
    )
    feet = {(spider.name, zone) for spider in drawn.spiders for zone in spider.habitat}
    same = within("elements") == drawn.homes.items() and within("spiders") == feet
    same &= sorted(sets) == sorted(drawn.contours) and diagram.shaded <= drawing.shaded
    same &= OUTSIDE.union(*rows) == drawing.contours.keys()
    return diagram if same else None


def with_formula(frame: Frame, stated: Fields) -> Frame:
    if not frame.signs:
        return frame
    for found in (stated.get("formula", _formula, None), formula_in(frame)):
        if isinstance(found, Formula) and len(diagrams_of(found)) == len(frame.panels):
            return replace(frame, formula=found)
    return frame


def _formula(value: Value, depth: int = 0) -> Content:
    if not value.is_mapping:
        return Diagram()
    value.within(limits.NESTING, depth)
    stated = value.fields(None, ("op",))
    op = operator_of(stated["op"])
    args = stated.each("args", lambda arg: _formula(arg, depth + 1))
    least, most = OPERANDS.get(op, (2, None))
    if not least <= len(args) <= (len(args) if most is None else most):
        raise value.error(f'"{op}" cannot have {len(args)} operands')
    return Formula(op, args)

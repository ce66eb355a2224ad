"""Figures of one step's SVG picture, in pixels."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
import svgelements

from quality.cases import Zone
from quality.geometry import Observations, zone_at
from tests.helpers.oracle import filled

SIZE = 1920, 1080
_CORNER_LENGTH, _CORNER_TURN = 8, np.radians(45)  # so sharp a turn has a radius of 10 px
_POINTS = 24  # on each curved segment
_ALIGNED = 0.5
_NEIGHBOURS = 2.0  # in ems: the widest gap between two names of a list
_LEAST_LIST = 4  # fewer names in a zone need no order


class Line(NamedTuple):
    """One line of an element's name."""

    left: float
    baseline: float
    size: float
    box: shapely.Polygon


def _line(text: svgelements.Text) -> Line:
    size = float(text.font_size)
    width = float(text.values.get("textLength", size / 2 * len(text.text)))
    x, y = text.transform.point_in_matrix_space((text.x, text.y))
    left = x - width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
    return Line(left, y, size, shapely.box(left, y - 0.7 * size, left + width, y))


def _rings(shape: svgelements.Shape) -> list[np.ndarray]:
    along = np.linspace(0, 1, _POINTS, endpoint=False)
    paths = abs(svgelements.Path(shape)).as_subpaths()
    return [np.concatenate([segment.npoint(along) for segment in list(p)[1:]]) for p in paths]


def _corners(ring: np.ndarray) -> int:
    line = shapely.LinearRing(ring)
    points = shapely.get_coordinates(line.interpolate(np.arange(0, line.length - 0.5))) @ (1, 1j)
    steps = np.roll(points, -1) - points
    sharp = abs(np.angle(np.roll(steps, -_CORNER_LENGTH) * steps.conj())) > _CORNER_TURN
    return int((sharp & ~np.roll(sharp, 1)).sum())


def _side_by_side(one: Sequence[Line], other: Sequence[Line]) -> bool:
    return any(
        min(abs(a.left - b.left), abs(a.baseline - b.baseline)) < _ALIGNED
        and a.box.distance(b.box) < _NEIGHBOURS * a.size
        for a in one
        for b in other
    )


def of_picture(path: Path, homes: Mapping[str, Zone]) -> Observations:
    contours: list[tuple[str, list[np.ndarray]]] = []
    names: dict[str, list[Line]] = {}
    for part in svgelements.SVG.parse(str(path)).elements():
        values = part.values
        if isinstance(part, svgelements.Text) and values.get("data-element") in homes:
            names.setdefault(values["data-element"], []).append(_line(part))
        elif isinstance(part, svgelements.Shape) and values.get("fill") == "none":
            closed = any(isinstance(segment, svgelements.Close) for segment in part.segments())
            if closed and "data-set" in values:
                contours.append((values["data-set"], _rings(part)))
    shapes = [(name, filled(rings)) for name, rings in contours]
    yield "fill", shapely.union_all([shape for _, shape in shapes]).area / np.prod(SIZE)
    yield "corners", sum(_corners(ring) for _, rings in contours for ring in rings)
    if homes:
        yield "named", len(names) / len(homes)
        yield "name_px", float(np.median([names[n][0].size if n in names else 0 for n in homes]))
    for name, lines in names.items():
        zones = {zone_at(dict(shapes), line.box.centroid.coords[0]) for line in lines}
        yield "names_in_zone", zones == {homes[name]}
        fellows = [other for other in homes if homes[other] == homes[name] and other != name]
        if len(fellows) + 1 >= _LEAST_LIST:
            yield "listed", any(_side_by_side(lines, names.get(other, ())) for other in fellows)

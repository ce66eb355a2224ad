"""An outline as vector formats have it: an ellipse, a rectangle, or lines, arcs and curves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import extent, size_of
from eulermotion.geometry.fourier import ELLIPSE, ring_of, with_terms
from eulermotion.geometry.rectilinear import ARC_POINTS, rounded, rounded_box
from eulermotion.model.contours import Boxes, Contour, Curve

_HANDLE = 0.5522847  # in radii, of a Bézier piece that follows a quarter of a circle
_UNIT_CIRCLE = np.array(
    [1, *(p * 1j**k for k in range(4) for p in (1 + _HANDLE * 1j, _HANDLE + 1j, 1j))]
)


class Piece(NamedTuple):
    """A line or a Bézier curve, from where the piece before it ended."""

    points: Floats  # its end, after two control points if it is a curve
    radius: float = 0.0  # if it is a quarter of a circle; negative if it turns anticlockwise


Path = Sequence[Piece]  # the first only says where it starts


@dataclass(frozen=True, eq=False)
class Paths:
    paths: Sequence[Path]

    @classmethod
    def of_polygons(cls, polygons: Iterable[Floats]) -> "Paths":
        return cls([list(map(Piece, points[:, None])) for points in polygons])

    @classmethod
    def of_cubics(cls, cubics: Iterable[Floats]) -> "Paths":
        """Each is a point, then two controls and a point for each piece."""
        return cls([[Piece(own[:1]), *map(Piece, own[1:].reshape(-1, 3, 2))] for own in cubics])


@dataclass(frozen=True)
class Ellipse:
    centre: Point
    major: float
    minor: float
    angle: float = 0.0  # of the major axis, in radians

    @property
    def paths(self) -> Sequence[Path]:
        flat = self.major * _UNIT_CIRCLE.real + 1j * self.minor * _UNIT_CIRCLE.imag
        return Paths.of_cubics([ring_of(np.exp(1j * self.angle) * flat) + self.centre]).paths


@dataclass(frozen=True)
class Rectangle:
    box: Box
    radius: float  # of its corners

    @property
    def paths(self) -> Sequence[Path]:
        return [_lines_and_arcs(Boxes(_corners(self.box), self.radius))]


Figure = Ellipse | Rectangle | Paths


@lru_cache(maxsize=2048)  # most stay as they are from frame to frame
def rounded_rectangle(box: Box, radius: float) -> Contour:
    return Contour([rounded_box(box, radius)], Boxes(_corners(box), radius))


def exact_figure(shape: Curve | Boxes | None) -> Figure | None:
    """None for a free curve or a polygon."""
    if isinstance(shape, Boxes):
        if len(shape.corners) > 4 or np.ptp(shape.radius):
            return Paths([_lines_and_arcs(shape)])
        box = extent(shape.corners)
        return Rectangle(box, min(float(np.max(shape.radius)), min(size_of(box)) / 2))
    if shape is None or shape.terms > ELLIPSE:
        return None
    centre, forwards, backwards = with_terms(shape.series, ELLIPSE).tolist()
    major, minor = abs(forwards) + abs(backwards), abs(abs(forwards) - abs(backwards))
    angle = float(np.angle(forwards * backwards) / 2 % np.pi) if backwards else 0.0
    return Ellipse((centre.real, centre.imag), major, minor, angle)


def _corners(box: Box) -> Floats:
    left, top, right, bottom = box
    return np.array([(right, bottom), (left, bottom), (left, top), (right, top)], float)


def _lines_and_arcs(boxes: Boxes) -> Path:
    ring = rounded(boxes.corners, boxes.radius)
    starts, ends = ring[::ARC_POINTS], ring[ARC_POINTS - 1 :: ARC_POINTS]
    arriving, leaving = boxes.corners - starts, ends - boxes.corners
    arcs = np.stack([starts + _HANDLE * arriving, ends - _HANDLE * leaving, ends], axis=1)
    turns = np.sign((arriving * leaving[:, ::-1]) @ (1, -1))
    pieces = [Piece(ends[-1:])]
    for start, arc, radius in zip(starts, arcs, turns * np.hypot(*leaving.T), strict=True):
        pieces += [Piece(start[None]), Piece(arc, float(radius))]
    return pieces

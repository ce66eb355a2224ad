"""The outline of one set: its rings, and the shape that they were drawn from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point, Ring
from eulermotion.geometry.fourier import ELLIPSE, Coefficients, mapped, terms_of
from eulermotion.geometry.rectilinear import lined_up, rectangles_within, rounded
from eulermotion.geometry.rings import same_rings

_IN_LINE = 1e-6  # of a box's size: a smaller difference is rounding
_AFFINE = 1e-6  # of a ring's size: points that miss a linear map by less still follow it


@dataclass(frozen=True, eq=False)
class Curve:
    """A Fourier series. Two terms make a circle, and three an ellipse."""

    series: Coefficients

    @property
    def terms(self) -> int:
        return terms_of(self.series)

    @property
    def kind(self) -> str:
        return "ellipse" if self.terms <= ELLIPSE else "fourier"

    def mapped(self, matrix: Floats, shift: Point) -> "Curve":
        return Curve(mapped(self.series, matrix, complex(*shift)))


@dataclass(frozen=True, eq=False)
class Boxes:
    """A union of upright rectangles, as its corners in turn before they are rounded."""

    corners: Floats
    radius: float

    kind = "boxes"

    @cached_property
    def rectangles(self) -> list[Box]:
        return rectangles_within(self.corners)

    def mapped(self, matrix: Floats, shift: Point) -> "Boxes | None":
        """None if its sides would slant."""
        determinant = np.linalg.det(matrix)
        scale = float(np.sqrt(abs(determinant)))
        level = np.round(matrix / scale)
        if not np.allclose(matrix / scale, level):
            return None
        corners = (self.corners @ level.T * scale + shift)[:: 1 if determinant > 0 else -1]
        return Boxes(corners, self.radius * scale)


class Contour(tuple[Ring, ...]):
    """Rings, filled even-odd. With no `shape` it is a polygon, and the rings are all there is."""

    shape: Curve | Boxes | None

    def __new__(cls, rings: Iterable[Ring] = (), shape: Curve | Boxes | None = None) -> "Contour":
        contour = super().__new__(cls, rings)
        contour.shape = shape
        return contour

    @classmethod
    def circle(cls, centre: Point, radius: float, points: int) -> "Contour":
        angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
        unit = cls([np.column_stack([np.cos(angles), np.sin(angles)])], Curve(np.array([0j, 1])))
        return unit.moved(centre, radius)

    @classmethod
    def of_boxes(cls, corners: Floats, radius: float) -> "Contour":
        """Sides that differ only by rounding are put in line."""
        corners = lined_up(corners, _IN_LINE * np.ptp(corners, axis=0).max())
        return cls([rounded(corners, radius)], Boxes(corners, radius))

    @property
    def kind(self) -> str:
        return self.shape.kind if self.shape else "polygon"

    def moved(self, shift: Point, scale: float = 1.0) -> "Contour":
        """Scaled about the origin, and then shifted."""
        shape = self.shape and self.shape.mapped(scale * np.eye(2), shift)
        return Contour((ring * scale + shift for ring in self), shape)

    def mapped(self, matrix: Floats, shift: Point) -> "Contour":
        """By any linear map, and then shifted. The rings wind as they did."""
        way = 1 if np.linalg.det(matrix) > 0 else -1
        shape = self.shape and self.shape.mapped(matrix, shift)
        return Contour((ring[::way] @ matrix.T + shift for ring in self), shape)

    def pulled(self, starts: Floats, ends: Floats) -> "Contour":
        """With a ring through the `ends` that points of it went to. Unless bent, a curve lasts."""
        if isinstance(self.shape, Curve):
            known = np.column_stack([starts, np.ones(len(starts))])
            fit = np.linalg.lstsq(known, ends)[0]
            if abs(known @ fit - ends).max() < _AFFINE * np.ptp(ends, axis=0).max():
                return Contour([ends], self.shape.mapped(fit[:2].T, tuple(fit[2].tolist())))
        return Contour([ends])


Contours = Mapping[str, Contour]


def on_one_map(one: Contours, other: Contours) -> bool:
    """Whether they have sets in common, and each of those has the very same contour in both."""
    common = one.keys() & other.keys()
    return bool(common) and all(same_rings(one[name], other[name]) for name in common)


def boxes_in(contours: Contours) -> dict[str, Boxes]:
    """Of every set, or of none if any is not a box."""
    found = {name: own.shape for name, own in contours.items() if isinstance(own.shape, Boxes)}
    return found if len(found) == len(contours) else {}

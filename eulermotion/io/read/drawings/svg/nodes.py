"""An SVG element where it is drawn, with what it has from the elements round it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import hypot
from xml.etree.ElementTree import Element

import numpy as np
from svgelements import Matrix

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.io.read.drawings.svg.markup import LINE
from eulermotion.io.read.drawings.svg.styles import INHERITED, inherited, length
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted

_MARKS = ("data-set", "data-element", "data-spider", "data-decoration")


@dataclass(frozen=True, eq=False)
class Node:
    """An element that is cloned has a node for each clone."""

    viewport: Point
    trail: tuple[Element, ...] = ()  # the element, and then those round it
    matrix: Matrix = field(default_factory=Matrix)
    properties: Mapping[str, str] = field(default_factory=INHERITED.copy)

    @property
    def element(self) -> Element:
        return self.trail[0]

    @property
    def em(self) -> float:
        return float(self.properties["font-size"])

    @property
    def marks(self) -> dict[str, str]:
        return {key: e.attrib[key] for e in self.trail[::-1] for key in _MARKS if key in e.attrib}

    def child(self, element: Element) -> "Node":
        properties = inherited(self.properties, element)
        return replace(self, trail=(element, *self.trail), properties=properties)

    def moved(self, matrix: Matrix) -> "Node":
        return replace(self, matrix=matrix * self.matrix)

    def at_its_place(self) -> "Node":
        return self.moved(Matrix.translate(self.length("x"), self.length("y")))

    def mapped(self, points: Floats) -> Floats:
        m = self.matrix
        with np.errstate(all="ignore"):
            return points @ np.array([[m.a, m.b], [m.c, m.d]], float) + (m.e, m.f)

    @property
    def scale(self) -> float:
        return float(abs(self.matrix.determinant) ** 0.5)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.element.get(LINE)}: {cause}")

    def length(self, name: str, default: str = "0") -> float:
        text = self.element.get(name, "").strip()
        return self.length_of(default if text in ("", "auto") else text, name)

    def length_of(self, text: str, name: str) -> float:
        """The attribute's name says of which side of the viewport a percentage is."""
        whole = hypot(*self.viewport) / 2**0.5
        if name.endswith(("x", "x1", "x2")) or name == "width":
            whole = self.viewport[0]
        elif name.endswith(("y", "y1", "y2")) or name == "height":
            whole = self.viewport[1]
        try:
            return length(text, whole, self.em)
        except ValueError:
            raise self.error(f"{name} is {quoted(text)}, which is no length") from None

"""The geometry of one unitary diagram, in canvas coordinates with y downwards."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import extent
from eulermotion.model.contours import Contours
from eulermotion.model.zones import Zone

# A zone is painted as part of the set in question, or as what a verdict rests on or fails by.
FILL, SUPPORT, FAULT = PAINTS = "fill", "support", "fault"
Painted = frozenset[tuple[str, Zone]]
Columns = tuple[tuple[str, ...], ...]  # the names of one list, each column from the top
Measure = Callable[[str], float]  # the width of one line of text, in ems

# A mark is a dot with its lines of text, left-aligned, to the right of it. In ems:
DOT_SIZE = 0.4
DOT_ROOM = 0.65  # from the box's left edge to the text
LINE_HEIGHT = 1.1
INDENT = 0.7  # of the later lines of a listed name, which would pass for other names
CLEAR = 0.1  # the least gap round a box; with less, it counts as touching
NAME_PADDING = (0.42, 0.1)  # across and down, from a set's name to the edge of its badge
FOOT_RADIUS = 0.55  # of a spider's foot; larger is bolder, and needs wider zones
ASTRIDE = 0.45  # from a line to each foot of the one cross that stands on it
FOOT_SIZE = (2 * FOOT_RADIUS, 2 * FOOT_RADIUS)


@dataclass(frozen=True)
class Mark:
    """An element. With no lines it is a dot; with no size, a tally stands for it."""

    at: Point
    size: Point = (0.0, 0.0)  # of the box, centred on `at`, that holds the dot and the lines
    lines: tuple[str, ...] = ()
    listed: bool = False  # it stands in its zone's list, and has no dot


@dataclass(frozen=True)
class Text:
    """One line, centred on `at`. The box is LINE_HEIGHT times as high as the font size."""

    text: str
    at: Point
    size: Point


@dataclass(frozen=True)
class Tally(Text):
    """The number of a zone."""

    count: float | None = None  # what the text stands for; the first layout files have none
    foot: Point | None = None  # in its zone, if it stands outside at the end of a leader


@dataclass(frozen=True)
class SetName:
    """Lines of bold text, centred on `at`."""

    lines: tuple[str, ...]
    at: Point
    size: Point
    foot: Point | None = None  # the point of the contour that it belongs to; an empty set has none
    leader: bool = False  # a line joins it to the foot

    @property
    def em(self) -> float:
        return self.size[1] / (LINE_HEIGHT * len(self.lines))

    @property
    def padded(self) -> Point:
        """The size of its badge."""
        across, down = NAME_PADDING
        return self.size[0] + 2 * across * self.em, self.size[1] + 2 * down * self.em

    def moved(self, shift: Point, scale: float = 1.0) -> "SetName":
        def point(at: Point) -> Point:
            return at[0] * scale + shift[0], at[1] * scale + shift[1]

        size = self.size[0] * scale, self.size[1] * scale
        return replace(self, at=point(self.at), size=size, foot=self.foot and point(self.foot))


@dataclass(frozen=True)
class DrawnSpider:
    feet: tuple[Point, ...]
    legs: tuple[tuple[int, int], ...]
    label: Text | None = None
    constant: bool = False  # as in a Spider
    cross: bool = False

    def with_feet(self, feet: tuple[Point, ...]) -> "DrawnSpider":
        """Its name goes along with the nearest foot."""
        if not self.label:
            return replace(self, feet=feet)
        nearest = int(np.hypot(*np.subtract(self.feet, self.label.at).T).argmin())
        x, y = (np.subtract(feet[nearest], self.feet[nearest]) + self.label.at).tolist()
        return replace(self, feet=feet, label=replace(self.label, at=(x, y)))


@dataclass(frozen=True, eq=False)
class Drawing:
    contours: Contours = field(default_factory=dict)
    shaded: frozenset[Zone] = frozenset()  # includes any extra zone
    elements: Mapping[str, Mark] = field(default_factory=dict)
    spiders: Mapping[str, DrawnSpider] = field(default_factory=dict)
    links: tuple[tuple[str, str], ...] = ()
    tallies: Mapping[Zone, Tally] = field(default_factory=dict)
    empty_sets: tuple[str, ...] = ()  # have no curve; the picture names them in words
    margins: frozenset[Zone] | None = None  # the empty zones on view; None where none may be
    totals: Mapping[str, str] = field(default_factory=dict)  # to go beside the names of sets
    lists: tuple[Columns, ...] = ()  # every listed name is in one, if only by itself
    # The boxes that round contours were faired from, which further steps start from.
    rectangles: Mapping[str, tuple[Box, ...]] = field(default_factory=dict)

    def bounds(self) -> Box | None:
        """The box round everything that is drawn, or None if nothing is."""
        points = [ring for rings in self.contours.values() for ring in rings]
        points += [np.array(spider.feet) for spider in self.spiders.values() if spider.feet]
        boxed: list[Mark | Text] = [*self.elements.values(), *self.tallies.values()]
        boxed += [spider.label for spider in self.spiders.values() if spider.label]
        if boxed:
            centres = np.array([item.at for item in boxed])
            halves = np.array([item.size for item in boxed]) / 2
            points += [centres - halves, centres + halves]
        return extent(np.concatenate(points)) if points else None

    def moved(self, shift: Point, scale: float = 1.0) -> "Drawing":
        """The same drawing scaled about the origin, text and all, and then shifted."""

        def point(at: Point) -> Point:
            return at[0] * scale + shift[0], at[1] * scale + shift[1]

        def size(old: Point) -> Point:
            return old[0] * scale, old[1] * scale

        def text(old: Text) -> Text:
            return Text(old.text, point(old.at), size(old.size))

        def tally(old: Tally) -> Tally:
            foot = old.foot and point(old.foot)
            return Tally(old.text, point(old.at), size(old.size), old.count, foot)

        return replace(
            self,
            contours={name: own.moved(shift, scale) for name, own in self.contours.items()},
            elements={
                name: Mark(point(mark.at), size(mark.size), mark.lines, mark.listed)
                for name, mark in self.elements.items()
            },
            spiders={
                name: replace(s, feet=tuple(map(point, s.feet)), label=s.label and text(s.label))
                for name, s in self.spiders.items()
            },
            tallies={zone: tally(old) for zone, old in self.tallies.items()},
            rectangles={
                name: tuple((*point(box[:2]), *point(box[2:])) for box in boxes)
                for name, boxes in self.rectangles.items()
            },
        )

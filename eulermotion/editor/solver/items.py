"""The items of a drawing: its elements, numbers and feet, and the ends of its leaders."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from eulermotion.geometry.arrays import Point
from eulermotion.model.drawing import FOOT_RADIUS, Drawing
from eulermotion.model.frames import Part


def items_in(drawing: Drawing, em: float) -> Iterator[tuple[Part, Point, Point]]:
    """Each with its centre and its size. An element that a number stands for is not one."""
    for name, mark in drawing.elements.items():
        if any(mark.size) or not drawing.tallies:
            yield ("element", name), mark.at, mark.size
    for zone, tally in drawing.tallies.items():
        yield ("tally", zone), tally.at, tally.size
        if tally.foot:
            yield ("leader", zone), tally.foot, (0, 0)
    side = 2 * FOOT_RADIUS * em
    for name, spider in drawing.spiders.items():
        for k, foot in enumerate(spider.feet):
            yield ("foot", (name, k)), foot, (side, side)


def with_items_at(drawing: Drawing, place: Callable[[Part, Point], Point]) -> Drawing:
    """`place` is told each part and where it is, and says where it goes."""
    elements = {n: replace(m, at=place(("element", n), m.at)) for n, m in drawing.elements.items()}
    tallies = {
        z: replace(t, at=place(("tally", z), t.at), foot=t.foot and place(("leader", z), t.foot))
        for z, t in drawing.tallies.items()
    }
    spiders = {
        name: s.with_feet(tuple(place(("foot", (name, k)), at) for k, at in enumerate(s.feet)))
        for name, s in drawing.spiders.items()
    }
    return replace(drawing, elements=elements, tallies=tallies, spiders=spiders)

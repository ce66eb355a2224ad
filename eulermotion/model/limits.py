"""The largest inputs that are accepted. Anything larger is refused before it is laid out."""

from dataclasses import dataclass

from eulermotion.model.errors import InputError
from eulermotion.model.states import Diagram


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    @property
    def complaint(self) -> str:
        return f"more than the limit of {self.most:,} {self.what}"

    def check(self, count: int, place: str) -> None:
        if count > self.most:
            raise InputError(f"{place}: {self.complaint}")


SETS = Limit(100, "sets in a diagram")
ZONES = Limit(2_048, "zones in a diagram")
ELEMENTS = Limit(50_000, "elements in a diagram")
LINKS = Limit(50_000, "links in a diagram")
FEET = Limit(2_048, "spider feet in a diagram")
POINTS = Limit(200_000, "points in a drawing")
CONSTRAINTS = Limit(5_000, "constraints in a diagram")
PANELS = Limit(256, "diagrams in a step")
NESTING = Limit(64, "levels of nesting in a formula")
STEPS = Limit(10_000, "steps")
# Spans, aliases and rules let a small file mean a huge sequence; this bounds what it may mean.
PARTS = Limit(2_500_000, "elements, zones, feet, links and points in all steps together")
TEXT = Limit(1_000, "characters in a name, label or caption")

FILE_BYTES = Limit(64_000_000, "bytes in a file")
VALUES = Limit(5_000_000, "values in a states file, aliases expanded")
CELLS = Limit(10_000_000, "cells in a table")
COLUMNS = Limit(1_000, "columns in a table")


def _feet(diagram: Diagram) -> int:
    return sum(len(spider.habitat) for spider in diagram.spiders)


def _points(diagram: Diagram) -> int:
    contours = diagram.drawing.contours.values() if diagram.drawing else ()
    return sum(len(ring) for rings in contours for ring in rings)


def exceeded_by(diagram: Diagram) -> Limit | None:
    """The first limit that a diagram is beyond."""
    sizes = (
        (SETS, len(diagram.contours)),
        (ZONES, len(diagram.zones)),
        (ELEMENTS, len(diagram.elements)),
        (LINKS, len(diagram.links)),
        (FEET, _feet(diagram)),
        (POINTS, _points(diagram)),
    )
    return next((limit for limit, size in sizes if size > limit.most), None)


def parts_of(diagram: Diagram) -> int:
    """What a diagram counts for against PARTS."""
    listed = len(diagram.elements) + len(diagram.zones) + len(diagram.links)
    return 1 + listed + _feet(diagram) + _points(diagram)

"""The largest inputs that are accepted. Anything larger is refused before it is laid out."""

from collections.abc import Callable
from dataclasses import dataclass

from eulermotion.model.errors import InputError
from eulermotion.model.states import Diagram, Formula

Fault = Callable[[str], InputError]  # makes the error for a cause, adding the place


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    @property
    def complaint(self) -> str:
        return f"more than the limit of {self.most:,} {self.what}"

    def check(self, count: int, place: str) -> None:
        self.enforce(count, fault_at(place))

    def enforce(self, count: int, fault: Fault) -> None:
        if count > self.most:
            raise fault(self.complaint)


def fault_at(place: str) -> Fault:
    return lambda cause: InputError(f"{place}: {cause}")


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
PARTS = Limit(2_500_000, "elements, zones and other parts in all steps together")
_NODE = 10  # the parts that a diagram or an operator counts for, since it costs as much to read
MEMBERSHIPS = Limit(5_000_000, "memberships in all steps together")
TEXT = Limit(1_000, "characters in a name, label or caption")

FILE_BYTES = Limit(64_000_000, "bytes in a file")
SPEEDITH_BYTES = Limit(4_000_000, "bytes in a Speedith file")
WORKBOOK_BYTES = Limit(64_000_000, "bytes in a workbook, unpacked")
WORKBOOK_CELLS = Limit(1_500_000, "cells in a workbook; save the sheet as CSV")
VALUES = Limit(5_000_000, "values in a states file")
ALIASED = Limit(10_000_000, "characters that YAML aliases stand for")
ROWS = Limit(2_000_000, "rows in a table")
CELLS = Limit(10_000_000, "cells in a table")
TEXTS = Limit(500_000, "different values in a table")
COLUMNS = Limit(1_000, "columns in a table")


def _points(diagram: Diagram) -> int:
    contours = diagram.drawing.contours.values() if diagram.drawing else ()
    return sum(len(ring) for rings in contours for ring in rings)


class Budget:
    """Adds up a sequence while it is read, so that reading stops as soon as a limit is passed."""

    def __init__(self) -> None:
        self._steps = self._panels = self._parts = 0

    def start_step(self, fault: Fault) -> None:
        self._steps += 1
        self._panels = 0
        STEPS.enforce(self._steps, fault)

    def spend(self, parts: int, fault: Fault) -> None:
        self._parts += parts
        PARTS.enforce(self._parts, fault)

    def add_operator(self, depth: int, fault: Fault) -> None:
        """`depth` is the number of operators that this one is inside."""
        NESTING.enforce(depth + 1, fault)
        self.spend(_NODE, fault)

    def add_diagram(self, diagram: Diagram, fault: Fault) -> None:
        self._panels += 1
        PANELS.enforce(self._panels, fault)
        SETS.enforce(len(diagram.contours), fault)
        sizes = (
            (ZONES, len(diagram.zones)),
            (ELEMENTS, len(diagram.elements)),
            (LINKS, len(diagram.links)),
            (FEET, sum(len(spider.habitat) for spider in diagram.spiders)),
            (POINTS, _points(diagram)),
            (CONSTRAINTS, sum(map(len, diagram.constraints.clauses)) if diagram.constraints else 0),
        )
        for limit, size in sizes:
            limit.enforce(size, fault)
        self.spend(_NODE + sum(size for _, size in sizes), fault)

    def add(self, content: Diagram | Formula, fault: Fault, depth: int = 0) -> None:
        if isinstance(content, Diagram):
            self.add_diagram(content, fault)
        elif not content.args:
            self.add_diagram(Diagram(), fault)
        else:
            self.add_operator(depth, fault)
            for arg in content.args:
                self.add(arg, fault, depth + 1)

"""The largest inputs that are accepted. Anything larger is refused before it is laid out."""

from collections.abc import Callable
from dataclasses import dataclass

from eulermotion.support.errors import InputError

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
ELEMENTS = Limit(50_000, "elements in a diagram")  # that each get a place
MEMBERS = Limit(2_000_000, "elements in a diagram that shows numbers")
LINKS = Limit(50_000, "links in a diagram")
FEET = Limit(2_048, "spider feet in a diagram")
POINTS = Limit(200_000, "points in a drawing")
CONSTRAINTS = Limit(5_000, "constraints in a diagram")
PANELS = Limit(256, "diagrams in a step")
NESTING = Limit(64, "levels of nesting in a formula")
STEPS = Limit(10_000, "steps")
# Spans, aliases and rules let a small file mean a huge sequence; this bounds what it may mean.
PARTS = Limit(2_500_000, "elements, zones and other parts in all steps together")
MEMBERSHIPS = Limit(5_000_000, "memberships in all steps together")
TEXT = Limit(1_000, "characters in a name, label or caption")
PLAYING = Limit(10, "hours of playing time")  # the most steps, at the usual pace, come near it

FILE_BYTES = Limit(64_000_000, "bytes in a file")
SPEEDITH_BYTES = Limit(4_000_000, "bytes in a Speedith file")
WORKBOOK_BYTES = Limit(64_000_000, "bytes in a workbook, unpacked")
WORKBOOK_CELLS = Limit(1_500_000, "cells in a workbook; save the sheet as CSV")
VALUES = Limit(5_000_000, "values in a states file")
ALIASED = Limit(10_000_000, "characters that YAML aliases stand for")
ROWS = Limit(2_000_000, "rows in a table")
CELLS = Limit(10_000_000, "cells in a table")
TEXTS = Limit(2_500_000, "different values in a table")
COLUMNS = Limit(1_000, "columns in a table")

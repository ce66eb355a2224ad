"""A table as rows of text, whatever it was kept in."""

import datetime
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from eulermotion.io.read.values import is_missing, text_of
from eulermotion.support.errors import InputError
from eulermotion.support.names import tidy, warn

T = TypeVar("T")
Row = tuple[int, Sequence[str]]  # its number in the file, and its cells up to the last full one
Named = Mapping[str, Sequence[str]]  # headers, by role; only "set" may have several

ROLES = ("step", "element", "set", "from", "to", "weight")


class Shape(NamedTuple):
    words: str
    roles: Collection[str] = ()  # of the columns that the user may name


SHAPES = {
    "long": Shape("one row for each membership", ("step", "element", "set", "weight")),
    "wide": Shape("a column of marks for each set", ROLES),
    "spans": Shape("one row for each span of membership", ROLES),
    "joined": Shape("a date of joining for each set", ("element", "set", "weight")),
    "steps": Shape("a column for each step that names the sets", ("element", "set", "weight")),
    "columns": Shape("one column for each set", ["step"]),
    "rows": Shape("one row for each set"),
    "list": Shape("one list for each file"),
    "dated-list": Shape("one set over time in each file", ("step", "element", "from", "to")),
    "counts": Shape("counts of exactly the sets named", ("step", "set", "weight")),
    "inclusive-counts": Shape("counts that include their overlaps", ("step", "set", "weight")),
}


class ColumnsError(InputError):
    """The table cannot be read until the user says which columns are wanted."""


def shape_in_words(shape: str) -> str:
    return f"{SHAPES[shape].words} (--shape {shape})"


@dataclass(frozen=True)
class TableOptions:
    """What the user has said of a table."""

    columns: Named = field(default_factory=dict)
    day_first: bool | None = None
    shape: str | None = None
    split: str | None = None  # what separates several names in a cell
    missing: str | None = None  # what stands for an empty cell; if None, that is guessed
    where: Sequence[str] = ()
    define: Mapping[str, str] = field(default_factory=dict)
    # If there are several files, the complaint of each value in a condition that none has had.
    lacking: dict[tuple[str, str], str] | None = None


@dataclass(frozen=True)
class Selection:
    """What conditions made of a table, whose first row is then its header."""

    sets: Sequence[str] = ()  # those that are defined
    sets_of_rows: Mapping[int, tuple[str, ...]] = field(default_factory=dict)  # by their numbers
    tested: Collection[str] = ()  # the headers that conditions name
    doubtful_dates: bool = False  # they compared dates such as 03/04/2020
    said: str = ""  # for the summary


@dataclass(frozen=True)
class Table:
    source: str
    rows: Sequence[Row]  # without the empty ones
    unit: str = "line"  # what the user's program calls a row
    name: str = ""  # for the set, if the table is only a list; none if it surely has a header
    separator: str = ""  # between the cells, if it was a text file
    selection: Selection | None = None

    @property
    def defined(self) -> Sequence[str]:
        return self.selection.sets if self.selection else ()

    def place(self, number: int) -> str:
        return f"{self.source}, {self.unit} {number}"

    def error(self, number: int, cause: str) -> InputError:
        return InputError(f"{self.place(number)}: {cause}")

    def warn(self, number: int, message: str) -> None:
        warn(self.place(number), message)


def trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def full_rows(rows: Iterable[tuple[int, list[str]]]) -> list[Row]:
    return [(number, cells) for number, cells in rows if trimmed(cells)]


def repeats(items: Iterable[T], key: Callable[[T], Hashable]) -> Iterator[tuple[T, T]]:
    """Each item whose key came before, with the first that had it."""
    firsts: dict[Hashable, T] = {}
    for item in items:
        if (first := firsts.setdefault(key(item), item)) is not item:
            yield item, first


def cell_text(value: Any) -> str:
    """A typed cell as a person would write it."""
    if isinstance(value, str):
        return tidy(value)
    if is_missing(value):
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value) if isinstance(value, bool) else text_of(value)

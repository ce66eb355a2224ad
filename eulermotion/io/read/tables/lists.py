"""Tables that list each set's members: in a column, in a row, or in a file of its own."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from eulermotion.io.read.tables.body import Body, check_cells
from eulermotion.io.read.tables.column import Column
from eulermotion.io.read.tables.header import role_of
from eulermotion.io.read.tables.padding import warn_of_padding, without_padding
from eulermotion.io.read.tables.steps.order import number_in
from eulermotion.io.read.tables.steps.timeline import Contents, Entry
from eulermotion.io.read.tables.table import Row, Table, TableOptions, shape_in_words, trimmed
from eulermotion.support import limits
from eulermotion.support.names import quoted, tidy

_LIST_HEADER = re.compile(r"v1|(gene[\W_]*)?symbols?", re.I)  # beside those of elements
_SAMPLED = 1000  # values of a column, to tell numbers from names


@dataclass(frozen=True)
class Likeness:
    """How much a table's columns look like lists of names."""

    shared: bool  # a name is in two of them
    ragged: bool  # they end in different rows
    repeats: bool  # a name is twice in one


class ColumnLists:
    """A table seen as one column for each set."""

    def __init__(self, body: Body, options: TableOptions) -> None:
        self._padding = without_padding(body) if options.missing is None else None
        self.body = Body(self._padding[0], options.columns) if self._padding else body
        self._blank = [] if options.shape else self.body.blank

    def likeness(self) -> Likeness | None:
        """None if they cannot be lists."""
        body, step = self.body, self.body.step_column()
        columns = [column for column in body.filled if column != step]
        if not columns or any(column.holds_marks or not column.title for column in columns):
            return None
        if any(other.title in column.values for other in body.columns for column in columns):
            return None  # the first row is data
        kinds = {*map(_kind, columns)}
        if "measures" in kinds or kinds >= {"numbers", "words"}:
            return None
        lists, with_steps = _lists(body, columns), dict(body.full_cells(step))
        sizes = [
            (len({(with_steps.get(n), cell) for n, cell in cells}), len(cells)) for cells in lists
        ]
        if any(2 * different <= whole and whole > 2 for different, whole in sizes):
            return None
        names = [{cell for _, cell in cells} for cells in lists]
        shared = len(set().union(*names)) < sum(map(len, names))
        if step and not shared:
            return None
        ragged = len({cells[-1][0] for cells in lists if cells}) > 1 or len(lists) == 1
        return Likeness(shared, ragged, any(different < whole for different, whole in sizes))

    def contents(self) -> Contents:
        body, step, unused = self.body, self.body.step_column(), self._blank
        if self._padding:
            _, number, word = self._padding
            warn_of_padding(body.table.place(number), word)
        body.warn_of_blank(unused, "--shape columns")
        columns = [
            c for c in body.columns if c not in (step, *unused) and (c.title or c in body.filled)
        ]
        for column in (column for column in columns if not column.title):
            raise body.error(f"column {column.index + 1} has no header to name its set")
        body.refuse_same_titles(columns)
        steps = dict(zip(body.numbers, body.steps(step), strict=True))
        entries = []
        for column, cells in zip(columns, _lists(body, columns), strict=True):
            sets = (column.title,)
            entries += [Entry(n, cell, sets, steps[n], steps[n]) for n, cell in cells]
            if not cells:
                entries.append(Entry(body.number, "", sets))
        return Contents("columns", entries)


def _kind(column: Column) -> str:
    numbers = [*map(number_in, islice(column.values, _SAMPLED))]
    found = [number for number in numbers if number is not None]
    if len(found) == len(numbers):
        return "numbers" if all(n >= 0 and n == n.to_integral() for n in found) else "measures"
    return "both" if found else "words"


def _lists(body: Body, columns: Sequence[Column]) -> list[list[tuple[int, str]]]:
    lists = [*map(body.full_cells, columns)]
    # pandas writes 102.0 for 102 in a column that it has padded.
    if any(column.holds_digits and column.values for column in columns):
        for cells in lists:
            if all(re.fullmatch(r"\d+\.0", cell) for _, cell in cells):
                cells[:] = [(number, cell[:-2]) for number, cell in cells]
    return lists


def row_entries(table: Table) -> list[Entry]:
    """Each row is a set's name and then its members."""
    check_cells(table, table.rows)
    entries: list[Entry] = []
    firsts: dict[str, int] = {}
    for number, (name, *members) in table.rows:
        if not name:
            raise table.error(number, "the row does not begin with the name of a set")
        if firsts.setdefault(name, number) != number:
            cause = f"{quoted(name)} is already in {table.unit} {firsts[name]}"
            table.warn(number, f"{cause}, so the rows are merged")
        sets = (name,)
        entries += [Entry(number, member, sets) for member in [*filter(None, members)] or [""]]
    return entries


def read_gmt(text: str, source: str) -> Table:
    """Each line is a set's name, a description and the members, with tabs between."""
    limits.CELLS.check(text.count("\t") + text.count("\n"), source)
    rows: list[Row] = []
    table = Table(source, rows)
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and "\t" not in line:
            raise table.error(number, "expected a name, a description and members, parted by tabs")
        cells = [tidy(re.sub(r'^"(.*)"$', r"\1", cell)) for cell in line.split("\t")]
        if cells := trimmed([cells[0], *cells[2:]]):
            rows.append((number, cells))
    return table


def is_one_list(table: Table) -> bool:
    return bool(table.name) and all(name for _, name in _listed(table))


def _has_row_names(table: Table) -> bool:
    (_, header), *rows = table.rows
    return len(header) == 2 and not header[0] and all(row[1][0].isdecimal() for row in rows)


def _listed(table: Table) -> Iterator[tuple[int, str]]:
    """Each row's number and its one name, which is empty if the row has more."""
    width, start = len(table.rows[0][1]), int(_has_row_names(table))
    for number, cells in islice(table.rows, start, None):
        yield number, cells[-1] if len(cells) == width and not any(cells[start:-1]) else ""


def list_entries(table: Table, sure: bool) -> list[Entry]:
    """One name in each row. The set is called after the file."""
    rows = [*_listed(table)]
    for number in (number for number, name in rows if not name):
        raise table.error(number, "a list has one name in each row, but this row has more")
    check_cells(table, [(number, [name]) for number, name in rows])
    if not _has_row_names(table):
        number, first = rows[0]
        named = first.casefold() == table.name.casefold() or _LIST_HEADER.fullmatch(first)
        if named or role_of(first) == "element":
            table.warn(number, f"{quoted(first)} is taken for a header, and left out")
            del rows[0]
        elif not sure:
            table.warn(
                number,
                f"read as {shape_in_words('list')}, so {quoted(first)} is an element; "
                f"if it names the set, the table has {shape_in_words('columns')}",
            )
    sets = (table.name or "Set",)
    return [Entry(number, name, sets) for number, name in rows] or [Entry(0, "", sets)]

"""The rows of a table that hold data, without the title, rules, totals and notes round them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache

from eulermotion.io.read.tables.column import Column, is_amount, is_grade
from eulermotion.io.read.tables.header import MARKS, YES, find_header, role_of
from eulermotion.io.read.tables.steps.order import is_timelike, number_in
from eulermotion.io.read.tables.table import Named, Row, Table, full_rows, repeats, shape_in_words
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, tidy, warn

_ERRORS = frozenset(["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"])
_RULE = "-–—=_:`"  # what lines across a table are typed with
REMARKS = re.compile(r"(remark|note|comment|description|source)s?", re.IGNORECASE)
TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)
_UNKNOWN = ("na", "n/a", "nan")  # what programs write in a blank column
FILLED_DOWN = "rows with no step are given that of the row above"
UNUSED = "are not used"
_MOST_LISTED = 8  # columns in a message


def parts_of(cell: str, separator: str) -> list[str]:
    if written_by_python := re.fullmatch(r"[\[{](.*)[\]}]", cell):
        return [p.strip("'\"") for p in map(tidy, written_by_python[1].split(separator)) if p]
    return list(dict.fromkeys(filter(None, map(tidy, cell.split(separator)))))


def filled_down(cells: Sequence[str]) -> list[str]:
    above = ""
    return [above := cell or above for cell in cells]


def titles_of(columns: Sequence[Column]) -> str:
    titles = ", ".join(quoted(column.title) for column in columns[:_MOST_LISTED])
    return titles + (" …" if len(columns) > _MOST_LISTED else "")


def weight_hint(columns: Sequence[Column]) -> str:
    """The end of a message about columns that are set aside, if one of them holds numbers."""
    numeric = [c for c in columns if not c.holds_marks and c.holds_numbers]
    which = titles_of(numeric) if len(numeric) == 1 else "one of them"
    return f"; to add up {which} in each zone, use --weight-column" if numeric else ""


def sets_of_rows(marked: Collection[Column], naming: Sequence[Column]) -> list[tuple[str, ...]]:
    """Those that each row marks, and those that it names."""
    # For each column, the set that each of its cells stands for.
    meanings = {column: dict.fromkeys(column.members, column.title) for column in marked}
    meanings |= {column: {name: name for name in column.values} for column in naming}
    names = [map(sets.get, column.cells) for column, sets in meanings.items()]
    distinct = cache(lambda row: tuple(dict.fromkeys(name for name in row if name is not None)))
    return [*map(distinct, zip(*names, strict=True))]


class Body:
    """A table's header and data, column by column."""

    def __init__(self, table: Table, named: Named, checked: bool = True) -> None:
        self.table = table
        if table.selection:
            (self.number, titles), *rows = table.rows
        else:
            (self.number, titles), rows = _header_and_rows(table, named)
            check_cells(table, rows if checked else ())
        self.numbers = [number for number, _ in rows]
        self.columns = [Column(i, title, _cells(rows, i)) for i, title in enumerate(titles)]
        self.titles = [*filter(None, titles)]
        found = {role: [*map(self._column, titles)] for role, titles in named.items()}
        self.named = {role: columns[0] for role, columns in found.items()}
        self.set_columns = found.get("set", [])
        self.stated = {column for columns in found.values() for column in columns}
        if len(self.stated) < sum(map(len, found.values())):
            raise self.error("one column is named for two roles")
        # The first column may only number the rows.
        self.filled = [
            c for c in self.columns if c.values and (c.index or c.title or not c.holds_digits)
        ]
        self.blank = [
            column
            for column in self.columns
            if column.title and column not in self.stated
            if all(cell.lower() in _UNKNOWN for cell in column.values)
        ]
        # Beside + alone, - marks those who are not members. Beside + and 0, it is a sign.
        if any("+" in column.values for column in self.columns) and any(
            "0" in c.values and not c.values.keys().isdisjoint("+-") for c in self.columns
        ):
            for column in self.columns:
                column.absent -= {"-"}

    def headed(self, title: str) -> list[Column]:
        """In that very case, or else in any."""
        alike = [column for column in self.columns if column.title.casefold() == title.casefold()]
        return [column for column in alike if column.title == title] or alike

    def cells(self, column: Column | None) -> Sequence[str]:
        """One for each row. They are all empty if there is no such column."""
        return column.cells if column else [""] * len(self.numbers)

    def full_cells(self, column: Column | None) -> list[tuple[int, str]]:
        """Those that are not empty, each with the number of its row."""
        return [found for found in zip(self.numbers, self.cells(column), strict=True) if found[1]]

    def has_repeats(self, columns: Sequence[Column | None]) -> bool:
        """Whether two rows are the same in all of these columns."""
        return len({*zip(*map(self.cells, columns), strict=True)}) < len(self.numbers)

    def error(self, cause: str) -> InputError:
        return self.table.error(self.number, cause)

    def refuse_same_titles(self, columns: Sequence[Column]) -> None:
        for column, _ in repeats(columns, lambda column: column.title):
            raise self.error(f"two columns are headed {quoted(column.title)}")

    def refuse_word_among_marks(self, column: Column, after_marks: bool) -> None:
        """It is a slip, and leaving the set out would hide it."""
        seen = column.values
        strays = [value for value in seen if value.lower() not in MARKS]
        few = 2 * sum(seen[value] for value in strays) <= seen.total()
        marked = any(value.lower() in YES for value in seen) and (after_marks or seen.total() > 2)
        if few and marked and any(number_in(value) is None for value in strays):
            self.check_marks(column)

    def check_marks(self, column: Column) -> None:
        if stray := next((cell for cell in column.values if not is_grade(cell)), None):
            raise self.table.error(
                self.numbers[column.cells.index(stray)],
                f"{quoted(stray)} under {quoted(column.title)} is not a mark; "
                "use 1, x, yes or TRUE for a member, and 0, no, FALSE or nothing otherwise",
            )

    def warn(self, message: str) -> None:
        warn(self.table.source, message)

    def warn_of_unused(
        self, columns: Sequence[Column], stepless: bool = False, why: str = "", hint: str = ""
    ) -> None:
        if self.table.defined or {"element", "set"} <= self.named.keys() and not stepless:
            return  # the user has said all that is wanted
        if selection := self.table.selection:
            columns = [column for column in columns if column.title not in selection.tested]
        if stepless and any(column.has_repeats for column in columns):
            hint = f"; if one holds the steps, name it with --step-column{hint}"
        if columns:
            cause = f"columns that {why}{UNUSED}: {titles_of(columns)}"
            self.warn(cause + weight_hint(columns) + hint)

    def warn_of_blank(self, columns: Sequence[Column], flag: str) -> None:
        self.warn_of_unused(columns, why="are blank, and ", hint=f"; for an empty set, give {flag}")

    def warn_of_two_shapes(self, taken: str, other: str) -> None:
        self.warn(f"read as {shape_in_words(taken)}, but it could be {shape_in_words(other)}")

    def step_column(self) -> Column | None:
        """For a table with no other roles, where "Day" may as well head a list of names."""
        found = (
            column
            for column in self.columns
            if column.role == "step" and column.values and column not in self.stated
            if column.has_repeats or column.title.lower() == "step" or _is_dated(column)
        )
        return self.named.get("step") or next(found, None)

    def steps(self, column: Column | None) -> Sequence[str]:
        """Of each row. One with none has that of the row above."""
        steps = self.cells(column)
        if not column or all(steps):
            return steps
        if not steps[0]:
            raise self.table.error(self.numbers[0], "the row has no step")
        self.table.warn(self.numbers[steps.index("")], FILLED_DOWN)
        return filled_down(steps)

    def without_remarks(self) -> Table | None:
        """The table less its columns of remarks, with a warning. None if it has no such column."""
        kept = [c for c in self.columns if c in self.stated or not REMARKS.fullmatch(c.title)]
        if not 1 < len(kept) < len(self.columns):
            return None
        self.warn_of_unused([column for column in self.columns if column not in kept])
        rows = map(list, zip(*([column.title, *column.cells] for column in kept), strict=True))
        numbered = zip([self.number, *self.numbers], rows, strict=True)
        return replace(self.table, rows=full_rows(numbered))

    def _column(self, title: str) -> Column:
        if not (found := self.headed(title)):
            raise self.error(f"there is no column {quoted(title)}{suggestion(title, self.titles)}")
        return found[0]


def _is_dated(column: Column) -> bool:
    return len(column.values) <= limits.STEPS.most and all(map(is_timelike, column.values))


def _cells(rows: Sequence[Row], index: int) -> list[str]:
    return [cells[index] if index < len(cells) else "" for _, cells in rows]


def check_cells(table: Table, rows: Sequence[Row]) -> None:
    for number, cells in rows:
        if max(map(len, cells)) > limits.TEXT.most:
            raise table.error(number, limits.TEXT.complaint)
        if not _ERRORS.isdisjoint(cells):
            error = next(cell for cell in cells if cell in _ERRORS)
            raise table.error(number, f"a cell holds the spreadsheet error {error}")


def _header_and_rows(table: Table, named: Named) -> tuple[Row, list[Row]]:
    index, _ = find_header(table.rows, named)
    header = table.rows[index]
    limits.COLUMNS.check(len(header[1]), table.place(header[0]))
    # Files that were joined repeat their header.
    body = [row for row in table.rows[index + 1 :] if row[1] != header[1] and not _is_rule(row)]
    limits.CELLS.check(len(body) * len(header[1]), table.source)
    stepped = "step" in named or role_of(header[1][0]) in ("step", "from")
    _drop_footnotes(table, body, stepped)
    _drop_total(table, body)
    if not body:
        raise table.error(header[0], "there are no rows under the header")
    for number, cells in body:
        if len(cells) > len(header[1]):
            stray = next(cell for cell in cells[len(header[1]) :] if cell)
            cause = f"{quoted(stray)} is beyond the last column"
            advice = "; put quotes round a name that holds the separator"
            raise table.error(number, cause + advice if table.unit == "line" else cause)
    return header, body


def _drop_footnotes(table: Table, body: list[Row], stepped: bool) -> None:
    """Lone cells at the end, after a gap or among steps that are numbers or dates, are notes."""
    start = len(body)
    while start and sum(map(bool, body[start - 1][1])) == 1:
        start -= 1
    for index in range(max(start, 1), len(body) if start else 0):
        (number, cells), above = body[index], body[start - 1][1]
        column = len(cells) - 1
        under_steps = stepped and column == 0 and is_timelike(above[0])
        if not is_timelike(cells[-1]) and (under_steps or number > body[index - 1][0] + 1):
            table.warn(number, f"{quoted(cells[-1])} is taken for a note, and left out")
            del body[index:]
            return


def _is_rule(row: Row) -> bool:
    return row[1][-1][0] in _RULE and not any(cell.strip(_RULE) for cell in row[1])


def _drop_total(table: Table, body: list[Row]) -> None:
    """A last row of sums. An element that is called Total would have a set or marks instead."""
    if len(body) < 2:
        return
    number, cells = body[-1]
    words = [cell for cell in cells if cell and not is_amount(cell)]
    sums = [cell for cell in cells if is_amount(cell) and cell.lower() not in MARKS]
    if cells[0] not in words[:1] or not TOTAL.fullmatch(cells[0]) or len(words) > 1:
        return
    above = body[:-1]
    unlike = any(all(cell not in row for _, row in above) for cell in sums)
    if len(cells) == 1 or unlike or _are_sums(cells, above):
        table.warn(number, "the row of totals is left out")
        body.pop()


def _are_sums(cells: Sequence[str], rows: Sequence[Row]) -> bool:
    return len(rows) > 2 and all(
        number_in(cell) == sum(number_in(above) or 0 for above in _cells(rows, index))
        for index, cell in enumerate(cells)
        if index and cell
    )

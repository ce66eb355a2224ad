"""The rows of a table that hold data, without the title, rules, totals and notes round them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from eulermotion.io.read.names import quoted, suggestion, tidy, warn
from eulermotion.io.read.tables.header import GRADE, MARKS, YES, ZERO, find_header, meaning_of
from eulermotion.io.read.tables.steps.joining import holds_spans
from eulermotion.io.read.tables.steps.order import is_timelike, number_in
from eulermotion.io.read.tables.table import Named, Row, Table, trimmed
from eulermotion.support import limits
from eulermotion.support.errors import InputError

_ERRORS = frozenset(["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"])
_RULE = "-–—=_:`"  # what lines across a table are typed with
REMARKS = re.compile(r"(remark|note|comment|description|source)s?", re.IGNORECASE)
TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)
_UNKNOWN = ("na", "n/a", "nan")  # what programs write in a blank column
_SAMPLED = 200  # different cells of a column, to tell numbers from names
_MOST_LISTED = 8  # columns in a message


def cell_at(cells: Sequence[str], index: int | None) -> str:
    return cells[index] if index is not None and index < len(cells) else ""


def is_amount(text: str) -> bool:
    return number_in(text.removesuffix("%").strip()) is not None


def _is_grade(cell: str) -> bool:
    return cell.lower() in MARKS or bool(GRADE.fullmatch(cell) or ZERO.fullmatch(cell))


def parts_of(cell: str, separator: str) -> list[str]:
    if written_by_python := re.fullmatch(r"[\[{](.*)[\]}]", cell):
        return [p.strip("'\"") for p in map(tidy, written_by_python[1].split(separator)) if p]
    return list(dict.fromkeys(filter(None, map(tidy, cell.split(separator)))))


class Body:
    """A table's header and data, with what each column holds."""

    def __init__(self, table: Table, named: Named) -> None:
        self.table = table
        (self.number, self.titles), self.rows = _header_and_rows(table, named)
        columns = range(len(self.titles))
        self.values = [Counter(cell for _, cell in self.cells(index)) for index in columns]
        self.marks = [all(value.lower() in MARKS for value in seen) for seen in self.values]
        found = {role: [*map(self._column, titles)] for role, titles in named.items()}
        self.named = {role: indices[0] for role, indices in found.items()}
        self.set_columns = found.get("set", [])
        self.stated = {index for indices in found.values() for index in indices}
        if len(self.stated) < sum(map(len, found.values())):
            raise self.error("one column is named for two roles")
        self.blank = [
            index
            for index, seen in enumerate(self.values)
            if self.titles[index] and index not in self.stated
            if all(cell.lower() in _UNKNOWN for cell in seen)
        ]
        # Beside + alone, - marks those who are not members. Beside + and 0, it is a sign.
        signed = any("+" in seen for seen in self.values) and any(
            "0" in seen and not seen.keys().isdisjoint("+-") for seen in self.values
        )
        self._absent = MARKS - YES - {"-"} if signed else MARKS - YES

    def cells(self, index: int) -> Iterator[tuple[int, str]]:
        """Those of a column that are not empty, each with the number of its row."""
        return ((n, cells[index]) for n, cells in self.rows if index < len(cells) and cells[index])

    def error(self, cause: str) -> InputError:
        return self.table.error(self.number, cause)

    def role(self, index: int) -> str:
        """As its header has it."""
        return (meaning_of(self.titles[index]) or ("", 0))[0]

    def listed(self, columns: Sequence[int]) -> str:
        titles = ", ".join(quoted(self.titles[index]) for index in columns[:_MOST_LISTED])
        return titles + (" …" if len(columns) > _MOST_LISTED else "")

    def holds_numbers(self, index: int) -> bool:
        """In at least half of its cells, or in all if its header is that of names."""
        seen = self.values[index]
        votes: Counter[bool] = Counter()
        for cell, _ in zip(seen, range(_SAMPLED), strict=False):
            votes[is_amount(cell)] += seen[cell]
        if self.role(index) in ("element", "set") and votes[False]:
            return False
        return votes[True] >= max(1, votes[False])

    def holds_grades(self, index: int) -> bool:
        """Whether most of its cells are amounts or signs, with or without marks."""
        seen = self.values[index]
        cells = [c for c in islice(seen, _SAMPLED) if self.is_member(c) or ZERO.fullmatch(c)]
        graded = [cell for cell in cells if _is_grade(cell)]
        most = 2 * sum(seen[cell] for cell in graded) > sum(seen[cell] for cell in cells)
        return most and not MARKS.issuperset(map(str.lower, graded)) and not holds_spans(seen)

    def has_zero(self, index: int) -> bool:
        return any(map(ZERO.fullmatch, self.values[index]))

    def is_member(self, cell: str) -> bool:
        """By a mark, an amount or a sign."""
        mark = cell.lower()
        return mark in YES or not (mark in self._absent or ZERO.fullmatch(mark))

    def is_various(self, index: int, step: int | None) -> bool:
        """Whether most of its cells in a step differ, as the names of elements do."""
        steps = 1 if step is None else len(self.values[step])
        return 2 * len(self.values[index]) * steps > len(self.rows)

    def sets_in(
        self, cells: Sequence[str], marks: Mapping[str, int], naming: Sequence[int]
    ) -> list[str]:
        """Those that a row marks, and those that it names."""
        sets = [name for name, index in marks.items() if self.is_member(cell_at(cells, index))]
        sets += [cells[index] for index in naming if cell_at(cells, index)]
        return sets if len(sets) < 2 else list(dict.fromkeys(sets))

    def refuse_word_among_marks(self, index: int, after_marks: bool) -> None:
        """It is a slip, and leaving the set out would hide it."""
        seen = self.values[index]
        strays = [value for value in seen if value.lower() not in MARKS]
        few = 2 * sum(seen[value] for value in strays) <= seen.total()
        marked = any(value.lower() in YES for value in seen) and (after_marks or seen.total() > 2)
        if few and marked and any(number_in(value) is None for value in strays):
            self.check_marks(index)

    def check_marks(self, index: int) -> None:
        if stray := next((cell for cell in self.values[index] if not _is_grade(cell)), None):
            raise self.table.error(
                next(number for number, cell in self.cells(index) if cell == stray),
                f"{quoted(stray)} under {quoted(self.titles[index])} is not a mark; "
                "use 1, x, yes or TRUE for a member, and 0, no, FALSE or nothing otherwise",
            )

    def weight_hint(self, columns: Sequence[int]) -> str:
        """The end of a message about columns that are set aside, if one of them holds numbers."""
        numeric = [i for i in columns if not self.marks[i] and self.holds_numbers(i)]
        which = self.listed(numeric) if len(numeric) == 1 else "one of them"
        return f"; to add up {which} in each zone, use --weight-column" if numeric else ""

    def warn_of_unused(
        self, columns: Sequence[int], stepless: bool = False, why: str = "", hint: str = ""
    ) -> None:
        if columns:
            if stepless and any(len(self.values[i]) < self.values[i].total() for i in columns):
                hint = f"; if one holds the steps, name it with --step-column{hint}"
            cause = f"columns that {why}are not used: {self.listed(columns)}"
            warn(self.table.source, cause + self.weight_hint(columns) + hint)

    def filled(self) -> list[int]:
        """The columns that hold something, other than the numbers of the rows."""
        numbered = not self.titles[0] and all(map(str.isdecimal, self.values[0]))
        return [index for index, seen in enumerate(self.values) if seen][
            numbered and bool(self.values[0]) :
        ]

    def step_column(self) -> int | None:
        """For a table with no other roles, where "Day" may as well head a list of names."""
        found = (
            index
            for index, seen in enumerate(self.values)
            if self.role(index) == "step" and seen and index not in self.stated
            if len(seen) < seen.total() or self.titles[index].lower() == "step" or self._dated(seen)
        )
        return self.named.get("step", next(found, None))

    def _dated(self, seen: Counter[str]) -> bool:
        return len(seen) <= limits.STEPS.most and all(map(is_timelike, seen))

    def steps(self, index: int | None) -> list[str]:
        """Of each row. One with none has that of the row above."""
        if index is None:
            return [""] * len(self.rows)
        steps: list[str] = []
        filled_down = False
        for number, cells in self.rows:
            step = cell_at(cells, index)
            if not step and not filled_down:
                if not steps:
                    raise self.table.error(number, "the row has no step")
                warn(self.table.place(number), "rows with no step are given that of the row above")
                filled_down = True
            steps.append(step or steps[-1])
        return steps

    def without_remarks(self) -> Table | None:
        """The table less its columns of remarks, with a warning. None if it has no such column."""
        remarks = [i for i, title in enumerate(self.titles) if REMARKS.fullmatch(title)]
        kept = [i for i in range(len(self.titles)) if i not in remarks or i in self.stated]
        if not 1 < len(kept) < len(self.titles):
            return None
        self.warn_of_unused([index for index in remarks if index not in kept])
        rows = (
            (number, trimmed([cells[index] for index in kept if index < len(cells)]))
            for number, cells in [(self.number, self.titles), *self.rows]
        )
        return replace(self.table, rows=[row for row in rows if row[1]])

    def _column(self, title: str) -> int:
        if title in self.titles:
            return self.titles.index(title)
        folded = [other.casefold() for other in self.titles]
        if title.casefold() not in folded:
            hint = suggestion(title, filter(None, self.titles))
            raise self.error(f"there is no column {quoted(title)}{hint}")
        return folded.index(title.casefold())


def check_cells(table: Table, rows: list[Row]) -> None:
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
    stepped = "step" in named or (meaning_of(header[1][0]) or ("", 0))[0] in ("step", "from")
    _drop_footnotes(table, body, stepped)
    _drop_total(table, body)
    if not body:
        raise table.error(header[0], "there are no rows under the header")
    for number, cells in body:
        if len(cells) > len(header[1]):
            stray = next(cell for cell in cells[len(header[1]) :] if cell)
            advice = (
                "; put quotes round a name that holds the separator" if table.unit == "line" else ""
            )
            raise table.error(number, f"{quoted(stray)} is beyond the last column{advice}")
    check_cells(table, body)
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
            warn(table.place(number), f"{quoted(cells[-1])} is taken for a note, and left out")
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
    above = [row for _, row in body[:-1]]
    unlike = any(all(cell not in row for row in above) for cell in sums)
    if len(cells) == 1 or unlike or _are_sums(cells, above):
        warn(table.place(number), "the row of totals is left out")
        body.pop()


def _are_sums(cells: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    return len(rows) > 2 and all(
        number_in(cell) == sum(number_in(cell_at(row, index)) or 0 for row in rows)
        for index, cell in enumerate(cells)
        if index and cell
    )

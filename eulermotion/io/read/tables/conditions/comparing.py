"""Which rows of a column equal a value, or come before or after it: as numbers, dates or text."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from eulermotion.io.read.tables.amounts import Amounts
from eulermotion.io.read.tables.body import Body
from eulermotion.io.read.tables.column import Column, is_amount
from eulermotion.io.read.tables.header import MARKS, YES
from eulermotion.io.read.tables.steps.order import (
    VERSIONS,
    Period,
    dates_of,
    has_day_and_month,
    is_dated,
    number_in,
    versions_of,
)
from eulermotion.io.read.tables.steps.timeline import Entry
from eulermotion.io.read.tables.table import TableOptions
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, warn

Rows = set[int]  # by their index under the header

EMPTY = {"", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "-", "–", "—", ".", ".."}
_SAMPLED = 200  # different cells of a column, to tell what it holds
_MOST_COMPARED = 20_000  # with a wrong value
_HOLDS: dict[str, Callable[[Period, Period], bool]] = {
    "<": lambda cell, value: cell[1] < value[0],
    "<=": lambda cell, value: cell[0] <= value[1],
    ">": lambda cell, value: cell[0] > value[1],
    ">=": lambda cell, value: cell[1] >= value[0],
    "=": lambda cell, value: cell[0] <= value[1] and cell[1] >= value[0],
}


class Term(NamedTuple):
    text: str
    quote: str = ""


def is_empty(cell: str) -> bool:
    return cell.lower() in EMPTY


class Cells:
    """A table's cells as conditions see them. It notes what they looked at."""

    def __init__(self, body: Body, options: TableOptions) -> None:
        self.body, self.table, self.options = body, body.table, options
        self.place = body.table.source  # of the condition that is being read
        self.filled: dict[Column, Sequence[str]] = {}  # in place of a column's own cells
        self.tested: set[Column] = set()
        self.unknown: dict[str, Rows] = {}  # by header, the rows that had nothing to put in order
        self.doubtful_dates = False
        self._folded = cache(lambda column: {cell.casefold() for cell in column.values})

    def column(self, title: str) -> Column | None:
        if len(alike := self.body.headed(title) if title else []) > 1:
            raise InputError(f"{self.place}: two columns are headed {quoted(title)}")
        return next(iter(alike), None)

    def has(self, column: Column | None, text: str) -> bool:
        """Whether it is a cell of the column, or else a header."""
        return bool(column and text.casefold() in self._folded(column) or self.column(text))

    def equal(
        self, column: Column, terms: Sequence[Term], rows: Rows, negated: bool = False
    ) -> Rows:
        """A value that the column lacks is a slip, unless it is one number or date of several."""
        self.tested.add(column)
        cells, found = self.filled.get(column, column.cells), Rows()
        matches: dict[str, Collection[str]] = {}
        for term in terms:
            low, dots, high = term.text.partition("..")
            if self._other(column, term):
                found |= self.ordered(column, "=", term, rows)
            elif dots and all(is_amount(end) or is_dated(end) for end in (low, high)):
                above = self.ordered(column, ">=", Term(low), rows)
                found |= self.ordered(column, "<=", Term(high), above)
            elif not term.text or (is_empty(term.text) and term.text not in column.values):
                found |= {row for row in rows if is_empty(column.cells[row])}
            else:
                matches[term.text] = self._matches(column, term)
        wanted = set[str]().union(*matches.values())
        for text, own in matches.items():
            mark = column.holds_marks and text.lower() in MARKS
            excused = mark or (negated or wanted) and _kind(column.values, text)
            self._note(column, text, bool(own or excused))
        return found | {row for row in rows if cells[row] in wanted}

    def _note(self, column: Column, text: str, found: bool) -> None:
        complaint, key = "", (column.title.casefold(), text)
        if not found:
            hint = suggestion(text, islice(column.values, _MOST_COMPARED), however_far=True)
            if (number := number_in(text)) is not None and column.holds_numbers:
                numbers = {own: c for c in column.values if (own := number_in(c)) is not None}
                near = min(numbers, key=lambda own: abs(own - number), default=None)
                hint = hint if near is None else f"; the nearest is {quoted(numbers[near])}"
            complaint = f"{self.place}: there is no {quoted(text)} under {quoted(column.title)}"
            complaint += hint if column.values else ", which is blank"
        if self.options.lacking is not None:
            self.options.lacking[key] = self.options.lacking.get(key, complaint) and complaint
        elif complaint:
            raise InputError(complaint)

    def _matches(self, column: Column, term: Term) -> Collection[str]:
        text = term.text
        if term.quote and text in column.values:
            return [text]
        lower = text.casefold()
        same = [cell for cell in column.values if cell.casefold() == lower]
        if len(same) > 1 and not column.holds_marks:
            advice = "for only one of them, put it in quotes"
            warn(self.place, f"both {quoted(same[0])} and {quoted(same[1])} match; {advice}")
        if kind := _kind(column.values, text):
            fitting = [cell for cell in column.values if kind(cell)]
            same += [a for a, _ in self._holding(column, "=", {(c, text) for c in fitting}, kind)]
        if not same and column.holds_marks and lower in MARKS:  # such as 1 for TRUE
            marks = (cell for cell in ("", *column.values) if not cell or not is_empty(cell))
            return [cell for cell in marks if (cell.lower() in YES) == (lower in YES)]
        return same

    def _other(self, column: Column, term: Term) -> Column | None:
        """The column that a value names, if it is not rather a cell."""
        is_cell = term.text.casefold() in self._folded(column) or is_amount(term.text)
        named = term.quote == "`" and not is_cell or not (term.quote or is_cell)
        return self.column(term.text) if named else None

    def ordered(self, column: Column, sign: str, term: Term, rows: Rows) -> Rows:
        other, cells = self._other(column, term), self.filled.get(column, column.cells)
        self.tested |= {column, other or column}
        values = other.cells if other else [term.text] * len(cells)
        pairs = {(cells[row], values[row]) for row in rows}
        full = {pair for pair in pairs if not any(map(is_empty, pair))}
        if len(full) < len(pairs):
            unknown = {row for row in rows if is_empty(cells[row])}
            self.unknown.setdefault(column.title, set()).update(unknown)
        sample = next((value for value in values if not is_empty(value)), "")
        kind = _kind(column.values, sample)
        measured = is_amount(sample) or is_dated(sample)
        if not sample or not kind and (measured or column.holds_numbers or holds_dates(column)):
            like = quoted(next((cell for cell in column.values if not is_empty(cell)), ""))
            cause = f"cannot be compared with cells such as {like} under {quoted(column.title)}"
            raise InputError(f"{self.place}: {quoted(term.text)} {cause}")
        texts = {text for pair in full for text in pair}
        if strays := {text for text in texts if kind and not kind(text)}:
            row = min(row for row in rows if strays & {cells[row], values[row]})
            stray, own = (cells[row], column) if cells[row] in strays else (values[row], other)
            raise self.table.error(
                self.body.numbers[row],
                f"{quoted(stray)} under {quoted((own or column).title)} is not a "
                f"{'number' if kind is is_amount else 'date'}, so {sign} cannot be decided; "
                f"if it stands for an empty cell, use --missing {quoted(stray)}",
            )
        holding = self._holding(column, sign, full, kind)
        return {row for row in rows if (cells[row], values[row]) in holding}

    def _holding(
        self, column: Column, sign: str, pairs: set[tuple[str, str]], kind: object
    ) -> set[tuple[str, str]]:
        """Of pairs of a cell and a value. Dates may be read in two ways if that changes nothing."""
        if not pairs:
            return pairs
        texts, holds = sorted({text for pair in pairs for text in pair}), _HOLDS[sign]
        scales: Sequence[Mapping[str, Period]] = [{t: (t.casefold(),) * 2 for t in texts}]
        places = dict.fromkeys(texts, self.place)
        if VERSIONS.search(column.title) and (own := versions_of(places, column.title, False)):
            scales = [own]
        elif kind is is_amount:
            lines = dict(zip(column.cells[::-1], self.body.numbers[::-1], strict=True))
            # Cells of other rows may settle whether 2.600 has decimals.
            numbers = [
                c for c in (*texts, *islice(column.values, _SAMPLED)) if c in lines and is_amount(c)
            ]
            entries = [Entry(lines[c], "", (), amount=c, heading=column.title) for c in numbers]
            amounts = Amounts(self.table, entries, summed=False)
            scales = [{text: (amounts.number(text),) * 2 for text in texts}]
        elif kind:
            self.doubtful_dates = self.doubtful_dates or any(map(has_day_and_month, texts))
            scales = dates_of(texts, self.options.day_first)
        found = [{pair for pair in pairs if holds(s[pair[0]], s[pair[1]])} for s in scales]
        if not found:
            cause = "cannot all be read in one way, with the day or with the month first"
            raise InputError(f"{self.place}: the dates under {quoted(column.title)} {cause}")
        if doubted := found[0] ^ found[-1]:
            raise InputError(
                f"{self.place}: {' and '.join(map(quoted, min(doubted)))} compare differently if "
                "the day or the month is first; say which with --day-first or --month-first"
            )
        return found[0]


def holds_dates(column: Column) -> bool:
    sample = [cell for cell in islice(column.values, _SAMPLED) if not is_empty(cell)]
    return 2 * sum(map(is_dated, sample)) > len(sample)


def _kind(cells: Collection[str], value: str) -> Callable[[str], bool] | None:
    """The test that most of the cells pass as the value does. A year is a number or a date."""
    sample = [cell for cell in islice(cells, _SAMPLED) if not is_empty(cell)]
    kinds = [kind for kind in (is_amount, is_dated) if kind(value)]
    best = max(kinds, key=lambda kind: sum(map(kind, sample)), default=None)
    return best if best and (not sample or any(map(best, sample))) else None

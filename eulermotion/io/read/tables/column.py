"""One column of a table, and what its header and its cells look like."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from eulermotion.io.read.tables.header import GRADE, MARKS, YES, ZERO, meaning_of
from eulermotion.io.read.tables.steps.joining import holds_spans
from eulermotion.io.read.tables.steps.order import number_in

_SAMPLED = 200  # different cells of a column, to tell numbers from names


def is_amount(text: str) -> bool:
    return number_in(text.removesuffix("%").strip()) is not None


def is_grade(cell: str) -> bool:
    """A mark, an amount or a sign."""
    return cell.lower() in MARKS or bool(GRADE.fullmatch(cell) or ZERO.fullmatch(cell))


class Column:
    def __init__(self, index: int, title: str, cells: Sequence[str]) -> None:
        self.index, self.title = index, title
        self.cells = cells  # one for each row
        self.values = Counter(filter(None, cells))
        self.role, self.rank = meaning_of(title)  # as its header has them
        self.holds_marks = all(value.lower() in MARKS for value in self.values)
        self.holds_digits = all(map(str.isdecimal, self.values))
        self.has_repeats = len(self.values) < self.values.total()
        self.absent = MARKS - YES  # the marks of those who are not members

    def is_member(self, cell: str) -> bool:
        """By a mark, an amount or a sign."""
        mark = cell.lower()
        return mark in YES or not (mark in self.absent or ZERO.fullmatch(mark))

    @cached_property
    def members(self) -> Counter[str]:
        return Counter({cell: n for cell, n in self.values.items() if self.is_member(cell)})

    @cached_property
    def holds_numbers(self) -> bool:
        """In at least half of its cells, or in all if its header is that of names."""
        votes: Counter[bool] = Counter()
        for cell, count in islice(self.values.items(), _SAMPLED):
            votes[is_amount(cell)] += count
        if self.role in ("element", "set") and votes[False]:
            return False
        return votes[True] >= max(1, votes[False])

    @cached_property
    def holds_grades(self) -> bool:
        """Whether most of its cells are amounts or signs, with or without marks."""
        seen = self.values
        cells = [c for c in islice(seen, _SAMPLED) if self.is_member(c) or ZERO.fullmatch(c)]
        graded = [cell for cell in cells if is_grade(cell)]
        most = 2 * sum(seen[cell] for cell in graded) > sum(seen[cell] for cell in cells)
        return most and not MARKS.issuperset(map(str.lower, graded)) and not self.holds_spans

    @cached_property
    def holds_spans(self) -> bool:
        return holds_spans(self.values)

    @cached_property
    def has_zero(self) -> bool:
        return any(map(ZERO.fullmatch, self.values))

    def is_various(self, step: "Column | None") -> bool:
        """Whether most of its cells in a step differ, as the names of elements do."""
        return 2 * len(self.values) * (len(step.values) if step else 1) > len(self.cells)


def best_for(role: str, columns: Sequence[Column]) -> Column | None:
    """The one whose header tells that role most surely."""
    return min((c for c in columns if c.role == role), key=lambda c: c.rank, default=None)

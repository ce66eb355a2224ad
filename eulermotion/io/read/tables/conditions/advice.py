"""For a table that cannot be read yet: what its columns hold, and flags that may read it."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from statistics import mean

from eulermotion.io.read.tables.body import REMARKS, Body
from eulermotion.io.read.tables.column import Column, is_amount
from eulermotion.io.read.tables.conditions.comparing import holds_dates, is_empty
from eulermotion.io.read.tables.header import YES
from eulermotion.io.read.tables.steps.order import number_in
from eulermotion.support.names import quoted
from eulermotion.support.words import counted

Flags = Sequence[tuple[str, str | None]]  # such as ("step-column", "year")

_SAMPLES = 4  # values of a column that are shown
_MOST_TRIED = 6  # columns for each role
_MOST_SETS = 3  # that are defined; more make a poor first picture
_MOST_NAMED = 8  # sets from one column
_MOST_PARTS = 250  # such as countries, of which one is chosen
_MOSTLY = 0.9
_ID = re.compile(r"(.*[\W_])?(id|code|key)", re.IGNORECASE)


def _kind(column: Column) -> str:
    sample = [cell for cell, _ in column.values.most_common(200) if not is_empty(cell)]
    if not sample:
        return "blank"
    if column.holds_marks:
        return "marks"
    if holds_dates(column) and not _ID.fullmatch(column.title):
        return "dates"
    return "numbers" if all(map(is_amount, sample)) else "text"


def columns_in_words(body: Body) -> Iterator[str]:
    yield f"{body.table.source}: {counted(len(body.numbers), 'row')}, with these columns\n"
    width = max(len(column.title) for column in body.columns)
    for column in body.columns:
        samples = [quoted(cell) for cell, _ in column.values.most_common(_SAMPLES)]
        shown = ", ".join(samples + ["…"] * (len(column.values) > _SAMPLES))
        size = counted(len(column.values), "value")
        yield f"  {column.title:<{width}}  {_kind(column):<7}  {size:>12}  {shown}".rstrip()


def guesses(body: Body) -> Iterator[Flags]:
    """The likeliest first. Only reading the table tells whether one works."""
    titles = [column.title.casefold() for column in body.columns]
    columns = [
        column
        for column in body.filled
        if column.title and titles.count(column.title.casefold()) == 1
        if len(column.values) > 1 and not REMARKS.fullmatch(column.title)
    ]
    texts = [column for column in columns if _kind(column) == "text" and column.role != "step"]
    dates = [c for c in columns if _kind(c) == "dates" or c.role == "step"]
    ends = [next((c for c in dates if c.role == role), None) for role in ("from", "to")]
    steps: list[Column | None] = [*dates[:_MOST_TRIED], None]
    names = sorted(texts, key=lambda column: -len(column.values))[: 2 * _MOST_TRIED]
    rows = len(body.numbers)

    @cache
    def distinct(*among: Column | None) -> int:
        return len({*zip(*map(body.cells, among), strict=True)})

    def part_of(step: Column | None, name: Column) -> Column | None:
        """A column such as the country, which parts the table into stories of their own."""
        for column in sorted(texts, key=lambda c: (len(c.values), -_length(c))):
            if column is not name and len(column.values) <= min(_MOST_PARTS, rows / 4):
                twice = distinct(step, name) < _MOSTLY * distinct(step, name, column)
                if twice or step and _MOSTLY * distinct(step, column) <= distinct(step):
                    return column if len(column.values) < distinct(name) else None
        return None

    def fault(pair: tuple[Column | None, Column]) -> tuple[object, ...]:
        step, name = pair
        twice = 1 - distinct(step, name, part_of(step, name)) / rows
        recurs = not step or distinct(name) <= _MOSTLY * rows and distinct(step) <= rows / 2
        headed = name.role == "element" and not _ID.fullmatch(name.title)
        return (
            not recurs,
            round(twice * 20),
            not step,
            not headed,
            _length(name) > 12,
            -distinct(name),
        )

    for step, name in sorted(product(steps, names), key=fault)[:_MOST_TRIED]:
        flags, part = [("element-column", name.title)], part_of(step, name)
        if ends[0] and ends[1] and step in (None, *ends):
            flags += [("from-column", ends[0].title), ("to-column", ends[1].title)]
        elif step:
            flags.append(("step-column", step.title))
        if part:
            flags.insert(0, ("where", _equal(part, part.values.most_common(1)[0][0])))
        # A set parts the elements of a step; a column that is the same for all describes the step.
        others = [c for c in columns if c not in (name, part, *dates)]
        others = [c for c in others if distinct(step, part, c) > distinct(step, part)]
        yield from ([*flags, *sets] for sets in _sets(others))


def _sets(columns: Sequence[Column]) -> Iterator[Flags]:
    marks = [
        ("define", f"{_name(column)}: {_equal(column, cell)}")
        for column in columns
        if column.holds_marks
        for cell in [cell for cell in column.values if cell.lower() in YES][:1]
    ]
    if marks:
        yield marks[:_MOST_SETS]
    texts = sorted((c for c in columns if _kind(c) == "text"), key=lambda c: c.role != "set")
    yield from ([("set-column", c.title)] for c in texts[:2] if len(c.values) <= _MOST_NAMED)
    for column in [c for c in columns if _kind(c) == "numbers" and not _ID.fullmatch(c.title)][:1]:
        cells = sorted(filter(is_amount, column.values), key=lambda cell: number_in(cell) or 0)
        middle = f"{_term(column.title)} >= {_term(cells[len(cells) // 2])}"
        yield [("define", f"High {_name(column)}: {middle}")]
    yield from ([("set-column", c.title), ("sets", str(_MOST_SETS))] for c in texts[:1])


def _length(column: Column) -> float:
    return mean(map(len, column.values))


def _name(column: Column) -> str:
    return re.sub(r"[_:\"'`\s]+", " ", column.title).strip() or "Set"


def _equal(column: Column, cell: str) -> str:
    return f"{_term(column.title)} = {_term(cell)}"


def _term(text: str) -> str:
    return text if re.fullmatch(r"[\w.]+", text) else '"' + text.replace('"', '""') + '"'

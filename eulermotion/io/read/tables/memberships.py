"""The rows of a long table, a wide one, or one of spans or dates of joining, as entries."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from eulermotion.io.read.names import quoted, warn
from eulermotion.io.read.tables.body import Body, cell_at, parts_of
from eulermotion.io.read.tables.header import YES
from eulermotion.io.read.tables.padding import missing_among
from eulermotion.io.read.tables.roles import Columns
from eulermotion.io.read.tables.steps.joining import OPEN_ENDS, spans_in
from eulermotion.io.read.tables.steps.timeline import Entry
from eulermotion.io.read.tables.table import Table, TableOptions
from eulermotion.support.errors import InputError

_SEPARATORS = (";", "|", ",", "/", "+", " & ", " and ")  # the likeliest to part names come first
_SURE, _LIKELY = 2, 3  # so many of those are seldom in a name; and seldom in every kind of name


def entries_of(body: Body, columns: Columns, options: TableOptions) -> tuple[list[Entry], bool]:
    """Also whether the separator split a cell. With no column of elements, no entry has one."""
    if columns.steps:
        empty = missing_among(body, columns.steps) if options.missing is None else set()
        entries = whole = list(_by_step(body, columns, {"", *empty}))
    else:
        entries = whole = list((_joinings if columns.joined else _entries)(body, columns))
    if columns.naming:
        entries = _split(body, columns, entries, options.split)
    if "element" in columns.roles:
        _check_elements(body.table, entries)
        if not columns.joined and not columns.steps:
            _check_repeats(body, columns, entries)
    _warn_of_unused(body, columns)
    return entries, entries is not whole


def _entries(body: Body, columns: Columns) -> Iterator[Entry]:
    roles = columns.roles
    element, weight = roles.get("element"), roles.get("weight")
    heading = cell_at(body.titles, weight)
    for (number, cells), step in zip(body.rows, body.steps(roles.get("step")), strict=True):
        holds = columns.holds is None or cell_at(cells, columns.holds).lower() in YES
        sets = tuple(body.sets_in(cells, columns.sets, columns.naming)) if holds else ()
        first = last = step
        if "from" in roles:
            first, last = (cell_at(cells, roles.get(role)) for role in ("from", "to"))
            first, last = ("" if end.lower() in OPEN_ENDS else end for end in (first, last))
        amount = cell_at(cells, weight)
        yield Entry(number, cell_at(cells, element), sets, first, last, amount, heading)


def _by_step(body: Body, columns: Columns, empty: set[str]) -> Iterator[Entry]:
    element, weight = columns.roles["element"], columns.roles.get("weight")
    for number, cells in body.rows:
        weighed = cell_at(cells, weight), cell_at(body.titles, weight)
        for index, step in columns.steps.items():
            sets = () if cell_at(cells, index) in empty else (cells[index],)
            yield Entry(number, cell_at(cells, element), sets, step, step, *weighed)


def _joinings(body: Body, columns: Columns) -> Iterator[Entry]:
    """An element is in every step, outside the sets until it joins one."""
    weight, read = columns.roles.get("weight"), cache(spans_in)
    for number, cells in body.rows:
        element = cell_at(cells, columns.roles["element"])
        amount, heading = cell_at(cells, weight), cell_at(body.titles, weight)
        yield Entry(number, element, (), "", "", amount, heading)
        for name, index in columns.sets.items():
            if (spans := read(cell_at(cells, index))) is None:
                raise body.table.error(
                    number,
                    f"{quoted(cells[index])} under {quoted(name)} is not a year, a date or a range "
                    "such as 1973-2020; leave the cell empty for one who never joined",
                )
            sets = (name,) if element else ()
            yield from (Entry(number, element, sets, *span, amount, heading) for span in spans)


def _warn_of_unused(body: Body, columns: Columns) -> None:
    stepless = not (columns.joined or columns.steps or columns.roles.keys() & {"step", "from"})
    why = "are not marks, and " if columns.sets and not columns.joined else ""
    worded = any(not body.holds_numbers(index) for index in columns.unused)
    hint = (
        "; for sets from several columns, repeat --set-column"
        if worded and not columns.sets and not columns.steps
        else ""
    )
    body.warn_of_unused(columns.unused, stepless, "" if body.set_columns else why, hint)


def _check_elements(table: Table, entries: Sequence[Entry]) -> None:
    if not any(entry.element for entry in entries):
        raise InputError(f"{table.source}: the element column is empty")
    filled = {(e.first, name) for e in entries if e.element for name in e.sets}
    for entry in entries:
        if not entry.element and any((entry.first, name) in filled for name in entry.sets):
            warn(table.place(entry.number), "the row names no element, so it adds nothing")
            return


def _check_repeats(body: Body, columns: Columns, entries: Sequence[Entry]) -> None:
    """Rows for the same thing are merged, unless an unused column may be the steps between them."""
    table = body.table
    suspects = [] if columns.roles.keys() & {"step", "from"} else columns.unused
    if not columns.sets and not suspects:
        return
    seen: dict[tuple[str, ...], Entry] = {}
    repeats = []
    for entry in (entry for entry in entries if entry.element):
        key = (entry.element, entry.first, entry.last, *(() if columns.sets else entry.sets))
        if (other := seen.setdefault(key, entry)) is not entry:
            repeats.append((entry, other))
    if not repeats:
        return
    entry, other = repeats[0]
    cause = f"{quoted(entry.element)} is already in {table.unit} {other.number}"
    for index in (i for i in suspects if 2 * len(body.values[i]) <= len(body.rows)):
        cells = dict(body.cells(index))
        if all(cells.get(one.number) != cells.get(two.number) for one, two in repeats):
            hint = f"if {quoted(body.titles[index])} holds the steps, name it with --step-column"
            hint += f", and otherwise delete that column{body.weight_hint([index])}"
            raise table.error(entry.number, f"{cause}; {hint}")
    if columns.sets:
        more = f", as are {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
        warn(table.place(entry.number), f"{cause}, so the rows are merged{more}")


def _split(
    body: Body, columns: Columns, entries: list[Entry], separator: str | None
) -> list[Entry]:
    """Cells that list sets are split. So are those that list elements, if each set has one row."""
    table = body.table
    sets = {name: entry.number for entry in reversed(entries) for name in entry.sets}
    row_a_set = _once_each((e.first, *e.sets) for e in entries if e.sets)
    if separator is None:
        plural = body.titles[columns.naming[0]].lower().endswith("s")
        row_an_element = _once_each((entry.first, entry.element) for entry in entries)
        warned = _warn_of_lists(table, sets, "set", plural or row_an_element)
        if row_a_set and not warned:
            elements = {entry.element: entry.number for entry in entries}
            plural = body.titles[columns.roles["element"]].lower().endswith("s")
            _warn_of_lists(table, elements, "element", plural)
        return entries
    if separator and any(separator in name for name in sets):
        parts = {name: parts_of(name, separator) for name in sets}
        parts |= {name: [name] for name in columns.sets}
        return [
            replace(entry, sets=[*dict.fromkeys(p for name in entry.sets for p in parts[name])])
            for entry in entries
        ]
    if not (separator and row_a_set and any(separator in entry.element for entry in entries)):
        return entries
    if "weight" in columns.roles:
        raise body.error("a weight is of one element, so give each element a row of its own")
    return [
        replace(entry, element=name)
        for entry in entries
        for name in parts_of(entry.element, separator) or [""]
    ]


def _once_each(keys: Iterable[tuple[str, ...]]) -> bool:
    seen: set[tuple[str, ...]] = set()
    for key in keys:
        if key in seen:
            return False
        seen.add(key)
    return True


def _warn_of_lists(table: Table, numbers: dict[str, int], kind: str, expected: bool) -> bool:
    """A cell such as "A, B" was probably meant as two, above all if A is in another cell too."""
    for rank, separator in enumerate(_SEPARATORS):
        if not (lists := [name for name in numbers if separator in name]):
            continue
        uses = Counter(part for name in numbers for part in parts_of(name, separator))
        for name in sorted(lists, key=numbers.__getitem__):
            parts = parts_of(name, separator)
            shared = any(uses[part] > 1 for part in parts)
            if len(parts) > 1 and (shared or rank < (_LIKELY if expected else _SURE)):
                advice = f'if it lists several, use --split "{separator}"'
                warn(table.place(numbers[name]), f"{quoted(name)} is read as one {kind}; {advice}")
                return True
    return False

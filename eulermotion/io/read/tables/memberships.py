"""The rows of a long table, a wide one, or one of spans or dates of joining, as entries."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from operator import attrgetter

from eulermotion.io.read.tables.body import Body, parts_of, sets_of_rows, weight_hint
from eulermotion.io.read.tables.header import YES
from eulermotion.io.read.tables.padding import missing_among
from eulermotion.io.read.tables.roles import Arrangement
from eulermotion.io.read.tables.steps.headings import steps_in
from eulermotion.io.read.tables.steps.joining import closed_end, spans_in
from eulermotion.io.read.tables.steps.timeline import Contents, Entry
from eulermotion.io.read.tables.table import Table, TableOptions, repeats
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted

_SEPARATORS = (";", "|", ",", "/", "+", " & ", " and ")  # the likeliest to part names come first
_SURE, _LIKELY = 2, 3  # so many of those are seldom in a name; and seldom in every kind of name

_Held = tuple[int, Sequence[str], str, str]  # a row's index, sets, and the first and last steps


def contents_of(body: Body, found: Arrangement, options: TableOptions) -> Contents:
    """With no column of elements, no entry has one."""
    if found.shape == "steps":
        held = _by_step(body, found, options)
    else:
        held = (_joinings if found.shape == "joined" else _by_row)(body, found)
    elements, amounts = (body.cells(found.roles.get(role)) for role in ("element", "weight"))
    named = "element" in found.roles
    heading = found.roles["weight"].title if "weight" in found.roles else ""
    entries = whole = [
        Entry(body.numbers[row], elements[row], sets, first, last, amounts[row], heading)
        for row, sets, first, last in held
    ]
    if found.naming:
        entries = _split(body, found, entries, options.split)
    if (selection := body.table.selection) and selection.sets:
        if twice := {name for entry in entries for name in entry.sets} & {*selection.sets}:
            raise body.error(f"--define: the table already has a set {quoted(min(twice))}")
        for entry in entries:
            own = selection.sets_of_rows[entry.number] if entry.element or not named else ()
            entry.sets = (*own, *entry.sets)
    by_row = found.shape not in ("joined", "steps")
    stepless = by_row and not found.roles.keys() & {"step", "from"}
    if named:
        _check_elements(body.table, entries)
        if by_row and (found.sets or not body.table.defined):
            _check_repeats(body, found, entries, stepless)
    why = "are not marks, and " if found.sets and by_row and not body.set_columns else ""
    hint = ""
    if by_row and not found.sets and not all(column.holds_numbers for column in found.unused):
        hint = "; for sets from several columns, repeat --set-column"
    body.warn_of_unused(found.unused, stepless, why, hint)
    sets = [column.title for column in found.sets]
    return Contents(found.shape, entries, sets, split=entries is not whole, nameless=not named)


def _by_row(body: Body, found: Arrangement) -> Iterator[_Held]:
    sets = sets_of_rows(found.sets, found.naming) or [()] * len(body.numbers)
    if found.holds:
        sets = [s if m.lower() in YES else () for s, m in zip(sets, found.holds.cells, strict=True)]
    ends = [body.steps(found.roles.get("step"))] * 2
    if "from" in found.roles:
        ends = [[*map(closed_end, body.cells(found.roles.get(role)))] for role in ("from", "to")]
    return zip(range(len(sets)), sets, ends[0], ends[1], strict=True)


def _by_step(body: Body, found: Arrangement, options: TableOptions) -> Iterator[_Held]:
    empty = {"", *(missing_among(body, found.naming) if options.missing is None else ())}
    steps = steps_in([column.title for column in found.naming])
    for row in range(len(body.numbers)):
        for column, step in zip(found.naming, steps, strict=True):
            yield row, () if column.cells[row] in empty else (column.cells[row],), step, step


def _joinings(body: Body, found: Arrangement) -> Iterator[_Held]:
    """An element is in every step, outside the sets until it joins one."""
    read = cache(spans_in)
    for row, element in enumerate(found.roles["element"].cells):
        yield row, (), "", ""
        for column in found.sets:
            if (spans := read(cell := column.cells[row])) is None:
                raise body.table.error(
                    body.numbers[row],
                    f"{quoted(cell)} under {quoted(column.title)} is not a year, a date or a range "
                    "such as 1973-2020; leave the cell empty for one who never joined",
                )
            yield from ((row, (column.title,) if element else (), *span) for span in spans)


def _check_elements(table: Table, entries: Sequence[Entry]) -> None:
    if not any(entry.element for entry in entries):
        raise InputError(f"{table.source}: the element column is empty")
    filled = {(e.first, name) for e in entries if e.element for name in e.sets}
    for entry in entries:
        if not entry.element and any((entry.first, name) in filled for name in entry.sets):
            table.warn(entry.number, "the row names no element, so it adds nothing")
            return


def _check_repeats(body: Body, found: Arrangement, entries: list[Entry], stepless: bool) -> None:
    """Rows for the same thing are merged, unless an unused column may be the steps between them."""
    table, suspects = body.table, found.unused if stepless else []
    if not found.sets and not suspects:
        return
    key = attrgetter("element", "first", "last", *(() if found.sets else ["sets"]))
    if not (pairs := [*repeats((entry for entry in entries if entry.element), key)]):
        return
    entry, first = pairs[0]
    cause = f"{quoted(entry.element)} is already in {table.unit} {first.number}"
    for column in (c for c in suspects if 2 * len(c.values) <= len(c.cells)):
        cells = dict(body.full_cells(column))
        if all(cells.get(one.number) != cells.get(other.number) for one, other in pairs):
            hint = f"if {quoted(column.title)} holds the steps, name it with --step-column"
            hint += f", and otherwise delete that column{weight_hint([column])}"
            raise table.error(entry.number, f"{cause}; {hint}")
    if found.sets:
        more = f", as are {len(pairs) - 1:,} more" if len(pairs) > 1 else ""
        table.warn(entry.number, f"{cause}, so the rows are merged{more}")


def _split(
    body: Body, found: Arrangement, entries: list[Entry], separator: str | None
) -> list[Entry]:
    """Cells that list sets are split. So are those that list elements, if each set has one row."""
    table = body.table
    sets = {name: entry.number for entry in reversed(entries) for name in entry.sets}
    row_a_set = not any(repeats((e for e in entries if e.sets), attrgetter("first", "sets")))
    if separator is None:
        plural = found.naming[0].title.lower().endswith("s")
        row_an_element = not any(repeats(entries, attrgetter("first", "element")))
        warned = _warn_of_lists(table, sets, "set", plural or row_an_element)
        if row_a_set and not warned:
            elements = {entry.element: entry.number for entry in entries}
            plural = found.roles["element"].title.lower().endswith("s")
            _warn_of_lists(table, elements, "element", plural)
        return entries
    if separator and any(separator in name for name in sets):
        parts = {name: parts_of(name, separator) for name in sets}
        parts |= {column.title: [column.title] for column in found.sets}
        return [
            replace(entry, sets=(*dict.fromkeys(p for name in entry.sets for p in parts[name]),))
            for entry in entries
        ]
    if not (separator and row_a_set and any(separator in entry.element for entry in entries)):
        return entries
    if "weight" in found.roles:
        raise body.error("a weight is of one element, so give each element a row of its own")
    return [
        replace(entry, element=name)
        for entry in entries
        for name in parts_of(entry.element, separator) or [""]
    ]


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
                table.warn(numbers[name], f"{quoted(name)} is read as one {kind}; {advice}")
                return True
    return False

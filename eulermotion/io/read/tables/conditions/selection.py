"""The rows that `where` keeps, and the sets that `define` gives to each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from eulermotion.io.read.tables.body import FILLED_DOWN, Body, check_cells, filled_down, titles_of
from eulermotion.io.read.tables.column import Column
from eulermotion.io.read.tables.conditions.comparing import Cells, Rows
from eulermotion.io.read.tables.conditions.grammar import Condition
from eulermotion.io.read.tables.steps.timeline import Entry
from eulermotion.io.read.tables.table import (
    Selection,
    Table,
    TableOptions,
    full_rows,
    shape_in_words,
)
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn
from eulermotion.support.words import counted

_OF_ELEMENTS = (None, "long", "wide", "spans", "joined", "steps")  # the shapes whose rows are


def prepared(table: Table, options: TableOptions) -> Table:
    """Without what stands for an empty cell, and with only the rows that are asked for."""
    if table.selection:
        return table
    if word := options.missing:
        rows = ((n, ["" if cell == word else cell for cell in cells]) for n, cells in table.rows)
        table = replace(table, rows=full_rows(rows))
    return _selected(table, options) if table.rows and (options.where or options.define) else table


def _selected(table: Table, options: TableOptions) -> Table:
    """Only the header and the rows that are kept, without the columns that only chose them."""
    shape = options.shape
    if shape in ("rows", "list") or (options.define and shape not in _OF_ELEMENTS):
        flag = "--define" if options.define else "--where"
        raise InputError(f"{table.source}: {flag} cannot be used on {shape_in_words(shape or '')}")
    body = Body(table, options.columns, checked=False)
    cells, step = Cells(body, options), body.step_column()
    spans = "from" in body.named or "step" not in body.named and _has_role(body, "from")
    if step and not spans:  # before the row that has the step is gone
        cells.filled[step] = filled_down(step.cells)
    rows = _kept(cells, options.where)
    order, chose = sorted(rows), set(cells.tested)
    cells.unknown.clear()
    sets = {n: Condition(text, "--define", cells).among(rows) for n, text in options.define.items()}
    for name in (name for name in sets if not sets[name] and options.lacking is None):
        warn(table.source, f"no row is in {quoted(name)}, so it is an empty set")
    for column in cells.filled:
        if gap := next((row for row in order if not column.cells[row]), None):
            table.warn(body.numbers[gap], FILLED_DOWN)
    columns = [c for c in body.columns if c not in chose or not _only_chose(body, c, order)]
    texts = [cells.filled.get(column, column.cells) for column in columns]
    kept = [(body.numbers[row], [own[row] for own in texts]) for row in order]
    # With sets defined, a spreadsheet's error in a column that is not used does no harm.
    used = [n for n, c in enumerate(columns) if c in body.stated or c.role or not sets]
    check_cells(table, [(number, ["", *(own[n] for n in used)]) for number, own in kept])
    said = f", from {len(rows):,} of {counted(len(body.numbers), 'row')}" if options.where else ""
    for title, unknown in cells.unknown.items():
        said += f", with no {quoted(title)} in {counted(len(unknown), 'row')}" if unknown else ""
    selection = Selection(
        tuple(sets),
        {body.numbers[row]: tuple(n for n in sets if row in sets[n]) for row in order if sets},
        {column.title for column in cells.tested},
        cells.doubtful_dates,
        said,
    )
    header = body.number, [column.title for column in columns]
    return replace(table, rows=[header, *full_rows(kept)], name="", selection=selection)


def _has_role(body: Body, role: str) -> int:
    return sum(column.role == role for column in body.columns)


def _kept(cells: Cells, where: Sequence[str]) -> Rows:
    rows = set(range(len(cells.body.numbers)))
    for number, text in enumerate(where):
        condition = Condition(text, "--where", cells)
        if not (rows := condition.among(before := rows)):
            part = condition.last.strip()
            cause = "keeps no row" if part == text else f"keeps no row, because of {quoted(part)}"
            if number:
                cause += f"; the conditions before it leave {counted(len(before), 'row')}"
            lacking = next(filter(None, (cells.options.lacking or {}).values()), "")
            raise InputError(lacking or f"{condition.place} {cause}")
    return rows


def _only_chose(body: Body, column: Column, rows: Sequence[int]) -> bool:
    """What is now the same in every row is no set and no element, unless nothing else can be."""
    needed = column.role and _has_role(body, column.role) == 1
    if column.role == "element":
        others = (c for c in body.filled if c is not column and c.role in ("", "element"))
        needed = "element" not in body.named and all(
            c.holds_marks or c.holds_numbers for c in others
        )
    same = len({column.cells[row].casefold() for row in rows}) == 1
    return same and not needed and column not in body.stated


def warn_of_merging(table: Table, steps: Sequence[Sequence[Entry]], weighted: bool) -> None:
    """Rows for one element in one step may be of two things, or of two times."""
    selection = table.selection or Selection()
    defined = selection.sets_of_rows
    pairs: dict[tuple[int, int], str] = {}
    for entries in steps if defined else ():
        firsts: dict[str, Entry] = {}
        for entry in (entry for entry in entries if entry.element):
            first = firsts.setdefault(entry.element, entry)
            twice = weighted and first.number != entry.number and first.sets == entry.sets
            if twice or defined[first.number] != defined[entry.number]:
                pairs[first.number, entry.number] = entry.element
    if not pairs:
        return
    body, ((first_line, line), name) = Body(table, {}), next(iter(pairs.items()))
    index = {number: row for row, number in enumerate(body.numbers)}
    differences = Counter(
        column
        for column in body.columns
        if column.has_repeats and column.title not in selection.tested
        for one, other in pairs
        if column.cells[index[one]] != column.cells[index[other]]
    )
    telling = sorted(differences, key=lambda c: (-differences[c], len(c.values)))[:3]
    cause = f"{quoted(name)} is already in {table.unit} {first_line} for the same step, "
    cause += "so it is one element, in the sets of both rows"
    cause += f", as in {counted(len(pairs) - 1, 'more case')}" if len(pairs) > 1 else ""
    cause += f"; the rows differ under {titles_of(telling)}" if telling else ""
    advice = "part them with --where or --step-column, or give --shape long or spans if it is meant"
    table.warn(line, f"{cause}; {advice}")

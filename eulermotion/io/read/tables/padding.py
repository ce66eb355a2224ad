"""Words such as NA, which may be names or may stand for an empty cell."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile

from eulermotion.io.read.tables.body import Body
from eulermotion.io.read.tables.column import Column
from eulermotion.io.read.tables.steps.timeline import Entry
from eulermotion.io.read.tables.table import Table, full_rows
from eulermotion.support.names import quoted, warn

_MISSING = frozenset(["NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", "-", "."])
_CODE = re.compile("[A-Z]{2,4}")  # among such names, NA is Namibia or North America


def warn_of_padding(place: str, word: str) -> None:
    warn(place, f"{quoted(word)} is taken for an empty cell; if it is a name, use --missing ''")


def without_padding(body: Body) -> tuple[Table, int, str] | None:
    """The table without such words at the ends of its columns, and the first one's row and text."""
    names = set().union(*(column.values for column in body.columns))
    padding: dict[tuple[int, int], str] = {}
    for column in (column for column in body.columns if not _MISSING.isdisjoint(column.values)):
        end = [*takewhile(lambda found: found[1] in _MISSING, reversed(body.full_cells(column)))]
        if len(end) > 1 or (end and not _is_a_code(end[0][1], names)):
            padding |= {(number, column.index): word for number, word in end}
    if not padding:
        return None
    rows = full_rows(
        (number, ["" if (number, index) in padding else cell for index, cell in enumerate(cells)])
        for number, cells in body.table.rows
    )
    return replace(body.table, rows=rows), min(padding)[0], padding[min(padding)]


def missing_among(body: Body, columns: Sequence[Column]) -> set[str]:
    """Such words in columns where an empty cell is nothing unusual."""
    names = set().union(*(column.values for column in columns))
    words = {word for word in names & _MISSING if not _is_a_code(word, names)}
    if found := [(n, cell) for c in columns for n, cell in body.full_cells(c) if cell in words]:
        warn_of_padding(body.table.place(min(found)[0]), min(found)[1])
    return words


def warn_of_missing_words(table: Table, entries: Sequence[Entry]) -> None:
    """Such a word is kept as a name, but it would join sets that share nothing."""
    sets = {name for entry in entries for name in entry.sets}
    suspects = [e for e in entries if e.sets and (e.element in _MISSING or e.sets[0] in _MISSING)]
    elements = {entry.element for entry in entries} if suspects else set()
    places = [(entry.element, entry.first, *entry.sets) for entry in suspects]
    repeated = len(set(places)) < len(places)
    is_a_code = cache(lambda word, kind: _is_a_code(word, sets if kind == "a set" else elements))
    for entry in suspects:
        kind, word = ("an element", entry.element)
        if word not in _MISSING:
            kind, word = "a set", entry.sets[0]
        if repeated or not is_a_code(word, kind):
            advice = f"if it stands for an empty cell, use --missing {quoted(word)}"
            table.warn(entry.number, f"{quoted(word)} is read as {kind}; {advice}")
            return


def _is_a_code(word: str, names: Collection[str]) -> bool:
    others = [name for name in names if name not in _MISSING]
    return word == "NA" and 2 * sum(bool(_CODE.fullmatch(name)) for name in others) > len(others)

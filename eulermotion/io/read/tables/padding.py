"""Words such as NA, which may be names or may stand for an empty cell."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import takewhile

from eulermotion.io.read.names import quoted, warn
from eulermotion.io.read.tables.body import Body
from eulermotion.io.read.tables.steps.timeline import Entry
from eulermotion.io.read.tables.table import Table, trimmed

_MISSING = frozenset(["NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", "-", "."])
_CODE = re.compile("[A-Z]{2,4}")  # among such names, NA is Namibia or North America


def without(table: Table, missing: str | None) -> Table:
    if not missing:
        return table
    rows = ((n, trimmed(["" if c == missing else c for c in cells])) for n, cells in table.rows)
    return replace(table, rows=[row for row in rows if row[1]])


def warn_of_padding(place: str, word: str) -> None:
    warn(place, f"{quoted(word)} is taken for an empty cell; if it is a name, use --missing ''")


def without_padding(body: Body) -> tuple[Table, tuple[int, str] | None]:
    """The table without such words at the ends of its columns, and the first of them."""
    names = set().union(*body.values)
    padding: dict[tuple[int, int], str] = {}
    for index in (i for i, seen in enumerate(body.values) if not _MISSING.isdisjoint(seen)):
        cells = list(body.cells(index))
        end = list(takewhile(lambda found: found[1] in _MISSING, reversed(cells)))
        if len(end) > 1 or (end and not _is_a_code(end[0][1], names)):
            padding |= {(number, index): word for number, word in end}
    if not padding:
        return body.table, None
    rows = (
        (n, trimmed(["" if (n, index) in padding else cell for index, cell in enumerate(cells)]))
        for n, cells in body.table.rows
    )
    first = min(padding)
    return replace(body.table, rows=[row for row in rows if row[1]]), (first[0], padding[first])


def missing_among(body: Body, columns: Collection[int]) -> set[str]:
    """Such words in columns where an empty cell is nothing unusual."""
    names = set().union(*(body.values[index] for index in columns))
    words = {word for word in names & _MISSING if not _is_a_code(word, names)}
    if found := [(n, cell) for index in columns for n, cell in body.cells(index) if cell in words]:
        warn_of_padding(body.table.place(min(found)[0]), min(found)[1])
    return words


def warn_of_missing_words(table: Table, entries: Sequence[Entry]) -> None:
    """Such a word is kept as a name, but it would join sets that share nothing."""
    sets = {name for entry in entries for name in entry.sets}
    suspects = [e for e in entries if e.sets and (e.element in _MISSING or e.sets[0] in _MISSING)]
    elements = {entry.element for entry in entries} if suspects else set()
    places = [(entry.element, entry.first, *entry.sets) for entry in suspects]
    repeated = len(set(places)) < len(places)
    verdicts: dict[tuple[str, str], bool] = {}
    for entry in suspects:
        kind, word = ("an element", entry.element)
        if word not in _MISSING:
            kind, word = "a set", entry.sets[0]
        if (kind, word) not in verdicts:
            verdicts[kind, word] = _is_a_code(word, sets if kind == "a set" else elements)
        if repeated or not verdicts[kind, word]:
            advice = f"if it stands for an empty cell, use --missing {quoted(word)}"
            warn(table.place(entry.number), f"{quoted(word)} is read as {kind}; {advice}")
            return


def _is_a_code(word: str, names: Collection[str]) -> bool:
    others = [name for name in names if name not in _MISSING]
    return word == "NA" and 2 * sum(bool(_CODE.fullmatch(name)) for name in others) > len(others)

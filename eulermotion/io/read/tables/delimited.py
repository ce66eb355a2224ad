"""CSV and its kin, with whichever separator the header uses."""

import csv
import io
import re
from collections.abc import Iterator
from functools import cache
from itertools import count, islice
from pathlib import Path

from eulermotion.io.read.tables.header import MARKS, SEARCHED_ROWS, find_header
from eulermotion.io.read.tables.padding import warn_of_padding
from eulermotion.io.read.tables.table import Named, Row, Table, TableOptions, trimmed
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import tidy

_SEPARATORS = "\t;,|"  # where the header fits two, the first is less likely to be part of a name
_NO_SEPARATOR = "\x1f"
_QUOTED_WITH_SPACES = re.compile(r'"[^"\n]*"( "[^"\n]*")+\n')  # as R's write.table has it
_DECLARATION = re.compile(r'"?sep=([^\n"\w])"?.*', re.IGNORECASE)  # as Excel reads it
_KEPT_AS_TEXT = re.compile(r'="(.*)"')  # how exporters stop Excel from making 007 a number
_SAMPLE = 1 << 18  # characters in which the header is looked for


def read_delimited(text: str, source: str, options: TableOptions) -> Table:
    limits.ROWS.check(text.count("\n") - 1, source)
    if declared := _DECLARATION.match(text):
        separator, text = declared[1], text[declared.end() :]
    elif _QUOTED_WITH_SPACES.match(text):
        separator = " "
    else:
        sample = text[:_SAMPLE]
        separator = max(_SEPARATORS, key=lambda trial: _fit(sample, trial, options.columns))
        if _is_plain_list(sample, separator, options):
            separator = _NO_SEPARATOR
    limits.CELLS.check(text.count(separator) + text.count("\n"), source)
    if options.missing is None:
        text = _without_bare_na(text, separator, source)
    try:
        rows = list(_rows(text, separator, source))
    except InputError:
        # Spaces after a closing quote are harmless, unlike other text there.
        snug = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
        if snug == text:
            raise
        rows = list(_rows(snug, separator, source))
    table = Table(source, rows, name=tidy(Path(source).stem), separator=separator)
    if options.shape not in ("rows", "list"):
        _title_row_names(table, rows, text[:_SAMPLE], separator)
    return table


def _is_plain_list(sample: str, separator: str, options: TableOptions) -> bool:
    """Then a comma is part of a name."""
    lines = [line for line in sample.split("\n") if line.strip()]
    if options.shape == "list":
        return not sample.startswith('"",') and not all(s.endswith(separator) for s in lines)
    parted = [separator in line for line in lines]
    stated = options.shape or options.columns
    return not stated and not any(parted[:1]) and 2 * sum(parted) < len(parted) > 3


def _without_bare_na(text: str, separator: str, source: str) -> str:
    """R puts quotes round all text, so NA without them is a missing value."""
    edge = re.escape(separator)
    if "NA" not in text or not re.match(rf'"[^"\n]*"({edge}"[^"\n]*")*\n[^\n]*"', text):
        return text
    found: list[int] = []

    def blank(match: re.Match[str]) -> str:
        if match[0] != "NA":
            return match[0]
        found.append(match.start())
        return '""'

    emptied = re.sub(rf'"[^"]*"|(?<![^{edge}\n])NA(?![^{edge}\n])', blank, text)
    if found:
        warn_of_padding(f"{source}, line {text.count(chr(10), 0, found[0]) + 1}", "NA")
    return emptied


def _title_row_names(table: Table, rows: list[Row], sample: str, separator: str) -> None:
    """R leaves the column of row names out of the header, which is then one cell short."""
    whole = sample.rpartition("\n")[0] if len(sample) == _SAMPLE else sample
    widths = {n: len(cells) for n, cells in _records(whole, separator, table.source, strict=False)}
    parted = [n for n, (number, _) in enumerate(rows[: len(widths)]) if widths.get(number, 0) > 1]
    if not parted:
        return
    width = widths[rows[parted[-1]][0]]
    index = parted.pop(0) if width > 2 else parted[0] - 1
    if index < 0 or not parted or widths[rows[index][0]] != width - 1:
        return
    (number, header), body = rows[index], [rows[n][1] for n in parted]
    if any(widths[rows[n][0]] != width for n in parted) or max(map(len, body)) <= len(header):
        return
    marked = [all(cell.lower() in MARKS for cell in cells[1:]) for cells in body]
    own_header = find_header([rows[parted[0]]], {})[1][0] or not marked[0] and any(marked[1:])
    if own_header or len({cells[0] for cells in body}) < len(body):
        return
    numbered = all(cells[0].isdecimal() for cells in body)
    if len(header) == 1 and not all(marked) and not (numbered and sample.startswith('"')):
        return  # a title above a table of two columns
    if not (numbered or all(marked)):
        cause = "the header is one cell short, so the first column is taken for row names"
        table.warn(number, cause)
    rows[index] = number, ["", *header]


def _fit(sample: str, separator: str, named: Named) -> tuple[int, bool, int]:
    try:
        rows = list(islice(_rows(sample, separator, "", strict=False), SEARCHED_ROWS))
    except InputError:
        return 0, False, 0
    roles, width = find_header(rows, named)[1]
    lines = [line for line in sample.split("\n", SEARCHED_ROWS)[:SEARCHED_ROWS] if line.strip()]
    # A name with many commas does not outweigh a tab in every line.
    return roles, width > 1 and all(separator in line for line in lines), width


def _rows(text: str, separator: str, source: str, strict: bool = True) -> Iterator[Row]:
    @cache  # each different cell is tidied once, and shared among the rows
    def tidied(cell: str) -> str:
        limits.TEXTS.check(next(different), source)
        match = _KEPT_AS_TEXT.fullmatch(cell)
        return tidy(match[1] if match else cell)

    different = count(1)
    for number, cells in _records(text, separator, source, strict):
        if cells := trimmed(list(map(tidied, cells))):
            yield number, cells


def _records(text: str, separator: str, source: str, strict: bool) -> Iterator[Row]:
    """With all their cells as typed, each by its first line."""
    lines, number = io.StringIO(text), 1
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        cause = "a quote is not closed, or there is text after it; inside quotes, double each one"
        if "limit" in str(error):
            cause = f"a quote is not closed, or a cell has {limits.TEXT.complaint}"
        raise InputError(f"{source}, line {number}: {cause}") from None

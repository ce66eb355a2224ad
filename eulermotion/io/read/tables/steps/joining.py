"""Cells that say when an element is in a set: "1995", "1973-2020" or "1949-1966; 2009"."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from eulermotion.io.read.tables.header import MARKS, YES
from eulermotion.io.read.tables.steps.order import is_timelike, number_in, plain_year

_BLANKS = ("", "-", "–", "—", "na", "n/a", "nan", "nat", "none", "null")
_OPEN_ENDS = (*_BLANKS, "present", "now", "today", "current", "ongoing")
_NEVER = (MARKS - YES) | {*_BLANKS, "never"}
_THROUGH = re.compile(r"\s*(?:[-–—]|\.\.+|\bto\b|\buntil\b)\s*")
_YEAR = re.compile(r"(1[5-9]|2[01])\d\d")  # other numbers are more likely to be amounts
_LONGEST = 200  # characters; no list of spans is longer
_SAMPLED = 50  # different cells of a column, to tell what it holds

Span = tuple[str, str]  # an open end is empty


def spans_in(cell: str) -> list[Span] | None:
    """There are none for one who never joined. None if the cell says something else."""
    if cell.lower() in _NEVER:
        return []
    if len(cell) > _LONGEST:
        return None
    for parts in ([cell], re.split(r"\s*;\s*", cell), re.split(r"\s*,\s*", cell)):
        if len(spans := [span for span in map(_span, parts) if span]) == len(parts):
            return spans
    return None


def closed_end(end: str) -> str:
    """Empty for a word such as "present"."""
    return "" if end.lower() in _OPEN_ENDS else end


def _span(text: str) -> Span | None:
    text = plain_year(text)
    if is_timelike(text) and not text.startswith("-"):
        return text, ""
    for dash in _THROUGH.finditer(text):
        first, last = closed_end(text[: dash.start()]), closed_end(text[dash.end() :])
        if (first or last) and all(is_timelike(end) for end in (first, last) if end):
            short = _YEAR.fullmatch(first) and re.fullmatch(r"\d\d", last)
            return first, first[:2] + last if short else last
    return None


def is_year_or_date(text: str) -> bool:
    return bool(_YEAR.fullmatch(text)) or (number_in(text) is None and is_timelike(text))


def holds_spans(seen: Counter[str], is_end: Callable[[str], bool] = is_year_or_date) -> bool:
    """Whether at least half of a column's cells do, apart from those of non-members."""
    votes: Counter[bool] = Counter()
    for cell in islice(seen, _SAMPLED):
        if (spans := spans_in(cell)) != []:
            fits = spans is not None and all(is_end(end) for span in spans for end in span if end)
            if spans and not fits:
                return False
            votes[fits] += seen[cell]
    return votes[True] >= max(1, votes[False])

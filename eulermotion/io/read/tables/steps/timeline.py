"""The steps that a table's rows mention, and the rows that hold in each."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from eulermotion.io.read.tables.header import find_header
from eulermotion.io.read.tables.steps.choice import StepChoice, chosen_steps
from eulermotion.io.read.tables.steps.order import (
    Period,
    has_day_and_month,
    is_timelike,
    periods_of,
    plain_year,
    versions_of,
)
from eulermotion.io.read.tables.table import Table
from eulermotion.model.zones import Zone
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn


@dataclass(slots=True)
class Entry:
    """One row: an element is in these sets from one step to another."""

    number: int
    element: str
    sets: Sequence[str]
    first: str = ""
    last: str = ""
    amount: str = ""  # its count or its weight, as typed
    heading: str = ""  # over the amount


@dataclass(frozen=True)
class Contents:
    """What a table says, whatever its shape."""

    shape: str
    entries: Sequence[Entry]
    sets: Sequence[str] = ()  # those that have a column
    split: bool = False  # the user's separator parted a cell
    nameless: bool = False  # each entry is one thing, which is only counted
    exclusive: bool = False  # the table itself says that each count is of exactly those sets
    exact: Collection[Zone] = ()  # such as "A only", even among inclusive counts


class Timeline:
    """The steps that a table's rows mention, in order."""

    def __init__(
        self,
        table: Table,
        entries: Sequence[Entry],
        spans: bool,
        day_first: bool | None,
        chosen: StepChoice | None = None,
    ) -> None:
        """Steps can be `chosen` only among spans."""
        self.table, self.entries = table, entries
        periods = _periods(table, entries, spans, day_first)
        compared = table.selection and table.selection.doubtful_dates
        if day_first is not None and not compared and not any(map(has_day_and_month, periods)):
            flag = "--day-first" if day_first else "--month-first"
            warn(table.source, f"{flag} has no effect, as no step is a date such as 03/04/2020")
        if spans and (gaps := _steps_in_gaps(table, entries, periods)):
            periods = _periods(table, [*entries, *gaps], spans, day_first)
        spelling = {period: label for label, period in reversed(periods.items())}
        # A year comes before the dates in it.
        order = sorted(sorted(spelling, key=lambda p: p[1], reverse=True), key=lambda p: p[0])
        self.labels = [plain_year(spelling[period]) for period in order] or [""]
        ranks = {period: rank for rank, period in enumerate(order)}
        starts = [start for start, _ in order]
        self.starts = {label: ranks[period] for label, period in periods.items()}
        self.stops = {
            label: bisect_right(starts, period[1]) if spans else ranks[period] + 1
            for label, period in periods.items()
        }
        for entry in (entry for entry in entries if spans and not self.span(entry)):
            ends = f"ends at {quoted(entry.last)}, before it starts at {quoted(entry.first)}"
            raise table.error(entry.number, f"the span {ends}")
        if chosen is not None:
            self._choose(chosen, periods, starts or [0], day_first)
        elif spans:
            self._warn_of_unshown_end()

    def _choose(
        self,
        chosen: StepChoice,
        periods: dict[str, Period],
        starts: list[Any],
        day_first: bool | None,
    ) -> None:
        steps: dict[str, tuple[Any, int]] = {}  # each one's moment, and its rank among equals
        timed = isinstance(starts[0], datetime | Decimal)
        for step in chosen_steps(chosen, self.labels, day_first, spans=timed):
            if isinstance(step, int):
                steps[self.labels[step]] = starts[step], step
            else:
                in_years = isinstance(starts[0], Decimal) and isinstance(step.at, datetime)
                steps[step.label] = step.at.year if in_years else step.at, len(starts)
        self.labels, keys = sorted(steps, key=steps.__getitem__), sorted(steps.values())
        for label, (start, end) in periods.items():
            self.starts[label] = bisect_left(keys, (start, self.starts[label]))
            self.stops[label] = bisect_right(keys, (end, len(starts)))

    def span(self, entry: Entry) -> range:
        return range(self.starts.get(entry.first, 0), self.stops.get(entry.last, len(self.labels)))

    def by_step(self) -> list[list[Entry]]:
        """The entries that hold in each."""
        steps: list[list[Entry]] = [[] for _ in self.labels]
        for entry in self.entries:
            for index in self.span(entry):
                steps[index].append(entry)
        return steps

    def _warn_of_unshown_end(self) -> None:
        entries = self.entries
        ending = [e for e in entries if e.element and self.stops.get(e.last) == len(self.labels)]
        if ending and any(not entry.last for entry in entries):
            self.table.warn(
                ending[0].number,
                f"{quoted(ending[0].element)} is not seen to leave, as its span ends in the last "
                "step; for a later step, add a row with only its start",
            )


def _periods(
    table: Table, entries: Sequence[Entry], spans: bool, day_first: bool | None
) -> dict[str, Period]:
    numbers: dict[str, int] = {}
    for entry in entries:
        numbers.setdefault(entry.first, entry.number)
    for entry in entries:
        numbers.setdefault(entry.last, entry.number)
    numbers.pop("", None)
    limits.STEPS.check(len(numbers), table.source)
    if not (places := {label: table.place(number) for label, number in numbers.items()}):
        return {}
    if versions := versions_of(places, _heading(table, next(iter(places))), spans):
        return versions
    words = [label for label in places if not is_timelike(label)]
    if 0 < 2 * len(words) < len(places):
        place, cause = places[words[0]], f"{quoted(words[0])} is not a number or a date like most"
        if spans:  # it has no place in time, so no span can be trusted
            raise InputError(f"{place}: {cause} other ends of spans")
        warn(place, f"the step {cause} others, so the steps keep the file's order")
    return (not words and periods_of(places, day_first)) or _as_listed(list(numbers), spans)


def _heading(table: Table, label: str) -> str:
    """Of the first column that holds the label."""
    _, titles = table.rows[find_header(table.rows, {})[0]]
    column = next((cells.index(label) for _, cells in table.rows if label in cells), len(titles))
    return titles[column] if column < len(titles) else ""


def _as_listed(labels: list[str], spans: bool) -> dict[str, Period]:
    """Spans have no order of rows to keep, so there S2 comes before S10 if all are like that."""
    if spans and len({re.sub(r"\d{1,18}", "0", label) for label in labels}) == 1:
        labels = sorted(labels, key=lambda label: list(map(int, re.findall(r"\d{1,18}", label))))
    return {label: (rank, rank) for rank, label in enumerate(labels)}


def _steps_in_gaps(
    table: Table, entries: Sequence[Entry], periods: dict[str, Period]
) -> list[Entry]:
    """A break between two spans of one membership needs a step within it to be seen."""
    added: dict[str, Entry] = {}
    warned = False
    for ended, resumed in _breaks(entries, periods):
        if step := _step_between(ended.last, periods[ended.last], periods[resumed.first][0]):
            added.setdefault(step, Entry(ended.number, "", (), step, step))
        elif step is None and not warned:
            warned = True
            table.warn(
                resumed.number,
                f"{quoted(ended.element)} is not seen to be away between {quoted(ended.last)} and "
                f"{quoted(resumed.first)}; for a step in between, add a row with only its start",
            )
    return list(added.values())


def _breaks(entries: Sequence[Entry], periods: dict[str, Period]) -> Iterator[tuple[Entry, Entry]]:
    """Spans of one membership that follow each other with no step between them."""
    starts = sorted(start for start, _ in periods.values())
    spans: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        for name in entry.sets if entry.element else ():
            spans[entry.element, name].append(entry)
    for own in (own for own in spans.values() if len(own) > 1):
        own.sort(key=lambda entry: periods[entry.first] if entry.first else ())
        ended = own[0]
        for entry in own[1:]:
            if not ended.last:
                break
            end = periods[ended.last][1]
            following = bisect_right(starts, end)
            if entry.first and starts[following : following + 1] == [periods[entry.first][0]]:
                yield ended, entry
            if not entry.last or periods[entry.last][1] > end:
                ended = entry


def _step_between(label: str, period: Period, resumed: Any) -> str | None:
    """The next number, version or date. Empty if there is no gap; None if none is next."""
    start, end = period
    if isinstance(end, datetime):
        if resumed - end <= timedelta(seconds=1):
            return ""
        if start == end or (resumed - end).days < 1:
            return None
        # As coarse as the end of the span, if all of that year or month is in the gap.
        following, days = (end + timedelta(seconds=1)).isoformat(), (end - start).days
        lengths = [4] * (days > 360) + [7] * (days > 0) + [10]
        return next(following[:n] for n in lengths if following[:n] < resumed.isoformat()[:n])
    if isinstance(end, tuple):
        # Whether 3.12 came between 3.11 and 4.0 cannot be told.
        *stem, last = map(int, label.lstrip("vV").split("."))
        gap = resumed[: len(stem)] == tuple(stem) and resumed[len(stem) :] > (last + 1,)
        return label.removesuffix(str(last)) + str(last + 1) if gap else ""
    if isinstance(end, int):  # steps that are only words have nothing between them
        return ""
    if end != int(end) or resumed != int(resumed):
        return None
    return str(int(end) + 1) if end + 1 < resumed else ""

"""The order of a table's steps: by number, by date, or as the file has them."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any

from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn

# Where a step starts, and the last moment that it covers: "2021" holds all of that year's dates.
Period = tuple[Any, Any]
Reading = Callable[[str], Period | None]

_MONTHS = "january february march april may june july august september october november december"
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+")
_CLOCK = re.compile(r"(?:^|[\s,t]+)(\d\d?):(\d\d)(?::(\d\d))?\s*([ap]m)?$")
_QUARTER = re.compile(r"q(?P<a>[1-4])\W*(?P<b>\d{4})|(?P<c>\d{4})\W*q(?P<d>[1-4])")
_VERSION = re.compile(r"[vV]?\d{1,9}(\.(0|[1-9]\d{0,2})){0,3}")  # not 0.05, nor 1.2.2020
VERSIONS = re.compile("version|release", re.IGNORECASE)  # in a header
_SEASON = re.compile(r"((?:1[5-9]|2[01])\d\d)(?:[-–/]\d\d(?:\d\d)?|[.,]0)")  # or 2020.0
_NEXT_VERSION = 14  # 3.9 may be followed by 3.14, but 0.5 by 0.25 only as a number
_LONGEST = 48  # characters; no date or number is longer
_INSTANT = timedelta(microseconds=1)


def periods_of(places: Mapping[str, str], day_first: bool | None) -> dict[str, Period] | None:
    """Each label's place in time, or None if the labels are a mix of numbers and dates.

    `places` has the labels in the file's order, each with the place of its first use.
    """
    months = all(re.fullmatch(r"(0?\d|1[012])\.(19|20)\d\d", label) for label in places)
    return (not months and _as_numbers(places)) or _as_dates(places, day_first)


def moments_of(labels: Sequence[str]) -> Iterator[list[Any]]:
    """The labels as numbers or as dates, in each way that all of them can be read."""
    if all(map(is_timelike, labels)):
        for reading in (*_NUMBERS, *_DATES):
            if periods := _all(reading, labels):
                yield [periods[label][0] for label in labels]


def dates_of(labels: Collection[str], day_first: bool | None) -> list[dict[str, Period]]:
    """The labels as dates, in each way that all can be read. A season is its first year."""
    readings = _DATES if day_first is None else [_DATES[not day_first]]
    years = {label: found[1] for label in labels if (found := _SEASON.fullmatch(label))}
    if all(map(_DATES[0], years)):  # they are months; but beside 2012-13, 2011-12 is none
        years = {}
    dates = (_all(read, {years.get(label, label) for label in labels}) for read in readings)
    return [{label: own[years.get(label, label)] for label in labels} for own in dates if own]


def is_dated(label: str) -> bool:
    if len(label) > _LONGEST or label != label.strip("-"):
        return False
    return bool(_SEASON.fullmatch(label) or any(read(label) for read in _DATES))


def is_timelike(label: str) -> bool:
    return len(label) <= _LONGEST and any(read(label) for read in (*_NUMBERS, *_DATES))


def number_in(text: str) -> Decimal | None:
    """With a decimal point, or else with a decimal comma."""
    by_point, by_comma = numbers_in(text)
    return by_comma if by_point is None else by_point


def numbers_in(text: str) -> tuple[Decimal | None, Decimal | None]:
    """What it means with a decimal point, and with a decimal comma."""
    by_point, by_comma = (read(text) if len(text) <= _LONGEST else None for read in _NUMBERS)
    return by_point[0] if by_point else None, by_comma[0] if by_comma else None


def plain_year(label: str) -> str:
    """pandas writes 2020.0 in a column that has gaps."""
    return re.sub(r"^(\d{4})[.,]0$", r"\1", label)


def has_day_and_month(label: str) -> bool:
    """Whether it is a date that depends on which of them comes first."""
    return len(label) <= _LONGEST and _date(label, True) != _date(label, False)


def _all(reading: Reading, labels: Collection[str]) -> dict[str, Period] | None:
    periods = {label: period for label in labels if (period := reading(label))}
    return periods if periods.keys() == {*labels} else None


def _first_dispute(one: Mapping[str, Period], other: Mapping[str, Period]) -> tuple[str, ...]:
    """Two labels that two readings put in different orders."""
    pairs = zip(sorted(one, key=one.__getitem__), sorted(one, key=other.__getitem__), strict=True)
    return next((pair for pair in pairs if pair[0] != pair[1]), ())


def _as_numbers(places: Mapping[str, str]) -> dict[str, Period] | None:
    with_points, with_commas = (_all(reading, places) for reading in _NUMBERS)
    if with_points and with_commas and any("," in label for label in places):  # noqa: SIM102
        if dispute := _first_dispute(with_points, with_commas):
            label = next((label for label in dispute if "," in label), dispute[0])
            raise InputError(
                f"{places[label]}: the comma in the steps {' and '.join(map(quoted, dispute))} "
                "could mark thousands or decimals; write plain numbers, with a decimal point"
            )
    return with_points or with_commas


def versions_of(places: Mapping[str, str], heading: str, spans: bool) -> dict[str, Period] | None:
    """With 3.9 before 3.10. None if the labels are rather numbers, dates or words."""
    if not all(map(_VERSION.fullmatch, places)) or not any("." in label for label in places):
        return None
    plain = {label: re.sub(r"^[vV]|(\.0)+$", "", label) for label in places}
    versions = {label: _at(tuple(map(int, plain[label].split(".")))) for label in places}
    if VERSIONS.search(heading):
        return versions
    if not (numbers := _all(_NUMBERS[0], places)):
        return None if any(_all(read, places) for read in (*_NUMBERS, *_DATES)) else versions
    tails = {label.partition(".")[2] for label in places} - {"", "0"}
    long = [int(tail) for tail in tails if len(tail) > min(map(len, tails))]
    if any(tail % 10 == 0 for tail in long):  # beside 3.9, nobody writes 3.1 as 3.10
        return versions
    dispute = _first_dispute(numbers, versions)
    in_order = list(places) == sorted(places, key=versions.__getitem__)
    if dispute and (in_order or spans) and min(long, default=0) <= _NEXT_VERSION:
        return versions  # the ends of spans come in no order
    if dispute and in_order:
        early, late = map(quoted, dispute)
        advice = "if they are versions, put a v before each"
        warn(places[dispute[0]], f"steps sort as numbers, so {early} is before {late}; {advice}")
    return None


def _as_dates(places: Mapping[str, str], day_first: bool | None) -> dict[str, Period] | None:
    by_day, by_month = (_all(reading, places) for reading in _DATES)
    if not all(any(read(label) for read in _DATES) for label in places):
        return None
    if day_first is not None:
        if periods := by_day if day_first else by_month:
            return periods
        label = next(label for label in places if not _date(label, day_first))
        flag = "day-first" if day_first else "month-first"
        raise InputError(f"{places[label]}: {quoted(label)} is not a {flag} date")
    if by_day and by_month and (dispute := _first_dispute(by_day, by_month)):
        raise InputError(
            f"{places[dispute[0]]}: the dates {' and '.join(map(quoted, dispute))} could be "
            "day-first or month-first, which changes their order; "
            "say which with --day-first or --month-first (day_first= in Python)"
        )
    if not (by_day or by_month):
        day, month = (next(x for x in places if not _date(x, first)) for first in (False, True))
        raise InputError(
            f"{places[day]}: the date {quoted(day)} is day-first, but {quoted(month)} is "
            "month-first; write all dates one way"
        )
    return by_day or by_month


def _at(moment: object) -> Period:
    return moment, moment


def _number(label: str, point: str, comma: str) -> Period | None:
    grouped = rf"[1-9]\d{{0,2}}(?:[{comma} '’\u202f]\d{{3}})+"
    plain = label.replace("−", "-")
    digits = rf"(?:{grouped}|\d+)(?:[{point}]\d*)?|[{point}]\d+"
    if not re.fullmatch(rf"[-+]?(?:{digits})(?:[eE][-+]?\d{{1,3}})?", plain):
        return None
    return _at(Decimal(re.sub(f"[{comma} '’\u202f]", "", plain).replace(point, ".")))


def _date(label: str, day_first: bool) -> Period | None:
    try:
        if re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d[.Z+-]|\d{4}-\d\d-\d\dT", label):
            moment = datetime.fromisoformat(label)
            return _at(moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment)
        text = _WEEKDAY.sub("", label.lower())
        if clock := _CLOCK.search(text):
            day = _calendar(text[: clock.start()] or "2000-01-01", day_first)
            hour = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
            minute, second = int(clock[2]), int(clock[3] or 0)
            return day and _at(day[0].replace(hour=hour, minute=minute, second=second))
        return _calendar(text, day_first)
    except (ValueError, OverflowError):
        return None


def _calendar(text: str, day_first: bool) -> Period | None:
    if quarter := _QUARTER.fullmatch(text):
        year, number = int(quarter["b"] or quarter["c"]), int(quarter["a"] or quarter["d"])
        return _months(year, 3 * number - 2, 3)
    parts = re.split(
        r"[-/., '年月日]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text).strip(".日月年")
    )
    numbers = [part for part in parts if part.isdecimal()]
    if len(parts) - len(numbers) == 1:
        numbers = _with_month_name(next(p for p in parts if not p.isdecimal()), numbers)
    elif len(numbers) < len(parts):
        return None
    elif len(numbers) > 1 and len(numbers[0]) != 4:
        *day_and_month, last = numbers
        if len(last) != 4 and (len(numbers) == 2 or len(last) != 2):
            return None
        numbers = [_full_year(last), *(day_and_month[::-1] if day_first else day_and_month)]
    if not 1 <= len(numbers) <= 3 or len(numbers[0]) != 4:
        return None
    year, *rest = map(int, numbers)
    if len(rest) < 2:
        return _months(year, rest[0], 1) if rest else _months(year, 1, 12)
    start = datetime(year, rest[0], rest[1])
    return start, start + (timedelta(days=1) - _INSTANT)


def _with_month_name(word: str, numbers: list[str]) -> list[str]:
    """Year, month and perhaps day, from "1 March 2021", "March 1, 2021" or "Mar-21"."""
    months = [n for n, name in enumerate(_MONTHS.split(), 1) if name.startswith(word)]
    if len(word) < 3 or not months or not numbers:
        return []
    year, *day = numbers if len(numbers[0]) == 4 else numbers[::-1]
    return [_full_year(year), str(months[0]), *day]


def _full_year(year: str) -> str:
    return ("19" if year >= "69" else "20") + year if len(year) == 2 else year  # as POSIX has it


def _months(year: int, month: int, length: int) -> Period:
    years, last = divmod(month - 1 + length, 12)
    end = datetime(year + years, last + 1, 1) - _INSTANT if year < 9999 else datetime.max
    return datetime(year, month, 1), end


_NUMBERS: tuple[Reading, ...] = (lambda x: _number(x, ".", ","), lambda x: _number(x, ",", "."))
_DATES: tuple[Reading, ...] = (lambda x: _date(x, True), lambda x: _date(x, False))

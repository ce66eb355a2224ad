"""The steps that a user asks for: "2-5", "1998..2022", "1990, 2000" or "1970..2020 every 10"."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from eulermotion.io.read.tables.steps.order import Period, dates_of, is_dated, number_in
from eulermotion.io.read.tables.table import cell_text
from eulermotion.io.read.values import is_list
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, warn
from eulermotion.support.words import listed

StepChoice = int | str | Collection[int | str]

_EVERY = re.compile(r"(.*?),? ?\bevery (\d{1,9})(?:st|nd|rd|th)?(?: years?| steps?)?", re.I)
_MOST_NAMED = 6  # years in a warning


class Moment(NamedTuple):
    """A step that a table of spans does not mention."""

    label: str
    at: Any  # on the scale of the other steps; for a year, its end


def index_of(step: int | str, labels: Sequence[str]) -> int:
    """A step is a label, or a number from 1, or from -1 backwards."""
    if (index := _index(step, labels)) is not None:
        return index
    example = next((f", or a label such as {label!r}" for label in labels if label), "")
    near = suggestion(str(step), filter(None, labels))
    near = f" ({near[2:]})" if near.endswith("?") else ""
    advice = f"give a number from 1 to {len(labels)}{example}"
    raise InputError(f"there is no step {step!r}; {advice}{near}")


def _index(step: int | str, labels: Sequence[str]) -> int | None:
    if step in labels:
        return labels.index(step)
    number = int(step) if re.fullmatch(r"-?\d{1,9}", str(step)) else 0
    if 1 <= abs(number) <= len(labels):
        return number - 1 if number > 0 else len(labels) + number
    return None


def plain_range(steps: StepChoice, labels: Sequence[str]) -> range | None:
    """If the choice is only of two ends, which are each a step's label or its number."""
    pair = isinstance(steps, tuple | list) and len(steps) == 2
    if is_list(steps) and not pair:
        return None
    ends = [*steps] if isinstance(steps, tuple | list) else _ends(str(steps).strip(), labels)
    first, last = _index(ends[0] or 1, labels), _index(ends[-1] or -1, labels)
    if first is None or last is None:
        return None
    if last < first:
        raise InputError(f"the range of steps {steps!r} ends before it begins")
    return range(first, last + 1)


def _ends(text: str, labels: Sequence[str]) -> Sequence[str]:
    """Of a range such as "2-5", "3-" or "1990..2004". Anything else is its only end."""
    dashes = list(re.finditer(r"\.{2,}|…", text)) or list(re.finditer("[-–]", text))
    pairs = [(text[: dash.start()].strip(), text[dash.end() :].strip()) for dash in dashes]
    # Labels may have dashes of their own, as dates do.
    if text in labels or (is_dated(text) and not re.fullmatch(r"\d{4}[-–]\d{4}|.*\.\..*", text)):
        return [text]
    return max(pairs, key=lambda pair: sum(map(labels.count, pair)), default=[text])


def chosen_steps(
    steps: StepChoice,
    labels: Sequence[str],
    day_first: bool | None = None,
    spans: bool = False,
) -> list[int | Moment]:
    """The indices of the steps in their order. With `spans`, other moments can be had too."""
    if isinstance(steps, tuple) and len(steps) == 2:
        items = ["..".join(map(cell_text, steps))]
    elif isinstance(steps, Collection) and is_list(steps):
        limits.STEPS.check(len(steps), "steps")
        items = [*map(cell_text, steps)]
    else:
        text = cell_text(steps)
        whole = all(end in labels for end in _ends(text, labels) if end)
        items = [text] if whole else [item.strip() for item in re.split(r",(?! ?every)", text)]
    if isinstance(steps, int) or len(items) > 1 or is_list(steps):  # -1 is the last, and no range
        items = [f"{item}..{item}" if re.fullmatch(r"-\d{1,3}", item) else item for item in items]
    if not any(items):
        raise InputError("steps: expected a range such as 1990..2020, or a list of steps")
    scale = _Scale(labels, day_first, spans)
    found = {step: None for item in filter(None, items) for step in scale.steps(item)}
    limits.STEPS.check(len(found), "steps")
    return sorted(found, key=lambda step: step if isinstance(step, int) else len(labels))


def _year_in(label: str) -> str:
    """Such as "Spring 2004"."""
    years = re.findall(r"(?<![\d.])(?:1[5-9]|2[01])\d\d(?!\d)", label)
    return years[0] if years else ""


class _Scale:
    """The labels in time: as dates, which years are, or else as numbers."""

    def __init__(self, labels: Sequence[str], day_first: bool | None, spans: bool) -> None:
        self.labels, self.day_first = labels, day_first
        self.dates = [label if is_dated(label) else _year_in(label) for label in labels]
        self.dated = all(self.dates) and bool(dates_of(self.dates, day_first))
        own = self.dates if self.dated else labels
        found = self._periods(own)
        self.periods = [found[label] for label in own if found]
        if not self.dated and self.periods != sorted(self.periods):  # such as versions
            self.periods = []
        self.spans = spans and bool(self.periods)

    def _periods(self, texts: Sequence[str]) -> Mapping[str, Period]:
        if self.dated:
            found = dates_of([*self.dates, *texts], self.day_first)
            # If the day or the month may be first, the labels' order tells.
            return min(found, key=self._disorder, default={})
        numbers = {text: number_in(text) for text in texts}
        return {} if None in numbers.values() else {t: (n, n) for t, n in numbers.items()}

    def _disorder(self, periods: Mapping[str, Period]) -> bool:
        starts = [periods[date][0] for date in self.dates]
        return starts != sorted(starts)

    def steps(self, item: str) -> Sequence[int | Moment]:
        every = None if item in self.labels else _EVERY.fullmatch(item)
        ends = _ends(every[1] or ".." if every else item, self.labels)
        ends = [ends[0], ""] if every and len(ends) == 1 else ends
        stride = int(every[2]) if every else 0
        if every and not stride:
            raise InputError(f"steps: {quoted(item)} must count from 1")
        given = [end for end in ends if end]
        numbered = [e for e in given if e not in self.labels and _index(e, self.labels) is not None]
        # Two labels have the steps between them, in whatever order those are.
        plain = bool(given) and all(end in self.labels for end in given)
        plain &= not (self.dated and (stride or self.spans or any(map(str.isdecimal, given))))
        times = self._periods(given) if self.periods and not plain else None
        if not times and (given or not self.dated) or numbered and not (self.dated and times):
            first, last = index_of(ends[0] or 1, self.labels), index_of(ends[-1] or -1, self.labels)
            found: Sequence[int | Moment] = range(first, last + 1, stride or 1)
        else:
            found = self._in_time(ends, times or {}, stride)
        if not found:
            extent = f"they run from {quoted(self.labels[0])} to {quoted(self.labels[-1])}"
            backwards = len(given) == 2 and (not times or times[given[0]] > times[given[1]])
            if backwards:
                raise InputError(f"the range of steps {item!r} ends before it begins")
            raise InputError(f"there is no step in {item!r}; {extent}{self._near(given, times)}")
        return found

    def _near(self, given: Sequence[str], times: Mapping[str, Period] | None) -> str:
        if not given or not times:
            return ""
        gaps = [abs(period[0] - times[given[0]][0]) for period in self.periods]
        return f", and the nearest is {quoted(self.labels[gaps.index(min(gaps))])}"

    def _in_time(
        self, ends: Sequence[str], times: Mapping[str, Period], stride: int
    ) -> Sequence[int | Moment]:
        own = self.periods
        first, last = min(start for start, _ in own), max(end for _, end in own)
        low, high = (
            times[ends[0]][0] if ends[0] else first,
            times[ends[-1]][1] if ends[-1] else last,
        )
        within = self._within(low, high)
        if stride and self.dated:
            return [*self._years(range(low.year, high.year + 1, stride), within)]
        if stride and self.spans:
            limits.STEPS.check(count := int((high - low) // stride) + 1, "steps")
            return [Moment(str(at), at) for at in (low + n * stride for n in range(count))]
        if stride or not self.spans or high < low:
            return within[:: stride or 1]
        if len(ends) == 1:
            return within[:1] if ends[0] in self.labels else [Moment(ends[0], high)]
        # A range begins and ends where it says, as far as the table reaches.
        bare = [end for end in ends if end and not self._within(*times[end])]
        return [*within, *(Moment(e, times[e][1]) for e in bare if first < times[e][1] < last)]

    def _within(self, low: Any, high: Any) -> list[int]:
        return [n for n, (start, end) in enumerate(self.periods) if start <= high and end >= low]

    def _years(self, years: range, within: Sequence[int]) -> Iterator[int | Moment]:
        """The last step in each."""
        lasts = {self.periods[index][0].year: index for index in within}
        if self.spans:
            yield from (Moment(str(y), datetime.max.replace(year=y)) for y in years)
            return
        yield from (lasts[year] for year in years if year in lasts)
        if lacking := [str(year) for year in years if year not in lasts]:
            warn("steps", f"there is no step in {listed(lacking, _MOST_NAMED)}")

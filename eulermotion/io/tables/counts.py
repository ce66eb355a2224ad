"""Tables that give a number for each zone."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from eulermotion.io.names import quoted, warn
from eulermotion.io.states.diagram_steps import diagram_of_counts
from eulermotion.io.tables.body import Body
from eulermotion.io.tables.header import YES
from eulermotion.io.tables.step_order import is_timelike, number_in
from eulermotion.io.tables.table import Table, shape_in_words
from eulermotion.io.tables.timeline import Entry, Timeline
from eulermotion.io.tables.zone_names import ZoneNames, says_only
from eulermotion.io.values import Origin, Value
from eulermotion.model.states import Step
from eulermotion.model.zones import Zone, zone_name
from eulermotion.support import limits
from eulermotion.support.errors import InputError

_AMOUNT = re.compile(
    r"(.*[\W_])?(counts?|sizes?|n|totals?|values?|freq(uency)?|weights?|number|amount|"
    r"percent(age)?|shares?|proportion|anzahl)([\W_].*)?|%",
    re.I,
)
_SHARES = re.compile(r".*(%|percent).*", re.I)  # as a header, it puts % after every number


@dataclass(frozen=True)
class Counts:
    """Each entry's `element` is the text of its number."""

    entries: Sequence[Entry]
    exclusive: bool  # the table itself says that each number is of exactly those sets
    sets: Sequence[str] = ()  # those that have a column


def counts_in(body: Body, asked: bool) -> Counts | None:
    """None if the table is not one of counts. If it was `asked` for, less is needed to tell."""
    step = body.step_column()
    columns = [index for index in body.filled() if index != step]
    numeric = [i for i in columns if all(map(_amount, body.values[i]))]
    if not numeric:
        return None
    rest = [index for index in columns if index not in numeric]
    amounts = [index for index in numeric if _AMOUNT.fullmatch(body.titles[index])]
    amounts = amounts or [index for index in numeric if asked and not body.marks[index]][-1:]
    marks = [index for index in columns if body.marks[index] and index not in amounts]
    titles = [body.titles[index] for index in numeric]
    if ZoneNames(titles).has_overlap() and not all(body.marks[index] for index in numeric):
        return _zones_across(body, numeric, rest[0] if step is None and rest else step)
    if amounts and marks and set(rest) <= set(marks):
        found = _marked(body, marks, amounts[0], step)
        keys = {(entry.first, *entry.sets) for entry in found.entries}
        return found if asked or len(keys) == len(found.entries) else None
    if len(rest) == 1:
        return _zones_down(body, rest[0], numeric, amounts, step, asked)
    return _zones_across(body, numeric, step) if asked and not rest else None


def _amount(text: str) -> str:
    """As a states file would have it, or nothing if it is not a number."""
    number = number_in(text.removesuffix("%").strip())
    return "" if number is None else f"{number}" + "%" * text.endswith("%")


def _entries(
    body: Body, index: int, zones: Sequence[Sequence[str]], steps: Sequence[str]
) -> Iterator[Entry]:
    sign = "%" * bool(_SHARES.fullmatch(body.titles[index]))
    for (number, cells), sets, step in zip(body.rows, zones, steps, strict=True):
        amount = _amount(cells[index]) if index < len(cells) else ""
        amount = amount if amount.endswith("%") else (amount or "0") + sign
        yield Entry(number, amount, sets, step, step)


def _marked(body: Body, marks: Sequence[int], amount: int, step: int | None) -> Counts:
    zones = [
        [body.titles[i] for i in marks if i < len(cells) and cells[i].lower() in YES]
        for _, cells in body.rows
    ]
    entries = list(_entries(body, amount, zones, body.steps(step)))
    return Counts(entries, True, [body.titles[index] for index in marks])


def _zones_across(body: Body, columns: Sequence[int], step: int | None) -> Counts:
    """A column for each zone, and a row for each step."""
    titles = [body.titles[index] for index in columns]
    steps, zones = body.steps(step), ZoneNames(titles)
    entries = [
        entry
        for index, title in zip(columns, titles, strict=True)
        for entry in _entries(body, index, [zones.sets(title)] * len(steps), steps)
    ]
    return Counts(entries, any(map(says_only, titles)))


def _zones_down(
    body: Body, zones: int, numeric: list[int], amounts: list[int], step: int | None, asked: bool
) -> Counts | None:
    """A row for each zone. The steps have one column together, or one each."""
    names, title = body.values[zones], body.titles[zones]
    dated = step is None and all(is_timelike(body.titles[index]) for index in numeric)
    if len(names) > limits.ZONES.most + 1 and not asked:
        return None
    known = ZoneNames([*names, *[title] * (dated and len(numeric) == 1)])
    overlaps = known.has_overlap()
    once = step is not None or len(names) == names.total()
    expected = body.role(zones) != "element" and (amounts or dated and len(numeric) > 1)
    if not (asked or once and (overlaps or expected and not all(body.marks[i] for i in numeric))):
        return None
    texts = [cells[zones] if zones < len(cells) else "" for _, cells in body.rows]
    if not all(texts):
        raise body.table.error(body.rows[texts.index("")][0], "the row names no sets")
    read = {text: known.sets(text) for text in names}
    sets, only = [read[text] for text in texts], any(map(says_only, names))
    if dated and any(title in found for found in read.values()):  # there is no header
        first = Entry(body.number, _amount(body.titles[numeric[0]]), known.sets(title))
        return Counts([first, *_entries(body, numeric[0], sets, body.steps(None))], only)
    if dated:
        columns = (_entries(body, i, sets, [body.titles[i]] * len(sets)) for i in numeric)
        return Counts([entry for column in columns for entry in column], only)
    amount = (amounts or numeric)[0]
    if others := [quoted(body.titles[index]) for index in numeric if index != amount]:
        warn(body.table.source, f"columns that are not used: {', '.join(others[:8])}")
    return Counts(list(_entries(body, amount, sets, body.steps(step))), only)


def steps_of_counts(
    table: Table, counts: Counts, shape: str | None, day_first: bool | None
) -> list[Step]:
    timeline = Timeline(table, counts.entries, False, day_first)
    steps: list[dict[Zone, Value]] = [{} for _ in timeline.labels]
    contours = dict.fromkeys([*counts.sets, *(s for entry in counts.entries for s in entry.sets)])
    for entry in counts.entries:
        zone, given = Zone(entry.sets), steps[timeline.span(entry)[0]]
        if zone in given:
            raise table.error(entry.number, f"the zone {zone_name(zone)} is counted twice")
        given[zone] = Value(entry.element, Origin(table.place(entry.number)))
    inclusive = shape == "inclusive-counts"
    diagrams = [
        diagram_of_counts([s for s in contours if any(s in z for z in given)], given, inclusive)
        for given in steps
    ]
    if not shape and not counts.exclusive:
        with suppress(InputError):  # then the counts cannot be inclusive
            _warn_of_other_reading(table, steps)
    return [Step(diagram, label) for diagram, label in zip(diagrams, timeline.labels, strict=True)]


def _warn_of_other_reading(table: Table, steps: Sequence[dict[Zone, Value]]) -> None:
    for given in steps:
        diagram_of_counts((), given, inclusive=True)
    read = f"read as {shape_in_words('counts')}"
    if any(len(zone) > 1 for given in steps for zone in given):
        warn(table.source, f"{read}, but they could be {shape_in_words('inclusive-counts')}")
    elif any(len(given) > 1 for given in steps):
        warn(table.source, f'{read}; no row has two sets, such as "A & B", so none overlap')

"""Files that are each one set over time: names, with steps, spans or dates of joining."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from eulermotion.io.read.tables.body import REMARKS, Body
from eulermotion.io.read.tables.column import Column, best_for
from eulermotion.io.read.tables.lists import is_one_list
from eulermotion.io.read.tables.shapes import steps_of
from eulermotion.io.read.tables.steps.choice import StepChoice
from eulermotion.io.read.tables.steps.joining import closed_end, spans_in
from eulermotion.io.read.tables.steps.order import dates_of, is_timelike
from eulermotion.io.read.tables.steps.timeline import Contents, Entry, Timeline
from eulermotion.io.read.tables.table import SHAPES, Table, TableOptions
from eulermotion.model.states import States, diagrams_of
from eulermotion.support.names import quoted

SHAPE = "dated-list"


@dataclass
class DatedList:
    body: Body
    names: Column
    time: Column
    end: Column | None
    unused: Sequence[Column]
    by_step: bool  # it lists the members at each step, and not when they came and went

    def entries(self, name: str) -> list[Entry]:
        body, entries = self.body, []
        body.warn_of_unused([] if "element" in body.named else self.unused)
        times = body.steps(self.time) if self.by_step else self.time.cells
        rows = zip(body.numbers, self.names.cells, times, body.cells(self.end), strict=True)
        for number, element, time, end in rows:
            spans: Sequence[tuple[str, str]] | None = [(time, time)]
            if self.end:
                spans = [(closed_end(time), closed_end(end))]
            elif not self.by_step:  # as in a table of joining dates, it is outside until it joins
                entries.append(Entry(number, element, ()))
                spans = spans_in(time)
            if spans is None:
                cause = "is not a year, a date or a range such as 1973-2020"
                raise body.table.error(number, f"{quoted(time)} {cause}")
            entries += [Entry(number, element, (name,) if element else (), *s) for s in spans]
        return entries


def dated_list(table: Table, options: TableOptions) -> DatedList | None:
    """None if the table has no column of times, or none of names."""
    if len(table.rows) < 2 or not options.columns and is_one_list(table):
        return None
    body = Body(table, options.columns)
    free = [c for c in body.filled if c not in body.stated and not REMARKS.fullmatch(c.title)]

    def headed(role: str, among: Sequence[Column] = free) -> Column | None:
        return body.named.get(role) or best_for(role, among)

    step = None if "from" in body.named else headed("step")
    time = body.named.get("step") or headed("from") or step
    time = time or next((column for column in free if column.holds_spans), None)
    end = None if "step" in body.named else headed("to", body.columns)
    free = [column for column in free if column not in (time, end)]
    worded = [column for column in free if not column.holds_numbers and not column.holds_spans]
    names = headed("element", worded) or next(iter(worded), None) or headed("element", free)
    if not time or not names or body.named.keys() & {"set", "weight"}:
        return None
    # Two lists of names may be headed "Day" and "Night", and marks are no names.
    timed = time is body.step_column() or time in body.stated or time.holds_spans
    if not options.shape and (not timed or names.holds_marks and names.role != "element"):
        return None
    ranges = time.holds_spans and not all(map(is_timelike, time.values))
    by_step = time is step and not end and ("step" in body.named or names.has_repeats or not ranges)
    return DatedList(body, names, time, end, [c for c in free if c is not names], by_step)


def dated_lists(tables: Iterable[Table], options: TableOptions) -> list[DatedList] | None:
    """Unless that shape is stated, files that follow each other in time may be steps."""
    lists = []
    for table in tables:
        own = dated_list(table, options)
        if not own and options.shape:
            raise table.error(1, "expected a column of names, and one of steps or of dates")
        if not own or (own.unused and not options.shape):
            return None
        lists.append(own)
    stepped = [own for own in lists if own.by_step]
    if len(stepped) == len(lists) and not options.shape and _follow_each_other(lists):
        return None
    for own in (own for own in lists if not (own.time.role or options.shape or options.columns)):
        own.body.warn_of_two_shapes(SHAPE, "long")
    # With each name only once, the years are more likely those of joining.
    once = not any(own.names.has_repeats for own in stepped) and "step" not in options.columns
    dated = [own for own in stepped if len(own.time.values) > 1]
    if once and dated and all(own.time.holds_spans for own in stepped):
        for own in stepped:
            own.by_step = False
        dated[0].body.warn(
            f"no name comes twice, so {quoted(dated[0].time.title)} is taken for when each joined; "
            "--from-column says so, and --step-column that each step lists all its members"
        )
    return lists


def _follow_each_other(lists: Sequence[DatedList]) -> bool:
    steps = [step for own in lists for step in own.time.values]
    if len(set(steps)) < len(steps):
        return False
    if not (readings := dates_of(steps, None)):
        return True
    times = sorted(sorted(map(readings[0].__getitem__, own.time.values)) for own in lists)
    return all(one[-1] < other[0] for one, other in pairwise(times))


def states_of_dated_lists(
    lists: Mapping[str, DatedList], options: TableOptions, chosen: StepChoice | None
) -> tuple[States, bool]:
    """With a set for each, by its name. Also whether the steps were `chosen`."""
    tables = [own.body.table for own in lists.values()]
    spans = not all(own.by_step for own in lists.values())
    entries: list[Entry] = []
    for name, own in lists.items():
        entries += (part := own.entries(name))
        with warnings.catch_warnings(action="ignore"):  # only so that an error names its file
            Timeline(own.body.table, part, not own.by_step, options.day_first)
    table = replace(tables[0], source=" + ".join(table.source for table in tables))
    contents = Contents("spans" if spans else "long", entries, [*lists])
    steps = tuple(steps_of(table, contents, options, chosen))
    for name in (name for name, own in lists.items() if own.by_step):
        listed = [name in diagrams_of(step.content)[0].contours for step in steps]
        if True in listed and False in listed[(first := listed.index(True)) :]:
            label = quoted(steps[listed.index(False, first)].label)
            lists[name].body.warn(f"it lists nobody at {label}, so its set is not drawn there")
    return States(steps, source=table.source, read_as=SHAPES[SHAPE].words), spans

"""Which shape a table has, and the states that it gives."""

import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from eulermotion.io.read.names import quoted, warn
from eulermotion.io.read.states.counts import diagram_of_counts
from eulermotion.io.read.states.diagram_steps import diagram_of_sets
from eulermotion.io.read.tables.amounts import Amounts
from eulermotion.io.read.tables.body import Body
from eulermotion.io.read.tables.conditions.selection import selected, warn_of_merging
from eulermotion.io.read.tables.counts import counts_in, steps_of_counts
from eulermotion.io.read.tables.lists import ColumnLists, is_one_list, list_entries, row_entries
from eulermotion.io.read.tables.memberships import entries_of
from eulermotion.io.read.tables.options import COUNTS, suited_to
from eulermotion.io.read.tables.padding import warn_of_missing_words, without
from eulermotion.io.read.tables.roles import (
    Arrangement,
    ColumnsError,
    MissingRoleError,
    arrangement_of,
    as_steps,
)
from eulermotion.io.read.tables.steps.choice import StepChoice
from eulermotion.io.read.tables.steps.dated_lists import SHAPE, DatedList
from eulermotion.io.read.tables.steps.timeline import Entry, Timeline
from eulermotion.io.read.tables.table import SHAPES, Table, TableOptions, shape_in_words
from eulermotion.io.read.zone_names import region_named
from eulermotion.model.budget import Budget
from eulermotion.model.states import Diagram, States, Step, diagrams_of
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.support import limits
from eulermotion.support.errors import InputError

SPANS = ("spans", "joined")


@dataclass(frozen=True)
class _Reading:
    shape: str
    entries: Sequence[Entry]
    sets: Sequence[str] = ()  # those that have a column of marks
    nameless: bool = False  # each entry is one thing, which is only counted
    split: bool = False  # the user's separator parted a cell


def prepared(table: Table, options: TableOptions) -> Table:
    """Without what stands for an empty cell, and with only the rows that are asked for."""
    if table.selection:
        return table
    table = without(table, options.missing)
    return selected(table, options) if table.rows and (options.where or options.define) else table


def states_of_dated_lists(
    lists: Mapping[str, DatedList], options: TableOptions, steps: StepChoice | None
) -> tuple[States, bool]:
    """With a set for each, by its name. Also whether `steps` was heeded."""
    tables = [own.body.table for own in lists.values()]
    spans = not all(own.by_step for own in lists.values())
    entries: list[Entry] = []
    for (name, own), table in zip(lists.items(), tables, strict=True):
        entries += (part := own.entries(name))
        with warnings.catch_warnings(action="ignore"):  # only so that an error names its file
            Timeline(table, part, not own.by_step, options.day_first)
    table = replace(tables[0], source=" + ".join(table.source for table in tables))
    reading = _Reading("spans" if spans else "long", entries, [*lists])
    found = tuple(_steps(table, reading, options, steps))
    for name in (name for name, own in lists.items() if own.by_step):
        listed = [name in diagrams_of(step.content)[0].contours for step in found]
        if True in listed and False in listed[(first := listed.index(True)) :]:
            label = quoted(found[listed.index(False, first)].label)
            lists[name].body.warn(f"it lists nobody at {label}, so its set is not drawn there")
    return States(found, source=table.source, read_as=SHAPES[SHAPE]), spans


def states_of_table(table: Table, options: TableOptions, steps: StepChoice | None = None) -> States:
    """Only spans and dates of joining heed `steps`, as they can give any year."""
    table = prepared(table, options)
    if options.shape:
        options = suited_to(options.shape, table, options)
    try:
        states = _states(table, options, steps)
    except MissingRoleError as error:
        if not (plainer := Body(table, options.columns).without_remarks()):
            raise ColumnsError(str(error)) from None
        return states_of_table(plainer, options, steps)
    # Such as "A or B", where its number is not that of the union.
    diagrams = [diagram for step in states.steps for diagram in diagrams_of(step.content)]
    sets = dict.fromkeys(name for d in diagrams if d.counts for name in d.contours)
    if name := next((name for name in sets if region_named(name, sets)), ""):
        warn(states.source, f"{quoted(name)} is not one zone, so it is read as the name of one set")
    return replace(
        states, read_as=states.read_as + (table.selection.said if table.selection else "")
    )


def _states(table: Table, options: TableOptions, chosen: StepChoice | None) -> States:
    shape = options.shape
    if not table.rows:
        raise InputError(f"{table.source}: the table is empty")
    if shape == SHAPE:
        raise InputError(
            f"{table.source}: {shape_in_words(SHAPE)} is for files that are all tables"
        )
    if shape == "rows":
        reading = _Reading(shape, row_entries(table))
    elif shape == "list" or (not shape and not options.columns and is_one_list(table)):
        plain = bool(shape) or table.source.lower().endswith(".txt")
        reading = _Reading("list", list_entries(table, sure=plain))
    else:
        body = Body(table, options.columns)
        of_elements = shape or table.defined or options.columns.keys() & {"element", "from", "to"}
        by_step = as_steps(body, shape)
        if shape in COUNTS or not (of_elements or by_step):
            if counts := counts_in(body, options):
                _warn_of_idle_split(table, options, shape or "counts", counts.split)
                steps = steps_of_counts(table, counts, options)
                return States(tuple(steps), source=table.source, read_as=SHAPES[shape or "counts"])
            if shape:
                cause = 'expected a column of zones, such as "A & B", and one of numbers'
                raise MissingRoleError(str(body.error(cause)))
        reading = _with_header(body, options, by_step)
    _warn_of_idle_split(table, options, reading.shape, reading.split)
    if options.missing is None and not reading.sets:
        warn_of_missing_words(table, reading.entries)
    read_as = SHAPES[reading.shape]
    if table.defined:
        own = reading.shape != "wide" or reading.sets
        read_as = f"{read_as}, and a set for each condition" if own else "a set for each condition"
    if weight := options.columns.get("weight"):
        read_as += f", weighted by {quoted(weight[0])}"
    elif reading.nameless:
        read_as += ", with each row counted"
    steps = [*_steps(table, reading, options, chosen)]
    return States(tuple(steps), source=table.source, read_as=read_as, defined=bool(table.defined))


def _warn_of_idle_split(table: Table, options: TableOptions, shape: str, split: bool) -> None:
    if options.split and not split:
        cause = f"--split {quoted(options.split)} has no effect"
        warn(table.source, f"{cause}: read as {shape_in_words(shape)}, no cell is split by it")


def _with_header(body: Body, options: TableOptions, by_step: Arrangement | None) -> _Reading:
    if options.shape == "columns":
        return _Reading("columns", ColumnLists(body, options).entries())
    try:
        found = by_step or arrangement_of(body, options.shape)
    except MissingRoleError as error:
        if options.shape or options.columns.keys() - {"step"} or body.table.defined:
            raise ColumnsError(str(error)) from None
        return _as_lists(ColumnLists(body, options), error)
    if found.shape == "long" and not options.shape and not body.table.defined:
        if _may_be_lists(body, found):
            lists = ColumnLists(body, options)
            if like := lists.likeness():
                if like.shared and not like.repeats and found.guessed and not options.columns:
                    body.warn_of_two_shapes("columns", "long")
                    return _Reading("columns", lists.entries())
                if like.shared or found.guessed and not like.repeats:
                    body.warn_of_two_shapes("long", "columns")
        # The column that was left over to name the sets may hold years.
        told = body.set_columns or found.naming[0].role or "step" in found.roles
        if not told and found.naming[0].holds_spans:
            body.warn_of_two_shapes("long", "joined")
    if found.sets and not body.set_columns:
        blank = [column for column in body.blank if column not in found.roles.values()]
        body.warn_of_blank(blank, "--set-column for each set")
    entries, split = entries_of(body, found, options)
    sets = [column.title for column in found.sets]
    return _Reading(found.shape, entries, sets, "element" not in found.roles, split)


def _may_be_lists(body: Body, found: Arrangement) -> bool:
    """A quick first look: a column of sets soon repeats itself."""
    column, *more = found.naming
    told = {"element", "set"} <= body.named.keys() or "weight" in body.named
    if told or more or column.title == "set":
        return False
    return len(column.cells) > 1 and len(column.values) > len(column.cells) / 4


def _as_lists(lists: ColumnLists, error: MissingRoleError) -> _Reading:
    like = lists.likeness()
    if not like or (like.repeats and not like.shared):
        others = " or ".join(map(shape_in_words, ("columns", "rows")))
        advice = f"if it lists members, say whether it has {others}"
        if 2 * sum(column.holds_grades for column in lists.body.filled) > len(lists.body.columns):
            advice = "if all numbers but 0 mark members, use --shape wide; "
            advice += "if they name sets, and each column is a step, use --shape steps"
        raise MissingRoleError(f"{error}; {advice}")
    if like.repeats or not (like.shared or like.ragged):
        lists.body.warn_of_two_shapes("columns", "long")
    return _Reading("columns", lists.entries())


def _steps(
    table: Table, reading: _Reading, options: TableOptions, chosen: StepChoice | None
) -> Iterator[Step]:
    entries = reading.entries
    spans, sets = reading.shape in SPANS, [*table.defined, *reading.sets]
    timeline = Timeline(table, entries, spans, options.day_first, chosen if spans else None)
    size = sum(len(timeline.span(entry)) * max(1, len(entry.sets)) for entry in entries)
    limits.MEMBERSHIPS.check(size, table.source)
    amounts = Amounts(table, entries) if "weight" in options.columns else None
    weights = amounts.weights(timeline) if amounts else []
    used = dict.fromkeys(name for entry in entries for name in entry.sets)
    never_marked = [name for name in sets if name not in used]
    order = {name: rank for rank, name in enumerate(dict.fromkeys([*sets, *used]))}
    budget, by_step = Budget(), timeline.by_step()
    if options.shape not in ("long", "spans"):
        warn_of_merging(table, by_step, bool(amounts))
    for index, (label, held) in enumerate(zip(timeline.labels, by_step, strict=True)):
        fault = limits.fault_at(f"{table.source}, step {quoted(label)}" if label else table.source)
        budget.start_step(fault)
        names = {name for entry in held for name in entry.sets}.union(never_marked)
        diagram = _diagram_of(sorted(names, key=order.__getitem__), held)
        homes = diagram.elements
        counted = [(Zone(entry.sets), entry) for entry in held if reading.nameless]
        if amounts:
            counted += [(diagram.elements[name], row) for name, row in weights[index].items()]
            diagram = diagram_of_counts(diagram.contours, amounts.sums(counted), inclusive=False)
            named = {name: float(amounts.of(row)) for name, row in weights[index].items()}
            diagram = replace(diagram, members={name: homes[name] for name in named}, weights=named)
        elif rows := Counter(zone for zone, _ in counted):
            counts = {zone: float(rows[zone]) for zone in ordered(rows)}
            diagram = Diagram(diagram.contours, frozenset(counts) - {OUTSIDE}, counts=counts)
        budget.add(diagram, fault)
        yield Step(diagram, label)


def _diagram_of(names: Sequence[str], entries: Sequence[Entry]) -> Diagram:
    sets: dict[str, list[str]] = {name: [] for name in names}
    for entry in entries:
        for name in entry.sets if entry.element else ():
            sets[name].append(entry.element)
    return diagram_of_sets(sets, (e.element for e in entries if e.element and not e.sets))

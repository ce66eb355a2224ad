"""Which shape a table has, and the states that it gives."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from eulermotion.io.read.states.counts import diagram_of_counts
from eulermotion.io.read.states.diagram_steps import diagram_of_homes
from eulermotion.io.read.tables.amounts import Amounts
from eulermotion.io.read.tables.body import Body
from eulermotion.io.read.tables.conditions.selection import prepared, warn_of_merging
from eulermotion.io.read.tables.counts import CountsFinder, steps_of_counts
from eulermotion.io.read.tables.lists import ColumnLists, is_one_list, list_entries, row_entries
from eulermotion.io.read.tables.memberships import contents_of
from eulermotion.io.read.tables.padding import warn_of_missing_words
from eulermotion.io.read.tables.roles import Arrangement, MissingRoleError, arrangement_of, as_steps
from eulermotion.io.read.tables.steps.choice import StepChoice
from eulermotion.io.read.tables.steps.timeline import Contents, Timeline
from eulermotion.io.read.tables.table import (
    SHAPES,
    ColumnsError,
    Table,
    TableOptions,
    shape_in_words,
)
from eulermotion.io.read.zone_names import region_named
from eulermotion.model.budget import Budget
from eulermotion.model.states import Diagram, States, Step, diagrams_in
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn

_SPANS = ("spans", "joined")
_COUNTS = ("counts", "inclusive-counts")


def states_of_table(
    table: Table, options: TableOptions, chosen: StepChoice | None
) -> tuple[States, bool]:
    """Also whether the steps were `chosen`, as only those of spans are: they can give any year."""
    table = prepared(table, options)
    if shape := options.shape:
        used = {role: own for role, own in options.columns.items() if role in SHAPES[shape].roles}
        for role in (role for role in options.columns if role not in used):
            warn(table.source, f"--{role}-column has no effect on {shape_in_words(shape)}")
        options = replace(options, columns=used)
    try:
        found = _contents(table, options)
    except MissingRoleError:
        if not (plainer := Body(table, options.columns).without_remarks()):
            raise
        return states_of_table(plainer, options, chosen)
    if options.split and not found.split:
        cause = f"--split {quoted(options.split)} has no effect"
        warn(
            table.source, f"{cause}: read as {shape_in_words(found.shape)}, no cell is split by it"
        )
    if found.shape in _COUNTS:
        steps = steps_of_counts(table, found, options)
    else:
        if options.missing is None and not found.sets:
            warn_of_missing_words(table, found.entries)
        steps = [*steps_of(table, found, options, chosen)]
    # Such as "A or B", where its number is not that of the union.
    sets = dict.fromkeys(name for d in diagrams_in(steps) if d.counts for name in d.contours)
    if name := next((name for name in sets if region_named(name, sets)), ""):
        warn(table.source, f"{quoted(name)} is not one zone, so it is read as the name of one set")
    read_as = _in_words(table, found, options) + (table.selection.said if table.selection else "")
    states = States((*steps,), source=table.source, read_as=read_as, defined=bool(table.defined))
    return states, found.shape in _SPANS


def _in_words(table: Table, found: Contents, options: TableOptions) -> str:
    words = SHAPES[found.shape].words
    if table.defined:
        own = found.shape != "wide" or found.sets
        words = f"{words}, and a set for each condition" if own else "a set for each condition"
    if (weight := options.columns.get("weight")) and found.shape not in _COUNTS:
        return f"{words}, weighted by {quoted(weight[0])}"
    return f"{words}, with each row counted" if found.nameless else words


def _contents(table: Table, options: TableOptions) -> Contents:
    shape = options.shape
    if not table.rows:
        raise InputError(f"{table.source}: the table is empty")
    if shape == "dated-list":
        raise InputError(
            f"{table.source}: {shape_in_words(shape)} is for files that are all tables"
        )
    if shape == "rows":
        return Contents(shape, row_entries(table))
    if shape == "list" or (not shape and not options.columns and is_one_list(table)):
        plain = bool(shape) or table.source.lower().endswith(".txt")
        return Contents("list", list_entries(table, sure=plain))
    body = Body(table, options.columns)
    if shape == "columns":
        return ColumnLists(body, options).contents()
    of_elements = shape or table.defined or options.columns.keys() & {"element", "from", "to"}
    by_step = as_steps(body, shape)
    if shape in _COUNTS or not (of_elements or by_step):
        if counts := CountsFinder(body, options).counts():
            return counts
        if shape:
            cause = 'expected a column of zones, such as "A & B", and one of numbers'
            raise MissingRoleError(str(body.error(cause)))
    try:
        found = by_step or arrangement_of(body, shape)
    except MissingRoleError as error:
        if shape or options.columns.keys() - {"step"} or table.defined:
            raise ColumnsError(str(error)) from None
        return _as_lists(ColumnLists(body, options), error)
    return _as_arranged(body, found, options)


def _as_arranged(body: Body, found: Arrangement, options: TableOptions) -> Contents:
    """A table that is only guessed to be long may be lists after all."""
    if found.shape == "long" and not options.shape and not body.table.defined:
        lists = ColumnLists(body, options) if _may_be_lists(body, found) else None
        if lists and (like := lists.likeness()):
            if like.shared and not like.repeats and found.guessed and not options.columns:
                body.warn_of_two_shapes("columns", "long")
                return lists.contents()
            if like.shared or found.guessed and not like.repeats:
                body.warn_of_two_shapes("long", "columns")
        # The column that was left over to name the sets may hold years.
        told = body.set_columns or found.naming[0].role or "step" in found.roles
        if not told and found.naming[0].holds_spans:
            body.warn_of_two_shapes("long", "joined")
    if found.sets and not body.set_columns:
        blank = [column for column in body.blank if column not in found.roles.values()]
        body.warn_of_blank(blank, "--set-column for each set")
    return contents_of(body, found, options)


def _may_be_lists(body: Body, found: Arrangement) -> bool:
    """A quick first look: a column of sets soon repeats itself."""
    column, *more = found.naming
    told = {"element", "set"} <= body.named.keys() or "weight" in body.named
    if told or more or column.title == "set":
        return False
    return len(column.cells) > 1 and len(column.values) > len(column.cells) / 4


def _as_lists(lists: ColumnLists, error: MissingRoleError) -> Contents:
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
    return lists.contents()


def steps_of(
    table: Table, found: Contents, options: TableOptions, chosen: StepChoice | None
) -> Iterator[Step]:
    entries, spans, sets = found.entries, found.shape in _SPANS, [*table.defined, *found.sets]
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
        listed: dict[str, list[str]] = defaultdict(list)
        for entry in (entry for entry in held if entry.element):
            listed[entry.element] += entry.sets
        diagram = diagram_of_homes(sorted(names, key=order.__getitem__), listed)
        homes = diagram.elements
        counted = [(Zone(entry.sets), entry) for entry in held if found.nameless]
        if amounts:
            counted += [(homes[name], row) for name, row in weights[index].items()]
            diagram = diagram_of_counts(diagram.contours, amounts.sums(counted), inclusive=False)
            named = {name: float(amounts.of(row)) for name, row in weights[index].items()}
            diagram = replace(diagram, members={name: homes[name] for name in named}, weights=named)
        elif rows := Counter(zone for zone, _ in counted):
            counts = {zone: float(rows[zone]) for zone in ordered(rows)}
            diagram = Diagram(diagram.contours, frozenset(counts) - {OUTSIDE}, counts=counts)
        budget.add(diagram, fault)
        yield Step(diagram, label)

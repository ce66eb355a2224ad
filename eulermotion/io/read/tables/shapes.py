"""Which shape a table has, and the states that it gives."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from eulermotion.io.read.names import quoted, warn
from eulermotion.io.read.states.diagram_steps import diagram_of_counts, diagram_of_sets
from eulermotion.io.read.tables.amounts import Amounts
from eulermotion.io.read.tables.body import Body
from eulermotion.io.read.tables.counts import counts_in, steps_of_counts
from eulermotion.io.read.tables.lists import (
    Likeness,
    column_entries,
    is_one_list,
    likeness_to_lists,
    list_entries,
    row_entries,
)
from eulermotion.io.read.tables.memberships import entries_of
from eulermotion.io.read.tables.options import COUNTS, suited_to
from eulermotion.io.read.tables.padding import (
    warn_of_missing_words,
    warn_of_padding,
    without,
    without_padding,
)
from eulermotion.io.read.tables.roles import Columns, MissingRoleError, columns_of, step_columns
from eulermotion.io.read.tables.steps.joining import holds_spans
from eulermotion.io.read.tables.steps.timeline import Entry, Timeline
from eulermotion.io.read.tables.table import SHAPES, Table, TableOptions, shape_in_words
from eulermotion.model.budget import Budget
from eulermotion.model.states import Diagram, States, Step
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.support import limits
from eulermotion.support.errors import InputError


@dataclass(frozen=True)
class _Reading:
    shape: str
    entries: Sequence[Entry]
    sets: Sequence[str] = ()  # those that have a column of marks
    nameless: bool = False  # each entry is one thing, which is only counted
    split: bool = False  # the user's separator parted a cell


def states_of_table(table: Table, options: TableOptions) -> States:
    table = without(table, options.missing)
    if options.shape:
        options = suited_to(options.shape, table, options)
    try:
        return _states(table, options)
    except MissingRoleError as error:
        if not (plainer := Body(table, options.columns).without_remarks()):
            raise InputError(str(error)) from None
    return states_of_table(plainer, options)


def _states(table: Table, options: TableOptions) -> States:
    shape = options.shape
    if not table.rows:
        raise InputError(f"{table.source}: the table is empty")
    if shape == "rows":
        reading = _Reading(shape, row_entries(table))
    elif shape == "list" or (not shape and not options.columns and is_one_list(table)):
        plain = bool(shape) or table.source.lower().endswith(".txt")
        reading = _Reading("list", list_entries(table, sure=plain))
    else:
        body = Body(table, options.columns)
        of_elements = shape or options.columns.keys() & {"element", "from", "to"}
        by_step = step_columns(body, shape)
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
    if weight := options.columns.get("weight"):
        read_as += f", weighted by {quoted(weight[0])}"
    elif reading.nameless:
        read_as += ", with each row counted"
    return States(tuple(_steps(table, reading, options)), source=table.source, read_as=read_as)


def _warn_of_idle_split(table: Table, options: TableOptions, shape: str, split: bool) -> None:
    if options.split and not split:
        cause = f"--split {quoted(options.split)} has no effect"
        warn(table.source, f"{cause}: read as {shape_in_words(shape)}, no cell is split by it")


def _with_header(body: Body, options: TableOptions, by_step: Columns | None) -> _Reading:
    if options.shape == "columns":
        return _Lists(body, options).reading()
    try:
        columns = by_step or columns_of(body, options.shape)
    except MissingRoleError as error:
        if options.shape or options.columns.keys() - {"step"}:
            raise InputError(str(error)) from None
        return _as_lists(_Lists(body, options), error)
    if columns.shape == "long" and not options.shape and _may_be_lists(body, columns):
        lists = _Lists(body, options)
        if like := lists.likeness():
            as_lists = like.shared and not like.repeats and columns.guessed and not options.columns
            if like.shared or columns.guessed and not like.repeats:
                _warn_of_both(body, *(("columns", "long") if as_lists else ("long", "columns")))
            if as_lists:
                return lists.reading()
    if columns.shape == "long" and not options.shape and _may_be_joined(body, columns):
        _warn_of_both(body, "long", "joined")
    if columns.sets and not body.set_columns:
        _warn_of_blank(body, [i for i in body.blank if i not in columns.roles.values()], "wide")
    entries, split = entries_of(body, columns, options)
    return _Reading(columns.shape, entries, [*columns.sets], "element" not in columns.roles, split)


def _warn_of_blank(body: Body, blank: Sequence[int], shape: str) -> None:
    flag = "--shape columns" if shape == "columns" else "--set-column for each set"
    body.warn_of_unused(blank, why="are blank, and ", hint=f"; for an empty set, give {flag}")


def _may_be_joined(body: Body, columns: Columns) -> bool:
    """The column that was left over to name the sets holds years."""
    index = columns.naming[0]
    told = body.set_columns or body.role(index) or "step" in columns.roles
    return not told and holds_spans(body.values[index])


def _may_be_lists(body: Body, columns: Columns) -> bool:
    """A quick first look: a column of sets soon repeats itself."""
    index, *more = columns.naming
    told = {"element", "set"} <= body.named.keys() or "weight" in body.named
    if told or more or body.titles[index] == "set":
        return False
    return len(body.rows) > 1 and len(body.values[index]) > len(body.rows) / 4


class _Lists:
    """A table seen as one column for each set."""

    def __init__(self, body: Body, options: TableOptions) -> None:
        self.body, self._padding, self._asked = body, None, bool(options.shape)
        if options.missing is None:
            table, self._padding = without_padding(body)
            self.body = Body(table, options.columns) if self._padding else body

    def likeness(self) -> Likeness | None:
        return likeness_to_lists(self.body)

    def reading(self) -> _Reading:
        if self._padding:
            warn_of_padding(self.body.table.place(self._padding[0]), self._padding[1])
        blank = [] if self._asked else self.body.blank
        _warn_of_blank(self.body, blank, "columns")
        return _Reading("columns", column_entries(self.body, blank))


def _as_lists(lists: _Lists, error: MissingRoleError) -> _Reading:
    like = lists.likeness()
    if not like or (like.repeats and not like.shared):
        others = " or ".join(map(shape_in_words, ("columns", "rows")))
        advice = f"if it lists members, say whether it has {others}"
        if 2 * sum(map(lists.body.holds_grades, lists.body.filled())) > len(lists.body.titles):
            advice = "if all numbers but 0 mark members, use --shape wide; "
            advice += "if they name sets, and each column is a step, use --shape steps"
        raise MissingRoleError(f"{error}; {advice}")
    if like.repeats or not (like.shared or like.ragged):
        _warn_of_both(lists.body, "columns", "long")
    return lists.reading()


def _warn_of_both(body: Body, taken: str, other: str) -> None:
    cause = f"read as {shape_in_words(taken)}, but it could be {shape_in_words(other)}"
    warn(body.table.source, cause)


@dataclass
class _Memberships:
    """What one step holds. If there are `amounts`, each thing counts for its weight."""

    amounts: Amounts | None
    sets: dict[str, list[str]] = field(default_factory=dict)
    others: list[str] = field(default_factory=list)
    nameless: list[Entry] = field(default_factory=list)
    weights: dict[str, Entry] = field(default_factory=dict)  # the row that has each element's

    def add(self, entry: Entry, nameless: bool) -> None:
        for name in entry.sets:
            members = self.sets.setdefault(name, [])
            if entry.element:
                members.append(entry.element)
        if nameless:
            self.nameless.append(entry)
        elif entry.element and not entry.sets:
            self.others.append(entry.element)
        if self.amounts and entry.element and entry.amount:
            other = self.weights.setdefault(entry.element, entry)
            if self.amounts.of(other) != self.amounts.of(entry):
                table = self.amounts.table
                raise table.error(
                    entry.number,
                    f"{quoted(entry.element)} has the weight {entry.amount} here, but "
                    f"{other.amount} in {table.unit} {other.number}; "
                    "an element has one weight in each step",
                )

    def diagram(self, names: Sequence[str]) -> Diagram:
        diagram = diagram_of_sets({name: self.sets.get(name, ()) for name in names}, self.others)
        if self.amounts:
            placed = [(diagram.elements[name], entry) for name, entry in self.weights.items()]
            placed += [(Zone(entry.sets), entry) for entry in self.nameless]
            return diagram_of_counts(names, self.amounts.sums(placed), inclusive=False)
        if rows := Counter(Zone(entry.sets) for entry in self.nameless):
            counts = {zone: float(rows[zone]) for zone in ordered(rows)}
            return Diagram(tuple(names), frozenset(counts) - {OUTSIDE}, counts=counts)
        return diagram


def _steps(table: Table, reading: _Reading, options: TableOptions) -> Iterator[Step]:
    entries = reading.entries
    timeline = Timeline(table, entries, reading.shape in ("spans", "joined"), options.day_first)
    size = sum(len(timeline.span(entry)) * max(1, len(entry.sets)) for entry in entries)
    limits.MEMBERSHIPS.check(size, table.source)
    amounts = Amounts(table, entries) if "weight" in options.columns else None
    steps = [_Memberships(amounts) for _ in timeline.labels]
    for entry in entries:
        for index in timeline.span(entry):
            steps[index].add(entry, reading.nameless)
    if amounts:
        _warn_of_no_weight(table, entries, timeline, steps)
    used = dict.fromkeys(name for entry in entries for name in entry.sets)
    never_marked = [name for name in reading.sets if name not in used]
    order = {name: rank for rank, name in enumerate(dict.fromkeys([*reading.sets, *used]))}
    budget = Budget()
    for label, step in zip(timeline.labels, steps, strict=True):
        fault = limits.fault_at(f"{table.source}, step {quoted(label)}" if label else table.source)
        budget.start_step(fault)
        diagram = step.diagram(sorted([*step.sets, *never_marked], key=order.__getitem__))
        budget.add(diagram, fault)
        yield Step(diagram, label)


def _warn_of_no_weight(
    table: Table, entries: Sequence[Entry], timeline: Timeline, steps: Sequence[_Memberships]
) -> None:
    if not any(entry.amount for entry in entries):
        raise InputError(f"{table.source}: the weight column is empty")
    lacking = [
        entry
        for entry in entries
        if entry.element and not entry.amount
        if any(entry.element not in steps[index].weights for index in timeline.span(entry))
    ]
    if lacking:
        others = len({entry.element for entry in lacking}) - 1
        cause = f"{quoted(lacking[0].element)} has no weight, so it counts for nothing"
        warn(table.place(lacking[0].number), cause + (f", like {others:,} more" if others else ""))

"""Tables that give a number for each zone."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from eulermotion.io.read.names import quoted, warn
from eulermotion.io.read.states.diagram_steps import diagram_of_counts
from eulermotion.io.read.tables.amounts import Amounts
from eulermotion.io.read.tables.body import TOTAL, Body, cell_at, is_amount, parts_of
from eulermotion.io.read.tables.header import AMOUNT
from eulermotion.io.read.tables.steps.joining import holds_spans
from eulermotion.io.read.tables.steps.order import is_timelike
from eulermotion.io.read.tables.steps.timeline import Entry, Timeline
from eulermotion.io.read.tables.table import Table, TableOptions, shape_in_words
from eulermotion.io.read.tables.zone_names import ZoneNames, says_only
from eulermotion.io.read.values import Value
from eulermotion.model.states import Step
from eulermotion.model.zones import Zone, zone_name
from eulermotion.support import limits
from eulermotion.support.errors import InputError

# Unlike a size or a value, which may only describe its row, these are meant to be added up.
_COUNT = re.compile(
    r"(.*[\W_])?(counts?|n|totals?|freq(uency)?|weights?|number[\W_]of|anzahl)([\W_].*)?", re.I
)


@dataclass(frozen=True)
class Counts:
    entries: Sequence[Entry]
    exclusive: bool  # the table itself says that each number is of exactly those sets
    used: Sequence[int | None]  # columns
    sets: Sequence[str] = ()  # those that have a column
    split: bool = False  # the user's separator parted a zone's sets
    exact: Collection[Zone] = ()  # such as "A only", even among inclusive counts


def counts_in(body: Body, options: TableOptions) -> Counts | None:
    """None if the table is not one of counts. If that shape is stated, less is needed to tell."""
    if counts := _Finder(body, options).counts():
        unused = [index for index in body.filled() if index not in counts.used]
        body.warn_of_unused(unused, stepless=not any(entry.first for entry in counts.entries))
    return counts


class _Finder:
    """Sorts the columns into numbers, marks and names, and tries each layout of counts."""

    def __init__(self, body: Body, options: TableOptions) -> None:
        self.body, self.asked, self.split = body, bool(options.shape), options.split
        self.step, self.weight = body.step_column(), body.named.get("weight")
        self.columns = [i for i in body.filled() if i != self.step]
        self.overlapping = [index for index in self.columns if self._names_overlaps(index)]
        self.numeric = [index for index in self.columns if self._is_numeric(index)]
        self.amounts = self._amounts()
        self.marks = [i for i in self.columns if body.marks[i] and i not in self.amounts]
        self.words = [i for i in self.columns if i not in self.numeric and not body.marks[i]]

    def _names_overlaps(self, index: int) -> bool:
        seen = self.body.values[index]
        if self.body.marks[index] or len(seen) > limits.ZONES.most + 1:
            return False
        if all(map(is_amount, seen)):  # codes such as 10 and 01 come before their counts
            return index == self.columns[0] and bool(ZoneNames(seen).coded)
        return ZoneNames(seen).has_overlap()

    def _is_numeric(self, index: int) -> bool:
        """A stray word such as n/a does not change a column's kind. It is refused later."""
        body = self.body
        if index == self.weight or index in body.set_columns or index in self.overlapping:
            return index == self.weight
        if self.overlapping and AMOUNT.fullmatch(body.titles[index]):
            return True
        return body.holds_numbers(index)

    def _amounts(self) -> list[int]:
        """The columns that may hold the one number of each row, the likeliest first."""
        if self.weight is not None:
            return [self.weight]
        titled = [i for i in self.numeric if AMOUNT.fullmatch(self.body.titles[i])]
        varied = [i for i in self.numeric if not self.body.marks[i]]
        return [i for i in titled if i in varied] or titled or varied[-1:] * self.asked

    def counts(self) -> Counts | None:
        chosen = self.body.set_columns
        if not self.numeric:
            return None
        if len(chosen) > 1 or (chosen and self.asked and chosen[0] in self.marks):
            marks = [index for index in chosen if index in self.marks]
            return self._marked(marks, [index for index in chosen if index not in marks])
        if chosen:
            return self._zones_down(chosen[0])
        if self.weight is None and (found := self._zones_across(False)):
            return found
        if self.marks and not self.overlapping and (found := self._marked(self.marks, [])):
            return found
        if zones := self.overlapping or self.words:
            titled = [index for index in zones if self.body.role(index) == "set"]
            return self._zones_down((titled or zones)[0])
        return self._zones_across(True) if self.asked and self.weight is None else None

    def _entries(
        self, index: int, zones: Sequence[Sequence[str]], steps: Sequence[str], headed: bool = True
    ) -> Iterator[Entry]:
        title = self.body.titles[index] * headed
        for (number, cells), sets, step in zip(self.body.rows, zones, steps, strict=True):
            yield Entry(number, "", sets, step, step, cell_at(cells, index), title)

    def _only_group(self, columns: Sequence[int]) -> bool:
        """Whether they only break the counts down, as by sex or region, and name no elements."""
        body = self.body
        return all(
            body.role(index) != "element" and not body.is_various(index, self.step)
            for index in columns
            if not body.marks[index] and not AMOUNT.fullmatch(body.titles[index])
        )

    def _repeats(self, columns: Sequence[int]) -> bool:
        key = [*columns, *([] if self.step is None else [self.step])]
        rows = {tuple(cell_at(cells, index) for index in key) for _, cells in self.body.rows}
        return len(rows) < len(self.body.rows)

    def _adds_up(self) -> bool:
        amount = self.amounts[0]
        titled = _COUNT.fullmatch(self.body.titles[amount]) and not self.body.marks[amount]
        return amount == self.weight or bool(titled)

    def _marked(self, marks: Sequence[int], naming: Sequence[int]) -> Counts | None:
        """A row for each zone, whose sets have columns of their own."""
        if not self.amounts:
            return None
        body, amount = self.body, self.amounts[0]
        others = [i for i in self.columns if i not in (*marks, *naming, amount)]
        worded = any(index in self.words for index in others)
        grouped = self._adds_up() and self._only_group(others)
        if worded and not naming and not (len(marks) > 1 and (grouped or self.asked)):
            return None
        sets = {body.titles[index]: index for index in marks}
        zones = [body.sets_in(cells, sets, naming) for _, cells in body.rows]
        steps = (cell_at(cells, self.step) for _, cells in body.rows)
        once = len(set(zip(steps, map(tuple, zones), strict=True))) == len(zones)
        if not (self.asked or grouped or once and not naming):
            return None
        for index in () if body.set_columns else others:
            body.refuse_word_among_marks(index, after_marks=True)
        entries = list(self._entries(amount, zones, body.steps(self.step)))
        return Counts(entries, True, [self.step, amount, *marks, *naming], [*sets])

    def _zones_across(self, sure: bool) -> Counts | None:
        """A column for each zone, and a row for each step."""
        body, step = self.body, self.step
        names = ZoneNames(body.titles[index] for index in self.columns)
        sets = {index: names.sets(body.titles[index]) for index in self.columns}
        met = {name for zone in sets.values() if len(zone) > 1 for name in zone}
        linked = [i for i in self.columns if met.intersection(sets[i])] * names.has_overlap()
        varied = [index for index in self.numeric if not body.marks[index]]
        sure = sure or any("∪" in body.titles[index] for index in varied)
        if not (sure and not self.words or linked and varied):
            return None
        if self.words and not set(linked) & set(varied):
            return None
        zones = [index for index in self.columns if index in (*self.numeric, *linked)]
        if step is None:
            years = len(body.rows) > 1 and zones[0] not in linked
            years = years and holds_spans(body.values[zones[0]])
            rest = [index for index in self.columns if index not in zones]
            step = rest[0] if rest else zones.pop(0) if years else None
        steps = body.steps(step)
        entries = [e for i in zones for e in self._entries(i, [sets[i]] * len(steps), steps)]
        exact = {Zone(sets[i]) for i in zones if names.is_exact(body.titles[i])}
        only = any(says_only(body.titles[i]) for i in zones)
        return Counts(entries, only, [step, *zones], exact=exact)

    def _zones_down(self, zones: int) -> Counts | None:
        """A row for each zone. The steps have one column together, or one each."""
        body, numeric = self.body, self.numeric
        names, title = body.values[zones], body.titles[zones]
        if len(names) > limits.ZONES.most + 1 and not self.asked:
            return None
        dated = [index for index in numeric if is_timelike(body.titles[index])]
        if self.step is not None or self.weight is not None or 2 * len(dated) <= len(numeric):
            dated = []
        known = ZoneNames([*names, *([title] if len(dated) == 1 else [])])
        if not self.asked and not self._are_zones(zones, dated, known.has_overlap()):
            return None
        texts = [cell_at(cells, zones) for _, cells in body.rows]
        if not all(texts):
            raise body.table.error(body.rows[texts.index("")][0], "the row names no sets")
        parted = {t: parts_of(t, self.split) for t in names if self.split and self.split in t}
        read = {text: parted.get(text) or known.sets(text) for text in names}
        sets, columns = [read[text] for text in texts], dated or (self.amounts or numeric)[:1]
        if dated and any(title in found for found in read.values()):  # there is no header
            columns = dated[:1]
            entries = [Entry(body.number, "", known.sets(title), amount=body.titles[dated[0]])]
            entries += self._entries(dated[0], sets, body.steps(None), headed=False)
        elif dated:
            entries = [
                e for i in dated for e in self._entries(i, sets, [body.titles[i]] * len(sets))
            ]
        else:
            entries = list(self._entries(columns[0], sets, body.steps(self.step)))
        used = [self.step, zones, *columns]
        exact = {Zone(read[text]) for text in names if known.is_exact(text)}
        return Counts(entries, any(map(says_only, names)), used, split=bool(parted), exact=exact)

    def _are_zones(self, zones: int, dated: Sequence[int], overlaps: bool) -> bool:
        """Rather than elements, or the sets of elements in another column."""
        body, amount = self.body, (self.amounts or self.numeric)[0]
        others = [i for i in self.columns if i not in (zones, amount, *dated)]
        words = [index for index in others if index in self.words]
        if overlaps:
            ids = any(body.role(index) == "element" for index in (amount, *others))
            counted = not self._repeats([zones]) or bool(self.amounts or dated) or not ids
            return counted and self._only_group(words)
        sets = [i for i in others if body.marks[i] or holds_spans(body.values[i])]
        if TOTAL.fullmatch(body.titles[amount]):  # of a row of a matrix
            sets += [i for i in others if body.holds_grades(i) and body.has_zero(i)]
        if words or len(sets) > 1 or body.role(zones) == "element":
            return False
        if all(body.marks[index] for index in self.numeric) and self.weight is None:
            return False
        if self._repeats([zones]):
            return bool(self.amounts) and self._adds_up() and not sets
        return bool(self.amounts) and not (sets and self.weight is not None) or len(dated) > 1


def steps_of_counts(table: Table, counts: Counts, options: TableOptions) -> list[Step]:
    entries = _without_totals(table, counts.entries)
    timeline = Timeline(table, entries, False, options.day_first)
    amounts = Amounts(table, entries)
    placed: list[list[tuple[Zone, Entry]]] = [[] for _ in timeline.labels]
    for entry in entries:
        placed[timeline.span(entry)[0]].append((Zone(entry.sets), entry))
    one_column = len({entry.heading for entry in entries}) == 1
    if "weight" not in options.columns:
        _warn_of_sums(table, placed, one_column)
    blank = next((entry for entry in entries if not entry.amount), None)
    if blank and one_column and options.missing is None:  # in a grid, blanks are the usual zeros
        warn(table.place(blank.number), "the row has no number, so it counts for nothing")
    steps = [amounts.sums(step) for step in placed]
    contours = dict.fromkeys([*counts.sets, *(s for entry in entries for s in entry.sets)])
    inclusive = options.shape == "inclusive-counts" if options.shape else None
    diagrams = [
        diagram_of_counts(
            [s for s in contours if any(s in z for z in given)], given, inclusive, counts.exact
        )
        for given in steps
    ]
    # The count of a union is no set, and has already shown which reading fits.
    settled = contours.keys() - {name for diagram in diagrams for name in diagram.contours}
    if not options.shape and not counts.exclusive and not settled:
        with suppress(InputError):  # then the counts cannot be inclusive
            _warn_of_other_reading(table, steps)
    return [Step(diagram, label) for diagram, label in zip(diagrams, timeline.labels, strict=True)]


def _without_totals(table: Table, entries: Sequence[Entry]) -> Sequence[Entry]:
    """A zone called Total is a sum of the others, unless it is a set that overlaps one."""
    totals = [entry for entry in entries if any(map(TOTAL.fullmatch, entry.sets))]
    if not 0 < len(totals) < len(entries) or any(len(entry.sets) > 1 for entry in totals):
        return entries
    cause = f"{quoted(totals[0].sets[0])} is taken for a sum of the zones, and left out"
    warn(table.place(totals[0].number), cause)
    return [entry for entry in entries if not any(map(TOTAL.fullmatch, entry.sets))]


def _warn_of_sums(
    table: Table, placed: Sequence[Sequence[tuple[Zone, Entry]]], one_column: bool
) -> None:
    for step in placed:
        firsts: dict[Zone, Entry] = {}
        for zone, entry in step:
            if (first := firsts.setdefault(zone, entry)) is not entry:
                cause = f"the zone {zone_name(zone)} is already in {table.unit} {first.number}"
                flag = f"; --weight-column {quoted(entry.heading)} says that this is meant"
                advice = flag if one_column and entry.heading else ""
                warn(table.place(entry.number), f"{cause}, so its numbers are added up{advice}")
                return


def _warn_of_other_reading(table: Table, steps: Sequence[dict[Zone, Value]]) -> None:
    for given in steps:
        diagram_of_counts((), given, inclusive=True)
    read = f"read as {shape_in_words('counts')}"
    if any(len(zone) > 1 for given in steps for zone in given):
        warn(table.source, f"{read}, but they could be {shape_in_words('inclusive-counts')}")
    elif any(len(given) > 1 for given in steps):
        warn(table.source, f'{read}; no row has two sets, such as "A & B", so none overlap')

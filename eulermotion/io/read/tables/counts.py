"""Tables that give a number for each zone."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from eulermotion.io.read.states.counts import diagram_of_counts
from eulermotion.io.read.tables.amounts import Amounts
from eulermotion.io.read.tables.body import TOTAL, Body, parts_of, sets_of_rows
from eulermotion.io.read.tables.column import Column, is_amount
from eulermotion.io.read.tables.header import AMOUNT
from eulermotion.io.read.tables.steps.order import is_timelike
from eulermotion.io.read.tables.steps.timeline import Contents, Entry, Timeline
from eulermotion.io.read.tables.table import Table, TableOptions, repeats, shape_in_words
from eulermotion.io.read.values import Value
from eulermotion.io.read.zone_names import NamedZones, says_only
from eulermotion.model.states import Step
from eulermotion.model.zones import Zone, zone_name
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn

# Unlike a size or a value, which may only describe its row, these are meant to be added up.
_COUNT = re.compile(
    r"(.*[\W_])?(counts?|n|totals?|freq(uency)?|weights?|number[\W_]of|anzahl)([\W_].*)?", re.I
)


class CountsFinder:
    """Sorts the columns into numbers, marks and names, and tries each layout of counts."""

    def __init__(self, body: Body, options: TableOptions) -> None:
        self.body, self.asked, self.split = body, bool(options.shape), options.split
        self.shape = options.shape or "counts"
        self.step, self.weight = body.step_column(), body.named.get("weight")
        self.columns = [column for column in body.filled if column != self.step]
        self.overlapping = [*filter(self._names_overlaps, self.columns)]
        self.numeric = [*filter(self._is_numeric, self.columns)]
        self.varied = [column for column in self.numeric if not column.holds_marks]
        self.amounts = self._amounts()
        self.marks = [c for c in self.columns if c.holds_marks and c not in self.amounts]
        self.words = [c for c in self.columns if c not in self.numeric and not c.holds_marks]

    def _names_overlaps(self, column: Column) -> bool:
        if column.holds_marks or len(column.values) > limits.ZONES.most + 1:
            return False
        if all(map(is_amount, column.values)):  # codes such as 10 and 01 come before their counts
            return column == self.columns[0] and bool(NamedZones(column.values).coded)
        return NamedZones(column.values).has_overlap()

    def _is_numeric(self, column: Column) -> bool:
        """A stray word such as n/a does not change a column's kind. It is refused later."""
        if column in (self.weight, *self.body.set_columns, *self.overlapping):
            return column == self.weight
        return bool(self.overlapping and AMOUNT.fullmatch(column.title)) or column.holds_numbers

    def _amounts(self) -> list[Column]:
        """The columns that may hold the one number of each row, the likeliest first."""
        if self.weight:
            return [self.weight]
        titled = [column for column in self.numeric if AMOUNT.fullmatch(column.title)]
        return [c for c in titled if c in self.varied] or titled or self.varied[-1:] * self.asked

    def counts(self) -> Contents | None:
        """None if the table is not one of counts. If that shape is stated, less is needed."""
        chosen = self.body.set_columns
        if not self.numeric:
            return None
        if len(chosen) > 1 or (chosen and self.asked and chosen[0] in self.marks):
            marks = [column for column in chosen if column in self.marks]
            return self._marked(marks, [column for column in chosen if column not in marks])
        if chosen:
            return self._zones_down(chosen[0])
        if not self.weight and (found := self._zones_across(False)):
            return found
        if self.marks and not self.overlapping and (found := self._marked(self.marks, [])):
            return found
        if zones := self.overlapping or self.words:
            return self._zones_down(next((c for c in zones if c.role == "set"), zones[0]))
        return self._zones_across(True) if self.asked and not self.weight else None

    def _found(self, entries: list[Entry], used: Sequence[Column | None], **said: Any) -> Contents:
        unused = [column for column in self.columns if column not in used]
        self.body.warn_of_unused(unused, stepless=not any(entry.first for entry in entries))
        return Contents(self.shape, entries, **said)

    def _entries(
        self, column: Column, zones: Sequence[Sequence[str]], steps: Sequence[str]
    ) -> list[Entry]:
        rows = zip(self.body.numbers, zones, steps, column.cells, strict=True)
        return [Entry(n, "", sets, step, step, cell, column.title) for n, sets, step, cell in rows]

    def _only_group(self, columns: Sequence[Column]) -> bool:
        """Whether they only break the counts down, as by sex or region, and name no elements."""
        named = [c for c in columns if not c.holds_marks and not AMOUNT.fullmatch(c.title)]
        return not any(column.role == "element" or column.is_various(self.step) for column in named)

    def _adds_up(self, amount: Column) -> bool:
        return amount == self.weight or bool(
            _COUNT.fullmatch(amount.title) and amount in self.varied
        )

    def _marked(self, marks: Sequence[Column], naming: Sequence[Column]) -> Contents | None:
        """A row for each zone, whose sets have columns of their own."""
        if not self.amounts:
            return None
        body, amount = self.body, self.amounts[0]
        others = [column for column in self.columns if column not in (*marks, *naming, amount)]
        worded = any(column in self.words for column in others)
        grouped = self._adds_up(amount) and self._only_group(others)
        if worded and not naming and not (len(marks) > 1 and (grouped or self.asked)):
            return None
        body.refuse_same_titles(marks)
        sets = {column.title: column for column in marks}
        zones = sets_of_rows(sets.values(), naming)
        once = len({*zip(body.cells(self.step), zones, strict=True)}) == len(zones)
        if not (self.asked or grouped or once and not naming):
            return None
        for column in () if body.set_columns else others:
            body.refuse_word_among_marks(column, after_marks=True)
        entries = self._entries(amount, zones, body.steps(self.step))
        return self._found(entries, [amount, *marks, *naming], sets=[*sets], exclusive=True)

    def _zones_across(self, sure: bool) -> Contents | None:
        """A column for each zone, and a row for each step."""
        step, varied = self.step, self.varied
        names = NamedZones(column.title for column in self.columns)
        sets = {column: names.sets(column.title) for column in self.columns}
        met = {name for zone in sets.values() if len(zone) > 1 for name in zone}
        linked = [c for c in self.columns if met.intersection(sets[c])] * names.has_overlap()
        sure = sure or any("∪" in column.title for column in varied)
        if not (sure and not self.words or linked and varied):
            return None
        if self.words and not set(linked) & set(varied):
            return None
        zones = [column for column in self.columns if column in (*self.numeric, *linked)]
        if not step:
            years = len(zones[0].cells) > 1 and zones[0] not in linked and zones[0].holds_spans
            rest = [column for column in self.columns if column not in zones]
            step = rest[0] if rest else zones.pop(0) if years else None
        steps = self.body.steps(step)
        entries = [e for c in zones for e in self._entries(c, [sets[c]] * len(steps), steps)]
        exact = {Zone(sets[column]) for column in zones if names.is_exact(column.title)}
        only = any(says_only(column.title) for column in zones)
        return self._found(entries, [step, *zones], exclusive=only, exact=exact)

    def _zones_down(self, zones: Column) -> Contents | None:
        """A row for each zone. The steps have one column together, or one each."""
        body, numeric, names = self.body, self.numeric, zones.values
        if len(names) > limits.ZONES.most + 1 and not self.asked:
            return None
        dated = [column for column in numeric if is_timelike(column.title)]
        if self.step or self.weight or 2 * len(dated) <= len(numeric):
            dated = []
        known = NamedZones([*names, *([zones.title] if len(dated) == 1 else [])])
        if not self.asked and not self._are_zones(zones, dated, known.has_overlap()):
            return None
        if not all(zones.cells):
            raise body.table.error(body.numbers[zones.cells.index("")], "the row names no sets")
        parted = {t: parts_of(t, self.split) for t in names if self.split and self.split in t}
        read = {text: parted.get(text) or known.sets(text) for text in names}
        sets, columns = [read[text] for text in zones.cells], dated or (self.amounts or numeric)[:1]
        if dated and any(zones.title in found for found in read.values()):  # there is no header
            columns = dated[:1]
            entries = [Entry(body.number, "", known.sets(zones.title), amount=dated[0].title)]
            entries += self._entries(Column(0, "", dated[0].cells), sets, body.steps(None))
        elif dated:
            entries = [e for c in dated for e in self._entries(c, sets, [c.title] * len(sets))]
        else:
            entries = self._entries(columns[0], sets, body.steps(self.step))
        used, only = [zones, *columns], any(map(says_only, names))
        exact = {Zone(read[text]) for text in names if known.is_exact(text)}
        return self._found(entries, used, split=bool(parted), exclusive=only, exact=exact)

    def _are_zones(self, zones: Column, dated: Sequence[Column], overlaps: bool) -> bool:
        """Rather than elements, or the sets of elements in another column."""
        amount = (self.amounts or self.numeric)[0]
        repeated = self.body.has_repeats([zones, self.step])
        others = [column for column in self.columns if column not in (zones, amount, *dated)]
        words = [column for column in others if column in self.words]
        if overlaps:
            ids = any(column.role == "element" for column in (amount, *others))
            counted = not repeated or bool(self.amounts or dated) or not ids
            return counted and self._only_group(words)
        sets = [column for column in others if column.holds_marks or column.holds_spans]
        if TOTAL.fullmatch(amount.title):  # of a row of a matrix
            sets += [column for column in others if column.holds_grades and column.has_zero]
        if words or len(sets) > 1 or zones.role == "element" or not (self.varied or self.weight):
            return False
        if repeated:
            return bool(self.amounts) and self._adds_up(amount) and not sets
        return bool(self.amounts) and not (sets and self.weight) or len(dated) > 1


def steps_of_counts(table: Table, counts: Contents, options: TableOptions) -> list[Step]:
    entries = _without_totals(table, counts.entries)
    timeline = Timeline(table, entries, False, options.day_first)
    amounts, by_step = Amounts(table, entries), timeline.by_step()
    one_column = len({entry.heading for entry in entries}) == 1
    if "weight" not in options.columns:
        _warn_of_sums(table, by_step, one_column)
    blank = next((entry for entry in entries if not entry.amount), None)
    if blank and one_column and options.missing is None:  # in a grid, blanks are the usual zeros
        table.warn(blank.number, "the row has no number, so it counts for nothing")
    steps = [amounts.sums((Zone(entry.sets), entry) for entry in step) for step in by_step]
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
    table.warn(totals[0].number, cause)
    return [entry for entry in entries if not any(map(TOTAL.fullmatch, entry.sets))]


def _warn_of_sums(table: Table, by_step: Sequence[Sequence[Entry]], one_column: bool) -> None:
    for step in by_step:
        for entry, first in repeats(step, lambda entry: Zone(entry.sets)):
            zone = zone_name(Zone(entry.sets))
            cause = f"the zone {zone} is already in {table.unit} {first.number}"
            flag = f"; --weight-column {quoted(entry.heading)} says that this is meant"
            advice = flag if one_column and entry.heading else ""
            table.warn(entry.number, f"{cause}, so its numbers are added up{advice}")
            return


def _warn_of_other_reading(table: Table, steps: Sequence[dict[Zone, Value]]) -> None:
    for given in steps:
        diagram_of_counts((), given, inclusive=True)
    read = f"read as {shape_in_words('counts')}"
    if any(len(zone) > 1 for given in steps for zone in given):
        warn(table.source, f"{read}, but they could be {shape_in_words('inclusive-counts')}")
    elif any(len(given) > 1 for given in steps):
        warn(table.source, f'{read}; no row has two sets, such as "A & B", so none overlap')

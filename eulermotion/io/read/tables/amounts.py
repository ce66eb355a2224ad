"""A table's counts or weights: what each cell means, and their sum in each zone."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from eulermotion.io.read.tables.steps.order import numbers_in
from eulermotion.io.read.tables.steps.timeline import Entry, Timeline
from eulermotion.io.read.tables.table import Table
from eulermotion.io.read.values import Origin, Value
from eulermotion.model.zones import Zone
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted

_SHARES = re.compile(r"%|percent", re.I)  # in a header, it puts % after every number
_HUNDREDS = re.compile(r"[1-9]\d\d")  # beside 3, 2.500 is no likelier to be 2500 than 2.5
_POINT, _COMMA = range(2)  # the decimal marks, in the order of `numbers_in`


class Amounts:
    """The entries' numbers, all read with the same decimal mark."""

    def __init__(self, table: Table, entries: Sequence[Entry], summed: bool = True) -> None:
        self.table = table
        self._firsts = _first_of_each(entries)
        self._readings = {entry.amount: self._read(entry) for entry in self._firsts}
        self._shares = any(map(_is_share, self._firsts))
        self._mark = self._decimal_mark()
        for entry in self._firsts if summed else ():
            if self.of(entry) < 0:
                raise table.error(entry.number, f"{_cell(entry)} is negative")
            if self._shares and self.of(entry) and not _is_share(entry):
                cause = 'is not a share like the others, such as "30%"'
                raise table.error(entry.number, f"{_cell(entry)} {cause}")

    def of(self, entry: Entry) -> Decimal:
        """An empty cell is 0."""
        return self.number(entry.amount)

    def number(self, text: str) -> Decimal:
        readings = self._readings.get(text) or numbers_in(text.removesuffix("%").strip())
        return readings[self._mark] or readings[1 - self._mark] or Decimal()

    def sums(self, placed: Iterable[tuple[Zone, Entry]]) -> dict[Zone, Value]:
        """As a states file would have them, each at the place of its first row."""
        zones: dict[Zone, list[Entry]] = {}
        for zone, entry in placed:
            zones.setdefault(zone, []).append(entry)
        return {
            zone: Value(
                f"{sum(map(self.of, entries))}" + ("%" if self._shares else ""),
                Origin(self.table.place(entries[0].number)),
            )
            for zone, entries in zones.items()
        }

    def weights(self, timeline: Timeline) -> list[dict[str, Entry]]:
        """In each step, the row that has each element's weight."""
        table, named = self.table, [entry for entry in timeline.entries if entry.element]
        if not self._firsts:
            raise InputError(f"{table.source}: the weight column is empty")
        weights: list[dict[str, Entry]] = [{} for _ in timeline.labels]
        for entry in named:
            for index in timeline.span(entry) if entry.amount else ():
                other = weights[index].setdefault(entry.element, entry)
                if self.of(other) != self.of(entry):
                    raise table.error(
                        entry.number,
                        f"{quoted(entry.element)} has the weight {entry.amount} here, but "
                        f"{other.amount} in {table.unit} {other.number}; "
                        "an element has one weight in each step",
                    )
        blank = (entry for entry in named if not entry.amount)
        if lacking := [
            e for e in blank if any(e.element not in weights[i] for i in timeline.span(e))
        ]:
            others = len({entry.element for entry in lacking}) - 1
            cause = f"{quoted(lacking[0].element)} has no weight, so it counts for nothing"
            more = f", like {others:,} more" if others else ""
            table.warn(lacking[0].number, cause + more)
        return weights

    def _read(self, entry: Entry) -> tuple[Decimal | None, Decimal | None]:
        readings = numbers_in(entry.amount.removesuffix("%").strip())
        if readings != (None, None):
            return readings
        advice = f"if it stands for an empty cell, use --missing {quoted(entry.amount)}"
        if re.search(r"\d", entry.amount):
            advice = "write only the number, such as 1200 or 1.5"
        raise self.table.error(entry.number, f"{_cell(entry)} is not a number; {advice}")

    def _decimal_mark(self) -> int:
        """A number such as 2.600 follows those that can be read in only one way."""
        sure: dict[int, Entry] = {}
        doubtful = []
        for entry in self._firsts:
            by_point, by_comma = self._readings[entry.amount]
            if by_point is None or by_comma is None:
                sure.setdefault(_COMMA if by_point is None else _POINT, entry)
            elif by_point != by_comma:
                doubtful.append(entry)
        if not doubtful or len(sure) == 1:
            return next(iter(sure), _POINT)
        if sure:
            one, other = (quoted(entry.amount) for entry in sure.values())
            raise self.table.error(
                doubtful[0].number,
                f"{_cell(doubtful[0])} could have thousands or decimals, as the table has both "
                f"{one} and {other}; write all numbers one way",
            )
        return self._guessed_mark(doubtful)

    def _guessed_mark(self, doubtful: Sequence[Entry]) -> int:
        """Semicolons go with decimal commas. But beside 400, nobody writes 2.6 as 2.600."""
        entry, separator = doubtful[0], self.table.separator
        written = _POINT if "." in entry.amount else _COMMA
        if self._shares:
            return written
        usual = _COMMA if separator == ";" else _POINT
        whole = next(filter(_HUNDREDS.fullmatch, self._readings), "")
        grouped = whole and (written == _COMMA or any(e.amount.endswith("0") for e in doubtful))
        if separator == "," and written == _POINT and grouped:
            cause = f"could have decimals, or thousands as it is beside {whole}"
            advice = (
                f"write {entry.amount}0 or {entry.amount.replace('.', '')}, and others likewise"
            )
            raise self.table.error(entry.number, f"{_cell(entry)} {cause}; {advice}")
        if not separator and written == _POINT:  # a typed number, unless it was kept as text
            mark, plain = _POINT, not grouped
        else:
            mark = 1 - written if grouped else usual
            plain = separator == ","
        if not plain:
            taken, other = (self._readings[entry.amount][m] or Decimal() for m in (mark, 1 - mark))
            role = "decimals, not thousands" if mark == written else "thousands, not decimals"
            self.table.warn(
                entry.number,
                f"{_cell(entry)} is read as {taken.normalize():f}, with its "
                f"{('point', 'comma')[written]} taken to mark {role}; "
                f"if it means {other.normalize():f}, write {other}{'0' if mark != written else ''}",
            )
        return mark


def _first_of_each(entries: Sequence[Entry]) -> list[Entry]:
    firsts: dict[tuple[str, str], Entry] = {}
    for entry in entries:
        if entry.amount:
            firsts.setdefault((entry.amount, entry.heading), entry)
    return list(firsts.values())


def _is_share(entry: Entry) -> bool:
    return entry.amount.endswith("%") or bool(_SHARES.search(entry.heading))


def _cell(entry: Entry) -> str:
    return quoted(entry.amount) + (f" under {quoted(entry.heading)}" if entry.heading else "")

"""The grammar of conditions. Each part is read, and tried on the rows that it can still decide.

    condition = all {"or" all}          all = one {"and" one}
    one       = "not" one | "(" condition ")" | column [sign value | ["not"] "in" values]

The table's own headers and cells tell where a name without quotes ends.
"""

import re

from eulermotion.io.read.tables.column import Column
from eulermotion.io.read.tables.conditions.comparing import Cells, Rows, Term
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, tidy

_SIGNS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "=<": "<=", "=>": ">="}
_SIGN = r"[=!<>]=|<>|=[<>]|[=<>≠≤≥]|(?<!\w)(?:not\s+)?in(?=[\s(\[])"
_END = r"\s(?:and|or)(?=[\s(]|$)|\)|$"
_QUOTED = r"""(["'`])((?:(?!\1).|\1\1)*)\1(?!\1)|[“‘„](.*?)[”’“](?!\w)"""
_LONGEST = 20_000  # characters in a condition


class Condition:
    def __init__(self, text: str, flag: str, cells: Cells) -> None:
        self.text, self.cells, self.at = text, cells, 0
        self.place = f"{cells.table.source}: {flag} {quoted(text)}"
        self.last = text  # the first of the parts joined by "and" that leaves no row

    def among(self, rows: Rows) -> Rows:
        """Those for which it holds."""
        if len(self.text) > _LONGEST:
            raise self.error(f"it has more than {_LONGEST:,} characters")
        self.at, self.cells.place = 0, self.place
        found = self._any(rows, 0)
        if not self._take("$"):
            raise self._expected('"and", "or" or the end')
        return found

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def _expected(self, what: str) -> InputError:
        rest = self.text[self.at :].strip()
        return self.error(f"expected {what}, but found {quoted(rest) if rest else 'no more'}")

    def _take(self, pattern: str) -> re.Match[str] | None:
        self.at = len(self.text) - len(self.text[self.at :].lstrip())
        if found := re.compile(pattern, re.IGNORECASE).match(self.text, self.at):
            self.at = found.end()
        return found

    def _any(self, rows: Rows, depth: int) -> Rows:
        found = self._all(rows, depth)
        while self._take(r"or\b"):
            found = found | self._all(rows - found, depth)
            self.last = self.last if depth else self.text
        return found

    def _all(self, rows: Rows, depth: int) -> Rows:
        while True:
            start, before, rows = self.at, rows, self._one(rows, depth)
            if before and not rows and not depth:
                self.last = self.text[start : self.at]
            if not self._take(r"and\b"):
                return rows

    def _one(self, rows: Rows, depth: int) -> Rows:
        limits.NESTING.enforce(depth, self.error)
        start, term = self.at, self._term(f"{_SIGN}|{_END}", None)
        if not (column := self.cells.column(term.text)):
            self.at = start
            if self._take(r"not\b"):
                return rows - self._one(rows, depth + 1)
            if self._take(r"\("):
                found = self._any(rows, depth + 1)
                if not self._take(r"\)"):
                    raise self._expected('a closing ")"')
                return found
            if not term.text:
                raise self._expected("the header of a column")
            hint = suggestion(term.text, self.cells.body.titles, however_far=True)
            raise self.error(f"there is no column {quoted(term.text)}{hint}")
        if not (found_sign := self._take(_SIGN)):
            if not column.holds_marks:
                raise self._expected(f"=, !=, <, <=, >, >= or in after {quoted(column.title)}")
            return self.cells.equal(column, [Term("yes")], rows)
        sign = _SIGNS.get(found_sign[0], found_sign[0].lower())
        terms = self._list(column) if sign.endswith("in") else [self._value(_END, column)]
        if sign[0] in "<>":
            return self.cells.ordered(column, sign, terms[0], rows)
        negated = sign not in ("=", "in")
        found = self.cells.equal(column, terms, rows, negated)
        return rows - found if negated else found

    def _list(self, column: Column) -> list[Term]:
        opened = self._take(r"[(\[]")
        ends = r",|[)\]]|$" if opened else f",|{_END}"
        terms = [self._value(ends, column)]
        while self._take(r",(?!\s*[)\]])"):
            terms.append(self._value(ends, column))
        if opened and not self._take(r",?\s*[)\]]"):
            raise self._expected("a comma or a closing bracket")
        return terms

    def _value(self, ends: str, column: Column) -> Term:
        if not any(term := self._term(ends, column)):
            raise self._expected("a value, or '' for an empty cell")
        return term

    def _term(self, ends: str, column: Column | None) -> Term:
        """A header or a cell of the column: the longest that there is, or else the shortest."""
        if found := self._take(_QUOTED):
            mark = found[1] or '"'
            return Term(tidy((found[2] or found[3] or "").replace(2 * mark, mark)), mark)
        rest = self.text[self.at :]
        stops = re.finditer(f"(?={ends})", rest[: limits.TEXT.most], re.IGNORECASE)
        texts = [rest[: stop.start()] for stop in stops]
        known = (text for text in reversed(texts) if text and self.cells.has(column, text.strip()))
        whole = (text for text in texts if text.count("(") <= text.count(")"))
        text = next(known, None) or next(whole, texts[0])
        if text[:1] in ('"', "'", "`") and not self.cells.has(column, text.strip()):
            raise self.error(f"the quote before {quoted(text[1:])} is not closed")
        self.at += len(text)
        return Term(text.strip())

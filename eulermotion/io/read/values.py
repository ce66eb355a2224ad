"""The one validator: a value that knows where it stands, so that a complaint can say so.

States files, layout files and the arguments of calls are all read through it. The command line
imports it, so it stays light.
"""

import math
import numbers
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import listing, quoted, suggestion, tidy

T = TypeVar("T")

_LARGEST = 1e15  # whole numbers are exact up to here, and their squares do not overflow
_LARGEST_TYPED = 1e100  # beyond this, areas overflow
_MOST_SHOWN = 60  # characters of a bad value
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(frozen=True)
class Origin:
    name: str
    line_of: Callable[[Sequence[str | int]], int | None] = lambda path: None
    # A program wrote the values: text is kept to the letter, and is never taken for a number.
    typed: bool = False


def argument(name: str, raw: object) -> "Value":
    """The value of a keyword or a flag."""
    return Value(raw, Origin(name, typed=True))


def is_list(raw: object) -> bool:
    if isinstance(raw, str | bytes | Mapping):
        return False
    return isinstance(raw, Iterable) and getattr(raw, "ndim", 1) > 0


def is_single(raw: object) -> bool:
    return type(raw) is str or not (isinstance(raw, Mapping) or is_list(raw))


def is_missing(raw: object) -> bool:
    """None, NaN, NaT or pandas' NA."""
    if raw is None or type(raw).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return isinstance(raw, numbers.Number) and raw != raw


def text_of(raw: object) -> str:
    """A single value as the name that it stands for."""
    if isinstance(raw, bool):
        return str(raw).lower()
    if type(raw) is str:
        return tidy(raw)
    if is_missing(raw):
        return ""
    # A column of whole numbers turns to floats as soon as it has a gap.
    fractional = isinstance(raw, numbers.Real) and not isinstance(raw, numbers.Integral)
    return str(int(float(raw))) if fractional and float(raw).is_integer() else tidy(str(raw))  # type: ignore[arg-type]


@dataclass(slots=True)
class Value:
    raw: Any
    origin: Origin
    parent: "Value | None" = None
    key: str | int = ""
    title: str = ""  # stands for the path so far in messages: "step 3"

    def place(self, with_line: bool = True) -> str:
        """Finding the line means parsing the file again, which only an error is worth."""
        path: list[str | int] = []
        words: list[str] = []
        title = ""
        value = self
        while value.parent is not None:
            path.insert(0, value.key)
            title = title or value.title
            if not title:
                key = value.key
                words.insert(0, f"item {key + 1}" if isinstance(key, int) else quoted(key)[1:-1])
            value = value.parent
        if len(words) > 8:
            words[3:-4] = ["…"]
        line = self.origin.line_of(path) if path and with_line else None
        parts = (self.origin.name, f"line {line}" if line else "", title, " > ".join(words))
        return ", ".join(filter(None, parts))

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place()}: {cause}")

    def expected(self, what: str) -> InputError:
        if isinstance(self.raw, Mapping):
            found = "a mapping"
        elif is_list(self.raw):
            found = "a list"
        elif self.origin.typed:
            found = repr(self.raw)[:_MOST_SHOWN]
        else:
            found = quoted(text_of(self.raw)) if text_of(self.raw) else "nothing"
        return self.error(f"expected {what}, but found {found}")

    def within(self, limit: limits.Limit, count: int) -> None:
        limit.enforce(count, self.error)

    def child(self, key: str | int, raw: object) -> "Value":
        return Value(raw, self.origin, self, key)

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.raw, Mapping)

    @property
    def is_single(self) -> bool:
        return is_single(self.raw)

    def _listed(self, what: str) -> Sequence[object]:
        if type(self.raw) is list:
            return self.raw
        if self.raw is None:
            return []
        if not is_list(self.raw):
            raise self.expected(what)
        if isinstance(self.raw, Set) and not isinstance(self.raw, type({}.keys())):
            return sorted(self.raw, key=_sort_key)  # a set's own order varies from run to run
        self.raw = list(self.raw)  # a generator can be run only once
        return self.raw

    def items(self, what: str = "a list") -> list["Value"]:
        return [self.child(index, raw) for index, raw in enumerate(self._listed(what))]

    def one_or_more(self, what: str = "a list") -> list["Value"]:
        """The items of a list, or a single value that stands for a list of one."""
        return [self] if self.is_single and self.raw is not None else self.items(what)

    def numbered(self, noun: str, limit: limits.Limit) -> list["Value"]:
        """One or more items, which messages call "step 1", "step 2" and so on."""
        if not (items := self.items(f"a list of {noun}s")):
            raise self.error(f"there are no {noun}s")
        self.within(limit, len(items))
        for number, item in enumerate(items, 1):
            item.title = f"{noun} {number}"
        return items

    def entries(self, what: str = "a mapping") -> dict[str, "Value"]:
        """A mapping whose keys are the user's names."""
        if self.raw is None or (type(self.raw) is list and not self.raw):
            return {}
        if not self.is_mapping:
            raise self.expected(what)
        entries = {}
        for key, raw in self.raw.items():
            name = self.child(str(key), key).name()
            if name in entries:
                raise self.child(str(key), key).error(f"{quoted(name)} is given twice")
            entries[name] = self.child(str(key), raw)
        return entries

    def fields(self, known: Collection[str] | None, required: Collection[str] = ()) -> "Fields":
        """A mapping whose keys are the format's. If none are `known`, any may be there."""
        examples = ", ".join([*(known or required)][:3])
        entries = self.entries("a mapping" + (f" with keys such as {examples}" if examples else ""))
        for key, value in entries.items():
            if known is not None and key not in known:
                raise value.error(f"unknown key {quoted(key)}{suggestion(key, known)}")
        for key in required:
            if key not in entries:
                raise self.error(f"the key {quoted(key)} is missing")
        return Fields(self, entries)

    def text(self) -> str:
        if self.origin.typed:
            if not isinstance(self.raw, str):
                raise self.expected("text")
            return self.raw
        if not self.is_single:
            raise self.expected("text")
        text = text_of(self.raw)
        self.within(limits.TEXT, len(text))
        return text

    def name(self) -> str:
        if self.origin.typed:
            return self.text()
        if not self.is_single or not (name := self.text()):
            raise self.expected("a name")
        return name

    def names(self, padded: bool = False) -> list[str]:
        """If the list may be `padded`, its missing values are left out."""
        listed = self._listed("a list of names, such as [a, b]")
        # Most of a large file is read here, so a Value is made only for what may be a fault.
        names = [tidy(raw) if type(raw) is str else "" for raw in listed]
        for index, name in enumerate(names):
            if not 0 < len(name) <= limits.TEXT.most and not (padded and is_missing(listed[index])):
                names[index] = self.child(index, listed[index]).name()
        return list(filter(None, names))

    def choice(self, choices: Collection[str], kind: str) -> str:
        word = self.name()
        for choice in choices:
            if word.casefold() == choice.casefold():
                return choice
        # Short words look alike without meaning alike: "xor" is no slip for "or".
        hint = suggestion(word, choices) if len(word) > 4 else listing(choices)
        raise self.error(f"unknown {kind} {quoted(word)}{hint}")

    def flag(self) -> bool:
        word = text_of(self.raw).lower() if self.is_single else "?"
        if word and word not in _FLAGS:
            raise self.expected("true or false")
        return _FLAGS.get(word, False)

    def number(self) -> float:
        kinds = numbers.Real if self.origin.typed else str | numbers.Number
        if isinstance(self.raw, bool) or not isinstance(self.raw, kinds):
            raise self.expected("a number")
        try:
            number = float(self.raw)  # type: ignore[arg-type]
        except (ValueError, TypeError, OverflowError):
            raise self.expected("a number") from None
        largest = _LARGEST_TYPED if self.origin.typed else _LARGEST
        if not math.isfinite(number) or abs(number) > largest:
            raise self.expected(f"a number no larger than {largest:g}")
        return number

    def positive(self) -> float:
        if (number := self.number()) < 1 / (_LARGEST_TYPED if self.origin.typed else _LARGEST):
            raise self.expected("a number above 0")
        return number

    def between(self, least: float, most: float) -> float:
        with suppress(InputError):
            if least <= (number := self.number()) <= most:
                return number
        raise self.expected(f"a number from {least:g} to {most:g}")

    def whole(self, least: int, most: int) -> int:
        with suppress(InputError):
            if least <= (number := self.number()) <= most and number.is_integer():
                return int(number)
        raise self.expected(f"a whole number from {least} to {most}")

    def tuple_of(self, *parts: str) -> list["Value"]:
        what = f"[{', '.join(parts)}]"
        items = self.items(what)
        if len(items) != len(parts):
            raise self.error(f"expected {what}, but found {len(items)} values")
        return items

    def point(self) -> tuple[float, float]:
        x, y = self.tuple_of("x", "y")
        return x.number(), y.number()


def _sort_key(raw: object) -> list[str]:
    return sorted(map(str, raw)) if isinstance(raw, Set) else [str(raw)]


@dataclass(frozen=True)
class Fields:
    """The keys of one mapping. One that was left out has the value None."""

    whole: Value
    given: Mapping[str, Value]

    def __contains__(self, key: str) -> bool:
        return key in self.given and self.given[key].raw is not None

    def __getitem__(self, key: str) -> Value:
        return self.given.get(key) or self.whole.child(key, None)

    def get(self, key: str, read: Callable[[Value], T], default: T) -> T:
        return read(self[key]) if key in self else default

    def each(self, key: str, read: Callable[[Value], T]) -> tuple[T, ...]:
        return tuple(map(read, self[key].items()))

    def named(self, key: str, read: Callable[[Value], T]) -> dict[str, T]:
        return {name: read(value) for name, value in self[key].entries().items()}

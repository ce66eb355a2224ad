"""Speedith's text files, .sd and .sdt."""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from eulermotion.io.read.speedith.java_stream import joined_surrogates
from eulermotion.io.read.speedith.meaning import SpeedithZone, primary_diagram
from eulermotion.io.read.states.steps import operand_complaint
from eulermotion.io.read.text_files import position
from eulermotion.model.budget import Budget
from eulermotion.model.states import Diagram, Formula, States, Step
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, tidy

Item = TypeVar("Item")

_OPERATORS = {"op not": "not", "op &": "and", "op |": "or", "op -->": "implies", "op <-->": "iff"}
_OPERAND_COUNTS = {"UnarySD": 1, "BinarySD": 2, "CompoundSD": None}
_KINDS = ("PrimarySD", *_OPERAND_COUNTS, "NullSD")
_TOKEN = re.compile(
    r'(?:\s++|//[^\n]*+|/\*.*?\*/)*+(\w++|"(?:[^"\\\n]++|\\.)*+"|/\*|.|\Z)', re.DOTALL
)
_ESCAPE = re.compile(r"\\(u+[0-9a-fA-F]{4}|[0-3][0-7]{2}|[0-7]{1,2}|.)", re.DOTALL)
_ESCAPED = dict(zip("btnfrs\"'\\", "\b\t\n\f\r \"'\\", strict=True))
_UNFINISHED = {"": "the end of the file", '"': "an unclosed string", "/*": "an unclosed comment"}


def read_speedith_text(text: str, source: str) -> States:
    parser = _Parser(text, source)
    content = parser.diagram(depth=0)
    if parser.token:
        raise parser.unexpected("the end of the file")
    return States((Step(content),), source=source, constants=False)


class _Parser:
    def __init__(self, text: str, source: str) -> None:
        self.text = text
        self.source = source
        self.budget = Budget()
        self.tokens = _TOKEN.finditer(text)
        self.token = ""
        self.advance()

    def advance(self) -> str:
        passed = self.token
        match = next(self.tokens, None)
        self.token, self.at = (match[1], match.start(1)) if match else ("", len(self.text))
        return passed

    def fault(self) -> limits.Fault:
        """Blames the present token. Its line is worked out only if that comes to pass."""
        at = self.at
        return lambda cause: InputError(f"{self.source}, {position(self.text, at)}: {cause}")

    def unexpected(self, wanted: str) -> InputError:
        found = _UNFINISHED.get(self.token) or quoted(self.token.strip('"'))
        return self.fault()(f"expected {wanted}, but found {found}")

    def expect(self, token: str) -> None:
        if self.token != token:
            raise self.unexpected(quoted(token))
        self.advance()

    def each(self, opening: str, closing: str) -> Iterator[None]:
        """Stops at each item of a list with commas, for the caller to read it."""
        self.expect(opening)
        while self.token != closing:
            yield
            if self.token == ",":
                self.advance()
            elif self.token != closing:
                raise self.unexpected(f'"," or "{closing}"')
        self.advance()

    def list_of(self, read: Callable[[], Item]) -> list[Item]:
        return [read() for _ in self.each("[", "]")]

    def pair(self, first: Callable[[], Any], second: Callable[[], Any]) -> tuple[Any, Any]:
        self.expect("(")
        one = first()
        self.expect(",")
        other = second()
        self.expect(")")
        return one, other

    def string(self) -> str:
        if len(self.token) < 2 or self.token[0] != '"':
            raise self.unexpected("a name in quotes")
        text = self.token[1:-1]
        if "\\" in text:
            text = joined_surrogates(_ESCAPE.sub(self._unescaped, text))
        limits.TEXT.enforce(len(text), self.fault())
        if not (name := tidy(text)):
            raise self.fault()("a name is empty")
        self.advance()
        return name

    def _unescaped(self, escape: re.Match[str]) -> str:
        code = escape[1]
        if code in _ESCAPED:
            return _ESCAPED[code]
        if code[0] in "01234567":
            return chr(int(code, 8))
        if len(code) == 1:
            raise self.fault()(f"unknown escape {quoted(escape[0])}")
        return chr(int(code[-4:], 16))

    def strings(self) -> list[str]:
        return self.list_of(self.string)

    def zones(self) -> list[SpeedithZone]:
        return self.list_of(self._zone)

    def _zone(self) -> SpeedithZone:
        if self.token != "(":
            raise self.unexpected('a zone, such as (["A"], ["B"]), or "]"')
        fault = self.fault()
        inside, outside = self.pair(self.strings, self.strings)
        return SpeedithZone(frozenset(inside), frozenset(outside), fault)

    def _habitats(self) -> dict[str, list[SpeedithZone]]:
        habitats = {}
        for _ in self.each("[", "]"):
            fault = self.fault()
            name, zones = self.pair(self.string, self.zones)
            if name in habitats:
                raise fault(f"spider {quoted(name)} has two habitats")
            habitats[name] = zones
        return habitats

    def _operator(self) -> str:
        fault = self.fault()
        name = self.string()
        if name not in _OPERATORS:
            raise fault(f"unknown operator {quoted(name)}; the choices are {', '.join(_OPERATORS)}")
        return _OPERATORS[name]

    def _keys(self, known: tuple[str, ...], numbered: bool = False) -> Iterator[str]:
        """Stops at the value of each key in braces, for the caller to read it."""
        seen = set()
        for _ in self.each("{", "}"):
            key = self.token
            if not key.isidentifier():
                raise self.unexpected('a key or "}"')
            if key not in known and not (numbered and re.fullmatch("arg[1-9][0-9]*", key)):
                raise self.fault()(f"unknown key {quoted(key)}{suggestion(key, known)}")
            if key in seen:
                raise self.fault()(f"the key {quoted(key)} is given twice")
            seen.add(self.advance())
            self.expect("=")
            yield key

    def diagram(self, depth: int) -> Diagram | Formula:
        fault = self.fault()
        if self.token not in _KINDS:
            raise self.unexpected(f"a diagram ({', '.join(_KINDS)})")
        kind = self.advance()
        if kind in _OPERAND_COUNTS:
            self.budget.add_operator(depth, fault)
            return self._compound(kind, depth, fault)
        content = self._primary(fault) if kind == "PrimarySD" else self._null()
        self.budget.add(content, fault)
        return content

    def _null(self) -> Formula:
        if self.token == "{":
            self.advance()
            self.expect("}")
        return Formula("true")

    def _primary(self, fault: limits.Fault) -> Diagram:
        readers: dict[str, Callable[[], Any]] = {
            "spiders": self.strings,
            "habitats": self._habitats,
            "sh_zones": self.zones,
            "present_zones": self.zones,
        }
        given = {key: readers[key]() for key in self._keys(tuple(readers))}
        spiders, habitats, shaded, present = (given.get(key, []) for key in readers)
        return primary_diagram(spiders, dict(habitats), shaded, present, fault)

    def _compound(self, kind: str, depth: int, fault: limits.Fault) -> Formula:
        given: dict[str, Any] = {}
        for key in self._keys(("operator", "arg1", "arg2"), numbered=True):
            given[key] = self._operator() if key == "operator" else self.diagram(depth + 1)
        keys = [f"arg{number + 1}" for number in range(len(given.keys() - {"operator"}))]
        for key in (key for key in (*keys, "operator") if key not in given):
            raise fault(f"this {kind} has no {key}")
        op = given["operator"]
        if complaint := operand_complaint(op, len(keys)):
            raise fault(complaint)
        if (wanted := _OPERAND_COUNTS[kind]) not in (None, len(keys)):
            raise fault(f"this {kind} has {len(keys)} operands instead of {wanted}")
        return Formula(op, tuple(given[key] for key in keys))

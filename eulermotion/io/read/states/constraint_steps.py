"""The `constraints` step: lines such as "TPP(A, B) or radius(A) = 2"."""

import re

from eulermotion.embedding.rcc8.semantics import names_in
from eulermotion.io.read.values import Fields, Value
from eulermotion.model.constraints import RELATIONS, Circle, Clause, Constraints, Radius, Relation
from eulermotion.model.states import Diagram
from eulermotion.support import limits
from eulermotion.support.names import quoted, suggestion, tidy

_NAME = r'(\s*+"[^"]*+"\s*+|(?:[^(),"]|\([^()]*+\))++)'  # DTIME(n) needs no quotes
_ATOM = re.compile(rf"\s*+(\w++)\s*+\({_NAME}(?:,{_NAME})?\)(?:\s*+=\s*+([^\s|∨]++))?\s*+")
_OR = re.compile(r"or\b|\||∨", re.IGNORECASE)
_FORM = 'a constraint such as "PO(A, B)" or "radius(A) = 2"'


def read_constraints(fields: Fields) -> Diagram:
    listed = fields["constraints"].items("a list of constraints")
    fields["constraints"].within(limits.CONSTRAINTS, len(listed))
    clauses = tuple(map(clause_of, listed))
    given = fields["circles"].entries("a mapping from sets to [x, y, radius]")
    circles = {name: circle_of(value) for name, value in given.items()}
    pinned = fields["pinned"].names()
    for name in pinned:
        if name not in circles:
            raise fields["pinned"].error(f'{quoted(name)} is pinned, but is not in "circles"')
    constraints = Constraints(clauses, circles, frozenset(pinned))
    contours = tuple(names_in(constraints))
    return Diagram(contours, constraints=constraints) if contours else Diagram()


def circle_of(value: Value) -> Circle:
    x, y, radius = value.tuple_of("x", "y", "radius")
    return x.number(), y.number(), radius.positive()


def clause_of(value: Value) -> Clause:
    if not value.is_single:
        raise value.expected(_FORM)
    text = value.text()
    if text.count("(") == text.count(")") + 1 and "," not in text:
        raise value.error(f"{quoted(text)} is cut short; inside [ ], put quotes round a constraint")
    atoms = []
    at = 0
    while match := _ATOM.match(text, at):
        atoms.append(_atom(match, value))
        if match.end() == len(text):
            return tuple(atoms)
        if not (joint := _OR.match(text, match.end())):
            break
        at = joint.end()
    raise value.expected(f'{_FORM}, or several joined by "or"')


def _atom(match: re.Match[str], value: Value) -> Relation | Radius:
    word, number = match[1], match[4]
    names = [tidy(name.strip().strip('"')) for name in match.group(2, 3) if name is not None]
    if not all(names):
        raise value.expected(_FORM)
    if word.lower() == "radius":
        if len(names) != 1 or number is None:
            raise value.expected('"radius(A) = 2"')
        return Radius(names[0], Value(number, value.origin, value.parent, value.key).positive())
    kind = next((kind for kind in RELATIONS if kind.lower() == word.lower()), None)
    if kind is None:
        raise value.error(f"unknown relation {quoted(word)}{suggestion(word, RELATIONS)}")
    if len(names) != 2 or number is not None:
        raise value.expected(f'"{kind}(A, B)"')
    if names[0] == names[1] and kind != "EQ":
        raise value.error(f"{kind} needs two different sets")
    return Relation(kind, *names)

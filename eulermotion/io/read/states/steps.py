"""The structure of a states file: its steps, and the formulas in them.

The readers of sentences, rules, drawings and constraints are imported only for a file that has any.
"""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING

from eulermotion.io.options.table import LayingOut, Styling
from eulermotion.io.read.nesting import Nesting
from eulermotion.io.read.states.diagram_steps import read_counts, read_sets, read_zones
from eulermotion.io.read.states.keys import (
    ARGUMENT,
    FILE_KEYS,
    KINDS,
    OWN_KEYS,
    SHARED_KEYS,
    STEP_KEYS,
    STYLE_AT_TOP,
)
from eulermotion.io.read.states.zone_syntax import ZoneReader
from eulermotion.io.read.story import read_story
from eulermotion.io.read.style import STYLE_KEYS, read_style
from eulermotion.io.read.values import Fields, Value
from eulermotion.io.read.zone_names import sets_apart
from eulermotion.model.budget import Budget
from eulermotion.model.states import (
    OPERANDS,
    TRUE,
    Content,
    Diagram,
    Formula,
    States,
    Step,
    is_logical,
)
from eulermotion.support import limits
from eulermotion.support.names import quoted

if TYPE_CHECKING:
    from eulermotion.io.read.states.sentence_steps import Sentences

_EVERY_KEY = (*KINDS, *dict.fromkeys(key for keys in KINDS.values() for key in keys))
_NO_SETS = ("title", "label", "caption", "links", "positions")  # keys whose values name none
_BY_NAME = ("sets", "drawing")  # keys of mappings in which only the keys are sets
_BETWEEN_SETS = re.compile(r"[∪|\\()¬]|\b(?:or|not|all of) ")
_DEEPEST = 2 * limits.NESTING.most + 4  # each level of a formula is a mapping and a list
_OPENINGS = ("premise", "premises", "goal")  # as the first label, they say that a proof follows


def states_of(document: Value, before: Step | None, nesting: Nesting) -> States:
    """`before` ends the file before this one, for a first step that is a rule."""
    keys = document.raw.keys() if document.is_mapping else set()
    if "steps" not in keys and KINDS.keys() & keys:
        raise document.error('the file is one step; put it in a list under the key "steps"')
    argued = any(key in keys for key in ARGUMENT)
    fields = document.fields(FILE_KEYS, required=[] if argued or "arguments" in keys else ["steps"])
    style = read_style(fields["style"].fields(STYLE_KEYS))
    style = replace(style, **Styling.read(fields.given, STYLE_AT_TOP))
    story = fields.get("story", read_story, None)
    states = States((), fields["title"].text(), style, document.origin.name, story=story)
    states = replace(states, **LayingOut.read(fields.given, ["sides"]))
    if "arguments" not in fields:
        return _FileReader(fields, nesting).read_into(states, before)
    from eulermotion.logic.arguments.lectures import lecture

    for key in (*OWN_KEYS, "steps", "backward"):
        if key in fields:
            raise fields[key].error(f'{quoted(key)} and "arguments" cannot be used together')
    parts, budget = [], Budget()
    shared = {key: fields[key] for key in (*SHARED_KEYS, "nest") if key in fields}
    for value in fields["arguments"].numbered("argument", limits.STEPS):
        own = value.fields(("title", *OWN_KEYS, *SHARED_KEYS))
        if not any(key in own for key in ARGUMENT):
            raise value.error('it has no "premises" and no "conclusion"')
        part = States((), own["title"].text(), source=value.place(with_line=False))
        parts.append(
            _FileReader(Fields(value, {**shared, **own.given}), nesting).read_into(part, None)
        )
        for step in parts[-1].steps:
            budget.start_step(value.error)
            budget.add(step.content, value.error)
    return lecture(replace(states, proof=True, parts=tuple(parts)), parts)


def _names_in(raw: object, depth: int, seen: dict[int, object]) -> Iterator[str]:
    """Whatever may be the name of a set or of a zone."""
    if isinstance(raw, str):
        yield from _BETWEEN_SETS.split(raw[: limits.TEXT.most])
    elif depth and id(raw) not in seen and isinstance(raw, list | tuple | Set | Mapping):
        seen[id(raw)] = raw  # kept alive, or its id could be reused
        for key in raw:
            inner = raw[key] if isinstance(raw, Mapping) and key not in _NO_SETS else None
            inner = [*inner] if isinstance(inner, Mapping) and key in _BY_NAME else inner
            yield from _names_in(key, depth - 1, seen)
            yield from _names_in(inner, depth - 1, seen)


def _is_proof(steps: Sequence[Step]) -> bool:
    if any(step.rule or step.backward for step in steps):
        return True
    if not any(is_logical(step.content) or _is_bare(step.content) for step in steps):
        return False
    from eulermotion.logic.rules.catalogue import RULES, spelt_plainly

    ends = steps[0].label.lower() in _OPENINGS or steps[-1].label.lower() == "conclusion"
    return ends or any(spelt_plainly(step.label) in RULES for step in steps[1:])


def _is_bare(content: Content) -> bool:
    if not isinstance(content, Diagram) or not content.zones:
        return False
    return not (content.elements or content.counts or content.drawing)


class _FileReader:
    """Reads the steps of one file in turn, or its premises and conclusion."""

    def __init__(self, fields: Fields, nesting: Nesting) -> None:
        self._nested = partial(nesting.of_diagram, stated=fields.get("nest", Value.flag, None))
        self._constants = fields.get("constants", Value.flag, None)
        self._fields, self._backward, self._budget = fields, fields["backward"].flag(), Budget()
        self._argued = any(key in fields.whole.raw for key in ARGUMENT)
        self._directed = "backward" in fields  # the file or a step has said which way it goes
        self._apart = cache(lambda: sets_apart(_names_in(fields.whole.raw, _DEEPEST, {})))
        self._sets: dict[str, None] = {}  # of the diagrams so far
        self._said: Sentences | None = None
        # Diagrams by the identity of their values, so that one that an alias repeats is read once.
        self._seen: dict[tuple[tuple[str, int], ...], tuple[Diagram, Fields]] = {}

    def read_into(self, states: States, before: Step | None) -> States:
        fields, imported = self._fields, self._fields["existential_import"].flag()
        states = replace(states, existential_import=imported, constants=self._constants)
        if self._argued:
            from eulermotion.logic.arguments.posing import posed

            argument = self._sentences().argument(fields, self._operand)
            proof, reading = fields.get("proof", Value.flag, True), self._sentences().reader.reading
            return posed(replace(states, proof=proof, posed=argument, reading=reading))
        if "universe" in fields or "dictionary" in fields:
            self._sentences()  # they are refused if there are none
        steps = self._steps(before)
        proof = fields.get("proof", Value.flag, _is_proof(steps))
        reading = self._said.reader.reading if self._said else states.reading
        return replace(states, steps=tuple(steps), proof=proof, reading=reading)

    def _sentences(self) -> "Sentences":
        from eulermotion.io.read.states.sentence_steps import Sentences

        self._said = self._said or Sentences(self._fields, self._argued, _DEEPEST)
        return self._said

    def _steps(self, before: Step | None) -> list[Step]:
        steps = []
        for value in self._fields["steps"].numbered("step", limits.STEPS):
            before = self._step(value, before)
            steps.append(before)
        # From a goal to "true" is how a prover works, and forwards it would say nothing.
        stated = self._directed or any(step.rule for step in steps)
        if not stated and steps[0].label.lower() == "goal" and steps[-1].content == TRUE:
            return [replace(step, backward=True) for step in steps]
        return steps

    def _step(self, value: Value, before: Step | None) -> Step:
        label = value.child("label", value.raw.get("label")).text() if value.is_mapping else ""
        if label:
            value.title += f" ({quoted(label)})"
        self._budget.start_step(value.error)
        if isinstance(value.raw, str):
            return Step(self._operand(value), backward=self._backward)
        kind, fields = _kind_and_fields(value, STEP_KEYS)
        self._directed |= "backward" in fields
        caption = fields["caption"].text()
        backward = fields.get("backward", Value.flag, self._backward)
        if kind != "rule":
            return Step(self._content(kind, fields, depth=0), label, caption, backward=backward)
        if before is None:
            raise value.error("a rule needs a step before it to apply to")
        from eulermotion.io.read.states.rule_steps import rule_step

        step = rule_step(fields, before.content, backward, self._operand)
        self._budget.add(step.content, value.error)
        return replace(step, label=label or step.label, caption=caption)

    def _operand(self, value: Value, depth: int = 0) -> Content:
        if not isinstance(value.raw, str):
            return self._content(*_kind_and_fields(value, ()), depth)
        content = self._sentences().content(value)
        self._budget.add(content, value.error)
        return content

    def _content(self, kind: str, fields: Fields, depth: int) -> Content:
        if kind == "op":
            return self._formula(fields, depth)
        if kind == "sentence":
            if not isinstance(fields["sentence"].raw, str):
                raise fields["sentence"].expected('a sentence, such as "All M are P"')
            return self._operand(fields["sentence"])
        if kind == "rule":
            raise fields.whole.error(
                'a rule is a whole step; use "panel" to apply it to an operand'
            )
        given = tuple((key, id(v.raw)) for key, v in fields.given.items() if key not in STEP_KEYS)
        if given not in self._seen:
            # The fields are kept alive, or their ids could be reused.
            self._seen[given] = self._diagram(kind, fields), fields
        diagram = self._seen[given][0]
        self._sets |= dict.fromkeys(diagram.contours)
        self._budget.add(diagram, fields.whole.error)
        if self._constants:
            from eulermotion.logic.arguments.doubts import as_constants

            return as_constants(diagram)
        return diagram

    def _diagram(self, kind: str, fields: Fields) -> Diagram:
        if kind == "sets":
            return read_sets(fields, self._nested)
        if kind in ("zones", "counts"):
            reader = ZoneReader(fields["contours"].names(), self._sets, self._apart)
            return (read_zones if kind == "zones" else read_counts)(fields, reader)
        if kind == "drawing":
            from eulermotion.io.read.states.drawing_steps import read_drawing

            return read_drawing(fields)
        from eulermotion.io.read.states.constraint_steps import read_constraints

        return read_constraints(fields)

    def _formula(self, fields: Fields, depth: int) -> Formula:
        op = fields["op"].choice(OPERANDS, "operator")
        operands = fields["args"].items("a list of operands")
        if complaint := operand_complaint(op, len(operands)):
            raise fields.whole.error(complaint)
        if operands:
            self._budget.add_operator(depth, fields.whole.error)
        else:
            self._budget.add(Formula(op), fields.whole.error)
        return Formula(op, tuple(self._operand(arg, depth + 1) for arg in operands))


def _kind_and_fields(value: Value, extra_keys: tuple[str, ...]) -> tuple[str, Fields]:
    if value.raw is None:
        raise value.expected("a step")
    fields = value.fields((*_EVERY_KEY, *extra_keys))
    kinds = [kind for kind in KINDS if kind in fields.given]
    if len(kinds) > 1:
        raise value.error(f"{quoted(kinds[0])} and {quoted(kinds[1])} cannot be used together")
    kind = kinds[0] if kinds else "sets"  # a step with only a label is an empty one
    for key in fields.given:
        if key not in (kind, *KINDS[kind], *extra_keys):
            owners = " or ".join(quoted(other) for other in KINDS if key in KINDS[other])
            raise fields[key].error(f"{quoted(key)} goes only with {owners}")
    return kind, fields


def operand_complaint(op: str, count: int) -> str | None:
    least, most = OPERANDS[op]
    if least <= count <= (count if most is None else most):
        return None
    wanted = f"{least or 'no'}{' or more' if most is None else ''}"
    return f"{quoted(op)} takes {wanted} operand{'s' if least != 1 else ''}, but has {count}"

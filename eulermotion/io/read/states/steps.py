"""The structure of a states file: its steps, and the formulas in them."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from functools import cache, partial

from eulermotion.io.options.table import LayingOut, Styling
from eulermotion.io.read.names import quoted
from eulermotion.io.read.nesting import Nesting
from eulermotion.io.read.sentences.glossary import read_glossary
from eulermotion.io.read.sentences.grammar import RELATION, SET_SIGN
from eulermotion.io.read.sentences.reading import SentenceReader
from eulermotion.io.read.sentences.rewriting import POSSIBLE
from eulermotion.io.read.sentences.words import bare
from eulermotion.io.read.states.constraint_steps import read_constraints
from eulermotion.io.read.states.diagram_steps import read_counts, read_sets, read_zones
from eulermotion.io.read.states.drawing_steps import read_drawing
from eulermotion.io.read.states.rule_steps import ARGUMENT_KEYS, PANEL_KEYS, apply_rule, rule_name
from eulermotion.io.read.states.zone_syntax import ZoneReader
from eulermotion.io.read.story import read_story
from eulermotion.io.read.style import STYLE_KEYS, read_style
from eulermotion.io.read.values import Fields, Value, text_of
from eulermotion.io.read.zone_names import sets_apart
from eulermotion.logic.arguments.doubts import as_constants
from eulermotion.logic.arguments.lectures import lecture
from eulermotion.logic.arguments.meaning import diagram_of
from eulermotion.logic.arguments.posing import posed
from eulermotion.logic.formulas import joined
from eulermotion.logic.rules.catalogue import RULES, label_for, spelt_plainly
from eulermotion.model.budget import Budget
from eulermotion.model.states import (
    OPERANDS,
    TRUE,
    Argument,
    Content,
    Diagram,
    Formula,
    States,
    Step,
    is_logical,
)
from eulermotion.support import limits
from eulermotion.support.words import opening

ARGUMENT = ("premises", "conclusion")
FILE_KEYS: tuple[str, ...] = (
    "steps",
    "title",
    "style",
    "story",
    "sides",
    *ARGUMENT,
    "proof",
    "backward",
    "nest",
    "$schema",
)
_STYLE_AT_TOP = ("math", "subtitle", "source")
FILE_KEYS += ("constants", "existential_import", "universe", "dictionary", "arguments")
FILE_KEYS += _STYLE_AT_TOP
_OWN_KEYS = (*ARGUMENT, "universe", "dictionary")  # in a lecture, only an argument can have these
_SHARED_KEYS = ("constants", "existential_import", "proof")  # and these it may inherit
STEP_KEYS = ("label", "caption", "backward")
_MARKINGS = ("shaded", "spiders", "links")
# The key that says what kind of step it is, and the keys that may go with it.
KINDS: dict[str, tuple[str, ...]] = {
    "sets": ("elements", "positions", "proportional", *_MARKINGS),
    "zones": ("contours", "elements", *_MARKINGS),
    "counts": ("contours", "inclusive"),
    "drawing": ("positions", *_MARKINGS),
    "constraints": ("circles", "pinned"),
    "op": ("args",),
    "sentence": (),
    "rule": (*PANEL_KEYS, *ARGUMENT_KEYS),
}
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
    style = replace(style, **Styling.read(fields.given, _STYLE_AT_TOP))
    story = fields.get("story", read_story, None)
    states = States((), fields["title"].text(), style, document.origin.name, story=story)
    states = replace(states, **LayingOut.read(fields.given, ["sides"]))
    if "arguments" not in fields:
        return _with_steps(states, fields, before, nesting)
    for key in (*_OWN_KEYS, "steps", "backward"):
        if key in fields:
            raise fields[key].error(f'{quoted(key)} and "arguments" cannot be used together')
    parts, budget = [], Budget()
    shared = {key: fields[key] for key in (*_SHARED_KEYS, "nest") if key in fields}
    for value in fields["arguments"].numbered("argument", limits.STEPS):
        own = value.fields(("title", *_OWN_KEYS, *_SHARED_KEYS))
        if not any(key in own for key in ARGUMENT):
            raise value.error('it has no "premises" and no "conclusion"')
        part = States((), own["title"].text(), source=value.place(with_line=False))
        parts.append(_with_steps(part, Fields(value, {**shared, **own.given}), None, nesting))
        for step in parts[-1].steps:
            budget.start_step(value.error)
            budget.add(step.content, value.error)
    return lecture(replace(states, proof=True, parts=tuple(parts)), parts)


def _with_steps(states: States, fields: Fields, before: Step | None, nesting: Nesting) -> States:
    argued = any(key in fields.whole.raw for key in ARGUMENT)
    reader = _FileReader(fields, nesting, argued)
    imported = fields["existential_import"].flag()
    states = replace(states, existential_import=imported, constants=reader.constants)
    if argued:
        argument, proof = reader.argument(), fields.get("proof", Value.flag, True)
        return posed(replace(states, proof=proof, posed=argument, reading=reader.sentences.reading))
    steps = reader.steps(before)
    proof = fields.get("proof", Value.flag, _is_proof(steps))
    return replace(states, steps=tuple(steps), proof=proof, reading=reader.sentences.reading)


def _line(value: Value) -> str:
    """A premise or a conclusion as it is shown."""
    raw = value.raw.get("sentence") if value.is_mapping else value.raw
    text = bare(text_of(raw)) if isinstance(raw, str) else ""
    return text if RELATION.search(text) or SET_SIGN.search(text) else opening(text)


def _listed(raw: object) -> list[object]:
    return [] if raw is None else [*raw] if isinstance(raw, list | tuple) else [raw]


def _sentences_in(raw: object, depth: int, seen: dict[int, None]) -> Iterator[str]:
    """Wherever an operand can stand. An alias is followed once."""
    if isinstance(raw, str):
        yield text_of(raw)[: limits.TEXT.most + 1]
    elif depth and id(raw) not in seen and isinstance(raw, list | tuple | Mapping):
        seen[id(raw)] = None
        keys = ("sentence", "args", "diagram")
        for inner in map(raw.get, keys) if isinstance(raw, Mapping) else _listed(raw):
            yield from _sentences_in(inner, depth - 1, seen)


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
    named = any(spelt_plainly(step.label) in RULES for step in steps[1:])
    logical = any(is_logical(step.content) or _is_bare(step.content) for step in steps)
    ends = steps[0].label.lower() in _OPENINGS or steps[-1].label.lower() == "conclusion"
    return logical and (named or ends)


def _is_bare(content: Content) -> bool:
    if not isinstance(content, Diagram) or not content.zones:
        return False
    return not (content.elements or content.counts or content.drawing)


class _FileReader:
    """Reads the steps of one file in turn, or its premises and conclusion."""

    def __init__(self, fields: Fields, nesting: Nesting, argued: bool) -> None:
        nested = partial(nesting.of_diagram, stated=fields.get("nest", Value.flag, None))
        self.constants = fields.get("constants", Value.flag, None)
        given = [fields[key].raw for key in (*ARGUMENT, "steps")]
        free = argued and all(isinstance(raw, str) for own in given for raw in _listed(own))
        texts, last = [*_sentences_in(given, _DEEPEST, {})], fields["conclusion"].raw
        for key in ("universe", "dictionary"):
            if key in fields and not texts:
                raise fields[key].error(f"{quoted(key)} is for sentences, and there are none")
        concluded = None if not free else texts[-1] if isinstance(last, str) else ""
        self.sentences = SentenceReader(texts, free, read_glossary(fields), concluded)
        self._fields, self._backward, self._budget = fields, fields["backward"].flag(), Budget()
        self._directed = "backward" in fields  # the file or a step has said which way it goes
        apart = cache(lambda: sets_apart(_names_in(fields.whole.raw, _DEEPEST, {})))
        self._sets: dict[str, None] = {}  # of the diagrams so far
        reader_of = partial(ZoneReader, earlier=self._sets, apart=apart)
        self._readers: dict[str, Callable[[Fields], Diagram]] = {
            "sets": partial(read_sets, nested=nested),
            "zones": partial(read_zones, reader_of=reader_of),
            "counts": partial(read_counts, reader_of=reader_of),
            "drawing": read_drawing,
            "constraints": read_constraints,
        }
        # Diagrams by the identity of their values, so that one that an alias repeats is read once.
        self._seen: dict[tuple[tuple[str, int], ...], tuple[Diagram, Fields]] = {}

    def steps(self, before: Step | None) -> list[Step]:
        steps = []
        for value in self._fields["steps"].numbered("step", limits.STEPS):
            before = self._step(value, before)
            steps.append(before)
        # From a goal to "true" is how a prover works, and forwards it would say nothing.
        stated = self._directed or any(step.rule for step in steps)
        if not stated and steps[0].label.lower() == "goal" and steps[-1].content == TRUE:
            return [replace(step, backward=True) for step in steps]
        return steps

    def argument(self) -> Argument:
        fields = self._fields
        for key in ("steps", "backward"):
            if key in fields:
                raise fields[key].error(f'{quoted(key)} and "premises" cannot be used together')
        given, wanted = fields["premises"], fields["conclusion"]
        listed = [given] if isinstance(given.raw, str) else given.items("a list of premises")
        if not listed and "conclusion" not in fields:
            raise given.error("there are no premises")
        for number, value in enumerate(listed, 1):
            value.title = f"premise {number}"
        premises = tuple(map(self._operand, listed))
        lines = tuple(map(_line, (*listed, wanted)))
        if "conclusion" not in fields:
            return Argument(premises, None, asked=True, lines=lines)
        op, claims = self.sentences.claims(wanted) if isinstance(wanted.raw, str) else ("", [])
        if not premises and claims and claims[0].in_signs and not claims[0].individual:
            return Argument((), diagram_of(claims[0]), sides=claims[0], lines=lines)
        return Argument(premises, self._operand(wanted), lines=lines, possibility=op == POSSIBLE)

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
        name = rule_name(fields)
        content = apply_rule(fields, before.content, backward, self._operand)
        self._budget.add(content, value.error)
        return Step(content, label or label_for(name), caption, RULES[name].name, backward)

    def _operand(self, value: Value, depth: int = 0) -> Content:
        if not isinstance(value.raw, str):
            return self._content(*_kind_and_fields(value, ()), depth)
        op, claims = self.sentences.claims(value)
        if claims[0].form == "set":
            raise value.error(f"{quoted(claims[0].words)} is a set, and says nothing; add = or ⊆")
        content = joined(op, [*map(diagram_of, claims)])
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
            self._seen[given] = self._readers[kind](fields), fields
        diagram = self._seen[given][0]
        self._sets |= dict.fromkeys(diagram.contours)
        self._budget.add(diagram, fields.whole.error)
        return as_constants(diagram) if self.constants else diagram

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

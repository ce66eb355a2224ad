"""The structure of a states file: its steps, and the formulas in them."""

from collections.abc import Callable
from dataclasses import dataclass

from eulermotion.io.diagram_steps import read_counts, read_sets, read_zones
from eulermotion.io.names import quoted
from eulermotion.io.values import Fields, Value
from eulermotion.model import limits
from eulermotion.model.states import OPERANDS, Diagram, Formula, States, Step

FILE_KEYS = ("steps", "title", "$schema")
STEP_KEYS = ("label", "caption")
_MARKINGS = ("shaded", "spiders", "links")
# The key that says what kind of step it is, and the keys that may go with it.
KINDS: dict[str, tuple[str, ...]] = {
    "sets": ("elements", "positions", "proportional", *_MARKINGS),
    "zones": ("contours", "elements", *_MARKINGS),
    "counts": ("contours", "inclusive"),
    "op": ("args",),
}
_READERS: dict[str, Callable[[Fields], Diagram]] = {
    "sets": read_sets,
    "zones": read_zones,
    "counts": read_counts,
}
_EVERY_KEY = (*KINDS, *dict.fromkeys(key for keys in KINDS.values() for key in keys))


def states_of(document: Value) -> States:
    fields = document.fields(FILE_KEYS, required=["steps"])
    listed = fields["steps"].items("a list of steps")
    if not listed:
        raise fields["steps"].error("there are no steps")
    fields["steps"].within(limits.STEPS, len(listed))
    reader = _StepReader()
    steps = tuple(reader.step(value, number) for number, value in enumerate(listed, 1))
    return States(steps, fields["title"].text(), source=document.origin.name)


def _kind_and_fields(value: Value, extra_keys: tuple[str, ...]) -> tuple[str, Fields]:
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


@dataclass
class _StepReader:
    """Reads one step after another, and stops as soon as a limit is passed."""

    parts: int = 0
    panels: int = 0

    def step(self, value: Value, number: int) -> Step:
        value.title = f"step {number}"
        if value.is_mapping and (label := value.child("label", value.raw.get("label")).text()):
            value.title += f" ({quoted(label)})"
        self.panels = 0
        kind, fields = _kind_and_fields(value, STEP_KEYS)
        content = self._content(kind, fields, depth=0)
        return Step(content, fields["label"].text(), fields["caption"].text())

    def _content(self, kind: str, fields: Fields, depth: int) -> Diagram | Formula:
        if kind == "op":
            return self._formula(fields, depth)
        diagram = _READERS[kind](fields)
        self._count(diagram, fields.whole)
        return diagram

    def _count(self, diagram: Diagram, value: Value) -> None:
        if limit := limits.exceeded_by(diagram):
            raise value.error(limit.complaint)
        self.parts += limits.parts_of(diagram)
        self.panels += 1
        value.within(limits.PARTS, self.parts)
        value.within(limits.PANELS, self.panels)

    def _formula(self, fields: Fields, depth: int) -> Formula:
        op = fields["op"].choice(OPERANDS, "operator")
        operands = fields["args"].items("a list of operands")
        if complaint := operand_complaint(op, len(operands)):
            raise fields.whole.error(complaint)
        if operands:
            fields.whole.within(limits.NESTING, depth + 1)
        else:
            self._count(Diagram(), fields.whole)
        args = (self._content(*_kind_and_fields(arg, ()), depth + 1) for arg in operands)
        return Formula(op, tuple(args))


def operand_complaint(op: str, count: int) -> str | None:
    least, most = OPERANDS[op]
    if least <= count <= (count if most is None else most):
        return None
    wanted = f"{least or 'no'}{' or more' if most is None else ''} operand{'s' * (least != 1)}"
    return f"{quoted(op)} takes {wanted}, but has {count}"

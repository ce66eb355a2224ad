"""Speedith's saved proofs, .prf."""

import re

from eulermotion.io.read.speedith.java_stream import JavaObject, parse_java
from eulermotion.io.read.speedith.meaning import SpeedithZone, primary_diagram
from eulermotion.io.read.states.steps import operand_complaint
from eulermotion.model.budget import Budget
from eulermotion.model.states import Diagram, Formula, States, Step
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, tidy

_OPERATORS = {
    "Negation": "not",
    "Conjunction": "and",
    "Disjunction": "or",
    "Implication": "implies",
    "Equivalence": "iff",
}
_COLLECTION = re.compile(r".*(List|Set|Map|Collection|Vector)$|\[")
_WRAPPED = ("c", "m", "a")  # the fields in which java.util's views keep their collection
_MOST_WRAPPERS = 16


def read_speedith_proof(data: bytes, source: str) -> States:
    steps = _Proof(source).steps(parse_java(data, source))
    return States(steps, source=source, proof=True, constants=False)


def _field(owner: JavaObject, *names: str) -> object:
    """By the first of its names that is there; they differ between versions of Speedith."""
    return next((owner.fields[name] for name in names if owner.fields.get(name)), None)


class _Proof:
    """Objects may be shared or circular, so everything that is visited is paid for."""

    def __init__(self, source: str) -> None:
        self.source = self.place = source
        self.budget = Budget()
        self.zones_read: dict[JavaObject, SpeedithZone] = {}

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def steps(self, root: object) -> tuple[Step, ...]:
        trace = self._object(root, "ProofTrace")
        goals = self._members(trace.fields.get("goals"))
        applications = self._members(_field(trace, "inferenceApplications", "ruleApplications"))
        if not goals:
            raise self.fault("the proof has no goals")
        steps = []
        for index, goal in enumerate(goals):
            self.place = f"{self.source}, step {index + 1}"
            self.budget.start_step(self.fault)
            if index > len(applications):
                raise self.fault("no rule leads to this goal")
            label = self._rule_name(applications[index - 1]) if index else "Goal"
            steps.append(Step(self._goal(goal), label, backward=True))
        return tuple(steps)

    def _object(self, value: object, kind: str = "") -> JavaObject:
        if not isinstance(value, JavaObject) or (kind and value.kind != kind):
            found = quoted(value.kind) if isinstance(value, JavaObject) else "something else"
            wanted = quoted(kind) if kind else "an object"
            raise self.fault(f"not a Speedith proof: expected {wanted}, but found {found}")
        return value

    def _members(self, value: object) -> list[object]:
        """The contents of a collection. A map gives its keys and values in turn."""
        if value is None:
            return []
        for _ in range(_MOST_WRAPPERS):
            collection = self._object(value)
            if not _COLLECTION.match(collection.kind[: limits.TEXT.most]):
                break
            fields = collection.fields
            value = next((fields[key] for key in _WRAPPED if key in fields), None)
            if value is None:
                members = [fields["element"]] if "element" in fields else collection.contents
                # A sorted set writes its comparator first, and null stands for the usual one.
                members = members[1:] if collection.kind == "TreeSet" else members
                self.budget.spend(len(members), self.fault)
                return members
        raise self.fault("not a Speedith proof: expected a collection")

    def _name(self, value: object) -> str:
        if isinstance(value, str):
            limits.TEXT.enforce(len(value), self.fault)
            if name := tidy(value):
                return name
        raise self.fault("not a Speedith proof: expected a name")

    def _names(self, value: object) -> list[str]:
        return [self._name(member) for member in self._members(value)]

    def _rule_name(self, application: object) -> str:
        rule = self._object(_field(self._object(application), "inference", "inferenceRule"))
        return re.sub("(?<=[a-z])(?=[A-Z])", " ", self._name(rule.kind)).capitalize()

    def _goal(self, goal: object) -> Diagram | Formula:
        left = self._members(None if goal is None else _field(self._object(goal, "Goals"), "goals"))
        parts = tuple(self._content(part, depth=int(len(left) > 1)) for part in left)
        return parts[0] if len(parts) == 1 else Formula("and" if parts else "true", parts)

    def _content(self, value: object, depth: int) -> Diagram | Formula:
        kind = self._object(value).kind
        if kind == "CompoundSpiderDiagram":
            return self._compound(self._object(value), depth)
        content = Formula("true") if kind == "NullSpiderDiagram" else self._primary(value)
        self.budget.add(content, self.fault)
        return content

    def _compound(self, compound: JavaObject, depth: int) -> Formula:
        self.budget.add_operator(depth, self.fault)
        name = self._name(compound.fields.get("operator"))
        if name not in _OPERATORS:
            raise self.fault(f"unknown operator {quoted(name)}")
        operands = self._members(compound.fields.get("operands"))
        if complaint := operand_complaint(_OPERATORS[name], len(operands)):
            raise self.fault(complaint)
        return Formula(_OPERATORS[name], tuple(self._content(o, depth + 1) for o in operands))

    def _primary(self, value: object) -> Diagram:
        fields = self._object(value, "PrimarySpiderDiagram").fields
        entries = self._members(fields.get("spiderHabitatsMap"))
        habitats = {}
        for name, region in zip(entries[::2], entries[1::2], strict=False):
            zones = _field(self._object(region, "Region"), "sortedZones", "zones")
            habitats[self._name(name)] = self._zones(zones)
        shaded, present = (self._zones(fields.get(key)) for key in ("shadedZones", "presentZones"))
        spiders = self._names(fields.get("spiders"))
        return primary_diagram(spiders, habitats, shaded, present, self.fault)

    def _zones(self, value: object) -> list[SpeedithZone]:
        zones = [self._object(member, "Zone") for member in self._members(value)]
        for zone in zones:
            if zone not in self.zones_read:
                sides = [self._names(zone.fields.get(key)) for key in ("inContours", "outContours")]
                limits.SETS.enforce(max(map(len, sides)), self.fault)
                inside, outside = map(frozenset, sides)
                self.zones_read[zone] = SpeedithZone(inside, outside, self.fault)
        return [self.zones_read[zone] for zone in zones]

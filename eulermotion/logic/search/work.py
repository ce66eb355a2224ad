"""Rules and the solver as the search uses them, with their work counted."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from eulermotion.logic.conditions import Undecided
from eulermotion.logic.formulas import joined, mapped, numbered, syntax_of, with_origins
from eulermotion.logic.models import entails, needed
from eulermotion.logic.rules.applying import applied
from eulermotion.logic.rules.catalogue import BY_NAME
from eulermotion.logic.rules.unitary import RuleError
from eulermotion.model.states import Content, Diagram, Step, diagrams_of

Move = list[Step]  # steps that are taken together; none, where a rule does not apply

# Work is counted in uses of a rule on a small diagram, of which a second has about 3,000.
_MOST_WORK = 15_000
_ZONES_IN_A_USE = 64
# A question to the solver costs its zones times the square of its spiders, divided by this.
_QUESTION_SIZE = 200
_QUESTIONS = {"contradiction": 1, "copy spider": 1, "copy shading": 4}  # that a rule itself asks


class Work:
    """Raises Undecided once the most has been spent."""

    def __init__(self) -> None:
        self.spent, self.most = 0, _MOST_WORK
        self.enough = 0  # past this, no more is spent on shortening a proof
        self._answers: dict[Hashable, Any] = {}

    @property
    def is_enough(self) -> bool:
        return self.spent > self.enough

    def spend(self, amount: int = 1) -> None:
        self.spent += amount
        if self.spent > self.most:
            raise Undecided("the search for a proof gave up")

    def by(self, name: str, content: Content, *chosen: int, **arguments: Any) -> Move:
        """A rule of operators works on the whole, and on the operands chosen; others on panels."""
        self.spend(1 + _zones(content) // _ZONES_IN_A_USE)
        if name in _QUESTIONS:
            self.spend(_QUESTIONS[name] * _question(content))
        rule = BY_NAME[name]
        try:
            return [Step(applied(rule, content, chosen, arguments, at=()), rule=rule.name)]
        except RuleError:
            return []

    def then(self, move: Move, name: str, *chosen: int, **arguments: Any) -> Move:
        """The move and one more step, if both can be made."""
        more = move and self.by(name, move[-1].content, *chosen, **arguments)
        return more and move + more

    def follows(self, premise: Content, conclusion: Content) -> bool:
        question = syntax_of(premise), syntax_of(conclusion)
        if question not in self._answers:
            self.spend(_question(joined("and", [premise, conclusion])))
            self._answers[question] = entails(premise, conclusion)
        return self._answers[question]

    def needed(self, parts: Sequence[Content], goal: Content, order: Sequence[int]) -> list[int]:
        """Those that are left when each in turn is dropped if it can be, but at least one."""
        if len(parts) == 1:
            return [0]
        question = *map(syntax_of, parts), syntax_of(goal), order
        if question not in self._answers:
            self.spend(len(parts) * _question(joined("and", [*parts, goal])))
            self._answers[question] = needed(parts, goal, order) or [order[-1]]
        return self._answers[question]


def _zones(content: Content) -> int:
    return sum(len(diagram.zones) + 1 for diagram in diagrams_of(content))


def _question(content: Content) -> int:
    spiders = sum(len(diagram.spiders) for diagram in diagrams_of(content))
    return 2 + _zones(content) * (spiders + 1) ** 2 // _QUESTION_SIZE


def within(op: str, parts: Sequence[Content], index: int, steps: Iterable[Step]) -> Move:
    """Steps that change one operand, as steps of the whole."""
    if len(parts) == 1:
        return [*steps]
    start, lifted = sum(len(diagrams_of(part)) for part in parts[:index]), []

    def shifted(diagram: Diagram) -> Diagram:
        return with_origins(diagram, tuple(start + origin for origin in diagram.origins))

    for step in steps:
        numbers = count()
        parts = [numbered(part, numbers) for part in parts]
        parts[index] = mapped(step.content, shifted)
        lifted.append(replace(step, content=joined(op, parts)))
    return lifted

"""Rules and the solver as the search uses them, with their work counted."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from eulermotion.logic.conditions import Undecided
from eulermotion.logic.formulas import joined, mapped, syntax_of
from eulermotion.logic.models import entails
from eulermotion.logic.rules.applying import applied, numbered
from eulermotion.logic.rules.catalogue import CONTRADICTION, RULES
from eulermotion.logic.rules.unitary import RuleError
from eulermotion.model.states import Content, Step, diagrams_of

Move = list[Step]  # steps that are taken together; none, where a rule does not apply

# Work is counted in uses of a rule on a small diagram, of which a second has about 5,000.
MOST_WORK = 25_000
_QUESTION = 5  # to the solver


class Work:
    """Raises Undecided once the most has been spent."""

    def __init__(self) -> None:
        self.spent, self.most = 0, MOST_WORK
        self.enough = 0  # past this, no more is spent on shortening a proof
        self._answers: dict[Hashable, bool] = {}

    @property
    def is_enough(self) -> bool:
        return self.spent > self.enough

    def spend(self, amount: int = 1) -> None:
        self.spent += amount
        if self.spent > self.most:
            raise Undecided("the search for a proof gave up")

    def by(self, name: str, content: Content, *chosen: int, **arguments: Any) -> Move:
        """A rule of operators works on the whole, and on the operands chosen; others on panels."""
        self.spend()
        rule = CONTRADICTION if name == "contradiction" else RULES[name]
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
            self.spend(_QUESTION)
            self._answers[question] = entails(premise, conclusion)
        return self._answers[question]


def within(op: str, parts: Sequence[Content], index: int, steps: Iterable[Step]) -> Move:
    """Steps that change one operand, as steps of the whole."""
    parts, lifted = [*parts], []
    for step in steps:
        sizes = [len(diagrams_of(part)) for part in parts]
        start = sum(sizes[:index])
        parts = [numbered(part, sum(sizes[:k])) for k, part in enumerate(parts)]
        parts[index] = _shifted(step.content, start)
        lifted.append(replace(step, content=joined(op, parts)))
    return lifted


def _shifted(content: Content, by: int) -> Content:
    return mapped(content, lambda d: replace(d, origins=tuple(k + by for k in d.origins)))

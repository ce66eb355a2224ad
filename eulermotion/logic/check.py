"""Whether each step of a proof follows from the one before."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from eulermotion.logic.arguments import doubts
from eulermotion.logic.arguments.conclusions import occurring_once
from eulermotion.logic.arguments.meaning import with_import
from eulermotion.logic.arguments.posing import no_conclusion
from eulermotion.logic.conditions import Undecided
from eulermotion.logic.countermodels import as_sets_step, as_spiders, in_words, refutation
from eulermotion.logic.explaining.steps import explained
from eulermotion.logic.formulas import joined
from eulermotion.logic.models import entails
from eulermotion.model.states import (
    Argument,
    Content,
    Diagram,
    Inference,
    States,
    Step,
    diagrams_of,
    place_of,
)
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.words import listed

_COUNTERMODEL = "Countermodel"


@dataclass(frozen=True)
class Verdict:
    """What `check` found for one step."""

    step: int  # from 1
    label: str
    follows: bool | None  # None if the bounds on work were reached
    backward: bool  # the step before is a goal, so it is that one which must follow from this
    reason: str = ""  # the countermodel in words, or why nothing was decided
    countermodel: dict[str, Any] | None = field(default=None, repr=False)  # as a `sets` step
    note: str = ""  # a conclusion that was found, or a convention that the verdict turns on
    rule: str | None = None  # that made the step, or that it amounts to

    def __str__(self) -> str:
        label = f" ({self.label})" if self.label else ""
        return f"step {self.step}{label}: {self.finding}"

    @property
    def finding(self) -> str:
        if self.follows is None:
            text = f"undecided: {self.reason}"
        elif self.follows:
            text = "proves the step before" if self.backward else "follows"
        elif self.countermodel is None:
            text = self.reason
        else:
            claim = "does not prove the step before" if self.backward else "does not follow"
            text = f"{claim}. Countermodel: {self.reason}"
        return text + (f". {self.note}" if self.note else "")


def verdicts(states: States, first: int = 1) -> list[Verdict]:
    """One for each step from `first`, counted from 0. Guesses that decide them are warned of."""
    if states.posed:
        return _of_argument(states, states.posed)
    states = explained(states, first)
    backward, found, unsure = _directions(states), [], states.constants is None
    for index in range(max(first, 1), len(states.steps)):
        verdict = _verdict(states, index, backward[index - 1])
        ends = [step.content for step in states.steps[index - 1 : index + 1]]
        premise, conclusion = ends[::-1] if verdict.backward else ends
        if not states.steps[index].rule or states.steps[index].recognised:
            verdict = _doubted(states, verdict, premise, conclusion)
        # One warning will do, as its remedy is for the whole file.
        unsure = unsure and not _turns_on_names(states, verdict, premise, conclusion)
        found.append(verdict)
    return found


def _of_argument(states: States, argument: Argument) -> list[Verdict]:
    premise, conclusion, steps = joined("and", argument.premises), argument.conclusion, states.steps
    if argument.sides and argument.sides.form == "set":
        cause = "is a set and not a sentence, so there is nothing to check; add = and another side"
        raise InputError(f'{states.source}: "{argument.sides.words}" {cause}')
    if conclusion is None:
        found = [Verdict(len(steps), "", False, False, no_conclusion(argument))]
    elif not argument.derived:
        valid = Verdict(len(steps), "Conclusion", True, False)
        found = [_judged(states, valid, premise, conclusion)]
    else:
        shown = len(steps) - (steps[-1].label == _COUNTERMODEL)
        found = [_verdict(states, index, False) for index in range(1, shown)]
    if argument.asked and len(once := occurring_once(argument.premises)) > 2:
        names = listed([f'"{name}"' for name in once])
        _warn(f"{states.source}: {names} each occur only once; spell alike any that mean the same")
    if conclusion is None:
        return found
    last = _doubted(states, found[-1], premise, conclusion)
    if states.constants is None:
        _turns_on_names(states, last, premise, conclusion)
    if argument.asked and (said := [d.words for d in diagrams_of(conclusion)]):
        notes = [f"The conclusion is: {'; '.join(said)}", last.note]
        last = replace(last, note=". ".join(filter(None, notes)))
    return [*found[:-1], last]


def checked(states: States, first: int = 1) -> States:
    """A proof with its steps marked. A failed argument gains its countermodel as a last step."""
    argument = states.posed
    if not states.proof or (argument and argument.sides and argument.sides.form == "set"):
        return states
    states = explained(states, first)
    steps, inferred = list(states.steps), not argument or (argument.derived and argument.conclusion)
    for verdict in verdicts(states, first):
        index = verdict.step - 1
        if inferred:
            inference = Inference(verdict.backward, verdict.follows, verdict.reason)
            steps[index] = replace(steps[index], inference=inference)
        if not verdict.follows:
            _warn(f"{place_of(states, index)}: {verdict.finding}")
    last = steps[-1].inference
    if states.argument and last and last.follows is False:
        model = _refutation(states, steps[-2].content, steps[-1].content)
        assert model
        caption = "If nothing else exists, the premises are true and the conclusion is false"
        steps.append(Step(as_spiders(model), _COUNTERMODEL, caption))
    return replace(states, steps=tuple(steps), argument=False)


def _verdict(states: States, index: int, backward: bool) -> Verdict:
    before, after = states.steps[index - 1 : index + 1]
    found = Verdict(index + 1, after.label, True, backward, rule=after.rule or None)
    premise, conclusion = (after, before) if backward else (before, after)
    verdict = _judged(states, found, premise.content, conclusion.content)
    # A rule is sound however large the diagrams are.
    return found if after.rule and verdict.follows is None else verdict


def _judged(states: States, found: Verdict, premise: Content, conclusion: Content) -> Verdict:
    try:
        model = _refutation(states, premise, conclusion)
    except Undecided as reason:
        return replace(found, follows=None, reason=str(reason))
    if model is None:
        return found
    return replace(found, follows=False, reason=in_words(model), countermodel=as_sets_step(model))


def _refutation(states: States, premise: Content, conclusion: Content) -> Diagram | None:
    if states.existential_import:
        premise = with_import(premise, conclusion)
    return refutation(premise, conclusion)


def _doubted(states: States, verdict: Verdict, premise: Content, conclusion: Content) -> Verdict:
    imported = states.existential_import
    if verdict.follows is None or not (states.reading.claims or imported):
        return verdict
    with suppress(Undecided):
        for guess in doubts.guesses(premise, conclusion, states.reading, imported):
            _warn(f"{_place(states, verdict)}: the verdict rests on a guess: {guess}")
        if imported or not (states.posed and states.posed.sides):
            return replace(verdict, note=doubts.note_on(premise, conclusion, imported))
    return verdict


def _turns_on_names(
    states: States, verdict: Verdict, premise: Content, conclusion: Content
) -> bool:
    """Warns if the verdict would be another with spiders' names as constants."""
    spiders = (s for end in (premise, conclusion) for d in diagrams_of(end) for s in d.spiders)
    if verdict.follows is None or not any(s.named and not s.constant for s in spiders):
        return False
    with suppress(Undecided):
        ends = doubts.as_constants(premise), doubts.as_constants(conclusion)
        if doubts.follows(*ends, states.existential_import) != verdict.follows:
            would = "would not" if verdict.follows else "would"
            _warn(
                f"{_place(states, verdict)}: it {would} follow if a "
                "spider's name meant the same individual in every diagram; say whether it does, "
                'with "constants: true" or "constants: false"'
            )
            return True
    return False


def _place(states: States, verdict: Verdict) -> str:
    return states.source if states.posed else place_of(states, verdict.step - 1)


def _directions(states: States) -> list[bool]:
    """Whether each step after the first is backward. One that holds both ways joins the rest."""
    steps: Sequence[Step] = states.steps
    given = [step.backward for step in steps[1:]]
    if len(set(given)) < 2:
        return given
    one_way = {
        index: after.backward
        for index, (before, after) in enumerate(pairwise(steps))
        if not _equivalent(before.content, after.content)
    }
    firsts = {backward: index + 2 for index, backward in reversed(one_way.items())}
    if len(firsts) == 2:
        _warn(
            (f"{states.source}: " if states.source else "")
            + f"step {firsts[True]} goes backward and step {firsts[False]} goes forward, so the "
            "first and last steps need not follow from each other"
        )
    current = next(iter(one_way.values()), True)
    return [current := one_way.get(index, current) for index in range(len(given))]


def _equivalent(one: Content, other: Content) -> bool:
    with suppress(Undecided):
        return entails(one, other) and entails(other, one)
    return False


def _warn(message: str) -> None:
    warnings.warn(message, EulerMotionWarning, stacklevel=2)

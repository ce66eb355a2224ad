"""Whether each step of a proof follows from the one before."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from eulermotion.logic.arguments import doubts
from eulermotion.logic.arguments.conclusions import occurring_once
from eulermotion.logic.arguments.derivation import NOT_FOUND
from eulermotion.logic.arguments.forms import form_of
from eulermotion.logic.arguments.lectures import COUNTERMODEL, lecture, written_out
from eulermotion.logic.arguments.posing import no_conclusion
from eulermotion.logic.arguments.wording import conventions
from eulermotion.logic.conditions import Undecided
from eulermotion.logic.countermodels import as_sets_step, as_spiders, in_words, refutation
from eulermotion.logic.explaining.steps import explained
from eulermotion.logic.formulas import joined, same, without_shared
from eulermotion.logic.models import equivalent, surely_entails
from eulermotion.model.arguments.claims import Rival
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
from eulermotion.support.words import listed, opening


@dataclass(frozen=True)
class Verdict:
    """What `check` found for one step."""

    step: int  # from 1
    label: str
    follows: bool | None  # None if the bounds on work were reached
    backward: bool  # the step before is a goal, so it is that one which must follow from this
    reason: str = ""  # the countermodel in words, or why nothing was decided
    countermodel: dict[str, Any] | None = field(default=None, repr=False)  # as a `sets` step
    note: str = ""  # a conclusion that was found, or a reading that the verdict turns on
    rule: str | None = None  # that made the step, or that it amounts to
    form: str = ""  # a syllogism's mood and figure, and any classic fallacy
    argument: int = 1  # from 1, in a lecture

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
        return ". ".join(filter(None, [text, self.form, self.note]))


def verdicts(states: States) -> list[Verdict]:
    """One for each step after the first, but none between two arguments."""
    if states.parts:
        return _of_lecture(states)
    return _of_argument(states, states.posed)[0] if states.posed else _of_steps(explained(states))


def _of_steps(states: States, first: int = 1) -> list[Verdict]:
    """From `first`, counted from 0."""
    backward, found, unsure = _directions(states), [], True
    for index in range(max(first, 1), len(states.steps)):
        verdict = _verdict(states, index, backward[index - 1])
        ends = [step.content for step in states.steps[index - 1 : index + 1]]
        premise, conclusion = ends[::-1] if verdict.backward else ends
        if not states.steps[index].rule or states.steps[index].recognised:
            notes = _doubts(states, verdict, premise, conclusion)
            verdict = replace(verdict, note=". ".join(notes))
        # One warning will do, as its remedy is for the whole file.
        unsure = unsure and not _turns_on_names(states, verdict, premise, conclusion)
        found.append(verdict)
    return found


def _of_lecture(states: States) -> list[Verdict]:
    """Steps are numbered as they are drawn, where a failed argument gains its countermodel."""
    found, before = [], 0
    for number, part in enumerate(states.parts, 1):
        own = [] if _is_a_set(part) else verdicts(part)
        found += [replace(each, step=before + each.step, argument=number) for each in own]
        before += len(part.steps) + _gains_model(part, own)
    return found


def _is_a_set(states: States) -> bool:
    return bool(states.posed and states.posed.sides and states.posed.sides.form == "set")


def _gains_model(states: States, found: Sequence[Verdict]) -> bool:
    """A possibility is shown by a countermodel to its denial."""
    argument = states.posed
    if not (states.argument and states.proof and argument and argument.conclusion):
        return False
    return found[-1].follows is argument.possibility


def _of_argument(states: States, argument: Argument) -> tuple[list[Verdict], list[str]]:
    """The verdicts, and the remarks on the last."""
    premise, conclusion, steps = joined("and", argument.premises), argument.conclusion, states.steps
    if _is_a_set(states):
        cause = "is a set and not a sentence, so there is nothing to check; add = and another side"
        raise InputError(f'{states.source}: "{argument.lines[-1]}" {cause}')
    notes, stated = [], conventions(states.reading)
    if argument.asked and len(once := occurring_once(argument.premises)) > 2:
        _refuse_tosses(states, [*filter(None, [states.reading.muddle])])
        notes.append(listed([f'"{name}"' for name in once]) + " each occur only once")
    if conclusion is None:
        reason = no_conclusion(argument)
        return [Verdict(len(steps), "", False, False, reason, note="".join(notes))], stated
    if argument.derived:
        shown = len(steps) - (steps[-1].label == COUNTERMODEL)
        found = [_verdict(states, index, False) for index in range(1, shown)]
    else:
        valid = Verdict(len(steps), "Conclusion", True, False)
        found = [_judged(states, valid, premise, conclusion)]
    last = found[-1]
    restated = same(premise, conclusion)
    if argument.derived and last.follows and not last.rule and not restated:
        notes.append(NOT_FOUND)
    notes += _doubts(states, last, premise, conclusion)
    _turns_on_names(states, last, premise, conclusion)
    form = _form(argument, last.follows)
    guessed = any(note.startswith("The universe") for note in notes)
    remarks = [*form, *notes, *stated[guessed:]]
    if argument.asked and (said := [d.words for d in diagrams_of(conclusion)]):
        notes.insert(0, f"The conclusion is: {'; '.join(said)}")
    last = replace(last, note=". ".join(notes), form=". ".join(form))
    if argument.possibility:
        return [_as_possibility(last)], ["It is possible unless its denial follows", *remarks]
    return [*found[:-1], last], remarks


def _form(argument: Argument, valid: bool | None) -> list[str]:
    given = (*argument.premises, argument.conclusion)
    claims = [part.claim for part in given if isinstance(part, Diagram) and part.claim]
    if valid is None or argument.possibility or len(claims) < len(given):
        return []
    return form_of(claims[:-1], claims[-1], valid)


def _as_possibility(denial: Verdict) -> Verdict:
    denial = replace(denial, label="Conclusion", rule=None, countermodel=None)
    if denial.follows is None:
        return denial
    if denial.follows:
        return replace(denial, follows=False, reason="is impossible, as its denial follows")
    notes = filter(None, [f"It is possible, as when {denial.reason}", denial.note])
    return replace(denial, follows=True, reason="", note=". ".join(notes))


def checked(states: States, first: int = 1, quiet: bool = False) -> States:
    """A proof with its steps marked. A failed argument gains its countermodel as a last step.

    Each step that fails is warned of, unless that is to be `quiet`.
    """
    if states.parts:
        return lecture(states, [checked(part, quiet=states.worksheet) for part in states.parts])
    argument = states.posed
    if not states.proof or _is_a_set(states):
        return written_out(states) if argument else states
    states = explained(states, first)
    found, remarks = _of_argument(states, argument) if argument else (_of_steps(states, first), [])
    steps, inferred = list(states.steps), not argument or (argument.derived and argument.conclusion)
    drawn = found
    if inferred and argument and argument.possibility:
        drawn = [_verdict(states, index, False) for index in range(1, found[-1].step)]
    for verdict in drawn if inferred else ():
        inference = Inference(verdict.backward, verdict.follows, verdict.reason)
        steps[verdict.step - 1] = replace(steps[verdict.step - 1], inference=inference)
    for verdict in found:
        if not verdict.follows and not quiet:
            _warn(f"{place_of(states, verdict.step - 1)}: {verdict.finding}")
    if argument and _gains_model(states, found):
        model = refutation(steps[-2].content, steps[-1].content, states.existential_import)
        assert model
        outcome = "denial" if argument.possibility else "conclusion"
        caption = f"If nothing else exists, the premises are true and the {outcome} is false"
        steps.append(Step(as_spiders(model), COUNTERMODEL, caption))
    states = replace(states, steps=tuple(steps), argument=False)
    return written_out(states, found[-1].follows, remarks) if argument else states


def _verdict(states: States, index: int, backward: bool) -> Verdict:
    before, after = states.steps[index - 1 : index + 1]
    found = Verdict(index + 1, after.label, True, backward, rule=after.rule or None)
    premise, conclusion = (after, before) if backward else (before, after)
    # A rule leaves most of a long conjunction alone, and then the rest will do as the question.
    if after.rule and surely_entails(*without_shared(premise.content, conclusion.content)):
        return found
    verdict = _judged(states, found, premise.content, conclusion.content)
    # A rule is sound however large the diagrams are.
    return found if after.rule and verdict.follows is None else verdict


def _judged(states: States, found: Verdict, premise: Content, conclusion: Content) -> Verdict:
    try:
        model = refutation(premise, conclusion, states.existential_import)
    except Undecided as reason:
        return replace(found, follows=None, reason=str(reason))
    if model is None:
        return found
    return replace(found, follows=False, reason=in_words(model), countermodel=as_sets_step(model))


def _doubts(states: States, verdict: Verdict, premise: Content, conclusion: Content) -> list[str]:
    """The readings and the conventions that decide a verdict."""
    imported, argument = states.existential_import, states.posed
    if verdict.follows is None or not (states.reading.claims or imported):
        return []
    with suppress(Undecided):
        rivals = doubts.deciding(premise, conclusion, states.reading, imported)
        if argument:
            _refuse_tosses(states, rivals)
        notes = [opening(rival.guess) for rival in rivals]
        if imported or not (argument and argument.sides):
            notes += filter(None, [doubts.note_on(premise, conclusion, imported)])
        return notes
    return []


def _refuse_tosses(states: States, rivals: Sequence[Rival]) -> None:
    for rival in rivals:
        if rival.remedy:
            cause = f"the verdict would rest on a guess: {rival.guess}; {rival.remedy}"
            raise InputError(f"{states.source}: {cause}")


def _turns_on_names(
    states: States, verdict: Verdict, premise: Content, conclusion: Content
) -> bool:
    """Warns if the verdict would be another with spiders' names as constants."""
    spiders = (s for end in (premise, conclusion) for d in diagrams_of(end) for s in d.spiders)
    stated = states.constants is not None
    if stated or verdict.follows is None or not any(s.named and not s.constant for s in spiders):
        return False
    with suppress(Undecided):
        ends = doubts.as_constants(premise), doubts.as_constants(conclusion)
        if doubts.follows(*ends, states.existential_import) != verdict.follows:
            would = "would not" if verdict.follows else "would"
            place = states.source if states.posed else place_of(states, verdict.step - 1)
            _warn(
                f"{place}: it {would} follow if a spider's name meant the same individual in every "
                'diagram; say whether it does, with "constants: true" or "constants: false"'
            )
            return True
    return False


def _directions(states: States) -> list[bool]:
    """Whether each step after the first is backward. One that holds both ways joins the rest."""
    steps: Sequence[Step] = states.steps
    given = [step.backward for step in steps[1:]]
    if len(set(given)) < 2:
        return given
    one_way = {
        index: after.backward
        for index, (before, after) in enumerate(pairwise(steps))
        if not equivalent(before.content, after.content)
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


def _warn(message: str) -> None:
    warnings.warn(message, EulerMotionWarning, stacklevel=2)

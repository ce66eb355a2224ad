"""The steps of a proof, each with its rule and its caption."""

from dataclasses import replace

from eulermotion.logic.arguments.lectures import COUNTERMODEL
from eulermotion.logic.arguments.wording import Wording
from eulermotion.logic.explaining.captions import RuleChange, caption_of
from eulermotion.logic.explaining.recognising import recognised
from eulermotion.logic.formulas import sets_of
from eulermotion.logic.rules.catalogue import RULES
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.states import States, Step, argument_number, diagrams_of


def explained(states: States, first: int = 1) -> States:
    """From the step `first`. Doing it again changes nothing."""
    if not states.proof:
        return states
    steps, names, wording = [*states.steps], states.style.names, Wording(states.reading)
    for index in range(max(first, 1), len(steps)):
        before, step = steps[index - 1 : index + 1]
        if not (step.rule or states.posed) and _is_typed(before, step):
            step = recognised(before.content, step)
        # A proof that was found has its captions, but it knew no display names.
        automatic = names and isinstance(step.caption, AutomaticCaption)
        renamed = automatic and names.keys() & sets_of(before.content, step.content)
        if step.rule in RULES and (renamed or not step.caption):
            caption = caption_of(RuleChange(before.content, step), wording, names)
            step = replace(step, caption=caption)
        steps[index] = step
    return replace(states, steps=tuple(steps))


def _is_typed(before: Step, step: Step) -> bool:
    """Whether it is put forward as an inference, and is no picture of a verdict."""
    numbers = {argument_number(own.argument) for own in (before, step)}
    painted = any(diagram.painted for diagram in diagrams_of(step.content))
    judged = step.argument and step.argument.verdict
    return len(numbers) == 1 and not (painted or judged or step.label == COUNTERMODEL)

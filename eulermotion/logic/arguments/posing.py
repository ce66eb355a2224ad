"""An argument becomes steps: a derivation, a Venn diagram, or the two sides of an identity."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from eulermotion.logic.arguments.conclusions import learnt, occurring_once
from eulermotion.logic.arguments.derivation import proof_of
from eulermotion.logic.arguments.doubts import follows
from eulermotion.logic.arguments.identities import identity_steps
from eulermotion.logic.arguments.lectures import premise_label
from eulermotion.logic.arguments.meaning import diagram_of, existences
from eulermotion.logic.arguments.venn import MOST_SETS, venn_diagram, venn_steps
from eulermotion.logic.arguments.wording import Wording, universe_of
from eulermotion.logic.conditions import Undecided
from eulermotion.logic.formulas import conjuncts_of, joined, mapped, sets_of
from eulermotion.logic.models import entails, is_possible, needed
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.states import (
    FALSE,
    TRUE,
    Argument,
    Content,
    Diagram,
    States,
    Step,
    diagrams_of,
)
from eulermotion.support.errors import InputError
from eulermotion.support.words import listed, opening

_DENIAL = "Denial"  # of what is said to be possible
_MOST_CONCLUDED = 8  # terms of a conclusion that is to be found; each one more doubles the work


def posed(states: States, venn: bool = False, circles: bool = True) -> States:
    """With the steps of its argument. `circles` is as for a Venn diagram."""
    argument = states.posed
    assert argument
    wording = Wording(states.reading)
    if argument.possibility:  # or "All S are P" would always be possible, with no S at all
        states = replace(states, existential_import=True)
    if argument.asked:
        argument = replace(argument, conclusion=_concluded(states, argument, wording))
    sides, derived = argument.sides, False
    if sides and (len(sides.sets) <= MOST_SETS or venn or sides.form == "set"):
        valid = follows(TRUE, diagram_of(sides), states.existential_import)
        steps = identity_steps(_blank(states, sorted(sides.sets), circles), sides, valid)
    elif venn:
        steps = _as_venn(states, argument, wording, circles)
    else:
        premises = [*argument.premises, *map(diagram_of, _imported(states, argument, wording))]
        steps = proof_of(premises, argument.conclusion, wording)
        caption = universe_of(states.reading) if argument.conclusion else no_conclusion(argument)
        steps[0] = replace(steps[0], caption=opening(caption))
        if argument.possibility and not steps[-1].rule:
            steps[-1] = replace(steps[-1], label=_DENIAL)
        derived = True
    argument = replace(argument, derived=derived)
    return replace(states, steps=tuple(steps), posed=argument, argument=derived)


def no_conclusion(argument: Argument) -> str:
    if once := occurring_once(argument.premises):
        return f"the premises together say nothing new about {listed(once)}"
    return "no term occurs in only one premise, so there is none to conclude about"


def _concluded(states: States, argument: Argument, wording: Wording) -> Content | None:
    premises, sets = [*argument.premises], occurring_once(argument.premises)
    if len(sets) > _MOST_CONCLUDED:
        cause = f"{len(sets)} terms occur only once, and a conclusion is found between at most"
        raise InputError(f"{states.source}: {cause} {_MOST_CONCLUDED}; give the conclusion")
    if states.existential_import:
        premises += map(diagram_of, existences(joined("and", premises)))
    try:
        if not is_possible(joined("and", premises)):
            return FALSE
        claims = learnt(premises, sets, wording)
    except Undecided as reason:
        raise InputError(f"{states.source}: no conclusion can be found, as {reason}") from None
    said = [diagram_of(replace(claim, words=wording.sentence(claim))) for claim in claims]
    return joined("and", said) if said else None


def _imported(states: States, argument: Argument, wording: Wording) -> list[Claim]:
    """The fewest claims of existence that the conclusion needs."""
    conclusion = argument.conclusion
    if not states.existential_import or conclusion is None:
        return []
    claims, given = existences(joined("and", argument.premises), conclusion), len(argument.premises)
    premises = [*argument.premises, *map(diagram_of, claims)]
    with suppress(Undecided):
        if entails(joined("and", premises), conclusion):
            kept = needed(premises, conclusion, range(given, len(premises))[::-1])
            claims = [claims[k - given] for k in kept[given:]]
            return [replace(c, words=f"{wording.sentence(c)} (assumed)") for c in claims]
    return []


def _as_venn(states: States, argument: Argument, wording: Wording, circles: bool) -> list[Step]:
    conclusion = argument.conclusion
    concluded = [] if conclusion is None else diagrams_of(conclusion)

    def claims(content: Content) -> list[Claim]:
        given = conjuncts_of(content)
        found = [part.claim for part in given if isinstance(part, Diagram) and part.claim]
        if len(found) < len(given):
            cause = "a Venn diagram is drawn of plain sentences, each of which could be true"
            raise InputError(f"{states.source}: {cause}; leave out --venn or --worksheet")
        return found

    premises = [
        (premise_label(k), c) for k, own in enumerate(argument.premises) for c in claims(own)
    ]
    premises += [("Existential import", claim) for claim in _imported(states, argument, wording)]
    premise = joined("and", argument.premises)
    valid = conclusion is not None and follows(premise, conclusion, states.existential_import)
    blank = _blank(states, sets_of(*concluded, premise), circles)
    steps = venn_steps(blank, premises, claims(conclusion) if conclusion else [], valid, wording)
    if argument.possibility:
        reason = steps[-1].caption.partition(": ")[2]
        caption = f"The denial {'follows' if valid else 'does not follow'}: {reason}"
        steps[-1] = replace(steps[-1], label=_DENIAL, caption=caption)
    if conclusion is None:
        marked = mapped(steps[-1].content, lambda diagram: replace(diagram, words=""))
        steps.append(Step(marked, "No conclusion", opening(no_conclusion(argument))))
    return steps


def _blank(states: States, sets: Sequence[str], circles: bool) -> Diagram:
    if len(sets) > MOST_SETS:
        cause = f"a Venn diagram can have {MOST_SETS} sets, and this one needs {len(sets)}"
        raise InputError(f"{states.source}: {cause}: {listed(sets)}")
    return venn_diagram(sets, circles)

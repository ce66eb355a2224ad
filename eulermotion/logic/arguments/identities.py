"""An equation or an inclusion between sets: its sides, built up operation by operation."""

from dataclasses import replace
from itertools import count, zip_longest

from eulermotion.logic.arguments.meaning import zones_of
from eulermotion.logic.arguments.wording import SIGNS, pieces
from eulermotion.logic.formulas import joined, with_origins
from eulermotion.model.arguments.claims import OPPOSITES, Claim
from eulermotion.model.drawing import FAULT, FILL
from eulermotion.model.expressions import Expression, notation
from eulermotion.model.states import BESIDE, Diagram, Formula, Inference, Step
from eulermotion.model.zones import Region
from eulermotion.support.words import listed

_OPERATIONS = {
    "and": ("intersection", "what is in both {} and {}"),
    "or": ("union", "what is in {} or {}, or in both"),
    "minus": ("difference", "what is in {} but not in {}"),
    "xor": ("symmetric difference", "what is in {} or {}, but not in both"),
    "not": ("complement", "everything outside {}"),
}
_MOST_TOLD = 3  # regions that differ


def identity_steps(blank: Diagram, claim: Claim, valid: bool) -> list[Step]:
    sides = [claim.subject] if claim.form == "set" else [claim.subject, claim.predicate]
    stacks: list[list[Diagram]] = [[] for _ in sides]  # the pictures that wait to be operands
    steps: list[Step] = []
    for row in zip_longest(*(_operations(side) or [side] for side in sides)):
        numbers = count()
        for stack, region in zip(stacks, row, strict=True):
            stack[:] = (with_origins(panel, (next(numbers),)) for panel in stack)
            if region:
                start = len(stack) - _pictured(region)
                origins = tuple(panel.origins[0] for panel in stack[start:])
                stack[start:] = [replace(_filled(blank, region), origins=origins)]
        new = [*dict.fromkeys(filter(None, row))]
        caption = ". ".join(filter(None, map(_explained, new)))
        content = joined(BESIDE, [joined(BESIDE, stack) for stack in stacks])
        rule = _OPERATIONS.get(max(new, key=_pictured).op, ["set"])[0] if steps else ""
        steps.append(Step(content, caption=caption, rule=rule))
    if claim.form == "set":
        return steps
    # How the filled regions stand to each other, in the claim's own terms, and where that fails.
    universal = "equal" if claim.form in ("equal", "unequal") else "all"
    differing = zones_of(replace(claim, form=universal).empty, blank.contours)
    form = OPPOSITES[universal] if differing else universal
    marked = frozenset((FAULT, zone) for zone in differing)
    panels = tuple(replace(own, painted=own.painted | marked, origins=()) for (own,) in stacks)
    caption = _finding(form, differing, blank)
    if valid and differing:
        caption = "The sides differ in the outlined zones, and something is assumed to be there"
    inference = Inference(follows=valid)
    return [*steps, Step(Formula(SIGNS[form], panels), "Conclusion", caption, inference=inference)]


def _operations(region: Expression) -> list[Expression]:
    """Each after its operands."""
    inner = [found for arg in region.args for found in _operations(arg)]
    return inner + ([region] if region.op not in ("set", "whole", "everything") else [])


def _pictured(region: Expression) -> int:
    """How many of its operands have pictures of their own."""
    return sum(bool(_operations(arg)) for arg in region.args)


def _filled(blank: Diagram, region: Expression) -> Diagram:
    painted = frozenset((FILL, zone) for zone in zones_of(region, blank.contours))
    return replace(blank, painted=painted, words=notation(region))


def _explained(region: Expression) -> str:
    operands = [notation(arg) for arg in region.args]
    if region.op not in _OPERATIONS or not region.names:
        return ""
    if len(operands) > 2:
        return f"{notation(region)} is what is in each of {listed(operands)}"
    return f"{notation(region)} is {_OPERATIONS[region.op][1].format(*operands)}"


def _finding(form: str, differing: Region, blank: Diagram) -> str:
    if not differing:
        if form == "equal":
            return "Both sides fill the same zones, so they are always equal"
        return "All that is filled on the left is filled on the right, whatever the sets are"
    regions = listed([notation(piece) for piece in pieces(differing, blank.contours)], _MOST_TOLD)
    side = "one side only" if form == "unequal" else "the left only"
    return f"Anything in {regions} is on {side}"

"""A rule applied to the part of a formula that some of its panels pick out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

from eulermotion.logic.conditions import Undecided
from eulermotion.logic.formulas import (
    Position,
    joined,
    mapped,
    numbered,
    parts_of,
    positions,
    replaced,
)
from eulermotion.logic.rules.rule import Rule
from eulermotion.logic.rules.unitary import RuleError
from eulermotion.model.states import Content, Diagram


def applied(
    rule: Rule,
    content: Content,
    panels: Sequence[int],
    arguments: Mapping[str, Any],
    backward: bool = False,
    at: Sequence[int] | None = None,
) -> Content:
    """Panels count from 0. Each diagram of the result has its `origins` among them.

    A `contour` argument is a list, and the rule is applied for each in turn. For a rule of
    operators, `at` may give the path of its part; `panels` then counts that part's operands.
    """
    content = numbered(content)
    if "diagram" in arguments:  # which is new, wherever it was taken from
        new = mapped(arguments["diagram"], lambda diagram: replace(diagram, origins=()))
        arguments = {**arguments, "diagram": new}
    places = positions(content)
    try:
        if rule.needs:
            place, new = _on_operators(rule, places, panels, arguments, at)
        elif rule.paired:
            place, new = _on_two(rule, places, panels, arguments)
        else:
            place = _place_of(panels[0], places)
            new = _worked(rule, place, (), arguments)
    except Undecided as reason:
        raise RuleError(f"that could not be decided, as {reason}") from None
    if rule.loses or ("diagram" in arguments and "diagram" in rule.may_take):
        _require_loss_allowed(place.polarity, backward)
    return replaced(content, place.path, new)


def _place_of(panel: int, places: Sequence[Position]) -> Position:
    return next(p for p in places if isinstance(p.part, Diagram) and panel in p.panels)


def _statement(place: Position) -> Diagram:
    """What a diagram says, without the geometry and the words that a rule would outdate."""
    diagram = place.part
    assert isinstance(diagram, Diagram)
    if diagram.counts or diagram.constraints:
        kind = "counts" if diagram.counts else "constraints"
        raise RuleError(f"rules do not apply to a diagram of {kind}")
    return replace(diagram, drawing=None, words="", claim=None)


def _worked(
    rule: Rule, place: Position, others: Sequence[Diagram], arguments: Mapping[str, Any]
) -> Content:
    diagram = _statement(place)
    diagram = replace(diagram, origins=sum((d.origins for d in others), diagram.origins))
    if "contour" not in arguments:
        return rule.work(diagram, *others, **arguments)
    return reduce(lambda own, name: rule.work(own, *others, name), arguments["contour"], diagram)


def _on_two(
    rule: Rule, places: Sequence[Position], panels: Sequence[int], arguments: Mapping[str, Any]
) -> tuple[Position, Content]:
    one, other = (_place_of(panel, places) for panel in panels)
    parent = next(place for place in places if place.path == one.path[:-1])
    conjuncts = parts_of(parent.part, "and")
    if one is other or other.path[:-1] != parent.path or not conjuncts:
        numbers = f"{panels[0] + 1} and {panels[1] + 1}"
        raise RuleError(f"the diagrams {numbers} are not two operands of one conjunction")
    conjuncts[one.path[-1]] = _worked(rule, one, [_statement(other)], arguments)
    if rule.merges:
        del conjuncts[other.path[-1]]
    return parent, joined("and", conjuncts)


def _on_operators(
    rule: Rule,
    places: Sequence[Position],
    panels: Sequence[int],
    arguments: Mapping[str, Any],
    at: Sequence[int] | None,
) -> tuple[Position, Content]:
    """The smallest part with all the panels that has the rule's form. With none, the largest."""
    holding = [place for place in places if all(panel in place.panels for panel in panels)]
    if at is not None:
        holding = [place for place in places if place.path == tuple(at)]
    for place in holding[::-1] if panels else holding:
        owners = (p.path[-1] for panel in panels for p in place.inner() if panel in p.panels)
        picked = [*dict.fromkeys(owners)] if rule.ordered else sorted({*owners})
        chosen = picked if at is None else panels
        if (new := rule.work(place.part, chosen, **arguments)) is not None:
            return place, new
    raise RuleError(f"it needs {rule.needs}")


def _require_loss_allowed(polarity: int, backward: bool) -> None:
    """Forwards, a step follows from the one before. Backwards, it is a goal that proves it."""
    if polarity == 0:
        raise RuleError('it loses information, which is never sound inside "iff"')
    if polarity < 0 and not backward:
        raise RuleError(
            "it loses information in a premise or under a negation, so the result does not follow; "
            'if the step before is a goal to be proved, add "backward: true"'
        )
    if polarity > 0 and backward:
        raise RuleError(
            "it loses information outside any premise or negation, so the result does not prove "
            "the goal before it"
        )

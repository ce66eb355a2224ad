"""A step that is written as a rule applied to the step before."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from eulermotion.io.read.states.keys import ARGUMENT_KEYS, PANEL_KEYS
from eulermotion.io.read.states.zone_syntax import ZoneReader
from eulermotion.io.read.values import Fields, Value
from eulermotion.logic.formulas import parts_of, positions
from eulermotion.logic.rules.applying import applied
from eulermotion.logic.rules.catalogue import CONTRADICTION, RULES, Rule, label_for, spelt_plainly
from eulermotion.logic.rules.unitary import RuleError
from eulermotion.model.expressions import every_zone
from eulermotion.model.states import FALSE, Content, Diagram, Spider, Step, diagrams_of
from eulermotion.model.zones import OUTSIDE, Region, Zone
from eulermotion.support import limits
from eulermotion.support.names import quoted, suggestion
from eulermotion.support.words import listed


def rule_step(
    fields: Fields, before: Content, backward: bool, operand: Callable[[Value], Content]
) -> Step:
    """`operand` reads a diagram or a formula that the rule is given."""
    name = fields.whole.child("rule", spelt_plainly(fields["rule"].name())).choice(RULES, "rule")
    rule, diagrams = RULES[name], diagrams_of(before)
    paired = "with" in fields or "from" in fields
    if rule.name == CONTRADICTION.name and "diagram" not in fields:
        no_false = all(place.part != FALSE for place in positions(before))
        rule = CONTRADICTION if paired or (no_false and len(diagrams) > 1) else rule
    for key, argument in ARGUMENT_KEYS.items():
        if key in fields and argument not in rule.takes + rule.may_take:
            raise fields[key].error(f"the rule {quoted(name)} takes no {key}")
    if paired and not (rule.paired or rule.needs):
        raise fields.whole.error(f"the rule {quoted(name)} works on one diagram, not two")
    panels = _panels(fields, rule, before)
    given = _arguments(fields, rule, [diagrams[panel] for panel in panels], operand)
    for argument in rule.takes:
        if argument not in given:
            keys = '"zone" or "region"' if argument == "region" else quoted(argument)
            raise fields.whole.error(f"the rule {quoted(name)} needs the key {keys}")
    try:
        content = applied(rule, before, panels, given, backward)
    except RuleError as reason:
        raise fields.whole.error(f"the rule {quoted(name)} does not apply: {reason}") from None
    return Step(content, label_for(name), rule=RULES[name].name, backward=backward)


def _panels(fields: Fields, rule: Rule, before: Content) -> list[int]:
    count = len(diagrams_of(before))
    if "drop" in fields and "panel" in fields:
        raise fields.whole.error('give the "panel" to keep or the one to "drop", but not both')
    values = [value for key in (*PANEL_KEYS, "drop") for value in fields[key].one_or_more()]
    if not count and (values or not rule.needs):
        raise fields.whole.error("the step before has no diagram to apply a rule to")
    for value in values:
        if value.number() not in range(1, count + 1):
            raise value.expected(f"a diagram of the step before, from 1 to {count}")
    panels = [int(value.number()) - 1 for value in values]
    if rule.paired:
        return _pair(fields, rule, before, panels)
    if not rule.needs and len(panels or range(count)) > 1:
        raise fields.whole.error(f'the step before has {count} diagrams; choose one with "panel"')
    return panels if rule.needs else panels or [0]


def _pair(fields: Fields, rule: Rule, before: Content, given: list[int]) -> list[int]:
    """The two panels. What was left out is filled in if it can only be one thing."""
    if len(given) == 2:
        return given
    pairs = []
    for place in positions(before):
        panels = [p.panels.start for p in place.inner() if isinstance(p.part, Diagram)]
        if parts_of(place.part, "and") and len(panels) > 1 and {*given} <= {*panels}:
            pairs.append(sorted(panels, key=lambda k: (k in given) != ("panel" in fields)))
    if not pairs and len(given) < 2:
        cause = "it needs two diagrams that are operands of one conjunction"
        raise fields.whole.error(f"the rule {quoted(rule.name)} does not apply: {cause}")
    if len(pairs) != 1 or len(pairs[0]) != 2 or not (given or rule.merges):
        second = "with" if rule.merges else "from"
        raise fields.whole.error(f'choose the two diagrams, with "panel" and {quoted(second)}')
    return pairs[0]


def _arguments(
    fields: Fields, rule: Rule, diagrams: Sequence[Diagram], operand: Callable[[Value], Content]
) -> dict[str, Any]:
    given: dict[str, Any] = {}
    if contours := fields["contour"].one_or_more():
        given["contour"] = [value.name() for value in contours]
    if "spider" in fields:
        given["spider"] = _spider(fields["spider"], diagrams[-1])
    if "diagram" in fields:
        given["diagram"] = operand(fields["diagram"])
    if "individual" in fields:
        given["individual"] = fields["individual"].name()
    if "first" in fields:
        given["first"] = fields["first"].flag()
    if "drop" in fields:
        given["drop"] = True
    parts = [fields["zone"]] if "zone" in fields else []
    parts += fields["region"].one_or_more()
    if parts:
        reader = ZoneReader(diagrams[0].contours)
        zones = partial(_zones_for, rule, diagrams[0], fields.whole)
        regions = (reader.part(part, zones, bare=part is fields["region"]) for part in parts)
        given["region"] = frozenset().union(*map(_not_empty, regions, parts))
    return given


def _zones_for(rule: Rule, diagram: Diagram, step: Value) -> Iterable[Zone]:
    """Those that a region is made of: the drawn ones, unless the rule brings in missing ones."""
    drawn = diagram.zones | {OUTSIDE}
    if rule.name != RULES["introduce shaded zone"].name:
        return drawn
    step.within(limits.ZONES, 2 ** len(diagram.contours) - 1)
    return (zone for zone in every_zone(diagram.contours) if zone not in drawn)


def _not_empty(region: Region, value: Value) -> Region:
    if not region:
        raise value.error(f"{quoted(value.text())} holds no zone that the rule could apply to")
    return region


def _spider(value: Value, diagram: Diagram) -> Spider:
    """A spider by its name, or an unnamed one by its number."""
    numbered = {s.name.strip("#'"): s for s in diagram.spiders if not s.named}
    spiders = numbered | {s.name: s for s in diagram.spiders if s.named}
    name = value.name()
    if name in spiders:
        return spiders[name]
    hint = suggestion(name, spiders)
    if numbered and name.isdigit():
        hint = (
            f"; spiders keep their numbers when others are erased, and it has {listed([*spiders])}"
        )
    raise value.error(f"the diagram has no spider {quoted(name)}{hint}")

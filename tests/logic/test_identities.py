"""Equations and inclusions between sets, against a truth table."""

import itertools
import operator
import random

import pytest

import eulermotion
from eulermotion.io.read.reading import states_from
from eulermotion.model.drawing import FAULT, FILL
from eulermotion.model.states import diagrams_of
from eulermotion.support.errors import InputError

ROWS = frozenset(frozenset(c) for n in range(4) for c in itertools.combinations("ABC", n))
OPERATIONS = {"∪": operator.or_, "∩": operator.and_, "\\": operator.sub, "△": operator.xor}
RELATIONS = {"=": operator.eq, "⊆": operator.le, "⊇": operator.ge}


def random_set(dice, depth):
    """As text, and as the rows of the truth table in which it is true."""
    if not depth or dice.random() < 0.15:
        name = dice.choice("ABC")
        text, rows = name, frozenset(row for row in ROWS if name in row)
    else:
        sign = dice.choice([*OPERATIONS])
        (left, one), (right, other) = (random_set(dice, depth - 1) for _ in range(2))
        text, rows = f"({left} {sign} {right})", OPERATIONS[sign](one, other)
    return (text + "′", ROWS - rows) if dice.random() < 0.3 else (text, rows)


def painted(diagram, kind):
    zones = {zone for own, zone in diagram.painted if own == kind}
    return {row for row in ROWS if row & {*diagram.contours} in zones}


def test_verdicts_and_filled_zones_agree_with_a_truth_table():
    dice, outcomes = random.Random(7), []
    for _ in range(300):
        (left, one), (right, other) = (random_set(dice, 2) for _ in range(2))
        sign = dice.choice([*RELATIONS])
        states = states_from({"conclusion": f"{left} {sign} {right}"})
        outcomes.append(RELATIONS[sign](one, other))
        assert [verdict.follows for verdict in eulermotion.check(states)] == outcomes[-1:]
        sides = [other, one] if sign == "⊇" else [one, other]
        panels = states.steps[-1].content.args
        assert [painted(panel, FILL) for panel in panels] == sides
        assert painted(panels[0], FAULT) == (one ^ other if sign == "=" else sides[0] - sides[1])
        assert not any(panel.shaded for panel in panels)
    assert outcomes.count(True) > 30 < outcomes.count(False)


def test_the_sides_are_built_up_and_both_operands_are_on_view_when_they_are_joined():
    steps = states_from({"conclusion": "(A ∪ B)′ = A′ ∩ B′"}).steps
    assert [[(d.words, d.origins) for d in diagrams_of(step.content)] for step in steps] == [
        [("A ∪ B", ()), ("A′", ())],
        [("(A ∪ B)′", (0,)), ("A′", (1,)), ("B′", ())],
        [("(A ∪ B)′", (0,)), ("A′ ∩ B′", (1, 2))],
        [("(A ∪ B)′", ()), ("A′ ∩ B′", ())],
    ]
    assert [step.rule for step in steps] == ["", "complement", "intersection", ""]


def test_a_lone_expression_is_drawn_and_has_no_verdict():
    states = states_from({"conclusion": "A \\ (B ∪ C)"})
    assert [step.content.words for step in states.steps] == ["B ∪ C", "A \\ (B ∪ C)"]
    assert painted(states.steps[-1].content, FILL) == {frozenset("A")}
    with pytest.raises(InputError, match="nothing to check"):
        eulermotion.check(states)

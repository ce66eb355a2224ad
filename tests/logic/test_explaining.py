"""Typed steps that amount to a rule, and what each rule step is said to do."""

import random
from dataclasses import replace

import pytest
from test_rules import NAMES, ZONES, random_step
from worlds import formula, random_diagram

from eulermotion.io.read.reading import states_from
from eulermotion.logic.explaining.steps import explained
from eulermotion.logic.formulas import syntax_of
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.states import ArgumentText, Step, diagrams_of, with_diagrams
from eulermotion.support.errors import InputError

VENN = {"zones": ["A", "B", "A & B"], "spiders": {"s": ["A", "A & B"]}}


def last(*steps, **keys):
    return explained(states_from({"steps": list(steps), "proof": True, **keys})).steps[-1]


def origins(step):
    return [diagram.origins for diagram in diagrams_of(step.content)]


@pytest.mark.parametrize("name", NAMES)
def test_what_a_rule_gives_is_recognised_when_typed_and_has_a_caption(name):
    dice, found = random.Random(name), 0
    while found < 2:
        step = {"rule": name, "backward": dice.random() < 0.4, "panel": dice.randint(1, 2)}
        step |= {
            "contour": {"contour": dice.choice("ABC")},
            "spider": {"spider": "s"},
            "habitat": {"spider": "s", "zone": dice.choice(ZONES)},
        }.get(name.removesuffix(" topologically").split()[-1], {})
        if name.endswith(("zone", "erase shading", "middle")):
            step["zone"] = dice.choice(ZONES)
        if name == "disjunction introduction":
            step["diagram"] = random_diagram(dice)
        if name == "discharge null goal":
            del step["panel"]
        try:
            states = states_from([random_step(dice), step])
        except InputError:
            continue
        before, made = states.steps
        bare = (replace(diagram, origins=()) for diagram in diagrams_of(made.content))
        typed = Step(with_diagrams(made.content, bare), made.label, backward=made.backward)
        for step in (made, typed) if syntax_of(made.content) != syntax_of(before.content) else ():
            told = explained(replace(states, steps=(before, step))).steps[1]
            assert told.rule and told.recognised == (step is typed)
            assert isinstance(told.caption, AutomaticCaption) and 0 < len(told.caption) <= 100
            found += step is typed


def test_a_typed_split_takes_the_rules_name_and_keeps_its_own_diagrams():
    cases = [{**VENN, "spiders": {"t": [zone]}} for zone in ("A", "A & B")]
    step = last(VENN, formula("or", *cases))
    assert (step.rule, step.label, origins(step)) == ("split spider", "Split spider", [(0,), (0,)])
    assert [d.spiders[0].name for d in diagrams_of(step.content)] == ["t", "t"]
    assert step.caption == "s is in A only, or in both A and B"
    assert not last(VENN, cases[0]).rule


def test_a_label_chooses_between_rules_and_a_copy_has_its_source():
    one, other = {"zones": ["A"]}, {"zones": ["A", "B", "A & B"]}
    before, after = formula("and", one, other), formula("and", other, other)
    assert last(before, after).rule == "introduce contour"
    step = last(before, after | {"label": "Copy contours", "caption": "Mine"})
    assert (step.rule, step.label, origins(step)) == (
        "copy contour",
        "Copy contours",
        [(0, 1), (1,)],
    )
    assert step.caption == "Mine" and not isinstance(step.caption, AutomaticCaption)


def test_the_goal_that_is_proved_is_the_one_that_goes():
    goals = formula("implies", VENN, VENN), formula("implies", VENN, {"zones": ["A"]})
    step = last(formula("and", *goals), goals[1], backward=True)
    assert (step.rule, origins(step)) == ("trivial implication tautology", [(2,), (3,)])
    assert step.caption.endswith("so the goal is proved")


def test_captions_use_display_names_and_the_terms_of_sentences():
    split = {"rule": "split spider", "spider": "s"}
    step = last(VENN, split, style={"names": {"A": "Cats"}})
    assert step.caption == "s is in Cats only, or in both Cats and B"
    step = last("All cats are pets", {"rule": "introduce shaded zone", "zone": "cats"})
    assert step.caption == "Shading can also say that all cats are pets"


def test_nothing_is_recognised_across_arguments_and_a_second_time_changes_nothing():
    states = states_from({"steps": [VENN, {"zones": VENN["zones"]}], "proof": True})
    once = explained(states)
    assert once.steps[1].rule == "erase spider" and explained(once) == once
    apart = replace(states.steps[1], argument=ArgumentText(2))
    assert not explained(replace(states, steps=(states.steps[0], apart))).steps[1].rule

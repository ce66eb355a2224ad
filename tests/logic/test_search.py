"""The proofs that are found for random valid tasks, each step checked with the solver."""

import itertools
import random
from dataclasses import replace

import pytest
from worlds import formula, random_diagram, random_formula

import eulermotion
from eulermotion.io.read.reading import states_from
from eulermotion.logic.arguments.derivation import proof_of
from eulermotion.logic.arguments.wording import Wording
from eulermotion.logic.explaining.recognising import recognised
from eulermotion.logic.formulas import joined, syntax_of
from eulermotion.logic.models import countermodel, entails, is_possible, needed
from eulermotion.logic.rules.catalogue import RULES
from eulermotion.model.arguments.claims import Reading
from eulermotion.model.expressions import every_zone
from eulermotion.model.states import TRUE, Diagram, Spider, Step, diagrams_of

WORDING = Wording(Reading())


def content(step, **keys):
    return states_from({"steps": [step], **keys}).steps[0].content


def proved(premises, conclusion):
    steps = proof_of(premises, conclusion, WORDING)
    assert syntax_of(steps[-1].content) == syntax_of(conclusion)
    for before, step in itertools.pairwise(steps):
        assert step.rule in RULES and 0 < len(step.caption) <= 100
        assert entails(before.content, step.content)
        olds = diagrams_of(before.content)
        assert all(k < len(olds) for new in diagrams_of(step.content) for k in new.origins)
    return steps


def true_of(dice, things, sets):
    """A random diagram that this world fits."""
    zones, shown = [*every_zone(sets)], [thing for thing in things if dice.random() < 0.7]
    full = [zone for zone in zones if shown.count(zone) == things.count(zone)]
    habitats = (frozenset([thing, *dice.sample(zones, dice.randint(0, 2))]) for thing in shown)
    return Diagram(
        tuple(sets),
        frozenset(zones[1:]),
        frozenset(zone for zone in full if dice.random() < 0.2),
        spiders=tuple(Spider(f"#{k}", own, False) for k, own in enumerate(habitats, 1)),
    )


def task(dice, sets, premises, cases):
    """It needs every premise, and no one case of its conclusion follows."""
    while True:
        given, goals = [content(random_diagram(dice, sets)) for _ in range(premises)], []
        whole = joined("and", given)
        while len(goals) < cases and (model := countermodel(whole, joined("or", goals))):
            goals.append(true_of(dice, model.things, sets))
        goal = joined("or", goals)
        fewer = (joined("and", given[:k] + given[k + 1 :]) for k in range(premises))
        easy = cases > 1 and any(entails(whole, case) for case in goals)
        valid = len(goals) == cases and entails(whole, goal)
        if valid and not easy and not any(entails(some, goal) for some in fewer):
            return given, goal


@pytest.mark.parametrize(
    ("sets", "premises", "cases", "tasks"),
    [("AB", 2, 1, 10), ("AB", 1, 2, 6), ("AB", 2, 2, 4), ("ABC", 2, 1, 4), ("ABC", 1, 2, 2)],
)
def test_a_valid_task_gets_a_short_proof_in_which_each_step_is_one_rule(
    sets, premises, cases, tasks
):
    dice = random.Random(1)
    for _ in range(tasks):
        steps = proved(*task(dice, sets, premises, cases))
        assert len(steps) <= 21
        assert all(
            recognised(a.content, Step(b.content)).rule for a, b in itertools.pairwise(steps)
        )


@pytest.mark.parametrize("constants", [False, True])
def test_formulas_of_any_operators_and_individuals_are_proved(constants):
    dice, count = random.Random(2), 0
    while count < 12:
        pool = [random_diagram(dice, dice.choice(["A", "AB"]), 1) for _ in range(3)]
        if constants:
            given = [formula("and", *pool[:2]), formula("or", pool[2], random_diagram(dice, "B"))]
        else:
            given = [random_formula(dice, pool, depth) for depth in (2, 1)]
        premise, goal = (content(each, constants=constants) for each in given)
        if is_possible(premise) and entails(premise, goal) and not entails(TRUE, goal):
            count += bool(proved([premise], goal))


def rules(premises, conclusion):
    states = states_from({"premises": premises, "conclusion": conclusion})
    assert all(verdict.follows for verdict in eulermotion.check(states))
    return [step.rule for step in states.steps[1:]]


def test_the_cases_come_out_in_the_conclusions_order_with_no_step_to_spare():
    cases = [{"zones": [name], "spiders": [[name]]} for name in "AB"]
    for order in (cases, cases[::-1]):
        found = rules([{"zones": ["A", "B"], "spiders": [["A", "B"]]}], formula("or", *order))
        assert found == ["split spider", "erase contour", "erase contour"]


def test_what_is_done_before_a_split_is_done_once():
    premise = {"zones": ["A"], "spiders": [["A", "outside"]], "shaded": ["A", "outside"]}
    cases = [{"zones": ["A"], "spiders": [[zone]]} for zone in ("A", "outside")]
    assert rules([premise], formula("or", *cases)) == ["erase shading", "split spider"]


def test_sentences_with_individuals_conjunctions_and_conditions():
    assert rules(["Rex is a dog"], "There are dogs") == ["erase name"]
    assert "introduce individual" in rules(["All things are good"], "Rex is good")
    condition = formula("implies", "Some A is B", "All C are D")
    assert rules([condition, "Some A is B"], "All C are D") == ["modus ponens"]
    both = formula("and", "All C are D", "Some A is B")
    assert rules(["Some A is B", "All C are D"], both) == ["commutation"]
    assert rules(["Some A is B"], "Some B is A") == ["reiteration"]


def test_a_premise_is_needed_if_only_its_individual_shows_that_something_exists():
    premises = [*map(content, ["No A is B", "Rex is a dog", "All things are good"])]
    assert needed(premises, content("Some things are good"), range(3)) == [1, 2]
    assert needed(premises, content("Rex is good"), range(3)) == [2]


def test_where_the_rules_do_not_reach_it_is_said():
    premise = content({"zones": ["A"], "elements": {"x": "A"}})
    goal = content({"zones": ["A"], "spiders": [["A"]]})
    _, last = proof_of([premise], goal, WORDING)
    assert (last.rule, last.caption) == ("", "Valid, but no proof by rules was found")
    assert not proof_of([replace(goal, spiders=())], goal, WORDING)[-1].caption

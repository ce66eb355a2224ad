"""Rule steps, checked against what spider diagrams mean."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest
from input_files import zones
from worlds import formula, random_diagram, random_formula, true_in, worlds

from eulermotion.io.read.reading import states_from
from eulermotion.logic.models import entails
from eulermotion.logic.rules.catalogue import RULES
from eulermotion.model.states import FALSE, TRUE, Diagram, Formula, Spider, diagrams_of
from eulermotion.support.errors import InputError

ZONES = ["A", "B", "A & B", "outside"]
START = {"zones": ["A", "A & B"], "shaded": ["A & B"], "spiders": {"s": ["A", "A & B"], "t": [[]]}}
WORLDS = worlds("ABC", 3)
SPEEDITH = """AddFeet EraseSpider IntroContour RemoveContour RemoveShading IntroShadedZone
RemoveShadedZone DischargeNullGoal Combining CopySpider CopyContours CopyContoursTopological
CopyShading SplitSpiders ExcludedMiddle NegationElimination ModusPonens ModusTolens Idempotency
IdempotencySyntactic GeneralTautology TrivialImplicationTautology ImplicationTautology
ConjunctionElimination SplitConjunction SplitDisjunction DisjunctionIntroduction
EquivalenceElimination EquivalenceIntroduction DoubleNegationElimination
DoubleNegationIntroduction"""


def random_step(dice):
    """Often with one of the forms that the rules of operators need."""
    pool = [random_diagram(dice, sets) for sets in ("AB", dice.choice(["AB", "BC", "ABC"]))]
    a, b = pool if dice.random() < 0.7 else (random_formula(dice, pool, 1) for _ in pool)
    rule = formula("implies", a, b)
    core = dice.choice(
        [
            *[formula("and", a, b)] * 5,
            random_formula(dice, [*pool, formula("true"), formula("false")], 2),
            formula(dice.choice(["and", "or"]), a, formula(dice.choice(["true", "false"]))),
            formula(dice.choice(["and", "or", "implies", "iff"]), a, a),
            formula("and", rule, dice.choice([a, formula("not", b), formula("implies", b, a)])),
            formula("implies", formula("or", a, b), formula("and", b, a)),
            formula("and", a, formula("or", b, a)),
            formula("or", formula("not", a), b),
            formula("not", dice.choice([a, formula("not", a)])),
        ]
    )
    return dice.choice([core, core, formula("not", core), formula("iff", core, a)])


TESTED_APART = ("erase name", "introduce individual", "negation introduction", "reiteration")
NAMES = dict.fromkeys(rule.name for rule in RULES.values() if rule.name not in TESTED_APART)


@pytest.mark.parametrize("name", NAMES)
def test_whatever_a_rule_allows_is_sound(name):
    dice, rule, applied = random.Random(name), RULES[name], 0
    for _ in range(3000):
        choices = {
            "contour": dice.choice("ABC"),
            "spider": "s",
            "region": [dice.choice(ZONES)],
            "diagram": random_diagram(dice),
        }
        step = {"rule": name, "backward": dice.random() < 0.4}
        step |= {key: choices[key] for key in rule.takes}
        step |= {
            key: choices[key] for key in rule.may_take if key in choices and dice.random() < 0.3
        }
        step |= {"panel": dice.randint(1, 2)} if dice.random() < 0.7 else {}
        try:
            before, after = (each.content for each in states_from([random_step(dice), step]).steps)
        except InputError:
            continue
        truths = {(true_in(world, before), true_in(world, after)) for world in WORLDS}
        unsound = {(not step["backward"], step["backward"])}
        loses = rule.loses or "diagram" in step
        assert not truths & (unsound if loses else {(True, False), (False, True)})
        if (applied := applied + (before != after)) == (40 if rule.paired else 10):
            return
    pytest.fail(f"the rule applied only {applied} times")


@pytest.mark.parametrize("name", SPEEDITH.split())
def test_each_of_speediths_rules_is_known_by_its_name(name):
    try:
        states_from([START, {"rule": name}])
    except InputError as error:
        assert "unknown rule" not in str(error)


def result(first, /, **step):
    return states_from([first, step]).steps[1].content


def content(step):
    return states_from([step]).steps[0].content


def test_the_rules_that_join_two_premises():
    darii = formula("and", "All M are P", "Some S is M")
    both = result(darii, rule="combine")
    assert (both.zones, both.spiders[0].habitat) == (zones("P S PS MP MPS"), zones("MPS"))
    copied = result(darii, rule="copy contour", panel=2, contour="P").args[1]
    assert (copied.zones, copied.spiders[0].habitat) == (both.zones, zones("MPS"))
    assert result(darii, rule="copy spider", panel=1, spider=1).args[0].spiders[0].habitat == zones(
        "MP"
    )
    venn = {"zones": ["M", "P", "M & P"]}
    assert result(formula("and", "All M are P", venn), rule="copy shading", **{"from": 1}).args[
        1
    ].shaded == zones("M")
    clash = formula("and", "All M are P", "Some M is not P")
    assert result(clash, rule="combine") == result(clash, rule="inconsistency") == FALSE


def test_the_rules_of_operators():
    a, b, c = ({"zones": [name], "spiders": [[name]]} for name in "ABC")
    cases = formula("or", formula("and", a, b), formula("and", a, c))
    assert result(formula("and", a, formula("or", b, c)), rule="distribution") == content(cases)
    assert result(cases, rule="conjunction elimination", drop=3) == content(
        formula("or", formula("and", a, b), c)
    )
    assert result(formula("and", a, b, c), rule="conjunction elimination", panel=2) == content(b)
    assert result(formula("or", a, b, a), rule="idempotency") == content(formula("or", a, b))
    assert result(formula("or", formula("false"), b), rule="inconsistency") == content(b)
    assert result(formula("implies", a, a), rule="implication tautology") == TRUE
    shaded, crowded = diagrams_of(result(a, rule="excluded middle", zone="A"))
    assert (shaded.shaded, len(crowded.spiders)) == (zones("A"), 2)


def test_the_rules_that_arrange_a_formula():
    a, b, c = ({"zones": [name], "spiders": [[name]]} for name in "ABC")
    cases = formula("or", a, b, c)
    assert result(cases, rule="commutation", panel=[3, 2]) == content(formula("or", c, b, a))
    assert result(a, rule="disjunction introduction", diagram=b, first=True) == content(
        formula("or", b, a)
    )
    merged = result(formula("or", a, b, a, a), rule="idempotency", panel=[1, 3, 4])
    assert [diagram.origins for diagram in diagrams_of(merged)] == [(0, 2, 3), (1,)]
    both_ways = formula("and", formula("implies", a, b), formula("implies", b, a))
    joined = result(both_ways, rule="equivalence introduction")
    assert [diagram.origins for diagram in diagrams_of(joined)] == [(0, 3), (1, 2)]
    assert result(a, rule="reiteration") == content(a)


def test_a_negation_is_introduced_only_from_its_own_cases():
    some, other = ({"zones": ["A"], "spiders": [[zone]]} for zone in ("A", "outside"))
    none = {"zones": ["A"], "shaded": ["A"]}
    assert result(none, rule="negation introduction", diagram=some) == content(formula("not", some))
    with pytest.raises(InputError, match="it needs"):
        result(none, rule="negation introduction", diagram=other)


def test_the_rules_for_individuals():
    steps = [
        {"zones": ["A"], "shaded": ["A"], "spiders": [["A"]]},
        {"rule": "introduce individual", "individual": "Rex"},
        {"rule": "erase name", "panel": 1, "spider": "Rex"},
    ]
    _, cases, nameless = (step.content for step in states_from(steps).steps)
    assert [[(s.constant, s.habitat) for s in d.spiders] for d in cases.args] == [
        [(False, zones("A")), (True, zones("-"))],
        [(True, zones("A"))],
    ]
    assert not any(spider.constant for spider in diagrams_of(nameless)[0].spiders)


def test_combining_says_just_what_both_do_when_they_name_the_same_individual():
    dice, combined = random.Random(4), 0
    for _ in range(200):
        pair = [content(random_diagram(dice)) for _ in range(2)]
        if all(diagram.spiders for diagram in pair):
            first = iter([replace(d.spiders[0], constant=True) for d in pair])
            pair = [replace(d, spiders=(next(first), *d.spiders[1:])) for d in pair]
            with suppress(InputError):
                new, combined = RULES["combine"].work(*pair), combined + 1
                assert entails(TRUE, Formula("iff", (new, Formula("and", tuple(pair)))))
    assert combined > 50


def after(**step):
    return states_from([START, step]).steps[1]


def test_results_and_labels():
    step = after(rule="Erase_contour", contour="B")
    spiders = (Spider("s", zones("A")), Spider("t", zones("-")))
    assert (step.label, step.content) == (
        "Erase contour",
        Diagram(("A",), zones("A"), spiders=spiders),
    )
    assert after(rule="erase contour", contour="A").content.shaded == zones("B")
    assert after(rule="introduce contour", contour="C").content.shaded == zones("AB ABC")
    assert after(rule="introduce shaded zone", zone="B").content.shaded == zones("B AB")
    assert after(rule="erase shading", zone=["A", "B"]).content.shaded == zones("")
    assert after(rule="erase spider", spider="t", label="Mine").label == "Mine"
    extended = after(rule="extend habitat", spider="t", zone="A").content
    assert extended.spiders[1].habitat == zones("A -")
    cases = after(rule="split spider", spider="s").content
    assert (cases.op, [d.spiders[0].habitat for d in cases.args]) == (
        "or",
        [zones("A"), zones("AB")],
    )


def test_a_rule_can_follow_an_earlier_sequence_and_take_an_unnamed_spider():
    [last] = states_from([{"zones": ["A"], "spiders": [["A"], [[]]]}]).steps
    [step] = states_from([{"rule": "erase spider", "spider": 2}], after=last).steps
    assert [spider.habitat for spider in step.content.spiders] == [zones("A")]


@pytest.mark.parametrize(
    ("first", "step", "message"),
    [
        (START, {"rule": "erase spider", "spider": "s"}, "A&B is shaded and holds a foot"),
        (START, {"rule": "remove shaded zone", "zone": "A&B"}, "holds a foot of spider s"),
        (START, {"rule": "remove shaded zone", "zone": "A"}, "the zone A is not shaded"),
        (START, {"rule": "introduce shaded zone", "zone": "A"}, "is already drawn"),
        (START, {"rule": "introduce contour", "contour": "A"}, "already has the contour A"),
        (START, {"rule": "extend habitat", "spider": "t", "zone": "B"}, "not in the diagram"),
        (START, {"rule": "split spider", "spider": "t"}, "has only one foot"),
        (START, {"rule": "combine"}, "two diagrams that are operands of one conjunction"),
        (
            formula("or", START, START),
            {"rule": "combine", "panel": 1, "with": 2},
            "one conjunction",
        ),
        (formula("and", START, START), {"rule": "combine"}, "split spider s first"),
        (
            formula("and", START, START),
            {"rule": "copy spider", "spider": "t", "panel": 1},
            "has already",
        ),
        (formula("and", START, START), {"rule": "inconsistency"}, "do not contradict"),
        (START, {"rule": "modus ponens"}, "it needs the conjunction of an implication"),
        (START, {"rule": "erase spider"}, 'needs the key "spider"'),
        (START, {"rule": "erase spider", "contour": "A"}, "takes no contour"),
        (START, {"rule": "erase spiders"}, 'did you mean "erase spider"'),
        ({"op": "not", "args": [START]}, {"rule": "erase spider", "spider": "t"}, "backward: true"),
        ({"op": "or", "args": [START, START]}, {"rule": "erase spider"}, 'choose one with "panel"'),
        ({"sets": {"A": ["x"]}}, {"rule": "introduce contour", "contour": "B"}, "which elements"),
        ({"counts": {"A": 1}}, {"rule": "erase contour", "contour": "A"}, "diagram of counts"),
    ],
)
def test_a_failed_precondition_is_refused_with_the_reason(first, step, message):
    with pytest.raises(InputError, match=f"step 2.*{message}"):
        states_from([first, step])


def test_unnamed_spiders_keep_their_numbers_and_the_error_lists_them():
    steps = [{"zones": ["A"], "spiders": [["A"]] * 3}, *[{"rule": "erase spider", "spider": 1}] * 2]
    with pytest.raises(InputError, match="step 3.*keep their numbers.*it has 2 and 3"):
        states_from(steps)

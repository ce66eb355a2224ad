"""Premises in words, and the proofs that are derived from them."""

import itertools
import random
import re

import numpy as np
import pysat.solvers
import pytest
from input_files import zones
from oracle import saved, zones_at
from worlds import true_in, world_of, worlds

import eulermotion
from eulermotion.io.read.reading import states_from
from eulermotion.logic.formulas import syntax_of
from eulermotion.model.states import diagrams_of
from eulermotion.support.errors import InputError

FORMS = {"A": "All {} are {}", "E": "No {} is {}", "I": "Some {} is {}", "O": "Some {} is not {}"}
FIGURES = {1: ("MP", "SM"), 2: ("PM", "SM"), 3: ("MP", "MS"), 4: ("PM", "MS")}
VALID = "AAA1 EAE1 AII1 EIO1 EAE2 AEE2 EIO2 AOO2 IAI3 AII3 OAO3 EIO3 AEE4 IAI4 EIO4"
WITH_IMPORT = "AAI1 EAO1 AEO2 EAO2 AAI3 EAO3 AAI4 AEO4 EAO4"


def said(world, form, subject, predicate):
    """A sentence's truth, straight from its words."""

    def holds(term, thing):
        return (term[-1] in thing) != term.startswith("non-")

    cases = [holds(predicate, thing) for thing in world if holds(subject, thing)]
    return {"A": all(cases), "E": not any(cases), "I": any(cases), "O": not all(cases)}[form]


def checked(sentences, **keys):
    """The last verdict. A proof is by rules alone, and a countermodel is confirmed."""
    *premises, conclusion = (FORMS[form].format(*terms) for form, *terms in sentences)
    states = states_from({"premises": premises, "conclusion": conclusion, **keys})
    verdicts = eulermotion.check(states)
    if not verdicts[-1].follows:
        world = world_of(verdicts[-1].countermodel)
        assert [said(world, *each) for each in sentences] == [True] * len(premises) + [False]
        return verdicts[-1]
    first, *rest = states.steps
    assert all(verdict.follows for verdict in verdicts)
    assert all(step.rule for step in rest) or syntax_of(first.content) == syntax_of(rest[0].content)
    assert syntax_of(rest[-1].content) == syntax_of(states_from([conclusion]).steps[0].content)
    assert len(rest) <= 2 * (len(premises) + len(keys)) + 3
    return verdicts[-1]


def syllogisms():
    for mood in itertools.product(FORMS, repeat=3):
        for figure, terms in FIGURES.items():
            pairs = zip(mood, (*terms, "SP"), strict=True)
            yield f"{''.join(mood)}{figure}", [(form, *pair) for form, pair in pairs]


def test_fifteen_syllogisms_are_proved_and_with_existential_import_nine_more_which_say_so():
    proved, noted = {True: set(), False: set()}, {True: set(), False: set()}
    for (name, sentences), imported in itertools.product(syllogisms(), (False, True)):
        last = checked(sentences, **{"existential_import": True} if imported else {})
        proved[imported] |= {name} if last.follows else set()
        noted[imported] |= {name} if "import" in last.note else set()
    assert proved == {False: {*VALID.split()}, True: {*VALID.split(), *WITH_IMPORT.split()}}
    assert noted[True] == noted[False] == set(WITH_IMPORT.split())


def test_existential_import_can_be_asked_for_in_the_call():
    darapti = {"premises": ["All M are P", "All M are S"], "conclusion": "Some S is P"}
    assert eulermotion.check(darapti, existential_import=True)[-1].follows


def test_any_valid_argument_with_negated_terms_is_proved_by_rules():
    dice, terms = random.Random(1), [prefix + name for prefix in ("", "non-") for name in "PQRS"]

    def sentence():
        return dice.choice("AAEEIO"), dice.choice(terms), dice.choice(terms)

    arguments = ([sentence() for _ in range(dice.randint(2, 6))] for _ in range(200))
    outcomes = [checked(sentences).follows for sentences in arguments]
    assert outcomes.count(True) > 25 < outcomes.count(False)


def test_a_sentence_means_what_it_says():
    terms = ["S", "P", "non-S", "non-P"]
    for form, subject, predicate in itertools.product(FORMS, terms, terms):
        content = states_from([FORMS[form].format(subject, predicate)]).steps[0].content
        for world in worlds("SP", 2):
            assert true_in(world, content) == said(world, form, subject, predicate)


def test_terms_are_matched_as_people_write_them():
    premises = ["1. No reptile is a furry animal.", "every snake is a Reptile"]
    states = states_from(
        {"premises": premises, "conclusion": "Therefore, no snakes are furry animals"}
    )
    assert set(states.steps[-1].content.contours) == {"snake", "furry animal"}
    assert all(step.rule for step in states.steps[1:])
    [step] = states_from([{"sentence": 'Not all "that is" are B', "label": "One"}]).steps
    assert step.content.spiders[0].habitat == {frozenset(["that is"])}
    with pytest.warns(match="differ only by case"):
        assert states_from(["All a are A"]).steps[0].content.zones == zones("A aA")


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        ("Most S are P", "say all, some or none"),
        ("Two birds fly", "no other number"),
        ("Some birds except penguins are fliers", '"except" is understood after "all"'),
        ("All S are not P", "could mean"),
        ("Some S is not", "a term is missing"),
        ("Some cats and dogs are pets", "a term is one set"),
    ],
)
def test_a_sentence_that_cannot_be_read_is_refused_with_its_place(sentence, cause):
    with pytest.raises(InputError, match=f"step 2.*cannot be read.*{cause}"):
        states_from(["All S are P", {"op": "not", "args": [sentence]}])


def test_a_text_file_has_one_line_for_each_sentence(tmp_path):
    path = tmp_path / "darii.txt"
    path.write_text("# Darii\nAll M are P\n\nSome S is M\n---\nSo some S is P\n")
    states = eulermotion.read(path)
    assert (states.title, [step.rule for step in states.steps]) == (
        "Darii",
        ["", "combine", "erase contour"],
    )
    path.write_text("All M are P\n\nFew S fly\nSo some S is P\n")
    with pytest.raises(InputError, match="line 3, premise 2"):
        eulermotion.read(path)


def test_a_fallacy_is_drawn_with_its_countermodel():
    with pytest.warns(match="step 2 .*does not follow"):
        layout = eulermotion.lay_out(
            {"premises": ["All P are M", "All S are M"], "conclusion": "All S are P"}
        )
    (panel,) = saved(layout)["frames"][-1]["panels"]
    feet = np.array([foot for spider in panel["spiders"].values() for foot in spider["feet"]])
    assert set(zones_at(panel, feet)) == zones("MS MP")


def random_sentence(dice, terms="PQRS"):
    return dice.choice("AAEEIO"), *(
        dice.choice(["", "", "non-"]) + t for t in dice.sample(terms, 2)
    )


def test_the_conclusion_that_is_found_is_the_strongest_between_the_outer_terms():
    dice, small, found = random.Random(2), worlds("SMP", 3), 0
    terms = [[prefix + name for prefix in ("", "non-")] for name in "SP"]
    candidates = [(form, s, p) for form in "EI" for s in terms[0] for p in terms[1]]
    for _ in range(60):
        sentences = [random_sentence(dice, "SM"), random_sentence(dice, "MP")]
        states = states_from({"premises": [FORMS[f].format(*t) for f, *t in sentences]})
        fitting = [w for w in small if all(said(w, *each) for each in sentences)]
        wanted = [c for c in candidates if all(said(w, *c) for w in fitting)]
        last = eulermotion.check(states)[-1]
        assert last.follows or not wanted
        if last.follows:
            found += 1
            conclusion = states.steps[-1].content
            assert all(true_in(w, conclusion) for w in fitting)
            assert all(said(w, *c) for w in small if true_in(w, conclusion) for c in wanted)
    assert found > 10


SORITES = [
    "All owls hunt mice",
    "Nothing that hunts mice is a vegetarian",
    "All my pets are owls",
    "All things that eat clover are vegetarians",
]


def test_a_sorites_says_what_is_learnt_and_erases_each_middle_term():
    states = states_from({"premises": SORITES})
    assert eulermotion.check(states)[-1].note == "The conclusion is: None of my pets eat clover"
    assert [step.rule for step in states.steps[1:]] == ["combine", "erase contour"] * 3
    assert max(len(d.contours) for step in states.steps for d in diagrams_of(step.content)) == 3
    assert states.steps[1].caption == (
        "From “All owls hunt mice” and “All my pets are owls”, we learn that all my pets hunt mice"
    )


def test_ten_times_the_premises_give_the_solver_at_most_twelve_times_the_clauses(monkeypatch):
    clauses = []

    class Counting(pysat.solvers.Minisat22):
        def __init__(self, bootstrap_with):
            clauses[-1] += len(bootstrap_with)
            super().__init__(bootstrap_with=bootstrap_with)

    monkeypatch.setattr(pysat.solvers, "Minisat22", Counting)
    for count in (12, 120):
        clauses.append(0)
        premises = [f"All S{k} are S{k + 1}" for k in range(count)]
        verdicts = eulermotion.check({"premises": premises, "conclusion": f"All S0 are S{count}"})
        assert all(verdict.follows and verdict.rule for verdict in verdicts)
    assert clauses[1] <= 12 * clauses[0]


def test_what_a_caption_says_is_learnt_or_is_empty_follows_from_the_premises():
    dice, small, checked = random.Random(3), worlds("PQRS", 2), 0
    for _ in range(400):
        *premises, conclusion = (random_sentence(dice) for _ in range(dice.randint(2, 5)))
        texts = [FORMS[form].format(*terms) for form, *terms in (*premises, conclusion)]
        states = states_from({"premises": texts[:-1], "conclusion": texts[-1]})
        for step in states.steps:
            claim = re.search("(?:we learn|also say|does not say) that (.*)", step.caption)
            for part in re.split(" and (?=all|no|some)", claim[1]) if claim else ():
                content, checked = states_from([part]).steps[0].content, checked + 1
                fitting = (w for w in small if all(said(w, *each) for each in premises))
                assert all(true_in(w, content) for w in fitting), (texts, step.caption)
    assert checked > 20

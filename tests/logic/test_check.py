"""The check of a proof, against a checker that tries every small world."""

import random

import pytest
from click.testing import CliRunner
from worlds import formula, random_diagram, random_formula, true_in, world_of, worlds

import eulermotion
from eulermotion.cli import main
from eulermotion.io.read.reading import states_from
from eulermotion.logic import models

SOME = {"zones": ["A"], "spiders": [["A"]]}
ANY = {"zones": ["A"]}
UNSOUND = """steps:
  - {zones: [A, B, A & B], shaded: [A], spiders: {s: [A], t: [B]}}
  - {label: Erase spider, zones: [A, B, A & B], shaded: [A], spiders: {t: [B]}}
  - {rule: erase spider, spider: t}
"""


@pytest.mark.parametrize(
    ("sets", "most", "depth"), [(["AB"], 4, 2), (["A"], 6, 1), (["AB", "BC"], 3, 1)]
)
def test_verdicts_agree_with_the_small_worlds(sets, most, depth):
    dice, small, seen = random.Random(most), worlds(sorted({*"".join(sets)}), most), []
    for _ in range(150):
        pool = [random_diagram(dice, dice.choice(sets), 2 + (most > 4)) for _ in range(3)]
        states = states_from([random_formula(dice, pool, depth) for _ in range(2)])
        before, after = (step.content for step in states.steps)
        (verdict,) = eulermotion.check(states)
        seen.append(verdict.follows)
        if verdict.follows:
            assert all(true_in(world, before) <= true_in(world, after) for world in small)
        else:
            world = world_of(verdict.countermodel)
            assert true_in(world, before) and not true_in(world, after)
    assert seen.count(True) > 20 < seen.count(False)


def test_spiders_are_counted():
    def at_least(number):
        return {"zones": ["A", "B"], "spiders": [["A", "B"]] * number}

    either = formula("or", *({"zones": ["A", "B"], "spiders": [[zone]] * 4} for zone in "AB"))
    assert [eulermotion.check([at_least(n), either])[0].follows for n in (6, 7)] == [False, True]


def test_a_chain_of_forty_sets_is_decided():
    chain = formula("and", *(f"All S{n} are S{n + 1}" for n in range(40)))
    assert eulermotion.check([chain, "All S0 are S40"])[0].follows
    assert eulermotion.check([chain, "All S40 are S0"])[0].follows is False


def test_an_element_is_the_same_thing_in_every_diagram():
    known = formula(
        "and", {"zones": ["Men"], "elements": {"Socrates": "Men"}}, "All Men are Mortal"
    )
    for name, follows in (("Socrates", True), ("Plato", False)):
        conclusion = {"zones": ["Mortal"], "elements": {name: "Mortal"}}
        assert eulermotion.check([known, conclusion])[0].follows is follows


def test_past_the_bounds_a_typed_step_is_undecided(monkeypatch):
    assert eulermotion.check([{"counts": {"A": 1}}, ANY])[0].follows is None
    monkeypatch.setattr(models, "MOST_CLAUSES", 3)
    typed, ruled = eulermotion.check([SOME, SOME, {"rule": "erase spider", "spider": 1}])
    assert (typed.follows, ruled.follows) == (None, True)
    assert "undecided" in str(typed)


def test_a_backward_step_must_prove_the_one_before():
    for document in ([ANY, SOME | {"backward": True}], {"backward": True, "steps": [ANY, SOME]}):
        (verdict,) = eulermotion.check(document)
        assert verdict.follows and verdict.backward
    assert not eulermotion.check([ANY, SOME])[0].follows
    goal = [SOME | {"label": "Goal"}, formula("true")]
    assert eulermotion.check(goal)[0].follows is False


def test_mixed_directions_are_warned_of_unless_a_step_holds_both_ways(recwarn):
    backward = [ANY, SOME | {"backward": True}]
    verdicts = eulermotion.check([*backward, {"rule": "introduce contour", "contour": "B"}])
    assert [verdict.backward for verdict in verdicts] == [True, True] and not recwarn
    with pytest.warns(match="step 2 goes backward and step 3 goes forward"):
        eulermotion.check([*backward, ANY])


@pytest.mark.parametrize(
    ("document", "proof"),
    [
        ([ANY, SOME], False),
        ([{"label": "Goal", "sets": {"A": ["x"]}}, {"label": "Combine", "sets": {}}], False),
        ([ANY, SOME | {"label": "Copy spider"}], True),
        ([ANY | {"label": "Premise"}, SOME], True),
        ({"proof": True, "steps": [ANY, SOME]}, True),
        ({"proof": False, "steps": [ANY | {"label": "Premise"}, SOME]}, False),
    ],
)
def test_only_a_proof_is_checked_when_it_is_drawn(document, proof, recwarn):
    eulermotion.lay_out(document)
    assert any("does not follow" in str(warning.message) for warning in recwarn) == proof


def test_the_command_tells_and_draws_the_countermodel(tmp_path):
    (source := tmp_path / "proof.yaml").write_text(UNSOUND)
    result = CliRunner().invoke(main, ["check", str(source), "-o", str(tmp_path / "why.svg")])
    assert result.exit_code == 1
    assert "step 2 (Erase spider): does not follow. Countermodel: c is in A only" in result.stdout
    assert "step 3 (Erase spider): follows" in result.stdout
    assert 'data-element="c"' in (tmp_path / "why.svg").read_text()
    source.write_text(UNSOUND.replace("shaded: [A], spiders: {t", "spiders: {t"))
    assert CliRunner().invoke(main, ["check", str(source)]).exit_code == 0
    source.write_text("steps: [{counts: {A: 1}}, {zones: [A]}]")
    assert CliRunner().invoke(main, ["check", str(source)]).exit_code == 3

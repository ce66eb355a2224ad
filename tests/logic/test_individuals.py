"""Elements, and spiders as constants, against every small world and every way to name in it."""

import itertools
import random
import warnings

import pytest
from worlds import formula, random_diagram, random_formula, worlds

import eulermotion


def holds(world, named, content):
    """`named` gives each name its thing. It reads the input itself, and not the package's model."""
    if "op" in content:
        args = [holds(world, named, arg) for arg in content["args"]]
        truth = {"and": all(args), "or": any(args), "not": not args[0]}
        return (truth | {"implies": args[0] <= args[-1], "iff": args[0] == args[-1]})[content["op"]]
    drawn, shaded = ({*map(frozenset, content[key])} for key in ("zones", "shaded"))
    things = [named[name] for name in content["spiders"]]
    habitats = ({*map(frozenset, habitat)} for habitat in content["spiders"].values())
    return (
        all(world[thing] in own for thing, own in zip(things, habitats, strict=True))
        and all(zone in drawn for zone in world)
        and all(thing in things for thing, zone in enumerate(world) if zone in shaded)
    )


def test_constants_agree_with_all_small_worlds():
    dice, outcomes = random.Random(5), []
    while len(outcomes) < 120:
        diagrams = [random_diagram(dice) for _ in range(2)]
        steps = [random_formula(dice, diagrams, 2) for _ in range(2)]
        names = [name for name in "st" if repr(name) in str(steps)]
        models = [
            (world, dict(zip(names, things, strict=True)))
            for world in worlds("AB", len(names) + 3)
            for things in itertools.permutations(range(len(world)), len(names))
        ]
        (verdict,) = eulermotion.check({"steps": steps, "constants": True})
        expected = all(holds(*m, steps[1]) for m in models if holds(*m, steps[0]))
        assert verdict.follows == expected, steps
        outcomes.append(expected)
    assert outcomes.count(True) > 25 < outcomes.count(False)


def test_an_element_exists_in_every_world():
    inside, outside = ({"zones": ["A"], "elements": {"x": zone}} for zone in ("A", "outside"))
    (verdict,) = eulermotion.check({"steps": [formula("not", inside), outside]})
    assert verdict.follows


@pytest.mark.parametrize(("constants", "follows"), [(None, True), (False, True), (True, False)])
def test_a_verdict_that_turns_on_spiders_names_is_warned_of_until_the_file_says(constants, follows):
    steps = [{"zones": ["Mortal"], "spiders": {name: ["Mortal"]}} for name in ("Socrates", "Zeus")]
    stated = {} if constants is None else {"constants": constants}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        (verdict,) = eulermotion.check({"steps": steps, **stated})
    assert verdict.follows == follows
    assert ["constants: true" in str(each.message) for each in caught] == [True] * (not stated)

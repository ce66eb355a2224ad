"""Only what changed moves."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from oracle import assert_truthful, drift, panels, roundness, saved, shape, zones_step
from timelines import places, sets_step, timeline

import eulermotion
from eulermotion.io.read.reading import states_from
from eulermotion.labels.elements import LabelPolicy
from eulermotion.labels.shaping import measurer
from eulermotion.model.style import Style
from eulermotion.sequence.planning.step_specs import step_specs


@pytest.mark.parametrize("stability", [0, 0.5])
def test_a_step_that_changes_nothing_moves_nothing(stability):
    first, second, third = timeline(4, steps=3)
    drawn = panels([first, second, second, third], stability=stability)
    assert drawn[1] | {"emphasis": []} == {"emphasis": []} | drawn[2]


def test_shading_and_spiders_move_no_contour():
    plain = zones_step("A B AB")
    crowded = {**plain, "shaded": [["A"]], "spiders": {name: [["A", "B"]] for name in "stuv"}}
    before, after = panels([plain, crowded])
    assert before["contours"] == after["contours"]


def test_one_newcomer_moves_nothing_in_other_zones():
    members = " ".join(f"a{number}" for number in range(12))
    steps = [sets_step(A=f"{members} x {new}", B="x b c d") for new in ("", "new")]
    before, after = panels(steps)
    assert before["contours"] == after["contours"]
    assert all(before["elements"][name] == after["elements"][name] for name in "xbcd")


def test_a_contour_recovers_when_the_cause_of_its_bend_has_gone():
    bent, eased = panels([zones_step("A B C ABC"), zones_step("A B AB")])
    assert roundness(bent, "A") < 0.98
    assert roundness(eased, "A") > 0.999


def test_appending_leaves_earlier_frames_alone_and_stays_steady():
    steps = [sets_step(A="a x", B="b x"), sets_step(A="a x", B="b x y", C="y c")]
    first = eulermotion.lay_out({"steps": steps[:1]})
    frames = saved(first.append(steps[1]).append(steps[1]))["frames"]
    assert frames[0] == saved(first)["frames"][0]
    before, after, again = (frame["panels"][0] for frame in frames)
    assert_truthful(steps[1], after)
    assert drift(before, after) < 0.35
    assert after | {"emphasis": []} == {"emphasis": []} | again


def names(stem, count):
    return " ".join(f"{stem}{number}" for number in range(count))


@cache
def changes(stability):
    """The mean drift, and the mean move of an element, over some random timelines."""
    runs = [panels(timeline(seed, steps=4, members=20), stability=stability) for seed in (7, 8)]
    pairs = [pair for run in runs for pair in pairwise(run)]
    moves = [
        np.hypot(*(at - places(after)[name]))
        for before, after in pairs
        for name, at in places(before).items()
        if name in after["elements"]
    ]
    return np.mean([drift(*pair) for pair in pairs]), np.median(moves)


def test_the_mental_map_lessens_drift():
    # Any stability above 0 starts from the step before, so only the pulls differ here.
    (loose, far), (firm, near) = changes(1e-6), changes(1)
    assert firm < 0.75 * loose and near < 0.5 * far


def test_starting_from_the_step_before_lessens_drift():
    assert changes(1e-6)[0] < 0.9 * changes(0)[0]


def test_a_set_far_from_the_change_keeps_its_very_contour_and_elements():
    far = {"A": names("a", 4) + " x", "B": names("b", 4) + " x"}
    before, after = panels([sets_step(**far, C="c", D="d"), sets_step(**far, C="c d", D="d e")])
    for name in "AB":
        assert shape(before, name).hausdorff_distance(shape(after, name)) < 1e-9
    assert all(before["elements"][name] == after["elements"][name] for name in ("a0", "b3", "x"))


def test_what_returns_finds_its_place():
    full = sets_step(A=names("a", 9) + " x", B="b x y", C="c y z", D="d z")
    fewer = sets_step(A="a0 a1 a2 a3 a4 a5 x", B="b x y", C="c y z")
    first, _, last = panels([full, fewer, full])
    assert drift(first, last) < 0.15
    for name in ("d", "a6", "a7", "a8"):
        assert np.hypot(*(places(first)[name] - places(last)[name])) < 1


def test_a_zone_keeps_room_for_what_is_about_to_come():
    def room(between):
        counts = (*[2] * between, 20)
        steps = states_from([sets_step(A=names("a", count)) for count in counts]).steps
        policy = LabelPolicy(measurer(None))
        specs = step_specs([step.content for step in steps], policy, 1.0, 1.0, False, Style())
        return (
            specs[0].spec.target_areas[frozenset("A")] / specs[-1].spec.target_areas[frozenset("A")]
        )

    assert room(1) > 0.8 and room(7) < 0.2


def test_the_step_with_most_zones_is_drawn_as_well_as_it_is_alone():
    venn = zones_step("A B C AB AC BC ABC")
    [alone], (_, last) = panels([venn]), panels([zones_step("A B C"), venn])
    assert drift(alone, last) < 0.01

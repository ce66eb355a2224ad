"""Empty zones that mislead no one, and the picture that the layout aims to fill."""

import json

import numpy as np
import pytest
from oracle import assert_truthful, homes, is_margin, panels, roundness, zone_areas, zones_step
from timelines import sets_step, timeline

import eulermotion
from eulermotion.io.read.reading import states_from
from eulermotion.labels.elements import LabelPolicy
from eulermotion.labels.shaping import measurer
from eulermotion.model.style import Style
from eulermotion.sequence.planning.step_specs import step_specs

# A's and B's members are all in C, so with exact zones their lines must run along C's.
COVERED = sets_step(A="a x", B="b x", C="a b x")


def wanted(step):
    return set(homes(step).values()) - {frozenset()}


def test_a_margin_lets_contours_be_ellipses_and_is_listed_apart():
    [panel], [frame] = panels([COVERED]), eulermotion.lay_out([COVERED]).frames
    assert_truthful(COVERED, panel)
    assert panel["margins"] == [["C"]]
    assert set(frame.zones) == wanted(COVERED) and set(frame.margins) == {frozenset("C")}
    assert frame.contours["C"].boundary.distance(frame.contours["A"]) > 0.2
    assert min(roundness(panel, name) for name in "ABC") > 0.9


def test_exact_zones_can_be_asked_for():
    [panel] = panels([COVERED], exact=True)
    assert set(zone_areas(panel)) == wanted(COVERED) and "margins" not in panel


@pytest.mark.parametrize(
    "step",
    [
        zones_step("AC BC ABC"),
        {**COVERED, "proportional": True},
        {"counts": {"A&C": 3, "B&C": 3, "A&B&C": 2}},
    ],
)
def test_logical_and_proportional_diagrams_stay_exact(step):
    assert set(zone_areas(panels([step])[0])) == wanted(COVERED)


def test_no_margin_is_drawn_where_none_helps():
    assert panels([sets_step(A="a x", B="b x y", C="c y")])[0]["margins"] == []


def test_a_zone_that_fills_later_is_already_there_but_small():
    steps = [sets_step(A="a x", B="x y", C="y c"), sets_step(A="a x", B="x y b1 b2 b3", C="y c")]
    diagrams = [step.content for step in states_from(steps).steps]
    specs = step_specs(diagrams, LabelPolicy(measurer(None)), 1.0, 1.0, False, Style())
    assert (
        0 < specs[0].spec.margins[frozenset("B")] < 0.03 * sum(specs[0].spec.target_areas.values())
    )


@pytest.mark.parametrize("seed", range(20, 26))
def test_every_empty_zone_is_a_margin_in_key_frames_and_between_them(seed, tmp_path):
    steps = timeline(seed, steps=3, members=9)
    eulermotion.lay_out({"steps": steps}).save(tmp_path / "a.json", tweens=4)
    for frame in json.loads((tmp_path / "a.json").read_text())["frames"]:
        step, [panel] = steps[frame["step"]], frame["panels"]
        if not frame["t"]:
            assert_truthful(step, panel)
            continue
        ends = wanted(step), wanted(steps[frame["step"] + 1])
        kept = frozenset().union(*ends[0]) & frozenset().union(*ends[1])
        allowed = {zone & kept for zone in ends[0] | ends[1]}
        shown = {zone & kept for zone in zone_areas(panel)} - {frozenset()}
        assert all(zone in allowed or is_margin(zone, allowed) for zone in shown)


def shape_of(step, aspect):
    [panel] = panels([step], aspect=aspect)
    width, height = np.ptp(
        np.concatenate([rings[0] for rings in panel["contours"].values()]), axis=0
    )
    return width / height


@pytest.mark.parametrize(("members", "least"), [(40, 1.2), (170, 1.42)])
def test_a_full_picture_gets_a_layout_of_its_own_shape(members, least):
    step = {"sets": {"A": [f"Member {number}" for number in range(members)]}}
    assert shape_of(step, 16 / 9) > least and shape_of(step, 9 / 16) < 1 / least
    assert shape_of(sets_step(A="a b"), 16 / 9) == pytest.approx(1, abs=0.01)

"""The style in which EulerSmooth draws every step."""

import numpy as np
import pytest
import shapely
from oracle import (
    assert_truthful,
    drift,
    panels,
    roundness,
    saved,
    shape,
    touching,
    zone_areas,
    zones_step,
)
from timelines import sets_step, timeline

import eulermotion
from eulermotion.sequence.planning import rounding as planning
from eulermotion.smoothing import rounding

PETS = sets_step(Cats="Ann Bo Cy Di Ed", Dogs="Di Ed Flo Gus", Fish="Ed Gus Hal Ivy")
MORE = {
    "sets": {**PETS["sets"], "Fish": [*PETS["sets"]["Fish"], *(f"Minnow {n}" for n in range(9))]}
}
OTHERS = {"sets": {**PETS["sets"], "Birds": ["Ann", "Flo", "Pat"]}}


def smooth(*steps, **options):
    return panels(list(steps), contours="smooth", **options)


def is_smooth(panel):
    return {own["kind"] for own in panel["shapes"].values()} == {"polygon"}


def sharpest(panel, name):
    ring = shape(panel, name).exterior
    points = shapely.get_coordinates(ring.interpolate(np.linspace(0, ring.length, 40, False)))
    hops = (points - np.roll(points, 1, axis=0)) @ [1, 1j]
    return abs(np.angle(hops / np.roll(hops, 1))).max()


def test_eulersmooth_makes_fair_curves_of_what_are_boxes_without_it():
    [fair], [plain] = smooth(PETS), smooth(PETS, refiner="none")
    for name in PETS["sets"]:
        assert plain["shapes"][name]["kind"] == "boxes"
        assert sharpest(fair, name) < 0.45 < sharpest(plain, name)
        assert roundness(fair, name) > max(0.85, roundness(plain, name) + 0.03)


def test_the_mental_map_holds_contours_that_start_from_new_boxes(monkeypatch):
    first = eulermotion.lay_out({"steps": [PETS]}, contours="smooth")

    def moved():
        return drift(*(frame["panels"][0] for frame in saved(first.append(OTHERS))["frames"]))

    held = moved()
    monkeypatch.setattr(rounding, "to_old_contours", lambda *_: lambda mesh, force: None)
    assert held < 0.8 * moved()


def test_a_step_is_smoothed_from_the_drawing_before_while_that_can_be_true(monkeypatch):
    starts, rounded = [], rounding.rounded

    def noted(regions, task):
        starts.append(regions.contours)
        return rounded(regions, task)

    monkeypatch.setattr(rounding, "rounded", noted)
    first = eulermotion.lay_out({"steps": [PETS]}, contours="smooth")
    before, after = (frame["panels"][0] for frame in saved(first.append(MORE))["frames"])
    from_boxes, from_before = starts
    assert {contour.kind for contour in from_boxes.values()} == {"boxes"}
    assert shapely.Polygon(from_before["Fish"][0]).hausdorff_distance(shape(before, "Fish")) < 0.01
    assert shape(after, "Fish").area > shape(before, "Fish").area


def test_contours_that_still_suit_their_step_do_not_move():
    before, after = smooth(PETS, {"sets": {**PETS["sets"], "Dogs": ["Di", "Ed", "Fay", "Gus"]}})
    assert before["contours"] == after["contours"]


@pytest.mark.parametrize(("seed", "lists"), [(1, True), (2, True), (3, False)])
def test_timelines_are_true_and_clear(seed, lists):
    steps = timeline(seed, 3)
    layout = eulermotion.lay_out({"steps": steps}, contours="smooth", lists=lists)
    assert not any("stay boxes" in text for text in layout.concessions)
    for step, frame in zip(steps, saved(layout)["frames"], strict=True):
        assert_truthful(step, frame["panels"][0], exact=False)
        assert not touching(frame["panels"][0])


def test_zones_that_hold_nothing_stay_open():
    step = zones_step("A B C D E AB AC BC ABC CD AF")
    [panel] = smooth(step)
    assert_truthful(step, panel)
    assert is_smooth(panel)


def test_areas_follow_counts():
    counts = [{"A": 40, "B": 9, "A&B": 12}, {"A": 14, "B": 30, "A&B": 20}]
    for wanted, panel in zip(counts, smooth(*({"counts": own} for own in counts)), strict=True):
        areas = zone_areas(panel)
        assert is_smooth(panel)
        for zone, count in wanted.items():
            share = areas[frozenset(zone.split("&"))] / sum(a for z, a in areas.items() if z)
            assert share == pytest.approx(count / sum(wanted.values()), abs=0.02)


def test_boxes_that_cannot_be_smoothed_stay_with_a_note(monkeypatch):
    monkeypatch.setattr(planning, "_smoothed", lambda *_: None)
    notes = eulermotion.lay_out({"steps": [PETS]}, contours="smooth").concessions
    assert any(note.endswith("the contours stay boxes") for note in notes)


def test_a_step_that_has_no_boxes_to_start_from_is_round_with_a_note():
    notes = eulermotion.lay_out({"steps": [zones_step("AB AC")]}, contours="smooth").concessions
    assert any(note.endswith("the contours are round") for note in notes)


def test_a_stored_layout_is_followed_as_it_is(tmp_path):
    first = eulermotion.lay_out({"steps": [PETS, OTHERS]}, contours="smooth")
    first.save(tmp_path / "pets.json")
    again = eulermotion.lay_out({"steps": [PETS, OTHERS]}, like=tmp_path / "pets.json")
    assert again.concessions == first.concessions
    for old, new in zip(saved(first)["frames"], saved(again)["frames"], strict=True):
        assert old["panels"][0]["contours"] == new["panels"][0]["contours"]


@pytest.mark.parametrize(
    "smoothing",
    [
        {"distance": 1.5},
        {"iterations": 10},
        {"fixed_elements": True},
        {"independent": True},
        {"separate": True},
        {"sampling": 2},
    ],
)
def test_each_parameter_reaches_eulersmooth_and_is_stored(smoothing, tmp_path):
    layout = eulermotion.lay_out({"steps": [PETS]}, contours="smooth", smoothing=smoothing)
    [panel] = saved(layout)["frames"][0]["panels"]
    assert_truthful(PETS, panel, exact=False)
    assert panel["contours"] != smooth(PETS)[0]["contours"]
    layout.save(tmp_path / "pets.json")
    assert saved(eulermotion.read(tmp_path / "pets.json"))["settings"]["smoothing"] == smoothing


def test_a_users_force_moves_a_list_and_is_not_stored():
    def sink(nodes):
        force = np.zeros_like(nodes.positions)
        force[nodes.elements["Flo"], 1] = 0.5
        return force

    layout = eulermotion.lay_out({"steps": [PETS]}, contours="smooth", smoothing={"forces": [sink]})
    document, [plain] = saved(layout), smooth(PETS)
    sunk = document["frames"][0]["panels"][0]["elements"]["Flo"]["at"][1]
    assert sunk > plain["elements"]["Flo"]["at"][1] + 0.5
    assert document["settings"] == {"contours": "smooth"}


@pytest.mark.parametrize(
    ("smoothing", "message"),
    [
        ({"iteration": 5}, 'unknown key "iteration"'),
        ({"iterations": 0}, "iterations"),
        ({"forces": [3]}, "a list of functions"),
        ({"distance": 1e6}, "for a drawing of this size"),
    ],
)
def test_bad_parameters_are_refused(smoothing, message):
    with pytest.raises(eulermotion.InputError, match=message):
        smooth(PETS, smoothing=smoothing)


@pytest.mark.parametrize(
    "options", [{"smoothing": {"iterations": 5}}, {"contours": "smooth", "refiner": "fast-climber"}]
)
def test_an_option_that_does_nothing_is_warned_of(options):
    with pytest.warns(eulermotion.EulerMotionWarning, match="does nothing here: .*smooth contours"):
        panels([PETS], **options)


def test_the_editor_changes_to_smooth_contours_and_edits_them():
    editor = eulermotion.Editor(eulermotion.lay_out({"steps": [PETS, MORE]}))
    editor.lay_out_again(contours="smooth")
    before = saved(editor.layout)["frames"][0]["panels"][0]
    editor.move("set", "Cats", (-0.5, 0), step=1)
    after = saved(editor.layout)["frames"][0]["panels"][0]
    assert is_smooth(before) and before["contours"] != after["contours"]
    assert_truthful(PETS, after, exact=False)

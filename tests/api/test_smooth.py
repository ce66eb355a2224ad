"""eulermotion.smooth and its command."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import oracle
import pytest
from click.testing import CliRunner
from edits import TEAMS, panels, teams
from given_layouts import stored
from outlines import (
    areas,
    blob,
    box,
    circle,
    drawing_of,
    is_simple,
    memberships,
    roundness,
    sketch,
    spiral,
    states_of,
    touches,
    zone_areas,
)
from PIL import Image

import eulermotion
from eulermotion.cli import main
from eulermotion.labels.fitted import with_fitted_marks
from eulermotion.labels.shaping import measurer
from eulermotion.labels.spreading import with_room_for_labels
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.given import text_size_of
from eulermotion.model.states import States, Step

SKETCH = Path(__file__).parents[2] / "samples" / "sketch.svg"


def smoothed(drawing, **options):
    return drawing_of(eulermotion.smooth(states_of(drawing), **options))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", ["round", "eulersmooth"])
@pytest.mark.parametrize("option", ["fixed_elements", "independent", "separate", "none"])
def test_what_a_drawing_says_survives(seed, method, option):
    before = sketch(seed, sets=2 + seed)
    options = {} if option == "none" else {option: True}
    after = smoothed(before, method=method, iterations=80, **options)
    assert is_simple(after)
    assert memberships(after) == memberships(before)
    if option == "independent":
        new = {zone for zone, area in zone_areas(after).items() if area > 0.1}
        assert new - zone_areas(before).keys() <= after.shaded
    else:
        assert zone_areas(after).keys() == zone_areas(before).keys()
    if option == "fixed_elements":
        assert [m.at for m in after.elements.values()] == [m.at for m in before.elements.values()]


def test_a_sketch_becomes_circles_of_about_its_own_size_with_clear_labels():
    states = eulermotion.read(SKETCH)
    before, after = states.steps[0].content.drawing, drawing_of(eulermotion.smooth(states))
    assert roundness(before) < 0.8 < 0.99 < roundness(after)
    for name, area in areas(after).items():
        assert area.area == pytest.approx(areas(before)[name].area, rel=0.15)
    assert touches(after) == 0
    assert after.elements["Duck"].lines == ("Duck",)


@pytest.mark.parametrize("independent", [False, True])
@pytest.mark.parametrize("method", ["round", "eulersmooth"])
def test_a_spiral_unwinds_without_ever_crossing_itself(method, independent):
    states = states_of(Drawing({"A": (spiral(3),)}))
    layout = eulermotion.smooth(states, method=method, independent=independent, animate=True)
    drawings = [frame.panels[0].drawing for frame in stored(layout).frames]
    assert all(map(is_simple, drawings))
    assert roundness(drawings[0]) < 0.1 < 0.95 < roundness(drawings[-1])


@pytest.mark.parametrize("method", ["round", "eulersmooth"])
@pytest.mark.parametrize("independent", [False, True])
def test_holes_pieces_and_empty_zones_stay_open(method, independent):
    contours = {
        "A": (box(0, 0, 20, 20), box(6, 6, 12, 12), box(30, 0, 36, 6)),
        "B": (box(16, 8, 28, 18),),
    }
    after = smoothed(Drawing(contours), method=method, independent=independent)
    assert [len(part.interiors) for part in areas(after)["A"].geoms] in ([0, 1], [1, 0])
    assert min(zone_areas(after).values()) > 1
    assert len(zone_areas(after)) == 3


def test_outlines_traced_along_each_other_open_no_zone_between_them():
    side = np.column_stack([10 + 0.01 * np.sin(np.arange(21)), np.linspace(0, 10, 21)])
    traced = np.concatenate([side, [(20, 10), (20, 0)]])
    after = smoothed(Drawing({"A": (box(0, 0, 10, 10),), "B": (traced,)}))
    assert zone_areas(after).keys() == {frozenset("A"), frozenset("B")}


def test_separation_parts_contours_that_would_touch():
    contours = {"A": (circle(0, 0, 10),), "B": (circle(0, 0, 6),)}
    drawing = Drawing(contours, elements={"x": Mark((0, 0)), "y": Mark((8, 0))})
    gaps = []
    for separate in (False, True):
        sets = areas(smoothed(drawing, distance=1.0, iterations=300, separate=separate))
        gaps.append(sets["A"].boundary.distance(sets["B"].boundary))
    assert gaps[1] > 5 * gaps[0] > 0


def test_the_result_does_not_depend_on_the_units():
    drawing = Drawing({"A": Contour([blob(np.random.default_rng(0), 0, 0, 5)])})
    small, large = (areas(smoothed(drawing.moved((0, 0), k)))["A"].area for k in (2**-10, 2**10))
    assert large / small == pytest.approx(2**40, rel=1e-3)


def test_sampling_multiplies_the_points():
    coarse, fine = (len(smoothed(sketch(1), sampling=k).contours["A"][0]) for k in (1, 3))
    assert 2 < fine / coarse < 4


def test_a_pinned_element_stays_while_the_others_move():
    before = sketch(2)
    diagram = replace(states_of(before).steps[0].content, pins={"e0": before.elements["e0"].at})
    after = drawing_of(eulermotion.smooth(States((Step(diagram),))))
    assert after.elements["e0"].at == before.elements["e0"].at
    assert after.elements["e1"].at != before.elements["e1"].at


def test_a_users_force_acts_but_cannot_push_an_element_out():
    def gale(nodes):
        force = np.zeros_like(nodes.positions)
        force[nodes.elements["x"], 0] = 3
        force[nodes.contours["A"][0], 0] = -0.2
        return force

    before = Drawing({"A": (circle(0, 0, 10),)}, elements={"x": Mark((0, 0))})
    after = smoothed(before, forces=[gale], iterations=100)
    assert after.elements["x"].at[0] - areas(after)["A"].centroid.x > 5
    assert memberships(after) == {"x": {"A"}}


def test_the_papers_forces_can_be_added_again_for_a_subset():
    marks = {"x": Mark((-8, 0)), "y": Mark((8, 0))}
    before = Drawing({"A": (circle(0, 0, 10),)}, elements=marks)
    forces = [lambda nodes: nodes.edge_node_repulsion(2, elements=["x"], sets=["A"])]
    after = smoothed(before, distance=1, iterations=100, fixed_elements=True, forces=forces)
    left, _, right, _ = areas(after)["A"].bounds
    assert -8 - left > 1.5 * (right - 8)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "iron"}, "unknown method"),
        ({"distance": -1}, "distance: expected"),
        ({"distance": 1e-9}, "for a drawing of this size"),
        ({"iterations": 2.5}, "iterations: expected"),
        ({"method": "fast-climber", "independent": True}, "independent does not apply"),
        ({"weights": {"ZoneArea": 1}}, "weights does not apply"),
        ({"method": "fast-climber", "weights": {"ZoneAreas": 1}}, 'did you mean "ZoneArea"'),
        ({"forces": [lambda nodes: [1, 2]]}, "must return an array of shape"),
        ({"forces": [lambda nodes: nodes.positions * np.nan]}, "not finite"),
        ({"forces": [lambda nodes: nodes.curve_smoothing(sets=["Z"])]}, "the set 'Z'"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(eulermotion.InputError, match=message):
        smoothed(sketch(0), **options)


def test_states_without_a_drawing_are_refused():
    with pytest.raises(eulermotion.InputError, match="step 1: there is no drawing"):
        eulermotion.smooth(SKETCH.with_name("europe.yaml"))


def test_the_command_saves_the_result_and_the_smoothing(tmp_path):
    outputs = [f"--output={tmp_path / name}" for name in ("a.json", "a.gif")]
    arguments = ["smooth", str(SKETCH), "--iterations=12", "--size=160x90", *outputs]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    [frame] = json.loads((tmp_path / "a.json").read_text())["frames"]
    assert list(frame["panels"][0]["contours"]) == ["Flies", "Swims", "Walks"]
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames >= 10
    saved = eulermotion.read(tmp_path / "a.json")
    assert roundness(drawing_of(eulermotion.smooth(saved))) > roundness(drawing_of(saved))


def test_huddled_elements_are_spread_so_that_their_labels_can_grow():
    positions = {f"Member {n}": [0.3 * n, 0.5 * n] for n in range(4)}
    drawing = Drawing(
        {"A": Contour([circle(0, 0, 10)])},
        elements={n: Mark(tuple(at), lines=(n,)) for n, at in positions.items()},
    )
    measure = measurer(None)
    sizes = [
        text_size_of(d)
        for d in (with_fitted_marks(drawing, measure), with_room_for_labels(drawing, measure, ()))
    ]
    assert sizes[1] > 1.5 * sizes[0]


def test_boxes_are_smoothed_round_their_lists():
    for step, old, new in zip(
        TEAMS, panels(teams()), panels(eulermotion.smooth(teams())), strict=True
    ):
        oracle.assert_truthful(step, new, exact=False)
        assert not oracle.touching(new)
        assert oracle.roundness(new, "Reds") > oracle.roundness(old, "Reds")
        marks = [new["elements"][name] for name in ("Ada", "Bartholomew", "Cy", "Dora")]
        assert all(mark["listed"] for mark in marks)
        assert np.ptp([mark["at"][0] - mark["size"][0] / 2 for mark in marks]) < 1e-6

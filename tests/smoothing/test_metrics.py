"""The layout metrics, the hill climbers that use them, and the report."""

import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner
from given_layouts import stored
from outlines import (
    areas,
    box,
    circle,
    drawing_of,
    is_simple,
    memberships,
    roundness,
    sketch,
    states_of,
    venn,
    zone_areas,
)

import eulermotion
from eulermotion.cli import main
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import Regions
from eulermotion.smoothing.climbing.climbers import ascent, climb
from eulermotion.smoothing.climbing.metrics import METRICS, measure
from eulermotion.smoothing.climbing.polygons import polygons_of
from eulermotion.smoothing.climbing.structure import measure_slab, structure_of


def drawn(**rings):
    return Drawing({name: (ring,) for name, ring in rings.items()})


def climbed(drawing, method, iterations, seed=0):
    *_, contours = ascent(drawing, method, seed, iterations, None)
    return replace(drawing, contours=contours)


def test_a_regular_polygon_scores_nothing():
    found = measure(drawn(A=circle(3, 4, 5, 12)))
    for name in ("ContourRoundnessAngles", "ContourRoundnessEdgeLength", "ZoneRoundness"):
        assert found[name] == pytest.approx(0, abs=1e-12)
    assert found["ContourPositionComparison"] is None


def test_nested_rectangles_by_hand():
    found = measure(drawn(A=box(0, 0, 8, 4), B=box(1, 1, 3, 3)))
    assert found["ContourRoundnessEdgeLength"] == pytest.approx(4 / 32**2)
    assert found["ContourArea"] == pytest.approx(14**2 / 36**2)
    assert found["ZoneArea"] == pytest.approx(32 / 28 + 32 / 4)
    assert (found["DiagramArea"], found["DiagramAspectRatio"]) == pytest.approx((32, 1))
    assert found["ZoneConvexness"] == 0
    assert found["IsoperimetricQuotient"] == pytest.approx((2 * np.pi / 9 + np.pi / 4) / 2)


def test_a_notch_is_a_quarter_turn_the_wrong_way():
    found = measure(drawn(A=np.array([(0, 0), (4, 0), (4, 2), (2, 2), (2, 4), (0, 4)], float)))
    assert found["ZoneConvexness"] == pytest.approx(0.25)
    assert found["ContourRoundnessAngles"] == pytest.approx(np.var([1] * 5 + [-1]) * np.pi**2 / 4)


def test_a_hole_counts_against_its_sets_area():
    found = measure(Drawing({"A": (box(0, 0, 4, 4), box(1, 1, 3, 3))}))
    assert found["IsoperimetricQuotient"] == pytest.approx(4 * np.pi * 12 / 24**2)


@pytest.mark.parametrize("name", ["ContourClosenessPts", "ContourClosenessEdgePt"])
def test_closeness_rises_as_contours_near_each_other(name):
    far, near = (measure(drawn(A=circle(0, 0, 10), B=circle(x, 0, 4)))[name] for x in (1, 5.8))
    assert near > 2 * far > 0


def test_only_the_diagrams_area_changes_with_scale():
    now, old = sketch(0), sketch(1)
    small, large = measure(now, old), measure(now.moved((5, 9), 8), old.moved((5, 9), 8))
    assert large == pytest.approx({**small, "DiagramArea": 64 * small["DiagramArea"]}, rel=1e-3)


def test_position_and_shape_are_compared_apart():
    old = drawn(A=box(0, 0, 4, 4))
    slid = measure(drawn(A=np.roll(box(3, 4, 7, 8)[::-1], 1, axis=0)), old)
    assert slid["ContourPositionComparison"] == pytest.approx(25 / 16)
    assert slid["ContourPointsDifferenceComparison"] == pytest.approx(0)
    grown = measure(drawn(A=box(-1, -1, 5, 5)), old)
    assert grown["ContourPositionComparison"] == 0
    assert grown["ContourPointsDifferenceComparison"] == pytest.approx(4 * 2 / 16)


@pytest.mark.parametrize("seed", range(4))
def test_the_structure_check_measures_zones_exactly(seed):
    drawing = sketch(seed, sets=4)
    shape = polygons_of(drawing.contours, {})
    structure = structure_of(shape, Regions(drawing.contours), np.empty((0, 2)), np.empty((0, 3)))
    found = measure_slab(shape, structure, -np.inf, 7.0) + measure_slab(
        shape, structure, 7.0, np.inf
    )
    assert sorted(found[:-4]) == pytest.approx(sorted(zone_areas(drawing).values()), abs=1e-4)
    assert found[-1] == 0


@pytest.mark.parametrize("method", ["fast-climber", "random-climber"])
@pytest.mark.parametrize("seed", range(3))
def test_a_climber_rounds_and_keeps_the_structure(method, seed):
    before = sketch(seed, elements=4)
    after = climbed(before, method, 25)
    assert roundness(after) > roundness(before) + 0.1
    assert is_simple(after)
    assert zone_areas(after).keys() == zone_areas(before).keys()
    assert memberships(after) == memberships(before)


def test_the_seed_alone_decides_a_random_climb():
    one, same, other = (
        climbed(sketch(0), "random-climber", 5, seed).contours["A"][0].tolist()
        for seed in (1, 1, 2)
    )
    assert one == same != other


def test_whole_contours_move_to_their_old_places():
    now, old = drawn(A=circle(3, 0, 5)), drawn(A=circle(0, 0, 5))
    after = climb(now, method="fast-climber", previous=old, stability=0.5, seed=0)
    assert abs(areas(after)["A"].centroid.x) < 0.2


def test_a_climber_keeps_identical_sets_together():
    twins = replace(sketch(0), contours=dict.fromkeys("AB", sketch(0).contours["A"]))
    assert zone_areas(climbed(twins, "fast-climber", 10)).keys() == {frozenset("AB")}


@pytest.mark.parametrize(("name", "weight"), [("DiagramArea", 5000), ("ContourArea", 5000)])
def test_a_weight_lowers_its_metric(name, weight):
    states = states_of(drawn(A=circle(0, 0, 10), B=circle(12, 0, 5)))
    plain, weighted = (
        eulermotion.smooth(states, method="fast-climber", iterations=15, weights={name: w})
        for w in (0, weight)
    )
    assert measure(drawing_of(weighted))[name] < 0.8 * measure(drawing_of(plain))[name]


def test_a_zone_shape_weight_vetoes_moves_that_raise_it():
    before = drawn(A=box(0, 0, 10, 10), B=box(9, 4, 19, 14))
    plain, weighted = (
        eulermotion.smooth(
            states_of(before), method="fast-climber", iterations=15, weights={"ZoneConvexness": w}
        )
        for w in (0, 1e6)
    )
    scores = [measure(d)["ZoneConvexness"] for d in (drawing_of(weighted), drawing_of(plain))]
    assert scores[0] < 0.85 * scores[1]


@pytest.mark.parametrize("refiner", ["fast-climber", "random-climber"])
def test_a_climber_refines_a_sequence(refiner):
    steps = [{"A": ["x", "y"], "B": ["y"]}, {"A": ["x"], "B": ["y"]}]
    layout = eulermotion.lay_out(steps, refiner=refiner)
    assert memberships(drawing_of(layout, 0)) == {"x": {"A"}, "y": {"A", "B"}}
    assert memberships(drawing_of(layout, 1)) == {"x": {"A"}, "y": {"B"}}


def test_the_report_gives_each_steps_metrics_and_concessions(tmp_path):
    layout = eulermotion.smooth(states_of(Drawing(venn())), iterations=4)
    key = stored(layout).frames[0]
    worse = replace(key.panels[0], concessions=("zones in pieces: A",), area_error=0.25)
    key_frames = replace(
        stored(layout), frames=(key, replace(key, step=1, panels=(worse,), label="late"))
    )
    eulermotion.Layout(key_frames).save(path := tmp_path / "layout.json")

    first, second = json.loads(CliRunner().invoke(main, ["report", str(path), "--json"]).stdout)[
        "steps"
    ]
    [panel] = second["panels"]
    assert list(panel["metrics"]) == list(METRICS)
    assert first["panels"][0]["metrics"]["ContourPositionComparison"] is None
    assert panel["metrics"]["ContourPositionComparison"] == 0
    assert (panel["area_error"], panel["concessions"]) == (0.25, ["zones in pieces: A"])
    table = CliRunner().invoke(main, ["report", str(path)]).stdout
    assert table.splitlines()[2].split()[1] == "late"
    assert "step 2: zones in pieces: A" in table
    assert all(name in table for name in METRICS)

import json
import os
import random
import subprocess
import sys

import numpy as np
import pytest
from oracle import (
    assert_truthful,
    drift,
    panels,
    shape,
    touching,
    zone_areas,
    zones_step,
)
from timelines import notes, places, sets_step, timeline

import eulermotion


@pytest.mark.parametrize("seed", range(6))
def test_random_timelines_are_truthful_and_uncrowded(seed):
    steps = timeline(seed)
    for step, panel in zip(steps, panels(steps, stability=(0.5, 0, 1)[seed % 3]), strict=True):
        assert_truthful(step, panel, exact=False)
        assert touching(panel) == 0
        assert all(mark["lines"] for mark in panel["elements"].values())


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_of_zones_and_shading_are_truthful(seed):
    chance, zones, steps = random.Random(seed), {"A", "AB"}, []
    for _ in range(7):
        zones ^= {"".join(sorted(chance.sample("ABCD", chance.randint(1, 3)))) for _ in range(2)}
        step = zones_step(" ".join(sorted(zones)))
        steps.append({**step, "shaded": step["zones"][::3]})
    for step, panel in zip(steps, panels(steps), strict=True):
        assert_truthful(step, panel, exact=False)


def test_the_layout_does_not_depend_on_the_hash_seed(tmp_path):
    source = tmp_path / "states.json"
    source.write_text(json.dumps({"steps": [*timeline(1, steps=3), zones_step("AB BC AC D")]}))
    for seed in "12":
        command = [sys.executable, "-m", "eulermotion", "render", source, "-o", f"{seed}.json"]
        subprocess.run(
            command, cwd=tmp_path, env={**os.environ, "PYTHONHASHSEED": seed}, check=True
        )
    assert (tmp_path / "1.json").read_bytes() == (tmp_path / "2.json").read_bytes()


def test_areas_follow_counts_on_one_scale():
    counts = [{"A": 40, "B": 20, "A&B": 10}, {"A": 80, "B": 20, "A&B": 40}]
    areas = [zone_areas(panel) for panel in panels([{"counts": step} for step in counts])]
    units = [
        area[frozenset(zone.split("&"))] / count
        for step, area in zip(counts, areas, strict=True)
        for zone, count in step.items()
    ]
    assert max(units) < 1.08 * min(units)


def test_a_tiny_count_is_never_dropped():
    [panel] = panels([{"counts": {"A": 1_000_000, "B": 500_000, "A&B": 1}}])
    areas = zone_areas(panel)
    assert 0 < areas[frozenset("AB")] < 0.01 * sum(areas.values())


def test_sets_can_ask_for_proportional_areas():
    step = {**sets_step(A="a b c d e f x y", B="x y z q r"), "proportional": True}
    areas = zone_areas(panels([step])[0])
    assert areas[frozenset("A")] / areas[frozenset("AB")] == pytest.approx(3, rel=0.1)


def test_links_draw_their_ends_together():
    step = sets_step(A=" ".join(f"a{n}" for n in range(9)), B=" ".join(f"b{n}" for n in range(9)))
    links = [[f"a{n}", f"b{n}"] for n in (0, 4, 7)]

    def length(panel):
        return sum(np.hypot(*(places(panel)[a] - places(panel)[b])) for a, b in links)

    assert length(panels([{**step, "links": links}])[0]) < 0.85 * length(panels([step])[0])


@pytest.mark.parametrize("seed", range(3))
def test_pinned_elements_stay_on_their_moving_pins(seed):
    chance = np.random.default_rng(seed)
    steps = timeline(seed, steps=2, sets="ABC", members=10)
    for step in steps:
        step["positions"] = {
            name: chance.uniform(1000, 1400, 2).round(1).tolist() for name in step["elements"][1:]
        }
    for step, panel in zip(steps, panels(steps), strict=True):
        assert_truthful(step, panel, exact=False)
        for name, pin in step["positions"].items():
            assert places(panel)[name] == pytest.approx(pin, abs=0.01)


def test_later_steps_follow_a_drawing_made_by_hand():
    opening = {
        "drawing": {"A": {"rectangle": [100, 100, 300, 200]}, "B": {"circle": [400, 330, 130]}},
        "positions": {"a": [170, 160], "x": [360, 260], "b": [440, 380]},
    }
    later = [sets_step(A="a x new", B="b x"), sets_step(A="a x new", B="b x c", C="c d")]
    given, same_zones, grown = panels([opening, *later])
    assert shape(given, "A").bounds == pytest.approx((100, 100, 400, 300))
    assert places(given)["x"] == pytest.approx((360, 260))
    assert same_zones["contours"] == given["contours"]
    assert_truthful(later[0], same_zones)
    assert_truthful(later[1], grown)
    assert drift(given, grown) < 0.3


def test_constraints_that_cannot_hold_name_their_step():
    steps = [
        {"constraints": ["DC(A, B)"]},
        {"label": "Odd", "constraints": ["DC(A, B)", "NTPP(A, B)"]},
    ]
    with pytest.raises(eulermotion.InputError, match=r"step 2 \(Odd\).*still broken"):
        eulermotion.lay_out({"steps": steps})


def test_steps_with_no_set_or_nothing_at_all_are_drawn():
    steps = [
        {"sets": {}},
        {"sets": {"A": []}, "elements": ["x", "y"]},
        sets_step(A="x", B="x"),
        {"sets": {}},
    ]
    drawn = panels(steps)
    for step, panel in zip(steps, drawn, strict=True):
        assert_truthful(step, panel)
    assert touching(drawn[1]) == 0


@pytest.mark.parametrize("refiner", ["random-climber", "fast-climber"])
def test_a_climber_reshapes_a_sequence_and_keeps_it_true(refiner):
    steps = [zones_step("AB BC AC"), sets_step(A="a x", B="b x")]
    climbed = panels(steps, refiner=refiner)
    for step, panel in zip(steps, climbed, strict=True):
        assert_truthful(step, panel)
    assert drift(climbed[0], panels(steps)[0]) > 0.03


def test_elements_are_spread_evenly_over_their_zone():
    [panel] = panels([sets_step(A=" ".join(f"a{n}" for n in range(14)))])
    points = np.array(list(places(panel).values()))
    nearest = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1]
    assert nearest.std() < 0.1 * nearest.mean()


def test_welded_contours_are_faired():
    [panel] = panels([zones_step("AB BC AC")])
    for [ring] in panel["contours"].values():
        steps = np.diff(np.array(ring) @ (1, 1j))
        assert np.percentile(abs(np.diff(np.angle(steps[1:] / steps[:-1]))), 90) < 0.02


def test_a_wide_picture_gets_a_wide_layout_and_a_tall_one_a_tall():
    def shape_for(aspect):
        step = {"sets": {name: [f"{name} {n}" for n in range(6)] for name in "ABCDEF"}}
        [panel] = panels([step], aspect=aspect)
        width, height = np.ptp(np.concatenate([r[0] for r in panel["contours"].values()]), axis=0)
        return width / height

    assert shape_for(3) > 1.5 and shape_for(1 / 3) < 1 / 1.5


def test_names_that_come_out_too_small_are_given_up():
    crowd = {"sets": {"A": [f"Somebody {number}" for number in range(60)]}}
    assert not notes([crowd])
    assert "dots" in notes([{"op": "and", "args": [crowd] * 12}])


def test_a_long_label_wraps():
    names = [
        "Malta",
        "Saint Vincent and the Grenadines",
        "South Georgia and the South Sandwich Islands",
    ]
    for lists, lines in ((False, [1, 2, 2]), (True, [1, 1, 2])):
        [panel] = panels([{"sets": {"A": names}}], lists=lists)
        assert [len(panel["elements"][name]["lines"]) for name in names] == lines


def test_a_laid_out_proof_marks_what_changed():
    plain = zones_step("A B AB")
    before, after = panels([plain, {**plain, "shaded": [["A"]]}])
    assert "emphasis" not in before
    assert {"kind": "shading", "of": ["A"], "value": 1} in after["emphasis"]

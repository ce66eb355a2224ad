"""Layouts in boxes, and round contours that are faired from boxes."""

import itertools
import random

import numpy as np
import pytest
import shapely
from oracle import assert_truthful, drift, panels, saved, shape, touching, zone_areas, zones_step
from timelines import sets_step, timeline

import eulermotion
from eulermotion.sequence.planning import boxes

NO_BOXES = "no boxes were found"


def is_box(ring):
    """Nearly all of its length is level or upright."""
    hops = abs(np.roll(ring, -1, axis=0) - ring)
    straight = hops[hops.min(axis=1) < 1e-6].sum()
    return straight > 0.5 * np.hypot(*hops.T).sum()


def all_boxes(panel):
    return all(len(rings) == 1 and is_box(rings[0]) for rings in panel["contours"].values())


def key_panels(layout):
    return [frame["panels"][0] for frame in saved(layout)["frames"]]


def sharpest(panel):
    """The least radius of any bend, in ems."""
    radii = []
    for [ring] in panel["contours"].values():
        line = shapely.LinearRing(ring)
        along = np.linspace(0, line.length, int(line.length / 0.3), endpoint=False)
        points = shapely.get_coordinates(shapely.line_interpolate_point(line, along)) @ (1, 1j)
        hops = np.roll(points, -1) - points
        radii.append(0.3 / abs(np.angle(np.roll(hops, -1) / hops)).max())
    return min(radii)


def winding(seed):
    """Six sets that meet in too many ways for ellipses."""
    chance = random.Random(seed)
    zones = [z for size in (1, 2) for z in itertools.combinations("ABCDEF", size)]
    zones += chance.sample(list(itertools.combinations("ABCDEF", 3)), 3)
    return {"sets": {s: [f"m{n}" for n, z in enumerate(zones) if s in z] for s in "ABCDEF"}}


@pytest.mark.parametrize("seed", range(4))
def test_random_runs_are_true_boxes_with_gutters_and_names_on_their_edges(seed):
    steps = timeline(seed, steps=4)
    found = panels(steps, contours="boxes", stability=(0.5, 0, 1, 0.5)[seed], lists=seed < 3)
    for step, panel in zip(steps, found, strict=True):
        assert_truthful(step, panel, exact=False)
        assert all_boxes(panel) and touching(panel) == 0 and sharpest(panel) > 0.4
        lines = {name: shape(panel, name).exterior for name in panel["contours"]}
        for one, other in itertools.combinations(lines.values(), 2):
            near = one.intersection(other.buffer(0.25))
            assert one.equals(other) or max(p.length for p in shapely.get_parts(near)) < 2.5
        for name, line in lines.items():
            assert line.distance(shapely.Point(panel["names"][name]["at"])) < 1


def test_an_edge_that_need_not_move_stays_exactly_still():
    steps = [sets_step(A="a b c x", B="x y", C=f"y {more}") for more in ("c1", "c1 c2 c3 c4 c5 c6")]
    before, after = panels(steps, contours="boxes")
    assert np.allclose(before["contours"]["A"], after["contours"]["A"])


def test_the_plan_of_a_run_lessens_drift():
    def total(stability):
        found = panels(timeline(7, members=20), contours="boxes", stability=stability)
        return sum(map(drift, found, found[1:]))

    assert total(0.5) < 0.7 * total(0)


def test_append_and_like_go_on_in_boxes():
    steps = [sets_step(A="a b x", B="x y"), sets_step(A="a b x", B="x y z", C="z cucumber")]
    first = eulermotion.lay_out({"steps": steps[:1]}, contours="boxes")
    for longer in (first.append(steps[1]), eulermotion.lay_out({"steps": steps}, like=first)):
        before, after = key_panels(longer)
        assert before["contours"] == key_panels(first)[0]["contours"]
        assert all_boxes(after) and drift(before, after) < 0.35
        assert_truthful(steps[1], after, exact=False)


def test_the_contours_that_are_asked_for_win_over_those_that_are_followed():
    steps = {"steps": [sets_step(A="a b x", B="x y")]}
    for was, now in (("round", "boxes"), ("boxes", "round")):
        like = eulermotion.lay_out(steps, contours=was)
        [panel] = key_panels(eulermotion.lay_out(steps, like=like, contours=now))
        assert all_boxes(panel) == (now == "boxes")


def test_an_exact_diagram_has_boxes_if_it_can_and_says_so_if_not():
    for zones, possible in (("A B C AB AC BC ABC", True), ("AB AC ABC", False)):
        layout = eulermotion.lay_out([step := zones_step(zones)], contours="boxes")
        assert_truthful(step, panel := key_panels(layout)[0])
        assert all_boxes(panel) == possible != (NO_BOXES in " ".join(layout.concessions))


def test_a_search_that_fails_falls_back_on_a_true_picture(monkeypatch):
    monkeypatch.setattr(boxes, "arranged", lambda *arguments: None)
    for contours in ("round", "boxes"):
        layout = eulermotion.lay_out([step := winding(0)], contours=contours, draft=True)
        assert_truthful(step, key_panels(layout)[0], exact=False)
    assert NO_BOXES in " ".join(layout.concessions)


def test_the_areas_of_boxes_follow_counts():
    counts = {"A": 40, "B": 30, "C": 25, "A&B": 12, "A&C": 8, "B&C": 5, "A&B&C": 3}
    [panel] = panels([{"counts": counts}], contours="boxes")
    areas = zone_areas(panel, 400)
    whole = sum(area for zone, area in areas.items() if zone)
    assert all_boxes(panel)
    for zone, count in counts.items():
        assert areas[frozenset(zone.split("&"))] / whole == pytest.approx(count / 123, abs=0.012)


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_free_areas_have_numbers_of_one_size_and_make_no_claim(contours):
    many = " ".join(f"m{number}" for number in range(60))
    steps = {"steps": [sets_step(A=f"{many} a", B=f"{many} b", C=f"{many} a b")]}
    free = eulermotion.lay_out(steps, show="counts", areas="free", contours=contours)
    [panel] = key_panels(free)
    assert not free.concessions and "area_error" not in panel
    assert sorted(tally["text"] for tally in panel["tallies"]) == ["1", "1", "60"]
    assert len({round(tally["size"][1], 6) for tally in panel["tallies"]}) == 1
    areas = zone_areas(panel)
    assert areas[frozenset("ABC")] < 8 * areas[frozenset("AC")]
    assert "area_error" not in key_panels(free.append(steps["steps"][0]))[1]
    if contours == "round":
        assert "try --areas free" in " ".join(eulermotion.lay_out(steps, show="counts").concessions)


def test_curves_that_would_wind_are_faired_from_boxes():
    steps = [winding(0), winding(1)]
    layout = eulermotion.lay_out({"steps": steps[:1]}).append(steps[1])
    for step, panel in zip(steps, key_panels(layout), strict=True):
        assert_truthful(step, panel, exact=False)
        assert panel["rectangles"].keys() == panel["contours"].keys()
        assert not any(is_box(ring) for [ring] in panel["contours"].values())
        assert touching(panel) == 0 and sharpest(panel) > 0.4


def test_ellipses_stay_where_they_will_do():
    names = [f"Member {number}" for number in range(40)]
    [panel] = panels([{"sets": {"A": names[:25], "B": names[15:35], "C": names[20:]}}])
    for [ring] in panel["contours"].values():
        x, y = np.transpose(ring)
        conic = np.linalg.svd(np.column_stack([x * x, x * y, y * y, x, y, x**0]), compute_uv=False)
        assert conic[-1] < 1e-8 * conic[0]


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_a_zone_that_has_emptied_does_not_stay_large(contours):
    crowd = " ".join(f"member{number}" for number in range(14))
    steps = [
        sets_step(A="a1 a2 a3 a4 w x", B=f"x y {crowd}", C="w y c1 c2 c3 c4"),
        sets_step(A=f"a1 a2 a3 a4 w x {crowd}", B="x y", C="w y c1 c2 c3 c4"),
    ]
    full, emptied = (zone_areas(p).get(frozenset("B"), 0) for p in panels(steps, contours=contours))
    assert emptied < 0.3 * full


def test_small_names_get_one_note_that_suggests_boxes():
    names = [f"A rather long name, number {number}" for number in range(150)]
    steps = [{"A": names[:70], "B": names[50:]}, {"A": names[:71], "B": names[50:]}]
    [note] = eulermotion.lay_out(steps).concessions
    assert "try --contours boxes" in note
    assert not eulermotion.lay_out(steps, contours="boxes").concessions


def test_an_option_that_can_do_nothing_says_so():
    for options in ({"lists": False}, {"areas": "free"}):
        with pytest.warns(eulermotion.EulerMotionWarning, match="does nothing here"):
            eulermotion.lay_out([zones_step("A AB")], **options)

"""Boxes stay boxes between steps, and lists move whole."""

import json

import numpy as np
import pytest
import shapely
from given_frames import circle, key_frames_of, ring_round
from oracle import is_margin, zone_areas, zones_at
from timelines import timeline

import eulermotion
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.motion.boxes.clipping import Clipping
from eulermotion.motion.transitions import Transition


def boxes(elements=None, **sets):
    contours = {name: (ring_round(own, 0.6),) for name, own in sets.items()}
    return Drawing(contours, elements=elements or {})


def column(names, left, top):
    return {
        name: Mark((left + 2, top + 0.55 + 1.2 * row), (4, 1.1), (name,), listed=True)
        for row, name in enumerate(names)
    }


def played(before, after, count=41):
    transition = Transition(*key_frames_of(before, after).frames)
    return [transition.at(t).panels[0] for t in np.linspace(0, 1, count)]


def is_box(rings):
    """Whatever is not level or upright is a short step of a corner."""
    ways = abs(np.roll(rings[0], -1, axis=0) - rings[0])
    slanted = ways[ways.min(axis=1) > 1e-4]
    return len(rings) == 1 and len(slanted) <= 8 * 20 and slanted.max() < 0.3


def plain(drawing):
    return {"contours": {n: [r.tolist() for r in rings] for n, rings in drawing.contours.items()}}


def zones(panel, kept=None):
    return {zone & (kept or zone) for zone in zone_areas(panel, 90)} - {frozenset()}


@pytest.mark.parametrize("seed", range(3))
def test_every_frame_of_a_random_run_is_true_and_made_of_boxes(seed, tmp_path):
    steps = timeline(seed, steps=3, sets="ABCD", members=12)
    eulermotion.lay_out({"steps": steps}, contours="boxes").save(tmp_path / "a.json", tweens=7)
    panels = [f["panels"][0] for f in json.loads((tmp_path / "a.json").read_text())["frames"]]
    assert len(panels) == 17
    for first in (0, 8):
        before, *between, after = panels[first : first + 9]
        kept = frozenset(before["contours"]) & frozenset(after["contours"])
        shown = zones(before, kept) | zones(after, kept)
        names = sorted(before["elements"].keys() & after["elements"].keys())

        def homes(panel, kept=kept, names=names):
            return [z & kept for z in zones_at(panel, [panel["elements"][n]["at"] for n in names])]

        for panel in between:
            assert all(is_box(np.array(rings)) for rings in panel["contours"].values())
            assert all(is_margin(zone, shown) for zone in zones(panel, kept) - shown)
            ways = zip(homes(before), homes(panel), homes(after), strict=True)
            assert all(now == was for was, now, will in ways if was == will)


def test_a_box_goes_round_another_that_it_may_not_meet_and_takes_its_list():
    still = [(12, 8, 22, 20)]
    panels = played(
        boxes(column("abc", 1, 15), A=[(0, 14, 8, 20)], B=still),
        boxes(column("abc", 15, 1), A=[(14, 0, 22, 6)], B=still),
    )
    for panel in panels:
        drawing = panel.drawing
        assert all(map(is_box, drawing.contours.values()))
        assert zones(plain(drawing)) == {frozenset("A"), frozenset("B")}
        places = np.array([mark.at for mark in drawing.elements.values()])
        assert set(zones_at(plain(drawing), places)) == {frozenset("A")}
        scale = drawing.elements["a"].size[1] / 1.1
        assert np.allclose(np.diff(places, axis=0), (0, 1.2 * scale)) and not panel.look.fades
    strides = np.diff([panel.drawing.contours["A"][0].mean(axis=0) for panel in panels], axis=0)
    assert np.hypot(*strides.T).max() < 0.1 * np.hypot(*strides.T).sum()


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("arms", [[(0, 0, 5, 16)], [(0, 0, 5, 16), (15, -6, 20, 6)]])
def test_arms_slide_out_of_a_box_and_back(arms, way):
    body = 0, 0, 20, 6
    panels = played(*[boxes(A=[body]), boxes(A=[body, *arms])][::way])[::way]
    assert all(is_box(panel.drawing.contours["A"]) for panel in panels)
    reaches = np.diff([panel.drawing.contours["A"][0][:, 1].max() for panel in panels])
    assert reaches.min() >= 0 and reaches.max() < 0.5


@pytest.mark.parametrize("shape", ["boxes", "round"])
def test_close_rows_slide_past_each_other_whole_and_none_fades(shape):
    rings = (ring_round([(-14, -9, 14, 9)], 0.6),) if shape == "boxes" else circle(0, 0, 15)
    before, after = (
        Drawing({"A": rings}, elements=column("abc", -2, -4) | column("def", left, -0.4))
        for left in (-8, 4)
    )
    for panel in played(before, after):
        places = np.array([mark.at for mark in panel.drawing.elements.values()])
        assert np.allclose(places[:, 1], -3.45 + 1.2 * np.arange(6)) and not panel.look.fades
        assert np.ptp(places[:3, 0]) + np.ptp(places[3:, 0]) < 1e-9


def test_a_list_goes_round_a_curve_as_one():
    contours = {"A": circle(0, 0, 20), "B": circle(0, 0, 4)}
    ends = (Drawing(contours, elements=column("abc", left, -1.5)) for left in (-14, 10))
    for panel in played(*ends):
        places = np.array([mark.at for mark in panel.drawing.elements.values()])
        assert np.allclose(np.diff(places, axis=0), (0, 1.2))
        assert all(kind != "element" for kind, _ in panel.look.fades)
        assert np.hypot(*places.T).min() > 4


def test_boxes_with_no_way_round_each_other_stay_true_and_square():
    left, right = [(0, 0, 8, 3)], [(10, 0, 18, 3)]
    for panel in played(boxes(A=left, B=right), boxes(A=right, B=left)):
        assert zones(plain(panel.drawing)) <= {frozenset("A"), frozenset("B")}
        assert all(is_box([ring]) for rings in panel.drawing.contours.values() for ring in rings)


def test_a_false_overlap_is_cut_from_the_box_that_is_less_firm():
    clipping = Clipping(np.array([0, 1]), np.array([0, 1, 2]), np.array([1.0, 0.5]))
    [(owner, area)] = clipping(np.array([(0.0, 0, 4, 4), (2, 2, 6, 6)])).items()
    assert owner == 1 and area.equals(shapely.box(2, 2, 6, 6) - shapely.box(0, 0, 4, 4))

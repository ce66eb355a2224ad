"""One map for each stretch of steps, or for all of them."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from oracle import assert_truthful, homes, panels, saved, touching, zones_at, zones_step
from timelines import sets_step, timeline

import eulermotion

STYLES = pytest.mark.parametrize("contours", ["round", "smooth", "boxes"])

# B's own zone is empty at first, and C opens round two who stay where they are.
CALM = [
    sets_step(A="ash birch cedar fir oak w x y z", B="w x y z D1", D="D1 D2"),
    sets_step(A="ash birch cedar fir oak w x y", B="w x y z D1", D="D1 D2"),
    sets_step(A="ash cedar fir oak sycamore w x y", B="w x y z D1", D="D1 D2"),
    sets_step(A="ash cedar fir oak sycamore w x y", B="w x y z D1", C="fir oak", D="D1 D2"),
]
# The overlap empties, and could be no margin.
PARTING = [
    sets_step(A="a1 a2 a3 x", B="b1 b2 x"),
    sets_step(A="a1 a2 a3 x", B="b1 b2 b3"),
    sets_step(A="a1 a2 a3", B="b1 b2 b3 c", C="c c1"),
]


@cache
def one_map(contours="round"):
    return eulermotion.lay_out({"steps": PARTING}, one_map=True, contours=contours)


def drawn(layout):
    return [frame["panels"][0] for frame in saved(layout)["frames"]]


def stirs(before, after):
    kept = before["contours"].keys() & after["contours"].keys()
    return any(before["contours"][name] != after["contours"][name] for name in kept)


def moves(before, after):
    """How far each bystander goes."""
    kept = frozenset(before["contours"].keys() & after["contours"].keys())
    names = sorted(before["elements"].keys() & after["elements"].keys())
    old, new = ([panel["elements"][n]["at"] for n in names] for panel in (before, after))
    rows = zip(old, new, zones_at(before, old), zones_at(after, new), strict=True)
    return [np.hypot(*np.subtract(a, b)) for a, b, was, now in rows if was & kept == now & kept]


def assert_still(steps, found):
    for step, panel in zip(steps, found, strict=True):
        assert_truthful(step, panel, exact=False)
        assert touching(panel) == 0
    for before, after in pairwise(found):
        assert not stirs(before, after) and max(moves(before, after)) < 1e-5


@STYLES
def test_in_a_stretch_only_the_movers_move(contours):
    found = panels(CALM, contours=contours)
    assert_still(CALM, found)
    assert found[0]["margins"] and not any(panel["shaded"] for panel in found)
    assert "C" not in found[2]["contours"]
    assert all(panel["names"][n] == found[0]["names"][n] for panel in found for n in "ABD")


def test_a_seat_is_used_again_once_its_holder_has_gone():
    _, before, after, _ = (panel["elements"] for panel in panels(CALM))
    gone, new = before["birch"], after["sycamore"]
    corners = [np.subtract(mark["at"], np.divide(mark["size"], 2)) for mark in (gone, new)]
    assert corners[0] == pytest.approx(corners[1])


def test_a_stretch_ends_where_an_empty_zone_would_mislead():
    found = panels(PARTING)
    assert stirs(*found[:2]) and not any(panel["shaded"] for panel in found)


def test_a_stretch_ends_where_most_of_its_map_would_stand_empty():
    few, many = (sets_step(A=" ".join(f"n{k}" for k in range(count))) for count in (2, 60))
    found = panels([few, few, many, many], contours="boxes")
    assert [stirs(*pair) for pair in pairwise(found)] == [False, True, False]


def test_exact_zones_and_no_stability_share_no_map_with_margins():
    assert stirs(*panels(CALM[:2], exact=True))
    assert stirs(*panels(CALM[:2], stability=0))


def test_a_wide_newcomer_pushes_no_column_aside():
    stay = " ".join(f"name{number:02}" for number in range(24) if number != 3)
    steps = [sets_step(A=f"{stay} {other}") for other in ("name03", "a_very_much_longer_name")]
    before, after = drawn(eulermotion.lay_out(steps[:1], contours="boxes").append(steps[1]))
    assert len(before["lists"][0]) > 1 and np.ptp(moves(before, after)) < 1e-5


@STYLES
def test_one_map_never_moves_and_shades_an_overlap_while_it_is_empty(contours):
    found = drawn(one_map(contours))
    assert_still(PARTING, found)
    assert [panel["shaded"] for panel in found] == [[], [["A", "B"]], [["A", "B"]]]
    assert not one_map(contours).concessions


@pytest.mark.parametrize("seed", [50, 51, 52])
def test_random_timelines_are_true_on_one_map(seed):
    steps = timeline(seed, steps=3, sets="ABCD", members=9)
    found = panels(steps, one_map=True, contours="boxes", lists=bool(seed % 2))
    for step, panel in zip(steps, found, strict=True):
        assert_truthful(step, panel, exact=False)
        assert panel["elements"].keys() == homes(step).keys() and touching(panel) == 0
    assert not any(stirs(*pair) for pair in pairwise(found))


def test_one_map_shows_counts_where_areas_are_free():
    steps = [{"counts": {"A": 30, "B": 4, "A&B": 2}}, {"counts": {"A": 3, "B": 4000}}]
    before, after = panels(steps, one_map=True, areas="free")
    assert not stirs(before, after) and after["shaded"] == [["A", "B"]]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ({"counts": {"A": 3}}, "--areas free"),
        ({**PARTING[0], "positions": {"x": [0, 0]}}, "are given"),
        ({**zones_step("A"), "spiders": {"s": [["A"]]}}, "logic"),
    ],
)
def test_one_map_is_refused_where_it_cannot_apply(step, cause):
    with pytest.raises(eulermotion.InputError, match=f"step 2: cannot be on one map.*{cause}"):
        eulermotion.lay_out([PARTING[0], step], one_map=True)


def test_stability_does_nothing_on_one_map_and_says_so():
    with pytest.warns(eulermotion.EulerMotionWarning, match="stability does nothing"):
        eulermotion.lay_out(PARTING[:2], one_map=True, stability=1)


@STYLES
def test_a_stored_map_serves_further_steps(contours, tmp_path):
    one_map(contours).save(tmp_path / "a.json")
    stored, more = eulermotion.read(tmp_path / "a.json"), sets_step(A="a1 a3 b2 z", B="b1 b2")
    followed = eulermotion.lay_out({"steps": [*PARTING, more]}, like=stored)
    for longer in (stored.append(more), followed):
        assert_still([*PARTING, more], found := drawn(longer))
        assert found[0]["contours"] == drawn(stored)[0]["contours"]


def test_a_step_that_the_map_cannot_serve_is_told_of():
    more = sets_step(A="a1 a2 c", B="b1 b2", C="c c1")
    with pytest.warns(eulermotion.EulerMotionWarning, match="step 4: the map lacks"):
        assert_truthful(more, drawn(one_map().append(more))[-1])
    with pytest.warns(eulermotion.EulerMotionWarning, match="all the steps get a new one"):
        followed = eulermotion.lay_out({"steps": [*PARTING, more]}, like=one_map())
    assert_still([*PARTING, more], drawn(followed))


def test_following_several_maps_with_one_says_that_the_pictures_change():
    with pytest.warns(eulermotion.EulerMotionWarning, match="only a start"):
        layout = eulermotion.lay_out(PARTING, like=eulermotion.lay_out(PARTING), one_map=True)
    assert_still(PARTING, drawn(layout))


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_an_edit_keeps_one_map(contours):
    editor = eulermotion.Editor(one_map(contours))
    editor.move("set", "B", (1, 1.5), step=1)
    editor.flip(step=2)
    editor.move("list", "a1", (0.3, 0.3), step=3)
    assert len(editor.edits) == 3
    assert_still(PARTING, found := drawn(editor.layout))
    assert ["A", "B"] in found[1]["shaded"] and stirs(found[2], drawn(one_map(contours))[2])


def test_an_edit_keeps_the_map_of_a_stretch():
    editor = eulermotion.Editor(eulermotion.lay_out(CALM, contours="boxes"))
    editor.flip()
    assert_still(CALM, drawn(editor.layout))
    editor.resize("A", 1.15, step=1)
    assert len(editor.edits) == 2
    assert not any(stirs(*pair) for pair in pairwise(drawn(editor.layout)))

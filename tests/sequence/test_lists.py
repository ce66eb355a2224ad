"""Names in lists, in both kinds of contour."""

import json
import random
from pathlib import Path

import numpy as np
import pytest
import shapely
from oracle import assert_truthful, homes, panels, saved, touching
from timelines import places, sets_step, timeline

import eulermotion
from eulermotion.embedding.spec import Item
from eulermotion.labels.lists.room import Room

STYLES = pytest.mark.parametrize("contours", ["round", "boxes"])
STORED = Path(__file__).parents[1] / "data" / "version_1"


def corner(mark):
    return tuple(np.round(np.subtract(mark["at"], np.divide(mark["size"], 2)), 4).tolist())


def reading_order(panel, names):
    return sorted(names, key=lambda name: corner(panel["elements"][name]))


def in_line(panel, names):
    """The share of these names that have a left edge or a top in common with another."""
    corners = [corner(panel["elements"][name]) for name in names]
    return np.mean(
        [any(a is not b and (a[0] == b[0] or a[1] == b[1]) for b in corners) for a in corners]
    )


@STYLES
def test_a_single_picture_is_in_natural_order_down_its_columns(contours):
    names = ["alder", "Ash", "Élm", "fir", "g2", "g9", "g10", "Hazel", "oak", "Yew"]
    shuffled = random.Random(0).sample(names, len(names))
    [panel] = panels([{"sets": {"A": [*shuffled, "x"], "B": ["x", "y"]}}], contours=contours)
    assert reading_order(panel, names) == names
    assert in_line(panel, names) == 1 and all(m["listed"] for m in panel["elements"].values())


@STYLES
def test_a_name_keeps_its_place_as_others_come_and_go(contours):
    stay = "birch cedar fir larch oak pine"
    steps = [sets_step(A=f"{stay} {more} x", B="x y") for more in ("ash", "", "alder elm", "elm")]
    first, *later = map(places, panels(steps, contours=contours))
    for now in later:
        shifts = np.array([now[name] - first[name] for name in stay.split()])
        assert np.ptp(shifts[:, 1]) < 1e-6 and abs(shifts).max() < 1


@STYLES
def test_lists_make_the_names_larger(contours):
    names = [f"Member {number}" for number in range(60)]
    step = {"sets": {"A": names[:35], "B": names[20:50], "C": names[30:]}}

    def area(lists):
        [panel] = panels([step], contours=contours, lists=lists)
        return shapely.union_all([shapely.Polygon(r) for [r] in panel["contours"].values()]).area

    assert area(True) < 0.8 * area(False)


@STYLES
@pytest.mark.parametrize("seed", range(40, 43))
def test_random_runs_are_true_and_in_line(contours, seed):
    steps = timeline(seed, steps=4, members=30)
    for step, panel in zip(steps, panels(steps, contours=contours), strict=True):
        assert_truthful(step, panel, exact=False)
        assert touching(panel) == 0 and all(m["listed"] for m in panel["elements"].values())
        zones = homes(step)
        for zone in set(zones.values()):
            names = [name for name in zones if zones[name] == zone]
            assert len(names) < 4 or in_line(panel, names) >= 0.75


def test_linked_and_pinned_elements_are_free_and_so_are_all_without_lists():
    def free(step, **options):
        [panel] = panels([step], **options)
        assert_truthful(step, panel, exact=False)
        return {name for name, mark in panel["elements"].items() if not mark.get("listed")}

    step = sets_step(A="a b c d x", B="x y z")
    assert free(step) == set() and free(step, lists=False) == set("abcdxyz")
    assert free({**step, "links": [["a", "y"]]}) == {"a", "y"}
    assert free({**step, "links": [["a", "y"]]}, contours="boxes") == {"a", "y"}
    assert free({**step, "positions": {"b": [0, 0]}}) == {"b"}


def test_in_logic_an_element_keeps_its_dot():
    [panel] = panels([{**sets_step(A="a x", B="x"), "shaded": [["A"]]}])
    assert not any(mark.get("listed") for mark in panel["elements"].values())


def test_a_layout_from_before_lists_goes_on_without_them(tmp_path):
    longer = eulermotion.read(STORED / "sets.json").append({"A": ["one", "two"]})
    marks = saved(longer)["frames"][-1]["panels"][0]["elements"]
    assert len(marks) == 2 and "listed" not in json.dumps(marks)


def test_a_list_takes_the_shape_of_its_zone():
    items = [Item(f"n{number:02}", frozenset("A"), (4.0, 1.1)) for number in range(12)]
    for corners, rows in (((0, 0, 6, 17), 12), ((0, 0, 32, 4), 2)):
        ring = shapely.get_coordinates(shapely.box(*corners).segmentize(0.5))[:-1]
        room = Room({"A": (ring,)}, (), 0.0, 0.0)
        listing = room.flowed(frozenset("A"), items)
        assert room.fits(frozenset("A"), listing)
        assert len({row for _, row in listing.cells.values()}) == rows

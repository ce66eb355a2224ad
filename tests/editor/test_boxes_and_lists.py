"""Boxes stay boxes under every edit, and lists move whole."""

import json
from itertools import combinations

import numpy as np
import oracle
import pytest
import shapely
from edits import TEAMS, assert_true_and_clear, centre, panels, place, teams

import eulermotion
from eulermotion import Editor, InputError

REDS = ["Ada", "Bartholomew", "Cy", "Dora"]
CORNERS = [(-1, -1), (-1, 1), (1, -1), (1, 1)]


def sides(panel, name):
    """By axis, the straight stretches: where each lies, and from where to where it runs."""
    (ring,) = np.array(panel["contours"][name])
    ends = np.stack([ring[8::9], np.roll(ring[::9], -1, axis=0)], axis=1)
    axes = np.ptp(ends, axis=1).argmin(axis=1)
    assert np.ptp(ends, axis=1).min(axis=1).max() < 1e-6 and (axes != np.roll(axes, 1)).all()
    return [(k, own[0, k], *sorted(own[:, 1 - k])) for k, own in zip(axes, ends, strict=True)]


def radii(panel, name):
    (ring,) = np.array(panel["contours"][name])
    return np.sort(abs(ring[8::9] - ring[::9]).ravel())


def gutter(panel):
    """The least gap between sides that face each other."""
    distinct = {str(rings): name for name, rings in panel["contours"].items()}.values()
    every = [side for name in distinct for side in sides(panel, name)]
    facing = [(a, b) for a, b in combinations(every, 2) if a[0] == b[0]]
    return min(abs(a[1] - b[1]) for a, b in facing if a[2] < b[3] and b[2] < a[3])


def extent(panel, name):
    return np.array(oracle.shape(panel, name).bounds)


def assert_lists_whole(old, new, but=()):
    names = [name for name in old["elements"] if name not in but]
    zones = oracle.zones_at(old, [place(old, name) for name in names])
    moves = {}
    for name, zone in zip(names, zones, strict=True):
        move = place(new, name) - place(old, name)
        assert move == pytest.approx(moves.setdefault(zone, move), abs=1e-6)
        assert new["elements"][name]["listed"]


def assert_still_boxes(old, new):
    for name in old["contours"]:
        assert len(sides(new, name)) == len(sides(old, name))
        assert (radii(new, name) > 0.9 * radii(old, name)).all()
        assert radii(new, name).max() == pytest.approx(radii(old, name).max(), rel=0.01)
    assert gutter(new) > 0.85 * min(gutter(old), 0.55)


def random_edit(editor, random, drawn):
    step = int(random.integers(len(drawn)))
    panel, where = drawn[step], {"step": step + 1, "only": random.random() < 0.3}
    sets = list(panel["contours"])
    size = np.ptp(np.concatenate([panel["contours"][name][0] for name in sets]), axis=0).max()
    listed = [name for name, mark in panel["elements"].items() if mark.get("listed")]
    name, by = sets[random.integers(len(sets))], random.normal(0, 0.2 * size, 2)
    side = str(random.choice(["left", "right", "top", "bottom"]))
    edits = [
        lambda: editor.move("set", name, by, **where),
        lambda: editor.move("side", (name, side), by, **where),
        lambda: editor.resize(name, random.uniform(0.4, 1.6), **where),
        lambda: editor.move("name", name, by, **where),
        lambda: editor.pin("set", name, **where),
        lambda: editor.turn(90 * int(random.integers(1, 4)), **where),
        lambda: editor.flip(str(random.choice(["horizontal", "vertical"])), **where),
        lambda: listed and editor.move("list", str(random.choice(listed)), by, **where),
    ]
    return edits[random.choice([0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7])]()


def randomly_edited(layout, seed, edits):
    editor, random, first = Editor(layout), np.random.default_rng(seed), panels(layout)
    drawn = first
    for _ in range(edits):
        random_edit(editor, random, drawn)
        drawn = panels(editor.layout)
        for old, new in zip(first, drawn, strict=True):
            assert_still_boxes(old, new)
        yield drawn
    assert [panel["contours"] for panel in drawn] != [panel["contours"] for panel in first]


@pytest.fixture
def slanting(tmp_path):
    """A list that fits a slanting zone as it stands, but not the mirror image of that zone."""
    saved = oracle.saved(eulermotion.lay_out([{"sets": {"Reds": REDS}}], contours="boxes"))
    (panel,) = saved["frames"][0]["panels"]
    corners = []
    for name, (left, row) in zip(REDS, [(0, 0), (0, 1), (7, 1), (7, 2)], strict=True):
        mark = panel["elements"][name]
        mark["at"] = [left + mark["size"][0] / 2, 1.2 * row]
        corners += [np.add(mark["at"], np.multiply(mark["size"], way) / 2) for way in CORNERS]
    ring = shapely.MultiPoint(corners).convex_hull.buffer(0.4).exterior.coords[:-1]
    panel |= {"contours": {"Reds": [ring]}, "names": {}, "rectangles": {"Reds": [[0, -1, 9, 3]]}}
    (tmp_path / "round.json").write_text(json.dumps(saved | {"settings": {}}))
    return tmp_path / "round.json"


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_leave_true_boxes_and_whole_lists(seed):
    for drawn in randomly_edited(teams(), seed, 8):
        assert_true_and_clear(TEAMS, drawn)
        for old, new in zip(panels(teams()), drawn, strict=True):
            assert_lists_whole(old, new)


def test_random_edits_keep_just_the_zones_of_bare_boxes():
    step = oracle.zones_step("A B C AB AC BC ABC")
    for (panel,) in randomly_edited(eulermotion.lay_out([step], contours="boxes"), 1, 6):
        oracle.assert_truthful(step, panel)


def test_counts_keep_their_areas_unless_those_are_free():
    counts = {"A": 30, "B": 20, "A&B": 10}
    layout = eulermotion.lay_out([{"counts": counts}], contours="boxes")
    for (panel,) in randomly_edited(layout, 3, 5):
        a, b = (oracle.shape(panel, name) for name in "AB")
        shares = np.array([(a - b).area, (b - a).area, (a & b).area]) / (a | b).area
        assert shares == pytest.approx(np.divide([30, 20, 10], 60), abs=0.015)
    assert "follow" in Editor(layout).resize("A", 1.5)
    free = eulermotion.lay_out([{"counts": counts}], contours="boxes", areas="free")
    assert Editor(free).resize("A", 1.5) is None


def test_a_box_slides_in_every_step():
    editor = Editor(teams())
    assert editor.move("set", "Reds", (-1, 0.8)) is None
    for old, new in zip(panels(teams()), panels(editor.layout), strict=True):
        assert extent(new, "Reds") - extent(old, "Reds") == pytest.approx([-1, 0.8] * 2, abs=0.1)


def test_a_side_moves_alone_until_a_list_stops_it():
    editor, old = Editor(teams()), panels(teams())[-1]
    assert editor.move("side", ("Reds", "bottom"), (7, 3)) is None
    moves = extent(panels(editor.layout)[-1], "Reds") - extent(old, "Reds")
    assert moves == pytest.approx([0, 0, 0, 3], abs=0.05)
    assert "must" in editor.move("side", ("Reds", "bottom"), (0, -40))
    new = panels(editor.layout)[-1]
    assert extent(new, "Reds")[1] == pytest.approx(extent(old, "Reds")[1], abs=0.05)
    assert_true_and_clear(TEAMS, panels(editor.layout))


def test_a_box_shrinks_the_way_that_it_can():
    editor = Editor(teams())
    editor.move("side", ("Reds", "bottom"), (0, 20), only=True)
    old = panels(editor.layout)[-1]
    assert editor.resize("Reds", 0.6, only=True)
    new = panels(editor.layout)[-1]
    heights = [np.ptp(extent(panel, "Reds")[1::2]) for panel in (old, new)]
    assert heights[1] == pytest.approx(0.6 * heights[0], rel=0.1)


def test_a_list_is_moved_whole_and_held_by_one_pin():
    editor = Editor(teams())
    assert editor.move("list", "Cy", (0, 2)) is None
    moved = panels(editor.layout)
    for old, new in zip(panels(teams()), moved, strict=True):
        assert place(new, "Ada") - place(old, "Ada") == pytest.approx([0, 2], abs=0.2)
        assert_lists_whole(old, new)
    editor.pin("element", "Dora")
    assert editor.move("set", "Reds", (0, 30))
    assert (place(panels(editor.layout)[-1], "Ada") == place(moved[-1], "Ada")).all()
    editor.unpin("list", "Ada")
    editor.move("set", "Reds", (0, 10), only=True)
    assert place(panels(editor.layout)[-1], "Ada")[1] > place(moved[-1], "Ada")[1] + 3


def test_a_name_leaves_its_list_but_is_not_left_on_another():
    editor, old = Editor(teams()), panels(teams())
    onto = place(old[-1], "Bartholomew") - place(old[-1], "Cy")
    assert editor.move("element", "Cy", onto) == "Cy and Bartholomew must not touch"
    assert not editor.undo()
    assert editor.move("element", "Cy", (0.5, -5)) is None
    assert_true_and_clear(TEAMS, drawn := panels(editor.layout))
    for was, new in zip(old, drawn, strict=True):
        assert place(new, "Cy") - place(was, "Cy") == pytest.approx([0.5, -5], abs=0.3)
        assert place(new, "Cy")[1] < min(place(new, name)[1] for name in REDS if name != "Cy")
        assert_lists_whole(was, new, but=["Cy"])


def test_boxes_flip_and_turn_by_quarters_only():
    editor, old = Editor(teams()), panels(teams())[-1]
    assert "90" in editor.turn(15)
    assert not editor.undo()
    way = centre(old, "Blues") - centre(old, "Reds")
    assert editor.flip() is None
    new = panels(editor.layout)[-1]
    assert centre(new, "Blues") - centre(new, "Reds") == pytest.approx(way * (-1, 1))
    assert editor.turn(90) is None
    for was, new in zip(panels(teams()), panels(editor.layout), strict=True):
        assert_still_boxes(was, new)
        assert_lists_whole(was, new)
    assert_true_and_clear(TEAMS, panels(editor.layout))


@pytest.mark.parametrize(
    "edit",
    [lambda e: e.resize("Reds", 0.5), lambda e: e.flip(), lambda e: e.turn(70)],
    ids=["squeezed", "flipped", "turned"],
)
def test_a_list_stays_whole_in_a_round_contour(edit, slanting):
    editor = Editor(slanting)
    (old,) = panels(editor.layout)
    edit(editor)
    (new,) = panels(editor.layout)
    assert new["contours"] != old["contours"]
    assert "rectangles" in old and "rectangles" not in new
    assert_lists_whole(old, new)
    assert_true_and_clear([{"sets": {"Reds": REDS}}], [new])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda e: e.move("side", ("Reds", "up"), (1, 0)), "side of Reds"),
        (lambda e: e.pin("side", ("Reds", "top")), "pin its set"),
        (lambda e: e.drag("side", ("Reds", "top")).to(scale=2), "only a set"),
        (lambda e: e.move("list", "Ida", (1, 0)), "no element"),
    ],
)
def test_a_bad_call_names_its_fault(call, message):
    with pytest.raises(InputError, match=message):
        call(Editor(teams()))


def test_edited_boxes_are_followed_in_boxes(tmp_path):
    editor = Editor(teams())
    editor.move("side", ("Reds", "bottom"), (0, 6))
    editor.layout.save(tmp_path / "mine.json")
    steps = [*TEAMS, {"sets": TEAMS[-1]["sets"] | {"Subs": ["Gus", "Lea"]}}]
    like = eulermotion.read(tmp_path / "mine.json")
    *kept, new = drawn = panels(eulermotion.lay_out(steps, like=like, contours="boxes"))
    assert_true_and_clear(steps, drawn)
    for old, same in zip(panels(like), kept, strict=True):
        assert (old["contours"], old["elements"]) == (same["contours"], same["elements"])
    assert gutter(new) > 0.4
    assert extent(new, "Reds")[3] == pytest.approx(extent(kept[-1], "Reds")[3], abs=1)

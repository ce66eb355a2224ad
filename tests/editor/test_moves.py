"""The editor's moves as Python calls, read back from the saved layout."""

import math
from collections import Counter

import numpy as np
import oracle
import pytest
import shapely
from edits import (
    CLUBS,
    assert_true_and_clear,
    centre,
    circle,
    circles,
    clubs,
    panels,
    place,
    relation,
)

import eulermotion
from eulermotion import Editor, InputError

SPIDERS = {
    "zones": [["A"], ["B"], ["A", "B"]],
    "shaded": [["B"]],
    "spiders": [{"name": "s", "habitat": [["A"], ["A", "B"]]}, {"name": "t", "habitat": [[]]}],
}
SQUARES = {
    "drawing": {
        "A": {"outline": [[0, 0], [300, 0], [300, 200], [0, 200]]},
        "B": {"outline": [[200, 60], [500, 60], [500, 260], [200, 260]]},
    },
    "positions": {"both": [250, 130], "ant": [80, 100]},
}


def outwards(panel, name, other, length):
    way = centre(panel, name) - centre(panel, other)
    return tuple(length * way / np.hypot(*way))


def test_a_contour_goes_where_it_is_dragged_and_takes_its_own_along():
    editor, old = Editor(clubs()), panels(clubs())[-1]
    by = outwards(old, "A", "B", 2)
    assert editor.move("set", "A", by) is None
    new = panels(editor.layout)[-1]
    assert centre(new, "A") - centre(old, "A") == pytest.approx(by, abs=0.1)
    assert centre(new, "S") - centre(old, "S") == pytest.approx(by, abs=0.5)
    assert place(new, "ant") - place(old, "ant") == pytest.approx(by, abs=0.5)
    assert oracle.roundness(new, "A") == pytest.approx(oracle.roundness(old, "A"), abs=0.01)
    assert new["contours"]["C"] == old["contours"]["C"]
    assert new["elements"]["cat"] == old["elements"]["cat"]


def test_the_rest_gives_way_to_keep_an_overlap():
    editor = Editor({"steps": CLUBS[:1]})  # so that no other step's text limits the drag
    [old] = panels(editor.layout)
    assert editor.move("set", "A", outwards(old, "A", "B", 15)) is None
    assert_true_and_clear(CLUBS[:1], panels(editor.layout))
    assert math.dist(centre(panels(editor.layout)[-1], "B"), centre(old, "B")) > 2


def test_what_was_pushed_aside_springs_back():
    editor, old = Editor(clubs()), panels(clubs())[-1]
    drag = editor.drag("set", "A")
    drag.to(outwards(old, "A", "B", 12))
    assert panels(editor.layout)[-1] == old
    drag.to((0.1, 0))
    drag.drop()
    assert centre(panels(editor.layout)[-1], "B") == pytest.approx(centre(old, "B"), abs=0.1)


def test_a_set_is_resized_about_its_centre():
    editor, old = Editor(clubs()), panels(clubs())[-1]
    editor.resize("C", 1.3)
    new = panels(editor.layout)[-1]
    assert circle(new, "C") == pytest.approx(
        (*centre(old, "C"), 1.3 * circle(old, "C")[2]), abs=0.2
    )


def test_a_pin_stops_a_move_and_is_named():
    editor, old = Editor(clubs()), panels(clubs())[-1]
    editor.pin("set", "B")
    assert "B is pinned" in editor.move("set", "A", outwards(old, "A", "B", 25))
    assert [p["contours"]["B"] for p in panels(editor.layout)] == [
        p["contours"]["B"] for p in panels(clubs())
    ]
    assert_true_and_clear(CLUBS, panels(editor.layout))
    editor.unpin("set", "B")
    assert editor.move("set", "A", outwards(old, "A", "B", 10)) is None


def test_an_element_stops_at_the_edge_of_its_zone():
    editor, old = Editor(clubs()), panels(clubs())[-1]
    for name in "ABCS":
        editor.pin("set", name)
    assert editor.move("element", "cat", outwards(old, "C", "B", 30)).startswith(
        "cat must stay inside C"
    )
    assert math.dist(place(panels(editor.layout)[-1], "cat"), place(old, "cat")) > 0.5


def test_a_subset_is_stopped_by_the_zone_that_it_would_make():
    editor = Editor([{"zones": [["A"], ["A", "S"]]}])
    editor.pin("set", "A")
    assert "no zone that is in S and in nothing else" in editor.move("set", "S", (40, 0))


@pytest.mark.parametrize("only", [False, True])
def test_an_edit_carries_into_the_other_steps_unless_it_is_kept_to_one(only):
    editor, old = Editor(clubs()), panels(clubs())
    by = outwards(old[1], "A", "B", 3)
    editor.move("set", "A", by, step="two", only=only)
    for step in (0, 2):
        moved = centre(panels(editor.layout)[step], "A") - centre(old[step], "A")
        assert moved == pytest.approx((0, 0) if only else by, abs=0.3)


def test_a_name_with_its_total_can_be_moved():
    editor = Editor(eulermotion.lay_out([{"A": ["a", "x"], "B": ["b", "x"]}], set_totals=True))
    [old] = panels(editor.layout)
    line = oracle.shape(old, "A").exterior
    target = line.interpolate(line.project(shapely.Point(old["names"]["A"]["at"])) + 2).coords[0]
    editor.move("name", "A", np.subtract(target, old["names"]["A"]["at"]))
    assert panels(editor.layout)[0]["names"]["A"]["at"] != old["names"]["A"]["at"]


def test_a_name_is_put_on_its_line_and_stays_there(tmp_path):
    editor, old = Editor(clubs()), panels(clubs())
    line, was = oracle.shape(old[-1], "A").exterior, old[-1]["names"]["A"]["at"]
    target = line.coords[int(np.argmax(np.array(line.coords) @ (-0.3, 1)))]
    assert math.dist(was, target) > 5
    assert editor.move("name", "A", np.subtract(target, was)) is None
    editor.move("element", "cat", (0.5, 0))
    editor.layout.save(tmp_path / "larger.json", name_size=1.2)
    for layout in (editor.layout, eulermotion.read(tmp_path / "larger.json")):
        assert all(math.dist(p["names"]["A"]["at"], target) < 2.5 for p in panels(layout))
    assert_true_and_clear(CLUBS, panels(editor.layout))


def test_a_name_cannot_be_put_in_another_set():
    editor, old = Editor(clubs()), panels(clubs())[-1]
    by = place(old, "ape") - old["names"]["C"]["at"]
    assert editor.move("name", "C", by) == "the name of C would be unclear there"
    assert "A" not in oracle.zones_at(old, [panels(editor.layout)[-1]["names"]["C"]["at"]])[0]


@pytest.mark.parametrize(
    ("move", "matrix"),
    [
        (lambda editor: editor.flip(), [[-1, 0], [0, 1]]),
        (lambda editor: editor.flip("vertical"), [[1, 0], [0, -1]]),
        (lambda editor: editor.turn(90), [[0, -1], [1, 0]]),
    ],
)
def test_the_whole_diagram_flips_and_turns(move, matrix):
    editor = Editor(clubs())
    assert move(editor) is None
    for old, new in zip(panels(clubs()), panels(editor.layout), strict=True):
        was, now = (centre(panel, "A") - centre(panel, "B") for panel in (old, new))
        assert now == pytest.approx(matrix @ was, abs=2)
    assert_true_and_clear(CLUBS, panels(editor.layout))


def test_undo_and_redo():
    editor = Editor(clubs())
    assert not editor.undo()
    editor.flip()
    flipped = panels(editor.layout)
    assert editor.undo() and panels(editor.layout) == panels(clubs()) != flipped
    assert editor.redo() and panels(editor.layout) == flipped and not editor.redo()
    editor.undo()
    editor.pin("set", "A")
    assert not editor.redo()


def random_move(editor, random, drawn):
    step = int(random.integers(len(drawn)))
    panel, where = drawn[step], {"step": step + 1, "only": random.random() < 0.3}
    sets = list(panel["contours"])
    size = np.ptp(np.concatenate([panel["contours"][name][0] for name in sets]), axis=0).max()
    things = [("set", name) for name in sets * 2] + [("name", name) for name in sets]
    things += [("element", name) for name, m in panel["elements"].items() if any(m["size"])]
    things += [
        ("foot", (n, k + 1)) for n, s in panel["spiders"].items() for k in range(len(s["feet"]))
    ]
    things += [("number", tally["zone"]) for tally in panel.get("tallies", [])]
    thing, luck = things[random.integers(len(things))], random.random()
    if luck < 0.1:
        editor.pin(*thing, **where)
    elif luck < 0.2:
        editor.turn(random.uniform(0, 360), **where)
    elif luck < 0.4:
        editor.resize(sets[random.integers(len(sets))], random.uniform(0.3, 2), **where)
    else:
        editor.move(*thing, random.normal(0, 0.3 * size, 2), **where)


def randomly_edited(layout, seed, moves):
    editor, random, drawn = Editor(layout), np.random.default_rng(seed), panels(layout)
    first = drawn
    for _ in range(moves):
        random_move(editor, random, drawn)
        yield (drawn := panels(editor.layout))
    assert [panel["contours"] for panel in drawn] != [panel["contours"] for panel in first]


@pytest.mark.parametrize("seed", range(2))
def test_random_drags_leave_every_step_true(seed):
    for drawn in randomly_edited(clubs(), seed, 6):
        assert_true_and_clear(CLUBS, drawn)


@pytest.mark.parametrize("zones", ["A B C AB AC BC ABC", "AB BC AC D"])
def test_random_drags_keep_just_the_zones_of_a_bare_diagram(zones):
    step = oracle.zones_step(zones)
    for (panel,) in randomly_edited(eulermotion.lay_out([step]), 1, 6):
        oracle.assert_truthful(step, panel)


def test_random_drags_keep_feet_in_their_zones_and_all_in_the_rectangle():
    for (panel,) in randomly_edited(eulermotion.lay_out([SPIDERS]), 2, 10):
        oracle.assert_truthful(SPIDERS, panel)
        box = shapely.box(*panel["box"])
        assert all(box.contains(oracle.shape(panel, name)) for name in "AB")
        for spider in SPIDERS["spiders"]:
            feet = panel["spiders"][spider["name"]]["feet"]
            assert Counter(oracle.zones_at(panel, feet)) == Counter(
                map(frozenset, spider["habitat"])
            )
            assert box.contains(shapely.MultiPoint(feet))


def test_random_drags_keep_areas_to_their_numbers():
    counts = {"A": 30, "B": 20, "A&B": 10}
    for (panel,) in randomly_edited(eulermotion.lay_out([{"counts": counts}]), 3, 8):
        areas = oracle.zone_areas(panel)
        for name, count in counts.items():
            share = areas[frozenset(name.split("&"))] / sum(areas.values())
            assert share == pytest.approx(count / 60, abs=0.02)
        for tally in panel["tallies"]:
            assert oracle.zones_at(panel, [tally.get("foot", tally["at"])]) == [set(tally["zone"])]


def test_an_area_that_is_a_number_cannot_be_resized():
    assert "follow" in Editor([{"counts": {"A": 30, "B": 20, "A&B": 10}}]).resize("A", 1.5)


def test_a_given_rectangle_gives_way_and_stays_a_rectangle():
    editor = Editor([SQUARES])
    editor.move("set", "A", (-150, 0))
    (panel,) = panels(editor.layout)
    assert oracle.zones_at(panel, [place(panel, "both")]) == [{"A", "B"}]
    other = oracle.shape(panel, "B")
    assert other.bounds[0] < 150 and other.area == pytest.approx(other.envelope.area)


def test_one_diagram_of_a_formula_is_edited_alone():
    layout = eulermotion.lay_out([{"op": "and", "args": [SPIDERS, oracle.zones_step("C D CD")]}])
    editor = Editor(layout)
    editor.resize("C", 0.7, panel=2)
    old, new = (oracle.saved(each)["frames"][0]["panels"] for each in (layout, editor.layout))
    assert new[0]["contours"] == old[0]["contours"]
    assert circle(new[1], "C")[2] == pytest.approx(0.7 * circle(old[1], "C")[2], rel=0.02)


def test_random_drags_keep_the_constraints():
    for first, second in randomly_edited(circles(), 4, 10):
        assert relation(first, "P", "N") == relation(second, "P", "N") == "NTPP"
        assert (relation(second, "H", "N"), relation(second, "H", "P")) == ("TPP", "DC")
        assert relation(second, "Q", "N") in ("PO", "DC")


def test_a_drag_can_take_up_the_other_part_of_a_disjunction():
    given = {"A": [0, 0, 5], "B": [14, 0, 5]}
    step = {"constraints": ["DC(A, B) or PO(A, B)"], "circles": given, "pinned": ["A"]}
    editor = Editor([step])
    assert editor.move("set", "B", (-8, 0)) is None
    assert circle(panels(editor.layout)[0], "B") == pytest.approx((6, 0, 5), abs=0.05)


def test_the_constraint_in_the_way_is_named():
    editor = Editor(circles())
    editor.pin("set", "N")
    assert editor.move("set", "P", (200, 0), step=1) == "NTPP(P, N) must hold, and N is pinned"


def test_constraints_and_circles_come_and_go(tmp_path):
    editor = Editor(circles())
    editor.add_circle("R", step=1)
    assert relation(panels(editor.layout)[0], "R", "N") == "DC"
    assert editor.add_constraint("EC(R, P) or TPP(R, P)", step=1) is None
    assert relation(panels(editor.layout)[0], "R", "P") in ("EC", "TPP")
    assert "DC(P, N)" in editor.add_constraint("dc(P,N)", step=1)
    editor.layout.save(tmp_path / "a.json")
    editor = Editor(tmp_path / "a.json")
    assert editor.constraints(step=1) == {
        "NTPP(P, N)": True,
        "EC(R, P) or TPP(R, P)": True,
        "DC(P, N)": False,
    }
    assert editor.layout.concessions == ("step 1: constraints that the picture breaks: DC(P, N)",)
    assert editor.remove_constraint("NTPP(P, N)", step=1) is None
    assert relation(panels(editor.layout)[0], "P", "N") == "DC" and not editor.layout.concessions
    editor.remove_circle("R", step=1)
    assert editor.constraints(step=1) == {"DC(P, N)": True}
    assert panels(editor.layout)[0]["contours"].keys() == {"P", "N"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda e: e.move("element", "catt", (1, 0)), 'no element "catt".*cat'),
        (lambda e: e.move("blob", "A", (1, 0)), "kind of thing"),
        (lambda e: e.move("set", "A", (math.nan, 0)), "by.*expected a number"),
        (lambda e: e.move("set", "A", (1, 0), step=9), "no step 9"),
        (lambda e: e.move("set", "A", (1, 0), panel=2), "panel"),
        (lambda e: e.resize("A", 0), "scale"),
        (lambda e: e.drag("element", "cat").to(scale=2), "only a set"),
        (lambda e: e.add_constraint("PO(A, B)"), "not given as constraints"),
        (lambda e: (drag := e.drag("set", "A"), e.flip(), drag.drop()), "has changed"),
    ],
)
def test_a_bad_call_names_its_fault(call, message):
    with pytest.raises(InputError, match=message):
        call(Editor(clubs()))

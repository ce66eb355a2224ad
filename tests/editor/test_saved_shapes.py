"""The saved file still knows each contour's shape, and each list, after an edit."""

import numpy as np
import oracle
import pytest
from edits import CLUBS, clubs, panels, teams

import eulermotion
from eulermotion import Editor

EDITS = {
    "drag": lambda editor, name: editor.move("set", name, (-1.5, 1)),
    "resize": lambda editor, name: editor.resize(name, 1.2),
    "flip": lambda editor, name: editor.flip(),
    "turn": lambda editor, name: editor.turn(90),
}


def edited(layout, edit, name):
    editor = Editor(layout)
    EDITS[edit](editor, name)
    for old, new in zip(panels(layout), panels(editor.layout), strict=True):
        assert new["contours"][name] != old["contours"][name]
        yield from (
            (new["shapes"][own], np.array(ring)) for own, (ring,) in new["contours"].items()
        )


@pytest.mark.parametrize("edit", EDITS)
def test_an_ellipse_is_still_an_ellipse(edit):
    for shape, ring in edited(clubs(), edit, "A"):
        assert shape["kind"] == "ellipse"
        centre, *terms = np.array(shape["terms"]) @ (1, 1j)
        radii = abs(ring @ (1, 1j) - centre)
        forth, back = [*np.abs(terms), 0][:2]
        assert [radii.min(), radii.max()] == pytest.approx([abs(forth - back), forth + back], 0.01)


@pytest.mark.parametrize("edit", EDITS)
def test_a_box_is_still_a_box(edit):
    for shape, ring in edited(teams(), edit, "Reds"):
        assert shape["kind"] == "boxes"
        for end in (np.min, np.max):
            assert end(shape["corners"], axis=0) == pytest.approx(end(ring, axis=0))


def test_a_name_that_is_dragged_out_of_its_list_is_a_list_of_its_own():
    editor, whole = Editor(teams()), [["Ada", "Bartholomew", "Cy", "Dora"]]
    editor.move("list", "Cy", (0, 0.5))
    assert all(whole in panel["lists"] for panel in panels(editor.layout))
    editor.move("element", "Cy", (0.5, -5))
    for old, new in zip(panels(teams()), panels(editor.layout), strict=True):
        others = [own for own in old["lists"] if own != whole]
        assert sorted(new["lists"]) == sorted([*others, [["Ada", "Bartholomew", "Dora"]], [["Cy"]]])


def test_steps_that_say_the_same_take_the_same_edit():
    editor = Editor(eulermotion.lay_out([{"sets": CLUBS[0]["sets"]}] * 2))
    before = panels(editor.layout)[0]
    editor.move("set", "A", (-1.5, 1))
    editor.move("name", "B", (1, 3))
    first, second = panels(editor.layout)
    for key in ("contours", "elements", "names", "pinned"):
        assert first[key] == second[key] != before.get(key)
    oracle.assert_truthful(CLUBS[0], first, exact=False)

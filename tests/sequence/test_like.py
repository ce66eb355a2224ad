"""Going on from an earlier layout: following it, and appending to its file."""

import json
import re
from functools import cache
from pathlib import Path

import oracle
import pytest
from click.testing import CliRunner
from edits import CIRCLES, CLUBS, assert_true_and_clear, centre, circle, circles, clubs, panels

import eulermotion
from eulermotion.cli import main

SAMPLES = Path(__file__).parents[2] / "samples"
NEXT = {"label": "four", "sets": CLUBS[-1]["sets"] | {"C": ["bat", "cat", "cow"], "D": ["cow"]}}


@cache
def by_hand():
    editor = eulermotion.Editor(clubs())
    editor.flip()
    editor.resize("A", 1.3)
    editor.move("name", "A", (-3, 12))
    editor.pin("element", "ant")
    return editor.layout


def assert_same(old, new):
    for was, now in zip(old, new, strict=True):
        assert (was["contours"], was["elements"]) == (now["contours"], now["elements"])
        assert was["pinned"] == now["pinned"]
        for name, placed in was["names"].items():
            assert now["names"][name]["at"] == pytest.approx(placed["at"], abs=0.3)


def test_next_years_data_gives_the_same_pictures_and_one_more(tmp_path):
    by_hand().save(tmp_path / "old.json")
    (tmp_path / "new.json").write_text(json.dumps({"steps": [*CLUBS, NEXT]}), encoding="utf-8")
    arguments = [
        tmp_path / "new.json",
        "--like",
        tmp_path / "old.json",
        "-o",
        tmp_path / "out.json",
    ]
    assert CliRunner().invoke(main, ["render", *map(str, arguments)]).exit_code == 0
    drawn = panels(eulermotion.read(tmp_path / "out.json"))
    assert_same(panels(by_hand()), drawn[:3])
    assert_true_and_clear([*CLUBS, NEXT], drawn)
    assert circle(drawn[3], "A") == pytest.approx(circle(drawn[2], "A"), abs=1)


def test_a_step_that_was_corrected_follows_its_old_picture_and_is_true():
    steps = [CLUBS[0], {"label": "two", "sets": CLUBS[1]["sets"] | {"S": ["ant"]}}, CLUBS[2]]
    old, new = panels(by_hand()), panels(eulermotion.lay_out({"steps": steps}, like=by_hand()))
    assert_true_and_clear(steps, new)
    assert_same(old[::2], new[::2])
    assert oracle.drift(old[1], new[1]) < 0.1


def test_data_with_no_step_in_common_starts_from_the_likest():
    (new,) = panels(eulermotion.lay_out({"steps": [NEXT]}, like=by_hand()))
    assert centre(new, "A") == pytest.approx(centre(panels(by_hand())[-1], "A"), abs=1)


def test_sets_keep_their_colours_when_another_comes_first(tmp_path):
    def colors(layout):
        layout.save(tmp_path / "a.svg")
        found = re.findall(
            r'stroke="(#\w+)"[^>]*data-set="(\w)"', (tmp_path / "a.svg").read_text("utf-8")
        )
        return {name: color for color, name in found}

    steps = [{"sets": {"Z": ["ant"]}}, *CLUBS]
    assert colors(eulermotion.lay_out({"steps": steps}, like=clubs())) == colors(clubs())


def test_circles_start_from_where_they_were_dragged():
    editor = eulermotion.Editor(circles())
    editor.flip()
    editor.resize("N", 1.4)
    old, new = panels(editor.layout), panels(eulermotion.lay_out(CIRCLES, like=editor.layout))
    for name in "PNHQ":
        assert circle(new[1], name) == pytest.approx(circle(old[1], name), abs=1e-6)


@pytest.mark.parametrize("sample", ["multiples.yaml", "kittens.yaml", "sketch.svg"])
def test_every_kind_of_step_keeps_its_picture(sample):
    editor = eulermotion.Editor(SAMPLES / sample)
    editor.flip("vertical", step=1)
    again = eulermotion.lay_out(SAMPLES / sample, like=editor.layout, seed=7)
    for was, now in zip(editor.layout.frames, again.frames, strict=True):
        for old, new in zip(was.panels, now.panels, strict=True):
            assert all(old.contours[n].equals_exact(new.contours[n], 1e-4) for n in old.contours)


def test_a_layout_with_nothing_in_common_is_warned_of():
    with pytest.warns(eulermotion.EulerMotionWarning, match="nothing to follow"):
        eulermotion.lay_out([{"X": ["x"]}], like=clubs())


def test_only_a_layout_can_be_followed():
    with pytest.raises(eulermotion.InputError, match="like: expected a layout"):
        eulermotion.lay_out([{"X": ["x"]}], like=SAMPLES / "animals.yaml")


def test_a_file_is_appended_to_with_its_own_settings(tmp_path):
    eulermotion.lay_out({"steps": CLUBS}, show="dots").save(tmp_path / "a.json")
    short = eulermotion.read(tmp_path / "a.json")
    *old, new = panels(short.append(NEXT))
    assert old == panels(short) and oracle.drift(old[-1], new) < 0.3
    oracle.assert_truthful(NEXT, new, exact=False)
    assert "lines" not in new["elements"]["cow"]


def test_a_rule_is_applied_to_a_formula_that_was_read_from_a_file(tmp_path):
    spider = {"zones": [["A"]], "spiders": [{"name": "s", "habitat": [["A"]]}]}
    step = {"op": "and", "args": [spider, {"zones": [["B"], ["C"]]}]}
    eulermotion.lay_out([step]).save(tmp_path / "a.json")
    longer = eulermotion.read(tmp_path / "a.json").append(
        {"rule": "erase contour", "contour": "C", "panel": 2}
    )
    before, after = (frame["panels"] for frame in oracle.saved(longer)["frames"])
    assert [list(panel["contours"]) for panel in after] == [["A"], ["B"]]
    assert [p["id"] for p in after] == [p["id"] for p in before] and "s" in after[0]["spiders"]


@pytest.mark.parametrize("path", sorted((Path(__file__).parents[1] / "data").glob("*/*.json")))
def test_the_first_layout_files_can_be_edited_and_appended_to(path):
    editor = eulermotion.Editor(path)
    name, area = next(iter(editor.layout.frames[0].panels[0].contours.items()))
    editor.flip(step=1)
    flipped = editor.layout.frames[0].panels[0].contours[name]
    assert flipped.area == pytest.approx(area.area) and not flipped.equals_exact(area, 1e-6)
    editor.move("set", name, (0.1, 0), step=1, only=True)
    assert len(editor.layout.append({"zones": [[name]]})) == len(editor.layout) + 1

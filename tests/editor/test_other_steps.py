"""An edit leaves the other steps round, legible and as still as they were."""

import math
import random
from functools import cache
from pathlib import Path

import numpy as np
import oracle
import pytest
import yaml
from edits import centre, clubs, panels

import eulermotion
from eulermotion import Editor
from eulermotion.api.layout import key_frames_of
from eulermotion.render.builder import SceneBuilder

EUROPE = yaml.safe_load((Path(__file__).parents[2] / "samples/europe.yaml").read_text("utf-8"))


@cache
def europe(contours):
    return eulermotion.lay_out(EUROPE, contours=contours)


def still(layout):
    drawn = [panel["contours"] for panel in panels(layout)]
    return {step for step in range(len(drawn) - 1) if drawn[step] == drawn[step + 1]}


def looks(layout):
    """Each step's least roundness, and the size of its text."""
    builder = SceneBuilder(key_frames_of(layout))
    least = [min(oracle.roundness(p, name) for name in p["contours"]) for p in panels(layout)]
    return np.array([least, [builder.view(key).em for key in builder.key_frames.frames]])


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_random_drags_spoil_no_other_step_and_set_none_moving(contours):
    dice, layout = random.Random(4), europe(contours)
    assert still(layout)
    before, gone = looks(layout), 0
    for step in (0, 5, 11):
        editor, name = Editor(layout), dice.choice(sorted(layout[step].contours))
        angle = dice.uniform(0, math.tau)
        editor.move("set", name, (12 * math.cos(angle), 12 * math.sin(angle)), step=step + 1)
        roundness, text = np.delete(looks(editor.layout) / before, step, axis=1).min(axis=1)
        assert roundness > 0.85 and text > 0.95
        assert still(editor.layout) >= still(layout)
        for given, panel in zip(EUROPE["steps"], panels(editor.layout), strict=True):
            oracle.assert_truthful(given, panel, exact=False)
        gone += editor.layout[step].contours[name].hausdorff_distance(layout[step].contours[name])
    assert gone > 6


@pytest.mark.parametrize("turn", [lambda e: e.flip("vertical"), lambda e: e.turn(40)])
@pytest.mark.parametrize("nudged", [False, True], ids=["as laid out", "a list off its seats"])
def test_steps_on_one_map_are_turned_as_one(turn, nudged):
    def bystanders(layout):
        drawn = [panel["elements"] for panel in panels(layout)]
        pairs = ((step, drawn[step], drawn[step + 1]) for step in still(layout))
        return {
            (step, name)
            for step, was, now in pairs
            for name in was.keys() & now.keys()
            if math.dist(was[name]["at"], now[name]["at"]) < 1e-6
        }

    editor = Editor(europe("round"))
    if nudged:
        editor.move("list", "Belgium", (0.2, 0.2), step=max(still(editor.layout)) + 1, only=True)
    before = editor.layout
    assert turn(editor) is None
    assert bystanders(editor.layout) >= bystanders(before) != set()
    for given, old, new in zip(EUROPE["steps"], panels(before), panels(editor.layout), strict=True):
        oracle.assert_truthful(given, new, exact=False)
        assert not oracle.touching(new)
        assert (new["shaded"], new["lists"]) == (old["shaded"], old["lists"])


def test_a_drag_says_when_the_size_of_text_stops_it():
    assert "text of every step" in Editor(europe("round")).move("set", "NATO", (0, 20))


@pytest.mark.parametrize("contours", ["round", "boxes"])
def test_following_with_one_more_set_keeps_still_what_was_still(contours):
    more = {"Low": ["Belgium", "Netherlands"]}
    steps = [step | {"sets": step["sets"] | more} for step in EUROPE["steps"]]
    followed = eulermotion.lay_out({"steps": steps}, like=europe(contours))
    assert still(followed) >= still(europe(contours))


def test_the_whole_of_a_small_step_moves_alone():
    steps = [{"A": {"a"}}, {"A": {"a", "b"}, "B": {*"bcdef"}, "C": {*"fghi"}}]
    editor = Editor(eulermotion.lay_out(steps, stability=0))  # so each step has its own map
    before = panels(editor.layout)
    assert editor.move("set", "A", (3, 0), step=1) is None
    first, second = panels(editor.layout)
    assert centre(first, "A") - centre(before[0], "A") == pytest.approx([3, 0], abs=0.1)
    assert second["contours"] == before[1]["contours"] and editor.edits[-1].changed == (1,)


def test_in_a_proof_an_edit_reaches_later_copies_alike_and_no_earlier_step():
    first = {"zones": ["A", "B", "A & B"], "spiders": {"s": ["A", "B"]}}
    rules = [{"rule": "double negation introduction"}, {"rule": "split spider", "spider": "s"}]
    editor = Editor({"steps": [first, *rules]})
    editor.resize("B", 0.85, step=1, only=True)
    before = editor.layout
    editor.resize("A", 0.8, step=2)
    assert editor.edits[-1].changed == (2, 3)
    assert editor.layout[0].contours == before[0].contours
    shapes = [np.array(p.contours["A"].exterior.coords) for p in editor.layout[2].panels]
    one, other = (shape - shape[0] for shape in shapes)
    assert np.allclose(one, other)
    assert editor.layout[2].panels[0].contours["A"].area < 0.8 * before[1].contours["A"].area


def test_turning_there_and_back_gives_the_same_layout():
    editor = Editor(clubs())
    editor.move("name", "A", (-3, 4))
    before = oracle.saved(editor.layout)
    assert editor.turn(90) is None and oracle.saved(editor.layout) != before
    editor.turn(-45), editor.turn(-45)
    assert oracle.saved(editor.layout) == before


def lumpy():
    turns = np.linspace(0, math.tau, 90, endpoint=False)
    radii = 9 + 0.6 * np.sin(7 * turns)
    ring = np.column_stack([radii * np.cos(turns), radii * np.sin(turns)])
    return {"steps": [{"drawing": {"A": {"outline": ring.tolist()}, "B": {"circle": [12, 0, 7]}}}]}


def test_tidying_fairs_a_free_curve_unless_it_is_pinned():
    editor = Editor(lumpy())
    before = oracle.roundness(panels(editor.layout)[0], "A")
    editor.pin("set", "A"), editor.tidy()
    assert oracle.roundness(panels(editor.layout)[0], "A") == before
    editor.unpin("set", "A"), editor.tidy()
    assert oracle.roundness(panels(editor.layout)[0], "A") > before + 0.03


def test_zones_that_are_still_in_pieces_after_an_edit_are_still_conceded():
    drawing = {
        "A": {"circle": [0, 0, 10]},
        "B": {"outline": [[-16, -2], [16, -2], [16, 2], [-16, 2]]},
    }
    editor = Editor({"steps": [{"drawing": drawing}]})
    editor.move("set", "B", (0, 1))
    assert editor.layout.concessions == ("step 1: zones in pieces: A, B",)

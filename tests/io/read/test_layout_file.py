import dataclasses
import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from given_frames import panel_of

import eulermotion
from eulermotion import InputError, Layout
from eulermotion.io.read.layout.reader import read_layout
from eulermotion.io.read.layout.signature import is_layout_file
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing, DrawnSpider, Mark, Tally, Text
from eulermotion.model.frames import Frame, Group, KeyFrames, Look, Sign
from eulermotion.model.settings import Settings
from eulermotion.model.states import Diagram, Formula
from eulermotion.model.style import Style

# Saved by the first release: one for each kind of step, and one with every key. Never remake them.
RELEASED = sorted((Path(__file__).parents[2] / "data" / "version_1").glob("*.json"))
STORED = RELEASED[0].with_name("every_key.json")
A, AB = frozenset("A"), frozenset("AB")


def full_key_frames(scale=1.0, shift=(0.0, 0.0)):
    """Key frames in which no field has its default value."""
    square = np.array([[0, 0], [10, 0], [10, 10], [0, 10]]) / 0.7
    drawing = Drawing(
        contours={"B": Contour([square + 6]), "A": Contour([square, square / 10 + 1])},
        shaded=frozenset({A, AB}),
        elements={"Å": Mark((4.0, 4.0), (2.0, 1.1), ("Å",)), "y": Mark((18.0, 18.0), (0.4, 0.4))},
        spiders={"s": DrawnSpider(((4, 9), (9, 9)), ((0, 1),), Text("s", (4, 8), (1, 1.1)))},
        links=(("Å", "y"),),
        tallies={AB: Tally("3", (11, 11), (1, 1.1))},
        empty_sets=("C",),
    ).moved(shift, scale)
    parts = {("shading", AB): 0.5, ("foot", ("s", 1)): 0.25, ("link", ("Å", "y")): 1.0}
    look = Look(0.5, parts, {("contour", "A"): 1.0})
    panel = panel_of("p0", drawing, (-2, -2, 22, 22), ("p1",), ("a set in pieces",), 0.0, look=look)
    signs, groups = (Sign("n", "not", (-5, 10), 2, 0.5),), (Group("g", (-3, -3, 23, 23), 0.5),)
    key = Frame(0, 0, (panel,), signs, groups, "label", "caption")
    keys = tuple(replace(key, step=step, formula=Formula("not", (Diagram(),))) for step in (0, 1))
    style = Style("dark", {"A": "#ff0000"}, {"A": "Apples"}, "Inter", 1.1, 1.2, 1.3, 1.4)
    return KeyFrames(keys, "Title", style, 0.9)


def has_all_of(new, old):
    if isinstance(old, dict):
        return all(key in new and has_all_of(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(has_all_of, new, old))
    return new == old


def plain(value):
    if dataclasses.is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    return value.tolist() if isinstance(value, np.ndarray) else value


@pytest.mark.parametrize("scale, shift", [(1, (0, 0)), (1e-9, (0, 0)), (1e-3, (1e9, -1e9))])
def test_key_frames_survive_to_the_last_bit_at_any_scale(tmp_path, scale, shift):
    key_frames, path = full_key_frames(scale, shift), tmp_path / "layout.json"
    Layout(key_frames).save(path)
    again = read_layout(path)
    assert plain(again) == plain(key_frames)
    assert list(again.frames[0].panels[0].drawing.contours) == ["B", "A"]


def test_a_stored_version_1_file_still_opens():
    assert is_layout_file(STORED)
    scattered = replace(full_key_frames(), settings=Settings(lists=False))
    assert plain(read_layout(STORED)) == plain(scattered)


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_a_file_of_the_first_release_opens_whole_and_is_drawn(path, tmp_path):
    old, layout = json.loads(path.read_bytes()), eulermotion.read(path)
    old["frames"] = [frame for frame in old["frames"] if frame["t"] == 0]
    layout.save(tmp_path / "again.json")
    assert has_all_of(json.loads((tmp_path / "again.json").read_bytes()), old)

    layout.save(f"{tmp_path}/frames/", tweens=1, hold=0)
    last = ElementTree.parse(max((tmp_path / "frames").iterdir()))
    written = {(k, v) for text in last.findall(".//{*}text") for k, v in text.attrib.items()}
    for panel in old["frames"][-1]["panels"]:
        labelled = [name for name, mark in panel["elements"].items() if "lines" in mark]
        assert {("data-set", name) for name in panel["contours"]} <= written
        assert {("data-element", name) for name in labelled} <= written


def test_only_the_documented_keys_are_needed_and_unknown_ones_are_ignored(tmp_path):
    panel = {"id": "p", "contours": {"A": [[[0, 0], [4, 0], [2, 3]]]}, "mine": 1}
    frames = [{"step": 0, "t": 0, "panels": [panel]}, {"step": 0, "t": 0.5, "panels": []}]
    path = tmp_path / "bare.json"
    path.write_text(json.dumps({"frames": frames, "version": 1, "format": "eulermotion-layout"}))
    (key,) = read_layout(path).frames
    assert key.panels[0].drawing.contours["A"][0].tolist() == [[0, 0], [4, 0], [2, 3]]


@pytest.mark.parametrize(
    "place, value, message",
    [
        (["version"], 2, "version: this eulermotion reads version 1"),
        (["frames"], [], "frames: there is no key frame"),
        (["style", "label_size"], 1e9, "label_size: expected a number from 0.1 to 10"),
        (["style", "colors", "A"], "blurple", 'colors > A: "blurple" is not a colour'),
        (["text_size"], 0, "text_size: expected a number above 0"),
        (["frames", 1, "step"], 5, "item 2 > step: expected the key frame of step 1"),
        (["frames", 0, "signs", 0, "op"], "xor", "op: unknown operator .* and, or"),
        (["frames", 0, "panels", 0, "contours", "A", 0], [[0, 0], [1, 1]], "at least 3 points"),
        (["frames", 0, "panels", 0, "contours", "A", 0, 2, 1], "7", "item 3 > item 2: expected"),
        (["frames", 0, "panels", 0, "contours", "A", 0, 2, 1], float("nan"), "but found nan"),
        (["frames", 0, "panels", 0, "spiders", "s", "legs", 0], [0, 2], "there is no foot 2"),
        (["frames", 0, "panels", 0, "links", 0], ["y", "z"], 'there is no element "z"'),
        (["frames", 0, "panels", 0, "elements", "y"], {}, 'y: the key "at" is missing'),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(tmp_path, place, value, message):
    document = parent = json.loads(STORED.read_bytes())
    for key in place[:-1]:
        parent = parent[key]
    parent[place[-1]] = value
    path = tmp_path / "bad.json"
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"bad.json, .*{message}"):
        read_layout(path)


def test_a_truncated_file_gives_line_and_column(tmp_path):
    path = tmp_path / "cut.json"
    path.write_bytes(STORED.read_bytes()[:-40])
    assert is_layout_file(path)
    with pytest.raises(InputError, match=r"cut.json: line 3, column \d+"):
        read_layout(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_layout_file_that_an_editor_saved_again_opens(tmp_path, encoding):
    layout, path = eulermotion.lay_out([{"Café": ["Zoë"]}]), tmp_path / "a.json"
    layout.save(path)
    path.write_text(path.read_text(encoding="utf-8"), encoding=encoding)
    assert eulermotion.read(path).frames[0].elements == layout.frames[0].elements


TEAMS = [{"A": ["ann", "bo", "cy"], "B": ["cy", "di"]}]
MEANING = ("diagram", "shapes", "lists")


def read_again(layout, path, change=lambda panel: None):
    layout.save(path)
    document = json.loads(path.read_bytes())
    change(document["frames"][0]["panels"][0])
    path.write_text(json.dumps(document))
    return read_layout(path).frames[0].panels[0]


@pytest.mark.parametrize("contours, kind", [("round", "ellipse"), ("boxes", "boxes")])
@pytest.mark.parametrize("stated", [True, False])
def test_shapes_lists_and_meaning_are_stored_or_else_inferred(tmp_path, contours, kind, stated):
    layout = eulermotion.lay_out(TEAMS, contours=contours, draft=True)
    made = layout._key_frames.frames[0].panels[0]

    def change(panel):
        assert {own["kind"] for own in panel["shapes"].values()} == {kind}
        assert {"sets": ["A", "B"], "elements": ["cy"]} in panel["diagram"]["zones"]
        for key in () if stated else MEANING:
            del panel[key]

    panel = read_again(layout, tmp_path / "a.json", change)
    assert panel.diagram == made.diagram
    assert sorted(panel.drawing.lists) == sorted(made.drawing.lists)
    assert {own.kind for own in panel.drawing.contours.values()} == {kind}


def test_what_no_picture_shows_is_read_from_the_file(tmp_path):
    step = {"contours": ["C", "A"], "counts": {"A": 3}}
    panel = read_again(eulermotion.lay_out({"steps": [step]}), tmp_path / "a.json")
    assert panel.diagram.contours == ("C", "A")


def test_geometry_that_another_program_changed_wins_over_what_is_stated(tmp_path):
    def change(panel):
        panel["elements"]["ann"]["at"] = [500, 0]
        panel["contours"]["B"] = [[[x, 1.1 * y] for x, y in panel["contours"]["B"][0]]]

    layout = eulermotion.lay_out(TEAMS, draft=True)
    panel = read_again(layout, tmp_path / "a.json", change)
    assert panel.diagram.elements["ann"] == frozenset() and (("ann",),) in panel.drawing.lists
    was, now = (p.drawing.contours["B"] for p in (layout._key_frames.frames[0].panels[0], panel))
    assert abs(now.shape.series[1]) == pytest.approx(1.05 * abs(was.shape.series[1]), rel=0.02)

"""A set's name cannot be taken for another's, and keeps its place."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from given_frames import drawing, key_frames_of
from oracle import saved
from scenes import first_scene, outline, owned, text_box, texts
from timelines import sets_step, timeline

import eulermotion
from eulermotion.embedding.embedder import embed
from eulermotion.geometry.boxes import box_at
from eulermotion.io.read.reading import states_from
from eulermotion.labels.elements import LabelPolicy
from eulermotion.labels.names.wording import display_texts, wordings
from eulermotion.labels.shaping import measurer
from eulermotion.model.style import Style
from eulermotion.motion.transitions import Transition
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Dot, Label, Stroke
from eulermotion.sequence.planning.placing import placed
from eulermotion.sequence.planning.step_specs import step_specs

PAIR = {"A": (-8, 0, 14), "B": (8, 0, 14)}


def names_of(key_frames, name):
    return [key.panels[0].names[name] for key in key_frames.frames]


def assert_on_own_lines_alone(scene, sets):
    curves = {name: shapely.LinearRing(outline(scene, name).paths[0]) for name in sets}
    labels = [item for item in scene.items if isinstance(item, Label)]
    for name in sets:
        box = shapely.union_all(list(map(text_box, owned(scene, Label, ("set", name))))).envelope
        assert shapely.box(0, 0, scene.width, scene.height).contains(box)
        assert [other for other in sets if curves[other].intersects(box)] == [name]
        assert not any(text_box(t).intersects(box) for t in labels if t.owner != ("set", name))


@pytest.mark.parametrize("seed", range(8))
def test_among_random_circles_each_name_is_on_its_own_line_alone(seed):
    random = np.random.default_rng(seed)
    sets = {f"Set {n}": (*random.uniform(-22, 22, 2), random.uniform(7, 20)) for n in range(5)}
    elements = {f"element {n}": tuple(random.uniform(-25, 25, 2)) for n in range(20)}
    assert_on_own_lines_alone(first_scene(key_frames_of(drawing(sets, elements), title="T")), sets)


@pytest.mark.parametrize("seed", [1, 2])
def test_the_layout_leaves_room_for_long_names(seed):
    sets = [f"{letter} is a long name" for letter in "ABCD"]
    [step] = timeline(seed, steps=1, sets="ABCD", members=24)
    step = {"sets": dict(zip(sets, step["sets"].values(), strict=False))}
    assert_on_own_lines_alone(first_scene(eulermotion.lay_out([step])._key_frames), step["sets"])


def test_a_name_keeps_out_of_a_set_that_does_not_contain_it():
    [name] = names_of(key_frames_of(drawing({"A": (0, 0, 10), "B": (0, -8, 14)})), "A")
    assert math.dist(name.at, (0, -8)) > 14


def test_in_a_rectangle_a_name_is_beside_its_line_and_away_from_non_members():
    key_frames = key_frames_of(
        drawing({"A": (0, 0, 10)}, {"out": (0, -14.6)}), box=(-20, -20, 20, 20)
    )
    scene = first_scene(key_frames)
    name, line = texts(scene)["A"], shapely.LinearRing(outline(scene, "A").paths[0])
    assert 0 < text_box(name).distance(line) < name.size
    assert text_box(name).distance(text_box(texts(scene)["out"])) > name.size


def test_a_leader_is_the_last_resort_and_ends_on_the_line_in_no_dot():
    nest = {f"Ring {n}": (0, 0, 3 + 0.25 * n) for n in range(3)}
    scene = first_scene(key_frames_of(drawing({**nest, "Far": (30, 0, 20)})))
    leaders = {
        n: [s for s in owned(scene, Stroke, ("set", n)) if not s.closed] for n in [*nest, "Far"]
    }
    assert leaders["Ring 1"] and not leaders["Far"]
    foot = shapely.Point(leaders["Ring 1"][0].paths[0][0])
    assert foot.distance(shapely.LinearRing(outline(scene, "Ring 1").paths[0])) < 0.01
    assert not any(isinstance(item, Dot) for item in scene.items)


def test_a_name_stays_when_it_can():
    key_frames = key_frames_of(drawing(PAIR), drawing({**PAIR, "C": (0, 14, 9)}), drawing(PAIR))
    assert len(set(names_of(key_frames, "A"))) == 1


def test_a_name_starts_where_a_later_step_leaves_it_room():
    alone = drawing({"A": (0, 0, 10)})
    [liked] = names_of(key_frames_of(alone), "A")
    covered = drawing({"A": (0, 0, 10), "B": (*liked.at, 5)})
    first, second = names_of(key_frames_of(alone, covered), "A")
    assert first == second and math.dist(first.at, liked.at) > 5


def tweens(key_frames):
    transition = Transition(*key_frames.frames)
    return [transition.at(t).panels[0] for t in np.linspace(0, 1, 61)]


def test_a_name_rides_on_its_moving_contour():
    for panel in tweens(key_frames_of(drawing({"A": (0, 0, 10)}), drawing({"A": (9, 4, 14)}))):
        line = shapely.LinearRing(panel.drawing.contours["A"][0])
        assert line.distance(shapely.Point(panel.names["A"].at)) < 0.01
        assert panel.look.fades.get(("name", "A"), 1) == 1


def test_a_name_that_must_go_far_slides_along_its_line_and_never_fades():
    steps = [drawing({"A": (0, 0, 10), "B": (0, y, 15)}) for y in (-8, 8)]
    first, second = (key_frames_of(step) for step in steps)
    panels = tweens(replace(first, frames=first.frames + second.frames))
    places = np.array([panel.names["A"].at for panel in panels])
    assert (
        math.dist(places[0], places[-1]) > 10 and np.hypot(*np.diff(places, axis=0).T).max() < 1.5
    )
    for panel in panels:
        line = shapely.LinearRing(panel.drawing.contours["A"][0])
        assert line.distance(shapely.Point(panel.names["A"].foot)) < 0.01
        assert ("name", "A") not in panel.look.fades


def test_long_names_wrap_at_underscores_and_hyphens_and_are_whole():
    for text in ("tumour_vs_normal_upregulated_genes", "non-small-cell-lung-cancer-cohort"):
        lines = wordings(text, None)[0].lines
        assert len(lines) > 1 and "".join(lines) == text


def test_very_long_names_are_shortened_only_while_they_can_be_told_apart():
    names = ["x " * 50 + middle + " y" * 50 for middle in ("one", "two")]
    assert len(display_texts(names[:1], Style())[names[0]]) < 110
    assert list(display_texts(names, Style()).values()) == names


def test_stored_names_are_drawn_where_the_file_says_until_the_style_changes(tmp_path):
    document = saved(eulermotion.lay_out([sets_step(A="a x", B="b x")]))
    document["frames"][0]["panels"][0]["names"]["A"]["lines"] = ["Stored"]
    (tmp_path / "a.json").write_text(json.dumps(document))
    layout = eulermotion.read(tmp_path / "a.json")
    for options, expected in (
        ({}, "Stored"),
        ({"names": {"A": "Alpha"}}, "Alpha"),
        ({"name_size": 2}, "A"),
    ):
        layout.save(tmp_path / "a.svg", **options)
        assert f">{expected}</text>" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_names_are_readable_however_small_the_labels_are():
    key_frames = key_frames_of(drawing({"A": (0, 0, 45)}, {"e": (0, 0)}))
    found = texts(SceneBuilder(replace(key_frames, title="T")).scene(key_frames.frames[0]))
    assert found["e"].size < 13 and found["A"].size >= 18


def test_the_embedder_keeps_a_place_free_for_each_name():
    members = [f"Member {n}" for n in range(40)]
    step = {"A rather long name": members[:12], "Another long one": members[8:20], "All": members}
    diagram = states_from([step]).steps[0].content
    [spec] = step_specs([diagram], LabelPolicy(measurer(None)), 1.0, 1.0, False, Style())
    drawn = placed(spec, embed(spec.spec))
    labels = [shapely.box(*box_at(mark.at, mark.size)) for mark in drawn.drawing.elements.values()]
    for name in step:
        size = np.divide(spec.names[name].padded, 1.15)
        place = shapely.box(*box_at(drawn.embedding.positions["name", name], size))
        assert not place.intersects(labels).any()
        assert place.intersects(shapely.LinearRing(drawn.drawing.contours[name][0]))

"""What a proof looks like: its verdicts, its notation, its motion and its camera."""

import json
import warnings
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scenes import outline, owned, texts, themed

import eulermotion
from eulermotion.geometry.boxes import centre_of
from eulermotion.io.read.layout.reader import read_layout
from eulermotion.model.frames import bounds_of
from eulermotion.motion.transitions import Transition
from eulermotion.render.appearance import Appearance
from eulermotion.render.backends.raster import rgb
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Stroke
from eulermotion.render.strip import Strip, strip
from eulermotion.render.theme import theme_named
from eulermotion.sequence.formulas.words import with_panel_names

VENN = ["A", "B", "A & B"]
SHADED = {"zones": VENN, "shaded": ["A"]}
FALSE = {"op": "false"}


def spider(*habitat, **more):
    return {"zones": VENN, "spiders": [list(habitat)], **more}


def op(name, *args, **more):
    return {"op": name, "args": list(args), **more}


CASES = op("or", op("and", SHADED, spider("A")), op("and", SHADED, spider("A & B")))
BOTH = spider("A & B", shaded=["A"])


@pytest.fixture
def drawn(tmp_path):
    """Through a layout file, which must keep all that is shown."""

    def key_frames(*steps, **more):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            eulermotion.lay_out({"steps": list(steps), **more}).save(tmp_path / "a.json")
        return read_layout(tmp_path / "a.json")

    return key_frames


def scene(key_frames, step=-1, **appearance):
    return SceneBuilder(key_frames, Appearance(**appearance)).scene(key_frames.frames[step])


def arrow(key_frames):
    (found,) = (
        item
        for item in scene(key_frames).items
        if isinstance(item, Stroke) and np.concatenate(item.paths)[:, 1].max() < 92
    )
    return found


def test_a_step_that_fails_is_marked_and_a_backward_one_has_its_own_arrow(drawn):
    weak, strong = spider("A", "B"), spider("A")
    good, bad = drawn(strong, weak, proof=True), drawn(weak, strong, proof=True)
    back = drawn(weak, strong, backward=True)
    shapes = {json.dumps([p.tolist() for p in arrow(k).paths]) for k in (good, bad, back)}
    assert len(shapes) == 3
    red = theme_named(None).warning
    assert texts(scene(bad))["Does not follow"].color == arrow(bad).color == red
    assert any(text.startswith("Countermodel: ") for text in texts(scene(bad)))
    assert red not in {item.color for k in (good, back) for item in scene(k).items}


@pytest.mark.parametrize("order", [1, -1])
def test_a_contradictory_pair_goes_into_false_and_the_other_merges(drawn, order):
    before, after = drawn(CASES, op("or", *[FALSE, BOTH][::order])).frames
    ids = [panel.id for panel in before.panels]
    assert {after.panels[0].id, *after.panels[0].sources} == set(ids[2:])
    (false,) = (sign for sign in after.signs if sign.op == "false")
    assert false.emphasis
    frames = [Transition(before, after).at(t) for t in np.linspace(0.01, 0.99, 50)]
    last = [panel for frame in frames for panel in frame.panels if panel.id == ids[1]][-1]
    assert np.hypot(*np.subtract(centre_of(last.box), false.at)) < false.size / 2
    # The spider is on view all the way.
    for frame in frames:
        shown = [
            p.look.opacity * p.look.fades.get(("spider", s), 1)
            for p in frame.panels
            if p.id in ids[2:]
            for s in p.drawing.spiders
        ]
        assert sum(shown) > 0.25


def test_a_contradictory_case_that_is_dropped_merges_with_nothing(drawn):
    before, after = drawn(CASES, BOTH).frames
    assert {after.panels[0].id, *after.panels[0].sources} == {p.id for p in before.panels[2:]}


def test_a_rule_says_which_panel_is_which_however_alike_they_are(drawn):
    rule = {"rule": "conjunction elimination", "drop": 1}
    before, after = drawn(op("and", SHADED, SHADED, spider("B")), rule).frames
    assert [p.id for p in after.panels] == [p.id for p in before.panels[1:]]
    assert not after.panels[0].sources and not after.panels[0].look.emphasis


def test_a_premise_that_comes_to_equal_the_conclusion_stays_on_its_side(drawn):
    before, after = drawn(op("implies", BOTH, SHADED), op("implies", SHADED, SHADED)).frames
    assert [p.id for p in after.panels] == [p.id for p in before.panels]


@pytest.mark.parametrize("typed", [False, True])
def test_the_panel_that_a_step_draws_on_is_marked(drawn, typed):
    other, plain = {"zones": ["C"]}, {"zones": VENN}
    rule = {"rule": "copy shading", "panel": 1, "from": 3}
    step = op("and", SHADED, other, BOTH, label="Copy shading") if typed else rule
    after = drawn(op("and", plain, other, BOTH), step).frames[1]
    kinds = [{kind for kind, _ in panel.look.emphasis} for panel in after.panels]
    assert kinds == [{"panel", "shading"}, set(), {"source", "shading"}]


def test_a_step_that_changes_only_operators_marks_them(drawn):
    after = drawn(SHADED, {"rule": "double negation introduction"}).frames[1]
    assert [sign.emphasis for sign in after.signs] == [1, 1]


@pytest.mark.parametrize("theme", ["light", "print"])
def test_only_shading_fills_a_zone_and_contours_are_solid(drawn, theme):
    key_frames = themed(drawn(SHADED, {"rule": "erase shading", "zone": "A"}), theme)
    picture = scene(key_frames)
    lines = [owned(picture, Stroke, ("set", name))[0] for name in "AB"]
    assert not any(line.dash for line in lines)
    a, b = (shapely.Polygon(line.paths[0]) for line in lines)
    pixels = rgb(picture)
    for zone in (a - b, a & b, b - a):
        x, y = map(round, zone.buffer(-25).representative_point().coords[0])
        assert pixels[y, x].min() == 255
    assert (pixels != rgb(scene(key_frames, highlight=False))).any()


def test_a_link_is_dashed_and_a_leg_is_not(drawn):
    linked = {"zones": ["A", "B"], "elements": {"x": "A", "y": "B"}, "links": [["x", "y"]]}
    items = scene(drawn(op("and", linked, spider("A", "B")))).items
    lines = [i for i in items if isinstance(i, Stroke) and [len(p) for p in i.paths] == [2]]
    assert {(bool(line.owner), bool(line.dash)) for line in lines} == {(False, True), (True, False)}


def test_the_camera_zooms_smoothly_and_keeps_everything_on_view(drawn):
    key_frames = drawn(CASES, op("or", FALSE, BOTH))
    zooming, fixed = (SceneBuilder(key_frames, Appearance(zoom=zoom)) for zoom in (True, False))
    frames = [Transition(*key_frames.frames).at(t) for t in np.linspace(0, 1, 61)]
    scales = np.array([zooming.view(frame).camera.scale for frame in frames])
    assert scales[-1] > 1.25 * scales[0] and np.diff(np.log(scales)).min() >= 0
    assert np.diff(np.log(scales)).max() < 0.05
    assert len({fixed.view(frame).camera for frame in frames}) == 1
    for frame in frames:
        shown = zooming.view(frame).camera.box(bounds_of([replace(frame, groups=())]))
        assert shapely.box(0, 0, 1920, 1080).contains(shapely.box(*shown))


def test_a_sentence_stands_under_its_diagram_until_that_changes(drawn):
    key_frames = drawn("All M are P", {"rule": "introduce contour", "contour": "S"})
    first = scene(key_frames, 0)
    lowest = max(line.paths[0][:, 1].max() for line in owned(first, Stroke, ("set", "P")))
    assert lowest < texts(first)["All M are P"].at[1] < 1080
    assert "All M are P" not in texts(scene(key_frames, 1))


@pytest.mark.parametrize("depth", [3, 5])
def test_the_names_of_nested_sets_have_one_size_and_cut_no_line(drawn, depth):
    names = ["Animals", "Mammals", "Carnivores", "Domestic cats", "Siamese kittens"]
    zones = [" & ".join(names[: k + 1]) for k in range(depth)]
    (panel,) = drawn({"zones": zones, "spiders": [[zones[0]]]}).frames[0].panels
    assert depth > 3 or not any(name.leader for name in panel.names.values())
    assert np.ptp([name.em for name in panel.names.values()]) < 1e-3
    for placed in panel.names.values():
        (x, y), (width, height) = placed.at, placed.size
        box = shapely.box(x - width / 2, y - height / 3, x + width / 2, y + height / 3)
        rings = (rings[0] for rings in panel.drawing.contours.values())
        assert not any(shapely.LinearRing(ring).intersects(box) for ring in rings)


def test_an_erased_contour_is_shown_faint_where_it_was_and_nothing_else_is_marked(drawn):
    nested = {"zones": ["mortal", "mortal & humans", "mortal & humans & Greeks"]}
    key_frames = drawn(nested, {"rule": "erase contour", "contour": "humans"})
    picture, muted = scene(key_frames), theme_named(None).muted
    strokes = [item for item in picture.items if isinstance(item, Stroke) and item.opacity]
    (ghost,) = (item for item in strokes if item.color == muted and item.dash)
    inner, outer = (shapely.Polygon(outline(picture, n).paths[0]) for n in ("Greeks", "mortal"))
    assert inner.within(shapely.Polygon(ghost.paths[0])) and ghost.opacity < 1
    assert shapely.Polygon(ghost.paths[0]).within(outer)
    assert texts(picture)["humans"].color == muted
    assert not any(item.decoration for item in strokes)
    assert "humans" not in texts(scene(key_frames, highlight=False))


def test_a_panel_closes_up_after_an_erasure(drawn):
    chain = {"zones": ["A", "A & B", "B", "B & C", "C", "C & D", "D"]}
    frames = drawn(chain, {"rule": "erase contour", "contour": ["B", "C"]}).frames
    before, after = (frame.panels[0] for frame in frames)
    gaps = [
        shapely.distance(*(shapely.Polygon(p.drawing.contours[name][0]) for name in "AD"))
        for p in (before, after)
    ]
    assert 0 < gaps[1] < 0.7 * gaps[0]
    assert shapely.box(*after.box).area < 0.8 * shapely.box(*before.box).area


def test_a_film_shows_no_trace_of_what_it_has_erased(tmp_path):
    layout = eulermotion.lay_out({"steps": [SHADED, {"rule": "erase contour", "contour": "B"}]})
    layout.save(f"{tmp_path}/film/", tweens=1)
    layout.save(tmp_path / "still.svg")
    last = max((tmp_path / "film").iterdir())
    assert ">B<" in (tmp_path / "still.svg").read_text() and ">B<" not in last.read_text()


def test_a_spider_has_a_letter_nearly_as_large_as_a_set_has(drawn):
    picture = texts(scene(drawn({"zones": VENN, "spiders": {"s": ["A", "B"], "t": ["A & B"]}})))
    assert 0.85 * picture["A"].size < picture["s"].size == picture["t"].size < picture["A"].size


def test_a_rule_is_captioned_unless_captions_are_turned_off(tmp_path):
    either = {"zones": VENN, "spiders": {"s": ["A", "A & B"]}}
    layout = eulermotion.lay_out({"steps": [either, {"rule": "split spider", "spider": "s"}]})
    layout.save(tmp_path / "a.json")
    for captions, shown in ((None, True), (False, False)):
        eulermotion.read(tmp_path / "a.json").save(tmp_path / "a.svg", captions=captions)
        assert ("B</text>" in (text := (tmp_path / "a.svg").read_text())) and (
            ">s is in A only, or in both A and B<" in text
        ) == shown


def test_a_proof_by_cases_fits_two_pages_of_a_paper():
    first = {"zones": VENN, "shaded": ["A"], "spiders": {"x": ["A", "A & B"], "y": ["B"]}}
    rules = [
        {"rule": "split spider", "panel": 1, "spider": "x"},
        {"rule": "distribution"},
        *({"rule": "combine", "panel": n, "with": n + 1} for n in (1, 2)),
        *({"rule": "erase contour", "panel": n, "contour": "B"} for n in (1, 2)),
    ]
    layout = eulermotion.lay_out({"steps": [op("and", first, {"zones": ["A", "C"]}), *rules]})
    key_frames = with_panel_names(layout._key_frames)
    assert len(strip(key_frames, Appearance(), Strip(range(7), 346), paged=True)) <= 2

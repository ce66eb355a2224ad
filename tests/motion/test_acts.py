"""Each transition of a proof shows its rule."""

from itertools import combinations

import numpy as np
import pytest
import shapely

import eulermotion
from eulermotion.geometry.boxes import centre_of
from eulermotion.motion.proofs.panel_paths import PanelPaths
from eulermotion.motion.transitions import Transition
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Stroke
from eulermotion.render.theme import theme_named

VENN = ["A", "B", "A & B"]
EITHER = {"zones": VENN, "spiders": {"s": ["A", "A & B"]}}
APART = {"zones": ["A", "C"]}


def both(*args):
    return {"op": "and", "args": list(args)}


def played(*steps):
    """The key frames, and the frames of the last transition."""
    key_frames = eulermotion.lay_out({"steps": list(steps), "constants": False})._key_frames
    transition = Transition(*key_frames.frames[-2:])
    return key_frames, [transition.at(t) for t in np.linspace(0, 1, 91)[1:-1]]


def first(frames, test):
    return next(number for number, frame in enumerate(frames) if test(frame))


def marked(frame, part):
    return any(panel.look.emphasis.get(part) == 1 for panel in frame.panels)


def feet(panel):
    fades = panel.look.fades
    return sum(
        fades.get(("foot", (name, index)), 1) > 0.99
        for name, spider in panel.drawing.spiders.items()
        for index in range(len(spider.feet))
    )


def shown(frame, id):
    return next(panel for panel in frame.panels if panel.id == id)


def test_a_split_diagram_is_copied_whole_and_parts_before_it_loses_a_foot():
    _, frames = played(both(EITHER, APART), {"rule": "split spider", "panel": 1, "spider": "s"})
    named = first(frames, lambda f: f.announced == 1)
    target = first(frames, lambda f: marked(f, ("spider", "s")))
    copied = first(frames, lambda f: len(f.panels) == 3)
    parted = first(frames, lambda f: any(s.op == "or" and s.opacity == 1 for s in f.signs))
    struck = first(frames, lambda f: marked(f, ("struck", ("foot", ("s", 0)))))
    lost = first(frames, lambda f: any(p.drawing.spiders and feet(p) < 2 for p in f.panels))
    assert named < target < copied < parted < struck < lost
    assert sorted(map(feet, frames[parted].panels)) == [0, 2, 2]


@pytest.mark.parametrize(
    "rules",
    [
        [{"rule": "split spider", "panel": 1, "spider": "s"}, {"rule": "distribution"}],
        [{"rule": "combine", "panel": 1, "with": 4}],
        [{"rule": "conjunction elimination", "drop": 1}],
    ],
)
def test_a_panel_that_stays_is_opaque_and_on_view_and_only_a_lifted_one_covers_another(rules):
    key_frames, frames = played(both(EITHER, APART, {"zones": ["D"]}, {"zones": ["E"]}), *rules)
    before, after = ({p.id for p in key.panels} for key in key_frames.frames[-2:])
    related = [{p.id, *p.sources} for p in key_frames.frames[-1].panels]
    builder = SceneBuilder(key_frames)
    for frame in frames:
        for id in before & after:
            panel = shown(frame, id)
            box = shapely.box(*builder.view(frame).camera.box(panel.box))
            assert panel.look.opacity == 1 and shapely.box(0, 0, 1920, 1080).contains(box)
        for one, other in combinations(frame.panels, 2):
            covered = shapely.box(*one.box).intersection(shapely.box(*other.box)).area
            assert covered < 5 or other.look.height or any({one.id, other.id} <= r for r in related)


def test_a_panel_goes_along_its_own_line_before_it_goes_up():
    ways = {"still": ((0, 0, 9, 9), (0, 0, 9, 9)), "rising": ((0, 10, 9, 19), (10, 0, 19, 9))}
    paths = PanelPaths(ways, ())
    assert paths.detour("rising", 0.5) == pytest.approx((5, 5)) and paths.longer > 1
    assert not paths.height("rising", 0.5) and paths.detour("still", 0.5) == (0, 0)


def test_a_dropped_premise_is_struck_out_and_gone_before_the_others_move():
    rule = {"rule": "conjunction elimination", "drop": 1}
    key_frames, frames = played(both(APART, EITHER), rule)
    gone, kept = key_frames.frames[0].panels
    struck = first(frames, lambda f: marked(f, ("struck", ("panel", gone.id))))
    fading = first(frames, lambda f: f.panels[0].look.opacity < 1)
    moved = first(frames, lambda f: shown(f, kept.id).box != kept.box)
    assert struck < fading < first(frames, lambda f: len(f.panels) == 1) <= moved
    items = SceneBuilder(key_frames).scene(frames[struck]).items
    assert sum(isinstance(i, Stroke) and i.color == theme_named(None).warning for i in items) == 2
    assert not any(shown(frame, kept.id).look.emphasis for frame in frames)


def test_an_erased_contour_is_marked_and_struck_and_fades_once():
    _, frames = played(EITHER, {"rule": "erase contour", "contour": "B"})
    panels = [frame.panels[0] for frame in frames]
    seen = [p.look.fades.get(("contour", "B"), "B" in p.drawing.contours) for p in panels]
    target = first(frames, lambda f: marked(f, ("contour", "B")))
    struck = first(frames, lambda f: marked(f, ("struck", ("name", "B"))))
    assert target < struck and seen[struck] == 1 and seen == sorted(seen, reverse=True)


def test_a_conclusion_that_fails_strikes_nothing_out():
    with pytest.warns(UserWarning, match="does not follow"):
        _, frames = played({**both(APART, EITHER), "label": "Premises"}, {"zones": ["B", "C"]})
    assert not any(
        kind == "struck" for f in frames for p in f.panels for kind, _ in p.look.emphasis
    )


@pytest.mark.parametrize(
    ("source", "rule", "part"),
    [
        (APART, {"rule": "copy contour", "contour": "C"}, ("contour", "C")),
        ({"zones": VENN, "shaded": ["B"]}, {"rule": "copy shading"}, ("shading", frozenset("B"))),
        (EITHER, {"rule": "copy spider", "spider": "s"}, ("spider", "s")),
    ],
)
def test_what_is_copied_is_marked_in_its_source_and_travels(source, rule, part):
    key_frames, frames = played(both({"zones": VENN}, source), {**rule, "panel": 1, "from": 2})
    target, source = key_frames.frames[1].panels
    carrying = [frame for frame in frames if len(frame.panels) == 3]
    assert marked(frames[frames.index(carrying[0]) - 1], part) and part in source.look.emphasis
    for frame, panel in ((carrying[0], source), (carrying[-1], target)):
        at = shapely.Point(centre_of(frame.panels[2].drawing.bounds()))
        assert shapely.box(*panel.box).contains(at) and part in frame.panels[2].look.emphasis
    SceneBuilder(key_frames).scene(carrying[len(carrying) // 2])


def test_two_diagrams_combine_where_they_stand_and_then_the_others_close_up():
    rule = {"rule": "combine", "panel": 1, "with": 2}
    key_frames, frames = played({"op": "or", "args": [both(EITHER, APART), EITHER]}, rule)
    _, taken, other = key_frames.frames[0].panels
    merged = first(frames, lambda f: len(f.panels) == 2)
    assert all(shown(frame, other.id).box == other.box for frame in frames[:merged])
    assert shown(frames[-1], other.id).box != other.box
    assert shown(frames[merged - 1], taken.id).box == shown(frames[merged - 1], "p0").box


def test_a_conjunct_is_dealt_to_each_case_and_covers_none():
    split = {"rule": "split spider", "panel": 1, "spider": "s"}
    _, frames = played(both(EITHER, APART), split, {"rule": "distribution"})
    assert not any(panel.look.height for frame in frames for panel in frame.panels)
    copied = first(frames, lambda f: len(f.panels) == 4)
    assert [sign.op for sign in frames[copied].signs if sign.opacity > 0.9] == ["and", "or", "and"]


def test_a_negation_stays_with_a_panel_that_goes_round_others():
    denied = {"op": "not", "args": [APART]}
    key_frames, frames = played(
        both(EITHER, denied), {"rule": "split spider", "panel": 1, "spider": "s"}
    )
    for frame in frames:
        (sign,) = (sign for sign in frame.signs if sign.op == "not")
        left, top, _, bottom = shown(frame, key_frames.frames[0].panels[1].id).box
        assert 0 < left - sign.at[0] < sign.size and top < sign.at[1] < bottom
    assert np.mean([s.opacity for f in frames for s in f.signs if s.op == "not"]) > 0.9

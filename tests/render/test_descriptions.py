from dataclasses import replace

import pytest
from given_frames import drawing, key_frames_of, panel_of

from eulermotion.io.read.layout.inferring import formula_in
from eulermotion.model.drawing import DrawnSpider, Tally, Text
from eulermotion.model.frames import Frame, Group, KeyFrames, Sign
from eulermotion.model.style import Style
from eulermotion.render.appearance import Appearance
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import HEADINGS, Label
from eulermotion.render.text.descriptions import Describer

SETS = {"EU": (-8, 0, 14), "NATO": (8, 0, 14)}
EU, BOTH, NATO, NEITHER = (-14, 0), (0, 0), (14, 0), (0, 20)
NORDIC = ["Sweden", "Austria", "Finland"]


def caption(before, after, **rest):
    return Describer(key_frames_of(before, after, **rest)).captions(1)[0]


def shown(key_frames, **appearance):
    scene = SceneBuilder(key_frames, Appearance(**appearance)).scene(key_frames.frames[-1])
    return [item.text for item in scene.items if isinstance(item, Label) and item.owner == HEADINGS]


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ({}, dict.fromkeys(NORDIC, EU), "Austria, Finland and Sweden join EU"),
        ({"UK": BOTH}, {"UK": NATO}, "UK leaves EU"),
        ({"x": EU}, {"x": NATO}, "x moves from EU to NATO"),
        ({"x": NEITHER}, {"x": BOTH}, "x joins EU and NATO"),
        ({"x": NEITHER}, {"y": EU}, "y is new in EU; x is gone"),
        ({"x": EU}, {"x": (-12, 3)}, ""),
    ],
)
def test_captions_of_elements(before, after, words):
    assert caption(drawing(SETS, before), drawing(SETS, after)) == words


def test_captions_use_display_names():
    style = Style(names={"EU": "the Union"})
    assert caption(drawing(SETS), drawing(SETS, {"x": EU}), style=style) == "x joins the Union"


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["s"], "Spider s is erased"),
        (["s", "t"], "Spiders s and t are erased"),
        ([None], "A spider is erased"),
        (["s", None, None], "Spider s is erased; 2 spiders are erased"),
    ],
)
def test_captions_of_spiders(names, words):
    spiders = {
        str(number): DrawnSpider((EU,), (), name and Text(name, EU, (1, 1)))
        for number, name in enumerate(names)
    }
    assert caption(drawing(SETS, spiders=spiders), drawing(SETS)) == words


def test_captions_of_notation():
    plain = drawing(SETS)
    assert caption(drawing({"EU": SETS["EU"]}), plain) == "Contour NATO is added"
    assert caption(plain, drawing({**SETS, "NATO": (30, 0, 9)})) == "Zone EU & NATO vanishes"
    assert caption(plain, replace(plain, shaded={frozenset({"EU"})})) == "Zone EU is shaded"
    counted = [replace(plain, tallies={frozenset({"EU"}): Tally(n, EU, (1, 1))}) for n in "59"]
    assert caption(*counted) == "EU rises from 5 to 9"


def test_a_long_caption_is_shortened_to_one_line():
    crowd = {f"A country with a long name {n}": EU for n in range(40)}
    *_, words = shown(key_frames_of(drawing(SETS), drawing(SETS, crowd)), captions=True)
    assert words.startswith("A country") and words.endswith("others join EU")


def test_a_given_caption_is_always_shown_and_a_made_one_only_on_request():
    key_frames = key_frames_of(drawing(SETS), drawing(SETS, {"x": EU}))
    assert shown(key_frames) == ["1991"]
    assert shown(key_frames, captions=True) == ["1991", "x joins EU"]
    given = replace(
        key_frames, frames=(key_frames.frames[0], replace(key_frames.frames[1], caption="Welcome"))
    )
    assert shown(given) == shown(given, captions=True) == ["1991", "Welcome"]


def test_a_description_says_what_changed_and_what_is_where():
    key_frames = key_frames_of(drawing(SETS, {"x": EU}), drawing(SETS, {"x": BOTH, "y": NEITHER}))
    assert SceneBuilder(key_frames).description(1) == (
        "Step 2 of 2: 1991. x joins NATO; y is new. In no set: y. In EU and NATO: x."
    )


def test_a_description_reads_a_wrapped_formula_in_order():
    corners = [(0, 0), (20, 0), (10, 30)]
    panels = (panel_of(str(x), drawing({}), (x, y, x + 10, y + 10)) for x, y in corners)
    signs = Sign("a", "or", (15, 5), 3), Sign("b", "iff", (0, 35), 3), Sign("c", "not", (5, 35), 3)
    key = Frame(0, 0, tuple(panels), signs, (Group("g", (-2, -2, 32, 12)),))
    words = SceneBuilder(KeyFrames((replace(key, formula=formula_in(key)),))).description(0)
    assert words.startswith("The formula is (diagram 1 or diagram 2) if and only if not diagram 3.")

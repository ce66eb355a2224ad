"""Names stay text when they are joined into a line, and every draft plays."""

import pytest
from timelines import sets_step

import eulermotion
from eulermotion.io.read.story import story_from
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.io.write.stories import drafting
from eulermotion.labels.mathematics import Formula
from eulermotion.labels.shaping import shape
from eulermotion.render.scene import Label
from eulermotion.render.strip import strip
from eulermotion.support.limits import Limit

DOLLARS = [
    {"sets": {"US$": ["x"], "B": ["$AAPL", "$n$"]}},
    {"sets": {"US$": ["x", "$AAPL"], "B": ["$AAPL", "$n$"]}},
]


def job(layout, **options):
    return job_for(layout._key_frames, FORMATS[".svg"], Options(**options))


def read_off(scene):
    """The formulas that are set, and the text of each line."""
    lines = [shape(i.text, scene.font, i.weight) for i in scene.items if isinstance(i, Label)]
    parts = (part for line in lines for _, part in line.parts)
    return (
        {part.source for part in parts if isinstance(part, Formula)},
        {"".join(glyph.text for glyph in line.glyphs) for line in lines},
    )


def draft_of(layout, path):
    story = drafting.drafted(layout._key_frames)
    path.write_text(drafting.text_of(story, path.suffix == ".json"), encoding="utf-8")
    return story_from(path)


def test_names_with_dollar_signs_make_no_formula_in_a_caption(tmp_path):
    layout = eulermotion.lay_out({"steps": DOLLARS}, draft=True)
    for options in ({"captions": True}, {"story": draft_of(layout, tmp_path / "s.yaml")}):
        told = job(layout, math=True, **options)
        formulas, lines = read_off(told.key_scene(-1))
        assert formulas == {"n"} and "$AAPL joins US$" in lines
        typed = told.builder.heading_texts(told.key_frames.frames[-1])["caption"]
        assert typed == "$AAPL joins US$"
        assert typed in read_off(job(layout, **options).key_scene(-1))[1]


def test_a_draft_plays_although_two_names_would_make_a_bad_formula(tmp_path):
    steps = [{"R&D US$": ["x"], "B": ["$AAPL"]}, {"R&D US$": ["x", "$AAPL"], "B": ["$AAPL"]}]
    layout = eulermotion.lay_out(steps, draft=True, math=True)
    told = job(layout, story=draft_of(layout, tmp_path / "s.yaml"))
    assert "$AAPL joins R&D US$" in read_off(told.key_scene(-1))[1]


def test_nor_do_the_caption_and_the_notes_of_a_strip():
    layout = eulermotion.lay_out({"steps": DOLLARS}, draft=True, math=True)
    story = story_from([{"step": 1, "caption": "$a", "notes": {"x": "b$", "B": "$c$"}}])
    told = job(layout, story=story, strip=True)
    [scene] = strip(told.key_frames, told.appearance, told.strip)
    assert read_off(scene)[0] == {"n", "c"}


def test_nor_do_the_sets_that_a_trail_comes_from():
    sets = {"$a$": ["x", "u"], "$b": ["x", "v"], "c$": ["x", "w"]}
    steps = [{"sets": sets}, {"sets": sets | {"$a$": ["u"], "$b": ["v"]}}]
    layout = eulermotion.lay_out({"steps": steps}, draft=True, math=True)
    formulas, lines = read_off(job(layout, trails=True).key_scene(1))
    assert formulas == {"a"} and "from  & $b & c$" in lines


@pytest.mark.filterwarnings("ignore:.*does not follow")
def test_nor_do_the_sets_of_a_countermodel():
    one = {"zones": [["$A"], ["B$"], ["$A", "B$"]]}
    states = eulermotion.read({"proof": True, "steps": [one, {"zones": [["$A"], ["B$"]]}]})
    formulas, lines = read_off(job(eulermotion.lay_out(states, math=True)).key_scene(1))
    assert not formulas and any("is in $A and B$" in line for line in lines)


def test_nor_do_a_name_and_its_total():
    steps = [{"counts": [{"sets": ["$A"], "count": 5}]}]
    layout = eulermotion.lay_out({"steps": steps}, math=True, set_totals=True, number_format="{}$")
    formulas, lines = read_off(job(layout).key_scene(0))
    assert not formulas and "$A (5$)" in lines


@pytest.mark.filterwarnings("ignore:.*is listed as a member")
@pytest.mark.parametrize("name", ["s.yaml", "s.json"])
def test_a_draft_plays_whatever_the_names(tmp_path, name):
    long, odd = ["a" * 1000, "b" * 1000], ["null", "~", "1.0", "set:B", "B", "a: b", "#"]
    steps = [
        {"sets": {long[0]: ["x", long[0]], long[1]: ["y"], "B": ["z"]}, "label": "2"},
        {"sets": {long[0]: ["x", "y"], long[1]: ["y", long[0]], "B": ["z"]}},
        {"sets": {long[0]: ["x", "y"], long[1]: ["y", long[0]], "C": ["z", *odd]}, "label": "no"},
    ]
    layout = eulermotion.lay_out({"steps": steps}, draft=True, show="dots")
    story = draft_of(layout, tmp_path / name)
    assert max(len(slide.caption or "") for slide in story.slides) == 1000
    slides = job(layout, story=story).key_frames.slides
    assert {("element", name) for name in odd} <= {t for slide in slides for t in slide.cue.focus}


def test_a_draft_with_too_many_slides_has_one_for_each_step(tmp_path, monkeypatch):
    monkeypatch.setattr(drafting, "SLIDES", Limit(2, "slides"))
    layout = eulermotion.lay_out({"steps": [sets_step(A="a", B="b")] * 2}, draft=True)
    assert [slide.step for slide in draft_of(layout, tmp_path / "s.yaml").slides] == ["1", "2"]

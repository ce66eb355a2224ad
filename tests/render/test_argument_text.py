"""An argument stands beside its diagrams, and ends in its verdict."""

from dataclasses import replace

import pytest
from scenes import texts

import eulermotion
from eulermotion.motion.transitions import Transition
from eulermotion.render.appearance import Appearance
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.cropping import box_of
from eulermotion.render.scene import HEADINGS, Area
from eulermotion.render.strip import Strip, strip

CHAIN = {"premises": ["All A are B", "All B are C", "All C are D"], "conclusion": "All A are D"}
OTHER = {"title": "Second", "premises": ["No P are Q"], "conclusion": "No Q are P"}


def built(states, worksheet=False, **appearance):
    key_frames = eulermotion.lay_out(states, worksheet=worksheet)._key_frames
    return key_frames, SceneBuilder(key_frames, Appearance(**appearance))


def marked_lines(builder, key):
    items = builder.headings(key)
    marks = [box_of(item, None) for item in items if isinstance(item, Area)]
    lines = (item for item in items if getattr(item, "text", "").startswith("All"))
    return [line.text for line in lines if any(box[1] < line.at[1] < box[3] for box in marks)]


@pytest.mark.parametrize("size", [(1920, 1080), (1080, 1920)])
def test_the_lines_stand_clear_of_the_diagrams_with_those_in_use_marked(size):
    key_frames, builder = built(CHAIN, width=size[0], height=size[1])
    marks = [marked_lines(builder, key) for key in key_frames.frames]
    assert marks[0] == CHAIN["premises"] and marks[-1] == [CHAIN["conclusion"]]
    assert ["All C are D"] in marks
    for key in key_frames.frames:
        left, top, _, _ = builder.view(key).bounds
        (line,) = (i for i in builder.headings(key) if getattr(i, "text", "") == "All A are D")
        _, _, right, bottom = box_of(line, key_frames.style.typeface)
        assert right < left or bottom < top


@pytest.mark.parametrize(
    "states",
    [CHAIN, {"premises": [{"zones": ["A"], "spiders": [["A"]]}], "conclusion": {"zones": ["A"]}}],
)
def test_the_verdict_is_the_largest_line_and_waits_for_the_last_picture(states):
    key_frames, builder = built(states)
    before, last = key_frames.frames[-2:]
    assert max(texts(builder.scene(last)).values(), key=lambda label: label.size).text == "Valid"
    assert "Valid" not in texts(builder.scene(Transition(before, last).at(0.8)))
    assert "Verdict: Valid" in builder.description(last.step)


def test_a_long_argument_is_abridged_and_stays_in_the_picture():
    lines = [f"All T{n} are T{n + 1}" for n in range(60)]
    key_frames, builder = built({"premises": lines[:1], "conclusion": lines[0]})
    key = key_frames.frames[0]
    long = replace(key, argument=replace(key.argument, premises=tuple(lines), current=(40,)))
    builder = SceneBuilder(replace(key_frames, frames=(long,)))
    shown = {
        i.text: i for i in builder.scene(long).items if i.owner == HEADINGS and hasattr(i, "text")
    }
    assert lines[40] in shown and "…" in shown and lines[2] not in shown
    assert all(label.size >= 18 and label.at[1] < 1080 for label in shown.values())


def test_a_worksheet_has_its_key_on_a_page_of_its_own():
    key_frames, _ = built({"arguments": [OTHER, OTHER]}, worksheet=True)
    exercises, key = map(texts, strip(key_frames, Appearance(), Strip(range(4), 420), paged=True))
    assert {
        "Exercise 1",
        "Exercise 2",
        "2. Second",
    } <= exercises.keys() and "Valid" not in exercises
    assert {"Answer 1", "Answer 2", "Valid"} <= key.keys()


def test_each_argument_of_a_lecture_starts_with_the_same_colours_and_no_highlight():
    key_frames, builder = built({"arguments": [CHAIN, OTHER]})
    second = next(key for key in key_frames.frames if key.argument.number == 2)
    first, later = (texts(builder.scene(key)) for key in (key_frames.frames[0], second))
    assert {later[name].color for name in "PQ"} <= {first[name].color for name in "ABCD"}
    assert not any(panel.look.emphasis for panel in second.panels)

"""Stories in files and in each output, with their times."""

import json
import re
import subprocess

import imageio_ffmpeg
import pytest
import yaml
from click.testing import CliRunner
from PIL import Image, ImageSequence
from pptx import Presentation
from timelines import sets_step

import eulermotion
from eulermotion.cli import main
from eulermotion.io.write.stories.dates import timeline_of
from eulermotion.io.write.stories.telling import steps_of

STEPS = [
    sets_step(A="a b c d e f g h", B="h i j k") | {"label": "Before"},
    sets_step(A="f g h i j", B="a b c d e h i j") | {"label": "After"},
    sets_step(A="f g h i", B="a b c d e h i j") | {"label": "Later"},
]
SLIDES = [
    {"step": 2, "show": ["A"], "caption": "a < b; c = #d\\", "hold": 1},
    {"step": 1, "hold": 0.4, "transition": 0.6, "focus": "B", "notes": {"k": "Goes"}},
    {"step": 1, "hold": 2, "transition": 0},
    {"step": 3, "transition": 0.2, "focus": "j", "zoom": True},
]
SMALL = {"size": "320x180", "fps": 5}
FRAMES = 5 + 3 + 2 + 0 + 10 + 1 + 3


@pytest.fixture(scope="module")
def layout():
    story = {"hold": 0.6, "slides": SLIDES}
    return eulermotion.lay_out({"steps": STEPS, "story": story}, draft=True)


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def ends(layout, path, **options):
    layout.save(path / "a.vtt", **options)
    return [
        60 * int(m) + float(s)
        for m, s in re.findall(r"> 00:(..):(.*)", (path / "a.vtt").read_text())
    ]


def test_every_output_has_each_slide_for_its_own_time(layout, tmp_path):
    for name in ("a.mp4", "a.webm", "a.gif", "a.webp", "a.html", "a.pptx", "a.vtt", "f/"):
        layout.save(f"{tmp_path}/{name}", **SMALL)
    layout.save(tmp_path / "s{step}.svg")
    layout.save(tmp_path / "a.pdf")
    assert len(list(tmp_path.glob("s*.svg"))) == len(Presentation(tmp_path / "a.pptx").slides) == 4
    assert len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "a.pdf").read_bytes())) == 4
    assert len(list((tmp_path / "f").iterdir())) == FRAMES
    for name in ("a.mp4", "a.webm"):
        assert imageio_ffmpeg.count_frames_and_secs(tmp_path / name)[0] == FRAMES
    for name in ("a.gif", "a.webp"):
        with Image.open(tmp_path / name) as image:
            delays = [frame.copy().info["duration"] for frame in ImageSequence.Iterator(image)]
        assert sum(delays) == 200 * FRAMES
    assert '"holds": [5, 2, 10, 3], "tweens": [3, 0, 1, 0]' in (tmp_path / "a.html").read_text()
    captions = (tmp_path / "a.vtt").read_text(encoding="utf-8")
    assert captions.startswith("WEBVTT\n\n1\n00:00:00.000 --> 00:00:01.000\n1 of 2 sets · a &lt; b")
    assert "00:00:01.000 --> 00:00:02.000\nk: Goes\n" in captions
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-i", tmp_path / "a.mp4"]
    said = subprocess.run(command, capture_output=True, encoding="utf-8", check=False).stderr
    assert [float(t) for t in re.findall(r"Chapter .* start ([\d.]+)", said)] == [0, 1, 2, 4]
    assert "After: 1 of 2 sets · a < b; c = #d\\" in said


def test_a_strip_has_the_notes_and_says_that_it_cannot_zoom(layout, tmp_path):
    with pytest.warns(eulermotion.EulerMotionWarning, match="zoom does nothing in a strip"):
        layout.save(tmp_path / "a.svg", strip=True)
    text = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert ">k: Goes<" in text and ">1 of 2 sets" in text


def test_the_layout_file_keeps_the_story_and_the_steps(layout, tmp_path):
    layout.save(tmp_path / "a.json")
    assert len(json.loads((tmp_path / "a.json").read_bytes())["frames"]) == len(STEPS)
    again = eulermotion.read(tmp_path / "a.json")
    for name, source in (("a.svg", layout), ("b.svg", again)):
        source.save(tmp_path / name, step=2)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    assert ends(again, tmp_path) == ends(layout, tmp_path) == [1, 2, 4, 4.8]
    assert ends(again, tmp_path, hold=5)[-1] == 9.2
    assert ends(again, tmp_path, story=False, transition=1.5) == [1.5, 4.5, 7.5]
    assert len(ends(again.append(STEPS[0]), tmp_path)) == 5
    assert (
        run("render", tmp_path / "a.json", "--no-story", "-o", tmp_path / "b.json").exit_code == 0
    )
    assert "story" not in json.loads((tmp_path / "b.json").read_bytes())


@pytest.mark.parametrize(
    ("slides", "label", "shown"),
    [
        ([1, -1], "New", [0, 2, 3]),
        ([-2, 1], "1", [1, 0, 3]),  # the label would win over the number
        (["Later"], "Later", [2, 3]),
        (["New", 1], "New", [3, 0]),
    ],
)
def test_an_appended_step_gets_a_slide_and_the_others_keep_their_steps(slides, label, shown):
    story = [{"step": step} for step in slides]
    layout = eulermotion.lay_out({"steps": STEPS, "story": story}, draft=True)
    key_frames = layout.append(STEPS[0] | {"label": label})._key_frames
    assert steps_of(key_frames.story, [key.label for key in key_frames.frames]) == shown


def test_appended_steps_bring_their_own_story(tmp_path):
    more = {"steps": STEPS[1:], "story": {"hold": 4, "slides": [{"step": -1, "caption": "End"}]}}
    layout = eulermotion.lay_out({"steps": STEPS[:1]}, draft=True).append(eulermotion.read(more))
    assert ends(layout, tmp_path, transition=1.5) == [1.5, 7]
    assert [slide.step for slide in layout._key_frames.story.slides] == ["Before", "Later"]


def test_automatic_times_follow_the_words_and_the_motion(layout, tmp_path):
    story = [{"step": 1, "caption": text} for text in ("First", "Two words", "many words " * 6)]
    one, two, three = ends(layout, tmp_path, story=story, hold="auto", transition=0)
    assert three - two == pytest.approx(two - one + 3, abs=0.1)
    story = [{"step": step} for step in (1, 2, 3, 3)]
    times = ends(layout, tmp_path, story=story, hold=0, transition="auto")
    large, small, none = (b - a for a, b in zip(times, times[1:], strict=False))
    assert large > small > 1.5 and none < 0.4
    assert ends(layout, tmp_path, story=False, hold=0) == times[:3]


@pytest.mark.parametrize("name", ["story.yaml", "story.json"])
def test_a_draft_takes_a_large_change_a_group_at_a_time(layout, tmp_path, name):
    layout.save(source := tmp_path / "a.json")
    assert run("story", source, "-o", tmp_path / name).exit_code == 0
    story = yaml.safe_load((tmp_path / name).read_text(encoding="utf-8"))
    assert story["hold"] == story["transition"] == "auto"
    assert [
        (slide["step"], "".join(sorted(slide.get("focus", "")))) for slide in story["slides"]
    ] == [
        *[("Before", "")] * 2,
        ("After", ""),
        ("After", "abcde"),
        ("After", "ij"),
        ("Later", "j"),
    ]
    assert story["slides"][3]["caption"].endswith("and e move from A to B")
    assert "k " in story["slides"][2]["caption"]
    done = run("render", source, "--story", tmp_path / name, "-o", tmp_path / "s{step}.svg")
    assert done.exit_code == 0 and len(list(tmp_path.glob("s*.svg"))) == 6


def test_a_fault_in_a_story_file_is_bad_input(layout, tmp_path):
    layout.save(source := tmp_path / "a.json")
    (story := tmp_path / "s.yaml").write_text("slides:\n- step: 1\n- step: Aftr\n")
    failed = run("render", source, "--story", story, "-o", tmp_path / "a.svg")
    assert failed.exit_code == 2
    assert re.search(r's\.yaml, slide 2: .*did you mean "After"', failed.stderr)
    assert run("story", source, "-o", source).exit_code == 2


@pytest.mark.parametrize(
    ("labels", "middle"),
    [
        ("2020-01-01,2020-01-02,2020-01-05", 0.25),
        ("Season 1,Season 2,Season 6", 0.2),
        ("10,9,0", 0.1),
        ("1,9,2", 0.5),
        ("Spring,Summer,Winter", 0.5),
    ],
)
def test_steps_stand_at_their_dates_or_numbers(labels, middle):
    assert [place for _, place in timeline_of(labels.split(","))] == pytest.approx([0, middle, 1])

"""What makes a film fit to publish: its news, its length, its small print and its language."""

import re

import pytest
import yaml
from click.testing import CliRunner
from scenes import texts

import eulermotion
from eulermotion.cli import main
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.render.scene import Area
from eulermotion.render.strip import strip
from eulermotion.render.text.descriptions import Describer
from eulermotion.render.theme import theme_named

STEPS = [
    {"label": "1", "sets": {"A": list("abc"), "B": list("cd")}, "elements": ["z"]},
    {"label": "2", "sets": {"A": list("abc"), "B": list("cd")}, "elements": ["z"]},
    {"label": "3", "sets": {"A": list("acn"), "B": list("bc")}, "elements": ["z"]},
    {"label": "4", "sets": {"A": list("acnz"), "B": list("bc")}},
]


@pytest.fixture(scope="module")
def layout():
    return eulermotion.lay_out({"steps": STEPS, "source": "A register", "subtitle": "Since 1"})


def job(layout, suffix=".mp4", **options):
    return job_for(layout._key_frames, FORMATS[suffix], Options(**options))


def test_a_film_tells_of_movers_and_then_of_who_came_and_went(layout):
    news = "b moves from A to B; n is new in A; d is gone"
    assert news in texts(job(layout).key_scene(2))
    assert news not in texts(job(layout, captions=False).key_scene(2))
    assert news not in texts(job(layout, ".png").key_scene(2))


def test_every_wording_accounts_for_each_element_once():
    names = [f"e{n}" for n in range(40)]
    before = {"A": names[:10], "B": names[10:20], "C": names[20:26], "D": names[26:34]}
    after = {
        "A": names[7:13],
        "B": names[:4] + names[20:22],
        "C": names[4:7] + names[13:15] + names[34:],
    }
    after["D"] = names[15:20] + names[22:29]
    wordings = Describer(eulermotion.lay_out([before, after], draft=True)._key_frames).captions(1)
    for wording in wordings:
        counted = len(re.findall(r"e\d+", wording)) + sum(map(int, re.findall(r"\b\d+\b", wording)))
        assert counted == 23 + 6 + 5 and "more changes" not in wording
    assert len(wordings[-1]) < 60


@pytest.mark.parametrize(("show", "sizes"), [(None, "70 to 50"), ("percent", "70% to 50%")])
def test_weights_are_told_by_element_and_set(tmp_path, show, sizes):
    rows = ["1,Red,Cabinet,40", "1,Blue,Cabinet,30", "1,Grey,,30"]
    rows += ["2,Red,,20", "2,Blue,Cabinet,50", "2,Grey,,30"]
    (path := tmp_path / "a.csv").write_text("\n".join(["year,name,set,seats", *rows]))
    key_frames = eulermotion.lay_out(path, columns={"weight": "seats"}, show=show)._key_frames
    assert Describer(key_frames).captions(1)[0] == f"Red leaves Cabinet, which falls from {sizes}"


@pytest.mark.parametrize("duration", [8, 45])
def test_a_film_has_the_length_that_was_asked_and_most_of_it_goes_to_the_news(layout, duration):
    timing = job(layout, duration=duration).timing
    assert timing.length(4) == duration * timing.fps
    assert (
        timing.holds[2] > timing.holds[3] > timing.holds[1] and timing.tweens[1] > timing.tweens[0]
    )


def test_times_that_were_given_stay_or_else_are_refused(layout):
    timing = job(layout, duration=20, transition=2).timing
    assert timing.tweens == (60, 60, 60, 0) and timing.length(4) == 600
    with pytest.raises(eulermotion.InputError, match="at least 6.0 seconds"):
        job(layout, duration=5, transition=2)
    with pytest.raises(eulermotion.InputError, match="leave out duration"):
        job(layout, duration=5, transition=2, hold=1)
    with pytest.warns(UserWarning, match="to be followed"):
        job(layout, duration=2)


@pytest.mark.parametrize(("duration", "steps"), [(15, "134"), (60, "11234")])
def test_a_draft_keeps_the_steps_with_most_news_and_lasts_as_asked(
    layout, tmp_path, duration, steps
):
    layout.save(source := tmp_path / "a.json")
    flags = ["--duration", str(duration), "-o", str(tmp_path / "s.yaml")]
    assert CliRunner().invoke(main, ["story", str(source), *flags]).exit_code == 0
    slides = yaml.safe_load((tmp_path / "s.yaml").read_text())["slides"]
    assert "".join(slide["step"] for slide in slides) == steps
    assert sum(s["hold"] + s.get("transition", 0) for s in slides) == pytest.approx(duration)


def test_the_subtitle_and_the_source_are_kept_and_are_in_every_kind_of_picture(layout, tmp_path):
    layout.save(tmp_path / "a.json")
    stored = eulermotion.read(tmp_path / "a.json")
    page = job(stored, ".pdf", strip=True, width=300)
    for scene in (job(stored).key_scene(0), strip(page.key_frames, page.appearance, page.strip)[0]):
        assert {"Since 1", "Source: A register"} <= texts(scene).keys()
    assert "Source: Another" in texts(job(stored, source="Another").key_scene(1))
    film = job(stored)
    assert film.builder.view(film.key_frames.frames[0]).bounds[3] < 1080 - 34 - 64


def test_the_key_has_just_the_marks_on_view_in_their_own_colours(layout):
    def keyed(step, **options):
        return {"moved", "new"} & texts(job(layout, ".png", **options).key_scene(step)).keys()

    assert [keyed(step) for step in range(4)] == [set(), set(), {"moved", "new"}, {"moved"}]
    assert not keyed(2, key=False) and not keyed(2, highlight=False)
    items, theme = job(layout, ".png").key_scene(2).items, theme_named(None)
    glows = {item.owner[1]: item.color for item in items if isinstance(item, Area) and item.owner}
    assert (glows["b"], glows["n"]) == (theme.highlight, theme.fresh)


def test_the_products_words_can_be_replaced(layout):
    words = {"joins": "{who} tritt {sets} bei", "Source": "Quelle", "moved": "gewechselt"}
    shown = texts(job(layout, words=words).key_scene(3))
    assert {"z tritt A bei", "Quelle: A register", "gewechselt"} <= shown.keys()
    counted = eulermotion.lay_out({"steps": [{"counts": {"A": 5, "outside": 128}}]})
    assert "128 sonst" in texts(job(counted, ".png", words={"in no set": "sonst"}).key_scene(0))


def test_a_wrong_phrase_is_named(layout):
    with pytest.warns(UserWarning, match='"jions" is none .* did you mean "joins"'):
        job(layout, words={"jions": "x"})
    with pytest.raises(eulermotion.InputError, match="same parts in braces"):
        job(layout, words={"joins": "{who} tritt bei"})


def test_sets_that_are_conditions_stay_on_one_map(tmp_path):
    (path := tmp_path / "a.csv").write_text("year,name,x,y\n1,a,1,0\n1,b,0,1\n2,a,1,1\n2,b,0,1\n")
    for one_map, still in ((None, True), (False, False)):
        layout = eulermotion.lay_out(path, define=["X: x = 1", "Y: y = 1"], one_map=one_map)
        before, after = (key.panels[0].drawing.bounds() for key in layout._key_frames.frames)
        assert (before == after) == still


def test_subtitles_keep_the_source_as_a_note(layout, tmp_path):
    layout.save(tmp_path / "a.vtt")
    assert "\nNOTE Source: A register\n" in (tmp_path / "a.vtt").read_text()

"""Resuming from a file, and what becomes of hand work that a save would replace."""

import json
import re
import tempfile
import webbrowser
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from click.testing import CliRunner
from edits import CIRCLES, CLUBS, clubs, panels

import eulermotion
from eulermotion.cli import main
from eulermotion.cli.guard import Stopped
from eulermotion.editor.page.document import Document

FLIP, SAVE = {"do": "flip", "way": "vertical", "step": 1}, {"do": "save", "step": 1}
TURN = {"do": "turn", "degrees": 90, "step": 1}


def write(steps, name="data.json"):
    Path(name).write_text(json.dumps({"steps": steps}))


def drawn(name="mine.json"):
    return [panel["contours"] for panel in panels(eulermotion.read(name))]


def saved(name="mine.json"):
    return json.loads(Path(name).read_bytes())


def titled(title):
    return {"do": "restyle", "step": 1, "with": {"title": title}}


def captioned(step):
    return {"do": "set_caption", "step": step, "text": f"Typed {step}"}


def slide(step, **keys):
    return {"do": "add_slide", "step": 1, "with": {"step": step, **keys}}


def files():
    return sorted(path.name for path in Path().iterdir())


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(CLUBS)


@pytest.fixture
def edit(monkeypatch):
    """Runs the command, sends each message or calls each function, and stops it."""

    def run(arguments, *actions, status=0):
        def use(address):
            for action in actions:
                if callable(action):
                    action()
                    continue
                origin = {"Origin": address.rsplit("/", 2)[0]}
                request = Request(address + "message", json.dumps(action).encode(), origin)
                build_opener(ProxyHandler({})).open(request).close()
            raise Stopped

        monkeypatch.setattr(webbrowser, "open", use)
        result = CliRunner().invoke(main, ["edit", *arguments.split()], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.output

    return run


@pytest.mark.parametrize("source", ["data.json", "mine.json", "base.json"])
def test_a_second_run_resumes(edit, source):
    clubs().save("base.json")
    edit("data.json -o mine.json", FLIP)
    flipped = drawn()
    assert "resuming from mine.json\n" in edit(f"{source} -o mine.json", SAVE)
    assert drawn() == flipped != drawn("base.json")
    assert files() == ["base.json", "data.json", "mine.json"]


def test_constraints_that_were_added_are_resumed_too(edit):
    write(CIRCLES)
    edit("data.json -o mine.json", {"do": "add_circle", "name": "New", "step": 1})
    edit("mine.json -o mine.json", FLIP)
    Path("data.json").write_text(json.dumps({"steps": CIRCLES}, indent=2))
    edit("data.json -o mine.json", SAVE)
    assert "New" in drawn()[0]


def test_new_data_follows_the_file_and_its_settings(edit):
    write(CLUBS[:2])
    edit("data.json -o mine.json --show dots", FLIP)
    before = drawn()
    write(CLUBS)
    assert "with its settings (show)" in edit("data.json -o mine.json", SAVE)
    assert drawn()[:2] == before and len(drawn()) == 3
    assert files() == ["data.json", "mine.json"]


@pytest.mark.parametrize(
    ("steps", "flags"),
    [
        (CLUBS[:2], ""),
        ([{"sets": {"X": ["x"]}}], ""),
        (CLUBS, "--show counts"),
        (CLUBS, "--like base.json"),
    ],
)
def test_work_that_cannot_be_resumed_is_kept_in_a_copy(edit, steps, flags):
    clubs().save("base.json")
    edit("data.json -o mine.json", FLIP)
    before = Path("mine.json").read_bytes()
    write(steps)
    Path("mine.old.json").write_text("taken")
    for actions in ([], [SAVE]):
        assert "kept as mine.old-2.json" in edit(f"data.json -o mine.json {flags}", *actions)
    assert Path("mine.old-2.json").read_bytes() == before != Path("mine.json").read_bytes()
    assert Path("mine.old.json").read_text() == "taken"


def test_the_same_command_with_like_resumes(edit):
    clubs().save("base.json")
    edit("data.json --like base.json -o mine.json", FLIP)
    flipped = drawn()
    edit("data.json --like base.json -o mine.json", SAVE)
    assert drawn() == flipped


@pytest.mark.parametrize("text", ["", "[1]", '{"a": 1}', '{"format": "eulermotion-layout", "ver'])
def test_a_file_that_is_no_layout_is_refused(edit, text):
    Path("mine.json").write_text(text)
    assert "not a readable layout" in edit("data.json -o mine.json", FLIP, status=2)
    assert Path("mine.json").read_text() == text


def test_without_a_name_the_same_command_resumes_even_with_new_data(edit):
    write(CLUBS[:2])
    edit("data.json", FLIP)
    flipped = drawn("data.edited.json")
    assert "resuming from data.edited.json\n" in edit("data.json", SAVE)
    write(CLUBS)
    edit("./data.json", SAVE)
    assert drawn("data.edited.json")[:2] == flipped and files() == ["data.edited.json", "data.json"]


@pytest.mark.parametrize("other", ["b/data.json", "data.yaml", "data.json --sets A,B"])
def test_two_inputs_with_one_stem_keep_their_own_work(edit, other):
    Path("b").mkdir(), write(CLUBS, other.split()[0])
    edit("data.json", titled("First"))
    assert "resuming" not in edit(other, titled("Second"))
    assert (saved("data.edited.json")["title"], saved("data.edited-2.json")["title"]) == (
        "First",
        "Second",
    )
    assert "resuming from data.edited.json" in edit("data.json")
    Path("data.edited.json").unlink()
    assert "resuming from data.edited-2.json" in edit(other)


def test_a_file_of_an_earlier_release_names_no_input_and_is_resumed_for_the_same_data(edit):
    CliRunner().invoke(main, "sample animals")
    edit("animals.yaml", titled("Mine"))
    digest = "989ce57ba2a2e9daeb7e879f36d6e86abc02a4f377caae18e86893905d9cedb9"
    head = {"edited_from": {"input": digest, "words": {"title": "59335a14e030aecb"}}}
    Path("animals.edited.json").write_text(json.dumps(saved("animals.edited.json") | head))
    assert "resuming from animals.edited.json\n" in edit("animals.yaml")
    write(CLUBS, "animals.json")
    assert "add -o animals.edited.json" in edit("animals.json")
    Path("animals.yaml").write_text(Path("animals.yaml").read_text().replace("Trout", "Pike"))
    edit("animals.yaml -o animals.edited.json", SAVE)
    assert saved("animals.edited.json")["title"] == "Mine"


def test_slides_that_an_earlier_release_saved_outlast_new_data_with_the_same_story(edit):
    def tell(steps):
        Path("data.json").write_text(json.dumps({"steps": steps, "story": [{"step": "one"}]}))

    tell(CLUBS[:2])
    edit("data.json -o mine.json", slide(2))
    head = {"edited_from": {"input": "other", "words": {"story": "404a4d8c9a07e02c"}}}
    Path("mine.json").write_text(json.dumps(saved() | head))
    tell(CLUBS)
    edit("data.json -o mine.json", SAVE)
    assert saved()["story"]["slides"] == [{"step": "one"}, {"step": "two"}]


def test_starting_afresh_keeps_a_copy_and_can_be_undone(edit):
    clubs().save("base.json")
    edit("data.json -o mine.json --title Given", FLIP, titled("Mine"), slide(1))
    before, afresh = saved(), {"do": "start_afresh", "step": 1}
    edit("data.json -o mine.json --title Given", afresh, {"do": "undo", "step": 1})
    assert saved() == saved("mine.old.json") == before
    edit("data.json -o mine.json --title Given", afresh)
    assert drawn() == drawn("base.json") and saved()["title"] == "Given" and "story" not in saved()


@pytest.mark.parametrize("steps", [CLUBS[:2], CLUBS])
def test_only_a_flag_that_has_changed_replaces_a_choice_in_the_page(edit, steps):
    def chosen():
        whole = saved()
        return whole["title"], whole["style"]["colors"], whole.get("settings", {})

    write(CLUBS[:2])
    command = "data.json -o mine.json --contours boxes --color A=red"
    colors = {"do": "restyle", "step": 1, "with": {"colors": {"A": "#111111", "B": "#222222"}}}
    round_ = {"do": "lay_out_again", "step": 1, "with": {"contours": "round"}}
    edit(f"{command} --title Given --color B=red", titled("Mine"), colors, round_)
    before = drawn()
    write(steps)
    assert "gives way" in edit(f"{command} --title Given --color B=red", SAVE)
    assert chosen() == ("Mine", {"A": "#111111", "B": "#222222"}, {}) and drawn()[:2] == before
    edit(f"{command} --title New --color B=blue --seed 3", SAVE)
    assert chosen() == ("New", {"A": "#111111", "B": "#0000ff"}, {"seed": 3})


def test_a_corrected_name_breaks_only_its_slide_which_stays_in_the_file(edit):
    slides = slide(1, focus=["ant"]), slide(3, focus=["cat"], caption="Kept"), slide(2)
    edit("data.json -o mine.json", *slides)
    whole = saved()["story"]["slides"]
    write(json.loads(json.dumps(CLUBS).replace('"cat"', '"Cat"')))
    for _ in range(2):
        assert re.search('slide 2 is left out.*"cat"', edit("data.json -o mine.json", SAVE))
        assert saved()["story"]["slides"] == whole[::2]
        assert saved()["broken_slides"]["slides"] == [whole[1] | {"at": 2}]
    assert CliRunner().invoke(main, "render mine.json -o a.pdf").exit_code == 0
    mend = {"do": "change_slide", "step": 1, "number": 2, "with": {"focus": ["Cat"]}}
    edit("mine.json -o mine.json", titled("Still open to edits"), mend)
    assert saved()["story"]["slides"] == [whole[0], whole[1] | {"focus": ["Cat"]}, whole[2]]
    assert "broken_slides" not in saved()


def step(label="", names="a"):
    return {"label": label, "sets": {"A": ["x", "y", "z"], "B": ["x", *names]}}


@pytest.mark.parametrize(
    ("were", "are", "places"),
    [
        ("1990:a 1995:ab 2000:abc", "1990:a 1996:ab 2000:abc", [0, 1, 2]),
        ("1990:a 1995:abc 2000:abcd", "1990:a 1995:ab 1996:abc 2000:abcd", [0, 1, 3]),
        ("1990:a 1995:ab 2000:abc", "1990:a 2000:abc 2005:d", [0, None, 1]),
        (":a :ab :abc", ":d :a :ab :abc", [1, 2, 3]),
        (":a :ab :abc", ":a :abc", [0, None, 1]),
        (":a :ab :a", ":ab :a", [None, 0, 1]),
        (":a :ab :abc", ":A :def :Ab :Abc", [0, 2, 3]),
        ("Add:a Add:ab Add:abc", "Add:a Add:abc Add:ab", [0, 2, 1]),
        ("No.1:a No.2:ab No.3:abc", "No.1:d No.2:a No.3:ab No.4:abc", [1, 2, 3]),
    ],
)
def test_captions_and_slides_go_with_their_steps(edit, were, are, places):
    were, are = ([step(*text.split(":")) for text in own.split()] for own in (were, are))
    write(were)
    edit("data.json -o mine.json", *(do(n) for n in (1, 2, 3) for do in (captioned, slide)))
    write(are)
    edit("data.json -o mine.json", SAVE)
    captions = [f"Typed {places.index(n) + 1}" if n in places else None for n in range(len(are))]
    assert [frame.get("caption") for frame in saved()["frames"]] == captions
    labels, called = [own["label"] for own in are], [s["step"] for s in saved()["story"]["slides"]]
    shown = [labels.index(name) if name in labels else int(name) - 1 for name in called]
    assert shown == [n for n in places if n is not None]
    assert ("broken_slides" in saved()) == (None in places)


def test_a_proof_keeps_its_captions_and_slides_with_a_new_title_and_a_new_step(edit):
    def prove(title, erased):
        first = {"zones": ["A", "A & B", "A & B & C", "D"], "spiders": {"s": ["A & B & C"]}}
        rules = [{"rule": "erase contour", "contour": name} for name in erased]
        Path("data.json").write_text(json.dumps({"title": title, "steps": [first, *rules]}))

    def typed():
        edit("data.json -o mine.json", SAVE)
        return [f.get("caption") for f in saved()["frames"]], saved()["story"]["slides"]

    prove("Old", "DB")
    edit("data.json -o mine.json", captioned(2), captioned(3), slide(3))
    prove("New", "DB")
    assert typed() == ([None, "Typed 2", "Typed 3"], [{"step": "3"}]) and saved()["title"] == "New"
    steps = saved("data.json")["steps"]
    write(
        [
            steps[0],
            {"rule": "introduce contour", "contour": "E"},
            {"rule": "erase contour", "contour": "E"},
            *steps[1:],
        ]
    )
    captions, slides = typed()
    assert (captions[3:], slides) == (["Typed 2", "Typed 3"], [{"step": "5"}])
    assert "Typed" not in str(captions[:3])


def test_a_file_that_was_deleted_or_replaced_meanwhile_is_written_again(edit):
    edit("data.json -o mine.json", FLIP, Path("mine.json").unlink)
    flipped = drawn()
    said = edit("data.json -o mine.json", SAVE, lambda: Path("mine.json").write_text("other"))
    assert "Saved mine-2.json, because" in said
    assert drawn("mine-2.json") == flipped and Path("mine.json").read_text() == "other"


def test_two_editors_on_one_file_keep_both_their_edits():
    documents = [Document(eulermotion.Editor(clubs()), Path("mine.json")) for _ in range(2)]
    with ThreadPoolExecutor() as pool:
        for _ in range(2):
            answers = list(pool.map(Document.answer, documents, [FLIP, TURN]))
    assert files() == ["data.json", "mine-2.json", "mine.json"]
    assert sorted(answer["file"] for answer in answers) == ["mine-2.json", "mine.json"]
    for answer, document in zip(answers, documents, strict=True):
        assert drawn(answer["file"]) == [p["contours"] for p in panels(document.editor.layout)]


def test_edits_that_cannot_be_saved_at_the_end_go_to_a_temporary_folder(edit, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(Path.cwd()))
    Path("gone").mkdir()
    said = edit("data.json -o gone/mine.json", Path("gone").rmdir, FLIP, status=1)
    assert "Saved" not in said and len(drawn(re.search("the edits are in (.*)", said)[1])) == 3


def test_render_keeps_a_copy_of_what_the_editor_saved(edit):
    CliRunner().invoke(main, "render data.json -o mine.json")
    edit("data.json -o mine.json", FLIP)
    flipped = drawn()
    assert (
        "kept as mine.old.json" in CliRunner().invoke(main, "render data.json -o mine.json").stderr
    )
    assert drawn("mine.old.json") == flipped != drawn()

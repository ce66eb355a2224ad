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
from eulermotion.editor.document import Document

FLIP, SAVE = {"do": "flip", "way": "vertical", "step": 1}, {"do": "save", "step": 1}
TURN = {"do": "turn", "degrees": 90, "step": 1}


def write(steps, name="data.json"):
    Path(name).write_text(json.dumps({"steps": steps}))


def drawn(name="mine.json"):
    return [panel["contours"] for panel in panels(eulermotion.read(name))]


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


def test_without_a_name_earlier_edits_are_pointed_out(edit):
    edit("data.json", FLIP)
    assert "add -o data.edited.json" in edit("data.json", TURN)
    assert drawn("data.edited.json") != drawn("data.edited-2.json")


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
    assert sorted(answer["file"] for answer in answers) == ["mine-2.json", "mine.json"]
    for answer, document in zip(answers, documents, strict=True):
        assert drawn(answer["file"]) == [p["contours"] for p in panels(document.editor.layout)]


def test_edits_that_cannot_be_saved_at_the_end_go_to_a_temporary_folder(edit, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(Path.cwd()))
    Path("gone").mkdir()
    said = edit("data.json -o gone/mine.json", Path("gone").rmdir, FLIP, status=1)
    assert "Saved" not in said and len(drawn(re.search("the edits are in (.*)", said)[1])) == 3


def test_render_keeps_a_copy_only_of_edits_that_it_does_not_follow(edit):
    def render(flags=""):
        return CliRunner().invoke(main, f"render data.json -o mine.json {flags}".split()).stderr

    assert "kept as" not in render() + render("--show dots") + render()
    edit("data.json -o mine.json", FLIP)
    flipped = drawn()
    assert "kept as" not in render("--like mine.json")
    assert "kept as mine.old.json" in render()
    assert drawn("mine.old.json") == flipped != drawn()

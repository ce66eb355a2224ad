"""No command destroys a file of the user's."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from given_layouts import sliding

import eulermotion
from eulermotion.cli import main

MINE = b"my own work\n"


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for steps in (2, 3):
        sliding(steps).save(f"{steps}.json")
    Path("out").mkdir()


def said(line):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result.stderr


def files():
    return {str(p.relative_to("out").as_posix()) for p in Path("out").rglob("*") if p.is_file()}


@pytest.mark.parametrize(
    "command, suffix",
    [("story", "yaml"), ("story", "json")]
    + [("render", suffix) for suffix in ("csv", "tex", "json", "svg", "vtt", "pdf")],
)
def test_only_a_file_that_is_not_ours_as_we_left_it_is_copied(command, suffix):
    path, old = Path(f"out/a.{suffix}"), Path(f"out/a.old.{suffix}")
    path.write_bytes(MINE)
    assert f"kept as {old}" in said(f"{command} 2.json -o {path}")
    assert old.read_bytes() == MINE != path.read_bytes()

    assert "kept" not in said(f"{command} 3.json -o {path}")
    assert files() == {path.name, old.name}

    path.write_bytes(changed := path.read_bytes() + b"\n")
    assert "a.old-2" in said(f"{command} 3.json -o {path}")
    assert Path(f"out/a.old-2.{suffix}").read_bytes() == changed and old.read_bytes() == MINE


def test_a_story_does_not_take_the_place_of_a_layout():
    said("render 2.json -o out/a.json")
    said("story 2.json -o out/a.json")
    assert "frames" in json.loads(Path("out/a.old.json").read_bytes())


def test_a_layout_that_was_edited_in_python_gives_way_only_to_another():
    editor = eulermotion.Editor(sliding())
    for _ in range(2):
        editor.flip("horizontal", step=1)
        editor.layout.save("out/a.json")
    assert files() == {"a.json"}
    with pytest.warns(eulermotion.EulerMotionWarning, match="kept as"):
        sliding().save("out/a.json")


@pytest.mark.parametrize(
    "output, name",
    [("out/IMG_{step}.png --size 64x64", "IMG_{:03}.png"), ("out/ --hold 0", "frame-{:05}.svg")],
)
def test_a_series_deletes_only_what_it_wrote(output, name):
    def render(steps):
        return said(f"render {steps}.json -o {output}" + " --tweens 0" * ("hold" in output))

    mine, third = Path("out", name.format(101)), Path("out", name.format(3))
    mine.write_bytes(MINE)
    assert mine.name in render(3) and third.exists()
    render(2)
    assert files() == {name.format(number) for number in (1, 2, 101)}

    render(3)
    third.write_bytes(MINE)
    render(2)
    assert third.read_bytes() == mine.read_bytes() == MINE


def test_several_files_in_the_way_of_a_series_are_kept_in_a_folder():
    for number in (1, 2):
        Path(f"out/s00{number}.svg").write_bytes(MINE)
    assert "kept in" in said("render 3.json -o out/s{step}.svg")
    assert files() == {"s001.svg", "s002.svg", "s003.svg", "old/s001.svg", "old/s002.svg"}
    assert Path("out/old/s002.svg").read_bytes() == MINE


def test_without_a_record_an_equal_file_needs_no_copy(monkeypatch):
    said("render 2.json -o out/a.csv")
    monkeypatch.setattr("eulermotion.io.write.copies.cache_folder", lambda: Path("2.json"))
    assert "kept" not in said("render 2.json -o out/a.csv")
    assert "kept" in said("render 3.json -o out/a.csv")


def test_a_copy_is_named_even_if_the_command_then_fails(monkeypatch):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", "nowhere")
    Path("out/a.csv").write_bytes(MINE)
    result = CliRunner().invoke(main, "render 2.json --draft -o out/a.csv -o out/a.mp4")
    assert result.exit_code == 1 and "a.old.csv" in result.stderr

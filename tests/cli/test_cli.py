import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from given_layouts import sliding, stored

from eulermotion.cli import main
from eulermotion.editor.page.document import Document
from eulermotion.editor.page.opening import Opening
from eulermotion.editor.page.saving import SavedFile
from eulermotion.support import progress

STATES = {"steps": [{"label": "one", "sets": {"A": ["x", "y"], "B": ["y"]}}]}


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("states.json").write_text(json.dumps(STATES))


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def test_several_inputs_make_one_sequence_and_several_outputs():
    Path("more.csv").write_text("when,who,club\ntwo,x,A\ntwo,y,B\n")
    columns = "--step-column when --element-column who --set-column club"
    result = run(
        f"render states.json more.csv {columns} -o a.json -o a.svg -o f/ --tweens 1 --hold 0"
    )
    assert result.exit_code == 0
    assert result.stdout == "2 steps, 2 sets, 2 elements, read as one row for each membership\n"
    frames = json.loads(Path("a.json").read_bytes())["frames"]
    assert [frame["t"] for frame in frames] == [0, 0.5, 0]
    assert ">two<" in Path("a.svg").read_text() and len(list(Path("f").iterdir())) == 3


def test_a_layout_file_is_restyled_without_a_new_layout(monkeypatch):
    monkeypatch.delattr("eulermotion.sequence.manager.lay_out")
    sliding(concessions=[f"fault {n}" for n in range(7)]).save("layout.json")
    result = run("render layout.json -o a.svg --theme dark --color A=#123456 --name B=x=y --seed 1")
    assert result.exit_code == 0
    assert 'stroke="#123456"' in Path("a.svg").read_text() and ">x=y<" in Path("a.svg").read_text()
    lines = result.stderr.splitlines()
    assert lines[0] == "eulermotion: note: steps 1-3: fault 0"
    assert lines[5] == "eulermotion: note: and 2 more"
    assert lines[6].startswith("eulermotion: warning: seed does nothing here: the input is already")


def test_the_picture_gives_the_layout_its_aspect(monkeypatch):
    aspects = []

    def lay_out(states, settings, *_):
        aspects.append(settings.aspect)
        return stored(sliding())

    monkeypatch.setattr("eulermotion.sequence.manager.lay_out", lay_out)
    for flags in ("", "--draft", "--preset square", "--size 300x600"):
        run(f"render states.json -o a.json {flags}")
    assert aspects == [16 / 9, 16 / 9, 1, 0.5]


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("missing.csv", "missing.csv: no such file"),
        ("broken.json", "broken.json, line 1"),
        ("states.json -o a.avi", "a.avi: unknown kind of output"),
        ("states.json -o nowhere/a.gif", "there is no folder nowhere"),
        ("states.json -o ./states.json", "an output cannot replace an input"),
        ("states.json layout.json", "layout.json: a layout file cannot be joined"),
        ("states.json --step 2", "there is no step '2'"),
        ("states.json --step 1 --strip", "a strip has several steps"),
        ("states.json --color A=blurple", "blurple"),
        ("states.json --color red", "expected SET=COLOR"),
        ("states.json --size big", "such as 1280x720"),
        ("states.json --size 0x100", "the width: expected a whole number from 16"),
        ("states.json --fps nan", "fps: expected a number"),
        ("states.json --hold -1", "hold: expected a number"),
        ("states.json --tweens -1", "tweens: expected a whole number"),
        ("states.json --stability 1.5", "stability: expected a number from 0 to 1"),
        ("states.json --theme neon", "neon"),
        ("states.json --them dark", "--theme"),
    ],
)
def test_bad_input_gets_one_line_and_status_2_before_any_layout(monkeypatch, arguments, message):
    monkeypatch.delattr("eulermotion.sequence.manager.lay_out")
    Path("broken.json").write_text('{"steps": [')
    sliding().save("layout.json")
    Path("older.svg").write_text("older")
    before = sorted(Path().iterdir())
    result = run(f"render -o older.svg {arguments}")
    (line,) = result.stderr.splitlines()
    assert result.exit_code == 2 and line.startswith("eulermotion: error: ") and message in line
    assert sorted(Path().iterdir()) == before and Path("older.svg").read_text() == "older"


def test_a_failed_write_has_status_1(monkeypatch):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", "no-such-encoder")
    result = run("render states.json -o a.mp4")
    assert result.exit_code == 1 and "a.mp4: cannot be written" in result.stderr


def test_a_sample_is_written_but_never_over_changed_work():
    assert "europe" in run("sample --list").stdout.split()
    assert run("sample").exit_code == 0 and "steps" in Path("europe.yaml").read_text("utf-8")
    Path("europe.yaml").write_text("my edits")
    assert run("sample europe").exit_code == 2 and Path("europe.yaml").read_text() == "my edits"
    assert run("sample europe -o other.yaml").exit_code == 0 and Path("other.yaml").exists()
    assert "there are" in run("sample nonesuch").stderr


@pytest.mark.parametrize("watched", [True, False])
def test_a_progress_bar_is_drawn_only_on_a_terminal(monkeypatch, capsys, watched):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: watched)
    sliding().save("a.json")
    assert ("a.json   0% |" in capsys.readouterr().err) == watched


def test_a_pdf_reports_its_pages_and_the_time_left_once_it_is_known(monkeypatch):
    import tqdm

    shown = []
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(tqdm.tqdm, "update", lambda bar, to: shown.append((to, bar.bar_format)))
    sliding(25).save("a.pdf")
    assert [share for share, _ in shown] == [page / 25 for page in range(1, 26)]
    assert ["left" in shape for _, shape in shown[:2]] == [False, True]


def test_compiling_is_announced_on_the_first_run_alone(tmp_path):
    Path("loops.py").write_text(
        "import sys\n"
        "from eulermotion.support.kernels import kernel\n"
        "sys.modules[__name__ := 'eulermotion.loops'] = sys.modules['loops']\n"
        "def one(): return 1\n"
        "def two(): return 2\n"
        "def three(): return 3\n"
        "kernel(one)(), kernel(two)(), 'later' in sys.argv and kernel(three)()\n"
    )
    script = "from eulermotion.support.compiling import expect_compiling as a; a(); import loops"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    said = [
        subprocess.run(
            [sys.executable, "-c", script, run], env=environment, capture_output=True, check=True
        ).stderr.count(b"compiling")
        for run in ("first", "later")
    ]
    assert said == [1, 0]
    assert list(tmp_path.rglob("*three*.nbc"))


def labels_in(path):
    return [frame["label"] for frame in json.loads(Path(path).read_bytes())["frames"]]


def test_steps_are_chosen_before_the_layout_unless_they_are_a_plain_strip(monkeypatch):
    lengths = []

    def lay_out(states, *_):
        lengths.append(len(states.steps))
        return stored(sliding(len(states.steps)))

    monkeypatch.setattr("eulermotion.sequence.manager.lay_out", lay_out)
    Path("a.csv").write_text("year,name,set\n" + "".join(f"{y},x,A\n" for y in range(2001, 2005)))
    for flags in ("2002.. -o a.json", "2001,2004 -o a.svg", "2-3 -o a.svg"):
        result = run(f"render a.csv --steps {flags}")
        assert result.exit_code == 0 and not result.stderr
    assert lengths == [3, 2, 4]
    assert ">3<" in Path("a.svg").read_text() and ">1<" not in Path("a.svg").read_text()


def test_steps_of_a_layout_file_and_of_a_proof():
    sliding(4).save("layout.json")
    assert not run("render layout.json --steps 1,3-4 -o a.json").stderr
    assert labels_in("a.json") == [labels_in("layout.json")[n] for n in (0, 2, 3)]
    run("sample darii")
    assert not run("render darii.yaml --steps 2-3 -o a.json -o a.vtt").stderr
    assert labels_in("a.json") == ["Combine", "Erase contour"]
    assert "a proof is read whole" in run("check darii.yaml --steps 2-3").stderr


MESSY = {
    "seasons": "Season;Club name;Div (tier);Pts\n"
    + "".join(
        f"{y}-{y - 1999:02};St {c}'s;{'ab'[(y + n) % 2]} side;{y % 7 + n},5\n"
        for y in range(2009, 2015)
        for n, c in enumerate("WXYZ")
    ),
    "terms": "who,country,took office,Start,End,score\n"
    + "".join(f"p{n},{'AB'[n % 2]},x{n},{1990 + n},{2000 + n},{n * 3}\n" for n in range(9)),
    "polls": "polled,firm,brand,liked,sold\n"
    + "".join(
        f"0{d}/0{4 - d}/2020,F{n % 2},B{n},{n % 3 * d},{n + d}\n"
        for d in (1, 2, 3)
        for n in range(5)
    ),
}


@pytest.mark.parametrize("name", ["councils", *MESSY])
def test_report_lists_the_columns_and_suggests_a_command_that_works(monkeypatch, name):
    monkeypatch.setattr("eulermotion.sequence.manager.lay_out", lambda *_: stored(sliding()))
    path = Path(f"{name}.csv")
    path.write_text(MESSY[name]) if name in MESSY else run("sample councils")
    said = run(f"report {path}").stdout
    header, row = (re.split("[,;]", line) for line in path.read_text().splitlines()[:2])
    assert all(f"  {title} " in said for title in header) and f'"{row[1]}"' in said
    _, *words, _ = shlex.split(re.search("eulermotion render .*", said)[0])
    result = CliRunner().invoke(main, [*words, "a.json"])
    assert result.exit_code == 0 and not result.stderr
    assert int(result.stdout.split()[0]) > 2  # steps


def test_the_help_has_every_flag_of_render_under_a_job():
    own, _, jobs = (
        run("render --help").stdout.partition("Options:")[2].partition("Choose the data:")
    )
    assert re.findall(r"--[\w-]+", own) == ["--output", "--help"]
    assert jobs.index("--where") < jobs.index("Time a film:") < jobs.index("--duration")


def test_the_editor_resumes_only_the_work_on_the_same_rows():

    def opening(where):
        return Opening(sliding(), ["states.json"], {"where": where}, None, {}, {})

    file = SavedFile(opening("a = 1").usual_file())
    document = Document(opening("a = 1").editor(file), file)
    document.editor.restyle(title="Mine")
    document.close()
    assert (
        opening("a = 1").usual_file() == Path("states.edited.json") != opening("a = 2").usual_file()
    )

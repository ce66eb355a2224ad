"""Everyday sentences: each gets the right verdict or is refused."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from input_files import saved

import eulermotion
from eulermotion.cli import main
from eulermotion.support.errors import InputError

LINES = (Path(__file__).parents[2] / "data" / "exercises.txt").read_text("utf-8").splitlines()
EXERCISES = [line for line in LINES if line and not line.startswith("#")]
pytestmark = pytest.mark.filterwarnings("error")


def judged(folder, sentences, imported=None):
    """The outcome, and what is said with it."""
    path = saved(folder, "a.txt", sentences.replace(" / ", "\n"))
    try:
        verdicts = eulermotion.check(path, existential_import=imported)
    except InputError as error:
        causes = {"cannot be read": "refused", "would rest on a guess": "unsettled"}
        return next((name for cause, name in causes.items() if cause in str(error)), ""), str(error)
    verdict = "valid" if all(each.follows for each in verdicts) else "invalid"
    return verdict + "!" * ("taken" in verdicts[-1].note), verdicts[-1].note


def test_each_exercise(tmp_path):
    missed = []
    for expected, sentences, *imported in (line.split(" | ") for line in EXERCISES):
        outcome, said = judged(tmp_path, sentences, bool(imported))
        missed += [(sentences, expected, outcome, said)] * (outcome != expected)
    assert not missed


@pytest.mark.parametrize(
    ("sentences", "note"),
    [
        ("All monks are kind / Some thieves are unkind / Some thieves are not monks", '"not kind"'),
        ("All guns are arms / All toy guns are arms", 'is not taken to be a kind of "guns"'),
    ],
)
def test_a_guess_that_decides_the_verdict_is_named_in_it(tmp_path, sentences, note):
    assert note in judged(tmp_path, sentences)[1]


@pytest.mark.parametrize(
    ("sentences", "doubtful"),
    [
        ("All cats purr / All tigers are kats / All tigers purr", "kats"),
        ("All anvils are heavy / All corks are light / No anvils are corks", "light"),
        ("Atlases are heavy / Heavy books are dear / Atlases are dear", "Heavy books"),
        ("All lions are cats / All sea lions are cats", "sea lions"),
    ],
)
def test_a_refusal_says_how_to_settle_it_either_way(tmp_path, sentences, doubtful):
    outcome, said = judged(tmp_path, sentences)
    line = re.search('add the (?:line|premise) "(.*?)"', said)[1]
    assert outcome == "unsettled"
    assert judged(tmp_path, f"{line} / {sentences}")[0].rstrip("!") == "valid"
    assert judged(tmp_path, sentences.replace(doubtful, f'"{doubtful}"'))[0] == "invalid"


@pytest.mark.parametrize(
    "keys",
    [
        {"universe": "boats", "dictionary": {"slow": "not fast"}},
        {"dictionary": ["Universe: boats", "slow = not fast"]},
        {"dictionary": [{"Universe": "boats"}, "fast = not slow"]},
    ],
)
def test_a_states_file_may_have_a_dictionary(keys):
    argument = {"premises": ["No barges are fast", "No slow boats are popular"]}
    verdicts = eulermotion.check(argument | keys)
    assert verdicts[-1].note == "The conclusion is: No barges are popular"


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"dictionary": ["slow"]}, "expected a line such as"),
        ({"dictionary": ["slow = not slow"]}, "must be a single term"),
        ({"universe": "boats", "dictionary": ["Universe: ships"]}, "given twice"),
    ],
)
def test_a_bad_dictionary_is_refused(keys, cause):
    with pytest.raises(InputError, match=f"dictionary.*{cause}"):
        eulermotion.read({"premises": ["No barges are slow"], **keys})


def test_a_file_with_nothing_to_check_is_an_error(tmp_path):
    with pytest.raises(InputError, match="nothing to check"):
        eulermotion.check(saved(tmp_path, "a.txt", "Kidney stones\nHay fever\n"))


def test_check_prints_how_it_read_each_sentence(tmp_path):
    path = saved(tmp_path, "a.txt", "Only wolves howl.\nRex howls.\nSo Rex is a wolf.\n")
    result = CliRunner().invoke(main, ["check", str(path)])
    assert result.exit_code == 0
    assert result.stdout.splitlines()[:3] == [
        '"Only wolves howl" is read as: all things that [howl] are [wolves]',
        '"Rex howls" is read as: Rex [howls]',
        '"Rex is a wolf" is read as: Rex is [a wolf]',
    ]


@pytest.mark.parametrize(
    ("text", "is_argument"),
    [
        ("Dogs bark.\nRex is a dog.\nRex barks.\n", True),
        ("Only birds sing\nSome frogs sing\n?\n", True),
        ("Socrates is a man\nSocrates is a man\n", True),
        ("A ∩ B ⊆ A\n", True),
        ("Kidney stones\nBee stings\nHay fever\n", False),
        ("All Quiet on the Western Front\nNo Exit\nSome Like It Hot\nEmma\n", False),
    ],
)
def test_a_text_file_of_sentences_is_told_from_a_list_of_names(tmp_path, text, is_argument):
    assert eulermotion.read(saved(tmp_path, "a.txt", text)).proof == is_argument


def test_a_conclusion_among_the_premises_is_refused_with_its_line(tmp_path):
    with pytest.raises(InputError, match="line 2: the conclusion must be the last"):
        eulermotion.read(saved(tmp_path, "a.txt", "All A are B\n∴ All A are C\nAll B are C\n"))


def test_reading_sentences_does_not_import_spacy_and_leaves_it_importable(tmp_path):
    (tmp_path / "spacy.py").write_text("__version__ = '0'")
    code = """import sys, eulermotion
eulermotion.read({"premises": ["All men are mortals"], "conclusion": "Every man is a mortal"})
assert "lemminflect" in sys.modules and "spacy" not in sys.modules
import spacy"""
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)

"""Everyday sentences: each gets the right verdict, a warning or a refusal."""

import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from click.testing import CliRunner
from input_files import saved

import eulermotion
from eulermotion.cli import main
from eulermotion.support.errors import InputError

LINES = (Path(__file__).parents[2] / "data" / "exercises.txt").read_text("utf-8").splitlines()
EXERCISES = [line.split(" | ") for line in LINES if line and not line.startswith("#")]


def judged(path):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            verdicts = eulermotion.check(path)
        except InputError as error:
            return "refused", [str(error)]
    verdict = "valid" if verdicts and all(each.follows for each in verdicts) else "invalid"
    return verdict + "!" * bool(caught), [str(each.message) for each in caught]


@pytest.mark.parametrize(("expected", "sentences"), EXERCISES)
def test_an_exercise(tmp_path, expected, sentences):
    outcome, said = judged(saved(tmp_path, "a.txt", sentences.replace(" / ", "\n")))
    assert outcome == expected, said
    assert outcome != "refused" or "cannot be read" in said[0]


@pytest.mark.parametrize(
    ("sentences", "warning"),
    [
        (
            "All cats purr / All tigers are kats / All tigers purr",
            'once, and is not taken to mean "kats"',
        ),
        ("All toads hop / Rex is a horned-toad-fly / Rex hops", 'contains "toads"'),
        ("All monks are kind / Some thieves are unkind / Some thieves are not monks", '"not kind"'),
    ],
)
def test_a_guess_that_decides_the_verdict_is_named(tmp_path, sentences, warning):
    _, said = judged(saved(tmp_path, "a.txt", sentences.replace(" / ", "\n")))
    assert len(said) == 1 and warning in said[0]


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

"""Several arguments in one input, their forms, and the text that stands beside their steps."""

import itertools
import json

import pytest
from click.testing import CliRunner
from input_files import saved

import eulermotion
from eulermotion.cli import main
from eulermotion.logic.arguments import posing
from eulermotion.logic.arguments.forms import form_of
from eulermotion.logic.arguments.meaning import diagram_of
from eulermotion.logic.check import checked
from eulermotion.logic.formulas import joined
from eulermotion.logic.models import entails
from eulermotion.model.arguments.claims import FIGURES, Claim
from eulermotion.model.expressions import literal
from eulermotion.model.states import Step, diagrams_of
from eulermotion.support.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore:.*(does not follow|nothing new|impossible)")
KINDS = {"A": "all", "E": "no", "I": "some", "O": "not all"}
BOATS = """# Boats
Universe: boats
slow = not fast
No barges are fast.
No slow boats are popular.
Therefore, no barges are popular.
"""
CONVERSION = "# Conversion\nAll boats are slow things.\nTherefore, all slow things are boats.\n"
LAW = "# A law\n(A ∪ B)' = A' ∩ B'\n"
LECTURE = f"# Week 3\n{CONVERSION}\n{BOATS}{LAW}"


def texts(source):
    return [step.argument for step in checked(eulermotion.read(source)).steps]


def form(*sentences, **options):
    argument = {"premises": sentences[:-1], "conclusion": sentences[-1]}
    return eulermotion.check(argument, **options)[-1].form


def test_each_argument_has_its_own_title_reading_and_verdict(tmp_path):
    whole = saved(tmp_path, "week.txt", LECTURE)
    files = [saved(tmp_path, f"{n}.txt", text) for n, text in enumerate((CONVERSION, BOATS, LAW))]
    for states, title in ((eulermotion.read(whole), "Week 3"), (eulermotion.read(*files), "")):
        steps, verdicts = checked(states).steps, eulermotion.check(states)
        assert states.title == title
        assert {(v.argument, v.follows) for v in verdicts} == {(1, False), (2, True), (3, True)}
        assert all(steps[v.step - 1].label == v.label for v in verdicts)
        assert all(steps[v.step - 2].argument.number == v.argument for v in verdicts)
        assert {(s.argument.number, s.argument.title, s.argument.verdict) for s in steps} >= {
            (1, "Conversion", "Invalid"),
            (2, "Boats", "Valid"),
            (3, "A law", "Holds for all sets"),
        }
        # The second argument's universe is a set of the first.
        assert "boats" in diagrams_of(steps[0].content)[0].contours


def test_a_states_file_shares_its_conventions_with_its_arguments():
    darapti = {"premises": ["All M are P", "All M are S"], "conclusion": "Some S are P"}
    lecture = {"existential_import": True, "arguments": [darapti, darapti.copy()]}
    lecture["arguments"][1]["existential_import"] = False
    ends = {verdict.argument: verdict.form for verdict in eulermotion.check(lecture)}
    assert ends == {1: "AAI-3, Darapti", 2: "AAI-3. Existential fallacy"}
    assert all(verdict.follows for verdict in eulermotion.check(lecture, existential_import=True))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{BOATS}\nTherefore, no boats are barges.", "line 8: each argument"),
        (f"All A are B\nAll B are C\n{BOATS}", "line 2: each argument"),
        (f"{BOATS}\nFew A are B\nSo some A are B", "line 8, premise 1"),
        (f"Universe: ships\n{BOATS}", "line 1: a dictionary goes under"),
    ],
)
def test_a_fault_in_a_lecture_has_its_line(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        eulermotion.read(saved(tmp_path, "a.txt", text))


def test_the_command_prints_each_argument_under_its_title(tmp_path):
    result = CliRunner().invoke(main, ["check", str(saved(tmp_path, "a.txt", LECTURE))])
    first, second, *_ = result.stdout.split("\n\n")
    assert result.exit_code == 1
    assert first.startswith("1. Conversion") and first.endswith("Fallacy: illicit conversion")
    assert second.startswith("2. Boats") and "does not follow" not in second


def test_the_rules_of_the_syllogism_agree_with_the_solver():
    found = []
    for mood in itertools.product("AEIO", repeat=3):
        for figure, terms in enumerate(FIGURES, 1):
            *premises, last = (
                Claim(KINDS[kind], *map(literal, pair))
                for kind, pair in zip(mood, (*terms, "SP"), strict=True)
            )
            valid = entails(joined("and", [*map(diagram_of, premises)]), diagram_of(last))
            found.append(". ".join(form_of(premises, last, valid)))
            assert found[-1].startswith(f"{''.join(mood)}-{figure}")
            assert ("allac" in found[-1]) != valid
    assert len({text[7:] for text in found if text[5] == ","}) == 15
    assert sum("Existential" in text for text in found) == 9


@pytest.mark.parametrize(
    ("sentences", "name"),
    [
        ("Some S are M / No P are M / Some S are not P", "EIO-2, Festino"),
        ("All men are mortal / Ion is a man / Ion is mortal", "AAA-1, Barbara"),
        ("All P are M / All S are M / All S are P", "AAA-2. Fallacy: undistributed middle"),
        ("All M are P / No S are M / No S are P", "AEE-1. Fallacy: illicit major"),
        ("All M are P / All M are S / All S are P", "AAA-3. Fallacy: illicit minor"),
        ("No M are P / No S are M / No S are P", "EEE-1. Fallacy: exclusive premises"),
        ("No M are P / All S are M / All S are P", "affirmative conclusion from a negative"),
        ("All P are M / All M are S / Some S are not P", "negative conclusion from affirmative"),
        ("All dogs are pets / All cats are animals / All dogs are animals", "four terms"),
        ("Some S are not P / Some P are not S", "illicit conversion"),
    ],
)
def test_a_form_is_named(sentences, name):
    assert name in form(*sentences.split(" / "))


def test_a_term_and_its_opposite_are_not_two_of_four_terms():
    assert form("All non-M are P", "All S are M", "All S are P") == ""


def test_each_step_marks_the_lines_that_it_rests_on():
    premises = ["All A are B", "1. all X are Y.", "All C are D", "All B are C"]
    first, *rest, last = texts({"premises": premises, "conclusion": "Therefore, all A are D"})
    assert (first.premises[1], first.conclusion) == ("All X are Y", "All A are D")
    assert first.current == (0, 1, 2, 3) and last.current == (4,)
    assert any(len(text.current) == 2 for text in rest)
    assert [text.verdict for text in (first, *rest, last) if text.verdict] == ["Valid"]


def test_a_failure_has_its_verdict_and_remarks_on_two_steps(tmp_path):
    _, failed, model = texts(saved(tmp_path, "a.txt", "A cat is shy.\nSo all shy things are cats"))
    assert (failed.current, model.current) == ((1,), (0, 1))
    for text in (failed, model):
        assert (text.verdict, text.valid) == ("Invalid", False)
        assert text.remarks == ("Fallacy: illicit conversion",)


@pytest.mark.parametrize(
    ("last", "verdict"),
    [
        ("All C being A is a possibility", "Possible"),
        ("Some A may be D", "Impossible"),
        (None, "No conclusion follows"),
    ],
)
def test_other_verdicts(last, verdict):
    premises = ["All A are B", "Some C are B", "No B are D"][: 3 if last else 2]
    assert texts({"premises": premises, "conclusion": last})[-1].verdict == verdict


def test_a_deciding_guess_and_the_dictionary_are_remarks(tmp_path):
    path = saved(tmp_path, "a.txt", BOATS.replace("no barges are ", "barges are un"))
    assert texts(path)[-1].remarks == (
        '"unpopular" is taken to mean "not popular"',
        "The universe of discourse is boats",
        "slow = not fast",
    )


def test_a_valid_argument_without_a_proof_says_so(monkeypatch):
    argument = {"premises": ["All A are B", "All B are C"], "conclusion": "All A are C"}
    first, *_, last = eulermotion.read(argument).steps
    monkeypatch.setattr(posing, "proof_of", lambda *_: [first, Step(last.content, "Conclusion")])
    assert "no proof by rules was found" in eulermotion.check(argument)[-1].note
    assert "Valid, but no proof by rules was found" in texts(argument)[-1].remarks


def test_a_worksheet_has_blank_exercises_and_then_a_key(tmp_path):
    source = saved(tmp_path, "a.txt", f"{CONVERSION}\nAll A are B\nNo B are C\n?")
    output = tmp_path / "sheet.json"
    result = CliRunner().invoke(main, ["render", str(source), "--worksheet", "-o", str(output)])
    assert result.exit_code == 0 and "warning" not in result.output
    frames = json.loads(output.read_text())["frames"]
    said = [frame["argument"] for frame in frames]
    assert [text["number"] for text in said] == [1, 2, 3, 4]
    assert [text["title"] for text in said] == ["1. Conversion", "2."] * 2
    assert [text["verdict"] for text in said] == ["", "", "Invalid", "Valid"]
    assert [text["conclusion"] for text in said[1::2]] == ["What follows?", "No A are C"]
    assert [bool(frame["panels"][0].get("shaded")) for frame in frames] == [0, 0, 1, 1]


def test_an_argument_that_is_appended_is_checked_by_itself():
    layout = eulermotion.lay_out({"premises": ["No A are B"], "conclusion": "No B are A"})
    layout = layout.append(
        eulermotion.read({"premises": ["No C are D"], "conclusion": "No D is C"})
    )
    assert [(v.argument, v.follows) for v in eulermotion.check(layout)] == [(1, True), (2, True)]


def test_a_worksheet_needs_arguments():
    with pytest.raises(InputError, match="a worksheet is made of arguments"):
        eulermotion.lay_out([{"A": {"x"}}], worksheet=True)

"""Speedith's text files and saved proofs."""

import struct

import pytest
from input_files import (
    Java,
    java_compound,
    java_primary,
    proof,
    refusal,
    saved,
    serialised,
    utf,
    zones,
)

from eulermotion.io.read.reading import read
from eulermotion.model.states import Diagram, Formula, Spider

TEXT = r"""
BinarySD {  // keys come in any order
  arg2 = NullSD,
  operator = "op -->",
  arg1 = UnarySD {operator = "op not", arg1 = PrimarySD {
    /* B alone is missing;
       A&B is kept by a foot, and A by being present */
    sh_zones = [(["B"], ["A"]), (["\101", "\u0042"], []), (["A"], ["B"])],
    present_zones = [(["A"], ["B"])],
    spiders = ["s\'"],
    habitats = [("s'", [(["A", "B"], []), ([], ["A", "B"])])]
  }}
}
"""
PANEL = Diagram(("A", "B"), zones("A AB"), zones("A AB"), spiders=(Spider("s'", zones("AB -")),))
FORMULA = Formula("implies", (Formula("not", (PANEL,)), Formula("true")))


def test_text(tmp_path):
    assert [step.content for step in read(saved(tmp_path, "a.sdt", TEXT)).steps] == [FORMULA]


def test_a_missing_outside_is_shaded_and_a_contour_with_no_zone_is_empty(tmp_path):
    text = 'PrimarySD {sh_zones = [([], ["\\ud83d\\ude00"]), (["😀"], [])]}'
    diagram = read(saved(tmp_path, "a.sd", text)).steps[0].content
    assert (diagram.shaded, diagram.empty_sets) == (zones("-"), ("😀",))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("op -->", "op xor", 'line 4, column 14: unknown operator "op xor"'),
        ("op not", "op &", 'line 5, column 10: "and" takes 2 or more operands, but has 1'),
        ("UnarySD", "BinarySD", "has 1 operands instead of 2"),
        ("arg2 = NullSD", "arg3 = NullSD", "has no arg2"),
        ("sh_zones", "sh_zone", 'line 8, column 5: unknown key "sh_zone"; did you mean "sh_zones"'),
        (
            '(["B"], ["A"])',
            '(["B"], [])',
            'line 8, column 17: the zone B does not say which side of "A"',
        ),
        ('(["B"], ["A"])', '(["B"], ["B"])', "both inside and outside"),
        ('("s\'", ', '("t", ', "has no habitat"),
        ("\\101", "\\q", "unknown escape"),
        ("*/", "", 'line 6, column 5: expected a key or "}", but found an unclosed comment'),
        (
            "  }}\n}\n",
            "  }}",
            'line 12, column 5: expected "," or "}", but found the end of the file',
        ),
        ("  }}\n}\n", "  }}}}", "expected the end of the file"),
    ],
)
def test_a_fault_in_text_has_its_line_and_column(tmp_path, old, new, message):
    assert message in refusal(saved(tmp_path, "a.sd", TEXT.replace(old, new)))


def whole_proof():
    panel = java_primary("AB", "B AB A", "A", **{"s'": "AB -"})
    null = Java("speedith.core.lang.NullSpiderDiagram")
    goal = java_compound("Implication", java_compound("Negation", panel), null)
    return proof([[goal], [panel, goal], []], ["IntroShadedZone", "Idempotency"])


def test_a_proof_has_a_step_for_each_goal(tmp_path):
    steps = read(saved(tmp_path, "a.prf", whole_proof())).steps
    assert [(step.label, step.content) for step in steps] == [
        ("Goal", FORMULA),
        ("Intro shaded zone", Formula("and", (PANEL, FORMULA))),
        ("Idempotency", Formula("true")),
    ]


def test_a_proof_saved_by_the_current_version_has_its_rules_and_spiders(tmp_path):
    panel = java_primary("AB", "B AB A", "A", **{"s'": "AB -"})
    data = proof([[panel], []], ["Combining"], ("inference", "inferenceApplications"))
    assert utf("zones") in data
    first, last = read(
        saved(tmp_path, "a.prf", data.replace(utf("zones"), utf("sortedZones")))
    ).steps
    assert first.content == PANEL and last.label == "Combining" and last.backward


def circular():
    loop = java_compound("Negation")
    loop.fields["operands"].contents.append(loop)
    return proof([[loop]])


START = b"\xac\xed\x00\x05"
NO_FIELDS = struct.pack(">QBH", 1, 2, 0) + b"\x78"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"PrimarySD {}", "not a Java-serialised file"),
        (whole_proof()[:900], "the file ends too early"),
        (serialised(Java("java.lang.ProcessBuilder")), 'but found "ProcessBuilder"'),
        (proof([[java_compound("Xor")]]), 'step 1: unknown operator "Xor"'),
        (proof([[java_compound("Negation")]]), "takes 1 operand"),
        (circular(), "levels of nesting"),
        (START + b"\x73\x72" + utf("A") + NO_FIELDS + b"\x71\x00\x7e\x00\x00", "its own ancestor"),
        (START + b"\x75\x72" + utf("[J") + NO_FIELDS + b"\x70\x7f\xff\xff\xff", "ends too early"),
        (START + b"\x7c" + b"\x7f" * 8, "ends too early"),
        (START + b"\x73" * 5000, "levels of nesting"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_proof(tmp_path, data, message):
    assert message in refusal(saved(tmp_path, "a.prf", data))

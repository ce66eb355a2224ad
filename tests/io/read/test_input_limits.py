"""Large inputs are read, larger ones are refused, and damaged ones get a message."""

import itertools
import json
import random
import zipfile
from pathlib import Path

import pytest
from input_files import java_compound, java_primary, proof, refusal, repacked, saved, workbook
from test_speedith import TEXT, whole_proof
from test_tables import LONG, ROWS, SPANS, WIDE

from eulermotion.io.read.reading import read, states_from
from eulermotion.support import limits
from eulermotion.support.errors import InputError

ROOT = Path(__file__).parents[3]
SHEET = "xl/worksheets/sheet1.xml"


def nested(depth):
    step = {"zones": ["A"]}
    for _ in range(depth):
        step = {"op": "not", "args": [step]}
    return json.dumps({"steps": [step]})


def test_inputs_at_the_limits_are_read(tmp_path):
    names = [f"s{n}" for n in range(limits.SETS.most)]
    pairs = list(itertools.combinations(names, 2))[: limits.ZONES.most]
    assert len(states_from([{"zones": pairs}]).steps[0].content.zones) == limits.ZONES.most
    crowd = states_from([{"A": range(limits.ELEMENTS.most)}]).steps[0].content
    assert len(crowd.elements) == limits.ELEMENTS.most
    assert len(states_from([{"A": {1}}] * limits.STEPS.most).steps) == limits.STEPS.most
    for name in ("a.json", "a.yaml"):
        assert read(saved(tmp_path, name, nested(limits.NESTING.most))).steps[0].content.op == "not"
    deep = java_primary("AB", s="A AB")
    for _ in range(limits.NESTING.most):
        deep = java_compound("Negation", deep)
    assert read(saved(tmp_path, "a.prf", proof([[deep]]))).steps[0].content.op == "not"


def lines(header, row, count):
    return header + "\n" + "".join(row.format(n=n, m=n + 1) + "\n" for n in range(count))


def doubled():
    shared = java_primary("A", present="A")
    for _ in range(40):
        shared = java_compound("Conjunction", shared, shared)
    return proof([[shared]])


def with_rows(xml, **options):
    end = b"</sheetData>"
    return repacked(workbook(ROWS), SHEET, lambda old: old.replace(end, xml + end), **options)


BOMBS = {
    "aliases.yaml": (lambda: lines("a0: &a0 x", "a{m}: &a{m} [*a{n}, *a{n}]", 40), limits.ALIASED),
    "deep.yaml": (lambda: "[" * 100_000, limits.NESTING),
    "deep.json": (lambda: "[" * 100_000, limits.NESTING),
    "formula.json": (lambda: nested(limits.NESTING.most + 1), limits.NESTING),
    "rules.yaml": (
        lambda: lines("steps:\n- zones: []", "- {{rule: introduce contour, contour: c{n}}}", 40),
        limits.ZONES,
    ),
    "name.yaml": (lambda: f"steps: [zones: [{'a' * 2000}]]", limits.TEXT),
    "sets.csv": (lambda: lines("element,set", "a,s{n}", 101), limits.SETS),
    "steps.csv": (lambda: lines("step,element,set", "{n},a,A", 10_001), limits.STEPS),
    "linked.yaml": (
        lambda: lines("steps:\n- links: [[e1, e2]]\n  elements:", "  - e{n}", 50_001),
        limits.ELEMENTS,
    ),
    "spans.csv": (lambda: lines("element,set,from", "e{n},A,{n}", 4000), limits.MEMBERSHIPS),
    "venn.sd": (
        lambda: f"PrimarySD {{sh_zones = [([], {json.dumps(list(map(str, range(40))))})]}}",
        limits.ZONES,
    ),
    "deep.sd": (lambda: "UnarySD {arg1 = " * 10_000, limits.NESTING),
    "shared.prf": (doubled, limits.PANELS),
    "packed.xlsx": (lambda: with_rows(b" " * limits.WORKBOOK_BYTES.most), limits.WORKBOOK_BYTES),
    "sparse.xlsx": (
        lambda: with_rows(b"".join(b'<row><c r="XFD%d"/></row>' % n for n in range(8, 200))),
        limits.WORKBOOK_CELLS,
    ),
}


@pytest.mark.parametrize("name", BOMBS)
def test_beyond_a_limit(tmp_path, name):
    content, limit = BOMBS[name]
    assert limit.complaint in refusal(saved(tmp_path, name, content()))


def test_a_workbook_with_entities_or_an_unbounded_packing_is_refused(tmp_path):
    other = saved(tmp_path, "other.txt", "private")
    entity = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{other.as_uri()}">]>'.encode()
    data = repacked(workbook(ROWS), SHEET, lambda old: entity + old)
    assert "XML entities" in refusal(saved(tmp_path, "a.xlsx", data))
    data = with_rows(b"", compression=zipfile.ZIP_BZIP2)
    assert "not an xlsx workbook" in refusal(saved(tmp_path, "a.xlsx", data))


def test_the_manual_states_every_limit():
    manual = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    for name, limit in vars(limits).items():
        assert not isinstance(limit, limits.Limit) or f"| {limit.most:,} |" in manual, name


SEEDS = {
    "long.csv": LONG.encode(),
    "wide.csv": WIDE.encode(),
    "spans.csv": SPANS.replace("10", "3 Mar 2020 10:30").replace(",9", ",1/2/2019").encode(),
    "a.sd": TEXT.encode(),
    "a.prf": whole_proof(),
    "a.xlsx": workbook(ROWS),
    "a.json": nested(2).encode(),
    **{
        name: (ROOT / "samples" / name).read_bytes()
        for name in (
            "spider-proof.yaml",
            "multiples.yaml",
            "complexity-classes.yaml",
            "animals.yaml",
        )
    },
}
SCRAPS = [
    *(bytes([c]) for c in b"\"'[]{}(),:;&*-#\\\n\t 0\0\xff\x70\x71\x73\x78"),
    b"1e999",
    b"null",
    "²".encode(),
]


def mutated(data, dice):
    for _ in range(dice.randint(1, 3)):
        at, other = dice.randrange(len(data) + 1), dice.randrange(len(data) + 1)
        scrap = dice.choice([b"", dice.choice(SCRAPS), data[other : other + dice.randint(1, 20)]])
        data = data[:at] + scrap + data[at + dice.choice([0, 1, len(scrap), 8]) :]
    return data


@pytest.mark.filterwarnings("ignore::eulermotion.EulerMotionWarning")
@pytest.mark.parametrize("name", SEEDS)
def test_a_damaged_file_is_read_or_refused_in_one_line(tmp_path, name, rounds=60):
    dice = random.Random(name)
    messages = []
    for _ in range(rounds):
        try:
            assert read(saved(tmp_path, name, mutated(SEEDS[name], dice))).steps
        except InputError as error:
            messages.append(str(error))
    assert messages
    assert all(text.startswith(str(tmp_path / name)) and "\n" not in text for text in messages)

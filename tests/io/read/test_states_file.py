"""JSON and YAML states files, and Python values."""

import json
import math
from pathlib import Path

import jsonschema
import pytest
import yaml
from input_files import refusal, saved, zones

from eulermotion.io.read.reading import read, states_from
from eulermotion.io.read.states import keys as states_file
from eulermotion.io.read.states.drawing_steps import SHAPES
from eulermotion.io.read.style import STYLE_KEYS
from eulermotion.logic.rules.catalogue import RULES
from eulermotion.model.constraints import Radius, Relation
from eulermotion.model.states import OPERANDS, Diagram, Formula, Spider
from eulermotion.model.style import THEMES, Style
from eulermotion.support.errors import EulerMotionWarning, InputError

SAMPLES = Path(__file__).parents[3] / "samples"
SCHEMA = json.loads((Path(states_file.__file__).parents[3] / "states.schema.json").read_text())
VALIDATOR = jsonschema.validators.validator_for(SCHEMA)(SCHEMA)
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def step(tmp_path):
    return lambda text: read(saved(tmp_path, "a.yaml", f"steps:\n- {text}")).steps[0].content


def test_sets_give_zones_and_memberships(step):
    diagram = step("{sets: {B: [x, y], A: [y], C: }, elements: [z, x], links: [[x, z], [z, x]]}")
    assert diagram.contours == ("B", "A", "C")
    assert diagram.empty_sets == ("C",)
    assert diagram.zones == zones("B AB")
    assert diagram.elements == {"x": {"B"}, "y": {"A", "B"}, "z": set()}
    assert diagram.links == (("x", "z"),)


def test_an_element_on_an_outline_gets_a_warning(step):
    with pytest.warns(EulerMotionWarning, match='"x" is on the outline of "A", and is taken to be'):
        step("{drawing: {A: {rectangle: [0, 0, 9, 9]}}, positions: {w: [1, 1], x: [9, 5]}}")


def test_hints_do_not_mislead(step, tmp_path):
    with pytest.raises(InputError, match='"xor"; the choices are .*iff'):
        step("{op: xor, args: [{}, {}]}")
    with pytest.raises(InputError, match='one step; put it in a list under the key "steps"'):
        read(saved(tmp_path, "b.yaml", "sets: {A: [x]}"))


def test_positions_pin_elements(step):
    diagram = step("{sets: {A: [x, y]}, positions: {x: [1, -2.5]}, proportional: yes}")
    assert diagram.pins == {"x": (1, -2.5)}
    assert diagram.proportional


def test_names_stay_as_typed(step, tmp_path):
    names = ["NA", "NO", "007", "1.10", "R&D", "null", "true", "1e3", "2020-01-02", "0x1F", "~"]
    assert set(step(f"sets: {{NO: [{', '.join(names)}]}}").elements) == set(names)
    text = '{"steps": [{"label": 1.50, "sets": {" e\\u0301 ": [1.10, 1e3, true]}}]}'
    [only] = read(saved(tmp_path, "a.json", text)).steps
    assert only.label == "1.50"
    assert only.content.elements == dict.fromkeys(["1.10", "1e3", "true"], {"é"})


def test_aliases_and_merges(tmp_path):
    text = "steps: [&a {label: a, sets: {A: &all [x, y]}}, {<<: *a, label: b}, sets: {B: *all}]"
    first, second, third = read(saved(tmp_path, "a.yaml", text)).steps
    assert (second.label, second.content) == ("b", first.content)
    assert third.content.elements == {"x": {"B"}, "y": {"B"}}


def test_zones_with_shading_spiders_and_shorthands(step):
    diagram = step(
        "{zones: [A, A & B, [B], []], contours: [C], shaded: [outside, B&A],"
        " spiders: {s: [A, []]}, elements: {x: A&B}}"
    )
    assert diagram == Diagram(
        ("C", "A", "B"),
        zones("A B AB"),
        zones("- AB"),
        {"x": frozenset("AB")},
        (Spider("s", zones("A -")),),
    )


def test_a_declared_set_keeps_its_ampersand(step):
    assert step("zones: [[R&D], R&D & Sales]").contours == ("R&D", "Sales")
    assert step("zones: [[A&B], A, B]").contours == ("A&B", "A", "B")


def test_unnamed_spiders_get_names_of_their_own(step):
    spiders = step("{zones: [A], spiders: [[A], [A], {name: '#1', habitat: [[]]}]}").spiders
    assert [spider.named for spider in spiders] == [False, False, True]
    assert len({spider.name for spider in spiders}) == 3


def test_formulas_nest(step):
    content = step("{op: implies, args: [{op: not, args: [{zones: [A]}]}, {op: true}]}")
    negation = Formula("not", (Diagram(("A",), zones("A")),))
    assert content == Formula("implies", (negation, Formula("true")))


def test_exclusive_counts_leave_out_empty_zones(step):
    diagram = step("counts: [{sets: [A], count: 2.5}, {sets: [B], count: 0}, {sets: [], count: 4}]")
    assert diagram.counts == {frozenset("A"): 2.5, frozenset(): 4}
    assert (diagram.zones, diagram.empty_sets) == (zones("A"), ("B",))


def test_inclusive_counts_agree_with_counting():
    diagram = read(SAMPLES / "multiples.yaml").steps[-1].content
    homes = [frozenset(str(d) for d in (2, 3, 5) if n % d == 0) for n in range(1, 101)]
    assert diagram.counts == {zone: homes.count(zone) for zone in homes if zone}


def test_inclusive_shares_leave_no_rounding_dust(step):
    diagram = step("{inclusive: true, counts: {A: 0.3, A & B: 0.1, A & C: 0.2, outside: 1}}")
    assert diagram.zones == zones("AB AC")
    assert diagram.counts[frozenset()] == 0.7


def test_a_drawing_says_what_it_shows(step):
    diagram = step(
        "drawing:\n"
        "    A: [{rectangle: [-9, -9, 18, 18]}, {circle: [0, 0, 2]}]\n"
        "    B: {ellipse: [0, 9, 4, 1, 90]}\n"
        "    C: {outline: [[20, 0], [29, 0], [20, 9], [20, 0]]}\n"
        "  positions: {hole: [0, 0], both: [0, 6], tip: [0, 12]}\n"
        "  shaded: [C]"
    )
    assert diagram.zones == zones("A AB B C")
    assert diagram.elements == {"hole": set(), "both": {"A", "B"}, "tip": {"B"}}
    assert diagram.drawing.shaded == diagram.shaded == zones("C")
    assert math.dist(diagram.drawing.contours["A"][1][17], (0, 0)) == pytest.approx(2)


def test_constraints(step):
    diagram = step(
        "constraints:\n"
        "  - ntpp(DTIME(n), Big P) or radius(Big P) = 2.5\n"
        '  - TPPi("a, b", Big P)\n'
        "  circles: {Z: [1, 2, 3]}\n"
        "  pinned: [Z]"
    )
    assert diagram.contours == ("DTIME(n)", "Big P", "a, b", "Z")
    assert diagram.constraints.clauses == (
        (Relation("NTPP", "DTIME(n)", "Big P"), Radius("Big P", 2.5)),
        (Relation("TPPi", "a, b", "Big P"),),
    )
    assert (diagram.constraints.circles, diagram.constraints.pinned) == ({"Z": (1, 2, 3)}, {"Z"})


def test_style_title_and_caption():
    style = {"theme": "Dark", "colors": {"A": "tomato"}, "names": {"A": "Alpha"}, "name_size": 2}
    states = states_from(
        {"title": "T", "style": style, "steps": [{"zones": ["A"], "caption": "C"}]}
    )
    assert states.style == Style("dark", {"A": "#ff6347"}, {"A": "Alpha"}, name_size=2)
    assert (states.title, states.steps[0].caption) == ("T", "C")


def test_likely_slips_get_a_warning():
    with pytest.warns(EulerMotionWarning, match='only by case.*"EU" and "eu"'):
        states_from([{"EU": {1}}, {"eu": {1}}])
    with pytest.warns(EulerMotionWarning, match='"NATTO", which is not a set; did you mean "NATO"'):
        states_from({"style": {"colors": {"NATTO": "red"}}, "steps": [{"zones": ["NATO"]}]})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "{label: x, stes: {}}",
            'line 3, step 2 ("x"), stes: unknown key "stes"; did you mean "sets"',
        ),
        ("sets: {A: x}", 'sets > A: expected a list of names, such as [a, b], but found "x"'),
        ("sets: {A: [x, [y]]}", "sets > A > item 2: expected a name, but found a list"),
        ("sets: {A: [x], A: [y]}", 'line 3, column 18: the key "A" is given twice'),
        ("sets: {A: [x], 'A ': [y]}", '"A" is given twice'),
        ("{sets: {}, zones: []}", "cannot be used together"),
        ("{zones: [], inclusive: true}", '"inclusive" goes only with "counts"'),
        ("{zones: [A, B], spiders: {s: [A & B]}}", 'spider "s" has a foot in the zone A&B, which'),
        ("{zones: [A], spiders: {s: []}}", "has no feet"),
        (
            "{zones: [A, B], shaded: [[A, B]]}",
            "shading is in the zone A&B, which the diagram lacks",
        ),
        ("{zones: [Cats], shaded: [Cat]}", 'no set "Cat"; did you mean "Cats"'),
        ("zones: [A & ]", "expected a zone"),
        ("{sets: {A: [x]}, links: [[x, y]]}", 'no element "y"'),
        ("{sets: {A: [x], B: [y]}, positions: {x: [0, 0], y: [0, 0]}}", "cannot share a position"),
        ("{op: xor, args: []}", 'unknown operator "xor"'),
        ("{op: not, args: []}", '"not" takes 1 operand, but has 0'),
        ("{op: and, args: [{op: true}]}", '"and" takes 2 or more operands, but has 1'),
        ("counts: {A: -1}", "negative"),
        ("counts: {A: nan}", "expected a number"),
        ("counts: {A & B: 1, B & A: 2}", "the zone A&B is counted twice"),
        ("{inclusive: true, counts: {A: 5, B: 2, A & B: 3}}", "the zone B has 2 in all, but"),
        ("drawing: {A: {circle: [0, 0, 0]}}", "a number above 0"),
        ("drawing: {A: {outline: [[0, 0], [1, 1], [1, 0], [0, 1]]}}", "crosses itself"),
        ("drawing: other.svg", "expected a mapping from each set to its shape"),
        ("constraints: ['NTP(A, B)']", 'did you mean "NTPP"'),
        ("constraints: [PO(A, B)]", "put quotes round a constraint"),
        ("constraints: ['PO(A, B) and DC(A, C)']", 'joined by "or"'),
        ("{constraints: [], pinned: [A]}", 'is not in "circles"'),
        ("sets: {A: [x", "not valid YAML"),
        ("sets: !!python/object/apply:os.getcwd []", "is not supported"),
        ("sets: &loop {A: *loop}", "no finished anchor"),
        ("sets:\n\tA: [x]", "line 4, column 1: YAML is indented with spaces"),
        ("{}\nstyle: {theme: blue}", "the choices are light, dark, print"),
        ("{}\nstyle:\n  colors:\n    A: #123456", "put quotes round"),
        ("{}\nstyle: {colors: {A: 'url(#x)'}}", "is not a colour"),
        ("{}\nstyle: {line_width: 0}", "from 0.1 to 10"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, message):
    assert message in refusal(saved(tmp_path, "a.yaml", f"steps:\n- {{}}\n- {text}"))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.json", '{"steps": [\n{"sets": ', "line 2, column 10: not valid JSON: the file ends"),
        ("a.json", '{"steps": [\n{"sets": {}, "sets": {}}]}', 'line 2, column 14: the key "sets"'),
        ("a.json", '{"steps": [{},\n{"zone": []}]}', "line 2, step 2"),
        ("a.json", '{"steps": []}', "there are no steps"),
        ("a.json", '{"format": "eulermotion-layout"}', "is a layout file"),
        ("a.yaml", "steps: [{}]\n---\nsteps: [{}]", "a second YAML document"),
        ("a.yaml", "# nothing", 'the key "steps" is missing'),
        ("a.yaml", "", "the file is empty"),
        ("a.xls", "x", "save it as .xlsx or .csv"),
    ],
)
def test_a_bad_file(tmp_path, name, text, message):
    assert message in refusal(saved(tmp_path, name, text))


def test_a_missing_file_and_a_folder(tmp_path):
    assert "no such file" in refusal(tmp_path / "a.csv")
    assert "it is a folder" in refusal(tmp_path)


def test_several_files_make_one_sequence(tmp_path):
    states = read(
        saved(tmp_path, "goal.sd", 'PrimarySD {present_zones = [(["A"], [])]}'),
        saved(
            tmp_path,
            "b.yaml",
            "title: T\nstyle: {theme: dark}\nsteps: [{rule: introduce contour, contour: B}]",
        ),
        saved(tmp_path, "c.yaml", "style: {theme: print, line_width: 2}\nsteps: [{label: end}]"),
    )
    assert [step.label for step in states.steps] == ["goal", "Introduce contour", "end"]
    assert states.steps[1].content.zones == zones("A B AB")
    assert (states.title, states.style) == ("T", Style("dark", line_width=2))


@pytest.mark.parametrize(
    "values",
    [
        [{"A": {1, 2}, "B": {2}}],
        {"A": [1, 2], "B": (2,)},
        {"now": {"A": range(1, 3), "B": iter([2])}},
        iter([{"sets": {"A": ["2", "1"], "B": ["2"]}}]),
        {"steps": [{"zones": {frozenset("AB"), frozenset("A")}, "elements": {1: "A", 2: "A&B"}}]},
        [{"element": 1, "set": "A"}, {"element": 2, "set": "A"}, {"element": 2.0, "set": "B"}],
    ],
)
def test_python_values(values):
    elements = {"1": frozenset("A"), "2": frozenset("AB")}
    [only] = states_from(values).steps
    assert only.content == Diagram(("A", "B"), zones("A AB"), elements=elements)


def test_a_python_set_may_have_the_name_of_a_key():
    assert states_from([{"zones": {"x"}, "label": set()}]).steps[0].content.contours == (
        "zones",
        "label",
    )


@pytest.mark.parametrize("values", ["a.csv", 3, [], [3], [{"A": "xy"}], [{"A": {""}}]])
def test_bad_python_values(values):
    with pytest.raises(InputError, match="^input"):
        states_from(values)


def test_europe_has_the_right_numbers_of_members():
    last = read(SAMPLES / "europe.yaml").steps[-1].content
    sizes = {name: sum(name in zone for zone in last.elements.values()) for name in last.contours}
    assert sizes == {"EU": 27, "NATO": 32, "Schengen": 29, "Euro": 21}


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.*")), ids=lambda path: path.name)
def test_every_sample_reads_without_a_warning_and_fits_the_schema(path):
    # The tutorial's table is meant to need its flags.
    flags = {"define": "In: in_coalition = 1", "where": "town = Ottermouth and caretaker = 0"}
    flags["columns"] = {"step": "election_date", "element": "party"}
    assert read(path, **flags if path.stem == "councils" else {}).steps
    if path.suffix == ".yaml":
        VALIDATOR.validate(yaml.safe_load(path.read_text(encoding="utf-8")))


def test_the_schema_has_the_readers_keys_and_words():
    VALIDATOR.check_schema(SCHEMA)
    parts = SCHEMA["$defs"]
    assert set(SCHEMA["properties"]) == set(states_file.FILE_KEYS)
    assert [ref["$ref"] for ref in SCHEMA["properties"]["steps"]["items"]["anyOf"]] == [
        *(f"#/$defs/{kind}_step" for kind in states_file.KINDS),
        "#/$defs/sentence",
    ]
    for kind, keys in states_file.KINDS.items():
        assert set(parts[f"{kind}_step"]["properties"]) == {kind, *keys, *states_file.STEP_KEYS}
    assert set(parts["style"]["properties"]) == set(STYLE_KEYS)
    assert set(parts["shape"]["properties"]) == set(SHAPES)
    assert parts["style"]["properties"]["theme"]["enum"] == list(THEMES)
    assert parts["rule_step"]["properties"]["rule"]["enum"] == list(RULES)
    assert parts["op_step"]["properties"]["op"]["enum"] == [*OPERANDS, True, False]


@pytest.mark.parametrize(
    "bad",
    [
        {"sets": {"A": "x"}},
        {"sets": {}, "zones": []},
        {"counts": {"A": -1}},
        {"zones": ["A"], "spiders": {"s": []}},
        {"drawing": {"A": {"circle": [1, 2]}}},
        {"op": "not", "args": [{"label": "x", "zones": []}]},
    ],
)
def test_the_schema_and_the_reader_refuse_alike(bad):
    with pytest.raises(jsonschema.ValidationError):
        VALIDATOR.validate({"steps": [bad]})
    with pytest.raises(InputError):
        states_from({"steps": [bad]})

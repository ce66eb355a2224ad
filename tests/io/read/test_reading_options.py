"""Sets within sets, the data of other libraries, and options that do nothing."""

import json
import subprocess
import sys

import pytest
from input_files import refusal, saved, workbook, zones

from eulermotion.io.read.reading import read, states_from
from eulermotion.model.states import summary
from eulermotion.support.errors import EulerMotionWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")
LIFE = {"A": ["B", "fly"], "B": ["C", "cow"], "C": ["tom"], "D": ["tom"]}
NESTED = {"fly": {"A"}, "cow": {"A", "B"}, "tom": {"A", "B", "C", "D"}}


def warned(text):
    return pytest.warns(EulerMotionWarning, match=text)


@pytest.fixture(params=["values", "json", "csv", "lists", "upset"])
def life(request, tmp_path):
    if request.param == "values":
        return lambda **options: states_from(LIFE, **options)
    files = {
        "json": {"a.json": json.dumps({"steps": [{"sets": LIFE}] * 2})},
        "csv": {"a.csv": "element,set\n" + "".join(f"{e},{s}\n" for s in LIFE for e in LIFE[s])},
        "lists": {f"{name}.txt": "\n".join(members) for name, members in LIFE.items()},
        "upset": {"a.json": json.dumps([{"name": s, "elems": LIFE[s]} for s in LIFE])},
    }[request.param]
    return lambda **options: read(*(saved(tmp_path, *file) for file in files.items()), **options)


def test_a_set_that_is_a_member_gets_one_warning_or_is_nested(life):
    with warned('"B" is listed as a member of "A".*likewise "C".*--nest') as caught:
        states = life()
    assert len(caught) == 1 and states.steps[0].content.elements["B"] == {"A"}
    for nested in (life(nest=True), states_from(states, nest=True)):
        assert nested.steps[-1].content.elements == NESTED
        assert nested.steps[-1].content.zones == zones("A AB ABCD")


def test_a_file_may_say_whether_to_nest():
    steps = [{"sets": LIFE, "shaded": ["A & B"]}, {"sets": {"A": ["B"]}}]
    first, second = (s.content for s in states_from({"nest": True, "steps": steps}).steps)
    assert (first.elements, first.shaded) == (NESTED, zones("AB"))
    assert second.elements == {"B": {"A"}}
    assert "B" in states_from({"nest": False, "steps": [{"sets": LIFE}]}).steps[0].content.elements


def test_a_cycle_is_refused_but_a_namesake_is_kept():
    with pytest.raises(InputError, match='"A" lists "B", which lists "C", which lists "A"'):
        states_from({"A": ["B"], "B": ["C"], "C": ["A"]}, nest=True)
    assert states_from({"Rome": ["Rome"]}).steps[0].content.elements == {"Rome": {"Rome"}}
    nested = states_from({"Rome": ["Rome", "Ostia"], "Italy": ["Rome"]}, nest=True)
    assert nested.steps[0].content.elements == dict.fromkeys(["Ostia", "Rome"], {"Rome", "Italy"})


@pytest.fixture(params=["file", "values"])
def given(request, tmp_path):
    if request.param == "values":
        return states_from
    return lambda data: read(saved(tmp_path, "a.json", json.dumps(data)))


def test_the_sizes_of_venn_js_include_their_overlaps(given):
    areas = [{"sets": [0], "size": 9}, {"sets": [1], "size": 5}, {"sets": [1, 0], "size": 2}]
    states = given([areas[0] | {"label": "A"}, areas[1] | {"label": "B"}, areas[2]])
    found = {"".join(sorted(z)): n for z, n in states.steps[0].content.counts.items()}
    assert found == {"A": 7, "B": 3, "AB": 2}
    assert "venn.js, whose sizes include their overlaps" in summary(states)
    assert given([{"sets": ["a"], "size": 1, "label": "Ants"}]).style.names == {"a": "Ants"}
    with warned("labels of overlaps"):
        given([*areas[:2], areas[2] | {"label": "Both"}])
    with pytest.raises(InputError, match="item 2 > size: the inclusive counts contradict"):
        given([*areas[:2], areas[2] | {"size": 6}])
    with pytest.raises(InputError, match='item 2: the key "size" is missing'):
        given([areas[0], {"sets": [1]}])


@pytest.mark.parametrize(
    "data",
    [
        [{"name": "x", "sets": ["A"]}, {"name": "y", "sets": ["A", "B"]}],
        {"elems": [{"id": "x", "sets": ["A"]}, {"id": "y", "sets": ["A", "B"]}]},
        [{"name": "A", "elems": ["x", "y"]}, {"name": "B", "elems": [{"name": "y"}]}],
        {
            "elements": ["x", "y"],
            "sets": [{"name": "A", "elems": [0, 1]}, {"name": "B", "elems": [1], "cardinality": 1}],
        },
    ],
)
def test_upset_js(given, data):
    states = given(data)
    assert states.steps[0].content.elements == {"x": {"A"}, "y": {"A", "B"}}
    assert "UpSet.js" in summary(states)


def test_what_upset_js_data_loses_is_said(given):
    with warned('not used: "size"'):
        given([{"name": name, "sets": ["A"], "size": 3} for name in "xy"])
    with pytest.raises(InputError, match='both called "x"'):
        given([{"name": "x", "sets": ["A"]}, {"name": "x", "sets": ["B"]}])


def test_other_lists_are_still_refused(tmp_path):
    assert '"steps"' in refusal(saved(tmp_path, "a.json", '[{"sets": {"A": ["x"]}}]'))


FILES = {
    "a.csv": "element,set\nx,A\n",
    "a.yaml": "steps: [{sets: {A: [x]}}]",
    "a.txt": "All A are B\nAll A are B\n",
    "a.gmt": "A\t\tx\ty\n",
}


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("a.csv", "sheet", "One"),
        ("a.csv", "nest", True),
        ("a.yaml", "shape", "wide"),
        ("a.yaml", "columns", {"set": "Club"}),
        ("a.yaml", "day_first", False),
        ("a.txt", "split", ","),
        ("a.gmt", "shape", "long"),
    ],
)
def test_an_option_that_does_nothing_gets_a_warning(tmp_path, name, option, value):
    with warned(f"{option} .*does nothing"):
        read(saved(tmp_path, name, FILES[name]), **{option: value})


def test_idle_options_of_workbooks_and_values(tmp_path):
    with warned("encoding .*does nothing"):
        read(
            saved(tmp_path, "a.xlsx", workbook([["element", "set"], ["x", "A"]])), encoding="utf-8"
        )
    for values in ({"A": {1}}, states_from({"A": {1}})):
        with warned("missing .*does nothing"):
            states_from(values, missing="")


def test_an_option_that_one_file_uses_is_not_idle(tmp_path):
    read(*(saved(tmp_path, name, FILES[name]) for name in ("a.yaml", "a.csv")), shape="long")


def test_the_summary_names_the_sets_of_a_drawing(tmp_path):
    circles = '<circle id="Cats" r="40"/><circle id="Dogs" cx="50" r="40"/>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg"><g fill="none" stroke="red">{circles}</g></svg>'
    assert "2 sets (Cats and Dogs)" in summary(read(saved(tmp_path, "a.svg", svg)))


def test_joined_files_each_keep_the_phrases_that_no_earlier_one_replaces(tmp_path):
    words = {"a.json": {"joins": "x", "leaves": "y"}, "b.json": {"leaves": "z", "and": "und"}}
    paths = [
        saved(tmp_path, name, json.dumps({"style": {"words": own}, "steps": [{"zones": ["A"]}]}))
        for name, own in words.items()
    ]
    assert read(*paths).style.words == {"joins": "x", "leaves": "y", "and": "und"}


def test_a_list_with_row_names_is_refused_at_the_row_that_has_more(tmp_path):
    path = saved(tmp_path, "a.csv", '"","x"\n"1","a"\n"2","b","c"\n')
    assert "line 3: a list has one name in each row" in refusal(path, shape="list")


def test_a_small_states_file_loads_no_other_reader(tmp_path):
    path = saved(tmp_path, "a.json", '{"steps": [{"sets": {"A": ["Zoë"]}}]}')
    code = "import sys, eulermotion.io.read.reading as r; r.read(sys.argv[1]); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code, path], capture_output=True, check=True)
    parts = {part for name in run.stdout.decode().split() for part in name.split(".")}
    assert "diagram_steps" in parts
    assert not parts & {"yaml", "openpyxl", "sentences", "speedith", "roles", "logic"}

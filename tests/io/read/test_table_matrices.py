"""Matrices, a column for each step, blank columns, and names that nearly match."""

import pytest
from input_files import refusal, saved
from test_table_shapes import counts, members, warned

from eulermotion.io.read.reading import read, states_from

pytestmark = pytest.mark.filterwarnings("error")

SETS = {"A": {"p", "q"}, "B": {"q", "r"}}
MOVES = [{"East": {"p"}, "West": {"q", "r"}}, {"East": {"r"}, "West": {"p"}}]


@pytest.fixture
def table(tmp_path):
    return lambda text, **options: read(saved(tmp_path, "a.csv", text), **options)


@pytest.mark.parametrize(
    "text",
    [
        "Taxon,A,B\np,12,0\nq,3,40\nr,0,7\ns,0,0\n",
        ",A,B\np,0.5,0.0\nq,1e-05,0.25\nr,0.000,3\n",
        "OTU;A;B\np;0,5;0\nq;2;1,5\nr;0,0;7\n",
        "gene,A,B\np,2.5,\nq,-3,1.2\nr,NA,4\n",
        "gene,A,B\np,-1,0\nq,1,1\nr,0,1\n",
        "gene,A,B\np,-1,\nq,1,1\nr,,1\n",
        "gene,A,B\np,+,-\nq,++,+\nr,-,+\n",
        "gene,A,B\np,-,0\nq,-,+\nr,0,-\n",
        "gene,A,B\np,Up,ns\nq,Down,Up\nr,ns,Down\n",
    ],
)
def test_all_but_zero_mark_a_member(table, text):
    with warned("but 0 marks a member; --shape wide"):
        assert members(table(text)) == SETS
    assert members(table(text, shape="wide")) == SETS


def test_a_matrix_with_a_column_of_ones_and_one_of_totals(table):
    with warned("marks a member"), warned('not used: "Total"'):
        states = table("Taxon,A,B,C,Total\np,5,0,1,6\nq,2,9,0,11\nr,0,3,0,3\n")
    assert members(states) == SETS | {"C": {"p"}}


@pytest.mark.parametrize(
    "text",
    [
        "name,A,B,age\np,1,0,0\nq,1,1,34\nr,0,1,20\n",
        "name,A,B,goals\np,x,,0\nq,x,x,1\nr,,x,2\n",
        "name,A,B,age,height\np,1,0,,170\nq,1,1,34,\nr,0,1,20,180\n",
        "name,A,B,strand\np,1,0,+\nq,1,1,-\nr,0,1,+\n",
    ],
)
def test_numbers_that_describe_the_elements_are_no_sets(table, text):
    with warned("are not marks"):
        assert members(table(text)) == SETS


def test_numbers_that_may_be_either_need_a_flag(table, tmp_path):
    text = "name,A,B,C\np,1,0,0\nq,1,1,2\nr,0,1,1\n"
    assert "--shape wide" in refusal(saved(tmp_path, "b.csv", text))
    assert members(table(text, shape="wide")) == SETS | {"C": {"q", "r"}}
    for chosen in (["A", "B"], ["A", "C"]):
        with warned("not used"):
            assert [*members(table(text, columns={"set": chosen})).values()] == [*SETS.values()]
    assert "--shape wide" in refusal(saved(tmp_path, "b.csv", "name,age,mass\np,3,9\nq,4,7\n"))


def test_totals_that_look_like_any_other_row_are_left_out(table):
    with warned("the row of totals is left out"):
        states = table("gene,A,B\np,-1,0\nq,1,3\nr,0,-2\nTotal,0,1\n", shape="wide")
    assert members(states) == SETS


def test_a_word_among_amounts_is_refused(tmp_path):
    path = saved(tmp_path, "a.csv", "gene,A,B\np,2,0\nq,0,low\nr,3,4\n")
    assert 'line 3: "low" under "B" is not a mark' in refusal(path, shape="wide")


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("name,2001,2002", "2001 2002"),
        ("team,league2001,league2002", "2001 2002"),
        (",X2001,X2002", "2001 2002"),
        ("Side,2019/20,2020/21", "2019/20 2020/21"),
        ("name,Wave 1,Wave 2", "Wave 1 Wave 2"),
        ("name,Fall 2019,Spring 2020", "Fall 2019 Spring 2020"),
        ("name,March,April", "March April"),
        ("name,Before,After", "Before After"),
    ],
)
def test_a_column_for_each_step(table, header, labels):
    states = table(f"{header}\np,East,West\nq,West,\nr,West,East\n")
    assert " ".join(step.label for step in states.steps) == labels
    assert [members(states, step) for step in (0, 1)] == MOVES


def test_steps_with_missing_words_numbered_sets_lists_and_weights(table):
    with warned('"NA" is taken for an empty cell'):
        states = table("name,2002,2001\np,West,East\nq,NA,West\nr,East,West\ns,NA,NA\nt,NA,NA\n")
    assert [members(states, step) for step in (0, 1)] == MOVES
    assert members(table("name,2001,2002\np,EU,NA\nq,EU,EU\n"), 1) == {"NA": {"p"}, "EU": {"q"}}
    assert members(table("name,group2001,group2002\np,1,2\nq,2,2\n"), 1) == {"2": {"p", "q"}}
    states = table("name,2001,2002,w\np,A;B,B,3\nq,B,B,4\n", split=";", columns={"weight": "w"})
    assert (counts(states), counts(states, 1)) == ({"A&B": 3, "B": 4}, {"B": 7})


def test_columns_that_may_be_steps_or_one_diagram_need_a_flag(table, tmp_path):
    text = "name,side1,side2\np,East,West\nq,West,\nr,West,East\n"
    assert "--shape steps" in refusal(saved(tmp_path, "b.csv", text))
    assert members(table(text, shape="steps"), 1) == MOVES[1]
    assert members(table(text, columns={"set": ["side1", "side2"]}))["East"] == {"p", "r"}


def test_lists_under_dated_headers_stay_lists(table):
    assert members(table("2001,2002\np,q\nq,r\ns,\n"))["2002"] == {"q", "r"}
    assert members(table("Control,Day 1,Day 2\np,p,q\nq,r,r\ns,t,\n"))["Day 2"] == {"q", "r"}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,A,B,C\np,1,0,\nq,1,1,\nr,0,1,\n", {"columns": {"set": ["A", "B", "C"]}}),
        ("name,A,C,B\np,x,NA,\nq,x,NA,x\nr,,NA,x\n", {"columns": {"set": ["A", "B", "C"]}}),
        ("name,A,B,C\np,2001-2002,,\nq,2001,2001,\nr,,2001,\n,2003,,\n", None),
        ("A,B,C\np,q,\nq,,\n,r,\n", {"shape": "columns"}),
    ],
)
def test_a_blank_column_is_a_set_only_when_asked(table, text, options):
    with warned('blank, and are not used: "C"'):
        assert members(table(text)) == SETS
    if options:
        assert table(text, **options).steps[0].content.empty_sets == ("C",)


@pytest.mark.parametrize(
    "pair",
    [
        "FC Porto|Porto",
        "Acme, Inc.|Acme",
        "The Gambia|Gambia",
        "John F. Kennedy|John Kennedy",
        "Lee, Jo|Jo Lee",
        "Zoë|Zoe",
        "St. John's|St Johns",
        "Guinea-Bissau|Guinea Bissau",
        "Trinidad & Tobago|Trinidad and Tobago",
        "Philippines|Philipines",
        "Netherlands|Nehterlands",
        "Organisation|Organization",
        "Cats|Cat",
        "102|102.0",
    ],
)
def test_names_that_nearly_match_stay_apart_with_a_warning(pair):
    one, other = pair.split("|")
    with warned("these elements nearly match"):
        assert len(members(states_from([{"A": [one], "B": [other]}]))["A"]) == 1
    with warned("these sets nearly match"):
        assert len(members(states_from([{one: ["p"], other: ["q"]}]))) == 2


def test_names_that_differ_by_design_get_no_warning():
    names = (
        "Iceland|Ireland|Austria|Australia|Sudan|South Sudan|Niger|Nigeria|C|C++|C#|A|A'|CD4|CD4-|"
        "1.1|11|-11|1-1|Henry II|Henry III|Team A|Team B|Sample 11|Sample 12|AC Milan|FC Milan"
    )
    states_from([{"S": names.split("|")}])


def test_among_many_names_only_spelling_is_compared():
    names = [f"gene {n}" for n in range(6000)]
    with warned('apart: "Gene_7" and "gene 7"$'):
        states_from([{"S": [*names, "Gene_7", "Philippines", "Philipines"]}])

"""Dates of joining, several columns of sets, and what the user states of a table."""

import pytest
from input_files import refusal, saved
from test_table_shapes import counts, members, warned

from eulermotion.io.read.reading import read
from eulermotion.support.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")

TREES = """name,division,family,genus
Scots pine,Conifers,Pinaceae,Pinus
Stone pine,Conifers,Pinaceae,Pinus
Larch,Conifers,Pinaceae,Larix
Yew,Conifers,Taxaceae,Taxus
Oak,Flowering,Fagaceae,Quercus
"""


@pytest.fixture
def table(tmp_path):
    return lambda text, **options: read(saved(tmp_path, "a.csv", text), **options)


def homes(states):
    return {
        step.label: {name: "".join(sorted(zone)) for name, zone in step.content.elements.items()}
        for step in states.steps
    }


@pytest.mark.parametrize(
    "text",
    [
        "name,A,B\np,2001,2005\nq,2005,\nr,,\n",
        "Firm;A;B\np;2001-;2005.0\nq;2005 to present;no\nr;-;never\n",
        ",A,B\np,2001,2005\nq,2005,NA\nr,NA,NA\n",
    ],
)
def test_a_year_of_joining_for_each_set(table, text):
    assert homes(table(text)) == {
        "2001": {"p": "A", "q": "", "r": ""},
        "2005": {"p": "AB", "q": "A", "r": ""},
    }


def test_ranges_and_dates_of_joining(table):
    states = table("name,A,B\np,1990–95,\nq,1990-1990; 1995,1995-06-01\n,1999,\n")
    assert homes(states) == {
        "1990": {"p": "A", "q": "A"},
        "1991": {"p": "A", "q": ""},
        "1995": {"p": "A", "q": "A"},
        "1995-06-01": {"p": "A", "q": "AB"},
        "1999": {"p": "", "q": "AB"},
    }


def test_years_that_could_be_something_else_are_warned_of(table):
    for text in ("name,A,B\np,2001,2005\nq,2005,2001\n", "name,A\np,2001\nq,2005\nr,2005\n"):
        with warned("--shape joined"):
            table(text)
        assert members(table(text, shape="joined"))["A"] == {"p"}
    assert members(table("A,B\n2001,2002\n2002,\n")) == {"A": {"2001", "2002"}, "B": {"2002"}}


def test_a_word_among_years_of_joining_is_refused(tmp_path):
    path = saved(tmp_path, "a.csv", "name,A,B\np,2001,2005\nq,2005,soon\n")
    assert 'line 3: "soon" under "B" is not a year' in refusal(path)


def test_nested_columns_are_all_sets(table):
    with warned('"division", "family", "genus" are each read as a column of sets'):
        sets = members(table(TREES))
    assert len(sets) == 9 and sets["Pinaceae"] == {"Scots pine", "Stone pine", "Larch"}
    with warned('not used: "genus"'):
        assert len(members(table(TREES, columns={"set": ["division", "family"]}))) == 5
    with warned("repeat --set-column"):
        assert set(members(table(TREES, columns={"set": "division"}))) == {"Conifers", "Flowering"}


def test_columns_that_cross_are_sets_only_when_named(table):
    text = "name,team,site\np,Red,East\nq,Red,West\nr,Blue,East\ns,Blue,North\n"
    with warned("repeat --set-column"):
        assert set(members(table(text))) == {"Red", "Blue"}
    assert members(table(text, columns={"set": ["team", "site"]}))["East"] == {"p", "r"}
    with warned('"Red" is under each of "team", "site"'):
        table(text.replace("North", "Red"), columns={"set": ["team", "site"]})


def test_numbered_columns_of_sets(table):
    with warned("each read as a column of sets"):
        states = table("name,Tag 1,Tag 2\np,Red,Blue\nq,Blue,\n")
    assert members(states) == {"Red": {"p"}, "Blue": {"p", "q"}}


def test_named_columns_may_hold_marks_dates_or_zones(table):
    both = {"columns": {"set": ["A", "B"]}}
    with warned('not used: "C"'):
        assert homes(table("name,A,B,C\np,1,0,1\nq,1,1,1\n", **both)) == {"": {"p": "A", "q": "AB"}}
    with warned('not used: "C"'):
        assert [*homes(table("name,A,B,C\np,2001,,1999\nq,,2002,\n", **both))] == ["2001", "2002"]
    assert homes(table("name,A,B\np,1,Red\nq,0,Red\n", **both)) == {"": {"p": "ARed", "q": "Red"}}
    assert counts(table("A,B,n\nP,Q,3\nP,R,4\n", **both)) == {"P&Q": 3, "P&R": 4}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,left,end,A,B\np,2020,2021,1,0\nq,,,1,1\n", {"shape": "wide"}),
        ("name,since,A,B\np,2020,1,0\nq,2021,1,1\n", {"shape": "wide"}),
        ("name,end year,A,B\np,2020,1,0\nq,,1,1\n", {}),
        ("name,set,since\np,A,2020\nq,A,2021\nq,B,2022\n", {"shape": "long"}),
        ("name,set,year,from\np,A,1990,2020\nq,A,1991,2020\nq,B,1991,2020\n", {"shape": "spans"}),
        ("name,type,year\np,u,A\nq,u,A\nq,u,B\n", {"columns": {"set": "year"}}),
        ("name,set,Notes\n7,A,p\n8,A,q\n8,B,q\n", {"columns": {"element": "Notes"}}),
    ],
)
def test_what_is_stated_beats_the_headers(table, text, options):
    with warned("not used"):
        states = table(text, **options)
    assert len(states.steps) == 1 and members(states) == {"A": {"p", "q"}, "B": {"q"}}


def test_a_stated_column_or_separator_gives_the_zones(table):
    assert counts(table("code,n\n1,30\n2,4\n", columns={"set": "code"}, shape="counts")) == {
        "1": 30,
        "2": 4,
    }
    assert counts(table("zone,n\nA,3\nA~B,9\n", split="~")) == {"A": 3, "A&B": 9}


LISTS, ZONES, LONG = "A,B\np,q\nq,\n", "zone,n\nA,3\nA&B,9\n", "year,name,set\n2020,p,A\n"


@pytest.mark.parametrize(
    ("text", "options", "flag"),
    [
        (LISTS, {"shape": "columns", "columns": {"weight": "B"}}, "--weight-column"),
        ("A,p\nB,q\n", {"shape": "rows", "columns": {"step": "A"}}, "--step-column"),
        ("p\nq\n", {"shape": "list", "columns": {"element": "p"}}, "--element-column"),
        (ZONES, {"shape": "counts", "columns": {"element": "zone"}}, "--element-column"),
        (LONG, {"shape": "long", "columns": {"from": "year"}}, "--from-column"),
        (LISTS, {"split": ";"}, '--split ";"'),
        (ZONES, {"split": ";"}, '--split ";"'),
        (LONG, {"split": ";"}, '--split ";"'),
        (LONG, {"day_first": True}, "--day-first"),
        (ZONES, {"day_first": False}, "--month-first"),
    ],
)
def test_an_option_with_no_effect_is_warned_of(table, text, options, flag):
    with warned(f"{flag} has no effect"):
        table(text, **options)


def test_only_the_set_column_can_be_repeated(table):
    with pytest.raises(InputError, match="only --set-column"):
        table(LONG, columns={"step": ["year", "name"]})

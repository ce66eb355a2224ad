"""Counts and weights in tables: their sums, their decimal marks and their faults."""

import pandas as pd
import pytest
from input_files import refusal, saved, workbook
from test_table_shapes import counts, members, warned

from eulermotion.io.read.reading import read, states_from

pytestmark = pytest.mark.filterwarnings("error")

SUMS = {"A": 17, "B": 4, "A&B": 30}
TOWNS = """year,name,set,people
1990,Ely,Rail,12
1990,Ely,Port,12
1990,Rye,Port,4.5
1990,Deal,Port,20
1990,Hay,,2
2010,Ely,Rail,19
2010,Rye,Rail,5
2010,Rye,Port,
"""


@pytest.fixture
def table(tmp_path):
    return lambda text, name="a.csv", **options: read(saved(tmp_path, name, text), **options)


def weight(header):
    return {"columns": {"weight": header}}


@pytest.mark.parametrize(
    "text",
    [
        "A,B,n\n1,0,10\n1,1,30\n0,1,4\n1,0,7\n",
        "n,A,B\n10,x,\n30,x,x\n4,,x\n7,x,\n",
        "zone,n\nA,10\nB & A,12\nB,4\nA,7\nA & B,18\n",
        "year,zone,n\n2020,A,10\n2020,A&B,30\n2020,B,4\n2020,A,7\n",
    ],
)
def test_rows_that_repeat_a_zone_are_added_up(table, text):
    with warned('already in line .*added up; --weight-column "n"'):
        assert counts(table(text)) == SUMS
    assert counts(table(text, **weight("n"))) == SUMS


@pytest.mark.parametrize(
    "text",
    [
        "Site,A,B,Freq\nEast,1,0,10\nWest,1,0,7\nEast,1,1,30\nWest,0,1,4\n",
        "Site,zone,Freq\nEast,A,10\nWest,A,7\nEast,A & B,30\nWest,B,4\n",
    ],
)
def test_counts_that_are_broken_down_further_are_added_up(table, text):
    with warned("added up"), warned('not used: "Site".*--step-column'):
        assert counts(table(text)) == SUMS
    assert counts(table(text, columns={"step": "Site"})) == {"A": 10, "A&B": 30}


def test_a_column_of_marks_called_value_is_not_added_up(table):
    states = table("Price,Value\n1,1\n1,1\n1,0\n")
    assert counts(states) == {"Price": 1, "Price&Value": 2}


@pytest.mark.parametrize(
    "text",
    [
        "A,B,mass\n1,0,10\n1,1,30\n0,1,4\n1,0,7\n",
        "Part,A,B,mass\np,1,0,10\nq,1,1,30\nr,0,1,4\ns,1,0,7\n",
        "name,set,mass\np,A,10\nq,A,30\nq,B,30\nr,B,4\ns,A,7\n",
        "name,set,from,mass\np,A,1,10\nq,A,1,30\nq,B,1,30\nr,B,1,4\ns,A,1,7\n",
        "Part,A,B,mass\np,2001,,10\nq,2001,2001,30\nr,,2001,4\ns,2001,,7\n",
    ],
)
def test_a_column_of_numbers_that_is_set_aside_can_be_the_weight(table, text):
    with warned('"mass" in each zone, use --weight-column'):
        table(text)
    assert counts(table(text, **weight("mass"))) == SUMS


@pytest.mark.parametrize(
    "text",
    ["zone,n,mass\nA,2,17\nB,3,4\nA & B,9,30\n", "A,B,n,mass\n1,0,2,17\n0,1,3,4\n1,1,9,30\n"],
)
def test_the_weight_chooses_among_columns_of_counts(table, text):
    with warned('"mass" in each zone, use --weight-column'):
        assert counts(table(text)) == {"A": 2, "B": 3, "A&B": 9}
    with warned('not used: "n"'):
        assert counts(table(text, **weight("mass"))) == SUMS


def test_an_element_is_weighed_once_in_each_step(table):
    states = table(TOWNS, **weight("People"))
    assert counts(states) == {"Port": 24.5, "Port&Rail": 12, "": 2}
    assert counts(states, 1) == {"Rail": 19, "Port&Rail": 5}
    assert 'weighted by "People"' in repr(states)


def test_an_element_with_no_weight_is_warned_of(table):
    with warned('line 4: "Rye" has no weight'):
        assert counts(table(TOWNS.replace("4.5", ""), **weight("people")))["Port"] == 20


def test_elements_with_an_unknown_header_are_not_taken_for_zones(table):
    with warned("--weight-column"):
        states = table("Locus,A,B,size\np,1,0,300\nq,1,1,40\n")
    assert members(states) == {"A": {"p", "q"}, "B": {"q"}}


@pytest.mark.parametrize(
    ("cells", "separator", "numbers", "warning"),
    [
        ("700 3.400 12.125", ";", [700, 3400, 12125], '"3.400" .* read as 3400.*thousands'),
        ("700 3.400 12.125", "\t", [700, 3400, 12125], "read as 3400"),
        ("700 3.401 12.125", ",", [700, 3.401, 12.125], ""),
        ("7 3.400 12", ",", [7, 3.4, 12], ""),
        ("7 3.400 12", "\t", [7, 3.4, 12], "read as 3.4,"),
        ("7 3,400 12", ";", [7, 3.4, 12], "read as 3.4,"),
        ("1,250 3,400 12,125", ";", [1.25, 3.4, 12.125], "read as 1.25,"),
        ("700 3,400 12,125", ";", [700, 3400, 12125], "read as 3400"),
        ("700 3,400 12,125", "\t", [700, 3400, 12125], "read as 3400"),
        ("0,5 3.400 12,125", ";", [0.5, 3400, 12.125], ""),
        ("700 3.400 1.200.000", ";", [700, 3400, 1200000], ""),
        ("0.5 3.400 12,125", ";", [0.5, 3.4, 12125], ""),
        ("1.250% 3.400% 12.125%", ";", [1.25, 3.4, 12.125], ""),
    ],
)
def test_one_decimal_mark_serves_the_whole_table(table, cells, separator, numbers, warning):
    rows = zip(["zone", "A only", "B only", "A & B"], ["count", *cells.split()], strict=True)
    text = "".join(separator.join(row) + "\n" for row in rows)
    if warning:
        with warned(warning):
            states = table(text)
    else:
        states = table(text)
    assert counts(states) == dict(zip(SUMS, numbers, strict=True))


def test_typed_numbers_are_never_thousands(table):
    rows = [["zone", "count"], ["A only", 700], ["B only", 3.125]]
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    for states in (table(workbook(rows), "a.xlsx", shape="counts"), states_from(frame)):
        assert counts(states) == {"A": 700, "B": 3.125}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("zone,count\nA,3\nB,n/a\nA&B,9\n", {}, 'line 3: "n/a" under "count" is not a number'),
        ("zone,count\nA,?\nB,?\nA&B,?\n", {}, 'line 2: "?" under "count"'),
        ("zone,votes\nA,3\nB,<5\nA&B,9\n", {}, '"<5" under "votes" is not a number; write only'),
        ("A,B,n\n1,0,3\n0,1,NA\n1,1,9\n", {}, 'use --missing "NA"'),
        ("A,B,n\n1,0,3\n0,1,4\nyes?,1,9\n", {}, 'line 4: "yes?" under "A" is not a mark'),
        ("A,B,A&B\ntbc,4,9\n", {}, '"tbc" under "A"'),
        ("year,A,B,A&B\n2020,1,4,9\n2021,-,4,9\n", {}, 'line 3: "-" under "A"'),
        ("zone,2020,2021\nA,3,4\nB,4,n/a\nA&B,9,9\n", {}, '"n/a" under "2021"'),
        ("zone,count\nA,3\nA,-1\nA&B,9\n", weight("count"), 'line 3: "-1" under "count" is neg'),
        ("zone;n\nA;1,5\nB;2.5\nA&B;3.400\n", {}, 'line 4: "3.400" under "n" could have thousands'),
        ("zone,n\nA,700\nB,3.400\nA&B,9\n", {}, "beside 700; write 3.4000 or 3400"),
        (TOWNS.replace("Port,12", "Port,13"), weight("people"), "13 here, but 12 in line 2"),
        (TOWNS.replace("4.5", "few"), weight("people"), 'line 4: "few" under "people"'),
        ("name,set,w\np,A,\n", weight("w"), "the weight column is empty"),
    ],
)
def test_a_bad_number_is_named_with_its_line(tmp_path, text, options, message):
    assert message in refusal(saved(tmp_path, "a.csv", text), **options)


def test_an_empty_count_is_warned_of(table):
    with warned("line 3: the row has no number"):
        states = table("year,zone,count\n2020.0,A,3\n2020.0,B,\n2020.0,A&B,9\n")
    assert (states.steps[0].label, counts(states)) == ("2020", {"A": 3, "A&B": 9})


def test_a_missing_count_is_nothing_once_it_is_declared(table):
    assert counts(table("zone,count\nA,3\nB,n/a\nA&B,9\n", missing="n/a")) == {"A": 3, "A&B": 9}


@pytest.mark.parametrize(
    "text",
    [
        "zone;count\nA;17\nB;4\nA&B;30\nTotal;51,0\n",
        "year,zone,count\n2020,A,17\n2020,Total,51\n2020,B,4\n2020,A&B,30\n",
        "A,B,A&B,Total\n17,4,30,51\n",
    ],
)
def test_a_total_is_not_a_set(table, text):
    with warned("left out"):
        assert counts(table(text)) == SUMS

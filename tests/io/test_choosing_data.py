"""Rows by conditions, sets from conditions, some of the steps, and a set from each file."""

import datetime
import random

import pandas
import polars
import pytest
from input_files import refusal, saved, workbook

from eulermotion import EulerMotionWarning, InputError, read

pytestmark = pytest.mark.filterwarnings("error")

PORTS = """name;Land and sea;Tons in (k);opened;open now;campaign;berths
a;Trinidad and Tobago;1,5;1998-03-01;yes;1998-99;2
b;Côte d'Ivoire;10;1998-12-31;no;2011-12;10,0
c;Korea, South;NA;1999-01-01;yes;2012-13;1
d;Trinidad;-2;;no;2000-01;
e;Congo (Kinshasa);1.200,5;2004-07-09;;1999-00;3
"""
JOINED = "country,A,B\nx,1971-1989,1990\ny,1975,\nz,1999,2004\n"


def homes(states):
    return {
        step.label: " ".join(
            f"{e}:{''.join(sorted(z))}" for e, z in sorted(step.content.homes.items())
        )
        for step in states.steps
    }


def members(source, condition, **options):
    (step,) = read(source, define={"S": condition}, **options).steps
    return "".join(sorted(name for name, zone in step.content.elements.items() if zone))


@pytest.mark.parametrize(
    "condition, expected",
    [
        ("Land and sea = Trinidad and Tobago", "a"),
        ("land AND sea = trinidad and open now = no", "d"),
        ("Land and sea in (Korea, South, Côte d'Ivoire, Congo (Kinshasa))", "bce"),
        ("`Land and sea` not in ['Côte d''Ivoire', \"Trinidad\"]", "ace"),
        ("(Land and sea = Congo (Kinshasa))", "e"),
        ("Tons in (k) > 1.5", "be"),
        ("Tons in (k) <= 1,5", "ad"),
        ("Tons in (k) >= 1200", "e"),
        ("not Tons in (k) > 0", "cd"),
        ("Tons in (k) = ''", "c"),
        ("Tons in (k) < berths", "a"),
        ("berths = 10", "b"),
        ("berths != 1.0", "abde"),
        ("berths in 2..3, 10", "abe"),
        ("opened = 1998", "ab"),
        ("opened > 1998", "ce"),
        ("opened <= 1998", "ab"),
        ("opened < 31 December 1998", "a"),
        ("campaign >= 2000 and campaign < 2012", "bd"),
        ("open now", "ac"),
        ("open now = 1 or berths = 3 and opened = 2004", "ace"),
        ("(open now = TRUE or berths = 3) and not (opened = 1998)", "ce"),
        ("name < c", "ab"),
    ],
)
def test_conditions(tmp_path, condition, expected):
    assert members(saved(tmp_path, "ports.csv", PORTS), condition) == expected


def test_conditions_agree_with_python_on_random_formulas():
    chance = random.Random(1)
    rows = [{"name": n, "p": chance.randrange(9), "q": chance.randrange(9)} for n in "abcdefghijk"]

    def formula(depth):
        if not depth:
            sign = chance.choice(["<", "<=", ">", ">=", "!="])
            return f"{chance.choice('pq')} {sign} {chance.randrange(9)}"
        form = chance.choice(
            ["{} and {}", "{} or {}", "not {} or {}", "not ({} and {})", "({} or {})"]
        )
        return form.format(formula(depth - 1), formula(chance.randrange(depth)))

    for text in (f"{formula(3)} or name == 'a'" for _ in range(40)):
        assert members(rows, text) == "".join(r["name"] for r in rows if eval(text, dict(r)))


@pytest.mark.parametrize(
    "options, message",
    [
        ({"where": "berth = 1"}, 'no column "berth"; did you mean "berths"?'),
        ({"where": "Land and sea != Trinidda"}, 'did you mean "Trinidad"?'),
        ({"define": "S: berths = 8"}, 'the nearest is "10,0"'),
        ({"where": "open now and berths > 2 and opened > 1900"}, 'because of "berths > 2"'),
        ({"where": ["berths > 2", "open now"]}, '"open now" keeps no row; the conditions before'),
        ({"where": "berths > few"}, "cannot be compared"),
        ({"where": "name > 3"}, "cannot be compared"),
        ({"where": "opened > 1990s"}, "cannot be compared"),
        ({"where": "(berths > 1"}, "closing"),
        ({"where": "berths"}, "expected =, !="),
        ({"where": "name = 'a"}, "not closed"),
        ({"where": "not " * 500 + "open now"}, "levels of nesting"),
        ({"define": "S: open now", "shape": "counts"}, "--define cannot be used"),
    ],
)
def test_bad_conditions(tmp_path, options, message):
    assert message in refusal(saved(tmp_path, "ports.csv", PORTS), **options)


def test_a_word_among_numbers_is_refused_only_where_it_matters(tmp_path):
    path = saved(tmp_path, "a.csv", "name,size\na,1\nb,secret\nc,5\n")
    assert 'line 3: "secret"' in refusal(path, define="S: size > 2")
    assert members(path, "size > 2", missing="secret") == "c"
    assert members(path, "size != secret and size > 2") == "c"


def test_dates_in_doubt_are_refused_only_if_it_matters(tmp_path):
    path = saved(tmp_path, "a.csv", "name,born\na,01/06/2020\nb,06/01/2020\nc,01/01/2021\n")
    assert members(path, "born = 2020") == "ab"
    assert "--day-first" in refusal(path, define="S: born < 2020-03")
    assert members(path, "born < 2020-03", day_first=True) == "b"


def test_typed_cells(tmp_path):
    days = [datetime.datetime(year, 5, 1) for year in (1999, 2000, 2001, 2002)]
    data = {"name": [*"abcd"], "born": days, "n": [1.0, 1.0, None, 1.0], "ok": [True] * 3 + [False]}
    book = saved(tmp_path, "a.xlsx", workbook([[*data], *zip(*data.values(), strict=True)]))
    for source in (book, pandas.DataFrame(data), polars.DataFrame(data)):
        assert members(source, "born >= 2000 and n = 1 and ok = 1") == "b"


COUNCIL = """year,town,party,bloc,rules,seats,note
2000,Ely,x,L,1,5,#REF!
,Ely,y,R,0,3,
,Rye,x,L,0,9,
2004,Rye,x,L,1,1,
,Ely,x,L,0,2,
,Ely,y,R,1,6,
"""


def test_defined_sets_beside_a_column_of_sets_and_weights(tmp_path):
    path = saved(tmp_path, "a.csv", COUNCIL)
    options = {"where": "town = Ely", "define": ["Z: rules = 1", "B: seats > 4"]}
    columns = {"element": "party", "set": "bloc", "weight": "seats"}
    with pytest.warns(EulerMotionWarning, match="that of the row above"):
        states = read(path, columns=columns, **options)
        bare = read(path, columns={"element": "party"}, **options)
    assert homes(states) == {"2000": "x:BLZ y:R", "2004": "x:L y:BRZ"}
    assert homes(bare) == {"2000": "x:BZ y:", "2004": "x: y:BZ"}
    assert states.steps[0].content.contours == ("Z", "B", "L", "R")
    assert states.steps[1].content.counts == {frozenset("L"): 2, frozenset("BRZ"): 6}


def test_rows_that_are_merged_are_warned_of_with_what_parts_them(tmp_path):
    path = saved(tmp_path, "a.csv", "year,town,name,on\n1,E,a,1\n1,R,a,0\n2,E,a,1\n")
    with pytest.warns(EulerMotionWarning, match='already in line 2.*differ under "town"'):
        read(path, define="S: on")
    assert homes(read(path, define="S: on", shape="long")) == {"1": "a:S", "2": "a:S"}


def test_a_column_that_only_chose_the_rows_is_no_set(tmp_path):
    path = saved(
        tmp_path, "a.csv", "name,A,B,old,age\nx,1,0,0,20\ny,0,1,0,30\nz,1,1,1,40\nw,1,1,0,9\n"
    )
    (step,) = read(path, where=["old = 0", "age > 10"]).steps
    assert step.content.contours == ("A", "B") and [*step.content.elements] == ["x", "y"]


def test_defined_sets_of_spans(tmp_path):
    path = saved(tmp_path, "a.csv", "name,post,from,to\nx,chair,1990,1994\nx,clerk,1995,\n")
    assert homes(read(path, define="C: post = chair", steps="1992,2000")) == {
        "1992": "x:C",
        "2000": "x:",
    }


DATES = ["1998-01-01", "1998-12-31", "2000-06-01", "2002-12-31", "2003-01-01"]


@pytest.mark.parametrize(
    "labels, steps, expected",
    [
        (DATES, "1998..2002", "0123"),
        (DATES, "1999-", "234"),
        (DATES, "..1998", "01"),
        (DATES, "2003, 1998", "014"),
        (DATES, "1998..2002 every 2", "123"),
        (DATES, "2-3", "12"),
        (DATES, (2, -2), "123"),
        (DATES, [1, -1], "04"),
        (DATES, "1998-12-31..2000-06", "12"),
        (["1999-00", "2000-01", "2011-12", "2012-13"], "2000..2011", "12"),
        (["Spring 2004", "Fall 2004", "Spring 2005"], 2004, "01"),
        (["10", "20", "30", "40"], "15..35", "12"),
        (["a, b", "c-d", "e", "f"], "a, b..c-d", "01"),
        (["a", "b", "c", "d"], "every 2", "02"),
    ],
)
def test_steps(labels, steps, expected):
    states = read({label: {"A": {"x"}} for label in labels}, steps=steps)
    assert [*homes(states)] == [labels[int(index)] for index in expected]


@pytest.mark.parametrize(
    "steps, message",
    [
        ("1999", "the nearest is"),
        ("2002..1998", "ends before"),
        ("2-9", "no step '9'"),
        ("1990s", "no step"),
    ],
)
def test_steps_that_are_not_there(steps, message):
    with pytest.raises(InputError, match=message):
        read({label: {"A": {"x"}} for label in DATES}, steps=steps)


def test_dates_of_joining_give_any_year(tmp_path):
    path = saved(tmp_path, "a.csv", JOINED)
    assert homes(read(path, steps="1970..2000 every 15")) == {
        "1970": "x: y: z:",
        "1985": "x:A y:A z:",
        "2000": "x:B y:A z:A",
    }
    assert [*homes(read(path, steps="1980..2100"))] == ["1980", "1989", "1990", "1999", "2004"]
    path = saved(
        tmp_path, "b.csv", "name,set,from,to\nx,A,1990-01-01,1995-06-30\ny,A,1995-07-01,\n"
    )
    assert homes(read(path, steps=[1994, 1995])) == {"1994": "x:A", "1995": "y:A"}


def test_a_story_keeps_the_slides_of_the_chosen_steps():
    story = {"slides": [{"step": 1}, {"step": 3, "caption": "last"}]}
    states = read({"steps": [{"sets": {"A": [n]}} for n in "xyz"], "story": story}, steps="2-3")
    assert [(slide.step, slide.caption) for slide in states.story.slides] == [("2", "last")]


def files(folder, **texts):
    return [saved(folder, f"{name}.csv", text) for name, text in texts.items()]


def test_each_file_is_a_set_over_time(tmp_path):
    paths = files(tmp_path, N="year,country\n1,x\n2,x\n2,y\n", E="year,country\n1,z\n2,z\n2,x\n")
    assert homes(read(*paths)) == {"1": "x:N z:E", "2": "x:EN y:N z:E"}
    assert homes(read(*paths, where="country != y", steps=2)) == {"2": "x:EN z:E"}
    assert 'no "w" under' in str(
        pytest.raises(InputError, read, *paths, where="country != w").value
    )
    paths = files(tmp_path, N="country,joined\nx,1949\ny,1999\n", E="name,from,to\nx,1973,2019\n")
    assert homes(read(*paths, steps="1980,2020")) == {"1980": "x:EN y:", "2020": "x:N y:N"}


def test_a_guess_at_several_files_is_said(tmp_path):
    paths = files(tmp_path, N="country,year\nx,1949\ny,1999\n", E="country,year\nx,1958\ny,2004\n")
    with pytest.warns(EulerMotionWarning, match="when each joined"):
        assert homes(read(*paths))["1999"] == "x:EN y:N"
    paths = files(tmp_path, N="year,Leaf\n2001,a\n2001,b\n", E="year,Leaf\n2002,a\n2002,c\n")
    assert "--shape dated-list" in str(pytest.raises(InputError, read, *paths).value)
    with pytest.warns(EulerMotionWarning, match='lists nobody at "2002"'):
        assert (
            homes(read(*paths, shape="dated-list", columns={"step": "year"}))["2002"] == "a:E c:E"
        )
    paths = files(tmp_path, N="Day,Night\na,a\nb,\n", E="Day,Night\na,b\nb,\n")
    assert homes(read(*paths)) == {"N": "a:DayNight b:Day", "E": "a:Day b:DayNight"}

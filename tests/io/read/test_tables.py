"""Tables as people keep them."""

import datetime
import io
import unicodedata

import pytest
from input_files import refusal, saved, workbook

from eulermotion.io.read.reading import read, states_from
from eulermotion.io.read.text_files import read_text
from eulermotion.support.errors import EulerMotionWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")

LONG = """step,element,set
9,Zoë,R&D
9,Zoë,NO
9,007,R&D
9,NA,
10,Zoë,NO
10,"Lee, Jo",1.10
"""
MEANING = states_from(
    [
        {"label": 9, "sets": {"R&D": ["Zoë", "007"], "NO": ["Zoë"]}, "elements": ["NA"]},
        {"label": 10, "sets": {"NO": ["Zoë"], "1.10": ["Lee, Jo"]}},
    ]
)
ROWS = [
    ["step", "element", "set"],
    [9, "Zoë", "R&D"],
    [9, "Zoë", "NO"],
    [9, "007", "R&D"],
    [9, "NA", None],
    [10, "Zoë", "NO"],
    [10, "Lee, Jo", "1.10"],
]
WIDE = (
    'Year,Who,R&D,NO,1.10\n10,Zoë,0,TRUE,\n10,"Lee, Jo",no,,Yes\n9,Zoë,x,1\n9,007,✓\n9,NA,FALSE\n'
)
SPANS = 'element,set,from,to\nZoë,R&D,9,9\nZoë,NO,,\n007,R&D,9,9\nNA,,9,9\n"Lee, Jo",1.10,10,now\n'


def separated(separator):
    return LONG.replace(",", separator).replace(f'"Lee{separator} Jo"', "Lee, Jo")


def headed(header):
    return LONG.replace("step,element,set", header)


SAME = {
    "long": LONG,
    "wide": WIDE,
    "wide with an unknown element header": WIDE.replace("Who", "Colleague"),
    "wide with decimals": WIDE.replace(",0,", ",0.00,").replace(",1\n", ",1.000e+00\n"),
    "long with marks": headed("step,element,set,is_member")
    .replace("\n9,", ",TRUE\n9,")
    .replace("\n10,", ",yes\n10,")
    .replace("is_member,TRUE", "is_member")
    .replace("1.10\n", "1.10,1\n10,Zoë,R&D,FALSE\n9,NA,NO,\n"),
    "spans": SPANS,
    "spans from pandas": SPANS.replace("now", "NaN"),
    "spans with other headers": SPANS.replace("from,to", "Start year,EndDate"),
    "semicolons": separated(";"),
    "tabs": separated("\t"),
    "bars": separated("|"),
    "declared separator": "sep=:\n" + separated(":"),
    "windows": "\ufeff" + LONG.replace("\n", "\r\n"),
    "old mac": LONG.replace("\n", "\r"),
    **{code: LONG.encode(code) for code in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "decomposed": unicodedata.normalize("NFD", LONG),
    "spaces": LONG.replace("9,", " 9 ,\xa0").replace('10,"Lee, Jo"', '10, "Lee, Jo" '),
    "title": 'Staff, by year;\n"Made by",x,y\n,,\n' + LONG.replace("\n10", "\n\n,,\n10"),
    "synonyms": headed("YEAR,Member name,Groups"),
    "one unknown header": headed("Year,Colleague,Team"),
    "joined files": LONG.replace("10,Zoë", "step,element,set\n10,Zoë"),
    "ruled": headed("step,element,set\n---,---,---"),
    "kept as text": LONG.replace("007", '="007"'),
    "row numbers": "".join(f"{n or ''},{line}\n" for n, line in enumerate(LONG.splitlines())),
}


@pytest.fixture
def table(tmp_path):
    return lambda text, **options: read(saved(tmp_path, "a.csv", text), **options)


@pytest.mark.parametrize("form", SAME)
def test_every_form_reads_alike(table, form):
    assert table(SAME[form]) == MEANING


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (LONG.encode("cp1252"), 'line 2: not UTF-8, so read as Windows-1252; if "Zoë"'),
        (LONG.replace("9,007", ",007"), "line 4: rows with no step"),
        (LONG + "Source: payroll\n", 'line 8: "Source: payroll" is taken for a note'),
        (WIDE + "Total,,2,2,1\n", "line 7: the row of totals"),
        (headed("step,element,set,notes").replace("9,NA,", "9,NA,,new"), 'not used: "notes"'),
        (LONG + "9,,NO\n", "line 8: the row names no element"),
    ],
)
def test_a_guess_is_never_silent(table, text, warning):
    with pytest.warns(EulerMotionWarning, match=warning):
        assert table(text) == MEANING


def test_options_name_the_columns_and_the_encoding(table, tmp_path):
    text = "Шаг,Имя,Клуб\n1,Аня,Хор\n".encode("cp1251")
    with pytest.warns(EulerMotionWarning, match='if "Øàã" is misspelt.*--encoding'):
        read_text(saved(tmp_path, "b.csv", text))
    with pytest.raises(InputError, match="line 1: the text is not valid utf-8"):
        table(text, encoding="utf-8")
    columns = {"step": "шаг", "element": "Имя", "set": "Клуб"}
    [step] = table(text, encoding="cp1251", columns=columns).steps
    assert (step.label, step.content.elements) == ("1", {"Аня": {"Хор"}})
    with pytest.raises(InputError, match='no column "elment"; did you mean "element"'):
        table(LONG, columns={"element": "elment"})


def test_a_table_without_steps_is_one_diagram(table):
    [step] = table(",Team,Left,Choir,Band\nAda,1,0,1,0\nBo,0,1,0,0\n").steps
    assert step.label == ""
    assert step.content.elements == {"Ada": {"Team", "Choir"}, "Bo": {"Left"}}
    assert step.content.empty_sets == ("Band",)
    assert table("name,Group,Club\nAda,x,x\n").steps[0].content.contours == ("Group", "Club")


def test_empty_steps_and_sets(table):
    first, second, third = table("step,element,set\n1,a,A\n2,,\n3,,B\n").steps
    assert (first.content.contours, second.content.contours) == (("A",), ())
    assert third.content.empty_sets == ("B",)


def steps_table(labels):
    return "step;element;set\n" + "".join(f"{label};a;A\n" for label in labels)


@pytest.mark.parametrize(
    "labels",
    [
        ["-1", "2.5", "9", "10", "1e2"],
        ["1,5", "2", "10,25"],
        ["1.1", "1.2", "1.10"],
        ["3", "3.8", "3.9", "3.10", "4.0"],
        ["0.9", "0.9.2", "0.10.1"],
        ["v1.9", "v1.11", "v2"],
        ["0.05", "0.1", "0.15", "0.2"],
        ["1.2.19", "1.1.20"],
        ["2020", "2020-02-01", "2020-11", "2021-01-05T08:00:00+02:00", "2021-01-05 07:00"],
        ["31/12/2019", "02/01/2020", "01/02/2020"],
        ["12/31/99", "1/2/00", "2/1/00"],
        ["01/02/2020", "01/03/2020"],
        ["11.2020", "02.2021"],
        ["Dec 2019", "3rd March 2020", "April 1, 2020", "Tue, 05-May-20"],
        ["Q4 2019", "2020-Q1", "Q2 2020"],
        ["9:30 am", "12:15 pm", "13:00"],
    ],
)
def test_numbers_and_dates_sort(table, labels):
    assert [step.label for step in table(steps_table(reversed(labels))).steps] == labels


def test_versions_are_told_by_their_header_or_by_the_files_order(table):
    def labels(text):
        return [step.label for step in table(text).steps]

    text = steps_table(["3.11", "3.12", "3.9"])
    assert labels(text) == ["3.11", "3.12", "3.9"]
    assert labels(text.replace("step", "Release")) == ["3.9", "3.11", "3.12"]
    assert labels(steps_table(["3.8", "3.9", "3.11"])) == ["3.8", "3.9", "3.11"]
    with pytest.warns(EulerMotionWarning, match="put a v before each"):
        assert labels(steps_table(["0.5", "0.25"])) == ["0.25", "0.5"]


def test_words_keep_the_files_order(table):
    labels = ["before", "after", "S10", "S2", "3"]
    assert [step.label for step in table(steps_table(labels)).steps] == labels
    with pytest.warns(EulerMotionWarning, match='line 3: the step "2O21" is not a number'):
        table(steps_table(["2022", "2O21", "2020"]))


def test_dates_that_could_go_either_way_need_the_flag(table):
    text = steps_table(["01/02/2020", "02/01/2020"])
    with pytest.raises(InputError, match="line 3: .*--day-first or --month-first"):
        table(text)
    assert table(text, day_first=True).steps[0].label == "02/01/2020"
    assert table(text, day_first=False).steps[0].label == "01/02/2020"
    with pytest.raises(InputError, match='"13/01/2020" is not a month-first date'):
        table(steps_table(["13/01/2020"]), day_first=False)


def test_a_span_includes_its_whole_last_period(table):
    steps = table("name,set,from,to\na,A,2019,2020\nb,A,2020-06-01,\n,,2021\n").steps
    assert {step.label: "".join(step.content.elements) for step in steps} == {
        "2019": "a",
        "2020": "a",
        "2020-06-01": "ab",
        "2021": "b",
    }


def test_spans_of_numbered_words_and_an_unseen_end(table):
    with pytest.warns(EulerMotionWarning, match='"b" is not seen to leave'):
        steps = table("name,set,from,to\na,A,S9,\nb,A,S2,S10\n").steps
    assert [step.label for step in steps] == ["S2", "S9", "S10"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LONG.replace('"', ""), 'line 7: "1.10" is beyond the last column; put quotes'),
        (LONG.replace("9,007", '9,"007'), "line 4: a quote is not closed"),
        (LONG.replace("007", "#REF!"), "line 4: a cell holds the spreadsheet error #REF!"),
        (LONG.encode().replace(b"NA", b"N\x81"), "neither UTF-8 nor Windows-1252; name its"),
        ("A,A,B,count\n1,0,0,5\n0,1,1,3\n0,0,1,2\n", 'two columns are headed "A"'),
        ("step,element,set\n", "no rows under the header"),
        ("step,element,set\n1,,A\n", "the element column is empty"),
        ("step,element,set\n,a,A\n", "line 2: the row has no step"),
        (headed("year,dish,diet"), "--element-column"),
        (headed("sitting,element,set"), 'if "sitting" holds the steps, name it with --step-column'),
        ("year,month,name,set\n2020,5,a,A\n", "could each be the step column"),
        ("name,A,B\na,x,x\nb,x,maybe\n", 'line 3: "maybe" under "B" is not a mark'),
        ("name,A,A\na,x,x\n", 'two columns are headed "A"'),
        ("name,set,from,to\na,A,5,3\n", 'line 2: the span ends at "3", before it starts at "5"'),
        (steps_table(["13/01/2020", "01/13/2020"]), "write all dates one way"),
        (steps_table(["500", "1,000"]), "thousands or decimals"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, message):
    assert message in refusal(saved(tmp_path, "a.csv", text))


def test_a_workbook_reads_as_it_is_shown(tmp_path):
    def edit(sheet):
        sheet["B4"], sheet["C7"] = 7, 1.1
        sheet["B4"].number_format, sheet["C7"].number_format = "000", "0.00"
        sheet.merge_cells("A2:A5")
        sheet.merge_cells("B2:B3")
        sheet.parent.create_sheet("Read me", 0).append(["See the next sheet", "Thanks"])

    path = saved(tmp_path, "a.xlsx", workbook(ROWS, edit))
    assert read(path) == read(path, sheet="sheet") == MEANING
    assert 'did you mean "Sheet"' in refusal(path, sheet="Shet")


def test_a_workbooks_dates_and_truth_values(tmp_path):
    def edit(sheet):
        sheet["A3"].number_format = "mmm yyyy"

    rows = [
        ["date", "name", "A", "B"],
        [datetime.datetime(2021, 3, 2), "a", True, False],
        [datetime.datetime(2021, 2, 1), "a", 0, 1],
    ]
    steps = read(saved(tmp_path, "a.xlsx", workbook(rows, edit))).steps
    assert [(step.label, step.content.contours) for step in steps] == [
        ("2021-02", ("B",)),
        ("2021-03-02", ("A",)),
    ]


def test_a_damaged_workbook(tmp_path):
    assert "not an xlsx workbook" in refusal(saved(tmp_path, "a.xlsx", workbook(ROWS)[:-200]))


def test_pandas_tables():
    pandas = pytest.importorskip("pandas")
    long = pandas.DataFrame(ROWS[1:], columns=ROWS[0])
    assert states_from(long) == states_from(long.convert_dtypes()) == MEANING
    assert states_from(long.set_index(["step", "element"])) == MEANING
    assert states_from(pandas.read_csv(io.StringIO(WIDE), dtype=str, na_filter=False)) == MEANING
    marks = pandas.DataFrame({"A": [True, False], "B": [1.0, float("nan")]}, index=["a", "b"])
    assert states_from(marks).steps[0].content.elements == {"a": {"A", "B"}, "b": set()}
    with pytest.raises(InputError, match="row 1: a cell holds a list"):
        states_from(pandas.DataFrame({"element": ["a"], "set": [["A", "B"]]}))


def test_polars_tables():
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame(ROWS[1:], schema=["t", "element", "set"], orient="row")
    named = {"step": "t"}
    assert states_from(frame, columns=named) == states_from(frame.lazy(), columns=named) == MEANING


def test_elements_that_look_like_marks(tmp_path):
    diagram = read(saved(tmp_path, "a.csv", "name,A,B\nx,1,0\ny,1,1\n")).steps[0].content
    assert diagram.elements == {"x": {"A"}, "y": {"A", "B"}}


def test_a_list_of_sets_in_one_cell_gets_a_warning(tmp_path):
    with pytest.warns(EulerMotionWarning, match='line 3: "A; B" is read as one set'):
        read(saved(tmp_path, "a.csv", "name,groups\nAnn,A\nBo,A; B\n"))


def test_a_span_with_a_vague_end_is_refused(tmp_path):
    rows = "element,set,from,to\nAnn,A,2001,2005\nBo,A,about 1998,2003\n"
    assert 'line 3: "about 1998" is not a number' in refusal(saved(tmp_path, "a.csv", rows))


def test_a_melted_table(tmp_path):
    rows = "name,variable,value\nAnn,A,1\nBo,A,0\nAnn,B,1\nBo,B,1\n"
    diagram = read(saved(tmp_path, "a.csv", rows)).steps[0].content
    assert diagram.elements == {"Ann": {"A", "B"}, "Bo": {"B"}}

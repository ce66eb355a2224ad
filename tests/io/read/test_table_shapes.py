"""Lists of members, tables of counts, and tables that could be read in two ways."""

import json
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from input_files import refusal, repacked, saved, workbook

import eulermotion
from eulermotion.io.read.reading import read, states_from
from eulermotion.support.errors import EulerMotionWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")

GENES = {"Leaf": {"g1", "g2", "g3"}, "Root": {"g3", "g4"}}
COUNTS = {"A": 10, "B": 4, "A&B": 30}


def members(states, step=0):
    diagram = states.steps[step].content
    return {s: {n for n, zone in diagram.elements.items() if s in zone} for s in diagram.contours}


def counts(states, step=0):
    return {"&".join(sorted(zone)): n for zone, n in states.steps[step].content.counts.items()}


@pytest.fixture
def table(tmp_path):
    return lambda text, name="a.csv", **options: read(saved(tmp_path, name, text), **options)


def warned(match):
    return pytest.warns(EulerMotionWarning, match=match)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Leaf,Root\ng1,g3\ng2,g4\ng3,\n", "a.csv"),
        ("Screen 4\n\nRoot;Leaf\ng4;g1\ng3;g2\n;g3\n", "a.csv"),
        ("Leaf,Root\ng1,\ng2,\ng3,g3\n,g4\n", "a.csv"),
        (",Leaf,Root\n0,g1,g3\n1,g2,g4\n2,g3,\n", "a.csv"),
        ("Leaf\tin drought\tg1\tg2\tg3\nRoot\t\tg3\tg4\t\n", "a.gmt"),
        ("Leaf\tRoot\ng1\t1\t0\ng2\t1\t0\ng3\t1\t1\ng4\t0\t1\n", "a.tsv"),
        ('"Leaf" "Root"\n"g1" 1 0\n"g2" 1 0\n"g3" 1 1\n"g4" 0 1\n', "a.txt"),
        ("gene\tset\n1\tg1\tLeaf\n2\tg2\tLeaf\n3\tg3\tLeaf\n4\tg3\tRoot\n5\tg4\tRoot\n", "a.tsv"),
        (workbook([["Leaf", "Root"], ["g1", "g3"], ["g2", "g4"], ["g3"]]), "a.xlsx"),
    ],
)
def test_lists_and_r_tables_read_without_a_word(table, text, name):
    assert members(table(text, name)) == GENES


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Leaf,Root\ng1,g3\ng2,g4\ng3,NA\n", 'line 4: "NA" is taken for an empty cell'),
        ('"","Leaf","Root"\n"1","g1","g3"\n"2","g2","g4"\n"3","g3",NA\n', '"NA" is taken for an'),
        ("Leaf,Root\ng1,g3\ng2,g4\ng3,g4\n", "--shape columns.*--shape long"),
        ("id,Leaf,Root,p\ng1,1,0,1\ng2,1,0,0\ng3,1,1,0.5\ng4,0,1,1\n", 'not marks.*"p"'),
        ("Locus,Type,Leaf,Root\ng1,a,x,\ng2,a,x,\ng3,b,x,x\ng4,a,,x\n", 'not marks.*"Type"'),
        ("Locus,Leaf,Root\ng1,1,0\ng2,1,0\ng3,1,0\ng4,0,1\ng3,0,1\n", "line 6: .*rows are merged"),
    ],
)
def test_what_is_set_aside_or_merged_is_warned_of(table, text, warning):
    with warned(warning):
        assert members(table(text)) == GENES


def test_the_summary_says_what_was_read(table):
    states = table("year,Leaf,Root\n2020,a,a\n2020,b,\n2021,a,b\n")
    assert repr(states) == "<States: 2 steps, 2 sets, 2 elements, read as one column for each set>"
    assert members(states, 1) == {"Leaf": {"a"}, "Root": {"b"}}


def test_two_shapes_that_fit_are_both_named_and_the_flag_settles_it(table):
    text = "Tutors,Players\nAnn,Bo\nBo,Cy\n"
    with warned("--shape columns.*--shape long"):
        assert members(table(text)) == {"Tutors": {"Ann", "Bo"}, "Players": {"Bo", "Cy"}}
    assert set(members(table(text, shape="columns"))) == {"Tutors", "Players"}
    with warned("--nest"):
        assert members(table(text, shape="long")) == {"Ann": {"Bo"}, "Bo": {"Cy"}}
    with warned("--shape long.*--shape columns"):
        table("Leaf,Root\ng1,g3\ng2,g4\ng3,\n", columns={"element": "Leaf"})


@pytest.mark.parametrize(
    "text",
    [
        "Leaf,g1,g2,g3\nRoot,g3,g4\n",
        "Ann,Cats\nBo,Cats\nCy,Dogs\n",
        "Taxon,Soil,Water\nt1,5,12\nt2,12,7\n",
        "Wet,Dry\n0.5,1.5\n1.5,2.5\n",
    ],
)
def test_other_tables_are_not_taken_for_lists(tmp_path, text):
    assert "--shape" in refusal(saved(tmp_path, "a.csv", text))


def test_a_row_for_each_set_by_the_flag(table):
    assert members(table("Leaf,g1,g2,g3\nRoot,g3,g4\n", shape="rows")) == GENES


def test_a_list_in_each_file(tmp_path):
    leaf = saved(tmp_path, "Leaf.txt", "g1\ng2\n\ng3\n")
    root = saved(tmp_path, "Root.csv", '"","x"\n"1","g3"\n"2","g4"\n')
    states = read(leaf, root)
    assert len(states.steps) == 1 and members(states) == GENES
    people = saved(tmp_path, "Staff.txt", "Name\nLee, Jo\nAnn\nBo\n")
    with warned('"Name" is taken for a header'):
        assert members(read(people)) == {"Staff": {"Lee, Jo", "Ann", "Bo"}}
    (tmp_path / "old").mkdir()
    assert "old/Leaf" in members(read(leaf, saved(tmp_path, "old/Leaf.txt", "g1\ng9\n")))
    with warned("--shape list.*--shape columns"):
        read(saved(tmp_path, "a.csv", "Stem\ng1\n"))


@pytest.mark.parametrize(
    "text",
    [
        "set,count\nA,10\nB,4\nA&B,30\n",
        "Region;Genes\nA only;10\nB only;4\nA ∩ B;30\n",
        "A,10\nB,4\nA & B,30\n",
        'sets,n\nA,10\nB,4\n"A,B",30\n',
        "zone,size\nA,10\nB,4\nBoth,30\n",
        "A,B,Freq\n1,0,10\n0,1,4\n1,1,30\n0,0,0\n",
        "A,B,A&B\n10,4,30\n",
    ],
)
def test_tables_of_counts(table, text):
    assert counts(table(text)) == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        'year,zone,count\n2021,A,"1,200"\n2020,A,10\n2020,B,4\n2020,A&B,30\n',
        "year,A,B,A&B\n2020,10,4,30\n2021,1200,,0\n",
        "zone,2020,2021\nA,10,1200\nB,4,0\nA&B,30,\n",
    ],
)
def test_tables_of_counts_with_steps(table, text):
    states = table(text)
    assert [step.label for step in states.steps] == ["2020", "2021"]
    assert (counts(states), counts(states, 1)) == (COUNTS, {"A": 1200})


def test_counts_that_may_include_their_overlaps(table):
    text = "set,count\nA,10\nR&D,4\nA & R&D,3\n"
    with warned("--shape counts.*--shape inclusive-counts"):
        assert counts(table(text)) == {"A": 10, "R&D": 4, "A&R&D": 3}
    assert counts(table(text, shape="inclusive-counts")) == {"A": 7, "R&D": 1, "A&R&D": 3}


def test_a_row_that_says_only_is_not_inclusive(table):
    states = table("zone,n\nA only,10\nB,4\nA & B,3\nneither,2\n", shape="inclusive-counts")
    assert counts(states) == {"A": 10, "B": 1, "A&B": 3, "": 2}


def test_a_stated_shape_beats_the_guess_that_a_text_is_an_argument(tmp_path):
    (path := tmp_path / "Songs.txt").write_text("All cats are grey\nNo dogs are blue\n")
    assert members(read(path, shape="list")) == {"Songs": {"All cats are grey", "No dogs are blue"}}


def test_shares(table):
    states = table("zone,percent\nA,10\nB,4\nA&B,30\n")
    assert states == states_from([{"counts": {"A": "10%", "B": "4 %", "A&B": "30%"}}])
    assert states.steps[0].content.shares
    with pytest.raises(InputError, match="add up to 130%.*inclusive"):
        states_from([{"counts": {"A": "60%", "B": "50%", "A&B": "20%"}}])
    with pytest.raises(InputError, match="a share like the others"):
        states_from([{"counts": {"A": "60%", "B": 50}}])


def test_marks_with_no_element_column_are_counted(table):
    assert counts(table("A,B\nx,\nx,x\nx,x\nno,no\n")) == {"A": 1, "A&B": 2, "": 1}
    with warned('not marks.*"Sex"'):
        states = table("Sex,A,B\nF,1,0\nM,1,1\nM,1,1\nF,0,1\n")
    assert counts(states) == {"A": 1, "B": 1, "A&B": 2}


def test_na_may_be_a_name(table):
    assert members(table("UN,AU\nFR,ZA\nZA,NA\nNA,\n"))["AU"] == {"ZA", "NA"}
    assert "NA" in members(table("Leaf,Root\ng1,g1\ng2,NA\n", missing=""))["Root"]
    long = "gene,set\ng1,Leaf\nNA,Leaf\nNA,Root\ng2,Root\n"
    with warned('line 3: "NA" is read as an element.*--missing'):
        table(long)
    assert members(
        table(long.replace("NA,Root\n", "g3,NA\n").replace("NA,Leaf\n", ""), missing="NA")
    ) == {"Leaf": {"g1"}, "Root": {"g2"}}


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("gene,set\ng1,Leaf\ng2,Leaf\ng3,Leaf; Root\ng4,Root\n", ";"),
        ("gene,set\ng1,Leaf\ng2,Leaf\ng3,Leaf/Root\ng4,Root\n", "/"),
        ("gene,set\ng1,['Leaf']\ng2,['Leaf']\ng3,\"['Leaf', 'Root']\"\ng4,['Root']\n", ","),
        ('set,members\nLeaf,"g1, g2, g3"\nRoot,"g3, g4"\n', ","),
    ],
)
def test_several_names_in_a_cell(table, text, separator):
    with warned(f'is read as one .*--split "{separator}"'):
        table(text)
    assert members(table(text, split=separator)) == GENES


def test_a_gap_between_two_spans_shows_or_is_warned_of(table):
    text = "name,set,from,to\nAnn,A,2001,\nBo,A,2001,2003\nBo,A,{},\n"
    steps = table(text.format(2007)).steps
    assert [(s.label, "Bo" in s.content.elements) for s in steps[1:]] == [
        ("2003", True),
        ("2004", False),
        ("2007", True),
    ]
    assert len(table(text.format(2004)).steps) == len(table(text.format("2004-01-01")).steps) == 3
    with warned('"Bo" is not seen to be away'):
        table(text.format("2003.5"))


@pytest.mark.parametrize(
    ("first", "left", "back", "away"),
    [
        ("2020-01-01", "2020-03-31", "2021-01-01", ["2020-04-01"]),
        ("15/01/2020", "30/03/2020", "01/04/2020", ["2020-03-31"]),
        ("2020-01-01", "2020-03-31", "2020-04-01", []),
        ("Jan 2020", "Dec 2020", "Feb 2021", ["2021-01"]),
        ("Q1 2020", "Q2 2020", "Q4 2020", ["2020-07"]),
        ("2020-01", "2020-03", "2020-04-15", ["2020-04-01"]),
        ("2001", "2003", "2004-06-01", ["2004-01"]),
        ("2001.0", "2003.0", "2007.0", ["2004"]),
        ("3.8", "3.9", "3.12", ["3.10"]),
        ("3.8", "3.9", "3.10", []),
    ],
)
def test_an_absence_gets_a_step(table, first, left, back, away):
    steps = table(f"name,set,from,to\nAnn,A,{first},\nBo,A,{first},{left}\nBo,A,{back},\n").steps
    assert [step.label for step in steps if "Bo" not in step.content.elements] == away
    assert len(steps) == 3 + len(away)


def test_a_formula_needs_a_saved_value(tmp_path):
    book = workbook([["name", "A", "B"], ["Ann", 1, "=B2"]])

    def having(value):
        def change(xml):
            head, _, tail = xml.partition(b"</f>")
            return head + b"</f>" + value + tail[tail.index(b"</c>") :]

        return saved(tmp_path, "a.xlsx", repacked(book, "xl/worksheets/sheet1.xml", change))

    for value in (b"", b"<v/>", b"<v>0</v>"):
        assert "cell C2: its formula has no saved value" in refusal(having(value))
    assert members(read(having(b"<v>1</v>"))) == {"A": {"Ann"}, "B": {"Ann"}}


def test_escapes_and_merged_blocks(table):
    rows = [["Clubs"], ["name", "A", "B", "C"], ["Ann_x000D_\nLee", "x"], ["Bo", None, None, "x"]]
    book = workbook(rows, lambda sheet: [sheet.merge_cells(r) for r in ("A1:D1", "B3:C4")])
    both = {"Ann Lee", "Bo"}
    assert members(table(book, "a.xlsx")) == {"A": both, "B": both, "C": {"Bo"}}


def test_missing_values_are_padding_and_whole_floats_are_whole(table):
    right = {"A": {"101", "102"}, "B": {"102"}}
    padding = [None, float("nan"), np.float32("nan"), pd.NA, pd.NaT]
    frame = pd.DataFrame({"A": [101, 102], "B": [102, None]})
    assert (
        members(states_from([{"A": [101, 102, *padding], "B": [np.float32(102), *padding]}]))
        == right
    )
    assert members(states_from([{name: frame[name] for name in frame}])) == right
    assert members(states_from(frame)) == members(table(frame.to_csv())) == right
    text = json.dumps({"steps": [{"sets": {"A": [101, 102], "B": [102, float("nan")]}}]})
    assert members(table(text, "a.json")) == right


def test_a_graph_is_a_step():
    graph = nx.Graph([(1, 2), (2, 3)], name="Before")
    nx.set_node_attributes(graph, {1: ["A", "B"], 2: "Both"}, "sets")
    for values in (graph, [graph], {"Before": graph}):
        [step] = states_from(values).steps
        assert step.label == "Before" and step.content.links == (("1", "2"), ("2", "3"))
        assert step.content.elements == {"1": {"A", "B"}, "2": {"Both"}, "3": set()}
    with warned("directions"):
        assert len(states_from(graph.to_directed()).steps[0].content.links) == 2
    with pytest.raises(InputError, match='both called "1"'):
        states_from(nx.Graph([(1, "1")]))


def test_sets_are_chosen_by_name_or_by_size(tmp_path):
    lines = (f"S{k}\t\t" + "\t".join(f"g{n}" for n in range(k, 2 * k + 1)) for k in range(150))
    path = saved(tmp_path, "a.gmt", "\n".join(lines))
    assert "--sets" in refusal(path)
    assert (
        set(members(read(path, sets=2))) == set(members(read(path, sets="2"))) == {"S148", "S149"}
    )
    for choice in ("S1, S2", ["S2", "S1"]):
        states = read(path, sets=choice)
        assert states.steps[0].content.elements == {
            "g1": {"S1"},
            "g2": {"S1", "S2"},
            "g3": {"S2"},
            "g4": {"S2"},
        }
    with pytest.raises(InputError, match='no set "S1x"; did you mean'):
        read(path, sets=["S1x"])


def test_choosing_adds_up_counts_and_keeps_those_who_will_join():
    steps = [{"counts": {"A": 1, "A&B": 2, "B": 4, "outside": 8}}]
    assert counts(states_from(steps, sets=["A"])) == {"A": 3, "": 12}
    steps = [{"A": ["x"], "B": ["y", "z"]}, {"A": ["x", "y"], "B": ["z"]}]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        first = eulermotion.lay_out(steps, sets=["A"]).frames[0]
    assert (set(first.contours), set(first.elements)) == ({"A"}, {"x", "y"})


R_TABLE = "Leaf\tRoot\ng1\tTRUE\tFALSE\ng2\tTRUE\tFALSE\ng3\tTRUE\tTRUE\ng4\tFALSE\tTRUE\n"


@pytest.mark.parametrize(
    "text",
    [
        R_TABLE.replace("g3", "   \ng3"),
        f"```tsv\n{R_TABLE}```\n",
        f"# Exported in May\n\n{R_TABLE}",
        "Screen 4\tMay\ngene\t" + R_TABLE,
        R_TABLE.replace("TRUE", "1E+00").replace("FALSE", "NaN"),
        R_TABLE.replace("TRUE", "１").replace("FALSE", "０"),
    ],
)
def test_row_names_and_marks_are_found_in_untidy_files(table, text):
    assert members(table(text, "a.tsv")) == GENES


def test_commas_in_one_name_do_not_outweigh_tabs_in_every_line(table):
    assert members(table(R_TABLE.replace("g4", "a, b, c, d"), "a.tsv"))["Root"] == {
        "g3",
        "a, b, c, d",
    }


def test_a_row_of_marks_is_not_taken_for_the_names_of_sets(table):
    with pytest.raises(InputError, match='line 1: "TRUE" is a mark, so the header is missing'):
        table(R_TABLE.split("\n", 1)[1], "a.tsv")


def test_a_column_of_remarks_is_set_aside_from_lists_and_counts(table):
    with warned('not used: "Remarks"'):
        assert members(table("Leaf,Remarks,Root\ng1,ok,g3\ng2,ok,g4\ng3,ok,\n")) == GENES
    for shape in (None, "counts"):
        with warned('not used: "Notes"'):
            text = "zone,count,Notes\nA,10,ok\nB,4,\nA&B,30,guessed\n"
            assert counts(table(text, shape=shape)) == COUNTS

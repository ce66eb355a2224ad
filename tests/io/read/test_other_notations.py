"""Names with "&", counts of unions, coded zones, and what other programs write."""

import json
import random
from collections import Counter
from contextlib import nullcontext
from itertools import combinations

import pytest
from input_files import refusal, saved, zones

from eulermotion.io.read.reading import read, states_from
from eulermotion.support.errors import EulerMotionWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")


def diagram(**step):
    return states_from([step]).steps[0].content


def counts(content):
    return {"".join(sorted(zone)): count for zone, count in content.counts.items()}


@pytest.fixture(params=["values", "yaml", "json", "csv"])
def counted(request, tmp_path):
    def content(given, inclusive=False):
        step = {"counts": given, "inclusive": inclusive}
        if request.param == "values":
            return diagram(**step)
        if request.param == "csv":
            text = "zone,count\n" + "".join(f"{name},{n}\n" for name, n in given.items())
            shape = "inclusive-counts" if inclusive else "counts"
            return read(saved(tmp_path, "a.csv", text), shape=shape).steps[0].content
        text = json.dumps({"steps": [step]}, ensure_ascii=False)
        return read(saved(tmp_path, f"a.{request.param}", text)).steps[0].content

    return content


@pytest.mark.parametrize(
    ("names", "sets"),
    [
        (["R&D", "Sales"], None),
        (["R&D", "B&B"], None),
        (["R&D", "L&D", "M&A", "S&T", "Sales"], None),
        (["AT&T", "S&P 500", "Texas A&M"], None),
        (["Sales", "Sales & R&D"], ["Sales", "R&D"]),
        (["R&D only", "Sales only", "both"], ["R&D", "Sales"]),
        (["R&D", "R"], ["R", "D"]),
        (["A&B"], ["A", "B"]),
        (["A&C", "B"], ["A", "C", "B"]),
        (["S&M", "M&P"], ["S", "M", "P"]),
        (["Tea&Jam", "Jam&Ham"], ["Tea", "Jam", "Ham"]),
    ],
)
def test_an_ampersand_parts_only_what_is_seen_apart(counted, names, sets):
    assert counted(dict.fromkeys(names, 5)).contours == tuple(sets or names)


@pytest.mark.parametrize(
    "steps",
    [
        [{"zones": ["R&D"]}, {"zones": ["R", "D"]}],
        [{"zones": ["R&D"]}, {"sets": {"R": ["x"]}}],
        [{"zones": ["R&D"], "shaded": "not R"}],
        [{"zones": ["R&D"], "spiders": {"s": [["R", "D"]]}}],
    ],
)
def test_a_part_may_be_seen_anywhere_in_the_file(steps):
    assert states_from(steps).steps[0].content.zones == zones("RD")


def test_members_and_labels_are_not_sets():
    steps = [{"zones": ["R&D"], "label": "R"}, {"sets": {"R&D": ["D"]}}]
    assert states_from(steps).steps[0].content.contours == ("R&D",)
    with pytest.warns(EulerMotionWarning, match='one set; list the sets under "contours"'):
        assert diagram(zones=["Food&Drink"]).contours == ("Food&Drink",)


@pytest.mark.parametrize(
    ("given", "inclusive", "expected"),
    [
        ({"A": 10, "B": 5, "A ∪ B": 12}, True, {"A": 7, "B": 2, "AB": 3}),
        ({"A": 3, "B": 4, "A or B": 12}, False, {"A": 3, "B": 4, "AB": 5}),
        ({"A": 0.5, "B": 0.4, "A∪B": 0.7}, True, {"A": 0.3, "B": 0.2, "AB": 0.2}),
        ({"A": "50%", "B": "80%", "A ∪ B": "90%"}, True, {"A": 10, "B": 40, "AB": 40}),
        ({"A": 9, "A ∩ B": 3, "A ∪ B": 12, "outside": 20}, True, {"A": 6, "B": 3, "AB": 3, "": 8}),
        ({"A": 1, "B": 2, "C": 4, "A ∪ B ∪ C": 7}, True, {"A": 1, "B": 2, "C": 4}),
        ({"A": 6, "B": 5, "A xor B": 7}, True, {"A": 4, "B": 3, "AB": 2}),
    ],
)
def test_the_count_of_a_union_gives_the_overlap(counted, given, inclusive, expected):
    found = counted(given, inclusive)
    assert counts(found) == expected and {*found.contours} == {*"".join(expected)}


def test_a_union_shows_whether_counts_are_inclusive():
    assert counts(diagram(counts={"A": 10, "B": 5, "A ∪ B": 12})) == {"A": 7, "B": 2, "AB": 3}
    assert counts(diagram(counts={"A": 3, "B": 4, "A ∪ B": 12})) == {"A": 3, "B": 4, "AB": 5}


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"counts": {"A": 5, "A ∩ B": 3, "A ∪ B": 12}}, "two ways.*inclusive: true"),
        ({"counts": {"A": 10, "B": 5, "A ∪ B": 12}, "inclusive": False}, "inclusive: true"),
        ({"counts": {"A": 10, "B": 5, "A ∪ B": 9}}, "contradicts"),
        ({"counts": {"A": 5, "B": 5, "C": 5, "A ∪ B ∪ C": 12}}, "how to share it out"),
        ({"counts": {"A": 5, "A ∪ B": 12}}, "give each set a count"),
    ],
)
def test_a_union_that_does_not_settle_the_zones_is_refused(step, message):
    with pytest.raises(InputError, match=message):
        diagram(**step)


def test_a_set_may_still_be_called_like_a_union():
    given = {"A": 10, "B": 5, "A or B": 12}
    assert counts(diagram(counts=given, contours=["A or B"])) == given
    with pytest.warns(EulerMotionWarning, match="name of one set"):
        assert "A or B" in diagram(counts=given | {"A or B": 2}).contours


@pytest.mark.parametrize("codes", ["01 10 11 00", "aB Ab AB ab", "01 10 11 neither"])
def test_coded_zones(codes):
    given = dict(zip(codes.split(), (7, 12, 4, 3), strict=True))
    found = diagram(counts=given)
    assert (found.contours, counts(found)) == (("A", "B"), {"A": 12, "B": 7, "AB": 4, "": 3})
    assert counts(diagram(counts=given, contours=["Y", "X"])) == {"Y": 12, "X": 7, "XY": 4, "": 3}
    assert diagram(zones=[*given], shaded=[*given][:1]).shaded == zones("B")


def test_codes_of_three_sets_in_every_format(counted):
    assert counts(counted({"Abc": 5, "aBC": 6, "ABC": 7})) == {"A": 5, "BC": 6, "ABC": 7}


def test_codes_without_their_zeros_and_in_later_steps():
    assert counts(diagram(counts={10: 5, 1: 6, 11: 7})) == {"A": 5, "B": 6, "AB": 7}
    steps = [{"counts": {"10": 1, "01": 2}}, {"counts": {"10": 3, "11": 4}}]
    assert counts(states_from(steps).steps[1].content) == {"A": 3, "AB": 4}


@pytest.mark.parametrize("names", ["10 11", "1 10 100", "01 02 10 11", "No NO", "A B AB O", "0 1"])
def test_names_that_only_look_like_codes(names):
    with pytest.warns() if "NO" in names else nullcontext():
        assert diagram(zones=names.split()).contours == tuple(names.split())


def areas(sizes):
    return [{"sets": [*sets], "size": size} for sets, size in sizes.items()]


def test_venn_js_may_leave_out_a_deeper_overlap():
    sizes = {"A": 10, "B": 10, "C": 10, "AB": 6, "AC": 6, "BC": 6}
    with pytest.warns(EulerMotionWarning, match="no size is given for A&B&C"):
        step = states_from(areas(sizes)).steps[0]
    assert counts(step.content) == {"AB": 4, "AC": 4, "BC": 4, "ABC": 2}
    assert "estimates" in step.caption
    for impossible in (sizes | {"ABC": 0}, {s: n for s, n in sizes.items() if s != "BC"}):
        with pytest.raises(InputError, match="contradict"):
            states_from(areas(impossible))


def test_the_pairs_of_real_sets_are_always_met():
    rng = random.Random(1)
    things = Counter("".join(s for s in "ABCDEF" if rng.random() < 0.6) for _ in range(300))

    def sizes(found):
        listed = [*"ABCDEF", *map("".join, combinations("ABCDEF", 2))]
        return {sets: sum(n for zone, n in found.items() if {*sets} <= {*zone}) for sets in listed}

    with pytest.warns(EulerMotionWarning, match="no size is given"):
        found = counts(states_from(areas(sizes(things))).steps[0].content)
    assert sizes(found) == sizes(things) and all(n.is_integer() for n in found.values())


KIM, OTHER_KIM, ANN = {"id": 1, "name": "Kim"}, {"id": 2, "name": "Kim"}, {"id": 3, "name": "Ann"}


@pytest.mark.parametrize(
    "data",
    [
        [{"name": "A", "elems": [KIM, ANN]}, {"name": "B", "elems": [OTHER_KIM, "Ann"]}],
        [KIM | {"sets": ["A"]}, OTHER_KIM | {"sets": ["B"]}, ANN | {"sets": ["A", "B"]}],
        {
            "elements": ["Ann", "Kim", "Kim"],
            "sets": [{"name": "A", "elems": [0, 1]}, {"name": "B", "elems": [0, 2]}],
        },
    ],
)
def test_namesakes_in_upset_js_stay_two_elements(data):
    found = states_from(data).steps[0].content.elements
    assert found == {"Kim (1)": {"A"}, "Kim (2)": {"B"}, "Ann": {"A", "B"}}


@pytest.mark.parametrize("name", ["a.txt", "a.mmd"])
@pytest.mark.parametrize("around", ["{}", "```mermaid\n%%{{init: {{}}}}%%\n{}\n```\nMore words"])
def test_the_sizes_of_mermaid_include_their_overlaps(tmp_path, name, around):
    text = 'venn-beta\n title "News"\n set P["A"]:20 %% paper\n\tset "B" : 30\n union P, B:6.5'
    states = read(saved(tmp_path, name, around.format(text)))
    assert counts(states.steps[0].content) == {"A": 13.5, "B": 23.5, "AB": 6.5}
    assert states.title == "News"


def test_mermaid_without_sizes_gives_zones_and_its_texts_are_elements(tmp_path):
    text = """---
title: Ideas
---
venn-beta
  set A
    text T1["50%% off"]
  set B
  set C
  set D
  union A,B,C[All]
    text "x y"
text B,A z
  style A fill:rgba(255, 0, 0, 0.5), stroke:#333
  style B,A fill:blue
"""
    with pytest.warns(EulerMotionWarning, match='not drawn: the style "stroke"'):
        states = read(saved(tmp_path, "a.mmd", text))
    found = states.steps[0].content
    assert found.zones == zones("A B C D AB AC BC ABC")
    assert found.elements == {"50%% off": {"A"}, "All": {*"ABC"}, "x y": {*"ABC"}, "z": {*"AB"}}
    assert (states.title, states.style.colors) == ("Ideas", {"A": "#ff0000", "A & B": "#0000ff"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pie\n", "venn-beta"),
        ("venn-beta\n", "no sets"),
        ("%% c\nvenn-beta\nset A\nunion A,Z", 'line 4: there is no set "Z"'),
        ("venn-beta\nset A,B", "line 2: expected a line such as"),
        ("venn-beta\ncircle A", "line 2: unknown statement"),
        ("venn-beta\nset A:many", "line 2: expected a number"),
        ("venn-beta\nset A[X]\nset B[X]", 'line 3: "X" is given twice'),
    ],
)
def test_bad_mermaid_is_refused(tmp_path, text, message):
    assert message in refusal(saved(tmp_path, "a.mmd", text))


@pytest.mark.filterwarnings("ignore:.*could be counts that include their overlaps")
@pytest.mark.parametrize(
    "text",
    [
        "zone,count\nA,10\nB,5\nA ∪ B,12\n",
        "year,A,B,A ∪ B\n2020,10,5,12\n",
        "zone,count\n10,7\n01,2\n11,3\n",
        "year,zone,n\n2020,10,7\n2020,1,2\n2020,11,3\n",
        "year,Ab,aB,AB\n2020,7,2,3\n",
    ],
)
def test_a_table_of_unions_or_codes_needs_no_flag(tmp_path, text):
    found = read(saved(tmp_path, "a.csv", text)).steps[0].content
    assert counts(found) == {"A": 7, "B": 2, "AB": 3}

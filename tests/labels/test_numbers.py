"""Zones that show numbers: when they do, what is written, and where."""

import csv
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from oracle import saved, zone_areas, zones_at

import eulermotion
from eulermotion.support import limits

SLIVERS = {"A": 5e6, "B": 4e6, "A&B": 2000}


def listed(prefix, count):
    return [f"{prefix}{n}" for n in range(count)]


def lists(only_a, both, only_b):
    return {
        "A": listed("a", only_a) + listed("s", both),
        "B": listed("b", only_b) + listed("s", both),
    }


def drawn(*steps, **options):
    return [f["panels"][0] for f in saved(eulermotion.lay_out(list(steps), **options))["frames"]]


def numbers(panel):
    return {"".join(tally["zone"]): tally["text"] for tally in panel.get("tallies", ())}


def picture(tmp_path, layout, **options):
    layout.save(tmp_path / "a.svg", **options)
    return ElementTree.parse(tmp_path / "a.svg").getroot()


def texts(root):
    return {text.text: text for text in root.iterfind(".//{*}text")}


def test_a_large_list_makes_the_whole_run_numbers_with_areas_to_match():
    small, large = drawn(lists(6, 2, 4), lists(300, 40, 400))
    assert numbers(small) == {"A": "6", "AB": "2", "B": "4"}
    assert numbers(large) == {"A": "300", "AB": "40", "B": "400"}
    areas = zone_areas(large)
    assert areas[frozenset("B")] / areas[frozenset("AB")] == pytest.approx(10, rel=0.1)
    marks = large["elements"]
    assert len(marks) == 740 and not any(any(mark["size"]) for mark in marks.values())
    homes = {"a": {"A"}, "s": {"A", "B"}, "b": {"B"}}
    found = zones_at(large, np.array([mark["at"] for mark in marks.values()]))
    assert found == [homes[name[0]] for name in marks]


def test_names_are_all_written_or_none_is():
    def long(count):
        return {
            "A": listed("A name that is a good deal longer than most, number ", count),
            "B": ["x"],
        }

    [panel] = drawn(long(90), draft=True)
    assert all(mark.get("lines") for mark in panel["elements"].values()) and not numbers(panel)
    assert numbers(drawn(long(299), lists=False)[0]) == {"A": "299", "B": "1"}


def test_linked_elements_become_dots_and_keep_their_links():
    [panel] = drawn({"sets": lists(200, 10, 100), "links": [["a0", "b0"]]}, draft=True)
    assert panel["links"] and not numbers(panel)
    assert all(mark["size"][0] and "lines" not in mark for mark in panel["elements"].values())


def test_too_many_names_cannot_be_asked_for():
    with pytest.raises(eulermotion.InputError, match="step 1: 1,002 elements .*--show counts"):
        eulermotion.lay_out([lists(1000, 1, 1)], show="names")


def test_members_beyond_the_limit_are_counted_and_listed(monkeypatch):
    monkeypatch.setattr(limits, "ELEMENTS", limits.Limit(10, "elements"))
    layout = eulermotion.lay_out([lists(8, 1, 2)], show="counts")
    assert not layout.frames[0].elements and len(layout.table()) == 11


def test_a_run_of_numbers_goes_on_as_numbers():
    layout = eulermotion.lay_out([lists(300, 40, 400)]).append(lists(3, 1, 2))
    assert numbers(saved(layout)["frames"][1]["panels"][0]) == {"A": "3", "AB": "1", "B": "2"}


@pytest.mark.parametrize(
    ("counts", "options", "written"),
    [
        ({"A": 30, "B": 10}, {"show": "percent"}, {"A": "75%", "B": "25%"}),
        ({"A": 30}, {"total": 200}, {"A": "15%", "": "85% in no set"}),
        ({"A": 99999, "B": 1}, {"show": "percent"}, {"A": ">99.9%", "B": "<0.1%"}),
        (
            {"A": 2, "B": 1},
            {"show": "percent", "number_format": ".1f"},
            {"A": "66.7%", "B": "33.3%"},
        ),
        ({"A": 1234.5, "B": 0.2}, {"number_format": "€{:,d}m"}, {"A": "€1,234m", "B": "€<1m"}),
        ({"A": "12.5%", "B": "30%"}, {}, {"A": "12.5%", "B": "30%"}),
        ({"A": "30%"}, {"show": "counts", "total": 50}, {"A": "15"}),
    ],
)
def test_what_is_written(counts, options, written):
    assert numbers(drawn({"counts": counts}, **options)[0]) == written


@pytest.mark.parametrize(
    ("options", "message"),
    [({"total": 5}, "more than the total of 5"), ({"number_format": "{0.real}"}, "a format such")],
)
def test_bad_numbering(options, message):
    with pytest.raises(eulermotion.InputError, match=message):
        eulermotion.lay_out([{"counts": {"A": 9}}], **options)


def test_totals_stand_beside_the_names_and_survive_restyling(tmp_path):
    eulermotion.lay_out([lists(1, 1, 1), lists(3, 1, 2)], set_totals=True).save(tmp_path / "a.json")
    layout = eulermotion.read(tmp_path / "a.json")
    assert {"Ants (4)", "B (3)"} <= texts(picture(tmp_path, layout, names={"A": "Ants"})).keys()
    assert "A (2)" in texts(picture(tmp_path, layout, step=1))


def test_numbers_use_their_room_and_a_sliver_gets_a_leader(tmp_path):
    layout = eulermotion.lay_out([{"counts": SLIVERS}])
    [panel] = saved(layout)["frames"][0]["panels"]
    [sliver] = [tally for tally in panel["tallies"] if "foot" in tally]
    assert zones_at(panel, np.array([sliver["foot"], sliver["at"]])) == [{"A", "B"}, set()]
    root = picture(tmp_path, layout)
    sizes = {text: float(item.get("font-size")) for text, item in texts(root).items()}
    assert sizes["5,000,000"] >= 48 and sizes["2,000"] >= 20
    assert any(
        re.fullmatch(r"M\S+ \S+l\S+ -?[\d.]+", p.get("d")) for p in root.iterfind(".//{*}path")
    )


def test_a_leader_follows_its_zone_through_a_transition(tmp_path):
    steps = [{"counts": SLIVERS}, {"counts": {**SLIVERS, "B": 1e6}}]
    eulermotion.lay_out(steps).save(tmp_path / "a.json", tweens=5)
    for frame in json.loads((tmp_path / "a.json").read_text())["frames"]:
        [panel] = frame["panels"]
        [foot] = [tally["foot"] for tally in panel["tallies"] if "foot" in tally]
        assert zones_at(panel, np.array([foot])) == [{"A", "B"}]


def boxes(root, wanted):
    for rect in filter(wanted, root.iterfind(".//{*}rect")):
        x, y, width, height = (float(rect.get(key, 0)) for key in ("x", "y", "width", "height"))
        yield shapely.box(x, y, x + width, y + height)
    for path in root.iterfind(".//{*}path"):
        if wanted(path):
            points = np.array(re.findall(r"-?[\d.]+", path.get("d")), float).reshape(-1, 2)
            yield shapely.MultiPoint(points).envelope


def test_the_number_of_the_outside_sits_in_a_frame(tmp_path):
    def frames(root):
        return list(boxes(root, lambda p: p.get("stroke") and not p.get("data-set")))

    counts = {"A": 4, "B": 3, "A&B": 1}
    assert not frames(picture(tmp_path, eulermotion.lay_out([{"counts": counts}])))
    root = picture(tmp_path, eulermotion.lay_out([{"counts": {**counts, "outside": 900}}]))
    [frame], text = frames(root), texts(root)["900 in neither set"]
    assert frame.contains(shapely.Point(float(text.get("x")), float(text.get("y"))))
    assert all(frame.contains(box) for box in boxes(root, lambda path: path.get("data-set")))


def test_a_zone_and_an_element_take_a_colour(tmp_path):
    layout = eulermotion.lay_out([lists(1, 1, 1)])
    root = picture(tmp_path, layout, colors={"A & B": "#ffd700", "a0": "#990000"})
    assert texts(root)["a0"].get("fill") == "#990000" != texts(root)["b0"].get("fill")
    [gold] = boxes(root, lambda path: path.get("fill") == "#ffd700")
    inside = {
        name
        for name, text in texts(root).items()
        if text.get("data-element")
        and gold.contains(shapely.Point(float(text.get("x")), float(text.get("y"))))
    }
    assert inside == {"s0"}
    with pytest.warns(eulermotion.EulerMotionWarning, match="not a set"):
        picture(tmp_path, layout, colors={"A & C": "red"})


def test_the_table_lists_members_and_who_moved(tmp_path):
    steps = {"one": {"A": ["x", "y"], "B": ["z"]}, "two": {"A": ["x", "y", "w"], "B": ["y"]}}
    layout = eulermotion.lay_out(steps)
    rows = [tuple(row.values())[3:] for row in layout.table() if row["label"] == "two"]
    assert rows == [
        ("A", 2, "w", "arrived", ""),
        ("A", 2, "x", "", ""),
        ("A & B", 1, "y", "moved", "A"),
        ("", None, "z", "left", "B"),
    ]
    layout.save(tmp_path / "a.json")
    assert eulermotion.read(tmp_path / "a.json").table() == layout.table()
    [row] = eulermotion.lay_out([{"counts": {"A": 2.5}}]).table()
    assert (row["zone"], row["count"]) == ("A", 2.5)


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    altered = ["=1+1", "@x", "-2", "007", "1.10", "SEPT2", "MARCH1", "DEC1", "1-2", "2E5", "TRUE"]
    plain = ["Zoë", "102", "TP53", "E2", "May"]
    eulermotion.lay_out([{"A": altered + plain}]).save(tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        names = {row["element"] for row in csv.DictReader(file)}
    assert names == {*plain, *(f"'{name}" for name in altered)}

"""Names for overlaps."""

import itertools

import numpy as np
import pytest
import shapely
from scenes import texts

import eulermotion
from eulermotion.io.read.layout.reader import read_layout
from eulermotion.render.builder import SceneBuilder

AB = frozenset("AB")
LONG = "The best of both worlds"
MEMBERS = [
    {"A": {*"abcdmn"}, "B": {*"mnwxyz"}},
    {"A": {*"abcdmnw"}, "B": {*"mnwxyz"}, "C": {*"ak"}},
]


def box_of(text):
    half = text.width / 2, 0.4 * text.size * len(text.text.splitlines())
    return shapely.box(*np.subtract(text.at.coords[0], half), *np.add(text.at.coords[0], half))


@pytest.mark.parametrize(
    ("steps", "options"),
    [
        (MEMBERS, {}),
        (MEMBERS, {"contours": "boxes"}),
        (MEMBERS, {"lists": False}),
        ({"steps": [{"zones": ["A", "B", "A & B"]}]}, {}),
    ],
)
def test_the_layout_leaves_room_for_it_in_its_zone_and_it_is_no_element(steps, options):
    layout = eulermotion.lay_out(steps, names={"A ∩ B": LONG}, **options)
    for frame in layout:
        name = frame.zone_names[AB]
        assert name.text.split() == LONG.split() and frame.zones[AB].contains(box_of(name))
        others = map(box_of, [*frame.labels.values(), *frame.names.values()])
        assert not any(box_of(name).intersects(other) for other in others)
        assert all(len(element) == 1 for element in frame.elements)
    for t in np.linspace(0, len(layout) - 1, 15):
        name = layout.at(t).zone_names[AB]
        assert not name.opacity or layout.at(t).zones[AB].contains(name.at)


def test_it_is_stored_and_drawn_and_gets_a_leader_where_no_room_was_left(tmp_path):
    layout = eulermotion.lay_out({"steps": [{"counts": {"A": 500, "B": 500, "A & B": 4}}]})
    layout.save(tmp_path / "a.json", names={"A & B": LONG})
    key_frames = read_layout(tmp_path / "a.json")
    name = key_frames.frames[0].panels[0].zone_names[AB]
    assert layout[0].zones[AB].contains(shapely.Point(name.foot))
    assert not any(area.contains(shapely.Point(name.at)) for area in layout[0].contours.values())
    assert {*name.lines} <= texts(SceneBuilder(key_frames).scene(key_frames.frames[0])).keys()


def test_the_name_of_a_region_gives_way_to_that_of_a_zone():
    zones = [" & ".join(c) for n in (1, 2, 3) for c in itertools.combinations("ABC", n)]
    names = {"(A ∩ B)": "Wide", "A & B": "Narrow"}
    found = eulermotion.lay_out({"steps": [{"zones": zones}]}, names=names)[0].zone_names
    assert {zone: name.text for zone, name in found.items()} == {AB: "Narrow", AB | {"C"}: "Wide"}


def test_a_name_for_an_overlap_that_is_never_drawn_is_warned_of():
    with pytest.warns(match="no step has such a zone"):
        eulermotion.lay_out([{"A": {1}, "B": {2}}], names={"A & B": "Both"})

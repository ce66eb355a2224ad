"""A few names among numbers or dots, weights beside names, and counts beside shares."""

from itertools import combinations

import pytest
import shapely
from oracle import saved

import eulermotion
from eulermotion import EulerMotionWarning, InputError
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.render.cropping import covered
from eulermotion.render.scene import HEADINGS, Label

A, B = [f"a{n}" for n in range(40)], [f"b{n}" for n in range(30)]
STEPS = [{"A": [*A, "Ann", "Bo"], "B": [*A[:15], *B]}, {"A": A[1:], "B": [*A[:15], *B, "Ann"]}]
SEATS = "year,party,set,seats\n1,Red,P,40\n1,Red,C,40\n1,Blue,P,35\n2,Red,P,40\n2,Red,C,40\n"
SEATS += "2,Blue,P,75\n3,Red,P,9\n3,Blue,P,120\n3,Blue,C,120\n2,Nil,C,0\n"


def job(layout, **options):
    return job_for(layout._key_frames, FORMATS[".mp4"], layout._completed(Options(**options)))


def labels(scene):
    found = (item for item in scene.items if isinstance(item, Label) and item.owner != HEADINGS)
    return {item.text: shapely.box(*covered([item], scene.font)) for item in found}


def sets_round(own, step, text):
    """Those whose areas hold the text, which must touch no line."""
    key = own.key_frames.frames[step]
    box, contours = labels(own.key_scene(step))[text], key.panels[0].drawing
    areas = {n: shapely.Polygon(c[0]) for n, c in own.builder.view(key).contours(contours).items()}
    assert not any(area.boundary.intersects(box) for area in areas.values())
    return {name for name, area in areas.items() if area.contains(box)}


@pytest.fixture(scope="module")
def counted():
    return eulermotion.lay_out(STEPS, show="counts")


@pytest.fixture
def weighted(tmp_path):
    (tmp_path / "a.csv").write_text(SEATS)
    return eulermotion.read(tmp_path / "a.csv", columns={"weight": "seats"})


@pytest.mark.parametrize("show", ["counts", "dots"])
def test_the_named_stand_clear_in_their_zones_after_a_file_an_append_and_a_like(show, tmp_path):
    eulermotion.lay_out(STEPS[:1], show=show, named=["Ann", "a3"]).save(tmp_path / "a.json")
    appended = eulermotion.read(tmp_path / "a.json").append(STEPS[1])
    for own in map(job, [appended, eulermotion.lay_out(STEPS, show=show, like=appended)]):
        assert [sets_round(own, step, "Ann") for step in (0, 1)] == [{"A"}, {"B"}]
        assert sets_round(own, 0, "a3") == {"A", "B"}
        texts = labels(own.key_scene(0))
        assert "Bo" not in texts and ("including" in texts) == (show == "counts")
        inks = [box.buffer(-5) for box in texts.values()]  # a line's box is higher than its letters
        assert not any(a.intersects(b) for a, b in combinations(inks, 2))
        dots = own.key_frames.frames[0].panels[0].drawing.elements
        (x, y), (width, height) = dots["a3"].at, dots["a3"].size
        under = (
            abs(m.at[0] - x) < width / 2 and abs(m.at[1] - y) < height / 2 for m in dots.values()
        )
        assert show == "counts" or sum(under) == 1


def test_a_followed_member_is_counted_too_and_travels_beside_the_others(counted):
    own = job(counted, follow="Ann", fps=4)
    assert {"Ann", "27"} <= labels(own.key_scene(0)).keys()
    cards = [card for frame in own.tweens(0) for card in frame.panels[0].look.cards]
    assert {card.names or card.number.text for card in cards} == {("Ann",), "1"}


def test_a_slide_names_what_it_is_about(counted):
    slides = [{"step": 1}, {"step": 1, "focus": ["Ann"], "notes": {"b2": "Hm"}}, {"step": 2}]
    own = job(counted, story=slides)
    named = [labels(own.key_scene(step)).keys() & {"Ann", "b2"} for step in range(3)]
    assert named == [set(), {"Ann", "b2"}, set()]


def test_a_name_with_no_room_has_a_leader_into_its_zone():
    sets = {"A": ["Ann", *range(900)], "B": ["Ann", *range(1000, 1900)]}
    own = job(eulermotion.lay_out([sets], named="Ann"))
    assert sets_round(own, 0, "including Ann") == set()
    panel = own.key_frames.frames[0].panels[0]
    foot = shapely.Point(panel.zone_names[frozenset("AB")].foot)
    assert all(
        shapely.Polygon(rings[0]).contains(foot) for rings in panel.drawing.contours.values()
    )


def test_names_carry_just_the_weights_that_the_data_has(weighted, tmp_path):
    eulermotion.lay_out(weighted, show="weights", set_totals=True).save(tmp_path / "a.json")
    own = job(eulermotion.read(tmp_path / "a.json"), fps=5)
    assert {"Red 40", "Blue 75", "P (115)"} <= labels(own.key_scene(1)).keys()
    assert own.key_frames.frames[2].panels[0].diagram.weights == {"Red": 9, "Blue": 120}
    seen = {text for scene in own.scenes(own.steps) for text in labels(scene) if "Blue" in text}
    assert seen == {"Blue", "Blue 35", "Blue 75", "Blue 120"}


@pytest.mark.parametrize(("show", "text"), [("names", "Red"), (None, "40"), ("both", "40 (53%)")])
def test_weights_are_kept_whatever_is_shown(weighted, show, text):
    layout = eulermotion.lay_out(weighted, show=show)
    assert text in labels(job(layout).key_scene(0))
    assert saved(layout)["frames"][0]["panels"][0]["diagram"]["weights"] == {"Red": 40, "Blue": 35}


def test_what_cannot_be_done_is_said():
    with pytest.raises(InputError, match='no element "Anne"; did you mean "Ann"'):
        eulermotion.lay_out(STEPS, named="Anne")
    with pytest.warns(EulerMotionWarning, match="the names are shown anyway"):
        eulermotion.lay_out([{"A": ["x"]}], named="x")
    with pytest.warns(EulerMotionWarning, match="have no weights"):
        eulermotion.lay_out([{"A": ["x"]}], show="weights")
    with pytest.warns(EulerMotionWarning, match="no names are in lists"):
        eulermotion.lay_out([{"A": ["x"]}], show="dots", alphabetical=True)


def test_a_zoom_keeps_the_names_of_sets_in_view():
    layout = eulermotion.lay_out([{"A": A, "B": [*A[:20], *B]}])
    own = job(layout, story=[{"step": 1}, {"step": 1, "focus": ["a12"], "zoom": True}])
    far, near = (labels(own.key_scene(step)) for step in (0, 1))
    assert near["a12"].area > 2 * far["a12"].area
    picture = shapely.box(0, 0, own.appearance.width, own.appearance.height)
    assert picture.contains(near["A"]) and picture.contains(near["B"])


def test_no_name_stands_beside_a_number_outside_its_set():
    counts = {"Ash&Elm": 7, "Ash&Oak": 4, "Elm&Oak": 2, "Ash&Elm&Oak": 400}
    texts = labels(job(eulermotion.lay_out([{"counts": counts}])).key_scene(0))
    for name, number in (("Oak", "7"), ("Elm", "4"), ("Ash", "2")):
        height = texts[name].bounds[3] - texts[name].bounds[1]
        assert texts[name].distance(texts[number]) > 1.5 * height

"""Every slide, and every frame between two, says what its step says about the sets shown."""

import random
import re
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import shapely
from oracle import homes, zone_areas, zones_at
from scenes import outline, owned, text_box, texts
from timelines import sets_step, timeline

import eulermotion
from eulermotion.io.read.story import story_from
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.io.write.stories.telling import plain_story
from eulermotion.render.scene import HEADINGS, Area, Dot, Label, Stroke

CLUBS = [
    sets_step(A="ann bo cy", B="cy di", C="ed di") | {"label": "1990"},
    sets_step(A="ann cy", B="cy di bo", C="ed di") | {"label": "1991"},
    sets_step(A="ann cy ed", B="cy bo", C="ed fay") | {"label": "2000"},
]


@cache
def clubs(**settings):
    return eulermotion.lay_out({"steps": CLUBS}, draft=True, **settings)


def job(layout, slides=None, **options):
    options = Options(**{"fps": 6, "story": slides and story_from(slides), **options})
    return job_for(layout._key_frames, FORMATS[".mp4"], options)


def drawn(scene):
    """The contours that a picture shows in full, as the oracle takes them."""
    lines = [i for i in scene.items if isinstance(i, Stroke) and i.closed and i.owner]
    return {"contours": {i.owner[1]: [ring.tolist() for ring in i.paths] for i in lines}}


def geometry(panel):
    return {"contours": {n: [r.tolist() for r in rs] for n, rs in panel.drawing.contours.items()}}


def faint(scene, kind):
    labels = (i for i in scene.items if isinstance(i, Label) and i.owner and i.owner[0] == kind)
    return {label.owner[1] for label in labels if label.opacity < 0.5}


@pytest.mark.parametrize(("seed", "contours"), [(1, "round"), (2, "boxes"), (3, "round")])
def test_slides_and_the_frames_between_them_are_true(seed, contours):
    steps, chance = timeline(seed, steps=4, sets="ABCD", members=11), random.Random(seed)
    layout = eulermotion.lay_out({"steps": steps}, draft=True, contours=contours)
    sets = sorted({name for step in steps for name in step["sets"]})
    order = [0, 0, 2, 1, 3, 3, 0]
    shows = [set(chance.sample(sets, chance.randint(1, len(sets)))) for _ in order]
    told = job(layout, [{"step": n + 1, "show": s} for n, s in zip(order, shows, strict=True)])
    truths = [
        {name: zone & shown for name, zone in homes(steps[step]).items()}
        for step, shown in zip(order, shows, strict=True)
    ]
    assert len(told.steps) == len(order)
    for number, (truth, step) in enumerate(zip(truths, order, strict=True)):
        scene = told.key_scene(number)
        names = {i.owner[1]: text_box(i).centroid.coords[0] for i in texts(scene).values()}
        assert zones_at(drawn(scene), [names[name] for name in truth]) == list(truth.values())
        total, shown = len(steps[step]["sets"]), len(shows[number] & steps[step]["sets"].keys())
        assert any(t.startswith(f"{shown} of {total} sets") for t in texts(scene)) == (
            shown < total
        )
    checked = 0
    for number, (before, after) in enumerate(pairwise(truths)):
        for frame in told.tweens(number):
            (panel,) = frame.panels
            here, marks = set(panel.drawing.contours), panel.drawing.elements
            assert here <= shows[number] | shows[number + 1]
            assert marks.keys() <= before.keys() | after.keys()
            # No overlap is invented, and whoever has the same sets at both ends stays in them.
            real = {*before.values(), *after.values()}
            for zone in zone_areas(geometry(panel), 60):
                assert any(zone <= other for other in real)
            zones = zones_at(geometry(panel), [mark.at for mark in marks.values()])
            for name, zone in zip(marks, zones, strict=True):
                ends = {end[name] & here for end in (before, after) if name in end}
                if len(ends) == 1 and panel.look.fades.get(("element", name), 1) > 0.5:
                    assert {zone} == ends
                    checked += 1
    assert checked > 100


def test_a_story_of_every_step_is_the_plain_run(tmp_path):
    story = plain_story(clubs()._key_frames)
    for name, told in (("plain.gif", None), ("told.gif", story)):
        clubs().save(tmp_path / name, story=told, size="240x135", fps=3, captions=True)
    assert (tmp_path / "plain.gif").read_bytes() == (tmp_path / "told.gif").read_bytes()


@pytest.mark.parametrize(
    ("focus", "elements", "sets"),
    [
        ("A", {"di", "ed"}, {"B", "C"}),
        ("A \\ B", {"cy", "di", "ed"}, {"C"}),
        (["ed", "bo"], {"ann", "cy", "di"}, set()),
        ("B only", {"ann", "bo", "cy", "di", "ed"}, set()),
    ],
)
def test_what_is_out_of_focus_is_dimmed(focus, elements, sets):
    scene = job(clubs(), [{"step": 1, "focus": focus}]).key_scene(0)
    assert (faint(scene, "element"), faint(scene, "set")) == (elements, sets)
    assert {name for name in "ABC" if outline(scene, name).opacity < 0.5} == sets


def test_hiding_a_set_is_no_change_and_keeps_colours_and_places():
    slides = [{"step": 1}, {"step": 1, "show": "A"}, {"step": 1}, {"step": 2, "show": "B"}]
    told = job(clubs(), [*slides, {"step": 1}], captions=True)
    captions = [told.builder.heading_texts(key)["caption"] for key in told.key_frames.frames]
    assert captions == ["", "1 of 3 sets", "", "1 of 3 sets · bo joins B", ""]
    assert faint(told.key_scene(1), "element") == {"di", "ed"}
    assert "In no set" not in told.builder.description(1)
    assert np.array_equal(*(outline(told.key_scene(n), "A").paths[0] for n in (0, 1)))
    alone = job(clubs(), [{"step": 1, "show": "C"}]).key_scene(0)
    assert outline(alone, "C").color == outline(job(clubs()).key_scene(0), "C").color


@pytest.mark.parametrize(
    ("settings", "numbers"),
    [
        ({}, {"13"}),
        ({"show": "percent"}, {"65%"}),
        ({"total": 50}, {"26%", "74% in none of these"}),
    ],
)
def test_the_numbers_of_zones_that_merge_are_added(settings, numbers):
    counts = [{"sets": list(s), "count": n} for s, n in (("A", 10), ("AB", 3), ("B", 7))]
    layout = eulermotion.lay_out({"steps": [{"counts": counts}]}, draft=True, **settings)
    scene = job(layout, [{"step": 1, "show": "A"}]).key_scene(0)
    assert texts(scene).keys() - {"A", "1 of 2 sets"} == numbers


@pytest.mark.parametrize(("shaded", "left"), [(["A"], set()), (["A", "AB"], {frozenset("A")})])
def test_a_merged_zone_is_shaded_only_if_all_of_it_was(shaded, left):
    step = {"zones": [["A"], ["B"], ["A", "B"]], "shaded": [list(zone) for zone in shaded]}
    told = job(eulermotion.lay_out({"steps": [step]}, draft=True), [{"step": 1, "show": "A"}])
    assert told.key_frames.frames[0].panels[0].drawing.shaded == left


def test_a_proof_can_be_told_out_of_order():
    argument = {"premises": ["All M are P", "Some S are M"], "conclusion": "Some S are P"}
    layout = eulermotion.lay_out(argument, draft=True)
    slides = [{"step": 1, "focus": "M"}, {"step": -1, "notes": {"S": "Here"}}]
    slides += [{"step": 1, "show": ["M", "P"]}, {"step": 1}, {"step": 2}]
    told = job(layout, slides, fps=2, transition=1.5)
    keys = told.key_frames.frames
    assert [bool(key.inference) for key in keys] == [False, False, False, False, True]
    assert [s.op for s in keys[2].signs] == [s.op for s in layout._key_frames.frames[0].signs]
    assert sum("Here" in texts(scene) for scene in told.scenes(told.steps)) == 1


@pytest.mark.parametrize("contours", ["round", "boxes"])
@pytest.mark.parametrize("zoom", [False, True])
def test_notes_are_clear_of_everything_and_lead_to_their_subjects(contours, zoom):
    notes = {"cy": "In two", "ann": "A longer note, which will need to be wrapped " * 2}
    notes |= {"B & C": "Only one", "C": "The third"}
    slide = {"step": 1, "notes": notes, "focus": "B", "zoom": zoom}
    scene = job(clubs(contours=contours), [slide]).key_scene(0)
    cards = [shapely.Polygon(a.rings[0]) for a in owned(scene, Area, HEADINGS) if len(a.rings) == 1]
    leaders = [stroke.paths[0] for stroke in owned(scene, Stroke, HEADINGS)]
    assert len(cards) == len(leaders) == 4
    others = [text_box(i) for i in scene.items if isinstance(i, Label) and i.color != "#ffffff"]
    others += [shapely.LinearRing(outline(scene, name).paths[0]) for name in "ABC"]
    for number, card in enumerate(cards):
        assert shapely.box(0, 0, scene.width, scene.height).contains(card)
        assert not card.intersects([*others, *cards[:number]]).any()
        assert card.intersects(shapely.Point(leaders[number][0]))
    for leader, name in zip(leaders, ("cy", "ann"), strict=False):
        label = texts(scene)[name]
        assert text_box(label).distance(shapely.Point(leader[-1])) < 0.5 * label.size
    assert zones_at(drawn(scene), [leaders[2][-1]]) == [frozenset("BC")]


def test_the_camera_closes_in_smoothly_unless_that_is_turned_off():
    slides = [{"step": 1}, {"step": 1, "focus": "ed", "zoom": True}]
    sizes = [texts(s)["ed"].size for s in job(clubs(), slides).scenes(range(2))]
    assert sizes == sorted(sizes) and sizes[-1] > 2 * sizes[0]
    assert max(b / a for a, b in pairwise(sizes)) < 1.3
    assert texts(job(clubs(), slides, zoom=False).key_scene(1))["ed"].size == sizes[0]


def test_the_build_adds_a_set_at_a_time_and_leaves_the_simplest_for_last():
    step = sets_step(Small="a", A="a b c d", B="c d e f", C="b d f g")
    told = job(eulermotion.lay_out({"steps": [step, step]}, draft=True), build=True)
    shown = [drawn(told.key_scene(n))["contours"].keys() for n in told.steps]
    assert [len(sets) for sets in shown] == [1, 2, 3, 4, 4]
    assert all(a <= b for a, b in pairwise(shown)) and shown[3] - shown[2] == {"Small"}
    assert any(text.startswith("2 of 4 sets") for text in texts(told.key_scene(1)))


def test_a_set_that_is_revealed_holds_its_members_in_every_frame():
    told, truth = job(clubs(), build=True), homes(CLUBS[0])
    for (panel,) in (frame.panels for frame in told.frames(range(2))):
        places = [panel.drawing.elements[name].at for name in truth]
        here = set(panel.drawing.contours)
        assert zones_at(geometry(panel), places) == [zone & here for zone in truth.values()]


def test_trails_are_for_real_changes_and_only_for_the_focus():
    def tails(*slides):
        scene = job(clubs(), list(slides), trails=True).key_scene(-1)
        return sum(isinstance(item, Dot) and not item.owner for item in scene.items) // 2

    first, last = {"step": 1}, {"step": 3}
    assert tails(first, last) == tails(first, last | {"show": "C"}, last) == 2
    assert tails(first, last, last | {"focus": "ed"}) == 1
    assert tails(last, first) == tails(first | {"show": "A"}, first) == 0
    assert len(job(clubs(), trails=True).key_scene(1).items) > len(job(clubs()).key_scene(1).items)


def test_the_marker_of_the_timeline_is_at_the_true_date():
    told = job(clubs(), [{"step": n} for n in (3, 1, 2)], timeline=True)
    places = [owned(scene, Dot, HEADINGS)[0].at[0] for scene in told.scenes(told.steps)]
    assert (places[-1] - min(places)) / (places[0] - min(places)) == pytest.approx(0.1)
    assert len(set(places)) > 10


@pytest.mark.parametrize(
    ("slide", "message"),
    [
        ({"step": "19901"}, "slide 2: there is no step '19901'.*did you mean \"199"),
        ({"step": 1, "focus": "anne"}, 'slide 2: there is no .* "anne"; did you mean "ann"'),
        ({"step": 1, "notes": {"eddy": "x"}}, 'slide 2: .*did you mean "ed"'),
        ({"step": 1, "show": "a"}, 'slide 2: there is no set "a" to show; did you mean "A"'),
        ({"step": 1, "focus": "A \\ b"}, 'slide 2: .*no set "b"; did you mean "B"'),
        ({"step": 1, "focus": "fay"}, 'slide 2: the element "fay" is not in step "1990"'),
        ({"step": 1, "focus": "B", "show": "A"}, 'slide 2: the set "B" is not among'),
        ({"step": 1, "notes": {"A & B & C": "x"}}, "slide 2: .* has no zone"),
        ({"step": 1, "zoom": True}, 'slide 2, zoom: there is no "focus"'),
        ({"step": 1, "hold": "long"}, 'slide 2, hold: expected a number .* or "auto"'),
        ({"step": 1, "focuss": "A"}, 'slide 2, focuss: .*did you mean "focus"'),
    ],
)
def test_a_fault_gives_the_slide_and_the_nearest_match(slide, message, tmp_path):
    for name in ("a.svg", "a.json"):
        with pytest.raises(eulermotion.InputError) as error:
            clubs().save(tmp_path / name, story=[{"step": 1}, slide], build=name == "a.svg")
        assert re.search(message, str(error.value))
    assert not list(tmp_path.iterdir())

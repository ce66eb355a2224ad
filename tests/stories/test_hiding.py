"""A slide that hides sets says no more than its step, and nothing of what it hides."""

import random
from itertools import combinations

import pytest
from scenes import texts
from timelines import sets_step

import eulermotion
from eulermotion.io.read.story import story_from
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.io.write.stories.drafting import drafted
from eulermotion.logic.models import entails
from eulermotion.render.scene import Area
from eulermotion.sequence.shown import states_shown

BOTH = {"zones": [["A"], ["B"], ["A", "B"]], "spiders": {"s": [["A", "B"]]}}
CATS = {
    "premises": ["All cats are pets", "Some pets are black"],
    "conclusion": "Some cats are black",
}


def job(layout, slides=None, **options):
    options = Options(story=slides and story_from(slides), **options)
    return job_for(layout._key_frames, FORMATS[".svg"], options)


def words(told, slide=-1):
    return set(texts(told.key_scene(slide)))


def diagram(chance):
    sets = chance.sample("ABCD", 2)
    zones = [[sets[0]], [sets[1]], sets][: chance.randint(2, 3)]
    places = [[], *zones]
    spiders = {name: chance.sample(places, chance.randint(1, 2)) for name in "st"}
    spiders = dict([*spiders.items()][: chance.randint(0, 2)])
    shaded = chance.sample(places, chance.randint(0, 2))
    return {"zones": zones, "shaded": shaded, "spiders": spiders}


def formula(chance, depth):
    if not depth:
        return diagram(chance)
    op = chance.choice(["and", "or", "not", "implies", "iff"])
    args = [formula(chance, chance.randrange(depth)) for _ in range(1 if op == "not" else 2)]
    return {"op": op, "args": args}


@pytest.mark.filterwarnings("ignore:.*cannot be hidden")
def test_every_slide_follows_from_its_step():
    chance, weaker = random.Random(1), 0
    shows = [[*show] for size in (1, 2, 3) for show in combinations("ABCD", size)]
    for _ in range(16):
        states = eulermotion.read({"steps": [formula(chance, 3)]})
        layout, step = eulermotion.lay_out(states, draft=True), states.steps[0].content
        sets = {name for p in layout._key_frames.frames[0].panels for name in p.drawing.contours}
        story = [{"step": 1, "show": show} for show in shows if sets.issuperset(show)]
        draft = drafted(layout._key_frames)
        for told in (job(layout, story), job(layout, build=True), job(layout, draft)):
            for slide in states_shown(told.key_frames).steps:
                assert entails(step, slide.content)
                weaker += not entails(slide.content, step)
    assert weaker > 20


def test_sets_under_a_negation_stay_and_the_others_are_built_round_them():
    denied = {"op": "not", "args": [BOTH]}
    step = {"op": "and", "args": [denied, {"zones": [["C"], ["C", "D"]]}]}
    layout = eulermotion.lay_out({"steps": [step]}, draft=True)
    built = job(layout, build=True)
    assert len(built.steps) == 3 and {"A", "B", "2 of 4 sets · A and B"} <= words(built, 0)
    with pytest.warns(eulermotion.EulerMotionWarning, match='step "1": "B" cannot be hidden'):
        told = job(layout, [{"step": 1, "show": ["A", "C"]}])
    assert words(told) == {"A", "B", "C", "s", "3 of 4 sets"}
    with pytest.warns(eulermotion.EulerMotionWarning, match="build does nothing here"):
        told = job(eulermotion.lay_out({"steps": [denied]}, draft=True), build=True)
    assert len(told.steps) == 1


@pytest.mark.filterwarnings("ignore")
def test_a_comparison_keeps_the_sets_that_bound_its_fills():
    layout = eulermotion.lay_out({"conclusion": "A ∪ B = A"}, draft=True)
    [key] = job(layout, [{"step": -1, "show": "A"}]).key_frames.frames
    assert [p.diagram.painted for p in key.panels] == [
        p.diagram.painted for p in layout._key_frames.frames[-1].panels
    ]


@pytest.mark.filterwarnings("ignore:.*does not follow")
@pytest.mark.parametrize("venn", [True, False])
def test_no_words_speak_of_a_hidden_set_or_of_its_marks(venn):
    layout = eulermotion.lay_out(CATS, venn=venn, draft=True)
    told = job(layout, [{"step": n + 1, "show": ["cats", "black"]} for n in range(len(layout))])
    for slide in told.steps:
        said = " ".join([*words(told, slide), told.builder.description(slide)])
        assert "pets" not in said and "outlined" not in said
    if venn:
        verdict = "Conclusion: the whole step does not follow"
        assert words(told) == {"cats", "black", "Some cats are black", "2 of 3 sets", verdict}


def test_an_arrow_needs_both_of_its_steps_in_full():
    layout = eulermotion.lay_out(CATS | {"conclusion": "Some black are pets"}, draft=True)
    whole, part = {}, {"show": ["black"]}
    for one, other in ((whole, whole), (whole, part), (part, whole)):
        told = job(layout, [{"step": 1} | one, {"step": 2} | other])
        assert bool(told.key_frames.frames[1].inference) == (one == other)


def test_a_caption_of_data_goes_only_if_it_names_a_hidden_set():
    step = sets_step(EU="a b", NATO="b c", EFTA="d") | {"caption": "c joins NATO"}
    slides = [{"step": 1, "show": show} for show in ("NATO", "EU")]
    told = job(eulermotion.lay_out({"steps": [step]}, draft=True), slides)
    captions = [told.builder.heading_texts(key)["caption"] for key in told.key_frames.frames]
    assert captions == ["1 of 3 sets · c joins NATO", "1 of 3 sets"]


def test_what_is_in_a_hidden_set_is_not_said_to_be_in_none():
    def counts(*numbers):
        zones = zip(("A", "AB", "B"), numbers, strict=True)
        return {"counts": [{"sets": [*zone], "count": n} for zone, n in zones]}

    slides = [{"step": step, "show": "A"} for step in (1, 2)]
    layout = eulermotion.lay_out({"steps": [counts(10, 3, 7), counts(10, 5, 7)]}, draft=True)
    caption = "1 of 2 sets · A rises from 13 to 15"
    assert caption in words(job(layout, slides, captions=True))


@pytest.mark.parametrize(("region", "kept"), [("A \\ B", 0), ("A only", 0), ("A \\ C", 1)])
def test_a_colour_goes_with_a_set_that_bounds_its_region(region, kept):
    layout = eulermotion.lay_out({"steps": [sets_step(A="a b c", B="b d", C="c e")]}, draft=True)
    told = job(layout, [{"step": 1}, {"step": 1, "show": ["A", "C"]}], colors={region: "#ffeedd"})
    scenes = map(told.key_scene, told.steps)
    fills = [sum(isinstance(i, Area) and i.color == "#ffeedd" for i in s.items) for s in scenes]
    assert fills == [1, kept]

"""Colours, marks and emphasis that help a person to read the picture."""

import cmath
import itertools

import numpy as np
import pytest
from given_frames import drawing, key_frames_of
from scenes import first_scene, outline, owned, texts
from timelines import sets_step

import eulermotion
from eulermotion.model.style import Style
from eulermotion.render.appearance import Appearance
from eulermotion.render.backends import raster
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.color import contrast, oklab
from eulermotion.render.scene import Area, Dot, Label
from eulermotion.render.theme import theme_named


def flower(count, elements=None):
    turns = (cmath.rect(6, 2 * cmath.pi * n / count) for n in range(count))
    return drawing({f"S{n}": (z.real, z.imag, 10) for n, z in enumerate(turns)}, elements)


def hue_gap(one, other):
    return abs(cmath.phase(oklab(one)[1] / oklab(other)[1]))


def test_sets_that_meet_get_hues_far_apart():
    chain = {
        f"S{n}": (0, 0, 4) if n == 0 else (5, 0, 4) if n == 7 else (12 * n, 30, 4) for n in range(9)
    }
    scene = first_scene(key_frames_of(drawing(chain)))
    blue, cyan = (theme_named("light").palette[n] for n in (0, 7))
    assert hue_gap(blue, cyan) < 0.9 < hue_gap(*(outline(scene, n).color for n in ("S0", "S7")))


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("count", [2, 4, 7])
def test_stacked_fills_are_neither_grey_nor_dark(theme, count):
    key_frames = key_frames_of(flower(count), style=Style(theme))
    builder = SceneBuilder(key_frames, Appearance(width=640, height=360))
    pixels = raster.rgb(builder.scene(key_frames.frames[0]))
    x, y = map(round, builder.view(builder.key_frames.frames[0]).camera.point((0, 0)))
    overlaps = [
        i for i in builder.scene(key_frames.frames[0]).items if i.owner and i.owner[0] == "zone"
    ]
    for color in ["#" + pixels[y, x].tobytes().hex(), *(area.color for area in overlaps)]:
        assert abs(oklab(color)[1]) > 0.02
        assert 1.1 < contrast(color, theme_named(theme).background) < 1.55


def test_a_badge_can_be_read_whatever_its_colour():
    style = Style(colors={"S0": "#ffff99", "S1": "#000040"})
    scene = first_scene(key_frames_of(flower(2), style=style))
    for name in style.colors:
        assert contrast(texts(scene)[name].color, owned(scene, Area, ("set", name))[-1].color) > 4


@pytest.mark.parametrize(
    ("sets", "switch", "shown"),
    [(6, None, True), (3, None, False), (3, True, True), (6, False, False)],
)
def test_on_a_dense_diagram_each_label_shows_its_sets(sets, switch, shown):
    one = flower(sets, {"middle": (0, 0), "edge": (14, 0)})
    scene = first_scene(key_frames_of(one, style=Style(set_marks=switch)))
    colors = [outline(scene, f"S{n}").color for n in range(sets)]
    for name, expected in (("middle", colors), ("edge", colors[:1])):
        marks = owned(scene, Dot, ("element", name))[1:]
        assert [mark.color for mark in marks] == expected * shown
        assert all(abs(a.at[0] - b.at[0]) > 2 * a.radius for a, b in itertools.pairwise(marks))


STEPS = [sets_step(A="a x mover", B="b x"), sets_step(A="a x", B="b x mover new")]


def test_a_still_marks_what_moved_or_arrived():
    key_frames = eulermotion.lay_out(STEPS)._key_frames
    theme, builder = theme_named("light"), SceneBuilder(key_frames)
    marked = [
        {item.owner[1] for item in builder.diagrams(key) if item.color == color}
        for key in key_frames.frames
        for color in (theme.highlight, theme.fresh)
    ]
    assert marked == [set(), set(), {"mover"}, {"new"}]


def test_the_mark_comes_without_a_flicker():
    from eulermotion.motion.transitions import Transition

    transition = Transition(*eulermotion.lay_out(STEPS)._key_frames.frames)
    levels = [
        transition.at(t).panels[0].look.emphasis.get(("element", "mover"), 0)
        for t in np.linspace(0, 1, 41)
    ]
    assert levels == sorted(levels) and levels[-1] == 1


@pytest.mark.parametrize(
    ("follow", "dim"), [(("element", "x"), {"a", "b", "mover"}), (("set", "A"), {"B"})]
)
def test_following_dims_the_others_of_its_kind(follow, dim):
    scene = first_scene(eulermotion.lay_out(STEPS)._key_frames, follow=follow)
    assert {i.text for i in scene.items if isinstance(i, Label) and i.opacity < 0.5} == dim


def test_follow_reaches_every_output_and_an_unknown_name_is_refused(tmp_path):
    layout = eulermotion.lay_out(STEPS)
    for name in ("a.png", "a.svg", "a.pdf", "a.html"):
        saved = []
        for follow in (None, "mover"):
            layout.save(tmp_path / name, follow=follow, draft=True, transition=0.2)
            saved.append((tmp_path / name).read_bytes())
        assert saved[0] != saved[1]
    assert b'"follow": "element:mover"' in saved[1]
    with pytest.raises(eulermotion.InputError, match='"movr".*did you mean "mover"'):
        layout.save(tmp_path / "a.png", follow="movr")


def test_when_a_total_changes_only_the_number_fades():
    from eulermotion.motion.transitions import Transition

    ends = (drawing({"Cats": (0, 0, 10)}, totals={"Cats": total}) for total in ("9", "10"))
    key_frames = key_frames_of(*ends)
    builder, transition = SceneBuilder(key_frames), Transition(*key_frames.frames)
    frames = [transition.at(t / 200) for t in range(200)]
    near = (min(frames, key=lambda f: abs(f.travel - share)) for share in (0.05, 0.49, 0.51, 0.95))
    shown = [texts(builder.scene(frame)) for frame in near]
    assert all(labels["Cats"].opacity == 1 for labels in shown)
    assert abs(shown[1]["Cats"].at[0] - shown[2]["Cats"].at[0]) < 1
    numbers = [own[n].opacity for own, n in zip(shown, ["(9)"] * 2 + ["(10)"] * 2, strict=True)]
    assert numbers == pytest.approx([1, 0, 0, 1], abs=0.05)


def test_a_new_contour_glows_in_its_own_colour():
    key_frames = eulermotion.lay_out([sets_step(A="a x"), sets_step(A="a x", B="x")])._key_frames
    scene = SceneBuilder(key_frames).scene(key_frames.frames[1])
    line = outline(scene, "B")
    assert [i.color for i in scene.items if getattr(i, "width", 0) > 2 * line.width] == [line.color]

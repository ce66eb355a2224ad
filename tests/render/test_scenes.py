import itertools
from dataclasses import replace

import numpy as np
import pytest
import shapely
from given_frames import circle, drawing, key_frames_of, mark, tween
from scenes import first_scene, outline, owned, text_box, texts, themed

from eulermotion.model.drawing import Drawing, DrawnSpider, Mark, Tally, Text
from eulermotion.model.frames import Frame, Group, KeyFrames, Sign
from eulermotion.model.states import OPERANDS
from eulermotion.model.style import THEMES, Style
from eulermotion.render.appearance import Appearance
from eulermotion.render.backends import raster
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.color import contrast
from eulermotion.render.scene import Area, Dot, Scene, Stroke, channels
from eulermotion.render.set_styles import set_styles
from eulermotion.render.simplifying import curved
from eulermotion.render.theme import theme_named
from eulermotion.support.errors import InputError

PAIR = {"A": (-8, 0, 14), "B": (8, 0, 14)}
BOX = (-27, -19, 27, 22)
SMALL = {"width": 640, "height": 360}


def with_panel(key_frames, **changes):
    key = key_frames.frames[0]
    first = replace(key, panels=(key.panels[0].with_look(**changes),))
    return replace(key_frames, frames=(first, *key_frames.frames[1:]))


def test_one_camera_shows_the_geometry_of_every_step():
    key_frames = key_frames_of(
        drawing({"A": (0, 0, 10)}), drawing({"A": (0, 0, 10), "B": (70, 30, 20)})
    )
    builder = SceneBuilder(key_frames)
    first, second = map(builder.scene, key_frames.frames)
    assert np.array_equal(outline(first, "A").paths, outline(second, "A").paths)
    (ring,) = outline(second, "B").paths
    assert np.allclose(
        ring, builder.view(builder.key_frames.frames[0]).camera.points(circle(70, 30, 20)[0])
    )
    assert (ring > 0).all() and (ring < (1920, 1080)).all()


@pytest.mark.parametrize("centres", [[(0, 0)], [(-50, 0), (50, 0)], [(-150, 0), (150, 0)]])
def test_the_diagram_gets_1640_by_860_pixels_under_every_heading(centres):
    sets = {f"S{n}": (*centre, 50) for n, centre in enumerate(centres)}
    one = drawing(sets, {"e": centres[0]})
    key_frames = key_frames_of(one, one, title="T")
    builder = SceneBuilder(key_frames, Appearance(captions=True))
    left, top, right, bottom = builder.view(key_frames.frames[0]).bounds
    assert right - left > 1639.9 or bottom - top > 859.9


def test_a_tiny_diagram_does_not_get_giant_labels():
    assert (
        texts(first_scene(key_frames_of(drawing({"A": (0, 0, 2)}, {"e": (0, 0)}))))["e"].size
        <= 52.01
    )


def test_a_label_lies_in_its_mark():
    key_frames = key_frames_of(drawing(PAIR, {"Liechtenstein": (-13, 0)}))
    builder = SceneBuilder(key_frames)
    scene, laid_out = builder.scene(key_frames.frames[0]), mark("Liechtenstein", -13, 0)
    half = np.array(laid_out.size) / 2
    corners = builder.view(builder.key_frames.frames[0]).camera.points(
        laid_out.at + np.array([-half, half])
    )
    box = shapely.box(*corners.ravel()).buffer(0.01)
    (dot,) = owned(scene, Dot, ("element", "Liechtenstein"))
    assert box.contains(text_box(texts(scene)["Liechtenstein"]))
    assert box.contains(shapely.Point(dot.at).buffer(dot.radius))


def test_a_dot_stays_in_its_zone_when_its_label_does_not_fit():
    scene = first_scene(key_frames_of(drawing({"A": (0, 0, 1.5)}, {"Liechtenstein": (0, 0)})))
    (dot,) = owned(scene, Dot, ("element", "Liechtenstein"))
    assert shapely.Polygon(outline(scene, "A").paths[0]).contains(shapely.Point(dot.at))


def test_a_label_that_becomes_a_dot_fades():
    dotted = replace(drawing(PAIR), elements={"e": Mark((0, 0), (0.4, 0.4))})
    key_frames = key_frames_of(drawing(PAIR, {"e": (0, 0)}), dotted)
    assert texts(SceneBuilder(key_frames).scene(tween(key_frames, 0, 0.5)))[
        "e"
    ].opacity == pytest.approx(0.5)


def test_a_set_keeps_its_colour_when_it_leaves_and_returns():
    key_frames = key_frames_of(
        drawing(PAIR), drawing({"C": PAIR["A"]}), drawing(dict(reversed(PAIR.items())))
    )
    scenes = list(map(SceneBuilder(key_frames).scene, key_frames.frames))
    assert outline(scenes[0], "A").color == outline(scenes[2], "A").color
    assert len({outline(scenes[step], n).color for step, n in [(0, "A"), (0, "B"), (1, "C")]}) == 3


@pytest.mark.parametrize(("theme", "count"), [("light", 63), ("dark", 63), ("print", 7)])
def test_sets_seen_together_look_different(theme, count):
    key_frames = key_frames_of(drawing({f"S{n}": (3 * n, 0, 1) for n in range(count)}))
    found = set_styles(key_frames, theme_named(theme)).values()
    assert len({(ink.line, ink.dash) for ink in found}) == count
    assert all(contrast(ink.text, theme_named(theme).background) >= 3.5 for ink in found)


# Machado, Oliveira and Fernandes (2009), for full protanopia, deuteranopia and tritanopia.
DEFICIENCIES = [
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("deficiency", [np.eye(3), *DEFICIENCIES])
def test_the_palette_is_safe_for_colour_blind_viewers(theme, deficiency):
    rgb = np.array([channels(color) for color in theme_named(theme).palette])
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    to_xyz = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]]
    x, y, z = np.cbrt(np.clip(linear @ np.transpose(deficiency), 0, 1) @ np.transpose(to_xyz)).T
    lab = np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)])
    assert min(np.linalg.norm(a - b) for a, b in itertools.combinations(lab, 2)) > 15


def test_print_has_no_colour():
    key_frames = key_frames_of(
        drawing(PAIR, shaded=frozenset({frozenset("A")})), style=Style(colors={"A": "#ff0000"})
    )
    key_frames = with_panel(key_frames, emphasis={("contour", "A"): 1.0})
    assert np.ptp(raster.rgb(first_scene(key_frames, theme="print", **SMALL)), axis=2).max() == 0


def test_style_is_obeyed():
    style = Style("dark", {"A": "#008080"}, {"A": "Alpha"}, None, 1.5, 0.5, 0.8, 2)
    one = drawing(PAIR, {"e": (0, 0)})
    plain, styled = (first_scene(key_frames_of(one, title="T", style=s)) for s in (Style(), style))
    assert styled.background == theme_named("dark").background
    assert outline(styled, "A").color == "#008080"
    assert outline(styled, "A").width == pytest.approx(2 * outline(plain, "A").width, rel=0.1)
    for old, new, factor in [("T", "T", 1.5), ("A", "Alpha", 0.5), ("e", "e", 0.8)]:
        assert texts(styled)[new].size == pytest.approx(factor * texts(plain)[old].size, rel=0.1)


@pytest.mark.parametrize("theme", THEMES)
def test_equal_sets_are_one_curve_with_all_their_names(theme):
    scene = first_scene(key_frames_of(drawing(dict.fromkeys("ABC", (0, 0, 10)))), theme=theme)
    first, *others = (outline(scene, name) for name in "ABC")
    curves = [shapely.LinearRing(line.paths[0]) for line in (first, *others)]
    assert shapely.hausdorff_distance(curves[0], curves[1:]).max() < 0.1 * first.width
    assert {*"ABC"} <= texts(scene).keys()
    if theme != "print":  # each colour shows, in turn
        assert not first.dash and others[0].dash[0] > others[1].dash[0]


def test_a_subset_that_runs_with_its_set_is_drawn_just_inside_it():
    scene = first_scene(key_frames_of(drawing({"A": (0, 0, 10), "B": (0, 0, 9.97)})))
    outer, inner = (outline(scene, name) for name in "AB")
    assert (
        shapely.Polygon(outer.paths[0])
        .buffer(-outer.width)
        .contains(shapely.Polygon(inner.paths[0]))
    )


def test_a_thick_bundle_of_curves_stays_near_the_true_one():
    key_frames = key_frames_of(drawing({f"S{n}": (0, 0, 10) for n in range(12)}))
    scene = first_scene(key_frames)
    true = shapely.LinearRing(owned(scene, Area, ("set", "S0"))[0].rings[0])
    drawn = [shapely.LinearRing(outline(scene, f"S{n}").paths[0]) for n in range(12)]
    assert shapely.hausdorff_distance(true, drawn).max() < 3 * outline(scene, "S0").width


def test_a_subset_takes_the_inner_side_and_neighbours_keep_their_sides():
    def box(*corners):
        return (shapely.get_coordinates(shapely.box(*corners))[:-1],)

    sets = {"Z": box(0, 0, 20, 10), "A": box(0, 0, 20, 20), "N": box(20, 0, 30, 20)}
    key_frames = key_frames_of(Drawing(sets))
    builder = SceneBuilder(key_frames)
    scene, (x, y) = (
        builder.scene(key_frames.frames[0]),
        builder.view(builder.key_frames.frames[0]).camera.point((20, 5)),
    )
    ray = shapely.LineString([(x - 30, y), (x + 30, y)])
    places = [shapely.LinearRing(outline(scene, n).paths[0]).intersection(ray).x for n in "ZAN"]
    assert min(np.diff(places)) > outline(scene, "A").width


def test_offset_strokes_do_not_jump_as_curves_part():
    key_frames = key_frames_of(
        drawing(dict.fromkeys("AB", (0, 0, 9))), drawing({"A": (0, 0, 9), "B": (0, 0, 9.3)})
    )
    builder = SceneBuilder(key_frames)
    scenes = [builder.scene(tween(key_frames, 0, t)) for t in np.linspace(0, 0.99, 40)]
    curves = [shapely.LinearRing(outline(scene, "A").paths[0]) for scene in scenes]
    assert shapely.hausdorff_distance(curves[:-1], curves[1:]).max() < 1


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("shaded", ["", "A", "AB"])
def test_just_the_shaded_zone_is_hatched(theme, shaded):
    key_frames = key_frames_of(drawing(PAIR, shaded=frozenset({frozenset(shaded)})), box=BOX)
    builder = SceneBuilder(themed(key_frames, theme), Appearance(**SMALL))
    pixels = raster.rgb(builder.scene(key_frames.frames[0])).mean(axis=2)
    for zone, at in {"": (-23, 18), "A": (-14, 0), "AB": (0, 0), "B": (14, 0)}.items():
        x, y = map(round, builder.view(builder.key_frames.frames[0]).camera.point(at))
        spread = np.ptp(pixels[y - 6 : y + 6, x - 6 : x + 6])
        assert spread > 30 if zone == shaded else spread == 0


def test_spiders_tallies_and_empty_sets_are_drawn_and_fade():
    spider = DrawnSpider(((-14, 0), (0, 0)), ((0, 1),), Text("s", (1, -1), (1, 1.1)))
    tallies = {frozenset("B"): Tally("42", (14, 0), (2, 2.2))}
    key_frames = key_frames_of(
        drawing(PAIR, spiders={"s": spider}, tallies=tallies, empty_sets=("C",)), box=BOX
    )
    fades = {("foot", ("s", 1)): 0.5, ("spider", "s"): 0.5}
    scene = first_scene(with_panel(key_frames, opacity=0.8, fades=fades))
    assert {"s", "42", "C = ∅"} <= texts(scene).keys()
    assert [dot.opacity for dot in owned(scene, Dot, ("spider", "s"))] == [0.4, 0.2]
    assert [leg.opacity for leg in owned(scene, Stroke, ("spider", "s"))] == [0.4]


@pytest.mark.parametrize(
    "part", [("contour", "A"), ("zone", frozenset("A")), ("element", "e"), ("panel", "p")]
)
def test_the_highlight_can_be_turned_off(part):
    plain = key_frames_of(drawing(PAIR, {"e": (0, 0)}), box=BOX)
    plain = replace(plain, frames=(*plain.frames, Frame(1, 0, plain.frames[0].panels * 2)))
    emphasised = with_panel(plain, emphasis={part: 1.0})
    expected = raster.rgb(first_scene(plain, **SMALL))
    assert (raster.rgb(first_scene(emphasised, **SMALL)) != expected).any()
    assert (raster.rgb(first_scene(emphasised, highlight=False, **SMALL)) == expected).all()


def test_every_operator_has_its_own_sign():
    runs = [KeyFrames((Frame(0, 0, (), (Sign("s", op, (0, 0), 5),)),)) for op in OPERANDS]
    assert len({raster.png(first_scene(key_frames, **SMALL)) for key_frames in runs}) == len(
        OPERANDS
    )


@pytest.mark.parametrize("size", [(2, 2), (200, 900), (3000, 200)])
@pytest.mark.parametrize("one", [Drawing(), Drawing(empty_sets=("A",)), drawing(PAIR)])
def test_odd_pictures_and_empty_steps_draw(size, one):
    key_frames = key_frames_of(one, one, title="A title " * 30)
    scene = first_scene(key_frames, width=size[0], height=size[1], captions=True)
    assert raster.rgb(scene).shape == (size[1], size[0], 3)


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("last_resort", [False, True])
def test_every_rasteriser_draws_the_same_picture(theme, last_resort, monkeypatch):
    key_frames = key_frames_of(
        drawing(PAIR, {"France": (0, 0)}, shaded=frozenset({frozenset("B")})), title="T"
    )
    builder = SceneBuilder(themed(key_frames, theme), Appearance(**SMALL))
    scene = curved(builder.scene(key_frames.frames[0]))
    usual = raster.rgba(scene)
    monkeypatch.setenv(raster.NO_CAIRO, "1")
    if last_resort:
        monkeypatch.setattr(raster, "painter", lambda: None)
    fallback = raster.rgba(scene)
    assert usual[0, 0].tobytes().hex() == scene.background[1:] + "ff"
    assert 0 < np.abs(usual.astype(int) - fallback).mean() < 1.25


@pytest.mark.parametrize("backend", ["cairo", "skia"])
def test_a_rasteriser_leaves_holes_and_the_gaps_between_dashes(backend):
    paint = pytest.importorskip(
        f"eulermotion.render.backends.{backend}", exc_type=ImportError
    ).paint
    rings = tuple(np.array(shapely.box(n, n, 40 - n, 40 - n).exterior.coords) for n in (0, 10))
    line = np.array([(0.0, 50.0), (40.0, 50.0)])
    items = Area(rings, "#000000"), Stroke((line,), "#000000", 4, dash=(10, 10))
    scene = Scene(40, 60, "#ffffff", items)
    pixels = raster.blank(scene)
    paint(pixels, np.s_[0:60, 0:40], items, scene.font)
    assert pixels[20, 5::10, 0].tolist() == [0, 255, 255, 0]
    assert pixels[50, 5::10, 0].tolist() == [0, 255, 0, 255]


def test_a_picture_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match="SVG or PDF"):
        raster.png(Scene(30_000, 30_000, "#ffffff", ()))


def test_deeply_nested_outlines_stay_pale():
    groups = tuple(Group(str(n), (-n, -n, n, n)) for n in range(1, 51))
    pixels = raster.rgb(first_scene(KeyFrames((Frame(0, 0, (), groups=groups),)), **SMALL))
    assert pixels[180, 320].min() > 200

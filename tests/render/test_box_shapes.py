"""Boxes as native shapes, and listed names in every look."""

import re
import zlib
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
import svgelements
from given_frames import key_frames_of, ring_round, shaped
from pptx import Presentation
from scenes import first_scene

import eulermotion
from eulermotion.geometry.rectilinear import corners_round
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.regions import Regions
from eulermotion.render.backends.drawing_ml import Shapes
from eulermotion.render.backends.pdf import pdf
from eulermotion.render.backends.svg import element
from eulermotion.render.scene import Area, Dot, Label, Scene, Stroke
from eulermotion.render.simplifying import curved, thinned

CORNERS = corners_round([(100, 100, 900, 300), (100, 100, 300, 700)])
[ELL] = Contour.of_boxes(CORNERS, 20)
SETS = {"Birds": ["Emu", "Owl", "Wren"], "Fliers": ["Owl", "Wren", "Bat", "Bee"], "Fish": ["Cod"]}


def scene_of(way, simplified=curved):
    ell = Area(Contour.of_boxes(CORNERS[::way], 20), "#000000")
    return simplified(Scene(1920, 1080, "#ffffff", (ell,)))


@pytest.fixture(scope="module")
def layout():
    later = {**SETS, "Birds": [*SETS["Birds"], "Great crested grebe", "Kiwi"]}
    return eulermotion.lay_out({"steps": [{"sets": SETS}, {"sets": later}]}, contours="boxes")


@pytest.mark.parametrize("way", [1, -1])
def test_an_ell_is_lines_and_arcs_in_svg(way):
    for item in (*scene_of(way).items, *scene_of(way, thinned).items):
        data = ElementTree.fromstring(element(item)).get("d")
        assert sorted(re.findall("[A-Za-z]", data)) == sorted("M" + "LA" * 6 + "Z")
        points = [tuple(p) for piece in svgelements.Path(data)[1:] for p in piece.npoint([0, 0.5])]
        assert shapely.distance(shapely.LinearRing(ELL), shapely.points(points)).max() < 0.02


def test_an_ell_is_lines_and_curves_in_pdf():
    stream = re.search(rb"stream\n(.*?)\nendstream", pdf([scene_of(1)]), re.S)[1]
    words = zlib.decompress(stream).split()
    assert (words.count(b"l"), words.count(b"c")) == (6, 6)


@pytest.mark.parametrize("way", [1, -1])
def test_the_lines_and_arcs_of_a_slide_trace_an_ell(way):
    xml = Shapes(scene_of(way), 100, iter(range(9))).whole('xmlns:a="a" xmlns:p="p"')
    steps, points = [*ElementTree.fromstring(xml).iter("{a}path")][-1][:-1], []
    assert sorted(step.tag[3:] for step in steps) == ["arcTo"] * 6 + ["lnTo"] * 6 + ["moveTo"]
    for step in steps:
        if step.tag == "{a}arcTo":
            start, swing = (np.radians(int(step.get(key)) / 60000) for key in ("stAng", "swAng"))
            spokes = int(step.get("wR")) * np.exp(1j * (start + swing * np.linspace(0, 1, 9)))
            points += [*(points[-1] + spokes - spokes[0])]
        else:
            points.append(complex(int(step[0].get("x")), int(step[0].get("y"))))
    traced = np.column_stack([np.real(points), np.imag(points)]) / 100 + 100
    assert shapely.hausdorff_distance(shapely.LinearRing(traced), shapely.LinearRing(ELL)) < 0.02


def test_a_plain_box_is_a_rect_in_every_frame(layout, tmp_path):
    layout.save(f"{tmp_path}/frames/", tweens=3, hold=0)
    frames = sorted((tmp_path / "frames").glob("*.svg"))
    assert len(frames) >= 4
    for path in frames:
        parts = ElementTree.parse(path).iter()
        lines = [p for p in parts if p.get("data-set") and p.get("fill") == "none"]
        assert len(lines) == 3 and all(p.tag.endswith("rect") and p.get("rx") for p in lines)


def test_a_plain_box_is_a_preset_shape_on_a_slide(layout, tmp_path):
    layout.save(tmp_path / "a.pptx", transition=0)
    slide = Presentation(tmp_path / "a.pptx").slides[0].element
    kinds = slide.xpath("//p:sp[p:nvSpPr/p:cNvPr/@name='Birds'][p:spPr/a:ln/@w]//a:prstGeom/@prst")
    assert kinds == ["roundRect"]


def test_our_own_picture_reads_back(layout, tmp_path):
    layout.save(tmp_path / "s-{step}.svg")
    [step] = eulermotion.read(min(tmp_path.glob("s-*.svg"))).steps
    homes = step.content.elements
    assert {s: {n for n in homes if s in homes[n]} for s in SETS} == {
        name: set(members) for name, members in SETS.items()
    }


def test_boxes_that_run_together_are_drawn_side_by_side():
    ring = ELL / 40
    scene = first_scene(key_frames_of(Drawing({"A": (ring,), "B": (ring + 0.03,)})))
    lines = [
        item for item in scene.items if isinstance(item, Stroke) and item.owner and item.closed
    ]
    one, other = (line.paths[0] for line in lines)
    assert {own.kind for own in shaped({1: [one], 2: [other]}).values()} == {"boxes"}
    gaps = shapely.distance(shapely.LinearRing(one), shapely.points(other))
    assert np.median(gaps) > lines[0].width


@pytest.mark.parametrize("theme", ["light", "print"])
def test_strokes_that_are_offset_or_dashed_are_still_lines_and_arcs(theme):
    frames = key_frames_of(Drawing({"A": (ELL / 40,), "B": (ELL / 40 + 0.03,)}))
    scene = first_scene(frames, theme=theme)
    lines = [i for i in curved(scene).items if isinstance(i, Stroke) and i.owner and i.closed]
    assert len(lines) == 2
    for line in lines:
        data = ElementTree.fromstring(element(line)).get("d")
        assert sorted(re.findall("[A-Za-z]", data)) == sorted("M" + "LA" * 6 + "Z")
        points = [tuple(p) for piece in svgelements.Path(data)[1:] for p in piece.npoint([0, 0.5])]
        assert (
            shapely.distance(shapely.LinearRing(*line.paths), shapely.points(points)).max() < 0.02
        )


def listed(**style):
    marks = {
        name: Mark((width / 2, 1.2 * row), (width, 1.1), (name,), listed=True)
        for row, (name, width) in enumerate([("Io", 1.0), ("Ganymede", 5.0)])
    }
    frames = key_frames_of(Drawing({"A": (ring_round([(-1, -2, 8, 3)], 0.6),)}, elements=marks))
    return replace(frames, style=replace(frames.style, **style))


def test_a_column_stays_in_line_at_any_label_size():
    items = first_scene(listed(label_size=0.6)).items
    one, other = (i.at[0] for i in items if isinstance(i, Label) and i.owner[0] == "element")
    assert one == pytest.approx(other)


def test_following_a_listed_name_leaves_its_set_marks_their_size():
    scenes = (
        first_scene(listed(set_marks=True), follow=f) for f in (None, ("element", "Ganymede"))
    )
    plain, followed = ([i.radius for i in scene.items if isinstance(i, Dot)] for scene in scenes)
    assert len(plain) == 1 and plain == followed


def test_margins_do_not_call_for_set_marks():
    contours = {
        name: (ring_round([(3 * k, 3 * k, 30 + 3 * k, 30 + 3 * k)], 0.6),)
        for k, name in enumerate("ABCDEFG")
    }
    marks = {"Io": Mark((24, 24), (1, 1.1), ("Io",), listed=True)}
    empty = Regions(contours).zones() - {frozenset(contours)}
    for margins, dots in ((None, 7), (empty, 0)):
        scene = first_scene(key_frames_of(Drawing(contours, elements=marks, margins=margins)))
        assert sum(isinstance(item, Dot) for item in scene.items) == dots

"""Outlines as a few curves, and the SVG that is made of them."""

from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from given_layouts import sliding
from outlines import box, circle
from scipy.interpolate import BPoly

import eulermotion
from eulermotion.geometry.beziers import fitted
from eulermotion.model.contours import Contour
from eulermotion.render.cropping import moved
from eulermotion.render.figures import Ellipse, Paths, rounded_rectangle
from eulermotion.render.scene import Area, Dot, Scene
from eulermotion.render.simplifying import curved

SVG = "{http://www.w3.org/2000/svg}"


def strays(ring, pieces):
    curves = (np.vstack([before[-1], piece]) for before, piece in pairwise(pieces))
    points = [BPoly(own[:, None], [0, 1])(np.linspace(0, 1, 60)) for own in curves]
    return shapely.hausdorff_distance(
        shapely.LinearRing(ring), shapely.LineString(np.vstack(points))
    )


def figure_for(item):
    return curved(Scene(1920, 1080, "#ffffff", (item,))).items[0].figure


@pytest.mark.parametrize("seed", range(8))
def test_a_free_curve_becomes_a_few_pieces_that_follow_it(seed):
    random, angles = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, 240, endpoint=False)
    radii = 300 + sum(
        random.uniform(10, 40) * np.cos(k * angles + random.uniform(0, 6)) for k in (2, 3, 4)
    )
    ring = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    pieces = fitted(ring, True, 0.5)
    assert len(pieces) - 1 <= 18 and strays(ring, pieces) < 1.25


def test_corners_stay_corners():
    ring = shapely.get_coordinates(shapely.LinearRing(box(0, 0, 400, 200)).segmentize(9))[:-1]
    pieces = fitted(ring, True, 0.5)
    assert len(pieces) - 1 == 4 and strays(ring, pieces) < 1e-6


def test_the_overlap_of_two_boxes_keeps_its_straight_sides():
    boxes = (0, 0, 400, 300), (250, 180, 700, 600)
    overlap = shapely.intersection(*(shapely.Polygon(*rounded_rectangle(b, 20)) for b in boxes))
    ring = shapely.get_coordinates(overlap)[:-1]
    pieces = fitted(ring, True, 0.5)
    assert sum(len(piece) == 1 for piece in pieces[1:]) == 4 and strays(ring, pieces) < 0.5


def test_an_ellipse_keeps_its_shape_when_moved_and_a_polygon_is_not_taken_for_one():
    matrix = np.array([[0.6, -0.8], [0.8, 0.6]]) * (150, 50)
    area = Area(Contour.circle((0, 0), 1, 128).mapped(matrix, (3, 4)), "#000000")
    area = moved(area, (1, 1), 2)
    found = figure_for(area)
    assert isinstance(found, Ellipse)
    assert (*found.centre, found.major, found.minor, np.tan(found.angle)) == pytest.approx(
        (7, 9, 300, 100, 4 / 3)
    )
    assert strays(area.rings[0], [piece.points for piece in found.paths[0]]) < 0.2
    assert isinstance(figure_for(Area(tuple(area.rings), "#000000")), Paths)


def test_a_line_that_grazes_an_element_is_left_as_it_is():
    area = Area((circle(0, 0, 300, 64),), "#000000")
    for x, fits in ((290, True), (299.8, False)):
        scene = Scene(1920, 1080, "#ffffff", (area, Dot((x, 0), 3, "#000000")))
        assert bool(curved(scene).items[0].figure) == fits


def test_an_svg_has_circles_in_named_groups_and_text_of_fixed_width(tmp_path):
    sliding(element="1 <b>").save(tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    groups = {group.get("id"): group for group in root.iter(f"{SVG}g")}
    assert [shape.tag for shape in groups["Contours"]] == [f"{SVG}circle"] * 2
    assert groups["bee"] in list(groups["Elements"]) and "_1_b_" in groups
    text = groups["bee"].find(f"{SVG}text")
    assert 1.2 < float(text.get("textLength")) / float(text.get("font-size")) < 1.8


def test_the_europe_sample_is_light(tmp_path):
    layout = eulermotion.lay_out(Path(__file__).parents[2] / "samples" / "europe.yaml")
    for name, most in (("a.svg", 40_000), ("a.html", 1_000_000)):
        layout.save(tmp_path / name)
        assert (tmp_path / name).stat().st_size < most

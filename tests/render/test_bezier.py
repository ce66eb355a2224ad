"""Outlines as a few curves, and the SVG that is made of them."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from given_layouts import sliding
from outlines import box, circle

import eulermotion
from eulermotion.geometry.beziers import ellipse_in, ellipse_through, fitted, points_on
from eulermotion.render.scene import Area, Dot, Scene
from eulermotion.render.simplifying import curved

SVG = "{http://www.w3.org/2000/svg}"


def strays(ring, cubics):
    return shapely.hausdorff_distance(
        shapely.LinearRing(ring), shapely.LineString(points_on(cubics, 60))
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_free_curve_becomes_a_few_pieces_that_follow_it(seed):
    random, angles = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, 240, endpoint=False)
    radii = 300 + sum(
        random.uniform(10, 40) * np.cos(k * angles + random.uniform(0, 6)) for k in (2, 3, 4)
    )
    ring = radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    cubics = fitted(ring, True, 0.5)
    assert ellipse_through(ring, 0.5) is None
    assert len(cubics) // 3 <= 18 and strays(ring, cubics) < 1.25


def test_corners_stay_corners():
    ring = shapely.get_coordinates(shapely.LinearRing(box(0, 0, 400, 200)).segmentize(9))[:-1]
    cubics = fitted(ring, True, 0.5)
    assert len(cubics) == 13 and strays(ring, cubics) < 1e-6


def test_an_ellipse_is_known_again_and_a_polygon_is_not_taken_for_one():
    ring = circle(0, 0, 1, 128) * (300, 100) @ np.array([[0.6, 0.8], [-0.8, 0.6]]) + (7, 9)
    found = ellipse_in(ellipse_through(ring, 0.5).cubics())
    assert (found.centre, found.major, found.minor, np.tan(found.angle)) == pytest.approx(
        (7 + 9j, 300, 100, 4 / 3)
    )
    assert ellipse_through(circle(0, 0, 300, 12), 0.5) is None


def test_a_line_that_grazes_an_element_is_left_as_it_is():
    area = Area((circle(0, 0, 300, 64),), "#000000")
    for x, cubic in ((290, True), (299.8, False)):
        scene = Scene(1920, 1080, "#ffffff", (area, Dot((x, 0), 3, "#000000")))
        assert curved(scene).items[0].cubic == cubic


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

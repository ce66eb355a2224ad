"""The pictures of a textbook: an argument in one Venn diagram, and the sides of an identity."""

import warnings
from pathlib import Path

import numpy as np
import pytest
import shapely
from input_files import zones
from oracle import saved, zones_at
from scenes import outline, owned, text_box, texts, themed

import eulermotion
from eulermotion.io.read.layout.reader import read_layout
from eulermotion.model.drawing import FAULT, SUPPORT
from eulermotion.render.backends.raster import rgb
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Stroke
from eulermotion.render.text.descriptions import Describer
from eulermotion.sequence.stories.hiding import without
from eulermotion.support.errors import InputError

DE_MORGAN = Path(__file__).parents[2] / "samples" / "de-morgan.txt"


def venn(*premises, conclusion):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return eulermotion.lay_out({"premises": [*premises], "conclusion": conclusion}, venn=True)


def stored(layout, folder):
    layout.save(folder / "a.json")
    return read_layout(folder / "a.json")


def last_scene(key_frames):
    return SceneBuilder(key_frames).scene(key_frames.frames[-1])


def test_universal_premises_are_shaded_first_in_one_diagram_that_never_moves(tmp_path):
    layout = venn("Some S is M", "All M are P", conclusion="Some S is P")
    frames = stored(layout, tmp_path).frames
    assert [key.label for key in frames] == ["Terms", "Premise 2", "Premise 1", "Conclusion"]
    drawings = [key.panels[0].drawing for key in frames]
    assert [d.shaded for d in drawings] == [set(), *[zones("M MS")] * 3]
    assert all(np.array_equal(d.contours["S"], drawings[0].contours["S"]) for d in drawings)
    (panel,) = saved(layout)["frames"][-1]["panels"]
    (cross,) = panel["spiders"].values()
    assert {*zones_at(panel, np.array(cross["feet"]))} == zones("MPS")
    assert frames[-1].panels[0].diagram.painted == {(SUPPORT, frozenset("MPS"))}


def test_an_x_that_could_be_in_two_zones_stands_on_their_line_and_the_bad_one_is_marked(tmp_path):
    key_frames = stored(venn("All A are B", "Rex is B", conclusion="Rex is A"), tmp_path)
    assert key_frames.frames[-1].panels[0].diagram.painted == {(FAULT, frozenset("B"))}
    picture = last_scene(key_frames)
    (cross,) = owned(picture, Stroke, ("spider", "Rex"))
    centre = shapely.Point(np.concatenate(cross.paths).mean(axis=0))
    assert shapely.LinearRing(outline(picture, "A").paths[0]).distance(centre) < 1
    assert not text_box(texts(picture)["Rex"]).intersects(shapely.MultiLineString(cross.paths))
    assert "an X for Rex in B or A & B" in Describer(key_frames).description(3)


def test_a_venn_diagram_of_too_many_sets_is_refused():
    chain = [f"All {one} are {other}" for one, other in zip("ABCDE", "BCDEF", strict=True)]
    with pytest.raises(InputError, match="can have 5 sets, and this one needs 6"):
        venn(*chain, conclusion="All A are F")


@pytest.mark.parametrize("theme", ["light", "print"])
def test_a_filled_set_is_drawn_where_it_is_and_unlike_shading(tmp_path, theme):
    def patches(layout):
        picture = last_scene(themed(stored(layout, tmp_path), theme))
        a, b = (shapely.Polygon(outline(picture, name).paths[0]) for name in "AB")
        pixels, spots = rgb(picture), (zone.centroid.coords[0] for zone in (a - b, b - a))
        return [pixels[int(y) - 20 : int(y) + 20, int(x) - 20 : int(x) + 20] for x, y in spots]

    filled, blank = patches(eulermotion.lay_out({"conclusion": "A \\ B"}))
    shaded, _ = patches(venn("All A are B", "Rex is A", conclusion="Rex is B"))
    assert blank.min() == 255 > filled.min()
    if theme == "print":  # dots on white, where shading is hatched grey
        assert np.median(filled) == 255 > np.median(shaded)
    else:
        assert np.ptp(filled.mean(axis=(0, 1))) > 60 > 20 > np.ptp(shaded.mean(axis=(0, 1)))


def test_a_fill_whose_edge_is_a_hidden_set_goes_with_it(tmp_path):
    key_frames = stored(eulermotion.lay_out(DE_MORGAN), tmp_path)
    union, outside_a = without(key_frames.frames[0], frozenset("B"), key_frames).panels
    assert not union.diagram.painted and not union.words
    assert {zone for _, zone in outside_a.diagram.painted} == {frozenset()}
    assert "Filled: A, B and A & B" in Describer(key_frames).description(0)

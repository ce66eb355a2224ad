"""Reading .oco and SVG drawings."""

import random
import re
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from outlines import areas

import eulermotion
from eulermotion import EulerMotionWarning, InputError

# Most shapes here are plain black, and so hide each other.
pytestmark = pytest.mark.filterwarnings("ignore:.*(partly hidden|shows something)")

SKETCH = Path(__file__).parents[3] / "samples" / "sketch.svg"
OCO = """#graph
#nodes
@attribute|nodePosition|label
@type|Coordinates|String
@default|0.0,0.0|
1n|5,0|
2n|5,10|
3n|2,5|Zoë
4n|8,5

#edges
@attribute|@from|@to|edgePoints
@type|||ControlPoints
1e|1n|2n|0,0, 0,10,
2e|1n|2n|
3e|2n|1n|10,10, 10,0,

##graph
#nodes
3n
#edges
1e
2e

##graph
#nodes
#edges
3e
1e
""".replace("|", "\t")
TWO = "".join(f'<circle cx="{x}" cy="100" r="60" opacity=".5"{{}}/>' for x in (100, 170))


@pytest.fixture
def read(tmp_path):
    def read_text(text, suffix=".svg", encoding="utf-8"):
        path = tmp_path / f"drawing{suffix}"
        path.write_text(text, encoding=encoding)
        return eulermotion.read(path).steps[0].content

    return read_text


def svg(body, page='viewBox="0 0 300 200"'):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} xmlns:inkscape="urn:inkscape" {page}>\n{body}\n</svg>'


def sizes(diagram):
    return {name: area.area for name, area in areas(diagram.drawing).items()}


def test_an_oco_file_gives_numbered_sets_and_labelled_elements(read):
    diagram = read(OCO, ".oco")
    assert sizes(diagram) == {"1": 50, "2": 100}
    assert diagram.elements == {"3n": {"1", "2"}, "4n": {"2"}}
    assert [mark.lines for mark in diagram.drawing.elements.values()] == [("Zoë",), ()]


def test_an_oco_file_without_subgraphs_is_one_set(read):
    root = OCO.split("##")[0].replace("2e\t1n\t2n\t\n", "")
    assert sizes(read(root, ".oco")) == {"1": 100}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("#graph\n#nodes\n@", "hello\n@", "line 1: an .oco file starts with #graph"),
        ("2,5", "2;5", 'line 8: "2;5" is not a point'),
        ("2,5", "nan,5", "line 8: .* is not a point"),
        ("4n", "3n", 'line 9: "3n" is listed twice'),
        ("3e\t2n", "3e\t9n", 'line 16: the edge.s @from is "9n"'),
        ("3e\n1e", "3e\n7e", 'line 29: there is no edge "7e"'),
        ("3e\n1e", "3e", "line 25: this set's outline ends at node"),
        ("0,0, 0,10,", "0,10, 0,0,", 'set "1": its outline crosses itself near'),
    ],
)
def test_a_bad_oco_file_names_the_place(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(OCO.replace(old, new), ".oco")


def test_every_kind_of_shape_is_read_through_its_transforms_in_user_units(read):
    body = """<g transform="translate(10,10) scale(2)">
        <rect id="R" width="30" height="20" transform="rotate(10)"/>
        <circle id="C" cx="60" cy="30" r="10" transform="skewX(30) scale(1,2)"/>
        <ellipse id="E" cx="30" cy="60" rx="20" ry="10" transform="rotate(-20 30 60)"/>
        <polygon id="P" points="100,0 130,0 100,30"/>
        <path id="D" d="m 100,50 h 30 v 30 h -30 z m 10,10 v 10 h 10 v -10 z"/></g>"""
    found = sizes(read(svg(body, 'width="30mm" height="20mm" viewBox="0 0 300 200"')))
    expected = {"R": 2400, "C": 800 * np.pi, "E": 800 * np.pi, "P": 1800, "D": 3200}
    assert found == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize(
    "body",
    [
        TWO.format(' id="path1" inkscape:label="Cats"', ' id="Dogs"'),
        '<g inkscape:label="Cats"><circle id="path12-3" cx="100" cy="100" r="60"/></g>'
        '<g id="Dogs"><circle id="Ellipse 2" cx="170" cy="100" r="60"/></g>',
        f'<g id="Pets">{TWO.format("", "")}</g><text x="60" y="104">Cats</text>'
        '<text style="font-size:12px"><tspan x="180" y="104">Do<tspan>gs</tspan></tspan></text>',
        TWO.format("", "") + '<g transform="translate(0,30)" text-anchor="middle">'
        '<text x="190">Dogs</text><text x="80">Cats</text></g>',
        '<defs><circle id="disc" cy="100" r="60"/></defs>'
        '<use id="Cats" xlink:href="#disc" x="100"/><use id="Dogs" href="#disc" x="170"/>',
        '<symbol id="disc"><circle cy="100" r="60"/></symbol>'
        '<use id="Cats" href="#disc" x="100"/><use id="Dogs" href="#disc" x="170"/>',
    ],
)
def test_sets_are_named_by_labels_ids_layers_or_nearby_text(read, body):
    found = areas(read(svg(body)).drawing)
    assert {name: round(area.centroid.x) for name, area in found.items()} == {
        "Cats": 100,
        "Dogs": 170,
    }


def test_a_file_as_figma_saves_it(read):
    body = """<g id="Frame 1" clip-path="url(#clip0_1_2)">
        <rect width="300" height="200" fill="white"/>
        <g id="Cats"><circle cx="100" cy="100" r="60" fill="#F00" fill-opacity="0.3"/>
        <circle cx="100" cy="100" r="59" stroke="black" stroke-width="2"/></g>
        <mask id="path-3-inside-1_1_2" fill="white"><path d="M120 40H240V160H120Z"/></mask>
        <path id="Vector" d="M120 40H240V160H120Z" fill="url(#paint0_linear)"/>
        <path d="M118 38H242V162H118Z" fill="black" mask="url(#path-3-inside-1_1_2)"/>
        <path id="Dogs" d="M200 22h2v10h-2Z M204 22h2v10h-2Z" fill="black"/>
        <circle id="Tom" cx="70" cy="100" r="3" fill="black"/></g>
        <defs><clipPath id="clip0_1_2"><rect width="300" height="200"/></clipPath></defs>"""
    diagram = read(svg(body, 'width="300" height="200" fill="none"'))
    assert sizes(diagram) == pytest.approx({"Cats": 3600 * np.pi, "Dogs": 14400}, rel=0.003)
    assert diagram.elements == {"Tom": {"Cats"}}


def test_dots_and_loose_texts_are_elements(read):
    body = """<circle cx="135" cy="100" r="2"/><text x="139" y="103" font-size="8">Both</text>
        <circle cx="20" cy="20" r="2"/><text x="55" y="80" font-size="8">Tom</text>"""
    diagram = read(svg(TWO.format(' id="A"', ' id="B"') + body))
    assert diagram.elements == {"Both": {"A", "B"}, "dot 1": set(), "Tom": {"A"}}


def test_hidden_things_are_left_out_and_open_lines_get_a_warning(read):
    body = """<g style="display:none"><rect width="90" height="90"/></g>
        <rect width="90" height="90" opacity="0"/><rect width="90" height="90" fill="none"/>
        <image href="photo.png" width="90" height="90" display="none"/>
        <path d="M0 0L90 0 90 90" fill="none" stroke="red"/>"""
    with pytest.warns(EulerMotionWarning, match="line 5: an open line was left out"):
        assert read(svg(TWO.format("", "") + body)).contours == ("1", "2")


def test_a_pencil_loop_that_overshoots_is_closed(read):
    line = '<path id="A" d="M50 49L150 50 150 150 50 150 52 46" fill="none" stroke="red"/>'
    with pytest.warns(EulerMotionWarning, match="a small loop"):
        assert sizes(read(svg(line))) == pytest.approx({"A": 10000}, rel=0.02)


def test_a_declared_encoding_is_honoured(read):
    text = '<?xml version="1.0" encoding="ISO-8859-7"?>' + svg(TWO.format(' id="Ω"', ' id="Λ"'))
    assert read(text, encoding="iso-8859-7").contours == ("Ω", "Λ")


def test_a_picture_that_was_saved_reads_back(tmp_path):
    eulermotion.smooth(SKETCH).save(tmp_path / "saved.svg")
    before, after = (eulermotion.read(p).steps[0].content for p in (SKETCH, tmp_path / "saved.svg"))
    assert (after.zones, after.elements) == (before.zones, before.elements)


def test_badges_tints_and_marks_are_not_read_back_as_sets_or_elements(tmp_path):
    steps = [{"A": ["ant", "fox"]}, {"A": ["ant", "fox"], "B": ["fox", "bee"]}]
    eulermotion.lay_out(steps).save(tmp_path / "saved.svg", set_marks=True)
    read = eulermotion.read(tmp_path / "saved.svg").steps[0].content
    assert read.elements == {"ant": {"A"}, "fox": {"A", "B"}, "bee": {"B"}}


CLONES = "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 10 + "</g>" for n in range(9))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE svg [<!ENTITY a "&b;&b;">]>' + svg("&a;"), 'line 1: XML entities such as "a"'),
        ('<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>' + svg("&a;"), "XML entities"),
        (svg('<use href="other.svg#a"/>'), "line 2: the clone's original.*not in this file"),
        (svg('<g id="a"><use href="#a"/></g>'), "line 2: this element is a clone of itself"),
        (svg('<circle id="g0" r="9"/>' + CLONES), "limit of 50,000 SVG elements"),
        (svg("<g>" * 500 + "</g>" * 500), "limit of 100 levels"),
        (svg("<g>"), "line 3, column 3: bad XML: mismatched tag"),
        ("<html/>", 'the outermost element is "html"'),
        (svg("<text>Hello</text>"), "no closed shape"),
        (svg('<circle r="big"/>'), 'line 2: r is "big"'),
        (svg('<circle r="9" transform="turn(3)"/>'), "line 2: .* is no transform"),
        (svg('<path d="M0 0 L5"/>'), "line 2: a number, length, colour or transform"),
        (svg('<path d="M0 0 L9 0 9 x Z"/>'), 'line 2: d holds a stray "x"'),
        (svg('<circle r="1e30"/>'), "beyond the limit"),
        (svg('<polygon points="0,0 90,90 90,0 0,90"/>'), "crosses itself near"),
    ],
)
def test_a_bad_svg_file_gets_one_clear_error(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


# A wide page has few pixels to render.
WIDE_SKETCH = re.sub('viewBox="[^"]*"', 'viewBox="0 0 4000 500"', SKETCH.read_text())


@pytest.mark.parametrize(
    ("text", "suffix"), [(OCO, ".oco"), (WIDE_SKETCH, ".svg")], ids=["oco", "svg"]
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(read, text, suffix):
    chance, read_well = random.Random(0), 0
    for _ in range(60):
        cut = chance.randrange(len(text))
        patch = chance.choice(["", "0", "-", "9e9", " ", "\t", "\n", ",", "Z", "#", "1e999"])
        with warnings.catch_warnings(), suppress(InputError):
            warnings.simplefilter("ignore", EulerMotionWarning)
            read(text[:cut] + patch + text[cut + chance.randrange(4) :], suffix)
            read_well += 1
    assert 0 < read_well < 60


@pytest.mark.filterwarnings("error")
def test_transforms_that_overflow_get_the_error_and_no_warning(read):
    with pytest.raises(InputError, match="beyond the limit"):
        read(svg('<g transform="scale(1e200)"><circle r="9" transform="scale(1e200)"/></g>'))

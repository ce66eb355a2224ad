"""SVG files are read as a browser paints them, and as a person understands them."""

import re
import warnings

import numpy as np
import pytest
import shapely
from input_files import refusal, saved
from outlines import areas

import eulermotion

pytestmark = pytest.mark.filterwarnings("error")

LINE = 'fill="none" stroke="black"'
LEFT, RIGHT = 'cx="150" cy="150" r="90"', 'cx="250" cy="150" r="90"'
BARE = f"<circle {LEFT} {LINE}/><circle {RIGHT} {LINE}/>"
NAMED = f'<circle id="Cats" {LEFT} {LINE}/><circle id="Dogs" {RIGHT} {LINE}/>'
TINTED = f'<g fill-opacity=".4"><circle {LEFT} fill="red"/><circle {RIGHT} fill="#00f"/></g>'
CATS = f'<circle id="Cats" {LEFT} {LINE}/>'
LENS = "M200 75.17A90 90 0 0 1 200 224.83A90 90 0 0 1 200 75.17Z"
CRESCENTS = (
    "M200 75.17A90 90 0 1 0 200 224.83A90 90 0 0 1 200 75.17Z",
    "M200 75.17A90 90 0 1 1 200 224.83A90 90 0 0 0 200 75.17Z",
)
BOTH = {"Cats": (150, 150, 90), "Dogs": (250, 150, 90)}


def text(words, x, y, more=""):
    return f'<text x="{x}" y="{y}" text-anchor="middle" {more}>{words}</text>'


HEADINGS = text("Cats", 120, 50) + text("Dogs", 280, 50)


def page(body, size='viewBox="0 0 500 300"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'


@pytest.fixture
def read(tmp_path):
    def read_body(body, *size):
        content = body if body.startswith("<!") else page(body, *size)
        return eulermotion.read(saved(tmp_path, "a.svg", content)).steps[0].content

    return read_body


def circles(diagram):
    return {
        name: tuple(
            round(v) for v in (area.centroid.x, area.centroid.y, np.sqrt(area.area / np.pi))
        )
        for name, area in areas(diagram.drawing).items()
    }


def band(x):
    rings = (
        f"M{x - r} 150a{r} {r} 0 1 {way} {2 * r} 0a{r} {r} 0 1 {way} {-2 * r} 0Z"
        for r, way in ((91, 0), (89, 1))
    )
    return f'<path d="{"".join(rings)}"/>'


def drawio(words, left):
    style = (
        "display: flex; align-items: unsafe center; justify-content: unsafe center; width: 178px; "
        f"height: 1px; padding-top: 150px; margin-left: {left}px;"
    )
    return (
        '<switch><foreignObject width="100%" height="100%" requiredFeatures="x">'
        f'<div xmlns="http://www.w3.org/1999/xhtml" style="{style}"><div style="font-size: 0px">'
        f'<div style="font-size: 12px">{words}</div></div></div></foreignObject>'
        f"{text(words[:1] + '...', left + 89, 154)}</switch>"
    )


SAME_SETS = {
    "percentages": CATS + f'<circle id="Dogs" cx="50%" cy="50%" r="21.83%" {LINE}/>',
    "units": CATS
    + f'<circle id="Dogs" cx="187.5pt" cy="7.5em" font-size="20" r="23.81mm" {LINE}/>',
    "a nested viewport": CATS + '<svg x="160" y="40" width="180" height="220" viewBox="5 5 2 2">'
    f'<circle id="Dogs" cx="6" cy="6" r="1" stroke-width=".01" {LINE}/></svg>',
    "an aligned viewport": CATS + '<svg x="160" y="60" width="180" height="20" viewBox="5 5 2 2" '
    'preserveAspectRatio="defer xMaxYMin  slice" overflow="visible">'
    f'<circle id="Dogs" cx="6" cy="6" r="1" stroke-width=".01" {LINE}/></svg>',
    "css": "<style>g > :first-child {fill: none; stroke: var(--ink); --ink: red}"
    "#Dogs {r: 90px; transform: translate(100px, 0); fill: none !important; stroke: blue}"
    "[class~=off] {visibility: hidden} @media print {#Cats {display: none}}</style>"
    f'<g><circle id="Cats" {LEFT}/><circle id="Dogs" cx="150" cy="150" style="fill: red"/>'
    '<circle class="x off" cx="400" cy="99" r="50"/></g>',
    "unseen shapes": NAMED
    + '<circle cx="420" cy="99" r="50" fill="white"/><circle cx="900" r="70"/>'
    '<circle cx="420" cy="220" r="50" style="fill: rgba(0, 0, 0, 0)"/>',
    "a switch": CATS
    + f'<switch><circle systemLanguage="fr" r="200"/><circle id="Dogs" {RIGHT} {LINE}/>'
    '<rect width="99" height="99"/></switch>',
    "a panel behind": '<rect x="20" y="20" width="380" height="260" rx="9" fill="#eee"/>' + NAMED,
    "a frame": f'<rect x="20" y="20" width="380" height="260" {LINE}/>' + BARE + HEADINGS,
    "a painted overlap": f'<path d="{LENS}" fill="grey" stroke="black"/>' + NAMED,
    "a clipped overlap": f'<clipPath id="c"><circle {LEFT}/></clipPath>'
    f'<circle {RIGHT} fill="gold" clip-path="url(#c)"/>' + NAMED,
    "every zone painted": "".join(f'<path d="{d}" fill="#ccf"/>' for d in (LENS, *CRESCENTS))
    + NAMED,
    "outlined strokes": TINTED + band(150) + band(250) + HEADINGS,
    "one path": f'<path d="M60 150a90 90 0 1 0 180 0a90 90 0 1 0-180 0Z'
    f'M160 150a90 90 0 1 0 180 0a90 90 0 1 0-180 0Z" {LINE}/>' + HEADINGS,
    "a legend": TINTED + f'<rect x="390" y="30" width="100" height="70" {LINE}/>'
    '<circle cx="410" cy="50" r="7" fill="blue"/><text x="425" y="55">Dogs</text>'
    '<circle cx="410" cy="80" r="7" fill="red"/><text x="425" y="85">Cats</text>',
    "plates": BARE + '<rect x="95" y="32" width="50" height="24" fill="#ddd"/>' + HEADINGS,
    "ids under headings": NAMED.replace("Cats", "left").replace("Dogs", "right") + HEADINGS,
    "draw.io": BARE + drawio("Cats", 61) + drawio("Dogs", 161),
    "text offsets": BARE + '<text dx="100" dy="3em">Cats</text>'
    '<text x="0" y="0"><tspan x="52%" dy="50">Do</tspan>'
    '<tspan font-style="italic">gs</tspan></text>',
    "a place for each letter": BARE
    + '<text y="50"><tspan x="100 112 122 128 262 274 284 294">CatsDogs</tspan></text>',
    "a mask as Cairo saves opacity": CATS + '<filter id="alpha"/><mask id="m">'
    '<g filter="url(#alpha)"><rect width="500" height="300" fill-opacity=".3"/></g></mask>'
    f'<circle id="Dogs" {RIGHT} fill="blue" mask="url(#m)"/>',
    "entities": '<!DOCTYPE svg [<!ENTITY st "fill:none;stroke:red">]>'
    + page(NAMED.replace(LINE, 'style="&st;"')),
}


@pytest.mark.parametrize("case", SAME_SETS)
def test_the_same_two_sets_are_found(read, case):
    diagram = read(SAME_SETS[case])
    assert circles(diagram) == BOTH and not diagram.elements


@pytest.mark.parametrize(("rule", "area"), [("nonzero", 40000), ("evenodd", 30000)])
def test_fill_rules(read, rule, area):
    diagram = read(f'<path id="A" d="M9 9h200v200h-200zM59 59h100v100h-100z" fill-rule="{rule}"/>')
    assert areas(diagram.drawing)["A"].area == area


def test_headings_name_sets_before_elements_and_the_title_does(read):
    members = text("Ann", 75, 155) + text("Bo", 200, 155) + text("Cy", 325, 155)
    inner = text("Cats", 125, 110, 'font-weight="bold"') + text("Dogs", 275, 110, 'font-size="20"')
    for headings in (HEADINGS, inner):
        with pytest.warns(eulermotion.EulerMotionWarning, match='names nothing.*"Pets"'):
            diagram = read(BARE + headings + members + text("Pets", 200, 30, 'font-size="30"'))
        assert diagram.elements == {"Ann": {"Cats"}, "Bo": {"Cats", "Dogs"}, "Cy": {"Dogs"}}
    with pytest.warns(eulermotion.EulerMotionWarning, match="look like elements"):
        read(BARE + members + text("Di", 120, 120))


def test_curves_with_one_label_stay_apart(read):
    with pytest.warns(eulermotion.EulerMotionWarning, match='several shapes are called "Cats"'):
        assert len(read(BARE + HEADINGS.replace("Dogs", "Cats")).zones) == 3


def test_patches_become_circles_and_their_numbers_counts(read):
    colours = ("red", "green", "brown")
    shapes = zip((*CRESCENTS, LENS), colours, strict=True)
    patches = "".join(
        f'<g id="patch_{n}"><path d="{d}" fill="{c}"/></g>' for n, (d, c) in enumerate(shapes)
    )
    letters = '<g id="text_4"><!-- Cats --><path d="M110 50h20v-9h-5v5h-15z"/></g>'
    numbers = text(5, 110, 155) + text(2, 200, 155) + text("1,400", 290, 155)
    diagram = read(patches + letters + text("Dogs", 280, 50) + numbers)
    assert circles(diagram) == BOTH
    assert {len(z) * min(z)[0]: n for z, n in diagram.counts.items()} == {
        "C": 5,
        "CC": 2,
        "D": 1400,
    }


def test_patches_of_other_shapes_are_refused(tmp_path):
    one, other = shapely.box(50, 50, 250, 200), shapely.box(150, 120, 350, 280)
    zones = zip((one - other, other - one, one & other), ("red", "green", "brown"), strict=True)
    points = [(" ".join(map(str, np.ravel(z.exterior.coords))), c) for z, c in zones]
    body = "".join(f'<polygon points="{p}" fill="{c}"/>' for p, c in points)
    assert "one zone and not a whole set" in refusal(saved(tmp_path, "a.svg", page(body)))


@pytest.mark.parametrize(
    ("body", "warning"),
    [
        (CATS + f'<circle id="Dogs" {RIGHT} fill="gold"/>', "partly hidden"),
        (NAMED + '<image href="a.png" width="9" height="9"/>', "bitmap"),
        (
            '<clipPath id="c" clipPathUnits="objectBoundingBox">'
            '<rect width=".5" height="1"/></clipPath>'
            f'<circle id="Cats" {LEFT} clip-path="url(#c)"/>',
            r"shows something near \(1[45]",
        ),
    ],
)
def test_a_rendering_that_differs_is_warned_of(read, body, warning):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        read(body)
    assert any(re.search(warning, str(w.message)) for w in caught)


def each(shape):
    """One in each zone."""
    return "".join(f'<g transform="translate({x} 150)">{shape}</g>' for x in (110, 200, 290))


def ring(x, y, r, more=""):
    return f'<circle cx="{x}" cy="{y}" r="{r}" {LINE} {more}/>'


def pieces(gap):
    left, right = (shapely.Point(x, 150).buffer(90) for x in (150, 250))
    return "".join(
        zone.buffer(-gap / 2).svg() for zone in (left - right, left & right, right - left)
    )


GLYPH = (
    '<defs><symbol id="glyph0-1" overflow="visible"><path d="M0 0h8v-2h-6v-9h-2z"/></symbol></defs>'
)
CLONES = each('<use href="#glyph0-1"/>')
ARC = "M400 60A50 50 0 0 1 400 160"
DOUBTS = {
    "squares": (NAMED + each('<rect width="22" height="22"/>'), "small shape was read as a set"),
    "labelled discs": (
        NAMED + ring(110, 150, 15, 'id="Ann"') + ring(290, 150, 15, 'id="Bo"'),
        "small shape was read as a set, and 1 more; draw an element",
    ),
    "bubbles": (
        NAMED + ring(110, 150, 38) + ring(290, 150, 30) + text(9, 110, 155) + text(4, 290, 155),
        "a count as a bare number",
    ),
    "counts as names": (
        BARE + text(31, 110, 155, 'font-size="30"') + text(9, 200, 155) + text(7, 280, 50),
        "count was taken for a set's name, and 1 more",
    ),
    "counts with shares as names": (
        BARE + text("31 (62%)", 110, 155) + text("19 (38%)", 290, 155),
        "count was taken for a set's name",
    ),
    "counts in some zones": (
        NAMED + text("n = 31", 110, 155) + text("n = 9", 200, 155),
        'numbers are read as elements: "n = 31", "n = 9"; if they are counts',
    ),
    "pieces with gaps": (pieces(9), "abuts another without overlapping.* 2 more; if the pieces"),
    "crescents alone": ("".join(f'<path d="{d}"/>' for d in CRESCENTS), "abuts another"),
    "boxes edge to edge": (each(f'<rect width="90" height="99" {LINE}/>'), "abuts another"),
    "a thick line": (
        shapely.Point(150, 150).buffer(90).exterior.buffer(9).svg().replace("stroke", "data-s"),
        "looks like a thick line",
    ),
    "glyph clones in a layer": (
        f'{GLYPH}<g id="figure-from-paper">{NAMED}{CLONES}</g>',
        "glyph clones.* 2 more; keep text as text",
    ),
    "glyph clones in a clone": (
        f'{GLYPH}<defs><g id="a">{CLONES}</g></defs>{NAMED}<use id="Labels" href="#a"/>',
        "glyph clones",
    ),
    "flowed text": (NAMED + "<flowRoot><flowPara>Ann</flowPara></flowRoot>", "flowed text"),
    "stray text": (NAMED + text("Ann", 450, 280), 'left out: "Ann"; put'),
    "an open curve": (NAMED + f'<path d="{ARC}" {LINE}/>', "open line.*join its ends"),
    "an open subpath": (f'<path d="M50 50h200v200h-200z{ARC}" {LINE}/>', "open line"),
}


@pytest.mark.parametrize("case", DOUBTS)
def test_a_doubtful_reading_is_warned_of_with_its_cause_and_the_sets(read, case):
    body, cause = DOUBTS[case]
    with pytest.warns(eulermotion.EulerMotionWarning) as caught:
        diagram = read(body)
    (message,) = (str(w.message) for w in caught if re.search(cause, str(w.message)))
    assert message.endswith('(sets read: "' + '", "'.join(diagram.contours) + '")')
    assert "glyph" not in case or not diagram.elements


CLEAN = {
    "circles that touch": ring(100, 150, 90) + ring(280, 150, 90) + ring(390, 150, 20, 'id="C"'),
    "boxes with a gap": each(f'<rect width="80" height="99" {LINE}/>'),
    "like subsets": CATS + ring(110, 150, 30, 'id="A"') + ring(190, 150, 30, 'id="B"'),
    "small sets with elements": NAMED + each(ring(0, 0, 18) + '<circle r="3"/>'),
    "numbers as elements": NAMED + text(1, 110, 130) + text(2, 110, 180) + text(3, 200, 155),
    "numbered dots": NAMED + each('<circle r="3"/>' + text(7, 12, 5)),
    "years as names": BARE + text(2019, 120, 50) + text(2020, 280, 50),
    "numbers as ids": NAMED.replace("Cats", "7").replace("Dogs", "8"),
}


@pytest.mark.parametrize("case", CLEAN)
def test_a_clean_drawing_gets_no_warning(read, case):
    assert len(read(CLEAN[case]).contours) > 1


def test_every_line_of_a_matplotlib_label_is_read(read):
    lines = (
        f'<!-- {w} --><path d="M110 {y}h20v-9h-5v5h-15z"/>' for w, y in (("Big", 38), ("cats", 50))
    )
    diagram = read(BARE + f'<g id="text_1">{"".join(lines)}</g>' + text("Dogs", 280, 50))
    assert diagram.contours == ("Big cats", "Dogs")


def test_our_own_counts_are_read_back(tmp_path):
    step = {"sets": {"A": [*"abcd"], "B": [*"def"]}, "elements": [*"wxyz"]}
    eulermotion.lay_out([step], show="counts").save(tmp_path / "a.svg")
    counts = eulermotion.read(tmp_path / "a.svg").steps[0].content.counts
    assert {"".join(sorted(zone)): n for zone, n in counts.items()} == {
        "A": 3,
        "AB": 1,
        "B": 2,
        "": 4,
    }


def test_a_drawing_of_open_lines_is_refused_with_that_cause(tmp_path):
    assert "join its ends" in refusal(saved(tmp_path, "a.svg", page(f'<path d="{ARC}" {LINE}/>')))


def test_what_is_added_to_our_own_picture_is_warned_of(tmp_path):
    eulermotion.lay_out([{"A": ["ant"]}]).save(tmp_path / "a.svg")
    added = (tmp_path / "a.svg").read_text().replace("</svg>", ring(960, 540, 99) + "</svg>")
    with pytest.warns(eulermotion.EulerMotionWarning, match='without a mark.*sets read: "A"'):
        eulermotion.read(saved(tmp_path, "b.svg", added))


def test_our_own_picture_is_read_through_its_marks(tmp_path):
    sets = {
        "A & co": ["an ant with a long name", "007"],
        "Twin": ["007"],
        "Same": ["007"],
        "None": [],
    }
    step = {"sets": sets, "elements": ["out"], "label": "1999", "caption": "A caption"}
    eulermotion.lay_out([step]).save(tmp_path / "a.svg", title="Title", names={"Twin": "Other"})
    diagram = eulermotion.read(tmp_path / "a.svg").steps[0].content
    assert diagram.elements == {
        "an ant with a long name": {"A & co"},
        "007": {"A & co", "Twin", "Same"},
        "out": set(),
    }
    assert diagram.empty_sets == ("None",)


@pytest.mark.parametrize("more", [{"shaded": ["A"]}, {"spiders": [["A"]]}])
def test_our_own_logical_picture_is_refused(tmp_path, more):
    eulermotion.lay_out([{"zones": ["A", "B"], **more}]).save(tmp_path / "a.svg")
    assert "use its states file" in refusal(tmp_path / "a.svg")

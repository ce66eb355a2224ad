import itertools
import re
import warnings
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from given_frames import drawing, panel_of
from PIL import Image
from pypdf import PdfReader
from scenes import owned, text_box, texts

import eulermotion
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Frame, Group, KeyFrames
from eulermotion.model.style import Style
from eulermotion.render import strip as strips
from eulermotion.render.appearance import Appearance
from eulermotion.render.backends import eps
from eulermotion.render.scene import Area, Label, Stroke

PAIR = {"A": (-8, 0, 14), "B": (8, 0, 14)}
SAMPLES = Path(__file__).parents[2] / "samples"


def strip(key_frames):
    return strips.strip(key_frames, Appearance(), strips.Strip(range(len(key_frames.frames))))[0]


@cache
def sample(name):
    return eulermotion.lay_out(SAMPLES / f"{name}.yaml")


def svg_of(folder, layout, **options):
    layout.save(folder / "a.svg", **options)
    root = ElementTree.parse(folder / "a.svg").getroot()
    return root, {"".join(t.itertext()): t for t in root.iterfind(".//{*}text")}


@pytest.mark.parametrize(("steps", "panels"), [(1, 1), (4, 1), (14, 3)])
def test_the_strip_holds_every_step_at_a_readable_size(steps, panels):
    row = [
        panel_of(str(n), drawing(PAIR).moved((60 * n, 0)), (60 * n - 27, -19, 60 * n + 27, 19))
        for n in range(panels)
    ]
    group = Group("g", (-29, -21, 60 * panels - 31, 21))
    keys = (Frame(n, 0, tuple(row), groups=(group,), label=f"Rule {n}") for n in range(steps))
    scene = strip(KeyFrames(tuple(keys), "Proof", Style("print")))
    labels = [item for item in scene.items if isinstance(item, Label)]
    assert min(label.size for label in labels) >= 14
    curves = [shapely.Polygon(item.paths[0]) for item in owned(scene, Stroke, ("set", "A"))]
    rules = [text_box(texts(scene)[f"Rule {n}"]) for n in range(steps)]
    page = shapely.box(0, 0, scene.width, scene.height)
    assert len(curves) == steps * panels and page.contains(shapely.union_all(curves + rules))
    assert not any(a.intersects(b) for a, b in itertools.combinations(curves + rules, 2))


@pytest.mark.parametrize("panels", [1, 3])
@pytest.mark.parametrize(
    "rule",
    [
        "Remove shaded zone",
        "Introduce a shaded zone by the second equivalence of De Morgan (Lemma 4.2), and again",
        "Schattierungseinführungsregel",
        "規則 4: " + "影付き領域を削除する" * 5,
    ],
)
def test_the_strip_gives_a_rule_in_full_and_clear_of_the_diagrams(rule, panels):
    row = [panel_of(str(n), Drawing(), (40 * n, 0, 40 * n + 30, 30)) for n in range(panels)]
    scene = strip(KeyFrames((Frame(0, 0, tuple(row)), Frame(1, 0, tuple(row), label=rule))))
    lines = [label for text, label in texts(scene).items() if not text.isdigit()]
    said = [item.text for item in scene.items if isinstance(item, Label)][2:]
    assert "".join(said).replace(" ", "") == rule.replace(" ", "")
    words = shapely.union_all([text_box(line) for line in lines])
    assert shapely.box(0, 0, scene.width, scene.height).contains(words)
    areas = [shapely.Polygon(item.rings[0]) for item in scene.items if isinstance(item, Area)]
    assert len(areas) == 2 * panels and not words.intersects(areas).any()


@pytest.mark.parametrize(
    ("name", "width", "points"),
    [("kittens", "85mm", 240.9), ("spider-proof", "347pt", 345.7), ("spider-proof", "6in", 432)],
)
def test_at_a_width_all_text_is_seven_points_and_on_the_page(tmp_path, name, width, points):
    root, _ = svg_of(tmp_path, sample(name), width=width, panel_names=True)
    assert float(root.get("width").removesuffix("pt")) == pytest.approx(points, abs=0.1)
    pixels = float(root.get("viewBox").split()[2])
    sizes = [float(text.get("font-size")) for text in root.iterfind(".//{*}text")]
    assert min(sizes) * points / pixels >= 7
    sample(name).save(tmp_path / "a.png", width=width, panel_names=True)
    picture = np.array(Image.open(tmp_path / "a.png"))
    assert picture.shape[1] == pixels and picture[:, -1].min() == 255


@pytest.mark.parametrize(
    ("width", "inches"), [("347.0pt", 347 / 72.27), (347, 347 / 72.27), ("347bp", 347 / 72)]
)
def test_a_pt_is_the_point_of_tex_and_a_bp_that_of_the_page(tmp_path, width, inches):
    sample("darii").save(tmp_path / "a.pdf", width=width)
    assert PdfReader(tmp_path / "a.pdf").pages[0].mediabox.width == pytest.approx(72 * inches)


@pytest.mark.parametrize(("width", "points"), [("347pt", 345), ("347bp", 347), ("12.7cm", 360)])
def test_an_eps_is_never_wider_than_asked(tmp_path, width, points):
    try:
        eps.check_available()
    except eulermotion.InputError:
        pytest.skip("libcairo is not installed")
    sample("darii").save(tmp_path / "a.eps", width=width)
    box = re.search(rb"%%BoundingBox: 0 \d+ (\d+)", (tmp_path / "a.eps").read_bytes())
    assert int(box[1]) == points


def test_a_pdf_for_print_breaks_into_pages_and_loses_nothing(tmp_path):
    sample("kittens").save(tmp_path / "a.pdf", width="240bp")
    pages = PdfReader(tmp_path / "a.pdf").pages
    assert len(pages) > 2
    assert all(abs(p.mediabox.width - 240) < 0.01 and p.mediabox.height <= 551 for p in pages)
    words = "".join(page.extract_text() for page in pages)
    root, _ = svg_of(tmp_path, sample("kittens"), width="240bp")
    whole = "".join(text for part in root.iterfind(".//{*}text") for text in part.itertext())
    assert sorted(re.sub(r"\s", "", words)) == sorted(re.sub(r"\s", "", whole))


def test_a_width_too_small_for_one_diagram_is_warned_of_with_one_that_would_do(tmp_path):
    with pytest.warns(eulermotion.EulerMotionWarning, match="7 pt needs") as caught:
        sample("kittens").save(tmp_path / "a.svg", width="1in")
    needed = str(caught[0].message).split()[-1]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        sample("kittens").save(tmp_path / "a.svg", width=needed)


@pytest.mark.parametrize("steps", ["2-3", "2-", (2, -1), "Combine..Erase contour"])
def test_a_range_of_steps_keeps_their_numbers_and_captions(tmp_path, steps):
    _, said = svg_of(tmp_path, sample("darii"), steps=steps)
    assert {"2", "3", "Combine"} <= said.keys() and "Premises" not in said
    assert "mention “rabbits”" in " ".join(said)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"steps": "3-2"}, "ends before it begins"),
        ({"steps": "2-9"}, "no step '9'"),
        ({"steps": "1-2", "step": 1}, "range of steps instead"),
        ({"width": "12px"}, "such as 347pt"),
        ({"width": "5mm"}, "from 1in"),
    ],
)
def test_bad_options(tmp_path, options, message):
    with pytest.raises(eulermotion.InputError, match=message):
        sample("darii").save(tmp_path / "a.svg", **options)


def test_a_diagram_keeps_its_name_until_it_changes(tmp_path):
    root, _ = svg_of(tmp_path, sample("spider-proof"), steps="4-5", panel_names=True)
    said = ["".join(text.itertext()) for text in root.iterfind(".//{*}text")]
    assert [text for text in said if re.fullmatch("d[₀-₉]", text)] == ["d₄", "d₅", "d₆", "d₅"]


def test_a_crop_leaves_no_margin_and_cuts_nothing(tmp_path):
    def ink(**options):
        sample("darii").save(tmp_path / "a.png", title="", **options)
        return np.array(Image.open(tmp_path / "a.png").convert("L")) < 200

    whole, tight = ink(), ink(crop=True)
    assert tight.sum() == pytest.approx(whole.sum(), rel=0.05)
    rows, columns = np.nonzero(tight)
    gaps = rows.min(), columns.min(), tight.shape[0] - rows.max(), tight.shape[1] - columns.max()
    assert min(gaps) > 0 and max(gaps) < 20


def test_changes_only_writes_an_unchanged_panel_as_its_name(tmp_path):
    def written(**options):
        root, _ = svg_of(tmp_path, sample("kittens"), width="347pt", **options)
        texts = ["".join(text.itertext()) for text in root.iterfind(".//{*}text")]
        return texts, float(root.get("viewBox").split()[3])

    (_, whole), (texts, abridged) = written(panel_names=True), written(changes_only=True)
    assert abridged < 0.9 * whole
    again = [text for text in texts if re.fullmatch("d[₀-₉]+", text) and texts.count(text) > 1]
    assert again and all(any(text.startswith(f"{name}:") for text in texts) for name in again)

"""PPTX, PDF, and a picture for each step."""

import os
from io import BytesIO
from pathlib import Path

import imageio_ffmpeg
import pytest
from fontTools import cffLib
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.ttLib import TTFont
from given_layouts import QUICK, sliding
from PIL import Image
from pptx import Presentation
from pypdf import PdfReader

from eulermotion import EulerMotionWarning, InputError, OutputError
from eulermotion.labels.fonts import Font

MARKUP = "<b>R&D</b> (\\) {x}"


def test_a_deck_has_a_slide_for_each_step_and_a_clip_that_leads_to_it(tmp_path):
    sliding(first=MARKUP, title=MARKUP).save(tmp_path / "a.pptx", **QUICK)
    deck = Presentation(tmp_path / "a.pptx")
    assert deck.core_properties.title == MARKUP
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9)
    assert [slide.shapes.title.text for slide in deck.slides] == ["2001", "2002", "2003"]
    for number, slide in enumerate(deck.slides):
        assert MARKUP in slide.notes_slide.notes_text_frame.text
        clips = {r.target_part for r in slide.part.rels.values() if r.reltype.endswith("/video")}
        assert len(clips) == min(number, 1)
        for clip in clips:
            (tmp_path / "clip.mp4").write_bytes(clip.blob)
            assert imageio_ffmpeg.count_frames_and_secs(tmp_path / "clip.mp4")[0] == 6
            started = slide.element.xpath(".//p:cmd[@cmd='playFrom(0.0)']//p:spTgt/@spid")
            assert started == [str(slide.shapes[-2].shape_id)]
            shown = slide.element.xpath(".//p:cTn[@presetClass='entr']//p:spTgt/@spid")
            assert shown == [str(slide.shapes[-1].shape_id)]


@pytest.mark.parametrize("preset", ["slide", "portrait"])
def test_the_master_and_its_layouts_fit_the_slide(tmp_path, preset):
    sliding().save(tmp_path / "a.pptx", transition=0, preset=preset)
    deck = Presentation(tmp_path / "a.pptx")
    for page in (deck.slide_master, *deck.slide_layouts):
        boxes = [(s.left, s.left + s.width, s.top + s.height) for s in page.placeholders]
        lefts, rights, bottoms = zip(*boxes, strict=True)
        assert min(lefts) + max(rights) == pytest.approx(deck.slide_width, rel=0.01)
        assert 0.9 < max(bottoms) / deck.slide_height <= 1
    (image,) = (s for s in deck.notes_master.placeholders if "Image" in s.name)
    assert image.width / image.height == pytest.approx(deck.slide_width / deck.slide_height)


def test_a_slide_is_native_shapes_and_text(tmp_path):
    sliding(element=MARKUP).save(tmp_path / "a.pptx", transition=0)
    deck = Presentation(tmp_path / "a.pptx")
    slide = deck.slides[-1].element
    assert not slide.xpath(".//p:pic") and {MARKUP, "A", "bee"} <= {*slide.xpath(".//a:t/text()")}
    (contours,) = (group for group in deck.slides[-1].shapes[-1].shapes if group.name == "Contours")
    assert [(shape.name, shape.auto_shape_type.name) for shape in contours.shapes] == [
        ("A", "OVAL"),
        ("B", "OVAL"),
    ]
    assert len(ids := slide.xpath(".//p:cNvPr/@id")) == len(set(ids))
    (link,) = deck.element.xpath("p:sldMasterIdLst/following-sibling::p:notesMasterIdLst/*/@r:id")
    assert deck.part.rels[link].reltype.endswith("/notesMaster")
    assert deck.element.sldSz.get("type") is None


def test_a_cid_keyed_font_is_embedded_with_its_glyph_numbers_as_cids(tmp_path):
    builder = FontBuilder(1000, isTTF=False)
    names = [".notdef", "cid00700", "cid00900"]
    pen = T2CharStringPen(600, None)
    pen.moveTo((0, 0)), pen.lineTo((500, 0)), pen.lineTo((250, 600)), pen.closePath()
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord("a"): names[1], ord("b"): names[2]})
    builder.setupCFF("Keyed", {}, {name: pen.getCharString() for name in names}, {})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (600, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    top, font_dict = builder.font["CFF "].cff.topDictIndex[0], cffLib.FontDict()
    font_dict.Private, top.ROS = top.Private, ("Adobe", "Identity", 0)
    top.FDArray, top.FDSelect = cffLib.FDArrayIndex(), cffLib.FDSelect(format=0)
    top.FDArray.append(font_dict)
    top.FDSelect.gidArray = [0] * len(names)
    del top.Private
    builder.save(tmp_path / "keyed.otf")
    subset = Font(tmp_path / "keyed.otf", 0, 400).subset(glyphs=frozenset({1, 2}))
    assert TTFont(BytesIO(subset))["CFF "].cff.topDictIndex[0].charset[1:] == [
        "cid00001",
        "cid00002",
    ]


@pytest.mark.skipif(os.name == "nt", reason="modes and links are POSIX's")
def test_a_series_keeps_modes_and_links_and_spares_a_read_only_file(tmp_path, monkeypatch):
    private, link, real = (tmp_path / name for name in ("s-001.svg", "s-002.svg", "real.svg"))
    private.touch(0o600)
    real.touch()
    link.symlink_to(real)
    sliding().save(tmp_path / "s-{step}.svg")
    assert private.stat().st_mode & 0o777 == 0o600 and "2001" in private.read_text("utf-8")
    assert link.is_symlink() and "2002" in real.read_text("utf-8")
    private.write_text("mine")
    private.chmod(0o400)
    monkeypatch.setattr(
        os, "access", lambda path, _: bool(Path(path).stat().st_mode & 0o200)
    )  # for root
    with pytest.raises(OutputError, match="s-001.svg.*read-only"):
        sliding().save(tmp_path / "s-{step}.svg")
    assert private.read_text() == "mine"


def test_a_pdf_has_a_vector_page_for_each_step(tmp_path):
    sliding(element=MARKUP).save(tmp_path / "a.pdf")
    pages = PdfReader(tmp_path / "a.pdf").pages
    assert len(pages) == 3
    for year, page in zip(("2001", "2002", "2003"), pages, strict=True):
        assert year in page.extract_text() and MARKUP in page.extract_text()
        assert not page.images


@pytest.mark.parametrize("options, years", [({"step": 2}, "2"), ({"strip": True}, "123")])
def test_a_pdf_of_one_step_or_of_a_strip_has_one_page(tmp_path, options, years):
    sliding().save(tmp_path / "a.pdf", **options)
    (page,) = PdfReader(tmp_path / "a.pdf").pages
    assert [year for year in "123" if f"200{year}" in page.extract_text()] == list(years)


def test_a_field_in_the_name_gives_a_file_for_each_step_and_none_stale(tmp_path):
    (tmp_path / "s-2019.png").write_text("mine")
    sliding(4).save(tmp_path / "s-{step}.png", **QUICK)
    sliding(2).save(tmp_path / "s-{step}.png", size="200x100")
    assert sorted(f.name for f in tmp_path.iterdir()) == ["s-001.png", "s-002.png", "s-2019.png"]
    with Image.open(tmp_path / "s-002.png") as picture:
        assert picture.size == (200, 100)


@pytest.mark.parametrize(
    "step, year", [(None, 2003), (1, 2001), ("2", 2002), ("2002", 2002), (-3, 2001)]
)
def test_a_step_is_chosen_by_label_or_number(tmp_path, step, year):
    sliding().save(tmp_path / "a.svg", step=step)
    assert f">{year}</text>" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("step", [0, 4, -4, "1999"])
def test_a_step_that_is_not_there_is_refused(tmp_path, step):
    with pytest.raises(InputError, match="from 1 to 3, or a label such as '2001'"):
        sliding().save(tmp_path / "a.svg", step=step)


@pytest.mark.parametrize(
    "options, size",
    [
        ({}, (1920, 1080)),
        ({"preset": "square"}, (1080, 1080)),
        ({"preset": "portrait", "draft": True}, (480, 854)),
        ({"preset": "4k", "draft": True, "size": (301, 201)}, (301, 201)),
    ],
)
def test_size_comes_from_the_preset_the_draft_mode_or_the_user(tmp_path, options, size):
    sliding(1).save(tmp_path / "a.png", **options)
    with Image.open(tmp_path / "a.png") as picture:
        assert picture.size == size


def test_sets_are_styled_from_python(tmp_path):
    style = {"colors": {"A": "teal", "Z": "red"}, "names": {"B": "Bees"}, "title": "New"}
    with pytest.warns(EulerMotionWarning, match='"Z", which is not a set'):
        sliding().save(tmp_path / "a.svg", **style)
    picture = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert 'stroke="#008080"' in picture and ">Bees<" in picture and "Sliding" not in picture


@pytest.mark.parametrize(
    "name, option", [("a.json", "strip"), ("a{step}.svg", "step"), ("a.svg", "tweens")]
)
def test_an_option_that_the_output_has_no_use_for_is_pointed_out(tmp_path, name, option):
    with pytest.warns(EulerMotionWarning, match=f"{option} does nothing here"):
        sliding(1).save(tmp_path / name, **{option: 1})

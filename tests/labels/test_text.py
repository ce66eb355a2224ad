import base64
import io
import re
import shutil
import xml.etree.ElementTree as ElementTree

import numpy as np
import pypdf
import pytest
import uharfbuzz
from given_frames import drawing, key_frames_of

from eulermotion.labels import fonts
from eulermotion.labels.direction import levels_of
from eulermotion.labels.shaping import measurer, shape
from eulermotion.labels.wrapping import block
from eulermotion.model.style import Style, Typeface
from eulermotion.render.backends import raster
from eulermotion.render.backends.pdf import pdf
from eulermotion.render.backends.svg import svg
from eulermotion.render.builder import SceneBuilder
from eulermotion.render.scene import Label, Scene
from eulermotion.support.errors import EulerMotionWarning

SVG = "{http://www.w3.org/2000/svg}"
MARKUP = ["<b>R&D</b>", "]]><!--", "a\"b'c", "&amp;", "(x\\", "</style><script>"]


def scene_of(*texts):
    labels = (Label(text, (10, 30 + 30 * row), 20, "#000000") for row, text in enumerate(texts))
    return Scene(400, 300, "#ffffff", tuple(labels))


def needs_font_for(text):
    if not fonts.stand_in(text, 400):
        pytest.skip(f"no installed font has {text}")


def test_widths_are_kerned_and_in_ems():
    measure = measurer(None)
    assert measure("") == 0
    assert measure("AV") < measure("A") + measure("V")
    assert 0.35 < measure("Netherlands") / len("Netherlands") < 0.55


def test_european_text_and_the_empty_set_need_no_installed_font():
    line = shape("Österreich Łódź Ελλάδα Россия = ∅")
    assert {glyph.font for glyph in line.glyphs} == {fonts.packaged(400)}
    assert all(glyph.id for glyph in line.glyphs)


def test_a_combining_accent_is_shaped_as_the_accented_letter():
    assert [g.id for g in shape("e\u0301").glyphs] == [g.id for g in shape("é").glyphs]


def test_numbers_and_brackets_in_right_to_left_text():
    assert levels_of("אב (ab) 12") == ([1, 1, 1, 1, 2, 2, 1, 1, 2, 2], True)
    assert levels_of("ab (אב) c") == ([0, 0, 0, 0, 1, 1, 0, 0, 0], False)


def test_hebrew_runs_from_the_right():
    needs_font_for("אבג")
    assert "".join(glyph.text for glyph in shape("אבג 12").glyphs) == "12 גבא"


def test_arabic_letters_join():
    needs_font_for("ه")
    assert shape("ههه").glyphs[1].id != shape("ه").glyphs[0].id


def test_an_installed_font_stands_in_for_chinese():
    needs_font_for("中文")
    latin, *chinese = shape("a中文").glyphs
    assert latin.font == fonts.packaged(400)
    assert all(glyph.id and glyph.font != latin.font for glyph in chinese)


def test_a_character_that_no_font_has_is_reported(monkeypatch):
    monkeypatch.setattr(fonts, "stand_in", lambda text, weight: None)
    with pytest.warns(EulerMotionWarning, match="U\\+1681 OGHAM") as caught:
        assert shape("a\u1681\u1682").width > shape("a").width
    assert len(caught) == 1


def test_an_unknown_family_is_reported_and_replaced():
    with pytest.warns(EulerMotionWarning, match="No Such Grotesk"):
        assert measurer(Typeface("No Such Grotesk"))("abc") == measurer(None)("abc")
    with pytest.warns(EulerMotionWarning, match="not a file"):
        measurer(Typeface("../a.ttf"))("abc")


def test_an_installed_family_can_be_chosen():
    other = next((face for face in fonts.installed_faces() if face.at(400).has("abc")), None)
    if other is None:
        pytest.skip("no Latin font is installed")
    assert shape("abc", Typeface(other.family.upper())).glyphs[0].font.family == other.family


@pytest.mark.skipif(not shutil.which("fc-list"), reason="fontconfig is not installed")
def test_a_font_in_a_folder_that_only_fontconfig_knows_is_found(tmp_path, monkeypatch):
    (tmp_path / "odd.ttf").write_bytes(fonts.packaged(400).subset(characters="abc"))
    settings = f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir></fontconfig>"
    (tmp_path / "fonts.conf").write_text(settings)
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    try:
        fonts.installed_faces.cache_clear()
        assert tmp_path / "odd.ttf" in {face.path for face in fonts.installed_faces()}
        monkeypatch.setenv("PATH", "")
        fonts.installed_faces.cache_clear()
        assert tmp_path / "odd.ttf" not in {face.path for face in fonts.installed_faces()}
    finally:
        fonts.installed_faces.cache_clear()


@pytest.mark.parametrize("text", MARKUP)
def test_markup_stays_text_everywhere(text):
    key_frames = key_frames_of(drawing({text: (0, 0, 12)}, {text: (0, 0)}), title=text)
    scene = SceneBuilder(key_frames).scene(key_frames.frames[0])
    root = ElementTree.fromstring(svg(scene))
    assert [node.text for node in root.iter(f"{SVG}text")].count(text) == 3
    assert {node.get("data-set") for node in root.iter()} == {None, text}
    assert root.find(f"{SVG}title").text == text
    reader = pypdf.PdfReader(io.BytesIO(pdf([scene])), strict=True)
    assert reader.pages[0].extract_text().count(text) == 3
    assert reader.metadata.title == text


def test_control_characters_leave_a_valid_document():
    key_frames = key_frames_of(
        drawing({"A": (0, 0, 9)}), style=Style(names={"A": "a\x00b\nc\ud800\u202ed"})
    )
    scene = SceneBuilder(key_frames).scene(key_frames.frames[0])
    root = ElementTree.fromstring(svg(scene).encode())
    assert "a□b c□d" in [node.text for node in root.iter(f"{SVG}text")]
    assert raster.png(scene) and pdf([scene])


def test_the_embedded_font_has_just_the_glyphs_and_their_widths():
    (data,) = re.findall("base64,([^)]*)", svg(scene_of("Wave")))
    face = uharfbuzz.Face(base64.b64decode(data))
    assert set(map(chr, face.unicodes)) == set("Wave")
    buffer = uharfbuzz.Buffer()
    buffer.add_str("Wave")
    buffer.guess_segment_properties()
    uharfbuzz.shape(uharfbuzz.Font(face), buffer)
    width = sum(place.x_advance for place in buffer.glyph_positions) / face.upem
    assert width == pytest.approx(shape("Wave").width, abs=0.005)


def test_pdf_text_can_be_copied_and_the_bytes_repeat():
    scenes = [scene_of("office Ελλάδα"), scene_of("C = ∅")]
    pages = pypdf.PdfReader(io.BytesIO(pdf(scenes))).pages
    assert [page.extract_text() for page in pages] == ["office Ελλάδα", "C = ∅"]
    assert not any(page.images for page in pages)
    assert pdf(scenes) == pdf(iter(scenes))


def test_moving_text_does_not_jitter():
    for x in np.arange(20, 22, 0.13):
        scene = Scene(120, 40, "#ffffff", (Label("Hill", (x, 28), 20, "#000000"),))
        ink = (255.0 - raster.rgb(scene)[..., 0]).sum(axis=0)
        offset = ink @ np.arange(120) / ink.sum() - x
        if x == 20:
            first = offset
        assert offset == pytest.approx(first, abs=0.2)


@pytest.mark.parametrize("text", ["word " * 40, "x" * 5000, "Ω" * 80, "Commerce and Science"])
def test_a_block_keeps_to_its_room(text):
    fitted = block(text, None, room=8, most_lines=3)
    assert fitted.width <= 8.01 and len(fitted.lines) <= 3
    assert fitted.lines[-1].endswith("…") == (len(text) > 30)


def test_the_signs_of_set_theory_need_no_installed_font_and_match():
    assert {glyph.font for glyph in shape("∪∩⊆⊈∈").glyphs} == {fonts.mathematical()}

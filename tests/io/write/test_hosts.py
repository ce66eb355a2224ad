"""Pictures for other people's pages: matplotlib, LaTeX and any background, against the PNG."""

import io
import re
import shutil
import subprocess
import sys
import warnings
from functools import cache

import imageio_ffmpeg
import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image, ImageFilter
from pypdf import PdfReader

import eulermotion
from eulermotion.labels.mathematics import COMMANDS

SIZE = 640, 360
NASTY = r'\input{x} $5 & 9% #1 a_b ~^ <"|> -- ]} é∪'
needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftoppm")), reason="no pdflatex or pdftoppm"
)


@cache
def sample(kind):
    if kind == "proof":
        return eulermotion.lay_out(
            {"premises": ["All A are B", "Some C is A", "No D is B"], "conclusion": "Some C is B"}
        )
    steps = [{"Cats": {"Ann", "Bo"}, "Dogs": {"Bo", "Cy"}}]
    steps.append({"Cats": {"Ann"}, "Dogs": {"Bo", "Cy"}, "Fish": {"Ann", "Cy"}})
    return eulermotion.lay_out(steps, contours=kind)


def written(layout, form, **options):
    layout.save(file := io.BytesIO(), format=form, **options)
    file.seek(0)
    return file


def png(layout, **options):
    return Image.open(written(layout, "png", size=SIZE, **options))


def over(picture, color):
    return Image.alpha_composite(Image.new("RGBA", picture.size, color), picture.convert("RGBA"))


def unlike(one, other):
    """The share of the picture that differs, once smoothing and letter shapes are blurred away."""
    blur = ImageFilter.GaussianBlur(2)
    a, b = (np.asarray(p.convert("RGB").resize(SIZE).filter(blur), int) for p in (one, other))
    return (abs(a - b).max(axis=2) > 14).mean()


def compiled(folder, name):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
    return (folder / name).with_suffix(".pdf")


def rasterised(pdf):
    sides = "-scale-to-x", str(2 * SIZE[0]), "-scale-to-y", str(2 * SIZE[1])
    return Image.open(io.BytesIO(subprocess.check_output(["pdftoppm", "-png", *sides, pdf])))


def plotted(layout, step, inches, **options):
    figure = Figure((inches, inches * 9 / 16), dpi=2 * SIZE[0] / inches)
    ax = layout.plot(step, ax=figure.add_axes((0, 0, 1, 1)), size=SIZE, **options)
    figure.savefig(file := io.BytesIO(), format="png")
    return ax, Image.open(file)


@pytest.mark.parametrize(("kind", "inches"), [("round", 4), ("boxes", 20), ("proof", 8)])
def test_matplotlib_draws_what_the_png_does_at_any_size(kind, inches):
    ax, picture = plotted(sample(kind), 2, inches)
    assert unlike(picture, png(sample(kind), step=2, zoom=False)) < 0.01
    assert unlike(picture, png(sample(kind), step=1, zoom=False)) > 0.03
    assert ax.patches and not ax.images
    assert kind == "proof" or {"Fish", "Ann"} <= {text.get_text() for text in ax.texts}


@pytest.mark.skipif(not shutil.which("gs"), reason="no Ghostscript")
def test_matplotlibs_eps_keeps_the_tints_and_each_weight_of_the_font(tmp_path, caplog):
    ax, picture = plotted(sample("round"), 2, 8)
    ax.figure.savefig(path := tmp_path / "a.eps")
    command = ["gs", "-q", "-dEPSCrop", "-r320", "-sDEVICE=png16m", "-o", "-", path]
    assert unlike(Image.open(io.BytesIO(subprocess.check_output(command))), picture) < 0.01
    fonts = re.findall(r"/FontName (\S+)", path.read_text("latin-1"))
    assert len(set(fonts)) == len(fonts) > 1 and "transparency" not in caplog.text
    assert any(patch.get_alpha() < 1 for patch in ax.patches), "other formats keep theirs"


def test_matplotlibs_svg_names_the_font_that_was_measured():
    ax, _ = plotted(sample("round"), 2, 4)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(file := io.StringIO(), format="svg")
    styles = {t: s for s, t in re.findall(r'<text style="(.*?)".*?>(\w+)<', file.getvalue())}
    assert re.search(r"(px|family:) 'Source Sans 3'", styles["Ann"])
    assert ["600 " in styles[text].replace(";", " ") for text in ("Ann", "Fish")] == [False, True]


def test_small_multiples_share_one_scale_and_text_stays_text():
    steps = [{"counts": {"$a$ or $b": n, "B": n}} for n in (10, 1000)]
    layout, figure = eulermotion.lay_out({"steps": steps}), Figure()
    axes = [layout.plot(n, ax=ax, crop=True) for n, ax in enumerate(figure.subplots(1, 2), 1)]
    figure.savefig(io.BytesIO(), format="png")
    assert axes[0].get_xlim() == axes[1].get_xlim()
    small, large = (
        max(
            p.get_path().get_extents().height
            for p in ax.patches
            if p.get_label() == "_B" and not p.get_fill() and len(p.get_path()) > 9
        )
        for ax in axes
    )
    assert large / small == pytest.approx(10, rel=0.15)
    assert "$a$ or $b" in {text.get_text() for text in axes[0].texts}


def test_plot_without_matplotlib_gives_the_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.axes", None)
    with pytest.raises(ImportError, match=re.escape('pip install "eulermotion[matplotlib]"')):
        sample("round").plot()


@needs_latex
@pytest.mark.parametrize("kind", ["round", "boxes", "proof"])
def test_tikz_draws_what_the_png_does(tmp_path, kind):
    sample(kind).save(tmp_path / "a.tex", step=2, size=SIZE)
    picture = rasterised(compiled(tmp_path, "a.tex"))
    assert unlike(picture, png(sample(kind), step=2)) < 0.025  # its font is another
    assert unlike(picture, png(sample(kind), step=1)) > 0.04
    shapes = "rounded corners" if kind == "boxes" else r"(circle|ellipse)\["
    assert re.search(rf"path\[contour \w+\] .*{shapes}", (tmp_path / "a.tex").read_text())


@needs_latex
def test_a_talk_has_an_overlay_for_each_step_and_users_text_stays_text(tmp_path):
    steps = [{"sets": {NASTY: ["x"]}, "caption": NASTY}, {"sets": {"Ж": ["y"]}, "label": "Later"}]
    eulermotion.lay_out({"steps": steps}).save(tmp_path / "steps.tex")
    (tmp_path / "talk.tex").write_text(
        r"\documentclass{beamer}\usepackage{tikz}"
        r"\tikzset{eulermotion/.style={contour x/.append style={dashed}}}"
        r"\begin{document}\begin{frame}{Mine}\input{steps}\end{frame}\end{document}"
    )
    first, second = (p.extract_text() for p in PdfReader(compiled(tmp_path, "talk.tex")).pages)
    assert "\\input{x}$5&9%#1a" in first.replace(" ", "") and "Later" not in first
    assert "Later" in second and "Mine" in second
    assert len(PdfReader(compiled(tmp_path, "steps.tex")).pages) == 2


@needs_latex
def test_a_handout_has_a_page_for_each_step(tmp_path):
    sample("round").save(tmp_path / "steps.tex")
    (tmp_path / "talk.tex").write_text(
        r"\documentclass[handout]{beamer}\usepackage{tikz}"
        r"\begin{document}\begin{frame}\input{steps}\end{frame}\end{document}"
    )
    pages = [page.extract_text() for page in PdfReader(compiled(tmp_path, "talk.tex")).pages]
    assert [(page.count("Cats"), page.count("Fish")) for page in pages] == [(1, 0), (1, 1)]


@needs_latex
def test_outlined_text_defines_each_glyph_once_and_draws_it_where_the_png_does(tmp_path):
    layout = eulermotion.lay_out([{"Жжж": {"ж" * n for n in range(1, 7)}}])
    layout.save(tmp_path / "a.tex", size=SIZE)
    text = (tmp_path / "a.tex").read_text()
    assert text.count(r"\setbox") == 3 and text.count(r"\emglyph{") == 24
    assert unlike(rasterised(compiled(tmp_path, "a.tex")), png(layout)) < 0.003


@needs_latex
def test_formulas_that_tex_would_not_take_as_they_are_typed_compile(tmp_path):
    typed = r"T_\max x^\sqrt2 x₁₂ x²^3 f′' \hat\frac12 {\hat{x}^2}^3 \sqrt[\sqrt[3]2]x x^\not="
    caption = " ".join(f"${source}$" for source in typed.split())
    layout = eulermotion.lay_out({"steps": [{"caption": caption}]}, math=True)
    layout.save(tmp_path / "a.tex")
    assert "max" in PdfReader(compiled(tmp_path, "a.tex")).pages[0].extract_text()
    assert r"\emglyph" not in (tmp_path / "a.tex").read_text()


@pytest.mark.parametrize("source", [r"\mathbb{1}", r"\mathbb k", r"\mathcal{l}"])
def test_a_letter_that_latexs_alphabet_lacks_is_drawn_as_outlines(source):
    layout = eulermotion.lay_out({"steps": [{"caption": f"${source}$"}]}, math=True)
    text = written(layout, "tex").read().decode()
    assert r"\emglyph{" in text and r"\math" not in text


@needs_latex
def test_a_strip_has_its_width_and_every_known_command_compiles(tmp_path):
    commands = [rf"$a\{name}{{B}}{{c}}$" for name in sorted(COMMANDS - {"left", "right"})]
    commands.append(r"$\left(α∪b\right)$")
    steps = [{"caption": " ".join(commands[k : k + 15])} for k in range(0, len(commands), 15)]
    layout = eulermotion.lay_out({"steps": steps}, math=True)
    layout.save(tmp_path / "a.tex", width="500bp")
    text = (tmp_path / "a.tex").read_text()
    assert all(command in text for command in commands[:-1])
    assert PdfReader(compiled(tmp_path, "a.tex")).pages[0].mediabox.width == pytest.approx(
        500, 0.01
    )


STORY = [{"step": 2, "focus": "Fish", "zoom": True, "notes": {"Ann": "New"}, "caption": "Look"}]


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize(
    ("kind", "options"),
    [("round", {"trails": True}), ("boxes", {"story": STORY}), ("proof", {"step": 2})],
)
def test_a_transparent_picture_looks_the_same_and_paints_over_nothing(theme, kind, options):
    layout = sample(kind)
    opaque, clear = (
        png(layout, theme=theme, background=b, **options) for b in (None, "transparent")
    )
    paper = opaque.getpixel((0, 0))
    assert clear.getpixel((0, 0))[3] == 0 and unlike(over(clear, paper), opaque) < 0.002
    assert np.mean(np.asarray(clear)[..., 3] > 128) < 0.12
    svg = written(layout, "svg", theme=theme, background="transparent", **options).read().decode()
    assert not re.search(f'<(?!text)[^>]*fill="#{bytes(paper).hex()}"', svg)


@needs_latex
def test_a_transparent_pdf_has_no_page_colour(tmp_path):
    sample("round").save(tmp_path / "a.pdf", step=1, theme="dark", background="transparent")
    assert rasterised(tmp_path / "a.pdf").getpixel((5, 5)) == (255, 255, 255)


@pytest.mark.parametrize("form", ["webm", "webp"])
def test_a_transparent_animation_ends_as_the_png_does(tmp_path, form):
    look = {"background": "transparent", "theme": "dark", "size": SIZE, "captions": False}
    sample("round").save(path := tmp_path / f"a.{form}", fps=10, hold=0.1, transition=0.5, **look)
    if form == "webm":
        command = [imageio_ffmpeg.get_ffmpeg_exe(), "-v", "error", "-c:v", "libvpx-vp9", "-i", path]
        subprocess.run([*command, "-update", "1", path := tmp_path / "last.png"], check=True)
    with Image.open(path) as last:
        last.seek(last.n_frames - 1)
        wanted = png(sample("round"), background="transparent", theme="dark")
        assert unlike(over(last, "purple"), over(wanted, "purple")) < 0.01


def test_a_format_that_cannot_be_transparent_says_so():
    with pytest.warns(match=r"\.gif cannot be transparent.*\.webm"):
        written(sample("round"), "gif", background="transparent", size=(64, 36), transition=0)


def test_a_dark_colour_gets_light_text_unless_a_theme_is_stated():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        picture = png(sample("round"), background="navy")
    assert picture.getpixel((0, 0)) == (0, 0, 128) and np.asarray(picture).min(axis=2).max() > 200
    with pytest.warns(match="hard to read on #000080"):
        png(sample("round"), background="navy", theme="light")


@pytest.mark.parametrize(
    ("options", "pixels"), [({}, 960), ({"size": SIZE}, SIZE[0]), ({"width": "8in"}, 576)]
)
def test_dpi_keeps_the_size_on_paper_or_else_the_pixels_that_were_asked_for(options, pixels):
    picture = Image.open(written(sample("round"), "png", dpi=72, **options))
    assert picture.width == pixels and picture.info["dpi"][0] == pytest.approx(72, abs=0.1)
    assert options or unlike(picture, png(sample("round"))) < 0.02

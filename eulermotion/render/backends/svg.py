"""A scene as SVG."""

import base64
import hashlib
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html import escape

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.boxes import size_of
from eulermotion.labels.fonts import REGULAR, Font, chosen
from eulermotion.labels.shaping import Line, printable, shape
from eulermotion.model.style import USUAL_TYPEFACE, Typeface
from eulermotion.render.backends.glyphs import in_parts, line_outline
from eulermotion.render.figures import Ellipse, Path, Rectangle
from eulermotion.render.grouping import Group, grouped
from eulermotion.render.scene import Area, Dot, Graphic, Label, Scene, Stroke, figure_of

_ANCHORS = ("start", "middle", "end")
_INKSCAPE = 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
# Browsers need this for text to move smoothly. CairoSVG garbles text with it, and skips this rule.
_UNHINTED = "@media all{text{text-rendering:geometricPrecision}}"
_PLAIN_PATHS = 'fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round"'


def svg(scene: Scene, *, embed_fonts: bool = True) -> str:
    """An SVG document with real text. Items have `data-set`, `data-element` or `data-spider`.

    A page that holds many scenes leaves the fonts out and includes `font_css` once.
    """
    css = font_css([scene]) + _UNHINTED if embed_fonts else ""
    head = [f"<title>{_escaped(scene.title)}</title>"] if scene.title else []
    head += [f"<desc>{_escaped(scene.description)}</desc>"] if scene.description else []
    head += [f"<style>{css}</style>"] if css else []
    return _document(scene, head, _in_groups(grouped(scene.items), scene.font, Counter()))


def _in_groups(
    parts: Iterable[Group | Graphic], font: Typeface, used: Counter[str]
) -> Iterator[str]:
    for part in parts:
        if not isinstance(part, Group):
            yield element(part, font, fixed_width=True)
            continue
        stem = re.sub(r"^(?=[^A-Za-z])|[^A-Za-z0-9]+", "_", part.name) or "_"
        used[stem] += 1
        name = stem + (f"-{used[stem]}" if used[stem] > 1 else "")
        label = f' inkscape:label="{_escaped(part.name)}"' if name != part.name else ""
        yield f'<g id="{name}"{label}>'
        yield from _in_groups(part.parts, font, used)
        yield "</g>"


def outlined_svg(scene: Scene) -> str:
    """An SVG document with its text as paths, for a rasteriser that then needs no fonts."""
    drawn = (
        _outlined(item, scene.font) if isinstance(item, Label) else element(item, scene.font)
        for item in scene.items
    )
    return _document(scene, [], drawn)


def font_css(scenes: Iterable[Scene]) -> str:
    """@font-face rules that hold just the glyphs of these scenes."""
    lines = {
        shape(item.text, scene.font, item.weight): None
        for scene in scenes
        for item in scene.items
        if isinstance(item, Label)
    }
    used: dict[Font, set[str]] = {}
    for line in lines:
        for glyph in line.glyphs:
            used.setdefault(glyph.font, set()).update(glyph.text)
    return "".join(_font_face(font, "".join(sorted(text))) for font, text in used.items())


def element(item: Graphic, font: Typeface = USUAL_TYPEFACE, fixed_width: bool = False) -> str:
    """One item as an SVG element. Text of `fixed_width` takes the same room in any font."""
    paint = "stroke" if isinstance(item, Stroke) else "fill"
    common = f' {paint}-opacity="{item.opacity:.3g}"' if item.opacity < 1 else ""
    if item.owner:
        common += f' data-{item.owner[0]}="{_escaped(item.owner[1])}"'
    if not isinstance(item, Label) and item.decoration:
        common += ' data-decoration=""'
    match item:
        case Area() | Dot():
            return f'<{_figure(item)} fill="{item.color}"{common}/>'
        case Stroke():
            return _stroke(item, common)
        case Label() if shape(item.text, font, item.weight).parts:
            parts = "".join(element(part, font, fixed_width) for part in in_parts(item, font))
            return f'<g aria-label="{_escaped(item.text)}">{parts}</g>'
        case _:
            if fixed_width and len(item.text) > 1:
                width = shape(item.text, font, item.weight).width * item.size
                common += f' textLength="{_number(width)}" lengthAdjust="spacingAndGlyphs"'
            return _text(item, font, common)


def _document(scene: Scene, head: list[str], body: Iterable[str]) -> str:
    size = shown = f'width="{scene.width}" height="{scene.height}"'
    if scene.pixel:
        shown = f'width="{scene.width * scene.pixel:g}pt" height="{scene.height * scene.pixel:g}pt"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {_INKSCAPE} {shown} '
            f'viewBox="0 0 {scene.width} {scene.height}" role="img" {_PLAIN_PATHS}>',
            *head,
            *([] if scene.transparent else [f'<rect {size} fill="{scene.background}"/>']),
            *body,
            "</svg>\n",
        ]
    )


def _figure(item: Area | Stroke | Dot) -> str:
    """An element's name, and the attributes that give its shape."""
    if not isinstance(item, Dot) and not item.figure:
        return f'path d="{path_data(item.paths, item.closed, cubic=False)}"'
    match figure := figure_of(item):
        case Rectangle(box, radius):
            x, y, width, height, rx = map(_number, (*box[:2], *size_of(box), radius))
            return f'rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{rx}"'
        case Ellipse():
            x, y, major, minor = map(_number, (*figure.centre, figure.major, figure.minor))
            if major == minor:
                return f'circle cx="{x}" cy="{y}" r="{major}"'
            turn = f"rotate({_number(math.degrees(figure.angle))} {x} {y})"
            return f'ellipse cx="{x}" cy="{y}" rx="{major}" ry="{minor}" transform="{turn}"'
    end = "Z" if item.closed else ""
    return f'path d="{"".join(_commands(path) + end for path in figure.paths)}"'


def _commands(path: Path) -> str:
    words: list[str] = []
    for points, radius in path:
        numbers, r = list(map(_number, points.ravel().tolist())), _number(abs(radius))
        if radius:
            words.append(f"A{r} {r} 0 0 {radius > 0:d} {' '.join(numbers[4:])}")
        else:
            verb = "C" if len(points) > 1 else "L" if words else "M"
            words.append(verb + " ".join(numbers))
    return "".join(words)


def _stroke(item: Stroke, common: str) -> str:
    pen = f'stroke="{item.color}" stroke-width="{_number(item.width)}"'
    if item.dash:
        pen += f' stroke-dasharray="{" ".join(map(_number, item.dash))}"'
    return f'<{_figure(item)} fill="none" {pen}{common}/>'


def _text(label: Label, font: Typeface, common: str) -> str:
    text, families, manner = _lettering(label.text, font, label.weight, label.align)
    place = f'x="{_number(label.at[0])}" y="{_number(label.at[1])}"'
    style = f'font-family="{families}" font-size="{_number(label.size)}"{manner}'
    return f'<text {place} {style} fill="{label.color}"{common}>{text}</text>'


@lru_cache(maxsize=4096)
def _lettering(text: str, font: Typeface, weight: int, align: float) -> tuple[str, str, str]:
    """The escaped text, its families, and the attributes that do not change as it moves."""
    line, first = shape(text, font, weight), chosen(font.family, weight)
    used = dict.fromkeys(glyph.font for glyph in line.glyphs)
    fonts = sorted(used, key=lambda font: font != first)
    # Editors ignore embedded fonts, and look for the family by its own name.
    families = [*map(_css_name, fonts), *(f"'{_plain(font.family)}'" for font in fonts[:1])]
    manner = f' font-weight="{weight}"' if weight != REGULAR else ""
    anchor = round(2 * (1 - align if line.right_to_left else align))
    manner += f' text-anchor="{_ANCHORS[anchor]}"' if anchor else ""
    manner += ' direction="rtl"' if line.right_to_left else ""
    return _escaped(line.text), ",".join([*families, "sans-serif"]), manner


def _outlined(label: Label, font: Typeface) -> str:
    line, (x, y) = label.shaped(font)
    return (
        f'<path transform="translate({x:.2f} {y:.2f}) scale({label.size / 1000:.6f})" '
        f'd="{_outline_data(line)}" fill="{label.color}" fill-rule="nonzero" '
        f'fill-opacity="{label.opacity:.3f}"/>'
    )


@lru_cache(maxsize=1024)
def _outline_data(line: Line) -> str:
    return path_data([(ring * 1000).round() for ring in line_outline(line)], True, True)


def path_data(paths: Iterable[Floats], closed: bool, cubic: bool) -> str:
    pieces, end = [], "Z" if closed else ""
    for path in paths:
        points = path.round(2 if cubic else 1)
        if not cubic:  # steps are shorter to write than places
            points[1:] = np.diff(points, axis=0).round(1) + 0.0
        form = f"M%g %g{'C' if cubic else 'l'}{' '.join(['%g'] * (path.size - 2))}{end}"
        pieces.append(form % tuple(points.ravel().tolist()))
    return "".join(pieces)


@lru_cache(maxsize=64)
def _font_face(font: Font, characters: str) -> str:
    data = base64.b64encode(font.subset(characters=characters)).decode()
    return (
        f"@font-face{{font-family:{_css_name(font)};font-weight:1 1000;"
        f"src:url(data:font/ttf;base64,{data})}}"
    )


@lru_cache(maxsize=256)
def _css_name(font: Font) -> str:
    return "f" + hashlib.sha256(f"{font.family} {font.weight}".encode()).hexdigest()[:6]


def _plain(family: str) -> str:
    return re.sub(r"[^\w -]", "", family)


@lru_cache(maxsize=4096)
def _escaped(text: str) -> str:
    return escape(printable(text))


def _number(value: float) -> str:
    return f"{round(value, 2):g}"

"""Scenes as the pages of a vector PDF, with real text."""

import hashlib
import io
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

import pydyf

from eulermotion.labels.fonts import Font
from eulermotion.labels.shaping import Glyph, printable, shape
from eulermotion.model.style import Typeface
from eulermotion.render.backends.glyphs import in_parts
from eulermotion.render.scene import (
    POINTS_PER_PIXEL,
    Area,
    Color,
    Dot,
    Graphic,
    Label,
    Scene,
    Stroke,
    channels,
    figure_of,
)

_LONGEST_SIDE = 14_400  # points; readers refuse larger pages


def pdf(scenes: Iterable[Scene]) -> bytes:
    """A page for each scene. The same scenes always give the same bytes."""
    document = _Document()
    for scene in scenes:
        document.add_page(scene)
    return document.finished()


class _Document:
    def __init__(self) -> None:
        self._file = pydyf.PDF()
        self._texts: dict[Font, dict[int, str]] = {}  # what each glyph that is used stands for
        self._opacities: set[int] = set()  # in thousandths
        self._resources = pydyf.Dictionary()
        self._file.add_object(self._resources)

    def add_page(self, scene: Scene) -> None:
        scale = min(scene.pixel or POINTS_PER_PIXEL, _LONGEST_SIDE / max(scene.width, scene.height))
        width, height = scene.width * scale, scene.height * scale
        paper = f"{_rgb(scene.background)} rg -2 -2 {scene.width + 4} {scene.height + 4} re f"
        commands = [
            f"{scale:f} 0 0 {-scale:f} 0 {height:f} cm 1 J 1 j",
            *([] if scene.transparent else [paper]),
            *(self._drawn(item, scene.font) for item in scene.items),
        ]
        page = {
            "Type": "/Page",
            "Parent": self._file.pages.reference,
            "MediaBox": pydyf.Array([0, 0, width, height]),
            "Resources": self._resources.reference,
            "Contents": self._stream("\n".join(commands).encode()),
        }
        self._file.add_page(pydyf.Dictionary(page))
        if scene.title:
            self._file.info["Title"] = pydyf.String(printable(scene.title))

    def finished(self) -> bytes:
        self._resources["ExtGState"] = pydyf.Dictionary(
            {
                f"O{n}": pydyf.Dictionary({"ca": n / 1000, "CA": n / 1000})
                for n in sorted(self._opacities)
            }
        )
        self._resources["Font"] = pydyf.Dictionary(
            {f"F{number}": self._embedded(font) for number, font in enumerate(self._texts)}
        )
        self._file.info["Producer"] = pydyf.String("eulermotion")
        has_open_type = any(font.is_cff for font in self._texts)
        output = io.BytesIO()
        # pdfTeX warns when it includes anything newer than 1.5.
        self._file.write(output, version=b"1.6" if has_open_type else b"1.5")
        return output.getvalue()

    def _drawn(self, item: Graphic, font: Typeface) -> str:
        opacity, color = round(item.opacity * 1000), _rgb(item.color)
        self._opacities.add(opacity)
        match item:
            case Area() | Dot():
                body = f"{color} rg {_path(item)} f*"
            case Stroke():
                pen = f"{item.width:.2f} w [{' '.join(f'{d:.2f}' for d in item.dash)}] 0 d"
                body = f"{color} RG {pen} {_path(item)} S"
            case Label() if shape(item.text, font, item.weight).parts:
                parts = " ".join(self._drawn(part, font) for part in in_parts(item, font))
                body = f"/Span <</ActualText <feff{_hex(printable(item.text))}>>> BDC {parts} EMC"
            case _:
                body = f"{color} rg BT {' '.join(self._text(item, font))} ET"
        return f"/O{opacity} gs {body}"

    def _text(self, label: Label, typeface: Typeface) -> Iterator[str]:
        (line, (left, baseline)), size = label.shaped(typeface), label.size
        for (font, rise, odd), members in groupby(line.glyphs, self._style_of):
            glyphs = list(members)
            x, y = left + glyphs[0].x * size, baseline + rise * size
            shown = f"<{glyphs[0].id:04x}>"
            for last, glyph in zip(glyphs, glyphs[1:], strict=False):
                kern = round(_advance(font, last.id) - (glyph.x - last.x) * 1000)
                shown += f"{kern or ''}<{glyph.id:04x}>"
            run = f"/F{list(self._texts).index(font)} {size:.3f} Tf 1 0 0 -1 {x:.2f} {y:.2f} Tm"
            run += f" [{shown}] TJ"
            text = _hex("".join(glyph.text for glyph in glyphs))
            yield f"/Span <</ActualText <feff{text}>>> BDC {run} EMC" if odd else run

    def _style_of(self, glyph: Glyph) -> tuple[Font, float, bool]:
        """Its font, its rise, and whether it stands for something else than it first did."""
        usual = self._texts.setdefault(glyph.font, {}).setdefault(glyph.id, glyph.text)
        return glyph.font, glyph.y, usual != glyph.text or not usual

    def _embedded(self, font: Font) -> bytes:
        texts = dict(sorted(self._texts[font].items()))
        data = font.subset(glyphs=frozenset(texts))
        tag = "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(data).digest()[:6])
        name = f"/{tag}+{re.sub('[^A-Za-z0-9]', '', font.family)}-{font.weight}"
        widths = " ".join(f"{glyph} [{_advance(font, glyph)}]" for glyph in texts)
        glyphs = {
            "Type": "/Font",
            "Subtype": "/CIDFontType0" if font.is_cff else "/CIDFontType2",
            "BaseFont": name,
            "CIDSystemInfo": "<</Registry (Adobe) /Ordering (Identity) /Supplement 0>>",
            "FontDescriptor": self._descriptor(font, name, data),
            "W": f"[{widths}]",
            **({} if font.is_cff else {"CIDToGIDMap": "/Identity"}),
        }
        return self._added(
            Type="/Font",
            Subtype="/Type0",
            BaseFont=name,
            Encoding="/Identity-H",
            DescendantFonts=pydyf.Array([self._added(**glyphs)]),
            ToUnicode=self._stream(_to_unicode(texts)),
        )

    def _descriptor(self, font: Font, name: str, data: bytes) -> bytes:
        extents = font.shaper.get_font_extents("ltr")
        ascent, descent = (round(n * 1000 / font.em) for n in (extents.ascender, extents.descender))
        if font.is_cff:
            file = {"FontFile3": self._stream(data, Subtype="/OpenType")}
        else:
            file = {"FontFile2": self._stream(data, Length1=len(data))}
        return self._added(
            Type="/FontDescriptor",
            FontName=name,
            Flags=4,
            FontBBox=pydyf.Array([-1000, descent, 2000, ascent]),
            ItalicAngle=0,
            Ascent=ascent,
            Descent=descent,
            CapHeight=700,
            StemV=80,
            **file,
        )

    def _added(self, **entries: object) -> bytes:
        dictionary = pydyf.Dictionary(entries)
        self._file.add_object(dictionary)
        return dictionary.reference

    def _stream(self, data: bytes, **entries: object) -> bytes:
        stream = pydyf.Stream([data], entries, compress=True)
        self._file.add_object(stream)
        return stream.reference


def _path(item: Area | Stroke | Dot) -> str:
    words = []
    for path in figure_of(item).paths:
        for number, (points, _) in enumerate(path):
            words += [f"{value:.2f}" for value in points.ravel().tolist()]
            words.append("c" if len(points) > 1 else "l" if number else "m")
        words += ["h"] if item.closed else []
    return " ".join(words)


def _to_unicode(texts: dict[int, str]) -> bytes:
    pairs = [f"<{glyph:04x}> <{_hex(text)}>" for glyph, text in texts.items() if text]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ]
    for start in range(0, len(pairs), 100):
        some = pairs[start : start + 100]
        lines += [f"{len(some)} beginbfchar", *some, "endbfchar"]
    lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
    return "\n".join(lines).encode()


def _advance(font: Font, glyph: int) -> int:
    return round(font.shaper.get_glyph_h_advance(glyph) * 1000 / font.em)


def _hex(text: str) -> str:
    return text.encode("utf-16-be").hex()


def _rgb(color: Color) -> str:
    return " ".join(f"{channel:.4f}" for channel in channels(color))

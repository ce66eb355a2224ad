"""Shaping: a line of text becomes positioned glyphs, in whichever fonts have them."""

import re
import unicodedata
import warnings
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

import uharfbuzz as hb

from eulermotion.labels import fonts
from eulermotion.labels.direction import levels_of
from eulermotion.labels.fonts import REGULAR, Font
from eulermotion.labels.mathematics import FORMULA, Formula, formula
from eulermotion.model.style import USUAL_TYPEFACE, Typeface
from eulermotion.support.errors import EulerMotionWarning, InputError

# From the middle of a line down to its baseline, in ems.
BASELINE = 0.31

_BREAKS = re.compile("[\t\n\v\f\r\x85\u2028\u2029 ]+")
_DIRECTION_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = re.compile("[\xad\u034f\u061c\u200b-\u200f\u2060-\u2064\ufe00-\ufe0f\ufeff]")

_LOOKALIKES = str.maketrans("∅", "Ø")  # the packaged font's own suits the letters beside it
_CAP = "∩"  # the packaged font has no ∪, and its ∩ would not match another font's

_reported: set[str] = set()  # scripts


@dataclass(frozen=True)
class Glyph:
    font: Font
    id: int
    x: float  # in ems from the left end of the baseline, y downwards
    y: float
    text: str  # what it stands for; empty for all but one glyph of a cluster


@dataclass(frozen=True, eq=False)
class Line:
    text: str
    glyphs: tuple[Glyph, ...]  # left to right
    width: float  # in ems
    right_to_left: bool
    # If it has any formula: its words and its formulas in turn, each with where it starts.
    parts: "tuple[tuple[float, Line | Formula], ...]" = ()


@dataclass(frozen=True)
class Measurer:
    """Gives the width of text, in ems."""

    font: Typeface
    weight: int

    def __call__(self, text: str) -> float:
        return shape(text, self.font, self.weight).width


def measurer(font: Typeface | None, weight: int = REGULAR) -> Measurer:
    return Measurer(font or USUAL_TYPEFACE, weight)


def printable(text: str) -> str:
    """The text as one line that XML and PDF can hold."""
    text = _BREAKS.sub(" ", _DIRECTION_OVERRIDES.sub("", text))
    return _UNPRINTABLE.sub("□", text).strip(" ")


@lru_cache(maxsize=8192)
def shape(text: str, font: Typeface | None = None, weight: int = REGULAR) -> Line:
    family, math = font or USUAL_TYPEFACE
    return (_with_formulas if math and "$" in text else _words)(printable(text), family, weight)


def _with_formulas(text: str, family: str | None, weight: int) -> Line:
    parts: list[tuple[float, Line | Formula]] = []
    glyphs: list[Glyph] = []
    width = 0.0
    for number, piece in enumerate(FORMULA.split(text)):
        if number % 2:
            try:
                parts.append((width, formula(piece)))
            except InputError:  # two texts that were joined each had a dollar sign of their own
                return _words(text, family, weight)
            width += parts[-1][1].width
            continue
        for spaced, run in enumerate(re.split("(^ | $)", piece.replace("\\$", "$"))):
            line = _words(run, family, weight)
            if run and not spaced % 2:
                parts.append((width, line))
            glyphs += (replace(glyph, x=glyph.x + width) for glyph in line.glyphs)
            width += line.width
    if not FORMULA.search(text):
        return _words(text.replace("\\$", "$"), family, weight)
    return Line(text, tuple(glyphs), width, False, tuple(parts))


def _words(text: str, family: str | None, weight: int) -> Line:
    levels, right_to_left = levels_of(text)
    faces = _fonts(text.translate(_LOOKALIKES), family, weight)
    styles = zip(levels, faces, _scripts(text), strict=True)
    runs, start = [], 0
    for (level, font, _), members in groupby(styles):
        end = start + len(list(members))
        runs.append(_TextRun(start, end, level, font))
        start = end
    glyphs: list[Glyph] = []
    width = 0.0
    for run in _left_to_right(runs):
        width = _shape_run(text, run, width, glyphs)
    return Line(text, tuple(glyphs), width, right_to_left)


@dataclass(frozen=True)
class _TextRun:
    start: int
    end: int
    level: int  # of the bidirectional algorithm: odd is right to left
    font: Font


def _shape_run(text: str, run: _TextRun, x: float, glyphs: list[Glyph]) -> float:
    """Add the run's glyphs from `x` on, and return where they end."""
    buffer = hb.Buffer()
    buffer.add_codepoints(
        list(map(ord, text.translate(_LOOKALIKES))), run.start, run.end - run.start
    )
    buffer.direction = "rtl" if run.level % 2 else "ltr"
    buffer.language = "und"  # or else the locale would choose the glyphs
    buffer.guess_segment_properties()
    hb.shape(run.font.shaper, buffer)
    starts = sorted({info.cluster for info in buffer.glyph_infos})
    clusters = {a: text[a:b] for a, b in zip(starts, [*starts[1:], run.end], strict=False)}
    em = run.font.em
    for info, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        at = x + place.x_offset / em, -place.y_offset / em
        glyphs.append(Glyph(run.font, info.codepoint, *at, clusters.pop(info.cluster, "")))
        x += place.x_advance / em
    return x


def _left_to_right(runs: list[_TextRun]) -> list[_TextRun]:
    for level in range(max((run.level for run in runs), default=0), 0, -1):
        stretches = groupby([(run.level >= level, run) for run in runs], key=itemgetter(0))
        runs = [run for deep, some in stretches for _, run in list(some)[:: -1 if deep else 1]]
    return runs


def _scripts(text: str) -> list[str]:
    """A token that changes where the script does: the first word of each letter's name."""
    if text.isascii():
        return ["LATIN"] * len(text)
    scripts = [unicodedata.name(c, " ").split(" ")[0] if c.isalpha() else "" for c in text]
    last = next(filter(None, scripts), "")
    return [last := script or last for script in scripts]


def _fonts(text: str, family: str | None, weight: int) -> list[Font]:
    """The font of each character. A letter and its marks share one."""
    first = fonts.chosen(family, weight)
    if first.has(text) and _CAP not in text:
        return [first] * len(text)
    used = [first, fonts.packaged(weight)]
    found: list[Font] = []
    for cluster in _clusters(text):
        seen = _INVISIBLE.sub("", cluster)
        able = [font for font in used if font.has(seen)]
        able = [font for font in able if seen != _CAP or font != fonts.packaged(weight)]
        # The product's own text must need no installed font.
        sign = not able and unicodedata.category(cluster[0]) == "Sm"
        font = fonts.mathematical() if sign and fonts.mathematical().has(seen) else None
        font = font or next(iter(able), None)
        font = font or fonts.stand_in(seen, weight) or fonts.stand_in(seen[0], weight) or first
        for character in seen:
            if not font.has(character):
                _warn_of(character)
        if font not in used and not sign:
            used.append(font)
        found += [font] * len(cluster)
    return found


def _clusters(text: str) -> list[str]:
    clusters: list[str] = []
    for character in text:
        if clusters and (unicodedata.category(character)[0] == "M" or _INVISIBLE.match(character)):
            clusters[-1] += character
        else:
            clusters.append(character)
    return clusters


def _warn_of(character: str) -> None:
    """Once for each script, as a missing font leaves hundreds of characters without a glyph."""
    name = unicodedata.name(character, "")
    if (script := name.split(" ")[0]) not in _reported:
        _reported.add(script)
        code = f"U+{ord(character):04X} {name}".strip()
        message = f"no installed font has {code}; it and others like it are drawn as boxes"
        warnings.warn(message, EulerMotionWarning, stacklevel=2)

"""Making text fit: by breaking lines, by shrinking, and at the last by cutting it short."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from unicodedata import category

from eulermotion.labels.fonts import REGULAR
from eulermotion.labels.mathematics import FORMULA
from eulermotion.labels.shaping import Measurer, measurer, printable
from eulermotion.model.drawing import LINE_HEIGHT, Measure
from eulermotion.model.style import Typeface

_LONGEST = 600  # characters: more than any picture has room for
_LONGEST_WORD = 16.0  # ems; a longer run of letters may be broken anywhere
_BISECTIONS = 12
_KERNING = 0.01  # ems by which a line may be wider than its words together
_CJK = "\u3040-\u30ff\u3400-\u9fff"
# A line may end after a space, after a hyphen or underscore in a word, or between two ideographs.
_BREAKS = re.compile(
    rf"(?<= )(?=[^ ])|(?<=\w-)(?=[^\W\d])|(?<=[^\W_]_)(?=[^\W_])|(?<=[{_CJK}])(?=[{_CJK}])"
)


@dataclass(frozen=True)
class TextBlock:
    """Lines of text, and the size of their box in ems."""

    lines: tuple[str, ...]
    width: float
    weight: int
    cut: bool = False  # some of the text did not fit

    @property
    def height(self) -> float:
        return LINE_HEIGHT * len(self.lines)


def wrap(
    text: str, measure: Measure, rows: int, longest_word: float = _LONGEST_WORD
) -> tuple[str, ...]:
    """The text in at most so many lines, of which the longest is as short as it can be."""
    words = _Words(text, measure, longest_word)
    short, enough = 0.0, measure(text) + 1
    for _ in range(_BISECTIONS):
        room = (short + enough) / 2
        short, enough = (room, enough) if len(words.starts(room)) > rows else (short, room)
    return words.lines(words.starts(max(enough, words.widest)))


def block(
    text: str, font: Typeface, weight: int = REGULAR, *, room: float = 1e9, most_lines: int = 1
) -> TextBlock:
    """The text in as few and as even lines as fit the room, in ems, and cut short if it must be."""
    measure, text = measurer(font, weight), printable(text)[:_LONGEST]
    whole: tuple[str, ...] = (text,)
    if measure(text) > room:
        # Other scripts may have no spaces at all.
        longest_word = _LONGEST_WORD if text.isascii() else min(room, _LONGEST_WORD)
        words = _Words(text, measure, longest_word)
        starts = words.starts(room)
        fits = len(starts) <= most_lines
        whole = (
            wrap(text, measure, len(starts), longest_word)
            if fits
            else words.lines(starts[:most_lines])
        )
    lines = tuple(_cut(line, measure, room) for line in whole)
    return TextBlock(lines, max(map(measure, lines)), weight, lines != whole)


def least_room(text: str, font: Typeface, weight: int = REGULAR) -> float:
    """The width of the longest word, in ems."""
    return _Words(printable(text)[:_LONGEST], measurer(font, weight), _LONGEST_WORD).widest


def _cut(line: str, measure: Measure, room: float) -> str:
    if measure(line) <= room + _KERNING:
        return line
    ends = [0, *_outside_formulas(range(1, len(line)), line, measure)]
    fits = bisect_left(ends, room, key=lambda n: measure(line[:n] + "…"))
    return line[: ends[min(max(fits - 1, 1), len(ends) - 1)]].rstrip() + "…" if ends[1:] else line


def _outside_formulas(places: Iterable[int], text: str, measure: Measure) -> list[int]:
    math = isinstance(measure, Measurer) and measure.font.math
    spans = [found.span() for found in FORMULA.finditer(text)] if math else []
    return [place for place in places if not any(a < place < b for a, b in spans)]


def _split(text: str, places: Iterable[int], measure: Measure) -> list[str]:
    cuts = [0, *_outside_formulas(places, text, measure), len(text)]
    return [text[start:end] for start, end in pairwise(cuts)]


class _Words:
    """A text, split wherever a line may end."""

    def __init__(self, text: str, measure: Measure, longest_word: float) -> None:
        self._words = [
            part
            for word in _split(text, (found.end() for found in _BREAKS.finditer(text)), measure)
            for part in (_letters(word, measure) if measure(word) > longest_word else [word])
        ]
        self._widths = [measure(word.rstrip()) for word in self._words]
        self._space = measure("x x") - measure("xx")
        self.widest = max(self._widths)

    def starts(self, room: float) -> list[int]:
        """The word that starts each line, if each takes as many as fit."""
        starts, used = [0], 0.0
        for index, (word, width) in enumerate(zip(self._words, self._widths, strict=True)):
            if used and used + width > room:
                starts.append(index)
                used = 0.0
            used += width + self._space * word.endswith(" ")
        return starts

    def lines(self, starts: list[int]) -> tuple[str, ...]:
        ends = [*starts[1:], None]
        return tuple("".join(self._words[a:b]).rstrip() for a, b in zip(starts, ends, strict=True))


def _letters(word: str, measure: Measure) -> list[str]:
    """Each letter, with any accents and any space that follow it."""
    starts = (k for k in range(1, len(word)) if category(word[k])[0] not in "MCZ")
    return _split(word, starts, measure)

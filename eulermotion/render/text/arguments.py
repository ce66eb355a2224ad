"""An argument written out: its title, its lines with those in use marked, and its verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.labels.dollars import name_escaper
from eulermotion.labels.fonts import BOLD, REGULAR
from eulermotion.labels.wrapping import TextBlock, block, least_room
from eulermotion.model.frames import KeyFrames, is_in_words
from eulermotion.model.states import ArgumentText
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.scene import Area, Color, Graphic, Stroke, labels_of
from eulermotion.render.theme import Theme

# In ems of a line:
_TITLE, _REMARK, _VERDICT = 1.05, 0.82, 2.3
_INDENT = 1.25  # room for a line's number
_GAP, _PADDING = 0.42, 0.16  # between lines; and round the mark on one
_RULE = 0.05

_MOST_ROWS = 8  # of one line
_SHRINKING, _SMALLEST = 0.92, 0.45  # of the text, each time that it does not fit; and in all
_MARKED = 0.55  # times a highlight's opacity
_LEFT_OUT = "…"


@dataclass(frozen=True)
class _Line:
    text: TextBlock
    top: float
    size: float
    color: Color
    index: int | None = None  # among the premises and the conclusion
    number: str = ""


@dataclass(frozen=True)
class Written:
    """Lines from the origin down. Lengths are in pixels."""

    lines: tuple[_Line, ...]
    em: float
    theme: Theme
    indent: float  # of a line that has a number
    rule: float | None = None  # the height of the line above the conclusion

    @property
    def height(self) -> float:
        return max((line.top + line.text.height * line.size for line in self.lines), default=0.0)

    @property
    def width(self) -> float:
        ends = (self._indent(line) + line.text.width * line.size for line in self.lines)
        return max(ends, default=0.0)

    def above(self, other: "Written") -> "Written":
        top = _below(self.lines, 2 * self.em)
        lower = (replace(line, top=line.top + top) for line in other.lines)
        return replace(self, lines=(*self.lines, *lower))

    def items(self, at: Point, opacity: float = 1.0) -> Iterator[Graphic]:
        x, y = at
        if self.rule is not None:
            path = np.array([(x, y + self.rule), (x + self.width, y + self.rule)])
            yield Stroke((path,), self.theme.rule, _RULE * self.em, opacity, decoration=True)
        for line in self.lines:
            middle = y + line.top + line.text.height * line.size / 2
            start = x + self._indent(line), middle
            yield from labels_of(line.text, start, line.size, line.color, opacity, 0)
            if line.number.strip():
                number = replace(line.text, lines=(line.number, *[""] * (len(line.text.lines) - 1)))
                yield labels_of(number, (x, middle), line.size, self.theme.muted, opacity, 0)[0]

    def marks(self, at: Point, current: Sequence[int], opacity: float) -> Iterator[Area]:
        (x, y), padding = at, _PADDING * self.em
        opacity *= _MARKED * self.theme.highlight_opacity
        for line in (line for line in self.lines if line.index in current):
            top, bottom = y + line.top, y + line.top + line.text.height * line.size
            box = x - 2 * padding, top - padding, x + self.width + 2 * padding, bottom + padding
            shape = rounded_rectangle(box, 2 * padding)
            yield Area(shape, self.theme.highlight, opacity, decoration=True)

    def _indent(self, line: _Line) -> float:
        return self.indent * bool(line.number)


class ArgumentWriter:
    def __init__(self, key_frames: KeyFrames, theme: Theme) -> None:
        self._font, self._theme = key_frames.style.typeface, theme
        self._escaped = name_escaper(key_frames)

    def lines(self, text: ArgumentText, room: float, em: float, around: int = -1) -> Written:
        """Its title, premises and conclusion. With `around`, only so many from the first in use."""
        theme, count, rule = self._theme, len(text.premises), None
        indent = (_INDENT + 0.5 * (len(str(count)) - 1)) * em
        lines = [self._line(text.title, BOLD, room, 0.0, _TITLE * em, theme.ink)] * bool(text.title)
        first = min(min(text.current, default=0), count - around)
        near = range(count) if around < 0 else range(first, first + around)
        for index, words in enumerate(
            [*text.premises, text.conclusion] if is_in_words(text) else []
        ):
            top = _below(lines, em)
            if index < count and index not in near:
                if not lines or lines[-1].text.lines != (_LEFT_OUT,):
                    lines.append(self._line(_LEFT_OUT, REGULAR, room, top, em, theme.muted))
                continue
            if index == count and count:
                rule, top = top, top + _GAP * em
            words = words or (f"Diagram {index + 1}" if index < count else "?" if count else "")
            number = str(index + 1) if index < count else ""
            line = self._line(words, REGULAR, room - indent * bool(count), top, em, theme.ink)
            lines.append(replace(line, index=index, number=number or " " * bool(count)))
        return Written(tuple(lines), em, theme, indent, rule)

    def verdict(self, text: ArgumentText, room: float, em: float, size: float) -> Written:
        """Its verdict at this size, or as near as its words allow, and the remarks under that."""
        theme = self._theme
        color = verdict_color(text, theme)
        size = min(size, 0.999 * room / (least_room(text.verdict, self._font, BOLD) or 1))
        lines = [self._line(text.verdict, BOLD, room, 0.0, size, color)] * bool(text.verdict)
        for remark in text.remarks:
            top = _below(lines, em / 2)
            lines.append(self._line(remark, REGULAR, room, top, _REMARK * em, theme.muted))
        return Written(tuple(lines), em, theme, 0.0)

    def _line(
        self, words: str, weight: int, room: float, top: float, size: float, color: Color
    ) -> _Line:
        words = self._escaped(words)
        return _Line(
            block(words, self._font, weight, room=room / size, most_lines=_MOST_ROWS),
            top,
            size,
            color,
        )


def verdict_color(text: ArgumentText | None, theme: Theme) -> Color:
    return {True: theme.support, False: theme.warning, None: theme.ink}[
        text.valid if text else None
    ]


def _below(lines: Sequence[_Line], em: float) -> float:
    return lines[-1].top + lines[-1].text.height * lines[-1].size + _GAP * em if lines else 0.0


class ArgumentColumn:
    """Beside the diagrams of a slide. Each argument has one size, with room for its verdict."""

    def __init__(self, key_frames: KeyFrames, theme: Theme, box: Box, em: float) -> None:
        self._writer, self._box, self._em = ArgumentWriter(key_frames, theme), box, em
        self._texts: dict[int, list[ArgumentText]] = {}
        for text in dict.fromkeys(key.argument for key in key_frames.frames if key.argument):
            self._texts.setdefault(text.number, []).append(text)
        self._fitted, self._written = cache(self._fit), cache(self._write)

    def items(
        self, ends: Sequence[ArgumentText | None], announced: float, ended: float
    ) -> Iterator[Graphic]:
        """The lines change as the step is `announced`, and a verdict comes as it has `ended`."""
        written = [self._written(text) if text else None for text in ends]
        same = [bool(written[0] and written[1] and written[0][k] == written[1][k]) for k in (0, 1)]
        x, y = self._box[:2]
        for end, (text, own) in enumerate(zip(ends, written, strict=True)):
            if not (text and own):
                continue
            lines, verdict, top = own
            shown = max(2 * announced - 1 if end else 1 - 2 * announced, 0.0)
            yield from lines.marks(
                (x, y + top),
                text.current,
                (announced if end else 1 - announced) if same[0] else shown,
            )
            yield from lines.items((x, y + top), end if same[0] else shown)
            below = x, y + top + lines.height + 2 * _GAP * lines.em
            yield from verdict.items(below, end if all(same) else ended if end else shown)

    def _write(self, text: ArgumentText) -> tuple[Written, Written, float]:
        em, around, top = self._fitted(text.number)
        room = self._box[2] - self._box[0]
        return (
            self._writer.lines(text, room, em, around),
            self._writer.verdict(text, room, em, _VERDICT * self._em),
            top,
        )

    def _fit(self, number: int) -> tuple[float, int, float]:
        """The size of its lines, how many premises are shown, and where they start."""
        texts, (left, top, right, bottom) = self._texts[number], self._box
        verdicts = {(text.verdict, text.remarks): text for text in texts}.values()
        em, around = self._em, -1
        while True:
            shown = texts if around >= 0 else texts[:1]
            height = max(
                self._writer.lines(text, right - left, em, around).height for text in shown
            )
            height += 2 * _GAP * em + max(
                self._writer.verdict(text, right - left, em, _VERDICT * self._em).height
                for text in verdicts
            )
            if height <= bottom - top or not around:
                return em, around, max(bottom - top - height, 0) / 2
            if em * _SHRINKING >= _SMALLEST * self._em:
                em *= _SHRINKING
            else:
                around = (len(texts[0].premises) if around < 0 else around) // 2

"""The bands above and below the diagram: the title, the step's label and the caption.

An argument has a column beside the diagram, or in an upright picture a band above it.
"""

import heapq
from collections.abc import Callable
from functools import cache, lru_cache, partial

from eulermotion.geometry.arrays import Box, Point
from eulermotion.labels.fonts import BOLD, REGULAR
from eulermotion.labels.shaping import BASELINE
from eulermotion.labels.wrapping import TextBlock, block
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.frames import Frame, KeyFrames, column_share
from eulermotion.render.appearance import Appearance
from eulermotion.render.parts.paths import ramp
from eulermotion.render.scene import Graphic, Label, labels_of
from eulermotion.render.stories import timeline
from eulermotion.render.text.arguments import ArgumentColumn, verdict_color
from eulermotion.render.text.descriptions import Describer
from eulermotion.render.text.footnotes import Footnotes
from eulermotion.render.text.inferences import (
    ARROW_ROOM,
    arrow,
    caption_of,
    heading_of,
    ink_for,
    verdict_of,
)
from eulermotion.render.text.news import ADEQUATE
from eulermotion.render.theme import Theme

# In pixels of a 1920 by 1080 picture:
_HEADER, _FOOTER, _EDGE = 92, 64, 56
_RIM = 14  # nothing is drawn this near to the edge
_TITLE_SIZE, _CAPTION_SIZE = 46, 32
_SHORT_LABEL_SIZE, _LABEL_SIZE = 62, 42
_SUBTITLE_SIZE, _SUBTITLE = 30, 42  # and its band
_LONG_FOOTER = 92  # for captions of two lines
_FOOTNOTE_SIZE, _FOOTNOTE = 22, 34
_ARGUMENT_SIZE, _VERDICT_SIZE, _VERDICT_FOOTER = 40, 88, 116

_SHORT = 10  # characters: a year or a date is drawn larger than a rule's name
_MEASURED = 100  # the longest labels; the widest of them sets the room for all
_SAMPLED, _MANY = (
    24,
    0.2,
)  # steps; if this share of their captions need two lines, all may have them
_SMALLEST = 0.72  # text shrinks to this share of its size before it takes a second line

# The words change as a change is announced, so the new ones can be read while it plays.
_FADE_OUT, _FADE_IN = (0.0, 0.55), (0.45, 1.0)
_VERDICT_IN = (0.88, 1.0)  # of a transition: a verdict waits for the picture that shows it

_LABEL_SHARE = 0.4  # of the header, that a long title leaves to the step's label
_SOURCE_SHARE = 0.72  # of the width, beside the key
_TWO_ROWS = 1.85  # times the width of one, that a caption of two lines may have
_CAPTION_MIDDLE = 0.6  # of the footer, from the bottom
_HEADER_BASELINE = 0.82  # of the header, from the top
_TWO_LINES = 0.58  # the middle of two lines there
_CAPTION_SHRINK = 0.95  # of its size; a caption names fewer elements rather than shrink more
_BAND_FILL = 0.8  # of a band's height, that two lines may take


class Headings:
    def __init__(
        self,
        key_frames: KeyFrames,
        appearance: Appearance,
        theme: Theme,
        describer: Describer,
        unit: float,
    ):
        self._key_frames, self._appearance, self._theme = key_frames, appearance, theme
        self._describer, self._unit = describer, unit
        self._large, self._edge = unit * key_frames.style.title_size, _EDGE * unit
        self._room = appearance.width - 2 * self._edge
        # The same words are set in frame after frame.
        self._block = lru_cache(maxsize=256)(partial(block, font=key_frames.style.typeface))
        self._caption = lru_cache(maxsize=16)(self._caption_of)
        column = column_share(key.argument for key in key_frames.frames)
        # With no column, a verdict stands before the caption.
        self._verdicts = not column and any(map(verdict_of, key_frames.frames))
        self._lay_out_header()
        self._lay_out_footer()
        rim = _RIM * unit
        self.free: Box = rim, rim, appearance.width - rim, self._bottom - (self._foot or rim)
        under = max((box[3] for box in self.taken), default=self._top)
        self.room: Box = rim, max(under, rim), *self.free[2:]  # wholly under the header
        self._column = self._lay_out_column(column, rim) if column else None

    def _lay_out_header(self) -> None:
        """The title and the step's label share its width, and any subtitle goes under them."""
        key_frames, height = self._key_frames, self._appearance.height
        labels = dict.fromkeys(map(self._label, key_frames.frames))
        measured = heapq.nlargest(_MEASURED, labels, key=len)
        longest = max(measured, key=lambda label: self._width(label, BOLD), default="")
        arrows = any(key.inference for key in key_frames.frames)
        headed = key_frames.title or longest or arrows
        self._top = min(_HEADER * self._large, height / 3) if headed else 0
        self._label_size = self._large * (
            _LABEL_SIZE if len(longest) > _SHORT else _SHORT_LABEL_SIZE
        )
        wanted = (1.01 * self._width(longest, BOLD) + ARROW_ROOM * arrows) * self._label_size
        title = self._width(key_frames.title, BOLD) * _TITLE_SIZE * self._large
        both = self._room - (self._edge if wanted and key_frames.title else 0)
        self._title_room = both - min(wanted, max(_LABEL_SHARE * self._room, both - title))
        title = min(title, self._title_room)
        self._label_room = label = min(wanted, both - title)
        start = self._edge + (self._room - label if key_frames.title else 0)
        spans = [(self._edge, self._edge + title), (start, start + label)]
        self.taken = [(left, 0.0, right, self._top) for left, right in spans if right > left]
        self._subtitle: list[Label] = []
        if subtitle := key_frames.style.subtitle:
            band = _SUBTITLE * self._large
            under = min(self._top + band * (1 if headed else 1.5), height / 2)
            text, size = self._fit(
                subtitle, REGULAR, _SUBTITLE_SIZE * self._large, self._room, band
            )
            at = self._edge, under - band / 2
            self._subtitle = labels_of(text, at, size, self._theme.muted, align=0)
            self.taken.append((self._edge, 0.0, self._edge + text.width * size, under))

    def _lay_out_footer(self) -> None:
        """From the bottom up: the key and the source, the timeline, and the caption."""
        key_frames, appearance, unit = self._key_frames, self._appearance, self._unit
        captioned = any(map(caption_of, key_frames.frames))
        captioned |= appearance.captions and len(key_frames.frames) > 1
        captioned |= any(slide.cue.hidden for slide in key_frames.slides)
        self._rows = 2 if captioned and self._has_much_news() else 1
        foot = (_LONG_FOOTER if self._rows > 1 else _FOOTER) * captioned
        self._foot = unit * (_VERDICT_FOOTER if self._verdicts else foot)
        # With nothing else under the diagram, a key fits in its margin.
        self._notes = Footnotes(key_frames, self._theme, appearance.highlight)
        self._marks_in = cache(self._notes.marks_in)
        keyed = (self._foot or key_frames.timeline) and any(map(self._marks_in, key_frames.frames))
        lowest = appearance.height - _FOOTNOTE * unit * bool(self._notes.source or keyed)
        self._bottom = lowest - (timeline.HEIGHT * unit if key_frames.timeline else 0)
        band = self._edge, self._bottom, appearance.width - self._edge, lowest
        self._timeline = key_frames.timeline and timeline.Timeline(
            key_frames, band, self._theme, unit
        )

    def _lay_out_column(self, share: float, rim: float) -> ArgumentColumn:
        """It takes this share of the picture from the room."""
        width, height = self._appearance.width, self._appearance.height
        left, top, right, bottom = self.room
        if width > height:
            left = share * width
            box = self._edge, top + rim, left - rim, bottom - rim
        else:
            top += share * height
            box = self._edge, self.room[1] + rim, width - self._edge, top
        self.room = left, top, right, bottom
        self.free = left, self.free[1] if left > rim else top, right, bottom
        self.taken = self.taken if left > rim else []
        return ArgumentColumn(self._key_frames, self._theme, box, _ARGUMENT_SIZE * self._unit)

    def items(self, frame: Frame) -> list[Graphic]:
        found: list[Graphic] = [*self._subtitle]
        if self._key_frames.title:
            title, size = self._fit(
                self._key_frames.title, BOLD, _TITLE_SIZE * self._large, self._title_room, self._top
            )
            found += labels_of(
                title, self._on_header(0, title, size), size, self._theme.ink, align=0
            )
        after = min(frame.step + 1, len(self._key_frames.frames) - 1) if frame.t else frame.step
        ends = self._key_frames.frames[frame.step], self._key_frames.frames[after]
        for key, opacity in _cross_fade(
            ends, lambda key: (key.label, key.inference), frame.announced
        ):
            found += self._step_label(key, opacity)
        if self._foot:
            for key, opacity in _cross_fade(ends, self._caption, frame.announced):
                found += self._footer(key, opacity)
        found += self._footnotes(ends)
        ended = ramp(frame.t, *_VERDICT_IN)
        if self._column:
            arguments = [key.argument for key in ends]
            found += [
                item
                for item in self._column.items(arguments, frame.announced, ended)
                if item.opacity
            ]
        elif self._verdicts:
            kept = verdict_of(ends[0]) == verdict_of(ends[1])
            for key, opacity in zip(
                ends, (1.0, 0.0) if kept else (1 - frame.announced, ended), strict=True
            ):
                at = self._edge, self._bottom - _CAPTION_MIDDLE * self._foot
                text, size = self._verdict(key)
                color = verdict_color(key.argument, self._theme)
                found += (
                    labels_of(text, at, size, color, opacity, 0) if opacity and text.width else []
                )
        return found + (self._timeline.items(frame) if self._timeline else [])

    def texts(self, key: Frame) -> dict[str, str]:
        """The same in plain words."""
        caption = self._caption(key, drawn=False) if self._foot else ""
        remarks = key.argument.remarks if key.argument and self._column else ()
        said = [verdict_of(key), caption, *remarks, *self._describer.notes(key.step)]
        caption = " · ".join(filter(None, said))
        return {"title": self._key_frames.title, "label": self._label(key), "caption": caption}

    def _label(self, key: Frame) -> str:
        return heading_of(key, self._key_frames.style.words)

    def _has_much_news(self) -> bool:
        keys = self._key_frames.frames[:: 1 + len(self._key_frames.frames) // _SAMPLED]
        wordings = (self._describer.wordings(key, self._appearance.captions) for key in keys)
        widths = [self._width(own[: ADEQUATE + 1][-1], REGULAR) for own in wordings]
        room = self._room / (_CAPTION_SIZE * self._unit * _CAPTION_SHRINK)
        return sum(width > room for width in widths) > _MANY * len(widths)

    def _footnotes(self, ends: tuple[Frame, Frame]) -> list[Graphic]:
        """The key has the marks of both steps while one turns into the other."""
        notes, size, band = self._notes, _FOOTNOTE_SIZE * self._unit, _FOOTNOTE * self._unit
        marks, y = (
            self._marks_in(ends[0]) | self._marks_in(ends[1]),
            self._appearance.height - band / 2,
        )
        found: list[Graphic] = [*notes.key(marks, (self._edge, y), size)]
        if notes.source:
            text, size = self._fit(notes.source, REGULAR, size, _SOURCE_SHARE * self._room, band)
            found += labels_of(text, (self._edge + self._room, y), size, self._theme.muted, align=1)
        return found

    def _verdict(self, key: Frame) -> tuple[TextBlock, float]:
        text = verdict_of(key) if self._verdicts else ""
        return self._fit(text, BOLD, _VERDICT_SIZE * self._unit, self._room / 2, self._foot)

    def _footer(self, key: Frame, opacity: float) -> list[Label]:
        verdict, size = self._verdict(key)
        taken = verdict.width and verdict.width * size + self._edge
        caption, room = self._caption(key), self._room - taken
        lines, size = self._fit(caption, REGULAR, _CAPTION_SIZE * self._unit, room, self._foot)
        if self._rows > 1 and size < _CAPTION_SHRINK * _CAPTION_SIZE * self._unit:
            full = _CAPTION_SHRINK * _CAPTION_SIZE * self._unit
            rows = self._block(caption, room=room / full, most_lines=2)
            lines, size = (lines, size) if rows.cut else (rows, full)
        x = self._edge + (taken or room / 2)
        at, ink = (
            (x, self._bottom - _CAPTION_MIDDLE * self._foot),
            ink_for(key, self._theme, self._theme.ink),
        )
        return labels_of(lines, at, size, ink, opacity, 0 if taken else 0.5) if lines.width else []

    def _step_label(self, key: Frame, opacity: float) -> list[Graphic]:
        theme, align = self._theme, 1 if self._key_frames.title else 0
        color = ink_for(key, theme, theme.muted if align else theme.ink)
        indent = min(ARROW_ROOM * self._label_size, self._label_room / 2) if key.inference else 0
        room = self._label_room - indent
        lines, size = self._fit(self._label(key), BOLD, self._label_size, room, self._top)
        x, y = self._on_header(align, lines, size)
        at = x + indent * (1 - align), y
        found: list[Graphic] = (
            [*labels_of(lines, at, size, color, opacity, align)] if lines.width else []
        )
        if key.inference:
            left = x - align * (lines.width * size + indent)
            found.append(arrow(key.inference, (left, y), indent / ARROW_ROOM, color, opacity))
        return found

    def _on_header(self, align: int, lines: TextBlock, size: float) -> Point:
        """Single lines share a baseline, whatever their sizes."""
        middle = (
            _HEADER_BASELINE * self._top - BASELINE * size
            if len(lines.lines) == 1
            else _TWO_LINES * self._top
        )
        return self._edge + align * self._room, middle

    def _caption_of(self, key: Frame, drawn: bool = True) -> str:
        wordings = self._describer.wordings(key, self._appearance.captions)
        room = self._room / (_CAPTION_SIZE * self._unit * _CAPTION_SHRINK)
        room *= _TWO_ROWS if self._rows > 1 else 1
        fits = (n for n, text in enumerate(wordings) if self._width(text, REGULAR) <= room)
        caption = self._describer.wordings(key, self._appearance.captions, drawn)[next(fits, -1)]
        remarks = key.argument.remarks if key.argument and self._verdicts else ()
        return " · ".join(dict.fromkeys(filter(None, [caption, *remarks])))

    def _fit(
        self, text: str, weight: int, size: float, room: float, band: float
    ) -> tuple[TextBlock, float]:
        width = self._width(text, weight)
        if width * size * _SMALLEST > room:
            size = min(size * _SMALLEST, _BAND_FILL * band / (2 * LINE_HEIGHT))
        elif width * size > room:
            size = 0.999 * room / width
        return self._block(text, weight=weight, room=room / size, most_lines=2), size

    def _width(self, text: str, weight: int) -> float:
        return self._block(text, weight=weight).width


def _cross_fade(
    ends: tuple[Frame, Frame], look: Callable[[Frame], object], t: float
) -> list[tuple[Frame, float]]:
    before, after = ends
    shown = [(before, 1 - ramp(t, *_FADE_OUT)), (after, ramp(t, *_FADE_IN))]
    shown = [(before, 1.0)] if look(before) == look(after) else shown
    return [(key, opacity) for key, opacity in shown if opacity > 0]

"""The strip: steps in rows on a page, each under its number and its label.

With a width, it is made for print: formulas break into lines, and no text is under 7 points.
"""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import grown, size_of
from eulermotion.labels.fonts import BOLD, REGULAR
from eulermotion.labels.wrapping import TextBlock, block, least_room
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.frames import Frame, KeyFrames, bounds_of
from eulermotion.model.states import argument_number
from eulermotion.render.appearance import Appearance
from eulermotion.render.camera import Camera, View, extents_of, view_through
from eulermotion.render.cropping import moved
from eulermotion.render.scene import Graphic, Label, Scene, labels_of
from eulermotion.render.stories.focus import SlideDiagrams
from eulermotion.render.text.arguments import ArgumentWriter, Written
from eulermotion.render.text.descriptions import Describer
from eulermotion.render.text.footnotes import Footnotes
from eulermotion.render.text.inferences import ARROW_ROOM, arrow, heading_of, ink_for, verdict_of
from eulermotion.render.theme import theme_of
from eulermotion.sequence.formulas.setting import lines_of, room_for_words, set_again
from eulermotion.support.errors import EulerMotionWarning

LEAST_TEXT = 7.0  # points, as journals ask
PAGE_HEIGHT = 550.0  # points: within the type area of the usual proceedings
DPI = 300
_TEX_POINTS = 72.27 / 72  # in a point; a width in pt is in these

# In pixels, of which a point has a little over four:
_TITLE_SIZE, _LABEL_SIZE, _CAPTION_SIZE = 44, 34, 32
_NOTE_SIZE = 30
_REMARK_SIZE = 37  # of which a remark has a share
_MARGIN, _PRINT_MARGIN = 44, 3  # a paper has margins of its own
_GUTTER, _ROW_GAP, _TEXT_GAP = 56, 30, 6
_LEAST_ON_SCREEN = 14  # text, where no width is given
_PANEL_SIZE, _LONE_SIZE = 340, 640  # the largest drawing's diagonal, in a rectangle and not
_GLOW_ROOM = 9  # round a picture
_UNIT = 0.85  # lines, against those of a slide

_CELL = 11  # ems of a label: the least width of a step whose words need it
_ARGUMENT = 22  # ems: the longest line of an argument
_AFTER_NUMBER = 0.5  # ems
_MOST_LINES = 12  # of a label or a caption
_PAGE_ASPECT = 1.3  # aimed at where no width is given
_MOST_GROWTH = 1.6  # times the least size, that pictures may grow to fill the width
_GROWTH_TRIES = 13
_GROWTH_POWER = 1.0  # a size is worth a strip that is longer by this power of it


@dataclass(frozen=True)
class Strip:
    """What is asked of a strip."""

    steps: range
    width: float | None = None  # in points of 1/72 inch
    numbered: bool = True


@dataclass(frozen=True)
class _Cell:
    """One step. Lengths are in pixels."""

    key: Frame
    box: Box  # of its picture, in the camera's pixels
    label: TextBlock
    caption: TextBlock
    indent: float  # of the label, after the number and the arrow
    width: float
    continued: bool = False  # it is a later part of a step that is too high for a page
    written: Written | None = None  # in place of a picture: an argument, or its verdict
    opens: bool = False  # it begins an argument, and so a row


_Row = list[_Cell]


def strip(
    key_frames: KeyFrames, appearance: Appearance, asked: Strip, paged: bool = False
) -> list[Scene]:
    """One scene of whatever height it needs or, if `paged` and for print, one for each page."""
    return _StripMaker(key_frames, appearance, asked).scenes(paged and bool(asked.width))


class _StripMaker:
    def __init__(self, key_frames: KeyFrames, appearance: Appearance, asked: Strip) -> None:
        self._key_frames, self._asked, self._appearance = key_frames, asked, appearance
        self._font, self._theme = key_frames.style.typeface, theme_of(key_frames.style)
        self._keys = [key_frames.frames[step] for step in asked.steps]
        self._extents = extents_of(key_frames)
        self._diagrams = SlideDiagrams(key_frames, self._theme, appearance)
        self._describer = Describer(key_frames)
        self._writer = ArgumentWriter(key_frames, self._theme)
        self._arguments: dict[int, list[int]] = {}  # the steps of each
        for key in key_frames.frames:
            self._arguments.setdefault(argument_number(key.argument), []).append(key.step)
        # A worksheet's key begins a page. It is the first verdict after arguments that have none.
        ends = [key_frames.frames[steps[-1]] for steps in self._arguments.values()]
        self._answers = next((key.step for key in ends if verdict_of(key)), 0) * (len(ends) > 1)
        self._margin = _PRINT_MARGIN if asked.width else _MARGIN

    def scenes(self, paged: bool) -> list[Scene]:
        if self._asked.width:
            width = round(self._asked.width * DPI / 72)
            point = width / self._asked.width
            scale, rows = self._for_print(width - 2 * self._margin, point)
        else:
            point, (scale, rows) = math.inf, self._for_screen()
            width = math.ceil(max(map(_row_width, rows)) + 2 * self._margin)
        view = self._view(scale)
        title, top = self._title(width - 2 * self._margin)
        notes, under = self._footnotes(width - 2 * self._margin)
        pages: list[tuple[list[Graphic], list[int], float]] = [(title, [], top)]
        if paged:
            room = PAGE_HEIGHT * point - top - self._margin - under
            rows = [part for row in rows for part in self._parts(row, room, view.camera)]
        for row in rows:
            items, steps, top = pages[-1]
            full = top + _row_height(row) + self._margin + under > PAGE_HEIGHT * point
            if paged and steps and (full or (row[0].opens and row[0].key.step == self._answers)):
                items, steps, top = [], [], self._margin
                pages.append((items, steps, top))
            items += self._row(row, view, top)
            steps += [cell.key.step for cell in row if cell.key.step not in steps]
            pages[-1] = items, steps, top + _row_height(row) + _ROW_GAP
        return [
            Scene(
                width,
                math.ceil(bottom - _ROW_GAP + under + self._margin),
                self._theme.background,
                (*items, *(moved(note, (0, bottom - _ROW_GAP / 2)) for note in notes)),
                self._font,
                self._key_frames.title,
                " ".join(map(self._describer.description, steps)),
                1 / point or None,
            )
            for items, steps, bottom in pages
        ]

    def _parts(self, row: _Row, room: float, camera: Camera) -> list[_Row]:
        """A row that is too high for a page is parted between the lines of its formulas."""
        if _row_height(row) <= room:
            return [row]
        parts, nothing = [], self._lines("", REGULAR, 0)
        for cell in row:
            lines = [] if cell.written else lines_of(cell.key)
            parts += [] if lines else [[cell]]
            for line in lines:
                _, top, _, bottom = grown(camera.box(self._bounds(line)), _GLOW_ROOM)
                part = replace(cell, key=line, box=(cell.box[0], top, cell.box[2], bottom))
                if line is not lines[0]:
                    part = replace(part, label=nothing, indent=0, continued=True)
                parts.append([part if line is lines[-1] else replace(part, caption=nothing)])
        return parts

    def _view(self, scale: float) -> View:
        return view_through(Camera(scale, (0, 0)), self._key_frames, self._extents, _UNIT)

    def _least_text(self) -> float:
        """The size of the smallest text in the diagrams, in canvas units."""
        view = self._view(1.0)
        items = (item for key in self._keys for item in self._diagrams.items(key, view))
        return min((item.size for item in items if isinstance(item, Label)), default=math.inf)

    def _usual_scale(self) -> float:
        return (_PANEL_SIZE if self._extents.boxed else _LONE_SIZE) / self._extents.panel_size

    def _for_screen(self) -> tuple[float, list[_Row]]:
        scale = max(self._usual_scale(), _LEAST_ON_SCREEN / self._least_text())
        cells = self._cells(
            scale := scale or _LEAST_ON_SCREEN / self._key_frames.text_size, math.inf
        )
        widest = max(cell.width for cell in cells) + _GUTTER
        counts = range(1, min(len(cells), 3 * math.isqrt(len(cells))) + 1)

        def misfit(rows: list[_Row]) -> float:
            return abs(math.log(max(map(_row_width, rows)) / _height(rows) / _PAGE_ASPECT))

        return scale, min((_rows(cells, count * widest) for count in counts), key=misfit)

    def _for_print(self, room: float, point: float) -> tuple[float, list[_Row]]:
        """The size that makes the best use of the width."""
        least = 1.001 * LEAST_TEXT * point / self._least_text()
        narrowest = max(size_of(self._bounds(self._set(key, 0.0)))[0] for key in self._keys)
        most = (room - 2 * _GLOW_ROOM) / narrowest
        if most < least:
            needed = (narrowest * least + 2 * (_GLOW_ROOM + self._margin)) / point
            message = (
                f"at this width the smallest text is {LEAST_TEXT * most / least:.1f} pt; "
                f"{LEAST_TEXT:g} pt needs a width of {math.ceil(needed * _TEX_POINTS)}pt"
            )
            warnings.warn(message, EulerMotionWarning, stacklevel=1)
        least = min(least or self._usual_scale() or most, most)
        scales = np.geomspace(least, min(most, _MOST_GROWTH * least), _GROWTH_TRIES).tolist()
        tries = [(scale, _rows(self._cells(scale, room), room)) for scale in scales]

        def cost(scale: float, rows: list[_Row]) -> tuple[int, float]:
            """Larger pictures are never worth another page."""
            pages, used = 1, 2.0 * _TITLE_SIZE * bool(self._key_frames.title)
            for height in map(_row_height, rows):
                if used + height + 2 * self._margin > PAGE_HEIGHT * point:
                    pages, used = pages + 1, 0.0
                used += height + _ROW_GAP
            return pages, _height(rows) / scale**_GROWTH_POWER

        return min(tries, key=lambda found: cost(*found))

    def _set(self, key: Frame, width: float) -> Frame:
        return set_again(key, width, room_for_words([key])) if width < math.inf else key

    def _bounds(self, key: Frame) -> Box:
        """Steps without rectangles share one frame, so that each set stays in its place."""
        boxed = all(panel.box for panel in key.panels)
        return (bounds_of([key]) if boxed else None) or self._extents.bounds

    def _cells(self, scale: float, room: float) -> list[_Cell]:
        keys = (self._set(key, (room - 2 * _GLOW_ROOM) / scale) for key in self._keys)
        cells = []
        for _, run in groupby(keys, lambda key: argument_number(key.argument)):
            own = [self._cell(key, Camera(scale, (0, 0)), room) for key in run]
            if (text := own[-1].key.argument) and len(self._keys) > 1:
                # Words go beside a lone picture, if that leaves them room.
                beside = room - _GUTTER - own[0].width if len(own) == 1 else room
                width = min(
                    _ARGUMENT * _CAPTION_SIZE, beside if beside > _CELL * _CAPTION_SIZE else room
                )
                lines = self._writer.lines(text, width, _CAPTION_SIZE)
                verdict = self._writer.verdict(text, width, _REMARK_SIZE, _TITLE_SIZE)
                if len(own) == 1:
                    lines, verdict = lines.above(verdict), replace(verdict, lines=())
                head = self._words(own[0].key, lines)
                if len(own) == 1 and width <= beside:  # so that the pictures stand in line
                    head = [replace(cell, width=width) for cell in head]
                own = [*head, *own, *self._words(own[-1].key, verdict)]
            cells += [replace(own[0], opens=True), *own[1:]]
        return cells

    def _words(self, key: Frame, written: Written) -> list[_Cell]:
        box, nothing = (0, 0, written.width, written.height), self._lines("", REGULAR, 0)
        return [_Cell(key, box, nothing, nothing, 0, written.width, written=written)] * bool(
            written.lines
        )

    def _cell(self, key: Frame, camera: Camera, room: float) -> _Cell:
        box = grown(camera.box(self._bounds(key)), _GLOW_ROOM)
        number = block(self._number(key), self._font).width + _AFTER_NUMBER * self._asked.numbered
        indent = (number + ARROW_ROOM if key.inference else number) * _LABEL_SIZE
        label, wordings = (
            heading_of(key, self._key_frames.style.words),
            self._describer.wordings(key, self._appearance.captions),
        )
        notes = self._describer.notes(key.step, drawn=True)
        caption = " · ".join(filter(None, [wordings[:2][-1], *notes]))
        wanted = max(
            indent + min(block(label, self._font, BOLD).width, _CELL / 2) * _LABEL_SIZE,
            indent + least_room(label, self._font, BOLD) * _LABEL_SIZE,
            min(block(caption, self._font).width, _CELL) * _CAPTION_SIZE,
        )
        width = min(max(size_of(box)[0], wanted + 1), room)
        if width > room / 2:  # no step will stand beside it, so its words may take the line
            width = min(max(width, block(caption, self._font).width * _CAPTION_SIZE + 1), room)
        label_lines = self._lines(label, BOLD, (width - indent) / _LABEL_SIZE)
        caption_lines = self._lines(caption, REGULAR, width / _CAPTION_SIZE)
        return _Cell(key, box, label_lines, caption_lines, indent, width)

    def _number(self, key: Frame) -> str:
        steps = self._arguments[argument_number(key.argument)]
        alone = len(steps) == 1 < len(self._arguments)
        return f"{steps.index(key.step) + 1}" if self._asked.numbered and not alone else ""

    def _lines(self, text: str, weight: int, room: float) -> TextBlock:
        lines = block(text, self._font, weight, room=room, most_lines=_MOST_LINES)
        return lines if text else replace(lines, lines=())

    def _title(self, room: float) -> tuple[list[Graphic], float]:
        size = max(_TITLE_SIZE * self._key_frames.style.title_size, _CAPTION_SIZE)
        lines = self._lines(self._key_frames.title, BOLD, room / size)
        at = self._margin, self._margin + lines.height * size / 2
        items: list[Graphic] = [*labels_of(lines, at, size, self._theme.ink, align=0)]
        top = self._margin + lines.height * size
        lines = self._lines(self._key_frames.style.subtitle, REGULAR, room / _CAPTION_SIZE)
        at = self._margin, top + lines.height * _CAPTION_SIZE / 2
        items += labels_of(lines, at, _CAPTION_SIZE, self._theme.muted, align=0)
        return items, top + lines.height * _CAPTION_SIZE + _ROW_GAP / 2 * bool(items)

    def _footnotes(self, room: float) -> tuple[list[Graphic], float]:
        """From the top of the page, with their height."""
        notes, size = (
            Footnotes(self._key_frames, self._theme, self._appearance.highlight),
            _NOTE_SIZE,
        )
        marks = set[str]().union(*map(notes.marks_in, self._keys))
        top = LINE_HEIGHT * size * bool(marks)
        items: list[Graphic] = [*notes.key(marks, (self._margin, top / 2), size)]
        lines = self._lines(notes.source, REGULAR, room / size)
        at = self._margin, top + lines.height * size / 2
        items += labels_of(lines, at, size, self._theme.muted, align=0)
        return items, top + lines.height * size + _ROW_GAP / 2 * bool(items)

    def _row(self, row: _Row, view: View, top: float) -> list[Graphic]:
        items: list[Graphic] = []
        head, _ = _bands(row)
        left = float(self._margin)
        for cell in row:
            if cell.written:
                items += cell.written.items((left, top + head + _GLOW_ROOM))
                left += cell.width + _GUTTER
                continue
            y, down = top + head, size_of(cell.box)[1]
            shift = left - cell.box[0], y - cell.box[1]
            items += [moved(item, shift) for item in self._diagrams.items(cell.key, view)]
            if not cell.continued:
                items += self._heading(cell, left, top + head - _TEXT_GAP - _head(cell))
            below = y + down + _TEXT_GAP + cell.caption.height * _CAPTION_SIZE / 2
            ink = ink_for(cell.key, self._theme, self._theme.ink)
            items += labels_of(cell.caption, (left, below), _CAPTION_SIZE, ink, align=0)
            left += cell.width + _GUTTER
        return items

    def _heading(self, cell: _Cell, left: float, top: float) -> list[Graphic]:
        key, theme, size = cell.key, self._theme, _LABEL_SIZE
        ink, first = ink_for(key, theme, theme.ink), top + LINE_HEIGHT * size / 2
        number = self._lines(self._number(key), REGULAR, math.inf)
        items: list[Graphic] = [*labels_of(number, (left, first), size, theme.muted, align=0)]
        if key.inference:
            at = left + cell.indent - ARROW_ROOM * size, first
            items.append(arrow(key.inference, at, size, ink))
        middle = left + cell.indent, top + cell.label.height * size / 2
        return [*items, *labels_of(cell.label, middle, size, ink, align=0)]


def _rows(cells: Sequence[_Cell], room: float) -> list[_Row]:
    rows: list[_Row] = []
    for cell in cells:
        if rows and not cell.opens and _row_width([*rows[-1], cell]) <= room:
            rows[-1].append(cell)
        else:
            rows.append([cell])
    return rows


def _row_width(row: _Row) -> float:
    return sum(cell.width + _GUTTER for cell in row) - _GUTTER


def _head(cell: _Cell) -> float:
    return max(cell.label.height, LINE_HEIGHT if cell.indent else 0) * _LABEL_SIZE


def _bands(row: _Row) -> tuple[float, float]:
    """The height of its headings, and that of its pictures with their captions."""
    pictures = [size_of(cell.box)[1] for cell in row]
    captions = [
        c.caption.height * _CAPTION_SIZE + (_TEXT_GAP if c.caption.lines else 0) for c in row
    ]
    return max(map(_head, row)) + _TEXT_GAP, max(np.add(pictures, captions))


def _row_height(row: _Row) -> float:
    return sum(_bands(row))


def _height(rows: Sequence[_Row]) -> float:
    return sum(_row_height(row) + _ROW_GAP for row in rows)

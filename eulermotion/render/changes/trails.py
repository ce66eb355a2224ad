"""What a step changed, for a still: a bar beside each group, its arrow, and a card of who left."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import box_at, centre_of, grown, size_of
from eulermotion.labels.dollars import escaped
from eulermotion.labels.names.wording import display_texts
from eulermotion.labels.shaping import BASELINE, printable, shape
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.stories.cues import Cue
from eulermotion.model.zones import Zone
from eulermotion.render.appearance import Appearance
from eulermotion.render.camera import View
from eulermotion.render.changes.free_room import FreeRoom
from eulermotion.render.changes.moves import most_changed
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.parts.paths import ramp
from eulermotion.render.scene import Area, Color, Dot, Graphic, Label, Stroke
from eulermotion.render.set_styles import SetStyle
from eulermotion.render.text.phrases import Phrases
from eulermotion.render.theme import Theme
from eulermotion.sequence.changes import Move, PanelChange, change_to

_MOST_ARROWS = 24
_FADE = 0.1  # the share of a transition in which trails go, and again come
_CARD_TEXT = (5.0, 0.8, 7.0)  # at least in line widths, in ems of a label, at most in line widths
_CARD_WIDTHS = (12, 20, 7, 34, 60)  # in its ems
_MOST_NAMED = (24, 8, 3, 0)  # of those who left

# In ems of a card:
_PADDING, _SPACE, _STRIKE, _HEAD = 0.35, 0.6, 0.27, 0.62
# In ems of a label:
_BAR_GAP, _BAR_INSET, _BAR_WIDTH, _SAME_RUN = 0.24, 0.2, 0.17, 0.5
# In line widths:
_ARROW_WIDTH, _HEAVIEST, _CARD_LINE = 0.75, 2.0, 0.4

_Word = tuple[str, bool]  # and whether it is struck out


class Trails:
    def __init__(
        self,
        key_frames: KeyFrames,
        theme: Theme,
        styles: Mapping[str, SetStyle],
        appearance: Appearance,
    ) -> None:
        self._key_frames, self._theme, self._styles = key_frames, theme, styles
        self._appearance = appearance
        self._of_step = lru_cache(maxsize=4)(self._planned)

    def items(self, frame: Frame, view: View) -> list[Graphic]:
        """They belong to a key frame, and to the moments next to it if the camera is still."""
        opacity = ramp(abs(frame.t - 0.5), 0.5 - _FADE, 0.5)
        if not opacity or view.moving:
            return []
        items = self._of_step(frame.step + (frame.t > 0.5), view)
        return [replace(item, opacity=item.opacity * opacity) for item in items]

    def _planned(self, step: int, view: View) -> list[Graphic]:
        key_frames = self._key_frames
        wanted, whole = self._appearance, change_to(key_frames, step)
        cue = key_frames.slides[step].cue if key_frames.slides else None
        if cue and (room := view.room):  # a slide that zooms in has bounds beyond the picture
            left, top, right, bottom = np.clip(view.bounds, room[:2] * 2, room[2:] * 2).tolist()
            view = replace(view, bounds=(left, top, right, bottom))
        found: list[Graphic] = []
        for change in whole.panels.values() if whole else ():
            panel, grouped = change.new, most_changed(change.new)
            if not panel.box and (wanted.trails or (grouped and wanted.highlight)):
                painter = _Painter(panel, view, self._theme, self._styles, self._key_frames)
                if grouped and wanted.highlight:
                    plain = [] if wanted.trails else [move.names for move in change.moves]
                    found += [painter.highlight(names) for names in (*plain, change.arrived)]
                moves, gone = _in_focus(change, cue)
                if wanted.trails and (moves or gone):
                    found += painter.trails(change.old, moves, gone)
        return [item for item in found if not isinstance(item, Stroke) or item.paths]


def _in_focus(change: PanelChange, cue: Cue | None) -> tuple[list[Move], list[str]]:
    """The moves, and those who left, as far as a slide is about them."""
    if not cue or not cue.focus:
        return change.moves, change.left

    def kept(names: Sequence[str]) -> list[str]:
        return [name for name in names if not cue.dimmed.get(("element", name), True)]

    moves = (replace(move, names=tuple(kept(move.names))) for move in change.moves)
    return [move for move in moves if move.names], kept(change.left)


class _Painter:
    """For one panel of one step."""

    def __init__(
        self,
        panel: Panel,
        view: View,
        theme: Theme,
        styles: Mapping[str, SetStyle],
        key_frames: KeyFrames,
    ) -> None:
        self._view, self._theme, self._styles, self._style = view, theme, styles, key_frames.style
        self._panel = panel.moved(view.camera.shift, view.camera.scale)
        marks = self._panel.drawing.elements
        self._boxes = {name: box_at(m.at, m.size) for name, m in marks.items() if any(m.size)}
        least, share, most = _CARD_TEXT
        line = view.line_width / self._style.line_width
        self._em = min(max(share * view.em, least * line), most * line)

    def highlight(self, names: Sequence[str]) -> Stroke:
        color = self._theme.highlight if self._theme.in_color else self._theme.ink
        return self._bars(self._runs(names), color, 1.5)

    def trails(self, old: Panel, moves: Sequence[Move], left: Sequence[str]) -> list[Graphic]:
        view = self._view
        rooms, kept = [view.bounds, view.room or view.bounds], filter(None, [view.key_room])
        room = FreeRoom(self._panel, rooms, kept, self._em)
        moves, unshown = moves[:_MOST_ARROWS], len(moves[_MOST_ARROWS:])
        cards = self._those_who_left(room, left, unshown) if left or unshown else []
        # A zone that is gone has no place for a tail, so a card names it.
        origins: dict[Zone, Box] = {}
        inside = {zone: room.tails_in(zone) for zone in {move.start for move in moves}}
        for move in moves:
            if move.start not in origins and not len(inside[move.start]):
                near = centre_of(self._targets(move)[0])
                origins[move.start], card = self._card(room, [self._origin(move.start, old)], near)
                cards += card
        found: list[Graphic] = []
        taken: dict[Zone, list[Color]] = {}
        for move in moves:
            color = self._color(move, taken.setdefault(move.end, []))
            if move.start in origins:
                tails, near = _around(origins[move.start]), centre_of(origins[move.start])
            else:
                tails = inside[move.start]
                marks = old.drawing.elements
                were = [marks[name].at for name in move.names if name in marks]
                near = view.camera.point(tuple(np.mean(were, axis=0))) if were else tails[0]
            path = room.arrow(tails, near, self._heads(move, room))
            found += self._arrow(path, len(move.names), color)
            found.append(self._bars(self._runs(move.names), color))
        return found + cards

    @property
    def _say(self) -> Phrases:
        return Phrases(self._style.words)

    def _color(self, move: Move, taken: list[Color]) -> Color:
        """That of a set which it left, or else joined, and no other's that ends in its zone."""
        sets = (*sorted(move.start - move.end), *sorted(move.end - move.start), *sorted(move.start))
        colors = (self._styles[name].line for name in sets)
        taken.append(next((color for color in colors if color not in taken), self._theme.ink))
        return taken[-1]

    def _runs(self, names: Sequence[str]) -> list[Box]:
        """Round each stretch of these names that stand one under another. The longest is first."""
        runs: list[Box] = []
        reach = _SAME_RUN * self._view.em
        boxes = (self._boxes[name] for name in names if name in self._boxes)
        for box in sorted(boxes, key=lambda box: (round(box[0], 1), box[1])):
            if runs and abs(box[0] - runs[-1][0]) < 1 and abs(box[1] - runs[-1][3]) < reach:
                runs[-1] = *runs[-1][:2], max(box[2], runs[-1][2]), box[3]
            else:
                runs.append(box)
        return sorted(runs, key=lambda box: -round(size_of(box)[1]))

    def _targets(self, move: Move) -> list[Box]:
        """Its names, or else the number that counts it."""
        if runs := self._runs(move.names):
            return runs
        if tally := self._panel.drawing.tallies.get(move.end):
            return [box_at(tally.at, tally.size)]
        mark = self._panel.drawing.elements.get(move.names[0])
        return [box_at(mark.at, (0, 0)) if mark else self._view.bounds]

    def _heads(self, move: Move, room: FreeRoom) -> Floats:
        """At a bar, or just past the end of a name."""
        marks, em = self._panel.drawing.elements, self._view.em
        boxes = [self._boxes[name] for name in move.names if name in self._boxes]
        if not any(marks[name].lines for name in move.names if name in marks):
            return _around(grown(self._targets(move)[0], _PADDING * self._em))
        ends = [(b[0] - _BAR_GAP * em * 1.6, centre_of(b)[1]) for b in self._targets(move)]
        ends += [(box[2] + _BAR_GAP * em, centre_of(box)[1]) for box in boxes]
        return room.those_in(move.end, np.array(ends))

    def _bars(self, runs: Sequence[Box], color: Color, weight: float = 1.0) -> Stroke:
        em = self._view.em
        paths = tuple(
            np.array([(left, top), (left, bottom)])
            + np.array([(-_BAR_GAP, _BAR_INSET), (-_BAR_GAP, -_BAR_INSET)]) * em
            for left, top, _, bottom in runs
        )
        return Stroke(paths, color, weight * _BAR_WIDTH * em, decoration=True)

    def _arrow(self, path: Floats, count: int, color: Color) -> Iterator[Graphic]:
        """Heavier for more elements. Its tail is a ring, which no element is."""
        weight = min(count**0.3, _HEAVIEST)
        width, paper = _ARROW_WIDTH * self._view.line_width * weight, self._theme.background
        tip, length = path[-1], _HEAD * self._em * weight**0.5
        shaft = path[: max(int((np.hypot(*(path - tip).T) > length).sum()), 1)]
        back = (shaft[-1] - tip) * length / (np.hypot(*(shaft[-1] - tip)) or 1)
        side = back[::-1] * (0.42, -0.42)
        head = np.array([tip, tip + back + side, tip + 0.8 * back, tip + back - side])
        yield Stroke((np.vstack([shaft, head[2]]),), color, width, decoration=True)
        yield Area((head,), color, decoration=True)
        x, y = path[0].tolist()
        yield Dot((x, y), width / 2 + self._view.line_width, color, decoration=True)
        yield Dot((x, y), 0.75 * self._view.line_width, paper, decoration=True)

    def _origin(self, zone: Zone, old: Panel) -> list[_Word]:
        names = [escaped(n, self._style) for n in display_texts(sorted(zone), self._style).values()]
        first, *others = names or [self._say("no set shown" if old.look.hidden else "no set")]
        lines = [self._say("from", what=first)]
        for name in others:
            if (
                shape(longer := f"{lines[-1]} & {name}", self._style.typeface).width
                < _CARD_WIDTHS[0]
            ):
                lines[-1] = longer
            else:
                lines.append(f"& {name}")
        return [(line, False) for line in lines]

    def _those_who_left(self, room: FreeRoom, left: Sequence[str], unshown: int) -> list[Graphic]:
        named = any(mark.lines for mark in self._panel.drawing.elements.values())
        wordings, say = [], self._say
        for most in _MOST_NAMED if named or not self._panel.drawing.elements else (0,):
            words = [(printable(name), True) for name in left[:most]]
            if rest := len(left[most:]):
                more = say("and", one="", other=say("more", n=f"{rest:,}"))
                words.append((more if most else f"{rest:,}", False))
            words = [(say("Gone", what=""), False), *words] if left else []
            hidden = say("Moves with no arrow", what=f"{unshown:,}")
            wordings.append(words + [(hidden, False)] * bool(unshown))
        return self._card(room, wordings, (self._view.room or self._view.bounds)[2:])[1]

    def _card(
        self, room: FreeRoom, wordings: Sequence[Sequence[_Word]], near: Point
    ) -> tuple[Box, list[Graphic]]:
        """The first wording and shape that hides no text. Its own paper sets it off any zone."""
        em, theme, tries = self._em, self._theme, []
        for words, width in ((words, width) for words in wordings for width in _CARD_WIDTHS):
            widths = [shape(text, self._style.typeface).width for text, _ in words]
            starts, size = _flowed(widths, width)
            box, hidden = room.for_card((size[0] * em, size[1] * em), near)
            tries.append((hidden, box, words, starts, widths))
            if not hidden:
                break
        _, box, words, starts, widths = min(tries, key=lambda tried: tried[0])
        room.take(grown(box, _PADDING * em))
        edge, line = rounded_rectangle(box, _PADDING * em), _CARD_LINE * self._view.line_width
        items: list[Graphic] = [
            Area(edge, theme.background, decoration=True),
            Stroke(edge, theme.rule, line, closed=True, dash=(line, 3 * line), decoration=True),
        ]
        for (text, struck), (across, down), wide in zip(words, starts, widths, strict=True):
            x, y = box[0] + across * em, box[1] + (down + BASELINE) * em
            items.append(Label(text, (x, y), em, theme.muted))
            if struck:
                strike = np.array([(x, y), (x + wide * em, y)]) - (0, _STRIKE * em)
                items.append(Stroke((strike,), theme.muted, 0.8 * line, decoration=True))
        return box, items


def _flowed(widths: Sequence[float], room: float) -> tuple[list[Point], Point]:
    """The middle of each word's left edge, and the size of the card. All are in ems."""
    starts, x, y, widest = [], 0.0, LINE_HEIGHT / 2, 0.0
    for width in widths:
        if x and x + width > room:
            x, y = 0.0, y + LINE_HEIGHT
        starts.append((x + _PADDING, y + _PADDING / 2))
        x, widest = x + width + _SPACE, max(widest, x + width)
    return starts, (widest + 2 * _PADDING, y + LINE_HEIGHT / 2 + _PADDING)


def _around(box: Box) -> Floats:
    """The middles of its sides."""
    x, y = centre_of(box)
    return np.array([(box[0], y), (box[2], y), (x, box[1]), (x, box[3])])

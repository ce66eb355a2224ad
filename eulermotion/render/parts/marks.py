"""What lies in the zones: elements and their links, spiders, and tallies."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import box_at, centre_of, grown, size_of
from eulermotion.labels.elements import label_width
from eulermotion.labels.fonts import REGULAR
from eulermotion.labels.shaping import BASELINE, measurer, shape
from eulermotion.model.drawing import (
    ASTRIDE,
    DOT_ROOM,
    DOT_SIZE,
    FOOT_RADIUS,
    INDENT,
    LINE_HEIGHT,
    Drawing,
    Mark,
    Text,
)
from eulermotion.model.frames import KeyFrames, Panel
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone
from eulermotion.render.camera import View
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.paths import ramp
from eulermotion.render.parts.set_marks import RISE, SetMarks
from eulermotion.render.scene import Area, Color, Dot, Graphic, Label, Owner, Stroke
from eulermotion.render.theme import Theme
from eulermotion.sequence.wishes.few import INCLUDING_SIZE, including

_SMALLEST_DOT = 1.2  # pixels of radius
_CHANGE_FORM = (0.3, 0.7)  # the part of the move in which a mark's two forms cross-fade

_OVERHANG = 1.02  # of its box, that text may take before it shrinks
_BULLET = 0.42  # the radius of a label's dot, in dot sizes; quieter than a lone dot
_LEAST_FOOT = 1.7  # in line widths; a smaller foot is lost in its legs
_CROSS = 1.4 * np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]])  # in radii of a foot
_CROSS_LINE = 0.62
_UNDER_SET_NAME = 0.9  # the most that a spider's name has of its size
_FOOT_GLOW = 2.8  # across, in radii
_LEG_WIDTH = 0.85  # in line widths
_LINK_WIDTH = 0.6  # in line widths
_LINK_OPACITY = 0.75  # fainter than a leg, which means more
_LINK_DASH = (2.2, 2.6)  # in line widths
_LEADER_WIDTH, _LEADER_GAP = 0.45, 0.12  # in line widths; and in ems, from its number
_STRIKE_AT, _STRIKE_WIDTH = 0.55, 0.7  # of a line of text, from its top; and in line widths
_OWN_BULLET = 0.7  # in dot sizes: that of an element with a colour of its own
_GLOW_REACH = 0.16  # ems round highlighted text
_LISTED_GLOW = (0.26, 0.0)  # and round a listed name, across and down
_GLOW_CORNER = 0.7  # in ems


@dataclass
class Marks:
    """The items of one panel, in layers."""

    view: View
    glows: list[Graphic] = field(default_factory=list)
    lines: list[Graphic] = field(default_factory=list)
    tops: list[Graphic] = field(default_factory=list)
    text_boxes: list[Box] = field(default_factory=list)
    dot_boxes: list[Box] = field(default_factory=list)
    on_cards: list[list["Marks"]] = field(default_factory=list)  # by card, and by name on it

    def extend(self, other: "Marks") -> None:
        self.glows += other.glows
        self.tops += other.tops
        self.text_boxes += other.text_boxes
        self.dot_boxes += other.dot_boxes


class _Element(NamedTuple):
    """All that an element's look depends on, while the contours and the camera stand still."""

    name: str
    mark: Mark
    opacity: float
    emphasis: float
    struck: float
    new: bool  # its highlight has a colour of its own
    lifted: float


class MarkPainter:
    def __init__(
        self,
        theme: Theme,
        key_frames: KeyFrames,
        set_marks: SetMarks | None,
        colors: Mapping[str, Color],
    ) -> None:
        self._set_marks, self._colors, style = set_marks, colors, key_frames.style
        names = (name for p in key_frames.panels for name in p.names.values())
        self._set_name = max((name.em for name in names), default=np.inf) / style.name_size
        self._theme, self._style = theme, style
        self._width = cache(partial(label_width, measure=measurer(style.typeface)))
        self._name_sizes = lru_cache(maxsize=16)(_name_sizes)
        self._displaced_dots = lru_cache(maxsize=16)(_displaced_dots)
        # How each element was last painted, as most stay the same from frame to frame.
        self._painted = lru_cache(maxsize=16)(lambda *setting: {})

    def paint(self, context: PanelContext) -> Marks:
        marks = Marks(context.view)
        drawing = context.panel.drawing
        counted = bool(drawing.tallies) and not any(any(m.size) for m in drawing.elements.values())
        names = [] if counted else [*drawing.elements]
        names.sort(key=lambda name: context.emphasis(("element", name)) > 0)
        layers: dict[str, tuple[Marks, float]] = {}
        for card in context.panel.look.cards:
            marks.on_cards.append(rows := [Marks(context.view) for _ in card.names or [""]])
            layers |= {n: (each, card.opacity) for n, each in zip(card.names, rows, strict=False)}
            if card.number:
                self._text(rows[0], card.number, card.opacity * context.panel.look.opacity, 0, None)
        ends, painted = {}, self._painted(context.before, context.after, context.travel, marks.view)
        emphasis = context.panel.look.emphasis
        for name in names:
            layer, lifted = layers.get(name, (marks, 0.0))
            element = _Element(
                name,
                drawing.elements[name],
                context.opacity(("element", name)),
                context.emphasis(("element", name)) * (lifted < 1),
                context.emphasis(("leaver", name)),
                ("new", name) in emphasis,
                lifted,
            )
            last = painted.get(name)
            if not last or last[0] != element:
                own = Marks(marks.view)
                last = painted[name] = element, own, self._element(context, element, own)
            layer.extend(last[1])
            ends[name] = last[2]
        marks.glows += [glow for own, _ in layers.values() for glow in own.glows]
        for link in drawing.links:
            if link[0] in ends and link[1] in ends:
                path = _link_path(ends[link[0]], ends[link[1]])
                fade = min(context.panel.look.fades.get(("element", name), 1.0) for name in link)
                self._line(marks, context, ("link", link), path, fade, None)
        for name in drawing.spiders:
            self._spider(marks, context, name)
        for zone, tally in drawing.tallies.items():
            part = "tally", zone
            self._text(marks, tally, context.opacity(part), context.emphasis(part), None)
            if tally.foot:
                marks.lines.append(self._leader(marks, tally.foot, context.opacity(part)))
            if not counted:
                self._including(marks, context, zone)
        return marks

    def _including(self, marks: Marks, context: PanelContext, zone: Zone) -> None:
        """A word under a number says that it counts the names below it too."""
        ends = [self._name_sizes(p).get(zone, 0.0) for p in (context.before, context.after) if p]
        share = ramp(context.travel, *_CHANGE_FORM)
        if em := max(ends, default=0.0) * INCLUDING_SIZE:
            tally = context.panel.drawing.tallies[zone]
            at = tally.at[0], tally.at[1] + (tally.size[1] + LINE_HEIGHT * em) / 2
            shown = bool(ends[0]) * (1 - share) + bool(ends[-1]) * share
            word = Text(including(self._style), at, (0, LINE_HEIGHT * em))
            self._text(marks, word, shown * context.opacity(("tally", zone)), 0, None)
            marks.tops[-1] = replace(marks.tops[-1], color=self._theme.muted)

    def _leader(self, marks: Marks, foot: Point, opacity: float) -> Stroke:
        """To the text that was drawn last."""
        start, box = np.array(marks.view.camera.point(foot)), marks.text_boxes[-1]
        end = np.array(centre_of(box))
        half = np.array(size_of(box)) / 2 + _LEADER_GAP * size_of(box)[1]
        end += (start - end) * min(1, *(half / np.maximum(abs(start - end), 1e-9)))
        width = _LEADER_WIDTH * marks.view.line_width
        return Stroke((np.array([start, end]),), self._theme.ink, width, opacity)

    def _element(
        self, context: PanelContext, element: _Element, marks: Marks
    ) -> tuple[Point, Box | None]:
        """Draw it, and return where its dot and its label are."""
        name, mark, opacity = element.name, element.mark, element.opacity
        at = marks.view.camera.point(mark.at)
        ends = [
            (panel.drawing.elements[name], name in self._displaced_dots(panel.drawing))
            for panel in (context.before, context.after)
            if panel and name in panel.drawing.elements
        ] or [(mark, False)]
        (old, was_displaced), (new, is_displaced) = ends[0], ends[-1]
        share = ramp(context.travel, *_CHANGE_FORM)
        displaced = was_displaced + (is_displaced - was_displaced) * share
        same = (old.lines, old.listed) == (new.lines, new.listed) and bool(old.size[0]) == bool(
            new.size[0]
        )
        forms = [(mark, 1.0)] if same else [(old, 1 - share), (new, share)]
        if old.lines and new.lines and not same and context.panel.diagram.weights:
            # The name stays, and the old weight has gone before the new one comes.
            near = old if share < 0.5 else new
            bare = "\n".join(near.lines)[: len(name)] + "\n" * len(near.lines)
            lines, dip = tuple(bare.split("\n")[: len(near.lines)]), abs(2 * share - 1)
            forms = [(replace(near, lines=lines), float(dip < 1)), (near, dip)]
        found: tuple[Point, Box | None] = at, None
        for form, presence in sorted(forms, key=lambda form: form[1]):
            if form.size[0] and opacity * presence > 0:
                shown = opacity * presence
                found = self._mark(marks, element._replace(mark=form, opacity=shown), at, displaced)
                if self._set_marks and (box := found[1]):
                    em = (box[3] - box[1]) / (LINE_HEIGHT * len(form.lines))
                    marks.tops += self._set_marks.under(
                        context, name, box, em, shown * (1 - element.lifted)
                    )
        if (struck := element.struck) and (box := found[1]):
            marks.tops.append(self._strike(marks.view, box, len(mark.lines), struck, opacity))
        return found

    def _strike(self, view: View, box: Box, lines: int, share: float, opacity: float) -> Stroke:
        """Through a name that is about to go."""
        rows = box[1] + (box[3] - box[1]) * (np.arange(lines) + _STRIKE_AT) / lines
        right = box[0] + (box[2] - box[0]) * share
        paths = tuple(np.array([(box[0], y), (right, y)]) for y in rows)
        width = _STRIKE_WIDTH * view.line_width
        return Stroke(paths, self._theme.warning, width, opacity, decoration=True)

    def _mark(
        self, marks: Marks, element: _Element, at: Point, displaced: float
    ) -> tuple[Point, Box | None]:
        mark, opacity, owner = element.mark, element.opacity, ("element", element.name)
        own, color = self._colors.get(element.name), self._theme.fresh if element.new else None
        glow = partial(
            self._glow, marks.view, strength=element.emphasis * opacity, owner=owner, color=color
        )
        ink, scale = own or self._theme.ink, marks.view.camera.scale * self._style.label_size
        if not mark.lines:
            radius = max(min(mark.size) * scale / 2, _SMALLEST_DOT)
            marks.glows += glow(box_at(at, (3 * radius, 3 * radius)))
            marks.tops.append(Dot(at, radius, ink, opacity, owner))
            marks.dot_boxes.append(box_at(at, (2 * radius, 2 * radius)))
            return at, None
        width = self._width(mark.lines, mark.listed)
        height = LINE_HEIGHT * len(mark.lines)
        # In a font wider than the one that was measured, text shrinks to stay in its box.
        em = scale * min(mark.size[1] / height, _OVERHANG * mark.size[0] / width)
        if mark.listed:
            # Whatever the size of the text, a column keeps its left edge.
            left, top = at[0] - mark.size[0] * marks.view.camera.scale / 2, at[1] - height * em / 2
            box = left, top, left + width * em, top + height * em
            marks.glows += glow(box, listed=True)
            self._label(marks, mark, box, em, ink, opacity, owner)
            return at, box
        x = at[0] + (DOT_SIZE * em - mark.size[0] * scale) / 2 * (1 - displaced)
        y = at[1] + (LINE_HEIGHT - height) * em / 2 * (1 - displaced)
        if self._set_marks:
            y -= RISE * em * (1 - displaced)
        left, top = x + (DOT_ROOM - DOT_SIZE / 2) * em, y - LINE_HEIGHT * em / 2
        box = left, top, left + (width - DOT_ROOM) * em, top + height * em
        marks.tops += glow((x - DOT_SIZE * em / 2, *box[1:]))
        radius = (_OWN_BULLET if own else _BULLET) * DOT_SIZE * em
        marks.tops.append(Dot((x, y), radius, own or self._theme.muted, opacity, owner))
        marks.dot_boxes.append(box_at((x, y), (2 * radius, 2 * radius)))
        self._label(marks, mark, box, em, ink, opacity, owner)
        return (x, y), box

    def _label(
        self,
        marks: Marks,
        mark: Mark,
        box: Box,
        em: float,
        ink: Color,
        opacity: float,
        owner: Owner,
    ) -> None:
        marks.text_boxes.append(box)
        for row, line in enumerate(mark.lines):
            left = box[0] + (INDENT * em if row and mark.listed else 0)
            baseline = box[1] + (BASELINE + (row + 0.5) * LINE_HEIGHT) * em
            marks.tops.append(Label(line, (left, baseline), em, ink, opacity, 0, REGULAR, owner))

    def _spider(self, marks: Marks, context: PanelContext, name: str) -> None:
        spider, owner = context.panel.drawing.spiders[name], ("spider", name)
        feet = marks.view.camera.points(np.array(spider.feet).reshape(-1, 2))
        presence, emphasis = context.panel.look.fades.get(owner, 1.0), context.emphasis(owner)
        radius = max(FOOT_RADIUS * marks.view.em, _LEAST_FOOT * marks.view.line_width)
        on_line = spider.cross and np.hypot(*np.ptp(feet, axis=0)) < 3 * ASTRIDE * marks.view.em
        feet = feet.mean(axis=0, keepdims=True) if on_line else feet
        for index, leg in enumerate(() if on_line else spider.legs):
            self._line(marks, context, ("leg", (name, index)), feet[list(leg)], presence, owner)
        for index, (x, y) in enumerate(feet.tolist()):
            part = "foot", (name, index)
            opacity = presence * context.opacity(part)
            if spider.cross:
                arms = tuple(radius * _CROSS + (x, y))
                marks.tops.append(
                    Stroke(arms, self._theme.ink, _CROSS_LINE * radius, opacity, owner=owner)
                )
            else:
                marks.tops.append(Dot((x, y), radius, self._theme.ink, opacity, owner))
            glow = max(emphasis, context.emphasis(part)) * opacity
            marks.glows += self._glow(
                marks.view, box_at((x, y), (_FOOT_GLOW * radius, _FOOT_GLOW * radius)), glow
            )
        if spider.label:
            label = _at_most(spider.label, _UNDER_SET_NAME * self._set_name, spider.feet)
            self._text(marks, label, context.opacity(owner), emphasis, owner)

    def _line(
        self,
        marks: Marks,
        context: PanelContext,
        part: tuple,
        path: Floats,
        fade: float,
        spider: Owner | None,
    ) -> None:
        theme, width = self._theme, marks.view.line_width
        opacity, emphasis = fade * context.opacity(part), context.emphasis(part)
        if spider:
            emphasis = max(emphasis, context.emphasis(spider))
            marks.lines.append(
                Stroke((path,), theme.ink, _LEG_WIDTH * width, opacity, owner=spider)
            )
        else:
            # Among spiders, a solid line between two dots would be a leg.
            dash = tuple(length * width for length in _LINK_DASH) if context.panel.box else ()
            opacity *= _LINK_OPACITY
            marks.lines.append(
                Stroke((path,), theme.muted, _LINK_WIDTH * width, opacity, dash=dash)
            )
        if emphasis:
            glow = theme.highlight_opacity * emphasis * opacity
            marks.glows.append(Stroke((path,), theme.highlight, 4 * width, glow))

    def _text(
        self, marks: Marks, text: Text, opacity: float, emphasis: float, owner: Owner | None
    ) -> None:
        x, y = marks.view.camera.point(text.at)
        size = text.size[1] / LINE_HEIGHT * marks.view.camera.scale * self._style.label_size
        at = x, y + BASELINE * size
        marks.tops.append(Label(text.text, at, size, self._theme.ink, opacity, 0.5, owner=owner))
        width = shape(text.text, self._style.typeface).width
        marks.text_boxes.append(box_at((x, y), (width * size, size)))
        marks.glows += self._glow(marks.view, marks.text_boxes[-1], emphasis * opacity)

    def _glow(
        self,
        view: View,
        box: Box,
        strength: float,
        owner: Owner | None = None,
        color: Color | None = None,
        listed: bool = False,
    ) -> list[Graphic]:
        if strength <= 0:
            return []
        reach = max(_GLOW_REACH * view.em, view.line_width)
        pill = rounded_rectangle(grown(box, reach), max(_GLOW_CORNER * view.em, 4 * reach))
        if listed:  # the rows of a list are too close for that
            across, down = (_LISTED_GLOW[0] * view.em, _LISTED_GLOW[1] * view.em)
            pill = rounded_rectangle(
                (box[0] - across, box[1] - down, box[2] + across, box[3] + down), across
            )
        opacity = self._theme.highlight_opacity * strength
        return [Area(pill, color or self._theme.highlight, opacity, owner, decoration=True)]


def _at_most(label: Text, em: float, feet: Sequence[Point]) -> Text:
    """No larger than this, and as near to its foot as it was."""
    scale = min(em * LINE_HEIGHT / label.size[1], 1.0)
    half = np.divide(label.size, 2)
    towards = np.clip(
        np.subtract(min(feet, key=partial(math.dist, label.at)), label.at), -half, half
    )
    x, y = (label.at + (1 - scale) * towards).tolist()
    return Text(label.text, (x, y), (scale * label.size[0], scale * label.size[1]))


def _name_sizes(panel: Panel) -> dict[Zone, float]:
    """The font size of the names in each zone that has any."""
    named = ((name, mark) for name, mark in panel.drawing.elements.items() if mark.lines)
    return {panel.diagram.homes[n]: m.size[1] / (LINE_HEIGHT * len(m.lines)) for n, m in named}


def _displaced_dots(drawing: Drawing) -> frozenset[str]:
    """The elements whose dot, at the corner of its label, would be in the wrong zone.

    That happens where the user fixed the places. Their dots go on `at` itself.
    """
    labelled = {
        name: mark for name, mark in drawing.elements.items() if mark.lines and not mark.listed
    }
    if not labelled:
        return frozenset()
    centres, sizes = np.array([(m.at, m.size) for m in labelled.values()]).transpose(1, 0, 2)
    ems = sizes[:, 1:] / (LINE_HEIGHT * np.array([[len(m.lines)] for m in labelled.values()]))
    regions = Regions(drawing.contours)
    dots = regions.zones_at(centres + (ems * (DOT_SIZE, LINE_HEIGHT) - sizes) / 2)
    zones = regions.zones_at(centres)
    return frozenset(n for n, dot, zone in zip(labelled, dots, zones, strict=True) if dot != zone)


def _link_path(one: tuple[Point, Box | None], other: tuple[Point, Box | None]) -> Floats:
    """From dot to dot, but starting beyond a label that it would strike through."""
    ends = np.array([one[0], other[0]])
    path = ends.copy()
    for index, (_, box) in enumerate((one, other)):
        start, chord = ends[index], ends[1 - index] - ends[index]
        if box:
            letters = np.reshape(box, (2, 2)) + np.outer((1, -1), (0, box[0] - start[0])) / 2
            shares = (letters - start) / np.where(chord == 0, 1e-9, chord)
            enters, leaves = shares.min(axis=0).max(), shares.max(axis=0).min()
            if 0 < enters < leaves < 1:
                path[index] = start + chord * leaves
    return path

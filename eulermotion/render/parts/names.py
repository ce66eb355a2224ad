"""The names of sets: a badge on the line, or plain words in a panel with a rectangle."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, grown
from eulermotion.geometry.rings import nearest_on
from eulermotion.labels.fonts import BOLD
from eulermotion.labels.shaping import shape
from eulermotion.labels.wrapping import TextBlock
from eulermotion.model.contours import Contours
from eulermotion.model.drawing import SetName
from eulermotion.model.style import Typeface
from eulermotion.model.zones import Zone, zone_name
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.paths import ramp
from eulermotion.render.scene import Area, Graphic, Label, Stroke, labels_of
from eulermotion.render.set_styles import SetStyle
from eulermotion.render.theme import Theme

# In ems of the name:
_CORNER = 0.7
_BREAK = 0.08  # round plain words, where their own line gives way to them

_LEADER_WIDTH = 0.55  # in line widths
_TOTAL_DIP = 0.25  # the share of the move in which an old total fades, and again the new one comes


class NamePainter:
    def __init__(self, theme: Theme, styles: Mapping[str, SetStyle], font: Typeface) -> None:
        self._theme, self._styles, self._font = theme, styles, font

    def boxes(self, context: PanelContext) -> list[Box]:
        camera = context.view.camera
        names = *context.panel.names.values(), *context.panel.zone_names.values()
        return [camera.box(box_at(name.at, name.size)) for name in names]

    def paint(self, context: PanelContext, strokes: Contours) -> list[Graphic]:
        """`strokes` are the contours as they are drawn, in pixels."""
        camera, names = context.view.camera, context.panel.names
        items = [
            item
            for name, placed in names.items()
            for item in self._name(context, name, placed.moved(camera.shift, camera.scale), strokes)
        ]
        for zone, placed in context.panel.zone_names.items():
            items += self._of_overlap(context, zone, placed.moved(camera.shift, camera.scale))
        return sorted(items, key=lambda item: not isinstance(item, Stroke))  # leaders go under

    def _name(
        self, context: PanelContext, name: str, placed: SetName, strokes: Contours
    ) -> Iterator[Graphic]:
        style, theme, owner, em = self._styles[name], self._theme, ("set", name), placed.em
        part = "contour" if placed.foot else "empty", name
        opacity = context.opacity(part) * context.panel.look.fades.get(("name", name), 1.0)
        badge, corner = bool(placed.foot) and not context.panel.box, _CORNER * em
        box = box_at(placed.at, placed.padded) if badge else box_at(placed.at, placed.size)
        if placed.foot and placed.leader and name in strokes:
            foot = nearest_on(strokes[name], placed.foot)
            inner = grown(box, -corner / 2 if badge else _BREAK * em)
            path = np.array([foot, np.clip(foot, inner[:2], inner[2:])])
            width = _LEADER_WIDTH * context.view.line_width
            yield Stroke((path,), style.line, width, opacity, owner=owner, decoration=True)
        if badge:
            yield Area(rounded_rectangle(box, corner), style.line, opacity, owner, decoration=True)
        elif not placed.foot:
            glow = theme.highlight_opacity * context.emphasis(part) * opacity
            padded = box_at(placed.at, placed.padded)
            yield Area(rounded_rectangle(padded, corner), theme.highlight, glow)
        elif math.dist(placed.foot, placed.at) < em / 2:
            gap = grown(box, _BREAK * em)
            yield Area(rounded_rectangle(gap, corner), theme.background, opacity)
        text = TextBlock(placed.lines, placed.size[0] / em, BOLD)
        color = style.badge_text if badge else style.text
        *lines, last = labels_of(text, placed.at, em, color, opacity, owner=owner)
        yield from lines
        yield from self._with_total(context, name, last)

    def _of_overlap(self, context: PanelContext, zone: Zone, name: SetName) -> Iterator[Graphic]:
        ink, owner = self._theme.ink, ("zone", zone_name(zone))
        opacity, width = context.opacity(("zone name", zone)), context.view.line_width
        if name.foot:
            box = grown(box_at(name.at, name.size), _BREAK * name.em)
            path = np.array([name.foot, np.clip(name.foot, box[:2], box[2:])])
            yield Stroke((path,), ink, _LEADER_WIDTH * width, opacity, owner=owner, decoration=True)
        text = TextBlock(name.lines, name.size[0] / name.em, BOLD)
        yield from labels_of(text, name.at, name.em, ink, opacity, owner=owner)

    def _with_total(self, context: PanelContext, name: str, line: Label) -> list[Label]:
        """A total that changes fades out and in, and the words before it stay."""
        ends = [p for p in (context.before, context.after) if p and name in p.names]
        totals = [f"({panel.drawing.totals.get(name)})" for panel in ends]
        shown = next((total for total in totals if line.text.endswith(total)), None)
        if not shown or len(set(totals)) < 2 or not 0 < context.travel < 1:
            return [line]
        words = line.text.removesuffix(shown)
        old, new, own, number = (
            line.size * shape(text, self._font, BOLD).width
            for text in (words + totals[0], words + totals[1], line.text, shown)
        )
        left, y = line.at[0] - (old + (new - old) * context.travel) / 2, line.at[1]
        opacity = line.opacity * ramp(abs(context.travel - 0.5), 0, _TOTAL_DIP)
        total = replace(line, text=shown, at=(left + own - number, y), align=0, opacity=opacity)
        if not words:
            return [total]
        return [replace(line, text=words.rstrip(), at=(left, y), align=0), total]

"""The diagrams of a frame as items: everything in a picture but its headings."""

from collections.abc import Iterator
from functools import cached_property, lru_cache

import shapely

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import grown, shifted
from eulermotion.geometry.rings import from_top, rings_of
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.drawing import Drawing
from eulermotion.model.expressions import Expression
from eulermotion.model.frames import Frame, KeyFrames, is_framed, looks_logical
from eulermotion.model.stories.cues import needs_every_set
from eulermotion.model.zones import Zone
from eulermotion.render.appearance import Appearance
from eulermotion.render.camera import Camera, View
from eulermotion.render.changes.cards import CardPainter
from eulermotion.render.changes.moves import without_idle_highlights
from eulermotion.render.changes.trails import Trails
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.following import following
from eulermotion.render.parts import offset_strokes
from eulermotion.render.parts.area_key import area_key, area_of_one
from eulermotion.render.parts.fills import FillPainter
from eulermotion.render.parts.marks import MarkPainter
from eulermotion.render.parts.names import NamePainter
from eulermotion.render.parts.panel_context import PanelContext, panel_contexts
from eulermotion.render.parts.paths import ByValue, ramp
from eulermotion.render.parts.set_marks import SetMarks, shows_set_marks
from eulermotion.render.parts.shading import ZoneAreas, by_strength, cleared, hatching
from eulermotion.render.parts.signs import brackets, sign_strokes, words_instead, words_of
from eulermotion.render.proofs import paint
from eulermotion.render.proofs.erased import Erasures
from eulermotion.render.proofs.strikes import strikes
from eulermotion.render.scene import Area, Graphic, Stroke
from eulermotion.render.set_styles import other_colors, set_styles
from eulermotion.render.simplifying import thin
from eulermotion.render.theme import Theme

# In line widths:
_PITCH = 1.25  # between the middles of curves that run together
_DASHED_PITCH = 1.9  # dashes need paper between them
_HATCH_SPACING, _HATCH_WIDTH = 3.6, 0.42
_GLOW_WIDTH = 5.0
_CORNER = 2.0
_THINNING = 0.03  # how far a moving contour may stray
_MANY = 240  # points; a box has fewer, and must keep them

_TINT, _HATCH = 0.13, 0.55  # the opacities of shading
_IN_DATA = 0.55  # times those, where it only marks an empty overlap
_HATCH_BEHIND_TEXT = 0.2  # with none, the name would seem to stand in a hole
_TURN = 9.0  # in line widths: equal sets take turns to colour their one line
_OWN_GLOW = 0.28  # the opacity of a contour's, which is in its own colour
_ZONE_GLOW = 1.45  # a zone's highlight is narrow, so it is this much stronger than others
_SOURCE_DASH = (3.0, 3.0)  # in widths of the line round a panel that a step draws on
_INVISIBLE = 0.002  # less opacity changes no pixel
_OUTSIDE_BORDER = 4.0  # in line widths: how far the outside's shading reaches
_RECTANGLE_LINE, _MARKED_LINE, _SHADOW = 0.5, 1.25, 4.0  # in line widths
_SHADOW_OPACITY = 0.2
_EDGE_GLOW = 0.55  # of a contour's glow: the band inside a zone's edge
_MOST_COVERED = 0.4  # of a small zone, by that band
_HANDOVER = 0.15  # of a transition, in which a region's colour goes or comes with a hidden set

_Equal = dict[str, list[str]]  # for each set, those with the same outline


class Diagrams:
    def __init__(self, key_frames: KeyFrames, theme: Theme, appearance: Appearance) -> None:
        self._key_frames, self._theme, self._appearance = key_frames, theme, appearance
        self._styles = set_styles(key_frames, theme)
        self._names = NamePainter(theme, self._styles, key_frames.style.typeface)
        self._fills = FillPainter(key_frames, theme, self._styles)
        marked = shows_set_marks(key_frames, theme, self._styles)
        set_marks = SetMarks(self._styles) if marked else None
        element_colors, self._region_colors = other_colors(key_frames, theme, self._styles)
        self._logical = looks_logical(key_frames)
        self._marks = MarkPainter(theme, key_frames, set_marks, element_colors)
        self._cards = CardPainter(theme, self._styles, key_frames.style)
        self._erasures = Erasures(key_frames, theme)
        self._trails = Trails(key_frames, theme, self._styles, appearance)
        self._in_pixels = lru_cache(maxsize=32)(_in_pixels)
        self._stroke_order = lru_cache(maxsize=32)(_stroke_order)
        self._side_by_side = lru_cache(maxsize=32)(_side_by_side)
        self._compound = any(key.signs or len(key.panels) > 1 for key in key_frames.frames)

    @cached_property
    def _area_of_one(self) -> float:
        return area_of_one(self._key_frames)

    def items(self, frame: Frame, view: View) -> list[Graphic]:
        theme, highlight = self._theme, self._appearance.highlight
        found: list[Graphic] = [brackets(group, view, theme) for group in frame.groups]
        for context in panel_contexts(self._key_frames, frame, highlight, view):
            found += self._panel(without_idle_highlights(context))
        found += self._trails.items(frame, view)
        if view.key_room:
            found += area_key(view, self._area_of_one, theme, self._key_frames.style.typeface)
        for sign in frame.signs:
            found += sign_strokes(sign, view, theme, highlight)
        if self._appearance.follow:
            found = following(found, self._appearance.follow, theme.ink)
        return [item for item in found if item.opacity > _INVISIBLE]

    def _panel(self, context: PanelContext) -> Iterator[Graphic]:
        panel, view, theme = context.panel, context.view, self._theme
        if panel.look.abridged:
            yield from words_instead(context, theme, self._key_frames.style.typeface)
            return
        thinning = _THINNING * view.line_width
        contours = self._in_pixels(
            ByValue(panel.drawing.contours), view.camera, _moving(context), thinning
        )
        marks = self._marks.paint(context)
        border = -1 if is_framed(panel) else _OUTSIDE_BORDER  # the outside ends at its frame
        box = (
            view.camera.box(panel.box)
            if panel.box
            else grown(view.bounds, border * view.line_width)
        )
        edge = rounded_rectangle(box, _CORNER * view.line_width) if panel.box else ()
        framed = context.opacity(("panel", panel.id))
        # Marking the panel that changed says nothing where there is never another.
        changed = context.emphasis(("panel", panel.id)) * framed * self._compound
        if edge:
            drop = _SHADOW * view.line_width * panel.look.height
            shadow = rounded_rectangle(shifted(box, (drop, drop)), _CORNER * view.line_width)
            yield Area(shadow, "#000000", _SHADOW_OPACITY * framed * bool(drop), decoration=True)
            yield Area(edge, theme.background, framed)
        yield from self._fills.paint(context, contours)
        yield from self._zones(
            context, contours, box, marks.text_boxes + self._names.boxes(context)
        )
        if edge:
            yield Stroke(edge, theme.rule, _RECTANGLE_LINE * view.line_width, framed, closed=True)
            width, source = _MARKED_LINE * view.line_width, context.emphasis(("source", panel.id))
            dash = tuple(length * width for length in _SOURCE_DASH)
            yield Stroke(edge, theme.ink, width, changed, closed=True)
            yield Stroke(edge, theme.ink, width, source * framed, True, dash)
            yield from words_of(context, box, theme, self._key_frames)
        yield from self._frame(context)
        if self._appearance.traces:
            yield from self._erasures.paint(context)
        strokes, equal = self._strokes(context, contours)
        yield from self._outlines(context, strokes, equal)
        yield from marks.glows + marks.lines + marks.tops
        yield from self._names.paint(context, strokes)
        yield from self._cards.paint(context, marks.on_cards)
        yield from strikes(context, theme)

    def _frame(self, context: PanelContext) -> Iterator[Graphic]:
        ends = [is_framed(p) for p in (context.before, context.after) if p] or [False]
        if shown := ends[0] + (ends[-1] - ends[0]) * context.t:
            width = context.view.line_width
            edge = rounded_rectangle(grown(context.view.bounds, -width), _CORNER * width)
            opacity = shown * context.panel.look.opacity
            yield Stroke(edge, self._theme.rule, _RECTANGLE_LINE * width, opacity, closed=True)

    def _strokes(self, context: PanelContext, contours: Contours) -> tuple[Contours, _Equal]:
        ends = [self._stroke_order(p.drawing) for p in (context.before, context.after) if p] or [{}]
        order = offset_strokes.blended(ends[0], ends[-1], ramp(context.t, 0.2, 0.8))
        presence = {name: context.panel.look.fades.get(("contour", name), 1.0) for name in contours}
        pitch = context.view.line_width * (_PITCH if self._theme.in_color else _DASHED_PITCH)
        return self._side_by_side(ByValue(contours), pitch, (*order.items(),), (*presence.items(),))

    def _outlines(self, context: PanelContext, strokes: Contours, equal: _Equal) -> list[Graphic]:
        width = context.view.line_width
        glows: list[Graphic] = []
        lines: list[Graphic] = []
        for name, rings in strokes.items():
            style, part = self._styles[name], ("contour", name)
            opacity = context.opacity(part)
            glow = _OWN_GLOW * context.emphasis(part) * opacity
            glows.append(
                Stroke(rings, style.line, _GLOW_WIDTH * width, glow, True, decoration=True)
            )
            dash = tuple(length * width for length in style.dash)
            group = equal.get(name, [name])
            if rank := group.index(name):
                first, under = self._styles[group[0]], context.opacity(("contour", group[0]))
                turns = (len(group) - rank, rank * under / (context.panel.look.opacity or 1))
                lengths = first.dash or [_TURN * turn for turn in turns] * self._theme.in_color
                dash = tuple(length * width for length in lengths) if under else dash
            rings = Contour(map(from_top, rings), rings.shape) if dash else rings
            heavy = width * style.weight
            lines.append(Stroke(rings, style.line, heavy, opacity, True, dash, ("set", name)))
        return glows + lines

    def _zones(
        self, context: PanelContext, contours: Contours, box: Box, texts: list[Box]
    ) -> Iterator[Graphic]:
        """Shading, and the colours and the emphasis of zones."""
        emphasised: dict[Zone, float] = {}
        for part in context.panel.look.emphasis:
            kind, zone = part
            if (
                kind in ("zone", "shading")
                and isinstance(zone, frozenset)
                and context.emphasis(part)
            ):
                emphasised[zone] = max(emphasised.get(zone, 0), context.emphasis(part))
        shaded = {zone: context.opacity(("shading", zone)) for zone in context.panel.drawing.shaded}
        if not (shaded or emphasised or self._region_colors or context.panel.diagram.painted):
            return
        theme, width = self._theme, context.view.line_width
        areas = ZoneAreas(contours, shapely.Polygon(*rounded_rectangle(box, _CORNER * width)))
        yield from paint.fills(context, areas, theme, texts)
        for region, color in self._region_colors.items():
            if not (area := areas.of_region(region)).is_empty:
                needed = [name for name in region.names if areas.needs(region, name)]
                opacity = min(
                    (context.opacity(("contour", name)) for name in needed),
                    default=context.panel.look.opacity,
                ) * _outlined(region, context)
                yield Area(rings_of(_band(area, width) if self._logical else area), color, opacity)
        quiet = 1.0 if self._logical else _IN_DATA
        greys = [(quiet * opacity, area) for opacity, area in by_strength(shaded, areas)]
        for opacity, area in greys:
            yield Area(rings_of(area), theme.ink, _TINT * opacity * (1 if theme.in_color else 0.5))
        for strength, area in by_strength(emphasised, areas):
            opacity = _ZONE_GLOW * theme.highlight_opacity * strength * context.panel.look.opacity
            yield Area(rings_of(_band(area, width)), theme.highlight, opacity)
        for opacity, area in greys:
            clear = cleared(area, [grown(text, 0.5 * width) for text in texts])
            for part, strength in ((clear, _HATCH), (area.difference(clear), _HATCH_BEHIND_TEXT)):
                if lines := hatching(rings_of(part), _HATCH_SPACING * width, box[:2]):
                    yield Stroke(lines, theme.ink, _HATCH_WIDTH * width, strength * opacity)
        yield from paint.outlines(context, areas, theme)


def _outlined(region: Expression, context: PanelContext) -> float:
    """From 1, down to 0 where a slide hides a set that bounds the region."""
    hidden = [end.look.hidden for end in (context.before, context.after) if end] or [Zone()]
    ends = [not (own if needs_every_set(region) else own & {*region.names}) for own in hidden]
    nearer = ends[-1] if context.t > 0.5 else ends[0]
    return 1.0 if all(ends) else nearer * ramp(abs(context.t - 0.5), 0.5 - _HANDOVER, 0.5)


def _moving(context: PanelContext) -> Zone:
    """The sets whose contours are neither where they were nor where they will be."""
    now, ends = context.panel.drawing.contours, filter(None, (context.before, context.after))
    resting = {name for end in ends for name in now if now[name] is end.drawing.contours.get(name)}
    return Zone(now.keys() - resting if context.t and context.before else ())


def _in_pixels(given: ByValue, camera: Camera, moving: Zone, tolerance: float) -> Contours:
    """Polygons on the move have fewer points to intersect and to stroke."""
    found = {n: own.moved(camera.shift, camera.scale) for n, own in given.contours.items() if own}
    return found | {
        name: Contour(thin(ring, tolerance) if len(ring) > _MANY else ring for ring in rings)
        for name, rings in found.items()
        if name in moving and not rings.shape
    }


def _band(area: shapely.Geometry, line_width: float) -> shapely.Geometry:
    """Just inside a zone's edge, as a filled zone would pass for a shaded one."""
    width = min(_EDGE_GLOW * _GLOW_WIDTH * line_width, _MOST_COVERED * area.area / area.length)
    return area.difference(area.buffer(-width))


def _side_by_side(
    given: ByValue, pitch: float, order: tuple, presence: tuple
) -> tuple[Contours, _Equal]:
    strokes = offset_strokes.side_by_side(given.contours, pitch, dict(order), dict(presence))
    return strokes, offset_strokes.equal_sets(strokes)


def _stroke_order(drawing: Drawing) -> offset_strokes.StrokeOrder:
    return offset_strokes.stroke_order(drawing.contours)

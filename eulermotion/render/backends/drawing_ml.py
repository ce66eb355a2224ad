"""A scene as PowerPoint's own shapes and text, in groups, so that a slide can be edited."""

import math
from collections.abc import Iterator, Sequence
from html import escape

import numpy as np

from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.boxes import box_at, extent, size_of
from eulermotion.labels.fonts import REGULAR, chosen, packaged
from eulermotion.labels.shaping import printable, shape
from eulermotion.render.backends.glyphs import in_parts
from eulermotion.render.cropping import covered
from eulermotion.render.figures import Ellipse, Figure, Rectangle
from eulermotion.render.grouping import Group, grouped, name_of
from eulermotion.render.scene import Area, Color, Graphic, Label, Scene, Stroke, figure_of

# A deck cannot count on the packaged font. Every system has this one or its twin, which is wider.
_STAND_IN, _STAND_IN_SIZE = "Arial", 0.9
_MIDDLE, _LINE = 0.31, 1.3  # in ems: from a text box's middle down to its baseline, and its height
_WHOLE = 100_000  # as shares are written
_POINT, _DEGREE = 12_700, 60_000
_FONT_SIZES = 100, 400_000  # that PowerPoint opens, in hundredths of a point


class Shapes:
    def __init__(self, scene: Scene, scale: float, ids: Iterator[int]) -> None:
        """`scale` is the size of a pixel in the deck's units."""
        self._scene, self._scale, self._ids = scene, scale, ids

    def whole(self, namespaces: str) -> str:
        """One group, with the background at its bottom."""
        scene = self._scene
        corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * (scene.width, scene.height)
        parts = [self._shape(Area((corners,), scene.background), "Background")]
        parts += map(self._part, grouped(scene.items))
        box = 0, 0, scene.width, scene.height
        xml = self._group("Diagram", box, parts, f' descr="{_text(scene.description)}"')
        return xml.replace("<p:grpSp>", f"<p:grpSp {namespaces}>", 1)

    def _part(self, part: Group | Graphic) -> str:
        if isinstance(part, Label) and (own := in_parts(part, self._scene.font)) != [part]:
            part = Group(part.text, own)
        if not isinstance(part, Group):
            return self._shape(part, name_of(part))
        if len(part.parts) == 1:
            return self._part(part.parts[0])
        box = covered(part.items(), self._scene.font) or (0, 0, 1, 1)
        return self._group(part.name, box, list(map(self._part, part.parts)))

    def _named(self, name: str, more: str = "") -> str:
        return f'<p:cNvPr id="{next(self._ids)}" name="{_text(name)}"{more}/>'

    def _place(self, box: Box, offset: str = "off", size: str = "ext") -> str:
        x, y, width, height = (round(v * self._scale) for v in (*box[:2], *size_of(box)))
        return f'<a:{offset} x="{x}" y="{y}"/><a:{size} cx="{width or 1}" cy="{height or 1}"/>'

    def _group(self, name: str, box: Box, parts: Sequence[str], more: str = "") -> str:
        return (
            f"<p:grpSp><p:nvGrpSpPr>{self._named(name, more)}<p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr>"
            f"<p:grpSpPr><a:xfrm>{self._place(box)}{self._place(box, 'chOff', 'chExt')}</a:xfrm>"
            f"</p:grpSpPr>{''.join(parts)}</p:grpSp>"
        )

    def _shape(self, item: Graphic, name: str) -> str:
        fill, words = _fill(item.color, item.opacity), ""
        if isinstance(item, Label):
            look, words = self._text_box(item) + "<a:noFill/>", self._words(item)
        elif isinstance(item, Area | Stroke) and not item.paths:
            return ""
        else:
            look = self._outline(figure_of(item), item.closed)
            look += self._line(item) if isinstance(item, Stroke) else fill
        kind = '<p:cNvSpPr txBox="1"/>' if words else "<p:cNvSpPr/>"
        look += "" if isinstance(item, Stroke) else "<a:ln><a:noFill/></a:ln>"
        return (
            f"<p:sp><p:nvSpPr>{self._named(name)}{kind}<p:nvPr/></p:nvSpPr>"
            f"<p:spPr>{look}</p:spPr>{words}</p:sp>"
        )

    def _preset(self, kind: str, box: Box, angle: float = 0.0, guides: str = "") -> str:
        turn = round(math.degrees(angle) % 180 * _DEGREE)
        place = f'<a:xfrm rot="{turn}">{self._place(box)}</a:xfrm>'
        return f'{place}<a:prstGeom prst="{kind}"><a:avLst>{guides}</a:avLst></a:prstGeom>'

    def _outline(self, figure: Figure, closed: bool) -> str:
        match figure:
            case Ellipse(centre, major, minor, angle):
                return self._preset("ellipse", box_at(centre, (2 * major, 2 * minor)), angle)
            case Rectangle(box, radius):
                share = round(_WHOLE * radius / min(size_of(box))) if radius else 0
                guide = f'<a:gd name="adj" fmla="val {share}"/>'
                return self._preset("roundRect", box, guides=guide)
        box = extent(np.concatenate([piece.points for path in figure.paths for piece in path]))
        steps = []
        for start, *pieces in figure.paths:
            steps.append(self._step("moveTo", start.points - box[:2]))
            steps += (self._piece(points - box[:2], radius) for points, radius in pieces)
            steps.append("<a:close/>" if closed else "")
        width, height = (max(round(side * self._scale), 1) for side in size_of(box))
        return (
            f"<a:xfrm>{self._place(box)}</a:xfrm><a:custGeom><a:avLst/><a:gdLst/><a:ahLst/>"
            '<a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/>'
            f'<a:pathLst><a:path w="{width}" h="{height}">{"".join(steps)}</a:path></a:pathLst>'
            "</a:custGeom>"
        )

    def _piece(self, points: Floats, radius: float) -> str:
        if not radius:
            return self._step("lnTo" if len(points) == 1 else "cubicBezTo", points)
        x, y = points[1] - points[2]  # as from the centre to the start
        start = round(math.degrees(math.atan2(y, x))) % 360 * _DEGREE
        size, swing = round(abs(radius) * self._scale), (90 if radius > 0 else -90) * _DEGREE
        return f'<a:arcTo wR="{size}" hR="{size}" stAng="{start}" swAng="{swing}"/>'

    def _step(self, verb: str, points: Floats) -> str:
        rows = (points * self._scale).round().astype(int).tolist()
        inner = "".join(f'<a:pt x="{x}" y="{y}"/>' for x, y in rows)
        return f"<a:{verb}>{inner}</a:{verb}>"

    def _line(self, stroke: Stroke) -> str:
        lengths = [max(round(_WHOLE * length / stroke.width), 1) for length in stroke.dash]
        dashes = "".join(
            f'<a:ds d="{on}" sp="{off}"/>'
            for on, off in zip(lengths[::2], lengths[1::2], strict=True)
        )
        pattern = dashes and f"<a:custDash>{dashes}</a:custDash>"
        return (
            f'<a:noFill/><a:ln w="{round(stroke.width * self._scale)}" cap="rnd">'
            f"{_fill(stroke.color, stroke.opacity)}{pattern}<a:round/></a:ln>"
        )

    def _text_box(self, label: Label) -> str:
        width = shape(label.text, self._scene.font, label.weight).width * label.size
        middle = label.at[0] + (0.5 - label.align) * width, label.at[1] - _MIDDLE * label.size
        return self._preset("rect", box_at(middle, (width, _LINE * label.size)))

    def _words(self, label: Label) -> str:
        line = shape(label.text, self._scene.font, label.weight)
        font = chosen(self._scene.font.family, label.weight)
        usual = font == packaged(label.weight)
        family, factor = (_STAND_IN, _STAND_IN_SIZE) if usual else (font.family, 1)
        size = int(np.clip(round(100 * factor * label.size * self._scale / _POINT), *_FONT_SIZES))
        bold = label.weight != REGULAR
        side = ("l", "ctr", "r")[round(2 * label.align)]
        return (
            '<p:txBody><a:bodyPr wrap="none" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr">'
            f'<a:noAutofit/></a:bodyPr><a:lstStyle/><a:p><a:pPr algn="{side}" '
            f'rtl="{line.right_to_left:d}"/><a:r><a:rPr sz="{size}" b="{bold:d}">'
            f'{_fill(label.color, label.opacity)}<a:latin typeface="{_text(family)}"/></a:rPr>'
            f"<a:t>{_text(line.text)}</a:t></a:r></a:p></p:txBody>"
        )


def _fill(color: Color, opacity: float) -> str:
    alpha = f'<a:alpha val="{round(_WHOLE * opacity)}"/>' if opacity < 1 else ""
    return f'<a:solidFill><a:srgbClr val="{color[1:].upper()}">{alpha}</a:srgbClr></a:solidFill>'


def _text(text: str) -> str:
    return escape(printable(text))

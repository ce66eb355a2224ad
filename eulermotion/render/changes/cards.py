"""Movers on their way: an opaque card with a shadow, and tags of the sets that change."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, grown, joined, shifted
from eulermotion.labels.fonts import BOLD
from eulermotion.labels.names.wording import display_texts
from eulermotion.labels.wrapping import TextBlock, block
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.frames import Card
from eulermotion.model.style import Style
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.parts.marks import Marks
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.scene import Area, Graphic, Owner, Stroke, labels_of
from eulermotion.render.set_styles import SetStyle
from eulermotion.render.theme import Theme

# In ems of a label:
_PADDING, _RAISED, _CORNER = 0.26, 0.12, 0.26  # beside the names; more all round in flight
_SHADOW = 0.09, 0.16  # across and down, for each unit of height
_TAG_TEXT, _TAG_ROW = 0.72, 14.0  # its size; and the width after which tags take another row
# In ems of a tag:
_TAG_PADDING, _TAG_HEIGHT, _TAG_GAP, _LONGEST_TAG = 0.4, 1.25, 0.15, 16.0

_BLACK, _SHADOW_OPACITY = "#000000", 0.28
_EDGE = 0.4  # in line widths
_MOST_TAGS = 6  # on a card; the last then stands for the rest
_TAG_LINES = 4.5, 8.0  # the least and the most size of a tag, in line widths


class CardPainter:
    def __init__(self, theme: Theme, styles: Mapping[str, SetStyle], style: Style) -> None:
        self._theme, self._styles, self._style = theme, styles, style
        self._texts = display_texts(styles, style)
        self._block = cache(partial(block, font=style.typeface, weight=BOLD, room=_LONGEST_TAG))

    def paint(self, context: PanelContext, written: Sequence[Sequence[Marks]]) -> list[Graphic]:
        """`written` is by card and name. A tag may hide a name that waits, but none in flight."""
        waiting, tags, flying = list[Graphic](), list[Graphic](), list[Graphic]()
        for card, names in zip(context.panel.look.cards, written, strict=True):
            em = context.view.em
            if card.number:
                em = card.number.size[1] / LINE_HEIGHT * context.view.camera.scale
            inks = [(own, box) for own in names if (box := joined(own.text_boxes + own.dot_boxes))]
            boxes = [
                (x - _PADDING * em, y, end + _PADDING * em, foot) for _, (x, y, end, foot) in inks
            ]
            opacity, raised = card.opacity * context.panel.look.opacity, min(card.height, 1.0)
            layer = flying if raised else waiting
            if raised and (whole := joined(boxes)):
                # Until they have gathered, each name has its own piece of the card.
                pieces = [whole] if _is_compact(boxes, whole, em) else boxes
                pieces = [grown(box, _RAISED * em * raised) for box in pieces]
                layer += self._raised(context, card, pieces, em, raised * opacity)
                top = min(pieces, key=lambda box: box[1])
                tags += self._tags(context, card, top, em, raised * context.panel.look.opacity)
            for (own, _), box in zip(inks, boxes, strict=True):
                outline = rounded_rectangle(box, _CORNER * em)
                layer += [*self._paper(context, outline, opacity, own.tops[0].owner), *own.tops]
        return waiting + tags + flying

    def _paper(
        self, context: PanelContext, outline: Contour, opacity: float, owner: Owner | None
    ) -> Iterator[Area]:
        """Its highlight is apart, to be dimmed with a name that is out of focus."""
        theme = self._theme
        yield Area(outline, theme.background, opacity, decoration=True)
        glow = theme.highlight_opacity * context.highlight * opacity
        yield Area(outline, theme.highlight, glow, owner, decoration=True)

    def _raised(
        self, context: PanelContext, card: Card, pieces: Sequence[Box], em: float, opacity: float
    ) -> Iterator[Graphic]:
        drop = _SHADOW[0] * em * card.height, _SHADOW[1] * em * card.height
        for box in pieces:
            shadow = rounded_rectangle(shifted(box, drop), _CORNER * em)
            yield Area(shadow, _BLACK, _SHADOW_OPACITY * opacity, decoration=True)
        outlines = [rounded_rectangle(box, _CORNER * em) for box in pieces]
        width = 2 * _EDGE * context.view.line_width  # the paper covers half
        for outline in outlines:
            yield Stroke(outline, self._theme.muted, width, opacity, True, decoration=True)
        for outline in outlines:
            owner = ("element", card.names[0]) if card.names else None
            yield from self._paper(context, outline, opacity, owner)

    def _tags(
        self, context: PanelContext, card: Card, box: Box, label: float, opacity: float
    ) -> Iterator[Graphic]:
        """On top of the card, or under it at the top of the picture."""
        view, theme = context.view, self._theme
        least, most = (own * view.line_width for own in _TAG_LINES)
        em = min(max(_TAG_TEXT * label, least), most) * self._style.label_size
        rows = self._rows(card, max(box[2] - box[0], _TAG_ROW / _TAG_TEXT * em) / em)
        pitch = (_TAG_HEIGHT + _TAG_GAP) * em
        top = box[1] - len(rows) * pitch + _TAG_GAP * em
        top = top if top > view.bounds[1] - pitch / 2 else box[3]
        for number, row in enumerate(rows):
            width = em * sum(_width(text) + _TAG_GAP for _, text in row)
            left = max(min(box[0], view.bounds[2] - width), min(view.bounds[0], box[0]))
            for name, text in row:
                at = left + em * _width(text) / 2, top + number * pitch + _TAG_HEIGHT * em / 2
                pill = rounded_rectangle(box_at(at, (em * _width(text), _TAG_HEIGHT * em)), em / 2)
                own = self._styles.get(name) or SetStyle(theme.muted, theme.muted, theme.ink, ())
                joins = name in card.joins
                yield Area(pill, own.line if joins else theme.background, opacity, decoration=True)
                yield Stroke(
                    pill, own.line, _EDGE * view.line_width, opacity, True, decoration=True
                )
                yield from labels_of(text, at, em, own.badge_text if joins else own.text, opacity)
                left += em * (_width(text) + _TAG_GAP)

    def _rows(self, card: Card, room: float) -> list[list[tuple[str, TextBlock]]]:
        tags = [(name, f"+ {self._texts[name]}") for name in card.joins]
        tags += [(name, f"− {self._texts[name]}") for name in card.leaves]
        if len(tags) > _MOST_TAGS:
            tags[_MOST_TAGS - 1 :] = [("", "…")]
        rows: list[list[tuple[str, TextBlock]]] = [[]]
        for name, words in tags:
            text = self._block(words)
            if rows[-1] and sum(_width(own) for _, own in rows[-1]) + _width(text) > room:
                rows.append([])
            rows[-1].append((name, text))
        return rows


def _width(tag: TextBlock) -> float:
    return tag.width + 2 * _TAG_PADDING


def _is_compact(boxes: list[Box], whole: Box, em: float) -> bool:
    """Whether one card would be little larger than its names."""
    tall = sum(box[3] - box[1] + 0.3 * em for box in boxes)
    wide = max(box[2] - box[0] for box in boxes) + 1.5 * em
    return (whole[2] - whole[0]) * (whole[3] - whole[1]) < tall * wide

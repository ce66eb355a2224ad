"""The small print under a picture: a key to the marks on view, and the source."""

from collections.abc import Collection, Iterator

from eulermotion.geometry.arrays import Point
from eulermotion.labels.wrapping import block
from eulermotion.model.frames import Frame, KeyFrames
from eulermotion.render.changes.moves import most_changed
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.parts.shading import hatching
from eulermotion.render.scene import Area, Graphic, Stroke, labels_of
from eulermotion.render.text.phrases import Phrases, source_line
from eulermotion.render.theme import Theme

# In ems:
_SWATCH = (1.3, 0.85)
_GAP, _APART = 0.35, 1.1  # after a swatch, and after its words
_HATCH_SPACING, _HATCH_WIDTH = 0.3, 0.05
_TINT, _HATCH = 0.1, 0.45  # opacities
_ORDER = ("moved", "new", "moved or new", "changed", "empty")


class Footnotes:
    def __init__(self, key_frames: KeyFrames, theme: Theme, highlight: bool) -> None:
        self._style, self._theme, self._highlight = key_frames.style, theme, highlight
        self._say = Phrases(self._style.words)
        self.source = source_line(self._style)

    def marks_in(self, key: Frame) -> set[str]:
        """Those of a picture of data. A proof's are notation, or are told by its caption."""
        found = set()
        for panel in (panel for panel in key.panels if self._style.key and not panel.box):
            emphasis, marks = panel.look.emphasis if self._highlight else {}, panel.drawing.elements
            names = [
                n
                for kind, n in emphasis
                if kind == "element" and n in marks and any(marks[str(n)].size)
            ]
            kinds = {"new" if ("new", name) in emphasis else "moved" for name in names}
            alike = most_changed(panel) or not self._theme.in_color  # the two look the same
            found |= {"moved or new"} if alike and "new" in kinds else kinds
            found |= {"changed" for kind, _ in emphasis if kind == "tally"}
            if panel.drawing.shaded and (panel.diagram.homes or panel.diagram.counts):
                found.add("empty")
        return found

    def key(self, marks: Collection[str], at: Point, em: float) -> Iterator[Graphic]:
        """`at` is the middle of its left edge."""
        (x, y), theme = at, self._theme
        covered = {"moved"} if "moved or new" in marks else set()
        for mark in (mark for mark in _ORDER if mark in marks and mark not in covered):
            box = x, y - _SWATCH[1] * em / 2, x + _SWATCH[0] * em, y + _SWATCH[1] * em / 2
            swatch = rounded_rectangle(box, _SWATCH[1] * em / 4)
            if mark == "empty":
                yield Area(swatch, theme.ink, _TINT, decoration=True)
                lines = hatching(swatch, _HATCH_SPACING * em, box[:2])
                yield Stroke(lines, theme.ink, _HATCH_WIDTH * em, _HATCH, decoration=True)
            else:
                color = theme.fresh if mark == "new" else theme.highlight
                yield Area(swatch, color, theme.highlight_opacity, decoration=True)
            text = block(self._say(mark), self._style.typeface)
            yield from labels_of(text, (box[2] + _GAP * em, y), em, theme.muted, align=0)
            x += (_SWATCH[0] + _GAP + text.width + _APART) * em

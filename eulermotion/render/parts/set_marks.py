"""On a dense diagram, coloured dots under each list or free label say which sets it is in."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from eulermotion.geometry.arrays import Box
from eulermotion.labels.lists.set_marks import wants_set_marks
from eulermotion.model.frames import KeyFrames, Panel
from eulermotion.model.zones import OUTSIDE, Zone
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.paths import ramp
from eulermotion.render.scene import Dot, Owner
from eulermotion.render.set_styles import SetStyle
from eulermotion.render.theme import Theme

# In ems of the label:
RISE = 0.16  # of the label, which makes room for them
_BELOW = 0.15  # from the label's box to their middles
_RADIUS, _PITCH = 0.18, 0.44
_TIGHTEST = 0.7  # of those, under a short label

_HANDOVER = 0.2  # the share of the move in which a row goes, and again comes


def shows_set_marks(key_frames: KeyFrames, theme: Theme, styles: Mapping[str, SetStyle]) -> bool:
    """As the style says, or else if the sequence is dense and colour alone tells its sets apart."""
    if not theme.in_color or key_frames.style.set_marks is not None:
        return theme.in_color and bool(key_frames.style.set_marks)
    panels = key_frames.panels
    named = (p.diagram.zones for p in panels if any(m.lines for m in p.drawing.elements.values()))
    return not any(s.dash for s in styles.values()) and wants_set_marks(key_frames.style, named)


class SetMarks:
    def __init__(self, styles: Mapping[str, SetStyle]) -> None:
        self._styles = styles
        self._homes = lru_cache(maxsize=16)(_homes)

    def under(
        self, context: PanelContext, name: str, label: Box, em: float, opacity: float
    ) -> Iterator[Dot]:
        """Where an element's sets change, the old row goes before the new one comes."""
        ends = [self._homes(panel) for panel in (context.before, context.after) if panel]
        zones = [homes[name] for homes in ends if name in homes]
        if any(zones):
            if zones[0] != zones[-1]:
                opacity *= ramp(abs(context.travel - 0.5), 0, _HANDOVER)
            zone = zones[0] if context.travel < 0.5 else zones[-1]
            yield from self._row(zone, label, em, opacity, ("element", name))

    def _row(
        self, zone: Zone, label: Box, em: float, opacity: float, owner: Owner
    ) -> Iterator[Dot]:
        colors = [style.line for name, style in self._styles.items() if name in zone]
        room = (label[2] - label[0]) / (_PITCH * em * max(len(colors), 1))
        y, em = label[3] + _BELOW * em, em * min(max(room, _TIGHTEST), 1)
        for place, color in enumerate(colors):
            x = label[0] + (_RADIUS + place * _PITCH) * em
            yield Dot((x, y), _RADIUS * em, color, opacity, owner, decoration=True)


def _homes(panel: Panel) -> dict[str, Zone]:
    """The sets to mark under each name. A list has them under the end of its first column."""
    homes = dict(panel.diagram.homes)
    for columns in panel.drawing.lists:
        homes |= {name: OUTSIDE for column in columns for name in column if name != columns[0][-1]}
    return homes

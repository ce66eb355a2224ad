"""What a rule is about to take away is struck out: a panel, a foot, or the name of a set."""

from collections.abc import Iterator

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, grown, size_of
from eulermotion.model.drawing import FOOT_SIZE
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.paths import ramp
from eulermotion.render.scene import Stroke
from eulermotion.render.theme import Theme

_WIDTH = 1.3  # in line widths
_OVER_FOOT = 2.0  # times its size
_OVER_NAME = 0.25  # ems all round
_INSET = 0.06  # of a rectangle's shorter side


def strikes(context: PanelContext, theme: Theme) -> Iterator[Stroke]:
    panel, camera = context.panel, context.view.camera
    if not any(kind == "struck" for kind, _ in panel.look.emphasis):
        return

    def crossed(box: Box, part: tuple, fade: float) -> Iterator[Stroke]:
        """One stroke is drawn after the other."""
        left, top, right, bottom = camera.box(box)
        share, width = context.emphasis(("struck", part)), _WIDTH * context.view.line_width
        ends = np.array([[(left, top), (right, bottom)], [(right, top), (left, bottom)]])
        for (start, end), since in zip(ends, (0, 0.5), strict=True):
            if drawn := ramp(share, since, since + 0.5):
                path = np.array([start, start + drawn * (end - start)])
                yield Stroke((path,), theme.warning, width, fade, decoration=True)

    if panel.box:
        inner = grown(panel.box, -_INSET * min(size_of(panel.box)))
        yield from crossed(inner, ("panel", panel.id), panel.look.opacity)
    for name, placed in panel.names.items():
        fade = context.opacity(("contour" if placed.foot else "empty", name))
        over = grown(box_at(placed.at, placed.size), _OVER_NAME * placed.em)
        yield from crossed(over, ("name", name), fade)
    side = _OVER_FOOT * FOOT_SIZE[0] * context.view.em / camera.scale
    for name, spider in panel.drawing.spiders.items():
        for index, foot in enumerate(spider.feet):
            part = "foot", (name, index)
            fade = min(context.opacity(part), context.opacity(("spider", name)))
            yield from crossed(box_at(foot, (side, side)), part, fade)

"""Zones that are filled as the set in question, or outlined as what a verdict turns on."""

from collections.abc import Iterator

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.rings import rings_of
from eulermotion.model.drawing import FAULT, FILL, SUPPORT
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.shading import ZoneAreas, by_strength, cleared
from eulermotion.render.scene import Area, Graphic, Stroke
from eulermotion.render.theme import Theme

# In line widths:
_STIPPLE_SPACING, _STIPPLE_DOT = 3.4, 0.95
_OUTLINE, _INSET = 1.3, 2.4
_DASHES = {SUPPORT: (0.01, 2.4), FAULT: (2.4, 2.6)}
_TINT = 0.14  # an opacity


def fills(
    context: PanelContext, areas: ZoneAreas, theme: Theme, texts: list[Box]
) -> Iterator[Graphic]:
    """Flat colour, or dots in print: grey and hatching are for what is empty."""
    width = context.view.line_width
    for opacity, area in _painted(context, areas, FILL):
        if theme.in_color:
            yield Area(rings_of(area), theme.fill, opacity)
        else:
            dots = _stipple(cleared(area, texts), _STIPPLE_SPACING * width, areas)
            yield Stroke(dots, theme.fill, _STIPPLE_DOT * width, opacity)


def outlines(context: PanelContext, areas: ZoneAreas, theme: Theme) -> Iterator[Graphic]:
    """Broken, and just inside the zones, so that they are no contours."""
    width = context.view.line_width
    tinted = theme.in_color and all(kind != FILL for kind, _ in context.panel.diagram.painted)
    for kind, color in ((SUPPORT, theme.support), (FAULT, theme.warning)):
        dash = tuple(length * width for length in _DASHES[kind])
        for opacity, area in _painted(context, areas, kind):
            inner = area.buffer(-_INSET * width)
            rings = rings_of(area if inner.is_empty else inner)
            yield Area(rings, color, _TINT * opacity * tinted)
            yield Stroke(rings, color, _OUTLINE * width, opacity, True, dash)


def _painted(
    context: PanelContext, areas: ZoneAreas, kind: str
) -> Iterator[tuple[float, shapely.Geometry]]:
    own = (part for part in context.panel.diagram.painted if part[0] == kind)
    return by_strength({part[1]: context.opacity(part) for part in own}, areas)


def _stipple(area: shapely.Geometry, spacing: float, areas: ZoneAreas) -> tuple[np.ndarray, ...]:
    """Each dot is a stroke of almost no length, on one lattice for the whole panel."""
    left, top, right, bottom = areas.universe.bounds
    x, y = np.meshgrid(np.arange(left, right, spacing), np.arange(top, bottom, spacing))
    x[::2] += spacing / 2
    points = np.column_stack([x.ravel(), y.ravel()])
    points = points[shapely.contains_xy(area, *points.T)]
    return tuple(points[:, None] + [(0, 0), (spacing / 100, 0)])

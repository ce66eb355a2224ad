"""The tints of sets, and of the zones where they overlap."""

import math
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

import numpy as np
import shapely

from eulermotion.geometry.arrays import Ring
from eulermotion.geometry.rings import rings_of
from eulermotion.model.contours import Contours
from eulermotion.model.frames import KeyFrames, looks_logical, sampled_drawings
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone, ordered, zone_name
from eulermotion.render.color import blend, from_oklab, oklab
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.parts.paths import ByValue
from eulermotion.render.scene import Area, Color
from eulermotion.render.set_styles import SetStyle
from eulermotion.render.theme import Theme

_CHROMA_SHARE = 0.5  # a tint has at most this much of its line's chroma, so a grey set stays grey
_DEEPER, _DEEPEST = 0.5, 2.0  # a zone's strength: more each time its sets double, and at most
_RICHER = 0.6  # the share of that by which its chroma grows
_NEUTRAL = 0.03  # chroma; a background with more lends its own to the tints
_TIE = 0.35  # where hues cancel to less than this, the mixture turns aside instead


class FillPainter:
    """Stacked translucent fills would turn grey and dark, so each overlap has its own tint."""

    def __init__(self, key_frames: KeyFrames, theme: Theme, styles: Mapping[str, SetStyle]) -> None:
        self._theme = theme
        self._fills = theme.in_color and not looks_logical(key_frames)
        self._hues = {name: oklab(style.line)[1] for name, style in styles.items()}
        self._areas: dict[str, float] = {}
        for drawing in sampled_drawings(key_frames):
            for name, area in Regions(drawing.contours).sets.items():
                self._areas[name] = max(self._areas.get(name, 0.0), area.area)
        self._tint = cache(self._tint_of)
        self._overlaps = lru_cache(maxsize=64)(_overlaps)

    def paint(self, context: PanelContext, contours: Contours) -> Iterator[Area]:
        if not self._fills:
            return
        panel = context.panel
        for name, contour in contours.items():
            tint, opacity = self._tint(Zone([name])), context.opacity(("contour", name))
            yield Area(contour, tint, opacity, ("set", name))
        for zone, rings in self._overlaps(ByValue(contours)).items():
            fades = {name: panel.look.fades.get(("contour", name), 1.0) for name in zone}
            whole = Zone(name for name, fade in fades.items() if fade == 1)
            tint = self._tint(zone)
            if whole != zone:
                tint = blend(self._tint(whole), tint, min(fades.values()))
            yield Area(rings, tint, panel.look.opacity, ("zone", zone_name(zone)), decoration=True)

    def _tint_of(self, zone: Zone) -> Color:
        """The mean hue of its sets. The smaller count for more, so a subset keeps its own."""
        if not zone:
            return self._theme.background
        shift, chroma = self._theme.tint
        hues = [self._hues[name] for name in sorted(zone)]
        shares = [min(_CHROMA_SHARE * abs(hue) / chroma, 1) for hue in hues]
        ways = [share * hue / (abs(hue) or 1) for share, hue in zip(shares, hues, strict=True)]
        usual = max(self._areas.values(), default=0.0) or 1.0
        weights = [usual / (self._areas.get(name) or usual) for name in sorted(zone)]
        mean = complex(np.average(ways, weights=weights))
        if abs(mean) < _TIE:
            aside = 1j * ways[0]
            mean += _TIE * aside * math.copysign(1, (mean / (aside or 1)).real)
        depth = min(1 + _DEEPER * math.log2(len(zone)), _DEEPEST)
        chroma *= (1 + _RICHER * (depth - 1)) * sum(shares) / len(shares)
        lightness, hue = oklab(self._theme.background)
        hue *= max(1 - _NEUTRAL / (abs(hue) or 1), 0)
        return from_oklab(lightness + shift * depth, hue + chroma * mean / (abs(mean) or 1))


def _overlaps(given: ByValue) -> dict[Zone, tuple[Ring, ...]]:
    faces = Regions(given.contours).faces if len(given.contours) > 1 else {}
    return {z: rings_of(shapely.multipolygons(faces[z])) for z in ordered(faces) if len(z) > 1}

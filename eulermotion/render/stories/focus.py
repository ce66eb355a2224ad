"""What a slide is about stays as it is, and the rest is dimmed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from eulermotion.geometry.boxes import grown
from eulermotion.geometry.rings import region_of, rings_of
from eulermotion.model.expressions import Expression
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part
from eulermotion.model.stories.cues import Cue
from eulermotion.render.appearance import Appearance
from eulermotion.render.camera import View
from eulermotion.render.following import DIMMED, dimmed
from eulermotion.render.parts.diagrams import Diagrams
from eulermotion.render.parts.paths import ramp
from eulermotion.render.parts.shading import ZoneAreas
from eulermotion.render.scene import Area, Graphic, is_tint
from eulermotion.render.theme import Theme

_SHIFT = (0.0, 0.3)  # of a transition; the focus shifts early, onto what is about to move
_VEIL = 0.75  # the opacity of the paper that is laid over tints out of focus
_BAND = 2.5  # line widths inside the edge of a region
_AROUND = 5.0  # line widths by which the outside reaches past the diagram


class SlideDiagrams:
    """The diagrams of a frame, as its slide or the slides on either side ask, if it has any."""

    def __init__(self, key_frames: KeyFrames, theme: Theme, appearance: Appearance) -> None:
        self._key_frames, self._theme = key_frames, theme
        self._diagrams = Diagrams(key_frames, theme, appearance)

    def items(self, frame: Frame, view: View) -> list[Graphic]:
        slides = self._key_frames.slides[frame.step : frame.step + 1 + bool(frame.t)]
        if any(slide.cue.focus or slide.cue.hidden for slide in slides):
            return self._in_focus(frame, view, [slide.cue for slide in slides])
        return self._diagrams.items(frame, view)

    def _in_focus(self, frame: Frame, view: View, cues: Sequence[Cue]) -> list[Graphic]:
        theme, share = self._theme, ramp(frame.t, *_SHIFT)

        def level(part: Part) -> float:
            ends = [cue.dimmed[part] for cue in cues if part in cue.dimmed] or [False]
            return ends[0] + (ends[-1] - ends[0]) * share

        def with_faint_tallies(panel: Panel) -> Panel:
            fades = dict(panel.look.fades)
            for part in (("tally", zone) for zone in panel.drawing.tallies):
                fades[part] = fades.get(part, 1) * (1 - (1 - DIMMED) * level(part))
            return panel.with_look(fades=fades)

        frame = replace(frame, panels=tuple(map(with_faint_tallies, frame.panels)))
        items: list[Graphic] = []
        for item in self._diagrams.items(frame, view):
            faint = level(item.owner) if item.owner else 0
            if faint and is_badge(item):  # or its own line would strike the name through
                items.append(replace(item, color=theme.background, owner=None))
            items.append(dimmed(item, theme.ink, faint))
        strengths: dict[tuple[Expression, ...], float] = {}
        for cue, strength in zip(cues, (1 - share, share), strict=False):
            strengths[cue.regions] = strengths.get(cue.regions, 0) + strength
        fills = [place for place, item in enumerate(items, 1) if is_tint(item)]
        marks = [
            mark
            for regions, strength in strengths.items()
            for panel in frame.panels
            if regions and strength
            for mark in _marks(regions, panel, view, theme, strength, bool(fills))
        ]
        # Where there are no tints, a panel's paper could cover the marks.
        place = fills[-1] if fills else len(items)
        return items[:place] + marks + items[place:]


def is_badge(item: Graphic) -> bool:
    return isinstance(item, Area) and item.decoration and (item.owner or "?")[0] == "set"


def area_of(region: Expression, panel: Panel, view: View) -> shapely.Geometry:
    """In pixels."""
    box = view.camera.box(panel.extent or (0, 0, 0, 0))
    box = box if panel.box else grown(box, _AROUND * view.line_width)
    return ZoneAreas(view.contours(panel.drawing), shapely.box(*box)).of_region(region)


def _marks(
    regions: Sequence[Expression],
    panel: Panel,
    view: View,
    theme: Theme,
    strength: float,
    tinted: bool,
) -> Iterator[Area]:
    """A veil over the other tints, and a band inside each region that is not simply a set."""
    areas, strength = (
        [area_of(region, panel, view) for region in regions],
        strength * panel.look.opacity,
    )
    if tinted:
        sets = shapely.union_all([*map(region_of, view.contours(panel.drawing).values())])
        rest = sets.difference(shapely.union_all(areas))
        if rest.area:
            yield Area(rings_of(rest), theme.background, _VEIL * strength, decoration=True)
    edged = shapely.union_all([a for a, r in zip(areas, regions, strict=True) if r.op != "set"])
    if edged.area:
        band = edged.difference(edged.buffer(-_BAND * view.line_width, quad_segs=2))
        opacity = theme.highlight_opacity * strength
        yield Area(rings_of(band), theme.highlight, opacity, decoration=True)

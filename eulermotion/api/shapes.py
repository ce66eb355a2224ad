"""A layout's frames as Shapely geometry, in canvas coordinates with y downwards."""

from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from math import prod
from typing import NamedTuple

import shapely

from eulermotion.model.drawing import LINE_HEIGHT, Mark, SetName, Text
from eulermotion.model.frames import Frame, KeyFrames, Panel, Part
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone, ordered

Colors = Callable[[], Mapping[str, str]]  # working them out is left until they are asked for


@lru_cache(maxsize=4)
def colors_of(key_frames: KeyFrames) -> dict[str, str]:
    from eulermotion.render.set_styles import set_styles
    from eulermotion.render.theme import theme_of

    styles = set_styles(key_frames, theme_of(key_frames.style))
    return {name: style.line for name, style in styles.items()}


class PlacedText(NamedTuple):
    """Words in a picture."""

    text: str  # with a newline between its lines
    at: shapely.Point  # the middle of its box
    size: float  # of the font
    width: float  # of its box
    opacity: float


class PanelGeometry:
    """One unitary diagram."""

    def __init__(self, panel: Panel, colors: Colors) -> None:
        self._own, self._colors = panel, colors

    @property
    def _panel(self) -> Panel:
        return self._own

    @cached_property
    def _regions(self) -> Regions:
        return Regions(self._panel.drawing.contours)

    @property
    def contours(self) -> dict[str, shapely.Geometry]:
        """The area of each set that has a curve."""
        return dict(self._regions.sets)

    @property
    def zones(self) -> dict[Zone, shapely.Geometry]:
        """The area of each zone but the outside, by the frozenset of the sets that contain it."""
        return self._areas(self._regions.zones().difference(self._panel.drawing.margins or ()))

    @property
    def margins(self) -> dict[Zone, shapely.Geometry]:
        """The same for the empty zones that are drawn only to keep the contours apart."""
        return self._areas(self._panel.drawing.margins or frozenset())

    def _areas(self, zones: frozenset[Zone]) -> dict[Zone, shapely.Geometry]:
        return {zone: shapely.union_all(self._regions.pieces(zone)) for zone in ordered(zones)}

    @property
    def shaded(self) -> frozenset[Zone]:
        return self._panel.drawing.shaded

    @property
    def elements(self) -> dict[str, shapely.Point]:
        return {name: shapely.Point(mark.at) for name, mark in self._panel.drawing.elements.items()}

    @property
    def spiders(self) -> dict[str, shapely.Geometry]:
        """Each one's feet as points, and then its legs as lines."""
        return {
            name: shapely.GeometryCollection(
                [*map(shapely.Point, s.feet)]
                + [shapely.LineString([s.feet[a], s.feet[b]]) for a, b in s.legs]
            )
            for name, s in self._panel.drawing.spiders.items()
        }

    @property
    def box(self) -> shapely.Polygon | None:
        """The rectangle round a logical diagram."""
        return shapely.box(*self._panel.box) if self._panel.box else None

    @property
    def colors(self) -> dict[str, str]:
        """Of each set, as #rrggbb."""
        drawing, colors = self._panel.drawing, self._colors()
        return {name: colors[name] for name in (*drawing.contours, *drawing.empty_sets)}

    @property
    def opacities(self) -> dict[tuple[str, str | Zone], float]:
        """From 0 to 1, by ("set", name), ("element", name), ("spider", name), ("shading", zone)."""
        drawing = self._panel.drawing
        parts: list[tuple[str, str | Zone]] = [("element", name) for name in drawing.elements]
        parts += [("spider", name) for name in drawing.spiders]
        parts += [("shading", zone) for zone in ordered(drawing.shaded)]
        found: dict[tuple[str, str | Zone], float] = {
            ("set", name): self._opacity(("contour", name)) for name in drawing.contours
        }
        return found | {part: self._opacity(part) for part in parts}

    @property
    def names(self) -> dict[str, PlacedText]:
        """Of the sets."""
        return {
            name: self._placed(own, ("contour" if own.foot else "empty", name), ("name", name))
            for name, own in self._panel.names.items()
        }

    @property
    def zone_names(self) -> dict[Zone, PlacedText]:
        """Of the overlaps that have one."""
        return {z: self._placed(n, ("zone name", z)) for z, n in self._panel.zone_names.items()}

    @property
    def labels(self) -> dict[str, PlacedText]:
        """Of the elements and the spiders that have one."""
        marks, spiders = self._panel.drawing.elements.items(), self._panel.drawing.spiders.items()
        found = {name: self._placed(mark, ("element", name)) for name, mark in marks if mark.lines}
        return found | {n: self._placed(s.label, ("spider", n)) for n, s in spiders if s.label}

    @property
    def numbers(self) -> dict[Zone, PlacedText]:
        """Of the zones, where those show numbers."""
        return {z: self._placed(t, ("tally", z)) for z, t in self._panel.drawing.tallies.items()}

    def _placed(self, own: Mark | SetName | Text, *parts: Part) -> PlacedText:
        lines = [own.text] if isinstance(own, Text) else own.lines
        em, at = own.size[1] / (LINE_HEIGHT * len(lines)), shapely.Point(own.at)
        return PlacedText("\n".join(lines), at, em, own.size[0], self._opacity(*parts))

    def _opacity(self, *parts: Part) -> float:
        look = self._panel.look
        return float(prod((look.fades.get(part, 1.0) for part in parts), start=look.opacity))


class FrameGeometry(PanelGeometry):
    """One step, or one moment. Unless it is a formula, it has one panel, and answers for it."""

    def __init__(self, frame: Frame, colors: Colors) -> None:
        self._frame, self._colors = frame, colors
        self.label = frame.label
        self.panels = tuple(PanelGeometry(panel, colors) for panel in frame.panels)

    def __repr__(self) -> str:
        return f"<Frame {self.label!r}; panels: {len(self.panels)}>"

    @property
    def _panel(self) -> Panel:
        if len(self.panels) != 1:
            raise ValueError(f"this step has {len(self.panels)} diagrams; take one from .panels")
        return self._frame.panels[0]


def frame_of(geometry: FrameGeometry) -> Frame:
    """For the package's own use."""
    return geometry._frame

"""A scene as matplotlib's own patches and text, whose sizes follow the axes."""

import atexit
import re
import shutil
import tempfile
from collections.abc import Sequence
from copy import copy
from functools import cache
from pathlib import Path as File
from typing import Any

import numpy as np
import shapely
import uharfbuzz as hb
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.text import Text

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.rings import region_of
from eulermotion.labels.fonts import Font
from eulermotion.model.style import Typeface
from eulermotion.render.backends.glyphs import line_outline
from eulermotion.render.color import blend
from eulermotion.render.grouping import name_of
from eulermotion.render.scene import Area, Color, Dot, Graphic, Label, Scene, Stroke

_LEAST_POINTS = 1.0  # matplotlib sets no text smaller
_PLAIN = re.compile("[ -\u02ff\u0370-\u052f\u1e00-\u21ff]+")  # needs no shaping


class _Blended(Artist):
    """PostScript has no transparency, so there it has the colour that it would have on `paper`."""

    paper: Color

    def draw(self: Any, renderer: Any) -> None:
        if self.get_alpha() in (None, 1) or self.figure.canvas.get_default_filetype() != "ps":
            super().draw(renderer)
            return
        part = "color" if isinstance(self, Text) else "facecolor" if self.fill else "edgecolor"
        color = blend(self.paper, to_hex(getattr(self, f"get_{part}")()), self.get_alpha())
        solid = copy(self)
        solid.set(alpha=1, **{part: color})
        solid.draw(renderer)


class _Patch(_Blended, PathPatch):
    pass


def draw(scene: Scene, ax: Axes) -> None:
    """The axes' data coordinates become the scene's pixels."""
    if not scene.transparent:
        ax.add_patch(Rectangle((0, 0), scene.width, scene.height, fc=scene.background, lw=0))
    for item in scene.items:
        for artist in _artists(item, scene.font):
            artist.paper = scene.background
            artist.set(alpha=item.opacity if artist.get_alpha() is None else 0, zorder=1)
            artist.set(label=f"_{name_of(item)}", in_layout=False, clip_on=True)
            if isinstance(artist, Text):
                ax.add_artist(artist)
            elif isinstance(artist, PathPatch):
                ax.add_patch(artist)
    ax.set(xlim=(0, scene.width), ylim=(scene.height, 0), aspect="equal")
    ax.set_axis_off()


def _artists(item: Graphic, font: Typeface) -> list[_Blended]:
    match item:
        case Stroke():
            return [_Line(item)] if item.paths else []
        case Dot():
            return [_filled(Path.circle(item.at, item.radius), item)]
        case Area() if item.rings:
            return [_filled(_path(_by_winding(item.rings), True, False), item)]
        case Label() if item.text.strip():
            return _words(item, font)
    return []


def _by_winding(rings: tuple[Floats, ...]) -> Sequence[Floats]:
    """Matplotlib has no even-odd rule, so holes must run the other way."""
    if len(rings) < 2:
        return rings
    polygons = shapely.get_parts(shapely.orient_polygons(region_of(rings)))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons)] or rings[:1]


def _filled(path: Path, item: Graphic) -> _Patch:
    return _Patch(path, facecolor=item.color, edgecolor="none", linewidth=0, snap=False)


def _words(label: Label, font: Typeface) -> list[_Blended]:
    """What needs more than one font, or shaping, is drawn as outlines over unseen text."""
    line, start = label.shaped(font)
    fonts = {glyph.font for glyph in line.glyphs}
    plain = len(fonts) == 1 and not line.parts and _PLAIN.fullmatch(line.text)
    if plain:
        return [_Words(label, line.text, fonts.pop())]
    rings = [ring * label.size + start for ring in line_outline(line)]
    unseen = _Words(label, line.text, None)
    return [unseen, _filled(_path(rings, True, True), label)] if rings else [unseen]


def _path(paths: Sequence[Floats], closed: bool, cubic: bool) -> Path:
    step = Path.CURVE4 if cubic else Path.LINETO
    points = [np.concatenate([path, path[:closed]]) for path in paths]
    codes = [
        [Path.MOVETO, *[step] * (len(p) - 1), *([Path.CLOSEPOLY] if closed else [])] for p in paths
    ]
    return Path(np.concatenate(points), np.concatenate(codes))


def _points_per_unit(artist: Any) -> float:
    (_, low), (_, high) = artist.axes.transData.transform([(0, 0), (0, 1)])
    return abs(high - low) * 72 / artist.axes.figure.dpi


class _Line(_Patch):
    def __init__(self, stroke: Stroke) -> None:
        path = _path(stroke.paths, stroke.closed, False)
        look: dict[str, Any] = {"capstyle": "round", "joinstyle": "round", "snap": False}
        super().__init__(path, fill=False, edgecolor=stroke.color, **look)
        self._width = stroke.width
        if stroke.dash:  # matplotlib counts these in line widths
            self.set_linestyle((0, tuple(length / stroke.width for length in stroke.dash)))

    def draw(self, renderer: Any) -> None:
        self.set_linewidth(self._width * _points_per_unit(self))
        super().draw(renderer)


class _Words(_Blended, Text):
    """With no font it is only there to be found."""

    def __init__(self, label: Label, text: str, font: Font | None) -> None:
        side = ("left", "center", "right")[round(2 * label.align)]
        look: dict[str, Any] = {"ha": side, "va": "baseline", "usetex": False, "parse_math": False}
        super().__init__(*label.at, text, color=label.color, **look)
        self._em, self._seen = label.size, font is not None
        if font:
            families = [font.family, "sans-serif"]  # for an SVG that names its fonts
            face = FontProperties(family=families, weight=font.weight, fname=_static(font))
            self.set_fontproperties(face)
        else:
            self.set_alpha(0)

    def _fit(self) -> bool:
        points = self._em * _points_per_unit(self)
        self.set_fontsize(max(points, _LEAST_POINTS))
        return points >= _LEAST_POINTS

    def draw(self, renderer: Any) -> None:
        if self._fit() and self._seen:
            super().draw(renderer)

    def get_window_extent(self, *arguments: Any, **keywords: Any) -> Any:
        self._fit()
        return super().get_window_extent(*arguments, **keywords)


@cache
def _static(font: Font) -> File:
    """Matplotlib takes a font from a file, and a variable one only at its first weight."""
    folder = tempfile.mkdtemp(prefix="eulermotion-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    path = File(folder, "font.otf" if font.is_cff else "font.ttf")
    data, face = font.subset(characters="".join(map(chr, range(0x2200)))), font.shaper.face
    if face.has_var_data and (name := face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME)):
        # Its weights share this name, by which EPS and SVG tell fonts apart. The length must stay.
        own = f"{name[:-4]}{font.weight:04}"
        data = data.replace(name.encode("utf-16-be"), own.encode("utf-16-be"))
    path.write_bytes(data)
    return path

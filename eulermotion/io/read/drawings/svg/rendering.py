"""A second opinion on what was read: the edges in a rendering of the file."""

import io
import re
from collections.abc import Sequence
from functools import cache
from xml.etree.ElementTree import Element, tostring

import numpy as np
import resvg_py
import shapely
from PIL import Image, ImageDraw

from eulermotion.geometry.arrays import Flags, Floats, Ints
from eulermotion.io.read.drawings.svg.figures import Figure, Picture
from eulermotion.support.names import warn

_SIDE = 800  # pixels
_EDGE = 4  # of 255: the least step in colour that is an edge
_REACH = 3  # pixels between an outline and its edge
_UNSEEN = 0.05  # with less of its outline on view, a shape is hidden
_SEEN, _SEEN_IF_DASHED = 0.85, 0.3
_UNEXPLAINED = 200  # pixels of edge that belong to no shape; fewer may be an arrowhead
# Text needs fonts, and the rest could open other files or take very long.
_LEFT_OUT = {"text", "foreignObject", "image", "filter", "style", "script", "marker", "metadata"}


class Rendering:
    def __init__(self, root: Element, picture: Picture) -> None:
        points = np.concatenate([line for figure in picture.figures for line in figure.lines])
        low, high = points.min(axis=0), points.max(axis=0)
        low, high = low - (high - low).max() / 50, high + (high - low).max() / 50
        if picture.page:
            low, high = np.reshape(picture.page.bounds, (2, 2))
        self._origin, self._scale = low, _SIDE / (high - low).max()
        self._size = np.maximum(np.ceil((high - low) * self._scale), 2).astype(int)
        self._edges = _edges(root, [*low, *(self._size / self._scale)], self._size)
        self._near_edges = None if self._edges is None else _grown(self._edges, _REACH)
        self._share_seen = cache(self._share_on_edges)

    def _pixels(self, line: shapely.Geometry) -> Floats:
        page = shapely.box(*self._origin, *(self._origin + self._size / self._scale))
        points = shapely.get_coordinates((line & page).segmentize(1 / self._scale))
        return np.clip((points - self._origin) * self._scale, 0, self._size - 1).astype(int)

    def _share_on_edges(self, shape: Figure) -> float:
        if self._near_edges is None:
            return 1.0
        line, half = shape.area.boundary, shape.stroke_width / 2
        # A wide stroke has its edges well to each side of the outline.
        lines = [line] + [shape.area.buffer(side).boundary for side in (half, -half) if half]
        found = [self._pixels(line) for line in lines if not line.is_empty]
        shares = [self._near_edges[y, x].mean() for x, y in (p.T for p in found) if len(x)]
        return float(max(shares, default=0.0))

    def is_hidden(self, shape: Figure) -> bool:
        return self._share_seen(shape) < _UNSEEN

    def is_partly_hidden(self, shape: Figure) -> bool:
        return self._share_seen(shape) < (_SEEN_IF_DASHED if shape.dashed else _SEEN)

    def warn_of_unread(self, figures: Sequence[Figure], source: str) -> None:
        if self._edges is None:
            warn(source, "the file could not be rendered, to compare it with what was read")
            return
        known = Image.new("1", tuple(self._size.tolist()))
        pen = ImageDraw.Draw(known)
        for figure in figures:
            width = min(round(figure.stroke_width * self._scale) + 1, _SIDE)
            closed = [np.vstack([ring, ring[:1]]) for ring in figure.rings]
            for line in (*figure.lines, *closed):
                points = np.clip((line - self._origin) * self._scale, -10 * _SIDE, 10 * _SIDE)
                pen.line(points.ravel().tolist(), 1, width, joint="curve")
                if figure.fill == () and len(points) > 2:  # a pattern has edges all over
                    pen.polygon(points.ravel().tolist(), 1)
        unread = np.argwhere(self._edges & ~_grown(np.array(known), _REACH))
        if len(unread) > _UNEXPLAINED:
            y, x = unread[len(unread) // 2] / self._scale + self._origin[::-1]
            warn(source, f"the picture shows something near ({x:.4g}, {y:.4g}) that was not read")


def _grown(flags: Flags, pixels: int) -> Flags:
    from scipy.ndimage import maximum_filter

    return np.asarray(maximum_filter(flags, 2 * pixels + 1))


def _edges(root: Element, view: Sequence[float], size: Ints) -> Flags | None:
    plain = _plain(root)
    plain.attrib.pop("transform", None)
    plain.attrib |= {"width": f"{size[0]}", "height": f"{size[1]}", "preserveAspectRatio": "none"}
    plain.set("viewBox", " ".join(f"{number:.9g}" for number in view))
    plain.set("xmlns", "http://www.w3.org/2000/svg")
    try:
        data = resvg_py.svg_to_bytes(
            svg_string=tostring(plain, "unicode"), skip_system_fonts=True, dpi=96
        )
    except ValueError:
        return None
    # On white, as a browser shows it, and also on grey if it is meant for a dark page.
    image = Image.open(io.BytesIO(data)).convert("RGBA")
    steps: Flags = np.zeros((image.height, image.width), np.bool_)
    for ground in ("white", "grey")[: 1 + _is_for_dark(np.array(image))]:
        shown = Image.alpha_composite(Image.new("RGBA", image.size, ground), image)
        channels = np.array(shown.split()[:3], np.int16)
        steps[1:] |= abs(np.diff(channels, axis=1)).max(axis=0) >= _EDGE
        steps[:, 1:] |= abs(np.diff(channels, axis=2)).max(axis=0) >= _EDGE
    # The page's own edge falls within the last pixel.
    steps[-2:], steps[:, -2:] = False, False
    return steps


def _is_for_dark(pixels: Floats) -> bool:
    """Whether all that it paints is white."""
    return bool((pixels[pixels[..., 3] > 0][:, :3] > 255 - 4 * _EDGE).all())


def _plain(element: Element) -> Element:
    kept = {k: v for k, v in element.attrib.items() if k != "filter" and not k.startswith("data-")}
    if "transform" in kept:  # the renderer knows no CSS units here
        kept["transform"] = re.sub("px|deg", "", kept["transform"])
    if not kept.get("href", "#").startswith("#"):
        del kept["href"]
    copy = Element("g" if element.tag in _LEFT_OUT else element.tag, kept)
    copy.extend([] if element.tag in _LEFT_OUT else map(_plain, element))
    return copy

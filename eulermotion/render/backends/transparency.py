"""A scene for a page that shows through.

Tints, and anything in the background's colour, hide what is under them. Here that is cut away
instead, and a tint becomes the faintest paint that looks the same on the theme's background.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np
import shapely
from shapely.ops import substring

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.boxes import centre_of
from eulermotion.geometry.rings import region_of, rings_of
from eulermotion.render.cropping import box_of
from eulermotion.render.scene import (
    Area,
    Color,
    Dot,
    Graphic,
    Label,
    Scene,
    Stroke,
    channels,
    is_tint,
)

_INVISIBLE = 0.002  # less opacity changes no pixel
_SPECK = 0.05  # square pixels

_Cover = tuple[shapely.Geometry, float]  # with its opacity


def transparent(scene: Scene) -> Scene:
    covers: list[_Cover] = []
    found: list[Graphic] = []
    for item in reversed(scene.items):
        paper = isinstance(item, Area | Dot) and item.color == scene.background
        box = box_of(item, scene.font)
        if box and not paper:
            shown = _faint(item, scene.background) if is_tint(item) else item
            extent = shapely.box(*box)
            over = [cover for cover in covers if cover[0].intersects(extent)]
            found += _under(shown, over, shapely.Point(centre_of(box))) if over else [shown]
        if box and not isinstance(item, Label) and (paper or is_tint(item)):
            covers.append((_ink(item), item.opacity))
            shapely.prepare(covers[-1][0])
    items = tuple(item for item in reversed(found) if item.opacity > _INVISIBLE)
    return replace(scene, items=items, transparent=True)


def _faint(tint: Graphic, background: Color) -> Graphic:
    under = np.array(channels(background))
    change = channels(tint.color) - under
    reach = np.where(change > 0, 1 - under, under)
    opacity = max(float((abs(change) / np.maximum(reach, 1e-9)).max()), 1e-9)
    color = bytes(np.rint(255 * (under + change / opacity).clip(0, 1)).astype(int).tolist())
    return replace(tint, color=f"#{color.hex()}", opacity=opacity * tint.opacity)


def _under(item: Graphic, covers: list[_Cover], middle: shapely.Point) -> list[Graphic]:
    """Text and dots go or stay whole."""
    if isinstance(item, Label | Dot):
        left = np.prod([1 - opacity for area, opacity in covers if area.contains(middle)])
        return [replace(item, opacity=item.opacity * float(left))]
    whole = _ink(item)
    pieces = {item.opacity: whole}
    for area, opacity in (cover for cover in covers if cover[0].intersects(whole)):
        parts: dict[float, list[shapely.Geometry]] = {}
        for own, piece in pieces.items():
            parts.setdefault(own, []).append(piece.difference(area))
            if own * (1 - opacity) > _INVISIBLE:
                parts.setdefault(own * (1 - opacity), []).append(piece.intersection(area))
        pieces = {own: _solid(some) for own, some in parts.items()}
    if pieces[item.opacity].area > whole.area - _SPECK:
        return [item]
    return [
        Area(rings, item.color, opacity, item.owner, decoration=item.decoration)
        for opacity, piece in pieces.items()
        if (rings := rings_of(piece))
    ]


def _solid(shapes: list[shapely.Geometry]) -> shapely.Geometry:
    parts = shapely.get_parts(shapes)
    parts = parts[shapely.area(parts) > _SPECK]
    return shapely.union_all(parts) if len(shapes) > 1 else shapely.MultiPolygon([*parts])


def _ink(item: Area | Stroke | Dot) -> shapely.Geometry:
    if isinstance(item, Dot):
        return shapely.Point(item.at).buffer(item.radius)
    if isinstance(item, Area):
        return region_of(tuple(ring for ring in item.rings if len(ring) > 2))
    lines = [line for path in item.paths for line in _dashes(path, item)]
    return shapely.GeometryCollection(lines).buffer(item.width / 2, quad_segs=4)


def _dashes(path: Floats, stroke: Stroke) -> Iterator[shapely.Geometry]:
    line, start = shapely.LineString([*path, path[0 if stroke.closed else -1]]), 0.0
    for number, length in enumerate(cycle(stroke.dash or [np.inf])):
        if number % 2 == 0:
            yield substring(line, start, start + length) if stroke.dash else line
        if (start := start + length) >= line.length:
            return

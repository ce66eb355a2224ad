"""The fast rasteriser. Importing this fails where libcairo does not load."""

import math
import sys
from collections.abc import Iterable
from functools import lru_cache

import cairocffi
import numpy as np
from cairocffi import cairo, ffi
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.labels.shaping import Line
from eulermotion.model.style import Typeface
from eulermotion.render.backends.glyphs import line_outline, split, stamp_for
from eulermotion.render.scene import Area, Dot, Graphic, Label, Stroke, channels

if sys.byteorder != "little":
    raise ImportError("the channels are ordered for little-endian machines")

_Stamp = tuple[cairocffi.ImageSurface, int, int]  # coverage, and its corner from the origin


def paint(
    pixels: NDArray[np.uint8],
    window: tuple[slice, slice],
    items: Iterable[Graphic],
    font: Typeface,
) -> None:
    (height, width, _), (rows, columns) = pixels.shape, window
    surface = cairocffi.ImageSurface(
        cairocffi.FORMAT_ARGB32, width, height, pixels.reshape(-1).data, width * 4
    )
    context = cairocffi.Context(surface)
    context.rectangle(
        columns.start, rows.start, columns.stop - columns.start, rows.stop - rows.start
    )
    context.clip()
    context.set_fill_rule(cairocffi.FILL_RULE_EVEN_ODD)
    context.set_line_cap(cairocffi.LINE_CAP_ROUND)
    context.set_line_join(cairocffi.LINE_JOIN_ROUND)
    # Cairo stores blue first. With red and blue swapped going in, the bytes come out as RGBA.
    for item in items:
        context.set_source_rgba(*channels(item.color)[::-1], item.opacity)
        match item:
            case Area():
                _trace(context, _path(item.rings, True))
                context.fill()
            case Stroke():
                _trace(context, _path(item.paths, item.closed))
                context.set_line_width(item.width)
                context.set_dash(item.dash)
                context.stroke()
            case Dot():
                pixel, phase = split(item.at)
                _press(context, _dot_stamp(round(item.radius, 2), phase), pixel)
            case Label():
                line, size, pixel, phase = stamp_for(item, font)
                _press(context, _text_stamp(line, size, phase), pixel)
    surface.finish()


def _path(paths: Iterable[Floats], closed: bool, cubic: bool = False) -> Floats:
    """Paths as cairo holds them in memory: a header, then its points, 16 bytes each."""
    verb, points = (cairocffi.PATH_CURVE_TO, 3) if cubic else (cairocffi.PATH_LINE_TO, 1)
    blocks = [np.empty((0, 2))]
    for path in paths:
        count = (len(path) - 1) // points
        block = np.empty((2 + count * (points + 1) + closed, 2))
        headers = block.view(np.int32)[:, :2]
        headers[0], block[1] = (cairocffi.PATH_MOVE_TO, 2), path[0]
        body = slice(2, 2 + count * (points + 1))
        block[body].reshape(count, points + 1, 2)[:, 1:] = path[1:].reshape(count, points, 2)
        headers[body][:: points + 1] = verb, points + 1
        if closed:
            headers[-1] = cairocffi.PATH_CLOSE_PATH, 1
        blocks.append(block)
    return np.concatenate(blocks)


def _trace(context: cairocffi.Context, path: Floats) -> None:
    """Hand over a whole path in one call: a call for each point costs more than drawing it."""
    data = ffi.cast("cairo_path_data_t *", ffi.from_buffer(path))
    whole = ffi.new("cairo_path_t *", {"data": data, "num_data": len(path)})
    cairo.cairo_append_path(context._pointer, whole)


def _press(context: cairocffi.Context, stamp: _Stamp, pixel: tuple[int, int]) -> None:
    coverage, left, top = stamp
    context.mask_surface(coverage, pixel[0] + left, pixel[1] + top)


def _blank(low: Point, high: Point, phase: Point) -> tuple[_Stamp, cairocffi.Context]:
    left, top = math.floor(low[0]), math.floor(low[1])
    size = math.ceil(high[0]) + 1 - left, math.ceil(high[1]) + 1 - top
    coverage = cairocffi.ImageSurface(cairocffi.FORMAT_A8, *size)
    context = cairocffi.Context(coverage)
    context.translate(phase[0] - left, phase[1] - top)
    return (coverage, left, top), context


@lru_cache(maxsize=512)
def _dot_stamp(radius: float, phase: Point) -> _Stamp:
    stamp, context = _blank((-radius, -radius), (radius, radius), phase)
    context.set_tolerance(0.01)
    context.arc(0, 0, radius, 0, math.tau)
    context.fill()
    return stamp


@lru_cache(maxsize=4096)
def _text_stamp(line: Line, size: float, phase: Point) -> _Stamp:
    path, (left, top, right, bottom) = _text_path(line)
    stamp, context = _blank((left * size, top * size), (right * size, bottom * size), phase)
    if size > 0:
        context.scale(size)
        _trace(context, path)
        context.fill()
    return stamp


@lru_cache(maxsize=1024)
def _text_path(line: Line) -> tuple[Floats, list[float]]:
    rings = line_outline(line)
    points = np.concatenate([np.zeros((1, 2)), *rings])
    return _path(rings, True, True), [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]

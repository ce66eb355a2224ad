"""The rasteriser that comes in a wheel. On Linux, importing it fails without libEGL and libGL."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import skia
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Floats
from eulermotion.labels.shaping import Line
from eulermotion.model.style import Typeface
from eulermotion.render.backends.glyphs import line_outline, stamp_for
from eulermotion.render.scene import Area, Dot, Graphic, Label, Stroke, channels


def paint(
    pixels: NDArray[np.uint8],
    window: tuple[slice, slice],
    items: Iterable[Graphic],
    font: Typeface,
) -> None:
    canvas = skia.Canvas(pixels, skia.kRGBA_8888_ColorType, skia.kPremul_AlphaType)
    rows, columns = window
    canvas.clipRect(skia.Rect(columns.start, rows.start, columns.stop, rows.stop))
    brush = skia.Paint(AntiAlias=True)
    for item in items:
        brush.setColor4f(_color(item.color, item.opacity))
        match item:
            case Area():
                canvas.drawPath(_path(item.rings, True), brush)
            case Stroke():
                canvas.drawPath(_path(item.paths, item.closed), _pen(item, brush))
            case Dot():
                canvas.drawCircle(*item.at, item.radius, brush)
            case Label():
                line, size, pixel, phase = stamp_for(item, font)
                coverage, left, top = _text_stamp(line, size, phase)
                canvas.drawImage(coverage, pixel[0] + left, pixel[1] + top, paint=brush)


def _pen(stroke: Stroke, brush: skia.Paint) -> skia.Paint:
    pen = skia.Paint(brush)
    pen.setStyle(skia.Paint.kStroke_Style)
    pen.setStrokeCap(skia.Paint.kRound_Cap)
    pen.setStrokeJoin(skia.Paint.kRound_Join)
    pen.setStrokeWidth(stroke.width)
    if stroke.dash:
        pen.setPathEffect(skia.DashPathEffect.Make(list(stroke.dash), 0))
    return pen


@lru_cache(maxsize=256)
def _color(color: str, opacity: float) -> skia.Color4f:
    return skia.Color4f(*channels(color), opacity)


def _path(paths: Iterable[Floats], closed: bool) -> skia.Path:
    whole = skia.Path()
    whole.setFillType(skia.PathFillType.kEvenOdd)
    for path in paths:
        whole.addPoly(list(map(skia.Point, *path.T.tolist())), closed)
    return whole


@lru_cache(maxsize=4096)
def _text_stamp(line: Line, size: float, phase: tuple[float, float]) -> tuple[skia.Image, int, int]:
    """Coverage, and its corner from the origin."""
    path = skia.Path()
    _text_path(line).transform(skia.Matrix.Translate(*phase).preScale(size, size), path)
    box = path.getBounds().roundOut().makeOutset(1, 1)
    surface = skia.Surface.MakeRaster(skia.ImageInfo.MakeA8(box.width(), box.height()))
    surface.getCanvas().translate(-box.left(), -box.top())
    surface.getCanvas().drawPath(path, skia.Paint(AntiAlias=True))
    return surface.makeImageSnapshot(), box.left(), box.top()


@lru_cache(maxsize=1024)
def _text_path(line: Line) -> skia.Path:
    path = skia.Path()
    for ring in line_outline(line):
        path.moveTo(*ring[0].tolist())
        for piece in ring[1:].reshape(-1, 6).tolist():
            path.cubicTo(*piece)
        path.close()
    return path

"""A scene as pixels: through libcairo where it loads, or else Skia, or at the last resvg."""

import io
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from importlib import import_module

import numpy as np
from numpy.typing import NDArray

from eulermotion.model.style import Typeface
from eulermotion.render.scene import Graphic, Scene
from eulermotion.support.errors import InputError

Pixels = NDArray[np.uint8]
Window = tuple[slice, slice]  # rows and columns
Painter = Callable[[Pixels, Window, Iterable[Graphic], Typeface], None]

NO_CAIRO = "EULERMOTION_NO_CAIRO"  # set it to 1 to draw as a machine without libcairo does

_LONGEST_SIDE = 32_767  # cairo's limit
_MOST_PIXELS = 150_000_000  # 600 MB; only the strip of a very long sequence is larger


def rgba(scene: Scene) -> Pixels:
    """A contiguous (height, width, 4) array, premultiplied. Threads may call this at once."""
    pixels = blank(scene)
    if (paint := painter()) is None:
        return _paint_with_resvg(scene)
    paint(pixels, np.s_[0 : scene.height, 0 : scene.width], scene.items, scene.font)
    return pixels


def blank(scene: Scene) -> Pixels:
    if max(scene.width, scene.height) > _LONGEST_SIDE or scene.width * scene.height > _MOST_PIXELS:
        size = f"{scene.width} by {scene.height} pixels"
        raise InputError(f"a picture of {size} is too large; save it as SVG or PDF")
    pixels = np.empty((scene.height, scene.width, 4), np.uint8)
    clear(pixels, np.s_[:, :], scene)
    return pixels


def clear(pixels: Pixels, window: Window, scene: Scene) -> None:
    background = np.frombuffer(bytes.fromhex(f"{scene.background[1:]}ff"), np.uint32)
    pixels.view(np.uint32)[window] = 0 if scene.transparent else background[0]


def rgb(scene: Scene) -> Pixels:
    """A (height, width, 3) view of `rgba`. Packing it takes about as long as drawing did."""
    return rgba(scene)[..., :3]


def straight(pixels: Pixels) -> Pixels:
    """Not premultiplied, as files have them."""
    from PIL import Image

    return np.asarray(Image.frombytes("RGBa", pixels.shape[1::-1], pixels.data).convert("RGBA"))


def png(scene: Scene) -> bytes:
    from PIL import Image, PngImagePlugin

    from eulermotion.labels.shaping import printable

    notes = PngImagePlugin.PngInfo()
    for key, text in (("Title", scene.title), ("Description", scene.description)):
        if text:
            notes.add_itxt(key, printable(text))
    file = io.BytesIO()
    dpi = (72 / scene.pixel,) * 2 if scene.pixel else None
    pixels = straight(rgba(scene)) if scene.transparent else rgba(scene)
    Image.fromarray(pixels).convert("RGBA" if scene.transparent else "RGB").save(
        file, "PNG", pnginfo=notes, dpi=dpi
    )
    return file.getvalue()


def painter() -> Painter | None:
    """The quickest that loads. Each paints items over a window of a picture."""
    names = ("cairo", "skia")[os.environ.get(NO_CAIRO, "0") not in ("", "0") :]
    return next(filter(None, map(_loaded, names)), None)


@cache
def _loaded(name: str) -> Painter | None:
    try:
        return import_module(f"eulermotion.render.backends.{name}").paint
    except (ImportError, OSError):
        return None


def _paint_with_resvg(scene: Scene) -> Pixels:
    import resvg_py
    from PIL import Image

    from eulermotion.render.backends.svg import outlined_svg

    data = resvg_py.svg_to_bytes(
        svg_string=outlined_svg(replace(scene, pixel=None)), skip_system_fonts=True
    )
    return np.array(Image.open(io.BytesIO(data)).convert("RGBA").convert("RGBa"))

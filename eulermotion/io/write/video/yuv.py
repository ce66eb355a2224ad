"""Pixels as video stores them: BT.709, limited range, with colour at half resolution.

ffmpeg can convert too, but that and piping it 4 bytes a pixel cost more than encoding does.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from eulermotion.render.backends.raster import Pixels, Window
from eulermotion.support.kernels import kernel


def yuv420(pixels: Pixels, windows: Iterable[Window], planes: Pixels | None = None) -> Pixels:
    """The Y, Cb and Cr planes, one after another, of an RGBA picture with even sides.

    Only the windows are converted, in place in any `planes` of the picture before.
    """
    height, width, _ = pixels.shape
    planes = np.empty(height * width * 3 // 2, np.uint8) if planes is None else planes
    luma, blue, red = np.split(planes, [height * width, height * width * 5 // 4])
    for rows, columns in windows:
        box = columns.start, rows.start, columns.stop, rows.stop
        _convert(pixels.view("<u4").reshape(-1), width, box, luma, blue, red)
    return planes


@kernel
def _convert(
    pixels: NDArray[np.uint32],
    width: int,
    box: tuple[int, int, int, int],
    luma: Pixels,
    blue: Pixels,
    red: Pixels,
) -> None:
    """The standard's weights, in units of 2**-16. Flat loops let the compiler vectorise."""
    left, top, right, bottom = box
    for row in range(top, bottom):
        line, luma_row = pixels[row * width + left :], luma[row * width + left :]
        for x in range(right - left):
            r, g, b = line[x] & 255, line[x] >> 8 & 255, line[x] >> 16 & 255
            luma_row[x] = (11966 * r + 40254 * g + 4064 * b + (33 << 15)) >> 16
    for row in range(top, bottom, 2):
        upper, lower = pixels[row * width + left :], pixels[(row + 1) * width + left :]
        first = row * width // 4 + left // 2
        blue_row, red_row = blue[first:], red[first:]
        for x in range((right - left) // 2):
            p, q, s, t = upper[2 * x], upper[2 * x + 1], lower[2 * x], lower[2 * x + 1]
            r = (p & 255) + (q & 255) + (s & 255) + (t & 255)
            g = (p >> 8 & 255) + (q >> 8 & 255) + (s >> 8 & 255) + (t >> 8 & 255)
            b = (p >> 16 & 255) + (q >> 16 & 255) + (s >> 16 & 255) + (t >> 16 & 255)
            blue_row[x] = (28784 * b - 6596 * r - 22188 * g + (257 << 17)) >> 18
            red_row[x] = (28784 * r - 26145 * g - 2639 * b + (257 << 17)) >> 18

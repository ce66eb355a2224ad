"""Pixels as video stores them: BT.709, limited range, with colour at half resolution.

ffmpeg can convert too, but that and piping it 4 bytes a pixel cost more than encoding does.
"""

import numpy as np
from numpy.typing import NDArray

from eulermotion.render.backends.raster import Pixels
from eulermotion.support.kernels import kernel


def yuv420(pixels: Pixels, rows: slice = np.s_[:], planes: Pixels | None = None) -> Pixels:
    """The Y, Cb and Cr planes, one after another, of an RGBA picture with even sides.

    Given the `planes` of the picture before, it converts only these rows, in place.
    """
    height, width, _ = pixels.shape
    planes = np.empty(height * width * 3 // 2, np.uint8) if planes is None else planes
    top, bottom, _ = rows.indices(height)
    luma, *colors = np.split(planes, [height * width, height * width * 5 // 4])
    blue, red = (plane[top * width // 4 : bottom * width // 4] for plane in colors)
    _convert(pixels[rows].view("<u4").reshape(-1), width, luma[top * width :], blue, red)
    return planes


@kernel
def _convert(
    pixels: NDArray[np.uint32], width: int, luma: Pixels, blue: Pixels, red: Pixels
) -> None:
    """The standard's weights, in units of 2**-16. Flat loops let the compiler vectorise."""
    for i in range(len(pixels)):
        r, g, b = pixels[i] & 255, pixels[i] >> 8 & 255, pixels[i] >> 16 & 255
        luma[i] = (11966 * r + 40254 * g + 4064 * b + (33 << 15)) >> 16
    half = width // 2
    for row in range(len(blue) // half):
        upper, lower = pixels[2 * row * width :], pixels[(2 * row + 1) * width :]
        blue_row, red_row = blue[row * half :], red[row * half :]
        for x in range(half):
            p, q, s, t = upper[2 * x], upper[2 * x + 1], lower[2 * x], lower[2 * x + 1]
            r = (p & 255) + (q & 255) + (s & 255) + (t & 255)
            g = (p >> 8 & 255) + (q >> 8 & 255) + (s >> 8 & 255) + (t >> 8 & 255)
            b = (p >> 16 & 255) + (q >> 16 & 255) + (s >> 16 & 255) + (t >> 16 & 255)
            blue_row[x] = (28784 * b - 6596 * r - 22188 * g + (257 << 17)) >> 18
            red_row[x] = (28784 * r - 26145 * g - 2639 * b + (257 << 17)) >> 18

"""One palette for a whole GIF, so that nothing flickers."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from eulermotion.render.backends.raster import Pixels

Packed = NDArray[np.uint32]  # a pixel's red, green and blue in one number

COLORS = 255  # the last of a GIF's 256 entries means "as before"
# The colours along edges share an entry if they are this near, of 255. More makes a smaller file
# and rougher edges. Fills are kept exactly, since their tints tell zones apart.
CLOSE_ENOUGH = 25.0
FILL_SIDE = 5  # pixels; a colour that covers a square this big is a fill

_UNKNOWN = COLORS
_MOST_CANDIDATES = 20_000  # the commonest colours; more make choosing slower


def packed(pixels: Pixels) -> Packed:
    return pixels.view("<u4")[..., 0] & 0xFFFFFF


def _channels(colors: Packed) -> NDArray[np.float32]:
    return np.stack([colors & 255, colors >> 8 & 255, colors >> 16], axis=-1).astype(np.float32)


class Palette:
    def __init__(self, colors: NDArray[np.float32]) -> None:
        self.colors = colors
        self._nearest = np.full(1 << 24, _UNKNOWN, np.uint8)  # filled as colours turn up

    def __reduce__(self) -> tuple[Any, ...]:
        return Palette, (self.colors,)

    @classmethod
    def suiting(cls, pictures: Iterable[Packed]) -> "Palette":
        """Takes, again and again, the colour whose pixels are served worst."""
        colors, counts, fills = _census(pictures)
        points, weights = _channels(colors), np.sqrt(counts)
        slack = np.where(np.isin(colors, fills), 0, CLOSE_ENOUGH**2)
        errors = np.full(len(points), 3 * 255.0**2)
        chosen: list[int] = []
        while len(chosen) < COLORS and (errors > slack).any():
            chosen.append(int(np.argmax(weights * errors * (errors > slack))))
            errors = np.minimum(errors, ((points - points[chosen[-1]]) ** 2).sum(axis=1))
        return cls(points[chosen])

    def table(self) -> bytes:
        return self.colors.astype(np.uint8).tobytes().ljust(3 * 256, b"\0")

    def indices(self, pixels: Packed) -> Pixels:
        found = self._nearest[pixels]
        unknown = found == _UNKNOWN
        if unknown.any():
            new = np.unique(pixels[unknown])
            # Whole numbers this small are exact in single precision, so ties fall alike anywhere.
            distances = (self.colors**2).sum(axis=1) - 2 * _channels(new) @ self.colors.T
            self._nearest[new] = distances.argmin(axis=1)
            found[unknown] = self._nearest[pixels[unknown]]
        return found


def _census(pictures: Iterable[Packed]) -> tuple[Packed, NDArray[np.float64], Packed]:
    """The commonest colours, the pixels of each, and the colours of fills."""
    tallies = [(*np.unique(picture, return_counts=True), _fills(picture)) for picture in pictures]
    colors, places = np.unique(np.concatenate([t[0] for t in tallies]), return_inverse=True)
    counts = np.bincount(places, np.concatenate([t[1] for t in tallies]))
    commonest = np.argsort(-counts, kind="stable")[:_MOST_CANDIDATES]
    return (
        colors[commonest],
        counts[commonest].astype(float),
        np.concatenate([t[2] for t in tallies]),
    )


def _fills(picture: Packed) -> Packed:
    squares = sliding_window_view(picture, (FILL_SIDE, FILL_SIDE))[::FILL_SIDE, ::FILL_SIDE]
    return np.unique(squares[..., 0, 0][(squares == squares[..., :1, :1]).all(axis=(2, 3))])

"""Animated WebP. imageio encodes what changed in each picture, and the frames are joined here."""

from collections.abc import Iterator
from itertools import tee
from pathlib import Path

import imageio.v3 as imageio
import numpy as np

from eulermotion.geometry.arrays import Flags
from eulermotion.io.write.job import RenderJob
from eulermotion.render.backends.raster import Pixels, Window, straight
from eulermotion.render.backends.repainting import repainted

_QUALITY, _EFFORT = 70, 2  # a lower quality gives a smaller file, and softer text
_BLOCK = 16  # pixels, as in the encoder; smaller patches leave specks behind them
_EDGE_ALPHAS = (np.round(np.arange(256) / 17) * 17).astype(np.uint8)  # sixteen shades

_ANIMATED, _HAS_ALPHA = 0x02, 0x10  # a WebP's flags; alpha leaves part of a frame as it was
_REPLACES = 0x02  # a frame's flag, without which it is blended with the picture before
_LONGEST = 2**24 - 1  # milliseconds


def write(job: RenderJob, path: Path) -> None:
    size = _numbers(job.appearance.width - 1, job.appearance.height - 1)
    canvas = bytes([_ANIMATED | _HAS_ALPHA, 0, 0, 0]) + size
    with path.open("wb") as file, job.by_chunk(_chunk) as chunks:
        file.write(_riff(b"RIFF", b"WEBP") + _riff(b"VP8X", canvas) + _riff(b"ANIM", bytes(6)))
        file.writelines(chunks)
        length = file.tell() - 8
        file.seek(4)
        file.write(length.to_bytes(4, "little"))


def _chunk(job: RenderJob, steps: range) -> bytes:
    """Durations are rounded so that their sum keeps time."""
    frames, drawn = tee(job.frames(steps))
    pictures = repainted(job.finished(job.builder.scene(frame), still=False) for frame in drawn)
    now, each, found = job.timing.start_of(steps.start), 1000 / job.timing.fps, []
    shown = np.empty(0, np.uint8)  # a chunk opens with a key frame, which is written whole
    for frame, (pixels, windows) in zip(frames, pictures, strict=True):
        start, now = now, now + job.timing.frames_for(frame)
        duration = min(round(now * each) - round(start * each), _LONGEST)
        rows, columns = _round(windows) if frame.t else np.s_[0:None, 0:None]
        patch = pixels[rows, columns].copy()
        if job.clear:  # nothing can be laid over the picture before
            patch = _with_coarse_edges(straight(patch))
        elif frame.t:
            patch[..., 3] *= _changed_blocks(patch, shown[rows, columns])
            shown[rows, columns] = pixels[rows, columns]
        else:
            shown = patch
        place = _numbers(columns.start // 2, rows.start // 2, *np.subtract(patch.shape[1::-1], 1))
        flags = bytes([_REPLACES * job.clear])
        found.append(_riff(b"ANMF", place + _numbers(duration) + flags + b"".join(_encoded(patch))))
    return b"".join(found)


def _round(windows: list[Window]) -> Window:
    """One window round them all. A frame has at least one pixel."""
    rows, columns = (
        slice(min(own.start for own in spans), max(own.stop for own in spans))
        for spans in zip(*windows or [np.s_[0:1, 0:1]], strict=True)
    )
    return rows, columns


def _changed_blocks(patch: Pixels, before: Pixels) -> Flags:
    """For each pixel, whether anything in its block changed."""
    changed = (patch.view(np.uint32) != before.view(np.uint32))[..., 0]
    for axis, length in enumerate(changed.shape):
        blocks = np.logical_or.reduceat(changed, np.arange(0, length, _BLOCK), axis)
        changed = blocks.take(np.arange(length) // _BLOCK, axis)
    return changed


def _with_coarse_edges(patch: Pixels) -> Pixels:
    """Alpha is stored exactly, and most of the file is its shades along edges. Tints are kept."""
    alpha = patch[..., 3]
    flat = (alpha == np.roll(alpha, 1, axis=1)) | (alpha == np.roll(alpha, -1, axis=1))
    return np.dstack([patch[..., :3], np.where(flat, alpha, _EDGE_ALPHAS[alpha])])


def _encoded(picture: Pixels) -> Iterator[bytes]:
    """The parts of a still WebP, without its headers."""
    data = imageio.imwrite("<bytes>", picture, extension=".webp", quality=_QUALITY, method=_EFFORT)
    at = 12
    while at < len(data):
        length = int.from_bytes(data[at + 4 : at + 8], "little")
        part, at = data[at : (end := at + 8 + length + length % 2)], end
        if not part.startswith(b"VP8X"):
            yield part


def _numbers(*numbers: int) -> bytes:
    return b"".join(int(number).to_bytes(3, "little") for number in numbers)


def _riff(kind: bytes, body: bytes) -> bytes:
    return kind + len(body).to_bytes(4, "little") + body + bytes(len(body) % 2)

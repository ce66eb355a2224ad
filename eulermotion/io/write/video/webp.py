"""Animated WebP. imageio encodes a few pictures at a time, and their frames are joined here."""

from collections.abc import Iterator, Sequence
from itertools import islice, tee
from pathlib import Path
from typing import Any

import imageio.v3 as imageio

from eulermotion.io.write.job import RenderJob
from eulermotion.render.backends.raster import Pixels, straight
from eulermotion.render.backends.repainting import repainted

_QUALITY, _EFFORT = 70, 2  # a lower quality gives a smaller file, and softer text
_PIXELS_AT_ONCE = 15_000_000  # the encoder keeps them all in memory

_ANIMATED, _HAS_ALPHA = 0x02, 0x10  # a WebP's flags; alpha leaves part of a frame as it was
_DURATION, _FLAGS = slice(12, 15), 15  # of a frame; the duration is in milliseconds
_CLEARED = 0x01  # after it is shown


def write(job: RenderJob, path: Path) -> None:
    canvas = bytes([_ANIMATED | _HAS_ALPHA, 0, 0, 0]) + _size(job)
    with path.open("wb") as file, job.by_chunk(_chunk) as chunks:
        file.write(_riff(b"RIFF", b"WEBP") + _riff(b"VP8X", canvas) + _riff(b"ANIM", bytes(6)))
        file.writelines(chunks)
        length = file.tell() - 8
        file.seek(4)
        file.write(length.to_bytes(4, "little"))


def _chunk(job: RenderJob, steps: range) -> bytes:
    pictures, found = _pictures(job, steps), []
    count = max(_PIXELS_AT_ONCE // (job.appearance.width * job.appearance.height), 2)
    while batch := [*islice(pictures, count)]:
        found += _frames(job, batch)
    return b"".join(_riff(b"ANMF", bytes(frame)) for frame in found)


def _pictures(job: RenderJob, steps: range) -> Iterator[tuple[Pixels, int]]:
    """Each with its duration. Those are rounded so that their sum keeps time."""
    frames, drawn = tee(job.frames(steps))
    pictures = repainted(job.finished(job.builder.scene(frame), still=False) for frame in drawn)
    now, each = job.timing.start_of(steps.start), 1000 / job.timing.fps
    for frame, (pixels, _) in zip(frames, pictures, strict=True):
        start, now = now, now + job.timing.frames_for(frame)
        own = straight(pixels) if job.clear else pixels[..., :3].copy()
        yield own, round(now * each) - round(start * each)


def _frames(job: RenderJob, batch: Sequence[tuple[Pixels, int]]) -> list[bytearray]:
    pictures, durations = map(list, zip(*batch, strict=True))
    # Where the page shows through, each frame is whole, so that the last can clear them all.
    options: dict[str, Any] = {"kmin": 0, "kmax": int(job.clear), "duration": durations}
    options |= {"quality": _QUALITY, "method": _EFFORT}
    data = imageio.imwrite("<bytes>", pictures, extension=".webp", **options)
    parts = list(_parts(data))
    frames = [bytearray(body) for kind, body in parts if kind == b"ANMF"]
    if not frames:  # nothing moved, so it is a still picture
        still = b"".join(_riff(kind, body) for kind, body in parts if kind != b"VP8X")
        frames = [bytearray(bytes(6) + _size(job) + bytes(4) + still)]
        frames[0][_DURATION] = min(sum(durations), 2**24 - 1).to_bytes(3, "little")
    if job.clear:
        frames[-1][_FLAGS] |= _CLEARED
    return frames


def _size(job: RenderJob) -> bytes:
    sides = job.appearance.width, job.appearance.height
    return b"".join((side - 1).to_bytes(3, "little") for side in sides)


def _riff(kind: bytes, body: bytes) -> bytes:
    return kind + len(body).to_bytes(4, "little") + body + bytes(len(body) % 2)


def _parts(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = 12
    while at < len(data):
        length = int.from_bytes(data[at + 4 : at + 8], "little")
        yield data[at : at + 4], data[at + 8 : at + 8 + length]
        at += 8 + length + length % 2

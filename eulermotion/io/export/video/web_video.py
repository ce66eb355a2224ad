"""WebM and animated WebP, for web pages. Pictures stream through imageio as they are drawn."""

import math
import tempfile
from collections.abc import Iterator
from itertools import tee
from pathlib import Path
from typing import Any

import imageio.v2 as imageio
import imageio_ffmpeg

from eulermotion.io.export.job import CHUNK_PICTURES, RenderJob
from eulermotion.render.backends.raster import straight
from eulermotion.render.backends.repainting import repainted
from eulermotion.support.progress import Progress

# Lower qualities give smaller files, and softer text.
_VP9 = "-b:v 0 -crf 32 -deadline realtime -cpu-used 6 -row-mt 0 -threads 1 -fflags +bitexact"
_BT709 = (
    "-vf scale=out_color_matrix=bt709 -colorspace bt709 -color_primaries bt709 -color_trc bt709"
)
_WEBP = "-quality 70 -compression_level 2 -preset drawing -loop 0 -f webp"

_ANIMATED, _HAS_ALPHA = 0x02, 0x10  # a WebP's flags; alpha leaves part of a frame as it was
_DURATION = slice(12, 15)  # of a WebP frame, in milliseconds


def write_webm(job: RenderJob, path: Path) -> None:
    flags = f"{_VP9} -g {job.timing.seek_gap} {_BT709}"
    _encode(
        job,
        job.steps,
        path,
        "libvpx-vp9",
        "yuva420p" if job.clear else "yuv420p",
        flags,
        job.progress,
    )
    try:
        frames = imageio_ffmpeg.count_frames_and_secs(path)[0]
    except RuntimeError:
        frames = 0
    _check(frames == job.timing.length(len(job.steps)))


def write_webp(job: RenderJob, path: Path) -> None:
    """The encoder keeps all its work in memory, so it is given a few steps at a time."""
    canvas = bytes([_ANIMATED | _HAS_ALPHA, 0, 0, 0]) + _size(job)
    # Where the page shows through, a part would not hide what the one before it left.
    least = math.inf if job.clear else CHUNK_PICTURES
    with path.open("wb") as file, job.by_chunk(_webp_frames, least) as chunks:
        file.write(_riff(b"RIFF", b"WEBP") + _riff(b"VP8X", canvas) + _riff(b"ANIM", bytes(6)))
        file.writelines(chunks)
        length = file.tell() - 8
        file.seek(4)
        file.write(length.to_bytes(4, "little"))


def _webp_frames(job: RenderJob, steps: range) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "part.webm")  # imageio hands ffmpeg only what is named as a video
        _encode(job, steps, path, "libwebp_anim", "bgra", _WEBP)
        data = path.read_bytes() if path.is_file() else b""
    _check(int.from_bytes(data[4:8], "little") + 8 == len(data))
    parts = list(_parts(data))
    frames = [bytearray(body) for kind, body in parts if kind == b"ANMF"]
    if not frames:  # nothing moved, so it is a still picture
        still = b"".join(_riff(kind, body) for kind, body in parts if kind != b"VP8X")
        frames = [bytearray(bytes(6) + _size(job) + bytes(4) + still)]
    # The encoder only guesses how long its last picture stays.
    timing = job.timing
    ends = (
        timing.start_of(steps.start),
        min(timing.start_of(steps.stop), timing.length(len(job.steps))),
    )
    start, end = (round(1000 * frame / timing.fps) for frame in ends)
    left = end - start - sum(int.from_bytes(frame[_DURATION], "little") for frame in frames[:-1])
    frames[-1][_DURATION] = min(max(left, 1), 2**24 - 1).to_bytes(3, "little")
    return b"".join(_riff(b"ANMF", bytes(frame)) for frame in frames)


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


def _encode(
    job: RenderJob,
    steps: range,
    path: Path,
    codec: str,
    pixels: str,
    flags: str,
    progress: Progress | None = None,
) -> None:
    options: dict[str, Any] = {
        "codec": codec,
        "pixelformat": pixels,
        "output_params": flags.split(),
    }
    try:
        writer = imageio.get_writer(
            path,
            "FFMPEG",
            fps=job.timing.fps,
            quality=None,
            macro_block_size=1,
            ffmpeg_log_level="quiet",
            **options,
        )
        with writer:
            frames, drawn = tee(job.frames(steps))
            pictures = repainted(job.finished(job.builder.scene(f), still=False) for f in drawn)
            for frame, (picture, _) in zip(frames, pictures, strict=True):
                picture = straight(picture) if job.clear else picture
                for _copy in range(job.timing.frames_for(frame)):
                    writer.append_data(picture)
                if progress and not frame.t:
                    progress(frame.step + 1, len(steps))
    except RuntimeError as error:
        raise OSError("no ffmpeg was found; install it, or set IMAGEIO_FFMPEG_EXE") from error
    except OSError as error:
        raise OSError(f"the encoder stopped; it needs {codec}, and room on the disk") from error


def _check(whole: bool) -> None:
    """imageio does not say whether the encoder ended well, so the file is asked."""
    if not whole:
        raise OSError("the encoder stopped before the file was whole")

"""H.264 video in MP4.

Each chunk is encoded by itself, so chunks can be made side by side and each opens with a key frame
to seek to. A held picture is drawn once and repeated, since a constant frame rate plays everywhere.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import repeat, tee
from pathlib import Path
from typing import Any

import imageio_ffmpeg

from eulermotion.io.export import h264
from eulermotion.io.export.job import RenderJob
from eulermotion.io.export.yuv import yuv420
from eulermotion.render.backends.repainting import repainted
from eulermotion.render.scene import Scene

QUANTISER = 23  # lower is sharper and larger; a fixed one spares x264 its look at the frames ahead
EFFORT = "superfast"  # x264's preset: slower ones make a smaller file

_PIPE = 1 << 20  # bytes; the usual sixteenth of this takes fifty hand-overs for each picture

# Untagged video is shown in different colours by different players.
_COLOR = "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=bt709,setsar=1"


def write(job: RenderJob, path: Path) -> None:
    with job.by_chunk(_chunk) as chunks:
        join(chunks, job.timing.fps, path)


def _chunk(job: RenderJob, steps: range) -> bytes:
    hold, counts = job.timing.hold, []
    idle = _idle_frame(*_format(job)) if h264.shortened(hold) < hold else None

    def scenes() -> Iterator[tuple[Scene, int]]:
        for frame in job.frames(steps):
            counts.append(count := 1 if frame.t else hold)
            yield job.builder.scene(frame), h264.shortened(count) if idle else count

    stream = encode(job, scenes())
    return h264.lengthened(stream, counts, idle) if idle else stream


@lru_cache(maxsize=4)
def _idle_frame(width: int, height: int, fps: float) -> bytes | None:
    grey = repeat(b"\x80" * (width * height * 3 // 2), h264.SAMPLE_FRAMES)
    return h264.idle_frame(_encoded(width, height, fps, grey))


def _format(job: RenderJob) -> tuple[int, int, float]:
    return job.appearance.width, job.appearance.height, job.timing.fps


def encode(job: RenderJob, scenes: Iterable[tuple[Scene, int]]) -> bytes:
    """A bare H.264 stream, with each scene shown for so many frames."""

    def pictures() -> Iterable[Any]:
        planes, (shown, counts) = None, tee(scenes)
        drawn = repainted(scene for scene, _ in shown)
        for (pixels, window), (_, frames) in zip(drawn, counts, strict=True):
            planes = yuv420(pixels, window, planes)
            yield from repeat(planes, frames)

    return _encoded(*_format(job), pictures())


def _encoded(width: int, height: int, fps: float, pictures: Iterable[Any]) -> bytes:
    source = f"-f rawvideo -pix_fmt yuv420p -s {width}x{height} -r {fps} -i -"
    # Without B-frames the pictures stay in order, so their times follow from their numbers.
    codec = f"-c:v libx264 -preset {EFFORT} -qp {QUANTISER} -sc_threshold 0 -weightp 0 -bf 0"
    return _ffmpeg(f"{source} -vf {_COLOR} {codec} -threads 1 -f h264 -".split(), pictures)


def join(streams: Iterable[bytes], fps: float, path: Path) -> None:
    """Wrap streams as one MP4, without encoding them again."""
    source = f"-f h264 -framerate {fps} -r {fps} -i - -c copy"
    container = "-video_track_timescale 90000 -movflags +faststart -fflags +bitexact -f mp4"
    _ffmpeg([*source.split(), *container.split(), "-y", f"file:{path}"], streams)


def _ffmpeg(arguments: list[str], chunks: Iterable[Any]) -> bytes:
    """Stream the chunks through ffmpeg, which is gone when this returns or raises."""
    try:
        program = imageio_ffmpeg.get_ffmpeg_exe()
    except RuntimeError as error:
        raise OSError("no ffmpeg was found; install it, or set IMAGEIO_FFMPEG_EXE") from error
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as log:
        command = [program, "-loglevel", "error", *arguments]
        try:
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, stderr=log)
        except OSError as error:
            raise OSError(f"the encoder {program} did not start: {error.strerror}") from error
        if not _feed(process, chunks):
            log.seek(0)
            said = log.read().decode(errors="replace").strip().splitlines()
            cause = said[-1].split("] ")[-1] if said else f"exit status {process.returncode}"
            raise OSError(f"the encoder stopped: {cause}")
        output.seek(0)
        return output.read()


def _feed(process: subprocess.Popen[bytes], chunks: Iterable[Any]) -> bool:
    """Whether the process took every chunk and ended well."""
    assert process.stdin
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(process.stdin, fcntl.F_SETPIPE_SZ, _PIPE)
    try:
        for chunk in chunks:
            try:
                process.stdin.write(chunk)
                process.stdin.flush()
            except OSError:
                process.wait()
                return False
        process.stdin.close()
        return process.wait() == 0
    finally:
        process.kill()
        process.wait()
        with suppress(OSError):
            process.stdin.close()

"""The one way that pictures reach ffmpeg."""

import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import repeat, tee
from typing import Any

import imageio_ffmpeg

from eulermotion.io.write.video.yuv import yuv420
from eulermotion.render.backends.raster import Pixels
from eulermotion.render.backends.repainting import repainted
from eulermotion.render.scene import Scene

# Untagged video is shown in different colours by different players. The transfer curve is sRGB's.
COLOR = "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1,setsar=1"

_PIPE = 1 << 20  # bytes; the usual sixteenth of this takes fifty hand-overs for each picture


def raw_input(width: int, height: int, fps: float, pixels: str = "yuv420p") -> str:
    return f"-f rawvideo -pix_fmt {pixels} -s {width}x{height} -r {fps} -i -"


def planes_of(scenes: Iterable[tuple[Scene, int]]) -> Iterator[Pixels]:
    """Each scene for so many frames, in one array that is used again."""
    planes, (shown, counts) = None, tee(scenes)
    drawn = repainted(scene for scene, _ in shown)
    for (pixels, windows), (_, frames) in zip(drawn, counts, strict=True):
        planes = yuv420(pixels, windows, planes)
        yield from repeat(planes, frames)


def run(arguments: list[str], chunks: Iterable[Any]) -> bytes:
    """Stream the chunks through ffmpeg, which is gone when this returns or raises."""
    try:
        program = imageio_ffmpeg.get_ffmpeg_exe()
    except RuntimeError as error:
        raise OSError("no ffmpeg was found; install it, or set IMAGEIO_FFMPEG_EXE") from error
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as log:
        command = [program, "-loglevel", "error", *arguments]
        unseen = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # or Windows opens a console for it
        try:
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=output, stderr=log, creationflags=unseen
            )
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

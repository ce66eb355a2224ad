"""WebM and animated WebP, for web pages. Pictures stream through imageio as they are drawn."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import imageio.v2 as imageio
import imageio_ffmpeg

from eulermotion.io.export.job import RenderJob
from eulermotion.render.backends.repainting import repainted

# Lower qualities give smaller files, and softer text.
_VP9 = "-b:v 0 -crf 32 -deadline realtime -cpu-used 6 -row-mt 0 -threads 1 -fflags +bitexact"
_BT709 = (
    "-vf scale=out_color_matrix=bt709 -colorspace bt709 -color_primaries bt709 -color_trc bt709"
)
_WEBP = "-quality 70 -compression_level 2 -preset drawing -loop 0 -f webp"


def write_webm(job: RenderJob, path: Path) -> None:
    _encode(job, path, "libvpx-vp9", "yuv420p", f"{_VP9} {_BT709}".split())
    try:
        frames = imageio_ffmpeg.count_frames_and_secs(path)[0]
    except RuntimeError:
        frames = 0
    _check(frames == job.timing.length(len(job.steps)))


def write_webp(job: RenderJob, path: Path) -> None:
    # imageio hands a file to ffmpeg only if it has the ending of a video.
    stream = path.with_suffix(".webm")
    _encode(job, stream, "libwebp_anim", "bgra", _WEBP.split())
    _check(stream.is_file())
    with stream.rename(path).open("rb") as file:
        _check(int.from_bytes(file.read(8)[4:], "little") + 8 == path.stat().st_size)


def _encode(job: RenderJob, path: Path, codec: str, pixels: str, flags: Sequence[str]) -> None:
    options: dict[str, Any] = {"codec": codec, "pixelformat": pixels, "output_params": list(flags)}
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
            for number, (picture, __) in enumerate(repainted(job.scenes(job.steps))):
                step, tween = divmod(number, job.timing.tweens + 1)
                for _ in range(1 if tween else job.timing.hold):
                    writer.append_data(picture)
                if job.progress and not tween:
                    job.progress(step + 1, len(job.steps))
    except RuntimeError as error:
        raise OSError("no ffmpeg was found; install it, or set IMAGEIO_FFMPEG_EXE") from error
    except OSError as error:
        raise OSError(f"the encoder stopped; it needs {codec}, and room on the disk") from error


def _check(whole: bool) -> None:
    """imageio does not say whether the encoder ended well, so the file is asked."""
    if not whole:
        raise OSError("the encoder stopped before the file was whole")

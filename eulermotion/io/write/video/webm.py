"""VP9 video in WebM, for web pages."""

from collections.abc import Iterator
from pathlib import Path

from eulermotion.io.write.job import RenderJob
from eulermotion.io.write.video import ffmpeg
from eulermotion.render.backends.raster import rgba, straight
from eulermotion.render.scene import Scene

# A higher crf gives a smaller file, and softer text.
_VP9 = "-c:v libvpx-vp9 -b:v 0 -crf 32 -deadline realtime -cpu-used 6 -row-mt 0 -threads 1"
_WITH_ALPHA = "scale=out_color_matrix=bt709,format=yuva420p,"


def write(job: RenderJob, path: Path) -> None:
    size = job.appearance.width, job.appearance.height, job.timing.fps
    source, filters = ffmpeg.raw_input(*size), ffmpeg.COLOR
    pictures = ffmpeg.planes_of(_scenes(job))
    if job.clear:
        source, filters = ffmpeg.raw_input(*size, "rgba"), _WITH_ALPHA + filters
        pictures = (own for s, count in _scenes(job) for own in [straight(rgba(s))] * count)
    flags = f"{source} -vf {filters} {_VP9} -g {job.timing.seek_gap} -fflags +bitexact -f webm -y"
    ffmpeg.run([*flags.split(), f"file:{path}"], pictures)


def _scenes(job: RenderJob) -> Iterator[tuple[Scene, int]]:
    for step in job.reported(job.steps, len(job.steps)):
        for frame in job.frames(range(step, step + 1)):
            yield job.finished(job.builder.scene(frame), still=False), job.timing.frames_for(frame)

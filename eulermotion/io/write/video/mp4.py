"""H.264 video in MP4.

Chunks are made side by side, in parts of a few seconds. Each part is encoded by itself, so it opens
with a key frame to seek to. A held picture is drawn once and repeated, since a constant frame rate
plays everywhere.
"""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, repeat
from operator import itemgetter
from pathlib import Path
from typing import Any

from eulermotion.io.write.job import RenderJob
from eulermotion.io.write.stories import subtitles
from eulermotion.io.write.video import ffmpeg, h264
from eulermotion.model.frames import Frame
from eulermotion.render.scene import Scene

QUANTISER = 23  # lower is sharper and larger; a fixed one spares x264 its look at the frames ahead
COARSER_COLOR = 2  # added to that for colour, which the sharpness of text does not rest on
EFFORT = "superfast"  # x264's preset: slower ones make a smaller file


def write(job: RenderJob, path: Path) -> None:
    with job.by_chunk(_chunk) as chunks:
        told = job.key_frames.slides or job.key_frames.timeline
        join(chunks, job.timing.fps, path, subtitles.chapters(job) if told else "")


def _chunk(job: RenderJob, steps: range) -> bytes:
    streams: list[bytes] = []
    before = None
    for _, group in groupby(_pieces(job, steps), key=itemgetter(0)):
        part = [(frame, count) for _, frame, count in group]
        streams.append(streams[-1] if part == before else _part(job, part))
        before = part
    return b"".join(streams)


def _pieces(job: RenderJob, steps: range) -> Iterator[tuple[int, Frame, int]]:
    """Each picture with the number of its part and its frames there. A hold may span parts."""
    now, gap = 0, job.timing.seek_gap
    for frame in job.frames(steps):
        end = now + job.timing.frames_for(frame)
        while now < end:
            count = min(end - now, gap - now % gap)
            yield now // gap, frame, count
            now += count


def _part(job: RenderJob, part: Sequence[tuple[Frame, int]]) -> bytes:
    counts = [count for _, count in part]
    skip = _skip_frame(*_format(job)) if max(counts) > 1 else None
    scenes = (job.builder.scene(frame) for frame, _ in part)
    stream = encode(job, zip(scenes, repeat(1) if skip else counts, strict=False))
    return h264.lengthened(stream, counts, skip) if skip else stream


@lru_cache(maxsize=4)
def _skip_frame(width: int, height: int, fps: float) -> bytes | None:
    grey = repeat(b"\x80" * (width * height * 3 // 2), h264.SAMPLE_FRAMES)
    return h264.skip_frame(_encoded(width, height, fps, grey))


def _format(job: RenderJob) -> tuple[int, int, float]:
    return job.appearance.width, job.appearance.height, job.timing.fps


def encode(job: RenderJob, scenes: Iterable[tuple[Scene, int]]) -> bytes:
    """A bare H.264 stream, with each scene shown for so many frames."""
    return _encoded(*_format(job), ffmpeg.planes_of(scenes))


def _encoded(width: int, height: int, fps: float, pictures: Iterable[Any]) -> bytes:
    source = ffmpeg.raw_input(width, height, fps)
    # Without B-frames the pictures stay in order, so their times follow from their numbers.
    codec = f"-c:v libx264 -preset {EFFORT} -qp {QUANTISER} -sc_threshold 0 -weightp 0 -bf 0"
    codec += f" -chromaoffset {COARSER_COLOR}"
    return ffmpeg.run(f"{source} -vf {ffmpeg.COLOR} {codec} -threads 1 -f h264 -".split(), pictures)


def join(streams: Iterable[bytes], fps: float, path: Path, chapters: str = "") -> None:
    """Wrap streams as one MP4, without encoding them again."""
    source = f"-f h264 -framerate {fps} -r {fps} -i -"
    container = "-c copy -video_track_timescale 90000 -movflags +faststart -fflags +bitexact -f mp4"
    with tempfile.TemporaryDirectory() as folder:
        inputs = source.split()
        if chapters:
            (listing := Path(folder, "chapters.txt")).write_bytes(chapters.encode())
            inputs += ["-f", "ffmetadata", "-i", f"file:{listing}", "-map_chapters", "1"]
        ffmpeg.run([*inputs, *container.split(), "-y", f"file:{path}"], streams)

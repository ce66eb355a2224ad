"""Where the time of an MP4 at 1080p goes, after the layout.

    python benchmarks/video_stages.py FILE [FILE ...]

The stages take turns in one process. Times are of the processor, with ffmpeg's own added.
"""

import argparse
import os
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import eulermotion
from eulermotion.io.write.job import RenderJob
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, job_for
from eulermotion.io.write.video import mp4
from eulermotion.io.write.video.yuv import yuv420
from eulermotion.labels.shaping import measurer
from eulermotion.model.settings import Settings
from eulermotion.render.backends.repainting import repainted
from eulermotion.sequence.manager import lay_out

STAGES = "Motion", "Scenes", "Drawing", "Converting", "Encoding"


def now() -> float:
    return time.process_time() + sum(os.times()[2:4])


def timed(items: Iterable, stage: str, seconds: Counter) -> Iterator:
    started = now()
    for item in items:
        seconds[stage] += now() - started
        yield item
        started = now()


def stages(job: RenderJob) -> Counter:
    seconds = Counter()
    frames = list(timed(job.frames(job.steps), "Motion", seconds))
    scenes = list(timed(map(job.builder.scene, frames), "Scenes", seconds))
    planes = None
    for pixels, window in timed(repainted(scenes), "Drawing", seconds):
        started = now()
        planes = yuv420(pixels, window, planes)
        seconds["Converting"] += now() - started
    started = now()
    mp4.encode(job, ((scene, 1) for scene in scenes))  # draws and converts them again
    seconds["Encoding"] = now() - started - seconds["Drawing"] - seconds["Converting"]
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    print("| Input |", " | ".join(STAGES), "|\n|---|" + "---|" * len(STAGES))
    for path in parser.parse_args().files:
        states = eulermotion.read(path)
        key_frames = lay_out(states, Settings(), measurer(states.style.typeface))
        stages(job_for(key_frames, FORMATS[".mp4"], Options(fps=2)))  # loads the kernels
        seconds = stages(job_for(key_frames, FORMATS[".mp4"], Options()))
        print(f"| {path.stem} |", " | ".join(f"{seconds[stage]:.1f} s" for stage in STAGES), "|")


if __name__ == "__main__":
    main()

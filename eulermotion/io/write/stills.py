"""SVG, PNG, PDF, EPS and TikZ: one step, every step, a strip, or every frame of the animation."""

import math
import re
import warnings
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from eulermotion.io.write.job import RenderJob
from eulermotion.model.frames import Frame
from eulermotion.render.scene import POINTS_PER_PIXEL, Scene
from eulermotion.render.simplifying import curved, thinned
from eulermotion.support.errors import EulerMotionWarning

if TYPE_CHECKING:
    from eulermotion.render.strip import Strip

FRAME_NAMES = re.compile(r"frame-\d{5,}\.svg")


def _encoded(job: RenderJob, scenes: Iterable[Scene], suffix: str) -> bytes:
    """A PDF has a page for each scene, and TikZ an overlay. The others have only the first."""
    if suffix == ".tex":
        from eulermotion.render.backends.tikz import tikz

        return tikz([*map(curved, scenes)]).encode()
    if suffix == ".pdf":
        from eulermotion.render.backends.pdf import pdf

        return pdf(map(curved, scenes))
    scene = next(iter(scenes))
    if suffix == ".png":
        from eulermotion.render.backends.raster import png

        return png(_resolved(scene, *job.dpi) if job.dpi else scene)
    if suffix == ".eps":
        from eulermotion.render.backends.eps import eps

        return eps(curved(scene))
    from eulermotion.render.backends.svg import svg

    return svg(curved(scene)).encode()


def _resolved(scene: Scene, dpi: float, same_pixels: bool) -> Scene:
    """With so many pixels to the inch. It keeps its size on paper, or else its pixels."""
    from eulermotion.render.cropping import scaled

    if scene.pixel or not same_pixels:
        scene = scaled(scene, (scene.pixel or POINTS_PER_PIXEL) * dpi / 72)
    return replace(scene, pixel=72 / dpi)


def _encoded_step(suffix: str, job: RenderJob, step: int) -> bytes:
    return _encoded(job, [job.finished(job.key_scene(step))], suffix)


def _strip(job: RenderJob, asked: "Strip", suffix: str) -> list[Scene]:
    from eulermotion.labels.names.one_camera import for_one_camera
    from eulermotion.render.strip import strip

    slides = job.key_frames.slides
    if job.key_frames.timeline or any(slide.cue.zoom for slide in slides):
        idle = "timeline" if job.key_frames.timeline else "a slide's zoom"
        warnings.warn(f"{idle} does nothing in a strip", EulerMotionWarning, stacklevel=1)
    if asked.width and suffix == ".eps":
        # Its bounding box is in whole points, and rounded up it would overfill the line.
        asked = replace(asked, width=math.floor(round(asked.width, 6)))
    # Without zoom, the job's names already suit a strip's one camera.
    key_frames = for_one_camera(job.key_frames) if job.appearance.zoom else job.key_frames
    scenes = strip(key_frames, job.appearance, asked, suffix == ".pdf")
    return [job.finished(scene) for scene in scenes]


def write(job: RenderJob, path: Path) -> None:
    """The strip or the chosen step. Otherwise, every step if the format can, or else the last."""
    scenes: Iterable[Scene]
    if job.strip:
        scenes = _strip(job, job.strip, path.suffix)
    elif job.step is None and path.suffix == ".tex":
        scenes = job.overlays()
    elif job.step is None and path.suffix == ".pdf":
        scenes = map(job.finished, map(job.key_scene, job.reported(job.steps, len(job.steps))))
    else:
        scenes = [job.finished(job.key_scene(-1 if job.step is None else job.step))]
    path.write_bytes(_encoded(job, scenes, path.suffix))


def write_steps(job: RenderJob, paths: list[Path], suffix: str) -> None:
    with job.by_step(partial(_encoded_step, suffix)) as pictures:
        for path, picture in zip(paths, pictures, strict=True):
            path.write_bytes(picture)


def write_frames(job: RenderJob, folder: Path) -> None:
    """A file for each frame of playing time, so that any tool can play them at a steady rate."""
    length = job.timing.length(len(job.steps))
    digits = max(5, len(str(length)))
    paths = (folder / f"frame-{number:0{digits}}.svg" for number in range(1, length + 1))
    with job.by_chunk(_chunk) as chunks:
        for chunk in chunks:
            for picture, frames in chunk:
                for _ in range(frames):
                    next(paths).write_bytes(picture)


def _chunk(job: RenderJob, steps: range) -> list[tuple[bytes, int]]:
    from eulermotion.render.backends.svg import svg

    def picture(frame: Frame) -> bytes:
        scene = job.finished(job.builder.scene(frame), still=False)
        return svg(thinned(scene) if frame.t else curved(scene)).encode()

    return [(picture(frame), job.timing.frames_for(frame)) for frame in job.frames(steps)]

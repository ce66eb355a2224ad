"""SVG, PNG, PDF, EPS and TikZ: one step, every step, a strip, or every frame of the animation."""

import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from eulermotion.io.write.job import RenderJob
from eulermotion.model.frames import Frame
from eulermotion.render.scene import POINTS_PER_PIXEL, Scene
from eulermotion.render.simplifying import curved, with_arcs
from eulermotion.support.errors import EulerMotionWarning

FRAME_NAMES = re.compile(r"frame-\d{5,}\.svg")


def _encoded(job: RenderJob, scene: Scene, suffix: str) -> bytes:
    if suffix.lower() == ".png":
        from eulermotion.render.backends.raster import png

        return png(_resolved(scene, *job.dpi) if job.dpi else scene)
    if suffix.lower() == ".tex":
        from eulermotion.render.backends.tikz import tikz

        return tikz([curved(scene)]).encode()
    if suffix.lower() == ".pdf":
        from eulermotion.render.backends.pdf import pdf

        return pdf([curved(scene)])
    if suffix.lower() == ".eps":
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
    return _encoded(job, job.finished(job.key_scene(step)), suffix)


def _strip(job: RenderJob, suffix: str) -> list[Scene]:
    from eulermotion.render.strip import strip

    asked, slides = job.strip, job.key_frames.slides
    if asked and (job.key_frames.timeline or any(slide.cue.zoom for slide in slides)):
        idle = "timeline" if job.key_frames.timeline else "a slide's zoom"
        warnings.warn(f"{idle} does nothing in a strip", EulerMotionWarning, stacklevel=1)
    if asked and asked.width and suffix == ".eps":
        # Its bounding box is in whole points, and rounded up it would overfill the line.
        asked = replace(asked, width=math.floor(round(asked.width, 6)))
    scenes = strip(job.key_frames, job.appearance, asked, suffix == ".pdf") if asked else []
    return [job.finished(scene) for scene in scenes]


def write_picture(job: RenderJob, path: Path) -> None:
    """The strip, the chosen step, or else the last."""
    if job.strip:
        path.write_bytes(_encoded(job, _strip(job, path.suffix.lower())[0], path.suffix))
    else:
        path.write_bytes(_encoded_step(path.suffix, job, -1 if job.step is None else job.step))


def write_pdf(job: RenderJob, path: Path) -> None:
    from eulermotion.render.backends.pdf import pdf

    path.write_bytes(pdf(map(curved, _strip(job, ".pdf") or _pages(job))))


def write_tikz(job: RenderJob, path: Path) -> None:
    """The strip, the chosen step, or else an overlay for each step."""
    from eulermotion.render.backends.tikz import tikz

    scenes = _strip(job, ".tex") or (job.overlays() if job.step is None else _pages(job))
    path.write_bytes(tikz([*map(curved, scenes)]).encode())


def _pages(job: RenderJob) -> Iterator[Scene]:
    steps = job.steps if job.step is None else [job.step]
    for done, step in enumerate(steps, 1):
        yield job.finished(job.key_scene(step))
        if job.progress:
            job.progress(done, len(steps))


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
        if not frame.t:
            return svg(curved(scene)).encode()
        # Fitting curves takes too long for the frames in between, which no one edits.
        side = max(scene.width, scene.height)
        return svg(replace(scene, items=tuple(with_arcs(i, side) for i in scene.items))).encode()

    return [(picture(frame), job.timing.frames_for(frame)) for frame in job.frames(steps)]

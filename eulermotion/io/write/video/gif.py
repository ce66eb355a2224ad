"""A looping GIF, written as it is drawn. Each picture stores only what changed."""

import struct
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, tee
from pathlib import Path

import numpy as np
from PIL import GifImagePlugin, Image

from eulermotion.io.write.job import RenderJob
from eulermotion.io.write.video.palette import COLORS, Packed, Palette, packed
from eulermotion.model.frames import Frame
from eulermotion.render.backends.raster import Pixels, rgba
from eulermotion.render.backends.repainting import repainted

# What the palette is chosen from. More catch rarer tints, and delay the start.
SAMPLED_KEYS = 40
SAMPLED_TRANSITIONS = 4
SAMPLED_TWEENS = 11
_MUCH = 0.1  # of a patch; where more changes, holes may cost more than they save

Patch = tuple[bytes, int]  # an encoded image, or nothing if nothing changed, and its frames

_AS_BEFORE = COLORS
_LOOP_FOR_EVER = b"!\xff\x0bNETSCAPE2.0\x03\x01\0\0\0"
_LONGEST_DELAY = 0xFFFF


def write(job: RenderJob, path: Path) -> None:
    palette = Palette.suiting(_picture(job, frame) for frame in _samples(job))
    screen = struct.pack("<HHBBB", job.appearance.width, job.appearance.height, 0xF7, 0, 0)
    first = job.key_frames.frames[0]
    opening = _encoded(palette.indices(_picture(job, first))), job.timing.frames_for(first)
    with path.open("wb") as file, job.by_chunk(partial(_chunk, palette)) as chunks:
        file.write(b"GIF89a" + screen + palette.table() + _LOOP_FOR_EVER)
        file.writelines(_timed(chain([opening], chain.from_iterable(chunks)), job.timing.fps))
        file.write(b";")


def _picture(job: RenderJob, frame: Frame) -> Packed:
    return packed(rgba(job.builder.scene(frame)))


def _samples(job: RenderJob) -> Iterator[Frame]:
    """Key frames from all through the sequence, each that shows a new set, and some in between."""
    shown_sets = [
        {n for panel in key.panels for n in panel.drawing.contours} for key in job.key_frames.frames
    ]
    stride = -(-len(shown_sets) // SAMPLED_KEYS)
    seen: set[str] = set()
    for step, sets in enumerate(shown_sets):
        if step % stride == 0 or not sets <= seen:
            yield job.key_frames.frames[step]
        seen |= sets
    # A set that comes or goes passes through tints that no key frame has.
    fading_first = sorted(job.steps[:-1], key=lambda step: shown_sets[step] == shown_sets[step + 1])
    for step in fading_first[:SAMPLED_TRANSITIONS]:
        yield from job.tweens(step, SAMPLED_TWEENS)


def _chunk(palette: Palette, job: RenderJob, steps: range) -> list[Patch]:
    """From just after the chunk's first key frame up to the key frame that follows the chunk."""
    following = job.key_frames.frames[steps.stop : steps.stop + 1]
    frames, drawn = tee(chain(job.frames(steps), following))
    pictures = zip(frames, repainted(map(job.builder.scene, drawn)), strict=True)
    shown, patches = palette.indices(packed(next(pictures)[1][0])), []
    for frame, (pixels, windows) in pictures:
        after = shown.copy()
        for window in windows:
            after[window] = palette.indices(packed(pixels[window]))
        patches.append((_difference(shown, after), job.timing.frames_for(frame)))
        shown = after
    return patches


def _difference(before: Pixels, after: Pixels) -> bytes:
    changed = before != after
    rows, columns = np.flatnonzero(changed.any(axis=1)), np.flatnonzero(changed.any(axis=0))
    if not rows.size:
        return b""
    window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    corner = int(columns[0]), int(rows[0])
    sparse = np.where(changed[window], after[window], np.uint8(_AS_BEFORE))
    ways = [sparse, after[window]] if changed[window].mean() > _MUCH else [sparse]
    return min((_encoded(indices, corner) for indices in ways), key=len)


def _encoded(indices: Pixels, corner: tuple[int, int] = (0, 0)) -> bytes:
    pieces = GifImagePlugin.getdata(Image.fromarray(indices), corner)
    encoded = b"".join(pieces)
    pieces.clear()  # Pillow's list lives on until the next collection of cycles
    return encoded


def _timed(patches: Iterable[Patch], fps: float) -> Iterator[bytes]:
    """Each image behind its delay. Times are rounded from the start, so errors do not add up."""
    waiting, began, now = b"", 0, 0
    for image, frames in patches:
        if image:
            yield from _shown(waiting, round(100 * now / fps) - began)
            waiting, began = image, round(100 * now / fps)
        now += frames
    yield from _shown(waiting, round(100 * now / fps) - began)


def _shown(image: bytes, hundredths: int) -> Iterator[bytes]:
    for start in range(0, hundredths, _LONGEST_DELAY):
        delay = min(hundredths - start, _LONGEST_DELAY)
        keep_and_see_through = 0b101
        yield struct.pack("<3sBHBB", b"!\xf9\x04", keep_and_see_through, delay, _AS_BEFORE, 0)
        yield image

"""An output as a download, so that no message can name a file to be written."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path

from eulermotion.io.read.values import argument
from eulermotion.io.write.options import Options
from eulermotion.io.write.outputs import FORMATS, STEP_FIELD, Output, job_for
from eulermotion.model.frames import KeyFrames
from eulermotion.support.progress import Progress

_FRAMES = "/"
_OPTIONS = [option.name for option in fields(Options)]


@contextmanager
def exported(key_frames: KeyFrames, raw: object, progress: Progress) -> Iterator[Path]:
    """A temporary file. A file for each step, or a folder of frames, comes as a ZIP archive."""
    message = argument("message", raw).fields(("format", "each", "options"), ("format",))
    suffix = message["format"].choice([*FORMATS, _FRAMES], "format")
    options = Options.of(
        {name: v.raw for name, v in message["options"].fields(_OPTIONS).given.items()}
    )
    if options.story is None:
        options = replace(options, story=key_frames.story)
    each = message["each"].flag()
    with tempfile.TemporaryDirectory(prefix="eulermotion-") as scratch:
        folder = Path(scratch, "export")
        folder.mkdir()
        name = "" if suffix == _FRAMES else f"step-{STEP_FIELD}{suffix}" if each else f"a{suffix}"
        output = replace(Output.at(f"{folder}/{name}"), temporary=True)
        job = job_for(key_frames, output.format, options)
        job.progress = progress
        output.write(job)
        several = each or suffix == _FRAMES
        yield Path(shutil.make_archive(str(folder), "zip", folder)) if several else output.path

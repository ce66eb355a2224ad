"""The file that edits go to. What another program or editor wrote there is never replaced."""

import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from eulermotion.io.export.atomic import replacing
from eulermotion.io.export.options import Options
from eulermotion.io.export.outputs import GEOMETRY, job_for
from eulermotion.io.layout import writer
from eulermotion.model.frames import KeyFrames

EDITED_FROM = "edited_from"  # the file's key for the digests of what was opened


class SavedFile:
    """It may replace what `path` holds now, and what it writes itself."""

    def __init__(self, path: Path) -> None:
        self.asked = self.path = path  # `path` changes if something else writes there
        self.edited_from: Mapping[str, object] = {}
        self.written: KeyFrames | None = None
        self._known = contents(path)

    def holds(self, key_frames: KeyFrames) -> bool:
        """Whether they were written, and are still on disk."""
        return key_frames is self.written and contents(self.path) == self._known

    @property
    def whereabouts(self) -> str:
        if self.path == self.asked:
            return self.path.name
        return f"{self.path.name}, because something else wrote to {self.asked.name}"

    def write(self, key_frames: KeyFrames) -> None:
        job = job_for(key_frames, GEOMETRY, Options())
        with _one_at_a_time(self.path):
            path = self.path
            if contents(path) not in (None, self._known):
                path = next(name for name in numbered(self.asked) if not os.path.lexists(name))
            with replacing(path) as draft:
                writer.write(job, draft)
                head = json.dumps({EDITED_FROM: self.edited_from}, separators=(",", ":"))
                data = f"{head[:-1]},".encode() + draft.read_bytes()[1:]
                draft.write_bytes(data)
        self.path, self._known, self.written = path, data, key_frames


def contents(path: Path) -> bytes | None:
    """None if there is nothing of that name, and empty if it cannot be read."""
    with suppress(OSError):
        if path.is_file():
            return path.read_bytes()
    return b"" if os.path.exists(path) else None  # noqa: PTH110 (Path's own can raise)


def numbered(path: Path) -> Iterator[Path]:
    """a.json, a-2.json, a-3.json and so on."""
    return (path.with_stem(path.stem + (f"-{n}" if n > 1 else "")) for n in count(1))


@contextmanager
def _one_at_a_time(path: Path) -> Iterator[None]:
    """No other editor saves in this folder between the look and the write, if it can be locked."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                folder = os.open(Path(os.path.realpath(path)).parent, os.O_RDONLY)
                stack.callback(os.close, folder)
                fcntl.flock(folder, fcntl.LOCK_EX)
        yield

"""Tells our own outputs from the user's files, which are copied before they are replaced.

The cache folder has a digest of each output. Without one, a file counts as the user's.
"""

import hashlib
import json
import os
import re
import shutil
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from eulermotion.io.write.atomic import replacing, replacing_series
from eulermotion.support.errors import FileWarning
from eulermotion.support.folders import cache_folder
from eulermotion.support.words import listed

_MOST_NAMED = 3  # files in a message


@contextmanager
def writing(path: Path, kinds: Sequence[str], suffix: str = "") -> Iterator[Path]:
    """A place to write an output of the first kind. Only one of the `kinds` is lost to it."""
    written = _Written(path, kinds)
    with replacing(path, suffix) as draft:
        yield draft
        note = _keep([draft], [path], written)
    written.record([path])
    _say(note)


@contextmanager
def writing_series(path: Path, folder: Path, series: re.Pattern[str]) -> Iterator[Path]:
    """A place to write the files that `path` stands for, in place of those written before."""
    written = _Written(path, ["series"])
    with replacing_series(folder, written.has) as place:
        yield place
        drafts = sorted(place.iterdir())
        files = [folder / draft.name for draft in drafts]
        note = _keep(drafts, files, written)
    written.record(files)
    _say(note)
    if others := sorted({f for f in folder.iterdir() if series.fullmatch(f.name)} - {*files}):
        names = listed([file.name for file in others], _MOST_NAMED)
        _say(f"{path}: not part of this output, and left alone as your own: {names}")


class _Written:
    """What was last written to a path, or to the series that it stands for."""

    def __init__(self, path: Path, kinds: Sequence[str]) -> None:
        name = hashlib.sha256(os.fsencode(os.path.realpath(path))).hexdigest()
        self._record, self._kind = cache_folder() / "written" / name, kinds[0]
        self._digests: dict[str, str] = {}
        with suppress(OSError, ValueError):
            kind, digests = json.loads(self._record.read_bytes())
            self._digests = digests if kind in kinds else {}

    def has(self, file: Path) -> bool:
        """Whether it is one of those files, and has not been changed since."""
        return file.name in self._digests and self._digests[file.name] == _digest(file)

    def record(self, files: Sequence[Path]) -> None:
        digests = {file.name: _digest(file) for file in files}
        with suppress(OSError):
            self._record.parent.mkdir(0o700, parents=True, exist_ok=True)
            self._record.write_text(json.dumps([self._kind, digests]))


def _keep(drafts: Sequence[Path], files: Sequence[Path], written: _Written) -> str:
    """Copy the user's files that the drafts would destroy, and say where to."""
    theirs = [
        file
        for draft, file in zip(drafts, files, strict=True)
        if file.exists() and file.stat().st_size and not written.has(file)
        if _digest(file) != _digest(draft)
    ]
    if len(theirs) < 2:
        return "".join(f"{f} may be your own work, so it is kept as {keep_copy(f)}" for f in theirs)
    folder = next(name for name in numbered(theirs[0].with_name("old")) if contents(name) is None)
    folder.mkdir()
    for file in theirs:
        shutil.copy2(file, folder)
    names = listed([file.name for file in theirs], _MOST_NAMED)
    return f"{names} may be your own work, so they are kept in {folder}"


def _say(note: str) -> None:
    if note:
        warnings.warn(note, FileWarning, stacklevel=1)


def _digest(file: Path) -> str | None:
    with suppress(OSError), file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()
    return None


def keep_copy(path: Path) -> Path:
    """As a.old.json, or a.old-2.json and so on. An equal copy that is there already will do."""
    data = contents(path)
    names = numbered(path.with_stem(f"{path.stem}.old"))
    copy = next(name for name in names if contents(name) in (None, data))
    with replacing(copy) as draft:
        shutil.copy2(path, draft)
    return copy


def contents(path: Path) -> bytes | None:
    """None if there is nothing of that name, and empty if it cannot be read."""
    with suppress(OSError):
        if path.is_file():
            return path.read_bytes()
    return b"" if os.path.lexists(path) else None


def numbered(path: Path) -> Iterator[Path]:
    """a.json, a-2.json, a-3.json and so on."""
    return (path.with_stem(path.stem + (f"-{n}" if n > 1 else "")) for n in count(1))

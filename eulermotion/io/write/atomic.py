"""Outputs appear whole or not at all."""

import os
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from eulermotion.support.errors import OutputError


def check_target(path: Path, folder: bool) -> Path:
    with _explained(path):
        real = Path(os.path.realpath(path))
        if real.exists() and not (real.is_dir() if folder else real.is_file()):
            raise OSError(f"it exists, and is not a {'folder' if folder else 'regular file'}")
        if real.exists() and not os.access(real, os.W_OK):
            raise OSError("it is read-only")
        if not real.parent.is_dir():
            raise OSError(f"there is no folder {path.parent}")
    return real


def check_writable(path: Path, folder: bool) -> None:
    """Raise what writing there would, as far as that can be known beforehand."""
    real = check_target(path, folder)
    with _scratch_folder(real if real.is_dir() else real.parent, path) as scratch:
        (scratch / real.name).write_bytes(b"\0")


@contextmanager
def _explained(output: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"{output}: cannot be written: {error.strerror or error}") from error


@contextmanager
def _scratch_folder(inside: Path, output: Path) -> Iterator[Path]:
    """A folder on the output's own disk, from which a rename is atomic."""
    with _explained(output):
        # On Windows a private folder's access list would stay on the files that leave it.
        scratch = inside / f".eulermotion-{secrets.token_hex(6)}"
        scratch.mkdir(0o777 if sys.platform == "win32" else 0o700)
        try:
            yield scratch
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def replacing(path: Path, suffix: str = "") -> Iterator[Path]:
    """A place to write, which takes the place of `path` if the block succeeds."""
    real = Path(os.path.realpath(path))  # a symbolic link stays one
    with _scratch_folder(real.parent, path) as scratch:
        draft = scratch / f"draft{suffix or path.suffix}"
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())  # some file systems report a full disk only here
        with suppress(OSError):
            shutil.copymode(real, draft)
        draft.replace(real)


@contextmanager
def replacing_series(folder: Path, is_stale: Callable[[Path], bool]) -> Iterator[Path]:
    """A place to write files, which replace their namesakes in `folder` and any that is stale.

    As with a single file, each keeps the mode of the one that it replaces, and a link stays a link.
    """
    with ExitStack() as stack:
        scratch = stack.enter_context(
            _scratch_folder(folder if folder.is_dir() else folder.parent, folder)
        )
        new, old = scratch / "new", scratch / "old"
        new.mkdir()
        old.mkdir()
        yield new
        if not folder.is_dir():
            new.rename(folder)
            return
        moves = []
        for file in sorted(folder.iterdir()):
            draft = new / file.name
            if not draft.exists() and not is_stale(file):
                continue
            check_target(file, folder=False)
            if draft.exists() and file.is_symlink():
                shutil.move(draft, stack.enter_context(replacing(file)))
                continue
            with suppress(OSError):
                shutil.copymode(file, draft)
            moves.append((file, old / file.name))
        _move_all(moves + [(file, folder / file.name) for file in sorted(new.iterdir())])


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make every move or, if interrupted, none."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.rename(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.rename(source)
        raise

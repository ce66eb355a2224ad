"""What long work says on standard error while it runs."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[int, int], None]  # done, total

PATIENCE = 0.7  # seconds of work before a bar appears
FORESEEABLE = 0.05  # of the work: before that, starting up makes the time left a wild guess


@contextmanager
def progress_bar(task: str, measured: bool = True) -> Iterator[Progress | None]:
    """A callback for (done, total) that draws a bar, or None if nobody is watching.

    Work that is not `measured` has only its name, which is shown at once.
    """
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    from tqdm import tqdm

    shape = "{desc} {percentage:3.0f}% |{bar}|" if measured else "{desc}"
    manner = {"delay": PATIENCE * measured, "leave": False, "miniters": 0, "smoothing": 0}
    with tqdm(desc=task, total=1, bar_format=shape, **manner) as bar:

        def advance(done: int, total: int) -> None:
            share = done / max(total, done, 1)
            bar.bar_format = shape + (" {remaining} left" if share >= FORESEEABLE else "")
            bar.update(share - bar.n)

        yield advance

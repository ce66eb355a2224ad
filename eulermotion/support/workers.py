"""Shares a run of jobs with a helper process, which loky starts without running the user's script.

The calling process works too, so a short run never waits for the helper to start, and a job
that the helper fails at is simply done again here, where its error is raised. There is one helper:
it takes 370 MB with its encoder, so a second would pass 1 GB in all.
"""

import atexit
import gc
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from eulermotion.support.errors import EulerMotionWarning

if TYPE_CHECKING:
    from loky import ProcessPoolExecutor

Result = TypeVar("Result")
Job = Callable[[], object]

WORTH_A_HELPER = 2.0  # seconds of work left; a helper takes about half as long to start
MOST_AHEAD = 8  # results that may wait for an earlier one; evens out the jobs, costs memory
_WATCHING = 0.2  # seconds between a helper's looks at whether its parent lives
_YOUNG_OBJECTS = 300_000  # between two searches for cycles; more keep garbage for longer

_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONSAFEPATH": "1",  # a random.py in the user's folder is not to be run
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e12",  # large pictures are no leak, to restart the helper for
}

_ready: "list[ProcessPoolExecutor]" = []
_job: Callable[[int], Any]  # in a helper, the one that it was sent


def in_order(
    job: Callable[[int], Result], count: int, long: bool = False
) -> Generator[Result, None, None]:
    """Yield job(0) to job(count - 1). The job is picklable, and the same wherever it runs.

    A run that is known to be `long` gets its helper at once.
    """
    began, done = time.monotonic(), 0
    wanted = bool(long or _ready) and count > 1
    while done < count and not wanted:
        yield job(done)
        done += 1
        wanted = (time.monotonic() - began) / done * (count - done - 1) > WORTH_A_HELPER
    if wanted and (helper := _ready.pop() if _ready else _started(tuple)):
        yield from _shared(job, range(done, count), helper)
    else:
        yield from map(job, range(done, count))


def _shared(
    job: Callable[[int], Result], numbers: range, helper: "ProcessPoolExecutor"
) -> Iterator[Result]:
    # Jobs queue for the helper in a thread, from which this process can take them back.
    queue = ThreadPoolExecutor(1)
    queued: dict[int, Future[tuple[Result, list[str]]]] = {}
    done_here: dict[int, Result] = {}

    def ask(*call: Any) -> Future[Any]:
        return queue.submit(lambda: helper.submit(*call).result())

    try:
        ask(_receive, pickle.dumps(job))
        for number in numbers:
            ahead = range(number, min(number + MOST_AHEAD + 1, numbers.stop))
            queued |= {later: ask(_answer, later) for later in ahead if later not in queued}
            for later in ahead:
                if not queued[number].done() and later not in done_here and queued[later].cancel():
                    done_here[later] = job(later)
            answer = queued.pop(number)
            if answer.cancelled():
                yield done_here.pop(number)
            elif answer.exception():
                yield job(number)
            else:
                result, messages = answer.result()
                for message in messages:
                    warnings.warn(message, EulerMotionWarning, stacklevel=1)
                yield result
    finally:
        queue.shutdown(wait=False, cancel_futures=True)
        helper.shutdown(kill_workers=True)


@contextmanager
def standing_by(prepare: Job) -> Iterator[None]:
    """Start a helper now, and have it `prepare`, for the first run in the block that wants one."""
    try:
        if helper := _started(prepare):
            _ready.append(helper)
        yield
    finally:
        while _ready:
            _ready.pop().shutdown(kill_workers=True)


def in_background(jobs: list[Job]) -> None:
    """Have a helper do these picklable jobs. It ends with them, or with this process."""
    import loky

    if spare_cores():
        with _starting():
            process = loky.backend.get_context().Process
            process(target=_begin, args=(os.getpid(), *jobs), daemon=True).start()


def spare_cores() -> int:
    import loky

    # A frozen program would be started again in Python's place, and loky needs a console.
    return 0 if getattr(sys, "frozen", False) or not sys.stderr else loky.cpu_count() - 1


def _started(prepare: Job) -> "ProcessPoolExecutor | None":
    import loky

    if spare_cores():
        with _starting():
            first = os.getpid(), _leave_stopping_to_the_parent
            helper = loky.ProcessPoolExecutor(1, initializer=_begin, initargs=first)
            helper.submit(prepare)
            return helper
    return None


@contextmanager
def _starting() -> Iterator[None]:
    """Sets what the helper and loky's trackers inherit: the environment, and no standard error.

    Otherwise a Ctrl-C would print the traceback of a helper that is still starting.
    """
    usual = {name: os.environ[name] for name in _ENVIRONMENT if name in os.environ}
    errors = os.dup(2)
    try:
        os.environ.update(_ENVIRONMENT)
        _silence(2)
        with suppress(Exception):  # not every process may have children; it then works alone
            yield
    finally:
        os.dup2(errors, 2)
        os.close(errors)
        for name in _ENVIRONMENT:
            os.environ.pop(name, None)
        os.environ.update(usual)


def _silence(stream: int) -> None:
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream)


def collect_seldom() -> None:
    """For a process of our own. Looking for cycles is a tenth of importing and of compiling."""
    gc.set_threshold(_YOUNG_OBJECTS, 1)
    atexit.register(gc.freeze)  # and of a short run, on the way out


def _begin(parent: int, *jobs: Job) -> None:
    """A helper prints nothing, and does not outlive its parent."""
    collect_seldom()
    _silence(1)
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()
    for job in jobs:
        job()


def _watch(parent: int) -> None:
    import psutil

    with suppress(psutil.Error):
        while any(process.pid == parent for process in psutil.Process().parents()):
            time.sleep(_WATCHING)
    os._exit(1)


def _leave_stopping_to_the_parent() -> None:
    """Loky would wait for ever for the rest of a result that a signal had cut short."""
    for name in {"SIGINT", "SIGTERM", "SIGHUP"} & vars(signal).keys():
        signal.signal(getattr(signal, name), signal.SIG_IGN)


def _receive(pickled: bytes) -> None:
    global _job
    _job = pickle.loads(pickled)


def _answer(number: int) -> tuple[Any, list[str]]:
    with warnings.catch_warnings(record=True) as caught:
        result = _job(number)  # noqa: F821
    return result, [str(w.message) for w in caught if w.category is EulerMotionWarning]

"""Spreads a run of jobs over the cores.

The calling process works too, so a short run never waits for a helper to start, and a job
that a helper fails at is simply done again here, where its error is raised. The helpers are
plain subprocesses: `multiprocessing` would either fork, which is unsafe beside threads, or run
the user's script again. A helper ends when its input closes, so none outlives its parent.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, Generic, TypeVar

from eulermotion.support.errors import EulerMotionWarning

Result = TypeVar("Result")

MOST_HELPERS = 1  # each takes 370 MB with its encoder, so a second would pass 1 GB in all
WORTH_A_HELPER = 2.0  # seconds of work left; a helper takes about half as long to start
MOST_AHEAD = 8  # results that may wait for an earlier one; evens out the jobs, costs memory
_GRACE = 3.0  # seconds for a helper to stop its encoder before it is killed

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from {} import serve; serve()"
)

_ready: list[subprocess.Popen[bytes]] = []


def in_order(
    job: Callable[[int], Result], count: int, long: bool = False
) -> Generator[Result, None, None]:
    """Yield job(0) to job(count - 1). The job is picklable, and the same wherever it runs.

    A run that is known to be `long` gets its helper at once.
    """
    pool = _Pool(job, count)
    began = time.monotonic()
    try:
        if (long or _ready) and count > 1:
            pool.start_helpers()
        for number in range(count):
            yield pool.result(number)
            if (time.monotonic() - began) / (number + 1) * (count - number - 2) > WORTH_A_HELPER:
                pool.start_helpers()
    finally:
        pool.stop()


@contextmanager
def standing_by(prepare: Callable[[], object]) -> Iterator[None]:
    """Start a helper now, and have it `prepare`, for the first run in the block that wants one."""
    with suppress(OSError):
        if spare_cores() and MOST_HELPERS and (helper := started(__name__, prepare)):
            _ready.append(helper)
    try:
        yield
    finally:
        while _ready:
            kill(_ready.pop())


def started(module: str, first: object) -> subprocess.Popen[bytes] | None:
    """A process that calls the module's `serve`, and has `first` waiting on its input."""
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    helper = subprocess.Popen(
        [sys.executable, "-P", "-c", _START.format(module)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    assert helper.stdin
    _send(helper.stdin, pickle.dumps(sys.path) + pickle.dumps(first))
    return helper


def kill(helper: subprocess.Popen[bytes]) -> None:
    helper.kill()
    helper.communicate()


def spare_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0)) - 1
    return (os.cpu_count() or 1) - 1


class _Pool(Generic[Result]):
    def __init__(self, job: Callable[[int], Result], count: int) -> None:
        self.job = job
        self.todo = deque(range(count))
        self.done: dict[int, tuple[Result, list[str]]] = {}  # with the warnings to repeat
        self.awaited = 0
        self.changed = threading.Condition()
        self.helpers: list[tuple[subprocess.Popen[bytes], threading.Thread]] = []
        self.may_start = True

    def result(self, number: int) -> Result:
        while True:
            with self.changed:
                self.awaited = number
                self.changed.notify_all()
                # The timeout lets Ctrl-C through on Windows.
                if not self.changed.wait_for(lambda: number in self.done or self._has_work(), 0.2):
                    continue
                if number in self.done:
                    result, messages = self.done.pop(number)
                    break
                mine = self.todo.popleft()
            self.done[mine] = self.job(mine), []
        for message in messages:
            warnings.warn(message, EulerMotionWarning, stacklevel=1)
        return result

    def _has_work(self) -> bool:
        return bool(self.todo) and self.todo[0] <= self.awaited + MOST_AHEAD

    def start_helpers(self) -> None:
        if not self.may_start:
            return
        self.may_start = False
        briefing = pickle.dumps(self.job)
        with suppress(OSError):
            for _ in range(min(spare_cores(), MOST_HELPERS)):
                if not (helper := _ready.pop() if _ready else started(__name__, tuple)):
                    return
                thread = threading.Thread(target=self._feed, args=(helper, briefing), daemon=True)
                thread.start()
                self.helpers.append((helper, thread))

    def _feed(self, helper: subprocess.Popen[bytes], briefing: bytes) -> None:
        assert helper.stdin and helper.stdout
        number = None
        try:
            with suppress(OSError, EOFError, pickle.PickleError), helper.stdin, helper.stdout:
                _send(helper.stdin, briefing)
                pickle.load(helper.stdout)  # it is ready
                while (number := self._take()) is not None:
                    _send(helper.stdin, pickle.dumps(number))
                    outcome = pickle.load(helper.stdout)
                    with self.changed:
                        self.done[number] = outcome
                        self.changed.notify_all()
        finally:
            if number is not None:
                with self.changed:
                    self.todo = deque(sorted([number, *self.todo]))
                    self.changed.notify_all()

    def _take(self) -> int | None:
        with self.changed:
            self.changed.wait_for(lambda: self._has_work() or not self.todo)
            return self.todo.popleft() if self.todo else None

    def stop(self) -> None:
        with self.changed:
            self.todo.clear()
            self.changed.notify_all()
        for helper, _ in self.helpers:
            helper.terminate()
        for helper, thread in self.helpers:
            try:
                helper.wait(_GRACE)
            except subprocess.TimeoutExpired:
                helper.kill()
                helper.wait()
            thread.join(_GRACE)


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(message)
    pipe.flush()


def serve() -> None:
    """A helper's life: prepare, read the job, then answer each number with its result."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # unwinding stops the encoder
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing a library prints is taken for an answer
    pickle.load(sys.stdin.buffer)()
    job: Callable[[int], Any] = pickle.load(sys.stdin.buffer)
    _send(answers, pickle.dumps(None))
    with suppress(EOFError):
        while True:
            number = pickle.load(sys.stdin.buffer)
            with warnings.catch_warnings(record=True) as caught:
                result = job(number)
            messages = [str(w.message) for w in caught if w.category is EulerMotionWarning]
            _send(answers, pickle.dumps((result, messages)))

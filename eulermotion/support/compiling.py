"""The first run on a machine: it says that it compiles, and shares that with a second core."""

import atexit
import os
import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from eulermotion.support.workers import kill, spare_cores, started

Job = Callable[[], object]

_NOTICE = "compiling for this machine, which takes up to a minute; later runs reuse the result"

_ahead: list[Job] = []


def expect_compiling(*ahead: Job) -> None:
    """From now on, say once if a kernel is compiled and not found in the cache.

    A helper then does the picklable jobs `ahead`, which leaves their kernels in the cache. Those
    that were given last are needed first.
    """
    _ahead[:] = dict.fromkeys([*ahead, *_ahead])
    _listen()


@cache
def _listen() -> None:
    from numba.core import event

    from eulermotion.support.kernels import is_kept

    class Notice(event.Listener):
        given = False

        def on_start(self, compiling: event.Event) -> None:
            dispatcher: Any = compiling.data["dispatcher"]
            if (dispatcher.py_func.__module__ or "").startswith("eulermotion.") and not self.given:
                self.given = True
                print(f"eulermotion: {_NOTICE}", file=sys.stderr)
                if _ahead and is_kept(dispatcher) and spare_cores():
                    _start_helper()

        def on_end(self, compiling: event.Event) -> None:
            pass

    event.register("numba:compile", Notice())


def _start_helper() -> None:
    with suppress(OSError):
        if helper := started(__name__, _ahead):
            atexit.register(kill, helper)


def serve() -> None:
    """The helper's life, which ends with its jobs or with its parent."""
    jobs: list[Job] = pickle.load(sys.stdin.buffer)
    # On Windows, a library that looks at standard input as it loads would wait for our read.
    from_parent = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        os.read(from_parent, 1)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
    for job in jobs:
        job()
    os._exit(0)

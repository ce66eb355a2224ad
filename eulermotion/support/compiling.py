"""The first run on a machine: it says that it compiles, and shares that with a second core."""

import sys
from functools import cache
from typing import Any

from eulermotion.support.workers import Job, in_background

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
                if _ahead and is_kept(dispatcher):
                    in_background(_ahead)

        def on_end(self, compiling: event.Event) -> None:
            pass

    event.register("numba:compile", Notice())

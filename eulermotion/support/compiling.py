"""The first run on a machine: it says that it compiles, and shares that with a second core."""

import sys
from collections.abc import Sequence
from contextlib import ExitStack
from functools import cache
from typing import Any

from eulermotion.support.progress import progress_bar
from eulermotion.support.workers import Job, in_background

_NOTICE = "compiling for this machine, which can take half a minute; later runs reuse the result"

_ahead: list[Job] = []


def expect_compiling(*ahead: Job, spare: Sequence[Job] = ()) -> None:
    """From now on, show when a kernel is compiled and not found in the cache.

    A helper then does the picklable jobs `ahead`, which leaves their kernels in the cache. Those
    that were given last are needed first. The `spare` ones come after all, for later runs.
    """
    _ahead[:] = dict.fromkeys([*ahead, *_ahead, *spare])
    _listen()


@cache
def _listen() -> None:
    from numba.core import event

    from eulermotion.support.kernels import first_compiling

    class Notice(event.Listener):
        depth, begun, status = 0, False, ExitStack()

        def on_start(self, compiling: event.Event) -> None:
            self.depth += 1
            dispatcher: Any = compiling.data["dispatcher"]
            ours = (dispatcher.py_func.__module__ or "").startswith("eulermotion.")
            if ours and not self.begun:
                self.begun = True
                if first_compiling():
                    print(f"eulermotion: {_NOTICE}", file=sys.stderr)
                if _ahead and dispatcher.stats.cache_path:
                    in_background(_ahead)
            if ours and self.depth == 1:
                self.status.enter_context(progress_bar("Compiling", measured=False))

        def on_end(self, compiling: event.Event) -> None:
            self.depth -= 1
            if not self.depth:
                self.status.close()

    event.register("numba:compile", Notice())

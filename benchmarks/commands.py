"""Runs the command of a checkout, and times it by the wall clock."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parent.parent


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak, of all its processes together


def run(*arguments: object, checkout: Path = ROOT, watch: bool = False, **environment: str) -> Run:
    """To `watch` its memory slows it a little."""
    command = [sys.executable, "-m", "eulermotion", *map(str, arguments)]
    started, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as said:
        process = subprocess.Popen(
            command, stdout=said, stderr=said, env=os.environ | environment, cwd=checkout
        )
        while watch and process.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(min(0.3, (time.perf_counter() - started) / 50))
        if process.wait():
            said.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{said.read().decode()}")
    return Run(time.perf_counter() - started, peak / 1e6)


def in_turns(timed: Callable[[Path], float], checkouts: Sequence[Path], turns: int) -> list[float]:
    """The median for each checkout. They take turns, as a machine's speed drifts."""
    rounds = [[timed(checkout) for checkout in checkouts] for _ in range(turns)]
    return [*map(statistics.median, zip(*rounds, strict=True))]


def layout_seconds(source: Path, checkout: Path) -> float:
    """Of `lay_out` alone, called a second time so that nothing is left to import."""
    call = f"eulermotion.lay_out({str(source)!r})"
    script = f"import eulermotion, time; {call}; start = time.perf_counter(); {call}"
    script += "; print(time.perf_counter() - start)"
    return float(subprocess.check_output([sys.executable, "-Wignore", "-c", script], cwd=checkout))

"""How fast the outputs are made, and in how much memory. Every figure is of the whole command.

    python benchmarks/output.py [TIMELINE ...] [--only PART ...] [--beside FOLDER]

The timelines are files that `eulermotion render` reads; without any, the Europe sample is used.
Times are by the wall clock, so keep the machine quiet. Needs psutil, from the `benchmark` extra.
With --beside, the first picture and the videos are also timed with the checkout in that folder.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import psutil

import eulermotion
from eulermotion.io.options.table import HOLD, TRANSITION

ROOT = Path(__file__).resolve().parent.parent
CHECKOUTS = [ROOT]
REPEATS = 3
SAMPLE = ROOT / "samples" / "europe.yaml"
THREE_SETS = {"steps": [{"sets": {"A": list("adfg"), "B": list("bdeg"), "C": list("cefg")}}]}
ZONES = ["A", "B", "C", "D", "AB", "BC", "AC", "ABC", "CD"]


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak, of all its processes together


def run(*arguments, checkout: Path = ROOT, **environment) -> Run:
    command = [sys.executable, "-m", "eulermotion", *map(str, arguments)]
    before, started, peak = os.times(), time.perf_counter(), 0
    with tempfile.TemporaryFile() as said:
        process = subprocess.Popen(
            command, stdout=said, stderr=said, env=os.environ | environment, cwd=checkout
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(min(0.2, (time.perf_counter() - started) / 50))
        if process.returncode:
            said.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{said.read().decode()}")
    seconds, after = time.perf_counter() - started, os.times()
    return Run(seconds, sum(after[2:4]) - sum(before[2:4]), peak / 1e6)


def median_seconds(*arguments) -> float:
    return statistics.median(run(*arguments).seconds for _ in range(5))


def timeline(folder: Path, steps: int, elements: int) -> Path:
    """Four sets. At each step one element in twenty moves to another zone."""
    chance = random.Random(1)
    homes = {f"e{number}": chance.choice(ZONES) for number in range(elements)}
    states = []
    for step in range(steps):
        sets = {name: [e for e, home in homes.items() if name in home] for name in "ABCD"}
        states.append({"label": str(step + 1), "sets": sets})
        for element in chance.sample(list(homes), max(1, elements // 20)):
            homes[element] = chance.choice(ZONES)
    path = folder / f"{steps}-steps-{elements}-elements.json"
    path.write_text(json.dumps({"steps": states}))
    return path


def start(folder: Path, timelines: list[Path]) -> None:
    print(f"--help: {median_seconds('--help'):.2f} s (target 0.3)")
    source = folder / "three.json"
    source.write_text(json.dumps(THREE_SETS))
    seconds = median_seconds("render", source, "-o", folder / "three.svg")
    print(f"three-set SVG, kernels cached: {seconds:.2f} s (target 2)")


def in_turns(timed, repeats: int = REPEATS) -> tuple[float, str]:
    """The median time with this checkout, and in words how it stands to the other's."""
    rounds = [[timed(checkout).seconds for checkout in CHECKOUTS[::-1]] for _ in range(repeats)]
    *others, own = map(statistics.median, zip(*rounds, strict=True))
    return own, "".join(f", {own / other:.2f} of the other's {other:.1f} s" for other in others)


def first_run(folder: Path, timelines: list[Path]) -> None:
    def cold(checkout: Path) -> Run:
        arguments, cache = (
            ("render", timelines[0], "-o", folder / "a.png"),
            tempfile.mkdtemp(dir=folder),
        )
        return run(*arguments, checkout=checkout, NUMBA_CACHE_DIR=cache)

    print("the first picture, with nothing compiled: {:.1f} s{}".format(*in_turns(cold)))


def video(folder: Path, timelines: list[Path]) -> None:
    for source in timelines:
        steps = len(eulermotion.read(source).steps)
        playing, arguments = (
            steps * HOLD + (steps - 1) * TRANSITION,
            ("render", source, "-o", folder / "a.mp4"),
        )
        seconds, beside = in_turns(
            lambda at, a=arguments: run(*a, checkout=at), REPEATS if source == SAMPLE else 1
        )
        share = f"{seconds / playing:.2f} of its {playing:.1f} s"
        print(f"{source.name} as MP4: {seconds:.1f} s{beside}, {share}")
    without = run("render", timelines[0], "-o", folder / "a.mp4", EULERMOTION_NO_CAIRO="1")
    print(f"{timelines[0].name} without libcairo: {without.seconds:.1f} s")


def sizes(folder: Path, timelines: list[Path]) -> None:
    for suffix in ("mp4", "webm", "gif", "webp", "html", "pptx", "pdf", "svg"):
        run("render", timelines[0], "-o", path := folder / f"a.{suffix}")
        print(f"{suffix}: {path.stat().st_size / 1000:,.0f} kB")


def scaling(folder: Path, timelines: list[Path]) -> None:
    growths = {
        "10 to 100 steps": [(10, 30), (100, 30)],
        "30 to 300 elements": [(10, 30), (10, 300)],
        "300 to 3,000 elements": [(10, 300), (10, 3000)],
    }
    for style, (what, sizes) in product(("round", "boxes"), growths.items()):
        flags = "--contours", style, "-o", folder / "a.mp4"
        few, many = (run("render", timeline(folder, *size), *flags).seconds for size in sizes)
        print(f"{style}, {what}: {few:.1f} s to {many:.1f} s, {many / few:.1f} times (target 12)")


def memory(folder: Path, timelines: list[Path]) -> None:
    for name in ("a.mp4", "a.gif"):
        brisk = "--hold", 0.2, "--transition", 0.2  # frames stream, so more would only take longer
        made = run("render", timeline(folder, 500, 30), *brisk, "-o", folder / name)
        print(
            f"500 steps as {name[2:]}: {made.megabytes:.0f} MB (target 1000), {made.seconds:.0f} s"
        )


def main() -> None:
    parts = {part.__name__: part for part in (start, first_run, video, sizes, scaling, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("timelines", nargs="*", type=Path, default=[SAMPLE])
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--beside", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    CHECKOUTS.extend(filter(None, [arguments.beside]))
    arguments.timelines = [path.resolve() for path in arguments.timelines]
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for source, checkout in product(arguments.timelines, CHECKOUTS):  # fills the kernel cache
            small = "--size", "160x90", "--fps", "2"
            run("render", source, *small, "-o", folder / "a.mp4", checkout=checkout)
        for name in arguments.only:
            parts[name](folder, arguments.timelines)


if __name__ == "__main__":
    main()

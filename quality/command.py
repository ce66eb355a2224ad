"""Measure the layouts of a fixed list of inputs, and fail if a figure misses its threshold."""

import argparse
import json
import re
import tempfile
import tomllib
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from statistics import fmean

import eulermotion
from eulermotion.motion.transitions import Transition
from quality.cases import Case, Json, groups
from quality.figures import FIGURES, MORE, Row, rows, suggested
from quality.geometry import of_layout
from quality.pictures import SIZE, of_picture

THRESHOLDS = Path(__file__).with_name("thresholds.toml")
_TWEENS = 23


def measure(case: Case, options: Json, keep: Path | None) -> dict[str, float]:
    """The mean of each figure over one input."""
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the figures say what was given up
        folder = keep / re.sub(r"[^\w]+", "-", case.name) if keep else Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        layout = eulermotion.lay_out(case.states, **options)
        layout.save(folder / "layout.json", tweens=_TWEENS)
        for ending in ("svg", "png") if keep else ("svg",):
            layout.save(folder / f"{{step}}.{ending}", size=SIZE)
        saved, keys = json.loads((folder / "layout.json").read_bytes()), layout._named.frames
        em = saved["text_size"]
        seconds = [Transition(before, after, em).seconds for before, after in pairwise(keys)]
        observed = list(of_layout(saved["frames"], case.claims, seconds, em))
        pictures = {int(path.stem): path for path in folder.glob("*.svg")}
        for step, claims in enumerate(case.claims, 1):
            observed += of_picture(pictures[step], claims[0].homes)
    return {name: fmean(v for figure, v in observed if figure == name) for name in dict(observed)}


def _in_table(row: Row) -> str:
    value = "none" if row.value is None else f"{row.value:.3f}"
    sign = ">=" if FIGURES[row.figure].better == MORE else "<="
    threshold = "" if row.threshold is None else f"{sign} {row.threshold:g}"
    return f"  {row.figure:15}{value:>8}  {threshold:10}{row.miss and 'MISS, ' + row.miss}".rstrip()


def _in_toml(row: Row) -> str:
    if row.value is None:
        return f"# {row.figure}: {row.miss}"
    return f"{row.figure} = {suggested(row.figure, row.value):g}  # measured {row.value:.3f}"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m quality", description=__doc__)
    parser.add_argument("--group", nargs="+", help="only these groups of inputs")
    parser.add_argument("--style", nargs="+", help="only these styles")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep pictures and layouts here")
    parser.add_argument("--toml", action="store_true", help="print the figures as thresholds")
    parser.add_argument("--thresholds", type=Path, default=THRESHOLDS, metavar="FILE")
    parser.add_argument("--jobs", type=int, default=2, help="inputs laid out at once")
    given = parser.parse_args(arguments)
    styles, cases = tomllib.loads(given.thresholds.read_text(encoding="utf-8")), groups()
    options = {style: tables.pop("options", {}) for style, tables in styles.items()}
    tables = {(style, group): styles[style][group] for style in styles for group in styles[style]}
    for kind, named, known in [
        ("style", given.style or [], styles),
        ("group", [*(given.group or []), *(group for _, group in tables)], cases),
        ("figure", [figure for table in tables.values() for figure in table], FIGURES),
    ]:
        if unknown := [name for name in named if name not in known]:
            parser.error(f"there is no {kind} {unknown[0]}; there are {', '.join(known)}")
    chosen = [(s, g) for s, g in tables if s in (given.style or [s]) and g in (given.group or [g])]
    if not chosen:
        parser.error("these styles have no table for these groups")

    misses = 0
    spawn = get_context("spawn")
    with (
        ProcessPoolExecutor(given.jobs, spawn) if given.jobs > 1 else ThreadPoolExecutor(1) as pool
    ):
        jobs = {
            (s, g): {
                case.name: pool.submit(measure, case, options[s], given.keep and given.keep / s / g)
                for case in cases[g]
            }
            for s, g in chosen
        }
        for (style, group), started in jobs.items():
            print(f"[{style}.{group}]")
            failed = {name: error for name, job in started.items() if (error := job.exception())}
            for name, error in failed.items():
                print(f"# MISS, {name} raised {error!r}")
            measured = {name: job.result() for name, job in started.items() if name not in failed}
            table = list(rows(measured, tables[style, group]))
            print(*map(_in_toml if given.toml else _in_table, table), "", sep="\n", flush=True)
            misses += len(failed) + sum(bool(row.miss) for row in table if not given.toml)
    if not given.toml:
        print(f"{misses} missed" if misses else "Every threshold is met")
    return int(misses > 0)

"""How long the layout takes, beside eunoia fitting ellipses to the same diagrams in the same run.

    python benchmarks/layout.py PATH [PATH ...] [--every N]

A path is a states file, a `.jsonl` file with one on each line, or a folder of those. We lay out
every step, with its elements. eunoia places no elements and fits each distinct diagram once, on one
thread, with 1 for each zone that has no count. Times are by the wall clock, so keep the machine
quiet. Needs the `benchmark` extra.
"""

import argparse
import json
import time
from pathlib import Path

import eunoia

import eulermotion
from eulermotion.io.read.reading import states_from
from eulermotion.model.states import States, diagrams_of


def sequences_in(place: Path) -> list[States]:
    texts = []
    for path in sorted(place.glob("*.json*")) if place.is_dir() else [place]:
        text = path.read_text(encoding="utf-8")
        texts += text.splitlines() if path.suffix == ".jsonl" else [text]
    return [states_from(json.loads(text)) for text in texts if text.strip()]


def problems_for_eunoia(states: States) -> set[tuple[tuple[str, float], ...]]:
    problems = set()
    for step in states.steps:
        for diagram in diagrams_of(step.content):
            # Numbers for names, since "&" in a name would be read as an intersection.
            number = {name: f"s{k}" for k, name in enumerate(sorted(set().union(*diagram.zones)))}
            sizes = dict.fromkeys(diagram.zones, 0.0) | dict(diagram.counts)
            for zone in diagram.elements.values():
                sizes[zone] = sizes.get(zone, 0) + 1
            rows = (("&".join(sorted(number[n] for n in z)), s or 1) for z, s in sizes.items() if z)
            if len(number) > 1:
                problems.add(tuple(sorted(rows)))
    return problems


def seconds(work, *arguments, **options) -> float:
    started = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--every", type=int, default=1)
    options = parser.parse_args()
    eulermotion.lay_out(Path(__file__).resolve().parent.parent / "samples" / "europe.yaml")

    print("| Input | Sequences | eulermotion | eunoia | Ratio |\n|---|---|---|---|---|")
    rows = []
    for path in options.paths:
        sequences, ours, theirs, seen = sequences_in(path)[:: options.every], 0.0, 0.0, set()
        for states in sequences:
            ours += seconds(eulermotion.lay_out, states)
            for problem in sorted(problems_for_eunoia(states) - seen):
                seen.add(problem)
                theirs += seconds(eunoia.euler, dict(problem), shape="ellipse", seed=1, n_threads=1)
        rows.append((len(sequences), ours, theirs))
        report(path.stem, *rows[-1])
    report("all", *map(sum, zip(*rows, strict=True)))


def report(name: str, count: int, ours: float, theirs: float) -> None:
    print(f"| {name} | {count} | {ours:.1f} s | {theirs:.1f} s | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()

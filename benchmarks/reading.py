"""Processor time to read a timeline in each format, and one with ten times the elements."""

import json
import tempfile
import time
from pathlib import Path

import yaml

from eulermotion.io.read.reading import read

STEPS, SETS = 5, 63


def files(elements):
    rows = [(s, f"e{n}", f"S{(n + s) % SETS}") for s in range(STEPS) for n in range(elements)]
    steps = [{"sets": {}} for _ in range(STEPS)]
    for step, element, name in rows:
        steps[step]["sets"].setdefault(name, []).append(element)
    return {
        "a.csv": "step,element,set\n" + "".join(f"{s},{e},{name}\n" for s, e, name in rows),
        "a.json": json.dumps({"steps": steps}),
        "a.yaml": yaml.safe_dump({"steps": steps}),
    }


def seconds(path):
    start = time.process_time()
    read(path)
    return time.process_time() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for elements in (2_000, 20_000):
            for name, text in files(elements).items():
                (path := Path(folder, name)).write_text(text)
                best = min(seconds(path) for _ in range(3))
                print(f"{path.suffix:6} {STEPS} steps of {elements:6,} elements: {best:.3f} s")

"""Inputs of any size, made from a seed. Nothing in the package was tuned to them."""

import itertools
import json
import math
import random
from pathlib import Path

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
ZONES = ["A", "B", "C", "D", "AB", "BC", "AC", "ABC", "CD"]
SYLLABLES = ["ba", "lor", "mi", "ka", "ren", "to", "vi", "san", "du", "el"]


def word(number: int) -> str:
    return "".join(SYLLABLES[int(digit)] for digit in f"{number:02}")


def saved(path: Path, content: dict | list | str) -> Path:
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


def timeline(steps: int, elements: int) -> dict:
    """Four sets. At each step one element in twenty moves to another zone."""
    chance = random.Random(7)
    homes = {word(number).title(): chance.choice(ZONES) for number in range(elements)}
    states = []
    for step in range(steps):
        sets = {name: [e for e, home in homes.items() if name in home] for name in "ABCD"}
        states.append({"label": str(1901 + step), "sets": sets})
        for element in chance.sample(list(homes), max(1, elements // 20)):
            homes[element] = chance.choice(ZONES)
    return {"steps": states}


def table(steps: int, elements: int) -> str:
    rows = (
        f"{step['label']},{element},{name}\n"
        for step in timeline(steps, elements)["steps"]
        for name, members in step["sets"].items()
        for element in members
    )
    return "step,element,set\n" + "".join(rows)


def counts(steps: int) -> dict:
    chance = random.Random(7)
    return {
        "steps": [
            {"counts": {" & ".join(zone): chance.randint(5, 90) for zone in ZONES}}
            for _ in range(steps)
        ]
    }


def sorites(premises: int) -> str:
    terms = [f"{word(number)}ers" for number in range(premises + 1)]
    lines = [f"All {one} are {other}." for one, other in itertools.pairwise(terms)]
    return "\n".join([*lines, f"Therefore, all {terms[0]} are {terms[-1]}."])


def circles(count: int) -> dict:
    """Whether each pair of some random circles is apart, overlaps, or has one inside the other."""
    chance, side = random.Random(7), 2 * math.sqrt(count)
    made = [
        (f"C{n}", (chance.uniform(0, side), chance.uniform(0, side)), chance.uniform(0.5, 2.5))
        for n in range(count)
    ]
    said = []
    for (one, at, radius), (other, its, larger) in itertools.combinations(
        sorted(made, key=lambda circle: circle[2]), 2
    ):
        gap = math.dist(at, its)
        relation = "DC" if gap > radius + larger else "PO" if gap > larger - radius else "NTPP"
        said.append(f"{relation}({one}, {other})")
    return {"steps": [{"constraints": said}]}


def notes(count: int) -> list:
    """A story of one slide, for any timeline."""
    text = " ".join(map(word, range(30)))
    return [{"step": 1, "notes": {word(number).title(): text for number in range(count)}}]


def sketch(sets: int) -> str:
    """A row of lumpy outlines, each of which overlaps the next."""
    chance, shapes = random.Random(7), []
    for number in range(sets):
        spokes = ((k * math.tau / 24, chance.uniform(60, 75)) for k in range(24))
        points = (f"{100 * number + r * math.cos(a):.1f},{r * math.sin(a):.1f}" for a, r in spokes)
        shapes.append(f'<polygon id="S{number}" points="{" ".join(points)}" stroke="black"/>')
    box = f"-100 -100 {100 * sets + 100} 200"
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" fill="none">'
    return f"{head}{''.join(shapes)}</svg>"

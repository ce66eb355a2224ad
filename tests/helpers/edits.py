"""Small runs to edit, and a reading of saved layouts that shares nothing with the editor."""

import json
import math
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import oracle
import shapely
from given_frames import ring_round

import eulermotion

_FIRST = {"A": ["ant", "ape", "both"], "B": ["both", "bee"], "S": ["ape"]}
CLUBS = [
    {"label": "one", "sets": _FIRST},
    {"label": "two", "sets": _FIRST | {"B": ["both", "bee", "bat"]}},
    {"label": "three", "sets": _FIRST | {"B": ["both", "bee", "bat"], "C": ["bat", "cat"]}},
]
_TEAMS = {
    "Reds": ["Ada", "Bartholomew", "Cy", "Dora", "Eve", "Finn"],
    "Blues": ["Eve", "Finn", "Gus", "Hermione", "Ivo"],
    "Keepers": ["Finn", "Ivo"],
}
TEAMS = [{"sets": _TEAMS}, {"sets": _TEAMS | {"Blues": [*_TEAMS["Blues"], "Jo"]}}]
_BOXES = {
    "Reds": (-9, -3.2, 2.4, 3.2),
    "Blues": (-1.6, -4.6, 11, 4.2),
    "Keepers": (-0.9, -2, 8, 0.6),
}
_COLUMNS = {  # by their left edges and the middles of their first rows
    (-8.3, -1.6): ["Ada", "Bartholomew", "Cy", "Dora"],
    (-0.3, -0.7): ["Finn"],
    (-0.3, 1.9): ["Eve"],
    (3.2, -0.5): ["Ivo"],
    (3.2, 1.7): ["Gus", "Hermione"],
    (9, 1.7): ["Jo"],
}
CIRCLES = [
    {"constraints": ["NTPP(P, N)"]},
    {"constraints": ["NTPP(P, N)", "TPP(H, N)", "DC(H, P)", "PO(Q, N) or DC(Q, N)"]},
]


@cache
def clubs():
    return eulermotion.lay_out({"steps": CLUBS})


@cache
def teams():
    """Boxes and lists in set places, so that the tests do not rest on what a search finds."""
    saved = oracle.saved(eulermotion.lay_out({"steps": TEAMS}, contours="boxes"))
    for (panel,) in (frame["panels"] for frame in saved["frames"]):
        panel["contours"] = {n: [ring_round([box], 0.6).tolist()] for n, box in _BOXES.items()}
        panel["names"] = {}
        for (left, top), names in _COLUMNS.items():
            for row, name in enumerate(names):
                if mark := panel["elements"].get(name):
                    mark["at"] = [left + mark["size"][0] / 2, top + 1.2 * row]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "teams.json").write_text(json.dumps(saved))
        return eulermotion.Editor(Path(folder, "teams.json")).layout


@cache
def circles():
    return eulermotion.lay_out({"steps": CIRCLES})


def panels(layout):
    return [frame["panels"][0] for frame in oracle.saved(layout)["frames"]]


def centre(panel, name):
    return np.array(oracle.shape(panel, name).centroid.coords[0])


def place(panel, name):
    return np.array(panel["elements"][name]["at"])


def circle(panel, name):
    return *centre(panel, name), math.sqrt(oracle.shape(panel, name).area / math.pi)


def relation(panel, one, other):
    """Of two drawn circles, to a thousandth of their size."""
    (*a, r), (*b, s) = circle(panel, one), circle(panel, other)
    apart, slack = math.dist(a, b), 1e-3 * (r + s)
    if apart > r + s - slack:
        return "DC" if apart > r + s + slack else "EC"
    if apart > abs(r - s) + slack:
        return "PO"
    if abs(r - s) < slack:
        return "EQ"
    return ("NTPP" if apart < abs(r - s) - slack else "TPP") + "i" * (r > s)


def assert_true_and_clear(steps, drawn):
    for step, panel in zip(steps, drawn, strict=True):
        oracle.assert_truthful(step, panel, exact=False)
        assert not oracle.touching(panel)
        for name, placed in panel["names"].items():
            lines = shapely.MultiLineString([[*ring, ring[0]] for ring in panel["contours"][name]])
            assert lines.distance(shapely.Point(placed["foot"])) < 0.01 * placed["size"][1]

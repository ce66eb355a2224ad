"""How a saved layout compares with the input that it is opened for."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from eulermotion.editor.page.digests import plain
from eulermotion.editor.solver.items import items_in
from eulermotion.geometry.arrays import Floats
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.states import States, diagrams_of
from eulermotion.sequence.matching.guides import meaning
from eulermotion.sequence.shown import states_shown

# A pair of steps scores for a label that only they have, for saying the same, or else for the share
# of their facts that they have in common.
_OWN_LABEL, _SAME = 8, 2
_LEAST_SHARE = 0.5
_NEIGHBOURS = 1e-3  # the weight of their scores, which settles ties
_SAME_PLACE = 1e-6  # canvas units; following a layout rounds its numbers by less


def names_in(source: States | KeyFrames) -> set[str]:
    """Of its sets and elements."""
    steps = (source if isinstance(source, States) else states_shown(source)).steps
    diagrams = (diagram for step in steps for diagram in diagrams_of(step.content))
    return {name for diagram in diagrams for name in (*diagram.contours, *diagram.elements)}


def matched_steps(old: KeyFrames, new: KeyFrames) -> dict[int, int]:
    """Which new step each old one has become. One that is gone has no entry."""
    were, are = _known_by(old), _known_by(new)
    uses = Counter(name for name, _ in were) | Counter(name for name, _ in are)
    scores = np.zeros((len(were), len(are)))
    for i, j in np.ndindex(scores.shape):
        (was, said), (name, says) = were[i], are[j]
        if name and name == was and uses[name] == 1:
            scores[i, j] = _OWN_LABEL
        elif said == says:
            scores[i, j] = _SAME + (name == was)
        elif name == was:
            share = len(said & says) / len(said | says)
            in_place = i == j and (name or len(were) == len(are))
            scores[i, j] = max(share, _LEAST_SHARE) if in_place or share >= _LEAST_SHARE else 0
    padded = np.pad(scores, 1)
    settled = scores + _NEIGHBOURS * (scores > 0) * (padded[:-2, :-2] + padded[2:, 2:])
    pairs = zip(*linear_sum_assignment(settled, maximize=True), strict=True)
    return {int(i): int(j) for i, j in pairs if scores[i, j]}


def same_steps(one: KeyFrames, other: KeyFrames) -> bool:
    return _known_by(one) == _known_by(other)


def _known_by(key_frames: KeyFrames) -> list[tuple[str, frozenset[Hashable]]]:
    """Each label and its facts. The 2 of "Premise 2" is left out, as it goes with the place."""
    return [
        (re.sub(rf"\b{key.step + 1}\b", "#", key.label), frozenset(_facts(key)))
        for key in key_frames.frames
    ]


def _facts(key: Frame) -> Iterator[Hashable]:
    yield from [repr(key.formula)] if key.formula else []
    for place, diagram in enumerate(panel.diagram for panel in key.panels):
        said: Any = meaning(diagram)
        kinds = *said, diagram.shaded, diagram.links, [len(diagram.spiders)]
        yield from ((place, kind, fact) for kind, own in enumerate(kinds) for fact in own)


def lost_steps(old: KeyFrames, new: KeyFrames) -> int:
    """How many of the old steps have a picture that is in none of the new."""
    pictures: dict[Hashable, list[Floats]] = {}
    for parts, places in (_picture(panel) for panel in new.panels):
        pictures.setdefault(parts, []).append(places)

    def is_kept(panel: Panel) -> bool:
        parts, places = _picture(panel)
        return any(np.allclose(places, own, 0, _SAME_PLACE) for own in pictures.get(parts, ()))

    return sum(not all(map(is_kept, key.panels)) for key in old.frames)


def _picture(panel: Panel) -> tuple[Hashable, Floats]:
    """All that a person can change: what there is, and where."""
    drawing, edits = panel.drawing, panel.edits
    points: dict[str, Any] = {ascii(plain(part)): [at] for part, at, _ in items_in(drawing, 1.0)}
    points |= {
        f"name {n}": [own.at] for n, own in panel.names.items() if ("name", n) in edits.pinned
    }
    points |= {f"ring {k} {n}": r for n, own in drawing.contours.items() for k, r in enumerate(own)}
    parts = tuple((part, len(points[part])) for part in sorted(points))
    places = np.vstack([np.empty((0, 2)), *(points[part] for part, _ in parts)])
    return (parts, edits.pinned, edits.constraints and frozenset(edits.constraints.clauses)), places

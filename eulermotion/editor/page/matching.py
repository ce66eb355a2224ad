"""Which step of new data each step of an edited layout has become."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from eulermotion.model.frames import KeyFrames
from eulermotion.model.states import Content, Formula
from eulermotion.sequence.matching.guides import meaning
from eulermotion.sequence.shown import states_shown

# A pair of steps scores for a label that only they have, for saying the same, or else for the share
# of their facts that they have in common.
_OWN_LABEL, _SAME = 8, 2
_LEAST_SHARE = 0.5
_NEIGHBOURS = 1e-3  # the weight of their scores, which settles ties


def matched_steps(old: KeyFrames, new: KeyFrames) -> dict[int, int]:
    """A step that is gone has no entry."""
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
        (re.sub(rf"\b{number}\b", "#", step.label), frozenset(_facts(step.content)))
        for number, step in enumerate(states_shown(key_frames).steps, 1)
    ]


def _facts(content: Content, place: tuple[int, ...] = ()) -> Iterator[Hashable]:
    if isinstance(content, Formula):
        yield place, content.op
        for k, operand in enumerate(content.args):
            yield from _facts(operand, (*place, k))
    else:
        said: Any = meaning(content)
        kinds = *said, content.shaded, content.links, [len(content.spiders)]
        yield from ((place, kind, fact) for kind, own in enumerate(kinds) for fact in own)

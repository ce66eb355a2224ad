"""Which panel of one step becomes which panel of the next."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from os.path import commonprefix

import numpy as np
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.assignment import best_pairs
from eulermotion.model.frames import Frame
from eulermotion.model.states import Content, Diagram, Step, argument_number, operands
from eulermotion.sequence.matching.structure import cited, kinship

# Below this likeness a panel is a new diagram, unless it stands where the old one stood.
ALIKE = 0.3
# A new panel at least this like an old one is shown as its copy.
COPY = 0.6
# Place only settles ties: the most that it can add to a likeness.
PLACE_WEIGHT = 1e-3
# Being in corresponding parts of the formulas counts for more than place, and less than likeness.
KIN_WEIGHT = 0.02

Place = tuple[tuple[str, int], ...]  # the operator and the operand at each level, from the root
Heritage = tuple[str, ...]  # a panel's id, and then its sources

_MOST_ALIKE = 0.45  # for the sets, and again for the facts


@dataclass(frozen=True)
class MatchedPanel:
    """One panel of one step.

    A new id with a source is a copy of that panel. An id that was there before absorbs those
    of its sources that go, and draws on those that stay.
    """

    id: str
    diagram: Diagram
    sources: tuple[str, ...] = ()
    place: Place = ()


Row = Sequence[MatchedPanel]


def match_panels(steps: Sequence[Step], earlier: Sequence[Frame] = ()) -> list[list[MatchedPanel]]:
    """The panels of each step, left to right. `earlier` are the frames of the first steps."""
    taken = {panel.id for key in earlier for panel in key.panels}
    ids = (name for number in count() if (name := f"p{number}") not in taken)
    result: list[list[MatchedPanel]] = []
    for index, step in enumerate(steps):
        old, new, before = result[-1] if result else [], [*_leaves(step.content)], steps[index - 1]
        heritage: Iterable[Heritage]
        if index < len(earlier):
            heritage = [(panel.id, *panel.sources) for panel in earlier[index].panels]
        elif not index or argument_number(step.argument) != argument_number(before.argument):
            heritage = [(next(ids),) for _ in new]
        elif isinstance(before.content, Diagram) and isinstance(step.content, Diagram):
            heritage = [(old[0].id,)]
        elif step.rule:
            heritage = _by_origins(old, new, ids)
        else:
            heritage = _follow(old, new, kinship(before.content, step.content), ids)
            if step.inference:
                heritage = map(partial(_with_citation, {own.id: own for own in old}), new, heritage)
        pairs = zip(new, heritage, strict=True)
        result.append([replace(own, id=names[0], sources=names[1:]) for own, names in pairs])
    return result


def _leaves(content: Content, place: Place = ()) -> Iterator[MatchedPanel]:
    """With no ids yet."""
    if isinstance(content, Diagram):
        yield MatchedPanel("", content, place=place)
        return
    for index, arg in enumerate(operands(content)):
        yield from _leaves(arg, (*place, (content.op, index)))


def likeness(one: Diagram, other: Diagram) -> float:
    """From 0, for diagrams that share no set, to 1 for equal ones."""
    if one == other:
        return 1.0
    contours = overlap(set(one.contours), set(other.contours))
    if not contours:
        return 0.0
    shared = frozenset(one.contours) & frozenset(other.contours)

    def facts(diagram: Diagram) -> set[object]:
        return {
            *(("zone", zone & shared) for zone in diagram.zones if zone & shared),
            *(("shaded", zone & shared) for zone in diagram.shaded),
            *(("element", name, zone & shared) for name, zone in diagram.elements.items()),
            *(
                ("foot", spider.name if spider.named else "", zone & shared)
                for spider in diagram.spiders
                for zone in spider.habitat
            ),
        }

    # Short of 1, so that an untouched panel is always its own best match.
    return _MOST_ALIKE * (contours + overlap(facts(one), facts(other)))


def overlap(one: Set[object], other: Set[object]) -> float:
    """The Jaccard index."""
    return len(one & other) / len(one | other) if one or other else 1.0


def _by_origins(old: Row, new: Row, ids: Iterator[str]) -> Iterator[Heritage]:
    """A rule says where each panel comes from. The first to continue an old one keeps its id."""
    continued: set[str] = set()
    for panel in new:
        origins = tuple(old[origin].id for origin in panel.diagram.origins)
        yield origins if origins and origins[0] not in continued else (next(ids), *origins)
        continued.update(origins[:1])


def _with_citation(old: Mapping[str, MatchedPanel], new: MatchedPanel, names: Heritage) -> Heritage:
    """A panel of a proof that says more than it did has the conjunct that it drew on as source."""
    was = old.get(names[0])
    if names[1:] or not was or not was.place or was.place[-1][0] != "and":
        return names
    others = {own.id: own.diagram for own in old.values() if own is not was and _beside(own, was)}
    return *names, *cited(was.diagram, new.diagram, others)


def _beside(one: MatchedPanel, other: MatchedPanel) -> bool:
    return one.place[:-1] == other.place[:-1]


def _follow(old: Row, new: Row, kin: NDArray[np.bool_], ids: Iterator[str]) -> Iterator[Heritage]:
    alike, score = _scores(old, new)
    # Outside corresponding parts, only a panel that is untouched is known again.
    possible = kin | ((alike == 1) & kin.any(axis=1, keepdims=True))
    alike, score = alike * possible, (score + KIN_WEIGHT * kin) * possible
    successors = {
        j: i
        for i, j in best_pairs(score)
        if possible[i, j]
        and (alike[i, j] >= ALIKE or old[i].place == new[j].place or alike.shape == (1, 1))
    }
    heritage = {j: [old[i].id] for j, i in successors.items()}
    for i in sorted(set(range(len(old))) - set(successors.values())):
        takers = [
            j for j, k in successors.items() if kin[i, j] and _absorbs(old[k], new[j], old[i])
        ]
        if takers:
            heritage[max(takers, key=lambda j: score[i, j])].append(old[i].id)
    for j in range(len(new)):
        copied = [old[int(score[:, j].argmax())].id] if old and alike[:, j].max() >= COPY else []
        yield tuple(heritage.get(j) or [next(ids), *copied])


def _scores(old: Row, new: Row) -> tuple[Floats, Floats]:
    """The likeness of each old panel to each new one; and the same, with ties settled by place."""
    alike, near = np.zeros((2, len(old), len(new)))
    indices = {panel.place: j for j, panel in enumerate(new)}
    # Panels that are untouched and in place need no comparing with each other.
    in_place = {i: indices[was.place] for i, was in enumerate(old) if was.place in indices}
    settled = {i: j for i, j in in_place.items() if old[i].diagram == new[j].diagram}
    unsettled = sorted(set(range(len(new))) - set(settled.values()))
    for i, was in enumerate(old):
        for j in [settled[i], *unsettled] if i in settled else range(len(new)):
            alike[i, j] = likeness(was.diagram, new[j].diagram)
            near[i, j] = _nearness(was.place, new[j].place)
    apart = np.subtract.outer(np.linspace(0, 1, len(old)), np.linspace(0, 1, len(new)))
    return alike, alike + PLACE_WEIGHT * (1 + near - apart**2) / 2


def _nearness(one: Place, other: Place) -> float:
    """How far two paths from the root agree, from 0 to 1."""
    same = len(commonprefix([one, other]))
    half = same < min(len(one), len(other)) and one[same][0] == other[same][0]
    return (same + half / 2) / max(len(one), len(other), 1)


def _absorbs(old: MatchedPanel, new: MatchedPanel, other: MatchedPanel) -> bool:
    """Whether a panel took in a neighbour that has gone, rather than merely outliving it."""
    was, now, gone = old.diagram, new.diagram, other.diagram
    if not _beside(old, other) or not set(gone.contours) <= set(now.contours):
        return False
    says_as_much = now.zones - now.shaded <= gone.zones - gone.shaded
    return was != now or (len(gone.contours) == len(now.contours) and says_as_much)

"""Which panel of one step becomes which panel of the next."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
from numpy.typing import NDArray

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.assignment import best_pairs
from eulermotion.model.frames import Frame
from eulermotion.model.states import Diagram, Formula, Step, argument_number, operands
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


def match_panels(steps: Sequence[Step], earlier: Sequence[Frame] = ()) -> list[list[MatchedPanel]]:
    """The panels of each step, left to right. `earlier` are the frames of the first steps."""
    taken = {panel.id for key in earlier for panel in key.panels}
    ids = (name for number in count() if (name := f"p{number}") not in taken)
    result: list[list[MatchedPanel]] = []
    old_places: list[Place] = []
    for index, step in enumerate(steps):
        leaves = list(_leaves(step.content, ()))
        diagrams, places = [leaf[0] for leaf in leaves], [leaf[1] for leaf in leaves]
        old = result[-1] if result else []
        if index < len(earlier):
            shown = zip(earlier[index].panels, diagrams, strict=True)
            result.append([MatchedPanel(p.id, diagram, p.sources) for p, diagram in shown])
        elif index and argument_number(step.argument) != argument_number(steps[index - 1].argument):
            result.append([MatchedPanel(next(ids), diagram) for diagram in diagrams])
        elif old_places == places == [()]:
            result.append([MatchedPanel(old[0].id, diagrams[0])])
        elif step.rule and index:
            result.append(_by_origins(old, diagrams, ids))
        else:
            kin = kinship(steps[max(index - 1, 0)].content, step.content)[: len(old)]
            row = _follow(old, old_places, diagrams, places, kin, ids)
            result.append(_with_citations(old, old_places, row) if step.inference else row)
        old_places = places
    return result


def _leaves(content: Diagram | Formula, place: Place) -> Iterator[tuple[Diagram, Place]]:
    if isinstance(content, Diagram):
        yield content, place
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


def _by_origins(
    old: Sequence[MatchedPanel], diagrams: Sequence[Diagram], ids: Iterator[str]
) -> list[MatchedPanel]:
    """A rule says where each panel comes from. The first to continue an old one keeps its id."""
    matches: list[MatchedPanel] = []
    for diagram in diagrams:
        origins = tuple(old[origin].id for origin in diagram.origins)
        if origins and all(match.id != origins[0] for match in matches):
            matches.append(MatchedPanel(origins[0], diagram, origins[1:]))
        else:
            matches.append(MatchedPanel(next(ids), diagram, origins))
    return matches


def _with_citations(
    old: Sequence[MatchedPanel], places: Sequence[Place], new: Sequence[MatchedPanel]
) -> list[MatchedPanel]:
    """A panel of a proof that says more than it did has the conjunct that it drew on as source."""
    before = {match.id: (match.diagram, place) for match, place in zip(old, places, strict=True)}

    def with_source(match: MatchedPanel) -> MatchedPanel:
        if match.sources or match.id not in before:
            return match
        was, place = before[match.id]
        others = [
            name
            for name, (_, at) in before.items()
            if name != match.id and at[:-1] == place[:-1] and at[-1][0] == "and"
        ]
        source = cited(was, match.diagram, [before[name][0] for name in others])
        return match if source is None else replace(match, sources=(others[source],))

    return list(map(with_source, new))


def _follow(
    old: Sequence[MatchedPanel],
    old_places: Sequence[Place],
    diagrams: Sequence[Diagram],
    places: Sequence[Place],
    kin: NDArray[np.bool_],
    ids: Iterator[str],
) -> list[MatchedPanel]:
    alike, score = _scores([match.diagram for match in old], old_places, diagrams, places)
    # Outside corresponding parts, only a panel that is untouched is known again.
    possible = kin | ((alike == 1) & kin.any(axis=1, keepdims=True))
    alike, score = alike * possible, (score + KIN_WEIGHT * kin) * possible
    successors = {
        j: i
        for i, j in best_pairs(score)
        if possible[i, j]
        and (alike[i, j] >= ALIKE or old_places[i] == places[j] or alike.shape == (1, 1))
    }
    absorbed: dict[int, list[str]] = {j: [] for j in successors}
    for i in sorted(set(range(len(old))) - set(successors.values())):
        takers = [
            j
            for j, kept in successors.items()
            if kin[i, j]
            and old_places[kept][:-1] == old_places[i][:-1]
            and _absorbs(old[kept].diagram, diagrams[j], old[i].diagram)
        ]
        if takers:
            absorbed[max(takers, key=lambda j: score[i, j])].append(old[i].id)
    matches = []
    for j, diagram in enumerate(diagrams):
        if j in successors:
            matches.append(MatchedPanel(old[successors[j]].id, diagram, tuple(absorbed[j])))
        elif old and alike[:, j].max() >= COPY:
            matches.append(MatchedPanel(next(ids), diagram, (old[int(score[:, j].argmax())].id,)))
        else:
            matches.append(MatchedPanel(next(ids), diagram))
    return matches


def _scores(
    old: Sequence[Diagram],
    old_places: Sequence[Place],
    new: Sequence[Diagram],
    places: Sequence[Place],
) -> tuple[Floats, Floats]:
    """The likeness of each old panel to each new one; and the same, with ties settled by place."""
    alike, near = np.zeros((2, len(old), len(new)))
    indices = {place: j for j, place in enumerate(places)}
    # Panels that are untouched and in place need no comparing with each other.
    settled = {
        i: indices[place]
        for i, place in enumerate(old_places)
        if place in indices and old[i] == new[indices[place]]
    }
    unsettled = sorted(set(range(len(new))) - set(settled.values()))
    for i, diagram in enumerate(old):
        for j in [settled[i], *unsettled] if i in settled else range(len(new)):
            alike[i, j], near[i, j] = likeness(diagram, new[j]), _nearness(old_places[i], places[j])
    apart = np.subtract.outer(np.linspace(0, 1, len(old)), np.linspace(0, 1, len(new)))
    return alike, alike + PLACE_WEIGHT * (1 + near - apart**2) / 2


def _nearness(one: Place, other: Place) -> float:
    """How far two paths from the root agree, from 0 to 1."""
    depth = max(len(one), len(other), 1)
    same = 0.0
    for (op, index), (other_op, other_index) in zip(one, other, strict=False):
        if (op, index) != (other_op, other_index):
            same += 0.5 * (op == other_op)
            break
        same += 1
    return same / depth


def _absorbs(was: Diagram, now: Diagram, gone: Diagram) -> bool:
    """Whether a panel took in a neighbour that has gone, rather than merely outliving it."""
    if not set(gone.contours) <= set(now.contours):
        return False
    says_as_much = now.zones - now.shaded <= gone.zones - gone.shaded
    return was != now or (len(gone.contours) == len(now.contours) and says_as_much)

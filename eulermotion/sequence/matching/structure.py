"""What the structure of two formulas, and their logic, say about where panels go."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from eulermotion.logic.formulas import Position, joined, parts_of, same, whole_of
from eulermotion.logic.models import surely_entails
from eulermotion.model.states import FALSE, TRUE, Content, Diagram, Formula, diagrams_of

_MOST_TRIED = 8  # neighbours that are asked whether a change came from them

_Pair = tuple[Sequence[Position], Sequence[Position]]


def kinship(old: Content, new: Content) -> NDArray[np.bool_]:
    """For each old panel and each new one, whether they are in corresponding parts."""
    one, other = whole_of(old), whole_of(new)
    kin = np.zeros((len(one.panels), len(other.panels)), bool)
    for were, are in _corresponding(one, other):
        rows, columns = ([k for part in parts for k in part.panels] for parts in (were, are))
        kin[np.ix_(rows, columns)] = True
    return kin


def _corresponding(old: Position, new: Position) -> Iterator[_Pair]:
    was, now = old.part, new.part
    if not (isinstance(was, Formula) and isinstance(now, Formula) and was.op == now.op):
        possible = [part for part in old.inner() if not _dropped(part.part, was, now)]
        yield possible or [old], [new]
        return
    olds, news = list(old.inner()), list(new.inner())
    # Those that are as they were, and where they were, have the first claim.
    for part in sorted(news, key=lambda part: not _in_place(part, olds)):
        twins = [other for other in olds if same(other.part, part.part)]
        if not twins and part.part in (TRUE, FALSE):
            twins = [other for other in olds if _amounts_to(other.part, part.part)]
        if twins:
            nearest = min(twins, key=lambda other: abs(other.path[-1] - part.path[-1]))
            olds.remove(nearest)
            news.remove(part)
            yield [nearest], [part]
    if len(olds) == len(news) and any(isinstance(p.part, Formula) for p in (*olds, *news)):
        for pair in zip(olds, news, strict=True):
            yield from _corresponding(*pair)
    else:
        yield [part for part in olds if not _dropped(part.part, was, now)], news
        # A part that stays as it was may still be copied, or take in one that goes.
        if not news:
            yield [part for part in olds if isinstance(part.part, Diagram)], [*new.inner()]


def _in_place(part: Position, olds: Sequence[Position]) -> bool:
    return part.path[-1] < len(olds) and olds[part.path[-1]].part == part.part


def _dropped(part: Content, whole: Content, new: Content) -> bool:
    """Whether it is a contradictory branch of a disjunction that has become shorter."""
    shorter = len(diagrams_of(new)) < len(diagrams_of(whole))
    return shorter and bool(parts_of(whole, "or")) and _amounts_to(part, FALSE)


def _amounts_to(part: Content, constant: Content) -> bool:
    return surely_entails(part, FALSE) if constant == FALSE else surely_entails(TRUE, part)


def cited(was: Diagram, now: Diagram, conjuncts: Mapping[str, Diagram]) -> list[str]:
    """The conjunct without which a diagram would not follow from its former self, if any."""
    if not conjuncts or was == now or surely_entails(was, now):
        return []
    for name, other in islice(conjuncts.items(), _MOST_TRIED):
        if surely_entails(joined("and", [was, other]), now):
            return [name]
    return []

"""A short proof: a plan for each case, made greedily and then improved while work is left."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, tee

from eulermotion.logic.conditions import Undecided
from eulermotion.logic.formulas import joined, parts_of, syntax_of
from eulermotion.logic.search.moves import Moves, cases_of
from eulermotion.logic.search.work import Move, Work, within
from eulermotion.model.states import FALSE, Content, Diagram, Step, diagrams_of

_SHORT = 20  # steps; a longer proof is worth more work
# The work that may go into shortening a proof for each of its steps, and in all if it is not short.
_WORK_FOR_A_STEP, _WORK_IF_LONG = 100, 6_000
_MOST_STEPS = 100  # besides two for each premise; nobody would watch more
_MOST_DETOURS = 3  # moves on one path that did not look best
_CASE = 0.6  # steps that one more case is worth, for its panels and its merging
_MOST_PANELS = 6  # with more, equal cases merge at once and do not wait for others


@dataclass(frozen=True, eq=False)
class _Plan:
    """For one case. With no step, the case is ⊥ or one of the goal's."""

    case: Content
    key: Hashable  # its syntax
    step: Step | None = None
    then: "tuple[_Plan, ...]" = ()
    ends: tuple[int, ...] = ()  # the cases of the goal that it comes to, from the left
    later: frozenset[Hashable] = frozenset()  # the cases on the way; equal ones share their steps
    splits: int = 0

    @cached_property
    def cost(self) -> float:
        steps = len(self.later - {_FALSE}) - len(self.ends) + bool(self.step)
        return steps + _CASE * self.splits + (self.ends != tuple(sorted(self.ends)))


_FALSE = syntax_of(FALSE)


def _plan(case: Content, step: Step, then: Sequence[_Plan]) -> _Plan:
    ends = tuple(dict.fromkeys(end for plan in then for end in plan.ends))
    later = frozenset(plan.key for plan in then).union(*(plan.later for plan in then))
    splits = len(then) - 1 + sum(plan.splits for plan in then)
    return _Plan(case, syntax_of(case), step, tuple(then), ends, later, splits)


def found(premise: Content, goal: Content) -> list[Step] | None:
    """The steps after the premise, which must entail the goal. None if the limits allow none."""
    work, best = Work(), None
    searches: dict[Hashable, _Search] = {}
    detours = -1

    def prove(start: Content, end: Content) -> Move | None:
        if (key := syntax_of(end)) not in searches:
            searches[key] = _Search(end, work, Moves(end, work, prove))
        return searches[key].steps(start, detours)

    with suppress(Undecided, RecursionError):
        best = prove(premise, goal)
        start = work.spent
        for detours in range(_MOST_DETOURS + 1):  # noqa: B007
            if not best:
                break
            more = _WORK_IF_LONG if len(best) > _SHORT else _WORK_FOR_A_STEP * len(best)
            work.enough, work.most = start + more, start + more + _WORK_IF_LONG
            best = min(best, prove(premise, goal) or best, key=len)
    longest = _MOST_STEPS + 2 * len(diagrams_of(premise))
    return best if len(best or ()) <= longest else None


class _Search:
    def __init__(self, goal: Content, work: Work, moves: Moves) -> None:
        self._goal, self._work, self._moves = goal, work, moves
        self._targets = [syntax_of(case) for case in cases_of(goal)]
        self._best: dict[Hashable, _Plan | None] = {}
        self._tried: dict[Hashable, int] = {}  # with how many detours
        self._offered: dict[Hashable, Iterable[Move]] = {}

    def steps(self, start: Content, detours: int) -> Move | None:
        plans = [self._planned(case, detours) for case in cases_of(start)]
        return self._carried_out([*filter(None, plans)]) if all(plans) else None

    def _planned(self, case: Content, detours: int = -1) -> _Plan | None:
        """The best plan known, after a look at every move if `detours` is not negative."""
        key = syntax_of(case)
        if key in self._targets or case == FALSE:
            return _Plan(case, key, ends=() if case == FALSE else (self._targets.index(key),))
        name = key, tuple((d.words, d.spiders) for d in diagrams_of(case))
        if name not in self._best:
            self._best[name] = None  # so that a circle is a dead end
            moves, self._offered[name] = tee(self._moves.of(case))
            plans = (self._after(case, move) for move in moves)
            self._best[name] = next(filter(None, plans), None)
        best = self._best[name]
        if not best or self._tried.get(name, -1) >= detours or self._work.is_enough:
            return best
        self._tried[name] = detours
        # Moves towards a compound goal hold proofs, which may have become shorter.
        lasting = isinstance(self._goal, Diagram)
        self._offered[name] = [*(self._offered[name] if lasting else self._moves.of(case))]
        rated = [
            (plan, move)
            for move in self._offered[name]
            if not self._work.is_enough and (plan := self._after(case, move))
        ]
        rated.sort(key=lambda each: each[0].cost)
        plans = (
            self._after(case, move, detours - rank) or plan
            for rank, (plan, move) in enumerate(rated[: detours + 1])
        )
        self._best[name] = min([best, *plans], key=lambda plan: plan.cost)
        return self._best[name]

    def _after(self, case: Content, move: Move, detours: int = -1) -> _Plan | None:
        """The plan that begins with this move."""
        then = []
        for each in cases_of(move[-1].content):
            if not (plan := self._planned(each, detours)):
                return None
            then.append(plan)
        for before, step in [*zip([case, *(s.content for s in move)], move, strict=False)][::-1]:
            then = [_plan(before, step, then)]
        return then[0]

    def _carried_out(self, plans: list[_Plan]) -> Move:
        """A case waits for any that will come to equal it, and then they go on as one."""
        steps: Move = []
        by = Work().by
        while True:
            cases, keys = [plan.case for plan in plans], [plan.key for plan in plans]
            whole, awaited = joined("or", cases), frozenset().union(*(p.later for p in plans))
            ripe = [k for k in keys if k not in awaited or len(diagrams_of(whole)) > _MOST_PANELS]
            twice = [key for key in ripe if keys.count(key) > 1 and key != _FALSE]
            busy = [k for k, plan in enumerate(plans) if plan.step]
            # A case with cases of its own is in the middle of a move.
            midway = [k for k in busy if parts_of(cases[k], "or")]
            if twice and not midway:
                same = [k for k, key in enumerate(keys) if key == twice[0]]
                steps += by("idempotency", whole, *same)
                plans = [plan for k, plan in enumerate(plans) if k not in same[1:]]
            elif _FALSE in ripe and len(plans) > 1 and not midway:
                steps += by("inconsistency", whole)
                plans = [plan for plan in plans if plan.key != _FALSE] or [_Plan(FALSE, _FALSE)]
            elif busy:
                index = (midway or [k for k in busy if keys[k] not in awaited] or busy)[0]
                steps += within("or", cases, index, filter(None, [plans[index].step]))
                plans[index : index + 1] = plans[index].then
            else:
                return steps + self._completed(whole, [end for p in plans for end in p.ends])

    def _completed(self, whole: Content, ends: list[int]) -> Move:
        """From some of the goal's cases to all of them, in its order."""
        by, targets = Work().by, cases_of(self._goal)
        if not ends:
            return by("inconsistency", whole, diagram=self._goal) if self._goal != FALSE else []
        steps = by("commutation", whole, *map(ends.index, sorted(ends)))
        for present, run in groupby(range(len(targets)), ends.__contains__):
            if not present:
                gap = [*run]
                cases, index = cases_of(steps[-1].content if steps else whole), max(gap[0] - 1, 0)
                added = joined("or", [targets[k] for k in gap])
                move = by("disjunction introduction", cases[index], diagram=added, first=not gap[0])
                steps += within("or", cases, index, move)
        return steps

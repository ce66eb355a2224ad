"""What may be done to one case on the way to a goal. The likeliest move comes first.

Each move keeps the goal a consequence, and taking the first each time ends in the goal: operators
are unfolded and distributed, spiders are split until diagrams combine, and a lone diagram is split
until each of its cases weakens to one of the goal's.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from eulermotion.logic.conditions import drawn_zones, individuals, meeting, open_zones
from eulermotion.logic.formulas import conjuncts_of, joined, lacking, parts_of, sets_of, whole_of
from eulermotion.logic.search.weakening import twins, weakening
from eulermotion.logic.search.work import Move, Work, within
from eulermotion.model.states import FALSE, TRUE, Content, Diagram, Spider, diagrams_of
from eulermotion.model.zones import Region, ordered

Prover = Callable[[Content, Content], Move | None]

# The rule that takes an operator apart, and the one that puts it together again.
_UNFOLDINGS = {
    "double negation elimination": "double negation introduction",
    "negation elimination": "negation introduction",
    "de morgan": "negation introduction",
    "implication elimination": "implication introduction",
    "equivalence elimination": "equivalence introduction",
}


def cases_of(content: Content) -> list[Content]:
    return parts_of(content, "or") or [content]


class Moves:
    """`prove` gives the steps from a formula to a part of the goal."""

    def __init__(self, goal: Content, work: Work, prove: Prover) -> None:
        self._goal, self._work, self._prove = goal, work, prove
        self._by, self._then = work.by, work.then
        self._sets, self._leaves = sets_of(goal), self._plain_diagrams(goal)

    def of(self, case: Content) -> Iterator[Move]:
        if self._goal == TRUE:
            moves: Iterable[Move] = self._to_compounds(case)
        elif isinstance(case, Diagram):
            moves = self._of_diagram(case)
        elif case == TRUE:  # which is a rectangle with nothing in it
            drawn = self._by("introduce contour", Diagram(), 0, contour=self._sets)
            moves = [[replace(s, content=d.said) for s in drawn for d in diagrams_of(s.content)]]
        elif FALSE in conjuncts_of(case):
            moves = [self._by("inconsistency", case)]
        else:
            moves = self._of_formula(case, conjuncts_of(case))
        return filter(None, moves)

    def _unfolded(self, part: Content) -> Move:
        if isinstance(part, Diagram) or part.op not in ("not", "implies", "iff"):
            return []
        return next(filter(None, (self._by(rule, part) for rule in _UNFOLDINGS)), [])

    def _plain_diagrams(self, part: Content) -> list[Diagram]:
        """Those that are left when only "and" and "or" are."""
        if isinstance(part, Diagram):
            return [part]
        inner = [step.content for step in self._unfolded(part)] or part.args
        return [diagram for arg in inner for diagram in self._plain_diagrams(arg)]

    # Towards a compound case of the goal

    def _to_compounds(self, case: Content) -> Iterator[Move]:
        for target in cases_of(self._goal):
            if isinstance(target, Diagram) or not self._work.follows(case, target):
                continue
            if goals := parts_of(target, "and"):
                yield self._shared_out(case, goals)
                yield self._both(self._by("duplication", case), [case, case], goals)
            elif target == TRUE:
                yield self._by("general tautology", case) or self._then(
                    self._by("disjunction introduction", case, diagram=TRUE), "general tautology"
                )
            for step in self._unfolded(target):
                if (steps := self._prove(case, step.content)) is not None:
                    rule = _UNFOLDINGS[step.rule]
                    denied = {"diagram": target.args[0]} if rule == "negation introduction" else {}
                    yield steps + self._by(rule, steps[-1].content if steps else case, **denied)

    def _shared_out(self, case: Content, goals: Sequence[Content]) -> Move:
        """Some conjuncts prove the first goal, and the others the rest."""
        parts = conjuncts_of(case)
        first = self._work.needed(parts, goals[0], range(len(parts))[::-1])
        rest = [part for k, part in enumerate(parts) if k not in first]
        if not rest or not self._work.follows(joined("and", rest), joined("and", goals[1:])):
            return []
        halves = [joined("and", [parts[k] for k in first]), joined("and", rest)]
        return self._both(self._by("commutation", case, *first), halves, goals)

    def _both(self, steps: Move, halves: list[Content], goals: Sequence[Content]) -> Move:
        for index, goal in enumerate([goals[0], joined("and", goals[1:])]):
            if (found := self._prove(halves[index], goal)) is None:
                return []
            steps = steps + within("and", halves, index, found)
            halves[index] = found[-1].content if found else halves[index]
        return steps

    # One diagram

    def _of_diagram(self, diagram: Diagram) -> Iterator[Move]:
        targets = [case for case in cases_of(self._goal) if isinstance(case, Diagram)]
        if direct := [*filter(None, (weakening(diagram, goal, self._work) for goal in targets))]:
            yield from sorted(direct, key=len)
            return
        if spare := [name for name in diagram.contours if name not in self._sets]:
            yield self._by("erase contour", diagram, 0, contour=spare)
        yield from self._to_compounds(diagram)
        moves = [move for leaf in self._leaves for move in self._splits_for(diagram, leaf)]
        yield from sorted(filter(None, moves), key=self._unsettled)
        for name in dict.fromkeys(name for leaf in self._leaves for name in individuals(leaf)):
            yield self._by("introduce individual", diagram, 0, individual=name)
        # These are never needed, but what is done before a split is done only once.
        yield from self._erasures(diagram, 0)
        yield self._unshaded(diagram, 0)
        for leaf in self._leaves:
            if {*leaf.contours} == {*diagram.contours} and (new := leaf.zones - diagram.zones):
                yield self._by("introduce shaded zone", diagram, 0, region=new)

    def _splits_for(self, diagram: Diagram, goal: Diagram) -> Iterator[Move]:
        """Those along a line that the goal draws."""
        if new := lacking(diagram, goal):
            yield self._by("introduce contour", diagram, 0, contour=new)
            return
        for spider in diagram.spiders:
            for region in _cuts(spider, diagram, goal):
                yield self._by("split spider", diagram, 0, spider=spider, region=region)
        unknown = open_zones(diagram) - meeting(open_zones(goal), goal, diagram)
        if unknown and twins(replace(diagram, shaded=diagram.shaded | unknown), goal) is not None:
            yield self._by("excluded middle", diagram, 0, region=unknown)

    def _unsettled(self, move: Move) -> tuple[int, int]:
        """How many of its cases need more splitting, and how many feet those have."""
        cases = diagrams_of(move[-1].content)
        self._work.spend(len(cases))
        left = [d for d in cases if all(twins(d, leaf) is None for leaf in self._leaves)]
        feet = sum(len(spider.habitat) for case in left for spider in case.spiders)
        return len(left) + (len(cases) < 2), feet

    def _erasures(self, case: Content, panel: int) -> Iterator[Move]:
        """Of each spider that the goal does not need, and first of any shading under it."""
        diagram = diagrams_of(case)[panel]
        for spider in sorted(diagram.spiders, key=lambda spider: -len(spider.habitat)):
            if region := spider.habitat & diagram.shaded:
                move = self._by("erase shading", case, panel, region=region)
                move = self._then(move, "erase spider", panel, spider=spider)
            else:
                move = self._by("erase spider", case, panel, spider=spider)
            if move and self._work.follows(move[-1].content, self._goal):
                yield move

    def _unshaded(self, case: Content, panel: int) -> Move:
        """Without the shading that the goal does not need."""
        spare, best = Region(), []
        for zone in ordered(diagrams_of(case)[panel].shaded):
            move = self._by("erase shading", case, panel, region=spare | {zone})
            if move and self._work.follows(move[0].content, self._goal):
                spare, best = spare | {zone}, move
        return best

    # A conjunction, or an operator that must be unfolded

    def _of_formula(self, case: Content, parts: Sequence[Content]) -> Iterator[Move]:
        order, needed = range(len(parts)), self._work.needed
        places = [*whole_of(case).inner()] if len(parts) > 1 else []
        panels = [place.panels.start for place in places if isinstance(place.part, Diagram)]
        if len(kept := needed(parts, self._goal, order[::-1])) < len(parts):
            yield self._by("conjunction elimination", case, *kept)
            yield self._by("conjunction elimination", case, *needed(parts, self._goal, order))
            if len(panels) == len(parts) == 2:
                yield self._contradiction(case, *panels)
            return
        if len(panels) < len(parts):
            yield from (self._by(rule, case) for rule in ("modus ponens", "modus tollens"))
        if len(panels) == len(parts) and (goals := parts_of(self._goal, "and")):
            yield self._shared_out(case, goals)
        if combined := self._combined(case, panels):
            yield combined
            if len(panels) == len(parts) and isinstance(self._goal, Diagram):
                return
        yield from self._to_compounds(case)
        for index, part in enumerate(parts):
            if parts_of(part, "or"):
                yield self._by("distribution", case, index)
        for index, part in enumerate(parts):
            yield within("and", parts, index, self._unfolded(part))
        if len(panels) == len(parts) and not combined:
            yield from self._of_pair(case, *self._pair(case, panels))

    def _contradiction(self, case: Content, one: int, other: int) -> Move:
        pair = joined("and", [diagrams_of(case)[k] for k in (one, other)])
        impossible = self._work.follows(pair, FALSE)
        return self._by("contradiction", case, one, other) if impossible else []

    def _pair(
        self, case: Content, panels: Sequence[int], one: int | None = None
    ) -> tuple[int, int]:
        """A chain is best begun at one of its ends, and goes on where most sets are shared."""
        sets = [{*diagram.contours} for diagram in diagrams_of(case)]
        ends = (k for k in panels if sets[k].intersection(self._sets))
        first = next(ends, panels[0]) if one is None else one
        return first, max(
            (k for k in panels if k != first), key=lambda k: len(sets[first] & sets[k])
        )

    def _combined(self, case: Content, panels: Sequence[int]) -> Move:
        """As many diagrams as will combine, with each middle term erased once it is used."""
        steps: Move = []
        one = None
        while len(panels) > 1:
            one, other = self._pair(case, panels, one)
            if not (move := self._by("combine", case, one, other)):
                break
            steps += move
            one, panels = one - (other < one), [k - (other < k) for k in panels if k != other]
            if FALSE in conjuncts_of(case := steps[-1].content):
                break
            others = diagrams_of(case)
            own, wanted = others.pop(one), sets_of(self._goal, *others)
            if others and (spare := [name for name in own.contours if name not in wanted]):
                steps += self._by("erase contour", case, one, contour=spare)
                case = steps[-1].content
        return steps

    def _of_pair(self, case: Content, one: int, other: int) -> Iterator[Move]:
        """Two diagrams that do not combine, as a spider of one may or may not be the other's."""
        if move := self._contradiction(case, one, other):
            yield move
            return
        diagrams, ways = diagrams_of(case), [(one, other), (other, one)]
        for panel in (one, other):
            yield from self._erasures(case, panel)
        for panel, source in ways:
            if new := lacking(diagrams[panel], diagrams[source]):
                yield self._by("copy contour", case, panel, source, contour=new)
            for name in individuals(diagrams[source]):
                yield self._by("introduce individual", case, panel, individual=name)
        spiders = [(spider, *way) for way in ways for spider in diagrams[way[0]].spiders]
        for spider, panel, source in sorted(spiders, key=lambda each: len(each[0].habitat)):
            against = (diagrams[source], *self._leaves)
            cuts = [cut for each in against for cut in _cuts(spider, diagrams[panel], each)]
            cuts += [Region([zone]) for zone in ordered(spider.habitat)]
            for region in (*dict.fromkeys(cuts), None):
                move = self._by("split spider", case, panel, spider=spider, region=region)
                yield self._then(move, "distribution", panel)
        for panel, source in ways:
            yield self._unshaded(case, panel)
            yield self._by("copy shading", case, panel, source)
            for spider in diagrams[source].spiders:
                yield self._by("copy spider", case, panel, source, spider=spider)


def _cuts(spider: Spider, diagram: Diagram, other: Diagram) -> list[Region]:
    """The parts of its habitat on each side of a line that the other diagram draws."""
    regions = [*(s.habitat for s in other.spiders), open_zones(other), drawn_zones(other)]
    parts = (spider.habitat & meeting(region, other, diagram) for region in regions)
    sides = (side for part in parts for side in (part, spider.habitat - part))
    return [side for side in dict.fromkeys(sides) if side and side != spider.habitat]

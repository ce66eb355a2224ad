"""Finds a smallest model of a formula, or shows that it has none, with a SAT solver.

A model is a row of things, each with a variable for whether it exists and one for each set. A
formula that has any model has a small one: keep just the things that witness each diagram's truth
or falsehood. So the work grows with the spiders and the drawn zones, not with 2 to the sets.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import count, pairwise
from typing import Any

from eulermotion.logic.conditions import Undecided, bounds, drawn_zones, habitats, individuals
from eulermotion.logic.formulas import joined, negated, sets_of
from eulermotion.model.states import COMPARISONS, Content, Diagram, diagrams_of
from eulermotion.model.zones import Region, Zone

# The bounds on work; each is a few seconds.
MOST_CLAUSES = 1_500_000
MOST_CONFLICTS = 100_000
_MOST_THINGS = 2_000
_SHRINKING_CONFLICTS = 2_000  # a smaller model is not worth more
# In one spell of search. Fewer answer Ctrl-C sooner, and restart the search more often.
_SPELL_CONFLICTS, _SPELL_PROPAGATIONS = 20_000, 3_000_000
_YES, _NO = 1, -1  # literals


@dataclass(frozen=True)
class Model:
    sets: tuple[str, ...]
    elements: dict[str, Zone]  # those that the formula names
    things: tuple[Zone, ...]  # the rest


def countermodel(premise: Content, conclusion: Content) -> Model | None:
    """Raises Undecided past the bounds on work, as do most others here."""
    return model_of(joined("and", [premise, negated(conclusion)]))


def entails(premise: Content, conclusion: Content) -> bool:
    return not is_possible(joined("and", [premise, negated(conclusion)]))


def surely_entails(premise: Content, conclusion: Content) -> bool:
    """False past the bounds on work."""
    with suppress(Undecided):
        return entails(premise, conclusion)
    return False


def equivalent(one: Content, other: Content) -> bool:
    return surely_entails(one, other) and surely_entails(other, one)


def is_possible(content: Content) -> bool:
    return model_of(content, smallest=False) is not None


def needed(premises: Sequence[Content], conclusion: Content, order: Iterable[int]) -> list[int]:
    """The premises that are left when each of these in turn is dropped if it can be."""
    circuit = _Circuit(negated(conclusion), premises)
    kept = dict(enumerate(circuit.switches))
    with circuit.solver() as solver:
        for index in order:
            switch = kept.pop(index)
            if _decided(solver, [*kept.values()]):
                kept[index] = switch
    return sorted(kept)


def model_of(content: Content, smallest: bool = True) -> Model | None:
    circuit = _Circuit(content)
    named = len(circuit.slots)
    with circuit.solver() as solver:
        if not _decided(solver, []):
            return None
        true = set(solver.get_model())
        # Fewer things, and then fewer memberships, make a model that is easier to read.
        spare = circuit.exists[named:][::-1]
        spare += [variable for row in circuit.within for variable in row.values()]
        for variable in spare * smallest:
            if variable in true and _solved(solver, [-variable], _SHRINKING_CONFLICTS):
                true = set(solver.get_model())
            solver.add_clause([variable if variable in true else -variable])
    rows = (
        row for exists, row in zip(circuit.exists, circuit.within, strict=True) if exists in true
    )
    homes = [Zone(name for name in row if row[name] in true) for row in rows]
    return Model(circuit.sets, dict(zip(circuit.slots, homes, strict=False)), (*homes[named:],))


def _decided(solver: Any, assumed: list[int]) -> bool:
    if (answer := _solved(solver, assumed, MOST_CONFLICTS)) is None:
        raise Undecided(f"the search gave up after {MOST_CONFLICTS:,} dead ends")
    return answer


def _solved(solver: Any, assumed: list[int], most_conflicts: int) -> bool | None:
    """None if it gave up. It searches in short spells, between which Python can take a signal."""
    last = solver.accum_stats()["conflicts"] + most_conflicts
    while (left := last - solver.accum_stats()["conflicts"]) > 0:
        solver.conf_budget(min(left, _SPELL_CONFLICTS))
        solver.prop_budget(_SPELL_PROPAGATIONS)
        # Without expect_interrupt, PySAT takes Ctrl-C itself and leaves a handler that crashes.
        if (answer := solver.solve_limited(assumed, expect_interrupt=True)) is not None:
            return answer
    return None


def _witnesses(content: Content) -> tuple[int, int]:
    """How many things it can take to keep a formula true, and to keep it false."""
    if isinstance(content, Diagram):
        spiders = habitats(content)
        crowded = sum(number for habitat, number in spiders.items() if habitat & content.shaded)
        return spiders.total(), crowded + 1
    if not content.args:
        return 0, 0
    true, false = zip(*map(_witnesses, content.args), strict=True)
    match content.op:
        case "and":
            return sum(true), max(false)
        case "or":
            return max(true), sum(false)
        case "not":
            return false[0], true[0]
        case "implies":
            return max(false[0], true[1]), true[0] + false[1]
    return max(sum(true), sum(false)), max(true[0] + false[1], false[0] + true[1])


def _names(content: Content) -> list[str]:
    return [*dict.fromkeys(name for own in diagrams_of(content) for name in individuals(own))]


class _Circuit:
    """Gates as clauses. Equal gates are shared, so equal regions of two diagrams are one.

    They say that `content` holds. An `optional` formula holds too if its switch is assumed.
    """

    def __init__(self, content: Content, optional: Sequence[Content] = ()) -> None:
        whole = joined("and", [content, *optional])
        self.sets = tuple(sets_of(whole))
        self.slots = {name: slot for slot, name in enumerate(_names(whole))}
        things, certain = len(self.slots) + _witnesses(whole)[0], len(_names(content))
        if things > _MOST_THINGS:
            raise Undecided(f"a countermodel could need more than {_MOST_THINGS:,} things")
        self._clauses, self._fresh = [[_YES]], count(_YES + 1)
        self.exists = [_YES] * certain + [next(self._fresh) for _ in range(certain, things)]
        self.within = [{name: next(self._fresh) for name in self.sets} for _ in self.exists]
        self._ranks = {name: rank for rank, name in enumerate(self.sets)}
        self._choice, self._all = cache(self._choice_gate), cache(self._all_gate)
        self._inside, self._at_least = cache(self._inside_of), cache(self._at_least_of)
        self._diagrams: dict[int, int] = {}
        for one, other in pairwise(range(len(self.slots), things)):
            self._in_order(one, other)
        self.add([self.holds(content)])
        # To name an individual is to say that it exists.
        self.switches = [
            self._all(
                frozenset([self.holds(own), *(self.exists[self.slots[n]] for n in _names(own))])
            )
            for own in optional
        ]

    def solver(self) -> Any:
        from pysat.solvers import Minisat22

        return Minisat22(bootstrap_with=self._clauses)

    def add(self, *clauses: list[int]) -> None:
        self._clauses += clauses
        if len(self._clauses) > MOST_CLAUSES:
            raise Undecided(f"the question takes more than {MOST_CLAUSES:,} clauses")

    def holds(self, content: Content) -> int:
        if isinstance(content, Diagram):
            if id(content) not in self._diagrams:
                self._diagrams[id(content)] = self._diagram(content)
            return self._diagrams[id(content)]
        if content.op in COMPARISONS:
            raise Undecided("a picture of two sets is no statement")
        args = [self.holds(arg) for arg in content.args]
        match content.op:
            case "and" | "true":
                return self._all(frozenset(args))
            case "or" | "false":
                return -self._all(frozenset(-arg for arg in args))
            case "not":
                return -args[0]
            case "implies":
                return self._choice(args[0], args[1], _YES)
        return self._choice(args[0], args[1], -args[1])

    def _diagram(self, diagram: Diagram) -> int:
        sets = tuple(sorted(diagram.contours, key=self._ranks.__getitem__))
        drawn = self._inside(sets, drawn_zones(diagram))
        facts = [-self._at_least(tuple(-literal for literal in drawn), 1)[-1]]
        homes = {self.slots[name]: home for name, home in individuals(diagram).items()}
        facts += [self._inside(sets, home)[slot] for slot, home in homes.items()]
        for bound in bounds(diagram):
            members = enumerate(self._inside(sets, bound.region))
            inside = tuple(_NO if slot in homes else member for slot, member in members)
            for number in range(max(bound.least, (bound.most or 0) + 1)):
                self._at_least(inside, number)  # from the bottom, so that it does not recurse
            facts.append(self._at_least(inside, bound.least)[-1])
            if bound.most is not None:
                facts.append(-self._at_least(inside, bound.most + 1)[-1])
        return self._all(frozenset(facts))

    def _inside_of(self, sets: tuple[str, ...], region: Region) -> tuple[int, ...]:
        """For each thing, whether it is in the region: a decision diagram over the sets."""
        if not region or not sets:
            return (_YES if region else _NO,) * len(self.exists)
        name = sets[0]
        yes = self._inside(sets[1:], Region(zone - {name} for zone in region if name in zone))
        no = self._inside(sets[1:], Region(zone for zone in region if name not in zone))
        return tuple(map(self._choice, (row[name] for row in self.within), yes, no))

    def _at_least_of(self, inside: tuple[int, ...], number: int) -> list[int]:
        """Whether so many are inside, among the first 0, 1, 2 and so on of the things."""
        if not number:
            return [_YES] * (len(inside) + 1)
        found = [_NO]
        one_fewer = self._at_least(inside, number - 1)
        for literals in zip(self.exists, inside, one_fewer, strict=False):
            found.append(self._choice(found[-1], _YES, self._all(frozenset(literals))))
        return found

    def _in_order(self, one: int, other: int) -> None:
        """Unnamed things are interchangeable, so only one order of them need be tried."""
        same = _YES
        rows = ([self.exists[slot], *self.within[slot].values()] for slot in (one, other))
        for first, second in zip(*rows, strict=True):
            self.add([-same, first, -second])
            same = self._all(frozenset((same, self._choice(first, second, -second))))

    def _choice_gate(self, test: int, yes: int, no: int) -> int:
        if yes == no or abs(test) == _YES:
            return no if test == _NO else yes
        if abs(yes) == abs(no) == _YES:
            return test * yes
        gate = next(self._fresh)
        self.add([-test, -yes, gate], [-test, yes, -gate], [test, -no, gate], [test, no, -gate])
        self.add([-yes, -no, gate], [yes, no, -gate])
        return gate

    def _all_gate(self, literals: frozenset[int]) -> int:
        left = sorted(literals - {_YES})
        if _NO in literals or len(left) < 2:
            return _NO if _NO in literals else left[0] if left else _YES
        gate = next(self._fresh)
        self.add([gate, *(-literal for literal in left)], *([-gate, literal] for literal in left))
        return gate

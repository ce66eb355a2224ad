"""The rules that work on the operators of a formula.

Each takes a part of the formula and the operands of it that were `chosen`, perhaps none. It gives
None if the part has the wrong form.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations, permutations

from eulermotion.logic.conditions import bounds, drawn_zones
from eulermotion.logic.formulas import (
    conjuncts_of,
    joined,
    mapped,
    negated,
    parts_of,
    same,
    syntax_of,
)
from eulermotion.logic.models import entails
from eulermotion.logic.rules.rule import rule
from eulermotion.logic.rules.unitary import RuleError, with_spider
from eulermotion.model.expressions import every_zone
from eulermotion.model.states import FALSE, TRUE, Content, Diagram, Formula, diagrams_of, operands
from eulermotion.model.zones import OUTSIDE, Region
from eulermotion.support import limits

Chosen = Sequence[int]
Result = Content | None

_ALIKE = "two operands that say the same"
_PAIR = "the conjunction of an implication and"


@rule(may_take=("diagram",), needs='"false", or two diagrams that contradict each other')
def inconsistency(part: Content, chosen: Chosen, diagram: Content | None = None) -> Result:
    """A false case is dropped, a false conjunct makes all false, and anything follows from that."""
    if diagram is not None:
        return diagram if part == FALSE else None
    if FALSE in parts_of(part, "and"):
        return FALSE
    if parts_of(part, "implies")[:1] == [FALSE]:
        return TRUE
    return _without(part, "or", FALSE)


@rule(
    needs='an "or" within an "and", or an "and" within an "or"',
    also=("distribute", "distributivity"),
)
def distribution(part: Content, chosen: Chosen) -> Result:
    for outer, inner in (("and", "or"), ("or", "and")):
        args = parts_of(part, outer)
        for index in chosen or range(len(args)):
            if args and (cases := parts_of(args[index], inner)):
                rows = ([*args[:index], case, *args[index + 1 :]] for case in cases)
                return joined(inner, [joined(outer, row) for row in rows])
    return None


@rule(needs=_ALIKE)
def idempotency(part: Content, chosen: Chosen) -> Result:
    return _merged(part, chosen, _equivalent)


@rule(needs="two operands that are the same", also=("idempotency syntactic",))
def syntactic_idempotency(part: Content, chosen: Chosen) -> Result:
    return _merged(part, chosen, same)


@rule(
    may_take=("drop",),
    loses=True,
    needs='a conjunction, and the "panel" to keep or the one to "drop"',
)
def conjunction_elimination(part: Content, chosen: Chosen, drop: bool = False) -> Result:
    args = parts_of(part, "and")
    kept = [arg for index, arg in enumerate(args) if (index in chosen) != drop]
    return joined("and", kept) if 0 < len(kept) < len(args) else None


@rule("diagram", may_take=("first",), loses=True, needs="a formula")
def disjunction_introduction(
    part: Content, chosen: Chosen, diagram: Content, first: bool = False
) -> Result:
    return Formula("or", (diagram, part) if first else (part, diagram))


@rule(needs="a formula")
def reiteration(part: Content, chosen: Chosen) -> Result:
    return part


@rule(needs="a formula")
def duplication(part: Content, chosen: Chosen) -> Result:
    return Formula("and", (part, part))


@rule(ordered=True, needs='an "and" or an "or" whose order would change')
def commutation(part: Content, chosen: Chosen) -> Result:
    """The chosen operands come first, in their order. With none, the last does."""
    op, args = _junction(part)
    order = [*dict.fromkeys([*(chosen or [len(args) - 1]), *range(len(args))])]
    return joined(op, [args[k] for k in order]) if args and order != sorted(order) else None


@rule(needs="an implication that concludes a conjunction")
def split_conjunction(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    if not sides or not (goals := parts_of(sides[1], "and")):
        return None
    return joined("and", [Formula("implies", (sides[0], goal)) for goal in goals])


@rule(needs="an implication with a disjunction as a premise")
def split_disjunction(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    if not sides:
        return None
    split = distribution.work(sides[0], ()) if parts_of(sides[0], "and") else sides[0]
    goals = [Formula("implies", (case, sides[1])) for case in parts_of(split or TRUE, "or")]
    return joined("and", goals) if goals else None


@rule(loses=True, needs=f"{_PAIR} its premise")
def modus_ponens(part: Content, chosen: Chosen) -> Result:
    return _with_implication(part, chosen, lambda p, q, _: (p, q))


@rule(loses=True, needs=f"{_PAIR} the negation of its conclusion", also=("modus tolens",))
def modus_tollens(part: Content, chosen: Chosen) -> Result:
    return _with_implication(part, chosen, lambda p, q, _: (negated(q), negated(p)))


@rule(needs='an "iff"')
def equivalence_elimination(part: Content, chosen: Chosen) -> Result:
    sides = tuple(parts_of(part, "iff"))
    ways = Formula("implies", sides), Formula("implies", sides[::-1])
    return joined("and", ways) if sides else None


@rule(needs=f"{_PAIR} its converse")
def equivalence_introduction(part: Content, chosen: Chosen) -> Result:
    def form(p: Content, q: Content, converse: Content) -> tuple[Content, Content]:
        twins = Formula("implies", tuple(parts_of(converse, "implies")[::-1]))
        return Formula("implies", (q, p)), _absorbing(Formula("iff", (p, q)), twins)

    return _with_implication(part, chosen, form)


@rule(needs="an implication")
def implication_elimination(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    return Formula("or", (negated(sides[0]), sides[1])) if sides else None


@rule(needs="a disjunction that opens with a negation")
def implication_introduction(part: Content, chosen: Chosen) -> Result:
    first, *rest = parts_of(part, "or") or [TRUE]
    denied = parts_of(first, "not")
    return Formula("implies", (*denied, joined("or", rest))) if denied else None


@rule(needs="the negation of a formula with another operator")
def de_morgan(part: Content, chosen: Chosen) -> Result:
    (core,) = parts_of(part, "not") or [Diagram()]
    if isinstance(core, Diagram) or core.op == "not":
        return None
    if core.op in ("implies", "iff"):
        ways = [core.args, core.args[::-1]][: 1 + (core.op == "iff")]
        return joined("or", [Formula("and", (p, negated(q))) for p, q in ways])
    return joined("or" if core.op in ("and", "true") else "and", [*map(negated, operands(core))])


@rule("diagram", needs='what "negation elimination" or "de morgan" makes of the negation')
def negation_introduction(part: Content, chosen: Chosen, diagram: Content) -> Result:
    unitary = isinstance(diagram, Diagram)
    cases = (negation_elimination if unitary else de_morgan).work(negated(diagram), ())
    if cases is None or not same(cases, part):
        return None
    if unitary:
        return negated(reduce(_absorbing, diagrams_of(part), diagram))
    return negated(_absorbing(diagram, part))


@rule(needs="the negation of one diagram")
def negation_elimination(part: Content, chosen: Chosen) -> Result:
    """A case for each way in which the diagram could be false."""
    (diagram,) = parts_of(part, "not") or [TRUE]
    if not isinstance(diagram, Diagram):
        return None
    if diagram.elements:
        raise RuleError("the diagram has elements; write them as spiders")
    if any(spider.constant for spider in diagram.spiders):
        raise RuleError("the diagram has constants")
    plain = Diagram(diagram.contours, diagram.zones, origins=diagram.origins)
    cases: list[Content] = []
    for bound in bounds(diagram):
        shaded = replace(plain, shaded=bound.region)
        cases += [_crowded(shaded, bound.region, number) for number in range(bound.least)]
        if bound.most is not None:
            cases.append(_crowded(plain, bound.region, bound.most + 1))
    if len(drawn_zones(diagram)) < 2 ** len(diagram.contours):
        limits.ZONES.enforce(2 ** len(diagram.contours) - 1, RuleError)
        venn = replace(plain, zones=Region(every_zone(diagram.contours)) - {OUTSIDE})
        cases.append(with_spider(venn, venn.zones - diagram.zones))
    return joined("or", cases)


@rule(needs="a double negation")
def double_negation_elimination(part: Content, chosen: Chosen) -> Result:
    return next((core for once in parts_of(part, "not") for core in parts_of(once, "not")), None)


@rule(needs="a formula")
def double_negation_introduction(part: Content, chosen: Chosen) -> Result:
    return negated(negated(part))


@rule(needs="a part that is always true")
def general_tautology(part: Content, chosen: Chosen) -> Result:
    return TRUE if part != TRUE and entails(TRUE, part) else None


@rule(needs=f"an implication of {_ALIKE}")
def implication_tautology(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    return TRUE if sides and _equivalent(*sides) else None


@rule(needs="an implication whose conclusion is among its premises")
def trivial_implication_tautology(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    if not sides:
        return None
    given, wanted = ({*map(syntax_of, conjuncts_of(side))} for side in sides)
    return TRUE if wanted <= given else None


@rule(needs='"true"', also=("discharge null diagrams",))
def discharge_null_goal(part: Content, chosen: Chosen) -> Result:
    return TRUE if part == TRUE else _without(part, "and", TRUE)


def _crowded(diagram: Diagram, habitat: Region, spiders: int) -> Diagram:
    for _ in range(spiders):
        diagram = with_spider(diagram, habitat)
    return diagram


def _equivalent(one: Content, other: Content) -> bool:
    return same(one, other) or entails(TRUE, Formula("iff", (one, other)))


def _without(part: Content, op: str, constant: Content) -> Result:
    args = parts_of(part, op)
    return joined(op, [arg for arg in args if arg != constant]) if constant in args else None


def _junction(part: Content) -> tuple[str, list[Content]]:
    op = "and" if parts_of(part, "and") else "or"
    return op, parts_of(part, op)


def _with_implication(
    part: Content, chosen: Chosen, form: Callable[..., tuple[Content, Content]]
) -> Result:
    """Given p, q and a conjunct of "p implies q", `form` gives what it must be and the result."""
    args = parts_of(part, "and")
    for one, other in permutations(range(len(args)), 2):
        if {*chosen} <= {one, other} and (sides := parts_of(args[one], "implies")):
            needed, result = form(*sides, args[other])
            if same(needed, args[other]):
                return _for_all("and", args, one, [other], result)
    return None


def _for_all(op: str, args: list[Content], one: int, others: Chosen, new: Content) -> Content:
    return joined(op, [new if k == one else arg for k, arg in enumerate(args) if k not in others])


def _merged(part: Content, chosen: Chosen, alike: Callable[[Content, Content], bool]) -> Result:
    if sides := parts_of(part, "implies") or parts_of(part, "iff"):
        return TRUE if alike(*sides) else None
    op, args = _junction(part)
    for one, *others in [chosen] if len(chosen) > 1 else combinations(range(len(args)), 2):
        if args and {*chosen} <= {one, *others} and all(alike(args[one], args[k]) for k in others):
            kept = reduce(_absorbing, (args[k] for k in others), args[one])
            return _for_all(op, args, one, others, kept)
    return None


def _absorbing(kept: Content, gone: Content) -> Content:
    """Each diagram takes in the one that stood in the same place of the other formula."""
    twins = iter(diagrams_of(gone))
    return mapped(kept, lambda d: replace(d, origins=d.origins + next(twins, Diagram()).origins))

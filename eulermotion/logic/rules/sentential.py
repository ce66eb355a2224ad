"""The rules that work on the operators of a formula.

Each takes a part of the formula and the operands of it that were `chosen`, perhaps none. It gives
None if the part has the wrong form.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations

from eulermotion.logic.conditions import bounds, drawn_zones
from eulermotion.logic.formulas import joined, mapped, negated, parts_of, syntax_of
from eulermotion.logic.models import entails
from eulermotion.logic.rules.unitary import RuleError, introduce_contour, with_spider
from eulermotion.model.states import FALSE, TRUE, Content, Diagram, Formula, diagrams_of
from eulermotion.model.zones import Region

Chosen = Sequence[int]
Result = Content | None


def inconsistency(part: Content, chosen: Chosen, diagram: Content | None = None) -> Result:
    """A false case is dropped, a false conjunct makes all false, and anything follows from that."""
    if diagram is not None:
        return diagram if part == FALSE else None
    if FALSE in parts_of(part, "and"):
        return FALSE
    if parts_of(part, "implies")[:1] == [FALSE]:
        return TRUE
    return _without(part, "or", FALSE)


def discharge_null_goal(part: Content, chosen: Chosen) -> Result:
    return TRUE if part == TRUE else _without(part, "and", TRUE)


def distribution(part: Content, chosen: Chosen) -> Result:
    for outer, inner in (("and", "or"), ("or", "and")):
        args = parts_of(part, outer)
        for index in chosen or range(len(args)):
            if args and (cases := parts_of(args[index], inner)):
                rows = ([*args[:index], case, *args[index + 1 :]] for case in cases)
                return joined(inner, [joined(outer, row) for row in rows])
    return None


def idempotency(part: Content, chosen: Chosen) -> Result:
    return _merged(part, chosen, _equivalent)


def syntactic_idempotency(part: Content, chosen: Chosen) -> Result:
    return _merged(part, chosen, _same)


def general_tautology(part: Content, chosen: Chosen) -> Result:
    return TRUE if part != TRUE and entails(TRUE, part) else None


def implication_tautology(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    return TRUE if sides and _equivalent(*sides) else None


def trivial_implication_tautology(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    if not sides:
        return None
    given, wanted = ({*map(syntax_of, parts_of(side, "and") or [side])} for side in sides)
    return TRUE if wanted <= given else None


def conjunction_elimination(part: Content, chosen: Chosen, drop: bool = False) -> Result:
    args = parts_of(part, "and")
    kept = [arg for index, arg in enumerate(args) if (index in chosen) != drop]
    return joined("and", kept) if 0 < len(kept) < len(args) else None


def disjunction_introduction(part: Content, chosen: Chosen, diagram: Content) -> Result:
    return Formula("or", (part, diagram))


def split_conjunction(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    if not sides or not (goals := parts_of(sides[1], "and")):
        return None
    return joined("and", [Formula("implies", (sides[0], goal)) for goal in goals])


def split_disjunction(part: Content, chosen: Chosen) -> Result:
    sides = parts_of(part, "implies")
    if not sides:
        return None
    split = distribution(sides[0], ()) if parts_of(sides[0], "and") else sides[0]
    cases = parts_of(split or TRUE, "or")
    return (
        joined("and", [Formula("implies", (case, sides[1])) for case in cases]) if cases else None
    )


def modus_ponens(part: Content, chosen: Chosen) -> Result:
    for args, one, other in _pairs(part, "and", chosen):
        sides = parts_of(args[one], "implies")
        if sides and _same(sides[0], args[other]):
            return _for_both("and", args, one, other, sides[1])
    return None


def modus_tollens(part: Content, chosen: Chosen) -> Result:
    for args, one, other in _pairs(part, "and", chosen):
        sides = parts_of(args[one], "implies")
        if sides and _same(negated(sides[1]), args[other]):
            return _for_both("and", args, one, other, negated(sides[0]))
    return None


def equivalence_elimination(part: Content, chosen: Chosen) -> Result:
    sides = tuple(parts_of(part, "iff"))
    ways = Formula("implies", sides), Formula("implies", sides[::-1])
    return joined("and", ways) if sides else None


def equivalence_introduction(part: Content, chosen: Chosen) -> Result:
    for args, one, other in _pairs(part, "and", chosen):
        sides = tuple(parts_of(args[one], "implies"))
        if sides and _same(Formula("implies", sides[::-1]), args[other]):
            return _for_both("and", args, one, other, Formula("iff", sides))
    return None


def double_negation_elimination(part: Content, chosen: Chosen) -> Result:
    return next((core for once in parts_of(part, "not") for core in parts_of(once, "not")), None)


def double_negation_introduction(part: Content, chosen: Chosen) -> Result:
    return negated(negated(part))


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
        venn = Diagram(origins=diagram.origins)
        for contour in diagram.contours:
            venn = introduce_contour(venn, contour)
        cases.append(with_spider(venn, venn.zones - diagram.zones))
    return joined("or", cases)


def _crowded(diagram: Diagram, habitat: Region, spiders: int) -> Diagram:
    for _ in range(spiders):
        diagram = with_spider(diagram, habitat)
    return diagram


def _same(one: Content, other: Content) -> bool:
    return syntax_of(one) == syntax_of(other)


def _equivalent(one: Content, other: Content) -> bool:
    return _same(one, other) or entails(TRUE, Formula("iff", (one, other)))


def _without(part: Content, op: str, constant: Content) -> Result:
    args = parts_of(part, op)
    return joined(op, [arg for arg in args if arg != constant]) if constant in args else None


def _pairs(part: Content, op: str, chosen: Chosen) -> Iterator[tuple[list[Content], int, int]]:
    args = parts_of(part, op)
    for one, other in permutations(range(len(args)), 2):
        if {*chosen} <= {one, other}:
            yield args, one, other


def _for_both(op: str, args: list[Content], one: int, other: int, new: Content) -> Content:
    return joined(op, [new if k == one else arg for k, arg in enumerate(args) if k != other])


def _merged(part: Content, chosen: Chosen, alike: Callable[[Content, Content], bool]) -> Result:
    if sides := parts_of(part, "implies") or parts_of(part, "iff"):
        return TRUE if alike(*sides) else None
    op = "and" if parts_of(part, "and") else "or"
    args = parts_of(part, op)
    for one, other in combinations(range(len(args)), 2):
        if {*chosen} <= {one, other} and alike(args[one], args[other]):
            return _for_both(op, args, one, other, _absorbing(args[one], args[other]))
    return None


def _absorbing(kept: Content, gone: Content) -> Content:
    """Each diagram takes in the one that stood in the same place of the other formula."""
    twins = iter(diagrams_of(gone))
    return mapped(kept, lambda d: replace(d, origins=d.origins + next(twins, Diagram()).origins))

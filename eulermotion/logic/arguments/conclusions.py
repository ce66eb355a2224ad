"""What premises say together about some of their terms, and none of them says alone."""

from collections import Counter
from collections.abc import Iterator, Sequence

from eulermotion.logic.arguments.meaning import diagram_of
from eulermotion.logic.arguments.wording import Wording, pieces
from eulermotion.logic.conditions import habitats, individuals
from eulermotion.logic.formulas import joined, sets_of
from eulermotion.logic.models import entails, is_possible
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.expressions import Expression, both, every_zone, literal
from eulermotion.model.states import Content, Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Region

_WITNESS = "\0"  # an individual that no input can name


def occurring_once(statements: Sequence[Content]) -> list[str]:
    uses = Counter(name for statement in statements for name in sets_of(statement))
    return [name for name, count in uses.items() if count == 1]


def learnt(premises: Sequence[Content], sets: Sequence[str], wording: Wording) -> list[Claim]:
    """The strongest claims about these sets. The premises must not contradict each other."""
    whole, zones = joined("and", premises), Region(every_zone(sets))
    blank = Diagram(tuple(sets), zones - {OUTSIDE})

    def possible(name: str, *more: Content) -> Region:
        """Where an individual can be, or with no name, anything."""
        cases = {zone: _placed(name, blank, Region([zone])) for zone in zones}
        return Region(z for z in zones if is_possible(joined("and", [whole, *more, cases[z]])))

    empty = zones - possible("")
    claims = wording.of_empty(empty, sets)
    for diagram in (premise for premise in premises if isinstance(premise, Diagram)):
        found = [(name, possible(name)) for name in individuals(diagram)]
        found += [
            ("", possible(_WITNESS, _placed(_WITNESS, diagram, h))) for h in habitats(diagram)
        ]
        claims += [
            wording.of_occupied(region, name)
            for name, habitat in found
            for region in _described(habitat, sets, empty)
        ]
    return _news(claims, premises)


def _placed(name: str, like: Diagram, habitat: Region) -> Diagram:
    return Diagram(like.contours, like.zones, spiders=(Spider(name, habitat, True, bool(name)),))


def _described(habitat: Region, sets: Sequence[str], empty: Region) -> Iterator[Expression]:
    sides = {name: {name in zone for zone in habitat} for name in sets}
    if known := [literal(name, *side) for name, side in sides.items() if len(side) == 1]:
        yield both(*known)
    elif len(cases := tuple(pieces(habitat, sets, empty))) > 1:
        yield Expression("or", cases)


def _news(claims: Sequence[Claim], premises: Sequence[Content]) -> list[Claim]:
    whole, said = joined("and", premises), {claim: diagram_of(claim) for claim in claims}
    kept = [
        claim
        for claim, diagram in said.items()
        if entails(whole, diagram) and not any(entails(premise, diagram) for premise in premises)
    ]
    for claim in kept[::-1]:
        if entails(joined("and", [said[other] for other in kept if other != claim]), said[claim]):
            kept.remove(claim)
    return kept

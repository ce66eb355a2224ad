"""What premises say together about some of their terms, and none of them says alone."""

from collections import Counter
from collections.abc import Iterator, Sequence

from eulermotion.logic.arguments.meaning import diagram_of
from eulermotion.logic.arguments.wording import Wording, pieces
from eulermotion.logic.conditions import individuals
from eulermotion.logic.formulas import joined, sets_of
from eulermotion.logic.models import entails, is_possible
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.expressions import Expression, both, every_zone, literal
from eulermotion.model.states import Content, Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Region, Zone

_WITNESS = "\0"  # an individual that no input can name


def occurring_once(statements: Sequence[Content]) -> list[str]:
    uses = Counter(name for statement in statements for name in sets_of(statement))
    return [name for name, count in uses.items() if count == 1]


def learnt(premises: Sequence[Content], sets: Sequence[str], wording: Wording) -> list[Claim]:
    """The strongest claims about these sets. The premises must not contradict each other."""
    whole, zones = joined("and", premises), Region(every_zone(sets))

    def possible(name: str, *more: Content) -> Region:
        cases = {zone: _placed(name, sets, zones, Region([zone])) for zone in zones}
        return Region(z for z in zones if is_possible(joined("and", [whole, *more, cases[z]])))

    empty = Region(z for z in zones if not is_possible(joined("and", [whole, _in(z, sets)])))
    claims = wording.of_empty(empty, sets)
    for diagram in (premise for premise in premises if isinstance(premise, Diagram)):
        homes = {name: possible(name) for name in individuals(diagram)}
        found = [*homes.items()]
        for spider in (spider for spider in diagram.spiders if not spider.constant):
            witness = _placed(_WITNESS, diagram.contours, diagram.zones, spider.habitat)
            found.append(("", possible(_WITNESS, witness)))
        claims += [
            wording.of_occupied(region, name)
            for name, habitat in found
            for region in _described(habitat, sets, empty)
        ]
    return _news(claims, premises)


def _in(zone: Zone, sets: Sequence[str]) -> Diagram:
    zones = Region(every_zone(sets)) - {OUTSIDE}
    return Diagram(tuple(sets), zones, spiders=(Spider("", Region([zone])),))


def _placed(name: str, sets: Sequence[str], zones: Region, habitat: Region) -> Diagram:
    return Diagram(tuple(sets), zones - {OUTSIDE}, spiders=(Spider(name, habitat, True, True),))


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

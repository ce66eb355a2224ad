"""A claim as a diagram."""

from eulermotion.logic.formulas import joined, sets_of
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.expressions import Expression, every_zone, literal
from eulermotion.model.states import FALSE, Content, Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Region


def zones_of(region: Expression | None, sets: tuple[str, ...]) -> Region:
    return Region(filter(region.holds, every_zone(sets))) if region else Region()


def diagram_of(claim: Claim) -> Content:
    """An empty zone is left out, and something that exists is a spider."""
    sets, name = claim.sets, claim.individual
    empty, habitat = zones_of(claim.empty, sets), zones_of(claim.occupied, sets)
    if claim.occupied and not habitat:
        return FALSE
    spiders = (Spider(name or "#1", habitat, bool(name), bool(name)),) if habitat else ()
    zones = Region(every_zone(sets)) - empty - {OUTSIDE}
    return Diagram(sets, zones, empty & {OUTSIDE}, spiders=spiders, words=claim.words, claim=claim)


def existence(name: str) -> Claim:
    return Claim("some", literal(name))


def with_import(premise: Content, conclusion: Content) -> Content:
    """The premise, and that no set is empty."""
    sets = sets_of(premise, conclusion)
    return joined("and", [premise, *(diagram_of(existence(name)) for name in sets)])

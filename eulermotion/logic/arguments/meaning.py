"""A claim as a diagram."""

from eulermotion.logic.formulas import conjuncts_of, joined, sets_of
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.expressions import EVERYTHING, Expression, every_zone, literal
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


def existences(premise: Content, *others: Content) -> list[Claim]:
    """That no set is empty, nor the subject of a universal premise, such as "non-metals"."""
    said = (part.claim for part in conjuncts_of(premise) if isinstance(part, Diagram))
    subjects = [
        claim.subject
        for claim in said
        if claim and claim.form in ("all", "no") and not claim.in_signs
        if EVERYTHING not in (claim.subject, claim.predicate)
    ]
    terms = [*map(literal, sets_of(*others, premise)), *subjects]
    return [Claim("some", term) for term in dict.fromkeys(terms)]


def with_import(premise: Content, conclusion: Content) -> Content:
    return joined("and", [premise, *map(diagram_of, existences(premise, conclusion))])

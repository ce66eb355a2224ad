"""The rules that work on two diagrams of one conjunction. None loses information."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from eulermotion.logic.conditions import (
    drawn_zones,
    empty_zones,
    habitats,
    individuals,
    meeting,
    open_zones,
)
from eulermotion.logic.formulas import joined
from eulermotion.logic.models import entails, is_possible
from eulermotion.logic.rules.rule import rule
from eulermotion.logic.rules.unitary import (
    RuleError,
    refined,
    refuse,
    require_drawn,
    require_new,
    with_spider,
)
from eulermotion.model.states import FALSE, Content, Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Region, Zone, ordered
from eulermotion.support import limits


@rule(paired=True, merges=True, also=("combining",))
def combine(diagram: Diagram, other: Diagram) -> Content:
    """One diagram that says what both do, or `false` if they contradict each other."""
    if diagram.elements or other.elements:
        raise RuleError("a diagram has elements; write them as spiders")
    zones = _joint_zones(diagram, other, other.contours, drawn_zones(other))
    contours = tuple(dict.fromkeys(diagram.contours + other.contours))
    one, two = (refined(side, contours, zones) for side in (diagram, other))
    empty = empty_zones(one) | empty_zones(two)
    homes = individuals(one), individuals(two)
    alike = homes[0].keys() == homes[1].keys()
    # Individuals that both name are none of the other spiders, so those have no room beside them.
    full = [side.shaded.difference(*habitats(side)) for side in (one, two) if alike]

    def narrowed(spider: Spider) -> Spider:
        known = (side[spider.name] for side in homes if spider.constant and spider.name in side)
        barred = empty if spider.constant else empty.union(*full)
        return replace(spider, habitat=spider.habitat.intersection(*known) - barred)

    one, two = (replace(side, spiders=tuple(map(narrowed, side.spiders))) for side in (one, two))
    if not all(spider.habitat for spider in one.spiders + two.spiders):
        return FALSE
    if not alike:
        return _with_constants(one, two, joined("and", [diagram, other]))
    two = replace(two, spiders=tuple(s for s in two.spiders if not s.constant))
    feet = [Counter(zone for h in habitats(side).elements() for zone in h) for side in (one, two)]
    shared = Region(feet[0].keys() & feet[1].keys())
    for spider in one.spiders + two.spiders:
        if len(spider.habitat) > 1 and not spider.constant:
            if spider.habitat & shared and homes[0]:
                return _with_constants(one, two, joined("and", [diagram, other]))
            advice = f"has feet of both diagrams, so split spider {spider.name.strip('#')} first"
            refuse(spider.habitat & shared, advice)
    # Where both have spiders, they may be the same ones, so the larger number stands.
    if one.shaded.intersection(feet[1] - feet[0]) or two.shaded.intersection(feet[0] - feet[1]):
        return FALSE
    result, matched = replace(one, shaded=one.shaded | two.shaded), feet[0]
    for spider in two.spiders:
        if spider.habitat <= matched.keys():
            matched -= Counter(spider.habitat)
        else:
            result = with_spider(result, spider.habitat, spider)
    return result


def _with_constants(one: Diagram, two: Diagram, both: Content) -> Content:
    """Another spider may or may not be one of the constants, so the likely results are tried."""
    if not is_possible(both):
        return FALSE
    constants = {s.name: s for s in one.spiders + two.spiders if s.constant}
    base = replace(one, shaded=one.shaded | two.shaded, spiders=tuple(constants.values()))
    others = [[s for s in side.spiders if not s.constant] for side in (one, two)]
    for spiders in (others[0] + others[1], *others, []):
        result = base
        for spider in spiders:
            result = with_spider(result, spider.habitat, spider)
        if entails(both, result) and entails(result, both):
            return result
    raise RuleError("a spider of one diagram may or may not be a constant of the other")


def contradiction(diagram: Diagram, other: Diagram) -> Content:
    if not entails(joined("and", [diagram, other]), FALSE):
        raise RuleError("the two diagrams do not contradict each other")
    return FALSE


@rule("contour", paired=True, also=("copy contours",))
def copy_contour(diagram: Diagram, other: Diagram, contour: str) -> Diagram:
    """The contour goes only where the other diagram lets it, by its zones and its shading."""
    return _with_contour(diagram, other, contour, drawn_zones(other) - empty_zones(other))


@rule("contour", paired=True, also=("copy contours topological", "copy contour topological"))
def copy_contour_topologically(diagram: Diagram, other: Diagram, contour: str) -> Diagram:
    """The same by its zones alone."""
    return _with_contour(diagram, other, contour, drawn_zones(other))


@rule(may_take=("region",), paired=True)
def copy_shading(diagram: Diagram, other: Diagram, region: Region | None = None) -> Diagram:
    """With no region, every zone that can be shaded is."""
    both = joined("and", [diagram, other])
    require_drawn(diagram, region or Region())
    refuse((region or Region()) & diagram.shaded, "is shaded already")
    result = diagram
    for zone in ordered(region or open_zones(diagram)):
        shaded = replace(result, shaded=result.shaded | {zone})
        if entails(both, shaded):
            result = shaded
        elif region:
            refuse(Region([zone]), "may hold more than its spiders, for all that the two say")
    if result is diagram:
        raise RuleError("the other diagram gives no reason to shade any zone")
    return result


@rule("spider", paired=True)
def copy_spider(diagram: Diagram, other: Diagram, spider: Spider) -> Diagram:
    """The spider, which is the other diagram's, gets a foot in each zone where it could be."""
    habitat = meeting(spider.habitat, other, diagram) - diagram.shaded
    if not habitat:
        raise RuleError("no unshaded zone could hold the spider")
    result = with_spider(diagram, habitat, spider)
    if not entails(joined("and", [diagram, other]), result):
        raise RuleError("the spider may be one that the diagram has already")
    return result


def _with_contour(diagram: Diagram, other: Diagram, contour: str, possible: Region) -> Diagram:
    if contour not in (*diagram.contours, *other.contours):
        raise RuleError(f"the other diagram has no contour {contour}")
    require_new(diagram, contour)
    zones = _joint_zones(diagram, other, [contour], possible)
    # A zone that the other diagram rules out on both sides is not this rule's to remove.
    zones |= drawn_zones(diagram) - {zone - {contour} for zone in zones}
    result = refined(diagram, (*diagram.contours, contour), zones)
    return result if OUTSIDE in zones else replace(result, shaded=result.shaded | {OUTSIDE})


def _joint_zones(
    diagram: Diagram, other: Diagram, added: Iterable[str], possible: Region
) -> Region:
    """The diagram's zones, split by the `added` contours as the other's `possible` zones allow."""
    shared, new = Zone(diagram.contours) & Zone(other.contours), Zone(added)
    ways: dict[Zone, set[Zone]] = {}
    for zone in possible:
        ways.setdefault(zone & shared, set()).add(zone & new)
    splits = {zone: ways.get(zone & shared, set()) for zone in drawn_zones(diagram)}
    limits.ZONES.enforce(sum(map(len, splits.values())) - 1, RuleError)
    return Region(zone | way for zone, found in splits.items() for way in found)

"""The rules that work on one diagram."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from eulermotion.logic.conditions import drawn_zones, open_zones
from eulermotion.logic.formulas import joined
from eulermotion.logic.rules.rule import rule
from eulermotion.model.states import Content, Diagram, Formula, Spider
from eulermotion.model.zones import OUTSIDE, Region, Zone, ordered, zone_name
from eulermotion.support import limits
from eulermotion.support.errors import InputError


class RuleError(InputError):
    """A precondition fails. The message is the reason alone."""


@rule("contour", also=("intro contour",))
def introduce_contour(diagram: Diagram, contour: str) -> Diagram:
    """The new contour splits every zone, so it says nothing."""
    require_new(diagram, contour)
    limits.ZONES.enforce(2 * len(diagram.zones) + 1, RuleError)
    zones = Region(half for zone in drawn_zones(diagram) for half in (zone, zone | {contour}))
    return refined(diagram, (*diagram.contours, contour), zones)


@rule("contour", loses=True, also=("remove contour",))
def erase_contour(diagram: Diagram, contour: str) -> Diagram:
    """Two zones that merge stay shaded only if each was shaded or missing."""
    if contour not in diagram.contours:
        raise RuleError(f"the diagram has no contour {contour}")

    def merged(zones: Iterable[Zone]) -> Region:
        return frozenset(zone - {contour} for zone in zones)

    return replace(
        diagram,
        contours=tuple(name for name in diagram.contours if name != contour),
        zones=merged(diagram.zones) - {OUTSIDE},
        shaded=merged(diagram.shaded) - merged(open_zones(diagram)),
        elements={name: zone - {contour} for name, zone in diagram.elements.items()},
        spiders=tuple(replace(s, habitat=merged(s.habitat)) for s in diagram.spiders),
    )


@rule("region", also=("intro shaded zone",))
def introduce_shaded_zone(diagram: Diagram, region: Region) -> Diagram:
    """A missing zone is empty, and so is a shaded one with no feet."""
    refuse(region & drawn_zones(diagram), "is already drawn")
    return replace(diagram, zones=diagram.zones | region, shaded=diagram.shaded | region)


@rule("region")
def remove_shaded_zone(diagram: Diagram, region: Region) -> Diagram:
    _require_shaded(diagram, region)
    if OUTSIDE in region:
        raise RuleError("the outside cannot be removed")
    for spider in diagram.spiders:
        refuse(region & spider.habitat, f"holds a foot of spider {spider.name}")
    refuse(region & frozenset(diagram.elements.values()), "holds an element")
    return replace(diagram, zones=diagram.zones - region, shaded=diagram.shaded - region)


@rule("region", loses=True, also=("remove shading",))
def erase_shading(diagram: Diagram, region: Region) -> Diagram:
    _require_shaded(diagram, region)
    return replace(diagram, shaded=diagram.shaded - region)


@rule("spider", loses=True)
def erase_spider(diagram: Diagram, spider: Spider) -> Diagram:
    """Shading says that a zone holds only its spiders, which would be false without this one."""
    refuse(spider.habitat & diagram.shaded, f"is shaded and holds a foot of spider {spider.name}")
    return replace(diagram, spiders=tuple(s for s in diagram.spiders if s != spider))


@rule("spider", loses=True)
def erase_name(diagram: Diagram, spider: Spider) -> Diagram:
    """What holds of an individual holds of something."""
    if not spider.constant:
        raise RuleError(f"spider {spider.name} is no individual")
    return _swapped(diagram, spider, with_spider(diagram, spider.habitat).spiders[-1])


@rule("individual")
def introduce_individual(diagram: Diagram, individual: str) -> Content:
    """It is in every world, so it is in an unshaded zone, or else it is one of the spiders."""
    if individual in (*diagram.elements, *(spider.name for spider in diagram.spiders)):
        raise RuleError(f"the diagram already has {individual}")
    new = Spider(individual, open_zones(diagram), constant=True)
    cases = [replace(diagram, spiders=(*diagram.spiders, new))] if new.habitat else []
    others = {spider.habitat: spider for spider in diagram.spiders if not spider.constant}
    cases += [_swapped(diagram, old, replace(new, habitat=old.habitat)) for old in others.values()]
    if not cases:  # ⊥ alone would not name it, and so would not follow
        somewhere = Diagram(spiders=(replace(new, habitat=Region([OUTSIDE])),))
        return Formula("and", (diagram, somewhere))
    return joined("or", cases)


@rule("spider", "region", loses=True, also=("add feet",))
def extend_habitat(diagram: Diagram, spider: Spider, region: Region) -> Diagram:
    require_drawn(diagram, region)
    refuse(region & spider.habitat, f"already holds a foot of spider {spider.name}")
    return _rehoused(diagram, spider, spider.habitat | region)


@rule("spider", may_take=("region",), also=("split spiders",))
def split_spider(diagram: Diagram, spider: Spider, region: Region | None = None) -> Formula:
    """The spider is in the region or in the rest of its habitat; with no region, in some zone."""
    if len(spider.habitat) < 2:
        raise RuleError(f"spider {spider.name} has only one foot")
    if region is None:
        cases = [frozenset([zone]) for zone in ordered(spider.habitat)]
    else:
        refuse(region - spider.habitat, f"holds no foot of spider {spider.name}")
        if region == spider.habitat:
            raise RuleError(f"the region is the whole habitat of spider {spider.name}")
        cases = [region, spider.habitat - region]
    return Formula("or", tuple(_rehoused(diagram, spider, case) for case in cases))


@rule("region")
def excluded_middle(diagram: Diagram, region: Region) -> Formula:
    """The region holds nothing but its spiders, or it holds something else too."""
    require_drawn(diagram, region)
    refuse(region & diagram.shaded, "is shaded already")
    shaded = replace(diagram, shaded=diagram.shaded | region)
    return Formula("or", (shaded, with_spider(diagram, region)))


def with_spider(diagram: Diagram, habitat: Region, like: Spider | None = None) -> Diagram:
    """One more spider: named as `like` is if that name is free, and else with the next number."""
    taken = {spider.name for spider in diagram.spiders}
    if like and like.named and like.name not in taken:
        new = replace(like, habitat=habitat)
    else:
        numbers = [int(s.name.strip("#'")) for s in diagram.spiders if not s.named]
        names = (f"#{number}" for number in count(max([len(taken), *numbers]) + 1))
        new = Spider(next(name for name in names if name not in taken), habitat, named=False)
    return replace(diagram, spiders=(*diagram.spiders, new))


def refined(diagram: Diagram, contours: tuple[str, ...], zones: Region) -> Diagram:
    """The diagram's shading and spiders, carried over to zones that more contours make."""
    own = Zone(diagram.contours)

    def carried(region: Region) -> Region:
        return Region(zone for zone in zones if zone & own in region)

    return replace(
        diagram,
        contours=contours,
        zones=zones - {OUTSIDE},
        shaded=carried(diagram.shaded),
        spiders=tuple(replace(s, habitat=carried(s.habitat)) for s in diagram.spiders),
    )


def _rehoused(diagram: Diagram, spider: Spider, habitat: Region) -> Diagram:
    return _swapped(diagram, spider, replace(spider, habitat=habitat))


def _swapped(diagram: Diagram, old: Spider, new: Spider) -> Diagram:
    return replace(diagram, spiders=tuple(new if s == old else s for s in diagram.spiders))


def refuse(zones: Region, reason: str) -> None:
    if zones:
        zone = ordered(zones)[0]
        raise RuleError(f"{f'the zone {zone_name(zone)}' if zone else 'the outside'} {reason}")


def require_new(diagram: Diagram, contour: str) -> None:
    if contour in diagram.contours:
        raise RuleError(f"the diagram already has the contour {contour}")
    if diagram.elements:
        raise RuleError(f"nothing says which elements are in {contour}; write them as spiders")


def require_drawn(diagram: Diagram, region: Region) -> None:
    refuse(region - drawn_zones(diagram), "is not in the diagram")


def _require_shaded(diagram: Diagram, region: Region) -> None:
    require_drawn(diagram, region)
    refuse(region - diagram.shaded, "is not shaded")

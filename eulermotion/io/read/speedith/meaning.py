"""What Speedith's diagrams mean, for both its text files and its saved proofs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eulermotion.model.expressions import every_zone
from eulermotion.model.states import Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Zone, zone_name
from eulermotion.support import limits
from eulermotion.support.names import quoted


@dataclass(frozen=True)
class SpeedithZone:
    inside: frozenset[str]
    outside: frozenset[str]
    fault: limits.Fault


def primary_diagram(
    spiders: Sequence[str],
    habitats: Mapping[str, Sequence[SpeedithZone]],
    shaded: Sequence[SpeedithZone],
    present: Sequence[SpeedithZone],
    fault: limits.Fault,
) -> Diagram:
    """Every combination of the contours is drawn, but for shaded zones that nothing asks for."""
    for name in (name for name in spiders if not habitats.get(name)):
        raise fault(f"spider {quoted(name)} has no habitat")
    for name in sorted(habitats.keys() - set(spiders)):
        raise fault(f"{quoted(name)} has a habitat, but is not among the spiders")
    feet = [zone for habitat in habitats.values() for zone in habitat]
    contours = _contours([*feet, *shaded, *present], fault)
    missing = _region(shaded) - _region(present) - _region(feet) - {OUTSIDE}
    if (count := 2 ** len(contours) - 1 - len(missing)) > limits.ZONES.most:
        raise fault(f"{len(contours)} contours imply {count:,} zones, {limits.ZONES.complaint}")
    return Diagram(
        tuple(contours),
        frozenset(every_zone(contours)) - missing - {OUTSIDE},
        _region(shaded) - missing,
        spiders=tuple(Spider(name, _region(habitats[name])) for name in sorted(habitats)),
    )


def _region(zones: Sequence[SpeedithZone]) -> frozenset[Zone]:
    return frozenset(zone.inside for zone in zones)


def _contours(zones: Sequence[SpeedithZone], fault: limits.Fault) -> list[str]:
    contours = OUTSIDE.union(*(side for zone in zones for side in (zone.inside, zone.outside)))
    limits.SETS.enforce(len(contours), fault)
    for zone in zones:
        if both := zone.inside & zone.outside:
            raise zone.fault(f"a zone is both inside and outside the contour {quoted(min(both))}")
        if len(zone.inside) + len(zone.outside) < len(contours):
            absent = quoted(min(contours - zone.inside - zone.outside))
            name = zone_name(zone.inside)
            raise zone.fault(f"the zone {name} does not say which side of {absent} it is on")
    return sorted(contours)

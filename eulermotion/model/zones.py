"""A zone is named by the sets that contain it."""

from collections.abc import Collection, Iterable

from eulermotion.model.expressions import region_called

Zone = frozenset[str]
Region = frozenset[Zone]
OUTSIDE: Zone = frozenset()


def ordered(zones: Iterable[Zone]) -> list[Zone]:
    """The zones in an order that does not depend on the hash seed."""
    return sorted(zones, key=lambda zone: (len(zone), sorted(zone)))


def zone_name(zone: Zone) -> str:
    return "&".join(sorted(zone)) or "outside"


def zone_called(text: str, sets: Collection[str]) -> Zone | None:
    """The one zone that a text such as "A & B" or "A only" stands for among these sets, if any."""
    found = region_called(text, sets)
    return found.one_zone(sets) if found else None

"""What stops a move, in words."""

from collections.abc import Collection, Iterable

from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.model.frames import Part
from eulermotion.model.zones import Zone, zone_name

FRAME = Obstacle(
    "any further, and the text of every step would be much smaller; move it again to go on",
    fixed=True,
)
WALL = Obstacle("the diagram must stay in its rectangle", fixed=True)


def called(part: Part) -> str:
    kind, key = part
    if isinstance(key, frozenset):
        return f"the {'zone' if kind == 'zone' else 'number of'} {zone_name(key)}"
    if kind == "list":
        return f"the list with {key}"
    if isinstance(key, tuple) and kind == "side":
        return f"the {key[1]} side of {key[0]}"
    if isinstance(key, tuple):
        return f"foot {key[1] + 1} of {key[0]}"
    return f"the name of {key}" if kind == "name" else str(key)


def with_pins(
    text: str, parts: Iterable[Part], pinned: Collection[Part], zone: Zone | None = None
) -> Obstacle:
    parts = tuple(parts)
    pins = [called(part) for part in parts if part in pinned]
    if pins:
        text += f", and {' and '.join(pins)} {'is' if len(pins) == 1 else 'are'} pinned"
    return Obstacle(text, parts, zone, fixed=bool(pins))


def kept_in(part: Part, zone: Zone, line: str, pinned: Collection[Part]) -> Obstacle:
    side = "inside" if line in zone else "outside"
    text = "must not close" if part[0] == "zone" else f"must stay {side} {line}"
    return with_pins(f"{called(part)} {text}", (part, ("contour", line)), pinned, zone)


def no_such_zone(zone: Zone | None, sets: Collection[str], pinned: Collection[Part]) -> Obstacle:
    text = "a false zone would open"
    if zone:
        text = f"there is no zone that is in {' and '.join(sorted(zone))} and in nothing else"
    return with_pins(text, (("contour", name) for name in sorted(sets)), pinned)


def touching(parts: Collection[Part], pinned: Collection[Part]) -> Obstacle:
    return with_pins(f"{' and '.join(map(called, parts))} must not touch", parts, pinned)


def area_of(zone: Zone | None) -> Obstacle:
    """Of a zone, or else of the whole."""
    text = (
        f"the area of {zone_name(zone)} follows its number"
        if zone
        else "the areas follow the numbers"
    )
    return Obstacle(text, zone=zone, fixed=True)

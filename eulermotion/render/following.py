"""One set, element or spider kept in front, with the rest of its kind dimmed."""

from collections.abc import Sequence
from dataclasses import replace

from eulermotion.render.scene import Area, Color, Dot, Graphic, Label, Owner, Stroke, is_tint

DIMMED = 0.3
_TO_INK = 0.5  # of the way; a blend of the two colours would match the badge
_HEAVIER = 1.5  # times as wide, for the followed one's line or dot


def dimmed(item: Graphic, ink: Color, share: float = 1.0) -> Graphic:
    """That share of the way to being out of focus."""
    if not share:
        return item
    opacity = (DIMMED + (1 - DIMMED) * (1 - share)) * item.opacity
    if isinstance(item, Label):  # the text of a badge would be lost in its pale colour
        color = ink if share > _TO_INK else item.color
        return replace(item, color=color, opacity=opacity)
    return replace(item, opacity=opacity)


def following(items: Sequence[Graphic], followed: Owner, ink: Color) -> list[Graphic]:
    """As in the player, a set's rivals are the other sets, and a member's the other members."""
    of_sets = followed[0] == "set"
    found: list[Graphic] = []
    front: list[Graphic] = []
    bullet = True
    for item in items:
        if not item.owner or (item.owner[0] in ("set", "zone")) != of_sets:
            found.append(item)
        elif item.owner != followed:
            if not is_tint(item) or item.owner[0] != "zone":
                found.append(dimmed(item, ink))
        elif isinstance(item, Stroke):
            found.append(replace(item, width=_HEAVIER * item.width))
        elif isinstance(item, Dot) and not item.decoration and (bullet or followed[0] == "spider"):
            front.append(replace(item, radius=_HEAVIER * item.radius))
            bullet = False
        else:
            (found if isinstance(item, Area) or of_sets else front).append(item)
    return found + front

"""Which runs have set marks: the coloured dots under a list that say which sets it is in."""

from collections.abc import Collection, Iterable

from eulermotion.model.style import Style
from eulermotion.model.zones import OUTSIDE, Zone

SET_MARKS_ROOM = 0.25  # ems

_DENSE_SETS, _DENSE_OVERLAPS = 5, 12  # a drawing with so many of each is hard to read by its lines


def wants_set_marks(style: Style, steps: Iterable[Collection[Zone]]) -> bool:
    """As the style says, or else if the zones of any step are dense."""
    if style.set_marks is not None:
        return style.set_marks
    return any(
        len(OUTSIDE.union(*zones)) >= _DENSE_SETS
        and sum(len(zone) > 1 for zone in zones) >= _DENSE_OVERLAPS
        for zones in steps
    )

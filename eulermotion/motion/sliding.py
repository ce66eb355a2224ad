"""Whether a whole drawing, or its contours, only slid."""

import numpy as np

from eulermotion.geometry.arrays import Floats, Point, Ring
from eulermotion.model.drawing import Drawing
from eulermotion.model.regions import diagonal_of
from eulermotion.sequence.changes import PanelChange

_SAME = 1e-9  # of the diagonal: a smaller difference is rounding


def slide_of(change: PanelChange) -> Point | None:
    """How far the kept contours went, if they went as one."""
    old, new = (
        [ring for name in sorted(change.kept) for ring in panel.drawing.contours[name]]
        for panel in (change.old, change.new)
    )
    if [*map(len, old)] != [*map(len, new)]:
        return None
    was, now = (np.concatenate([np.empty((0, 2)), *rings]) for rings in (old, new))
    return _common_shift(was, now, _SAME * diagonal_of(change.new.drawing.contours))


def shift_between(old: Drawing, new: Drawing, tolerance: float) -> Point | None:
    """How far a drawing slid, if that is all that happened to it."""
    if old is new:
        return 0.0, 0.0
    (old_facts, old_points), (new_facts, new_points) = _parts(old), _parts(new)
    return _common_shift(old_points, new_points, tolerance) if old_facts == new_facts else None


def _parts(drawing: Drawing) -> tuple[object, Ring]:
    """All that a shift leaves alone, and all the points that it moves."""
    spiders = drawing.spiders.values()
    facts = (
        [(name, [len(ring) for ring in rings]) for name, rings in drawing.contours.items()],
        [(name, mark.size, mark.lines) for name, mark in drawing.elements.items()],
        [(name, s.legs, s.label and s.label.text) for name, s in drawing.spiders.items()],
        [(zone, tally.text, tally.size) for zone, tally in drawing.tallies.items()],
        (drawing.shaded, drawing.links, drawing.empty_sets),
    )
    points = [mark.at for mark in drawing.elements.values()]
    points += [
        at for tally in drawing.tallies.values() for at in (tally.at, tally.foot or tally.at)
    ]
    points += [foot for spider in spiders for foot in spider.feet]
    points += [spider.label.at for spider in spiders if spider.label]
    rings = [ring for rings in drawing.contours.values() for ring in rings]
    return facts, np.concatenate([*rings, np.array(points).reshape(-1, 2)])


def _common_shift(old: Floats, new: Floats, tolerance: float) -> Point | None:
    """How far all the points went, if they went alike."""
    offsets = new - old
    if np.abs(offsets).max(initial=0) <= tolerance:
        return 0.0, 0.0
    dx, dy = offsets[0].tolist()
    return (dx, dy) if np.ptp(offsets, axis=0).max() <= tolerance else None

"""Figures of one transition, as a viewer meets it: who stands where, and who can be followed."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely
from shapely import Geometry

from quality.cases import Claim, Json, Zone
from tests.helpers.oracle import filled

_SEEN = 0.5  # opacity
_INK = 0.35  # of a name's height, either side of its middle
_OVERPRINTED, _HIDDEN = 0.1, 0.5  # shares of a name that are under other text, and under a card
_DENT, _FLATTER = 0.01, 0.9  # of a contour's hull that it lacks; and of its roundness
# In ems:
_STILL, _TRAVEL, _BEYOND = 0.1, 1.0, 1.5


class _View:
    """What can be seen of a panel."""

    def __init__(self, panel: Json) -> None:
        faint = {(f["kind"], str(f["of"])) for f in panel.get("fades", []) if f["value"] < _SEEN}
        contours, marks = panel["contours"].items(), panel["elements"].items()
        self.sets = {n: filled(rings) for n, rings in contours if ("contour", n) not in faint}
        self.places = {name: mark["at"] for name, mark in marks}
        written = {n: m for n, m in marks if m.get("lines") and ("element", n) not in faint}
        self.inks = {name: _ink(mark) for name, mark in written.items()}
        self.lifted = [name for name, mark in written.items() if mark.get("lifted")]
        self.badges = [_ink(own) for n, own in panel.get("names", {}).items() if n in self.sets]

    def is_false(self, name: str, start: Zone, end: Zone) -> bool:
        inside = {
            n for n, area in self.sets.items() if shapely.contains_xy(area, *self.places[name])
        }
        return name in self.inks and not start & end & self.sets.keys() <= inside <= start | end

    def covered(self, names: Sequence[str], by: Sequence[Geometry], share: float) -> set[str]:
        """Those that lie under a later box of `by`, which begins with their own."""
        boxes = np.array(by, object)
        one, other = shapely.STRtree(boxes).query(boxes) if len(by) else np.empty((2, 0), int)
        one, other = one[one < other], other[one < other]
        both = shapely.area(shapely.intersection(boxes[one], boxes[other]))
        return {names[k] for k in one[both > share * shapely.area(boxes[one])] if k < len(names)}

    def overprinted(self) -> set[str]:
        names = [name for name in self.inks if name not in self.lifted]
        found: set[str] = set()
        for order in (names, names[::-1]):
            found |= self.covered(order, [*map(self.inks.get, order), *self.badges], _OVERPRINTED)
        return found

    def hidden(self) -> set[str]:
        return self.covered(self.lifted, [self.inks[name] for name in self.lifted], _HIDDEN)


def _ink(text: Json) -> Geometry:
    rows = len(text["lines"])
    half = np.divide(text["size"], 2) - (0.5 - _INK) * text["size"][1] / rows
    return shapely.box(*np.subtract(text["at"], half), *np.add(text["at"], half))


def _is_warped(shapes: Sequence[Geometry]) -> bool:
    areas = shapely.area(shapes)
    dents = 1 - areas / shapely.area(shapely.convex_hull(shapes))
    roundness = areas / shapely.length(shapes) ** 2
    dented = dents[[0, -1]].max() < _DENT / 10 and dents.max() > _DENT
    return bool(dented or roundness.min() < _FLATTER * roundness[[0, -1]].min())


def of_viewing(
    panels: Sequence[Json], before: Claim, after: Claim, em: float
) -> Iterator[tuple[str, float]]:
    """From one panel in a key frame, in the frames between, and in the next key frame."""
    if not (before.homes and after.homes):
        return
    first, *views, last = map(_View, panels)
    kept = sorted(first.sets.keys() & last.sets.keys())
    ways = {n: first.sets[n].hausdorff_distance(last.sets[n]) / em for n in kept}
    yield "stirring", max(ways.values(), default=0) > _STILL
    for name in (name for name in kept if ways[name] > _TRAVEL):
        yield "warped", _is_warped([view.sets[name] for view in (first, *views, last)])
    drawn = [own for end in (first, last) for own in (*end.sets.values(), *end.inks.values())]
    picture = shapely.box(*shapely.total_bounds(drawn) + _BEYOND * em * np.array([-1, -1, 1, 1]))
    overprinted = set().union(*(view.overprinted() for view in views))
    hidden = set().union(*(view.hidden() for view in views))
    struck = _struck(views, kept)
    for name in sorted(first.inks.keys() & last.inks.keys()):
        start, end = before.homes[name], after.homes[name]
        false = [view for view in views if view.is_false(name, start, end)]
        faded = any(name not in view.inks for view in views)
        yield "trespassing", any(name not in view.lifted for view in false)
        yield "overprinted", name in overprinted
        yield "astray", not all(picture.contains(v.inks[name]) for v in views if name in v.inks)
        path = np.array([view.places[name] for view in (first, *views, last)]) / em
        if start == end:
            yield "blinking", faded or any(name in view.lifted for view in views)
            yield "struck", name in struck
            yield "restless", np.hypot(*np.diff(path, axis=0).T).sum() > _TRAVEL
            continue
        yield "flown", any(name in view.lifted for view in false)
        yield "lost", faded or name in hidden
        left = np.hypot(*(path - path[-1]).T)
        if (opening := end - first.sets.keys()) and left[0] > 2 * _TRAVEL:
            there = (view for view, way in zip(views, left[1:], strict=False) if way < _TRAVEL)
            yield "early", any(not opening <= view.sets.keys() for view in there)


def _struck(views: Sequence[_View], sets: Sequence[str]) -> set[str]:
    found = set()
    for view in views:
        inks: Mapping[str, Geometry] = view.inks
        lines = shapely.boundary([view.sets[name] for name in sets])
        hits = shapely.STRtree([*inks.values()]).query(np.array(lines, object), "intersects")[1]
        found |= {[*inks][k] for k in hits}
    return found

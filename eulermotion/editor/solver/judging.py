"""Whether a panel is still true and clear once its points have moved."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.areas import Areas
from eulermotion.editor.solver.bodies import Bodies, outlines_of
from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.editor.solver.rigid.gutters import Gutters
from eulermotion.editor.solver.sides import Sides
from eulermotion.geometry.arrays import Floats
from eulermotion.labels.boxes import lines_of, touches
from eulermotion.model.contours import Contours
from eulermotion.model.frames import Panel
from eulermotion.model.regions import READABLE, SLIVER, Regions
from eulermotion.model.truth import Mismatch, compare
from eulermotion.model.zones import ordered


def says_the_same(new: Panel, old: Panel) -> bool:
    """Whether it shows the same zones, with each element and number still in its own."""

    def mismatch(panel: Panel) -> Mismatch:
        marks, tallies = panel.drawing.elements, panel.drawing.tallies
        points = [mark.at for mark in marks.values()] + [t.foot or t.at for t in tallies.values()]
        zones = [*(panel.diagram.homes[name] for name in marks), *tallies]
        return compare(outlines_of(panel.drawing.contours), panel.zones, points, zones, SLIVER)

    return mismatch(new) == mismatch(old)


@dataclass(frozen=True, eq=False)
class State:
    bodies: Bodies
    amounts: Floats  # of the modes
    points: Floats
    held: Contours | None = None

    @cached_property
    def regions(self) -> Regions:
        return outlines_of(self.bodies.contours_at(self.points, self.held))


class Judge:
    """Labels that touch in the `start` may go on touching. With none, only those of a list may."""

    def __init__(
        self,
        bodies: Bodies,
        sides: Sides,
        gutters: Gutters | None,
        areas: Areas | None,
        start: State | None,
    ) -> None:
        self.bodies, self._sides, self._gutters, self._areas = bodies, sides, gutters, areas
        self._touching = self._touches(start) if start else set()
        for own in () if start else bodies.lists:
            self._touching.update(combinations(sorted((own - bodies.corners).tolist()), 2))
        # A person's own drawing may have zones that are thinner than the layout would make them.
        self._visible = bodies.panel.zones & bodies.regions.zones()
        self._readable = self._visible & bodies.regions.zones(READABLE)

    def faults(self, state: State, grown: bool) -> tuple[Obstacle | None, Obstacle | None]:
        """How it is false, and else which label in it is not clear. Labels may not have `grown`."""
        bodies = self.bodies
        if self._gutters and (closed_gutter := self._gutters.closed(state.points)):
            return closed_gutter, None
        regions = state.regions
        held = [k for k, part in enumerate(bodies.parts) if part[0] != "zone"]
        centres = state.points[bodies.corners :][held] * bodies.unit
        found = compare(regions, self._visible, centres, [bodies.zones[k] for k in held], SLIVER)
        if found.tangled and not bodies.regions.tangled():
            name = found.tangled[0]
            return Obstacle(f"{name} must not cross itself", (("contour", name),)), None
        if extra := ordered(found.extra - self._sides.possible):
            return obstacles.no_such_zone(extra[0], extra[0], ()), None
        thin = self._readable - regions.zones(READABLE) if grown else frozenset()
        if closed := ordered(found.missing | thin):
            text = f"{obstacles.called(('zone', closed[0]))} must not close"
            return Obstacle(text, zone=closed[0]), None
        if found.misplaced:
            return self._out_of_zone(held[found.misplaced[0]]), None
        if self._areas and not self._areas.kept(regions):
            return None, obstacles.area_of(None)
        for one, other in sorted(self._touches(state) - self._touching):
            parts = [bodies.parts[one], bodies.parts[other]]
            return None, self._out_of_zone(one) if one == other else obstacles.touching(parts, ())
        return None, None

    def _out_of_zone(self, item: int) -> Obstacle:
        part, zone = self.bodies.parts[item], self.bodies.zones[item]
        return Obstacle(f"{obstacles.called(part)} has no room in its zone", (part,), zone)

    def _touches(self, state: State) -> set[tuple[int, int]]:
        """The pairs of items that touch. One that touches a line is paired with itself."""
        bodies = self.bodies
        solid = np.flatnonzero(bodies.halves.any(axis=1))
        centres, halves = state.points[bodies.corners + solid], bodies.halves[solid]
        lines = lines_of(state.regions.contours)
        on_line, one, other = touches(centres * bodies.unit, halves * bodies.unit, lines)
        firsts, seconds = (np.append(solid[on_line], solid[side]).tolist() for side in (one, other))
        return set(zip(firsts, seconds, strict=True))

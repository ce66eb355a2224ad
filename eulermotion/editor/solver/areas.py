"""Where areas are data, a move keeps each zone as near to its share as it was."""

from collections import Counter

import numpy as np
from scipy import sparse

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies, outlines_of
from eulermotion.editor.solver.least_movement import Rows, rows_on_points
from eulermotion.editor.solver.sides import Sides
from eulermotion.geometry.arrays import Floats
from eulermotion.model.regions import Regions
from eulermotion.model.states import amounts
from eulermotion.model.zones import Zone, ordered
from eulermotion.sequence.planning.step_layout import area_error

_OF_WHOLE, _OF_OWN = 0.003, 0.1  # a zone may be out by the smaller of these
_MOST_SLIP = 0.004  # by which the area error may grow in one move, as steps are not exact


class Areas:
    def __init__(self, bodies: Bodies, sides: Sides) -> None:
        self._bodies, self._sides = bodies, sides
        self._counts = amounts(bodies.panel.diagram)
        self._zones: list[Zone] = ordered(self._counts)
        areas = self._areas(bodies.regions)
        shares = np.array([self._counts[zone] for zone in self._zones])
        self._targets = shares / shares.sum() * areas.sum()
        slack = np.minimum(_OF_WHOLE * areas.sum(), _OF_OWN * self._targets)
        self._slack = np.maximum(abs(areas - self._targets), slack)
        self._most_error = max(self.error(bodies.regions), _OF_WHOLE) + _MOST_SLIP
        # A line that several contours share is counted once.
        middles = (bodies.home[: bodies.corners] + bodies.home[bodies.following]).round(9).tolist()
        twins = Counter(map(tuple, middles))
        self._shares = np.array([1 / twins[tuple(middle)] for middle in middles])

    def _areas(self, regions: Regions) -> Floats:
        areas = [sum(face.area for face in regions.faces.get(zone, ())) for zone in self._zones]
        return np.array(areas) / self._bodies.unit**2

    def error(self, regions: Regions) -> float:
        return area_error(regions, self._counts) or 0.0

    def kept(self, regions: Regions) -> bool:
        return self.error(regions) <= self._most_error

    def rows(self, points: Floats) -> Rows:
        """Two for each zone, and two for the whole."""
        bodies, each = self._bodies, np.arange(self._bodies.corners)
        starts, ends = points[each], points[bodies.following]
        pairs = np.column_stack([each, each])
        beside = self._sides.round_probes(points, (starts + ends) / 2, pairs, each)[:, ::2]
        codes = np.array([self._sides.code(zone) for zone in self._zones])[:, None]
        gains = (codes == beside[:, 1]).astype(float) - (codes == beside[:, 0])
        across = (ends - starts)[:, ::-1] * (-1, 1) * self._shares[:, None] / 2
        swept = rows_on_points(
            np.column_stack([each, bodies.following]), np.stack([across] * 2, axis=1), len(points)
        )
        over = self._areas(outlines_of(bodies.contours_at(points))) - self._targets
        gains, over = np.vstack([gains, gains.sum(axis=0)]), np.append(over, over.sum())
        slack = np.append(self._slack, 0)
        lengths = np.sqrt(np.append(self._targets, self._targets.sum()) + slack) * np.pi
        gains /= lengths[:, None]
        return Rows(
            sparse.csr_array(np.vstack([gains, -gains])) @ swept,
            np.concatenate([-slack - over, over - slack]) / np.tile(lengths, 2),
            blame=lambda row: obstacles.area_of([*self._zones, None][row % len(slack)]),
        )

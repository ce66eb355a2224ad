"""What keeps boxes true and clear: sides that face each other never meet, and so never pass.

Sides, the names on them and labels are all upright rectangles, whose edges go with moving points.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.contacts import REACH, box_gaps
from eulermotion.editor.solver.least_movement import Obstacle, Rows, rows_on_points
from eulermotion.geometry.arrays import Flags, Floats
from eulermotion.model.frames import Part

_GUTTER, _LEAST_GUTTER = 0.55, 0.7  # in ems, and in the units of the bodies
_NAME_GAP = 0.2  # ems round a set's name
_SHORTEST_SIDE = 2.05  # in radii of the corners
_SQUEEZED = 0.1  # of a gutter, that a hard push may take
_LEVEL, _UPRIGHT, _NAME, _LABEL = range(4)


class _Bar(NamedTuple):
    part: Part
    kind: int
    ends: tuple[int, int]  # the points that its low and its high edges go with
    offsets: Floats = np.zeros((2, 2))  # of those edges from them


def _bars(bodies: Bodies, names: list[str]) -> Iterator[_Bar]:
    for name, corners in bodies.corner_points.items():
        for ends in pairwise([*corners, corners[0]]):
            low, high = sorted(ends, key=lambda point: bodies.home[point].sum())
            level = bodies.home[low, 1] == bodies.home[high, 1]
            yield _Bar(("contour", name), _LEVEL if level else _UPRIGHT, (low, high))
    for name in names:
        placed, point = bodies.panel.names[name], bodies.point_under(name)
        centre = np.divide(placed.at, bodies.unit) - bodies.home[point]
        half = np.divide(placed.padded, 2 * bodies.unit)
        yield _Bar(("name", name), _NAME, (point, point), np.array([centre - half, centre + half]))
    for (part, point), half in zip(bodies.index.items(), bodies.halves, strict=True):
        if half.any():
            yield _Bar(part, _LABEL, (point, point), np.array([-half, half]))


class Gutters:
    """No gap becomes less than it should be, or than it was."""

    def __init__(self, bodies: Bodies, pinned: frozenset[Part], names: list[str]) -> None:
        """The `names` of these sets keep their room."""
        self._bodies, self._pinned = bodies, pinned
        self._parts, *columns = zip(*_bars(bodies, names), strict=True)
        kinds, self._ends, self._offsets = map(np.array, columns)
        self._pairs = np.column_stack(np.triu_indices(len(kinds), 1))
        kinds, groups = kinds[self._pairs].T, bodies.point_groups
        owners = np.append(groups, np.full(len(bodies.parts), -1))[self._ends[self._pairs, 0]].T
        named = (kinds == _NAME).any(axis=0)
        meet = (owners[0] != owners[1]) | (kinds[0] == kinds[1])
        meet &= named | ((kinds[0] == kinds[1]) & (kinds[0] != _LABEL) & (owners[0] != owners[1]))
        first = self._gaps(bodies.home)[0]
        meet &= first > 0  # a name that lies over a line may stay there
        gutter = max(_GUTTER * bodies.em, _LEAST_GUTTER)
        self._wanted = np.minimum(first, np.where(named, _NAME_GAP * bodies.em, gutter))[meet]
        self._pairs, self._named = self._pairs[meet], named[meet]
        self._own = self._own_lines()

    def _own_lines(self) -> Rows:
        """A box's own lines keep their order, and room between them for its corners."""
        bodies, names, pairs, ways, most = self._bodies, [], [], [], []
        for name, corners in bodies.corner_points.items():
            for axis, way in enumerate(np.eye(2)):
                lines, first = np.unique(bodies.home[corners, axis], return_index=True)
                for pair, gap in zip(pairwise(corners[first]), np.diff(lines), strict=True):
                    names.append(name)
                    pairs.append(pair)
                    ways.append([-way, way])
                    most.append(min(gap, _SHORTEST_SIDE * bodies.boxes[name].radius / bodies.unit))

        def blame(row: int) -> Obstacle:
            text = f"{names[row]} needs room for its corners"
            return Obstacle(text, (("contour", names[row]),))

        matrix = rows_on_points(np.array(pairs), np.array(ways), len(bodies.home))
        return Rows(matrix, np.array(most), blame=blame)

    def _gaps(self, points: Floats) -> tuple[Floats, Floats]:
        """And their directions, towards the first of each pair."""
        low, high = (points[self._ends] + self._offsets).transpose(1, 0, 2)
        centres, halves = (low + high)[self._pairs] / 2, (high - low)[self._pairs] / 2
        return box_gaps(centres[:, 0] - centres[:, 1], halves.sum(axis=1))

    def rows(self, points: Floats) -> list[Rows]:
        gaps, normals = self._gaps(points)
        near = np.flatnonzero(gaps < self._wanted + REACH)
        normals, pairs = normals[near], self._pairs[near]
        onward, back = np.maximum(normals, 0), np.minimum(normals, 0)
        matrix = rows_on_points(
            self._ends[pairs].reshape(-1, 4),
            np.stack([onward, back, -back, -onward], axis=1),
            len(points),
        )
        facing = Rows(matrix, (self._wanted - gaps)[near], blame=lambda k: self._blame(near[k]))
        return [facing, replace(self._own, need=self._own.need - self._own.matrix @ points.ravel())]

    def closed(self, points: Floats) -> Obstacle | None:
        """Two sides that are too near."""
        short: Flags = ~self._named & (self._gaps(points)[0] < (1 - _SQUEEZED) * self._wanted)
        if short.any():
            return self._blame(int(short.argmax()))
        short = self._own.matrix @ points.ravel() < (1 - _SQUEEZED) * self._own.need
        return self._own.blame(int(short.argmax())) if short.any() and self._own.blame else None

    def _blame(self, pair: int) -> Obstacle:
        return obstacles.touching([self._parts[bar] for bar in self._pairs[pair]], self._pinned)

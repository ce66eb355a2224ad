"""The ways in which a panel's points may move, scaled so that each costs the same.

A circle stays a circle, an ellipse an ellipse and a rectangle a rectangle. Any other contour bends
with a smooth field, which it shares with the contours that run together with it.
A box slides its sides, and a list moves as one.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from eulermotion.editor.solver.bodies import Bodies
from eulermotion.geometry.arrays import Array, Flags, Floats, Ints
from eulermotion.geometry.fourier import CIRCLE, ELLIPSE, WINDING
from eulermotion.geometry.rings import same_rings
from eulermotion.model.contours import Curve
from eulermotion.model.frames import Part
from eulermotion.model.margins import supersets

# The cost of a movement, against 1 for a label's.
_CONTOUR, _DRAGGED_CONTOUR = 6.0, 120.0
_STRETCH, _BEND = 1.0, 0.8  # on top of that, for a change of proportions and of shape
_SIDE = 2.0  # of one side of a box
_WITNESS, _HANDLE = 0.02, 1e-2

_BENDS, _MOST_BENDS = 7, 28  # centres of the field, for each ring and for each group
_BEND_WIDTH = 1.1  # in their spacings; wider bends are smoother, and move more of the contour
_FEW_CORNERS = 12  # a polygon with no more keeps its sides straight and its edges level


@dataclass(frozen=True, eq=False)
class Basis:
    """The modes of some points, as rows for each x and y in turn."""

    points: Ints
    modes: Floats


class Modes:
    def __init__(
        self, bodies: Bodies, pinned: Collection[Part], dragged: Part | None, loose: int = -1
    ) -> None:
        """The point that is `loose` moves apart from its list."""
        self._bodies, self._count = bodies, len(bodies.home)
        self._bases = [
            self._box(group) if bodies.boxes else self._contour(index, dragged in parts)
            for index, group in enumerate(bodies.groups)
            if not (parts := {("contour", name) for name in group}).intersection(pinned)
        ]
        self.reshapes = bool(self._bases)  # whether any contour is free
        # Each item goes with the first of its list. One pin holds the whole list.
        leaders = bodies.leaders(loose)
        held = leaders[[bodies.index[part] for part in bodies.parts if part in pinned]]
        items = np.arange(bodies.corners, self._count)
        self._items = items[~np.isin(leaders[items], held)]
        free, self._units = np.unique(leaders[self._items], return_inverse=True)
        witnesses = np.array([bodies.parts[k - bodies.corners][0] == "zone" for k in free], bool)
        handles = np.isin(free, bodies.points_of(dragged) if dragged else [])
        self._item_scales = np.select([witnesses, handles], [_WITNESS, _HANDLE], 1.0) ** -0.5
        columns = [self._spread(basis) for basis in self._bases]
        entries = np.repeat(self._item_scales[self._units], 2), (_xy(self._items), _xy(self._units))
        columns.append(sparse.coo_array(entries, (2 * self._count, 2 * len(free))))
        before = sum(basis.modes.shape[1] for basis in self._bases)
        if dragged and dragged[0] == "contour":
            columns.append(sparse.coo_array(self._carried(dragged) / np.sqrt(_HANDLE)))
        self.matrix = sparse.hstack(columns, format="csr")
        # A witness has no place of its own to go back to.
        self.restless: Flags = np.zeros(self.matrix.shape[1], bool)
        self.restless[before : before + 2 * len(free)] = np.repeat(witnesses, 2)

    def nearest_to(self, moves: Floats) -> Floats:
        """The amounts of the modes that come nearest to these movements of the points."""
        amounts = [_fitted(basis, moves) for basis in self._bases]
        return np.concatenate([*amounts, (self._means(moves) / self._item_scales[:, None]).ravel()])

    def _means(self, moves: Floats) -> Floats:
        """Of each list, and of each other item that is free to move."""
        sums = np.zeros((len(self._item_scales), 2))
        np.add.at(sums, self._units, moves[self._items])
        return sums / np.bincount(self._units)[:, None]

    def _box(self, group: tuple[str, ...]) -> Basis:
        """A mode for each line that has a side on it. The sides that meet it stretch."""
        bodies = self._bodies
        points = np.concatenate([bodies.points_of(("contour", name)) for name in group])
        corners = np.concatenate([bodies.corner_points[name] for name in group])
        modes = []
        for axis, way in enumerate(np.eye(2)):
            at, lines = bodies.home[points, axis], np.unique(bodies.home[corners, axis])
            modes += [np.kron(np.interp(at, lines, moves), way) for moves in np.eye(len(lines))]
        return Basis(points, np.transpose(modes) / np.sqrt(_SIDE))

    def _spread(self, basis: Basis) -> sparse.coo_array:
        row, column = np.nonzero(basis.modes)
        shape = 2 * self._count, basis.modes.shape[1]
        return sparse.coo_array((basis.modes[row, column], (_xy(basis.points)[row], column)), shape)

    def _contour(self, group: int, dragged: bool) -> Basis:
        bodies = self._bodies
        points = np.flatnonzero(bodies.point_groups == group)
        at = bodies.home[points] - bodies.home[points].mean(axis=0)
        at /= np.sqrt((at**2).sum(axis=1).mean())
        first, *others = (bodies.panel.drawing.contours[name] for name in bodies.groups[group])
        alone = len(first) == 1 and all(same_rings(first, other) for other in others)
        terms = first.shape.terms if alone and isinstance(first.shape, Curve) else WINDING
        shifts = np.tile(np.eye(2), (len(at), 1))
        linear: Array = np.kron(at, np.eye(2))
        bends: Array = np.empty((2 * len(at), 0))
        if alone and has_few_corners(first[0]):
            linear = linear[:, [0, 3]]
        elif terms == CIRCLE:
            linear = at.reshape(-1, 1)
        elif terms > ELLIPSE:
            rings = int((bodies.ring_groups == group).sum())
            bends = np.kron(_bumps(at, min(_BENDS * rings, _MOST_BENDS)), np.eye(2))
        modes = np.hstack([shifts, linear, bends])
        extra = np.repeat([0, _STRETCH, _BEND], [2, linear.shape[1], bends.shape[1]])
        cost = modes.T @ modes / len(at) + np.diag(extra)
        cost *= _DRAGGED_CONTOUR if dragged and alone else _CONTOUR
        return Basis(points, modes @ np.tril(np.linalg.inv(np.linalg.cholesky(cost))).T)

    def _carried(self, dragged: Part) -> Floats:
        """Across, down and outwards: the dragged contour, with what lies in it and in no rival."""
        bodies, name = self._bodies, str(dragged[1])
        above = supersets(bodies.panel.zones)
        subsets = {other for other, sets in above.items() if name in sets} | {name}
        within = np.zeros(self._count, bool)
        for subset in subsets:
            within[bodies.points_of(("contour", subset))] = True
        related = subsets.union(above.get(name, ()))
        within[bodies.corners :] = [name in zone and zone <= related for zone in bodies.zones]
        centre = bodies.home[bodies.points_of(dragged)].mean(axis=0)
        outward = (bodies.home - centre) / radius_of(bodies.home[bodies.points_of(dragged)])
        found = np.zeros((3, self._count, 2))
        for column, field in zip(found, ((1, 0), (0, 1), outward), strict=True):
            wanted = within[:, None] * np.asarray(field, float)
            column[self._items] = self._means(wanted)[self._units]
            for basis in self._bases:
                if within[basis.points].any():
                    column[basis.points] = (basis.modes @ _fitted(basis, wanted, True)).reshape(
                        -1, 2
                    )
        return found.reshape(3, -1).T


def radius_of(points: Floats) -> float:
    return float(np.sqrt(((points - points.mean(axis=0)) ** 2).sum(axis=1).mean()))


def _fitted(basis: Basis, moves: Floats, gently: bool = False) -> Floats:
    """A field that parts contours which share a line would fold, unless it goes `gently`."""
    wanted = moves[basis.points].ravel()
    amounts: Array = np.linalg.lstsq(basis.modes, wanted)[0]
    if not gently or np.allclose(basis.modes @ amounts, wanted):
        return amounts
    return basis.modes.T @ wanted * _CONTOUR / len(basis.points)


def _xy(points: Ints) -> Ints:
    return (2 * points[:, None] + np.arange(2)).ravel()


def has_few_corners(ring: Floats) -> bool:
    ways = np.diff(ring @ (1, 1j), append=ring[0] @ (1, 1j))
    turns = np.angle(ways * np.roll(ways, 1).conj())
    return int((abs(turns) > 1e-6).sum()) <= _FEW_CORNERS


def _bumps(at: Floats, count: int) -> Floats:
    """Gaussians round points that are spread as far apart as they can be."""
    distances = [np.hypot(*(at - at[0]).T)]
    for _ in range(count - 1):
        distances.append(np.hypot(*(at - at[np.min(distances, axis=0).argmax()]).T))
    width = 2 * _BEND_WIDTH * np.min(distances, axis=0).max()
    return np.exp(-((np.transpose(distances) / max(width, 1e-9)) ** 2))

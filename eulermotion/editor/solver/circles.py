"""Constrained circles give way to a move, and every constraint that held goes on holding."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.contacts import WALL_GAP
from eulermotion.editor.solver.giving_way import walls_of
from eulermotion.editor.solver.handles import ARRIVED, pull
from eulermotion.editor.solver.least_movement import Obstacle, Rows, in_the_way, least_movement
from eulermotion.embedding.rcc8.conditions import Conditions, nearest_atoms
from eulermotion.embedding.rcc8.semantics import Atoms, atoms_of, broken, relation_of, written
from eulermotion.embedding.rcc8.solver import outlines
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import carried_along, scaled
from eulermotion.geometry.rings import main_extent
from eulermotion.model.constraints import Circle, Constraints
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Panel, Part
from eulermotion.model.regions import Regions

_RESIZING, _HANDLE = 4.0, 1e-2  # the cost of each, against 1 for moving a circle
_ROOM = 2.5  # in units; times what a relation prefers, it is the gap that the relation keeps
_SMALLEST = 1.5
_MARGIN = 0.05  # of a radius, by which an alternative must hold to be taken up
_STEPS, _CORRECTIONS, _MOST_ROUNDS = 6, 8, 60
_AT_REST = 0.02


class Circles:
    """`GivingWay` for a step of constraints: its unknowns are centres and radii."""

    def __init__(
        self, panel: Panel, em: float, moved: Part | None = None, dragged: bool = False
    ) -> None:
        assert panel.edits.constraints
        self.bodies, self._given = Bodies(panel, em), panel.edits.constraints
        self._names, unit = list(self._given.circles), self.bodies.unit
        self._home = np.array(list(self._given.circles.values())) / unit
        false = broken(self._given.clauses, self._given.circles)
        self._kept = [clause for clause in self._given.clauses if clause not in false]
        self._atoms = atoms_of([atom for c in self._kept for atom in c], self._names, unit)
        self._starts = np.cumsum([0, *map(len, self._kept)])[:-1]
        self._pinned = panel.edits.pinned - {moved}
        self._dragged = self._names.index(str(moved[1])) if moved and dragged else None
        costs = np.tile([1, 1, _RESIZING], (len(self._names), 1))
        if self._dragged is not None:
            costs[self._dragged] = _HANDLE
        free = np.array([("contour", name) not in self._pinned for name in self._names])
        self._scales = np.where(free[:, None], costs**-0.5, 0).ravel()
        self.held_back = False
        self._true, self._rest, self._goal = self._home, self._home, np.zeros(3)
        self._pushes: tuple[list[Rows], list[Floats]] = [], []

    def pull(self, by: Point, scale: float = 1.0) -> None:
        assert self._dragged is not None
        outer = self._home[self._dragged]
        self._goal = np.array([*np.divide(by, self.bodies.unit), (scale - 1) * outer[2]])

    def advance(self) -> bool:
        """Of each disjunction, the part that suits the move's end is tried first."""
        start, wished = self._true, self._rest.copy()
        if self._dragged is not None:
            wished[self._dragged] = self._home[self._dragged] + self._goal
        choices = [nearest_atoms(self._atoms, self._starts, at, _MARGIN) for at in (wished, start)]
        for chosen in choices[1:] if np.array_equal(choices[0], choices[1]) else choices:
            circles = self._moved(start, self._atoms[chosen])
            gains = self._left(circles) < self._left(start) - _AT_REST or chosen is choices[1]
            if gains and not broken(self._kept, self._circles(circles)):
                self._true = circles
                break
        self.held_back = self._left(start) - self._left(self._true) < ARRIVED
        return bool(abs(self._true - start).max() < _AT_REST)

    def finish(self) -> None:
        for _ in range(_MOST_ROUNDS):
            if self.advance():
                break

    def follow(self, moves: Floats) -> None:
        self._rest = self._home.copy()
        for circle, name in zip(self._rest, self._names, strict=True):
            if ("contour", name) not in self._pinned:
                own = self.bodies.points_of(("contour", name))
                outward = (self.bodies.home[own] - circle[:2]) / circle[2]
                circle += *moves[own].mean(axis=0), (moves[own] * outward).sum(axis=1).mean()
        self._rest[:, 2] = np.maximum(self._rest[:, 2], np.minimum(self._home[:, 2], _SMALLEST))
        self.finish()

    def panel(self) -> Panel:
        if np.allclose(self._true, self._home, rtol=0, atol=1e-9):
            return self.bodies.panel
        return with_circles(
            self.bodies.panel, replace(self._given, circles=self._circles(self._true))
        )

    def obstacle(self) -> Obstacle | None:
        return in_the_way(*self._pushes) if self._left(self._true) > ARRIVED else None

    def _circles(self, rows: Floats) -> dict[str, Circle]:
        new = (rows * self.bodies.unit).tolist()
        still = (abs(rows - self._home) < 1e-9).all(axis=1)
        return {
            name: self._given.circles[name] if same else (x, y, radius)
            for name, (x, y, radius), same in zip(self._names, new, still, strict=True)
        }

    def _left(self, circles: Floats) -> float:
        if self._dragged is None:
            return float(np.linalg.norm(circles - self._rest))
        return float(np.linalg.norm(self._goal - (circles - self._home)[self._dragged]))

    def _moved(self, circles: Floats, atoms: Atoms) -> Floats:
        conditions, modes = Conditions(atoms), sparse.diags_array(self._scales, format="csr")
        gaps = _ROOM * conditions.preferred
        first = conditions.linearised(self._home)[0]
        gaps = np.where(first > 0, np.minimum(gaps, first), gaps)
        forces = [rows for rows in self._pushes[1][:1] if len(rows) == len(gaps)] or [gaps]
        for _ in range(_STEPS):
            rows = self._conditions(conditions, gaps, circles)
            rows.append(_swinging(conditions, circles, forces[0]))
            if (k := self._dragged) is not None:
                handle = sparse.eye_array(3, circles.size, k=3 * k, format="csr")
                rows.append(pull(handle, self._goal - (circles - self._home)[k], self._goal, True))
            away = (circles - self._resting(circles)).ravel()
            away = np.divide(away, self._scales, np.zeros(len(away)), where=self._scales > 0)
            step, forces = least_movement(rows, modes, away)
            self._pushes, circles = (rows, forces), circles + (modes @ step).reshape(-1, 3)
            if abs(modes @ step).max() < _AT_REST:
                break
        # Touching circles must touch to a millionth, which a pull would not let them.
        for _ in range(_CORRECTIONS):
            if not broken(self._kept, self._circles(circles)):
                break
            rows = self._conditions(conditions, gaps, circles)
            step = least_movement(rows, modes, np.zeros(circles.size))[0]
            circles = circles + (modes @ step).reshape(-1, 3)
        return circles

    def _resting(self, circles: Floats) -> Floats:
        """What lies within the dragged circle goes along with it."""
        if (k := self._dragged) is None:
            return self._rest
        rest, outer = self._rest.copy(), self._home[k]
        for index, circle in enumerate(self._home):
            inside = relation_of(tuple(circle), tuple(outer)) in ("TPP", "NTPP", "EQ")
            if inside and self._scales[3 * index]:
                rest[index] = (circle - outer * (1, 1, 0)) * circles[k, 2] / outer[2]
                rest[index, :2] += circles[k, :2]
        return rest

    def _conditions(self, conditions: Conditions, gaps: Floats, circles: Floats) -> list[Rows]:
        sums, slopes = conditions.linearised(circles)
        count, atoms = len(circles), conditions.atoms

        def blame(row: int) -> Obstacle:
            clause = self._kept[conditions.owner[row]]
            names = dict.fromkeys(self._names[k] for k in (atoms.first[row], atoms.second[row]))
            parts = [("contour", name) for name in names]
            found = obstacles.with_pins(f"{written(clause)} must hold", parts, self._pinned)
            fixed = found.fixed or len(names) == 1
            return replace(found, clause=self._given.clauses.index(clause), fixed=fixed)

        def too_small(row: int) -> Obstacle:
            name = self._names[row]
            return Obstacle(f"{name} can be no smaller", (("contour", name),))

        radii = sparse.csr_array(np.kron(np.eye(count), (0, 0, 1)))
        rows = [
            Rows(
                sparse.csr_array(slopes), gaps - sums, equal=conditions.preferred == 0, blame=blame
            ),
            Rows(radii, np.minimum(self._home[:, 2], _SMALLEST) - circles[:, 2], blame=too_small),
        ]
        if walls := walls_of(self.bodies.panel):
            edges = np.multiply(scaled(walls, 1 / self.bodies.unit), (1, 1, -1, -1))
            inward = np.column_stack([np.vstack([np.eye(2), -np.eye(2)]), -np.ones(4)])
            first, now = ((at @ inward.T - edges).ravel() for at in (self._home, circles))
            matrix = sparse.csr_array(np.kron(np.eye(count), inward))
            need = np.clip(first, 0, WALL_GAP) - now
            rows.append(Rows(matrix, need, blame=lambda _: obstacles.WALL))
        return rows


def _swinging(conditions: Conditions, circles: Floats, forces: Floats) -> Rows:
    """A taut relation resists a swing of one centre round the other, or steps would overshoot."""
    slopes = conditions.linearised(circles)[1].reshape(len(forces), *circles.shape)
    across = (slopes[..., [1, 0, 2]] * (-1, 1, 0)).reshape(len(forces), circles.size)
    apart = np.hypot(*(circles[conditions.atoms.first] - circles[conditions.atoms.second]).T[:2])
    stiffness = abs(forces) / np.maximum(apart, _AT_REST) + _HANDLE
    return Rows(sparse.csr_array(across), np.zeros(len(forces)), stiffness, equal=True)


def with_circles(panel: Panel, constraints: Constraints) -> Panel:
    contours = outlines(constraints.circles)
    diagram = replace(panel.diagram, contours=tuple(contours), zones=Regions(contours).zones())
    panel = redrawn(panel, replace(panel.drawing, contours=contours))
    return replace(panel, diagram=diagram).with_edits(constraints=constraints)


def redrawn(panel: Panel, drawing: Drawing) -> Panel:
    """With each name carried along by its contour."""
    names = {
        name: carried(placed, panel.drawing.contours[name], drawing.contours[name])
        for name, placed in panel.names.items()
        if placed.foot and name in drawing.contours
    }
    return replace(panel, drawing=drawing, names=names)


def carried(name: SetName, was: Contour, now: Contour) -> SetName:
    """It goes along as its contour moves and stretches."""
    foot = np.array(name.foot)
    dx, dy = (carried_along(foot, main_extent(was), main_extent(now)) - foot).tolist()
    return name.moved((dx, dy))

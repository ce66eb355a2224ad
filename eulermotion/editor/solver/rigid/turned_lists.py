"""The lists of a panel that has been turned, name by name, and must read as they did."""

import numpy as np
import shapely

from eulermotion.editor.solver.bodies import Bodies
from eulermotion.geometry.arrays import Floats
from eulermotion.labels.boxes import lines_of
from eulermotion.model.drawing import Drawing


class TurnedLists:
    """Moves are from `origin`, where each list is whole, and is where it was before the turn."""

    def __init__(self, bodies: Bodies, unturned: Drawing) -> None:
        self._bodies, self.origin = bodies, bodies.home.copy()
        self._anchored, lines = bodies.home.copy(), lines_of(bodies.panel.drawing.contours)
        for own in bodies.lists:
            names = (str(bodies.parts[point - bodies.corners][1]) for point in own)
            self.origin[own] = [np.divide(unturned.elements[n].at, bodies.unit) for n in names]
            depths = shapely.distance(lines, shapely.points(bodies.home[own] * bodies.unit))
            self._anchored[own] = bodies.home[own[np.nan_to_num(depths).argmax()]]

    def moves(self, asked: Floats) -> Floats:
        """Each list goes where most of its names are asked to."""
        moves = self._bodies.home + asked - self.origin
        for own in self._bodies.lists:
            moves[own] = np.median(moves[own], axis=0)
        return moves

    def enlarging(self, scale: float) -> Floats:
        """All but the text grows, and each list is centred where its deepest name lies."""
        middle = self._anchored.mean(axis=0)
        return middle + scale * (self._anchored - middle) - self.origin

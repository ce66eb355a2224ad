"""A panel that has been turned makes room for its text, which stays upright."""

import numpy as np
import shapely

from eulermotion.editor.solver.giving_way import GivingWay
from eulermotion.geometry.arrays import Floats
from eulermotion.labels.boxes import lines_of
from eulermotion.model.contours import Contours
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Panel

_GROWTHS = (0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 0.95)  # by which labels regain their size
_ENLARGEMENTS = 1.2 ** np.arange(1, 16)  # of a turned diagram, until its lists fit in it


class NoRoom(Exception):
    """Its arguments are the step, and the obstacle."""


class MakingRoom(GivingWay):
    """The panel's lists were turned name by name. They start as they are in `whole`."""

    def __init__(
        self, panel: Panel, em: float, whole: Drawing, step: int, like: Contours | None
    ) -> None:
        super().__init__(panel, em, afresh=True, like=like)
        self._step_number = step
        self._origin = self._origin + self.bodies.points_in(whole) - self.bodies.home

    def follow(self, moves: Floats) -> None:
        """Meanwhile, labels that lie across lines grow from points to their size.

        Lists are too ragged for that. If a name of one is out of its zone, the diagram is enlarged
        until they fit, and closes in again.
        """
        bodies = self.bodies
        if bodies.panel.edits.constraints:  # circles with no labels
            return
        for own in bodies.lists:  # each goes where most of its names are asked to
            moves[own] = np.median((bodies.home + moves - self._origin)[own], axis=0)
        self._rest = self._modes.nearest_to(moves)
        self._now = self._state(self._rest)
        if self._held is not None:
            if self._judged()[0]:
                return
        elif bodies.lists:
            if self._settles_from(self._rest) or self._settles_from(0 * self._rest):
                return
            self._enlarge()
        elif any(self._judged()):
            self._now = self._state(0 * self._rest)
            for self._growth in _GROWTHS:
                self.advance()
            self._growth = 1.0
        self._begin()
        self.finish()
        if self._held is None and self._fault and not self.arrived:
            raise NoRoom(self._step_number, self._fault)

    def _settles_from(self, amounts: Floats) -> bool:
        """If every name is in its zone there, the lines need only be pushed off them."""
        self._now = self._state(amounts)
        if not self._judged()[0]:
            self._begin()
            self.finish()
        return self.arrived

    def _enlarge(self) -> None:
        """All but the text grows, and each list is centred where its deepest name lies."""
        bodies = self.bodies
        centres, lines = bodies.home.copy(), lines_of(bodies.panel.drawing.contours)
        for own in bodies.lists:
            depths = shapely.distance(lines, shapely.points(bodies.home[own] * bodies.unit))
            centres[own] = bodies.home[own[np.nan_to_num(depths).argmax()]]
        middle = centres.mean(axis=0)
        for scale in _ENLARGEMENTS:
            if not any(self._judged()):
                self._true = self._now
                return
            enlarged = middle + scale * (centres - middle)
            self._now = self._state(self._modes.nearest_to(enlarged - self._origin))

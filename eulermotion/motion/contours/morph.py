"""The contours that two drawings share, on their way from one to the other."""

from collections.abc import Sequence
from functools import cached_property

from eulermotion.geometry.arrays import Ring
from eulermotion.model.contours import Contours, boxes_in
from eulermotion.model.frames import Panel
from eulermotion.model.margins import possible_margins
from eulermotion.model.regions import Regions, diagonal_of
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.motion.boxes.paths import BoxPaths, can_move
from eulermotion.motion.contours.openings import SHARES, keep_open
from eulermotion.motion.contours.outline_path import OutlinePath
from eulermotion.motion.contours.projection import Projection
from eulermotion.motion.contours.retiming import retime
from eulermotion.motion.labels.groups import MovingLabels
from eulermotion.motion.sliding import slide_of
from eulermotion.sequence.changes import PanelChange

SOFTENINGS = 3  # each costs as much as a dozen frames
LEAN_GAIN = 0.5  # at each moment; about three moments overlap, and more would overshoot
SHALLOW = 0.6  # in the projection's cells: a smaller correction is not worth softening
MOST_SOFTENED = 24  # contours: among more, the eye cannot follow one corner


class Morph:
    """No moment has a contour that crosses itself, or a zone that neither drawing shows.

    With margins in both drawings, it may have margins of the zones that they show. Boxes take the
    groups of `labels` along.
    """

    def __init__(self, change: PanelChange, labels: MovingLabels) -> None:
        self._change, self._labels = change, labels
        self.names = [name for name in change.new.drawing.contours if name in change.kept]
        self._ends = [
            {name: panel.drawing.contours[name] for name in self.names}
            for panel in (change.old, change.new)
        ]
        self.rings = [ring for end in self._ends for rings in end.values() for ring in rings]
        self.diagonal = diagonal_of(change.new.drawing.contours)
        self.slide = slide_of(change)  # contours that slide as one keep their zones
        self.moves = self.slide != (0, 0)

    def at(self, share: float) -> Contours:
        if not (0 < share < 1 and self.moves):
            return self._ends[0 if share <= 0 else 1]
        if self.boxes:
            contours = self.boxes.at(share)
            true = self.slide or Regions(contours).zones() <= self._allowed
            return contours if true else self._projection(contours)
        contours = {name: path.at(share) for name, path in self._outlines.items()}
        return contours if self.slide else self._projection(contours)

    @cached_property
    def boxes(self) -> BoxPaths | None:
        """The paths of the contours, if they are all boxes at both ends."""
        ends = [*map(boxes_in, self._ends)]
        return (
            BoxPaths(ends, self._allowed, self._labels, self.diagonal) if can_move(*ends) else None
        )

    @cached_property
    def _outlines(self) -> dict[str, OutlinePath]:
        paths = {name: OutlinePath(*(end[name] for end in self._ends)) for name in self.names}
        if not self.slide:
            old, new = (
                {zone & self._change.kept for zone in panel.zones}
                for panel in (self._change.old, self._change.new)
            )
            lasting = ordered(old & new - {OUTSIDE})
            retime(paths, self.rings, self._allowed, lasting)
            self._soften(paths)
            keep_open(paths, self.rings, lasting)
        return paths

    def _soften(self, paths: dict[str, OutlinePath]) -> None:
        """Bend the paths towards their own projection, so that little is left for it to do.

        A deep correction has sharp corners, and can change abruptly from one frame to the next.
        """
        shares = SHARES[1:-1].tolist()
        for _ in range(SOFTENINGS if len(paths) <= MOST_SOFTENED else 0):
            targets: dict[str, dict[float, Sequence[Ring]]] = {}
            for share in shares:
                free = {name: path.at(share) for name, path in paths.items()}
                for name, rings in self._projection(free, SHALLOW).items():
                    if rings is not free[name]:
                        targets.setdefault(name, {})[share] = rings
            for name, outlines in targets.items():
                paths[name].lean(outlines, LEAN_GAIN)
            shares = sorted({share for outlines in targets.values() for share in outlines})

    @cached_property
    def _allowed(self) -> set[Zone]:
        panels = self._change.old, self._change.new
        allowed = {zone & self._change.kept for panel in panels for zone in shown_zones(panel)}
        if all(panel.drawing.margins is not None and not panel.drawing.shaded for panel in panels):
            allowed.update(possible_margins(allowed))
        return allowed

    @cached_property
    def _projection(self) -> Projection:
        return Projection(self.names, self._allowed, self.rings)


def shown_zones(panel: Panel) -> frozenset[Zone]:
    return panel.zones.union(panel.drawing.margins or ())

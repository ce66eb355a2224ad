"""The contours that two drawings share, on their way from one to the other."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.model.contours import Contours, boxes_in
from eulermotion.model.margins import possible_margins
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone
from eulermotion.motion.boxes.paths import BoxPaths, can_move
from eulermotion.motion.contours.openings import SHARES, keep_open
from eulermotion.motion.contours.outline_path import OutlinePath
from eulermotion.motion.contours.projection import Projection

SAME = 1e-9  # of the diagonal: a smaller difference is rounding
SOFTENINGS = 3  # each costs as much as a dozen frames
LEAN_GAIN = 0.5  # at each moment; about three moments overlap, and more would overshoot
SHALLOW = 0.6  # in the projection's cells: a smaller correction is not worth softening
MOST_SOFTENED = 24  # contours: among more, the eye cannot follow one corner


class Morph:
    """No moment has a contour that crosses itself, or a zone that neither drawing shows.

    With `margins`, it may have margins of the zones that they show. Boxes take their
    `passengers` along, which are boxes by number, end and coordinate.
    """

    def __init__(
        self, old: Regions, new: Regions, margins: bool = False, passengers: Floats | None = None
    ) -> None:
        self.old, self.new, self._margins = old, new, margins
        self._passengers = np.empty((0, 2, 4)) if passengers is None else passengers
        self.names = [name for name in new.sets if name in old.sets]
        self.rings = [r for end in (old, new) for name in self.names for r in end.contours[name]]
        shifts = {n: self._shift(old.contours[n], new.contours[n]) for n in self.names}
        self.moves = any(shift != 0 for shift in shifts.values())
        # Contours that slide as one keep their zones.
        moved = [shift for shift in shifts.values() if shift is not None]
        self.rigid = len(moved) == len(shifts) and all(
            abs(shift - moved[0]) <= SAME * new.diagonal for shift in moved
        )

    def at(self, share: float) -> Contours:
        if not (0 < share < 1 and self.moves):
            end = self.old if share <= 0 else self.new
            return {name: end.contours[name] for name in self.names}
        if self.boxes:
            contours = self.boxes.at(share)
            true = self.rigid or Regions(contours).zones() <= self._allowed
            return contours if true else self._projection(contours)
        contours = {name: path.at(share) for name, path in self._outlines.items()}
        return contours if self.rigid else self._projection(contours)

    @cached_property
    def boxes(self) -> BoxPaths | None:
        """The paths of the contours, if they are all boxes at both ends."""
        ends = [boxes_in({n: end.contours[n] for n in self.names}) for end in (self.old, self.new)]
        if not can_move(*ends):
            return None
        return BoxPaths(self.old, self.new, ends, self._allowed, self._passengers)

    def _shift(self, old: Sequence[Ring], new: Sequence[Ring]) -> complex | None:
        """How far a contour slid, or None if it changed shape."""
        if [len(ring) for ring in old] != [len(ring) for ring in new]:
            return None
        offsets = np.concatenate(new) - np.concatenate(old)
        tolerance = SAME * self.new.diagonal
        if np.ptp(offsets, axis=0).max() > tolerance:
            return None
        return complex(*offsets[0]) if np.abs(offsets[0]).max() > tolerance else 0j

    @cached_property
    def _outlines(self) -> dict[str, OutlinePath]:
        paths = {n: OutlinePath(self.old.contours[n], self.new.contours[n]) for n in self.names}
        if not self.rigid:
            self._soften(paths)
            keep_open(paths, self.rings)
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
        kept = Zone(self.names)
        allowed = {zone & kept for end in (self.old, self.new) for zone in end.zones()}
        if self._margins:
            allowed.update(possible_margins(allowed))
        return allowed

    @cached_property
    def _projection(self) -> Projection:
        return Projection(self.names, self._allowed, self.rings)

"""Contours that are boxes, as the level and upright lines that their sides lie on."""

from dataclasses import dataclass

import numpy as np

from eulermotion.geometry.arrays import Floats, Ring
from eulermotion.geometry.rectilinear import corners_of
from eulermotion.geometry.rings import signed_area
from eulermotion.model.drawing import Contours

_IN_LINE = 1e-6  # of a box's size: a smaller difference is rounding
_FACING = {"left": (0, -1), "right": (0, 1), "top": (1, -1), "bottom": (1, 1)}


@dataclass(frozen=True, eq=False)
class Outline:
    """A box without the rounding of its corners. Sides that are in line stay so."""

    corners: Floats
    radius: float

    def sides(self) -> dict[str, tuple[int, Floats]]:
        """The axis along which each moves, and its ends. After "left" comes "left 2", inwards."""
        ends = np.stack([self.corners, np.roll(self.corners, -1, axis=0)], axis=1)
        outward = (ends[:, 1] - ends[:, 0])[:, ::-1] * (1, -1) * signed_area(self.corners)
        found = {}
        for word, (axis, way) in _FACING.items():
            own = ends[way * outward[:, axis] > 0]
            for k, side in enumerate(
                own[np.lexsort((own[:, 0, 1 - axis], -way * own[:, 0, axis]))]
            ):
                found[f"{word} {k + 1}" if k else word] = axis, side
        return found


def outline_from(ring: Ring) -> Outline | None:
    if not (found := corners_of(ring)):
        return None
    corners, tolerance = found[0].copy(), _IN_LINE * np.ptp(ring, axis=0).max()
    for own in corners.T:
        lines = np.sort(own)
        lines = lines[np.diff(lines, prepend=-np.inf) > tolerance]
        own[:] = lines[np.searchsorted(lines, own, "right") - 1]
    return Outline(corners, found[1])


def outlines_of(contours: Contours) -> dict[str, Outline]:
    """Of every set, or of none if any is not a box."""
    found = {}
    for name, rings in contours.items():
        if len(rings) == 1 and (outline := outline_from(rings[0])):
            found[name] = outline
        elif rings:
            return {}
    return found

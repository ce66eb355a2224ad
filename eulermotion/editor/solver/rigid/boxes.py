"""Contours that are boxes, as the level and upright lines that their sides lie on."""

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.rings import signed_area
from eulermotion.model.contours import Boxes

_FACING = {"left": (0, -1), "right": (0, 1), "top": (1, -1), "bottom": (1, 1)}


def sides_of(box: Boxes) -> dict[str, tuple[int, Floats]]:
    """The axis along which each moves, and its ends. After "left" comes "left 2", inwards."""
    ends = np.stack([box.corners, np.roll(box.corners, -1, axis=0)], axis=1)
    outward = (ends[:, 1] - ends[:, 0])[:, ::-1] * (1, -1) * signed_area(box.corners)
    found = {}
    for word, (axis, way) in _FACING.items():
        own = ends[way * outward[:, axis] > 0]
        for k, side in enumerate(own[np.lexsort((own[:, 0, 1 - axis], -way * own[:, 0, axis]))]):
            found[f"{word} {k + 1}" if k else word] = axis, side
    return found

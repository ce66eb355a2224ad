"""Small geometry for the display list."""

import numpy as np

from eulermotion.model.contours import Contours


def counted(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each index as often as its count, and beside it 0, 1, ... up to that count."""
    indices = np.repeat(np.arange(len(counts)), counts)
    return indices, np.arange(len(indices)) - (np.cumsum(counts) - counts)[indices]


def ramp(t: float, start: float, end: float) -> float:
    """Eases from 0 at `start` to 1 at `end`."""
    share = min(max((t - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)


class ByValue:
    """Contours as the key of a cache. Through much of a transition they stay just as they were."""

    def __init__(self, contours: Contours) -> None:
        self.contours = contours
        self._key = tuple(
            (name, own.kind, *(ring.tobytes() for ring in own)) for name, own in contours.items()
        )

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByValue) and self._key == other._key

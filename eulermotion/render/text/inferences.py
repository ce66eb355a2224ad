"""How a step of a proof stands to the one before: an arrow, and words if it is in doubt."""

from collections.abc import Mapping

import numpy as np

from eulermotion.geometry.arrays import Point
from eulermotion.model.frames import Frame
from eulermotion.model.states import Inference
from eulermotion.render.scene import Color, Stroke
from eulermotion.render.theme import Theme

ARROW_ROOM = 1.6  # in ems: an arrow, and the space after it

# In ems, from the left end. A goal gets a double arrow back, for "is proved by".
_FORWARD = [[(0, 0), (1.15, 0)], [(0.87, -0.26), (1.15, 0), (0.87, 0.26)]]
_BACKWARD = [
    [(0.13, -0.11), (1.15, -0.11)],
    [(0.13, 0.11), (1.15, 0.11)],
    [(0.38, -0.32), (0, 0), (0.38, 0.32)],
]
_STRUCK = [[(0.42, 0.38), (0.78, -0.38)]]
_WEIGHT = 0.08


def in_doubt(key: Frame) -> bool:
    return bool(key.inference and not key.inference.follows)


def heading_of(key: Frame, words: Mapping[str, str] | None = None) -> str:
    """The step's label, with the verdict if that is not the usual one."""
    if not key.inference or key.inference.follows:
        return key.label
    verdict = _verdict(key.inference)
    verdict = (words or {}).get(verdict, verdict)
    if any(panel.look.hidden for panel in key.panels):  # what is left of it may well follow
        verdict = f"the whole step {'is ' * (key.inference.follows is None)}{verdict}"
    return f"{key.label}: {verdict}" if key.label else verdict.capitalize()


def verdict_of(key: Frame) -> str:
    return key.argument.verdict if key.argument else ""


def doubt_about(key: Frame) -> str:
    if not key.inference or key.inference.follows or not key.inference.doubt:
        return ""
    cause = "Undecided" if key.inference.follows is None else "Countermodel"
    return f"{cause}: {key.inference.doubt}"


def caption_of(key: Frame) -> str:
    doubt = doubt_about(key)
    return f"{key.caption.rstrip('.')}. {doubt}" if key.caption and doubt else key.caption or doubt


def _verdict(inference: Inference) -> str:
    if inference.follows is None:
        return "undecided"
    return "does not prove the goal" if inference.backward else "does not follow"


def ink_for(key: Frame, theme: Theme, usual: Color) -> Color:
    return theme.warning if in_doubt(key) else usual


def arrow(
    inference: Inference, at: Point, size: float, color: Color, opacity: float = 1.0
) -> Stroke:
    """`at` is its left end. It is struck out if the step fails, and dotted if that is not known."""
    plain = _BACKWARD if inference.backward else _FORWARD
    paths = plain + _STRUCK if inference.follows is False else plain
    dash = (0.01, 2 * _WEIGHT * size) if inference.follows is None else ()
    lines = tuple(np.array(path) * size + at for path in paths)
    return Stroke(lines, color, _WEIGHT * size, opacity, dash=dash)

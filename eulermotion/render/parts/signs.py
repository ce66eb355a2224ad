"""The notation round panels. Operators are strokes: no font need have them, and they stay bold."""

import math

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import centre_of
from eulermotion.labels.dollars import name_escaper
from eulermotion.labels.wrapping import block
from eulermotion.model.drawing import LINE_HEIGHT
from eulermotion.model.frames import Group, KeyFrames, Sign
from eulermotion.model.style import Typeface
from eulermotion.render.camera import View
from eulermotion.render.parts.panel_context import PanelContext
from eulermotion.render.scene import Label, Stroke, labels_of
from eulermotion.render.theme import Theme
from eulermotion.sequence.formulas.words import GAP

# In a square from -1 to 1.
_EQUALS = [[(-0.7, -0.24), (0.7, -0.24)], [(-0.7, 0.24), (0.7, 0.24)]]
_BEND = [
    (-0.2 - 0.45 * math.sin(t), -0.2 - 0.45 * math.cos(t)) for t in np.linspace(0, math.pi, 13)
]
_SUBSET = [[(0.65, -0.65), *_BEND, (0.65, 0.25)], [(-0.65, 0.65), (0.65, 0.65)]]
_STRUCK = [[(0.38, -0.95), (-0.38, 0.95)]]
_SHAPES: dict[str, list[list[Point]]] = {
    "and": [[(-0.55, 0.6), (0, -0.6), (0.55, 0.6)]],
    "or": [[(-0.55, -0.6), (0, 0.6), (0.55, -0.6)]],
    "not": [[(-0.65, -0.25), (0.65, -0.25), (0.65, 0.35)]],
    "implies": [
        [(-0.85, -0.24), (0.55, -0.24)],
        [(-0.85, 0.24), (0.55, 0.24)],
        [(0.2, -0.6), (0.85, 0), (0.2, 0.6)],
    ],
    "iff": [
        [(-0.66, -0.24), (0.66, -0.24)],
        [(-0.66, 0.24), (0.66, 0.24)],
        [(0.35, -0.58), (0.92, 0), (0.35, 0.58)],
        [(-0.35, -0.58), (-0.92, 0), (-0.35, 0.58)],
    ],
    "beside": [],
    "=": _EQUALS,
    "≠": _EQUALS + _STRUCK,
    "⊆": _SUBSET,
    "⊈": _SUBSET + _STRUCK,
    "true": [[(-0.7, -0.75), (0.7, -0.75)], [(0, -0.75), (0, 0.75)]],
    "false": [[(-0.7, 0.75), (0.7, 0.75)], [(0, -0.75), (0, 0.75)]],
}
_WEIGHT = 0.075  # of the sign's height

_THINNEST = 1.2  # pixels
_GLOW = 3.5  # times a sign's line
_BRACKET_LINE = 0.7  # in line widths
_BRACKET_ARM = 1.5  # in ems
_SHRINKING = (1.0, 0.9, 0.8, 0.7, 0.6)  # of their size, at which words are tried


def sign_strokes(sign: Sign, view: View, theme: Theme, highlight: bool) -> list[Stroke]:
    if not _SHAPES[sign.op]:
        return []
    camera = view.camera
    paths = tuple(camera.points(np.array(p) * sign.size / 2 + sign.at) for p in _SHAPES[sign.op])
    width = max(_WEIGHT * sign.size * camera.scale, _THINNEST)
    glow = theme.highlight_opacity * sign.emphasis * sign.opacity * highlight
    return [
        Stroke(paths, theme.highlight, _GLOW * width, glow),
        Stroke(paths, theme.ink, width, sign.opacity),
    ]


def brackets(group: Group, view: View, theme: Theme) -> Stroke:
    """A closed outline would pass for a rectangle or a contour."""
    left, top, right, bottom = view.camera.box(group.box)
    arm = _BRACKET_ARM * view.em
    paths = tuple(
        np.array([(x + reach, top), (x, top), (x, bottom), (x + reach, bottom)])
        for x, reach in ((left, arm), (right, -arm))
    )
    return Stroke(paths, theme.ink, _BRACKET_LINE * view.line_width, group.opacity)


def words_instead(context: PanelContext, theme: Theme, font: Typeface) -> list[Label]:
    """The name that stands for a whole panel."""
    words, box, camera = context.panel.words, context.panel.box, context.view.camera
    assert words and box
    at, size = camera.point(centre_of(box)), words.em * camera.scale
    return labels_of(block(words.text, font), at, size, theme.ink)


def words_of(context: PanelContext, box: Box, theme: Theme, key_frames: KeyFrames) -> list[Label]:
    """Under the rectangle, and smaller only if they would otherwise be cut short."""
    words, scale = context.panel.words, context.view.camera.scale
    if not words:
        return []
    text, font = name_escaper(key_frames)(words.text), key_frames.style.typeface
    for share in _SHRINKING:
        size = share * words.em * scale
        rows = max(round((words.room * scale / size - GAP) / LINE_HEIGHT - 0.4), 1)
        lines = block(text, font, room=(box[2] - box[0]) / size, most_lines=rows)
        if not lines.cut:
            break
    at = (box[0] + box[2]) / 2, box[3] + (GAP + lines.height / 2) * size
    return labels_of(lines, at, size, theme.ink, context.opacity(("words", context.panel.id)))

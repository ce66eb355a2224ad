"""A square that says how much an area stands for, where the camera zooms and areas are data."""

import math

from eulermotion.labels.shaping import shape
from eulermotion.model.frames import KeyFrames
from eulermotion.model.regions import Regions
from eulermotion.model.states import amounts
from eulermotion.model.style import Typeface
from eulermotion.render.camera import View
from eulermotion.render.figures import rounded_rectangle
from eulermotion.render.scene import Graphic, Label, Stroke
from eulermotion.render.theme import Theme

# In widths of the room that the camera leaves for it:
_LARGEST_SIDE, _TEXT, _GAP = 0.76, 0.17, 0.06
_LINE = 0.6  # in line widths


def area_of_one(key_frames: KeyFrames) -> float:
    """In canvas units, as the largest step whose areas are data has it. 0 if there is none."""
    most, found = 0.0, 0.0
    for panel in (p for p in key_frames.panels if p.area_error is not None):
        counts = amounts(panel.diagram)
        if (total := sum(counts.values())) > most:
            regions = Regions(panel.drawing.contours)
            faces = (face for zone in counts for face in regions.faces.get(zone, ()))
            most, found = total, sum(face.area for face in faces) / total
    return found


def area_key(view: View, one: float, theme: Theme, font: Typeface) -> list[Graphic]:
    """It stands for a power of ten, and grows and shrinks with the diagram."""
    if not view.key_room or not one:
        return []
    left, _, right, bottom = view.key_room
    room, pixels = right - left, one * view.camera.scale**2
    count = 10.0 ** math.floor(math.log10((_LARGEST_SIDE * room) ** 2 / pixels))
    text = f"= {count:,.12g}"
    side, size = math.sqrt(count * pixels), room * min(_TEXT, 1 / shape(text, font).width)
    floor, width = bottom - (_TEXT + _GAP) * room, _LINE * view.line_width
    square = rounded_rectangle((left, floor - side, left + side, floor), width)
    return [
        Stroke(square, theme.rule, width, closed=True, decoration=True),
        Label(text, (left, bottom - _GAP * room / 2), size, theme.muted),
    ]

"""A whole diagram flipped or turned. Text stays upright, so after a turn it needs room again.

A list goes to its new place whole, and reads as it did.
"""

from dataclasses import replace

import numpy as np

from eulermotion.editor.moves.carrying import Carrier, Place, lineage, origin_of, panel_at, sharing
from eulermotion.editor.moves.tidying import edited
from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.giving_way import walls_of
from eulermotion.editor.solver.items import with_items_at
from eulermotion.editor.solver.judging import says_the_same
from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.editor.solver.making_room import MakingRoom, NoRoom
from eulermotion.editor.solver.rigid.lists import middles_on_map, reading_as_before
from eulermotion.embedding.rcc8.semantics import broken
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import centre_of, shifted
from eulermotion.labels.boxes import lines_of, touches
from eulermotion.model.contours import boxes_in
from eulermotion.model.drawing import CLEAR, Drawing
from eulermotion.model.frames import KeyFrames, Panel, bounds_of

_INSET = 0.06  # of a rectangle's side, that a turned diagram leaves free at each edge
_SLANTED = Obstacle("boxes stay level and upright, so they turn only by 90 or 180 degrees")


def turned(
    key_frames: KeyFrames, place: Place, matrix: Floats, only: bool
) -> tuple[KeyFrames, Obstacle | None]:
    """By a rotation or a reflection. If any step cannot be made clear again, none is changed."""
    places = [place, *lineage(key_frames, place, only)]
    olds = [panel_at(key_frames, each) for each in places]
    level = bool(np.allclose(matrix, np.diag(np.diag(matrix))))
    if not np.allclose(matrix, matrix.round()) and any(boxes_in(p.drawing.contours) for p in olds):
        return key_frames, _SLANTED
    scale = 1.0 if level else min(_fitting_scale(panel, matrix) for panel in olds)
    bounds = bounds_of([key_frames.frames[step] for step, _ in places], names=False)
    centre = np.array(centre_of(bounds or (0, 0, 0, 0)))
    in_formula, origin = any(key.signs for key in key_frames.frames), origin_of(key_frames)
    panels = {
        each: _transformed(old, scale * matrix, origin(old) if in_formula else centre)
        for each, old in zip(places, olds, strict=True)
    }
    for old, new in zip(olds, panels.values(), strict=True):
        if _broken(new) > _broken(old):
            return key_frames, obstacles.WALL
    whole = dict(panels)
    for group in sharing(key_frames, places):
        drawings = [panel_at(key_frames, at).drawing for at in group]
        middles = middles_on_map(drawings)
        for at, old_drawing in zip(group, drawings, strict=True):
            drawing = reading_as_before(panels[at].drawing, old_drawing, middles, scale * matrix)
            whole[at] = replace(panels[at], drawing=drawing)
    if level and all(map(_is_clear, whole.values(), olds)):
        return edited(key_frames, whole, rigidly=True), None

    def solver_at(at: Place) -> MakingRoom:
        return MakingRoom(panels[at], key_frames.text_size, panel_at(key_frames, at), at[0])

    try:
        first = solver_at(place)
        first.follow(_refitting(first.bodies, level))
        roomy = Carrier(key_frames, solver_at).carried(place, (first.bodies, first.panel()), only)
    except NoRoom as error:
        step, fault = error.args
        return key_frames, replace(fault, text=f"in step {step + 1}, {fault.text}")
    return edited(key_frames, roomy, rigidly=True), None


def _is_clear(new: Panel, old: Panel) -> bool:
    """Whether the ragged edges of its lists still fit, with every name in its zone."""

    def touching(drawing: Drawing) -> int:
        marks = drawing.elements.values()
        centres, halves = np.array([m.at for m in marks]), np.array([m.size for m in marks]) / 2
        lines = lines_of(drawing.contours)
        on_lines = touches(centres, halves + CLEAR * halves[:, 1:], lines)[0]
        return int(on_lines.sum()) + len(touches(centres, halves, lines)[1])

    if not old.drawing.lists:
        return True
    return says_the_same(new, old) and touching(new.drawing) <= touching(old.drawing)


def _refitting(bodies: Bodies, level: bool) -> Floats:
    """Boxes round text try for the width and height that they had, as text does not turn."""
    marks = bodies.panel.drawing.elements.values()
    if level or not bodies.boxes or bodies.panel.box or not any(m.lines for m in marks):
        return np.zeros_like(bodies.home)
    low, high = bodies.home.min(axis=0), bodies.home.max(axis=0)
    return (bodies.home - (low + high) / 2) * ((high - low)[::-1] / (high - low) - 1)


def _broken(panel: Panel) -> int:
    given = panel.edits.constraints
    return len(broken(given.clauses, given.circles)) if given else 0


def _fitting_scale(panel: Panel, matrix: Floats) -> float:
    walls, drawing = walls_of(panel), panel.drawing
    points = [ring for rings in drawing.contours.values() for ring in rings]
    points += [np.array(spider.feet) for spider in drawing.spiders.values()]
    if not (walls and panel.box and points):
        return 1.0
    centre = np.array(centre_of(panel.box))
    at = (np.concatenate(points) - centre) @ matrix.T
    room = (1 - 2 * _INSET) * (np.reshape(walls, (2, 2)) - centre)
    return float(1 / (at[:, None] / room).max(initial=1))


def _transformed(panel: Panel, matrix: Floats, pivot: Floats) -> Panel:
    """A rectangle stays upright, and the diagram turns about its centre."""
    scale = np.sqrt(abs(np.linalg.det(matrix)))
    centre = np.array(centre_of(panel.box)) if panel.box else pivot
    new_centre = pivot + matrix @ (centre - pivot) / scale
    dx, dy = (new_centre - centre).tolist()

    def point(at: Point) -> Point:
        x, y = (new_centre + matrix @ (at - centre)).tolist()
        return x, y

    contours = {n: own.mapped(matrix, point((0, 0))) for n, own in panel.drawing.contours.items()}
    drawing = with_items_at(panel.drawing, lambda _, at: point(at))
    drawing = replace(drawing, contours=contours, rectangles={})
    # Only pinned names last, unless a flip keeps the room that boxes have left for them.
    roomy = not matrix[0, 1] and boxes_in(drawing.contours)
    names = {
        name: replace(at, at=point(at.at), foot=point(at.foot)) if at.foot else at.moved((dx, dy))
        for name, at in panel.names.items()
        if roomy or not at.foot or ("name", name) in panel.edits.pinned
    }
    if given := panel.edits.constraints:
        circles = {n: (*point((x, y)), float(scale * r)) for n, (x, y, r) in given.circles.items()}
        given = replace(given, circles=circles)
    box = panel.box and shifted(panel.box, (dx, dy))
    return replace(panel, drawing=drawing, names=names, box=box).with_edits(constraints=given)

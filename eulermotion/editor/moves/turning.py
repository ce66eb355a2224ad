"""A whole diagram flipped or turned. Text stays upright, so after a turn it needs room again.

A list goes to its new place whole, and reads as it did.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from eulermotion.editor.moves.carrying import Carrier, Place, lineage, origin_of, panel_at, sharing
from eulermotion.editor.moves.one_map import Map, has_seats
from eulermotion.editor.moves.tidying import edited
from eulermotion.editor.solver import obstacles
from eulermotion.editor.solver.bodies import Bodies, outlines_of
from eulermotion.editor.solver.circles import redrawn
from eulermotion.editor.solver.giving_way import walls_of
from eulermotion.editor.solver.items import with_items_at
from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.editor.solver.making_room import MakingRoom, NoRoom
from eulermotion.editor.solver.rigid.lists import reading_as_before
from eulermotion.embedding.rcc8.semantics import broken
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import centre_of, shifted
from eulermotion.labels.boxes import lines_of, touches
from eulermotion.model.contours import Contours, boxes_in
from eulermotion.model.drawing import CLEAR, Drawing
from eulermotion.model.frames import Frame, KeyFrames, Panel, bounds_of
from eulermotion.model.zones import Zone

_INSET = 0.06  # of a rectangle's side, that a turned diagram leaves free at each edge
_SLANTED = Obstacle("boxes stay level and upright, so they turn only by 90 or 180 degrees")


def turned(
    key_frames: KeyFrames, place: Place, matrix: Floats, only: bool
) -> tuple[KeyFrames, Obstacle | None]:
    """By a rotation or a reflection. If any step cannot be made clear again, none is changed."""
    olds = {at: panel_at(key_frames, at) for at in (place, *lineage(key_frames, place, only))}
    boxes = any(boxes_in(panel.drawing.contours) for panel in olds.values())
    if boxes and not np.allclose(matrix, matrix.round()):
        return key_frames, _SLANTED
    if not _is_level(matrix):
        matrix = matrix * min(_fitting_scale(panel, matrix) for panel in olds.values())
    bounds = bounds_of([key_frames.frames[step] for step, _ in olds], names=False)
    centre = np.array(centre_of(bounds or (0, 0, 0, 0)))
    in_formula, origin = any(key.signs for key in key_frames.frames), origin_of(key_frames)

    def turn(panel: Panel) -> Panel:
        return _transformed(panel, matrix, origin(panel) if in_formula else centre)

    panels = {at: turn(old) for at, old in olds.items()}
    if any(_broken(panels[at]) > _broken(old) for at, old in olds.items()):
        return key_frames, obstacles.WALL
    groups = sorted(sharing(key_frames, olds), key=min) if has_seats(olds.values()) else []
    maps = [Map([olds[at] for at in group], free=False) for group in groups]
    try:
        if maps:  # each is turned as one step
            frames = tuple(Frame(k, 0.0, (whole.panel,)) for k, whole in enumerate(maps))
            first = next(k for k, group in enumerate(groups) if place in group)
            made = _with_room(replace(key_frames, frames=frames), (first, 0), False, turn, matrix)
            for k, (group, whole) in enumerate(zip(groups, maps, strict=True)):
                for at in group:
                    panels[at] = redrawn(panels[at], whole.view(olds[at], made[k, 0].drawing))
        else:
            panels = _with_room(key_frames, place, only, turn, matrix)
    except NoRoom as error:
        step, fault = error.args
        step = min(groups[step])[0] if groups else step
        return key_frames, replace(fault, text=f"in step {step + 1}, {fault.text}")
    return edited(key_frames, panels, rigidly=True), None


def _is_level(matrix: Floats) -> bool:
    return bool(np.allclose(matrix, np.diag(np.diag(matrix))))


def _with_room(
    key_frames: KeyFrames, place: Place, only: bool, turn: Callable[[Panel], Panel], matrix: Floats
) -> dict[Place, Panel]:
    olds = {at: panel_at(key_frames, at) for at in (place, *lineage(key_frames, place, only))}
    panels = {at: turn(old) for at, old in olds.items()}
    whole = {at: reading_as_before(panels[at].drawing, olds[at].drawing, matrix) for at in olds}
    level = _is_level(matrix)
    if level and all(_is_clear(whole[at], old.drawing) for at, old in olds.items()):
        return {at: replace(panels[at], drawing=whole[at]) for at in panels}

    def solver_at(at: Place, like: Contours | None) -> MakingRoom:
        return MakingRoom(panels[at], key_frames.text_size, whole[at], at[0], like)

    first = solver_at(place, None)
    first.follow(0 * first.bodies.home if level else _refitting(first.bodies))
    return Carrier(key_frames, solver_at).carried(place, (first.bodies, first.panel()), only)


def _is_clear(new: Drawing, old: Drawing) -> bool:
    """Whether the ragged edges of its lists still fit, with every name in its zone."""
    if not old.lists:
        return True
    (were_in, touched), (are_in, touching) = _standing(old), _standing(new)
    return are_in == were_in and touching <= touched


def _standing(drawing: Drawing) -> tuple[list[Zone], int]:
    """The zones that its elements are in, and how often those touch a line or each other."""
    marks = drawing.elements.values()
    centres, halves = np.array([m.at for m in marks]), np.array([m.size for m in marks]) / 2
    lines = lines_of(drawing.contours)
    on_lines = touches(centres, halves + CLEAR * halves[:, 1:], lines)[0]
    touching = int(on_lines.sum()) + len(touches(centres, halves, lines)[1])
    return outlines_of(drawing.contours).zones_at(centres), touching


def _refitting(bodies: Bodies) -> Floats:
    """Boxes round text try for the width and height that they had, as text does not turn."""
    marks = bodies.panel.drawing.elements.values()
    if not bodies.boxes or bodies.panel.box or not any(m.lines for m in marks):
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

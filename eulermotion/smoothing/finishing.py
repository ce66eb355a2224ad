"""One step of a layout, finished by EulerSmooth: fair contours and evenly spread elements.

One unit is one em.
"""

from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Box, Floats, Ints
from eulermotion.geometry.boxes import box_shapes
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import CLEAR, Drawing
from eulermotion.model.regions import READABLE, SLIVER, Regions
from eulermotion.smoothing.core import Parameters, eulersmooth
from eulermotion.smoothing.forces.framing import framing
from eulermotion.smoothing.forces.mental_map import to_old_contours, to_old_places
from eulermotion.smoothing.forces.spacing import EVERY_FACE, Spacing
from eulermotion.smoothing.mesh.faces import (
    bodies_of,
    faces_at,
    faces_of,
    widest_discs,
    with_places,
)
from eulermotion.smoothing.mesh.nodes import Mesh

_DISTANCE = 1 / 80  # of the diagonal: the ideal distance. More rounds faster, and more coarsely
_ITERATIONS = 20  # more are rounder and more even, and stray further from the embedding
_POLISH = 24  # more leave fewer dents
_COARSE = 8, 18, 8  # those two, with coarse fairing between them
_BLUNT = 0.3  # round a list, so that a contour that is drawn tight round it has no corner
_TIGHTEST = 0.0085, 0.6  # the least radius of a bend: as a share of the diagonal, or in ems
_REACHES = 1.0, 0.75, 0.5  # shares of that radius, tried in turn
_BREATHING = 0.15  # more round a label, which tightening contours do not take from it
_CLEARANCE = 0.35  # kept round a label where there is room, on top of the least gap
_ROOMY = 1.5  # the reach of a box's push, in even gaps: longer fills a zone but lines its edge
_HIDDEN_SHARE = 0.8  # of its width, that an empty face keeps; less lets contours become rounder
_OPEN_FACE = 0.006  # of the diagonal: the radius that a thin face is opened to, where it may be
_SPARE = 1.2  # times the width that can be read, that a face keeps if it has it
_CUT, _ROUNDING = 6.0, 0.004  # in those radii: the most that a ring loses; and what is not kept
_LET_GO = 0.03  # of the diagonal: the reach of the mental map
_AT_ANCHOR = 1e-9  # a smaller difference from an old place is rounding


@dataclass(frozen=True)
class Finishing:
    """What may move, and what holds it."""

    sets: Collection[str] = ()  # whose contours are free; a circle or an ellipse is at rest
    pinned: Collection[str] = ()  # elements
    reserved: Sequence[Box] = ()  # for the names of sets; elements keep off, and contours pass
    previous: Drawing | None = None
    stability: float = 0.0
    only_fair: bool = False  # contours are not drawn tight, which would change zones or dent them
    effort: float = 1.0
    coarse: bool = False  # the contours have corners, straight sides or large bends to lose


def finished(drawing: Drawing, task: Finishing, regions: Regions | None = None) -> Drawing:
    """The drawing with the same faces and memberships, under the mental map's force.

    Boxes that were clear of each other and of the contours stay so. Feet, tallies and elements with
    no size stay where they are.
    """
    free = [name not in task.pinned and any(mark.size) for name, mark in drawing.elements.items()]
    if not any(drawing.contours.values()) or not (task.sets or any(free)):
        return drawing
    regions = regions or Regions(drawing.contours)
    mesh, spacing, held = _mesh(drawing, regions, task, free)
    distance = _DISTANCE * mesh.diagonal
    mental_map, strength = [], task.stability * distance
    if task.previous and strength:
        matched, places = _old_places(drawing, regions, task.previous)
        mental_map.append(to_old_places(strength, matched, places, _LET_GO))
        if curves := {n: own for n, own in task.previous.contours.items() if n in task.sets}:
            mental_map.append(to_old_contours(mesh, strength, curves, _LET_GO))
    counts = _COARSE if task.coarse else (_ITERATIONS, 0, _POLISH if task.sets else 0)
    relaxing, fairing, polish = (round(count * task.effort) for count in counts)
    parameters = Parameters(
        distance,
        iterations=0 if task.sets and task.only_fair else relaxing,
        pinned=held,
        polish=polish,
        fairing=fairing,
        sets=task.sets,
        keep_areas=True,
        separate=drawing.margins is not None,
        spacing=spacing,
        forces=[framing(mesh)] if task.sets else [],
        mental_map=mental_map,
    )
    deque(eulersmooth(mesh, parameters), maxlen=0)
    if mental_map:
        at_anchor = np.hypot(*(mesh.points[matched] - places).T) < _AT_ANCHOR
        mesh.points[matched[at_anchor]] = places[at_anchor]
    drawing = with_places(drawing, mesh)
    if not task.sets:
        return drawing
    moved = {name: rings for name, rings in mesh.contours().items() if name in task.sets}
    if drawing.margins is not None:  # otherwise contours may share a run, and must go on sharing it
        radius = max(_TIGHTEST[0] * mesh.diagonal, _TIGHTEST[1])
        moved = {name: Contour(blunted(r, radius) for r in rings) for name, rings in moved.items()}
    return replace(drawing, contours={**drawing.contours, **moved})


def blunted(ring: Floats, radius: float) -> Floats:
    """By a morphological opening and a closing, each as far as it cuts no neck and fills no bay."""
    given = shape = shapely.Polygon(ring)
    for way in (-1, 1):
        for reach in (share * radius for share in _REACHES):
            blunt = shape.buffer(way * reach).buffer(-way * reach)
            whole = isinstance(blunt, shapely.Polygon) and not blunt.interiors
            if whole and abs(blunt.length - shape.length) < _CUT * reach:
                shape = blunt
                break
    if shape is given:
        return ring
    outline = shape.exterior
    outline = outline if outline.is_ccw == given.exterior.is_ccw else outline.reverse()
    return shapely.get_coordinates(outline.simplify(_ROUNDING * radius))[:-1]


def _mesh(
    drawing: Drawing, regions: Regions, task: Finishing, free: list[bool]
) -> tuple[Mesh, Spacing, Ints]:
    """Its elements are the drawing's bodies, then the reserved boxes, then any hidden elements."""
    faces = faces_of(regions)
    points, sizes = bodies_of(drawing)
    face_indices = faces_at(points, faces)
    corners = np.reshape(task.reserved, (-1, 2, 2))
    # Fairing alone closes no face, and a disc in a thin margin would raise a bump.
    at_risk = task.sets and not (task.only_fair and drawing.margins is not None)
    empty = [face for index, face in enumerate(faces) if at_risk and index not in face_indices]
    centres, discs = _hidden_elements(empty, regions.diagonal, drawing.margins is not None)
    reserved = len(points) + np.arange(len(corners))
    hidden = len(points) + len(corners) + np.arange(len(discs))
    boxed = np.flatnonzero(sizes.any(axis=1))
    sizes[boxed, :2] += CLEAR
    if task.coarse:
        sizes[boxed, 2] = _BLUNT
    elif task.sets:
        labels = np.flatnonzero([bool(mark.lines) for mark in drawing.elements.values()])
        sizes[labels, :2] += _breathing(points, sizes, labels, regions)[:, None]
    spacing = Spacing(
        boxes=np.append(boxed, reserved),
        solid=np.append(boxed, hidden),
        faces=np.append(face_indices, np.full(len(corners) + len(discs), EVERY_FACE)),
        gaps=np.append(_even_gaps(faces, face_indices, sizes), np.zeros(len(corners) + len(discs))),
        clearance=_CLEARANCE,
    )
    halves = np.pad((corners[:, 1] - corners[:, 0]) / 2, ((0, 0), (0, 1)))
    mesh = Mesh(
        drawing.contours,
        np.concatenate([points, corners.mean(axis=1), centres]),
        np.concatenate([sizes, halves, discs]),
        independent=not task.sets,  # contours that stay still need no junctions
        astride=reserved,
    )
    return mesh, spacing, np.setdiff1d(np.arange(len(points) + len(corners)), np.flatnonzero(free))


def _breathing(points: Floats, sizes: Floats, labels: Ints, regions: Regions) -> Floats:
    """As much as each label has of it already, or it would start out touching."""
    halves = sizes[:, :2]
    lines = shapely.union_all(shapely.boundary(list(regions.sets.values())))
    to_lines = shapely.distance(box_shapes(points[labels], halves[labels]), lines)
    apart = (abs(points[labels, None] - points) - halves[labels, None] - halves).max(axis=2)
    apart[np.arange(len(labels)), labels] = np.inf
    return np.clip(np.minimum(to_lines, apart.min(axis=1, initial=np.inf)) / 2, 0, _BREATHING)


def _hidden_elements(
    faces: Sequence[shapely.Polygon], diagonal: float, may_open: bool
) -> tuple[Floats, Floats]:
    """A disc in each face, which keeps it from thinning. Slivers stay shut unless `may_open`."""
    centres, radii = widest_discs(faces)
    kept = np.maximum(_HIDDEN_SHARE * radii, np.minimum(radii, _SPARE * READABLE * diagonal))
    kept = np.maximum(kept, _OPEN_FACE * diagonal * may_open)
    visible = radii > (0.0 if may_open else SLIVER * diagonal)
    return centres[visible], np.outer(kept[visible], (0.0, 0.0, 1.0))


def _even_gaps(faces: Sequence[shapely.Polygon], face_indices: Ints, sizes: Floats) -> Floats:
    """How far each box pushes: from the gap g at which Σ (w + g)(h + g) fills its face."""
    width, height = 2 * sizes[:, 0], 2 * sizes[:, 1]
    inside = (face_indices >= 0) & (width > 0)
    count, edges, taken = (
        np.bincount(face_indices[inside], weights[inside], len(faces))
        for weights in (np.ones(len(face_indices)), width + height, width * height)
    )
    spare = np.maximum(shapely.area(faces) - taken, 0)
    gap = (np.sqrt(edges**2 + 4 * count * spare) - edges) / np.maximum(2 * count, 1)
    return np.where(inside, _ROOMY * np.append(gap, 0)[face_indices], 0.0)


def _old_places(drawing: Drawing, regions: Regions, previous: Drawing) -> tuple[Ints, Floats]:
    """The elements whose sets have not changed, and where they were."""
    both = [(i, name) for i, name in enumerate(drawing.elements) if name in previous.elements]
    places = np.array([previous.elements[name].at for _, name in both], float).reshape(-1, 2)
    if not both:
        return np.empty(0, np.int64), places
    common = drawing.contours.keys() & previous.contours.keys()
    before = Regions(previous.contours).zones_at(places)
    now = regions.zones_at([drawing.elements[name].at for _, name in both])
    same = np.array([old & common == new & common for old, new in zip(before, now, strict=True)])
    return np.array([index for index, _ in both], np.int64)[same], places[same]

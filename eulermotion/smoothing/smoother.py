"""Smoothing a whole drawing that a user gave, by any of the methods."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.model.drawing import Drawing
from eulermotion.model.given import text_size_of
from eulermotion.model.regions import READABLE, SLIVER, Regions
from eulermotion.model.states import Diagram
from eulermotion.model.truth import compare
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.smoothing.core import POLISH, Parameters, eulersmooth
from eulermotion.smoothing.forces.custom import CustomForce, UserForce
from eulermotion.smoothing.forces.pressure import ring_measures
from eulermotion.smoothing.mesh.faces import faces_at, faces_of, widest_discs, with_places
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.support.errors import InputError

# The automatic ideal distance is the less of these shares.
_OF_DIAGONAL = 1 / 30
_OF_ELEMENT_ROOM = 0.25  # of the side of each element's square of the area
_MOST_POINTS = 300_000  # that a small distance or a high sampling may ask for
_LEGIBLE = 1 / 80  # of the diagonal: the font size that contours make room for
_LISTED = 1.1  # times its size, that a listed name keeps clear, as it cannot move
_MOST_FILL = 0.04  # of the diagonal's square
_SOLITARY = 3  # elements in a zone, at most
_SPEEDING = 1.05  # an animation skips ever more iterations, as ever less happens in each

_UNSHARED = 0.75  # a guess at the share of the rings' areas that is not overlap


@dataclass(frozen=True, kw_only=True)
class SmoothOptions:
    method: str
    distance: float | None = None
    iterations: int | None = None
    fixed_elements: bool = False
    independent: bool = False
    separate: bool = False
    sampling: float = 1.0
    forces: Sequence[UserForce] = ()
    weights: Mapping[str, float] | None = None
    seed: int = 0


def smoothed(
    diagram: Diagram, drawing: Drawing, options: SmoothOptions, record: bool = False
) -> dict[int, Drawing]:
    """The drawing after the last iteration and, if `record` is set, after some before it."""
    if not any(drawing.contours.values()):
        return {0: drawing}
    if options.method.endswith("climber"):
        return _climbed(drawing, options, record)
    mesh = _mesh(diagram, drawing, options)
    steps = eulersmooth(mesh, _parameters(mesh, diagram, drawing, options))

    def draw() -> Drawing:
        return replace(with_places(drawing, mesh), contours=mesh.contours())

    return _recorded(drawing, (draw for _ in steps), record)


def _recorded(
    first: Drawing, steps: Iterator[Callable[[], Drawing]], record: bool
) -> dict[int, Drawing]:
    """`steps` gives a function that draws each iteration."""
    drawings, done, draw, due = {0: first}, 0, lambda: first, 1.0
    for done, draw in enumerate(steps, 1):
        if record and done >= due:
            drawings[done], due = draw(), done * _SPEEDING
    return {**drawings, done: draw()} if record else {done: draw()}


def _climbed(drawing: Drawing, options: SmoothOptions, record: bool) -> dict[int, Drawing]:
    from eulermotion.smoothing.climbing.climbers import WEIGHTS, ascent

    weights = {**WEIGHTS, **(options.weights or {})}
    steps = ascent(drawing, options.method, None, options.seed, options.iterations, weights)
    return _recorded(drawing, (partial(replace, drawing, contours=c) for c in steps), record)


def _mesh(diagram: Diagram, drawing: Drawing, options: SmoothOptions) -> Mesh:
    places = np.array([mark.at for mark in drawing.elements.values()], float).reshape(-1, 2)
    occupied = set(diagram.elements.values())
    empty = diagram.zones - occupied
    if options.independent:
        # Such contours may close an empty zone, but a set needs something to close round.
        backed = OUTSIDE.union(*occupied)
        empty = frozenset(zone for zone in empty if not zone <= backed)
    in_pieces = any(len(rings) > 1 for rings in drawing.contours.values())
    thorough = options.method == "round" and not options.independent
    if not (empty or in_pieces or thorough):
        return Mesh(drawing.contours, places, independent=options.independent)

    regions = Regions(drawing.contours)
    every_face = in_pieces or not options.independent
    bodies = np.concatenate([places, _hidden(regions, places, None if every_face else empty)])
    sizes = _sizes(drawing, len(bodies), regions.diagonal) if thorough else None
    if not options.independent and regions.faces.keys() - diagram.zones - {OUTSIDE}:
        # Outlines that were traced along each other leave slivers, which must not grow into zones.
        mesh = Mesh(drawing.contours, bodies, sizes, weld=6 * SLIVER)
        mismatch = compare(
            Regions(mesh.contours()), diagram.zones, bodies, regions.zones_at(bodies)
        )
        if not (mismatch.tangled or mismatch.misplaced):
            return mesh
    return Mesh(drawing.contours, bodies, sizes, independent=options.independent)


def _sizes(drawing: Drawing, count: int, diagonal: float) -> Floats:
    """A box for each label at a legible size, and a disc that keeps each other zone readable."""
    sizes = np.tile((0.0, 0.0, READABLE * diagonal), (count, 1))
    scale = _LEGIBLE * diagonal / text_size_of(drawing) / 2
    if listed := any(mark.listed for mark in drawing.elements.values()):
        scale = _LISTED / 2
    for row, mark in enumerate(drawing.elements.values()):
        if mark.lines and any(mark.size):
            sizes[row] = mark.size[0] * scale, mark.size[1] * scale, 0.0
    if listed:  # they have their room already
        return sizes
    # In a crowd, all that is asked for must fit in a part of the picture.
    widths, heights = 2 * (sizes[:, :2] + sizes[:, 2:]).T
    return sizes * min(1.0, diagonal * np.sqrt(_MOST_FILL / max(widths @ heights, 1e-300)))


def _hidden(regions: Regions, places: Floats, zones: frozenset[Zone] | None) -> Floats:
    """A hidden element for each visible face that has no element, of these zones or of all."""
    faces = faces_of(regions)
    face_indices = set(faces_at(places, faces).tolist())
    face_zones = [zone for zone in ordered(regions.faces) for _ in regions.faces[zone]]
    wanted = [
        face
        for index, (face, zone) in enumerate(zip(faces, face_zones, strict=True))
        if index not in face_indices
        and (zones is None or zone in zones)
        and regions.holds(face, SLIVER)
    ]
    return widest_discs(wanted)[0]


def ideal_distance(mesh: Mesh, options: SmoothOptions, usual: float) -> float:
    lengths = ring_measures(mesh.points, mesh.ring_nodes, mesh.ring_starts)[:, 1]
    least = lengths.sum() * options.sampling / _MOST_POINTS
    distance = options.distance or max(least, usual)
    if not least <= distance <= mesh.diagonal:
        raise InputError(
            f"distance must be from {least:.2g} to {mesh.diagonal:.4g} for a drawing of this size, "
            f"not {distance:g}"
        )
    return float(distance)


def _parameters(
    mesh: Mesh, diagram: Diagram, drawing: Drawing, options: SmoothOptions
) -> Parameters:
    areas = ring_measures(mesh.points, mesh.ring_nodes, mesh.ring_starts)[:, 0]
    # Overlaps count twice in the rings' areas, but the box bounds that error.
    area = min(np.abs(areas).sum() * _UNSHARED, mesh.diagonal**2 / 4)
    room = np.sqrt(area / max(1, mesh.element_count))
    usual = min(_OF_DIAGONAL * mesh.diagonal, _OF_ELEMENT_ROOM * room)
    names = list(drawing.elements)
    pinned = [i for i, name in enumerate(names) if options.fixed_elements or name in diagram.pins]
    crowds = Counter(diagram.elements.values())
    solitary = [i for i, name in enumerate(names) if crowds[diagram.elements[name]] <= _SOLITARY]
    keep_areas, iterations, polish = options.method == "round", options.iterations, POLISH
    if iterations is not None:
        polish = min(POLISH, iterations // 4) if keep_areas else 0
    return Parameters(
        distance=ideal_distance(mesh, options, usual),
        iterations=iterations and iterations - polish,
        polish=polish,
        keep_areas=keep_areas,
        pinned=np.array(pinned, np.int64),
        separate=options.separate,
        sampling=float(options.sampling),
        forces=[
            CustomForce(force, {n: k for k, n in enumerate(names)}) for force in options.forces
        ],
        solitary=np.array([*solitary, *range(len(names), mesh.element_count)], np.int64),
    )

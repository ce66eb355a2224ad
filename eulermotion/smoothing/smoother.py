"""Smoothing a whole drawing that a user gave, by any of the methods."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats
from eulermotion.model.drawing import Drawing
from eulermotion.model.given import text_size_of
from eulermotion.model.regions import READABLE, SLIVER, Regions
from eulermotion.model.states import Diagram
from eulermotion.model.truth import compare
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.smoothing.core import POLISH, Parameters, eulersmooth
from eulermotion.smoothing.forces.custom import UserForce, custom
from eulermotion.smoothing.mesh.faces import widest_discs, with_places
from eulermotion.smoothing.mesh.nodes import Mesh, ring_measures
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
    drawings, done, draw, due = {0: drawing} if record else {}, 0, lambda: drawing, 1.0
    for done, draw in enumerate(_iterations(diagram, drawing, options), 1):
        if record and done >= due:
            drawings[done], due = draw(), done * _SPEEDING
    return {**drawings, done: draw()}


def _iterations(
    diagram: Diagram, drawing: Drawing, options: SmoothOptions
) -> Iterator[Callable[[], Drawing]]:
    """For each, a function that draws it."""
    if options.method.endswith("climber"):
        from eulermotion.smoothing.climbing.climbers import ascent

        steps = ascent(drawing, options.method, options.seed, options.iterations, options.weights)
        return (partial(replace, drawing, contours=contours) for contours in steps)
    mesh = _mesh(diagram, drawing, options)
    return (
        lambda: replace(with_places(drawing, mesh), contours=mesh.contours())
        for _ in eulersmooth(mesh, _parameters(mesh, diagram, drawing, options))
    )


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
    kept_open = regions.faces if in_pieces or not options.independent else empty
    bodies = np.concatenate([places, _hidden(regions, places, kept_open)])
    sizes = _sizes(drawing, len(bodies), regions.diagonal) if thorough else None
    if not options.independent and regions.faces.keys() - diagram.zones - {OUTSIDE}:
        # Outlines that were traced along each other leave slivers, which must not grow into zones.
        mesh = Mesh(drawing.contours, bodies, sizes, weld=6 * SLIVER)
        welded = Regions(mesh.contours())
        mismatch = compare(welded, diagram.zones, bodies, regions.zones_at(bodies))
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


def _hidden(regions: Regions, places: Floats, zones: Iterable[Zone]) -> Floats:
    """A hidden element for each visible face of these zones that has no element."""
    faces = [face for zone in ordered(zones) for face in regions.faces.get(zone, ())]
    empty = [face for face in faces if not shapely.contains_xy(face, places).any()]
    return widest_discs([face for face in empty if regions.holds(face, SLIVER)])[0]


def ideal_distance(mesh: Mesh, options: SmoothOptions, usual: float) -> float:
    least = ring_measures(mesh.rings)[1].sum() * options.sampling / _MOST_POINTS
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
    # Overlaps count twice in the rings' areas, but the box bounds that error.
    area = min(np.abs(ring_measures(mesh.rings)[0]).sum() * _UNSHARED, mesh.diagonal**2 / 4)
    room = np.sqrt(area / max(1, mesh.element_count))
    usual = min(_OF_DIAGONAL * mesh.diagonal, _OF_ELEMENT_ROOM * room)
    rows = {name: row for row, name in enumerate(drawing.elements)}
    pinned = [rows[name] for name in rows if options.fixed_elements or name in diagram.pins]
    crowds = Counter(diagram.elements.values())
    solitary = [rows[name] for name in rows if crowds[diagram.elements[name]] <= _SOLITARY]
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
        forces=[custom(force, rows) for force in options.forces],
        solitary=np.array([*solitary, *range(len(rows), mesh.element_count)], np.int64),
    )

"""EulerSmooth as a style of contour: fair curves round bodies, which may have yet to grow.

It is the paper's system, with the stiffness of a spline added. One unit is one em.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import box_shapes
from eulermotion.model.contours import Contours
from eulermotion.model.drawing import CLEAR
from eulermotion.model.regions import Regions
from eulermotion.model.zones import Zone
from eulermotion.smoothing.core import Parameters, constraints_for, polished
from eulermotion.smoothing.forces import paper
from eulermotion.smoothing.forces.bending import bending, easing
from eulermotion.smoothing.forces.custom import custom
from eulermotion.smoothing.forces.fairing import fairing
from eulermotion.smoothing.forces.framing import framing
from eulermotion.smoothing.forces.inertia import inertia
from eulermotion.smoothing.forces.mental_map import to_old_contours, to_old_places
from eulermotion.smoothing.forces.pressure import pressure
from eulermotion.smoothing.forces.spacing import Spacing, box_contour_repulsion, box_repulsion
from eulermotion.smoothing.forces.zones import gutters, zone_pressure
from eulermotion.smoothing.loop import Force, cooling, iterate
from eulermotion.smoothing.mesh.faces import faces_at, faces_of
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.smoothing.mesh.resampling import resampled
from eulermotion.smoothing.smoother import SmoothOptions, ideal_distance

_DISTANCE = 1 / 60  # of the diagonal: the ideal distance. Less follows lists closer, and is slower
_ITERATIONS, _POLISH, _EASING = 100, 20, 6  # more are rounder, and slower
_LEAST_SEGMENTS = 40  # in a ring
_STEP, _MOMENTUM = 0.25, 0.8  # longer steps make stiff contacts shake

# In ideal distances, and for a pair, at first and then in the polish:
_SEGMENT, _STRIDE = 1.3, 0.4  # the longest segment, and the longest move
_CONTRACTION = 1.4  # less is rounder, and presses harder on what a contour holds
_SEPARATION = 0.3  # between contours, where that is asked for
_JUNCTIONS, _LAST_JUNCTIONS = 0.5, 0.25  # their repulsion, so that no three lines meet
_LAST_CLEARANCE, _LAST_GUTTER = 0.3, 0.45
_TIGHTEST = 0.6  # the least radius of a bend

# As in `bending`. Fewer waves and more stiffness are fairer, and press harder on the lists.
_WAVES, _STIFFNESS, _CONVEXITY, _MOST_BENDING = 2.1, 1.0, 1.0, 0.33

# In ems. Wider gaps look calmer, and leave less room for the curves to be fair in.
_BLUR, _LAST_BLUR = 1.4, 0.85  # more takes out longer waves, and draws lines against the lists
_CLEARANCE, _LEAST_CLEARANCE = 1.05, 0.3  # round a body; a contour gives way within half of it
_BETWEEN_BODIES, _GUTTER = 0.4, 0.9
_BLUNT = 0.16  # round a body until the end, when corners are cut into it
_GROWING = 0.05  # the gap that a body leaves as it grows

# More of these keeps the gaps better, and shakes.
_GIVE, _GROWING_GIVE, _GUTTER_STIFFNESS, _LAST_STIFFNESS = 6.0, 14.0, 2.5, 0.5

_PRESSURE = 0.1, 0.02  # in a zone: its rate, and the most. More keeps areas, at a cost to shapes
_MATCHING = 2.4, 3.0  # the same, where areas are data
_MATCHED_GAPS = 0.5  # times the usual ones there, so that small zones can be small
_LEAST_AREA = 3.0  # of a margin; less leaves slivers
_SPARE = 4.0  # times its area, that a zone may keep; more is steadier, and emptier
_FRAMING = 1.5  # more keeps the text larger, and flattens the outer curves

# The mental map, in ideal distances at full stability. More is steadier, and less fair.
_CONTOUR_PULL, _GROWING_PULL, _MATCHED_PULL, _BODY_PULL = 14.0, 8.0, 1.0, 1.0
_CONTOUR_REACH, _BODY_REACH = 1.0, 0.3  # of the diagonal
_PULLED_WAVES = 0.9  # it holds a contour's place, size and slant, and leaves the rest to be fair
_FRICTION = 1.0  # this holds its shape too, while the zones stay the same


@dataclass(frozen=True, eq=False)
class Rounding:
    """What contours are to be rounded round, and what holds them."""

    centres: Floats  # of the bodies, each of which is a list or a free item
    sizes: Floats
    rows: Mapping[str, int]  # the body of each element
    areas: Mapping[Zone, float]
    matched: bool  # the areas are data
    frame: Point  # the size of the box about the origin that they should keep within
    previous: Contours
    homes: Floats  # where the bodies were, or NaN
    stability: float
    options: SmoothOptions
    effort: float = 1.0
    likeness: float = 1.0  # times the pull on the contours
    alike: bool = False  # the previous contours showed the same zones


def rounded(regions: Regions, task: Rounding) -> tuple[Contours, Floats]:
    """The contours, and the bodies' centres. A body need only start with its centre in its zone."""
    options, count = task.options, len(task.centres)
    sizes = np.column_stack([task.sizes / 2 + CLEAR, np.full(count, _BLUNT)])
    mesh = Mesh(regions.contours, task.centres, sizes, independent=options.independent)
    growth, distance = _Growth(mesh), ideal_distance(mesh, options, _DISTANCE * mesh.diagonal)
    bodies, faces = np.arange(count), faces_at(task.centres, faces_of(regions))
    clearance = max(_LEAST_CLEARANCE, _LAST_CLEARANCE * distance)
    spacing = Spacing(bodies, bodies, faces, np.zeros(count), clearance)
    pinned = bodies if options.fixed_elements else bodies[:0]
    parameters = Parameters(
        distance, None, pinned, _POLISH, spacing=spacing, sampling=options.sampling
    )
    stride = distance / options.sampling
    # Before resampling, while the mesh still lies on the regions' lines.
    forces = list(_forces(mesh, regions, task, spacing, stride, growth.fitted))
    resampler = resampled(mesh, _SEGMENT * stride, _LEAST_SEGMENTS * options.sampling)
    iterations = options.iterations or round(_ITERATIONS * task.effort)
    strides = cooling(2 * _STRIDE * distance, iterations)
    limits = constraints_for(mesh, parameters, _STRIDE * distance)
    deque(iterate(mesh, forces, limits, strides, [resampler, growth]), maxlen=0)
    parting = _parting(mesh, _LAST_GUTTER * distance, _LAST_STIFFNESS, _LAST_JUNCTIONS * distance)
    deque(polished(mesh, replace(parameters, distance=_LAST_BLUR), *parting), maxlen=0)
    mesh.sizes[:, 2] = 0
    limits = constraints_for(mesh, parameters, distance)
    deque(iterate(mesh, [easing(_TIGHTEST * distance)], limits, [np.inf] * _EASING), maxlen=0)
    return mesh.contours(), mesh.points[:count]


def _forces(
    mesh: Mesh, regions: Regions, task: Rounding, spacing: Spacing, stride: float, grown: bool
) -> Iterator[Force]:
    """In their order, as bending, inertia and the mental map each answer all that came before."""
    options, hold = task.options, task.stability * stride * bool(task.previous)
    if hold:
        pull = _MATCHED_PULL if task.matched else _CONTOUR_PULL if grown else _GROWING_PULL
        yield to_old_contours(mesh, hold * task.likeness * pull, task.previous, _CONTOUR_REACH)
        yield bending(_PULLED_WAVES)
    rings, air = mesh.rings_of(None), _MATCHED_GAPS if task.matched else 1.0
    lines, junctions = _parting(mesh, air * _GUTTER, _GUTTER_STIFFNESS, air * _JUNCTIONS * stride)
    yield paper.curve_smoothing(rings)
    yield paper.edge_contraction(_CONTRACTION * stride, rings, stride)
    yield pressure(mesh, stride / _CONTRACTION, rings, firmness=0.0)
    give = _GIVE if grown else _GROWING_GIVE
    yield box_contour_repulsion(spacing.solid, spacing.gaps, air * _CLEARANCE, give)
    yield box_repulsion(replace(spacing, clearance=_BETWEEN_BODIES))
    yield lines
    yield framing(mesh, np.array(task.frame), _FRAMING)
    yield from (custom(force, task.rows) for force in options.forces)
    if options.separate:
        yield paper.edge_node_repulsion(_SEPARATION * stride, None)
    if not options.independent:  # or else a line would not know the zones beside it
        spare, rates = (1.0, _MATCHING) if task.matched else (_SPARE, _PRESSURE)
        least = 0.0 if task.matched else _LEAST_AREA
        areas = {z: (max(a, least), spare * max(a, least)) for z, a in task.areas.items()}
        yield zone_pressure(mesh, regions, areas, *rates)
    yield bending(_WAVES, _STIFFNESS, _CONVEXITY, _MOST_BENDING)
    yield from (junctions, fairing(_BLUR), inertia(_STEP, _MOMENTUM))
    if hold:
        known = np.flatnonzero(~np.isnan(task.homes[:, 0]))
        yield to_old_places(hold * _BODY_PULL, known, task.homes[known], _BODY_REACH)
    if hold and task.alike and grown and not task.matched:
        yield to_old_contours(mesh, hold * task.likeness * _FRICTION, task.previous, _CONTOUR_REACH)


def _parting(mesh: Mesh, gutter: float, stiffness: float, apart: float) -> tuple[Force, Force]:
    """For lines that run side by side, and for junctions, which independent contours lack."""
    junctions = np.arange(mesh.element_count, 0 if mesh.independent else mesh.bend_starts[0])
    return gutters(gutter, stiffness), paper.node_node_repulsion(apart, junctions)


class _Growth:
    """A body that lies across a contour starts small, and grows as the contours give way."""

    def __init__(self, mesh: Mesh) -> None:
        self._full = mesh.sizes.copy()
        gaps = self._gaps(mesh, np.arange(mesh.element_count))
        mesh.sizes[gaps <= 0, 2] = 0
        mesh.sizes[gaps <= -_BLUNT] = 0
        self.fitted = bool((gaps > -_BLUNT).all())
        self.done = bool((mesh.sizes == self._full).all())

    def __call__(self, mesh: Mesh) -> None:
        if self.done:
            return
        short = np.flatnonzero((mesh.sizes < self._full).any(axis=1))
        lack = self._full[short] - mesh.sizes[short]
        need = np.hypot(lack[:, 0], lack[:, 1]) + lack[:, 2]
        left = np.clip(1 - (self._gaps(mesh, short) - _GROWING) / need, 0, 1)
        mesh.sizes[short] = self._full[short] - left[:, None] * lack
        self.done = not left.any()

    def _gaps(self, mesh: Mesh, bodies: np.ndarray) -> Floats:
        rings = np.repeat(np.arange(len(mesh.ring_sets)), np.diff(mesh.ring_starts))
        lines = shapely.linearrings(mesh.points[mesh.ring_nodes], indices=rings)
        boxes = box_shapes(mesh.points[bodies], mesh.sizes[bodies, :2] + 1e-9)
        return shapely.distance(shapely.multilinestrings(lines), boxes) - mesh.sizes[bodies, 2]

"""EulerSmooth's system of forces, which serves `smooth` and finishes every step of a layout.

As in section 4.3 of the paper, contours shrink until the elements hold them off. With `keep_areas`
a pressure stops the shrinking, so that they only become rounder.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from eulermotion.geometry.arrays import Ints
from eulermotion.smoothing import constraints
from eulermotion.smoothing.forces import paper
from eulermotion.smoothing.forces.fairing import fairing
from eulermotion.smoothing.forces.inertia import inertia
from eulermotion.smoothing.forces.pressure import pressure
from eulermotion.smoothing.forces.spacing import Spacing, box_contour_repulsion, box_repulsion
from eulermotion.smoothing.loop import Constraint, Force, PostStep, cooling, iterate
from eulermotion.smoothing.mesh.nodes import Mesh, Sets, ring_measures
from eulermotion.smoothing.mesh.resampling import LONGEST_SEGMENT, resampled

# The paper's multiples of the ideal distance.
_CONTRACTION = 0.7
_SEPARATION = 1 / 15
_FLOOR = 1e-3  # of the ideal distance: the least gap between things that must not touch
_STEP, _MOMENTUM = 0.2, 0.8  # longer steps make the paper's contraction shake

# Where areas are kept. Lengths are in ideal distances, and pushes are multiples of the paper's.
_EVEN = 1.15  # the length of segment whose tension all have; more rounds faster, and shakes
_PUSH = 0.1  # from afar: more evens the zones, but dents the contours
_CORE, _CORE_PUSH = 0.4, 7.0  # from close by, so that no zone is crushed
_SOLITARY_CORE = 0.0055  # of the diagonal: keeps small zones open in a large crowd
_SOLITARY_PUSH = 3.0
_GAP, _GAP_PUSH = 0.2, 0.5  # between contours that need not touch
_SEPARATE_PUSH = 2.0  # the same, where that is asked for
_COARSE = 24  # the least segments in a ring while it travels; more are rounder, and slower

# Coarse fairing.
_WIDE_BLUR, _WIDE_CLEARANCE, _WIDE_GAP = 3.0, 0.9, 0.45

# The last stage, which takes the lumps out.
POLISH = 30  # iterations
_BLUR = 0.7  # wider removes longer dents, and the bends round elements too
_CLEARANCE = 0.5  # kept round a label, and round any element in the last stage
_FINE = 64  # the least segments in a ring

# Convergence.
_WINDOW = 40  # iterations between two looks
_STILL = 2e-3  # the mean change in the rings' lengths and roundness that counts as none
_MOST_WINDOWS = 75
_MOST_WORK = 20_000_000  # nodes times iterations, which bounds the time on a huge drawing


@dataclass(frozen=True)
class Parameters:
    distance: float  # the ideal one between elements, and between an element and a contour
    iterations: int | None  # None runs until nothing changes
    pinned: Ints
    polish: int = 0  # further iterations, which sample the contours finely and fair them
    fairing: int = 0  # and before those, which fair them coarsely and so take out longer waves
    sets: Sets = None  # those whose contours may move
    keep_areas: bool = False
    separate: bool = False
    sampling: float = 1.0  # multiplies the number of points on the contours
    solitary: Ints | None = None  # the elements that have a zone almost to themselves
    spacing: Spacing | None = None  # for elements that have boxes
    forces: Sequence[Force] = ()
    mental_map: Sequence[Force] = ()  # these come last, as they answer the sum of the rest


def eulersmooth(mesh: Mesh, parameters: Parameters) -> Iterator[None]:
    """Smooth the mesh in place, pausing after each iteration."""
    if parameters.iterations != 0:
        yield from _relax(mesh, parameters)
    if parameters.fairing:
        yield from _fair(mesh, parameters)
    if parameters.polish:
        yield from polished(mesh, parameters)


def _relax(mesh: Mesh, parameters: Parameters) -> Iterator[None]:
    distance, keep_areas = parameters.distance, parameters.keep_areas
    # Keeping areas needs no fine sampling until the end.
    sampling = min(1.0, parameters.sampling) if keep_areas else parameters.sampling
    # The forces act segment by segment, so they are scaled to balance as they do at sampling 1.
    contraction, stride = _CONTRACTION * distance / sampling**2, distance / sampling
    forces = [*_element_forces(mesh, parameters, 1 / sampling), *parameters.forces]
    post_steps = []
    if len(rings := mesh.rings_of(parameters.sets)):
        least, even = (_COARSE * sampling, _EVEN * stride) if keep_areas else (0.0, 0.0)
        post_steps.append(resampled(mesh, LONGEST_SEGMENT * stride, least, parameters.sets))
        forces += [paper.curve_smoothing(rings), paper.edge_contraction(contraction, rings, even)]
        gap, push = _separation(mesh, parameters)
        if push:
            forces.append(paper.edge_node_repulsion(gap * distance, None, push * sampling**-2))
        if keep_areas:
            forces.append(pressure(mesh, even**2 / contraction, rings))
    forces.append(inertia(_STEP / max(sampling, keep_areas), _MOMENTUM))
    return _stage(mesh, parameters, forces, stride, parameters.iterations, post_steps)


def _fair(mesh: Mesh, parameters: Parameters) -> Iterator[None]:
    distance = parameters.distance
    forces = [
        _clearing(mesh, parameters, _WIDE_CLEARANCE * distance),
        paper.edge_node_repulsion(_WIDE_GAP * distance, None, _GAP_PUSH),
        *parameters.forces,
        fairing(_WIDE_BLUR * distance),
    ]
    resampler = resampled(mesh, _EVEN * distance, _COARSE, parameters.sets)
    return _stage(mesh, parameters, forces, distance, parameters.fairing, [resampler])


def polished(mesh: Mesh, parameters: Parameters, *others: Force) -> Iterator[None]:
    """Fairing changes the contours' shapes very little."""
    distance, sampling = parameters.distance, parameters.sampling
    longest = LONGEST_SEGMENT * distance / 2 / sampling
    resampler = resampled(mesh, longest, _FINE * sampling, parameters.sets)
    clearance = parameters.spacing.clearance if parameters.spacing else _CLEARANCE * distance
    forces = [_clearing(mesh, parameters, clearance), *others, fairing(_BLUR * distance)]
    return _stage(mesh, parameters, forces, distance, parameters.polish, [resampler])


def _solid(mesh: Mesh, parameters: Parameters) -> Ints:
    return parameters.spacing.solid if parameters.spacing else np.arange(mesh.element_count)


def _clearing(mesh: Mesh, parameters: Parameters, clearance: float) -> Force:
    return box_contour_repulsion(_solid(mesh, parameters), np.zeros(mesh.element_count), clearance)


def _element_forces(mesh: Mesh, parameters: Parameters, scale: float) -> Iterator[Force]:
    distance, spacing, elements = parameters.distance, parameters.spacing, _solid(mesh, parameters)
    push = _PUSH if parameters.keep_areas else 1.0
    yield paper.edge_node_repulsion(distance, elements, push * scale)
    # Spacing does this job for boxes.
    if len(parameters.pinned) < len(elements) > 1 and not spacing:
        yield paper.node_node_repulsion(distance, elements)
    if parameters.keep_areas and len(mesh.rings_of(parameters.sets)):
        yield paper.edge_node_repulsion(_CORE * distance, elements, _CORE_PUSH * scale)
        core = _SOLITARY_CORE * mesh.diagonal
        if parameters.solitary is not None and core > _CORE * distance:
            yield paper.edge_node_repulsion(core, parameters.solitary, _SOLITARY_PUSH)
            yield paper.node_node_repulsion(3 * core, parameters.solitary)
    if not spacing:  # boxes then push only what is within the clearance
        boxes, zeros = np.flatnonzero(mesh.sizes[:, 0]), np.zeros(mesh.element_count)
        spacing = Spacing(boxes, boxes, zeros.astype(np.int64), zeros, _CLEARANCE * distance)
    if len(spacing.solid):
        yield box_contour_repulsion(spacing.solid, spacing.gaps, spacing.clearance)
    if len(spacing.boxes) > 1:
        yield box_repulsion(spacing)


def _separation(mesh: Mesh, parameters: Parameters) -> tuple[float, float]:
    """The gap within which contours repel each other, and how hard."""
    if not parameters.keep_areas:
        return _SEPARATION, float(parameters.separate)
    return _GAP, _SEPARATE_PUSH if parameters.separate else 0.0 if mesh.independent else _GAP_PUSH


def constraints_for(mesh: Mesh, parameters: Parameters, stride: float) -> list[Constraint]:
    floor, still = _FLOOR * parameters.distance, mesh.rings_of(mesh.other_sets(parameters.sets))
    found = [constraints.movement_acceleration(stride)]
    if len(parameters.pinned) or len(still):
        found.append(constraints.pinned_nodes(parameters.pinned, still))
    found.append(constraints.surrounding_edges(floor))
    if parameters.spacing and len(parameters.spacing.boxes) > 1:
        found.append(constraints.separate_boxes(parameters.spacing.boxes, floor))
    return found


def _stage(
    mesh: Mesh,
    parameters: Parameters,
    forces: list[Force],
    stride: float,
    iterations: int | None,
    post_steps: list[PostStep],
) -> Iterator[None]:
    """Cool over the iterations. With none given, run until still and then cool quickly."""
    settling = () if iterations else _until_still(mesh)
    strides = chain(settling, cooling(stride, iterations or _WINDOW))
    limits = constraints_for(mesh, parameters, stride)
    return iterate(mesh, [*forces, *parameters.mental_map], limits, strides, post_steps)


def _until_still(mesh: Mesh) -> Iterator[float]:
    """Strides without a limit, for as long as the mesh goes on changing."""
    # Points keep sliding along contours that have stopped, so shapes are compared, not points.
    work, before = 0, np.full((len(mesh.ring_sets), 2), np.inf)
    for _ in range(_MOST_WINDOWS):
        yield from [np.inf] * _WINDOW
        areas, lengths = ring_measures(mesh.rings)
        now = np.log(np.column_stack([lengths, np.abs(areas) / lengths**2]) + 1e-300)
        work += _WINDOW * len(mesh.points)
        if np.abs(now - before).mean() < _STILL or work > _MOST_WORK:
            return
        before = now

"""EulerSmooth's system of forces, which serves `smooth` and finishes every step of a layout.

As in section 4.3 of the paper, contours shrink until the elements hold them off. With `keep_areas`
a pressure stops the shrinking, so that they only become rounder.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from eulermotion.geometry.arrays import Ints
from eulermotion.smoothing.constraints import (
    DecreasingMaxMovement,
    MovementAcceleration,
    PinnedNodes,
    PinnedSets,
    SeparateBoxes,
    SurroundingEdges,
)
from eulermotion.smoothing.forces.fairing import Fairing
from eulermotion.smoothing.forces.inertia import Inertia
from eulermotion.smoothing.forces.paper import (
    CurveSmoothing,
    EdgeContraction,
    EdgeNodeRepulsion,
    NodeNodeRepulsion,
    Sets,
)
from eulermotion.smoothing.forces.pressure import Pressure, ring_measures
from eulermotion.smoothing.forces.spacing import BoxContourRepulsion, Spacing
from eulermotion.smoothing.loop import Constraint, Force, System
from eulermotion.smoothing.mesh.nodes import Mesh
from eulermotion.smoothing.mesh.resampling import LONGEST_SEGMENT, resampled

# The paper's multiples of the ideal distance.
_CONTRACTION = 0.7
_SEPARATION = 1 / 15
_FLOOR = 1e-3  # of the ideal distance: the least gap between things that must not touch
_INERTIA = Inertia(step=0.2, share=0.8)  # longer steps make the paper's contraction shake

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
    mental_map: Force | None = None


def eulersmooth(mesh: Mesh, parameters: Parameters) -> Iterator[float]:
    """Smooth the mesh in place, giving the longest movement after each iteration."""
    if parameters.iterations != 0:
        yield from _relax(mesh, parameters)
    if parameters.fairing:
        yield from _fair(mesh, parameters)
    if parameters.polish:
        yield from polished(mesh, parameters)


def _relax(mesh: Mesh, parameters: Parameters) -> Iterator[float]:
    distance, sets = parameters.distance, parameters.sets
    # Keeping areas needs no fine sampling until the end.
    sampling = min(1.0, parameters.sampling) if parameters.keep_areas else parameters.sampling
    # The forces act segment by segment, so they are scaled to balance as they do at sampling 1.
    contraction, stride = _CONTRACTION * distance / sampling**2, distance / sampling
    forces: list[Force] = [*_element_forces(mesh, parameters, 1 / sampling), *parameters.forces]
    post_steps = []
    if len(mesh.rings_of(sets)):
        least = _COARSE * sampling * parameters.keep_areas
        post_steps.append(resampled(mesh, LONGEST_SEGMENT * stride, least, sets))
        even = _EVEN * stride * parameters.keep_areas
        forces += [CurveSmoothing(sets), EdgeContraction(contraction, sets, even)]
        forces += _separation(mesh, parameters, sampling**-2)
        if parameters.keep_areas:
            forces.append(Pressure(mesh, even**2 / contraction, sets))
    forces.append(replace(_INERTIA, step=_INERTIA.step / max(sampling, parameters.keep_areas)))
    system = System(
        _held(forces, parameters), constraints_for(mesh, parameters, stride), post_steps
    )
    return cooled(system, mesh, stride, parameters.iterations)


def _fair(mesh: Mesh, parameters: Parameters) -> Iterator[float]:
    distance = parameters.distance
    elements = parameters.spacing.solid if parameters.spacing else np.arange(mesh.element_count)
    forces: list[Force] = [
        BoxContourRepulsion(elements, np.zeros(mesh.element_count), _WIDE_CLEARANCE * distance),
        EdgeNodeRepulsion(_WIDE_GAP * distance, None, strength=_GAP_PUSH),
        *parameters.forces,
        Fairing(_WIDE_BLUR * distance),
    ]
    resampler = resampled(mesh, _EVEN * distance, _COARSE, parameters.sets)
    system = System(
        _held(forces, parameters), constraints_for(mesh, parameters, distance), [resampler]
    )
    return cooled(system, mesh, distance, parameters.fairing)


def polished(mesh: Mesh, parameters: Parameters, *others: Force) -> Iterator[float]:
    """Fairing changes the contours' shapes very little."""
    distance, sampling = parameters.distance, parameters.sampling
    elements = parameters.spacing.solid if parameters.spacing else np.arange(mesh.element_count)
    longest = LONGEST_SEGMENT * distance / 2 / sampling
    resampler = resampled(mesh, longest, _FINE * sampling, parameters.sets)
    clearance = parameters.spacing.clearance if parameters.spacing else _CLEARANCE * distance
    forces: list[Force] = [
        BoxContourRepulsion(elements, np.zeros(mesh.element_count), clearance),
        *others,
        Fairing(_BLUR * distance),
    ]
    system = System(
        _held(forces, parameters), constraints_for(mesh, parameters, distance), [resampler]
    )
    return cooled(system, mesh, distance, parameters.polish)


def _held(forces: list[Force], parameters: Parameters) -> list[Force]:
    """The mental map comes last, as it answers the sum of the rest."""
    return [*forces, parameters.mental_map] if parameters.mental_map else forces


def _element_forces(mesh: Mesh, parameters: Parameters, scale: float) -> list[Force]:
    distance = parameters.distance
    elements = parameters.spacing.solid if parameters.spacing else np.arange(mesh.element_count)
    push = _PUSH if parameters.keep_areas else 1.0
    forces: list[Force] = [EdgeNodeRepulsion(distance, elements, strength=push * scale)]
    # Spacing does this job for boxes.
    if len(parameters.pinned) < len(elements) > 1 and not parameters.spacing:
        forces.append(NodeNodeRepulsion(distance, elements))
    if parameters.keep_areas and len(mesh.rings_of(parameters.sets)):
        forces.append(EdgeNodeRepulsion(_CORE * distance, elements, strength=_CORE_PUSH * scale))
        core = _SOLITARY_CORE * mesh.diagonal
        if parameters.solitary is not None and core > _CORE * distance:
            forces.append(EdgeNodeRepulsion(core, parameters.solitary, strength=_SOLITARY_PUSH))
            forces.append(NodeNodeRepulsion(3 * core, parameters.solitary))
    spacing = parameters.spacing or Spacing.tight(mesh, _CLEARANCE * distance)
    return forces + spacing.forces()


def _separation(mesh: Mesh, parameters: Parameters, scale: float) -> list[Force]:
    """Contours that nearly touch repel each other."""
    if not parameters.keep_areas:
        gap, push = _SEPARATION, float(parameters.separate)
    else:
        gap, push = (
            _GAP,
            _SEPARATE_PUSH if parameters.separate else 0.0 if mesh.independent else _GAP_PUSH,
        )
    return (
        [EdgeNodeRepulsion(gap * parameters.distance, None, strength=push * scale)] if push else []
    )


def constraints_for(mesh: Mesh, parameters: Parameters, stride: float) -> list[Constraint]:
    floor = _FLOOR * parameters.distance
    constraints: list[Constraint] = [MovementAcceleration(stride)]
    if len(parameters.pinned):
        constraints.append(PinnedNodes(parameters.pinned))
    if parameters.sets is not None:
        constraints.append(PinnedSets([n for n in mesh.set_names if n not in parameters.sets]))
    constraints.append(SurroundingEdges(floor))
    if parameters.spacing and len(parameters.spacing.boxes) > 1:
        constraints.append(SeparateBoxes(parameters.spacing.boxes, floor))
    return constraints


def cooled(system: System, mesh: Mesh, stride: float, iterations: int | None) -> Iterator[float]:
    """Cool over the iterations. With none given, run until still and then cool quickly."""
    if iterations is None:
        yield from _until_still(system, mesh)
        iterations = _WINDOW
    cooling: list[Constraint] = [DecreasingMaxMovement(stride, iterations), *system.constraints]
    yield from replace(system, constraints=cooling).iterate(mesh, iterations)


def _until_still(system: System, mesh: Mesh) -> Iterator[float]:
    # Points keep sliding along contours that have stopped, so shapes are compared, not points.
    work, before = 0, np.full((len(mesh.ring_sets), 2), np.inf)
    for _ in range(_MOST_WINDOWS):
        yield from system.iterate(mesh, _WINDOW)
        areas, lengths = ring_measures(mesh.points, mesh.ring_nodes, mesh.ring_starts).T
        now = np.log(np.column_stack([lengths, np.abs(areas) / lengths**2]) + 1e-300)
        work += _WINDOW * len(mesh.points)
        if np.abs(now - before).mean() < _STILL or work > _MOST_WORK:
            return
        before = now

"""Tiny jobs that need the same kernels as the later stages of a layout.

On the first run a helper does them, and so compiles those while the embedder compiles its own.
"""

from collections.abc import Sequence

import numpy as np

from eulermotion.model.contours import Contour
from eulermotion.model.drawing import Drawing, Mark
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.settings import Settings
from eulermotion.model.states import Diagram
from eulermotion.support.workers import Job


def for_layout(diagrams: Sequence[Diagram], settings: Settings) -> list[Job]:
    """In the order in which the layout will need them."""
    if settings.contours == "boxes":
        return [place_names]
    if settings.contours == "smooth":
        return [round_boxes, place_names, flow_lists, spread_elements]
    jobs: list[Job] = [] if all(d.drawing or d.constraints for d in diagrams) else [weigh]
    if not any(diagram.elements for diagram in diagrams):
        return [*jobs, place_names]
    return (
        [*jobs, flow_lists, place_names]
        if settings.lists
        else [*jobs, place_names, spread_elements]
    )


def two_discs(apart: float) -> Drawing:
    discs = {name: Contour.circle((x, 0), 10, 64) for name, x in (("A", 0.0), ("B", apart))}
    marks = {name: Mark((x, 0.0), (2.0, 1.1), (name,)) for name, x in (("a", -6.0), ("b", -3.0))}
    return Drawing(discs, elements=marks)


def two_boxes(apart: float) -> Drawing:
    from eulermotion.geometry.rectilinear import corners_round

    boxes = {"A": (-10.0, -10.0, 10.0, 10.0), "B": (apart - 10, -6.0, apart + 10, 6.0)}
    return Drawing(
        {name: Contour.of_boxes(corners_round([box]), 1.0) for name, box in boxes.items()}
    )


def weigh() -> None:
    """The largest terms of the energy, which the embedder's own compiling comes to last."""
    from eulermotion.embedding.energy.curve_terms import area_energy, border_energy
    from eulermotion.embedding.energy.fit import Fit
    from eulermotion.embedding.energy.line_terms import line_energy
    from eulermotion.embedding.energy.problem import Problem
    from eulermotion.embedding.spec import EmbeddingSpec

    problem = Problem(EmbeddingSpec({frozenset("A"): 100.0}))
    fit = Fit(problem, np.array([[0, 1]], complex), problem.pins)
    curves, topology, _, weights, work = fit.kernel_arguments(2, 1.0)
    size = curves.cos.shape[1]
    border_energy(size, topology, weights, work.table)
    line_energy(size, topology.zones, weights, work.table)
    area_energy(size, topology, weights, work)


def spread_elements() -> None:
    from eulermotion.smoothing.finishing import Finishing, finished

    finished(two_discs(12), Finishing(previous=two_discs(12), stability=0.5))


def flow_lists() -> None:
    from eulermotion.embedding.spec import Item
    from eulermotion.labels.lists.room import Room

    zone = frozenset("A")
    Room(two_discs(12).contours, (), 0.0, 0.0).flowed(zone, [Item("a", zone, (2.0, 1.1))])


def arrange_boxes() -> None:
    from eulermotion.embedding.boxes.arrays import Gaps
    from eulermotion.embedding.boxes.search import BoxSpec, Shape, arranged

    blocks, gaps = {frozenset("A"): [Shape((1.0, 1.0))]}, Gaps(1.0, 1.0, 1.0, 1.0, 1.0)
    arranged(BoxSpec(blocks, {"A": (1.0, 1.0)}, True, gaps), (9.0, 9.0), None, 0, 0.1)


def round_boxes() -> None:
    from eulermotion.model.regions import Regions
    from eulermotion.smoothing.rounding import Rounding, rounded
    from eulermotion.smoothing.smoother import SmoothOptions

    contours, places = two_boxes(12).contours, np.array([(-6.0, -2.0), (-6.0, 2.0)])
    areas, options = {frozenset("A"): 100.0}, SmoothOptions(method="eulersmooth", iterations=2)
    held = (30.0, 20.0), contours, places, 0.5
    rounded(Regions(contours), Rounding(places, np.ones((2, 2)), {}, areas, False, *held, options))


def place_names() -> None:
    from eulermotion.labels.names.placement import with_names

    with_names(KeyFrames((Frame(0, 0.0, (Panel("", Diagram(), two_discs(12)),)),)))


def place_on_leaders() -> None:
    from eulermotion.labels.space.surroundings import Surroundings

    Surroundings(two_discs(12).contours).under(np.zeros((1, 2)), 1.0)


SELDOM_NEEDED = spread_elements, arrange_boxes, round_boxes, place_on_leaders

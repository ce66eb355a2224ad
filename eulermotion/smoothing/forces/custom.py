"""A user's own force, in plain numpy."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.smoothing.forces import paper
from eulermotion.smoothing.loop import Force
from eulermotion.smoothing.mesh.nodes import Mesh, by_set
from eulermotion.support.errors import InputError

Names = Collection[str] | None


class Nodes:
    """What a force is given: the elements and contour points, for one iteration.

    A force returns an array shaped like `positions`. The four methods give the paper's forces in
    that form, for the elements and sets that are named, or for all.
    """

    def __init__(self, mesh: Mesh, elements: Mapping[str, int]) -> None:
        self._mesh, self._rows_by_name = mesh, elements

    @cached_property
    def positions(self) -> Floats:
        """A row of x and y for each node. Contour points come and go between iterations."""
        return self._mesh.points.copy()

    @cached_property
    def elements(self) -> dict[str, int]:
        """Each element's row. In a layout, the names of one list share theirs."""
        return dict(self._rows_by_name)

    @cached_property
    def contours(self) -> dict[str, list[Ints]]:
        """Each set's rings, as rows in order round the ring."""
        mesh = self._mesh
        return by_set(mesh.set_names, mesh.ring_sets, mesh.ring_starts, mesh.ring_nodes.copy())

    def curve_smoothing(self, *, sets: Names = None) -> Floats:
        return self._exerted(paper.curve_smoothing(self._mesh.rings_of(self._sets(sets))))

    def edge_contraction(self, distance: float, *, sets: Names = None) -> Floats:
        rings = self._mesh.rings_of(self._sets(sets))
        return self._exerted(paper.edge_contraction(_positive(distance), rings))

    def node_node_repulsion(self, distance: float, *, elements: Names = None) -> Floats:
        return self._exerted(paper.node_node_repulsion(_positive(distance), self._rows(elements)))

    def edge_node_repulsion(
        self, distance: float, *, elements: Names = None, sets: Names = None
    ) -> Floats:
        rows, sets = self._rows(elements), self._sets(sets)
        return self._exerted(paper.edge_node_repulsion(_positive(distance), rows, sets=sets))

    def _exerted(self, part: Force) -> Floats:
        force = np.zeros(self._mesh.points.shape)
        part(self._mesh, force)
        return force

    def _sets(self, names: Names) -> Names:
        return None if names is None else _known(names, self._mesh.set_names, "set")

    def _rows(self, names: Names) -> Ints:
        if names is None:
            return np.arange(self._mesh.element_count)
        rows = [self.elements[name] for name in _known(names, self.elements, "element")]
        return np.array(list(dict.fromkeys(rows)), np.int64)


UserForce = Callable[[Nodes], ArrayLike]


def custom(function: UserForce, elements: Mapping[str, int]) -> Force:
    name = getattr(function, "__name__", "a force")

    def exert(mesh: Mesh, force: Floats) -> None:
        given, shape = np.asarray(function(Nodes(mesh, elements)), float), force.shape
        if given.shape != shape:
            raise InputError(f"{name} must return an array of shape {shape}, not {given.shape}")
        if not np.isfinite(np.square(given)).all():
            raise InputError(f"{name} returned a force that is not finite")
        force += given

    return exert


def _positive(distance: float) -> float:
    if not 0 < distance < np.inf:
        raise InputError(f"a force's distance must be positive, not {distance!r}")
    return float(distance)


def _known(names: Collection[str], known: Collection[str], kind: str) -> list[str]:
    listed = [names] if isinstance(names, str) else sorted(set(names))
    for name in listed:
        if name not in known:
            raise InputError(f"a force names the {kind} {name!r}, which the drawing lacks")
    return listed

"""Closing the thin unwanted faces between smooth curves, so that the curves run together."""

import numpy as np

from eulermotion.embedding.curves.distances import signed_distances
from eulermotion.embedding.energy.areas import index_of
from eulermotion.embedding.lattice.cells import Lattice, flippable
from eulermotion.embedding.lattice.tracing import Trace
from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import Coefficients
from eulermotion.support.kernels import allocating_kernel, inner, trailing_zeros

_CELLS = 28_000
_THIN = 2.5  # cells from its border; a piece of a zone that is no deeper is not worth keeping
_BORDER = 0.03  # round the curves, in radii
_WIDENING = 1.5  # how fast cells accept a zone that is not their nearest; faster is more ragged
_LEAST_WIDENING = 0.3  # in cells


def weld(outlines: Coefficients, masks: Array) -> tuple[Trace, int]:
    """Share each unwanted face among its neighbours; also count the cells that none could take."""
    lattice = Lattice(outlines, _BORDER, _CELLS)
    labels = lattice.paint(outlines)
    painted = labels.copy()
    vacant = ~np.isin(labels, masks) | _thin_pieces(lattice, labels)
    cells = lattice.inner[vacant[lattice.inner]]
    gaps = abs(signed_distances(outlines, lattice.positions[cells])[0]) / lattice.spacing
    _flood(labels, lattice.around, masks, vacant, cells, np.ascontiguousarray(gaps.T))

    def crossing(one: Array, other: Array) -> Array:
        signed, _ = signed_distances(outlines, lattice.positions[np.concatenate([one, other])])
        bits = np.arange(len(outlines))[:, None]
        sides = (labels[other] >> bits & 1) - (labels[one] >> bits & 1)
        near, far = ((half * sides).sum(axis=0) for half in np.split(signed, 2, axis=1))
        untouched = (labels[one] == painted[one]) & (labels[other] == painted[other])
        alone = abs(sides).sum(axis=0) == 1
        known = untouched & alone & (near > far)
        return np.where(known, near / np.maximum(near - far, 1e-12), np.nan)

    left = int((~np.isin(labels[cells], masks)).sum())
    return Trace(lattice, labels, len(outlines), crossing), left


def _thin_pieces(lattice: Lattice, labels: Array) -> Array:
    """The cells of thin pieces of zones that have a better piece."""
    from scipy.sparse import coo_array, csgraph

    # The nodes are the stretches of like cells along the rows, which are far fewer than the cells.
    starts = np.append(True, labels[1:] != labels[:-1])
    stretch, rim, links = starts.cumsum() - 1, np.zeros(len(labels), bool), []
    for offset in lattice.around[:3]:
        differs = labels[offset:] != labels[:-offset]
        rim[offset:] |= differs
        rim[:-offset] |= differs
        cells = np.flatnonzero(~differs & (starts[offset:] | starts[:-offset]))
        links.append(stretch[np.array([cells, cells + offset])])
    one, other = np.hstack(links)
    graph = coo_array((np.ones(len(one)), (one, other)), (stretch[-1] + 1,) * 2)
    count, pieces = csgraph.connected_components(graph, directed=False)
    piece = pieces[stretch]
    zones, area = np.empty(count, np.int64), np.bincount(piece)
    zones[piece] = labels
    depth = area / np.maximum(np.bincount(piece[rim], minlength=count), 1)
    order = np.lexsort((-area * depth, zones))
    lesser = np.append(False, np.diff(zones[order]) == 0)
    return (lesser[order.argsort()] & (depth < _THIN))[piece]


@inner
def _cost(gaps: Array, row: int, bits: int) -> float:
    total = 0.0
    while bits:
        total += gaps[row, trailing_zeros(bits)]
        bits &= bits - 1
    return total


@allocating_kernel
def _flood(
    labels: Array, around: Array, masks: Array, vacant: Array, cells: Array, gaps: Array
) -> None:
    # Cells go first to the zone that is nearest to them, and to others only when that fails.
    least = np.empty(len(cells))
    for row in range(len(cells)):
        least[row] = np.inf
        for zone in range(len(masks)):
            least[row] = min(least[row], _cost(gaps, row, masks[zone] ^ labels[cells[row]]))
    tolerance = 0.01
    while tolerance < 1000:
        changed = False
        for step in range(2 * len(cells)):
            row = min(step, 2 * len(cells) - 1 - step)
            cell = cells[row]
            if not vacant[cell]:
                continue
            free, best, choice = flippable(labels, around, cell), least[row] + tolerance, -1
            for turn in range(6):
                other = cell + around[turn]
                bits = labels[other] ^ labels[cell]
                if not vacant[other] and not bits & ~free and _cost(gaps, row, bits) <= best:
                    best, choice = _cost(gaps, row, bits), labels[other]
            if choice >= 0 and index_of(masks, choice) < len(masks):
                labels[cell], vacant[cell], changed = choice, False, True
        if not changed:
            tolerance = _WIDENING * tolerance + _LEAST_WIDENING

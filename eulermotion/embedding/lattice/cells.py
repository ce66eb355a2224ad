"""A hexagonal lattice whose cells hold zones as bit masks, and the outlines that it shows."""

import numpy as np

from eulermotion.geometry.arrays import Array
from eulermotion.geometry.fourier import Coefficients
from eulermotion.support.kernels import kernel

_ROW_HEIGHT = np.sqrt(3) / 2
_RIM = 3  # cells all round that stay outside, so that no kernel needs a bounds check


class Lattice:
    """Cells are numbered along rows that each hold half a cell less than `width`.

    That staggers the rows, and makes each neighbour a constant offset.
    """

    def __init__(self, points: Coefficients, border: float, cells: int) -> None:
        """About so many cells, which cover the points and a border round them."""
        low = complex(points.real.min() - border, points.imag.min() - border)
        high = complex(points.real.max() + border, points.imag.max() + border)
        area = (high - low).real * (high - low).imag
        self.spacing = spacing = float(np.sqrt(area / cells / _ROW_HEIGHT))
        self.origin = low - _RIM * spacing * (1 + 1j)
        span = (high - low) / spacing + 2 * _RIM * (1 + 1j)
        width, rows = int(span.real) + 2, int(span.imag / _ROW_HEIGHT) + 2
        self.width, self.size = width, int(rows * (width - 0.5))
        self.around = np.array([1, width, width - 1, -1, -width, 1 - width])  # in turning order
        self.cell_area = spacing**2 * _ROW_HEIGHT
        row, halves = np.divmod(2 * np.arange(self.size), 2 * width - 1)
        self.positions = self.origin + spacing * (halves / 2 + 1j * _ROW_HEIGHT * row)
        across = (halves >= 2 * _RIM) & (halves < 2 * (width - _RIM))
        self.inner = np.flatnonzero(across & (row >= _RIM) & (row < rows - _RIM))  # may change

    def paint(self, outlines: Coefficients) -> Array:
        """Each cell's mask: bit k is set inside outline k."""
        toggles = np.zeros(self.size + 1, np.int64)
        for bit, outline in enumerate(outlines):
            local = (outline - self.origin) / self.spacing
            x, y = local.real.copy(), local.imag / _ROW_HEIGHT
            _mark_crossings(x, y, self.width, 1 << bit, toggles)
        return np.bitwise_xor.accumulate(toggles[:-1])

    def follow(self, labels: Array, curves: int) -> list[list[Array]]:
        """Each curve's rings, as numbers of points; `ends` says where those lie."""
        found = np.zeros((4 * len(labels), 2), np.int64)
        rings = []
        for curve in range(curves):
            count = _follow(labels, self.around, 1 << curve, np.zeros(len(labels), np.int64), found)
            starts = np.flatnonzero(found[:count, 1])
            rings.append(np.split(found[:count, 0].copy(), starts[1:]) if count else [])
        return rings

    def ends(self, points: Array) -> tuple[Array, Array, Array]:
        """The two cells that each point lies between, and whether it is a junction instead."""
        cell, kind = np.divmod(points, 5)
        return cell, cell + self.around[kind % 3], kind >= 3


@kernel
def _mark_crossings(x: Array, y: Array, width: int, bit: int, toggles: Array) -> None:
    for start in range(len(x)):
        end = (start + 1) % len(x)
        for row in range(int(min(y[start], y[end])) + 1, int(max(y[start], y[end])) + 1):
            at = x[start] + (x[end] - x[start]) * (row - y[start]) / (y[end] - y[start])
            toggles[int(row * (width - 0.5) + at) + 1] ^= bit


@kernel
def flippable(labels: Array, around: Array, cell: int) -> int:
    """The bits that can change at a cell while every set stays one piece without holes.

    They are those for which the six neighbours form one run inside and one outside.
    """
    once = twice = thrice = 0
    previous = labels[cell + around[5]]
    for turn in range(6):
        change = previous ^ labels[cell + around[turn]]
        thrice |= twice & change
        twice |= once & change
        once |= change
        previous ^= change
    return once & ~thrice


@kernel
def _follow(labels: Array, around: Array, bit: int, seen: Array, found: Array) -> int:
    # Point 5c + k lies between cell c and its neighbour k for k < 3. Points 5c + 3 and 5c + 4
    # are in the triangles below c, and are used where three zones meet.
    count = 0
    for start in range(len(labels) - 1):
        if not labels[start] & bit or labels[start + 1] & bit or seen[start]:
            continue
        cell, turn, first = start, 0, count
        while count < len(found) - 1:
            seen[cell] |= turn == 0
            outer, third = cell + around[turn], cell + around[(turn + 1) % 6]
            found[count, 0] = 5 * cell + turn if turn < 3 else 5 * outer + turn - 3
            found[count, 1] = count == first
            count += 1
            if labels[third] != labels[cell] and labels[third] != labels[outer]:
                top = min(cell, min(outer, third))
                level = cell == top + 1 or outer == top + 1 or third == top + 1
                found[count, 0], found[count, 1] = 5 * top + (3 if level else 4), 0
                count += 1
            if labels[third] & bit:
                cell, turn = third, (turn + 5) % 6
            else:
                turn = (turn + 1) % 6
            if cell == start and turn == 0:
                break
    return count

"""An arrangement of boxes, and what it is judged by, as the flat arrays that the kernels read.

An arrangement gives each edge of each rectangle its rank among the upright or the level lines.
Ranks start at 1, as the picture's own edges come first and last. Only edges on one side of one set
may share a rank, which makes an L or a T. Cell k lies between lines k and k + 1.
"""

from typing import NamedTuple

import numpy as np

from eulermotion.geometry.arrays import Array, Floats, Ints

MOST_SETS, MOST_PARTS = 20, 3  # every rectangle has a bit of one signed integer
MOST_LINES = 60  # and so has every cell of a row
UNKNOWN, MARGIN, FALSE = -3, -1, -2  # kinds of zone; a wanted one has the index of its block
ACROSS, DOWN, CHOICES = 0, 1, 2  # the rows of a state

_GAPS = 2 * MOST_LINES * 8  # between lines; neighbours in a plane are few


class Gaps(NamedTuple):
    """In ems."""

    gutter: float  # between two lines
    jog: float  # between two lines of one set
    across: float  # beside a block
    down: float  # above and below it
    name: float  # round a set's name

    def widened(self, times: float) -> "Gaps":
        return Gaps(*(gap * times for gap in self))._replace(jog=self.jog)


class Task(NamedTuple):
    """One step. A block is what a zone holds, and has several shapes to choose from."""

    sets: int
    parts: int  # rectangles in a set
    zones: Ints  # of the blocks, as bits
    supersets: Ints  # by set
    margins: bool
    kinds: Array  # by zone, filled in as zones are met
    first_shapes: Ints  # by block, and one more
    shapes: Floats  # width, height, cost, and where its corner was, with the cost of each em moved
    names: Floats  # by set: width, height, and where it was
    gaps: Gaps
    frame: Floats  # the width and height that cost nothing
    size_cost: float
    old_edges: Floats  # by axis and edge; NaN for a new set
    move_cost: float
    plumpness: float  # times the cost of thin sets


class Work(NamedTuple):
    owners: Ints  # by axis and line: its set
    columns: Ints  # by column, the rectangles that are open there
    toggles: Ints  # by level line, those that start or end there
    rows: Ints  # by set, the cells of the current row that it holds
    upright: Ints  # by row, the lines that are drawn through it
    level: Ints  # by level line, the columns in which it is drawn
    open_rows: Ints  # by row, the rectangles that are open there
    faces: Ints  # the column, row and block of the top left cells of the zones
    seen: Ints  # by block; and last, the number of those cells
    slots: Ints  # by block and then by name: the lines left of, right of, above and below it
    name_lines: Ints  # by set, the level line that its name is on
    pads: Floats  # by block, the room above it and below it
    heads: Ints  # by axis and line, the first of the gaps that end there
    links: Ints  # by axis and gap: the line where it starts, and the next that ends with it
    lengths: Floats  # by axis and gap
    counts: Ints  # of the gaps, by axis
    places: Floats  # by axis and line
    passes: Floats
    pieces: Floats  # signed rectangles, that add up to a set's shape now and before


def work_for(task: Task) -> Work:
    lines, blocks = MOST_LINES + 4, len(task.zones)
    gaps = _GAPS + blocks + task.sets * (task.sets + 3)

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    return Work(
        ints(2, lines),
        ints(lines),
        ints(lines),
        ints(task.sets),
        ints(lines),
        ints(lines),
        ints(lines),
        ints(lines * lines, 3),
        ints(blocks + 1),
        ints(blocks + task.sets, 4),
        ints(task.sets),
        np.zeros((blocks, 2)),
        ints(2, lines),
        ints(2, gaps, 2),
        np.zeros((2, gaps)),
        ints(2),
        np.zeros((2, lines)),
        np.zeros((5, lines)),
        np.zeros((2, 2**MOST_PARTS, 5)),
    )

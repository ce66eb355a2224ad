"""Which zones an arrangement of boxes shows, found by one sweep down its level lines.

A state has a row of ranks for each axis, and a row of choices. Its columns are the edges (by set,
part and side), the blocks, the names of sets, and last the number of lines.
"""

from eulermotion.embedding.boxes.arrays import (
    ACROSS,
    DOWN,
    FALSE,
    MARGIN,
    MOST_SETS,
    UNKNOWN,
    Task,
    Work,
)
from eulermotion.geometry.arrays import Ints
from eulermotion.support.kernels import small_inner, trailing_zeros

# Costs, against 1 for text that is a ninth smaller.
_MISSING, _FALSE = 5.0, 2.5
_MARGIN = 0.1  # for each piece; more gives fewer margins, and more bent boxes
_CORNER = 0.22  # more keeps sets rectangular, and their text smaller
_CORNER_TO_STAY = 0.04  # of the cost of moving a set, or a notch would be a cheap way to stay
_CROSSING = 0.07

_SET_BITS = (1 << MOST_SETS) - 1


@small_inner
def zone_at(column: int, row: int, work: Work) -> int:
    open_here = work.columns[column] & work.open_rows[row]
    return (open_here | open_here >> MOST_SETS | open_here >> 2 * MOST_SETS) & _SET_BITS


@small_inner
def _kind_of(zone: int, task: Task) -> int:
    within = False
    for block in range(len(task.zones)):
        if task.zones[block] == zone:
            return block
        within |= task.zones[block] & zone == zone
    for member in range(task.sets):
        if zone >> member & 1 and task.supersets[member] & ~zone:
            return FALSE
    return MARGIN if zone == 0 or (within and task.margins) else FALSE


@small_inner
def zones_cost(state: Ints, task: Task, work: Work) -> tuple[float, int]:
    """The cost of the arrangement's lines and zones, and how many of those are wrong."""
    columns, rows, blocks = state[ACROSS, -1], state[DOWN, -1], len(task.zones)
    for line in range(max(columns, rows) + 2):
        work.columns[line] = work.toggles[line] = 0
    for own in range(task.sets):
        work.rows[own] = 0
        for part in range(task.parts):
            bit, first = 1 << (own + MOST_SETS * part), 2 * (own * task.parts + part)
            for edge in range(first, first + 2):
                work.columns[state[ACROSS, edge]] ^= bit
                work.toggles[state[DOWN, edge]] ^= bit
                work.owners[ACROSS, state[ACROSS, edge]] = own
                work.owners[DOWN, state[DOWN, edge]] = own
    for column in range(1, columns + 1):
        work.columns[column] ^= work.columns[column - 1]
    for block in range(blocks):
        work.seen[block] = task.zones[block] == 0

    cost, wrong, faces, corner = 0.0, 0, 0, 2 * (_CORNER + _CORNER_TO_STAY * task.move_cost)
    for row in range(1, rows + 1):
        own, cells = work.owners[DOWN, row], 0
        work.open_rows[row] = work.open_rows[row - 1] ^ work.toggles[row]
        for part in range(task.parts):
            if work.open_rows[row] >> (own + MOST_SETS * part) & 1:
                first = 2 * (own * task.parts + part)
                cells |= (1 << state[ACROSS, first + 1]) - (1 << state[ACROSS, first])
        drawn = work.level[row] = cells ^ work.rows[own]
        work.rows[own] = cells
        work.upright[row] = work.upright[row - 1] ^ drawn ^ drawn << 1
        starts = drawn & (work.upright[row] | ~(drawn << 1))
        while starts:
            column = trailing_zeros(starts)
            starts &= starts - 1
            cost += _CROSSING if drawn << 1 >> column & 1 else corner
            zone = zone_at(column, row, work)
            if task.kinds[zone] == UNKNOWN:
                task.kinds[zone] = _kind_of(zone, task)
            kind = task.kinds[zone]
            if kind >= 0:
                work.seen[kind] = 1
                work.faces[faces, 0], work.faces[faces, 1], work.faces[faces, 2] = column, row, kind
                faces += 1
            elif kind == FALSE:
                cost, wrong = cost + _FALSE, wrong + 1
            elif zone:
                cost += _MARGIN
    work.seen[blocks] = faces
    for block in range(blocks):
        if not work.seen[block]:
            cost, wrong = cost + _MISSING, wrong + 1
    return cost, wrong

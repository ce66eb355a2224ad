"""Simulated annealing of the order of the boxes' edges, and of the places of blocks and names."""

import numpy as np

from eulermotion.embedding.boxes.arrays import (
    ACROSS,
    CHOICES,
    DOWN,
    MOST_LINES,
    MOST_SETS,
    Task,
    Work,
)
from eulermotion.embedding.boxes.room import room_cost
from eulermotion.embedding.boxes.zones import zones_cost
from eulermotion.geometry.arrays import Ints
from eulermotion.support.kernels import kernel, small_inner

# Of a hundred moves, where each kind ends. The rest give a block another shape.
_SLIDE, _UNTIE, _TIE, _ARM, _DROP, _JUMP, _NAME, _CELL = 36, 52, 58, 68, 70, 75, 82, 90
_MOST_GAIN = 0.8  # in room; a move whose zones cost more than that is refused unmeasured
_COLD = 0.025  # the heat at the end
_NAME_CELLS = 5
_OPEN, _OPEN_MISSING = 6, 35  # of a hundred moves, that open a zone elsewhere; and a missing one
_CELLS_TRIED = 10


@small_inner
def _below(limit: int, random: Ints) -> int:
    """A xorshift generator. Signed overflow, as in a congruential one, is undefined in numba."""
    bits = random[0] ^ random[0] << 13
    bits ^= bits >> 7 & (1 << 57) - 1
    random[0] = bits = bits ^ bits << 17
    return (bits >> 33 & 0x7FFFFFFF) * limit >> 31


@small_inner
def _shift(state: Ints, axis: int, start: int, by: int, task: Task) -> None:
    """Renumber the lines from `start` on, and the cells that follow them."""
    stop = 2 * task.sets * task.parts + len(task.zones) + task.sets * (axis == ACROSS)
    for index in range(stop):
        state[axis, index] += by * (state[axis, index] >= start)
    state[axis, -1] += by


@small_inner
def _put(state: Ints, axis: int, edge: int, line: int, new: bool, task: Task) -> None:
    """Take an edge to a line, or to a `new` line just before it."""
    if new:
        _shift(state, axis, line, 1, task)
    old, state[axis, edge] = state[axis, edge], line
    first = edge - edge % (2 * task.parts)
    for other in range(first, first + 2 * task.parts):
        if state[axis, other] == old:
            return
    _shift(state, axis, old, -1, task)


@small_inner
def _moved_edge(state: Ints, task: Task, kind: int, own: int, random: Ints) -> None:
    axis, side, first = _below(2, random), _below(2, random), 2 * own * task.parts
    edge = first + 2 * _below(task.parts, random) + side
    if kind >= _UNTIE:
        line = state[axis, first + 2 * _below(task.parts, random) + side]
        _put(state, axis, edge, line, False, task)
        return
    lines, tied = state[axis, -1], 0
    reach = 1 + _below(2 if _below(2, random) else lines, random)
    line = state[axis, edge] + (reach + 1 if _below(2, random) else -reach)
    for other in range(first, first + 2 * task.parts):
        tied |= (kind < _SLIDE and state[axis, other] == state[axis, edge]) << (other - first)
    _put(state, axis, edge, min(max(line, 1), lines + 1), True, task)
    for other in range(first, first + 2 * task.parts):
        if tied >> (other - first) & 1:
            _put(state, axis, other, state[axis, edge], False, task)


@small_inner
def _moved_part(state: Ints, task: Task, kind: int, own: int, random: Ints) -> None:
    """A part becomes an arm of another, or is dropped; or the whole set starts again elsewhere."""
    first, chosen = 2 * own * task.parts, _below(task.parts, random)
    part = first + 2 * chosen
    model = first + 2 * ((chosen + 1 + _below(task.parts - 1, random)) % task.parts)
    for axis in range(2):
        for side in range(2):
            _put(state, axis, part + side, state[axis, model + side], False, task)
    if kind < _ARM:
        axis, side = _below(2, random), _below(2, random)
        at, lines = state[axis, part + side], state[axis, -1]
        line = at + 1 + _below(lines + 1 - at, random) if side else 1 + _below(at, random)
        _put(state, axis, part + side, line, True, task)
        sides = 1 + _below(3, random)
        for side in range(2):
            low, high = state[1 - axis, part], state[1 - axis, part + 1]
            if sides >> side & 1:
                _put(state, 1 - axis, part + side, low + 1 + _below(high - low, random), True, task)
    elif kind >= _DROP:
        for axis in range(2):
            _put(state, axis, part, 1 + _below(state[axis, -1] + 1, random), True, task)
            beyond = _below(1 + _below(state[axis, -1] + 1 - state[axis, part], random), random)
            _put(state, axis, part + 1, state[axis, part] + 1 + beyond, True, task)
            for other in range(first, first + 2 * task.parts):
                _put(state, axis, other, state[axis, part + other % 2], False, task)


@small_inner
def _holds(state: Ints, part: int, block: int) -> bool:
    """Whether a rectangle holds the cell that a block has chosen."""
    across = state[ACROSS, part] <= state[ACROSS, block] < state[ACROSS, part + 1]
    return across and state[DOWN, part] <= state[DOWN, block] < state[DOWN, part + 1]


@small_inner
def _sets_to_change(state: Ints, task: Task, block: int, zone: int) -> int:
    found = 0
    for part in range(task.sets * task.parts):
        found |= _holds(state, 2 * part, block) << part // task.parts
    return found ^ zone


@small_inner
def _into_cell(state: Ints, task: Task, axis: int, edge: int, block: int, inside: bool) -> None:
    """An edge halves the block's cell, and the block takes the half inside or outside it."""
    _put(state, axis, edge, state[axis, block] + 1, True, task)
    state[axis, block] += (edge & 1 == 0) == inside


@small_inner
def _reached(state: Ints, task: Task, own: int, block: int, random: Ints) -> None:
    """A set takes in the block's cell, with a whole side or with an arm."""
    first, chosen = 2 * own * task.parts, _below(task.parts, random)
    part, arm = first + 2 * chosen, _below(2, random)
    model = first + 2 * ((chosen + 1 + _below(task.parts - 1, random)) % task.parts)
    for axis in range(2):
        for side in range(2 * arm):
            _put(state, axis, part + side, state[axis, model + side], False, task)
    for axis in range(2):
        for side in range(2):
            line, tied = state[axis, part + side], 0
            beyond = (line <= state[axis, block]) == (side == 1)
            across = state[axis, part] <= state[axis, block] < state[axis, part + 1]
            if beyond or (arm and across and _below(2, random)):
                for other in range(first + side, first + 2 * task.parts, 2):
                    tied |= (not arm and state[axis, other] == line) << (other - first)
                _into_cell(state, task, axis, part + side, block, True)
                for other in range(first, first + 2 * task.parts):
                    if tied >> (other - first) & 1:
                        _put(state, axis, other, state[axis, part + side], False, task)


@small_inner
def _withdrawn(state: Ints, task: Task, own: int, block: int, random: Ints) -> None:
    """A set gives up the block's cell, with a whole side or with a corner."""
    way, before = _below(4, random), -1
    for part in range(2 * own * task.parts, 2 * (own + 1) * task.parts, 2):
        if not _holds(state, part, block):
            continue
        if before >= 0 and _below(2, random):
            _put(state, way >> 1, part + (way & 1), state[way >> 1, before], False, task)
        else:
            way = _below(4, random)
            _into_cell(state, task, way >> 1, part + (way & 1), block, False)
        before = part + (way & 1)


@small_inner
def _opened(state: Ints, task: Task, index: int, random: Ints) -> bool:
    """Open a zone in a cell that differs from it by few sets. False if that breaks a shape."""
    block, fewest, x, y = 2 * task.sets * task.parts + index, MOST_SETS + 1, 0, 0
    for _ in range(_CELLS_TRIED):
        for axis in range(2):
            state[axis, block] = _below(state[axis, -1] + 1, random)
        wrong, count = _sets_to_change(state, task, block, task.zones[index]), 0
        while wrong:
            wrong, count = wrong & wrong - 1, count + 1
        if 0 < count < fewest:
            fewest, x, y = count, state[ACROSS, block], state[DOWN, block]
    state[ACROSS, block], state[DOWN, block] = x, y
    wrong = _sets_to_change(state, task, block, task.zones[index])
    for own in range(task.sets):
        if wrong >> own & 1:
            if task.zones[index] >> own & 1:
                _reached(state, task, own, block, random)
            else:
                _withdrawn(state, task, own, block, random)
            if not _is_one_shape(state, task, own):
                return False
    return True


@small_inner
def _is_one_shape(state: Ints, task: Task, own: int) -> bool:
    """Whether the set's rectangles are joined by their overlaps."""
    first, joins = 2 * own * task.parts, 0
    for one in range(first, first + 2 * task.parts, 2):
        for other in range(first, one + 2, 2):
            meet = True
            for axis in range(2):
                low = max(state[axis, one], state[axis, other])
                meet &= low < min(state[axis, one + 1], state[axis, other + 1])
            if one == other and not meet:
                return False
            joins += meet and one != other
    return joins >= task.parts - 1 and max(state[ACROSS, -1], state[DOWN, -1]) <= MOST_LINES


@small_inner
def _moved_content(state: Ints, task: Task, kind: int, own: int, random: Ints) -> None:
    first, block = 2 * task.sets * task.parts, _below(len(task.zones), random)
    if kind < _NAME:
        name, edge = first + len(task.zones) + own, _below(2 * task.parts, random)
        left = 2 * own * task.parts + edge - edge % 2
        cells = state[ACROSS, left + 1] - state[ACROSS, left]
        state[ACROSS, name] = state[ACROSS, left] + _below(cells, random)
        state[DOWN, name], state[CHOICES, name] = _below(_NAME_CELLS, random), edge
    elif kind < _CELL:
        for axis in range(2):
            state[axis, first + block] = _below(state[axis, -1] + 1, random)
        state[CHOICES, first + block] ^= _below(2, random)
    if kind >= _CELL or (kind >= _NAME and _below(2, random)):
        shapes = task.first_shapes[block + 1] - task.first_shapes[block]
        way = state[CHOICES, first + block] & 1
        state[CHOICES, first + block] = 2 * _below(shapes, random) + way


@small_inner
def _copy(source: Ints, target: Ints) -> None:
    for row in range(3):
        for index in range(source.shape[1]):
            target[row, index] = source[row, index]


@kernel
def anneal(
    states: Ints, task: Task, work: Work, moves: int, hot: float, strictness: float, random: Ints
) -> tuple[float, int]:
    """The cost and the wrong zones of the best state that was met.

    `states` has the start, and room for two more. The best replaces the start, and `work` is left
    describing it. By the end, `strictness` has been added to the cost of a wrong zone.
    """
    best, now, new = states[0], states[1], states[2]
    _copy(best, now)
    least, fewest, cost, room = np.inf, 1 << 30, np.inf, 0.0
    blocks, missing, faults = len(task.zones), -1, 0
    for move in range(moves + 2):
        again = move == 0 or move > moves
        _copy(best if again else now, new)
        kind, own = _below(100, random), _below(task.sets, random)
        if again:
            cost = np.inf
        elif _below(100, random) < (_OPEN_MISSING if missing >= 0 else _OPEN):
            if not _opened(new, task, missing if missing >= 0 else _below(blocks, random), random):
                continue
        elif kind >= _JUMP:
            _moved_content(new, task, kind, own, random)
        else:
            if kind < _TIE:
                _moved_edge(new, task, kind, own, random)
            else:
                _moved_part(new, task, kind, own, random)
            if not _is_one_shape(new, task, own):
                continue
        heat = hot * (_COLD / hot) ** (move / (moves + 1))
        limit = cost - heat * np.log((1 + _below(1 << 20, random)) / (1 << 20))
        lines, wrong = zones_cost(new, task, work)
        limit -= strictness * move / (moves + 1) * (wrong - faults)
        if lines + room - _MOST_GAIN > limit:
            continue
        needed = room_cost(new, task, work, limit - lines)
        if lines + needed <= limit:
            now, new, cost, room = new, now, lines + needed, needed
            faults, missing, first = wrong, -1, _below(blocks, random)
            for block in range(first, first + blocks * (wrong > 0)):
                missing = missing if work.seen[block % blocks] else block % blocks
            if wrong < fewest or (wrong == fewest and cost < least) or again:
                _copy(now, best)
                least, fewest = cost, wrong
    return least, fewest

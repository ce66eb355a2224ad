"""The room that an arrangement needs: least gaps between its lines, and longest paths over them."""

import numpy as np

from eulermotion.embedding.boxes.arrays import ACROSS, CHOICES, DOWN, Task, Work
from eulermotion.embedding.boxes.zones import zone_at
from eulermotion.geometry.arrays import Floats, Ints
from eulermotion.support.kernels import small_inner, trailing_zeros

# Costs, in the units of `zones.py`.
_COMPACT = 0.9  # for the width and the height, even where they do not limit the text
_AREA = 0.5  # for the sets' areas; more leaves less of them empty
_THIN = 0.6  # for the logarithm of how much longer a line is than it would be round a square
_NAME_BELOW, _NAME_IN_ANOTHER = 0.2, 0.12
_NAME_MOVE = 0.006  # for each em, as a share of the cost of moving a whole set

NAME_INSET = 0.75  # ems from a name to a corner or a crossing


@small_inner
def _span(first: int, stop: int) -> int:
    return (1 << stop) - (1 << first)


@small_inner
def _gap(axis: int, start: int, end: int, length: float, work: Work) -> None:
    gap = work.counts[axis]
    work.links[axis, gap, 0], work.links[axis, gap, 1] = start, work.heads[axis, end]
    work.lengths[axis, gap], work.heads[axis, end] = length, gap
    work.counts[axis] = gap + 1


@small_inner
def _gaps_between(axis: int, lines: int, length: float, work: Work) -> None:
    """From each of some lines, which are bits, to the next."""
    last = 0
    while lines:
        line = trailing_zeros(lines)
        if last:
            _gap(axis, last, line, length, work)
        lines, last = lines & lines - 1, line


@small_inner
def _widened(left: int, right: int, walls: int, columns: int) -> tuple[int, int]:
    while left > 0 and not walls >> left & 1:
        left -= 1
    while right <= columns and not walls >> right & 1:
        right += 1
    return left, right


@small_inner
def _heightened(top: int, bottom: int, span: int, rows: int, work: Work) -> tuple[int, int]:
    while top > 0 and not work.level[top] & span:
        top -= 1
    while bottom <= rows and not work.level[bottom] & span:
        bottom += 1
    return top, bottom


@small_inner
def _line_gaps(state: Ints, task: Task, work: Work) -> None:
    rows, drawn = state[DOWN, -1], 0
    for axis in range(2):
        work.counts[axis] = 0
        for line in range(state[axis, -1] + 2):
            work.heads[axis, line] = -1
    for row in range(1, rows + 1):
        drawn |= work.upright[row]
        cells, above = work.level[row], row - 1
        cells |= cells << 1 | cells >> 1
        while cells and above:
            if cells & work.level[above]:
                own = work.owners[DOWN, above] == work.owners[DOWN, row]
                _gap(DOWN, above, row, task.gaps.jog if own else task.gaps.gutter, work)
                cells &= ~work.level[above]
            above -= 1
    _gaps_between(ACROSS, drawn, task.gaps.gutter, work)
    for axis in range(2):
        for own in range(task.sets):
            lines = 0
            for edge in range(2 * own * task.parts, 2 * (own + 1) * task.parts):
                lines |= 1 << state[axis, edge]
            _gaps_between(axis, lines, task.gaps.jog, work)


@small_inner
def _name_slots(state: Ints, task: Task, work: Work) -> float:
    """A name lies on a level stretch of its own line that nothing crosses."""
    blocks, cost = len(task.zones), 0.0
    first = 2 * task.sets * task.parts + blocks
    for own in range(task.sets):
        edge = 2 * own * task.parts + state[CHOICES, first + own]
        for other in range(2 * own * task.parts, 2 * (own + 1) * task.parts, 2):
            edge = edge if work.level[state[DOWN, edge]] else other
        row, left = state[DOWN, edge], state[ACROSS, first + own]
        if not work.level[row] >> left & 1:
            left = trailing_zeros(work.level[row])
        walls = work.upright[row] | work.upright[row - 1]
        start, right = _widened(left, left + 1, walls, state[ACROSS, -1])
        if state[DOWN, first + own]:  # so many cells, and not the whole stretch
            right = min(right, left + state[DOWN, first + own])
        else:
            left = start
        top, bottom = _heightened(row - 1, row + 1, _span(left, right), state[DOWN, -1], work)
        slot, half = blocks + own, task.names[own, 1] / 2 + task.gaps.name
        work.slots[slot, 0], work.slots[slot, 1], work.name_lines[own] = left, right, row
        work.slots[slot, 2], work.slots[slot, 3] = top, bottom
        _gap(ACROSS, left, right, task.names[own, 0] + 2 * NAME_INSET, work)
        _gap(DOWN, top, row, half, work)
        _gap(DOWN, row, bottom, half, work)
        for other in range(own):
            if work.slots[blocks + other, 0] < right and left < work.slots[blocks + other, 1]:
                apart, line = half + task.names[other, 1] / 2, work.name_lines[other]
                if line != row:
                    _gap(DOWN, min(line, row), max(line, row), apart, work)
        foreign = zone_at(left, row, work) & ~task.supersets[own]
        cost += _NAME_BELOW * (edge & 1) + _NAME_IN_ANOTHER * (foreign != 0)
    return cost


@small_inner
def _block_slots(state: Ints, task: Task, work: Work) -> float:
    """A block stands in a largest rectangle of its zone, grown from the cell that it has chosen."""
    columns, rows, blocks, cost = state[ACROSS, -1], state[DOWN, -1], len(task.zones), 0.0
    first = 2 * task.sets * task.parts
    for block in range(blocks):
        if not work.seen[block]:
            continue
        left, top = state[ACROSS, first + block], state[DOWN, first + block]
        if zone_at(left, top, work) != task.zones[block]:
            nearest, x, y = 1 << 30, 0, 0
            for face in range(work.seen[blocks]):
                if work.faces[face, 2] == block:
                    away = abs(work.faces[face, 0] - left) + abs(work.faces[face, 1] - top)
                    if away < nearest:
                        nearest, x, y = away, work.faces[face, 0], work.faces[face, 1]
            left, top = state[ACROSS, first + block], state[DOWN, first + block] = x, y
        choice, right, bottom, walls = state[CHOICES, first + block], left + 1, top + 1, 0
        if choice & 1:
            top, bottom = _heightened(top, bottom, 1 << left, rows, work)
        for row in range(top, bottom):
            walls |= work.upright[row]
        left, right = _widened(left, right, walls, columns)
        top, bottom = _heightened(top, bottom, _span(left, right), rows, work)
        above = below = task.gaps.down
        for own in range(task.sets):
            slot, line = blocks + own, work.name_lines[own]
            if work.slots[slot, 0] < right and left < work.slots[slot, 1]:
                half = task.names[own, 1] / 2 + task.gaps.name
                if line <= top < work.slots[slot, 3]:
                    above = max(above, half)
                elif work.slots[slot, 2] < bottom <= line:
                    below = max(below, half)
        work.slots[block, 0], work.slots[block, 1] = left, right
        work.slots[block, 2], work.slots[block, 3] = top, bottom
        work.pads[block, 0], work.pads[block, 1] = above, below
        shape = task.first_shapes[block] + (choice >> 1)
        _gap(ACROSS, left, right, task.shapes[shape, 0] + 2 * task.gaps.across, work)
        _gap(DOWN, top, bottom, task.shapes[shape, 1] + above + below, work)
        cost += task.shapes[shape, 2]
    return cost


@small_inner
def _pushed_on(axis: int, last: int, places: Floats, work: Work) -> None:
    for line in range(1, last + 1):
        place, gap = max(places[line], places[line - 1]), work.heads[axis, line]
        while gap >= 0:
            place = max(place, places[work.links[axis, gap, 0]] + work.lengths[axis, gap])
            gap = work.links[axis, gap, 1]
        places[line] = place


@small_inner
def _pushed_back(axis: int, last: int, places: Floats, work: Work) -> None:
    for line in range(last, 0, -1):
        places[line - 1], gap = min(places[line - 1], places[line]), work.heads[axis, line]
        while gap >= 0:
            start = work.links[axis, gap, 0]
            places[start] = min(places[start], places[line] - work.lengths[axis, gap])
            gap = work.links[axis, gap, 1]


@small_inner
def _place_lines(axis: int, extent: float, state: Ints, task: Task, work: Work) -> None:
    """Roughly, as near to their old places as the gaps allow. `passes[axis]` has the least."""
    last, least = state[axis, -1] + 1, work.passes[axis]
    most, on, back = work.passes[2], work.passes[3], work.passes[4]
    for line in range(last + 1):
        most[line], back[line] = extent, np.nan
    _pushed_back(axis, last, most, work)
    if task.move_cost:
        for edge in range(2 * task.sets * task.parts):
            if task.old_edges[axis, edge] == task.old_edges[axis, edge]:
                back[state[axis, edge]] = task.old_edges[axis, edge] + extent / 2
        back[0], back[last] = 0.0, extent
        for line in range(1, last):
            back[line] = back[line] if back[line] == back[line] else back[line - 1]
        # The median of three forgets the old place of a line that has gone elsewhere.
        for line in range(last + 1):
            a, b, c = back[max(line - 1, 0)], back[line], back[min(line + 1, last)]
            on[line] = min(max(max(min(a, b), min(max(a, b), c)), least[line]), most[line])
        for line in range(last + 1):
            back[line] = on[line]
        _pushed_on(axis, last, on, work)
        _pushed_back(axis, last, back, work)
        least, most = back, on
    for line in range(last + 1):
        work.places[axis, line] = (least[line] + most[line] - extent) / 2


@small_inner
def _pieces(own: int, old: bool, state: Ints, task: Task, work: Work) -> int:
    """A set's rectangles and their overlaps, with the signs of inclusion and exclusion."""
    pieces, count = work.pieces[int(old)], 0
    for part in range(task.parts):
        edge = 2 * (own * task.parts + part)
        for side in range(4):
            axis, at = side >> 1, edge + (side & 1)
            pieces[count, side] = (
                task.old_edges[axis, at] if old else work.places[axis, state[axis, at]]
            )
        within = pieces[count, 0] >= pieces[0, 0] and pieces[count, 1] <= pieces[0, 1]
        if (
            part
            and within
            and pieces[count, 2] >= pieces[0, 2]
            and pieces[count, 3] <= pieces[0, 3]
        ):
            continue
        pieces[count, 4] = 1.0
        for other in range(count):
            both = count + 1 + other
            for side in range(0, 4, 2):
                pieces[both, side] = max(pieces[count, side], pieces[other, side])
                pieces[both, side + 1] = min(pieces[count, side + 1], pieces[other, side + 1])
            pieces[both, 4] = -pieces[other, 4]
        count = 2 * count + 1
    return count


@small_inner
def _overlap(one: Floats, other: Floats) -> float:
    width = min(one[1], other[1]) - max(one[0], other[0])
    height = min(one[3], other[3]) - max(one[2], other[2])
    return max(width, 0.0) * max(height, 0.0) * one[4]


@small_inner
def _away(axis: int, slot: int, size: float, old: float, work: Work) -> float:
    """How far something must move to be between the lines of its slot."""
    start = work.places[axis, work.slots[slot, 2 * axis]]
    return max(start - old, old + size - work.places[axis, work.slots[slot, 2 * axis + 1]], 0.0)


@small_inner
def _shapes_cost(state: Ints, task: Task, work: Work) -> float:
    """For the areas of the sets, and for all that has moved."""
    cost, blocks, now, old = 0.0, len(task.zones), work.pieces[0], work.pieces[1]
    for own in range(task.sets):
        count, area, girth = _pieces(own, False, state, task, work), 0.0, 0.0
        for piece in range(count):
            part = _overlap(now[piece], now[piece])
            if part:
                area += part
                sides = now[piece, 1] - now[piece, 0] + now[piece, 3] - now[piece, 2]
                girth += sides * now[piece, 4]
        cost += _AREA * area / (task.frame[0] * task.frame[1])
        cost += _THIN * task.plumpness * np.log(girth**2 / 4 / area)
        if task.old_edges[0, 2 * own * task.parts] == task.old_edges[0, 2 * own * task.parts]:
            common = 0.0
            for other in range(_pieces(own, True, state, task, work)):
                area += _overlap(old[other], old[other])
                for piece in range(count):
                    common += _overlap(now[piece], old[other]) * old[other, 4]
            cost += task.move_cost * (1 - common / (area - common))
        if task.names[own, 2] == task.names[own, 2]:
            away = _away(ACROSS, blocks + own, task.names[own, 0], task.names[own, 2], work)
            away += abs(work.places[DOWN, work.name_lines[own]] - task.names[own, 3])
            cost += task.move_cost * _NAME_MOVE * away
    for block in range(blocks):
        shape = task.first_shapes[block] + (state[CHOICES, 2 * task.sets * task.parts + block] >> 1)
        if work.seen[block] and task.shapes[shape, 5]:
            for axis in range(2):
                size, was = task.shapes[shape, axis], task.shapes[shape, 3 + axis]
                cost += task.shapes[shape, 5] * _away(axis, block, size, was, work)
    return cost


@small_inner
def room_cost(state: Ints, task: Task, work: Work, limit: float) -> float:
    """It follows `zones_cost`, and may stop as soon as it is past the `limit`."""
    _line_gaps(state, task, work)
    cost, scale = _name_slots(state, task, work) + _block_slots(state, task, work), 1.0
    for axis in range(2):
        last = state[axis, -1] + 1
        for line in range(last + 1):
            work.passes[axis, line] = 0.0
        _pushed_on(axis, last, work.passes[axis], work)
        share = work.passes[axis, last] / task.frame[axis]
        cost, scale = cost + _COMPACT * np.log(share), max(scale, share)
    cost += task.size_cost * np.log(scale)
    if cost > limit:
        return cost
    for axis in range(2):
        least = work.passes[axis, state[axis, -1] + 1]
        extent = scale * task.frame[axis] if task.move_cost else least
        _place_lines(axis, extent, state, task, work)
    return cost + _shapes_cost(state, task, work)

"""A formula set in lines: where its panels, signs and grouping outlines go."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import shifted
from eulermotion.model.states import Formula

ARROWS = ("implies", "iff")

# As multiples of a sign's height.
SIGN_ROOM = 1.35  # the width of an operator with the space on either side
NOT_ROOM = 1.2
GROUP_PADDING = 0.35
LINE_GAP = 0.35
_STACKED_ARROW = 0.8  # the height of its line


@dataclass(frozen=True)
class Term:
    """A formula reduced to its shape. A panel has no `op`; it and a constant have a size."""

    op: str = ""
    args: "tuple[Term, ...]" = ()
    size: Point = (0.0, 0.0)


@dataclass(frozen=True)
class TypesetTerm:
    """A term as set, with its top left corner at the origin. Each list is in reading order."""

    size: Point
    panels: tuple[Box, ...] = ()  # which may be larger than was asked, so as to be in line
    signs: tuple[Point, ...] = ()
    groups: tuple[Box, ...] = ()  # an outer one before those inside it


def is_grouped(operand: Term | Formula) -> bool:
    """A negation binds tightly, so only an operand with an infix operator is outlined."""
    return len(operand.args) > 1


def typeset(term: Term, limit: float, sign: float, stacked: bool = False) -> TypesetTerm:
    """Set a term in lines no wider than `limit`, where that can be done.

    The panels of a line get one height. `sign` is that of an operator. If `stacked`, a long
    implication breaks at its arrow, and not within its operands.
    """
    boxes = _typeset(term, limit, sign, stacked).panels
    lines = [round((top + bottom) / sign, 6) for _, top, _, bottom in boxes]
    tallest: dict[float, float] = {}
    for line, box in zip(lines, boxes, strict=True):
        tallest[line] = max(tallest.get(line, 0.0), box[3] - box[1])
    return _typeset(_with_heights(term, map(tallest.__getitem__, lines)), limit, sign, stacked)


def _with_heights(term: Term, heights: Iterator[float]) -> Term:
    if not term.op:
        return Term(size=(term.size[0], next(heights)))
    return Term(term.op, tuple(_with_heights(arg, heights) for arg in term.args), term.size)


def _typeset(term: Term, limit: float, sign: float, stacked: bool) -> TypesetTerm:
    if not term.args:
        return _sign(*term.size) if term.op else _panel(*term.size)
    if term.op == "not":
        room = NOT_ROOM * sign
        return _row([_sign(room, sign), _operand(term.args[0], limit - room, sign, stacked)])
    room = SIGN_ROOM * sign
    if term.op in ARROWS and not stacked:
        return _side_by_side(term, limit - room, sign)
    # Each line of a broken term begins with a sign, or with room for one.
    indent = room if term.op in ("and", "or") and _unbroken_width(term, sign) > limit else 0.0
    blocks = [_operand(arg, limit - indent, sign, stacked) for arg in term.args]
    if sum(block.size[0] + room for block in blocks) - room > limit:
        limit -= indent
    lines = _break_lines([block.size[0] for block in blocks], limit, room)
    blocks, rows = _in_columns(blocks, lines, limit, room), []
    for line in lines:
        parts = [part for index in line for part in (_sign(room, sign), blocks[index])]
        rows.append(parts[1:] if line[0] == 0 else parts)
    if len(rows) == 1:
        return _row(rows[0])
    if term.op in ARROWS:
        return _column([blocks[0], _sign(room, _STACKED_ARROW * sign), blocks[1]], sign)
    # The first line is indented by the sign that opens each later line, so that panels align.
    rows[0].insert(0, TypesetTerm((room, 0.0)))
    return _column([_row(parts) for parts in rows], sign, flush_left=True)


def _unbroken_width(term: Term, sign: float) -> float:
    if not term.args:
        return term.size[0]
    signs = NOT_ROOM if term.op == "not" else SIGN_ROOM * (len(term.args) - 1)
    outlines = 2 * GROUP_PADDING * sum(map(is_grouped, term.args))
    return sign * (signs + outlines) + sum(_unbroken_width(arg, sign) for arg in term.args)


def _sign(width: float, height: float) -> TypesetTerm:
    return TypesetTerm((width, height), signs=((width / 2, height / 2),))


def _panel(width: float, height: float) -> TypesetTerm:
    return TypesetTerm((width, height), panels=((0.0, 0.0, width, height),))


def _in_columns(
    blocks: list[TypesetTerm], lines: Sequence[Sequence[int]], limit: float, room: float
) -> list[TypesetTerm]:
    """Panels under each other get one width, if the lines can bear it."""
    rows = ([blocks[index].size[0] for index in line] for line in lines)
    widths = [*map(max, zip_longest(*rows, fillvalue=0.0))]
    if any(block.signs for block in blocks) or sum(widths) + room * (len(widths) - 1) > limit:
        return blocks
    return [_panel(widths[k], blocks[n].size[1]) for line in lines for k, n in enumerate(line)]


def _side_by_side(term: Term, limit: float, sign: float) -> TypesetTerm:
    """The shorter operand is set first, in its share of the width, and the other in the rest."""
    lengths = [_leaves(arg) for arg in term.args]
    first = lengths.index(min(lengths))
    short = _operand(term.args[first], limit * lengths[first] / sum(lengths), sign, False)
    long = _operand(term.args[1 - first], limit - short.size[0], sign, False)
    arrow = _sign(SIGN_ROOM * sign, sign)
    return _row([long, arrow, short] if first else [short, arrow, long])


def _leaves(term: Term) -> int:
    return sum(map(_leaves, term.args)) or 1


def _operand(term: Term, limit: float, sign: float, stacked: bool) -> TypesetTerm:
    if not is_grouped(term):
        return _typeset(term, limit, sign, stacked)
    padding = GROUP_PADDING * sign
    inner = _typeset(term, limit - 2 * padding, sign, stacked)
    size = (inner.size[0] + 2 * padding, inner.size[1] + 2 * padding)
    outline = TypesetTerm(size, groups=((0.0, 0.0, *size),))
    return _joined(size, [(outline, (0.0, 0.0)), (inner, (padding, padding))])


def _break_lines(widths: Sequence[float], limit: float, room: float) -> list[list[int]]:
    """The fewest lines that fit, made as even as they can be."""

    def greedy(most: int) -> list[list[int]]:
        lines, used = [[0]], widths[0]
        for index, width in enumerate(widths[1:], 1):
            if used + room + width > limit or len(lines[-1]) == most:
                lines.append([])
                used = -room
            lines[-1].append(index)
            used += room + width
        return lines

    fewest = greedy(len(widths))
    even = greedy(math.ceil(len(widths) / len(fewest)))
    return even if len(even) == len(fewest) else fewest


def _row(blocks: Sequence[TypesetTerm]) -> TypesetTerm:
    height = max(block.size[1] for block in blocks)
    placed, x = [], 0.0
    for block in blocks:
        placed.append((block, (x, (height - block.size[1]) / 2)))
        x += block.size[0]
    return _joined((x, height), placed)


def _column(blocks: Sequence[TypesetTerm], sign: float, flush_left: bool = False) -> TypesetTerm:
    width = max(block.size[0] for block in blocks)
    placed, y = [], 0.0
    for block in blocks:
        placed.append((block, (0.0 if flush_left else (width - block.size[0]) / 2, y)))
        y += block.size[1] + LINE_GAP * sign
    return _joined((width, y - LINE_GAP * sign), placed)


def _joined(size: Point, placed: Sequence[tuple[TypesetTerm, Point]]) -> TypesetTerm:
    return TypesetTerm(
        size,
        tuple(shifted(box, corner) for block, corner in placed for box in block.panels),
        tuple((x + dx, y + dy) for block, (dx, dy) in placed for x, y in block.signs),
        tuple(shifted(box, corner) for block, corner in placed for box in block.groups),
    )

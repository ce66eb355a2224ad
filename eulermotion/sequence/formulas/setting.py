"""A key frame's panels, signs and groups, put where typesetting says."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, centre_of, shifted, size_of
from eulermotion.model.frames import Frame
from eulermotion.model.states import Content, Diagram, operands
from eulermotion.sequence.formulas.typesetting import Term, TypesetTerm, typeset

CONSTANT_SIZE = 2.0  # `true` and `false` stand for a whole diagram: times an operator's height


def room_for_words(frames: Sequence[Frame]) -> float:
    """The height that is kept under every panel, so that rectangles stay in line."""
    return max((p.words.room for key in frames for p in key.panels if p.words), default=0.0)


def sign_size(frame: Frame) -> float | None:
    return next((sign.size for sign in frame.signs if sign.op not in ("true", "false")), None)


def term_for(content: Content, boxes: Iterator[Box], sign: float, room: float) -> Term:
    """The shape of a formula whose panels have these rectangles, with `room` under each."""
    if isinstance(content, Diagram):
        width, height = size_of(next(boxes))
        return Term(size=(width, height + room))
    if not content.args:
        return Term(content.op, size=(CONSTANT_SIZE * sign, CONSTANT_SIZE * sign + room))
    return Term(content.op, tuple(term_for(arg, boxes, sign, room) for arg in operands(content)))


def positioned(frame: Frame, block: TypesetTerm, room: float) -> Frame:
    """Centred on the origin, but for the `room` under the last line."""
    dx, dy = -block.size[0] / 2, -block.size[1] / 2
    panels = []
    for panel, cell in zip(frame.panels, block.panels, strict=True):
        (x, y), (width, height) = centre_of(cell), size_of(cell)
        centre = centre_of(panel.box or (0, 0, 0, 0))
        if panel.box and math.dist(size_of(panel.box), (width, height - room)) > 1e-6:
            panel = replace(panel, box=box_at(centre, (width, height - room)))
        panels.append(panel.moved((round(x + dx - centre[0], 6), round(y + dy - centre[1], 6))))
    signs = zip(frame.signs, block.signs, strict=True)
    groups = zip(frame.groups, block.groups, strict=True)
    return replace(
        frame,
        panels=tuple(panels),
        signs=tuple(replace(sign, at=(x + dx, y + dy)) for sign, (x, y) in signs),
        groups=tuple(replace(g, box=shifted(box, (dx, dy + room / 2))) for g, box in groups),
    )


def set_again(frame: Frame, width: float, room: float) -> Frame:
    """In lines no wider than this, where that can be done, with `room` under each panel."""
    sign, boxes = sign_size(frame), [panel.box for panel in frame.panels if panel.box]
    if not frame.formula or not sign or len(boxes) < len(frame.panels):
        return frame
    term = term_for(frame.formula, iter(boxes), sign, room)
    blocks = (typeset(term, width, sign, stacked) for stacked in (False, True))
    block = min(blocks, key=lambda block: (max(block.size[0], width), block.size[1]))
    # A layout file that was edited may hold signs that make no formula.
    found, wanted = ([*map(len, (own.panels, own.signs, own.groups))] for own in (block, frame))
    return positioned(frame, block, room) if found == wanted else frame


def lines_of(frame: Frame) -> list[Frame]:
    """The frame cut wherever nothing reaches from one line of its formula to the next."""
    boxes = [*(p.extent for p in frame.panels if p.box), *(group.box for group in frame.groups)]
    boxes += [box_at(sign.at, (sign.size, sign.size)) for sign in frame.signs]
    bands: list[list[float]] = []
    for _, top, _, bottom in sorted(filter(None, boxes), key=lambda box: box[1]):
        if bands and top < bands[-1][1]:
            bands[-1][1] = max(bands[-1][1], bottom)
        else:
            bands.append([top, bottom])
    return [
        replace(
            frame,
            panels=tuple(p for p in frame.panels if p.box and top <= p.box[1] <= bottom),
            signs=tuple(sign for sign in frame.signs if top <= sign.at[1] <= bottom),
            groups=tuple(group for group in frame.groups if top <= group.box[1] <= bottom),
        )
        for top, bottom in bands
    ] or [frame]

"""Drawn panels put in their places, with the signs and outlines of their formulas."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, groupby, product, repeat
from statistics import geometric_mean

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Frame, Group, Panel, Sign, column_share
from eulermotion.model.states import (
    COMPARISONS,
    Content,
    Diagram,
    Formula,
    Step,
    diagrams_of,
    operands,
    with_diagrams,
)
from eulermotion.model.zones import OUTSIDE
from eulermotion.sequence.formulas.rectangles import LEAST_SIDE, rectangles, typical_side
from eulermotion.sequence.formulas.setting import (
    CONSTANT_SIZE,
    positioned,
    room_for_words,
    sign_size,
    term_for,
)
from eulermotion.sequence.formulas.typesetting import ARROWS, Term, TypesetTerm, is_grouped, typeset
from eulermotion.sequence.formulas.words import WORDS_SIZE, words_under
from eulermotion.sequence.matching.panels import overlap

SIGN_SIZE = 0.145  # of a typical drawing's side
_ROOM_ASPECT = 1.12  # times that of the picture, of which the headings take some height
LINE_WIDTHS = 24  # how many widths are tried for wrapping
# More wrapping must make the panels this much larger, as one line reads best; and so must
# putting a conclusion under its premises, or one of two panels under the other.
WRAP_GAIN, _STACKING_GAIN, _PAIR_GAIN = 1.04, 1.15, 1.25

Outline = tuple[str, frozenset[str]]  # a group's operator and the ids of all that it holds


def arrange(
    steps: Sequence[Step],
    panels: Sequence[Sequence[Panel]],
    aspect: float,
    earlier: Sequence[Frame] = (),
    like: Sequence[Frame] = (),
) -> list[Frame]:
    """The key frame of every step.

    `earlier` are the frames of the first steps, which stay as they are; `panels` covers the rest.
    `aspect` is the picture's width over its height. Signs keep the size that they have in `like`.
    """
    fresh = steps[len(earlier) :]
    frames = [
        Frame(n, 0.0, tuple(row), (), (), s.label, s.caption, s.inference, argument=s.argument)
        for n, (s, row) in enumerate(zip(fresh, panels, strict=True), len(earlier))
    ]
    if not frames or not needs_rectangles(steps):
        return [*earlier, *frames]
    side = typical_side([frame.panels for frame in earlier[:1]] or panels)
    sign = next(filter(None, map(sign_size, (*earlier, *like))), SIGN_SIZE * side)
    boxes = rectangles(panels, side, earlier[-1].panels if earlier else ())
    em = WORDS_SIZE * side / LEAST_SIDE
    frames = [*earlier, *map(partial(_framed, em=em), frames, fresh, boxes)]
    if all(isinstance(step.content, Diagram) for step in steps):
        return frames

    def term(frame: Frame, room: float) -> Term:
        boxes = (panel.box or (0, 0, side, side) for panel in frame.panels)
        return term_for(steps[frame.step].content, boxes, sign, room)

    def shared(old: Panel, new: Panel) -> Panel:
        """A drawing that stays put remains the very same object, so work on it is done once."""
        return replace(new, drawing=seen.setdefault((old.drawing, old.box, new.box), new.drawing))

    seen: dict[Hashable, Drawing] = {}
    if aspect > 1:
        aspect *= 1 - column_share(step.argument for step in steps)
    signed = _with_notation(frames, steps, sign)
    placed = list(earlier)
    for _, run in groupby(signed, lambda frame: [panel.id for panel in frame.panels]):
        stretch = list(run)
        room = room_for_words(stretch)
        arrows = any(own.op in ARROWS for frame in stretch for own in frame.signs)
        blocks = _wrapped([term(frame, room) for frame in stretch], aspect, sign, arrows)
        for frame in stretch[max(len(earlier) - stretch[0].step, 0) :]:
            moved = positioned(frame, blocks[term(frame, room)], room)
            placed.append(replace(moved, panels=tuple(map(shared, frame.panels, moved.panels))))
    return placed


def needs_rectangles(steps: Sequence[Step]) -> bool:
    return any(
        step.inference
        or isinstance(step.content, Formula)
        or step.content.spiders
        or step.content.words
        or OUTSIDE in step.content.shaded
        for step in steps
    )


def _framed(frame: Frame, step: Step, boxes: Sequence[Box], em: float) -> Frame:
    parts = zip(frame.panels, diagrams_of(step.content), boxes, strict=True)
    panels = (replace(p, box=box, words=words_under(d.words, box, em)) for p, d, box in parts)
    return replace(frame, panels=tuple(panels))


def _wrapped(
    terms: Sequence[Term], aspect: float, sign: float, arrows: bool
) -> dict[Term, TypesetTerm]:
    """Steps with the same panels, set to the one line width that lets the camera come closest."""
    distinct = list(dict.fromkeys(terms))

    def camera_height(blocks: dict[Term, TypesetTerm]) -> float:
        return geometric_mean(
            max(blocks[t].size[0] / aspect / _ROOM_ASPECT, blocks[t].size[1]) for t in terms
        )

    best = {term: typeset(term, np.inf, sign) for term in distinct}
    if aspect > 1 and all(term.op in COMPARISONS for term in distinct):
        return best  # each side of an identity keeps to its own side
    widest = max(block.size[0] for block in best.values())
    pair = all(len(block.panels) <= 2 for block in best.values())
    narrowest = aspect * max(block.size[1] for block in best.values()) / 2
    limits = np.geomspace(widest, min(narrowest, widest), LINE_WIDTHS)[1:].tolist()
    for stacked, limit in product((False, True) if arrows else (False,), limits):
        blocks = {term: typeset(term, limit, sign, stacked) for term in distinct}
        gain = _PAIR_GAIN if pair else _STACKING_GAIN if stacked else WRAP_GAIN
        if camera_height(blocks) * gain < camera_height(best):
            best = blocks
    return best


def _with_notation(frames: Sequence[Frame], steps: Sequence[Step], sign: float) -> Iterator[Frame]:
    """With their signs and groups, which have no places yet. A group is known by what it holds."""
    fresh = (f"g{number}" for number in count())
    known: dict[str, Outline] = {}
    for frame, step in zip(frames, steps, strict=True):
        signs, outlines = _notation(step.content, (panel.id for panel in frame.panels), sign)
        earlier, known = known, {}
        for op, held in outlines:
            shares = {name: overlap(held, was[1]) for name, was in earlier.items() if was[0] == op}
            names = (name for name in shares if shares[name] and name not in known)
            known[max(names, key=shares.__getitem__, default="") or next(fresh)] = op, held
        blank = with_diagrams(step.content, repeat(Diagram()))
        formula = blank if isinstance(blank, Formula) else None
        groups = tuple(Group(name, (0, 0, 0, 0)) for name in known)
        yield replace(frame, formula=formula, signs=tuple(signs), groups=groups)


def _notation(
    content: Content, panel_ids: Iterator[str], size: float
) -> tuple[list[Sign], list[Outline]]:
    """In the order in which `typeset` places them. A sign is known by the panel after it."""
    signs: list[Sign] = []
    outlines: list[Outline] = []
    used: Counter[str] = Counter()

    def unique(stem: str) -> str:
        used[stem] += 1
        return f"{stem}-{used[stem]}"

    def read(part: Content, before: Sequence[str]) -> list[str]:
        """The ids of what it holds. `before` are the operators that stand just before it."""
        if isinstance(part, Diagram) or not part.args:
            name = next(panel_ids) if isinstance(part, Diagram) else unique(part.op)
            signs.extend(Sign(unique(f"{op}-{name}"), op, (0, 0), size) for op in before)
            if isinstance(part, Formula):
                signs.append(Sign(name, part.op, (0, 0), CONSTANT_SIZE * size))
            return [name]
        held, before = [], [*before, "not"] if part.op == "not" else before
        for index, arg in enumerate(operands(part)):
            place, inside = len(outlines), read(arg, [part.op] if index else before)
            if isinstance(arg, Formula) and is_grouped(arg):
                outlines.insert(place, (arg.op, frozenset(inside)))
            held += inside
        return held

    read(content, ())
    return signs, outlines

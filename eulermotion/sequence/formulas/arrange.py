"""Drawn panels put in their places, with the signs and outlines of their formulas."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, groupby, product, repeat
from statistics import geometric_mean

import numpy as np

from eulermotion.geometry.arrays import Box
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Frame, Group, Panel, Sign, column_share
from eulermotion.model.states import COMPARISONS, Diagram, Formula, Step, diagrams_of, with_diagrams
from eulermotion.model.zones import OUTSIDE
from eulermotion.sequence.formulas.rectangles import LEAST_SIDE, rectangles, typical_side
from eulermotion.sequence.formulas.setting import (
    CONSTANT_SIZE,
    positioned,
    room_for_words,
    term_for,
)
from eulermotion.sequence.formulas.typesetting import (
    Term,
    TypesetTerm,
    Typesetting,
    is_grouped,
    typeset,
)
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
    sign = next(
        (s.size for f in (*earlier, *like) for s in f.signs if _is_operator(s.op)), SIGN_SIZE * side
    )
    boxes = rectangles(panels, side, earlier[-1].panels if earlier else ())
    em = WORDS_SIZE * side / LEAST_SIDE
    frames = [*earlier, *map(partial(_framed, em=em), frames, fresh, boxes)]
    if all(isinstance(step.content, Diagram) for step in steps):
        return frames

    def term(frame: Frame, room: float) -> Term:
        boxes = (panel.box or (0, 0, side, side) for panel in frame.panels)
        return term_for(steps[frame.step].content, boxes, sign, room)

    if aspect > 1:
        aspect *= 1 - column_share(step.argument for step in steps)
    names = list(_names([term(frame, 0.0) for frame in frames], frames))
    placed = list(earlier)
    for _, run in groupby(frames, lambda frame: [panel.id for panel in frame.panels]):
        stretch = list(run)
        room = room_for_words(stretch)
        blocks = _wrapped([term(frame, room) for frame in stretch], aspect, sign)
        for frame in stretch[max(len(earlier) - stretch[0].step, 0) :]:
            signed = _with_notation(frame, steps[frame.step], *names[frame.step], sign)
            placed.append(positioned(signed, blocks[term(frame, room)], room))
    return _sharing_drawings(placed, frames, len(earlier))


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


def _is_operator(op: str) -> bool:
    return op not in ("true", "false")


def _wrapped(terms: Sequence[Term], aspect: float, sign: float) -> dict[Term, TypesetTerm]:
    """Steps with the same panels, set to the one line width that lets the camera come closest."""
    distinct = list(dict.fromkeys(terms))

    def camera_height(blocks: dict[Term, TypesetTerm]) -> float:
        return geometric_mean(
            max(blocks[t].size[0] / aspect / _ROOM_ASPECT, blocks[t].size[1]) for t in terms
        )

    best = {term: typeset(term, np.inf, Typesetting(sign)) for term in distinct}
    if aspect > 1 and all(term.op in COMPARISONS for term in distinct):
        return best  # each side of an identity keeps to its own side
    widest = max(block.size[0] for block in best.values())
    pair = all(len(block.panels) <= 2 for block in best.values())
    narrowest = aspect * max(block.size[1] for block in best.values()) / 2
    limits = np.geomspace(widest, min(narrowest, widest), LINE_WIDTHS)[1:].tolist()
    for stacked, limit in product((False, True), limits):
        blocks = {term: typeset(term, limit, Typesetting(sign, stacked)) for term in distinct}
        gain = _PAIR_GAIN if pair else _STACKING_GAIN if stacked else WRAP_GAIN
        if camera_height(blocks) * gain < camera_height(best):
            best = blocks
    return best


def _names(
    terms: Sequence[Term], frames: Sequence[Frame]
) -> Iterator[tuple[list[tuple[str, str]], list[str]]]:
    """For each step, the id and operator of each sign and the id of each group.

    A sign is known by the panel that follows it, and a group by what it holds.
    """
    fresh = (f"g{number}" for number in count())
    known: dict[str, Outline] = {}
    for term, frame in zip(terms, frames, strict=True):
        reader = _Reader(term, [panel.id for panel in frame.panels])
        ids = []
        for op, held in reader.outlines:
            shares = {name: overlap(held, was[1]) for name, was in known.items() if was[0] == op}
            name = max(shares, key=shares.__getitem__, default="")
            if shares.get(name):
                del known[name]
            ids.append(name if shares.get(name) else next(fresh))
        known = dict(zip(ids, reader.outlines, strict=True))
        yield reader.signs, ids


class _Reader:
    """The signs and outlines of a term, in the order in which `typeset` places them."""

    def __init__(self, term: Term, panel_ids: Sequence[str]) -> None:
        self.signs: list[tuple[str, str]] = []
        self.outlines: list[Outline] = []
        self._panel_ids = iter(panel_ids)
        self._waiting: list[str] = []
        self._used: Counter[str] = Counter()
        self._read(term)

    def _read(self, term: Term) -> list[str]:
        if not term.args:
            return [self._leaf(term.op)]
        held = []
        for index, arg in enumerate(term.args):
            if index or term.op == "not":
                self._waiting.append(term.op)
            place = len(self.outlines)
            inside = self._read(arg)
            if is_grouped(arg):
                self.outlines.insert(place, (arg.op, frozenset(inside)))
            held += inside
        return held

    def _leaf(self, constant: str) -> str:
        name = self._unique(constant) if constant else next(self._panel_ids)
        self.signs += [(self._unique(f"{op}-{name}"), op) for op in self._waiting]
        self._waiting = []
        if constant:
            self.signs.append((name, constant))
        return name

    def _unique(self, stem: str) -> str:
        self._used[stem] += 1
        return f"{stem}-{self._used[stem]}"


def _with_notation(
    frame: Frame, step: Step, signs: Sequence[tuple[str, str]], groups: Sequence[str], sign: float
) -> Frame:
    """With its signs and groups, which have no places yet."""
    blank = with_diagrams(step.content, repeat(Diagram()))
    return replace(
        frame,
        formula=blank if isinstance(blank, Formula) else None,
        signs=tuple(
            Sign(name, op, (0, 0), sign * (1 if _is_operator(op) else CONSTANT_SIZE))
            for name, op in signs
        ),
        groups=tuple(Group(name, (0, 0, 0, 0)) for name in groups),
    )


def _sharing_drawings(placed: list[Frame], unplaced: Sequence[Frame], first: int) -> list[Frame]:
    """A drawing that stays put remains the very same object, so that work on it is done once."""
    seen: dict[tuple[int, Box | None, Box | None], Drawing] = {}
    for step in range(first, len(placed)):
        panels = (
            replace(new, drawing=seen.setdefault((id(old.drawing), old.box, new.box), new.drawing))
            for old, new in zip(unplaced[step].panels, placed[step].panels, strict=True)
        )
        placed[step] = replace(placed[step], panels=tuple(panels))
    return placed

"""A step between logical diagrams, as a series of acts.

The rule is named and its target marked. Copies part while they are still whole. What goes is struck
out. Diagrams that merge do so where they stand, and only then do the others close up.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from eulermotion.geometry.arrays import Point
from eulermotion.geometry.boxes import centre_of, gap_between, grown, joined, size_of
from eulermotion.model.frames import Frame, Part, bounds_of
from eulermotion.motion.easing import clamp, ease, mix
from eulermotion.motion.frame_tween import FrameTween
from eulermotion.motion.proofs.targets import struck, targets
from eulermotion.motion.sliding import slide_of
from eulermotion.motion.timeline import ANNOUNCING, UNCHANGED
from eulermotion.sequence.changes import Change, change_between

_MARKING, _STRIKING = 0.6, 0.6  # seconds
_ASIDE = 3.0  # ems from the formula, that a panel waits to be copied

Marks = Mapping[str, Mapping[Part, float]]  # by panel, or by sign


class Marking:
    """Nothing moves. The old marks go while the heading changes, and then the new ones come."""

    moves, merges, resizing = False, False, 0.0

    def __init__(self, before: Frame, after: Frame, announcing: float, marking: float) -> None:
        self._before, self._after = before, after
        self._announcing, self.seconds = announcing, announcing + marking
        self.stages = [("announce", announcing)] * bool(announcing)
        self.stages += [("mark" if announcing else "strike out", self.seconds)] * bool(marking)

    def at(self, t: float) -> Frame:
        clock, marking = t * self.seconds, self.seconds - self._announcing
        announced = clamp(clock / self._announcing) if self._announcing else 1.0
        # A mark is complete a little before its act ends, so that it is seen at rest.
        marked = ease(1.5 * (clock - self._announcing) / marking) if marking else 0.0

        def level(old: float, new: float) -> float:
            return mix(old, new, marked if new > old else ease(announced))

        panels = []
        for old, new in zip(self._before.panels, self._after.panels, strict=True):
            was, will = old.look.emphasis, new.look.emphasis
            levels = {part: level(was.get(part, 0), will.get(part, 0)) for part in {**was, **will}}
            panels.append(new.with_look(emphasis={part: n for part, n in levels.items() if n}))
        pairs = zip(self._before.signs, self._after.signs, strict=True)
        signs = [replace(new, emphasis=level(old.emphasis, new.emphasis)) for old, new in pairs]
        return replace(self._after, panels=tuple(panels), signs=tuple(signs), announced=announced)


Act = Marking | FrameTween


def acts(before: Frame, after: Frame, text_size: float) -> list[Act]:
    change = change_between(before, after)
    # A step that fails, or that is no inference at all, is no rule to be shown.
    ruled = bool(after.inference and after.inference.follows is not False)
    marks = targets(change) if ruled else {}
    frame, found = _marked(before, marks), list[Act]()
    named = Marking(before, frame, ANNOUNCING, _MARKING * bool(marks))
    if parted := _parted(change, marks, text_size):
        found += _parting(frame, parted, text_size)
        frame, after = _marked(parted, _marks_of(parted)), _without_sources(after, parted)
    if strikes := struck(change_between(frame, after)) if ruled else {}:
        marks = {p.id: {**p.look.emphasis, **strikes.get(p.id, {})} for p in frame.panels}
        found.append(Marking(frame, frame := _marked(frame, marks), 0.0, _STRIKING))
    merged = _merged(change_between(frame, after))
    ends = [frame, merged, _without_sources(after, merged)] if merged else [frame, after]
    found += _through(ends, text_size)
    if not any(act.seconds for act in found):
        return [Marking(before, _marked(before, _marks_of(after)), UNCHANGED, 0.0)]
    return [named, *(act for act in found if act.seconds)]


def _through(frames: list[Frame], em: float) -> list[FrameTween]:
    return [FrameTween(one, other, em, announces=False) for one, other in pairwise(frames)]


def _marks_of(frame: Frame) -> Marks:
    return {panel.id: panel.look.emphasis for panel in frame.panels}


def _marked(frame: Frame, marks: Marks) -> Frame:
    """With no sources, which belong to the act before."""
    panels = (replace(p, sources=()).with_look(emphasis=marks.get(p.id, {})) for p in frame.panels)
    signs = (replace(sign, emphasis=float(sign.id in marks)) for sign in frame.signs)
    return replace(frame, panels=tuple(panels), signs=tuple(signs))


def _without_sources(after: Frame, done: Frame) -> Frame:
    """What is left to do, once the copying or the merging that leads to `done` is over."""
    over = {panel.id for panel in done.panels if panel.sources}
    panels = (replace(panel, sources=()) if panel.id in over else panel for panel in after.panels)
    return replace(after, panels=tuple(panels))


def _parted(change: Change, marks: Marks, em: float) -> Frame | None:
    """The later formula, but with each copy and its original as the original was."""
    originals = {own.old.id for id, own in change.panels.items() if own.old.id != id}
    if not originals or change.removed or any(map(change.absorbed, change.after.panels)):
        return None
    panels = []
    for new in change.after.panels:
        own = change.panels.get(new.id)
        altered = own and own.old.id in originals and own.old.diagram != new.diagram
        if own and altered and own.old.box and new.box:
            slid = slide_of(own) if own.kept else None
            old = own.old.moved(slid or _between(centre_of(own.old.box), centre_of(new.box)))
            box = joined([new.box, grown(old.drawing.bounds() or grown(new.box, -em), em)])
            parts = {p: n for p, n in marks.get(old.id, {}).items() if p[0] != "panel"}
            parts |= {("panel", new.id): 1.0} if marks else {}
            sources = new.sources if new.id != old.id else ()
            new = replace(old, id=new.id, box=box, sources=sources).with_look(emphasis=parts)
        panels.append(new)
    return replace(change.after, panels=tuple(panels))


def _parting(before: Frame, after: Frame, em: float) -> list[FrameTween]:
    """If copies would cover others, their original first stands aside while room is made."""
    ways = [_through([before, after], em)]
    copied = {panel.sources[0] for panel in after.panels if panel.sources}
    originals = [panel for panel in before.panels if panel.id in copied]
    own, whole = joined(p.extent for p in originals if p.extent), bounds_of([after], names=False)
    if own and whole and ways[0][0].lifts:
        others = [p for p in after.panels if not p.sources and p.id not in copied]
        x, y = centre_of(whole)
        across, down = np.add(size_of(whole), size_of(own)) / 2 + _ASIDE * em
        for place in ((x + across, y), (x - across, y), (x, y + down), (x, y - down)):
            aside = (panel.moved(_between(centre_of(own), place)) for panel in originals)
            ways.append(_through([before, replace(after, panels=(*others, *aside)), after], em))
    return min(ways, key=lambda way: (sum(a.lifts for a in way), sum(a.seconds for a in way)))


def _merged(change: Change) -> Frame | None:
    """The earlier formula, with the diagram that two have become between where they stood."""
    before, after = change.before, change.after
    takers = [panel for panel in after.panels if change.absorbed(panel)]
    if len(takers) != 1 or len(after.panels) == 1 or change.removed or not takers[0].box:
        return None
    new, box = takers[0], takers[0].box
    staying = {sign.id for sign in after.signs} | {group.id for group in after.groups}
    was, gone = change.panels[new.id].old, change.absorbed(new)
    others = [panel for panel in before.panels if panel is not was and panel not in gone]
    for stood in ([was, *gone], [was]):
        place = joined(panel.box for panel in stood if panel.box)
        merged = new.moved(_between(centre_of(box), centre_of(place or box)))
        if merged.box and all(gap_between(merged.box, p.extent or merged.box) > 0 for p in others):
            return replace(
                before,
                panels=tuple(merged if p is was else p for p in before.panels if p not in gone),
                signs=tuple(sign for sign in before.signs if sign.id in staying),
                groups=tuple(group for group in before.groups if group.id in staying),
            )
    return None


def _between(start: Point, end: Point) -> Point:
    return end[0] - start[0], end[1] - start[1]

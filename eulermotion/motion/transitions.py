"""The frames between two key frames."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import TypeVar

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, centre_of, size_of
from eulermotion.model.drawing import SetName
from eulermotion.model.frames import Frame, Group, Panel, Part, Sign, bounds_of
from eulermotion.model.zones import Zone
from eulermotion.motion.crossing import Crossings
from eulermotion.motion.drawing_tween import DrawingTween
from eulermotion.motion.easing import ease, mix, mix_boxes, mix_points
from eulermotion.motion.timeline import FADE, SLIDING, Progress, Stages, Timeline, time_to_move
from eulermotion.sequence.changes import PanelChange, change_between

PARTING = 0.6  # a copy is opaque within this share of the move
UNFRAMING = 0.3  # and a panel that is absorbed has lost its rectangle within this share
ARRIVAL_SCALE = 0.85  # the size from which a new panel grows

Notation = TypeVar("Notation", Sign, Group)

_SLIDE = 2.0  # ems of an overlap's name
_NAME_FADE = 0.15  # of a transition


class Transition:
    """The way from one key frame to the next. `text_size` is the em of element labels."""

    def __init__(self, before: Frame, after: Frame, text_size: float = 1.0) -> None:
        self.before, self.after = before, after
        change = change_between(before, after)
        self._motions: list[_PanelMotion] = []
        for panel in after.panels:
            own = [change.panels[panel.id]] if panel.id in change.panels else []
            own += [PanelChange(source, panel) for source in change.absorbed(panel)]
            self._motions += [_PanelMotion(c, text_size, absorbed=k > 0) for k, c in enumerate(own)]
        self._arriving = [panel for panel in after.panels if panel.id not in change.panels]
        accounted = {panel.id for panel in after.panels} | {motion.id for motion in self._motions}
        self._leaving = [panel for panel in before.panels if panel.id not in accounted]
        were = {sign.id for sign in before.signs}
        self._constants = [s for s in after.signs if s.op in ("true", "false") and s.id not in were]
        # The camera follows a formula that grows or shrinks.
        formula = bool(before.signs or after.signs)
        resized = formula and bounds_of([before], False) != bounds_of([after], False)
        needs = _stages(bool(self._leaving), resized, bool(self._arriving))
        needs |= _needs(before.signs, after.signs) | _needs(before.groups, after.groups)
        for motion in self._motions:
            needs |= motion.needs
        if formula or any(panel.box for panel in after.panels):
            needs = needs.in_logic()
        self._moves, self._timeline = bool(needs.move), Timeline(needs)
        self.seconds = self._timeline.seconds  # that its stages need
        stayed = {sign.id: sign for sign in before.signs}
        self._crossings = Crossings(
            {motion: way for motion in self._motions if (way := motion.way)},
            {s.id: (_ink(stayed[s.id]), _ink(s)) for s in after.signs if s.id in stayed},
            [frozenset((a, b)) for a, b in combinations(self._motions, 2) if a.ends & b.ends],
        )

    def at(self, t: float) -> Frame:
        """The frame at a share of the playing time, whatever was asked for before."""
        if not 0 < t < 1:
            return self.before if t <= 0 else self.after
        now = self._timeline.at(t)
        panels = [left for old in self._leaving if (left := self._left(old, now)).look.opacity > 0]
        seen = partial(self._crossings.opacity, share=now.move)
        panels += [panel for motion in self._motions if (panel := motion.at(now, seen(motion)))]
        signs = _notation(self.before.signs, self.after.signs, now, _slid_sign)
        panels += [_grown(panel, now.arrive) for panel in self._arriving if now.arrive > 0]
        nearer = self.before if t < 0.5 else self.after
        return Frame(
            self.before.step,
            t,
            tuple(panels),
            tuple(replace(sign, opacity=sign.opacity * seen(sign.id)) for sign in signs),
            _notation(self.before.groups, self.after.groups, now, _slid_group),
            nearer.label,
            nearer.caption,
            nearer.inference,
            now.move if self._moves else ease(t),  # the camera may have a way to go
            announced=now.announce,
        )

    def _left(self, panel: Panel, now: Progress) -> Panel:
        """It fades, or shrinks into the constant that takes its place."""
        if not self._constants or panel.box is None:
            return panel.with_look(opacity=1 - now.leave)
        start = centre_of(panel.box)
        sign = min(self._constants, key=lambda sign: math.dist(sign.at, start))
        scale = mix(1, sign.size / max(size_of(panel.box)), now.move)
        x, y = mix_points(start, sign.at, now.move)
        shrunk = panel.moved((x - scale * start[0], y - scale * start[1]), scale)
        return shrunk.with_look(opacity=ease((1 - now.move) / UNFRAMING), emphasis={})


class _PanelMotion:
    """One panel becoming another: itself, a copy of itself, or the panel that absorbs it."""

    def __init__(self, change: PanelChange, text_size: float, absorbed: bool) -> None:
        self._old, self._new = old, new = change.old, change.new
        self.id = old.id if absorbed else new.id
        self._copy, self._absorbed = old.id != self.id, absorbed
        self._tween = DrawingTween(change, text_size)
        self.needs = self._tween.needs | _stages(False, old.box != new.box, absorbed)
        self.ends, self.way = {old, new}, old.box and new.box and (old.box, new.box)

    def at(self, now: Progress, seen: float) -> Panel | None:
        """One that is out of sight on its way is still in the frame."""
        opacity = 1.0
        if self._copy:
            opacity *= ease(now.move / PARTING)
        elif self._absorbed:
            # It lies over the panel that takes it in, until that has all that it brings.
            opacity *= 1 - now.arrive
        if not opacity:
            return None
        opacity *= seen
        start, end = self._old.box or self._new.box, self._new.box or self._old.box
        box = start and end and mix_boxes(start, end, now.move)
        sources = () if self._absorbed else self._new.sources
        panel = self._tween.at(
            now._replace(open=0.0, late=0.0, arrive=0.0) if self._absorbed else now
        )
        fades, words = dict(panel.look.fades), self._old.words
        if self._absorbed:
            fades["panel", self.id] = fades["words", self.id] = 1 - ease(now.move / UNFRAMING)
            panel = panel.with_look(emphasis={})
        elif words != self._new.words:
            words = words if now.t < 0.5 else self._new.words
            fades["words", self.id] = ease(abs(2 * now.t - 1))
        # Paint goes in the first half and comes in the second, as the words that explain it do.
        near, far = (self._old, self._new) if now.t < 0.5 else (self._new, self._old)
        fades |= dict.fromkeys(near.diagram.painted - far.diagram.painted, ease(abs(2 * now.t - 1)))
        zone_names, levels = _zone_names(self._old, self._new, now)
        fades |= levels
        panel = panel.with_look(opacity=opacity, fades=fades)
        return replace(
            panel, id=self.id, box=box, sources=sources, words=words, zone_names=zone_names
        )


def _ink(sign: Sign) -> Box:
    return box_at(sign.at, (sign.size / 2, sign.size / 2))


def _grown(panel: Panel, share: float) -> Panel:
    if panel.box is None:
        return panel.with_look(opacity=share)
    scale = mix(ARRIVAL_SCALE, 1, share)
    x, y = centre_of(panel.box)
    return panel.moved((x * (1 - scale), y * (1 - scale)), scale).with_look(opacity=share)


def _stages(leaves: bool, moves: bool, arrives: bool) -> Stages:
    """Of the parts of a formula."""
    return Stages(leave=FADE * leaves, move=time_to_move(SLIDING) * moves, arrive=FADE * arrives)


def _needs(old: Sequence[Notation], new: Sequence[Notation]) -> Stages:
    was, now = {item.id: item for item in old}, {item.id: item for item in new}
    moves = any(was[name] != now[name] for name in was.keys() & now.keys())
    return _stages(bool(was.keys() - now.keys()), moves, bool(now.keys() - was.keys()))


def _notation(
    old: Sequence[Notation],
    new: Sequence[Notation],
    now: Progress,
    slid: Callable[[Notation, Notation, float], Notation],
) -> tuple[Notation, ...]:
    was, staying = {item.id: item for item in old}, {item.id for item in new}
    items = [replace(item, opacity=1 - now.leave) for item in old if item.id not in staying]
    for item in new:
        if item.id in was:
            items.append(slid(was[item.id], item, now.move))
        else:
            items.append(replace(item, opacity=now.arrive))
    return tuple(item for item in items if item.opacity > 0)


def _slid_sign(old: Sign, new: Sign, share: float) -> Sign:
    return replace(
        new, at=mix_points(old.at, new.at, share), emphasis=mix(old.emphasis, new.emphasis, share)
    )


def _slid_group(old: Group, new: Group, share: float) -> Group:
    return replace(new, box=mix_boxes(old.box, new.box, share))


def _zone_names(
    old: Panel, new: Panel, now: Progress
) -> tuple[dict[Zone, SetName], dict[Part, float]]:
    """With their fades. One that has little way to go slides; any other is unseen meanwhile."""
    names, fades = dict((old if now.t < 0.5 else new).zone_names), dict[Part, float]()
    for zone, name in names.items():
        was, will = old.zone_names.get(zone), new.zone_names.get(zone)
        alike = was and will and (was.lines, was.leader) == (will.lines, will.leader)
        if was and will and alike and math.dist(was.at, will.at) < _SLIDE * was.em:
            at, size = (
                mix_points(was.at, will.at, now.move),
                mix_points(was.size, will.size, now.move),
            )
            foot = was.foot and will.foot and mix_points(was.foot, will.foot, now.move)
            names[zone] = replace(name, at=at, size=size, foot=foot)
        else:
            fades["zone name", zone] = ease(1 - min(now.t, 1 - now.t) / _NAME_FADE)
    return names, fades

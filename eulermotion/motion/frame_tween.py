"""One frame becoming another: what goes fades, what stays moves, and what comes fades in."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

from eulermotion.geometry.arrays import Box
from eulermotion.geometry.boxes import box_at, centre_of, gap_between, size_of
from eulermotion.logic.formulas import syntax_of
from eulermotion.model.drawing import SetName
from eulermotion.model.frames import Frame, Group, Panel, Part, Sign, bounds_of, opens_argument
from eulermotion.model.zones import Zone
from eulermotion.motion.drawing_tween import DrawingTween
from eulermotion.motion.easing import ease, mix, mix_boxes, mix_points
from eulermotion.motion.proofs.carrying import carried
from eulermotion.motion.proofs.panel_paths import PanelPaths
from eulermotion.motion.timeline import (
    CARRYING,
    FADE,
    SLIDING,
    Progress,
    Stages,
    Timeline,
    time_to_move,
)
from eulermotion.sequence.changes import PanelChange, change_between

UNFRAMING = 0.3  # a panel that is absorbed loses its rectangle within this share of the move
ARRIVAL_SCALE = 0.85  # the size from which a new panel grows

Notation = TypeVar("Notation", Sign, Group)

_SLIDE = 2.0  # ems of an overlap's name
_NAME_FADE = 0.15  # of a transition
_SIGN_FADE = 0.3  # of the move, in which a sign goes, and again one comes
_SIGN_CLEARANCE = 0.2  # of an operator's height; nearer to a panel, a sign or a bracket fades
_ACROSS = 5.0  # panels that make up a picture's diagonal, for the time that a slide takes
_BROUGHT = 0.3  # the opacity of the shading and the spiders of a panel, until its contours arrive


class FrameTween:
    """`text_size` is the em of element labels. If it `announces`, the heading changes first."""

    def __init__(self, before: Frame, after: Frame, text_size: float, announces: bool = True):
        self._before, self._after = before, after
        change = change_between(before, after)
        self._motions: list[_PanelMotion] = []
        for panel in after.panels:
            own = [change.panels[panel.id]] if panel.id in change.panels else []
            own += [PanelChange(source, panel) for source in change.absorbed(panel)]
            self._motions += [_PanelMotion(c, text_size, absorbed=k > 0) for k, c in enumerate(own)]
        self._arriving = [panel for panel in after.panels if panel.id not in change.panels]
        accounted = {panel.id for panel in after.panels} | {motion.id for motion in self._motions}
        self._leaving = [panel for panel in before.panels if panel.id not in accounted]
        self._constants = [] if opens_argument(after, before) else change.constants
        self._carried = [
            piece
            for own in change.panels.values()
            for source in change.drawn_on(own.new)
            for piece in (carried(own, source) if source.box and own.new.box else ())
        ]
        self._paths = PanelPaths(
            {motion: way for motion in self._motions if (way := motion.way)},
            {frozenset((a, b)) for a, b in combinations(self._motions, 2) if a.ends & b.ends},
        )
        # The camera follows a formula that grows or shrinks.
        formula = bool(before.signs or after.signs)
        ends = [bounds_of([key], False) or (0, 0, 0, 0) for key in (before, after) if formula]
        self.resizing = math.dist(*ends) if ends else 0.0
        self.merges = any(map(change.absorbed, after.panels))
        self._fading = bool(self._leaving and not self._constants)
        needs = _stages(self._fading, bool(self.resizing and self._motions), bool(self._arriving))
        needs |= _stages(False, bool(self._leaving and self._constants), False)
        needs |= Stages(carry=CARRYING * bool(self._carried))
        for motion in self._motions:
            needs |= motion.needs
        notation = _needs(before.signs, after.signs) | _needs(before.groups, after.groups)
        # Where panels move, signs go and come meanwhile, so that no formula stands without them.
        needs |= Stages(move=notation.move) if needs.move or notation.move else notation
        needs = replace(needs, move=needs.move * self._paths.longer)
        self.moves, self.lifts = bool(needs.move), len(self._paths.lifted)
        self._timeline = Timeline(needs if announces else needs.in_logic(), announces)
        self.seconds, self.stages = self._timeline.seconds, self._timeline.stages

    def at(self, t: float) -> Frame:
        """With no headings yet."""
        now = self._timeline.at(t)
        panels = [left for old in self._leaving if (left := self._left(old, now)).look.opacity > 0]
        panels += [panel for motion in self._motions if (panel := motion.at(now, self._paths))]
        panels += [_grown(panel, now.arrive) for panel in self._arriving if now.arrive > 0]
        panels.sort(key=lambda panel: panel.look.height > 0)
        going = now.leave if self._fading or not self.moves else ease(now.moving / _SIGN_FADE)
        coming = 1 - ease((1 - now.moving) / _SIGN_FADE)
        shares = going, now.move, now.arrive if self._arriving or not self.moves else coming
        signs = _notation(self._before.signs, self._after.signs, shares, _slid_sign)
        groups = _notation(self._before.groups, self._after.groups, shares, _slid_group)
        if signs and 0 < now.move < 1:
            moving = {motion.id for motion in self._motions}
            boxes = [panel.box for panel in panels if panel.box and panel.id in moving]
            # Signs go straight, so they would be left behind by panels that do not.
            shown = (
                1 - ease(min(now.moving, 1 - now.moving) / _SIGN_FADE * 2)
                if self._paths.longer > 1
                else 1.0
            )
            signs = tuple(self._with_its_panel(sign, now) for sign in signs)
            signs, groups = _giving_way(signs, groups, boxes, shown)
        panels += [panel for piece in self._carried if (panel := piece.at(now))]
        return Frame(0, t, tuple(panels), signs, groups, travel=now.move, announced=now.announce)

    def _with_its_panel(self, sign: Sign, now: Progress) -> Sign:
        """A negation goes round others as its panel does, which would be false without it."""
        if sign.op != "not":
            return sign
        place = next((own.at for own in self._after.signs if own.id == sign.id), None)
        ways = [(motion.way[1], motion) for motion in self._motions if motion.way]
        if not place or not ways:
            return sign
        _, motion = min(ways, key=lambda way: math.dist(place, (way[0][0], centre_of(way[0])[1])))
        dx, dy = self._paths.detour(motion, now.moving)
        return replace(sign, at=(sign.at[0] + dx, sign.at[1] + dy))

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
        self._twin = (  # it brings nothing, so it stays opaque
            absorbed
            and syntax_of(old.diagram) == syntax_of(new.diagram)
            and old.diagram.painted == new.diagram.painted
        )
        self._tween = DrawingTween(change, text_size)
        self.needs = self._tween.needs | _stages(False, False, absorbed and not self._twin)
        if old.box != new.box:
            start, end = old.box or (0, 0, 0, 0), new.box or (0, 0, 0, 0)
            way = math.dist(centre_of(start), centre_of(end)) / (max(size_of(end)) or 1)
            self.needs |= Stages(move=time_to_move(max(way / _ACROSS, SLIDING)))
        self.needs |= _stages(
            old.words != new.words or old.diagram.painted != new.diagram.painted, False, False
        )
        self.ends, self.way = {old, new}, old.box and new.box and (old.box, new.box)

    def at(self, now: Progress, paths: PanelPaths) -> Panel | None:
        """One that is absorbed lies over the other, until that has all that it brings."""
        opacity = 1 - now.arrive * self._absorbed
        if not opacity or (self._copy and not now.move) or (self._twin and now.move == 1):
            return None
        height = paths.height(self, now.moving)
        start, end = self._old.box or self._new.box, self._new.box or self._old.box
        box = start and end and mix_boxes(start, end, now.move)
        sources = () if self._absorbed else self._new.sources
        panel = self._tween.at(
            now._replace(open=0.0, late=0.0, arrive=0.0) if self._absorbed else now
        )
        fades, words = dict(panel.look.fades), self._old.words
        if self._twin:
            panel = panel.with_look(emphasis=self._old.look.emphasis)
        elif self._absorbed:
            # It keeps its paper for as long as it passes over others.
            unframed = ease((now.move - bool(height) * (1 - UNFRAMING)) / UNFRAMING)
            fades["panel", self.id] = fades["words", self.id] = 1 - unframed
            if self._old.diagram != self._new.diagram:
                brought: list[Part] = [("spider", name) for name in panel.drawing.spiders]
                brought += [("shading", zone) for zone in panel.drawing.shaded]
                fades |= {p: fades.get(p, 1) * mix(1, _BROUGHT, unframed) for p in brought}
            panel = panel.with_look(emphasis=self._old.look.emphasis)
        elif words != self._new.words:
            words = words if now.t < 0.5 else self._new.words
            fades["words", self.id] = ease(abs(2 * now.t - 1))
        # Paint goes in the first half and comes in the second, as the words that explain it do.
        near, far = (self._old, self._new) if now.t < 0.5 else (self._new, self._old)
        fades |= dict.fromkeys(near.diagram.painted - far.diagram.painted, ease(abs(2 * now.t - 1)))
        zone_names, levels = _zone_names(self._old, self._new, now)
        fades |= levels
        panel = panel.with_look(opacity=opacity, fades=fades, height=height)
        panel = replace(
            panel, id=self.id, box=box, sources=sources, words=words, zone_names=zone_names
        )
        return panel.moved(detour) if any(detour := paths.detour(self, now.moving)) else panel


def _giving_way(
    signs: Sequence[Sign], groups: Sequence[Group], panels: Sequence[Box], shown: float
) -> tuple[tuple[Sign, ...], tuple[Group, ...]]:
    """Faded where a panel comes too near."""
    clearance = _SIGN_CLEARANCE * min(sign.size for sign in signs)

    def seen(item: Notation, *inks: Box) -> Notation:
        gap = min((gap_between(ink, box) for ink in inks for box in panels), default=clearance)
        most = 1.0 if isinstance(item, Sign) and item.op == "not" else shown
        return replace(item, opacity=min(item.opacity, most) * ease(gap / clearance))

    sides = (
        [(x, top, x, bottom) for x in (left, right)]
        for left, top, right, bottom in (g.box for g in groups)
    )
    return (
        tuple(seen(sign, box_at(sign.at, (sign.size / 2, sign.size / 2))) for sign in signs),
        tuple(seen(group, *own) for group, own in zip(groups, sides, strict=True)),
    )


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
    shares: tuple[float, float, float],
    slid: Callable[[Notation, Notation, float], Notation],
) -> tuple[Notation, ...]:
    going, move, coming = shares
    was, staying = {item.id: item for item in old}, {item.id for item in new}
    items = [replace(item, opacity=1 - going) for item in old if item.id not in staying]
    for item in new:
        if item.id in was:
            items.append(slid(was[item.id], item, move))
        else:
            items.append(replace(item, opacity=coming))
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

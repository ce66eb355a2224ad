"""One drawing becoming another, with the opacity and emphasis of each of its parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from eulermotion.geometry.arrays import Point
from eulermotion.geometry.boxes import joined
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.drawing import Drawing, Mark, SetName, Tally
from eulermotion.model.frames import Card, Look, Panel, Part
from eulermotion.model.regions import Regions
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.motion.contours.morph import Morph, shown_zones
from eulermotion.motion.easing import clamp, ease, mix, mix_points
from eulermotion.motion.labels.groups import MovingLabel, MovingLabels
from eulermotion.motion.labels.label_paths import LabelPaths, Placed
from eulermotion.motion.movers.cards import Cards
from eulermotion.motion.movers.groups import moving_groups
from eulermotion.motion.movers.journeys import Journeys
from eulermotion.motion.name_tween import NameTween
from eulermotion.motion.sliding import shift_between, slide_of
from eulermotion.motion.spider_tween import SpiderTween
from eulermotion.motion.timeline import (
    FADE,
    MARKING,
    RECOUNTING,
    SLIDING,
    Progress,
    Stages,
    time_to_move,
)
from eulermotion.sequence.changes import PanelChange

GROWTH = 0.55  # the size from which a new contour or element grows
STILL = 1e-7  # in ems: a smaller difference is rounding
GROWN = 0.7  # the share of its opening after which a contour is named, clear of the labels in it
TALLY_DIP = 0.25  # the share of the move in which an old number fades, and again the new one comes
_FRAMING = 0.25  # of an act, in which a panel is marked

Levels = dict[Part, float]


class DrawingTween:
    """What goes fades in the old drawing, and what comes grows in the new one.

    While the contours move, only what both drawings have is on view.
    """

    def __init__(self, change: PanelChange, text_size: float) -> None:
        old, new = change.old, change.new
        self._change = change
        self._old, self._new = was, now = old.drawing, new.drawing
        self._emphases = old.look.emphasis, new.look.emphasis
        self._set_names = NameTween(old, new)
        self._shift = shift_between(was, now, STILL * text_size)
        if self._shift is not None:
            slides = any(self._shift) or self._set_names.moves
            self.needs = Stages(move=time_to_move(SLIDING) * slides)
            return
        self._kept = change.kept
        self._shaded = self._steady_shading()
        self._spiders = SpiderTween(change)
        self._old, self._new = (
            replace(drawing, spiders=spiders) if bridges else drawing
            for drawing, spiders, bridges in zip(
                (was, now), self._spiders.ends, self._spiders.bridges, strict=True
            )
        )
        groups = moving_groups(change, text_size)
        lifted = {name for group in groups for name in group.names}
        self._names = [name for name in now.elements if name in was.elements and name not in lifted]
        # A number travels if its zone lies in kept contours alone.
        self._tallies = [z for z in now.tallies if z in was.tallies and z <= self._kept]
        self._links = tuple(link for link in now.links if _link_in(link, was))
        moves = slide_of(change) != (0, 0) or self._spiders.moves or self._set_names.moves
        moves |= any(was.tallies[zone] != now.tallies[zone] for zone in self._tallies)
        moves |= any(not _is_same(was.elements[n], now.elements[n], text_size) for n in self._names)
        journeys = Journeys(change, groups, not moves, text_size)
        if journeys.stranded and not moves:
            moves, journeys = True, Journeys(change, groups, False, text_size)
        self._cards = Cards(journeys.all, self._kept, text_size)
        labels = MovingLabels([*self._moving_labels(), *self._spiders.labels, *self._cards.labels])
        self._morph = Morph(change, labels)
        bounds = joined(filter(None, (was.bounds(), now.bounds()))) or (0, 0, 1, 1)
        self._label_paths = LabelPaths(self._morph, labels, self._badges, bounds, text_size)
        opened = [] if new.sources else change.opened  # one that is brought has its size already
        self._growers = _growers(Regions({name: now.contours[name] for name in opened}))
        self._going, self._coming = self._unshared(old, new, 0), self._unshared(new, old, 1)
        self._leavers = [n for n, m in was.elements.items() if m.lines and n not in now.elements]
        self.needs = Stages(
            mark=MARKING * bool(self._leavers and not new.box),
            leave=FADE * (not all(self._going.values())),
            early=self._cards.early,
            close=FADE * any(self._going.values()),
            move=self._time_to_move(labels, math.dist(bounds[:2], bounds[2:])) if moves else 0.0,
            open=FADE * any(self._coming.values()),
            late=self._cards.late,
            arrive=FADE * (bool(lifted) or not all(self._coming.values())),
        )

    def at(self, now: Progress) -> Panel:
        """A panel with no id and no rectangle yet."""
        emphasis, cards = self._emphasis(now), tuple[Card, ...]()
        if self._shift is not None:
            dx, dy = self._shift[0] * now.move, self._shift[1] * now.move
            drawing, fades = self._old.moved((dx, dy)) if dx or dy else self._old, Levels()
        else:
            drawing, fades, placed = self._drawn(now)
            marks = (self._old if now.move < 0.5 else self._new).elements
            cards, movers, hops = self._cards.at(now, marks, placed)
            fades |= hops
            comers = self._coming if now.move else self._going
            unseen = {n for kind, n in comers if kind == "element" and fades.get((kind, n)) == 0}
            if unseen or movers:  # the movers go last, as they are in front
                elements = drawing.elements.items()
                others = {n: mark for n, mark in elements if n not in unseen and n not in movers}
                drawing = replace(drawing, elements=others | movers)
            for card in cards:
                for part in (("element", name) for name in card.names):
                    was, will = (own.get(part, 0.0) for own in self._emphases)
                    emphasis[part] = mix(mix(was, 1, ease(now.announce)), will, now.arrive)
            if self.needs.mark and now.leave < 1:
                emphasis |= {("leaver", name): ease(now.announce) for name in self._leavers}
        nearer = self._change.old if now.t < 0.5 else self._change.new
        names, look = self._set_names.at(now.move, drawing), Look(1.0, fades, emphasis, cards)
        return Panel("", nearer.diagram, drawing, names=names, look=look)

    def _drawn(self, now: Progress) -> tuple[Drawing, Levels, Placed | None]:
        """The drawing and its fades, and where all labels are if the contours are moving."""
        if now.move == 0 and min(now.leave, now.close, now.early) < 1:
            gone = now.leave, now.close
            fades = {part: 1 - gone[with_set] for part, with_set in self._going.items()}
            return self._old, fades | dict.fromkeys(self._spiders.bridges[0], now.leave), None
        if now.move == 1 and max(now.open, now.late, now.arrive) > 0:
            come = now.arrive, now.open
            fades = {part: come[with_set] for part, with_set in self._coming.items()}
            fades |= dict.fromkeys(self._spiders.bridges[1], 1 - now.arrive)
            late = ease((now.open - GROWN) / (1 - GROWN))
            return self._growing(now), fades | {("name", n): late for n in self._growers}, None
        return self._moving(now.move)

    def _emphasis(self, now: Progress) -> Levels:
        """The old highlights go first, but a rule's target stays marked while the rule acts."""
        old, new = self._emphases
        coming = now.arrive if self.needs.arrive or self.needs.open else ease(2 * now.t - 1)
        going = 1 - (now.leave if self.needs.leave and not self.needs.mark else ease(now.announce))
        going = 1 - coming if self._change.old.box else going
        levels = {}
        for part in {**old, **new}:
            was, will = old.get(part, 0.0), new.get(part, 0.0)
            share = now.open if part[0] == "contour" and self.needs.open else coming
            if part[0] == "struck":  # whole, until it has faded; feet are then numbered afresh
                levels[part] = was * (max(now.leave, now.close) < 1 and not now.move)
            elif part[0] in ("panel", "source"):
                levels[part] = mix(was, will, share if was else ease(now.t / _FRAMING))
            else:
                levels[part] = (
                    was if was == will and self._change.old.box else max(was * going, will * share)
                )
        return {part: level for part, level in levels.items() if level}

    def _steady_shading(self) -> frozenset[Zone]:
        """The zones of the kept contours that are wholly shaded wherever they are shown."""
        panels = self._change.old, self._change.new
        shaded = {zone & self._kept for panel in panels for zone in panel.drawing.shaded}
        plain = (z for p in panels for z in (shown_zones(p) | {OUTSIDE}) - p.drawing.shaded)
        return frozenset(shaded).difference(zone & self._kept for zone in plain)

    def _moving_labels(self) -> Iterator[MovingLabel]:
        was, now, kept = self._old, self._new, self._kept
        homes = self._change.old.diagram.homes, self._change.new.diagram.homes
        left, joined = _list_numbers(was), _list_numbers(now)
        for name in self._names:
            start, end = was.elements[name], now.elements[name]
            lists = (left[name], joined[name]) if start.listed and end.listed else None
            one, other = homes[0][name] & kept, homes[1][name] & kept
            size, text = max(start.size, end.size), bool(end.lines)
            shrinks = text and start.lines == end.lines
            yield MovingLabel(
                start.at, end.at, size, one & other, text, lists, one ^ other, shrinks=shrinks
            )
        for zone in self._tallies:
            a, b = was.tallies[zone], now.tallies[zone]
            size = (0.0, 0.0) if a.foot or b.foot else min(a.size, b.size)
            yield MovingLabel(a.foot or a.at, b.foot or b.at, size, zone, any(size))

    def _badges(self, share: float, contours: Contours) -> Sequence[SetName]:
        names = self._set_names.at(share, Drawing(contours))
        return [names[name] for name in contours if name in names]

    def _time_to_move(self, labels: MovingLabels, diagonal: float) -> float:
        """By the furthest that a line, a label or the name of a set goes."""
        was, now = self._change.old, self._change.new
        ways = [0.0]
        ways += np.hypot(*(labels.ends - labels.starts).T).tolist()
        ways += [math.dist(was.names[n].at, now.names[n].at) for n in was.names if n in now.names]
        for name in self._morph.names:
            lines = (shapely.MultiLineString(own.drawing.contours[name]) for own in (was, now))
            ways.append(shapely.hausdorff_distance(*lines))
        least = RECOUNTING if self._tallies or now.drawing.totals or now.diagram.weights else 0.0
        return max(time_to_move(max(ways) / (diagonal or 1)), least)

    def _unshared(self, panel: Panel, other: Panel, end: int) -> dict[Part, bool]:
        """The parts at one end, 0 or 1, that do not last; and whether each goes as the sets do."""
        own, its = panel.drawing, other.drawing
        parts: list[Part] = [("element", name) for name in own.elements if name not in its.elements]
        parts += [("empty", name) for name in own.empty_sets if name not in its.empty_sets]
        parts += [("link", link) for link in own.links if not _link_in(link, its)]
        found = dict.fromkeys([*parts, *self._spiders.unshared(end)], False)
        found |= {("contour", name): True for name in own.contours if name not in self._kept}
        found |= {("tally", zone): not end for zone in own.tallies if zone not in self._tallies}
        for zone in ordered(own.shaded):
            if zone & self._kept not in self._shaded:
                found["shading", zone] = not zone <= self._kept
        return found

    def _moving(self, share: float) -> tuple[Drawing, Levels, Placed]:
        was, now = self._old, self._new
        contours = self._morph.at(share)
        placed = self._label_paths.at(share, contours)
        places, opacities = list(zip(*placed.places.T.tolist(), strict=True)), placed.opacities
        named, marks = len(self._names), (was if share < 0.5 else now).elements
        elements = {
            name: _scaled(marks[name], scale, at)
            for name, at, scale in zip(self._names, places, placed.scales.tolist(), strict=False)
        }
        fades: Levels = {("element", self._names[i]): o for i, o in opacities.items() if i < named}
        tallies = {}
        for index, zone in enumerate(self._tallies, named):
            old, new = was.tallies[zone], now.tallies[zone]
            tallies[zone] = _tally(old, new, places[index], share)
            same = old.text == new.text and bool(old.foot) == bool(new.foot)
            dip = 1.0 if same else ease(abs(share - 0.5) / TALLY_DIP)
            fades["tally", zone] = dip * opacities.get(index, 1.0)
        first_foot = named + len(tallies)
        feet = range(first_foot, first_foot + len(self._spiders.labels))
        foot_opacities = {i - first_foot: o for i, o in opacities.items() if i in feet}
        spiders, spider_fades = self._spiders.at(
            share, places[first_foot : feet.stop], foot_opacities
        )
        empty_sets = tuple(name for name in now.empty_sets if name in was.empty_sets)
        drawing = Drawing(
            contours, self._shaded, elements, spiders, self._links, tallies, empty_sets
        )
        return drawing, fades | spider_fades, placed

    def _growing(self, now: Progress) -> Drawing:
        opened, arrived = (mix(GROWTH, 1, clamp(1 - (1 - s) ** 2)) for s in (now.open, now.arrive))
        contours: Contours = {
            name: _shrunk(rings, opened) if name in self._growers and opened < 1 else rings
            for name, rings in self._new.contours.items()
        }
        elements = {
            name: mark
            if name in self._old.elements or mark.listed  # which stays in line, and only fades in
            else _scaled(mark, arrived, mark.at)
            for name, mark in self._new.elements.items()
        }
        shaded = self._new.shaded | self._shaded
        return replace(self._new, contours=contours, elements=elements, shaded=shaded)


def _is_same(old: Mark, new: Mark, em: float) -> bool:
    return old == replace(new, at=old.at) and math.dist(old.at, new.at) < STILL * em


def _scaled(mark: Mark, scale: float, at: Point) -> Mark:
    return Mark(at, (mark.size[0] * scale, mark.size[1] * scale), mark.lines, mark.listed)


def _tally(old: Tally, new: Tally, place: Point, share: float) -> Tally:
    shown, height = old if share < 0.5 else new, mix(old.size[1], new.size[1], share)
    size = shown.size[0] * height / shown.size[1], height
    if not shown.foot:
        return replace(shown, at=place, size=size)
    # What moves through the zone is the leader's foot.
    at = mix_points(old.at, new.at, share) if old.foot and new.foot else shown.at
    return replace(shown, at=at, size=size, foot=place)


def _list_numbers(drawing: Drawing) -> dict[str, int]:
    lists = enumerate(drawing.lists)
    return {name: number for number, columns in lists for column in columns for name in column}


def _growers(new: Regions) -> set[str]:
    """The new contours that can grow without taking in anything that they should not.

    Such a contour is star-shaped, so its smaller copies lie inside it, and meets no other new one.
    """
    growers = set()
    for name, area in new.sets.items():
        ring, *others = new.contours[name]
        spokes = (ring - ring.mean(axis=0)) @ (1, 1j)
        turns = (spokes.conj() * np.roll(spokes, -1)).imag
        alone = np.count_nonzero(area.intersects(list(new.sets.values()))) == 1
        if alone and not others and ((turns >= 0).all() or (turns <= 0).all()):
            growers.add(name)
    return growers


def _shrunk(contour: Contour, scale: float) -> Contour:
    x, y = (contour[0].mean(axis=0) * (1 - scale)).tolist()
    return contour.moved((x, y), scale)


def _link_in(link: tuple[str, str], drawing: Drawing) -> bool:
    return link in drawing.links or link[::-1] in drawing.links

"""One drawing becoming another, with the opacity and emphasis of each of its parts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eulermotion.geometry.arrays import Point, Ring
from eulermotion.model.contours import Contour, Contours
from eulermotion.model.drawing import Drawing
from eulermotion.model.frames import Look, Panel, Part
from eulermotion.model.regions import Regions
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.motion.contours.morph import Morph, common_shift, shown_zones
from eulermotion.motion.labels.groups import MovingLabel, MovingLabels
from eulermotion.motion.labels.label_paths import LabelPaths
from eulermotion.motion.name_tween import NameTween
from eulermotion.motion.phases import Phases, Schedule, clamp, ease, mix, mix_points
from eulermotion.motion.spider_tween import SpiderTween
from eulermotion.sequence.changes import PanelChange

GROWTH = 0.55  # the size from which a new contour or element grows
HANDOVER = 0.25  # the share of a transition in which the highlight passes between panels
STILL = 1e-7  # in ems: a smaller difference is rounding
GROWN = 0.7  # the share of its arrival after which a contour is named, clear of the labels in it
TALLY_DIP = 0.25  # the share of the move in which an old number fades, and again the new one comes

Levels = dict[Part, float]


class DrawingTween:
    """What leaves fades in the old drawing, and what arrives grows in the new one.

    In between, only what both drawings have is on view.
    """

    def __init__(self, change: PanelChange, text_size: float) -> None:
        old, new = change.old, change.new
        self._change = change
        self._old, self._new = old.drawing, new.drawing
        self._emphases = old.look.emphasis, new.look.emphasis
        self._set_names = NameTween(old, new)
        self._shift = _shift_between(self._old, self._new, STILL * text_size)
        if self._shift is not None:
            self.needs = Schedule(moves=any(self._shift) or self._set_names.moves)
            return
        was, now = self._old, self._new
        self._kept = kept = change.kept
        self._shaded = self._steady_shading()
        self._spiders = SpiderTween(change)
        self._old, self._new = (
            replace(drawing, spiders=spiders) if bridges else drawing
            for drawing, spiders, bridges in zip(
                (was, now), self._spiders.ends, self._spiders.bridges, strict=True
            )
        )
        self._names = [name for name in now.elements if name in was.elements]
        # A number travels if its zone lies in kept contours alone.
        self._tallies = [zone for zone in now.tallies if zone in was.tallies and zone <= kept]
        self._links = tuple(link for link in now.links if _link_in(link, was))
        crossing = (move.names for move in change.moves if (move.start ^ move.end) & kept)
        self._movers = {name for names in crossing for name in names if name in now.elements}
        labels = MovingLabels(self._moving_labels())
        self._morph = Morph(change, labels)
        self._label_paths = LabelPaths(self._morph, labels, text_size)
        self._growers = _growers(Regions({name: now.contours[name] for name in change.opened}))
        self._leaving = list(self._unshared(was, now, 0))
        self._arriving = list(self._unshared(now, was, 1))
        redrawn = any(was.elements[n] != now.elements[n] for n in self._names) or any(
            was.tallies[zone] != now.tallies[zone] for zone in self._tallies
        )
        moves = self._morph.moves or self._spiders.moves or self._set_names.moves or redrawn
        # Spiders and their parts are numbered afresh for the move, so their highlight goes first.
        numbered = any(kind in ("spider", "foot", "leg") for kind, _ in old.look.emphasis)
        self.needs = Schedule(bool(self._leaving) or numbered, moves, bool(self._arriving))

    def at(self, now: Phases) -> Panel:
        """A panel with no id and no rectangle yet."""
        drawing, fades, emphasis = self._drawn(now)
        nearer = self._change.old if now.t < 0.5 else self._change.new
        names = self._set_names.at(now.move, drawing)
        return Panel("", nearer.diagram, drawing, names=names, look=Look(1.0, fades, emphasis))

    def _drawn(self, now: Phases) -> tuple[Drawing, Levels, Levels]:
        """The drawing, its fades and its emphasis."""
        if self._shift is not None:
            dx, dy = self._shift[0] * now.move, self._shift[1] * now.move
            drawing = self._old.moved((dx, dy)) if dx or dy else self._old
            return drawing, {}, self._emphasis(now)
        if now.leave < 1 and now.move == 0:
            drawing, fades = self._old, dict.fromkeys(self._leaving, 1 - now.leave)
            fades |= dict.fromkeys(self._spiders.bridges[0], now.leave)
        elif now.arrive > 0 and now.move == 1:
            drawing, fades = self._growing(now.arrive), dict.fromkeys(self._arriving, now.arrive)
            fades |= dict.fromkeys(self._spiders.bridges[1], 1 - now.arrive)
            late = ease((now.arrive - GROWN) / (1 - GROWN))
            fades |= {("name", name): late for name in self._growers}
        else:
            drawing, fades = self._moving(now.move)
        emphasis = self._emphasis(now)
        for part in (("element", name) for name in sorted(self._movers)):
            at_rest = (emphasis if now.t < 0.5 else self._emphases[1]).get(part, 0.0)
            emphasis[part] = mix(at_rest, 1, now.glow)
        return drawing, fades, emphasis

    def _emphasis(self, now: Phases) -> Levels:
        """The last step's highlight goes first. This step's marks the panel, then the parts."""
        old, new = self._emphases
        early = ease(now.t / HANDOVER)
        going = 1 - (now.leave if self.needs.leaves else early)
        coming = now.arrive if self.needs.arrives else ease((now.t - HANDOVER) / (2 * HANDOVER))
        levels = {}
        for part in {**old, **new}:
            was, will = old.get(part, 0.0), new.get(part, 0.0)
            whole = part[0] in ("panel", "source")
            levels[part] = mix(was, will, early) if whole else max(was * going, will * coming)
        return {part: level for part, level in levels.items() if level}

    def _steady_shading(self) -> frozenset[Zone]:
        """The zones of the kept contours that are wholly shaded wherever they are shown."""
        panels = self._change.old, self._change.new
        shaded = {zone & self._kept for panel in panels for zone in panel.drawing.shaded}
        plain = (z for p in panels for z in (shown_zones(p) | {OUTSIDE}) - p.drawing.shaded)
        return frozenset(shaded).difference(zone & self._kept for zone in plain)

    def _moving_labels(self) -> list[MovingLabel]:
        was, now, homes = self._old, self._new, self._change.new.diagram.homes
        left, joined, found = _list_numbers(was), _list_numbers(now), []
        for name in self._names:
            start, end = was.elements[name], now.elements[name]
            lists = (left[name], joined[name]) if start.listed and end.listed else None
            zone = None if name in self._movers else homes[name] & self._kept
            size = max(start.size, end.size)
            found.append(MovingLabel(start.at, end.at, size, zone, bool(end.lines), lists=lists))
        for zone in self._tallies:
            a, b = was.tallies[zone], now.tallies[zone]
            size = (0.0, 0.0) if a.foot or b.foot else min(a.size, b.size)
            found.append(MovingLabel(a.foot or a.at, b.foot or b.at, size, zone, any(size)))
        return found + self._spiders.labels + self._set_names.labels

    def _unshared(self, drawing: Drawing, other: Drawing, end: int) -> Iterator[Part]:
        """The parts of the drawing at one end, 0 or 1, that do not last through the move."""
        yield from (("contour", name) for name in drawing.contours if name not in self._kept)
        yield from (("element", name) for name in drawing.elements if name not in other.elements)
        yield from (("empty", name) for name in drawing.empty_sets if name not in other.empty_sets)
        yield from (("link", link) for link in drawing.links if not _link_in(link, other))
        yield from (("tally", zone) for zone in drawing.tallies if zone not in self._tallies)
        for zone in ordered(drawing.shaded):
            if zone & self._kept not in self._shaded:
                yield "shading", zone
        yield from self._spiders.unshared(end)

    def _moving(self, share: float) -> tuple[Drawing, Levels]:
        was, now = self._old, self._new
        contours = self._morph.at(share)
        places, opacities = self._label_paths.at(share, contours)
        nearer = was if share < 0.5 else now
        elements = {
            name: replace(nearer.elements[name], at=place)
            for name, place in zip(self._names, places, strict=False)
        }
        named = len(self._names)
        fades: Levels = {("element", self._names[i]): o for i, o in opacities.items() if i < named}
        tallies = {}
        for index, zone in enumerate(self._tallies, named):
            old, new = was.tallies[zone], now.tallies[zone]
            same = old.text == new.text and bool(old.foot) == bool(new.foot)
            shown = old if share < 0.5 else new
            height = mix(old.size[1], new.size[1], share)
            size = shown.size[0] * height / shown.size[1], height
            tallies[zone] = replace(shown, at=places[index], size=size)
            if shown.foot:  # what moves through the zone is the leader's foot
                at = mix_points(old.at, new.at, share) if old.foot and new.foot else shown.at
                tallies[zone] = replace(tallies[zone], at=at, foot=places[index])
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
        return drawing, fades | spider_fades

    def _growing(self, share: float) -> Drawing:
        scale = mix(GROWTH, 1, clamp(1 - (1 - share) ** 2))
        contours: Contours = {
            name: _shrunk(rings, scale) if name in self._growers else rings
            for name, rings in self._new.contours.items()
        }
        elements = {
            name: mark
            if name in self._old.elements or mark.listed  # which stays in line, and only fades in
            else replace(mark, size=(mark.size[0] * scale, mark.size[1] * scale))
            for name, mark in self._new.elements.items()
        }
        shaded = self._new.shaded | self._shaded
        return replace(self._new, contours=contours, elements=elements, shaded=shaded)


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


def _shift_between(old: Drawing, new: Drawing, tolerance: float) -> Point | None:
    """How far a drawing slid, if that is all that happened to it."""
    if old is new:
        return 0.0, 0.0
    (old_facts, old_points), (new_facts, new_points) = _parts(old), _parts(new)
    return common_shift(old_points, new_points, tolerance) if old_facts == new_facts else None


def _parts(drawing: Drawing) -> tuple[object, Ring]:
    """All that a shift leaves alone, and all the points that it moves."""
    spiders = drawing.spiders.values()
    facts = (
        [(name, [len(ring) for ring in rings]) for name, rings in drawing.contours.items()],
        [(name, mark.size, mark.lines) for name, mark in drawing.elements.items()],
        [(name, s.legs, s.label and s.label.text) for name, s in drawing.spiders.items()],
        [(zone, tally.text, tally.size) for zone, tally in drawing.tallies.items()],
        (drawing.shaded, drawing.links, drawing.empty_sets),
    )
    points = [mark.at for mark in drawing.elements.values()]
    points += [
        at for tally in drawing.tallies.values() for at in (tally.at, tally.foot or tally.at)
    ]
    points += [foot for spider in spiders for foot in spider.feet]
    points += [spider.label.at for spider in spiders if spider.label]
    rings = [ring for rings in drawing.contours.values() for ring in rings]
    return facts, np.concatenate([*rings, np.array(points).reshape(-1, 2)])

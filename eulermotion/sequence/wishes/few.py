"""The few elements that are named among numbers or dots.

Who they are may be known only when a picture is made, so they take the room that a layout has left.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from eulermotion.embedding.spec import Item
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.geometry.boxes import box_at, grown
from eulermotion.labels.boxes import BoxPlacer
from eulermotion.labels.elements import LARGEST_LABEL, LabelPolicy
from eulermotion.labels.fonts import BOLD
from eulermotion.labels.names.sizes import pixel_for
from eulermotion.labels.shaping import measurer
from eulermotion.labels.space.candidates import distances, grid_in, places_in
from eulermotion.labels.space.leaders import foot_in, on_leader
from eulermotion.labels.space.surroundings import Surroundings
from eulermotion.labels.stretches import Stretch, followed_stretches
from eulermotion.model.drawing import LINE_HEIGHT, Mark, SetName, Tally
from eulermotion.model.frames import Frame, KeyFrames, Panel, bounds_of
from eulermotion.model.regions import Regions
from eulermotion.model.style import Style
from eulermotion.model.zones import Zone, ordered
from eulermotion.sequence.maps.seating import natural

INCLUDING_SIZE = 0.8  # of the names under that word
# In pixels of a picture whose shorter side is 1080:
_SIZES, _ON_LEADER = (34, 28, 23, 19), 24  # of the names; the first that fits is taken
_DOT = 9
# In ems of a name:
_CLEAR, _ROW_GAP, _REACH = 0.3, 0.15, 9.0  # round it, under it, and to the end of a leader
_LARGEST_NUMBER = 2.0  # that stands over it
_PLACES = 900  # tried in a zone


def including(style: Style) -> str:
    return style.words.get("including", "including")


def with_few_named(key_frames: KeyFrames, follow: tuple[str, str] | None, zoom: bool) -> KeyFrames:
    """Those that are asked for, that are followed, or that a slide is about."""
    frames, slides = list(key_frames.frames), list(key_frames.slides)
    wanted = [{follow, *(("element", n) for n in key_frames.settings.named)} for _ in frames]
    for index, slide in enumerate(slides):
        # One that has just moved is named on the slide before too, so that it is seen to go.
        first = index - bool(index and slides[index - 1].whole.step != slide.whole.step)
        for own in wanted[first : index + 1]:
            targets = *slide.cue.focus, *(note.target for note in slide.cue.notes)
            own.update(target for target in targets if isinstance(target, tuple))
    names = [{own[1] for own in targets if own and own[0] == "element"} for targets in wanted]
    if not any(names):
        return key_frames
    policy = LabelPolicy(measurer(key_frames.style.typeface))
    drawings = [panel.drawing for key in frames for panel in key.panels]
    written = any(d.spiders or any(m.lines for m in d.elements.values()) for d in drawings)
    ems = []
    for stretch in followed_stretches(key_frames) if zoom else [Stretch(range(len(frames)))]:
        bounds = bounds_of(stretch.of(key_frames).frames, names=False) or (0, 0, 1, 1)
        pixel = stretch.slack * pixel_for(bounds, key_frames.settings.aspect)
        pixel = max(pixel, key_frames.text_size / LARGEST_LABEL * (written or not pixel))
        ems.append(key_frames.text_size if written else _SIZES[0] * pixel)
        namer = _Namer(policy, pixel, key_frames.text_size, key_frames.style)
        for step in stretch.steps:
            frames[step] = namer.frame(frames[step], names[step])
            if slides:  # the camera is fitted to these
                whole = namer.frame(slides[step].whole, names[step])
                slides[step] = replace(slides[step], whole=whole)
    return replace(key_frames, frames=tuple(frames), slides=tuple(slides), text_size=min(ems))


@dataclass(frozen=True)
class _Namer:
    policy: LabelPolicy
    pixel: float
    em: float
    style: Style

    def frame(self, key: Frame, names: Collection[str]) -> Frame:
        return replace(key, panels=tuple(self._panel(panel, names) for panel in key.panels))

    def _panel(self, panel: Panel, names: Collection[str]) -> Panel:
        homes, marks = panel.diagram.homes, panel.drawing.elements
        groups: dict[Zone, list[str]] = {}
        for name in sorted(names, key=natural):
            if name in homes and not (name in marks and marks[name].lines):
                groups.setdefault(homes[name], []).append(name)
        regions, cramped = Regions(panel.drawing.contours), list[Zone]()
        for zone in ordered(groups):
            way = self._under_number if zone in panel.drawing.tallies else self._among_dots
            tries = (way(panel, regions, zone, groups[zone], self.pixel * size) for size in _SIZES)
            found = next(filter(None, tries), None)
            panel, cramped = (found, cramped) if found else (panel, [*cramped, zone])
        for zone in cramped:
            panel = self._on_leader(panel, regions, zone, groups[zone])
        return panel

    def _label(self, name: str, em: float) -> Mark:
        mark = self.policy.label(name)
        return replace(mark, size=(em * mark.size[0], em * mark.size[1]))

    def _near(self, panel: Panel, **only: Any) -> Surroundings:
        names = *panel.names.values(), *panel.zone_names.values()
        return Surroundings.of(replace(panel.drawing, **only), self.em, names)

    def _under_number(
        self, panel: Panel, regions: Regions, zone: Zone, names: Sequence[str], em: float
    ) -> Panel | None:
        """The number, a word and the names make one block, which stays near the number's place."""
        tallies = dict(panel.drawing.tallies)
        if (tally := tallies.pop(zone)).foot:
            return None
        scale = min(1, _LARGEST_NUMBER * em * LINE_HEIGHT / tally.size[1])
        number = scale * tally.size[0], scale * tally.size[1]
        word = (
            INCLUDING_SIZE
            * em
            * np.array([self.policy.measure(including(self.style)), LINE_HEIGHT])
        )
        labels = [self._label(name, em) for name in names]
        widest = max(label.size[0] for label in labels)
        rows = np.array([number, word, *((widest, m.size[1] + _ROW_GAP * em) for m in labels)])
        drops = rows[:, 1].cumsum() - rows[:, 1] / 2 - rows[:, 1].sum() / 2
        near = self._near(panel, tallies=tallies)
        at = _nearest(near, regions, zone, tally.at, rows / 2 + _CLEAR * em, drops)
        if not at:
            return None
        (x, y), (top, _, *below) = at, drops.tolist()
        marks = {
            name: replace(mark, at=(x + (mark.size[0] - widest) / 2, y + drop))
            for name, mark, drop in zip(names, labels, below, strict=True)
        }
        tallies = {**panel.drawing.tallies, zone: replace(tally, at=(x, y + top), size=number)}
        return _with_marks(panel, marks, tallies)

    def _among_dots(
        self, panel: Panel, regions: Regions, zone: Zone, names: Sequence[str], em: float
    ) -> Panel | None:
        """Each name stands near its dot's place, and the other dots make way for it."""
        if panel.edits.by_hand or panel.edits.pinned:
            return None
        old = panel.drawing.elements
        near = self._near(panel, elements={n: mark for n, mark in old.items() if mark.lines})
        marks = {}
        for name in names:
            label = self._label(name, em)
            halves = np.array([label.size]) / 2 + _CLEAR * em
            if not (at := _nearest(near, regions, zone, old[name].at, halves, np.zeros(1))):
                return None
            marks[name] = replace(label, at=at)
            near.take([box_at(at, label.size)])
        marks = {n: marks.get(n, mark) for n, mark in old.items() if panel.diagram.homes[n] == zone}
        items = [Item(n, zone, m.size, m.at if m.lines else None) for n, m in marks.items()]
        placer = BoxPlacer(regions, items, np.array([mark.at for mark in marks.values()]))
        if placer.place():
            return None
        places = zip(marks.items(), placer.centres.tolist(), strict=True)
        return _with_marks(panel, {n: replace(m, at=(x, y)) for (n, m), (x, y) in places})

    def _on_leader(self, panel: Panel, regions: Regions, zone: Zone, names: Sequence[str]) -> Panel:
        """Where they have no room, they are written outside, as the name of an overlap is."""
        em, lines, marks = _ON_LEADER * self.pixel, [*names], panel.drawing.elements
        if tally := panel.drawing.tallies.get(zone):
            word = including(self.style)
            lines = [word, *names] if names[1:] else [f"{word} {names[0]}"]
            faces = regions.faces.get(zone) if zone else None
            area = shapely.union_all(faces) if faces else shapely.box(*box_at(tally.at, tally.size))
            foot, dots = foot_in(area, self._near(panel)), (_DOT * self.pixel,) * 2
            panel = _with_marks(panel, dict.fromkeys(names, Mark(foot, dots)))
        else:
            foot = marks[names[0]].at
        lines = [*(panel.zone_names[zone].lines if zone in panel.zone_names else ()), *lines]
        width = max(map(measurer(self.style.typeface, BOLD), lines))
        size = em * width, em * LINE_HEIGHT * len(lines)
        places = grid_in(np.array(grown(box_at(foot, size), _REACH * em * 2)), em / 2)
        led = on_leader(self._near(panel), foot, np.divide(size, 2), em, places)
        name = SetName(tuple(lines), led.at, size, foot, leader=True)
        return replace(panel, zone_names={**panel.zone_names, zone: name})


def _nearest(
    near: Surroundings, regions: Regions, zone: Zone, goal: Point, halves: Floats, drops: Floats
) -> Point | None:
    """The place in a zone where boxes are clear that have their centres so far below it."""
    if zone:
        places = places_in(shapely.union_all(regions.faces[zone]), _PLACES, [goal])
    else:
        reach = 2 * halves.sum(axis=0).max()
        places = places_in(shapely.box(*box_at(goal, (reach, reach))), _PLACES, [goal])
        places = places[~near.sets_at(places).any(axis=1)]
    for half, drop in zip(halves, drops, strict=True):
        places = places[~near.under(places + (0, drop), half).anything]
    return tuple(places[distances(places, goal).argmin()].tolist()) if len(places) else None


def _with_marks(
    panel: Panel, marks: Mapping[str, Mark], tallies: Mapping[Zone, Tally] | None = None
) -> Panel:
    old = panel.drawing
    drawing = replace(old, elements={**old.elements, **marks}, tallies=tallies or old.tallies)
    return replace(panel, drawing=drawing)

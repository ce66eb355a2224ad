"""Every name's places through a sequence: clear in each step, and as still as that allows.

For one name at a time, dynamic programming finds the cheapest series of places, with the other
names as obstacles.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby

import numpy as np

from eulermotion.geometry.arrays import Box, Floats, Point
from eulermotion.geometry.boxes import carried_along
from eulermotion.geometry.rings import main_extent
from eulermotion.labels.dollars import escaped
from eulermotion.labels.names.empty_sets import empty_set_names
from eulermotion.labels.names.maps import overlaid, shares_map
from eulermotion.labels.names.overlaps import overlap_names
from eulermotion.labels.names.places import (
    LAST_RESORT,
    MISLEADING,
    STATIONS,
    NamePlaces,
    PanelPlaces,
    Places,
    clashes_with,
)
from eulermotion.labels.names.sizes import NameSizes, name_sizes
from eulermotion.labels.names.wording import display_texts, wordings
from eulermotion.labels.stretches import Stretch, stretches_of
from eulermotion.model.drawing import Drawing, SetName
from eulermotion.model.frames import Frame, KeyFrames, Panel, counterpart
from eulermotion.model.style import Style

_USUAL_ASPECT = 16 / 9
_ROUNDS = 2  # in the second, each name chooses again knowing where all the others are
_TOGETHER = 40  # maps that are planned together, which bounds the memory used
_MOVED, _FAR = 3.0, 3.0  # the cost of moving so many ems or more; higher keeps worse places
_TRAVEL = 0.02  # for each em of any move
_REWORDED = 2.0  # a change of lines, of size, or to or from a leader
# What a name gains by staying where it is: after a move that may have spoilt its place, in a
# picture that is to be the same, and if it is pinned.
LOOSELY, FIRMLY, _PINNED = 1.5, 12.0, 100.0
_SAME_SIZE = 0.9

_Names = dict[str, SetName]
_Life = list[tuple[int, Panel]]  # steps, each with its panel


class Naming:
    """The words and the sizes of one sequence's names."""

    def __init__(self, key_frames: KeyFrames, aspect: float, one_camera: bool = False) -> None:
        drawings = [panel.drawing for panel in key_frames.panels]
        sets = {name: None for d in drawings for name in (*d.contours, *d.empty_sets)}
        self.texts = display_texts(sets, key_frames.style)
        longest, frames = max(map(len, self.texts.values()), default=0), key_frames.frames
        self.stretches: list[tuple[range, NameSizes]] = []
        self._sizes: dict[Drawing, NameSizes] = {}
        for stretch in [Stretch(range(len(frames)))] if one_camera else stretches_of(key_frames):
            own = stretch.of(key_frames)
            sizes = name_sizes(own, aspect, longest, stretch.slack)
            self.stretches.append((stretch.steps, sizes))
            self._sizes |= {panel.drawing: sizes for panel in own.panels}
        self.em, self._style = key_frames.text_size, key_frames.style
        self._worded = cache(partial(wordings, font=key_frames.style.typeface))

    def sizes(self, panel: Panel) -> NameSizes:
        """Those of its stretch. A panel that is being edited is known by its names' size."""
        em = max((name.em for name in panel.names.values()), default=0.0)
        every = (sizes for _, sizes in self.stretches)
        return self._sizes.get(panel.drawing) or min(every, key=lambda own: abs(own.usual - em))

    def places(self, shared: PanelPlaces, name: str, through: Point | None) -> NamePlaces:
        total = shared.panel.drawing.totals.get(name)
        text = self.texts[name]
        texts = self._worded(f"{escaped(text, self._style)} ({total})" if total else text)
        return NamePlaces(shared, name, texts, through)


def with_names(
    key_frames: KeyFrames,
    aspect: float = _USUAL_ASPECT,
    first: int = 0,
    keep: float = 0.0,
    one_camera: bool = False,
) -> KeyFrames:
    """The key frames with every set's name in its place. Those before `first` stay as they are.

    A pinned name stays where it is unless it would mislead there. Any other gains
    `keep` by staying.
    """
    style, frames = key_frames.style, key_frames.frames
    naming = Naming(key_frames, aspect, one_camera)
    placed = {(key.step, p.id): dict(p.names) for key in frames[:first] for p in key.panels}
    for life in _lives(key_frames, first):
        step, panel = life[0]
        origin = counterpart(panel, frames[step - 1]) if step else None
        before = origin and replace(origin, names=placed[step - 1, origin.id])
        runs = _runs(life, naming, keep)
        for start in range(0, len(runs), _TOGETHER):
            some = runs[start : start + _TOGETHER]
            panels = [overlaid([panel for _, panel in run]) for run in some]
            found = _placed(panels, [naming.sizes(run[0][1]) for run in some], before, naming, keep)
            for run, names in zip(some, found, strict=True):
                for step, panel in run:
                    sets = panel.drawing.contours
                    placed[step, panel.id] = {name: names[name] for name in sets if name in names}
            before = replace(panels[-1], names=found[-1])
    named: list[Frame] = []
    for steps, sizes in naming.stretches:
        own = [
            replace(key, panels=tuple(replace(p, names=placed[key.step, p.id]) for p in key.panels))
            for key in frames[max(first, steps.start) : steps.stop]
        ]
        named += empty_set_names(
            own, frames[steps.start : first], naming.texts, sizes, style.typeface
        )
    for index, key in enumerate(named):
        last = named[index - 1] if index else frames[first - 1] if first else None
        olds = (counterpart(panel, last) if last else None for panel in key.panels)
        done = map(partial(_with_overlaps, naming=naming, style=style), key.panels, olds)
        named[index] = replace(key, panels=tuple(done))
    return replace(key_frames, frames=(*frames[:first], *named), named_for=style.of_names())


def _with_overlaps(panel: Panel, before: Panel | None, naming: Naming, style: Style) -> Panel:
    were = before.zone_names if before else {}
    same = before and before.drawing is panel.drawing and before.names == panel.names
    found = were if same else overlap_names(panel, style, naming.sizes(panel), naming.em, were)
    return replace(panel, zone_names=found) if found or panel.zone_names else panel


def named(key_frames: KeyFrames, aspect: float) -> KeyFrames:
    """The same key frames, unless a name is missing or was placed for another style."""
    panels = key_frames.panels
    whole = all(p.names.keys() == {*p.drawing.contours, *p.drawing.empty_sets} for p in panels)
    fresh = whole and key_frames.named_for == key_frames.style.of_names()
    return key_frames if fresh else with_names(key_frames, aspect)


def panel_names(panel: Panel, naming: Naming) -> _Names:
    """For one panel alone, with each name kept where it is if that is still a good place."""
    return {**panel.names, **_placed([panel], [naming.sizes(panel)], None, naming, FIRMLY / 2)[0]}


def _held(panel: Panel, keep: float) -> _Names:
    names = panel.names.items()
    return {n: at for n, at in names if at.foot and (keep or ("name", n) in panel.edits.pinned)}


def _runs(life: _Life, naming: Naming, keep: float) -> list[_Life]:
    """Of panels whose names can have the same places."""
    runs: list[_Life] = []
    whole: Panel | None = None  # the last run's contours and names
    for step, panel in life:
        last = runs[-1][-1][1] if runs else None
        if whole and last and naming.sizes(last) == naming.sizes(panel):
            was, now = _held(whole, keep), _held(panel, keep)
            same = (last.drawing, last.box) == (panel.drawing, panel.box) and _held(
                last, keep
            ) == now
            alike = all(was[name] == now[name] for name in was.keys() & now.keys())
            if same or (alike and shares_map(whole, panel)):
                runs[-1].append((step, panel))
                grown = not panel.drawing.contours.keys() <= whole.drawing.contours.keys()
                whole = overlaid([whole, panel]) if grown else whole
                continue
        runs.append([(step, whole := panel)])
    return runs


def _lives(key_frames: KeyFrames, first: int) -> list[_Life]:
    """Each panel's unbroken run of steps, in the order in which they begin."""
    lives: list[_Life] = []
    latest: dict[str, _Life] = {}
    for key in key_frames.frames[first:]:
        for panel in key.panels:
            if panel.id not in latest or latest[panel.id][-1][0] < key.step - 1:
                lives.append([])
                latest[panel.id] = lives[-1]
            latest[panel.id].append((key.step, panel))
    return lives


def _placed(
    panels: Sequence[Panel],
    sizes: Sequence[NameSizes],
    before: Panel | None,
    naming: Naming,
    keep: float,
) -> list[_Names]:
    held = [_held(panel, keep) for panel in panels]
    choices: dict[str, dict[int, NamePlaces]] = {}
    for index, panel in enumerate(panels):
        if any(panel.drawing.contours.values()):
            shared = PanelPlaces(panel, sizes[index], naming.em)
            for name in shared.near.sets:
                foot = held[index][name].foot if name in held[index] else None
                choices.setdefault(name, {})[index] = naming.places(shared, name, foot)

    def freedom(name: str) -> int:
        return min(int((c.usual.costs < LAST_RESORT).sum()) for c in choices[name].values())

    found: list[_Names] = [
        {name: at for name, at in names.items() if ("name", name) in panel.edits.pinned}
        for panel, names in zip(panels, held, strict=True)
    ]
    for name in sorted(choices, key=freedom) * (_ROUNDS if len(choices) > 1 else 1):
        for _, run in groupby(enumerate(choices[name]), lambda pair: pair[1] - pair[0]):
            steps = [index for _, index in run]
            for index in steps:
                found[index].pop(name, None)
            options = [
                _best_by_station(
                    choices[name][i],
                    found[i],
                    held[i].get(name),
                    _PINNED if ("name", name) in panels[i].edits.pinned else keep,
                )
                for i in steps
            ]
            frames = [choices[name][index].frame for index in steps]
            start = _from_earlier(before, name, options[0], frames[0]) if steps[0] == 0 else 0
            path = _cheapest_path(options, frames, start)
            for index, places, station in zip(steps, options, path, strict=True):
                found[index][name] = choices[name][index].name_at(places, station)
    return [
        {name: names[name] for name in panel.drawing.contours if name in names}
        for panel, names in zip(panels, found, strict=True)
    ]


def _best_by_station(
    choices: NamePlaces, others: _Names, held: SetName | None, gain: float
) -> Places:
    def costed(places: Places) -> Places:
        costs = clashes_with(places, others) + choices.apart_from_equals(places, others)
        return replace(places, costs=places.costs + costs)

    places = costed(choices.usual)
    rare = held and (held.leader or held.em < _SAME_SIZE * places.sizes[0])
    if rare or places.costs.min() > LAST_RESORT:
        places += costed(choices.rarer)
    if held:
        _favour(places, choices, held, gain)
    return places[
        places.costs.reshape(-1, STATIONS).argmin(axis=0) * STATIONS + np.arange(STATIONS)
    ]


def _favour(places: Places, choices: NamePlaces, held: SetName, gain: float) -> None:
    """Lowers the cost of the place that a name has, which is at the first station."""

    def unlikeness(index: int) -> tuple[bool, bool, float]:
        new = choices.name_at(places, index)
        away = math.dist(new.at, held.at) + math.dist(new.size, held.size)
        return new.leader != held.leader, len(new.lines) != len(held.lines), away

    same = min(range(0, len(places.costs), STATIONS), key=unlikeness)
    misleads = gain == _PINNED and places.costs[same] >= MISLEADING
    places.costs[same] -= LOOSELY if misleads else gain


def _cheapest_path(
    options: Sequence[Places], frames: Sequence[Box], start: Floats | int
) -> list[int]:
    totals, ways = options[0].costs + start, []
    for old, new, was, now in zip(options, options[1:], frames, frames[1:], strict=False):
        moves = _moves(old.centres, old.feet, was, new, now)
        looks = [(p.forms + 2 * p.leaders + 1j * p.sizes) for p in (old, new)]
        sums = totals[:, None] + moves + _REWORDED * (looks[0][:, None] != looks[1])
        ways.append(sums.argmin(axis=0))
        totals = sums.min(axis=0) + new.costs
    path = [int(totals.argmin())]
    for way in reversed(ways):
        path.append(int(way[path[-1]]))
    return path[::-1]


def _from_earlier(before: Panel | None, name: str, new: Places, now: Box) -> Floats | int:
    old = before and before.names.get(name)
    if not before or not old or not old.foot or not before.drawing.contours.get(name):
        return 0
    was = main_extent(before.drawing.contours[name])
    return _moves(np.array([old.at]), np.array([old.foot]), was, new, now)[0]


def _moves(centres: Floats, feet: Floats, was: Box, new: Places, now: Box) -> Floats:
    """The cost from each old place to each new one, once the contour has carried it along."""
    carried = centres - feet + carried_along(feet, was, now)
    ems = abs(carried.view(complex) - new.centres.view(complex).T) / new.sizes
    return _MOVED * np.minimum(ems / _FAR, 1) + _TRAVEL * ems

"""An edit goes on into the steps round it: each is asked to move as its neighbour did.

Steps that had the same contours get the same again, and none is carried so far as to spoil it.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.spatial import KDTree

from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.circles import Circles
from eulermotion.editor.solver.giving_way import GivingWay
from eulermotion.geometry.arrays import Box, Floats
from eulermotion.geometry.boxes import centre_of
from eulermotion.model.contours import Contours
from eulermotion.model.frames import KeyFrames, Panel, Part, counterpart
from eulermotion.model.zones import Zone
from eulermotion.sequence.matching.spiders import spider_feet

Place = tuple[int, int]  # a step, and one of its panels
Solver = GivingWay | Circles
Moved = tuple[Bodies, Panel]  # a panel as it was, and as it has become
Done = tuple[Panel, "Shift"]  # a panel as it has become, and what its neighbours are to follow

_SHARES = (1.0, 0.6, 0.3)  # of an edit, that are tried in turn in another step
_MOST_LEADS = 3  # of the steps that share contours, that get a turn to shape them
_DIGITS = 6  # of an em, to which contours that are the same agree
_SAMPLES = 400  # of the contours' points, that tell how the space between them moved
_FALLING = 3  # the power of distance by which their say falls


@dataclass(frozen=True, eq=False)
class Shift:
    """Where things were and how far they went, from their panel's origin."""

    contours: Mapping[str, tuple[Floats, Floats]] = field(default_factory=dict)
    items: Mapping[Part, tuple[Zone, Floats, Floats]] = field(default_factory=dict)
    sets: Zone = Zone()  # of the last panel

    def then(self, old: Bodies, new: Panel, origin: Floats) -> "Shift":
        """With what happened to one more panel. What has left is remembered, as it may return."""
        home = old.home * old.unit
        moves = old.points_in(new.drawing) * old.unit - home
        sets = Zone(old.ring_sets).intersection(new.drawing.contours)
        owned = ((name, old.points_of(("contour", name))) for name in sorted(sets))
        contours = {name: (home[own] - origin, moves[own]) for name, own in owned}
        items = {
            part: (zone, home[old.index[part]] - origin, moves[old.index[part]])
            for part, zone in zip(old.parts, old.zones, strict=True)
            if part[0] != "zone"
        }
        # Feet are numbered afresh in each step, so those that have left are forgotten.
        gone = {part: item for part, item in self.items.items() if part[0] != "foot"}
        return Shift({**self.contours, **contours}, gone | items, sets)

    def moves_of(self, bodies: Bodies, origin: Floats) -> Floats:
        """In the units of the bodies. What has no counterpart goes with the contours near it."""
        at = bodies.home * bodies.unit - origin
        moves = np.full_like(at, np.nan)
        for name in self.contours.keys() & set(bodies.ring_sets):
            own = bodies.points_of(("contour", name))
            moves[own] = _extended(*self.contours[name], at[own])
        shared, told = self.sets.intersection(bodies.ring_sets), np.zeros(len(at), bool)
        feet = [part for part in self.items if part[0] == "foot"]
        for part, zone in zip(bodies.parts, bodies.zones, strict=True):
            keys = feet if part[0] == "foot" else [part]
            known = (self.items[key] for key in keys if key in self.items)
            if same := [item for item in known if item[0] & shared == zone & shared]:
                point = bodies.index[part]
                moves[point] = min(same, key=lambda item: math.dist(item[1], at[point]))[2]
                told[point] = True
        rest = np.isnan(moves[:, 0])
        moves[rest] = self._around(at[rest])
        for own in bodies.lists:
            if told[own].any():
                moves[own[~told[own]]] = np.median(moves[own[told[own]]], axis=0)
        return moves / bodies.unit

    def _around(self, at: Floats) -> Floats:
        if not self.sets or not len(at):
            return np.zeros_like(at)
        points, moves = np.hstack([self.contours[name] for name in sorted(self.sets)])
        stride = 1 + len(points) // _SAMPLES
        apart = np.hypot(*(at[:, None] - points[::stride]).transpose(2, 0, 1))
        weights = (apart / (apart.max() or 1) + 1e-9) ** -_FALLING
        return weights @ moves[::stride] / weights.sum(axis=1, keepdims=True)


def _extended(points: Floats, moves: Floats, at: Floats) -> Floats:
    """A contour's movement at other points: its linear part, and the rest as at the nearest."""
    known, asked = (
        np.pad(p - points.mean(axis=0), ((0, 0), (0, 1)), constant_values=1) for p in (points, at)
    )
    linear = np.linalg.lstsq(known, moves)[0]
    return asked @ linear + (moves - known @ linear)[KDTree(points).query(at)[1]]


def solver_of(
    panel: Panel,
    em: float,
    moved: Part | None = None,
    frame: Box | None = None,
    dragged: bool = False,
    like: Contours | None = None,
) -> Solver:
    if panel.edits.constraints:  # such a step shares its contours with none
        return Circles(panel, em, moved, dragged)
    return GivingWay(panel, em, moved, frame, dragged, like=like)


def panel_at(key_frames: KeyFrames, place: Place) -> Panel:
    return key_frames.frames[place[0]].panels[place[1]]


def origin_of(key_frames: KeyFrames) -> Callable[[Panel], Floats]:
    """In a formula, a panel's things move about with its rectangle."""
    set_out = any(key.signs for key in key_frames.frames)
    return lambda panel: np.array(centre_of(panel.box) if set_out and panel.box else (0.0, 0.0))


def lineage(key_frames: KeyFrames, place: Place, only: bool) -> dict[Place, Place]:
    """The same diagram in the other steps, and its later copies: each after its neighbour.

    There are none for an edit that is for its own step `only`, and no earlier ones in a proof.
    """
    if only:
        return {}
    frames = key_frames.frames
    found: dict[Place, Place] = {}
    last = {panel_at(key_frames, place).id: place}
    for key in frames[place[0] + 1 :]:
        origins = (counterpart(panel, frames[key.step - 1]) for panel in key.panels)
        heirs = {(key.step, k): last[o.id] for k, o in enumerate(origins) if o and o.id in last}
        found |= heirs
        last = {panel_at(key_frames, heir).id: heir for heir in heirs}
    if any(key.signs or key.inference for key in frames):
        return found
    for key in frames[: place[0]][::-1]:
        ids = [panel.id for panel in key.panels]
        if (name := panel_at(key_frames, place).id) not in ids:
            break
        found[key.step, ids.index(name)] = place
        place = key.step, ids.index(name)
    return found


def namesake(part: Part, panel: Panel, other: Panel) -> Part | None:
    """The same thing in another step, where a foot may have another number, or be gone."""
    if part[0] != "foot" or not isinstance(part[1], tuple) or other is panel:
        return part
    name, number = part[1]
    was, now = (spider_feet(each.drawing).get(name) for each in (panel, other))
    shared = panel.drawing.contours.keys() & other.drawing.contours.keys()
    zones = enumerate(now.zones) if was and now else ()
    same = (k for k, zone in zones if was and zone & shared == was.zones[number] & shared)
    return next((("foot", (name, k)) for k in same), None)


def sharing(key_frames: KeyFrames, places: Iterable[Place]) -> list[list[Place]]:
    """In groups that have the same contours, wherever in a formula they stand.

    On a map, a step need only have the same for the sets that it draws.
    """
    origin, groups = origin_of(key_frames), list[tuple[dict[str, Hashable], list[Place]]]()
    for place in places:
        panel = panel_at(key_frames, place)
        look: dict[str, Hashable] = {
            name: (
                ("contour", name) in panel.edits.pinned,
                *(
                    (((ring - origin(panel)) / key_frames.text_size).round(_DIGITS) + 0.0).tobytes()
                    for ring in own
                ),
            )
            for name, own in panel.drawing.contours.items()
            if not panel.edits.constraints
        }
        on_map = not panel.box and bool(panel.diagram.homes or key_frames.settings.one_map)
        for known, group in reversed(groups):
            common = known.keys() & look.keys()
            if common and all(known[n] == look[n] for n in common) and (on_map or known == look):
                known |= look
                group.append(place)
                break
        else:
            groups.append((look, [place]))
    return [group for _, group in groups]


class Crowded(Exception):
    """Its argument is the place of a step that shared some contours, and cannot take the new."""


@dataclass
class Carrier:
    """Carries one edit. `solver_at` is given a place, and any contours that it must take.

    `fits` says whether a panel may be changed so, if it must be asked. Steps that shared their
    contours are then never parted.
    """

    key_frames: KeyFrames
    solver_at: Callable[[Place, Contours | None], Solver]
    fits: Callable[[Place, Panel], bool] | None = None

    def __post_init__(self) -> None:
        self._origin, self._sources = origin_of(self.key_frames), dict[Place, Place]()

    def carried(
        self, place: Place, edit: Moved, only: bool, onward: bool = True
    ) -> dict[Place, Panel]:
        """The panel that was edited, those that share its contours, and `onward` all the rest."""
        sources = self._sources = lineage(self.key_frames, place, only)
        own, *others = sharing(self.key_frames, [place, *sources])
        try:
            done = self._shared(own, edit, Shift())
        except Crowded:
            if self.fits:
                raise
            done = {place: self._noted(Shift(), edit)}
            others += [[each] for each in own[1:]]
        order = {each: number for number, each in enumerate(sources)}
        for group in sorted(others, key=lambda group: order[group[0]]) if onward else ():
            done |= self._group(group, done[sources[group[0]]][1])
        return {each: panel for each, (panel, _) in done.items()}

    def _group(self, group: Sequence[Place], shift: Shift) -> dict[Place, Done]:
        """Steps that share their contours, moved by as much of the shift as fits."""
        for share in _SHARES if self.fits else _SHARES[:1]:
            lead = self._moved(group[0], shift, share)
            if not self.fits or self.fits(group[0], lead[1]):
                with suppress(Crowded):
                    return self._shared(group, lead, shift)
        if self.fits:
            return {each: (panel_at(self.key_frames, each), Shift()) for each in group}
        return {each: self._noted(shift, self._moved(each, shift)) for each in group}

    def _shared(self, group: Sequence[Place], lead: Moved, shift: Shift) -> dict[Place, Done]:
        """All with the first's new contours. One that has no room in them shapes them next."""
        first = group[0]
        for turn in range(_MOST_LEADS):
            lead = self._moved(first, shift) if turn else lead
            done = {first: self._noted(shift, lead)}
            shift, last, contours = done[first][1], first, lead[1].drawing.contours
            for each in (each for each in group if each != first):
                # A copy follows its original, and not the copy beside it.
                last = source if (source := self._sources.get(each)) in done else last
                known = {**contours, **done[last][0].drawing.contours}
                if not (taken := self._taking(each, last, *done[last], known)):
                    break
                done[last := each] = taken
                contours = {**contours, **taken[0].drawing.contours}
            else:
                if self.fits and group[1:] and not self.fits(group[1], done[group[1]][0]):
                    raise Crowded(group[1])
                return done
            first = each
        raise Crowded(first)

    def _taking(
        self, place: Place, source: Place, new: Panel, shift: Shift, contours: Contours
    ) -> Done | None:
        """`new` is what the `source` has become, and `contours` are all that the group has yet."""
        old, was = (panel_at(self.key_frames, each) for each in (place, source))
        if (old.drawing, old.box, old.edits.pinned) == (was.drawing, was.box, was.edits.pinned):
            same = replace(old, drawing=new.drawing, names=new.names, area_error=new.area_error)
            return replace(same, box=new.box).with_edits(pinned=new.edits.pinned), shift
        x, y = (self._origin(old) - self._origin(was)).tolist()
        like = {name: own.moved((x, y)) if x or y else own for name, own in contours.items()}
        solver = self.solver_at(place, like)
        solver.follow(shift.moves_of(solver.bodies, self._origin(old)))
        arrived = isinstance(solver, GivingWay) and solver.arrived
        return self._noted(shift, (solver.bodies, solver.panel())) if arrived else None

    def _moved(self, place: Place, shift: Shift, share: float = 1.0) -> Moved:
        solver, origin = self.solver_at(place, None), self._origin(panel_at(self.key_frames, place))
        solver.follow(share * shift.moves_of(solver.bodies, origin))
        return solver.bodies, solver.panel()

    def _noted(self, shift: Shift, moved: Moved) -> Done:
        return moved[1], shift.then(*moved, self._origin(moved[0].panel))

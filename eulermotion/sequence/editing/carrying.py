"""An edit goes on into the steps round it: each is asked to move as its neighbour did."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from eulermotion.geometry.arrays import Floats
from eulermotion.geometry.boxes import centre_of
from eulermotion.model.frames import KeyFrames, Panel, Part, counterpart
from eulermotion.model.zones import Zone
from eulermotion.sequence.editing.bodies import Bodies
from eulermotion.sequence.editing.circles import Circles
from eulermotion.sequence.editing.giving_way import GivingWay

Place = tuple[int, int]  # a step, and one of its panels

_SAMPLES = 400  # of the contours' points, that tell how the space between them moved
_FALLING = 3  # the power of distance by which their say falls


@dataclass(frozen=True, eq=False)
class Shift:
    """Where things were and how far they went, from their panel's origin."""

    contours: Mapping[str, tuple[Floats, Floats]] = field(default_factory=dict)
    boxes: Mapping[Part, tuple[Zone, Floats, Floats]] = field(default_factory=dict)
    sets: Zone = Zone()  # of the last panel

    def then(self, old: Bodies, new: Panel, origin: Floats) -> "Shift":
        """With what happened to one more panel. What has left is remembered, as it may return."""
        home = old.home * old.unit
        moves = old.points_in(new) * old.unit - home
        sets = Zone(old.ring_sets).intersection(new.drawing.contours)
        owned = ((name, old.points_of(("contour", name))) for name in sorted(sets))
        contours = {name: (home[own] - origin, moves[own]) for name, own in owned}
        boxes = {
            part: (zone, home[old.index[part]] - origin, moves[old.index[part]])
            for part, zone in zip(old.parts, old.zones, strict=True)
            if part[0] != "zone"
        }
        return Shift({**self.contours, **contours}, {**self.boxes, **boxes}, sets)

    def moves_of(self, bodies: Bodies, origin: Floats) -> Floats:
        """In the units of the bodies. What has no counterpart goes with the contours near it."""
        at = bodies.home * bodies.unit - origin
        moves = self._around(at)
        for name in self.contours.keys() & set(bodies.ring_sets):
            own = bodies.points_of(("contour", name))
            moves[own] = _extended(*self.contours[name], at[own])
        shared, told = self.sets.intersection(bodies.ring_sets), np.zeros(len(at), bool)
        for part, zone in zip(bodies.parts, bodies.zones, strict=True):
            # Feet are numbered afresh in each step.
            keys = [p for p in self.boxes if p[0] == "foot"] if part[0] == "foot" else [part]
            known = (self.boxes[key] for key in keys if key in self.boxes)
            if same := [box for box in known if box[0] & shared == zone & shared]:
                point = bodies.index[part]
                moves[point] = min(same, key=lambda box: np.hypot(*(box[1] - at[point])))[2]
                told[point] = True
        for own in bodies.lists:
            if told[own].any():
                moves[own[~told[own]]] = np.median(moves[own[told[own]]], axis=0)
        return moves / bodies.unit

    def _around(self, at: Floats) -> Floats:
        if not self.sets:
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


def solver_for(
    panel: Panel, em: float, dragged: Part | None = None, moved: Part | None = None
) -> GivingWay | Circles:
    """`moved` is what a person has moved, in this step or in the one that it follows."""
    if panel.constraints:
        return Circles(panel, em, dragged, [moved] if moved else [])
    return GivingWay(panel, em, dragged, moved=moved)


def panel_at(key_frames: KeyFrames, place: Place) -> Panel:
    return key_frames.frames[place[0]].panels[place[1]]


def origin_of(key_frames: KeyFrames) -> Callable[[Panel], Floats]:
    """In a formula, a panel's things move about with its rectangle."""
    set_out = any(key.signs for key in key_frames.frames)
    return lambda panel: np.array(centre_of(panel.box) if set_out and panel.box else (0.0, 0.0))


def lineage(key_frames: KeyFrames, place: Place, only: bool) -> dict[Place, Place]:
    """The same diagram in the other steps, and its later copies: each after its neighbour.

    There are none for an edit that is for its own step `only`.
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
    for key in frames[: place[0]][::-1]:
        ids = [panel.id for panel in key.panels]
        if (name := panel_at(key_frames, place).id) not in ids:
            break
        found[key.step, ids.index(name)] = place
        place = key.step, ids.index(name)
    return found


def carried(
    key_frames: KeyFrames,
    place: Place,
    bodies: Bodies,
    new: Panel,
    follow: Callable[[Place, Callable[[Bodies], Floats]], tuple[Bodies, Panel]],
    only: bool,
) -> dict[Place, Panel]:
    """The panel that was edited, and all that `follow` it, given the moves asked of each."""
    origin = origin_of(key_frames)
    panels, shifts = {place: new}, {place: Shift().then(bodies, new, origin(new))}
    for heir, source in lineage(key_frames, place, only).items():
        old, was, shift = panel_at(key_frames, heir), panel_at(key_frames, source), shifts[source]
        if (old.drawing, old.box, old.pinned) == (was.drawing, was.box, was.pinned):
            like = panels[source]
            panels[heir], shifts[heir] = (
                replace(
                    old,
                    drawing=like.drawing,
                    box=like.box,
                    names=like.names,
                    pinned=like.pinned,
                    area_error=like.area_error,
                ),
                shift,
            )
            continue
        bodies, panels[heir] = follow(heir, partial(shift.moves_of, origin=origin(old)))
        shifts[heir] = shift.then(bodies, panels[heir], origin(old))
    return panels

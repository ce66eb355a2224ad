"""Circles and constraints added to one step, and taken from it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from eulermotion.editor.moves.carrying import Carrier, Place, panel_at, solver_of
from eulermotion.editor.moves.tidying import edited
from eulermotion.editor.solver.bodies import Bodies
from eulermotion.editor.solver.circles import Circles, with_circles
from eulermotion.embedding.rcc8.semantics import broken, names_in
from eulermotion.embedding.rcc8.solver import solve
from eulermotion.geometry.boxes import centre_of
from eulermotion.model.constraints import Circle, Constraints
from eulermotion.model.frames import KeyFrames, Panel, parts_of
from eulermotion.sequence.highlights import highlighted
from eulermotion.support.errors import InputError

_NEW_RADIUS, _NEW_GAP = 0.7, 0.4  # of the middle radius, and of its own


def spare_circle(panel: Panel) -> Circle:
    """One beside all the others."""
    assert panel.edits.constraints
    radii = [radius for *_, radius in panel.edits.constraints.circles.values()]
    radius = _NEW_RADIUS * float(np.median(radii))
    bounds = panel.drawing.bounds() or (0, 0, 0, 0)
    return bounds[2] + (1 + _NEW_GAP) * radius, centre_of(bounds)[1], radius


def constrained(key_frames: KeyFrames, place: Place, asked: Constraints, only: bool) -> KeyFrames:
    """The step with these circles and constraints. Those that no search can meet stay broken.

    The constraints are this step's alone. The other steps follow the circles that had to move.
    """
    old, em = panel_at(key_frames, place), key_frames.text_size
    assert old.edits.constraints
    pins = frozenset(name for name in asked.circles if ("contour", name) in old.edits.pinned)
    given_up = broken(old.edits.constraints.clauses, old.edits.constraints.circles)
    circles = dict(asked.circles)
    for name in names_in(asked):
        if name not in circles:
            circles[name] = spare_circle(with_circles(old, replace(asked, circles=circles)))
    hopeful = tuple(clause for clause in asked.clauses if clause not in given_up)
    for clauses in dict.fromkeys((asked.clauses, hopeful)):
        with suppress(InputError):
            circles |= solve(
                Constraints(clauses, asked.circles, pins), {}, key_frames.settings.seed, hasty=True
            )
            break
    new = with_circles(old, Constraints(asked.clauses, circles))
    new = new.with_edits(pinned=new.edits.pinned.intersection(parts_of(new)))
    if new.box:
        inside = Circles(new, em)
        inside.finish()
        new = inside.panel()
    carrier = Carrier(
        key_frames, lambda at, like: solver_of(panel_at(key_frames, at), em, like=like)
    )
    panels = carrier.carried(place, (Bodies(old, em), new), only)
    return _marked_again(edited(key_frames, panels), place[0])


def _marked_again(key_frames: KeyFrames, step: int) -> KeyFrames:
    """What is new in this step and the next may have changed."""
    frames = list(key_frames.frames)
    for number in range(max(step, 1), min(step + 2, len(frames))):
        frames[number] = highlighted(frames[number], frames[number - 1])
    return replace(key_frames, frames=tuple(frames))

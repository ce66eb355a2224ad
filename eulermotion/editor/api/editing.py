"""A layout rearranged by hand, with every step kept true."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from eulermotion.api.shapes import FrameGeometry, colors_of
from eulermotion.editor.api.history import Step
from eulermotion.editor.api.talk import TalkEditor
from eulermotion.editor.api.things import part_called
from eulermotion.editor.moves import constraining, gestures
from eulermotion.editor.moves.carrying import Place, panel_at
from eulermotion.editor.moves.one_map import WholeMap, is_one_map
from eulermotion.editor.moves.tidying import tidied
from eulermotion.editor.moves.turning import turned
from eulermotion.editor.solver.least_movement import Obstacle
from eulermotion.editor.solver.obstacles import called
from eulermotion.embedding.rcc8.semantics import broken, names_in, written
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.io.read.states.constraint_steps import circle_of, clause_of
from eulermotion.io.read.values import Origin, Value, argument
from eulermotion.model.constraints import Constraints
from eulermotion.model.frames import KeyFrames, Part
from eulermotion.support import limits
from eulermotion.support.errors import EulerMotionWarning, InputError
from eulermotion.support.names import quoted, suggestion, tidy

_FLIPS = {"horizontal": (-1.0, 1.0), "vertical": (1.0, -1.0)}
_MOST_SCALE = 100
_FURTHEST = 1000  # times the diagram's size


class _Turning(NamedTuple):
    start: KeyFrames
    matrix: Floats
    place: Place
    only: bool
    made: KeyFrames


class Editor(TalkEditor):
    """Moves things in a layout. The rest gives way as little as it can, and stays true.

    A thing is a kind and a name: a "set", an "element", the "name" of a set, the "foot" (spider,
    number from 1), the "number" of a zone such as "A & B", the "list" that an element is in, or
    the "side" (set, "left") of a box.

    `step` is a label or a number from 1, and `panel` numbers the diagrams of a formula from 1.
    A move carries into the other steps, unless it is for this step `only`. It returns None, or
    says in words what stopped it short.

    >>> editor = eulermotion.Editor(eulermotion.lay_out([{"A": {"x"}, "B": {"y"}}]))
    >>> editor.flip()
    >>> editor.layout
    <Layout of 1 step; concessions: none>
    """

    _turning: _Turning | None = None

    def drag(self, kind: str, name: Any, *, step: Step = -1, panel: int = 1) -> "Drag":
        """Pick a thing up, to move it many times as one edit."""
        place = self._place(step, panel)
        part = part_called(panel_at(self._key_frames, place), kind, name)

        def make(was: KeyFrames, new: KeyFrames) -> None:
            if was is not self._key_frames:
                raise InputError("the layout has changed since this was picked up")
            self._record(new, f"move {called(part)}", place[0])

        return Drag(self._key_frames, place, part, make)

    def move(
        self,
        kind: str,
        name: Any,
        by: Point,
        *,
        step: Step = -1,
        panel: int = 1,
        only: bool = False,
    ) -> str | None:
        """Move a thing by (x, y), in the coordinates of `Layout.frames`."""
        drag = self.drag(kind, name, step=step, panel=panel)
        drag.to(by)
        return drag.drop(only=only)

    def resize(
        self, name: str, scale: float, *, step: Step = -1, panel: int = 1, only: bool = False
    ) -> str | None:
        """Make a set's contour so many times as wide and as high."""
        drag = self.drag("set", name, step=step, panel=panel)
        drag.to(scale=scale)
        return drag.drop(only=only)

    def flip(
        self, way: str = "horizontal", *, step: Step = -1, panel: int = 1, only: bool = False
    ) -> str | None:
        """Swap left and right or, if `way` is "vertical", top and bottom."""
        signs = _FLIPS[argument("way", way).choice(_FLIPS, "way to flip")]
        return self._turn(np.diag(signs), step, panel, only)

    def turn(
        self, degrees: float, *, step: Step = -1, panel: int = 1, only: bool = False
    ) -> str | None:
        """Turn the diagram clockwise. Boxes turn only by quarters."""
        angle = math.radians(argument("degrees", degrees).number() % 360)
        cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
        return self._turn(np.array([[cos, -sin], [sin, cos]]), step, panel, only)

    def tidy(self, *, step: Step = -1, panel: int = 1, only: bool = False) -> None:
        """Fair a step's free curves, spread its free elements, and place its names afresh.

        Pins hold. Unless it is for this step `only`, steps with the same contours keep them alike.
        """
        place = self._place(step, panel)
        self._record(tidied(self._key_frames, place, only), "tidy", place[0])

    def pin(
        self, kind: str, name: Any, *, step: Step = -1, panel: int = 1, only: bool = False
    ) -> None:
        """Keep a thing from giving way to others."""
        self._pin(True, kind, name, self._place(step, panel), only)

    def unpin(
        self, kind: str, name: Any, *, step: Step = -1, panel: int = 1, only: bool = False
    ) -> None:
        """Let it give way again."""
        self._pin(False, kind, name, self._place(step, panel), only)

    def constraints(self, *, step: Step = -1, panel: int = 1) -> dict[str, bool]:
        """Each constraint of a `constraints` step, and whether it holds."""
        given = self._constraints(self._place(step, panel))
        return {written(c): not broken([c], given.circles) for c in given.clauses}

    def add_constraint(
        self,
        constraint: str,
        *,
        step: Step = -1,
        panel: int = 1,
        only: bool = False,
        new_circles: bool | None = None,
    ) -> str | None:
        """Such as "PO(A, B) or DC(A, B)". If no circles can be found for it, it stays, broken.

        `new_circles` says whether a name that no circle has makes one. Otherwise it does, with a
        warning, unless it looks like a slip for another.
        """
        given = self._constraints(place := self._place(step, panel))
        clause = clause_of(Value(constraint, Origin("constraint")))
        for name in (n for n in names_in(Constraints((clause,))) if n not in given.circles):
            hint = suggestion(name, given.circles)
            missing = f"step {place[0] + 1} has no circle {quoted(name)}"
            if new_circles is False or (new_circles is None and hint.endswith("?")):
                raise InputError(missing + (hint if hint.endswith("?") else "; add it first"))
            if new_circles is None:
                warnings.warn(f"{missing}, so one is added", EulerMotionWarning, stacklevel=2)
        clauses = tuple(dict.fromkeys((*given.clauses, clause)))
        return self._constrain(place, replace(given, clauses=clauses), only)

    def remove_constraint(
        self, constraint: str, *, step: Step = -1, panel: int = 1, only: bool = False
    ) -> str | None:
        """Take one away, and mend any others that can now be met."""
        given = self._constraints(place := self._place(step, panel))
        text = argument("constraint", constraint).text()
        if text not in map(written, given.clauses):
            text = written(clause_of(Value(constraint, Origin("constraint"))))
        clauses = tuple(clause for clause in given.clauses if written(clause) != text)
        if clauses == given.clauses:
            raise InputError(f"step {place[0] + 1} has no constraint {quoted(text)}")
        return self._constrain(place, replace(given, clauses=clauses), only)

    def add_circle(
        self, name: str, circle: Sequence[float] | None = None, *, step: Step = -1, panel: int = 1
    ) -> None:
        """Add a set to a `constraints` step: at (x, y, radius), or else beside the others."""
        given = self._constraints(place := self._place(step, panel))
        name = Value(tidy(argument("name", name).text()), Origin("name")).name()
        if name in given.circles:
            raise InputError(f"step {place[0] + 1} already has a circle {quoted(name)}")
        new = constraining.spare_circle(panel_at(self._key_frames, place))
        new = new if circle is None else circle_of(argument("circle", circle))
        self._constrain(place, replace(given, circles={**given.circles, name: new}), True)

    def remove_circle(self, name: str, *, step: Step = -1, panel: int = 1) -> None:
        """Take a set from a `constraints` step, with every constraint that mentions it."""
        given = self._constraints(place := self._place(step, panel))
        part_called(panel_at(self._key_frames, place), "set", name)
        if len(given.circles) == 1:
            raise InputError(f"{quoted(name)} is the only circle of step {place[0] + 1}")
        circles = {other: circle for other, circle in given.circles.items() if other != name}
        # A disjunction goes whole, as it would say more with a part left out.
        clauses = tuple(c for c in given.clauses if name not in names_in(Constraints((c,))))
        self._constrain(place, Constraints(clauses, circles), True)

    def _place(self, step: Step, panel: int) -> Place:
        frames = self._key_frames.frames
        index = self._index(step)
        if not frames[index].panels:
            raise InputError(f"step {index + 1} has no diagram")
        return index, argument("panel", panel).whole(1, len(frames[index].panels)) - 1

    def _turn(self, matrix: Floats, step: Step, panel: int, only: bool) -> str | None:
        """A run of turns starts each time from before its first, so that nothing wears away."""
        place, now, last = self._place(step, panel), self._key_frames, self._turning
        starts = [(now, matrix)]
        if last and last.made is now and (last.place, last.only) == (place, only):
            starts.insert(0, (last.start, matrix @ last.matrix))
        for start, whole in starts:
            back = np.allclose(whole, np.eye(2))
            new, obstacle = (start, None) if back else turned(start, place, whole.round(14), only)
            if not obstacle:
                self._record(new, "turn" if np.linalg.det(matrix) > 0 else "flip", place[0])
                self._turning = _Turning(start, whole, place, only, self._key_frames)
                break
        return obstacle.text if obstacle else None

    def _pin(self, pin: bool, kind: str, name: Any, place: Place, only: bool) -> None:
        part = part_called(panel_at(self._key_frames, place), kind, name)
        if part[0] == "side":
            raise InputError("a side cannot be pinned alone; pin its set")
        self._record(
            gestures.pinned(self._key_frames, place, part, pin, only),
            f"{'pin' if pin else 'unpin'} {called(part)}",
            place[0],
        )

    def _constraints(self, place: Place) -> Constraints:
        if (given := panel_at(self._key_frames, place).edits.constraints) is None:
            raise InputError(f"step {place[0] + 1} is not given as constraints")
        return given

    def _constrain(self, place: Place, asked: Constraints, only: bool) -> str | None:
        limits.SETS.check(len(names_in(asked)), f"step {place[0] + 1}")
        limits.CONSTRAINTS.check(len(asked.clauses), f"step {place[0] + 1}")
        if asked != self._constraints(place):
            new = constraining.constrained(self._key_frames, place, asked, only)
            self._record(new, "change the constraints", place[0])
        now = self._constraints(place)
        false = "; ".join(map(written, broken(now.clauses, now.circles)))
        return f"no circles were found that also meet {false}" if false else None


class Drag:
    """A thing that has been picked up. Nothing changes until it is dropped."""

    def __init__(
        self,
        key_frames: KeyFrames,
        place: Place,
        part: Part,
        make: Callable[[KeyFrames, KeyFrames], None],
    ) -> None:
        """Not public. `make` is given the key frames as they were, and as they have become."""
        kind = gestures.NameDrag if part[0] == "name" else gestures.Drag
        self._start = key_frames
        self._map = WholeMap(key_frames, place[0]) if is_one_map(key_frames) else None
        if self._map:
            key_frames, place = self._map.key_frames, (0, 0)
        self._gesture, self._make = kind(key_frames, place, part), make

    def to(self, by: Point = (0.0, 0.0), scale: float = 1.0) -> str | None:
        """Take it to (x, y) from where it was picked up, and a set to so many times its size."""
        self.aim(by, scale)
        self._gesture.finish()
        return self._words()

    def aim(self, by: Point = (0.0, 0.0), scale: float = 1.0) -> None:
        """The same, but it only gets there by `advance` or `drop`."""
        factor = argument("scale", scale).between(1 / _MOST_SCALE, _MOST_SCALE)
        if factor != 1 and self._gesture.part[0] != "contour":
            raise InputError("scale: only a set can be resized")
        furthest = _FURTHEST * self._gesture.size
        x, y = (each.between(-furthest, furthest) for each in argument("by", by).tuple_of("x", "y"))
        self._gesture.aim((x, y), factor)

    def advance(self) -> bool:
        """Go as far as takes about one frame of a display. It is True once all is at rest."""
        return self._gesture.advance()

    @property
    def frame(self) -> FrameGeometry:
        """Its step as that now looks."""
        frame = self._gesture.frame()
        return FrameGeometry(
            self._map.frame(frame) if self._map else frame, partial(colors_of, self._start)
        )

    @property
    def obstacle(self) -> Obstacle | None:
        """What has stopped it, if anything. Its `text` says so in words."""
        return self._gesture.obstacle()

    def drop(self, *, only: bool = False) -> str | None:
        """Make the edit."""
        new = self._gesture.dropped(only)
        self._make(self._start, self._map.applied(new, only) if self._map else new)
        return self._words()

    def _words(self) -> str | None:
        return obstacle.text if (obstacle := self.obstacle) else None

"""A layout rearranged by hand, with every step kept true."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from eulermotion.api.calls import lay_out
from eulermotion.api.layout import Layout
from eulermotion.embedding.rcc8.semantics import broken, names_in, written
from eulermotion.geometry.arrays import Floats, Point
from eulermotion.io.export.options import index_of
from eulermotion.io.names import quoted, suggestion, tidy
from eulermotion.io.states.constraint_steps import circle_of, clause_of
from eulermotion.io.values import Origin, Value, argument, is_list
from eulermotion.labels.names.run import named
from eulermotion.model.constraints import Constraints
from eulermotion.model.frames import KeyFrames, Panel, Part, parts_of
from eulermotion.model.zones import OUTSIDE, Zone, zone_called, zone_name
from eulermotion.render.set_styles import keeping_colors
from eulermotion.sequence.editing import constraining, gestures
from eulermotion.sequence.editing.carrying import Place, panel_at
from eulermotion.sequence.editing.rigid.boxes import outlines_of
from eulermotion.sequence.editing.turning import turned
from eulermotion.support import limits
from eulermotion.support.errors import InputError

KINDS = {"set": "contour", "element": "element", "name": "name", "foot": "foot", "number": "tally"}
KINDS |= {"list": "list", "side": "side"}
_FLIPS = {"horizontal": (-1.0, 1.0), "vertical": (1.0, -1.0)}
_MOST_UNDONE = 200
_MOST_SCALE = 100
_FURTHEST = 1000  # times the diagram's size

Step = int | str


class Editor:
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

    def __init__(self, layout: Any) -> None:
        """It takes a Layout, or anything that `lay_out` takes."""
        key_frames = lay_out(layout)._key_frames
        self._history = [named(key_frames, key_frames.settings.aspect)]
        self._present = 0

    def __repr__(self) -> str:
        return f"<Editor of {self.layout!r}>"

    @property
    def _key_frames(self) -> KeyFrames:
        return self._history[self._present]

    @property
    def layout(self) -> Layout:
        """As it now is. Later moves do not change it."""
        return Layout(self._key_frames)

    def drag(self, kind: str, name: Any, *, step: Step = -1, panel: int = 1) -> "Drag":
        """Pick a thing up, to move it many times as one edit."""
        place = self._place(step, panel)
        part = _part(panel_at(self._key_frames, place), kind, name)
        return Drag(self, gestures.Drag(self._key_frames, place, part))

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
        self, constraint: str, *, step: Step = -1, panel: int = 1, only: bool = False
    ) -> str | None:
        """Such as "PO(A, B) or DC(A, B)". If no circles can be found for it, it stays, broken."""
        given = self._constraints(place := self._place(step, panel))
        clauses = dict.fromkeys(
            (*given.clauses, clause_of(Value(constraint, Origin("constraint"))))
        )
        return self._constrain(place, replace(given, clauses=tuple(clauses)), only)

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
        _part(panel_at(self._key_frames, place), "set", name)
        if len(given.circles) == 1:
            raise InputError(f"{quoted(name)} is the only circle of step {place[0] + 1}")
        circles = {other: circle for other, circle in given.circles.items() if other != name}
        self._constrain(
            place, Constraints(constraining.without(given.clauses, name), circles), True
        )

    def undo(self) -> bool:
        """Take back the last edit. It is False if there was none."""
        return self._go_to(self._present - 1)

    def redo(self) -> bool:
        """Make again the edit that was last taken back. It is False if there was none."""
        return self._go_to(self._present + 1)

    def _go_to(self, index: int) -> bool:
        if possible := 0 <= index < len(self._history):
            self._present = index
        return possible

    def _record(self, key_frames: KeyFrames) -> None:
        if key_frames is not self._key_frames:
            key_frames = keeping_colors(key_frames, self._key_frames)
            self._history = [*self._history[: self._present + 1][-_MOST_UNDONE:], key_frames]
            self._present = len(self._history) - 1

    def _place(self, step: Step, panel: int) -> Place:
        frames = self._key_frames.frames
        index = index_of(step, [key.label for key in frames])
        if not frames[index].panels:
            raise InputError(f"step {index + 1} has no diagram")
        return index, argument("panel", panel).whole(1, len(frames[index].panels)) - 1

    def _turn(self, matrix: Floats, step: Step, panel: int, only: bool) -> str | None:
        key_frames, obstacle = turned(self._key_frames, self._place(step, panel), matrix, only)
        self._record(key_frames)
        return obstacle.text if obstacle else None

    def _pin(self, pin: bool, kind: str, name: Any, place: Place, only: bool) -> None:
        part = _part(panel_at(self._key_frames, place), kind, name)
        if part[0] == "side":
            raise InputError("a side cannot be pinned alone; pin its set")
        self._record(gestures.pinned(self._key_frames, place, part, pin, only))

    def _constraints(self, place: Place) -> Constraints:
        if (given := panel_at(self._key_frames, place).constraints) is None:
            raise InputError(f"step {place[0] + 1} is not given as constraints")
        return given

    def _constrain(self, place: Place, asked: Constraints, only: bool) -> str | None:
        limits.SETS.check(len(names_in(asked)), f"step {place[0] + 1}")
        limits.CONSTRAINTS.check(len(asked.clauses), f"step {place[0] + 1}")
        if asked != self._constraints(place):
            self._record(constraining.constrained(self._key_frames, place, asked, only))
        now = self._constraints(place)
        false = "; ".join(map(written, broken(now.clauses, now.circles)))
        return f"no circles were found that also meet {false}" if false else None


class Drag:
    """A thing that has been picked up. Nothing changes until it is dropped."""

    def __init__(self, editor: Editor, gesture: gestures.Drag) -> None:
        self._editor, self._gesture = editor, gesture

    def to(self, by: Point = (0.0, 0.0), scale: float = 1.0) -> str | None:
        """Take it to (x, y) from where it was picked up, and a set to so many times its size."""
        self._aim(by, scale)
        self._gesture.finish()
        return self._obstacle()

    def drop(self, *, only: bool = False) -> str | None:
        """Make the edit."""
        if self._gesture.key_frames is not self._editor._key_frames:
            raise InputError("the layout has changed since this was picked up")
        self._editor._record(self._gesture.dropped(only))
        return self._obstacle()

    def _aim(self, by: object, scale: object) -> None:
        factor = argument("scale", scale).between(1 / _MOST_SCALE, _MOST_SCALE)
        if factor != 1 and self._gesture.part[0] != "contour":
            raise InputError("scale: only a set can be resized")
        furthest = _FURTHEST * self._gesture.size
        x, y = (each.between(-furthest, furthest) for each in argument("by", by).tuple_of("x", "y"))
        self._gesture.aim((x, y), factor)

    def _obstacle(self) -> str | None:
        obstacle = self._gesture.obstacle()
        return obstacle.text if obstacle else None


def thing_of(part: Part) -> tuple[str, Any]:
    """The kind and the name that the calls know a part by."""
    kind, key = next(kind for kind, own in KINDS.items() if own == part[0]), part[1]
    if isinstance(key, tuple):
        return kind, [key[0], key[1] + 1 if kind == "foot" else key[1]]
    return kind, sorted(key) if isinstance(key, frozenset) else key


def _part(panel: Panel, kind: str, name: Any) -> Part:
    kind, given = argument("kind", kind).choice(KINDS, "kind of thing"), argument("name", name)
    if kind == "side":
        return _side(panel, *(each.text() for each in given.tuple_of("set", "side")))
    if kind == "list":
        _part(panel, "element", name)
        if not panel.drawing.elements[given.text()].listed:
            raise InputError(f"{quoted(name)} is in no list")
        return "list", given.text()
    key: Hashable
    if kind == "foot":
        spider, number = given.tuple_of("spider", "number")
        key = spider.text(), number.whole(1, limits.FEET.most) - 1
    elif kind == "number" and is_list(name):
        key = Zone(each.text() for each in given.items())
    elif kind == "number":
        outside = given.text() == zone_name(OUTSIDE)
        key = zone_called(name, panel.drawing.contours) or (OUTSIDE if outside else name)
    else:
        key = given.text()
    parts = parts_of(panel)
    if (KINDS[kind], key) not in parts:
        known = [other for own, other in parts if own == KINDS[kind] and isinstance(other, str)]
        hint = suggestion(str(name), known) if known else ""
        raise InputError(f"this diagram has no {kind} {quoted(str(name))}{hint}")
    return KINDS[kind], key


def _side(panel: Panel, name: str, side: str) -> Part:
    _part(panel, "set", name)
    if not (outline := outlines_of(panel.drawing.contours).get(name)):
        raise InputError(f"{quoted(name)} is not a box, so it has no sides")
    return "side", (name, argument("side", side).choice(outline.sides(), f"side of {name}"))

"""Geometry that the user fixed: drawings, pinned elements and constrained circles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import centre_of, extent
from eulermotion.labels.elements import MOST_NAMES, LabelPolicy, picture_height
from eulermotion.labels.fitted import with_fitted_marks
from eulermotion.model.constraints import Circle, Constraints
from eulermotion.model.drawing import Drawing, Measure
from eulermotion.model.frames import Frame, KeyFrames, bounds_of
from eulermotion.model.given import diagram_of, text_size_of
from eulermotion.model.states import Diagram, Formula, States, Step, place_of
from eulermotion.support.errors import InputError

_USUAL_DIAGONAL = 26.0  # ems across a diagram whose labels ask for no more
_PIN_GAP = 1.6  # ems between pinned labels, for a contour to pass

_MOST_HEIGHT = 0.8  # of the picture, that given geometry takes; the rest is for later growth


def solved(states: States, seed: int, like: Sequence[Frame] = ()) -> tuple[Step, ...]:
    """The steps, with circles found for those that are given as constraints.

    The search starts from the circles that an earlier layout has for the step, if it has any.
    """
    circles: dict[str, Circle] = {}
    were = [
        (key.label, given) for key in like for p in key.panels if (given := p.edits.constraints)
    ]

    def solve(content: Diagram | Formula, label: str) -> Diagram | Formula:
        if isinstance(content, Formula):
            return Formula(content.op, tuple(solve(arg, label) for arg in content.args))
        if (asked := content.constraints) is None:
            return content
        if content.drawing:
            circles.update(asked.circles)
            return content
        from eulermotion.embedding.rcc8 import solver as rcc8

        pinned = {name: asked.circles[name] for name in asked.pinned}
        start = {**asked.circles, **_earlier_circles(asked, label, were, not circles), **pinned}
        start = {name: start[name] for name in content.contours if name in start}
        found = rcc8.solve(replace(asked, circles=start), circles, seed)
        circles.update(found)
        drawn = diagram_of(Drawing(rcc8.outlines(found)))
        constraints = replace(asked, circles=found)
        return replace(content, zones=drawn.zones, drawing=drawn.drawing, constraints=constraints)

    steps = []
    for number, step in enumerate(states.steps):
        try:
            steps.append(replace(step, content=solve(step.content, step.label)))
        except InputError as cause:
            raise InputError(f"{place_of(states, number)}: {cause}") from None
    return tuple(steps)


def _earlier_circles(
    asked: Constraints, label: str, were: Sequence[tuple[str, Constraints]], any_will_do: bool
) -> Mapping[str, Circle]:
    def kinship(was: tuple[str, Constraints]) -> tuple[bool, bool, int]:
        old, new = set(was[1].clauses), set(asked.clauses)
        return bool(label) and was[0] == label, old == new, len(old & new)

    best = max(were, key=kinship, default=None)
    return best[1].circles if best and (any_will_do or any(kinship(best)[:2])) else {}


@dataclass(frozen=True)
class Units:
    """From the user's coordinates to ems about the origin, where the layout works, and back."""

    scale: float = 1.0
    centre: Point = (0.0, 0.0)

    @classmethod
    def suiting(cls, diagrams: Sequence[Diagram], measure: Measure, aspect: float) -> "Units":
        """The smallest scale at which the labels have room, within what a picture can show."""
        boxes = [box for diagram in diagrams if (box := _extent(diagram))]
        if not boxes:
            return cls()
        low, high = np.min(boxes, axis=0)[:2], np.max(boxes, axis=0)[2:]
        (x, y), (width, height) = ((low + high) / 2).tolist(), (high - low).tolist()
        if not width and not height:
            return cls(1.0, (x, y))
        # A textbook's circles have wide zones, where an X and its name can be large.
        crossed = any(spider.cross for diagram in diagrams for spider in diagram.spiders)
        needed = 0 if crossed else max(_scale_for(diagram, measure) for diagram in diagrams)
        most = _MOST_HEIGHT * picture_height(aspect) / max(width / aspect, height)
        return cls(min(max(needed, _USUAL_DIAGONAL / np.hypot(width, height)), most), (x, y))

    @classmethod
    def of(cls, key_frames: KeyFrames) -> "Units":
        """The units that these frames were laid out in."""
        if key_frames.text_size == 1:
            return cls()
        return cls(
            1 / key_frames.text_size, centre_of(bounds_of(key_frames.frames) or (0, 0, 0, 0))
        )

    @property
    def _shift(self) -> Point:
        return -self.centre[0] * self.scale, -self.centre[1] * self.scale

    def to_ems(self, diagram: Diagram) -> Diagram:
        if self == Units() or not (diagram.drawing or diagram.pins):
            return diagram
        (dx, dy), scale = self._shift, self.scale
        return replace(
            diagram,
            drawing=diagram.drawing and diagram.drawing.moved(self._shift, scale),
            pins={name: (x * scale + dx, y * scale + dy) for name, (x, y) in diagram.pins.items()},
        )

    def frame_to_ems(self, frame: Frame) -> Frame:
        return frame if self == Units() else _moved(frame, self._shift, self.scale)

    def frame_to_user(self, frame: Frame) -> Frame:
        return frame if self == Units() else _moved(frame, self.centre, 1 / self.scale)


def _extent(diagram: Diagram) -> Box | None:
    if diagram.drawing:
        return diagram.drawing.bounds()
    pins = np.array(list(diagram.pins.values()))
    return extent(pins) if len(pins) else None


def _scale_for(diagram: Diagram, measure: Measure) -> float:
    if diagram.drawing:
        return 1 / text_size_of(with_fitted_marks(diagram.drawing, measure))
    return _parting_scale(diagram.pins, LabelPolicy(measure))


def _parting_scale(pins: Mapping[str, Point], policy: LabelPolicy) -> float:
    if not 1 < len(pins) <= MOST_NAMES:
        return 0.0
    places = np.array(list(pins.values()))
    sizes = np.array([policy.label(name).size for name in pins]) + _PIN_GAP
    apart = (abs(places[:, None] - places) / ((sizes[:, None] + sizes) / 2)).max(axis=2)
    return float(1 / apart[apart > 0].min(initial=np.inf))


def _moved(frame: Frame, shift: Point, scale: float) -> Frame:
    def point(at: Sequence[float]) -> Point:
        return at[0] * scale + shift[0], at[1] * scale + shift[1]

    def box(old: Box) -> Box:
        return (*point(old[:2]), *point(old[2:]))

    return replace(
        frame,
        panels=tuple(panel.moved(shift, scale) for panel in frame.panels),
        signs=tuple(replace(s, at=point(s.at), size=s.size * scale) for s in frame.signs),
        groups=tuple(replace(group, box=box(group.box)) for group in frame.groups),
    )
